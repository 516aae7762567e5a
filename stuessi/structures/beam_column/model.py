"""The input of a beam-column."""

import math
from collections.abc import Iterator
from typing import Annotated, Literal

from annotated_types import MaxLen
from pydantic import Field

from stuessi.core.errors import InputError
from stuessi.model.fields import LIMITED, NonNegative
from stuessi.model.places import on_stretch, on_structure
from stuessi.model.structure import Input, Structure, guarded, of_all_loads
from stuessi.structures.beam_column import rigid, solver
from stuessi.structures.beam_column.bar import Bar
from stuessi.structures.beam_column.mechanism import mechanism
from stuessi.structures.beam_column.parts import (
    DistributedLoad,
    Hinge,
    Imperfection,
    InnerSupport,
    PointLoad,
    Segment,
    Supports,
)
from stuessi.structures.beam_column.worksheet import ColumnWorksheet

MAX_JOINTS = 200
"""The most inner supports, and the most hinges. Each is a redundant."""


class BeamColumn(Structure):
    """A straight, stepped bar under axial and lateral load, by second-order theory."""

    kind: Literal["beam-column"] = "beam-column"
    supports: Supports
    """How the ends are held."""
    segments: Annotated[tuple[Segment, ...], LIMITED, Field(min_length=1)]
    """The stretches of constant section, from the start to the end."""
    inner_supports: Annotated[tuple[InnerSupport, ...], MaxLen(MAX_JOINTS)] = ()
    """Braces between the ends."""
    hinges: Annotated[tuple[Hinge, ...], MaxLen(MAX_JOINTS)] = ()
    """Hinges between the ends."""
    loads: Annotated[tuple[PointLoad, ...], LIMITED] = ()
    """Point loads and couples."""
    distributed_loads: Annotated[tuple[DistributedLoad, ...], LIMITED] = ()
    """Line loads."""
    imperfection: Imperfection = Imperfection()
    """Initial bow and sway."""
    axial_factor: NonNegative = 1.0
    """Multiplies the axial loads only. Critical factors refer to the loads as entered."""

    @property
    def length(self) -> float:
        """The length of the whole bar."""
        return math.fsum(segment.length for segment in self.segments)

    @property
    def axial_support(self) -> str:
        """The end that takes the axial reaction: "start" or "end"."""
        start = 1e-12 * self.length
        beyond = any(load.axial and load.at > start for load in self.loads)
        beyond = beyond or any(load.axial for load in self.distributed_loads)
        return self.supports.axial or ("start" if self.supports.end == "free" and beyond else "end")

    def inputs(self) -> list[Input]:
        return Structure.inputs(self.replace(supports={"axial": self.axial_support}))

    @guarded
    @of_all_loads
    def solve(self, theory: str | None = None) -> solver.ColumnResult:
        """Moments, shears and deflections within 1e-4, and the first critical factors.

        Raises `BucklingError` at or past the first critical load.
        """
        self._theory(theory)
        return rigid.solve(self)

    @guarded
    def worksheet(self, subdivisions: int = 1) -> ColumnWorksheet:
        """The 1944 hand scheme, with `subdivisions` panels from each load or step to the next."""
        if self.inner_supports or self.hinges:
            key = "hinges" if self.hinges else "inner_supports"
            raise InputError(f"{key}: the hand scheme has none; use solve()")
        return ColumnWorksheet.of(Bar(self), subdivisions)

    def _checks(self) -> tuple[Iterator[str], ...]:
        strays = self._stray_point_loads(), self._stray_distributed_loads()
        return self._joint_faults(), *strays, *super()._checks()

    def _joint_faults(self) -> Iterator[str]:
        faults = [*self._misplaced("inner_supports"), *self._misplaced("hinges")]
        yield from faults or mechanism(self)
        for number, load in enumerate(self.loads, start=1):
            if load.moment and any(abs(load.at - h.at) <= 1e-9 * self.length for h in self.hinges):
                yield f"loads[{number}].moment: stands on a hinge; move it to one side"

    def _misplaced(self, key: str) -> Iterator[str]:
        length, places = self.length, [item.at for item in getattr(self, key)]
        for number, x in enumerate(places, start=1):
            if not 1e-9 < x / length < 1 - 1e-9:
                yield f"{key}[{number}].at: must lie between the ends, 0 and {length:g}"
            elif any(abs(x - other) <= 1e-9 * length for other in places[: number - 1]):
                yield f"{key}[{number}].at: {x:g} is repeated; keep one of them"

    def _stray_point_loads(self) -> Iterator[str]:
        length = self.length
        for number, load in enumerate(self.loads, start=1):
            yield from on_structure(f"loads[{number}].at", load.at, length, "bar")

    def _stray_distributed_loads(self) -> Iterator[str]:
        length = self.length
        for number, load in enumerate(self.distributed_loads, start=1):
            yield from on_stretch(f"distributed_loads[{number}]", load, length, "bar")
