-- Maps an article's elements to the Markdown that Jupyter shows.

-- Escaped, these would open mathematics.
function Str(word)
  return word.text:find("[][]") and not word.text:find("[*_<$`]") and pandoc.RawInline("markdown", word.text) or nil
end

function Span(span)
  if span.classes:includes("anchor") then
    return pandoc.RawInline("html", '<a id="' .. span.attributes.to .. '"></a>')
  end
  return span.classes:includes("caption-number") and pandoc.Strong(span.content) or span.content
end

function Div(div)
  if div.classes:includes("equation") then
    local tex, number = div.content[1].content[1].text, div.attributes.number:match("^%((.*)%)$")
    local tag = number and " \\tag{" .. number .. "}" or ""
    return pandoc.RawBlock("markdown", "$$\n" .. tex:gsub("\n%s*\n", "\n") .. tag .. "\n$$")
  elseif div.classes:includes("admonition") then
    if not div.attributes.untitled then
      div.content[1] = pandoc.Para(pandoc.Strong(pandoc.utils.blocks_to_inlines({ div.content[1] })))
    end
    return pandoc.BlockQuote(div.content)
  end
  return div.content:map(function(block) return block.t == "Plain" and pandoc.Para(block.content) or block end)
end

function Figure(figure)
  return { pandoc.Para(pandoc.utils.blocks_to_inlines(figure.content)), pandoc.Para(pandoc.utils.blocks_to_inlines(figure.caption.long)) }
end

function Table(tbl)
  local caption = pandoc.Para(pandoc.utils.blocks_to_inlines(tbl.caption.long))
  tbl.caption.long = {}
  return { caption, tbl }
end
