-- Turns the TeX that article.py keeps in attributes into pandoc's mathematics.

local macros = ""

-- As in MathJax, a definition holds from where it stands.
local function expanded(tex)
  for _, pattern in ipairs({
    "\\r?e?newcommand%b{}%[%d%]%b{}",
    "\\r?e?newcommand%b{}%b{}",
    "\\DeclareMathOperator%*?%b{}%b{}",
    "\\def\\%a+[#%d]*%b{}",
  }) do
    tex = tex:gsub(pattern, function(definition)
      macros = macros .. definition
      return ""
    end)
  end
  if macros == "" or not tex:find("%S") then
    return tex
  end
  pandoc.read(macros .. "$$" .. tex .. "$$", "latex"):walk({ Math = function(math) tex = math.text end })
  return tex
end

local function Meta(meta)
  local file = meta.macros and io.open(pandoc.utils.stringify(meta.macros))
  macros, meta.macros = file and file:read("a") or "", nil
  return meta
end

local function Span(span)
  if span.classes:includes("tex") then
    local tex = expanded(span.attributes.tex)
    return tex:find("%S") and pandoc.Math("InlineMath", tex) or {}
  end
end

local function Div(div)
  if div.classes:includes("tex") then
    local tex = expanded(div.attributes.tex)
    local formula = pandoc.Plain(pandoc.Math("DisplayMath", tex))
    return tex:find("%S") and pandoc.Div(formula, { class = "equation", number = div.attributes.number }) or {}
  end
end

return { { Meta = Meta }, { traverse = "topdown", Span = Span, Div = Div } }
