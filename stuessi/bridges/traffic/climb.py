"""Raise some records by hill climbing with restarts, each along its own influence line.

A value is largest when the load stands wherever its influence line is positive. But the line that
counts is that of the loaded bridge, so it moves with the load. This is the conditional-gradient
(Frank-Wolfe) method with step halving. A *target* is one value in one direction, and each round
has three steps:

1. `_compete`: solve the trial patterns. Each target keeps the best that it has seen, whichever
   target it was made for.
2. `_look_again`: find the line anew under each new best pattern. After a trial that did not pay,
   halve the target's *stride*, the share of the changes that its next trial makes.
3. `_uphill`: change each best pattern as its line asks, and keep the trials that promise enough.

When none does, every target is at an optimum, though perhaps a local one. Those whose climb was
rough then start again from other patterns, in `_restart`. Last, a vehicle tries a short way to
either side, since it may do most between two load points.

A climb that follows another combination's starts from its `Summit`. Where influence lines
are costly, it then looks again at only a sample of the targets, and at their neighbours if those
still promise something.
"""

from collections.abc import Iterator
from typing import Generic, NamedTuple

import numpy as np

from stuessi.bridges.engine import S
from stuessi.bridges.traffic.experience import Summit
from stuessi.bridges.traffic.forecast import Forecast
from stuessi.bridges.traffic.patterns import Patterns
from stuessi.bridges.traffic.records import Records, Solved
from stuessi.core.arrays import Array, Indices, Mask, peak

WORTHWHILE = 1.5e-4
"""A gain counts if it is this fraction of the envelope there."""
SHORTEST_STRIDE = 0.02
"""A target gives up when six halvings have brought its stride below this."""
SMOOTH_GAINS = 3
"""A climb with more gains than this is rough."""
FLATTENED = 0.2
"""So is one whose load has flattened most of its line to this fraction, as it then guides badly."""
NEAR = 6
"""Targets within so many stations of a rough climb are its neighbours."""
NEIGHBOUR_MISS = 0.01
"""A neighbour starts again too if it ends this fraction of the envelope off its forecast."""
FAR_MISS = 0.03
"""Any other target does if it ends this far off."""
FAINT = (0.01, 0.04, 0.12)
"""Restarts go against a line where it is below such fractions of its peak."""
SAMPLE = 6
"""From a summit, one in so many targets is looked at first, if influence lines are costly."""
WORTHWHILE_AGAIN = 2 * WORTHWHILE
"""The same for a climb from a summit, whose patterns are then all but the best already."""
MAX_ROUNDS = 80
"""Only a safeguard against a climb that goes round in circles."""


class Trials(NamedTuple):
    """Patterns to solve, and the target for which each was made."""

    patterns: Patterns
    targets: Indices


class Climb(Generic[S]):
    """Two targets for each of some `columns` of the values: its maximum, and its minimum negated.

    Every array has a row for each target.
    """

    pool: Solved[S]
    """Solved patterns, among them each target's best."""
    best: Indices
    """The best pattern so far, as a row of the `pool`."""
    height: Array
    """The value that it gives."""
    lines: Array
    """The influence line under it."""
    stride: Array
    gains: Array
    """How often the height has risen by a worthwhile amount."""

    def __init__(
        self,
        records: Records[S],
        forecast: Forecast,
        empty: Solved[S],
        columns: Indices,
        summit: Summit | None = None,
    ) -> None:
        self.records = records
        self.summit = summit
        self.empty = empty
        self.engine = records.engine
        self.road = forecast.road
        self.columns = np.tile(columns, 2)
        self.sign = np.repeat([1.0, -1.0], len(columns))
        self.forecast = forecast.rows(self.columns, self.sign)
        self.at_rest = self.sign * forecast.at_rest[self.columns]

        # A loaded line is the empty bridge's + tangent(loaded) − tangent(empty), since the engine's
        # tangent may be rough. The correction is the first of these terms with the last.
        if summit:
            self.correction = summit.correction
        else:
            unloaded = empty.take(np.zeros_like(columns))
            tangent = self.engine.tangent(unloaded.cases, unloaded.state, columns)
            self.correction = np.tile(forecast.empty[columns] - tangent, (2, 1))

        count = len(self.columns)
        self.pool = empty
        self.best = np.zeros(count, dtype=int)
        self.height = np.full(count, -np.inf)
        if summit:
            self.lines = self.forecast.lines(summit.patterns) + summit.surprise
        else:
            self.lines = self.forecast.lines(self.road.favoured_by(self.forecast.empty))
        self.stride = np.ones(count)
        self.gains = np.zeros(count)
        self.worthwhile = WORTHWHILE_AGAIN if summit else WORTHWHILE
        self.started: set[bytes] = set()

    def run(self) -> Summit:
        """Climb until no trial is left."""
        trials = self._from_summit(self.summit) if self.summit else self._first_trials()
        other_starts = self._other_starts()
        restarted = False
        for _ in range(MAX_ROUNDS):
            if trials.targets.size:
                gain = self._compete(trials)
                trials = self._uphill(self._look_again(trials.targets, gain, restarted))
            restarted = not trials.targets.size
            if restarted:
                afresh = self._restart(other_starts)
                if afresh is None:
                    break
                trials = afresh
        for nudged in self.road.nudged(self._best_patterns()):
            self._compete(Trials(nudged, np.arange(len(self.columns))))
        return self._summit()

    def _summit(self) -> Summit:
        patterns = self._best_patterns()
        order = np.argsort(self.best, kind="stable")
        rows, first, counts = np.unique(self.best[order], return_index=True, return_counts=True)
        return Summit(
            columns=self.columns[: len(self.columns) // 2],
            patterns=patterns,
            surprise=self.lines - self.forecast.lines(patterns),
            correction=self.correction,
            is_rough=self.gains > SMOOTH_GAINS,
            leaders=order[first + counts // 2],
            movement=(self.pool.state.unknowns[rows] - self.empty.state.unknowns)
            / (self.road.heaviest or 1),
        )

    def _from_summit(self, summit: Summit) -> Trials:
        """Solve the last patterns, as this traffic moves them. Returns the trials that follow."""
        leaders = summit.leaders
        is_rough = summit.is_rough
        patterns = self.road.favoured_by(self.lines[leaders])
        near = self.empty.state.unknowns + self.road.heaviest * summit.movement
        self._compete(Trials(patterns, leaders), near)
        if is_rough.any():  # their lines guide badly, so the old patterns compete as they are
            rough = np.flatnonzero(is_rough)
            self._compete(Trials(summit.patterns.take(rough), rough))
        self.gains[is_rough] = SMOOTH_GAINS + 1

        targets = np.arange(len(self.columns))
        looked_at = targets
        if not self.engine.tangent_is_cheap:
            looked_at = targets[is_rough | (targets % SAMPLE == 0)]
        self._find_lines(looked_at)
        promising = np.isin(targets, self._uphill(looked_at).targets)
        is_beside = np.convolve(promising, np.ones(2 * SAMPLE - 1))[SAMPLE - 1 :][: len(targets)]
        suspects = np.setdiff1d(np.flatnonzero(is_beside), looked_at)
        self._find_lines(suspects)
        return self._uphill(targets)

    def _first_trials(self) -> Trials:
        """What the forecast favours, and the rivals that it cannot tell from that.

        Neighbours often want so nearly the same that one pattern serves them all.
        """
        favoured = self.road.favoured_by(self.lines)
        forecasts = self.forecast.of_every(favoured)
        own = forecasts.diagonal()
        size = self.records.size(np.abs(self.at_rest + own), self.columns)
        needed = _greedy_cover(forecasts >= (own - WORTHWHILE / 2 * size)[:, None])
        targets = [needed]
        patterns = [favoured.take(needed)]

        # The forecast is of first order in the ratio of traffic to dead load.
        uncertainty = np.abs(own) * (self.road.heaviest / self.engine.dead_weight) ** 2 / 2
        for rival in self.road.rivals(self.lines):
            loss = own - self.forecast.values(rival)
            in_doubt = np.flatnonzero((loss != 0) & (loss < uncertainty))
            targets.append(in_doubt)
            patterns.append(rival.take(in_doubt))
        return self._untried(Patterns.joined(patterns), np.concatenate(targets), len(needed))

    def _untried(self, patterns: Patterns, targets: Indices, needed: int = 0) -> Trials:
        """Without the starts that are much like earlier ones, but for the first `needed`."""
        kept = []
        for number, key in enumerate(self.road.likeness(patterns)):
            if number < needed or key not in self.started:
                kept.append(number)
                self.started.add(key)
        rows = np.array(kept, dtype=int)
        return Trials(patterns.take(rows), targets[rows])

    def _compete(self, trials: Trials, near: Array | None = None) -> Array:
        """Every trial competes for every target. Returns what each target gains."""
        cases = self.road.cases(trials.patterns, self.pool.cases.temperature[0])
        if near is None:
            near = self.pool.state.unknowns[self.best[trials.targets]]
        values, state = self.records.enter(cases, near)
        heights = self.sign * values[:, self.columns]
        highest = heights.max(axis=0)
        gain = highest - self.height
        self.best = np.where(gain > 0, len(self.pool.cases) + heights.argmax(axis=0), self.best)
        self.height = np.maximum(self.height, highest)
        self.pool = self.pool.followed_by(Solved(trials.patterns, cases, state))
        if len(self.pool.cases) > 2 * len(self.columns):  # forget those that are no target's best
            kept, self.best = np.unique(self.best, return_inverse=True)
            self.pool = self.pool.take(kept)
        return np.asarray(gain)

    def _look_again(self, tried: Indices, gain: Array, restarted: bool) -> Indices:
        """Bring strides and lines up to date. Returns the targets that may get further."""
        paid = gain > self.worthwhile * self._size()
        self.gains[paid] += 1
        self.stride[tried] *= np.where(paid[tried], 1, 0.5)
        if restarted:  # the others have tried every stride from where they stand
            self.stride[paid] = 1

        moved = np.union1d(np.flatnonzero(paid), tried[gain[tried] > 0])
        self._find_lines(moved)
        if self.summit:  # a smooth climb has no need of short strides so near the top
            tried = tried[self.summit.is_rough[tried]]
        return np.union1d(moved, tried[self.stride[tried] > SHORTEST_STRIDE])

    def _find_lines(self, moved: Indices) -> None:
        """Under the best patterns of some targets."""
        has_tangent = self.engine.has_tangent(self.columns[moved])
        for some in self._grouped(moved[has_tangent]):
            solved = self.pool.take(self.best[some])
            tangent = self.engine.tangent(solved.cases, solved.state, self.columns[some])
            self.lines[some] = self.sign[some, None] * (self.correction[some] + tangent)
        others = moved[~has_tangent]
        if others.size:
            self.lines[others] = self.forecast.rows(others).lines(self._best_patterns(others))

    def _grouped(self, targets: Indices) -> list[Indices]:
        """Many that share their best pattern go together, as one tangent then serves them all."""
        best = self.best[targets]
        is_shared = np.bincount(best) >= min(self.engine.chunk // 4, len(targets)) + 2
        groups = [targets[best == row] for row in np.flatnonzero(is_shared)]
        groups.append(targets[~is_shared[best]])
        return [group for group in groups if group.size]

    def _uphill(self, targets: Indices) -> Trials:
        """One stride from each best pattern, if its line promises a worthwhile gain for that."""
        old = self._best_patterns(targets)
        lines = self.lines[targets]
        new = self.road.step(old, lines, self.stride[targets])
        promise = np.vecdot(lines, self.road.loads(new) - self.road.loads(old))
        kept = np.flatnonzero(promise > self.worthwhile * self._size()[targets])
        return Trials(new.take(kept), targets[kept])

    def _restart(self, other_starts: Iterator[Patterns]) -> Trials | None:
        """The next of the other starts, for the targets whose climb was rough."""
        typical = np.median(np.abs(self.lines), axis=1)
        typical_at_rest = np.median(np.abs(self.forecast.empty), axis=1)
        rough = (self.gains > SMOOTH_GAINS) | (typical < FLATTENED * typical_at_rest)
        if not rough.any():
            return None
        is_neighbour = np.convolve(rough, np.ones(2 * NEAR + 1))[NEAR:-NEAR] > 0
        miss = np.abs(self.height - self.at_rest - self.forecast.values(self._best_patterns()))
        allowed = np.where(is_neighbour, NEIGHBOUR_MISS, FAR_MISS) * self._size()
        targets = np.flatnonzero(rough | (miss > allowed))
        for start in other_starts:
            trials = self._untried(start.take(targets), targets)
            if trials.targets.size:
                return trials
        return None

    def _other_starts(self) -> Iterator[Patterns]:
        """The empty bridge's patterns, and some that go against the lines as they then are."""
        road = self.road
        lines = self.lines  # changed in place as the climb goes on

        def is_faint(share: float) -> Mask:
            return np.asarray(np.abs(lines) < share * peak(lines)[:, None])

        # In case the forecast has led astray from the start.
        yield road.favoured_by(self.forecast.empty)
        yield from road.rivals(self.forecast.empty)
        # A faint lobe may change its sign once it is loaded: load the opposite, or leave it bare.
        for share in FAINT:
            faint = is_faint(share)
            crosses = lines[:, :-1] * lines[:, 1:] < 0
            beside_a_zero = np.pad(crosses, ((0, 0), (0, 1))) | np.pad(crosses, ((0, 0), (1, 0)))
            yield road.favoured_by(np.where(faint & ~beside_a_zero, -lines, lines))
            yield road.favoured_by(np.where(faint, -np.abs(lines), lines))
        yield from road.rivals(lines)
        # A long faint lobe acts by stiffening the cable, for which a part of it may be best.
        faint = is_faint(FAINT[0])
        on_last_third = np.where(np.linspace(0, 1, len(road.at)) > 2 / 3, 1.0, -1.0)
        for loaded in (on_last_third, on_last_third[::-1]):
            yield road.favoured_by(np.where(faint, loaded * np.abs(lines), lines))

    def _best_patterns(self, targets: Indices | slice = slice(None)) -> Patterns:
        return self.pool.patterns.take(self.best[targets])

    def _size(self) -> Array:
        return self.records.size(np.abs(self.height), self.columns)


def _greedy_cover(serves: Mask) -> Indices:
    """A few patterns, of which at least one serves each target (greedy set cover).

    `serves` is shaped (target, pattern). Pattern i was made for target i, and so serves that.
    """
    furthest = len(serves) - 1 - serves[:, ::-1].argmax(axis=1)
    by_column = serves.T.copy()
    served = np.zeros(len(serves), dtype=bool)
    chosen = []
    for row, column in enumerate(furthest.tolist()):
        if not served[row]:
            chosen.append(column)
            served |= by_column[column]
    return np.array(chosen)
