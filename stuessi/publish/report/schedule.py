"""The schedule of hangers or posts."""

from collections.abc import Sequence

import numpy as np

from stuessi.model.governing import Bounds, End, envelope_of
from stuessi.model.result import Diagrams, HangerForces, Result
from stuessi.publish.excerpt import PLACE_DIGITS, Column

PARTS_OF_A_SPAN = 12
"""Continuous hangers get a row between each two."""
LENGTH_DIGITS = 6


def hangers(results: Sequence[Result], drawn: Result, span: str) -> list[Column]:
    """The extreme forces over all `results`, and the lengths of a single case's result, `drawn`."""
    model = drawn.model
    members = [_member(result, span) for result in results]
    rows = [found for member in members if (found := member._hanger_forces())]
    kind = model._hangers(span)
    length_unit = model.units.label("L")

    columns = []
    if kind.are_continuous:
        x = np.linspace(0, members[0].x[-1], PARTS_OF_A_SPAN + 1)[1:-1]
    else:
        x = rows[0].x
        columns.append(Column("no.", "", [str(number) for number in range(1, len(x) + 1)]))
    columns.append(Column("x", length_unit, x.tolist(), PLACE_DIGITS))
    measured = _member(drawn, span)._hanger_forces()
    for heading, lengths in drawn._hanger_lengths(span).items():
        at_x = np.interp(x, measured.x if measured else x, lengths)
        at_x[at_x == 0] = np.nan  # a hinged crown has no post
        columns.append(Column(heading, length_unit, at_x.tolist(), LENGTH_DIGITS))

    def extremes(end: End) -> list[float]:
        forces = [end.value * np.interp(x, row.x, envelope_of(row.forces, end)) for row in rows]
        return list((end.value * np.max(forces, axis=0)).tolist())

    unit = model.units.label(kind.dimension)
    if _is_one_case(rows):
        return [*columns, Column("force", unit, extremes(End.LARGEST))]
    return [*columns, *(Column(f"{end.word} force", unit, extremes(end)) for end in End)]


def _member(result: Result, span: str) -> Diagrams:
    members = result.members()
    return members[span] if span in members else next(iter(members.values()))


def _is_one_case(rows: Sequence[HangerForces]) -> bool:
    return len(rows) == 1 and not isinstance(rows[0].forces, Bounds)
