"""The extreme values under traffic, and the loads that cause them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from stuessi.core.arrays import Array
from stuessi.model.governing import Bounds, Effect
from stuessi.model.quantities import DEFLECTION, MOMENT, SHEAR, Quantity
from stuessi.model.reactions import Reaction
from stuessi.model.result import Diagrams, HangerForces, Row, SpanwiseResult
from stuessi.model.wording import Name

if TYPE_CHECKING:
    from stuessi.bridges.model import Bridge


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SpanEnvelope(Diagrams):
    """The envelope of one span."""

    moment: Bounds
    shear: Bounds
    deflection: Bounds
    moment_dead: Array | None = None
    """In a frame's girder: the moment of the dead load, to which `moment` adds."""
    hanger_x: Array | None = None
    """Under a cable: where the hangers are or, if they are continuous, where forces are given."""
    hanger_forces: Bounds | None = None
    """Their tension, dead load included; for continuous hangers, per length."""
    post_x: Array | None = None
    """On an arch: where the posts or hangers are."""
    post_forces: Bounds | None = None
    """The compression of the posts, or the tension of a tied arch's hangers."""

    def _curves(self) -> Mapping[Quantity, Array | Bounds]:
        return {MOMENT: self.moment, SHEAR: self.shear, DEFLECTION: self.deflection}

    def _hanger_forces(self) -> HangerForces | None:
        if self.hanger_x is not None and self.hanger_forces:
            return HangerForces(self.hanger_x, self.hanger_forces)
        if self.post_x is not None and self.post_forces:
            return HangerForces(self.post_x, self.post_forces)
        return None

    def _dead_moment(self) -> Array | None:
        return self.moment_dead


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Envelope(SpanwiseResult[SpanEnvelope]):
    """The extremes under traffic. Forces include the dead load; what a bridge lacks is None."""

    model: "Bridge[Any]" = field(repr=False)
    theory: str
    """The theory of every solution in it."""
    reactions: dict[str, Reaction[Bounds]]
    """By support."""
    cable_pull: Array | None = None
    """The smallest and the largest horizontal cable force H at the middle of the main span."""
    cable_tension: Bounds | None = None
    """Of the largest force along the cable, backstays included."""
    frame_thrust: Bounds | None = None
    """At a frame's left and right foot."""
    thrust: Bounds | None = None
    """Of an arch, at its crown."""
    arch_compression: Bounds | None = None
    """Of the largest force in a bar of the arch."""
    arch_moments: Bounds | None = None
    """With rigid joints: of the arch's moment at each, springings included."""
    arch_moment_peaks: Bounds | None = None
    """Of its largest and of its smallest moment, at the joints or between them."""
    _bounds: dict[str, Bounds] = field(repr=False)
    """Of each of the bridge's totals, by its key."""

    def summary(self) -> list[Row]:
        return [*self._total_rows(), *self._extreme_rows(*self._plotted()), *self._hanger_rows()]

    def _theory(self) -> str:
        return self.theory

    def _reactions(self) -> Mapping[str, Reaction[Any]]:
        return self.reactions

    def _other_effects(self) -> Iterator[Effect]:
        return (total.effect(self._bounds[total.key]) for total in self.model._totals())

    def _total_rows(self) -> Iterator[Row]:
        if self.cable_pull is not None:
            smallest, largest = self.cable_pull
            for word, value in (("largest", largest), ("smallest", smallest)):
                name = Name(f"{word} cable pull", f"{word} horizontal cable force H")
                yield self._row(name, value, "F")
        if self.cable_tension:
            yield self._row("largest cable tension", self.cable_tension.max, "F")
        if self.arch_compression:
            yield self._row("largest compression in the arch", self.arch_compression.max, "F")
        if self.arch_moment_peaks:
            yield self._row("largest moment in the arch", self.arch_moment_peaks.max[0], "F·L")
            yield self._row("smallest moment in the arch", self.arch_moment_peaks.min[1], "F·L")
        for what, bounds in (("frame thrust", self.frame_thrust), ("thrust", self.thrust)):
            if bounds:
                yield self._row(f"largest {what}", np.max(bounds.max), "F")
                yield self._row(f"smallest {what}", np.min(bounds.min), "F")
