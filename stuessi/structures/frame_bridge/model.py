"""The input of a frame-stiffened suspension bridge."""

from collections.abc import Iterator
from typing import Annotated, Any, ClassVar, Literal

import numpy as np
from pydantic import Field

from stuessi.bridges.cases import Cases
from stuessi.bridges.cautions import STEEPEST
from stuessi.bridges.dead_bending import Deck
from stuessi.bridges.engine import Engine
from stuessi.bridges.model import Bridge, Hangers
from stuessi.bridges.review import HORIZONTAL_CABLE_FORCE, Sizing, force
from stuessi.bridges.totals import CABLE_FORCE, CABLE_TENSION, FRAME_THRUST, Total
from stuessi.core.arrays import Array
from stuessi.core.errors import BucklingError, SolveError
from stuessi.core.refinement import refined
from stuessi.model.fields import (
    AxialStiffness,
    BendingStiffness,
    Dimension,
    Expansion,
    Length,
    NonNegative,
    Panels,
    Position,
    Positive,
    Temperature,
)
from stuessi.model.guard import guarded
from stuessi.model.limits import Member
from stuessi.model.load_rows import LoadRow, Shown
from stuessi.model.quantities import DEFLECTION, MOMENT, SHEAR
from stuessi.model.reactions import Role, Support
from stuessi.model.structure import by_key
from stuessi.model.table import Model
from stuessi.structures.frame_bridge.closed_form import ClosedForm
from stuessi.structures.frame_bridge.exact import ExactFrame
from stuessi.structures.frame_bridge.results import FrameResult, Stability
from stuessi.structures.frame_bridge.worksheet import FrameWorksheet

LARGEST_FACTOR = 64
"""On the live loads, up to which a critical factor is sought."""


class DeadLoad(Model):
    """The dead load per length, by when it arrives."""

    on_cable: Annotated[Positive, Dimension("F/L")]
    """Before the frame is closed. The cable alone carries it, in the shape as drawn."""
    after_closure: Annotated[NonNegative, Dimension("F/L")] = 0.0
    """The superimposed dead load. All theories but "exact" share it out by first-order theory."""


class Frame(Model):
    """The two-hinged frame: two upright legs, and a girder that may rise to midspan."""

    height: Length
    """Of the legs."""
    crown_height: Length | None = None
    """Of the girder at midspan, above the feet; by default the girder is level."""
    girder_EI: BendingStiffness
    """The girder's bending stiffness."""
    girder_EA: AxialStiffness
    """Its axial stiffness."""
    leg_EI: BendingStiffness
    """A leg's bending stiffness."""
    leg_EA: AxialStiffness
    """Its axial stiffness."""


class Cable(Model):
    """The main cable, a parabola under the load `on_cable`."""

    sag: Length
    """Below the tower tops."""
    EA: AxialStiffness
    """Its axial stiffness."""
    weight: Annotated[NonNegative, Dimension("F/L")] | None = None
    """The part of on_cable that is its own, per length of span. The hangers do not carry it."""


class Backstays(Model):
    """Straight stays from the tower tops to the anchors, alike on both sides."""

    length: Length
    """Along the stay."""
    slope: NonNegative
    """The tangent of its angle to the horizontal."""
    EA: AxialStiffness
    """Its axial stiffness."""


class Towers(Model):
    """Pin-ended towers that stand on the frame's corners."""

    height: Length
    """Above the corners."""
    EA: AxialStiffness
    """Their axial stiffness."""


class UnequalTemperature(Model):
    """Differences that act on top of `temperature`."""

    cable: Temperature = 0.0
    """By how much cable, backstays, towers and hangers are warmer than the frame."""
    gradient: Annotated[Temperature, Dimension("K/L")] = 0.0
    """By how much the girder's underside is warmer than its top, divided by its depth."""


class Movement(Model):
    """How the foundations on one side give way."""

    spread: Position = 0.0
    """Of the frame's foot, away from the span."""
    settlement: Position = 0.0
    """Of the frame's foot, downwards."""
    anchor_slip: Position = 0.0
    """Of the anchor, along the stay towards the tower."""


class Movements(Model):
    """Movements of supports and anchors."""

    left: Movement = Movement()
    """On the left."""
    right: Movement = Movement()
    """On the right."""


class FrameBridge(Bridge[FrameResult]):
    """A symmetric suspension bridge of one span whose girder is part of a two-hinged frame."""

    theories: ClassVar = ("elastic", "hawranek", "deflection", "exact")
    _ends_on_bearings: ClassVar = False
    _needs_severe_cases: ClassVar = True

    kind: Literal["frame-bridge"] = "frame-bridge"
    theory: Literal["elastic", "hawranek", "deflection", "exact"] = "exact"
    """The theory that is used unless another is asked for. Only "exact" lets the frame sway."""
    span: Length
    """Between the legs."""
    panels: Annotated[Panels, Field(le=1000)]
    """Between the hangers, which all theories but "exact" smear. Loads act on the girder."""
    thermal_expansion: Expansion = 1.2e-5
    """Of the whole structure."""
    dead_load: DeadLoad
    """The dead load."""
    frame: Frame
    """The frame."""
    cable: Cable
    """The cable."""
    hangers: Hangers | None = None
    """Without this table the hangers keep their length, under force and temperature."""
    backstays: Backstays
    """The backstays."""
    towers: Towers
    """The towers."""
    unequal_temperature: UnequalTemperature | None = None
    """Part of every load case."""
    movements: Movements | None = None
    """Part of every load case."""

    @property
    def girder_slope(self) -> float:
        """The paper's n = tan β."""
        return 2 * ((self.frame.crown_height or self.frame.height) - self.frame.height) / self.span

    def outline(self) -> tuple[Array, Array, Array]:
        """The panel points, and there the heights of girder and cable above the feet."""
        l = self.span
        x = np.linspace(0, l, self.panels + 1)
        girder = self.frame.height + self.girder_slope * np.minimum(x, l - x)
        top = self.frame.height + self.towers.height
        return x, girder, top - 4 * self.cable.sag * x * (l - x) / l**2

    def imposed(self) -> tuple[UnequalTemperature, Movement, Movement]:
        """The unequal temperature and the movements on either side, zero where none is given."""
        movements = self.movements or Movements()
        return self.unequal_temperature or UnequalTemperature(), movements.left, movements.right

    @guarded
    def worksheet(
        self,
        H: tuple[float, float] | None = None,
        H_dead: tuple[float, float] | None = None,
        theory: str = "hawranek",
    ) -> FrameWorksheet:
        """The paper's formulas at a given `H` = (H1, H2), or else at the solution of I and II.

        `H_dead` = (H1k, H2k) replaces the dead-load state of first-order theory.
        """
        return FrameWorksheet(ClosedForm(self, self._theory(theory), H_dead), self._own_case(), H)

    def _initial_cable_force(self) -> float:
        """The horizontal one, under the load `on_cable`."""
        return self.dead_load.on_cable * self.span**2 / (8 * self.cable.sag)

    @guarded
    def _stability(self, case: Cases) -> Stability:
        """Double the `case` in exact geometry, until the frame buckles or something else fails."""
        carried = 0.0

        def attempt(parts: int) -> Stability:
            nonlocal carried
            solver = ExactFrame(self, parts).solver
            while (factor := max(2 * carried, 1.0)) <= LARGEST_FACTOR:
                try:
                    slope = solver.carry(case, factor)
                except BucklingError as error:
                    return Stability(factor * (error.critical_factor or 0.0), buckles=True)
                carried = factor
                if slope > STEEPEST:  # what happens beyond that is of no use to anyone
                    break
            return Stability(carried, buckles=False)

        try:
            return refined(attempt, "the critical load factor")
        except SolveError:
            return Stability(carried, buckles=False)

    # Declarations

    def _own_theory(self) -> str:
        return self.theory

    def _spans(self) -> dict[str, float]:
        return {"main": self.span}

    def _dead_loads(self) -> dict[str, float]:
        return {"main": self.dead_load.on_cable + self.dead_load.after_closure}

    def _totals(self) -> tuple[Total, ...]:
        return CABLE_TENSION, CABLE_FORCE, FRAME_THRUST

    def _has_own_loads(self) -> bool:
        return super()._has_own_loads() or bool(self.unequal_temperature or self.movements)

    def _load_rows(self) -> list[LoadRow]:
        _, *rows = super()._load_rows()
        for name, load in reversed(list(self.dead_load)):
            if load:
                rows.insert(0, LoadRow(f"dead_load, {name}", [Shown(0.0, self.span, load, "F/L")]))
        return rows

    def _members(self) -> dict[str, Member]:
        span = {"main": (0.0, self.span)}
        sides = ("left", "right")
        hangers, _, _ = self.outline()
        legs = dict.fromkeys(sides, (0.0, self.frame.height))
        return {
            "girder": Member(("moment", "shear", "axial", "deflection"), span),
            "legs": Member(("moment", "shear", "axial"), legs),
            "cable": Member(("axial",), span | dict.fromkeys(sides, (0.0, self.backstays.length))),
            "hangers": Member(("axial",), span, {"main": hangers[1:-1]}),
        }

    def _decks(self) -> dict[str, Deck]:
        on_girder = self.dead_load.on_cable - (self.cable.weight or 0.0)
        return {"main": Deck(self.span, self.panels, on_girder)}

    def _supports(self) -> dict[str, Support]:
        return by_key(
            Support("left_anchor", "left anchor", Role.ANCHOR),
            Support("left_foot", "left foot"),
            Support("right_foot", "right foot"),
            Support("right_anchor", "right anchor", Role.ANCHOR),
        )

    def _engine(self, theory: str, parts: int = 1) -> Engine[Any]:
        if theory == "exact":
            return ExactFrame(self, parts)
        return ClosedForm(self, theory)

    def _sizing(self, result: FrameResult) -> Sizing:
        return {
            MOMENT: result.moment,
            SHEAR: result.shear,
            DEFLECTION: result.deflection,
            force("moment with dead load", "F·L"): result.moment + result.moment_dead,
            force("moment in a leg", "F·L"): result.leg_moments,
            force("moment in a leg with dead load", "F·L"): result._total_leg_moments,
            HORIZONTAL_CABLE_FORCE: np.array([result.cable_pull]),
        }

    # Faults of the input

    def _checks(self) -> tuple[Iterator[str], ...]:
        return self._girder_faults(), self._cable_faults(), *super()._checks()

    def _girder_faults(self) -> Iterator[str]:
        if not 0 <= self.girder_slope <= 0.2:
            yield (
                f"frame.crown_height: must be from height ({self.frame.height:g}) to a tenth of "
                f"the span more, not {self.frame.crown_height:g}"
            )
        if self.girder_slope and self.panels % 2:
            yield "panels: must be even, so that a rising girder has a hanger at its crown"

    def _cable_faults(self) -> Iterator[str]:
        if (self.cable.weight or 0) >= (whole := self.dead_load.on_cable):
            yield f"cable.weight: is a part of dead_load.on_cable, and must be less than {whole:g}"
        least = self.cable.sag + self.girder_slope * self.span / 2
        if self.towers.height <= least:
            yield f"towers.height: the cable runs below the deck; it must be more than {least:g}"
