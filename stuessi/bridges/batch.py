"""The results of many load cases."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, Generic, TypeVar, cast, overload

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import FIELDS, Engine, Progress, S
from stuessi.bridges.layout import Layout
from stuessi.bridges.many import Many, named
from stuessi.bridges.review import Review, Values
from stuessi.core.arrays import Array
from stuessi.core.errors import SolveError
from stuessi.model.result import Result

R = TypeVar("R", bound=Result)

KEPT_CHUNKS = 4
"""States are kept for this many chunks. Later cases are solved again if they are asked for."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Batch(Many, Sequence[R], Generic[R]):
    """Many load cases, whose forces include the dead load. Indexing gives one full result.

    An older theory is checked against exact geometry on the cases that govern.
    """

    theory: str
    """The theory that was used."""
    _cases: Cases = field(repr=False)
    _result: Callable[[int, Cases], Result] = field(repr=False)
    _remarks: tuple[str, ...] = field(repr=False)

    def _labels(self) -> dict[str, Any]:
        return {"case": np.arange(len(self))}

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


def batch(engine: Engine[S], cases: Cases, progress: Progress | None, review: Review) -> Batch[Any]:
    """Solve the `cases` chunk by chunk."""
    layout, states, warnings = Layout(engine), list[S](), dict[str, None]()
    values = np.empty((len(cases), layout.count))
    for i, (part, state) in enumerate(_numbered(engine, cases, progress)):
        values[i * engine.chunk : (i + 1) * engine.chunk] = engine.values(state, part)
        warnings |= dict.fromkeys(engine.warnings(state))
        if i < KEPT_CHUNKS:
            states.append(state)
    remarks = tuple(review(*_governing(cases, layout, values))) if len(cases) else ()
    return Batch(
        **named(layout, values),
        theory=engine.theory,
        warnings=tuple(dict.fromkeys([*warnings, *remarks])),
        _cases=cases,
        _result=partial(_full_result, engine, states),
        _remarks=remarks,
    )


def _numbered(
    engine: Engine[S], cases: Cases, progress: Progress | None
) -> Iterator[tuple[Cases, S]]:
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


def _governing(cases: Cases, layout: Layout, values: Array) -> tuple[Cases, Values]:
    """The cases with an extreme field or pull, or all if they are few; and the fields' ranges."""
    blocks = [values[:, block] for block in layout.blocks[: len(FIELDS) + 1]]
    highs = np.array([b.max(axis=1) for b in blocks])
    lows = np.array([b.min(axis=1) for b in blocks])
    chosen = np.union1d(highs.argmax(axis=1), lows.argmin(axis=1))
    ranges = dict(zip(FIELDS, np.c_[highs.max(axis=1), lows.min(axis=1)]))
    return cases.take(chosen) if len(cases) > 8 else cases, ranges


def _full_result(engine: Engine[S], kept: list[S], index: int, case: Cases) -> Result:
    chunk, row = divmod(index, engine.chunk)
    state = kept[chunk].take(slice(row, row + 1)) if chunk < len(kept) else engine.solve(case)
    return engine.result(state, case)
