"""What a sketch adds for a result: the deflected shape and the reactions."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from stuessi.core.arrays import Array
from stuessi.model.display import four_digits
from stuessi.model.reactions import Reaction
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
    turn: float = 0
    """By how many degrees the structure is turned on the page."""


def deflected(pen: Pen, lines: Sequence[Line], unit: str) -> None:
    """Magnified to a fixed share of the drawing's height."""
    stands = all(np.ptp(line.x) == 0 for line in lines)
    largest = max((np.abs(line.right if stands else line.down).max() for line in lines), default=0)
    if largest > 0:
        room = 0.04 * np.ptp(pen.ax.get_xlim()) if stands else 0.1 * np.ptp(pen.ax.get_ylim())
        scale = room / largest
        for x, y, right, down in lines:
            pen.moved(x + scale * right, y - scale * down, zorder=4)
        text = f"largest deflection {four_digits(largest)} {unit}".strip()
        style: dict[str, Any] = {
            "color": BLUE,
            "ha": "left" if stands else "center",
            "va": "top",
            "parse_math": False,
        }
        pen.ax.text(0 if stands else 0.5, 1, legible(text), transform=pen.ax.transAxes, **style)


def reactions(pen: Pen, result: Result, spots: Mapping[str, Spot]) -> None:
    """Each arrow points the way in which the force acts on the structure."""
    held = result._reactions()
    units = result.model.units
    least = 1e-7 * max((max(abs(r.horizontal), abs(r.vertical)) for r in held.values()), default=0)

    def words(value: float, pattern: str = "F") -> str:
        if len(spots) > MAX_LABELS + 4:
            return ""
        return f"{four_digits(abs(value))} {units.label(pattern)}".strip()

    for name, (at, side, below, turn) in spots.items():
        if (reaction := held.get(name)) is None:
            continue
        if turn:
            _on_a_column(pen, reaction, at, turn, words, least)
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


def _on_a_column(
    pen: Pen,
    reaction: Reaction[float],
    at: Point,
    turn: float,
    words: Callable[[float, str], str],
    least: float,
) -> None:
    """Transverse forces are drawn on the left, and the others are named on the right."""
    if abs(reaction.vertical) > least:
        angle = turn + 90 * np.sign(reaction.vertical)
        pulls = np.cos(np.radians(angle)) < 0
        pen.force(at, angle, words(reaction.vertical, "F"), length=40, pull=pulls)
    if abs(reaction.horizontal) > least:
        angle = turn + (0 if reaction.horizontal > 0 else 180)
        pen.force(at, angle, length=20, pull=np.sin(np.radians(angle)) < 0, below=6)
        pen.label(at, words(reaction.horizontal, "F"), (5, -17), color=RED, va="center")
    if reaction.moment and abs(reaction.moment) > least * np.ptp(pen.ax.get_ylim()):
        pen.couple(at, words(reaction.moment, "F·L"), clockwise=reaction.moment < 0, side=20)
