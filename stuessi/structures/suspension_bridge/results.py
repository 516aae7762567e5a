"""A solved suspension bridge."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from stuessi.core.arrays import Array
from stuessi.model.result import Diagrams, SpanwiseResult
from stuessi.model.structure import Input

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

    def summary(self) -> list[Input]:
        rows = [
            self._value("cable pull, horizontal", self.cable_pull, "F"),
            self._value("of which dead load", self.cable_pull_dead, "F"),
            *self._extremes(*self.plotted),
        ]
        for name, girder in self.model.girders().items():
            forces, pattern = self.spans[name].hanger_forces, "F" if girder.panels else "F/L"
            where = f" ({name} span)" if len(self.spans) > 1 else ""
            rows.append(self._value(f"largest hanger force{where}", forces.max(), pattern))
            rows.append(self._value(f"smallest hanger force{where}", forces.min(), pattern))
        return rows
