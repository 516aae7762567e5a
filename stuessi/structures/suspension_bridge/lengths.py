"""The lengths that a builder needs: of the unstressed cable, and its sag before the deck hangs."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from stuessi.core.arrays import Array, running_sum
from stuessi.structures.suspension_bridge.geometry import Geometry


class Piece(NamedTuple):
    """The cable of one span or backstay, as straight bars between its hangers."""

    unstressed: Array
    flexibility: Array
    weight: Array
    """The cable's own, from its start up to each bar."""
    fall: float

    def hung(self, H: float, slope: float) -> tuple[Array, Array, float]:
        """The bars' widths and falls under the pull `H`, and the first one's `slope`."""
        for _ in range(50):
            tan = slope - self.weight / H
            sec = np.hypot(1, tan)
            dx = self.unstressed / sec + H * self.flexibility
            step = (dx @ tan - self.fall) / (self.unstressed / sec**3 + H * self.flexibility).sum()
            if abs(step) < 1e-11:
                break
            slope -= np.clip(step, -sec.min() / 2, sec.min() / 2)
        return dx, dx * tan, slope


class Lengths:
    """Each is that at the temperature of the dead-load state."""

    def __init__(self, g: Geometry) -> None:
        self.geometry, self.pieces, self.width = g, dict[str, Piece](), 0.0
        for name, girder in g.girders.items():
            own = np.cumsum(g.own_weight[girder.panels])
            self._add(name, g.cable_dx[girder.panels], g.slope[girder.panels], own)
        for name in g.backstays:
            self._add(name, *g.stay(name), np.zeros(1))

    def _add(self, name: str, dx: Array, slope: Array, weight: Array) -> None:
        sec, g = np.hypot(1, slope), self.geometry
        per_EA = g.cable_yield(name, dx, slope)[0] / (dx * sec**3)
        unstressed = dx * sec / (1 + g.H * sec * per_EA)
        self.pieces[name] = Piece(unstressed, unstressed * per_EA, weight, float(dx @ slope))
        self.width += dx.sum()

    def unstressed(self) -> float:
        """From anchor to anchor."""
        return float(sum(piece.unstressed.sum() for piece in self.pieces.values()))

    @cached_property
    def free_sag(self) -> float | None:
        """Under its own weight. It is clamped in the saddles, which slide until the pulls agree."""
        g, main = self.geometry, self.geometry.girders["main"].panels
        if not g.model.cable.weight:
            return None
        low, high, slopes = 1e-9 * g.H, 2 * g.H, dict.fromkeys(self.pieces, 0.0)
        while high > low * (1 + 1e-10):  # a greater pull needs anchors that are further apart
            H = (low * high) ** 0.5
            shapes = {name: piece.hung(H, slopes[name]) for name, piece in self.pieces.items()}
            slopes = {name: shape[2] for name, shape in shapes.items()}
            too_wide = sum(shape[0].sum() for shape in shapes.values()) > self.width
            low, high = (low, H) if too_wide else (H, high)
        loaded = _depth(g.cable_dx[main], (g.cable_dx * g.slope)[main])
        return g.model.cable.sag * _depth(*shapes["main"][:2]) / loaded


def _depth(dx: Array, fall: Array) -> float:
    """Of a polygon below its chord, at midspan."""
    return float(np.interp(dx.sum() / 2, running_sum(dx), running_sum(fall)) - fall.sum() / 2)
