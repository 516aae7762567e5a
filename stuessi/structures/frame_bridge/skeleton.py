"""The frame bridge's nodes and elements, in equilibrium under the load `on_cable`."""

from typing import TYPE_CHECKING

import numpy as np

from stuessi.core.arrays import Array, Indices, Mask
from stuessi.core.refinement import in_parts
from stuessi.framework.beams import RIGID, ceilings
from stuessi.framework.corotational import Elements, Framework

if TYPE_CHECKING:
    from stuessi.structures.frame_bridge.model import FrameBridge

LEG_PARTS = 8


class Skeleton:
    """Nodes run up the left leg, across, and down the right leg.

    Across, each node of the cable follows that of the girder below it, and each panel of the girder
    has so many `parts`. The last four nodes are the anchors, and the ground
    that holds the feet sideways.
    """

    def __init__(self, model: "FrameBridge", parts: int) -> None:
        self.model, (x, _, y), g = model, model.outline(), model.dead_load.on_cable
        self.x, number = in_parts(x, parts), np.arange(model.panels * parts + 1)
        self.girder = LEG_PARTS + number + (number + parts - 1) // parts
        self.cable = self.girder[::parts] + 1
        count, rising = self.cable[-1] + 1 + LEG_PARTS, np.arange(LEG_PARTS)
        self.legs = np.array([[*rising, self.girder[0]], [*(count - 1 - rising), self.girder[-1]]])
        self.anchors, self.ground = count + np.arange(4).reshape(2, 2)
        self.xy = self._coordinates()

        l = model.span
        self.V, self.H, self.slope = g * x[1], g * l**2 / (8 * model.cable.sag), np.diff(y) / x[1]
        self.hanger_force = self.V - (model.cable.weight or 0.0) * x[1]
        self.leg_force = self.H * (self.slope[0] - model.backstays.slope) - self.V / 2
        self._limit_stiffnesses()

    def _limit_stiffnesses(self) -> None:
        """If the girder counts as rigid, and legs or cable too, their shares are `undecided`."""
        model, frame, l = self.model, self.model.frame, self.model.span
        EA = frame.girder_EA, frame.leg_EA, model.cable.EA, model.backstays.EA, model.towers.EA
        EI = frame.girder_EI, frame.leg_EI
        self.EA_max, EI_max = ceilings(self.H, l, len(self.x), EA, EI)
        self.girder_EI = min(EI[0], EI_max)
        self.leg_EI = min(EI[1], 3e4 * (self.girder_EI / l + self.H * l) * frame.height)
        rigid = RIGID * (self.H / l + self.girder_EI / l**3 + self.leg_EI / frame.height**3)
        self.rigid = min(rigid, self.EA_max * model.panels / l)
        self.undecided = EI[0] > EI_max and (EI[1] > EI_max or min(EA[2:]) > self.EA_max)

    def framework(self) -> Framework:
        """With y pointing down."""
        return Framework(self.xy * [1, -1], self._freedoms(), self._frame() | self._suspension())

    def _coordinates(self) -> Array:
        l, stays, (x, y1, y2) = self.model.span, self.model.backstays, self.model.outline()
        xy, reach = np.zeros((self.ground[-1] + 1, 2)), stays.length / np.hypot(1, stays.slope)
        xy[self.legs, 0], xy[self.legs, 1] = [[0], [l]], np.linspace(0, y1[0], LEG_PARTS + 1)
        xy[self.girder], xy[self.cable] = np.c_[self.x, np.interp(self.x, x, y1)], np.c_[x, y2]
        xy[self.ground, 0] = -l, 2 * l
        xy[self.anchors, 0], xy[self.anchors, 1] = (-reach, l + reach), y2[0] - reach * stays.slope
        return xy

    def _freedoms(self) -> Mask:
        free = np.ones((len(self.xy), 3), dtype=bool)
        free[self.anchors[0] :] = free[self.cable, 2] = free[self.legs[:, 0], 1] = False
        return free

    def _frame(self) -> dict[str, Elements]:
        """A foot settles by shortening its leg's first beam, and spreads likewise."""
        frame, (unequal, left, right) = self.model.frame, self.model.imposed()
        girder = self._beams(self.girder, frame.girder_EA, self.girder_EI)
        legs = self._beams(self.legs, frame.leg_EA, self.leg_EI)
        sunk = np.outer([left.settlement, right.settlement], np.arange(LEG_PARTS) == 0).ravel()
        spread = np.array([left.spread, right.spread])
        return {
            "girder": girder._replace(curl=self.model.thermal_expansion * unequal.gradient),
            "legs": legs._replace(force=self.leg_force, misfit=-sunk),
            "ground": Elements(self.ground, self.legs[:, 0], self.rigid, misfit=-spread),
        }

    def _suspension(self) -> dict[str, Elements]:
        model, cable, girder = self.model, self.cable, self.cable - 1
        (_, left, right), V = model.imposed(), self.hanger_force
        ends, stays, hung = [0, -1], model.backstays, (cable[1:-1], girder[1:-1])
        stay = self._bars(self.anchors, cable[ends], stays.EA, self.H * np.hypot(1, stays.slope))
        return {
            "cable": self._bars(
                cable[:-1], cable[1:], model.cable.EA, self.H * np.hypot(1, self.slope)
            ),
            "stays": stay._replace(
                misfit=stay.misfit + np.array([left.anchor_slip, right.anchor_slip])
            ),
            "towers": self._bars(
                girder[ends], cable[ends], model.towers.EA, self.leg_force + V / 2
            ),
            "hangers": self._bars(*hung, model.hangers.EA, V)
            if model.hangers
            else Elements(*hung, self.rigid, V),
        }

    def _bars(self, start: Indices, end: Indices, EA: float, force: Array | float) -> Elements:
        L, omega = np.hypot(*(self.xy[end] - self.xy[start]).T), self.model.thermal_expansion
        return Elements(
            start,
            end,
            min(EA, self.EA_max) / L,
            force,
            omega,
            omega * self.model.imposed()[0].cable * L,
        )

    def _beams(self, nodes: Indices, EA: float, EI: float) -> Elements:
        """From each node to the next in its row."""
        start, end = nodes[..., :-1].ravel(), nodes[..., 1:].ravel()
        L, omega = np.hypot(*(self.xy[end] - self.xy[start]).T), self.model.thermal_expansion
        return Elements(
            start,
            end,
            min(EA, self.EA_max) / L,
            0.0,
            omega,
            bending=(4 * EI / L, 2 * EI / L, 4 * EI / L),
        )
