"""The frame bridge's nodes and elements, in equilibrium under the load `on_cable`."""

from typing import TYPE_CHECKING

import numpy as np

from stuessi.core.arrays import Array, Indices, Mask
from stuessi.framework.corotational import RIGID, Elements, Framework

if TYPE_CHECKING:
    from stuessi.structures.frame_bridge.model import FrameBridge

LEG_PARTS = 8


class Skeleton:
    """Nodes run up the left leg, in pairs of girder and cable across, and down the right leg.

    The last four are the anchors, and the ground that holds the feet sideways.
    """

    def __init__(self, model: "FrameBridge") -> None:
        self.model, (x, _, y), g = model, model.outline(), model.dead_load.on_cable
        self.girder = LEG_PARTS + 2 * np.arange(len(x))
        self.cable = self.girder + 1
        count, rising = self.cable[-1] + 1 + LEG_PARTS, np.arange(LEG_PARTS)
        self.legs = np.array([[*rising, self.girder[0]], [*(count - 1 - rising), self.girder[-1]]])
        self.anchors, self.ground = count + np.arange(4).reshape(2, 2)
        self.xy = self._coordinates()

        l, frame = model.span, model.frame
        self.V, self.H, self.slope = g * x[1], g * l**2 / (8 * model.cable.sag), np.diff(y) / x[1]
        self.tower_force = self.H * (self.slope[0] - model.backstays.slope)
        self.rigid = RIGID * (self.H / l + frame.girder_EI / l**3 + frame.leg_EI / frame.height**3)

    def framework(self) -> Framework:
        """With y pointing down."""
        return Framework(self.xy * [1, -1], self._freedoms(), self._frame() | self._suspension())

    def _coordinates(self) -> Array:
        l, stays, (x, y1, y2) = self.model.span, self.model.backstays, self.model.outline()
        xy, reach = np.zeros((self.ground[-1] + 1, 2)), stays.length / np.hypot(1, stays.slope)
        xy[self.legs, 0], xy[self.legs, 1] = [[0], [l]], np.linspace(0, y1[0], LEG_PARTS + 1)
        xy[self.girder], xy[self.cable], xy[self.ground, 0] = (
            np.c_[x, y1],
            np.c_[x, y2],
            (-l, 2 * l),
        )
        xy[self.anchors, 0], xy[self.anchors, 1] = (-reach, l + reach), y2[0] - reach * stays.slope
        return xy

    def _freedoms(self) -> Mask:
        free = np.ones((len(self.xy), 3), dtype=bool)
        free[self.anchors[0] :] = free[self.cable, 2] = free[self.legs[:, 0], 1] = False
        return free

    def _frame(self) -> dict[str, Elements]:
        """A foot settles by shortening its leg's first beam, and spreads likewise."""
        frame, (unequal, left, right) = self.model.frame, self.model.imposed()
        girder = self._beams(self.girder, frame.girder_EA, frame.girder_EI)
        legs = self._beams(self.legs, frame.leg_EA, frame.leg_EI)
        sunk = np.outer([left.settlement, right.settlement], np.arange(LEG_PARTS) == 0).ravel()
        spread = np.array([left.spread, right.spread])
        return {
            "girder": girder._replace(curl=self.model.thermal_expansion * unequal.gradient),
            "legs": legs._replace(force=self.tower_force - self.V / 2, misfit=-sunk),
            "ground": Elements(self.ground, self.legs[:, 0], self.rigid, misfit=-spread),
        }

    def _suspension(self) -> dict[str, Elements]:
        model, cable, girder, (_, left, right) = (
            self.model,
            self.cable,
            self.girder,
            self.model.imposed(),
        )
        ends, stays, hung = [0, -1], model.backstays, (cable[1:-1], girder[1:-1])
        stay = self._bars(self.anchors, cable[ends], stays.EA, self.H * np.hypot(1, stays.slope))
        return {
            "cable": self._bars(
                cable[:-1], cable[1:], model.cable.EA, self.H * np.hypot(1, self.slope)
            ),
            "stays": stay._replace(
                misfit=stay.misfit + np.array([left.anchor_slip, right.anchor_slip])
            ),
            "towers": self._bars(girder[ends], cable[ends], model.towers.EA, self.tower_force),
            "hangers": self._bars(*hung, model.hangers.EA, self.V)
            if model.hangers
            else Elements(*hung, self.rigid, self.V),
        }

    def _bars(self, start: Indices, end: Indices, EA: float, force: Array | float) -> Elements:
        L, omega = np.hypot(*(self.xy[end] - self.xy[start]).T), self.model.thermal_expansion
        return Elements(start, end, EA / L, force, omega, omega * self.model.imposed()[0].cable * L)

    def _beams(self, nodes: Indices, EA: float, EI: float) -> Elements:
        """From each node to the next in its row."""
        start, end = nodes[..., :-1].ravel(), nodes[..., 1:].ravel()
        L, omega = np.hypot(*(self.xy[end] - self.xy[start]).T), self.model.thermal_expansion
        return Elements(
            start, end, EA / L, 0.0, omega, bending=(4 * EI / L, 2 * EI / L, 4 * EI / L)
        )
