"""The places at which a book has a fault, or its PDF cannot say what its HTML says."""

import re
from collections.abc import Iterable
from typing import NamedTuple

LINES_OF_A_CELL = 10_000
"""MyST-NB numbers the lines of an ``.ipynb`` as if each cell had so many."""

_REMEDIES = {
    "citation not found|could not find bibtex key": "Add the entry to the .bib file.",
    "cross-reference target|undefined label|unknown document|not in glossary|reference target"
    "|equation not found|nonexisting document": "Correct the reference, or add its target.",
    "not readable|not found|does not exist": "Correct the name, or add what it names.",
    "Unknown (directive|interpreted text role)": "Correct the name, or list its extension.",
    "isn't included in any toctree": "List the page in _toc.yml, or exclude it in _config.yml.",
    "found in glue data": "Glue that key in a cell, and have the notebook run.",
    "[Dd]uplicate": "Give each its own name.",
    "for LaTeX only": "Write it in MyST, in a block of the class print-only.",
    "unknown (output )?mime type": "Have the cell also give HTML or an image.",
}
"""For Sphinx's warnings, by their words."""


class Remark(NamedTuple):
    """One entry of the list with which a build ends."""

    file: str
    place: str
    """A line or a cell, if it is known."""
    text: str
    remedy: str

    def __str__(self) -> str:
        return ": ".join(filter(None, [self.where, self.text]))

    @property
    def where(self) -> str:
        """The file and the place in it."""
        return ", ".join(filter(None, [self.file, self.place]))


def place_of(line: int | None, cell_kinds: list[str]) -> str:
    """Cells of each kind count from 0, as the drift check counts those of code."""
    if not line:
        return ""
    if cell_kinds and line % LINES_OF_A_CELL:  # in a notebook MyST-NB counts lines from 2
        line -= 1
    index, line_in_cell = divmod(line, LINES_OF_A_CELL)
    if not 0 < index <= len(cell_kinds):
        return f"line {line}"
    kind = cell_kinds[index - 1]
    number = cell_kinds[: index - 1].count(kind)
    if kind == "code":
        return f"code cell {number}"
    return f"text cell {number}, line {max(line_in_cell, 1)}"


def remedy_for(warning: str) -> str:
    """What to do about one of Sphinx's warnings."""
    for words, remedy in _REMEDIES.items():
        if re.search(words, warning):
            return remedy
    return "Mend the source or the setting, as Sphinx's message says."


def listed(remarks: Iterable[Remark]) -> str:
    """All of them, under each remedy."""
    groups: dict[str, list[Remark]] = {}
    for remark in dict.fromkeys(remarks):
        groups.setdefault(remark.remedy, []).append(remark)
    lines = []
    for remedy, members in groups.items():
        lines += [f"  {remark}".replace("\n", "\n      ") for remark in members]
        lines.append(f"    Remedy: {remedy}")
    count = sum(map(len, groups.values()))
    heading = "1 place needs attention:" if count == 1 else f"{count} places need attention:"
    return "\n".join([heading, *lines])


def refusal(remarks: Iterable[Remark]) -> str:
    """Why a strict book is not built."""
    return f"the book is strict, and {listed(remarks)}"


def shortened(text: str, length: int = 60) -> str:
    """On one line."""
    text = " ".join(text.split())
    return text if len(text) <= length else f"{text[: length - 1]}…"
