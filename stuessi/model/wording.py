"""Texts that people read, each with a key that programs can rely on.

No decision is ever taken from the wording, so that it may be changed freely. Both classes are
strings, since programs have always been given strings.
"""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple, Self

MOST_LOADS_NAMED = 5

THEORY_LABELS = {
    "elastic": "first-order (elastic)",
    "melan": "deflection theory (Melan)",
    "classical": "deflection theory (classical)",
    "hawranek": "deflection theory (Hawranek)",
    "deflection": "deflection theory",
    "rode": "extended deflection theory (Rode)",
    "improved": "improved deflection theory",
    "exact": "geometrically nonlinear (exact)",
}


class Name(str):
    """The name of a row of results. The string is the name as released, and never changes."""

    key: str
    """The name without its place."""
    label: str
    """What people read in place of the key."""
    place: str

    def __new__(cls, key: str, label: str = "", place: str = "") -> Self:
        name = super().__new__(cls, f"{key} ({place})" if place else key)
        name.key = key
        name.label = label or key
        name.place = place
        return name

    @property
    def wording(self) -> str:
        """The label, with the place."""
        return f"{self.label} ({self.place})" if self.place else self.label


class LoadName(NamedTuple):
    """A load as a message names it, such as ``loads[2].axial``."""

    table: str
    number: int
    part: str = ""

    def __str__(self) -> str:
        name = f"{self.table}[{self.number}]"
        return f"{name}.{self.part}" if self.part else name


class Caution(str):
    """A warning or a note. ``docs/warnings.md`` gives the cause and the remedy for each key."""

    key: str
    """Which warning or note it is. The wording may change, and the key does not."""
    text: str
    loads: tuple[LoadName, ...]
    """The loads that it is about. Their names stand before its `text`."""

    def __new__(cls, key: str, text: str, loads: Sequence[LoadName] = ()) -> Self:
        caution = super().__new__(cls, f"{_listed(loads)} {text}" if loads else text)
        caution.key = key
        caution.text = text
        caution.loads = tuple(loads)
        return caution

    def __getnewargs__(self) -> tuple[str, str]:  # type: ignore[override]
        return self.key, str(self)

    def renumbered(self, numbers: Mapping[str, Sequence[int]]) -> "Caution":
        """With other numbers for its loads: those of each table, in their order."""
        loads = [load._replace(number=numbers[load.table][load.number - 1]) for load in self.loads]
        return Caution(self.key, self.text, loads)


def each_once(*cautions: Iterable[Caution]) -> tuple[Caution, ...]:
    """All of them in their order, without repeats."""
    return tuple(dict.fromkeys(caution for some in cautions for caution in some))


def _listed(loads: Sequence[LoadName]) -> str:
    names = ", ".join(map(str, loads[:MOST_LOADS_NAMED]))
    if len(loads) > MOST_LOADS_NAMED:
        return f"{names} and {len(loads) - MOST_LOADS_NAMED} more"
    return names
