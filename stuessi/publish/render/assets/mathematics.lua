-- Turns the TeX that article.py keeps in attributes into pandoc's mathematics.

function Span(span)
  if span.classes:includes("tex") then
    return pandoc.Math("InlineMath", span.attributes.tex)
  end
end

function Div(div)
  if div.classes:includes("tex") then
    local formula = pandoc.Plain(pandoc.Math("DisplayMath", div.attributes.tex))
    return pandoc.Div(formula, { class = "equation", number = div.attributes.number })
  end
end
