"""A solved frame bridge."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.totals import (
    CABLE_FORCE,
    CABLE_FORCE_ROW,
    CABLE_TENSION,
    CABLE_TENSIONS,
    FRAME_THRUST,
    MOVEMENTS,
    movement_table,
)
from stuessi.core.arrays import Array
from stuessi.model.governing import CRITICAL_FACTOR, Effect, critical
from stuessi.model.quantities import BENDING, DEAD_MOMENT, DEFLECTION, MOMENT, SHEAR, Quantity
from stuessi.model.reactions import Reaction
from stuessi.model.result import TOTAL_MOMENT, Detail, Diagrams, HangerForces, Result, Row
from stuessi.model.utilisation import Sections
from stuessi.model.wording import Caution, Name

if TYPE_CHECKING:
    from stuessi.structures.frame_bridge.model import FrameBridge

GIRDER_LOAD = Quantity("girder_load", "F/L", Name("load on the girder"))
CABLE_LOAD = Quantity("cable_load", "F/L", Name("load on the cable"))

LEFT_OUT = Caution(
    "frame-buckling-unchecked",
    "the critical load factor is found in exact geometry, with the dead load as it is; the "
    "buckling of the towers between their pins, and out of the plane, is not checked",
)


class Stability(NamedTuple):
    """A factor on the live loads up to which the frame stands, and whether it buckles there."""

    factor: float
    buckles: bool


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class FrameResult(Diagrams, Result):
    """The bridge under one load case. Fields are what it adds to the dead-load state."""

    model: "FrameBridge" = field(repr=False)
    notes: tuple[Caution, ...] = (LEFT_OUT,)
    theory: str
    """The theory that was used."""
    cable_pull: float
    """The total horizontal cable force H at midspan."""
    cable_pull_dead: float
    """Its share from dead load."""
    cable_tension: float
    """The largest force along the cable, backstays included."""
    cable_tensions: dict[str, float]
    """The largest in the backstays, "left" and "right", and in the "main" span."""
    movements: dict[str, float]
    """Of the tower tops, to the right."""
    reactions: dict[str, Reaction[float]]
    """Of the anchors and the feet, from left to right."""
    hanger_x: Array
    """Where the hangers are."""
    hanger_forces: Array
    """Their tension, dead load included."""
    frame_thrust: Array
    """The total horizontal thrust at the left and at the right foot."""
    frame_thrust_dead: float
    """Its share from dead load, which is the same at both."""
    sway: float
    """The mean movement of the corners to the right. Only "exact" finds one."""
    moment: Array
    """In the girder; sagging is positive."""
    moment_dead: Array
    """What the superimposed dead load has put there before; the total is the sum."""
    shear: Array
    """In the girder, dM/dx."""
    deflection: Array
    """Of the girder; down is positive."""
    girder_load: Array
    """The share of the line loads that the girder carries, the paper's p_t."""
    cable_load: Array
    """The share that the hangers pass to the cable, p_k."""
    leg_y: Array
    """Heights above the feet."""
    leg_moments: Array
    """There, in the left and right leg, added to the dead load's. Tension inside is positive."""
    leg_moments_dead: Array
    """What the superimposed dead load has put there before; the total is the sum."""
    _case: Cases = field(repr=False)
    _shear_dead: Array = field(repr=False)
    _girder_compression: Array = field(repr=False)
    _leg_compression: Array = field(repr=False)
    _cable: tuple[Array, ...] = field(repr=False)

    @property
    def critical_factors(self) -> Array:
        """The factor on loads, temperatures and movements at which the frame buckles.

        It is empty if a hanger goes slack or the girder's slope reaches 0.5 first, or if the frame
        stands 64 times these.
        """
        if self._stability.buckles:
            return np.array([self._stability.factor])
        return np.empty(0)

    @property
    def _total_leg_moments(self) -> Array:
        return self.leg_moments + self.leg_moments_dead

    @cached_property
    def _stability(self) -> Stability:
        return self.model._stability(self._case)

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"critical_factors": self.critical_factors.tolist()}

    def summary(self) -> list[Row]:
        total = self.moment + self.moment_dead
        left_thrust, right_thrust = self.frame_thrust
        in_legs = np.abs(self.leg_moments).max()
        rows = [
            self._row(CABLE_FORCE_ROW, self.cable_pull, "F"),
            self._row("of which dead load", self.cable_pull_dead, "F"),
            self._row("largest cable tension", self.cable_tension, "F"),
            self._row("frame thrust, left", left_thrust, "F"),
            self._row("frame thrust, right", right_thrust, "F"),
            self._row("of each, dead load", self.frame_thrust_dead, "F"),
            *self._extreme_rows(*BENDING),
            self._row("largest moment with dead load", total.max(), "F·L"),
            self._row("smallest moment with dead load", total.min(), "F·L"),
            self._row("largest added moment in a leg, unsigned", in_legs, "F·L"),
        ]
        if self.model.dead_load.after_closure:
            with_dead_load = np.abs(self._total_leg_moments).max()
            name = "largest moment in a leg with dead load, unsigned"
            rows.append(self._row(name, with_dead_load, "F·L"))
        rows += self._hanger_rows()
        if self.theory == "exact":
            rows.append(self._row("sway", self.sway, "L"))
        on_what = " on the live loads"
        if not self._stability.buckles:
            on_what += ", more than"
        name = Name(CRITICAL_FACTOR + on_what, CRITICAL_FACTOR.label + on_what)
        return [*rows, self._row(name, self._stability.factor)]

    def _theory(self) -> str:
        return self.theory

    def _curves(self) -> Mapping[Quantity, Array]:
        return {
            MOMENT: self.moment,
            DEAD_MOMENT: self.moment_dead,
            SHEAR: self.shear,
            DEFLECTION: self.deflection,
            GIRDER_LOAD: self.girder_load,
            CABLE_LOAD: self.cable_load,
        }

    def _dead_moment(self) -> Array:
        return self.moment_dead

    def _hanger_forces(self) -> HangerForces:
        return HangerForces(self.hanger_x, self.hanger_forces)

    def _hanger_lengths(self, span: str) -> dict[str, Array]:
        _, girder, cable = self.model.outline()
        return {"length": (cable - girder)[1:-1]}

    def _reactions(self) -> Mapping[str, Reaction[Any]]:
        return self.reactions

    def _other_effects(self) -> Iterator[Effect]:
        yield from self._leg_effects()
        yield CABLE_TENSION.effect(self.cable_tension)
        yield CABLE_FORCE.effect(self.cable_pull)
        yield FRAME_THRUST.effect(self.frame_thrust)
        places = self.model._places()
        yield from CABLE_TENSIONS.effects(self.cable_tensions, places)
        yield from (e for e in MOVEMENTS.effects(self.movements, places) if self._shows(e))
        yield from self._stability_effects()

    def _effects_beyond_envelope(self) -> Iterator[Effect]:
        yield from self._leg_effects()
        yield from self._stability_effects()

    def _leg_effects(self) -> Iterator[Effect]:
        yield Effect(Name("legs"), Name("added moment"), "F·L", self.leg_moments)
        if self.model.dead_load.after_closure:
            yield Effect(Name("legs"), TOTAL_MOMENT, "F·L", self._total_leg_moments)

    def _stability_effects(self) -> Iterator[Effect]:
        if self._stability.buckles:
            yield critical(CRITICAL_FACTOR, self._stability.factor, heading="α_cr")

    def _critical_factor(self) -> float | None:
        """If the frame does not buckle, the factor up to which it is known to stand."""
        return self._stability.factor

    def _sections(self, member: str, quantities: tuple[str, ...]) -> Iterator[Sections]:
        if member == "hangers":
            yield from self._hanger_sections()
        elif member == "girder":
            totals = {
                "moment": self.moment + self.moment_dead,
                "shear": self.shear + self._shear_dead,
                "axial": self._girder_compression,
                "deflection": self.deflection,
            }
            yield Sections("main", self.x, totals)
        elif member == "legs":
            for side, M, N in zip(
                ("left", "right"), self._total_leg_moments, self._leg_compression
            ):
                Q = np.gradient(M, self.leg_y, edge_order=2)
                yield Sections(
                    side, self.leg_y, {"moment": M, "shear": Q, "axial": np.full_like(M, N)}
                )
        else:
            x, tension = self._cable
            yield Sections("main", x, {"axial": tension})
            for side in ("left", "right"):
                ends = np.array([0, self.model.backstays.length])
                yield Sections(side, ends, {"axial": np.full(2, self.cable_tensions[side])})

    def _details(self) -> dict[str, Detail]:
        quarters = slice(None, None, len(self.leg_y) // 4)
        columns = {("y", "L"): self.leg_y[quarters].tolist()}
        for what, moments in (("added", self.leg_moments), ("total", self._total_leg_moments)):
            for side, values in zip(("left", "right"), moments[:, quarters].tolist()):
                columns[f"{side}, {what}", "F·L"] = values
        caption = "Moments in the legs: added by the loads, and with dead load."
        return {"legs": Detail(f"{caption} Tension inside is positive.", columns)} | movement_table(
            self.model, self.movements
        )
