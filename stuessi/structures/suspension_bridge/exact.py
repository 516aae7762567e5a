"""The suspension bridge in exact geometry, as a framework of bars and beams."""

from typing import TYPE_CHECKING

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import TOLERANCE
from stuessi.core.arrays import Array, peak, to_nodes
from stuessi.core.errors import BucklingError
from stuessi.framework.beams import crookedness, need_shorter_beams, slenderness
from stuessi.framework.newton import adjoint, equilibrium
from stuessi.structures.suspension_bridge.engine import SuspensionEngine, SuspensionState
from stuessi.structures.suspension_bridge.geometry import Density
from stuessi.structures.suspension_bridge.skeleton import Skeleton, geometry_for

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.model import SuspensionBridge

CLOSE_HANGERS = Density(least=288, per_decay_length=14, most=3840)


class Exact(SuspensionEngine):
    """A real panel of the girder is one beam, or as many `parts` as its axial force needs."""

    def __init__(self, model: "SuspensionBridge", parts: int) -> None:
        super().__init__(model, "exact", geometry_for(model, CLOSE_HANGERS), parts)
        self.skeleton = k = Skeleton(self.geometry, self.beams)
        self.parts, self.frame, size = parts, k.framework(), len(k.dx) * -(-parts // 3)
        self.chunk = max(4000 // size, min(20_000 // size, 12), 1)
        real = [bool(span.panels) for span in model.girders().values()]
        real_beams = np.repeat(real, [len(beam.nodes) - 1 for beam in self.beams.values()])
        self.L2_per_EI = (6 * k.flexibility[1] * k.dx * real_beams)[:, None]

    def solve(
        self, cases: Cases, tolerance: float = TOLERANCE, near: Array | None = None
    ) -> SuspensionState:
        frame, k, groups = self.frame, self.skeleton, self.frame.groups
        load, couples = self._loads(cases)
        u, N = equilibrium(frame, load, cases.imposed, tolerance, self._check, near)
        forces = frame.forces(u, N, cases.imposed)
        start, end = forces.start_moment.T, forces.end_moment.T
        shear, lift = forces.vertical[groups["girder"]].T, self._at_hangers(forces.vertical)
        if couples:
            start, end, shear = start - couples[0], end + couples[1], shear + sum(couples) / k.dx
        if self.parts > 1:
            shear = np.add.reduceat(shear, k.joint[:-1], axis=1) / k.parts
        state = SuspensionState(
            unknowns=np.concatenate([u, N]).T,
            moment=to_nodes(start, end) / 2 * ~k.bearing,
            deflection=frame.displacement(u, k.girder, 1),
            cable_movement=frame.displacement(u, k.cable, 0),
            pull=forces.horizontal[groups["cable"]].T,
            cable_shear=forces.vertical[groups["cable"]].T,
            hanger_force=self._at_hangers(N),
            hanger_lift=lift,
            hanger_tilt=-self._at_hangers(forces.horizontal) / np.where(lift > 0, lift, np.inf),
            girder_shear=shear,
            compression=-N[groups["girder"]].T,
        )
        self._check_turns(state, couples)
        return state

    def adjoint(
        self, state: SuspensionState, t: Array, of_moment: Array, of_deflection: Array
    ) -> Array:
        frame, k = self.frame, self.skeleton
        of_freedoms, inner = np.zeros((frame.size, len(t))), ~k.bearing
        of_freedoms[frame.freedom[k.girder[inner], 1]] = of_deflection.T[inner]
        shape = adjoint(frame, state.unknowns, np.array([t, 0 * t]), of_moment.T[:-1], of_freedoms)
        return frame.displacement(shape, k.girder, 1)

    def what_matters(self, state: SuspensionState) -> str:
        if np.abs(state.hanger_tilt).max() > 0.1:
            return "the tilt of the hangers matters here"
        return super().what_matters(state)

    def warnings(self, state: SuspensionState) -> tuple[str, ...]:
        limp = (
            "the girder is so limp against its own axial force that its bending between the "
            "hangers is not resolved"
        )
        coarse = slenderness(state.compression.T, self.L2_per_EI) > 2
        steep = self.too_steep(state.deflection, self.skeleton.dx)
        return super().warnings(state) + steep + (limp,) * bool(coarse)

    def _loads(self, cases: Cases) -> tuple[Array, list[Array]]:
        """The load on each freedom; and, if the loading is direct, `Beam.fixed_ends`."""
        frame, k, beams = self.frame, self.skeleton, self.beams.values()
        load, inner = np.zeros((frame.size, len(cases))), ~k.bearing
        if self.model.loading == "indirect":
            nodal = to_nodes(*self.geometry.panel_loads(cases))
            load[frame.freedom[k.cable[k.hung] + 1, 1]] = nodal.T[k.hung]
            return load, []
        ends = [
            (*cases.on_panels(b.span, b.nodes, bearings=True), *b.fixed_ends(cases)) for b in beams
        ]
        first, last, at_start, at_end = (np.concatenate(end, axis=1) for end in zip(*ends))
        shear = (at_start + at_end) / k.dx
        load[frame.freedom[k.girder[inner], 1]] = to_nodes(first + shear, last - shear).T[inner]
        load[frame.freedom[k.girder[:-1], 2]] = at_start.T
        load[frame.freedom[k.girder_end, 2]] += at_end.T
        return load, [at_start, at_end]

    def _at_hangers(self, values: Array) -> Array:
        spread = np.zeros((values.shape[1], len(self.geometry.bearing)))
        spread[:, self.skeleton.hung] = values[self.frame.groups["hangers"]].T
        return spread

    def _check_turns(self, state: SuspensionState, couples: list[Array]) -> None:
        L_per_EI, dx, M = (
            self.L2_per_EI[:, 0] / self.skeleton.dx,
            self.skeleton.dx,
            peak(state.moment.T),
        )
        bend = (
            (np.maximum(M[:-1], M[1:]) + sum(peak(couple.T) for couple in couples)) * L_per_EI / 2
        )
        chord = np.diff(state.deflection) / dx * (L_per_EI > 0) if couples else np.empty(0)
        need_shorter_beams(crookedness(bend, chord, self.parts), self.parts, len(self.geometry.dx))

    def _check(self, N: Array) -> None:
        """Tilted hangers push the girder lengthwise, and a limp one may buckle between them."""
        g, tension = self.geometry, N[self.frame.groups["girder"]]
        self.refuse_slack(N[self.frame.groups["cable"]], self._at_hangers(N))
        euler = np.pi**2 / (6 * g.flexibility[1] * g.dx)
        share = -tension[self.skeleton.joint[:-1]] / euler[:, None]
        share = np.minimum(share[:-1], share[1:]).max(axis=1, initial=0)  # one leans on the next
        if share.max() >= 1:
            raise BucklingError(
                f"the girder buckles at {g.place(int(share.argmax()) + 1)}: the tilted hangers "
                "compress the panels on either side by more than their Euler load"
            )
        need_shorter_beams(slenderness(tension, self.L2_per_EI), self.parts, len(g.dx))
