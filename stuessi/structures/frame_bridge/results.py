"""A solved frame bridge."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.core.arrays import Array, peak
from stuessi.model.governing import Range, peaks
from stuessi.model.reactions import Reaction
from stuessi.model.result import Diagrams, Result
from stuessi.model.structure import Input

if TYPE_CHECKING:
    from stuessi.structures.frame_bridge.model import FrameBridge

LEFT_OUT = (
    "the critical factor is found in exact geometry, with the dead load as it is; the buckling of "
    "the towers between their pins, and out of the plane, is not checked"
)


class Stability(NamedTuple):
    """A factor on the live loads up to which the frame stands, and whether it buckles there."""

    factor: float
    buckles: bool


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class FrameResult(Diagrams, Result):
    """The bridge under one load case. Fields are what it adds to the dead-load state."""

    model: "FrameBridge" = field(repr=False)
    notes: tuple[str, ...] = (LEFT_OUT,)
    theory: str
    """The theory that was used."""
    cable_pull: float
    """The cable's total horizontal pull at midspan."""
    cable_pull_dead: float
    """Its share from dead load."""
    cable_tension: float
    """The largest force along the cable, backstays included."""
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
    """What the dead load that follows closure has put there before; the total is the sum."""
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
    """There, in the left and the right leg. Tension inside the frame is positive."""
    _case: Cases = field(repr=False)

    @property
    def critical_factors(self) -> Array:
        """The factor on loads, temperatures and movements at which the frame buckles.

        It is empty if a hanger goes slack first, or if the frame stands 64 times these.
        """
        return np.array([self._stability.factor] * self._stability.buckles)

    @cached_property
    def _stability(self) -> Stability:
        return self.model._stability(self._case)

    def _total_ranges(self) -> Iterator[Range]:
        yield self._range("legs", "added moment", "F·L", *peaks(self.leg_moments))
        yield from super()._total_ranges()

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"critical_factors": self.critical_factors.tolist()}

    def summary(self) -> list[Input]:
        total = self.moment + self.moment_dead
        sway = [self._value("sway", self.sway, "L")] * (self.theory == "exact")
        bound = ", more than" * (not self._stability.buckles)
        return [
            self._value("cable pull, horizontal", self.cable_pull, "F"),
            self._value("of which dead load", self.cable_pull_dead, "F"),
            self._value("largest cable tension", self.cable_tension, "F"),
            self._value("frame thrust, left", self.frame_thrust[0], "F"),
            self._value("frame thrust, right", self.frame_thrust[1], "F"),
            self._value("of each, dead load", self.frame_thrust_dead, "F"),
            *self._extremes(*self.plotted),
            self._value("largest moment with dead load", total.max(), "F·L"),
            self._value("smallest moment with dead load", total.min(), "F·L"),
            self._value(
                "largest added moment in a leg, unsigned", peak(self.leg_moments).max(), "F·L"
            ),
            *self._hanger_extremes(),
            *sway,
            self._value(f"critical factor on the live loads{bound}", self._stability.factor),
        ]
