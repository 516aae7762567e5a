"""Running text: words, their faces and colours, links, formulas, small pictures and footnotes."""

import re
from collections.abc import Callable, Iterable

from bs4.element import NavigableString, PageElement, Tag
from PIL import ImageColor

from stuessi.publish.render.selecting import classes
from stuessi.publish.render.typesetting.syntax import quoted, words

LONGEST_ADDRESS = 4000
"""Typst refuses a link to a much longer one."""

_FACES = {
    "emph": ("em", "i", "cite", "var", "dfn"),
    "strong": ("strong", "b"),
    "code": ("code", "tt", "kbd", "samp"),
    "sub": ("sub",),
    "super": ("sup",),
    "strike": ("del", "s", "strike"),
    "underline": ("u", "ins"),
    "highlight": ("mark",),
    "small": ("small",),
    "quote": ("q",),
}
_FACE_OF_TAG = {tag: face for face, tags in _FACES.items() for tag in tags}
_STRONG_CLASSES = {"caption-number", "pasted-bold", "guilabel", "versionmodified"}


class Inline:
    """Writes the text of one article. `blocks` writes the content of a footnote."""

    def __init__(self, prefix: str, blocks: Callable[[Tag], str], colours: dict[str, str]) -> None:
        """`prefix` keeps its footnotes' names apart, and `colours` are those of CSS classes."""
        self.prefix = prefix
        self.blocks = blocks
        self.colours = colours

    def markup(self, nodes: Iterable[PageElement]) -> str:
        """An element that is not known shows its content, as it does in a browser."""
        parts = []
        for node in nodes:
            if isinstance(node, Tag):
                parts.append(self._element(node))
            elif type(node) is NavigableString:
                parts.append(words(node))
        return "".join(parts)

    def styled(self, element: Tag, body: str) -> str:
        """With the colour, weight and slant of the element's own style."""
        style = style_of(element)
        named = [self.colours[name] for name in classes(element) if name in self.colours]
        if colour := hex_colour(
            style.get("color") or str(element.get("color") or "".join(named[:1]))
        ):
            body = f"#tinted({quoted(colour)})[{body}]"
        if style.get("font-weight") in ("bold", "bolder", "600", "700", "800", "900"):
            body = f"#strong[{body}]"
        if style.get("font-style") == "italic":
            body = f"#emph[{body}]"
        return body

    def _element(self, element: Tag) -> str:
        kinds = classes(element)
        if element.name == "br":
            return "#linebreak()"
        if "formula" in kinds and element.has_attr("data-typst"):
            return str(element["data-typst"])
        if "anchor" in kinds and element.has_attr("data-to"):
            return anchor(element)
        if "picture" in kinds and element.has_attr("data-path"):
            return picture(element)
        if "elsewhere" in kinds and element.has_attr("data-what"):
            return elsewhere(element, "elsewhere-in-text")
        if element.has_attr("data-key"):
            name = quoted(f"{self.prefix}-{element['data-key']}")
            if "footnote" in kinds:
                return f"#note-at-foot({name})[{self.blocks(element)}]"
            if "footnote-again" in kinds:
                return f"#same-note({name})"

        body = self.markup(element.children)
        if element.name == "a":
            return _link(element, self.styled(element, body))
        if not body.strip():
            return body
        if "std-numref" in kinds and len(element.get_text().split()) == 2:
            body = f"#box[{body}]"  # a line does not break within "Figure 1.2"
        if face := _FACE_OF_TAG.get(element.name):
            body = f"#{face}[{body}]"
        if _STRONG_CLASSES & set(kinds):
            body = f"#strong[{body}]"
        if fill := hex_colour(style_of(element).get("background-color", "")):
            body = f"#highlight(fill: rgb({quoted(fill)}))[{body}]"
        return self.styled(element, body)


def anchor(mark: Tag) -> str:
    """The place to which a link leads."""
    return f"#anchor({quoted(str(mark['data-to']))})"


def picture(mark: Tag) -> str:
    """From the mark that `pictures.store` has left."""
    texts = ", ".join(quoted(str(mark[key])) for key in ("data-path", "data-alt"))
    return f"#picture({texts}, {mark['data-width']}, {mark['data-height']})"


def elsewhere(mark: Tag, function: str) -> str:
    """The marked box for what paper cannot show."""
    address = str(mark["data-address"])[:LONGEST_ADDRESS]
    return f"#{function}([{words(str(mark['data-what']))}], {quoted(address)}, [{words(address)}])"


def style_of(element: Tag) -> dict[str, str]:
    """Its inline CSS."""
    found = re.findall(r"([\w-]+)\s*:\s*([^;!]+)", str(element.get("style", "")).lower())
    return {name: value.strip() for name, value in found}


def hex_colour(css: str) -> str:
    """As ``#rrggbb``; empty if it is none."""
    try:
        channels = ImageColor.getrgb(css.strip())
        return "#" + bytes(channels[:3]).hex()
    except ValueError:
        return ""


def _link(link: Tag, body: str) -> str:
    if link.has_attr("data-to"):
        name = quoted(str(link["data-to"]))
        return f"#refer({name}, paged: {str(link.has_attr('data-paged')).lower()})[{body}]"
    address = str(link.get("href", "")).strip()
    if (
        not address
        or len(address) > LONGEST_ADDRESS
        or address.startswith(("javascript:", "data:"))
    ):
        return body
    return f"#link({quoted(address)})[{body}]"
