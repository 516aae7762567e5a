"""What a sketch adds for a result: the deflected shape and the reactions."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np

from stuessi.core.arrays import Array
from stuessi.model.display import four_digits
from stuessi.model.result import Result
from stuessi.plots.lettering import legible
from stuessi.plots.pen import Pen, Point
from stuessi.plots.sketches.labels import MAX_LABELS
from stuessi.plots.style import BLUE, RED


class Line(NamedTuple):
    """A member as drawn, and its movement to the right and down."""

    x: Array
    y: Array | float
    right: Array | float
    down: Array


class Spot(NamedTuple):
    """Where a support's reactions are drawn."""

    at: Point
    side: int
    """Whether their labels stand to the left (−1) or to the right (1)."""
    below: float = 19
    """How many points under the place the vertical arrow begins."""


def deflected(pen: Pen, lines: Sequence[Line], unit: str) -> None:
    """Magnified to a fixed share of the drawing's height."""
    largest = max((np.abs(line.down).max() for line in lines), default=0.0)
    if largest > 0:
        scale = 0.1 * np.ptp(pen.ax.get_ylim()) / largest
        for x, y, right, down in lines:
            pen.moved(x + scale * right, y - scale * down, zorder=4)
        text = f"largest deflection {four_digits(largest)} {unit}".strip()
        pen.ax.text(
            0.5,
            1,
            legible(text),
            color=BLUE,
            ha="center",
            va="top",
            transform=pen.ax.transAxes,
            parse_math=False,
        )


def reactions(pen: Pen, result: Result, spots: Mapping[str, Spot]) -> None:
    """Each arrow points the way in which the force acts on the structure."""
    held = result._reactions()
    units = result.model.units
    least = 1e-7 * max((max(abs(r.horizontal), abs(r.vertical)) for r in held.values()), default=0)

    def words(value: float, pattern: str = "F") -> str:
        if len(spots) > MAX_LABELS + 4:
            return ""
        return f"{four_digits(abs(value))} {units.label(pattern)}".strip()

    for name, (at, side, below) in spots.items():
        if (reaction := held.get(name)) is None:
            continue
        if abs(up := reaction.vertical) > least:
            pen.force(at, 90 * np.sign(up), length=17, pull=up < 0, below=below)
            pen.label(at, words(up), (3 * side, -below - 10), color=RED, va="center")
        if abs(right := reaction.horizontal) > least:
            pen.force(at, 180 if right < 0 else 0, length=20, pull=right * side > 0, below=-6)
            pen.label(at, words(right), (3 * side, 10), color=RED)
        if reaction.moment and abs(reaction.moment) > least * np.ptp(pen.ax.get_xlim()):
            pen.couple(at, clockwise=reaction.moment < 0, side=90 + 55 * side)
            pen.label(at, words(reaction.moment, "F·L"), (3 * side, 22), color=RED)
