"""A solved suspension bridge."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from stuessi.bridges.totals import (
    CABLE_FORCE,
    CABLE_FORCE_ROW,
    CABLE_TENSION,
    CABLE_TENSIONS,
    MOVEMENTS,
    movement_table,
)
from stuessi.core.arrays import Array
from stuessi.model.governing import Effect
from stuessi.model.quantities import DEFLECTION, MOMENT, SHEAR, Quantity
from stuessi.model.reactions import Reaction
from stuessi.model.result import Detail, Diagrams, HangerForces, Row, SpanwiseResult
from stuessi.model.utilisation import Sections
from stuessi.model.wording import Name
from stuessi.structures.suspension_bridge.lengths import Lengths

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.model import SuspensionBridge

HORIZONTAL_FORCE = Quantity("horizontal_pull", "F", Name("horizontal cable force H"))
CABLE_MOVEMENT = Quantity("cable_movement", "L", Name("cable movement"))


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
    """The horizontal cable force H, dead load included."""
    cable_movement: Array
    """Of the cable, to the right; at the ends, that of the tower top or anchor."""
    hanger_x: Array
    """Where the hangers are or, if they are continuous, where their forces are given."""
    hanger_forces: Array
    """Their tension, dead load included; for continuous hangers, per length."""
    hanger_lengths: Array
    """From the cable to the girder's axis, under dead load."""
    hanger_lengths_unstressed: Array
    """The same without their force."""
    _cable: tuple[Array, ...] = field(repr=False)
    """Places, and the cable's tension there."""
    _compression: Array = field(repr=False)
    """In the girder, from the tilted hangers."""

    def _curves(self) -> Mapping[Quantity, Array]:
        return {
            MOMENT: self.moment,
            SHEAR: self.shear,
            HORIZONTAL_FORCE: self.horizontal_pull,
            DEFLECTION: self.deflection,
            CABLE_MOVEMENT: self.cable_movement,
        }

    def _hanger_forces(self) -> HangerForces:
        return HangerForces(self.hanger_x, self.hanger_forces)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SuspensionResult(SpanwiseResult[SpanResult]):
    """The bridge under one load case."""

    model: "SuspensionBridge" = field(repr=False)
    theory: str
    """The theory that was used."""
    cable_pull: float
    """The total horizontal cable force H at the middle of the main span."""
    cable_pull_dead: float
    """Its share from dead load."""
    cable_tension: float
    """The largest force along the cable, backstays included."""
    cable_tensions: dict[str, float]
    """The largest in each span or backstay: "left", "main" and "right"."""
    movements: dict[str, float]
    """To the right, of the tower tops; by "exact" also of the bearings."""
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

    def summary(self) -> list[Row]:
        rows = [
            self._row(CABLE_FORCE_ROW, self.cable_pull, "F"),
            self._row("of which dead load", self.cable_pull_dead, "F"),
            self._row("largest cable tension", self.cable_tension, "F"),
            *self._extreme_rows(*self._plotted()),
            *self._hanger_rows(),
            self._row("unstressed length of the cable", self.cable_length_unstressed, "L"),
        ]
        if self.free_sag is not None:
            rows.append(self._row("free sag", self.free_sag, "L"))
        return rows

    def _unfactored_only(self) -> tuple[str, ...]:
        return "unstressed length of the cable", "free sag"

    def _theory(self) -> str:
        return self.theory

    def _reactions(self) -> Mapping[str, Reaction[Any]]:
        return self.reactions

    def _other_effects(self) -> Iterator[Effect]:
        yield CABLE_TENSION.effect(self.cable_tension)
        yield CABLE_FORCE.effect(self.cable_pull)
        places = self.model._places()
        if len(self.cable_tensions) > 1:
            yield from CABLE_TENSIONS.effects(self.cable_tensions, places)
        yield from (e for e in MOVEMENTS.effects(self.movements, places) if self._shows(e))

    def _sections(self, member: str, quantities: tuple[str, ...]) -> Iterator[Sections]:
        if member == "hangers":
            yield from self._hanger_sections()
        elif member == "girder":
            for name, span in self.spans.items():
                fields = {quantity.key: values for quantity, values in span._curves().items()}
                yield Sections(name, span.x, fields | {"axial": span._compression})
        else:
            yield from map(self._cable_sections, self.cable_tensions)

    def _cable_sections(self, name: str) -> Sections:
        largest = self.cable_tensions[name]
        if name not in self.spans:
            x = np.array(self.model._members()["cable"].extents[name])
            return Sections(name, x, {"axial": np.full(2, largest)})
        x, tension = self.spans[name]._cable
        # With continuous hangers the largest lies half a panel further out.
        return Sections(name, x, {"axial": np.where(tension == tension.max(), largest, tension)})

    def _details(self) -> dict[str, Detail]:
        places = self.model._places()
        cable = list(map(self._cable_sections, self.cable_tensions))
        columns: dict[tuple[str, str], Any] = {
            ("part", ""): [places[part.span].label for part in cable],
            ("largest tension", "F"): list(self.cable_tensions.values()),
            ("at x", "L"): [float(part.x[part.values["axial"].argmax()]) for part in cable],
        }
        tensions = Detail("The cable's tension. A backstay's is the same all along.", columns)
        return {"cable": tensions} | movement_table(self.model, self.movements)

    def _hanger_lengths(self, span: str) -> dict[str, Array]:
        lengths = {"length": self.spans[span].hanger_lengths}
        if self.model.hangers:
            lengths["unstressed length"] = self.spans[span].hanger_lengths_unstressed
        return lengths
