"""The extreme values so far, and the load cases that gave them."""

import math
from copy import copy
from dataclasses import dataclass
from functools import partial
from typing import Generic, NamedTuple

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import TOLERANCE, Engine, S
from stuessi.bridges.layout import Layout
from stuessi.bridges.traffic.patterns import Patterns
from stuessi.core.arrays import Array, Indices
from stuessi.core.helper import HELPER
from stuessi.model.guard import guarded
from stuessi.model.wording import Caution, each_once

MAXIMA, MINIMA = range(2)
"""The two rows of the records."""
SEARCH_TOLERANCE = 10 * TOLERANCE
CHUNKS_AT_ONCE = 8
"""The states of so many chunks are held together, which bounds the memory."""


@dataclass(frozen=True)
class Solved(Generic[S]):
    """Load patterns with their solutions, a row for each."""

    patterns: Patterns
    cases: Cases
    state: S

    def take(self, rows: Indices) -> "Solved[S]":
        """Some of the rows."""
        return Solved(self.patterns.take(rows), self.cases.take(rows), self.state.take(rows))

    def followed_by(self, other: "Solved[S]") -> "Solved[S]":
        """The rows of both."""
        return Solved(
            Patterns.joined([self.patterns, other.patterns]),
            Cases.joined([self.cases, other.cases]),
            self.state.joined([self.state, other.state]),
        )


class Reached(NamedTuple):
    """The most that some cases reach, in the form of `Records.best`."""

    values: Array
    winners: Indices
    """Which of the `cases` gives each."""
    cases: Cases
    unknowns: Array | None
    """Of each case, if they are to guide a finer engine."""
    cautions: tuple[Caution, ...]


class Records(Generic[S]):
    """Every record is a value that a full solution gave.

    So a search that misses a pattern errs on the unsafe side. ``docs/accuracy.md`` says how far.
    """

    best: Array
    """Shaped (2, column of `Engine.values`): the MAXIMA, and the MINIMA with their sign changed."""

    def __init__(self, engine: Engine[S], guides: bool = False) -> None:
        """The records of an engine that only `guides` another keep their unknowns."""
        self.engine = engine
        self.layout = Layout(engine)
        self.best = np.full((2, self.layout.count), -np.inf)
        self.warnings: tuple[Caution, ...] = ()
        self._holders = np.zeros(self.best.shape, dtype=int)
        self._tried: list[Cases] = []
        self._unknowns: list[Array] | None = [] if guides else None

    def enter(
        self, cases: Cases, near: Array | None = None, tolerance: float = SEARCH_TOLERANCE
    ) -> tuple[Array, S]:
        """Solve the cases, each of which may set any record. Returns their values and state."""
        values, state = self.engine.values_of(cases, tolerance, near)
        reached = np.array([values.max(axis=0), -values.min(axis=0)])
        winners = np.array([values.argmax(axis=0), values.argmin(axis=0)])
        cautions = tuple(self.engine.warnings(state))
        self.take_in(Reached(reached, winners, cases, state.unknowns, cautions))
        return values, state

    def take_in(self, reached: Reached) -> None:
        """Raise the records that are beaten."""
        beaten = reached.values > self.best
        self.best[beaten] = reached.values[beaten]
        self._holders[beaten] = sum(map(len, self._tried)) + reached.winners[beaten]
        self._tried.append(reached.cases)
        if self._unknowns is not None:
            assert reached.unknowns is not None
            self._unknowns.append(reached.unknowns)
        self.warnings = each_once(self.warnings, reached.cautions)

    def reached(self) -> Reached:
        """The records, with only the cases that hold any."""
        holders, winners = np.unique(self._holders, return_inverse=True)
        unknowns = None
        if self._unknowns is not None:
            unknowns = np.concatenate(self._unknowns)[holders]
        cases = Cases.joined(self._tried).take(holders)
        return Reached(self.best, winners.reshape(self.best.shape), cases, unknowns, self.warnings)

    def branch(self) -> "Records[S]":
        """A copy to be raised by itself. What it has `reached` can then be taken in."""
        other = copy(self)
        other.best = self.best.copy()
        other._holders = self._holders.copy()
        other._tried = list(self._tried)
        other._unknowns = copy(self._unknowns)
        return other

    def size(self, expected: Array, columns: Indices) -> Array:
        """The envelope's size in some `columns`, where it is at least as `expected`.

        Next to a bearing, that of a field is a tenth of its peak.
        """
        size = np.abs(self.best).max(axis=0)
        np.maximum.at(size, columns, expected)
        for block in self.layout.field_blocks.values():
            size[block] = np.maximum(size[block], size[block].max() / 10)
        return np.asarray(size[columns])

    def carried_over_to(self, engine: Engine[S]) -> tuple["Records[S]", Indices]:
        """The same records for an `engine` with further stations, and the columns of those.

        They begin with what the patterns that govern beside them give.
        """
        records = Records(engine)
        is_new = np.zeros(records.layout.count, dtype=bool)
        for by_span in records.layout.fields.values():
            for span, columns in by_span.items():
                is_new[columns] = ~np.isin(engine.spans[span].x, self.engine.spans[span].x)
        records.best[:, ~is_new] = self.best
        records._holders[:, ~is_new] = self._holders
        records._tried = list(self._tried)
        records.warnings = self.warnings
        is_beside = (np.roll(is_new, 1) | np.roll(is_new, -1)) & ~is_new
        records.enter(Cases.joined(self._tried).take(np.unique(records._holders[:, is_beside])))
        return records, np.flatnonzero(is_new)

    def redone_by(self, engine: Engine[S]) -> "Records[S]":
        """The records of the finer `engine` that this one guides, under the cases that govern."""
        governing = self.reached()
        cases = governing.cases
        unknowns = governing.unknowns
        assert unknowns is not None
        groups = math.ceil(len(cases) / (CHUNKS_AT_ONCE * engine.chunk))
        jobs = [
            partial(_redo, engine, cases.take(some), unknowns[some])
            for some in np.array_split(np.arange(len(cases)), groups)
        ]
        records = Records(engine)
        with HELPER.sharing(jobs, alone=len(jobs) < 2) as results:
            for reached in results:
                records.take_in(reached)
        return records


@guarded
def _redo(engine: Engine[S], cases: Cases, unknowns_of_guide: Array) -> Reached:
    records = Records(engine)
    records.enter(cases, engine.start_from_guide(unknowns_of_guide))
    return records.reached()
