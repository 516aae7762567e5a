"""Loads on a bridge, as the user writes them."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Any, ClassVar, Literal

from annotated_types import MaxLen
from pydantic import model_validator

from stuessi.model.combination import CaseLoad
from stuessi.model.fields import (
    Dimension,
    Force,
    Intensity,
    NonNegative,
    Pair,
    Position,
    Positive,
)
from stuessi.model.load_rows import LoadRow, Shown
from stuessi.model.places import on_loaded_length, on_structure
from stuessi.model.table import Model

MAX_AXLES = 50


class Load(CaseLoad):
    """A line load (intensity, start, end) or a point load (force, at). Positive is down."""

    _amounts: ClassVar = ("intensity", "force")

    span: Literal["main", "left", "right"] = "main"
    """The span on which it stands. Positions count from that span's left end."""
    intensity: Intensity | None = None
    """Of a line load, per length."""
    start: Position | None = None
    """Where a line load begins; by default at the left end."""
    end: Position | None = None
    """Where a line load ends; by default at the right end."""
    force: Force | None = None
    """Of a point load."""
    at: Position | None = None
    """Where a point load stands."""

    @model_validator(mode="after")
    def _one_kind(self) -> "Load":
        given = {name for name, value in self if value is not None} - {"span", "case"}
        is_point_load = given == {"force", "at"}
        is_line_load = given - {"start", "end"} == {"intensity"}
        if not (is_point_load or is_line_load):
            raise ValueError(
                "give either intensity (with start and end, if wanted) or force and at"
            )
        return self


class Axle(Model):
    """One axle of the vehicle."""

    force: Annotated[Positive, Dimension("F")]
    """Its load."""
    at: Annotated[NonNegative, Dimension("L")]
    """Its distance from the first axle."""


class Traffic(Model):
    """What an envelope places on the bridge."""

    intensity: Annotated[NonNegative, Dimension("F/L")] = 0.0
    """A line load that may stand on any parts of any spans."""
    point_load: Annotated[NonNegative, Dimension("F")] = 0.0
    """One point load that may stand anywhere, or be absent."""
    axles: Annotated[tuple[Axle, ...], MaxLen(MAX_AXLES)] = ()
    """One vehicle. It may stand anywhere, face either way, and be partly or wholly off."""
    temperature: Annotated[Pair | None, Dimension("K")] = None
    """The lowest and highest temperature change. Without it the bridge's own temperature holds."""
    with_loads: bool = False
    """Whether the traffic acts on top of [[loads]], and not instead of them."""

    @model_validator(mode="after")
    def _some_load(self) -> "Traffic":
        if not self.model_fields_set & {"intensity", "point_load", "axles"}:
            raise ValueError("intensity is missing; give it, or a point_load or axles")
        return self

    def _row(self, origin: float, span: float, whole: float) -> LoadRow:
        """With the vehicles somewhere on the main `span`, of a bridge of that `whole` length."""
        loads = []
        remarks = []
        if self.intensity:
            loads.append(Shown(0.0, whole, self.intensity, "F/L"))
            remarks.append("the line load on any parts")
        if self.axles:
            places = [min(origin + 0.15 * span + axle.at, whole) for axle in self.axles]
            loads += [Shown(x, x, axle.force, "F") for x, axle in zip(places, self.axles)]
            remarks.append("the vehicle anywhere, either way")
        if self.point_load:
            loads.append(Shown(origin + 0.8 * span, origin + 0.8 * span, self.point_load, "F"))
            remarks.append("the point load anywhere")
        if self.temperature:
            low, high = self.temperature
            remarks.append(f"temperature change {low:g} to {high:g} K".replace("-", "−"))
        return LoadRow("traffic", loads, "; ".join(remarks))

    def _times(self, factor: float) -> "Traffic":
        axles = [axle.replace(force=factor * axle.force) for axle in self.axles]
        amounts = {"intensity": factor * self.intensity, "point_load": factor * self.point_load}
        return self.replace(axles=axles, **amounts)


def stray(key: str, load: Load, spans: Mapping[str, float]) -> Iterator[str]:
    """The faults of a load that does not stand on a suspended span."""
    if not isinstance(load.span, str):  # it has been rejected already
        return
    if load.span not in spans:
        yield f"{key}.span: the bridge has no girder in the {load.span} span to carry it"
    elif load.at is not None:
        yield from on_structure(f"{key}.at", load.at, spans[load.span], f"{load.span} span")
    else:
        yield from on_loaded_length(
            key, load.start, load.end, spans[load.span], f"{load.span} span"
        )


Loads = Sequence[Load | Mapping[str, Any]]
"""One load case, as `Bridge.solve_many` takes it."""
