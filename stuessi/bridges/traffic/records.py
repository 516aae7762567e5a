"""The extreme values so far, and the load cases that gave them."""

from dataclasses import dataclass
from typing import Generic

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import FIELDS, TOLERANCE, Engine, S
from stuessi.bridges.layout import Layout
from stuessi.bridges.traffic.patterns import Patterns
from stuessi.core.arrays import Array, Indices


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


def values_of(
    engine: Engine[S], cases: Cases, near: Array | None, tolerance: float
) -> tuple[Array, S]:
    """`Engine.values` of any number of cases, and their state."""
    parts, states = zip(*engine.chunks(cases, None, tolerance, near))
    values = np.concatenate(list(map(engine.values, states, parts)))
    return values, states[0].joined(states)


class Records(Generic[S]):
    """A target is a column of `Engine.values`: first all maxima, then all minima, negated."""

    def __init__(self, engine: Engine[S], guides: bool = False) -> None:
        """The records of an engine that only `guides` another keep their unknowns."""
        self.engine, self.layout = engine, Layout(engine)
        self.count = self.layout.count
        self.best = np.full(2 * self.count, -np.inf)
        self.warnings: dict[str, None] = {}
        self._governing = np.zeros(2 * self.count, dtype=int)
        self._tried: list[Cases] = []
        self._unknowns: list[Array] | None = [] if guides else None

    def enter(
        self, cases: Cases, near: Array | None = None, tolerance: float = 10 * TOLERANCE
    ) -> tuple[Array, S]:
        """`values_of` the cases, each of which may set records for any target."""
        values, state = values_of(self.engine, cases, near, tolerance)
        value = np.append(values.max(axis=0), -values.min(axis=0))
        winner, beaten = np.append(values.argmax(axis=0), values.argmin(axis=0)), value > self.best
        self.best[beaten] = value[beaten]
        self._governing[beaten] = sum(map(len, self._tried)) + winner[beaten]
        self._tried.append(cases)
        if self._unknowns is not None:
            self._unknowns.append(state.unknowns)
        self.warnings |= dict.fromkeys(self.engine.warnings(state))
        return values, state

    def size(self, expected: Array, columns: Indices) -> Array:
        """The envelope's size in some `columns`, where it is at least as `expected`.

        Next to a bearing, that of a field is a tenth of its peak.
        """
        size = np.abs(self.best).reshape(2, -1).max(axis=0)
        np.maximum.at(size, columns, expected)
        for block in self.layout.blocks[: len(FIELDS)]:
            size[block] = np.maximum(size[block], size[block].max() / 10)
        return np.asarray(size[columns])

    def causes(self) -> tuple[Cases, Indices]:
        """The cases that hold records, and for each target which of them it is."""
        wanted, index = np.unique(self._governing, return_inverse=True)
        return Cases.joined(self._tried).take(wanted), index

    def redone_by(self, engine: Engine[S]) -> "Records[S]":
        """The records of the finer `engine` that this one guides, under the cases that govern."""
        assert self._unknowns is not None
        records, cases, wanted = Records(engine), self.causes()[0], np.unique(self._governing)
        unknowns = np.concatenate(self._unknowns)[wanted]
        for some in np.array_split(np.arange(len(cases)), -(-len(cases) // (8 * engine.chunk))):
            records.enter(cases.take(some), engine.start_from_guide(unknowns[some]))
        return records
