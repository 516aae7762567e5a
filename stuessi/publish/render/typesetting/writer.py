"""The blocks of an article, as Typst."""

import re
from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass, replace
from enum import Enum, auto

from bs4.element import PageElement, Tag

from stuessi.publish.render.article import new
from stuessi.publish.render.selecting import classes
from stuessi.publish.render.typesetting import inline, listings, tables
from stuessi.publish.render.typesetting.syntax import array, quoted

LONGEST_LEAD = 400
"""A paragraph of no more characters stays on the page of the equation or code that it leads to."""
LONGEST_WHOLE_BOX = 1200

_BLOCK = re.compile(
    "address|article|aside|blockquote|center|dd|details|div|dl|dt|fieldset|figcaption|figure|"
    "footer|h[1-6]|header|hr|li|main|nav|ol|p|pre|section|summary|table|ul"
)
_NUMBERINGS = {"loweralpha": "a.", "upperalpha": "A.", "lowerroman": "i.", "upperroman": "I."}
_TALL = "table, pre, .picture, div.formula"


class Kind(Enum):
    """What decides the company that a block keeps on its page."""

    TEXT = auto()
    HEADING = auto()
    EQUATION = auto()
    CODE = auto()
    LIST = auto()
    FIGURE = auto()
    EXERCISE = auto()
    ANCHOR = auto()
    OTHER = auto()


@dataclass(frozen=True)
class Block:
    """A paragraph, a heading, a table or the like."""

    markup: str
    kind: Kind = Kind.OTHER
    sticky: bool = False
    """Whether it stays on the page of what follows."""
    text: str = ""
    """Of a paragraph, its words."""
    may_float: bool = False


class Writer:
    """Writes one article, whose headings are `depth` levels down in the book."""

    def __init__(self, prefix: str, depth: int, colours: dict[str, str]) -> None:
        self.depth = depth
        self.inline = inline.Inline(prefix, self.inner, colours)
        self._nesting = 0

    def blocks(self, element: Tag) -> list[Block]:
        """Its content. A sentence stays on the page of what it leads to."""
        blocks = list(self._flow(element))
        shown = [number for number, block in enumerate(blocks) if block.kind is not Kind.ANCHOR]
        for number, following in zip(shown, shown[1:]):
            block = blocks[number]
            if block.kind is Kind.TEXT and _leads_to(block.text, blocks[following]):
                blocks[number] = replace(block, markup=f"#lead[{block.markup}]", sticky=True)
        return blocks

    def inner(self, element: Tag) -> str:
        """The content of a box, an item or a cell."""
        self._nesting += 1
        markup = "\n\n".join(block.markup for block in self.blocks(element))
        self._nesting -= 1
        return markup

    def _flow(self, element: Tag) -> Iterator[Block]:
        run: list[PageElement] = []
        for child in element.children:
            if isinstance(child, Tag) and _is_block(child):
                yield from self._paragraph(run, element)
                run = []
                yield from self._block(child)
            else:
                run.append(child)
        yield from self._paragraph(run, element)

    def _paragraph(self, run: list[PageElement], holder: Tag) -> Iterator[Block]:
        markup = re.sub(r"(#linebreak\(\)\s*)+$", "", self.inline.markup(run).strip()).strip()
        text = "".join(node.get_text() for node in run).strip()
        if not markup:
            return
        if not re.sub(r'#anchor\("[\w-]+"\)|#linebreak\(\)|\s', "", markup):
            yield Block(markup.replace("#linebreak()", ""), Kind.ANCHOR)
        elif not text and "#picture(" in markup and "#formula(" not in markup:
            yield Block(f"#illustration([{markup}], none)", Kind.FIGURE)
        else:
            markup = self.inline.styled(holder, markup)
            side = inline.style_of(holder).get("text-align") or holder.get("align")
            if holder.name == "center" or "attribution" in classes(holder):
                side = "center" if holder.name == "center" else "right"
            if side in ("center", "right") and holder.name not in ("td", "th"):
                markup = f"#align({side})[{markup}]"
            yield Block(markup, Kind.TEXT, text=text)

    def _block(self, element: Tag) -> Iterator[Block]:
        kinds = classes(element)
        if re.fullmatch(r"h\d", element.name):
            yield self._heading(element)
        elif "formula" in kinds and element.has_attr("data-typst"):
            yield Block(str(element["data-typst"]), Kind.EQUATION)
        elif "elsewhere" in kinds and element.has_attr("data-what"):
            yield Block(inline.elsewhere(element, "elsewhere"))
        elif "admonition" in kinds:
            yield from self._box(element)
        elif "index-of-the-book" in kinds:
            yield Block(f"#index({array(map(self._index_entry, element('p')))})")
        elif {"code-block-caption", "rubric", "sd-card-title"} & set(kinds):
            yield Block(f"#lead[{self.inner(element)}]", sticky=True)
        elif "line-block" in kinds and element.parent and "line-block" in classes(element.parent):
            yield Block(f"#indented[{self.inner(element)}]")
        elif element.name == "pre":
            yield from _listing(element)
        elif element.name == "table":
            yield Block(tables.tabular(element, self.inner, _fill))
        elif element.name == "figure":
            yield from self._figure(element)
        elif element.name in ("ul", "ol"):
            yield self._list(element)
        elif element.name == "dt":
            yield Block(f"#term[{self.inner(element)}]", sticky=True)
        elif element.name == "dd":
            yield Block(f"#definition[{self.inner(element)}]")
        elif element.name == "figcaption":
            yield Block(f"#caption[{self.inner(element)}]")
        elif element.name == "blockquote":
            yield Block(f"#quotation[{self.inner(element)}]")
        elif element.name == "hr":
            yield Block("#transition()")
        else:
            yield from self._flow(element)

    def _heading(self, element: Tag) -> Block:
        """One that the contents do not list, as in an output or a box, is only a bold line."""
        if self._nesting or not element.parent or element.parent.name not in ("section", "article"):
            return Block(f"#lead[#strong[{self.inline.markup(element.children)}]]", sticky=True)
        title = copy(element)
        beside = [part.extract() for part in title.select(".anchor, span.footnote")]
        label = title.select_one(".section-number")
        number = quoted(label.extract().get_text().strip().rstrip(".")) if label else "none"
        level = min(int(element.name[1]) + self.depth, 6)
        anchors = self.inline.markup(part for part in beside if "anchor" in classes(part))
        notes = self.inline.markup(part for part in beside if "anchor" not in classes(part))
        words = self.inline.markup(title.children).strip()
        markup = f"#section({level}, {number}, [{words}], [{anchors}]){notes}"
        return Block(markup, Kind.HEADING, sticky=True)

    def _index_entry(self, line: Tag) -> str:
        links = [link.extract() for link in line("a")]
        places = array(quoted(str(link["data-to"])) for link in links if link.has_attr("data-to"))
        return f"({quoted(classes(line)[0])}, [{self.inline.markup(line)}#pages-of({places})])"

    def _box(self, element: Tag) -> Iterator[Block]:
        title = element.select_one(":scope > .admonition-title")
        words = self.inner(title.extract()) if title else ""
        kinds = classes(element)
        exercise = "exercise" in kinds
        paragraphs = element.select("p, li:not(:has(p))")
        whole = len(element.get_text()) <= LONGEST_WHOLE_BOX and len(paragraphs) <= 9
        whole = whole and not element.select(_TALL)
        look = "solution" if "solution" in kinds else "note" if title else "aside"
        body = self.inner(element)
        if words or body:
            markup = f"#{look}([{words}], whole: {str(whole).lower()})[{body}]"
            yield Block(markup, Kind.EXERCISE if exercise else Kind.OTHER)

    def _figure(self, element: Tag) -> Iterator[Block]:
        """One that holds more than pictures breaks as its content does."""
        legend = element.find("figcaption", recursive=False)
        pictures = element.select(".picture:not(figcaption *)")
        words = "".join(part.get_text() for part in element.children if part is not legend)
        if not pictures or words.strip() or element.select_one("div.elsewhere"):
            yield from self._flow(element)
            return
        anchors = self.inline.markup(element.select(".anchor:not(figcaption *)"))
        body = " ".join(map(inline.picture, pictures))
        caption = f"[{self.inner(legend)}]" if legend else "none"
        cell = element.find_parent(class_="cell")
        follows_code = bool(cell and cell.select_one(".cell_input"))
        markup = f"#illustration([{anchors}{body}], {caption})"
        yield Block(markup, Kind.FIGURE, may_float=bool(legend) and not follows_code)

    def _list(self, element: Tag) -> Block:
        items: list[Tag] = []
        for child in list(element.children):
            if isinstance(child, Tag) and child.name == "li":
                items.append(child)
            elif isinstance(child, Tag) or child.get_text().strip():  # loose, in faulty HTML
                items = items or [new("li")]
                items[-1].append(child)
        bodies = array(f"[{self.inner(item)}]" for item in items)
        if element.name == "ul":
            return Block(f"#list(..{bodies})", Kind.LIST)
        pattern = next((_NUMBERINGS[c] for c in classes(element) if c in _NUMBERINGS), "1.")
        if element.get("type") in ("a", "A", "i", "I"):
            pattern = f"{element['type']}."
        start = str(element.get("start", ""))
        first = int(start) if re.fullmatch(r"\d{1,9}", start) else 1
        return Block(f"#enum(start: {first}, numbering: {quoted(pattern)}, ..{bodies})", Kind.LIST)


def _is_block(element: Tag) -> bool:
    """A link or a span round blocks is taken for one. A footnote stays in its line."""
    if _BLOCK.fullmatch(element.name):
        return True
    if element.has_attr("data-key"):
        return False
    return any(_is_block(child) for child in element.children if isinstance(child, Tag))


def _leads_to(text: str, following: Block) -> bool:
    if len(text) > LONGEST_LEAD:
        return False
    if following.kind is Kind.EQUATION:
        return True
    introduced = following.kind in (Kind.CODE, Kind.LIST, Kind.FIGURE) and not following.may_float
    return introduced and text.endswith(":")


def _listing(pre: Tag) -> Iterator[Block]:
    """A cell's code stays on the page of the beginning of its output."""
    source = pre.find_parent(class_="cell_input")
    cell = source.find_parent(class_="cell") if source else None
    outputs = cell.select_one(".cell_output") if cell else None
    leads_on = bool(
        outputs
        and (
            outputs.get_text(strip=True)
            or outputs.select_one("[data-path], [data-typst], [data-what]")
        )
    )
    markup, short = listings.listing(pre, leads_on)
    if markup:
        yield Block(markup, Kind.CODE, sticky=leads_on and short)


def _fill(cell: Tag) -> str:
    style = inline.style_of(cell)
    css = style.get("background-color") or style.get("background") or cell.get("bgcolor") or ""
    return inline.hex_colour(str(css))
