"""Loads that move as one: where a vehicle stands, and where an influence line wants it."""

from functools import cached_property
from typing import Any

import numpy as np

from stuessi.core.arrays import Array, Indices, Mask

HAIR = 1e-9
"""As a share of the road: spans lie this far apart, so that a place belongs to one of them."""


class Route:
    """The spans one after the other. Places `s` count along all of them."""

    def __init__(self, origins: Array, span: Indices, at: Array) -> None:
        """`span` and `at` are those of the load points."""
        self.hair = HAIR * (origins[-1] + at[-1])
        self.origins = origins + self.hair * np.arange(len(origins))
        self.lengths = at[np.diff(span, append=-1) != 0]
        self.s = self.origins[span] + at

    def locate(self, s: Array) -> tuple[Mask, Indices, Array]:
        """Whether each place is on the bridge; and if so in which span, and where in that."""
        span = np.searchsorted(self.origins[1:] - self.hair / 2, s)
        at, length = s - self.origins[span], self.lengths[span]
        inside = at.clip(0, length)
        return np.abs(at - inside) < self.hair / 4, span, inside

    def shares(self, s: Array) -> tuple[Indices, Array, Array]:
        """The load point before each place, and its and the next one's share of a load."""
        on, span, at = self.locate(s)
        s = self.origins[span] + at
        point = np.searchsorted(self.s[1:-1], s)
        share = (s - self.s[point]) / np.diff(self.s)[point]
        return point, on * (1 - share), on * share


class Vehicle:
    """It stands with its first axle at `s`, and the others to the right if `facing` is 1.

    With −1 they are to the left, and with 0 it is absent.
    """

    def __init__(self, route: Route, forces: Array, offsets: Array) -> None:
        self.route, self.forces, self.offsets = route, forces, offsets

    def axles(self, s: Array, facing: Array) -> tuple[Indices, Indices, Array, Array]:
        """The row, span, place and force of each axle that is on the bridge."""
        on, span, at = self.route.locate(s[:, None] + facing[:, None] * self.offsets)
        row, axle = np.nonzero(on & (facing != 0)[:, None])
        return row, span[row, axle], at[row, axle], self.forces[axle]

    def loads(self, s: Array, facing: Array) -> tuple[Array, tuple[Indices, Indices]]:
        """The forces that do the same at the load points, each with its row and point."""
        point, *shares = self.route.shares(s[:, None] + facing[:, None] * self.offsets)
        forces = np.hstack(shares) * np.tile(self.forces, 2) * np.abs(facing)[:, None]
        rows = np.repeat(np.arange(len(s)), forces.shape[1])
        return forces.ravel(), (rows, np.hstack([point, point + 1]).ravel())

    def favoured_by(self, lines: Array) -> tuple[Array, Array]:
        """Where and how it gains most from each line. Then one axle is on a corner of the line."""
        best, s, facing = np.zeros((3, len(lines)))
        for places, way, loads in self._placings:
            gains = loads @ lines.T
            better = gains.max(axis=0) > best
            best[better], facing[better] = gains.max(axis=0)[better], way
            s[better] = places[gains.argmax(axis=0)[better]]
        return s, facing

    @cached_property
    def _placings(self) -> list[tuple[Array, int, Any]]:
        """Each axle in turn on every load point, and just off the bridge."""
        from scipy import sparse

        route, placings = self.route, []
        corners = np.r_[route.s[0] - route.hair, route.s, route.s[-1] + route.hair]
        for way in (1, -1)[: 1 + bool(self.offsets.any())]:
            for offset in np.unique(self.offsets):
                s = corners - way * offset
                loads = sparse.csr_array(self.loads(s, way + 0 * s), (len(s), len(route.s)))
                placings.append((s, way, loads))
        return placings
