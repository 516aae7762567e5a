"""Code and printed output, line by line, in the tokens that Pygments found for the HTML."""

import math
from collections.abc import Iterator

from bs4 import Comment, Tag
from bs4.element import NavigableString

from stuessi.publish.render.selecting import classes
from stuessi.publish.render.typesetting.syntax import array, exact, quoted

COLUMNS = 94
"""So many characters fit a line of the page."""
SHORT = 16
"""A listing of no more lines does not break."""
KEPT = 4
"""Of a longer one, so many last lines stay on the page of its output."""

_KINDS = {
    "comment": ("c", "c1", "cm", "ch", "cs", "sd", "gp", "linenos"),
    "keyword": ("k", "kc", "kd", "kn", "kp", "kr", "kt", "ow", "cp", "nt"),
    "string": ("s", "s1", "s2", "sa", "sb", "sc", "se", "sh", "si", "sr", "ss", "sx", "gi"),
    "number": ("m", "mb", "mf", "mh", "mi", "mo", "gd"),
    "name": ("nf", "nc", "nd", "nb", "ne", "fm"),
}
_KIND_OF_CLASS = {name: kind for kind, names in _KINDS.items() for name in names}

Line = list[tuple[str, str]]
"""Pairs of a kind of token and its text."""


def is_code(pre: Tag) -> bool:
    """Whether it is anything but a cell's output."""
    return pre.find_parent(class_="cell_output") is None


def listing(pre: Tag, leads_on: bool) -> tuple[str, bool]:
    """Its markup, and whether it is short. One that `leads_on` stays with what follows it."""
    lines = _lines(pre)
    if not lines:
        return "", True
    lengths = [sum(len(text) for _, text in line) for line in lines]
    short = sum(math.ceil(length / COLUMNS) or 1 for length in lengths) <= SHORT
    kept = 0
    if leads_on and not short and max(lengths[-KEPT:]) <= COLUMNS:
        kept = min(KEPT, len(lines) - 1)
    flags = {"shaded": is_code(pre), "whole": short, "sticky": leads_on and (short or kept > 0)}
    options = "".join(f", {name}: {str(value).lower()}" for name, value in flags.items())
    return f"#listing({array(map(_markup, lines))}, {max(lengths)}, {kept}{options})", short


def _tokens(element: Tag, kind: str) -> Iterator[tuple[str, str]]:
    for child in element.children:
        if isinstance(child, Tag):
            own = next((_KIND_OF_CLASS[c] for c in classes(child) if c in _KIND_OF_CLASS), kind)
            yield from [(kind, "\n")] if child.name == "br" else _tokens(child, own)
        elif isinstance(child, NavigableString) and not isinstance(child, Comment):
            yield kind, str(child)


def _lines(pre: Tag) -> list[Line]:
    lines: list[Line] = [[]]
    for kind, text in _tokens(pre, ""):
        for position, part in enumerate(text.split("\n")):
            if position:
                lines.append([])
            line = lines[-1]
            column = sum(len(text) for _, text in line) if "\t" in part else 0
            part = (" " * column + part).expandtabs()[column:]
            if line and line[-1][0] == kind:
                line[-1] = (kind, line[-1][1] + part)
            elif part:
                line.append((kind, part))
    filled = [number for number, line in enumerate(lines) if any(t.strip() for _, t in line)]
    return lines[filled[0] : filled[-1] + 1] if filled else []


def _markup(line: Line) -> str:
    """A line may break between its tokens only if it is too long anyway."""
    parts = [
        f"#token({quoted(kind)})[{exact(text)}]" if kind else exact(text) for kind, text in line
    ]
    stretches = "".join(text for _, text in line).split()
    crowded = any(len(stretch) > COLUMNS / 3 for stretch in stretches)
    return "[" + ("#h(0.001pt)" if crowded else "").join(parts) + "]"
