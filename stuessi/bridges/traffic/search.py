"""The search for the worst traffic, in theories that do not superpose.

It measures the influence lines of the empty and of the full bridge, which forecast what any
pattern does, and lets each extreme `Climb` from the pattern that the forecast favours. Every record
is a value that a full solution gave.
"""

from collections.abc import Iterator

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import TOLERANCE, Engine, S
from stuessi.bridges.influence import FINE_TOLERANCE, TRIAL_LOAD
from stuessi.bridges.traffic.climb import Climb
from stuessi.bridges.traffic.patterns import Road
from stuessi.bridges.traffic.records import Records, Solved, values_of
from stuessi.bridges.traffic.superposition import Superposition
from stuessi.core.arrays import Array, Indices, interpolation

AT_ONCE = 8
"""Chunks of targets that climb together, which bounds the memory."""
FEW = 48
"""About so many load points are enough for what is smooth along the bridge."""


def search(records: Records[S], road: Road, temperature: float) -> Iterator[float]:
    """Raise the records by the patterns that govern at one temperature, and yield progress."""
    no_load = Cases.of([[]], np.array([temperature]), {})
    at_rest, state = records.enter(no_load, None, FINE_TOLERANCE)
    empty = Solved(road.favoured_by(np.zeros((1, len(road.at)))), no_load, state)
    forecast = _forecast(records, road, empty, at_rest)
    lines = forecast.empty
    # Leave out lines that are zero, or repeat the last as two shears in one panel do.
    fields = np.flatnonzero(lines.any(axis=1) & np.append(True, np.diff(lines, axis=0).any(1)))
    blocks = -(-2 * len(fields) // (AT_ONCE * records.engine.chunk))
    for block in range(blocks):
        Climb(records, forecast, empty, np.array_split(fields, blocks)[block]).run()
        yield (block + 1) / blocks


def _forecast(records: Records[S], road: Road, empty: Solved[S], at_rest: Array) -> Superposition:
    """Try the patterns of the extreme pulls and of the full bridge, and measure the lines."""
    engine, temperature, every = records.engine, empty.cases.temperature[0], np.arange(len(road.at))
    few, spread = _few(road)
    tolerance = TOLERANCE * (0.01 if temperature else 100)
    lines = _lines(engine, road, empty, at_rest, every, tolerance)
    for block in (lines[columns] for columns in records.layout.blocks):
        block[np.abs(block) <= 1e-5 * np.abs(block).max()] = 0
    pull = lines[records.layout.pull]
    patterns = road.favoured_by(np.array([1 + 0 * pull, pull, -pull]))
    patterns.facing[0] *= not road.traffic.intensity
    cases = road.cases(patterns, temperature)
    values, state = records.enter(cases)
    full = Solved(patterns, cases, state).take(np.array([0]))
    loaded = _lines(engine, road, full, values[:1], few, TOLERANCE)
    change = (loaded - lines[:, few]) @ spread.T * (lines != 0)
    share = pull / (road.loads(full.patterns)[0] @ pull or np.inf)
    return Superposition(road, lines, change, share, at_rest[0])


def _few(road: Road) -> tuple[Indices, Array]:
    """Some of the load points, with each span's ends; and the lever rule from all to these."""
    ends = np.flatnonzero(np.diff(road.span))
    step, count = -(-len(road.at) // (FEW + 1)), len(road.at)
    few = np.unique([*range(0, count, step), *ends, *(ends + 1), count - 1])
    return few, interpolation(road.route.s[few], road.route.s)(np.eye(len(few))).T


def _lines(
    engine: Engine[S],
    road: Road,
    base: Solved[S],
    values: Array,
    points: Indices,
    tolerance: float,
) -> Array:
    """The influence lines of all values, from a small load at each of the load `points`."""
    trial, lines = 10 * TRIAL_LOAD * engine.dead_weight, []
    for some in np.array_split(points, -(-len(points) // engine.chunk)):
        near, case = base.state.unknowns[0 * some], np.arange(len(some))
        probes = base.cases.take(0 * some).with_points(case, road.span[some], road.at[some], trial)
        probed, _ = values_of(engine, probes, near, tolerance)
        lines.append((probed - values) / trial)
    return np.concatenate(lines).T.copy()
