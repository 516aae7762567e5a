-- Maps an article's elements to the functions of layout.typ.

local function markup(blocks)
  local text = pandoc.write(pandoc.Pandoc(blocks), "typst-smart", { wrap_text = "none" })
  return "[" .. text:gsub("%s+$", "") .. "]"
end

local function call(name, ...)
  return pandoc.RawBlock("typst", "#" .. name .. "(" .. table.concat({ ... }, ", ") .. ")")
end

local function array(items)
  return "(" .. table.concat(items, ", ") .. ",)"
end

local function quoted(text)
  return '"' .. text:gsub('[\\"]', "\\%0"):gsub("\n", " ") .. '"'
end

local function target(element)
  return "#metadata(none)<" .. element.attributes.to .. ">"
end

-- Typst would read these runs as dashes, an ellipsis, a soft hyphen or a minus sign.
function Str(word)
  if word.text:find("%-[-?]") or word.text:find("%.%.%.") or word.text:find("^%-%d") then
    return pandoc.RawInline("typst", "#" .. quoted(word.text) .. ";")
  end
end

function Span(span)
  if span.classes:includes("anchor") then
    return pandoc.RawInline("typst", target(span))
  elseif span.classes:includes("caption-number") then
    return pandoc.Strong(span.content)
  elseif not span.classes:includes("section-number") then
    return span.content
  end
end

function Header(header)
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
  return is_code(block) and following and following.t == "CodeBlock" and not is_code(following)
end

function Blocks(blocks)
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

function Div(div)
  if div.classes:includes("anchor") then
    return call("anchor", "[" .. target(div) .. "]")
  elseif div.classes:includes("equation") then
    return call("equation", quoted(div.attributes.number), markup(div.content))
  elseif div.classes:includes("admonition") then
    local title = div.content:remove(1)
    local kind = div.classes:includes("solution") and "solution" or "note"
    return call(kind, markup(title), markup(Blocks(div.content)))
  end
  return div.content
end

function Figure(figure)
  local picture
  figure.content:walk({ Image = function(image) picture = image end })
  local _, svg = pandoc.mediabag.fetch(picture.src)
  local name = pandoc.utils.sha1(svg) .. ".svg"
  assert(io.open(name, "wb")):write(svg):close()
  local alt = quoted(pandoc.utils.stringify(picture.caption))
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
  return call("illustration", quoted(name), alt, markup(legend), markup(pandoc.Plain(anchors)), floats)
end

function Table(tbl)
  local function cells(rows)
    local result = {}
    for _, row in ipairs(rows) do
      local line = {}
      for _, cell in ipairs(row.cells) do
        table.insert(line, markup(cell.contents))
      end
      table.insert(result, array(line))
    end
    return array(result)
  end
  local alignments = {}
  for _, cell in ipairs(tbl.head.rows[1].cells) do
    table.insert(alignments, cell.classes:includes("text-right") and "right" or "left")
  end
  local caption = #tbl.caption.long > 0 and markup(tbl.caption.long) or "none"
  return call("tabular", caption, array(alignments), cells(tbl.head.rows), cells(tbl.bodies[1].body))
end
