"""The stiffened arch's nodes and elements.

They start without force. The dead load is applied with all others, and each member is made as much
too long as that shortens it, so that it leaves the arch as drawn.
"""

import numpy as np

from stuessi.bridges.girder import Beam
from stuessi.core.arrays import Array, Indices
from stuessi.core.polygon import stepped_rule
from stuessi.framework.beams import RIGID, stiffness_of
from stuessi.framework.corotational import Elements, Framework, Tie
from stuessi.structures.stiffened_arch.arch import Arch


class Skeleton:
    """Each joint of the arch follows the girder's node above or below it."""

    def __init__(self, arch: Arch, beam: Beam, H: float) -> None:
        self.arch, self.beam, self.H, model = arch, beam, H, arch.model
        parts, number = (len(beam.nodes) - 1) // model.panels, np.arange(len(beam.nodes))
        self.girder = number + (number + parts - 1) // parts
        self.joints = self.girder[::parts] + 1
        self.posts = 1 + np.flatnonzero(arch.h[1:-1])  # a hinged crown has none
        self.rigid = 10 * RIGID * model.panels * beam.EI.min() / (model.span * model.rise**2)

    def framework(self) -> Framework:
        """With y pointing down from the girder."""
        arch, model, joints = self.arch, self.arch.model, self.joints
        xy, free = np.zeros((joints[-1] + 1, 2)), np.ones((joints[-1] + 1, 3), dtype=bool)
        xy[self.girder, 0] = self.beam.nodes
        xy[joints] = np.c_[xy[joints - 1, 0], arch.h]
        free[joints, 2] = free[joints[[0, -1]]] = free[self.girder[[0, -1]], 1] = False
        free[self.girder[0], 0] = model.girder == "sliding"
        joined = joints[[0, -1]] if arch.tied else joints[[arch.crown] * model.joined]
        ties = [Tie(joined, joined - 1, way) for way in (0, 1)[: 1 + (model.crown_post == 0)]]
        for nodes, _, direction in ties:
            free[nodes, direction] = False
        frame = Framework(xy, free, self._elements(), ties)
        shortest = np.abs(arch.h[self.posts]).min()
        frame.reach = float(np.clip(shortest / 2, model.rise / 100, model.rise / 5))
        frame.rounding = 1e-10 * model.rise
        return frame

    def _elements(self) -> dict[str, Elements]:
        arch, girder, hung = self.arch, self.girder, self.joints[self.posts]
        bars = np.minimum((arch.model.arch_EA or np.inf) / arch.length, self.rigid)
        V = self.H * np.diff(arch.tan)[self.posts - 1] * np.sign(arch.h[self.posts])
        bending = stiffness_of(*stepped_rule(*self.beam[:3]))
        thrust = _under(self.joints[:-1], self.joints[1:], bars, -self.H * arch.length / arch.dx)
        return {
            "girder": _under(girder[:-1], girder[1:], self.rigid, self.H * arch.tied)._replace(
                bending=bending
            ),
            "arch": thrust._replace(expansion=arch.model.thermal_expansion),
            "posts": _under(hung - 1, hung, self.rigid, V),
        }


def _under(start: Indices, end: Indices, axial: Array | float, force: Array | float) -> Elements:
    """Elements that have their drawn length under a tensile `force`."""
    return Elements(start, end, axial, misfit=-force / axial)
