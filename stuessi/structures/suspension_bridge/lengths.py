"""The lengths that a builder needs: of the unstressed cable, and its sag before the deck hangs."""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.core.arrays import Array, running_sum
from stuessi.model.wording import Caution
from stuessi.structures.suspension_bridge.geometry import Geometry

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.model import SuspensionBridge

TOLERANCE = 1e-10
MAX_ITERATIONS = 50
BARS_OF_A_BACKSTAY = 64
STIFF_CABLE = 2e-3
"""The strain of a steel cable under dead load is seldom less."""
SAG_MATTERS = 0.1
"""As a share of the whole cable's flexibility."""


class Shape(NamedTuple):
    """A hanging polygon of straight bars."""

    widths: Array
    falls: Array
    first_slope: float


class Piece(NamedTuple):
    """The cable of one span or backstay, as straight bars between its hangers."""

    unstressed: Array
    flexibility: Array
    weight: Array
    """The cable's own, from its start up to each bar."""
    fall: float
    """From its start to its end."""

    def hung(self, H: float, first_slope: float) -> Shape:
        """Under the horizontal force `H`, by Newton's method on the first bar's slope."""
        for _ in range(MAX_ITERATIONS):
            tan = first_slope - self.weight / H
            sec = np.hypot(1, tan)
            widths = self.unstressed / sec + H * self.flexibility
            derivative = (self.unstressed / sec**3 + H * self.flexibility).sum()
            step = (widths @ tan - self.fall) / derivative
            if abs(step) < TOLERANCE / 10:
                break
            first_slope -= np.clip(step, -sec.min() / 2, sec.min() / 2)
        return Shape(widths, widths * tan, first_slope)


class Lengths:
    """Each is that at the temperature of the dead-load state."""

    def __init__(self, geometry: Geometry) -> None:
        self.geometry = geometry
        self.pieces: dict[str, Piece] = {}
        self.width = 0.0
        for name, span in geometry.spans.items():
            weight = np.cumsum(geometry.own_weight[span.panels])
            self._add(name, geometry.cable_dx[span.panels], geometry.slope[span.panels], weight)
        for name in geometry.backstays:
            self._add(name, *geometry.backstay(name), np.zeros(1))

    def unstressed(self) -> float:
        """From anchor to anchor."""
        return float(sum(piece.unstressed.sum() for piece in self.pieces.values()))

    @cached_property
    def free_sag(self) -> float | None:
        """Under its own weight. It is clamped in the saddles, which slide until the forces agree.

        The horizontal force is found by bisection: a greater one needs anchors further apart.
        """
        geometry = self.geometry
        if not geometry.model.cable.weight:
            return None
        low = 1e-9 * geometry.H
        high = 2 * geometry.H
        pieces = self.pieces | {name: self._sagging_backstay(name) for name in geometry.backstays}
        slopes = dict.fromkeys(pieces, 0.0)
        while high > low * (1 + TOLERANCE):
            H = (low * high) ** 0.5
            shapes = {name: piece.hung(H, slopes[name]) for name, piece in pieces.items()}
            slopes = {name: shape.first_slope for name, shape in shapes.items()}
            if sum(shape.widths.sum() for shape in shapes.values()) > self.width:
                high = H
            else:
                low = H
        main = geometry.spans["main"].panels
        loaded = _depth(geometry.cable_dx[main], (geometry.cable_dx * geometry.slope)[main])
        free = _depth(shapes["main"].widths, shapes["main"].falls)
        return geometry.model.cable.sag * free / loaded

    def _sagging_backstay(self, name: str) -> Piece:
        """A backstay is all but straight under dead load, but not once the cable hangs free.

        Along its length it weighs as the main cable does, or more in proportion to its EA.
        """
        geometry = self.geometry
        cable = geometry.model.cable
        stay = geometry.backstays[name]
        main = geometry.spans["main"].panels
        mean_secant = np.hypot(1, geometry.slope[main]).mean()
        per_length = (cable.weight or 0.0) / mean_secant * (stay.EA or cable.EA) / cable.EA
        on_each_joint = per_length * np.hypot(stay.length, stay.drop) / BARS_OF_A_BACKSTAY
        weight = on_each_joint * np.arange(BARS_OF_A_BACKSTAY)
        slope = stay.drop / stay.length + (weight.mean() - weight) / geometry.H
        dx = np.full(BARS_OF_A_BACKSTAY, stay.length / BARS_OF_A_BACKSTAY)
        return self._piece(name, dx, slope, weight)

    def _add(self, name: str, dx: Array, slope: Array, weight: Array) -> None:
        self.pieces[name] = self._piece(name, dx, slope, weight)
        self.width += dx.sum()

    def _piece(self, name: str, dx: Array, slope: Array, weight: Array) -> Piece:
        """From its shape under dead load."""
        sec = np.hypot(1, slope)
        EA = self.geometry.cable_EA(name, slope)
        unstressed = dx * sec / (1 + self.geometry.H * sec / EA)
        return Piece(unstressed, unstressed / EA, weight, float(dx @ slope))


def sagging_backstays(model: "SuspensionBridge") -> Iterator[Caution]:
    """Warn if their own sag, by Ernst's formula, would make the cable noticeably more flexible."""
    cable = model.cable
    H = model.cable_pull_dead
    elastic = model.main.length / cable.EA
    of_sag = 0.0
    for side in model._sides().values():
        if side is None:
            continue
        EA = side.EA or cable.EA
        secant = np.hypot(1, side.drop / side.length)
        elastic += side.length * secant**3 / EA
        if not side.suspended:
            weight = (cable.weight or 0.0) * side.length * secant * EA / cable.EA
            of_sag += weight**2 * side.length / (12 * H**3)
    # A cable that hardly stretches may double that without moving any result.
    if of_sag > SAG_MATTERS * max(elastic, STIFF_CABLE * model.main.length / H):
        yield Caution(
            "backstays-sag",
            "the backstays are taken as straight, but their own sag makes the cable "
            f"{of_sag / elastic:.0%} more flexible, and deflections larger; allow for that by a "
            "smaller EA on each side (Ernst's modulus)",
        )


def _depth(widths: Array, falls: Array) -> float:
    """Of a polygon below its chord, at midspan."""
    at_midspan = np.interp(widths.sum() / 2, running_sum(widths), running_sum(falls))
    return float(at_midspan - falls.sum() / 2)
