"""The extreme values so far, and the load cases that gave them."""

import math
from dataclasses import dataclass
from typing import Generic

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import TOLERANCE, Engine, S
from stuessi.bridges.layout import Layout
from stuessi.bridges.traffic.patterns import Patterns
from stuessi.core.arrays import Array, Indices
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
        beaten = reached > self.best
        self.best[beaten] = reached[beaten]
        self._holders[beaten] = sum(map(len, self._tried)) + winners[beaten]
        self._tried.append(cases)
        if self._unknowns is not None:
            self._unknowns.append(state.unknowns)
        self.warnings = each_once(self.warnings, self.engine.warnings(state))
        return values, state

    def size(self, expected: Array, columns: Indices) -> Array:
        """The envelope's size in some `columns`, where it is at least as `expected`.

        Next to a bearing, that of a field is a tenth of its peak.
        """
        size = np.abs(self.best).max(axis=0)
        np.maximum.at(size, columns, expected)
        for block in self.layout.field_blocks.values():
            size[block] = np.maximum(size[block], size[block].max() / 10)
        return np.asarray(size[columns])

    def causes(self) -> tuple[Cases, Indices]:
        """The cases that hold records; and, shaped like `best`, which of them holds each."""
        holders, index = np.unique(self._holders, return_inverse=True)
        return Cases.joined(self._tried).take(holders), index.reshape(self.best.shape)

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
        assert self._unknowns is not None
        cases, _ = self.causes()
        unknowns = np.concatenate(self._unknowns)[np.unique(self._holders)]
        records = Records(engine)
        groups = math.ceil(len(cases) / (CHUNKS_AT_ONCE * engine.chunk))
        for some in np.array_split(np.arange(len(cases)), groups):
            records.enter(cases.take(some), engine.start_from_guide(unknowns[some]))
        return records
