"""Raise some records by hill climbing, each along its own influence line.

A value is largest when the load stands wherever its influence line is positive. But the line that
counts is that of the loaded bridge, so it moves with the load. Each round has three steps:

1. `_compete`: solve the trial patterns. The best pattern for a target becomes its *holder*.
2. `_look_again`: find the line anew under each new holder. After a trial that did not pay, halve
   the target's *stride*, the share of the changes that its next trial makes.
3. `_uphill`: change each holder as its line asks, and keep the trials that promise enough.

When none does, every target is on a summit, though perhaps a local one. Those whose climb was
rough then start again from other patterns, in `_restart`. Last, a vehicle tries a short way to
either side, since it may do most between two load points.
"""

from collections.abc import Iterator
from typing import Generic, NamedTuple

import numpy as np

from stuessi.bridges.engine import S
from stuessi.bridges.traffic.patterns import Patterns
from stuessi.bridges.traffic.records import Records, Solved
from stuessi.bridges.traffic.superposition import Superposition
from stuessi.core.arrays import Array, Indices

WORTHWHILE = 1.5e-4
"""A gain counts if it is this fraction of the envelope there."""
SHORTEST_STRIDE = 0.02
SMOOTH_GAINS = 3
"""A climb with more gains than this is rough."""
FORECAST_ERROR = 0.01
"""If any climb is rough, so are all that end this fraction of the envelope off their forecast."""
FAINT = 0.01, 0.04, 0.12
"""Restarts go against a line where it is below such fractions of its peak."""
MAX_ROUNDS = 80


class Trials(NamedTuple):
    """Patterns to solve, and the climber for whom each was made."""

    patterns: Patterns
    climbers: Indices


class Climb(Generic[S]):
    """Two climbers for each of some `fields`: to its maximum, and to its minimum, negated.

    Every array has a row for each climber.
    """

    holder: Solved[S]
    """The best pattern so far."""
    height: Array
    """The value that it gives."""
    lines: Array
    """The influence line under it."""
    stride: Array
    gains: Array
    """How often the height has risen by a worthwhile amount."""

    def __init__(
        self, records: Records[S], forecast: Superposition, empty: Solved[S], fields: Indices
    ) -> None:
        self.records, self.engine, self.road = records, records.engine, forecast.road
        self.fields, self.sign = np.tile(fields, 2), np.repeat([1.0, -1.0], len(fields))
        self.targets = np.append(fields, fields + records.count)
        self.forecast, self.holder = (
            forecast.rows(self.fields, self.sign),
            empty.take(0 * self.fields),
        )
        self.at_rest = self.sign * self.engine.values(empty.state, empty.cases)[0, self.fields]
        # The engine's tangent gives only the change of a line with the load.
        at_rest = empty.take(0 * fields)
        offset = forecast.empty[fields] - self.engine.tangent(at_rest.cases, at_rest.state, fields)
        self.offset = np.tile(offset, (2, 1))

        self.lines = self.forecast.lines(self.road.favoured_by(self.forecast.empty))
        self.height = np.full(len(self.fields), -np.inf)
        self.stride, self.gains = np.ones(len(self.fields)), np.zeros(len(self.fields))

    def run(self) -> None:
        """Climb until no trial is left."""
        trials, other_starts = self._first_trials(), self._other_starts()
        for _ in range(MAX_ROUNDS):
            gain = self._compete(trials)
            trials = self._uphill(self._look_again(trials.climbers, gain))
            if not trials.climbers.size:
                trials = self._restart(other_starts) or trials
            if not trials.climbers.size:
                break
        for nudged in self.road.nudged(self.holder.patterns):
            self._compete(Trials(nudged, np.arange(len(self.fields))))

    def _first_trials(self) -> Trials:
        """What the forecast favours, and the rivals that it cannot tell from that."""
        road, forecast = self.road, self.forecast
        patterns, climbers = [road.favoured_by(self.lines)], [np.arange(len(self.lines))]
        best = forecast.values(patterns[0])
        uncertainty = np.abs(best) * (road.heaviest / self.engine.dead_weight) ** 2 / 2
        for rival in road.rivals(self.lines):
            loss = best - forecast.values(rival)
            climbers.append(np.flatnonzero((loss != 0) & (loss < uncertainty)))
            patterns.append(rival.take(climbers[-1]))
        return Trials(Patterns.joined(patterns), np.concatenate(climbers))

    def _compete(self, trials: Trials) -> Array:
        """Every trial competes for every target. Returns what each climber gains."""
        cases = self.road.cases(trials.patterns, self.holder.cases.temperature[0])
        values, state = self.records.enter(cases, self.holder.state.unknowns[trials.climbers])
        values, count = self.sign * values[:, self.fields], len(self.fields)
        gain = values.max(axis=0) - self.height
        winner = np.where(gain > 0, count + values.argmax(axis=0), np.arange(count))
        self.holder = self.holder.followed_by(Solved(trials.patterns, cases, state)).take(winner)
        self.height = np.maximum(self.height, values.max(axis=0))
        return np.asarray(gain)

    def _look_again(self, tried: Indices, gain: Array) -> Indices:
        """Bring strides and lines up to date. Returns the climbers who may get further."""
        paid = gain > WORTHWHILE * self._size()
        self.gains += paid
        self.stride[tried] *= np.where(paid[tried], 1, 0.5)
        moved = np.union1d(np.flatnonzero(paid), tried[gain[tried] > 0])
        traced = self.engine.traced(self.fields[moved])
        if (some := moved[traced]).size:
            holders = self.holder.take(some)
            tangent = self.engine.tangent(holders.cases, holders.state, self.fields[some])
            self.lines[some] = self.sign[some, None] * (self.offset[some] + tangent)
        if (some := moved[~traced]).size:
            self.lines[some] = self.forecast.rows(some).lines(self.holder.patterns.take(some))
        return np.union1d(moved, tried[self.stride[tried] > SHORTEST_STRIDE])

    def _uphill(self, climbers: Indices) -> Trials:
        """One stride from each holder, if its line promises a worthwhile gain for that."""
        old, lines = self.holder.patterns.take(climbers), self.lines[climbers]
        new = self.road.step(old, lines, self.stride[climbers])
        promise = np.vecdot(lines, self.road.loads(new) - self.road.loads(old))
        kept = np.flatnonzero(promise > WORTHWHILE * self._size()[climbers])
        return Trials(new.take(kept), climbers[kept])

    def _restart(self, other_starts: Iterator[Patterns]) -> Trials | None:
        """The next of the other starts, for those whose climb was rough."""
        rough = self.gains > SMOOTH_GAINS
        if not rough.any() or (start := next(other_starts, None)) is None:
            return None
        miss = np.abs(self.height - self.at_rest - self.forecast.values(self.holder.patterns))
        climbers = np.flatnonzero(rough | (miss > FORECAST_ERROR * self._size()))
        self.stride[:] = 1
        return Trials(start.take(climbers), climbers)

    def _other_starts(self) -> Iterator[Patterns]:
        """The empty bridge's patterns, and some that go against the lines as they then are."""
        road, lines = self.road, self.lines
        yield road.favoured_by(self.forecast.empty)
        yield from road.rivals(self.forecast.empty)
        for share in FAINT:
            faint = np.abs(lines) < share * np.abs(lines).max(axis=1, keepdims=True)
            crosses = lines[:, :-1] * lines[:, 1:] < 0
            alone = ~np.pad(crosses, ((0, 0), (0, 1))) & ~np.pad(crosses, ((0, 0), (1, 0)))
            yield road.favoured_by(np.where(faint & alone, -lines, lines))
            yield road.favoured_by(np.where(faint, -np.abs(lines), lines))
        yield from road.rivals(lines)

    def _size(self) -> Array:
        return self.records.size().take(self.targets)
