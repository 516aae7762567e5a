"""A structure's loads case by case, in the one form in which any kind's can be drawn."""

from collections.abc import Iterable
from typing import NamedTuple

from stuessi.model.combination import CaseLoad

WITHOUT_CASE = "loads"


class Shown(NamedTuple):
    """One load, or one component of it. A point load has ``start == end``."""

    start: float
    end: float
    amount: float
    dimension: str
    direction: str = "across"
    """Or "along", "lateral" (out of the plane), "radial" or "couple"."""
    amount_at_end: float | None = None
    """If it varies."""


class LoadRow(NamedTuple):
    """One case."""

    name: str
    loads: list[Shown]
    remark: str = ""


def by_case(loads: Iterable[tuple[CaseLoad, Shown]]) -> list[LoadRow]:
    """In the order in which the cases first appear. Components that are zero are left out."""
    rows: dict[str | None, list[Shown]] = {}
    for load, shown in loads:
        if shown.amount or shown.amount_at_end:
            rows.setdefault(load.case, []).append(shown)
    unnamed = WITHOUT_CASE if list(rows) == [None] else "in every combination"
    return [LoadRow(case or unnamed, shown) for case, shown in rows.items()]
