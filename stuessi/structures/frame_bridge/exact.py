"""The frame bridge in exact geometry, as a framework of bars and beams."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import TOLERANCE
from stuessi.bridges.girder import Beam
from stuessi.bridges.rows import State
from stuessi.core.arrays import Array, peak, to_nodes
from stuessi.core.errors import BucklingError, slack
from stuessi.core.refinement import in_parts
from stuessi.framework.beams import crookedness, need_shorter_beams, slenderness
from stuessi.framework.newton import equilibrium
from stuessi.structures.frame_bridge.engine import FrameEngine
from stuessi.structures.frame_bridge.results import FrameResult
from stuessi.structures.frame_bridge.skeleton import LEG_PARTS, Skeleton

if TYPE_CHECKING:
    from stuessi.structures.frame_bridge.model import FrameBridge


@dataclass(frozen=True)
class ExactState(State):
    """Totals, with a row for each case. Pairs are left and right."""

    moment: Array
    deflection: Array
    compression: Array
    leg_moments: Array
    leg_compression: Array
    hanger_lift: Array
    pull: Array
    thrust: Array
    sway: Array
    reactions: Array
    """In pairs, horizontal and vertical, for each of the supports."""


class Exact(FrameEngine[ExactState]):
    """The dead load that follows closure is solved first, and every case starts from there."""

    def __init__(self, model: "FrameBridge", parts: int) -> None:
        super().__init__(model, "exact")
        self.parts, self.skeleton, g = parts, Skeleton(model, parts), model.dead_load
        self.girder, self.frame = self.skeleton.girder, self.skeleton.framework()
        EI = self.skeleton.girder_EI / np.hypot(1, model.girder_slope)  # per horizontal length
        curl = model.thermal_expansion * model.imposed()[0].gradient
        self.beam = Beam(self.skeleton.x, np.empty(0), np.array([EI]), direct=True, curl=curl)
        self.jumps = {"main": self.x[1:-1]}
        self.chunk = max(2400 // (model.panels * parts * -(-parts // 3) + 2 * LEG_PARTS), 1)

        self.late = late = Cases.of(
            [[{"intensity": g.after_closure}]], np.zeros(1), {"main": model.span}
        )
        (self.resting, couples), none = self._loads(late), np.zeros((2, 1))
        try:
            self.start = equilibrium(self.frame, self.resting, none, 1e-12, self._check)
        except BucklingError as error:
            raise BucklingError("the frame buckles under its dead load alone") from error
        self.dead_couples, self.dead = couples, self._state(*self.start, none, couples)

    def solve(
        self, cases: Cases, tolerance: float = TOLERANCE, near: Array | None = None
    ) -> ExactState:
        (loads, couples), rest = self._loads(cases), (self.start, self.resting)
        u, N = equilibrium(self.frame, loads, cases.imposed, tolerance, self._check, near, *rest)
        state = self._state(u, N, cases.imposed, couples + self.dead_couples)
        dx = self.beam.nodes[1]
        bend = (
            (peak(state.moment) + peak(couples + self.dead_couples).sum(0))
            * dx
            / (2 * self.beam.EI)
        )
        excess = crookedness(bend, np.diff(state.deflection) / dx, self.parts)
        need_shorter_beams(excess, self.parts, self.model.panels)
        return state

    def follow(self, case: Cases, factor: float) -> None:
        """Raise what keeps the bridge from carrying `factor` times a case, if anything does."""
        loads, imposed = factor * self._loads(case)[0], factor * case.imposed
        equilibrium(self.frame, loads, imposed, 1e-5, self._check, None, self.start, self.resting)

    def fields(self, state: ExactState, cases: Cases) -> Array:
        return np.stack(self._added_along(state, cases, self.stations["main"]), axis=1)

    def forces(self, state: ExactState, cases: Cases) -> list[Array]:
        groups, N = self.frame.groups, state.unknowns[:, self.frame.size :]
        tension = np.c_[N[:, groups["cable"]], N[:, groups["stays"]]].max(axis=1)
        return [state.pull, tension, state.thrust, N[:, groups["hangers"]], state.reactions]

    def moment_dead(self, x: Array) -> Array:
        return np.asarray(self._dead_along(x)[0][0])

    def warnings(self, state: ExactState) -> tuple[str, ...]:
        far = "the frame sways by more than a tenth of its height, and may be close to buckling"
        undecided = (
            "the girder is rigid, and legs or cable too, so how they share a load is undecided"
        )
        left = state.hanger_lift.min() / self.skeleton.V
        return (
            *(far,) * bool(peak(state.sway) > self.model.frame.height / 10),
            *self.too_steep(state.deflection, self.beam.nodes[1]),
            *(undecided,) * self.skeleton.undecided,
            *self.may_be_slack(left, self.model.cable.weight),
        )

    def what_matters(self, state: ExactState) -> str:
        added = self._added(state)
        if peak(np.diff(added.thrust)).max() > 0.05 * peak(added.thrust).max():
            return "sway matters here"
        return "the spacing of the hangers or the displaced geometry matters here"

    def result(self, state: ExactState, case: Cases) -> FrameResult:
        added = self._added(state).take(0)
        grid = in_parts(self.x, max(-(-480 // self.model.panels), 4))
        x = case.stations(0, grid, np.empty(0), twice=np.r_[self.x, case.start, case.end])
        M, Q, w = (field[0] for field in self._added_along(state, case, x))
        cable_load = np.interp(x, self.x[1:-1], added.hanger_lift / self.x[1])
        y = np.linspace(0, self.model.frame.height, 25)
        return FrameResult(
            model=self.model,
            theory=self.theory,
            cable_pull_dead=float(self.dead.pull[0]),
            frame_thrust_dead=float(self.dead.thrust.mean()),
            sway=float(added.sway) if abs(added.sway) > 1e-9 * peak(w) else 0.0,
            x=x,
            moment=M,
            moment_dead=self.moment_dead(x),
            shear=Q,
            deflection=w,
            girder_load=case.intensity(x) - cable_load,
            cable_load=cable_load,
            leg_y=y,
            leg_moments=self._legs(state, y) - self._legs(self.dead, y),
            _case=case,
            warnings=self.warnings(state),
            **self._read_out(state, case, {}),
        )

    def _added(self, state: ExactState) -> ExactState:
        return ExactState(
            *(total - dead for total, dead in zip(vars(state).values(), vars(self.dead).values()))
        )

    def _loads(self, cases: Cases) -> tuple[Array, Array]:
        """The load on each freedom, and `Beam.fixed_ends`."""
        forces, couples = self.beam.nodal_loads(cases)
        loads = np.zeros((self.frame.size, len(cases)))
        loads[self.frame.freedom[self.girder, 1]] = forces.T
        loads[self.frame.freedom[self.girder, 2]] = to_nodes(*couples).T
        return loads, couples

    def _dead_along(self, x: Array) -> list[Array]:
        dead, beam = self.dead, self.beam._replace(curl=0.0)
        return beam.fields(x, dead.moment, dead.deflection, self.late, dead.compression)

    def _added_along(self, state: ExactState, cases: Cases, x: Array) -> list[Array]:
        """M, Q and w. The thrust has its lever arm in the bending from all loads together."""
        total = cases.with_line_load(self.model.span, self.model.dead_load.after_closure)
        fields = self.beam.fields(x, state.moment, state.deflection, total, state.compression)
        return [field - dead for field, dead in zip(fields, self._dead_along(x))]

    def _legs(self, state: ExactState, y: Array) -> Array:
        """One case's moments at the heights `y`."""
        nodes, none = np.linspace(0, y[-1], LEG_PARTS + 1), Cases.of([[], []], np.zeros(2), {})
        leg, M = Beam(nodes, np.empty(0), np.array([self.skeleton.leg_EI])), state.leg_moments[0]
        return leg.fields(y, M, 0 * M, none, state.leg_compression[0])[0]

    def _check(self, N: Array) -> None:
        self._refuse_slack(N)
        L2_per_EI = self.beam.nodes[1] ** 2 / self.beam.EI[0]
        excess = slenderness(N[self.frame.groups["girder"]], L2_per_EI)
        need_shorter_beams(excess, self.parts, self.model.panels)

    def _refuse_slack(self, N: Array) -> None:
        groups = self.frame.groups
        if (N[groups["cable"]] <= 0).any() or (N[groups["stays"]] <= 0).any():
            raise slack("the cable")
        if (N[groups["hangers"]] <= 0).any():
            place = self.x[1 + N[groups["hangers"]].min(axis=1).argmin()]
            rigid = "" if self.model.hangers else " (which is rigid, as [hangers] gives no EA)"
            raise slack(f"the hanger at x = {place:.5g}{rigid}")

    def _state(self, u: Array, N: Array, imposed: Array, couples: Array) -> ExactState:
        frame, n = self.frame, self.model.panels
        forces, groups = frame.forces(u, N, imposed), frame.groups
        start, end = (M[groups["girder"]].T for M in (forces.start_moment, forces.end_moment))
        legs = forces.end_moment[groups["legs"]].reshape(2, LEG_PARTS, -1) * [[[1]], [[-1]]]
        fx, fy = (  # legs and stays start at the ground
            -np.append(force[groups["legs"]][::LEG_PARTS], force[groups["stays"]], axis=0)
            for force in (forces.horizontal, forces.vertical)
        )
        return ExactState(
            unknowns=np.concatenate([u, N]).T,
            moment=np.c_[start - couples[0], (end + couples[1])[:, -1]],
            compression=-N[groups["girder"]].T,
            leg_compression=-N[groups["legs"]].T.reshape(-1, 2, LEG_PARTS),
            deflection=frame.displacement(u, self.girder, 1),
            leg_moments=np.pad(legs.transpose(2, 0, 1), ((0, 0), (0, 0), (1, 0))),
            hanger_lift=forces.vertical[groups["hangers"]].T,
            pull=forces.horizontal[groups["cable"]][[(n - 1) // 2, n // 2]].mean(axis=0),
            thrust=fx[:2].T * [1, -1],
            sway=frame.displacement(u, self.girder[[0, -1]], 0).mean(axis=1),
            reactions=np.stack([fx, -fy], axis=1)[[2, 0, 1, 3]].reshape(8, -1).T,
        )
