"""The results of many load cases."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, Generic, TypeVar, cast, overload

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import FIELDS, Engine, Progress, S
from stuessi.bridges.review import Review, Values
from stuessi.core.arrays import Array
from stuessi.core.errors import SolveError
from stuessi.model.result import Record, Result

if TYPE_CHECKING:
    import pandas as pd

R = TypeVar("R", bound=Result)

KEPT_CHUNKS = 4
"""States are kept for this many chunks. Later cases are solved again if they are asked for."""


@dataclass(frozen=True, kw_only=True, eq=False)
class SpanFields(Record):
    """Fields on one span, with a row for each load case and a column for each station."""

    x: Array
    """The stations, each once."""
    moment: Array
    """Sagging is positive."""
    shear: Array
    """Just right of each station, and just left of the last."""
    deflection: Array
    """Down is positive."""


def span_fields(engine: Engine[S], fields: Array) -> dict[str, SpanFields]:
    """Name the parts of what `Engine.fields` returns."""
    return {
        span: SpanFields(x=engine.stations[span], **dict(zip(FIELDS, part.swapaxes(0, 1))))
        for span, part in engine.by_span(fields).items()
    }


def _named(engine: Engine[S], cases: Cases, progress: Progress | None) -> Iterator[tuple[Cases, S]]:
    """`Engine.chunks`, with the number of the first case that fails in the error."""
    done = 0
    try:
        for part, state in engine.chunks(cases, progress):
            yield part, state
            done += len(part)
    except SolveError:
        for index in range(done, min(done + engine.chunk, len(cases)) * (len(cases) > 1)):
            try:
                engine.solve(cases.take(np.array([index])))
            except SolveError as error:
                error.args = (f"cases[{index + 1}]: {error}",)
                raise error from None
        raise


def _governing(cases: Cases, fields: Array, pull: Array) -> tuple[Cases, Values]:
    """The cases with an extreme field or pull, or all if they are few; and the fields' ranges."""
    highs, lows = fields.max(axis=2), fields.min(axis=2)
    chosen = np.unique([*highs.argmax(axis=0), *lows.argmin(axis=0), pull.argmax(), pull.argmin()])
    ranges = dict(zip(FIELDS, np.c_[highs.max(axis=0), lows.min(axis=0)]))
    return cases.take(chosen) if len(cases) > 8 else cases, ranges


def _full_result(engine: Engine[S], kept: list[S], index: int, case: Cases) -> Result:
    chunk, row = divmod(index, engine.chunk)
    state = kept[chunk].take(slice(row, row + 1)) if chunk < len(kept) else engine.solve(case)
    return engine.result(state, case)


class Batch(Sequence[R], Generic[R]):
    """Many load cases. Its attributes hold arrays over all; indexing gives one full result."""

    theory: str
    """The theory that was used."""
    cable_pull: Array
    """The total horizontal pull at midspan in each case."""
    spans: dict[str, SpanFields]
    """The fields of each suspended span."""
    warnings: tuple[str, ...]
    """Reasons to distrust some of the cases. An older theory is checked on those that govern."""

    def __init__(
        self, engine: Engine[S], cases: Cases, progress: Progress | None, review: Review
    ) -> None:
        self.theory = engine.theory
        self._cases, states = cases, list[S]()
        fields = np.empty((len(cases), len(FIELDS), sum(map(len, engine.stations.values()))))
        self.cable_pull, warnings = np.empty(len(cases)), dict[str, None]()
        for i, (part, state) in enumerate(_named(engine, cases, progress)):
            rows = slice(i * engine.chunk, (i + 1) * engine.chunk)
            fields[rows], self.cable_pull[rows] = (
                engine.fields(state, part),
                engine.cable_pull(state),
            )
            warnings |= dict.fromkeys(engine.warnings(state))
            if i < KEPT_CHUNKS:
                states.append(state)
        self._result = partial(_full_result, engine, states)
        self._remarks = (
            tuple(review(*_governing(cases, fields, self.cable_pull))) if len(cases) else ()
        )
        self.spans, self.warnings = (
            span_fields(engine, fields),
            tuple(dict.fromkeys([*warnings, *self._remarks])),
        )

    def to_frame(self) -> "pd.DataFrame":
        """The fields as a pandas table, with a row for each case (from 0), span and station."""
        import pandas as pd

        tables = []
        for name, span in self.spans.items():
            case, x = np.meshgrid(np.arange(len(self)), span.x, indexing="ij")
            fields = {field: getattr(span, field).ravel() for field in FIELDS}
            tables.append(
                pd.DataFrame({"case": case.ravel(), "span": name, "x": x.ravel()} | fields)
            )
        return pd.concat(tables).sort_values("case", kind="stable", ignore_index=True)

    def __len__(self) -> int:
        return len(self._cases)

    def __repr__(self) -> str:
        return f"Batch of {len(self)} load cases, theory {self.theory}"

    @overload
    def __getitem__(self, index: int) -> R: ...
    @overload
    def __getitem__(self, index: slice) -> list[R]: ...
    def __getitem__(self, index: int | slice) -> R | list[R]:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        index = range(len(self))[index]
        result = self._result(index, self._cases.take(np.array([index])))
        return cast(
            R, replace(result, warnings=tuple(dict.fromkeys(result.warnings + self._remarks)))
        )
