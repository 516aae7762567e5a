"""The signs of bow and sway. Nobody knows them, and the wrong one may cancel a lateral load."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product
from typing import TYPE_CHECKING

from stuessi.core.arrays import peak
from stuessi.model.wording import Caution, each_once
from stuessi.structures.beam_column import stiff_segments
from stuessi.structures.beam_column.results import ColumnResult

if TYPE_CHECKING:
    from stuessi.structures.beam_column.model import BeamColumn

WORSE = 1.1
"""Other signs are warned of if they raise the largest moment by this ratio."""


def solve(model: "BeamColumn") -> ColumnResult:
    """With the signs as given, or with the worst."""
    as_given, *others = map(stiff_segments.solve, _with_each_sign(model))
    as_given = replace(as_given, model=model)
    if not others:
        return as_given
    other = max(others, key=_largest_moment)
    if model.imperfection.signs == "given":
        if _largest_moment(other) <= WORSE * _largest_moment(as_given):
            return as_given
        moment = f"{_largest_moment(other):.4g} {model.units.label('F·L')}".strip()
        caution = Caution(
            "imperfection-relieves",
            f"the imperfection relieves the bar: with {_in_words(other)} the largest moment is "
            f'{moment}; set imperfection.signs = "worst"',
        )
        return replace(as_given, warnings=(*as_given.warnings, caution))

    worst = other if _largest_moment(other) > (1 + 1e-6) * _largest_moment(as_given) else as_given
    note = Caution(
        "imperfection-signs",
        f"the diagrams are for {_in_words(worst)}, which gives the largest moment; what governs "
        "is from all signs",
    )
    every = (as_given, *others)
    return replace(
        worst,
        model=model,
        warnings=each_once(*(result.warnings for result in every)),
        notes=(*worst.notes, note),
        _other_signs=tuple(result for result in every if result is not worst),
    )


def _with_each_sign(model: "BeamColumn") -> Iterator["BeamColumn"]:
    """The model itself comes first."""
    shape = model.imperfection
    bows = dict.fromkeys([shape.bow, -shape.bow])
    sways = dict.fromkeys([shape.sway, -shape.sway])
    for bow, sway in product(bows, sways):
        yield model.replace(imperfection={"bow": bow, "sway": sway})


def _largest_moment(result: ColumnResult) -> float:
    return float(peak(result.moment))


def _in_words(result: ColumnResult) -> str:
    shape = result.model.imperfection
    amounts = {"bow": shape.bow, "sway": shape.sway}
    return " and ".join(f"{key} = {value:g}" for key, value in amounts.items() if value)
