"""What the frame bridge's theories share."""

from abc import abstractmethod
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import Engine, S, Stations
from stuessi.bridges.girder import Fields, stations
from stuessi.bridges.layout import by_name, single_reactions
from stuessi.bridges.totals import (
    CABLE_FORCE,
    CABLE_TENSION,
    CABLE_TENSIONS,
    FRAME_THRUST,
    MOVEMENTS,
    Total,
)
from stuessi.core.arrays import Array, in_steps
from stuessi.model.reactions import balance
from stuessi.model.wording import Name
from stuessi.structures.frame_bridge.results import FrameResult

if TYPE_CHECKING:
    from stuessi.structures.frame_bridge.model import FrameBridge

RESULT_STATIONS = 480
"""The girder has at least so many in a single result."""
LEG_STATIONS = 25
TENSIONS = CABLE_TENSIONS.named("left", "main", "right")
TOWER_TOPS = MOVEMENTS.named("left_tower", "right_tower")


class Drawn(NamedTuple):
    """What a theory finds along the members, in one case."""

    x: Array
    fields: Fields
    cable_load: Array
    leg_moments: Array
    """Added to those of the dead load, shaped (left or right, height)."""
    leg_moments_dead: Array
    shear_dead: Array
    girder_compression: Array
    """At `x`."""
    leg_compression: Array
    """In the left and the right one."""
    cable_tension: Array
    """In each panel."""
    sway: float
    residuals: dict[Name, float]


class FrameEngine(Engine[S]):
    """One span, loaded where the loads stand."""

    totals: tuple[Total, ...] = (CABLE_FORCE, CABLE_TENSION, FRAME_THRUST, TENSIONS, TOWER_TOPS)

    cable_force_dead: float
    thrust_dead: float

    def __init__(self, model: "FrameBridge", theory: str, jumps: Array) -> None:
        """`jumps` are the places at which the theory's shear has a step under any load."""
        self.model = model
        self.theory = theory
        self.x, _, _ = model.outline()
        self.spans = {"main": Stations(stations(self.x, 2), self.x[1:-1], jumps=jumps)}
        self.supports = tuple(model._supports())
        self.dead_weight = model._dead_weight()
        self.leg_y = np.linspace(0, model.frame.height, LEG_STATIONS)
        superimposed = {"intensity": model.dead_load.after_closure}
        self.superimposed = Cases.of([[superimposed]], np.zeros(1), model._spans())
        """The dead load that follows the frame's closure."""

    @abstractmethod
    def moment_dead(self, x: Array) -> Array:
        """The girder's moment under the superimposed dead load."""

    @abstractmethod
    def drawn(self, state: S, case: Cases) -> Drawn:
        """The diagrams of a single `case`."""

    def result(self, state: S, case: Cases) -> FrameResult:
        drawn = self.drawn(state, case)
        (M,), (Q,), (w,) = drawn.fields
        forces = self.forces(state, case)
        reactions = single_reactions(forces.reactions)
        return FrameResult(
            model=self.model,
            theory=self.theory,
            cable_pull=forces.totals[CABLE_FORCE].item(),
            cable_pull_dead=self.cable_force_dead,
            cable_tension=forces.totals[CABLE_TENSION].item(),
            frame_thrust=forces.totals[FRAME_THRUST][0],
            frame_thrust_dead=self.thrust_dead,
            cable_tensions=by_name(TENSIONS, forces),
            movements=by_name(TOWER_TOPS, forces),
            reactions=reactions,
            hanger_x=self.x[1:-1],
            hanger_forces=forces.hangers["main"][0],
            sway=drawn.sway,
            x=drawn.x,
            moment=M,
            moment_dead=self.moment_dead(drawn.x),
            shear=Q,
            deflection=w,
            girder_load=case.intensity(drawn.x) - drawn.cable_load,
            cable_load=drawn.cable_load,
            leg_y=self.leg_y,
            leg_moments=drawn.leg_moments,
            leg_moments_dead=drawn.leg_moments_dead,
            warnings=tuple(self.warnings(state)),
            _case=case,
            _shear_dead=drawn.shear_dead,
            _girder_compression=drawn.girder_compression,
            _leg_compression=drawn.leg_compression,
            _cable=in_steps(self.x, drawn.cable_tension),
            _residuals=drawn.residuals | balance(reactions, 0.0, self.dead_weight + case.total()),
        )
