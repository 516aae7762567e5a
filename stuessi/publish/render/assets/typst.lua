-- Maps an article's elements to the functions of layout.typ.

local notes = {}

local function markup(blocks)
  local text = pandoc.write(pandoc.Pandoc(blocks), "typst-smart", { wrap_text = "none" })
  return "[" .. text:gsub("%s+$", "") .. "]"
end

local function call(name, ...)
  return pandoc.RawBlock("typst", "#" .. name .. "(" .. table.concat({ ... }, ", ") .. ")")
end

local function array(items)
  return #items == 0 and "()" or "(" .. table.concat(items, ", ") .. ",)"
end

local function quoted(text)
  return '"' .. text:gsub('[\\"]', "\\%0"):gsub("\n", " ") .. '"'
end

local function target(element)
  return "#metadata(none)<" .. element.attributes.to .. ">"
end

-- Typst would read these runs as dashes, an ellipsis, a soft hyphen or a minus sign.
local function Str(word)
  if word.text:find("%-[-?]") or word.text:find("%.%.%.") or word.text:find("^%-%d") then
    return pandoc.RawInline("typst", "#" .. quoted(word.text) .. ";")
  end
end

local function Span(span)
  if span.classes:includes("anchor") then
    return pandoc.RawInline("typst", target(span))
  elseif span.classes:includes("picture") then
    local given = span.attributes
    return pandoc.RawInline("typst", call("picture", quoted(given.path), quoted(given.words), given.breadth).text .. ";")
  elseif span.classes:includes("styled") then
    local function look(key)
      return span.attributes[key] and quoted(span.attributes[key]) or "none"
    end
    local body = markup(pandoc.Plain(span.content))
    return pandoc.RawInline("typst", call("styled", look("fill"), look("ink"), look("weight"), body).text .. ";")
  elseif span.classes:includes("caption-number") then
    return pandoc.Strong(span.content)
  elseif not span.classes:includes("section-number") then
    return span.content
  end
end

local function Header(header)
  local number, title, anchors = "none", pandoc.Inlines({}), pandoc.Inlines({})
  for _, part in ipairs(header.content) do
    if part.t == "Span" then
      number = quoted((pandoc.utils.stringify(part):gsub("%.?%s*$", "")))
    elseif part.t == "RawInline" and part.text:find("^#metadata") then
      anchors:insert(part)
    elseif #title > 0 or part.t ~= "Space" then
      title:insert(part)
    end
  end
  return call("section", header.level, number, markup(pandoc.Plain(title)), markup(pandoc.Plain(anchors)))
end

local function is_call(block, name)
  return block and block.t == "RawBlock" and block.text:find("^#" .. name .. "%(")
end

local function is_code(block)
  return block and block.t == "CodeBlock" and block.classes:includes("python")
end

-- A sentence stays on the page of the equation or code that it leads to, and code on that of its output.
local function belongs_to(block, following)
  if block.t == "Para" then
    return is_call(following, "equation") or is_code(following) and pandoc.utils.stringify(block):find(":$")
  end
  local short = is_code(block) and select(2, block.text:gsub("\n", "")) < 14 -- longer code may break
  return short and following and following.t == "CodeBlock" and not is_code(following)
end

local function Blocks(blocks)
  local kept = pandoc.Blocks({})
  for i, block in ipairs(blocks) do
    if belongs_to(block, blocks[is_call(blocks[i + 1], "anchor") and i + 2 or i + 1]) then
      kept:extend({ pandoc.RawBlock("typst", "#block(sticky: true, width: 100%)["), block, pandoc.RawBlock("typst", "]") })
    else
      kept:insert(block)
    end
  end
  return kept
end

local function Div(div)
  if div.classes:includes("anchor") then
    return call("anchor", "[" .. target(div) .. "]")
  elseif div.classes:includes("equation") then
    return call("equation", quoted(div.attributes.number), markup(div.content))
  elseif div.classes:includes("admonition") then
    local title = div.attributes.untitled and pandoc.Plain({}) or div.content:remove(1)
    local kind = div.classes:includes("solution") and "solution" or "note"
    return call(kind, markup(title), markup(Blocks(div.content)))
  elseif div.classes:includes("code-block-caption") then
    return call("block", "sticky: true", markup(div.content))
  end
  return div.content:map(function(block) return block.t == "Plain" and pandoc.Para(block.content) or block end)
end

local function Figure(figure)
  local anchors = pandoc.Inlines({})
  local legend = figure.caption.long:walk({
    RawInline = function(raw)
      if raw.text:find("^#metadata") then
        anchors:insert(raw)
        return {}
      end
    end,
  })
  local floats = figure.attributes.floats
  return call("illustration", markup(figure.content), markup(legend), markup(pandoc.Plain(anchors)), floats)
end

local function Table(tbl)
  local function cells(...)
    local result = {}
    for _, rows in ipairs({ ... }) do
      for _, row in ipairs(rows) do
        table.insert(result, array(row.cells:map(function(cell) return markup(cell.contents) end)))
      end
    end
    return array(result)
  end
  local rows = pandoc.List()
  for _, body in ipairs(tbl.bodies) do
    rows:extend(body.head):extend(body.body)
  end
  local caption = #tbl.caption.long > 0 and markup(tbl.caption.long) or "none"
  local sides = "(" .. tbl.attributes.sides:gsub(" ", ", ") .. ",)"
  local name = quoted(tbl.attributes.key)
  return call("tabular", caption, name, sides, cells(tbl.head.rows), cells(rows, tbl.foot.rows))
end

local function HorizontalRule()
  return call("transition")
end

-- A picture that has a paragraph to itself is centred.
local function Para(para)
  local only = #para.content == 1 and para.content[1]
  if only and only.t == "RawInline" and only.text:find("^#picture%(") then
    return call("align", "center", markup(pandoc.Plain(only)))
  end
end

local function collect(div)
  if div.classes:includes("note-text") then
    notes[div.attributes.key] = div.content
    return {}
  end
end

local function footnote(span)
  if span.classes:includes("note-mark") then
    return pandoc.Note(notes[span.attributes.key] or {})
  end
end

return {
  { Div = collect },
  { Span = footnote },
  {
    Str = Str, Span = Span, Para = Para, Plain = Para, Header = Header, Blocks = Blocks, Div = Div,
    Figure = Figure, Table = Table, HorizontalRule = HorizontalRule,
  },
}
