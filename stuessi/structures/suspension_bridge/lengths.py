"""The lengths that a builder needs: of the unstressed cable, and its sag before the deck hangs."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from stuessi.core.arrays import Array, running_sum
from stuessi.structures.suspension_bridge.geometry import Geometry

TOLERANCE = 1e-10
MAX_ITERATIONS = 50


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
        slopes = dict.fromkeys(self.pieces, 0.0)
        while high > low * (1 + TOLERANCE):
            H = (low * high) ** 0.5
            shapes = {name: piece.hung(H, slopes[name]) for name, piece in self.pieces.items()}
            slopes = {name: shape.first_slope for name, shape in shapes.items()}
            if sum(shape.widths.sum() for shape in shapes.values()) > self.width:
                high = H
            else:
                low = H
        main = geometry.spans["main"].panels
        loaded = _depth(geometry.cable_dx[main], (geometry.cable_dx * geometry.slope)[main])
        free = _depth(shapes["main"].widths, shapes["main"].falls)
        return geometry.model.cable.sag * free / loaded

    def _add(self, name: str, dx: Array, slope: Array, weight: Array) -> None:
        sec = np.hypot(1, slope)
        EA = self.geometry.cable_EA(name, slope)
        unstressed = dx * sec / (1 + self.geometry.H * sec / EA)
        self.pieces[name] = Piece(unstressed, unstressed / EA, weight, float(dx @ slope))
        self.width += dx.sum()


def _depth(widths: Array, falls: Array) -> float:
    """Of a polygon below its chord, at midspan."""
    at_midspan = np.interp(widths.sum() / 2, running_sum(widths), running_sum(falls))
    return float(at_midspan - falls.sum() / 2)
