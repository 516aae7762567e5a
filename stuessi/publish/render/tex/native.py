"""The constructs that Typst sets itself, so that they can be searched and copied.

This is a list, and whatever is not on it is drawn by MathJax. Nothing here reads TeX or decides a
space: both come from MathJax's tree. Characters are written by their code points, since Typst's
names for them change. A test holds each entry against MathJax's drawing.
"""

import re
import string
from collections.abc import Sequence

from PIL import ImageColor

from stuessi.publish.render.tex.mathjax import Node
from stuessi.publish.render.typesetting.syntax import quoted

UPRIGHT_LETTERS = string.ascii_letters + "ΓΔΘΛΞΠΣΥΦΨΩ"
LETTERS = UPRIGHT_LETTERS + "αβγδϵεζηθϑικλμνξπϖρϱσςτυϕφχψω"
SIGNS = "+−±∓×÷⋅∗∘/=≠<>≤≥≪≫≈∼≃≡∝∈∉⊂⊃⊆⊇∪∩∧∨¬⊗⊕⊥∥∣→←↔⇒⇐⇔↦()[]{}⟨⟩|,;:.!?%…⋯′″‴∞∂∇∀∃ℓ"
LARGE_OPERATORS = "∑∏∫∬∮"
FENCES = "()[]{}|⟨⟩"
ACCENTS = {
    "^": "\u0302",
    "~": "\u0303",
    "¯": "\u0304",
    "˘": "\u0306",
    "˙": "\u0307",
    "¨": "\u0308",
    "ˇ": "\u030c",
    "→": "\u20d7",
}
VARIANTS = {
    "normal": ("upright({})", UPRIGHT_LETTERS + string.digits + SIGNS + LARGE_OPERATORS),
    "italic": ("italic({})", LETTERS + "∂ℓ"),
    "bold": ("bold(upright({}))", string.ascii_letters + string.digits),
    "bold-italic": ("bold(italic({}))", LETTERS),
    "double-struck": ("bb({})", string.ascii_uppercase),
    "-tex-calligraphic": ("cal({})", string.ascii_uppercase),
}
"""How each face is written, and the characters that it is used for."""

_SPACES = {"": 0, "thinmathspace": 3 / 18, "mediummathspace": 4 / 18, "thickmathspace": 5 / 18}
_HARMLESS = {
    "mathvariant",
    "stretchy",
    "fence",
    "accent",
    "movablelimits",
    "movesupsub",
    "href",
    "id",
}
_CENTRED_ON_THE_AXIS = 8
_DOTS = {"…": ".", "⋯": "⋅"}
"""Typst's own ellipses are narrower than TeX's."""
_RULE = "―"
_FUNCTION_APPLICATION = "\u2061"
_SIZES = ("inline", "script", "sscript")


class NotListedError(Exception):
    """A construct is left to MathJax."""


def typst_of(nodes: Sequence[Node]) -> str:
    """Neighbours in Typst's mathematics, without the space before the first."""
    parts = []
    for position, node in enumerate(nodes):
        if position and (space := space_before(node)):
            parts.append(f"gap(#{space:.4f}em)")
        parts.append(_node(node))
    return "".join(parts) or '""'


def space_before(node: Node) -> float:
    """In em."""
    return _SPACES[node.space]


def colour_of(node: Node) -> str:
    """As ``#rrggbb``."""
    try:
        return "#" + bytes(ImageColor.getrgb(node.given["mathcolor"])[:3]).hex()
    except ValueError:
        raise NotListedError from None


def in_style_of(node: Node, formula: str) -> str:
    """In the size that MathJax gives the node."""
    level = min(int(node.resolved["scriptlevel"]), len(_SIZES) - 1)
    size = "display" if node.resolved["displaystyle"] and not level else _SIZES[level]
    return f"{size}({formula},cramped:#false)"


def _node(node: Node) -> str:
    _require_plain(node)
    match node.kind:
        case "mi" | "mn" | "mo":
            return _token(node)
        case "mtext":
            return _text(node)
        case "mspace":
            return _space(node)
        case "mrow" if node.fenced:
            return _fenced(node)
        case "mrow" | "inferredMrow" | "TeXAtom":
            return _inner_row(node.children)
        case "mstyle":
            body = in_style_of(node.children[0], _inner_row(node.children))
            return (
                f"tinted({quoted(colour_of(node))},{body})" if "mathcolor" in node.given else body
            )
        case "mfrac":
            return "frac({},{})".format(*map(_node, node.children))
        case "msqrt":
            return f"sqrt({_inner_row(node.children)})"
        case "mroot":
            return "root({1},{0})".format(*map(_node, node.children))
        case "msub" | "msup" | "msubsup":
            return _attached(node, "scripts")
        case "munder" | "mover" | "munderover":
            return _stacked(node)
    raise NotListedError


def _require_plain(node: Node) -> None:
    allowed = _HARMLESS | {
        "mstyle": {"displaystyle", "scriptlevel", "mathcolor"},
        "mspace": {"width", "linebreak"},
    }.get(node.kind, set())
    for name, value in node.given.items():
        joins_relations = name in ("lspace", "rspace") and value == "0pt"
        if name not in allowed and not joins_relations and value != "MathJax_ref":
            raise NotListedError
    if node.kind == "mstyle" and not isinstance(node.given.get("scriptlevel", 0), int):
        raise NotListedError
    if node.kind == "TeXAtom" and node.tex_class == _CENTRED_ON_THE_AXIS:
        raise NotListedError


def _inner_row(nodes: Sequence[Node]) -> str:
    space = space_before(nodes[0]) if nodes else 0
    return f"gap(#{space:.4f}em){typst_of(nodes)}" if space else typst_of(nodes)


def _characters(text: str) -> str:
    return "".join(f"\\u{{{ord(character):x}}}" for character in text)


def _token(node: Node) -> str:
    """Each is an ordinary atom to Typst, which would otherwise add spaces of its own."""
    text = node.text.replace(_FUNCTION_APPLICATION, "")
    if not text:
        return '""'
    form, characters = VARIANTS.get(node.resolved["mathvariant"], ("", ""))
    if not set(text) <= set(characters) or node.resolved.get("stretchy"):
        raise NotListedError
    if text in LARGE_OPERATORS:
        # Alone it would not grow, and before anything but an opening it would add a space.
        return f'class("normal",class("large",{_characters(text)})class("opening",""))'
    if text in _DOTS:
        return "gap(#0.1667em)".join([f'class("normal",{_characters(_DOTS[text])})'] * 3)
    if len(text) > 1 and text.isalpha() and node.resolved["mathvariant"] == "normal":
        return f"upright({quoted(text)})"
    return form.format("".join(f'class("normal",{_characters(c)})' for c in text))


def _text(node: Node) -> str:
    faces = {"normal": "upright({})", "bold": "bold(upright({}))"}
    if node.resolved["mathvariant"] not in faces:
        raise NotListedError
    return faces[node.resolved["mathvariant"]].format(quoted(node.text.replace("\xa0", " ")))


def _space(node: Node) -> str:
    """MathJax 3 breaks no line at a ``\\\\`` that stands outside an alignment."""
    width = re.fullmatch(r"(-?\d*\.?\d+)em", str(node.given.get("width", "0em")))
    if not width:
        raise NotListedError
    return f"gap(#({float(width[1])}em))"


def _fenced(node: Node) -> str:
    opening, *inner, closing = node.children
    for fence in (opening, closing):
        _require_plain(fence)
        if fence.kind != "mo" or len(fence.text) != 1 or fence.text not in FENCES:
            raise NotListedError
    left = f'class("opening",{_characters(opening.text)})'
    right = f'class("closing",{_characters(closing.text)})'
    return f"lr({left}{_inner_row(inner)}{right})"


def _attached(node: Node, manner: str) -> str:
    """With the scripts beside the base, or as its limits."""
    base, *scripts = node.children
    below = node.kind in ("msub", "munder", "msubsup", "munderover")
    sides = ("b", "t") if below else ("t",)
    attachments = "".join(f",{side}:{_node(script)}" for side, script in zip(sides, scripts))
    if base.kind == "mo" and base.text and base.text in LARGE_OPERATORS:
        _require_plain(base)
        operator = f'class("large",{_characters(base.text)})'
        return f'class("normal",attach({manner}({operator}){attachments}))'
    if any(part.kind in ("msub", "msup", "msubsup") for part in _cores(base)):
        raise NotListedError  # Typst would merge the two sets of scripts
    return f"attach({manner}({_node(base)}){attachments})"


def _cores(node: Node) -> list[Node]:
    """The node, and what it holds as long as that is one thing in mere groups."""
    if node.kind in ("TeXAtom", "inferredMrow", "mrow") and len(node.children) == 1:
        return [node, *_cores(node.children[0])]
    return [node]


def _stacked(node: Node) -> str:
    base, mark = node.children[:2]
    if len(node.children) == 2 and mark.kind == "mo":
        _require_plain(mark)
        if mark.text == _RULE:
            return f"{'overline' if node.kind == 'mover' else 'underline'}({_node(base)})"
        narrow = not mark.resolved["stretchy"] and len(base.characters()) == 1
        if node.kind == "mover" and mark.text in ACCENTS and narrow:
            return f"accent({_node(base)},{quoted(ACCENTS[mark.text])},size:#0%,dotless:#false)"
    if base.kind == "mo" and base.resolved["movablelimits"]:
        return _attached(node, "limits" if node.resolved["displaystyle"] else "scripts")
    raise NotListedError
