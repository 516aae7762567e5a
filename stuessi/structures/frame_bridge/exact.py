"""The frame bridge in exact geometry: what it is made of, and how its forces are read."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.bridges import cautions
from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import ONE_STEP, TOLERANCE, BridgeForces, State
from stuessi.bridges.exact import ExactSolver, Solution, Span
from stuessi.bridges.girder import Fields, Girder
from stuessi.bridges.totals import CABLE_FORCE, CABLE_TENSION, FRAME_THRUST
from stuessi.core.arrays import Array, Indices, at_midspan, peak
from stuessi.core.errors import BucklingError, slack
from stuessi.core.refinement import in_parts
from stuessi.core.rigid import reference_force, rigid_axial_stiffness, rigid_EI
from stuessi.framework.corotational import Framework, X, Y
from stuessi.framework.skeleton import Skeleton
from stuessi.model.wording import Caution
from stuessi.structures.frame_bridge.engine import (
    RESULT_STATIONS,
    TENSIONS,
    TOWER_TOPS,
    Drawn,
    FrameEngine,
)

if TYPE_CHECKING:
    from stuessi.structures.frame_bridge.model import FrameBridge

LEG_PARTS = 8
"""Even at its Euler load, so many cubic beams give a leg's stiffness within 1e-4."""
FAR_SWAY = 0.1
"""As a share of the legs' height."""
UNEQUAL_THRUSTS = 0.05
"""Sway matters if the two thrusts differ by this share of what the loads add to them."""


class Stiffness(NamedTuple):
    """What the members work against, for the rule of what is rigid."""

    along: float
    """Against any member's change of length."""
    girder: float
    """Against the girder's bending."""
    legs: float
    """Against a leg's bending."""
    is_undecided: bool
    """Whether the girder counts as rigid, and legs or cable too, so that their shares are open."""

    @classmethod
    def of(cls, model: "FrameBridge", beams: int) -> "Stiffness":
        """With so many `beams` in the girder."""
        frame = model.frame
        l = model.span
        H = model._initial_cable_force()
        suspension = [model.cable.EA, model.backstays.EA, model.towers.EA]
        EA = [frame.girder_EA, frame.leg_EA, *suspension]
        force = reference_force(H, l, EA, [frame.girder_EI, frame.leg_EI])
        along = force * l / model.cable.sag**2  # force/l across the span, with the lever l/f, twice
        stiffest = rigid_EI(force / l, l, beams)
        corner = min(frame.girder_EI, stiffest) / l + H * l / 10  # against its rotation
        cable_is_rigid = min(suspension) * model.panels / l > rigid_axial_stiffness(along)
        is_undecided = frame.girder_EI > stiffest and (frame.leg_EI > stiffest or cable_is_rigid)
        return cls(along, force / l, corner / frame.height**2, is_undecided)


def framework_of(
    model: "FrameBridge", girder: Girder, stiffness: Stiffness
) -> tuple[Framework, Indices, Indices]:
    """The bridge in equilibrium under `on_cable`; its girder's nodes, and its tower tops.

    y points down from the feet. Legs and backstays start at the ground, the left ones first.
    """
    frame = model.frame
    stays = model.backstays
    l = model.span
    x, girder_y, cable_y = model.outline()
    unequal, left, right = model.imposed()
    expansion = model.thermal_expansion

    H = model._initial_cable_force()
    cable_slope = np.diff(cable_y) / x[1]
    on_a_hanger = model.dead_load.on_cable * x[1]
    hanger_force = on_a_hanger - (model.cable.weight or 0.0) * x[1]
    # These are tensions, and so negative: cable and backstay both press on the tower top.
    leg_force = H * (cable_slope[0] - stays.slope) - on_a_hanger / 2
    tower_force = leg_force + hanger_force / 2  # the deck's last half panel rests on the corner

    skeleton = Skeleton()
    leg_y = np.linspace(0, frame.height, LEG_PARTS + 1)[:-1]
    left_leg = skeleton.nodes(0.0, -leg_y)
    deck = skeleton.nodes(girder.nodes, -np.interp(girder.nodes, x, girder_y))
    cable = skeleton.nodes(x, -cable_y)
    right_leg = skeleton.nodes(l, -leg_y[::-1])[::-1]
    reach = stays.length / np.hypot(1, stays.slope)
    anchors = skeleton.nodes(np.array([-reach, l + reach]), reach * stays.slope - cable_y[0])
    ground = skeleton.nodes(np.array([-l, 2 * l]), 0.0)
    feet = np.array([left_leg[0], right_leg[0]])
    corners = deck[[0, -1]]
    tower_tops = cable[[0, -1]]
    skeleton.support(feet, Y)
    skeleton.support(anchors, X, Y)
    skeleton.support(ground, X, Y)

    skeleton.beams(
        "girder",
        deck,
        EA=frame.girder_EA,
        against=stiffness.along,
        EI=frame.girder_EI,
        bent_against=stiffness.girder,
        expansion=expansion,
        imposed_curvature=girder.imposed_curvature,
    )
    # A foot settles as its leg's first beam shortens, and spreads as its bar to the ground does.
    for leg, corner, movement in zip((left_leg, right_leg), corners, (left, right)):
        skeleton.beams(
            "legs",
            np.append(leg, corner),
            EA=frame.leg_EA,
            against=stiffness.along,
            EI=frame.leg_EI,
            bent_against=stiffness.legs,
            force=leg_force,
            expansion=expansion,
            misfit=np.append(-movement.settlement, np.zeros(LEG_PARTS - 1)),
        )
    spread = np.array([left.spread, right.spread])
    skeleton.bars("ground", ground, feet, EA=np.inf, against=stiffness.along, misfit=-spread)

    def suspension(
        name: str, start: Indices, end: Indices, EA: float, force: Array, slip: Array | float = 0.0
    ) -> None:
        """Bars above the frame, which may be warmer than it."""
        warming = expansion * unequal.cable * skeleton.lengths(start, end)
        skeleton.bars(
            name,
            start,
            end,
            EA=EA,
            against=stiffness.along,
            force=force,
            expansion=expansion,
            misfit=warming + slip,
        )

    slip = np.array([left.anchor_slip, right.anchor_slip])
    suspension("cable", cable[:-1], cable[1:], model.cable.EA, H * np.hypot(1, cable_slope))
    suspension("backstays", anchors, tower_tops, stays.EA, H * np.hypot(1, stays.slope), slip)
    suspension("towers", corners, tower_tops, model.towers.EA, tower_force)
    above = cable[1:-1]
    below = deck[:: girder.parts][1:-1]
    if model.hangers:
        suspension("hangers", above, below, model.hangers.EA, hanger_force)
    else:
        skeleton.bars(
            "hangers", above, below, EA=np.inf, against=stiffness.along, force=hanger_force
        )
    return skeleton.framework(), deck, tower_tops


@dataclass(frozen=True)
class FrameState(State):
    """Totals, with a row for each case. A second axis of two is left and right."""

    moment: Array
    deflection: Array
    compression: Array
    leg_moments: Array
    leg_compression: Array
    hanger_force: Array
    hanger_lift: Array
    cable_force: Array
    """The horizontal one, at midspan."""
    cable_tension: Array
    """In each panel."""
    backstay_tension: Array
    tower_movement: Array
    sway: Array
    at_feet: Array
    """The reactions, shaped (case, left or right, horizontal or vertical)."""
    at_anchors: Array

    @property
    def thrust(self) -> Array:
        """At both feet, inwards."""
        return np.asarray(self.at_feet[..., 0] * [1, -1])


class ExactFrame(FrameEngine[FrameState]):
    """The superimposed dead load is solved first, and every case starts from there."""

    def __init__(self, model: "FrameBridge", parts: int) -> None:
        hangers, _, _ = model.outline()
        super().__init__(model, "exact", jumps=hangers[1:-1])
        unequal, _, _ = model.imposed()
        self.girder = Girder(
            in_parts(self.x, parts),
            steps=np.empty(0),
            EI=np.array([model.frame.girder_EI / np.hypot(1, model.girder_slope)]),  # along x
            direct=True,
            parts=parts,
            imposed_curvature=model.thermal_expansion * unequal.gradient,
        )
        self.stiffness = Stiffness.of(model, model.panels * parts)
        self.frame, self.deck, self.tower_tops = framework_of(model, self.girder, self.stiffness)
        span = Span(self.girder, self.deck, pinned=(False, False))
        self.solver = ExactSolver(self.frame, [span], parts, self._refuse_slack)
        self.probe_tolerance = ONE_STEP
        self.chunk = self.solver.chunk
        try:
            self.dead = self._state(self.solver.preload(self.superimposed))
        except BucklingError as error:
            raise BucklingError("the frame buckles under its dead load alone") from error
        self.cable_force_dead = self.dead.cable_force.item()
        self.thrust_dead = float(self.dead.thrust.mean())

    def solve(
        self, cases: Cases, tolerance: float = TOLERANCE, near: Array | None = None
    ) -> FrameState:
        return self._state(self.solver.solve(cases, tolerance, near))

    def fields(self, state: FrameState, cases: Cases) -> Array:
        return np.stack(self._added_along(state, cases, self.spans["main"].x), axis=1)

    def forces(self, state: FrameState, cases: Cases) -> BridgeForces:
        left, right = state.backstay_tension.T
        tensions = np.c_[left, state.cable_tension.max(axis=1), right]
        totals = {
            CABLE_FORCE: state.cable_force,
            CABLE_TENSION: tensions.max(axis=1),
            TENSIONS: tensions,
            TOWER_TOPS: state.tower_movement - self.dead.tower_movement,
            FRAME_THRUST: state.thrust,
        }
        reactions = {}
        for number, side in enumerate(("left", "right")):
            for support, forces in (("foot", state.at_feet), ("anchor", state.at_anchors)):
                horizontal, vertical = forces[:, number].T
                reactions[f"{side}_{support}"] = (horizontal, vertical)
        in_order = {support: reactions[support] for support in self.supports}
        return BridgeForces(totals, {"main": state.hanger_force}, in_order)

    def moment_dead(self, x: Array) -> Array:
        return np.asarray(self._dead_along(x).moment[0])

    def warnings(self, state: FrameState) -> Iterator[Caution]:
        model = self.model
        if peak(state.sway) > FAR_SWAY * model.frame.height:
            yield Caution(
                "large-sway",
                "the frame sways by more than a tenth of its height, and may be close to buckling",
            )
        yield from cautions.too_steep(state.deflection, self.girder.nodes[1])
        if self.stiffness.is_undecided:
            yield Caution(
                "rigid-sharing",
                "the girder is rigid, and legs or cable too, so how they share a load is undecided",
            )
        share_left = state.hanger_lift.min() / (model.dead_load.on_cable * self.x[1])
        yield from cautions.may_be_slack(share_left, model.cable.weight)

    def what_matters(self, state: FrameState) -> str:
        added = state.thrust - self.dead.thrust
        if np.abs(np.diff(added)).max() > UNEQUAL_THRUSTS * np.abs(added).max():
            return "sway matters here"
        return "what it leaves out of the frame's shape and hangers matters here"

    def drawn(self, state: FrameState, case: Cases) -> Drawn:
        grid = in_parts(self.x, max(math.ceil(RESULT_STATIONS / self.model.panels), 4))
        x = case.stations(0, grid, twice=np.r_[self.x, case.start, case.end])
        fields = self._added_along(state, case, x)
        (lift,) = state.hanger_lift - self.dead.hanger_lift
        sway = (state.sway - self.dead.sway).item()
        return Drawn(
            x,
            fields,
            cable_load=np.interp(x, self.x[1:-1], lift / self.x[1]),
            leg_moments=self._leg_moments(state) - self._leg_moments(self.dead),
            leg_moments_dead=self._leg_moments(self.dead),
            shear_dead=self._dead_along(x).shear[0],
            girder_compression=state.compression[0, self.girder.beam_at(x)],
            leg_compression=state.leg_compression[0].max(axis=1),
            cable_tension=state.cable_tension[0],
            sway=sway if abs(sway) > 1e-9 * np.abs(fields.deflection).max() else 0.0,
            residuals={},
        )

    def _dead_along(self, x: Array) -> Fields:
        dead = self.dead
        girder = self.girder._replace(imposed_curvature=0.0)
        return girder.fields(x, dead.moment, dead.deflection, self.superimposed, dead.compression)

    def _added_along(self, state: FrameState, cases: Cases, x: Array) -> Fields:
        """The thrust has its lever arm in the bending from all loads together."""
        loads = cases.with_line_load(self.model.span, self.model.dead_load.after_closure)
        totals = self.girder.fields(x, state.moment, state.deflection, loads, state.compression)
        return Fields(*(total - dead for total, dead in zip(totals, self._dead_along(x))))

    def _leg_moments(self, state: FrameState) -> Array:
        """One case's, at the heights `leg_y`. The two legs are taken as two cases of one beam."""
        nodes = np.linspace(0, self.model.frame.height, LEG_PARTS + 1)
        leg = Girder(nodes, np.empty(0), np.array([self.model.frame.leg_EI]))
        (M,) = state.leg_moments
        (N,) = state.leg_compression
        return leg.fields(self.leg_y, M, np.zeros_like(M), Cases.unloaded(2), N).moment

    def _refuse_slack(self, N: Array) -> None:
        groups = self.frame.groups
        if (N[groups["cable"]] <= 0).any() or (N[groups["backstays"]] <= 0).any():
            raise slack("the cable")
        hangers = N[groups["hangers"]]
        if (hangers <= 0).any():
            hanger = f"the hanger at x = {self.x[1 + hangers.min(axis=1).argmin()]:.5g}"
            if not self.model.hangers:
                hanger += " (which is rigid, as [hangers] gives no EA)"
            raise slack(hanger)

    def _state(self, solution: Solution) -> FrameState:
        forces = solution.forces
        groups = self.frame.groups

        def in_legs(values: Array) -> Array:
            """Shaped (case, left or right, beam)."""
            return values[groups["legs"]].T.reshape(-1, 2, LEG_PARTS)

        # Tension inside the frame is positive in both legs, and their feet have no moment.
        above_feet = in_legs(forces.end_moment) * [[1], [-1]]
        # The ground holds an element's start against the force on its end; y points down.
        to_the_right = -forces.horizontal
        upwards = forces.vertical
        return FrameState(
            unknowns=solution.state.rows(),
            moment=solution.moment,
            deflection=solution.deflection,
            compression=solution.compression,
            leg_moments=np.pad(above_feet, ((0, 0), (0, 0), (1, 0))),
            leg_compression=-in_legs(forces.axial),
            hanger_force=forces.axial[groups["hangers"]].T,
            hanger_lift=forces.vertical[groups["hangers"]].T,
            cable_force=at_midspan(forces.horizontal[groups["cable"]].T),
            cable_tension=forces.axial[groups["cable"]].T,
            backstay_tension=forces.axial[groups["backstays"]].T,
            tower_movement=self.frame.displacement(solution.state.u, self.tower_tops, X),
            sway=self.frame.displacement(solution.state.u, self.deck[[0, -1]], X).mean(axis=1),
            at_feet=np.dstack([in_legs(force)[..., 0] for force in (to_the_right, upwards)]),
            at_anchors=np.dstack([f[groups["backstays"]].T for f in (to_the_right, upwards)]),
        )
