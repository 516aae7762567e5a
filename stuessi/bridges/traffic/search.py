"""The search for the worst traffic, in theories that do not superpose.

A value is largest when the load stands wherever its influence line is positive. But the line that
counts is that of the loaded bridge. So the search starts from a forecast of those lines, solves
the load patterns that they suggest, finds each line again under the pattern that holds its record,
and repeats. Every record is a value that a full solution gave.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from stuessi.bridges.engine import FIELDS, TOLERANCE, Engine, joined, rows_of
from stuessi.bridges.influence import FINE_TOLERANCE, TRIAL_LOAD
from stuessi.bridges.loads import Cases, Traffic
from stuessi.bridges.traffic.patterns import Patterns, Road
from stuessi.bridges.traffic.superposition import Superposition
from stuessi.core.arrays import Array, Indices
from stuessi.core.errors import InputError

WORTHWHILE = 1.5e-4
"""A pattern is tried if it promises to raise a record by this fraction of the envelope there."""
RESTLESS = 3
"""A record that rises more often than this may have ended on a local optimum."""
SURPRISE = 0.01
"""So may then all others that the forecast missed by this fraction of the envelope."""
FAINT = 0.01, 0.04, 0.12
"""They try going against their lines where these are below such fractions of their peak."""
MAX_ROUNDS = 80
MAX_STATIONS = 2000
AT_ONCE = 8
"""Chunks of targets that are searched together, which bounds the memory."""


class _Solved(NamedTuple):
    """Load patterns, with a row for each."""

    patterns: Patterns
    cases: Cases
    state: Any

    def take(self, rows: Indices) -> "_Solved":
        return _Solved(
            rows_of(self.patterns, rows), self.cases.take(rows), rows_of(self.state, rows)
        )

    def followed_by(self, other: "_Solved") -> "_Solved":
        patterns, cases, states = zip(self, other)
        return _Solved(joined(patterns), Cases.joined(cases), joined(states))


class Search:
    """A target is a field at a station: first all maxima, then all minima, negated."""

    def __init__(self, engine: Engine, traffic: Traffic) -> None:
        self.engine, self.road = engine, Road(traffic, *engine.load_points())
        stations = sum(map(len, engine.stations.values()))
        if stations > MAX_STATIONS:
            raise InputError(
                f"panels: too many for an envelope, which has {MAX_STATIONS} stations at most"
            )
        self.count = len(FIELDS) * stations
        self.best = np.full(2 * self.count, -np.inf)
        self.pull = np.array([np.inf, -np.inf])
        self.warnings: dict[str, None] = {}
        self._governing = np.zeros(2 * self.count, dtype=int)
        self._tried: list[Cases] = []

    def run(self, temperature: float) -> Iterator[float]:
        """Raise the records by the patterns that govern at one temperature, and yield progress."""
        empty = Cases.of([[]], np.array([temperature]), {})
        at_rest, state = self._try(empty, None, FINE_TOLERANCE)
        rest = _Solved(self.road.favoured_by(np.zeros((1, len(self.road.at)))), empty, state)
        forecast = self._forecast(rest, at_rest)
        lines = forecast.empty
        # Leave out lines that are zero, or repeat the last as two shears in one panel do.
        fields = np.flatnonzero(lines.any(axis=1) & np.append(True, np.diff(lines, axis=0).any(1)))
        blocks = -(-2 * len(fields) // (AT_ONCE * self.engine.chunk))
        for block in range(blocks):
            self._climb(fields[block::blocks], forecast, rest)
            yield (block + 1) / blocks

    def causes(self) -> tuple[Cases, Indices]:
        """The cases that hold records, and for each target which of them it is."""
        wanted, index = np.unique(self._governing, return_inverse=True)
        return Cases.joined(self._tried).take(wanted), index

    def _climb(self, fields: Indices, forecast: Superposition, rest: _Solved) -> None:
        """Search both extremes of some `fields`. Row i of `held` holds the record of target i."""
        road, held = self.road, rest.take(0 * fields)
        offset = forecast.empty[fields] - self.engine.tangent(held.cases, held.state, fields)
        targets, sign = np.append(fields, fields + self.count), np.repeat([1, -1], len(fields))
        fields, offset = np.tile(fields, 2), np.tile(offset, (2, 1))
        held = rest.take(0 * fields)
        rows: Indices = np.arange(len(fields))
        record, reach = np.full(len(rows), -np.inf), np.ones(len(rows))
        forecast = forecast.rows(fields, sign)
        lines, trial, origin = self._first_trials(forecast)
        at_rest = sign * self.engine.fields(rest.state, rest.cases).ravel()[fields]
        doubts, rises = self._second_thoughts(lines, forecast.empty), np.zeros(len(rows))
        for _ in range(MAX_ROUNDS):
            cases = road.cases(trial, rest.cases.temperature[0])
            values, state = self._try(cases, held.state.unknowns[origin])
            values, enough = sign * values[:, fields], self._worthwhile()[targets]
            rise = values.max(axis=0) - record
            winner = np.where(rise > 0, len(fields) + values.argmax(axis=0), np.arange(len(fields)))
            held = held.followed_by(_Solved(trial, cases, state)).take(winner)
            record = np.maximum(record, values.max(axis=0))

            # A step that did not pay is halved. Under a new holder the line is found anew.
            news = rise > enough
            rises += news
            reach[rows] *= np.where(news[rows], 1, 0.5)
            news[rows] = rise[rows] > 0
            if (moved := np.flatnonzero(news)).size:
                holders = held.take(moved)
                tangent = self.engine.tangent(holders.cases, holders.state, fields[moved])
                lines[moved] = sign[moved, None] * (offset[moved] + tangent)
            rows = np.union1d(moved, rows[reach[rows] > 0.02])
            old, line = rows_of(held.patterns, rows), lines[rows]
            trial = road.step(old, line, reach[rows])
            promise = np.vecdot(line, road.loads(trial) - road.loads(old))
            worthwhile = np.flatnonzero(promise > enough[rows])
            if worthwhile.size:
                origin = rows = rows[worthwhile]
                trial = rows_of(trial, worthwhile)
                continue
            surprise = np.abs(record - at_rest - forecast.values(held.patterns))
            unforeseen = (surprise > SURPRISE / WORTHWHILE * enough) & (rises.max() > RESTLESS)
            origin = rows = np.flatnonzero((rises > RESTLESS) | unforeseen)
            if not rows.size or not (doubt := next(doubts, None)):
                break
            trial, reach = rows_of(doubt, rows), np.ones_like(reach)

    def _second_thoughts(self, lines: Array, empty: Array) -> Iterator[Patterns]:
        """The `empty` bridge's patterns, and some that go against the `lines` as they then are."""
        yield self.road.favoured_by(empty)
        yield from self.road.rivals(empty)
        for share in FAINT:
            faint = np.abs(lines) < share * np.abs(lines).max(axis=1, keepdims=True)
            crosses = lines[:, :-1] * lines[:, 1:] < 0
            alone = ~np.pad(crosses, ((0, 0), (0, 1))) & ~np.pad(crosses, ((0, 0), (1, 0)))
            yield self.road.favoured_by(np.where(faint & alone, -lines, lines))
            yield self.road.favoured_by(np.where(faint, -np.abs(lines), lines))
        yield from self.road.rivals(lines)

    def _first_trials(self, forecast: Superposition) -> tuple[Array, Patterns, Indices]:
        """The lines to start from, the patterns to try, and the target of each."""
        road = self.road
        lines = forecast.lines(road.favoured_by(forecast.empty))
        trials, rows = [road.favoured_by(lines)], [np.arange(len(lines))]
        best = forecast.values(trials[0])
        load = road.traffic.intensity * road.at.max() + road.traffic.point_load
        doubt = np.abs(best) * (load / self.engine.dead_weight) ** 2 / 2  # of the forecast
        for rival in road.rivals(lines):
            loss = best - forecast.values(rival)
            rows.append(np.flatnonzero((loss != 0) & (loss < doubt)))
            trials.append(rows_of(rival, rows[-1]))
        return lines, joined(trials), np.concatenate(rows)

    def _solve(self, cases: Cases, near: Array | None, tolerance: float) -> tuple[Array, Any]:
        """Each case's value of every field at every station, and the state."""
        parts, states = zip(*self.engine.chunks(cases, None, tolerance, near))
        values = np.concatenate(list(map(self.engine.fields, states, parts)))
        return values.reshape(len(cases), -1), joined(states)

    def _try(self, cases: Cases, near: Array | None, tolerance: float = TOLERANCE) -> Any:
        """`_solve`, for cases that may set records."""
        values, state = self._solve(cases, near, tolerance)
        value = np.append(values.max(axis=0), -values.min(axis=0))
        winner, beaten = np.append(values.argmax(axis=0), values.argmin(axis=0)), value > self.best
        self.best[beaten] = value[beaten]
        self._governing[beaten] = sum(map(len, self._tried)) + winner[beaten]
        self._tried.append(cases)
        pulls = self.engine.cable_pull(state)
        self.pull = np.array([pulls.min(initial=self.pull[0]), pulls.max(initial=self.pull[1])])
        self.warnings |= dict.fromkeys(self.engine.warnings(state))
        return values, state

    def _forecast(self, rest: _Solved, at_rest: Array) -> Superposition:
        """Try the patterns of the extreme pulls and the full line load, and measure the lines."""
        road, temperature = self.road, rest.cases.temperature[0]
        lines, pull = self._lines(rest, at_rest, TOLERANCE * (0.01 if temperature else 100))
        for field in (*np.split(lines, len(FIELDS)), pull):
            field[np.abs(field) <= 1e-5 * np.abs(field).max()] = 0
        patterns = road.favoured_by(np.array([1 + 0 * pull, pull, -pull]))
        patterns.top[0] = -1
        cases = road.cases(patterns, temperature)
        values, state = self._try(cases, None)
        full = _Solved(patterns, cases, state).take(np.array([0]))
        change = (self._lines(full, values[:1], TOLERANCE)[0] - lines) * (lines != 0)
        share = pull / (road.loads(full.patterns)[0] @ pull or np.inf)
        return Superposition(road, lines, change, share)

    def _lines(self, base: _Solved, values: Array, tolerance: float) -> tuple[Array, Array]:
        """The influence lines of the fields and of the pull, from a small load at each point."""
        _, span, at = self.road
        trial, points = 10 * TRIAL_LOAD * self.engine.dead_weight, len(at)
        lines, pull = np.empty((self.count, points)), np.empty(points)
        for some in np.array_split(np.arange(points), -(-points // self.engine.chunk)):
            _, cases, state = base.take(0 * some)
            probes = cases.with_points(some - some[0], span[some], at[some], trial)
            probed_values, probed = self._solve(probes, state.unknowns, tolerance)
            lines[:, some] = (probed_values - values).T / trial
            pull[some] = self.engine.cable_pull(probed) - self.engine.cable_pull(state)
        return lines, pull

    def _worthwhile(self) -> Array:
        """For each target; next to a bearing, a tenth of the field's peak is the measure."""
        size = np.abs(self.best).reshape(2, len(FIELDS), -1).max(axis=0)
        size = np.maximum(size, size.max(axis=1, keepdims=True) / 10)
        return np.tile(WORTHWHILE * size.ravel(), 2)
