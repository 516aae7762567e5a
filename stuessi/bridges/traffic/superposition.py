"""Restricted superposition: a cheap forecast of what a load pattern does.

At a fixed cable pull a bridge is nearly linear. So a pattern is read from influence lines that lie
between those of the empty and of the fully loaded bridge, as its pull lies between theirs.
"""

from typing import NamedTuple

import numpy as np

from stuessi.bridges.traffic.patterns import Patterns, Road
from stuessi.core.arrays import Array, Indices


class Superposition(NamedTuple):
    """Lines over the load points, with a row for each value that is forecast."""

    road: Road
    empty: Array
    """The influence lines of the empty bridge."""
    change: Array
    """What the full line load adds to them."""
    pull: Array
    """The one line of the cable's pull, as a share of that under the full line load."""
    at_rest: Array
    """All values of the empty bridge."""

    def rows(self, rows: Indices, sign: Array | float = 1.0) -> "Superposition":
        """The forecast of some rows, each times its `sign`."""
        sign = np.reshape(sign, (-1, 1))
        return self._replace(empty=sign * self.empty[rows], change=sign * self.change[rows])

    def values(self, patterns: Patterns) -> Array:
        """What each row gains from its own pattern."""
        loads = self.road.loads(patterns)
        return np.asarray(np.vecdot(self._at_its_pull(loads), loads))

    def of_every(self, patterns: Patterns) -> Array:
        """What each row gains from each pattern."""
        loads = self.road.loads(patterns)
        return np.hstack([self.empty, self.change]) @ np.vstack(
            [loads.T, loads.T * (loads @ self.pull)]
        )

    def lines(self, patterns: Patterns) -> Array:
        """The gradient of `values`: a further load also changes what the pattern itself does."""
        loads = self.road.loads(patterns)
        return self._at_its_pull(loads) + np.outer(np.vecdot(self.change, loads), self.pull)

    def _at_its_pull(self, loads: Array) -> Array:
        return np.asarray(self.empty + (loads @ self.pull)[:, None] * self.change)
