"""The schedule of hangers or posts."""

import numpy as np

from stuessi.bridges.traffic.results import Envelope
from stuessi.core.arrays import Array
from stuessi.model.combined import Combinations
from stuessi.model.governing import End, envelope_of
from stuessi.model.result import Result
from stuessi.publish.excerpt import PLACE_DIGITS, Column

PARTS_OF_A_SPAN = 12
"""Continuous hangers get a row between each two."""
LENGTH_DIGITS = 6


def hangers(solved: Result, span: str, envelope: Envelope | None) -> list[Column]:
    """Under the file's loads or combinations, and under traffic."""
    results = list(solved.combinations.values()) if isinstance(solved, Combinations) else [solved]
    results = [result for result in results if result.members()[span]._hanger_forces()]
    first = results[0]
    member = first.members()[span]
    found = member._hanger_forces()
    assert found
    row = first._hangers(span)
    length_unit = first.model.units.label("L")
    force_unit = first.model.units.label(row.dimension)

    columns = []
    if row.are_continuous:
        x = np.linspace(0, member.x[-1], PARTS_OF_A_SPAN + 1)[1:-1]
    else:
        x = found.x
        columns.append(Column("no.", "", [str(number) for number in range(1, len(x) + 1)]))
    columns.append(Column("x", length_unit, x.tolist(), PLACE_DIGITS))
    for heading, lengths in first._hanger_lengths(span).items():
        at_x = np.interp(x, found.x, lengths)
        columns.append(Column(heading, length_unit, at_x.tolist(), LENGTH_DIGITS))

    def extremes(members: list[tuple[Result, str]], end: End) -> list[float]:
        forces = [end.value * _forces(result, name, x, end) for result, name in members]
        return list((end.value * np.max(forces, axis=0)).tolist())

    under_loads = [(result, span) for result in results]
    if len(results) == 1:
        columns.append(Column("force", force_unit, extremes(under_loads, End.LARGEST)))
    else:
        columns += [Column(f"{e.word} force", force_unit, extremes(under_loads, e)) for e in End]
    if envelope:
        under_traffic: list[tuple[Result, str]] = [(envelope, span or "main")]
        columns += [
            Column(f"traffic, {e.word}", force_unit, extremes(under_traffic, e)) for e in End
        ]
    return columns


def _forces(result: Result, span: str, x: Array, end: End) -> Array:
    found = result.members()[span]._hanger_forces()
    assert found
    return np.interp(x, found.x, envelope_of(found.forces, end))
