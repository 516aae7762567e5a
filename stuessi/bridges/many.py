"""A bridge under many load cases: batches, and influence lines."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TYPE_CHECKING, Any, Generic, TypeVar, cast, overload

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import Engine, Progress, S
from stuessi.bridges.layout import Columns, Layout
from stuessi.bridges.review import Review, Sizing
from stuessi.core.arrays import Array
from stuessi.core.errors import InputError, SolveError
from stuessi.model.reactions import Reaction
from stuessi.model.record import Record
from stuessi.model.result import Result
from stuessi.model.wording import Caution, each_once

if TYPE_CHECKING:
    import pandas as pd

R = TypeVar("R", bound=Result)

KEPT_CHUNKS = 4
"""A batch keeps the states of so many chunks. Later cases are solved again when asked for."""
ALL_REVIEWED = 8
"""Of more cases than this, only those that govern are held against exact geometry."""
TRIAL_LOAD = 2e-5
"""For finite differences, as a fraction of the dead weight."""
FINE_TOLERANCE = 1e-10
"""For iterations whose results are then subtracted."""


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
    hanger_x: Array | None = None
    """Under a cable: where the hangers are or, if they are continuous, where forces are given."""
    hanger_forces: Array | None = None
    """Their tension; for continuous hangers, per length."""
    post_x: Array | None = None
    """On an arch: where the posts or hangers are."""
    post_forces: Array | None = None
    """The compression of the posts, or the tension of a tied arch's hangers."""

    def _table(self, part: str) -> tuple[Array, dict[str, Array]]:
        """The places and the columns of the "fields", or of the hangers."""
        if part == "fields":
            fields = {"moment": self.moment, "shear": self.shear, "deflection": self.deflection}
            return self.x, fields
        if self.post_x is not None and self.post_forces is not None:
            return self.post_x, {"post_forces": self.post_forces}
        assert self.hanger_x is not None
        assert self.hanger_forces is not None
        return self.hanger_x, {"hanger_forces": self.hanger_forces}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Many(Record):
    """Every array has a row for each case. What a kind of bridge does not have is None."""

    spans: dict[str, SpanFields]
    """The fields and hanger forces of each span."""
    reactions: dict[str, Reaction[Array]]
    """By support."""
    cable_pull: Array | None = None
    """The horizontal cable force H at midspan."""
    cable_tension: Array | None = None
    """The largest force along the cable, backstays included."""
    cable_tensions: dict[str, Array] | None = None
    """The largest in each span or backstay: "left", "main" and "right"."""
    movements: dict[str, Array] | None = None
    """Of the tower tops and the bearings, to the right."""
    frame_thrust: Array | None = None
    """At a frame's left and right foot."""
    thrust: Array | None = None
    """Of an arch, at its crown."""
    arch_compression: Array | None = None
    """The largest force in a bar of the arch."""
    arch_moments: Array | None = None
    """With rigid joints: the arch's moment at each; sagging is positive."""
    arch_moment_peaks: Array | None = None
    """Its largest and its smallest moment, at the joints or between them."""
    warnings: tuple[Caution, ...] = ()
    """Reasons to distrust some of the rows."""

    def to_frame(self, part: str = "fields") -> "pd.DataFrame":
        """A pandas table of the "fields", of the "hangers" or posts, or of the other "forces".

        The first has a row for each case, span and station, and the last one for each case.
        """
        import pandas as pd

        if part not in ("fields", "hangers", "forces"):
            raise InputError(f'part: must be "fields", "hangers" or "forces", not {part!r}')
        labels = {name: np.asarray(values) for name, values in self._labels().items()}
        if part == "forces":
            return pd.DataFrame(labels | self._forces())
        tables = []
        for name, span in self.spans.items():
            x, arrays = span._table(part)
            case = np.repeat(np.arange(len(span.moment)), len(x))
            columns: dict[str, Any] = {key: values[case] for key, values in labels.items()}
            columns |= {"span": name, "x": np.tile(x, len(span.moment))}
            columns |= {key: values.ravel() for key, values in arrays.items()}
            tables.append(pd.DataFrame(columns, index=case))
        return pd.concat(tables).sort_index(kind="stable", ignore_index=True)

    def _labels(self) -> dict[str, Any]:
        """The columns that tell the rows apart."""
        raise NotImplementedError

    def _forces(self) -> dict[str, Any]:
        columns = {
            "cable_pull": self.cable_pull,
            "cable_tension": self.cable_tension,
            "thrust": self.thrust,
            "arch_compression": self.arch_compression,
        }
        if self.frame_thrust is not None:
            columns["frame_thrust_left"], columns["frame_thrust_right"] = self.frame_thrust.T
        if self.arch_moment_peaks is not None:
            columns["arch_moment_max"], columns["arch_moment_min"] = self.arch_moment_peaks.T
        for support, reaction in self.reactions.items():
            columns |= {f"{support}_{name}": values for name, values in reaction.parts().items()}
        return {name: values for name, values in columns.items() if values is not None}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Batch(Many, Sequence[R], Generic[R]):
    """Many load cases, whose forces include the dead load. Indexing gives one full result.

    An older theory is checked against exact geometry on the cases that govern.
    """

    theory: str
    """The theory that was used."""
    _cases: Cases = field(repr=False)
    _result: Callable[[int, Cases], Result] = field(repr=False)
    _of_review: tuple[Caution, ...] = field(repr=False)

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
        return cast(R, replace(result, warnings=each_once(result.warnings, self._of_review)))


@dataclass(frozen=True, kw_only=True, eq=False)
class InfluenceLines(Many):
    """A row is the answer to one unit load, so each column is an influence line."""

    load_span: list[str]
    """The span on which each unit load stands."""
    load_at: Array
    """Its place on that span."""

    def _labels(self) -> dict[str, Any]:
        return {"load_span": self.load_span, "load_at": self.load_at}


def batch(engine: Engine[S], cases: Cases, progress: Progress | None, review: Review) -> Batch[Any]:
    """Solve the `cases` chunk by chunk."""
    layout = Layout(engine)
    values = np.empty((len(cases), layout.count))
    states: list[S] = []
    warnings: tuple[Caution, ...] = ()
    for number, (part, state) in enumerate(_numbered_chunks(engine, cases, progress)):
        first = number * engine.chunk
        values[first : first + len(part)] = engine.values(state, part)
        warnings = each_once(warnings, engine.warnings(state))
        if number < KEPT_CHUNKS:
            states.append(state)
    of_review = tuple(review(*_governing(cases, layout, values))) if len(cases) else ()
    return Batch(
        **_attributes(layout, values),
        theory=engine.theory,
        warnings=each_once(warnings, of_review),
        _cases=cases,
        _result=partial(_full_result, engine, states),
        _of_review=of_review,
    )


def influence_lines(
    engine: Engine[S], base: Cases, warnings: tuple[Caution, ...]
) -> InfluenceLines:
    """The tangent system about the one case `base`, by central differences.

    That needs nothing but the theory's own solutions, under a small load down and up at each point.
    """
    span, at = engine.load_points()
    force = TRIAL_LOAD * engine.dead_weight
    case = np.arange(2 * len(at))
    forces = np.repeat([force, -force], len(at))
    cases = base.take(np.zeros_like(case)).with_points(
        case, np.tile(span, 2), np.tile(at, 2), forces
    )
    chunks = engine.chunks(cases, None, FINE_TOLERANCE)
    down, up = np.split(np.concatenate([engine.values(state, part) for part, state in chunks]), 2)
    return InfluenceLines(
        **_attributes(Layout(engine), (down - up) / (2 * force)),
        load_span=[list(engine.spans)[number] for number in span],
        load_at=at,
        warnings=warnings,
    )


def _attributes(layout: Layout, values: Array) -> dict[str, Any]:
    """Rows of `Engine.values` as the attributes of `Many`."""

    def pick(columns: Columns) -> Array:
        return values[:, columns]

    spans = {}
    for name, stations in layout.engine.spans.items():
        moment, shear, deflection = (pick(columns[name]) for columns in layout.fields.values())
        spans[name] = SpanFields(
            x=stations.x,
            moment=moment,
            shear=shear,
            deflection=deflection,
            **layout.hangers_by(name, pick),
        )
    return {"spans": spans, "reactions": layout.reactions_by(pick), **layout.totals(pick)}


def _numbered_chunks(
    engine: Engine[S], cases: Cases, progress: Progress | None
) -> Iterator[tuple[Cases, S]]:
    """`Engine.chunks`, with the number of the first case that fails in the error."""
    done = 0
    try:
        for part, state in engine.chunks(cases, progress):
            yield part, state
            done += len(part)
    except SolveError:
        if len(cases) == 1:
            raise
        for index in range(done, min(done + engine.chunk, len(cases))):
            try:
                engine.solve(cases.take(np.array([index])))
            except SolveError as error:
                error.args = (f"cases[{index + 1}]: {error}",)
                raise error from None
        raise


def _governing(cases: Cases, layout: Layout, values: Array) -> tuple[Cases, Sizing]:
    """The cases with an extreme field or horizontal force, and the range of each field."""
    horizontal_force = values[:, layout.horizontal_force]
    chosen = [horizontal_force.argmax(), horizontal_force.argmin()]
    ranges = {}
    for quantity, columns in layout.field_blocks.items():
        highs = values[:, columns].max(axis=1)
        lows = values[:, columns].min(axis=1)
        chosen += [highs.argmax(), lows.argmin()]
        ranges[quantity] = np.array([highs.max(), lows.min()])
    if len(cases) <= ALL_REVIEWED:
        return cases, ranges
    return cases.take(np.unique(chosen)), ranges


def _full_result(engine: Engine[S], kept: list[S], index: int, case: Cases) -> Result:
    chunk, row = divmod(index, engine.chunk)
    state = kept[chunk].take(slice(row, row + 1)) if chunk < len(kept) else engine.solve(case)
    return engine.result(state, case)
