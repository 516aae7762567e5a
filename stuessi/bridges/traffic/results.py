"""The extreme values under traffic, and the loads that cause them."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from stuessi.bridges.engine import FIELDS
from stuessi.core.arrays import Array
from stuessi.model.reactions import Reaction
from stuessi.model.record import Record
from stuessi.model.result import Diagrams, SpanwiseResult
from stuessi.model.structure import Input, Structure


@dataclass(frozen=True, kw_only=True, eq=False)
class Bounds(Record):
    """The extremes of one quantity, and what causes them.

    Each part has an entry for each station or hanger. Of a single force it is that entry alone.
    """

    max: Any
    """The largest value. At a hanger the shear's extremes cover both sides."""
    min: Any
    """The smallest value."""
    max_loads: list[Any]
    """The governing loads, in the form of ``[[loads]]``."""
    min_loads: list[Any]
    """Likewise for the smallest value."""
    max_temperature: Any
    """The temperature that goes with `max_loads`."""
    min_temperature: Any
    """The temperature that goes with `min_loads`."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SpanEnvelope(Diagrams):
    """The envelope of one span."""

    moment: Bounds
    shear: Bounds
    deflection: Bounds
    moment_dead: Array | None = None
    """In a frame's girder: the moment of the dead load, to which `moment` adds."""
    hanger_x: Array | None = None
    """Under a cable: where the hangers are, or for close hangers where their forces are given."""
    hanger_forces: Bounds | None = None
    """Their tension, dead load included; for close hangers, per length."""
    post_x: Array | None = None
    """On an arch: where the posts or hangers are."""
    post_forces: Bounds | None = None
    """The compression of the posts, or the tension of a tied arch's hangers."""

    def columns(self) -> dict[str, Any]:
        bounds = ((name, end) for name in FIELDS for end in ("max", "min"))
        return {"x": self.x} | {f"{n}_{end}": getattr(getattr(self, n), end) for n, end in bounds}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Envelope(SpanwiseResult[SpanEnvelope]):
    """The extremes under traffic. Forces include the dead load; what a bridge lacks is None."""

    model: Structure = field(repr=False)
    theory: str
    """The theory of every solution in it."""
    reactions: dict[str, Reaction[Bounds]]
    """By support."""
    cable_pull: Array | None = None
    """The smallest and the largest total horizontal pull at the middle of the main span."""
    cable_tension: Bounds | None = None
    """Of the largest force along the cable, backstays included."""
    frame_thrust: Bounds | None = None
    """At a frame's left and right foot."""
    thrust: Bounds | None = None
    """Of an arch, at its crown."""
    arch_compression: Bounds | None = None
    """Of the largest force in a bar of the arch."""

    def summary(self) -> list[Input]:
        return [*self._totals(), *self._extremes(*self.plotted), *self._hanger_extremes()]

    def _totals(self) -> Iterator[Input]:
        if self.cable_pull is not None:
            yield self._value("largest cable pull", self.cable_pull[1], "F")
            yield self._value("smallest cable pull", self.cable_pull[0], "F")
        if self.cable_tension:
            yield self._value("largest cable tension", self.cable_tension.max, "F")
        if self.arch_compression:
            yield self._value("largest compression in the arch", self.arch_compression.max, "F")
        for name, bounds in (("frame thrust", self.frame_thrust), ("thrust", self.thrust)):
            if bounds:
                yield self._value(f"largest {name}", np.max(bounds.max), "F")
                yield self._value(f"smallest {name}", np.min(bounds.min), "F")
