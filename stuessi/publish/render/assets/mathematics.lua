-- Turns the TeX that pandoc.py keeps in attributes into pandoc's mathematics, as it is written.

function Span(span)
  if span.classes:includes("tex") then
    return span.attributes.tex:find("%S") and pandoc.Math("InlineMath", span.attributes.tex) or {}
  end
end

function Div(div)
  if div.classes:includes("tex") then
    local formula = pandoc.Plain(pandoc.Math("DisplayMath", div.attributes.tex))
    return pandoc.Div(formula, { class = "equation", number = div.attributes.number })
  end
end
