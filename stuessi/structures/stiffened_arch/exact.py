"""The stiffened arch in exact geometry, as a framework of bars and beams."""

from typing import TYPE_CHECKING

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.core.arrays import Array, peak, to_nodes
from stuessi.core.errors import BucklingError
from stuessi.framework.beams import crookedness, need_shorter_beams, slenderness
from stuessi.framework.newton import equilibrium
from stuessi.structures.stiffened_arch.engine import ArchEngine, ArchState, buckles
from stuessi.structures.stiffened_arch.skeleton import Skeleton

if TYPE_CHECKING:
    from stuessi.structures.stiffened_arch.model import StiffenedArch


class Exact(ArchEngine):
    """All loads rise together from nothing, so a loss of stability gives the factor on them all."""

    def __init__(self, model: "StiffenedArch", parts: int) -> None:
        super().__init__(model, "exact", parts)
        self.parts, self.skeleton = parts, Skeleton(self.arch, self.beam, self.H)
        self.frame, self.dx = self.skeleton.framework(), self.beam.nodes[1]
        self.chunk = max(4000 // (model.panels * parts * -(-parts // 3)), 1)
        self.L2_per_EI = self.dx**2 / np.repeat(np.broadcast_to(self.beam.EI, model.panels), parts)

    def _solve(self, cases: Cases, tolerance: float, near: Array | None) -> ArchState:
        frame, k, groups = self.frame, self.skeleton, self.frame.groups
        nodal, couples = self.beam.nodal_loads(cases)
        nodal[:, self.parts : -1 : self.parts] += self.g * self.arch.dx[0]
        load = np.zeros((frame.size, len(cases)))
        load[frame.freedom[k.girder[1:-1], 1]] = nodal.T[1:-1]
        load[frame.freedom[k.girder, 2]] = to_nodes(*couples).T
        try:
            u, N = equilibrium(frame, load, cases.imposed, tolerance, self._check, near)
        except BucklingError as error:
            raise buckles("the arch", error.critical_factor or 0.0) from None
        forces = frame.forces(u, N, cases.imposed)
        lift = forces.vertical[groups["arch"]].T
        post_force = -np.diff(lift)
        post_force[:, k.posts - 1] = -N[groups["posts"]].T * np.sign(self.arch.h[k.posts])
        state = ArchState(
            unknowns=np.concatenate([u, N]).T,
            moment=np.pad(forces.start_moment.T[:, 1:] - couples[0][:, 1:], ((0, 0), (1, 1))),
            deflection=frame.displacement(u, k.girder, 1),
            compression=-N[groups["girder"]].T,
            movement=frame.displacement(u, k.joints, 0),
            thrust=-forces.horizontal[groups["arch"]].T,
            lift=lift,
            post_force=post_force,
            end_shears=forces.vertical[groups["girder"]][[0, -1]].T * [1, -1] + nodal[:, [0, -1]],
        )
        bend = (peak(state.moment) + peak(couples).sum(0)) * self.L2_per_EI.max() / (2 * self.dx)
        excess = crookedness(bend, np.diff(state.deflection) / self.dx, self.parts)
        need_shorter_beams(excess, self.parts, self.model.panels)
        return state

    def _check(self, N: Array) -> None:
        excess = slenderness(N[self.frame.groups["girder"]].T, self.L2_per_EI)
        need_shorter_beams(excess, self.parts, self.model.panels)
