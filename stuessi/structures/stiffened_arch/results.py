"""A solved stiffened arch."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from stuessi.core.arrays import Array
from stuessi.model.governing import Effect, critical
from stuessi.model.quantities import BENDING, DEFLECTION, MODES, MOMENT, SHEAR, Quantity
from stuessi.model.reactions import Reaction
from stuessi.model.result import Diagrams, HangerForces, Result, Row
from stuessi.model.wording import Name
from stuessi.structures.stiffened_arch.arch import Arch

if TYPE_CHECKING:
    from stuessi.structures.stiffened_arch.model import StiffenedArch


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ArchResult(Diagrams, Result):
    """The buckling of a stiffened arch and, if it has loads, its forces. Else these are None."""

    model: "StiffenedArch" = field(repr=False)
    theory: str
    """The theory that was used."""
    critical_thrusts: Array
    """The horizontal thrusts at which the arch buckles under a uniform load, ascending.

    All theories but "classical" give those of "improved". A tied arch has at most one, which
    is the same by all theories.
    """
    bar_critical_thrust: float | None = None
    """With ``arch_EI``: the thrust at which the steepest bar buckles between its joints."""
    modes: Array
    """The girder's deflection in each mode, scaled to a peak of 1."""
    post_x: Array
    """The places of the arch's joints, springings included."""
    joint_movements: Array
    """Their movement to the right in each buckling mode, to the scale of `modes`."""
    thrust: float | None = None
    """The total horizontal thrust at the crown."""
    thrust_dead: float | None = None
    """Its share from dead load."""
    arch_compression: float | None = None
    """The largest force in a bar of the arch."""
    bar_forces: Array | None = None
    """The compression of each, from left to right."""
    moment: Array | None = None
    """In the girder; sagging is positive."""
    shear: Array | None = None
    """In the girder, dM/dx."""
    deflection: Array | None = None
    """Of the girder; down is positive."""
    post_forces: Array | None = None
    """At ``post_x[1:-1]``: the compression of the posts, or the tension of a tie's hangers."""
    joint_displacements: Array | None = None
    """At `post_x`: the movement to the right under the loads."""
    reactions: dict[str, Reaction[float]] | None = None
    """Of the springings and the girder's bearings. A tied arch stands on the bearings alone."""

    def summary(self) -> list[Row]:
        if self.thrust is None:
            return list(self._critical_rows())
        return [
            self._row(Name("thrust, horizontal", "horizontal thrust H"), self.thrust, "F"),
            self._row("of which dead load", self.thrust_dead or 0.0, "F"),
            self._row("largest compression in the arch", self.arch_compression or 0.0, "F"),
            *self._extreme_rows(*BENDING),
            *self._hanger_rows(),
            *self._critical_rows(),
        ]

    def _critical_rows(self) -> Iterator[Row]:
        for number, thrust in enumerate(self.critical_thrusts, start=1):
            yield self._row(f"critical thrust {number}", thrust, "F")
        if self.critical_thrusts.size:
            load = 8 * self.model.rise * self.critical_thrusts[0] / self.model.span**2
            name = Name("uniform load at the first", "uniform load at critical thrust 1")
            yield self._row(name, load, "F/L")
        if self.bar_critical_thrust:
            yield self._row("critical thrust of a single bar", self.bar_critical_thrust, "F")

    def _theory(self) -> str:
        return self.theory

    def _curves(self) -> Mapping[Quantity, Array]:
        if self.moment is None or self.shear is None or self.deflection is None:
            return {}
        return {MOMENT: self.moment, SHEAR: self.shear, DEFLECTION: self.deflection}

    def _modes(self) -> Mapping[Quantity, Array]:
        return {MODES: self.modes}

    def _plotted(self) -> tuple[Quantity, ...]:
        return (MODES,) if self.thrust is None else BENDING

    def _hanger_forces(self) -> HangerForces | None:
        if self.post_forces is None:
            return None
        return HangerForces(self.post_x[1:-1], self.post_forces)

    def _hanger_lengths(self, span: str) -> dict[str, Array]:
        return {"length": np.abs(Arch(self.model, "improved").h[1:-1])}

    def _reactions(self) -> Mapping[str, Reaction[Any]]:
        return self.reactions or {}

    def _other_effects(self) -> Iterator[Effect]:
        if self.thrust is not None and self.arch_compression is not None:
            yield from (total.effect(vars(self)[total.key]) for total in self.model._totals())
        if self.critical_thrusts.size:
            name = Name("critical thrust of the whole", "critical thrust of the whole arch")
            yield critical(name, self.critical_thrusts[0], "F")
        if self.bar_critical_thrust:
            yield critical(Name("critical thrust of a single bar"), self.bar_critical_thrust, "F")
