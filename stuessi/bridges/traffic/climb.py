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
from stuessi.core.arrays import Array, Indices, Mask

WORTHWHILE = 1.5e-4
"""A gain counts if it is this fraction of the envelope there."""
SHORTEST_STRIDE = 0.02
SMOOTH_GAINS = 3
"""A climb with more gains than this is rough."""
FLATTENED = 0.2
"""So is one whose load has flattened most of its line to this fraction, as it then guides badly."""
FORECAST_ERROR = 0.01
NEAR = 6
"""Within so many stations of a rough climb, all are rough that end off their forecast by that
fraction of the envelope. Further away it takes three times as much."""
FAINT = 0.01, 0.04, 0.12
"""Restarts go against a line where it is below such fractions of its peak."""
MAX_ROUNDS = 80


class Trials(NamedTuple):
    """Patterns to solve, and the climber for whom each was made."""

    patterns: Patterns
    climbers: Indices


class Climb(Generic[S]):
    """Two climbers for each of some `fields`: to its maximum, and to its minimum, negated.

    Every array but the `pool` has a row for each climber.
    """

    holder: Indices
    """The best pattern so far, as a row of the `pool`."""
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
        self.forecast = forecast.rows(self.fields, self.sign)
        self.pool = empty
        self.holder = 0 * self.fields
        self.at_rest = self.sign * forecast.at_rest[self.fields]
        # The engine's tangent gives only the change of a line with the load.
        at_rest = empty.take(0 * fields)
        offset = forecast.empty[fields] - self.engine.tangent(at_rest.cases, at_rest.state, fields)
        self.offset = np.tile(offset, (2, 1))

        self.lines = self.forecast.lines(self.road.favoured_by(self.forecast.empty))
        self.started = set[bytes]()
        self.height = np.full(len(self.fields), -np.inf)
        self.stride, self.gains = np.ones(len(self.fields)), np.zeros(len(self.fields))

    def run(self) -> None:
        """Climb until no trial is left."""
        trials, other_starts = self._first_trials(), self._other_starts()
        afresh = False
        for _ in range(MAX_ROUNDS):
            gain = self._compete(trials)
            trials = self._uphill(self._look_again(trials.climbers, gain, afresh))
            if afresh := not trials.climbers.size:
                trials = self._restart(other_starts) or trials
            if not trials.climbers.size:
                break
        for nudged in self.road.nudged(self._held()):
            self._compete(Trials(nudged, np.arange(len(self.fields))))

    def _first_trials(self) -> Trials:
        """What the forecast favours, and the rivals that it cannot tell from that.

        Neighbours often want so nearly the same that one pattern serves them all.
        """
        road, forecast = self.road, self.forecast
        favoured = road.favoured_by(self.lines)
        values = forecast.of_every(favoured)
        best = values.diagonal()
        size = self.records.size(np.abs(self.at_rest + best), self.fields)
        climbers = [_cover(values >= (best - WORTHWHILE / 2 * size)[:, None])]
        patterns = [favoured.take(climbers[0])]
        uncertainty = np.abs(best) * (road.heaviest / self.engine.dead_weight) ** 2 / 2
        for rival in road.rivals(self.lines):
            loss = best - forecast.values(rival)
            climbers.append(np.flatnonzero((loss != 0) & (loss < uncertainty)))
            patterns.append(rival.take(climbers[-1]))
        return self._untried(Patterns.joined(patterns), np.concatenate(climbers), len(climbers[0]))

    def _untried(self, patterns: Patterns, climbers: Indices, needed: int = 0) -> Trials:
        """Without the starts that are much like earlier ones, but for the first `needed`."""
        kept = []
        for number, key in enumerate(self.road.likeness(patterns)):
            if number < needed or key not in self.started:
                kept.append(number)
                self.started.add(key)
        return Trials(patterns.take(rows := np.array(kept, dtype=int)), climbers[rows])

    def _compete(self, trials: Trials) -> Array:
        """Every trial competes for every target. Returns what each climber gains."""
        cases = self.road.cases(trials.patterns, self.pool.cases.temperature[0])
        values, state = self.records.enter(
            cases, self.pool.state.unknowns[self.holder[trials.climbers]]
        )
        values, count = self.sign * values[:, self.fields], len(self.fields)
        gain = values.max(axis=0) - self.height
        self.holder = np.where(gain > 0, len(self.pool.cases) + values.argmax(axis=0), self.holder)
        self.pool = self.pool.followed_by(Solved(trials.patterns, cases, state))
        if len(self.pool.cases) > 2 * count:  # forget those that hold nothing
            kept, self.holder = np.unique(self.holder, return_inverse=True)
            self.pool = self.pool.take(kept)
        self.height = np.maximum(self.height, values.max(axis=0))
        return np.asarray(gain)

    def _look_again(self, tried: Indices, gain: Array, afresh: bool) -> Indices:
        """Bring strides and lines up to date. Returns the climbers who may get further."""
        paid = gain > WORTHWHILE * self._size()
        self.gains += paid
        self.stride[tried] *= np.where(paid[tried], 1, 0.5)
        self.stride[paid & afresh] = 1  # the others have tried every stride from where they stand
        moved = np.union1d(np.flatnonzero(paid), tried[gain[tried] > 0])
        traced = self.engine.traced(self.fields[moved])
        for some in self._by_holder(moved[traced]):
            holders = self.pool.take(self.holder[some])
            tangent = self.engine.tangent(holders.cases, holders.state, self.fields[some])
            self.lines[some] = self.sign[some, None] * (self.offset[some] + tangent)
        if (some := moved[~traced]).size:
            self.lines[some] = self.forecast.rows(some).lines(self._held(some))
        return np.union1d(moved, tried[self.stride[tried] > SHORTEST_STRIDE])

    def _by_holder(self, climbers: Indices) -> list[Indices]:
        """Those that share their holder with many go together, as one tangent serves them all."""
        holder = self.holder[climbers]
        crowded = np.bincount(holder) >= min(self.engine.chunk // 4, len(climbers)) + 2
        groups = [climbers[holder == row] for row in np.flatnonzero(crowded)]
        return [group for group in (*groups, climbers[~crowded[holder]]) if group.size]

    def _uphill(self, climbers: Indices) -> Trials:
        """One stride from each holder, if its line promises a worthwhile gain for that."""
        old, lines = self._held(climbers), self.lines[climbers]
        new = self.road.step(old, lines, self.stride[climbers])
        promise = np.vecdot(lines, self.road.loads(new) - self.road.loads(old))
        kept = np.flatnonzero(promise > WORTHWHILE * self._size()[climbers])
        return Trials(new.take(kept), climbers[kept])

    def _restart(self, other_starts: Iterator[Patterns]) -> Trials | None:
        """The next of the other starts, for those whose climb was rough."""
        typical = [np.median(np.abs(lines), axis=1) for lines in (self.lines, self.forecast.empty)]
        rough = (self.gains > SMOOTH_GAINS) | (typical[0] < FLATTENED * typical[1])
        if not rough.any():
            return None
        miss = np.abs(self.height - self.at_rest - self.forecast.values(self._held()))
        near = np.convolve(rough, np.ones(2 * NEAR + 1))[NEAR:-NEAR] > 0
        climbers = np.flatnonzero(
            rough | (miss > np.where(near, 1, 3) * FORECAST_ERROR * self._size())
        )
        trials = (self._untried(start.take(climbers), climbers) for start in other_starts)
        return next((trial for trial in trials if trial.climbers.size), None)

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
        faint = np.abs(lines) < FAINT[0] * np.abs(lines).max(axis=1, keepdims=True)
        for third in (np.linspace(-2, 1, len(road.at)), np.linspace(1, -2, len(road.at))):
            yield road.favoured_by(np.where(faint, np.sign(third) * np.abs(lines), lines))

    def _held(self, climbers: Indices | slice = slice(None)) -> Patterns:
        return self.pool.patterns.take(self.holder[climbers])

    def _size(self) -> Array:
        return self.records.size(np.abs(self.height), self.fields)


def _cover(serves: Mask) -> Indices:
    """A few columns, of which at least one `serves` each row. Each serves the row of its number."""
    furthest, chosen = len(serves) - 1 - serves[:, ::-1].argmax(axis=1), []
    served, by_column = np.zeros(len(serves), dtype=bool), serves.T.copy()
    for row, column in enumerate(furthest.tolist()):
        if not served[row]:
            chosen.append(column)
            served |= by_column[column]
    return np.array(chosen)
