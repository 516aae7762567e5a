"""A solved suspension bridge."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from stuessi.core.arrays import Array
from stuessi.model.reactions import Reaction
from stuessi.model.result import Diagrams, SpanwiseResult
from stuessi.model.structure import Input
from stuessi.structures.suspension_bridge.lengths import Lengths

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.model import SuspensionBridge


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SpanResult(Diagrams):
    """One suspended span. `x` counts from its left bearing."""

    moment: Array
    """In the girder; sagging is positive."""
    shear: Array
    """In the girder, dM/dx."""
    deflection: Array
    """Of the girder; down is positive."""
    horizontal_pull: Array
    """Of the cable, dead load included."""
    cable_movement: Array
    """Of the cable, to the right; at the ends, that of the tower top or anchor."""
    hanger_x: Array
    """Where the hangers are; for close hangers, where their forces are given."""
    hanger_forces: Array
    """Their tension, dead load included; for close hangers, per length."""
    hanger_lengths: Array
    """From the cable to the girder's axis, under dead load."""
    hanger_lengths_unstressed: Array
    """The same without their force."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SuspensionResult(SpanwiseResult[SpanResult]):
    """The bridge under one load case."""

    model: "SuspensionBridge" = field(repr=False)
    theory: str
    """The theory that was used."""
    cable_pull: float
    """The total horizontal pull at the middle of the main span."""
    cable_pull_dead: float
    """Its share from dead load."""
    cable_tension: float
    """The largest force along the cable, backstays included."""
    reactions: dict[str, Reaction[float]]
    """Of the anchors, the towers and the bearings, from left to right."""
    cable_length_unstressed: float
    """From anchor to anchor."""
    _lengths: Lengths = field(repr=False)

    @property
    def free_sag(self) -> float | None:
        """Of the main span before the deck is hung; None without ``cable.weight``."""
        return self._lengths.free_sag

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"free_sag": self.free_sag}

    def summary(self) -> list[Input]:
        return [
            self._value("cable pull, horizontal", self.cable_pull, "F"),
            self._value("of which dead load", self.cable_pull_dead, "F"),
            self._value("largest cable tension", self.cable_tension, "F"),
            *self._extremes(*self.plotted),
            *self._hanger_extremes(),
            self._value("unstressed length of the cable", self.cable_length_unstressed, "L"),
            *(self._value("free sag", sag, "L") for sag in [self.free_sag] if sag is not None),
        ]
