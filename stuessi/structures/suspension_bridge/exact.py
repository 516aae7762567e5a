"""The suspension bridge in exact geometry, as a framework of bars and beams."""

from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse

from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import TOLERANCE
from stuessi.bridges.layout import Layout
from stuessi.core.arrays import Array, Indices, Mask, peak, to_nodes
from stuessi.core.errors import BucklingError
from stuessi.framework.beams import crookedness, need_shorter_beams, slenderness
from stuessi.framework.newton import adjoint, equilibrium
from stuessi.structures.suspension_bridge.engine import SuspensionEngine
from stuessi.structures.suspension_bridge.geometry import Density, held_at
from stuessi.structures.suspension_bridge.skeleton import Skeleton, geometry_for
from stuessi.structures.suspension_bridge.state import SuspensionState
from stuessi.structures.suspension_bridge.transfer import transfer

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.model import SuspensionBridge

CLOSE_HANGERS = Density(least=288, per_decay_length=14, most=3840)
GUIDE = Density(least=96, per_decay_length=4, most=1280)


class Exact(SuspensionEngine):
    """A real panel of the girder is one beam, or as many `parts` as its axial force needs."""

    def __init__(
        self, model: "SuspensionBridge", parts: int, density: Density = CLOSE_HANGERS
    ) -> None:
        super().__init__(model, "exact", geometry_for(model, density), parts)
        self.skeleton, row = Skeleton(self.row), self.row
        self.parts = parts
        self.frame = self.skeleton.framework()
        size = len(row.dx) * -(-parts // 3)
        self.chunk = max(4000 // size, min(20_000 // size, 12), 1)
        real = [bool(span.panels) for span in model.girders().values()]
        real_beams = np.repeat(real, [len(beam.nodes) - 1 for beam in self.beams.values()])
        self.L2_per_EI = (6 * row.flexibility[1] * row.dx * real_beams)[:, None]

    def solve(
        self, cases: Cases, tolerance: float = TOLERANCE, near: Array | None = None, push: float = 0
    ) -> SuspensionState:
        frame, k, row, groups = self.frame, self.skeleton, self.row, self.frame.groups
        ends = self.geometry.panel_loads(cases)
        load, couples = self._loads(cases, to_nodes(*ends))
        if push:
            load = load + push * self._deck_weight[:, None]
        u, N = equilibrium(frame, load, cases.imposed, tolerance, self._check, near)
        forces = frame.forces(u, N, cases.imposed)
        start, end = forces.start_moment.T, forces.end_moment.T
        shear, lift = forces.vertical[groups["girder"]].T, self._at_hangers(forces.vertical)
        if couples:
            start, end, shear = start - couples[0], end + couples[1], shear + sum(couples) / row.dx
        if self.parts > 1:
            shear = np.add.reduceat(shear, row.joint[:-1], axis=1) / row.parts
        state = SuspensionState(
            unknowns=np.concatenate([u, N]).T,
            moment=to_nodes(start, end) / 2 * ~row.hinge,
            deflection=frame.displacement(u, k.girder, 1),
            cable_movement=frame.displacement(u, k.cable, 0),
            pull=forces.horizontal[groups["cable"]].T,
            cable_shear=forces.vertical[groups["cable"]].T,
            hanger_force=self._at_hangers(N),
            hanger_lift=lift,
            hanger_tilt=-self._at_hangers(forces.horizontal) / np.where(lift > 0, lift, np.inf),
            girder_shear=shear,
            first_load=ends[0],
            last_load=ends[1],
            compression=-N[groups["girder"]].T,
        )
        self._check_turns(state, couples)
        return state

    def guide(self) -> "Exact | None":
        return self._guide

    def start_from_guide(self, unknowns: Array) -> Array:
        assert self._guide
        return np.asarray(unknowns @ self._from_guide)

    @cached_property
    def _guide(self) -> "Exact | None":
        if all(girder.span.panels for girder in self.geometry.girders.values()):
            return None
        guide = Exact(self.model, self.parts, GUIDE)
        return guide if 2 * guide.frame.size < self.frame.size else None

    @cached_property
    def _from_guide(self) -> sparse.csr_array:
        assert self._guide
        return transfer(self._guide, self)

    def swing(self, state: SuspensionState) -> Array:
        return np.asarray(state.unknowns[:, : self.frame.size] @ self._deck_weight)

    @cached_property
    def _deck_weight(self) -> Array:
        """The share of a floating deck's weight that moves with each lengthwise freedom."""
        shares, k = np.zeros(self.frame.size), self.skeleton
        for name, weight in self.floating.items():
            for nodes in (k.girder_nodes(name)[:-1], k.girder_nodes(name)[1:]):
                shares[self.frame.freedom[nodes, 0]] += weight / len(nodes)
        return shares / (shares.sum() or 1)

    def adjoint(self, state: SuspensionState, t: Array, targets: Indices) -> Array:
        frame, k, weights, size = self.frame, self.skeleton, self.weights, len(self.row.bearing)
        case, nodes, bulge = np.arange(len(t)), weights.nodes[targets], weights.of_bulge[targets]
        beam, (element, factor) = nodes[:, 0], (part[targets] for part in self._axial_forces)
        moment = weights.of_moment[targets] + state.compression[case, beam, None] * bulge
        of_moments = weights.spread(moment * (factor == 0)[:, None], targets, size).T[:-1]
        of_forces = np.zeros((len(frame.length), len(t)))
        of_freedoms = np.zeros((frame.size + 1, len(t)))
        of_forces[beam, case] = -np.vecdot(bulge, state.moment[case[:, None], nodes])
        of_forces[element, case] += factor
        of_freedoms[frame.freedom[k.girder, 1]] = weights.spread(
            weights.of_deflection[targets], targets, size
        ).T
        imposed = np.array([t, 0 * t])
        shape = adjoint(frame, state.unknowns, imposed, of_moments, of_forces, of_freedoms[:-1])
        return frame.displacement(shape, k.girder, 1)

    def traced(self, targets: Indices) -> Mask:
        return np.asarray(super().traced(targets) | (self._axial_forces[1][targets] != 0))

    @cached_property
    def _axial_forces(self) -> tuple[Indices, Array]:
        """For the values that are one element's axial force: that element, and a factor."""
        layout, g, groups = Layout(self), self.geometry, self.frame.groups
        element, factor = np.zeros(layout.count, dtype=int), np.zeros(layout.count)
        for name, girder in g.girders.items():
            if girder.span.panels:
                element[layout.hangers[name]] = groups["hangers"].start + self.skeleton.hangers(
                    name
                )
                factor[layout.hangers[name]] = 1
            alone = len(g.girders) == 1 or not self.model.continuous
            if alone and (held := held_at(self.model, name)) in ("left", "right"):
                beams, left = self.row.nodes[name], held == "left"
                column = layout.reactions[f"{name}_{'start' if left else 'end'}"].start
                element[column], factor[column] = (beams.start, -1) if left else (beams.stop - 2, 1)
        element[layout.pull], factor[layout.pull] = groups["cable"].start + g.midspan[0], 1
        return element, factor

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
        steep = self.too_steep(state.deflection, self.row.dx)
        return super().warnings(state) + steep + (limp,) * bool(coarse)

    def _loads(self, cases: Cases, at_hangers: Array) -> tuple[Array, list[Array]]:
        """The load on each freedom; and, if the loading is direct, `Beam.fixed_ends`."""
        frame, k, beams = self.frame, self.skeleton, self.beams.values()
        load, couples = np.zeros((frame.size + 1, len(cases))), []  # the last is dropped
        if not any(beam.direct for beam in beams):
            load[frame.freedom[k.cable[k.hung] + 1, 1]] = at_hangers.T[k.hung]
            return load[:-1], []
        for beam, name in zip(beams, self.beams):
            (forces, own), nodes = beam.nodal_loads(cases), k.girder_nodes(name)
            load[frame.freedom[nodes, 1]] += forces.T
            load[frame.freedom[nodes, 2]] += to_nodes(*own).T
            couples.append(own)
        return load[:-1], list(np.concatenate(couples, axis=-1))

    def _at_hangers(self, values: Array) -> Array:
        spread = np.zeros((values.shape[1], len(self.geometry.bearing)))
        spread[:, self.skeleton.hung] = values[self.frame.groups["hangers"]].T
        return spread

    def _check_turns(self, state: SuspensionState, couples: list[Array]) -> None:
        L_per_EI = self.L2_per_EI[:, 0] / self.row.dx
        dx = self.row.dx
        M = peak(state.moment.T)
        bend = (
            (np.maximum(M[:-1], M[1:]) + sum(peak(couple.T) for couple in couples)) * L_per_EI / 2
        )
        chord = np.diff(state.deflection) / dx * (L_per_EI > 0) if couples else np.empty(0)
        need_shorter_beams(crookedness(bend, chord, self.parts), self.parts, len(self.geometry.dx))

    def _check(self, N: Array) -> None:
        """Tilted hangers push the girder lengthwise, and a limp one may buckle between them."""
        g, tension = self.geometry, N[self.frame.groups["girder"]]
        self.refuse_slack(N[self.frame.groups["cable"]], self._at_hangers(N))
        per_euler_load = 6 * g.flexibility[1] * g.dx / np.pi**2
        share = -tension[self.row.joint[:-1]] * per_euler_load[:, None]
        share = np.minimum(share[:-1], share[1:]).max(axis=1, initial=0)  # one leans on the next
        if share.max() >= 1:
            raise BucklingError(
                f"the girder buckles at {g.place(int(share.argmax()) + 1)}: the tilted hangers "
                "compress the panels on either side by more than their Euler load"
            )
        need_shorter_beams(slenderness(tension, self.L2_per_EI), self.parts, len(g.dx))
