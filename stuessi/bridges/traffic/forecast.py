"""Restricted superposition: a cheap forecast of what a load pattern does.

At a fixed horizontal force H a bridge is nearly linear. So a pattern is read from influence lines
that lie between those of the empty and of the fully loaded bridge, as its H lies between theirs.
"""

import math
from typing import NamedTuple

import numpy as np

from stuessi.bridges.engine import TOLERANCE, Engine, S
from stuessi.bridges.many import TRIAL_LOAD
from stuessi.bridges.traffic.patterns import ABSENT, Patterns, Road
from stuessi.bridges.traffic.records import Records, Solved
from stuessi.core.arrays import Array, Indices, interpolation

FEW_POINTS = 48
"""About so many load points are enough for what is smooth along the bridge."""
NEGLIGIBLE = 1e-5
"""Ordinates below this share of the largest of their kind are the iteration's noise."""


class Forecast(NamedTuple):
    """Lines over the load points, with a row for each value that is forecast."""

    road: Road
    empty: Array
    """The influence lines of the empty bridge."""
    change: Array
    """What the full line load adds to them."""
    horizontal_force: Array
    """The one line of H, as a share of what the full line load adds to H."""
    at_rest: Array
    """All values of the empty bridge."""
    full_H: float
    """What the full line load adds to H."""

    def adapted(self, road: Road, at_rest: Array, column_of_H: int) -> "Forecast":
        """For other traffic on the same bridge, whose other loads give the values `at_rest`."""
        shift = (at_rest - self.at_rest)[column_of_H] / self.full_H if self.full_H else 0.0
        return self._replace(road=road, empty=self.empty + shift * self.change, at_rest=at_rest)

    def rows(self, rows: Indices, sign: Array | float = 1.0) -> "Forecast":
        """The forecast of some rows, each times its `sign`."""
        sign = np.reshape(sign, (-1, 1))
        return self._replace(empty=sign * self.empty[rows], change=sign * self.change[rows])

    def values(self, patterns: Patterns) -> Array:
        """What each row gains from its own pattern."""
        loads = self.road.loads(patterns)
        return np.asarray(np.vecdot(self._lines_under(loads), loads))

    def of_every(self, patterns: Patterns) -> Array:
        """What each row gains from each pattern, shaped (row, pattern)."""
        loads = self.road.loads(patterns)
        share_of_change = loads @ self.horizontal_force
        both_lines = np.hstack([self.empty, self.change])
        return np.asarray(both_lines @ np.vstack([loads.T, loads.T * share_of_change]))

    def lines(self, patterns: Patterns) -> Array:
        """The gradient of `values`: a further load also changes what the pattern itself does."""
        loads = self.road.loads(patterns)
        through_H = np.outer(np.vecdot(self.change, loads), self.horizontal_force)
        return np.asarray(self._lines_under(loads) + through_H)

    def _lines_under(self, loads: Array) -> Array:
        return np.asarray(self.empty + (loads @ self.horizontal_force)[:, None] * self.change)


def measure(records: Records[S], road: Road, empty: Solved[S], at_rest: Array) -> Forecast:
    """Find the lines of the `empty` bridge, whose values are `at_rest`, and of the full one.

    On the way, the patterns of the full bridge and of the extremes of H enter the `records`.
    """
    engine = records.engine
    (temperature,) = empty.cases.temperature
    # The tolerance is a share of all movement. The trial load alone needs little of it, but a
    # temperature or other loads move the bridge far more.
    tolerance = TOLERANCE / 100 if temperature or road.base.amount.size else TOLERANCE * 100
    lines = _lines(engine, road, empty, at_rest, np.arange(len(road.at)), tolerance)
    for columns in records.layout.blocks:
        block = lines[columns]
        block[np.abs(block) <= NEGLIGIBLE * np.abs(block).max()] = 0

    of_H = lines[records.layout.horizontal_force]
    everywhere = np.ones_like(of_H)  # and two more patterns, for the extremes of H
    patterns = road.favoured_by(np.array([everywhere, of_H, -of_H]))
    if road.traffic.intensity:
        patterns.facing[0] = ABSENT
    cases = road.cases(patterns, temperature)
    values, state = records.enter(cases)
    full = Solved(patterns, cases, state).take(np.array([0]))

    few = _few_points(road)
    loaded_lines = _lines(engine, road, full, values[:1], few, TOLERANCE)
    to_all_points = interpolation(road.route.points[few], road.route.points)(np.eye(len(few)))
    change = np.where(lines != 0, (loaded_lines - lines[:, few]) @ to_all_points, 0)
    (full_load,) = road.loads(full.patterns)
    added_H = full_load @ of_H
    share_of_H = of_H / added_H if added_H else np.zeros_like(of_H)
    return Forecast(road, lines, change, share_of_H, at_rest[0], float(added_H))


def _few_points(road: Road) -> Indices:
    """Some of the load points, with each span's ends."""
    count = len(road.at)
    every_so_many = range(0, count, math.ceil(count / (FEW_POINTS + 1)))
    last_of_spans = np.flatnonzero(np.diff(road.span))
    return np.unique([*every_so_many, *last_of_spans, *(last_of_spans + 1), count - 1])


def _lines(
    engine: Engine[S],
    road: Road,
    base: Solved[S],
    values: Array,
    points: Indices,
    tolerance: float,
) -> Array:
    """The influence lines of all `values` of the one case `base`, by forward differences.

    They are shaped (column of the values, one of the load `points`).
    """
    force = 10 * TRIAL_LOAD * engine.dead_weight  # larger, as the iteration is less fine
    lines = []
    for some in np.array_split(points, math.ceil(len(points) / engine.chunk)):
        copies = np.zeros_like(some)
        case = np.arange(len(some))
        probes = base.cases.take(copies).with_points(case, road.span[some], road.at[some], force)
        probed, _ = engine.values_of(probes, tolerance, base.state.unknowns[copies])
        lines.append((probed - values) / force)
    return np.concatenate(lines).T.copy()
