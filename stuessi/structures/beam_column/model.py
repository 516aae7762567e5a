"""The input of a beam-column."""

import math
from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import Field, ValidatorFunctionWrapHandler, field_validator

from stuessi.model.fields import (
    LIMITED,
    AxialStiffness,
    BendingStiffness,
    Couple,
    Dimension,
    Force,
    Intensity,
    Length,
    NonNegative,
    Number,
    Position,
    choose,
)
from stuessi.model.places import on_stretch, on_structure
from stuessi.model.structure import Structure, guarded
from stuessi.model.table import Model
from stuessi.structures.beam_column import solver
from stuessi.structures.beam_column.bar import Bar, End
from stuessi.structures.beam_column.worksheet import ColumnWorksheet

_ENDS = {
    "free": End(held=False, rotation_spring=0.0),
    "pinned": End(held=True, rotation_spring=0.0),
    "fixed": End(held=True, rotation_spring=math.inf),
    "guided": End(held=False, rotation_spring=math.inf),
}


class SpringSupport(Model):
    """A pin whose rotation is resisted elastically."""

    rotation_spring: Annotated[NonNegative, Dimension("F·L/rad")]
    """The moment that turns the support by one radian."""


Support = Literal["free", "pinned", "fixed", "guided"] | SpringSupport


class Supports(Model):
    """The two ends. A guided end may move sideways but not turn."""

    start: Support
    """The support at x = 0: "free", "pinned", "fixed", "guided", or a rotation spring."""
    end: Support
    """Likewise at the far end."""
    axial: Literal["start", "end"] | None = None
    """Which of them takes the axial reaction.

    By default the end; but the start, if the end is free and an axial load stands beyond x = 0.
    """

    @field_validator("start", "end", mode="wrap")
    @classmethod
    def _name_or_spring(cls, value: Any, _: ValidatorFunctionWrapHandler) -> Any:
        if isinstance(value, dict | SpringSupport):
            return SpringSupport.model_validate(value)
        return choose(value, list(_ENDS))

    def ends(self) -> tuple[End, End]:
        """What each support restrains."""
        start, end = (
            _ENDS[support] if isinstance(support, str) else End(True, support.rotation_spring)
            for support in (self.start, self.end)
        )
        return start, end


class Segment(Model):
    """A stretch of constant section."""

    length: Length
    """Its length."""
    EI: BendingStiffness
    """Its bending stiffness."""
    GA: AxialStiffness | None = None
    """Shear modulus times shear area. Without it the segment does not deform in shear."""


class PointLoad(Model):
    """Forces and a couple at one point. The forces keep their direction as the bar bends."""

    at: Position
    """Its distance from the start."""
    axial: Force = 0.0
    """Positive towards the end. It compresses the bar if it points to the axial support."""
    lateral: Force = 0.0
    """Positive in the direction of positive deflection."""
    moment: Couple = 0.0
    """The jump in the bending moment on passing the point."""


class DistributedLoad(Model):
    """A uniform load over part or all of the bar."""

    start: Position = 0.0
    """Where it begins."""
    end: Position | None = None
    """Where it ends; by default at the end of the bar."""
    axial: Intensity = 0.0
    """Per length, positive towards the end."""
    lateral: Intensity = 0.0
    """Per length, positive in the direction of positive deflection."""


class Imperfection(Model):
    """The shape of the unloaded bar. Deflections are measured from it."""

    bow: Position = 0.0
    """The amplitude of a half sine wave over the whole length."""
    sway: Annotated[Number, Dimension("rad")] = 0.0
    """The slope of the whole bar; positive if the end is offset positively from the start."""


class BeamColumn(Structure):
    """A straight, stepped bar under axial and lateral load, by second-order theory."""

    kind: Literal["beam-column"] = "beam-column"
    supports: Supports
    """How the ends are held."""
    segments: Annotated[tuple[Segment, ...], LIMITED, Field(min_length=1)]
    """The stretches of constant section, from the start to the end."""
    loads: Annotated[tuple[PointLoad, ...], LIMITED] = ()
    """Point loads and couples."""
    distributed_loads: Annotated[tuple[DistributedLoad, ...], LIMITED] = ()
    """Uniform loads."""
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

    @guarded
    def solve(self, theory: str | None = None) -> solver.ColumnResult:
        """Moments, shears and deflections within 1e-4, and the first critical factors.

        Raises `BucklingError` at or past the first critical load.
        """
        self._theory(theory)
        return solver.solve(self)

    @guarded
    def worksheet(self, subdivisions: int = 1) -> ColumnWorksheet:
        """The 1944 hand scheme, with `subdivisions` panels from each load or step to the next."""
        return ColumnWorksheet.of(Bar(self), subdivisions)

    def _checks(self) -> tuple[Iterator[str], ...]:
        return self._mechanism(), self._stray_point_loads(), self._stray_distributed_loads()

    def _mechanism(self) -> Iterator[str]:
        start, end = self.supports.ends()
        if not (start.held or end.held):
            yield "supports: the bar is a mechanism, free to move sideways; pin or fix one end"
        elif not ((start.held and end.held) or start.rotation_spring or end.rotation_spring):
            yield "supports: the bar is a mechanism, free to turn; fix one end or hold both"

    def _stray_point_loads(self) -> Iterator[str]:
        length = self.length
        for number, load in enumerate(self.loads, start=1):
            yield from on_structure(f"loads[{number}].at", load.at, length, "bar")

    def _stray_distributed_loads(self) -> Iterator[str]:
        length = self.length
        for number, load in enumerate(self.distributed_loads, start=1):
            yield from on_stretch(f"distributed_loads[{number}]", load, length, "bar")
