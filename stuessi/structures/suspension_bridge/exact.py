"""The suspension bridge in exact geometry: what it is made of, and how its forces are read."""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.bridges import cautions
from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import TOLERANCE
from stuessi.bridges.exact import ExactSolver, Solution, Span
from stuessi.bridges.girder import Girder
from stuessi.core.arrays import Array, Indices, Mask, running_sum
from stuessi.core.errors import BucklingError
from stuessi.core.rigid import reference_force, rigid_EI
from stuessi.framework.corotational import X, Y
from stuessi.framework.skeleton import Skeleton
from stuessi.model.wording import Caution
from stuessi.structures.suspension_bridge.engine import SuspensionEngine, SuspensionState
from stuessi.structures.suspension_bridge.geometry import Density, Geometry
from stuessi.structures.suspension_bridge.guide import transfer_matrix
from stuessi.structures.suspension_bridge.tangent import FrameworkAdjoint

if TYPE_CHECKING:
    from scipy import sparse

    from stuessi.structures.suspension_bridge.model import SuspensionBridge

CONTINUOUS_HANGERS = Density(least=288, most=3840, per_decay_length=14, per_short_length=4)
GUIDE = Density(least=96, most=1280, per_decay_length=4, per_short_length=4 / 3)
NOTICEABLE_TILT = 0.1
UNRESOLVED_SLENDERNESS = 2
"""Beams that stay so many times too long, with as many parts as they may have, are warned of."""


class Nodes(NamedTuple):
    """The bridge's nodes in its skeleton."""

    cable: Indices
    """One for each node of the row of panels: the hangers, the tower tops and the anchors."""
    girders: dict[str, Indices]


def skeleton_of(geometry: Geometry, girders: dict[str, Girder]) -> tuple[Skeleton, Nodes]:
    """The bridge in equilibrium under its dead load, with y pointing down from the bearings."""
    model = geometry.model
    l = model.main.length
    H = geometry.H
    hung = ~geometry.is_bearing
    EA = [model.cable.EA, *(side.EA for side in model._sides().values() if side and side.EA)]
    EI = np.concatenate([girder.EI for girder in girders.values()])

    # What each member works against, for the rule of what is rigid.
    force = reference_force(H, l, EA, EI)
    stiffest_girder = min(EI[np.isfinite(EI)].max(initial=0), rigid_EI(force / l, l, len(hung)))
    against_cable = force * l / model.cable.sag**2
    against_hangers = reference_force(H, l, EA, [stiffest_girder]) / l
    against_girder = (H * geometry.kink[hung] / geometry.height[hung]).sum()  # as pendulums

    cable_x = running_sum(geometry.cable_dx)
    girder_x = {}
    for name, span in geometry.spans.items():
        girder_x[name] = cable_x[span.nodes.start + 1] - span.dx + girders[name].nodes
        cable_x[span.nodes][1:-1] = girder_x[name][:: girders[name].parts][1:-1]  # exactly plumb

    skeleton = Skeleton()
    cable = skeleton.nodes(cable_x, -geometry.level)
    skeleton.support(cable[geometry.is_bearing], Y)
    nodes = Nodes(cable, {})

    def add_cable(name: str, start: Indices, end: Indices, span: str, slope: Array) -> None:
        skeleton.bars(
            name,
            start,
            end,
            EA=geometry.cable_EA(span, slope),
            against=against_cable,
            force=H * np.hypot(1, slope),
            expansion=model.cable.thermal_expansion,
        )

    for name, span in geometry.spans.items():
        girder = girders[name]
        x = girder_x[name]
        y = -model._deck_line(name, girder.nodes)
        if model.continuous and nodes.girders:
            at_tower = list(nodes.girders.values())[-1][-1]
            deck = np.append(at_tower, skeleton.nodes(x[1:], y[1:]))
        else:
            deck = skeleton.nodes(x, y)
        nodes.girders[name] = deck
        skeleton.support(deck[[0, -1]], Y)

        above = cable[span.nodes]
        below = deck[:: girder.parts]
        inner = slice(span.nodes.start + 1, span.nodes.stop - 1)
        add_cable("cable", above[:-1], above[1:], name, geometry.slope[span.panels])
        skeleton.bars(
            "hangers",
            above[1:-1],
            below[1:-1],
            EA=geometry.hanger_EA[inner],
            against=against_hangers,
            force=geometry.hanger_dead[inner],
        )

        is_girder = span.span.stiffened
        skeleton.beams(
            "girder",
            deck,
            EA=np.inf if is_girder else 0.0,
            against=against_girder,
            EI=girder.EI if is_girder else 0.0,
            steps=girder.steps if is_girder else None,
            bent_against=force * l**2 / span.span.length**3,
            initial_curvature=girder.camber_curvature,
        )
        if not is_girder:  # the deck hangs plumb under the cable
            skeleton.couple(below[1:-1], above[1:-1], X)
            skeleton.support(deck[[0, -1]], X)
        restrained = {"left": 0, "middle": (len(below) - 1) // 2, "right": -1}
        if (place := model._restraint(name)) in restrained:
            skeleton.support(below[[restrained[place]]], X)

    for side, end, outwards in (("left", 0, -1), ("right", -1, 1)):
        tower_top = cable[[end]]
        stay = geometry.backstays.get(side)
        if stay is None:
            skeleton.support(tower_top, X)
            continue
        anchor = skeleton.nodes(
            cable_x[end] + outwards * stay.length, stay.drop - geometry.level[end]
        )
        skeleton.support(anchor, X, Y)
        add_cable("backstays", anchor, tower_top, side, geometry.backstay(side)[1])
    return skeleton, nodes


class ExactSuspension(SuspensionEngine):
    """A real panel of the girder is one beam, or as many `parts` as its forces need."""

    def __init__(
        self, model: "SuspensionBridge", parts: int, density: Density = CONTINUOUS_HANGERS
    ) -> None:
        super().__init__(model, "exact", Geometry(model, density), parts)
        skeleton, self.nodes = skeleton_of(self.geometry, self.girders)
        self.frame = skeleton.framework()
        spans = []
        for name, girder in self.girders.items():
            start, end = self.beams.is_hinge[self.beams.nodes[name]][[0, -1]]
            is_refined = bool(model.girders()[name].panels)
            spans.append(Span(girder, self.nodes.girders[name], (start, end), is_refined))
        self.solver = ExactSolver(self.frame, spans, parts, self._refuse)
        self.chunk = self.solver.chunk

    def solve(
        self, cases: Cases, tolerance: float = TOLERANCE, near: Array | None = None, push: float = 0
    ) -> SuspensionState:
        further = push * self._deck_weight[:, None] if push else 0.0
        return self._state(self.solver.solve(cases, tolerance, near, further))

    def longitudinal_movement(self, state: SuspensionState) -> Array:
        return np.asarray(state.unknowns[:, : self.frame.size] @ self._deck_weight)

    def bearing_movements(self, state: SuspensionState) -> Array:
        ends: dict[str, int] = {}
        for span, girder in self.nodes.girders.items():
            ends |= {f"{span}_start": girder[0], f"{span}_end": girder[-1]}
        nodes = [ends[key] for key in self.geometry.bearings()]
        return self.frame.displacement(state.unknowns.T, np.array(nodes), X)

    def what_matters(self, state: SuspensionState) -> str:
        if np.abs(state.hanger_tilt).max() > NOTICEABLE_TILT:
            return "the tilt of the hangers matters here"
        return super().what_matters(state)

    def warnings(self, state: SuspensionState) -> Iterator[Caution]:
        yield from super().warnings(state)
        yield from cautions.too_steep(state.deflection, self.beams.dx)
        if self.solver.slenderness(state.compression) > UNRESOLVED_SLENDERNESS:
            yield Caution(
                "panel-bending-unresolved",
                "the girder is so flexible against its own axial force that its bending between "
                "the hangers is not resolved",
            )

    def adjoint(self, state: SuspensionState, temperature: Array, targets: Indices) -> Array:
        return self._adjoint.lines(state, temperature, targets)

    def has_tangent(self, targets: Indices) -> Mask:
        return np.asarray(super().has_tangent(targets) | self._adjoint.is_axial_force(targets))

    def guide(self) -> "ExactSuspension | None":
        return self._guide

    def start_from_guide(self, unknowns: Array) -> Array:
        return np.asarray(unknowns @ self._from_guide)

    def _state(self, solution: Solution) -> SuspensionState:
        forces = solution.forces
        cable = self.frame.groups["cable"]
        shear = solution.shear
        if self.solver.parts > 1:  # each panel's mean
            shear = np.add.reduceat(shear, self.beams.at_hangers[:-1], axis=1) / self.beams.parts
        lift = self._in_hangers(forces.vertical)
        return SuspensionState(
            unknowns=solution.state.rows(),
            moment=solution.moment,
            deflection=solution.deflection,
            compression=solution.compression,
            girder_shear=shear,
            cable_movement=self.frame.displacement(solution.state.u, self.nodes.cable, X),
            horizontal_force=forces.horizontal[cable].T,
            cable_shear=forces.vertical[cable].T,
            hanger_force=self._in_hangers(forces.axial),
            hanger_lift=lift,
            hanger_tilt=-self._in_hangers(forces.horizontal) / np.where(lift > 0, lift, np.inf),
        )

    def _in_hangers(self, of_elements: Array) -> Array:
        """Shaped (case, node of the row of panels), with zero at the bearings."""
        values = np.zeros((of_elements.shape[1], len(self.geometry.is_bearing)))
        values[:, ~self.geometry.is_bearing] = of_elements[self.frame.groups["hangers"]].T
        return values

    def _refuse(self, N: Array) -> None:
        """Tilted hangers also push the girder along, and a flexible one may buckle between them."""
        geometry = self.geometry
        self.refuse_slack(N[self.frame.groups["cable"]], self._in_hangers(N))
        compression = -N[self.frame.groups["girder"]][self.beams.at_hangers[:-1]]
        _, across, _ = geometry.flexibility
        share_of_euler_load = compression * (6 * across * geometry.dx / np.pi**2)[:, None]
        # One panel alone leans on the next.
        of_both_sides = np.minimum(share_of_euler_load[:-1], share_of_euler_load[1:])
        at_hangers = of_both_sides.max(axis=1, initial=0)
        if at_hangers.max() >= 1:
            raise BucklingError(
                f"the girder buckles at {geometry.place(int(at_hangers.argmax()) + 1)}: the tilted "
                "hangers compress the panels on either side by more than their Euler load"
            )

    @cached_property
    def _deck_weight(self) -> Array:
        """The share of a floating deck's weight that moves with each longitudinal freedom."""
        shares = np.zeros(self.frame.size)
        for name, weight in self.floating.items():
            freedoms = self.frame.freedom[self.nodes.girders[name], X]
            for beam_ends in (freedoms[:-1], freedoms[1:]):
                shares[beam_ends] += weight / len(beam_ends)
        return shares / (shares.sum() or 1)

    @cached_property
    def _adjoint(self) -> FrameworkAdjoint:
        return FrameworkAdjoint(self)

    @cached_property
    def _guide(self) -> "ExactSuspension | None":
        if all(span.panels for span in self.model.girders().values()):
            return None
        guide = ExactSuspension(self.model, self.solver.parts, GUIDE)
        return guide if 2 * guide.frame.size < self.frame.size else None

    @cached_property
    def _from_guide(self) -> "sparse.csr_array":
        assert self._guide
        return transfer_matrix(self._guide, self)
