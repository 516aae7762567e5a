"""A solved stiffened arch."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from stuessi.bridges.totals import ARCH_MOMENT_PEAKS, MOVEMENTS, movement_table
from stuessi.core.arrays import Array, in_steps
from stuessi.model.governing import (
    CRITICAL_FACTOR,
    NOTICEABLY_LOWER,
    Effect,
    End,
    critical,
    critical_load,
)
from stuessi.model.quantities import BENDING, DEFLECTION, MODES, MOMENT, SHEAR, Quantity
from stuessi.model.reactions import Reaction
from stuessi.model.result import Detail, Diagrams, HangerForces, Result, Row
from stuessi.model.utilisation import Sections
from stuessi.model.wording import Name
from stuessi.structures.stiffened_arch.arch import Arch

if TYPE_CHECKING:
    from stuessi.structures.stiffened_arch.model import StiffenedArch
    from stuessi.structures.stiffened_arch.stability import Stability

REAL_LOAD = Name("uniform load at loss of stability", "uniform load at the real loss of stability")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ArchResult(Diagrams, Result):
    """The buckling of a stiffened arch and, if it has loads, its forces. Else these are None."""

    model: "StiffenedArch" = field(repr=False)
    theory: str
    """The theory that was used."""
    critical_thrusts: Array
    """The horizontal thrusts at which the arch buckles under a uniform load, ascending.

    They are those of linear buckling. All theories but "classical" give those of "improved". A tied
    arch of the paper's kind has at most one, which is the same by all theories.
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
    arch_moments: Array | None = None
    """With rigid joints: the arch's moment at `post_x`; sagging is positive."""
    arch_moment_peaks: Array | None = None
    """Its largest and its smallest moment, at the joints or between them."""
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
    movements: dict[str, float] | None = None
    """Of the girder's bearings, to the right."""
    reactions: dict[str, Reaction[float]] | None = None
    """Of the springings and the girder's bearings. A tied arch stands on the bearings alone."""
    _girder_compression: Array | None = field(default=None, repr=False)
    _arch_moment: Array | None = field(default=None, repr=False)
    _stability: "Stability" = field(repr=False)

    @property
    def critical_factors(self) -> Array:
        """The one factor on dead and live load together at which the arch loses its stability.

        It is found in exact geometry, covers the single bars if there is an ``arch_EI``, and is no
        more than that of linear buckling. It is empty without loads, or if nothing can buckle.
        """
        factor = self._stability.factor
        return np.array([factor]) if np.isfinite(factor) else np.empty(0)

    @property
    def critical_load(self) -> float | None:
        """The uniform load, dead load included, at which the whole loses its stability.

        It is found in exact geometry, and is below that of the first critical thrust if the arch
        flattens first.
        """
        load = self._stability.uniform_load
        return load if np.isfinite(load) else None

    def to_dict(self) -> dict[str, Any]:
        found = {"critical_factors": self.critical_factors.tolist()}
        return super().to_dict() | found | {"critical_load": self.critical_load}

    def summary(self) -> list[Row]:
        if self.thrust is None:
            return list(self._critical_rows())
        return [
            self._row(Name("thrust, horizontal", "horizontal thrust H"), self.thrust, "F"),
            self._row("of which dead load", self.thrust_dead or 0.0, "F"),
            self._row("largest compression in the arch", self.arch_compression or 0.0, "F"),
            *self._arch_rows(),
            *self._extreme_rows(*BENDING),
            *self._hanger_rows(),
            *self._critical_rows(),
        ]

    def _arch_rows(self) -> Iterator[Row]:
        if self.arch_moment_peaks is not None:
            for end, moment in zip(End, self.arch_moment_peaks):
                yield self._row(f"{end.word} moment in the arch", moment, "F·L")

    def _critical_rows(self) -> Iterator[Row]:
        for number, thrust in enumerate(self.critical_thrusts, start=1):
            name = Name(f"critical thrust {number}", f"linear critical thrust {number}")
            yield self._row(name, thrust, "F")
        if self.critical_thrusts.size:
            load = 8 * self.model.rise * self.critical_thrusts[0] / self.model.span**2
            name = Name("uniform load at the first", "uniform load at critical thrust 1")
            yield self._row(name, load, "F/L")
            if self.critical_load and self.critical_load < NOTICEABLY_LOWER * load:
                yield self._row(REAL_LOAD, self.critical_load, "F/L")
        if self.bar_critical_thrust:
            yield self._row("critical thrust of a single bar", self.bar_critical_thrust, "F")
        for factor in self.critical_factors:
            name = Name(CRITICAL_FACTOR, f"{CRITICAL_FACTOR.label} on dead and live load")
            yield self._row(name, factor)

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

    def _details(self) -> dict[str, Detail]:
        movements = movement_table(self.model, self.movements or {})
        if self.arch_moments is None:
            return movements
        columns = {("x", "L"): self.post_x.tolist(), ("moment", "F·L"): self.arch_moments.tolist()}
        return {
            "arch": Detail("The arch's moments at its joints; sagging is positive.", columns)
        } | movements

    def _other_effects(self) -> Iterator[Effect]:
        for total in self.model._totals() if self.thrust is not None else ():
            effect = total.effect(vars(self)[total.key])
            if total == ARCH_MOMENT_PEAKS and self._arch_moment is not None:
                x = np.linspace(0, self.model.span, len(self._arch_moment))
                noise = self._noise(MOMENT)
                effect = replace(effect, values=self._arch_moment, x=x, noise=noise)
            yield effect
        movements = MOVEMENTS.effects(self.movements or {}, self.model._places())
        yield from filter(self._shows, movements)
        yield from self._effects_beyond_envelope()

    def _critical_factor(self) -> float | None:
        return min(self.critical_factors.tolist(), default=None)

    def _sections(self, member: str, quantities: tuple[str, ...]) -> Iterator[Sections]:
        if self.bar_forces is None or self._girder_compression is None:
            return
        if member == "girder":
            fields = {quantity.key: values for quantity, values in self._curves().items()}
            yield Sections("main", self.x, fields | {"axial": self._girder_compression})
        elif member != "arch":
            yield from self._hanger_sections()
        elif self._arch_moment is None:
            x, forces = in_steps(self.post_x, self.bar_forces)
            yield Sections("main", x, {"axial": forces})
        else:
            places = np.linspace(0, self.model.span, len(self._arch_moment))
            in_a_bar = (len(places) - 1) // self.model.panels
            x, forces = in_steps(places, np.repeat(self.bar_forces, in_a_bar))
            moment = np.interp(x, places, self._arch_moment)
            yield Sections("main", x, {"axial": forces, "moment": moment})

    def _effects_beyond_envelope(self) -> Iterator[Effect]:
        if self.critical_thrusts.size:
            name = Name("critical thrust of the whole", "linear critical thrust of the whole arch")
            yield critical_load(name, self.critical_thrusts[0])
        if self.bar_critical_thrust:
            yield critical_load(Name("critical thrust of a single bar"), self.bar_critical_thrust)
        for factor in self.critical_factors:
            yield critical(CRITICAL_FACTOR, factor, heading="α_cr")
