"""The frame bridge in exact geometry, as a framework of bars and beams."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from stuessi.bridges.engine import TOLERANCE, Engine
from stuessi.bridges.girder import HungGirder
from stuessi.bridges.loads import Cases
from stuessi.bridges.rows import State
from stuessi.core.arrays import Array, Indices, peak, to_nodes
from stuessi.core.errors import BucklingError, slack
from stuessi.core.refinement import in_parts
from stuessi.framework.newton import equilibrium
from stuessi.model.result import imbalance
from stuessi.structures.frame_bridge.results import FrameResult
from stuessi.structures.frame_bridge.skeleton import LEG_PARTS, Skeleton
from stuessi.structures.frame_bridge.tie_beam import responses

if TYPE_CHECKING:
    from stuessi.structures.frame_bridge.model import FrameBridge


@dataclass(frozen=True)
class ExactState(State):
    """Totals, with a row for each case. Pairs are left and right."""

    moment: Array
    deflection: Array
    leg_moments: Array
    hanger_lift: Array
    pull: Array
    thrust: Array
    sway: Array
    reactions: Array
    """The horizontal forces from the feet and the anchors, then the vertical ones."""


class Exact(Engine[ExactState]):
    """The dead load that follows closure is solved first, and every case starts from there."""

    def __init__(self, model: "FrameBridge") -> None:
        self.model, self.theory, g = model, "exact", model.dead_load
        self.x = model.outline()[0]
        self.hung = HungGirder(self.x, np.empty(0), np.array([model.frame.girder_EI]))
        self.stations = {"main": self.hung.stations}
        self.at_hanger, self.jumps = {}, self.x[1:-1]
        self.dead_weight = (g.on_cable + g.after_closure) * model.span
        self.chunk = max(2400 // (model.panels + 2 * LEG_PARTS), 1)
        skeleton = Skeleton(model)
        self.girder, self.frame = skeleton.girder, skeleton.framework()

        self.late = late = Cases.of(
            [[{"intensity": g.after_closure}]], np.zeros(1), {"main": model.span}
        )
        self.resting, none = self._loads(late), np.zeros((2, 1))
        try:
            self.start = equilibrium(self.frame, self.resting, none, 1e-12, self._refuse_slack)
        except BucklingError as error:
            raise BucklingError("the frame buckles under its dead load alone") from error
        self.dead = self._state(*self.start, none)

    def solve(
        self, cases: Cases, tolerance: float = TOLERANCE, near: Array | None = None
    ) -> ExactState:
        loads, rest = self._loads(cases), (self.start, self.resting)
        u, N = equilibrium(
            self.frame, loads, cases.imposed, tolerance, self._refuse_slack, near, *rest
        )
        return self._state(u, N, cases.imposed)

    def fields(self, state: ExactState, cases: Cases) -> Array:
        return np.stack(self._along(self._added(state), cases, self.stations["main"]), axis=1)

    def cable_pull(self, state: ExactState) -> Array:
        return state.pull

    def warnings(self, state: ExactState) -> tuple[str, ...]:
        far = "the frame sways by more than 1/50 of its height, and may be close to buckling"
        return (far,) * bool(peak(state.sway) > self.model.frame.height / 50)

    def result(self, state: ExactState, case: Cases) -> FrameResult:
        own, added = state.take(0), self._added(state).take(0)
        grid = in_parts(self.x, max(-(-480 // self.model.panels), 4))
        x = case.stations(0, grid, np.empty(0), twice=np.r_[self.x, case.start, case.end])
        M, Q, w = (field[0] for field in self._along(self._added(state), case, x))
        cable_load = np.interp(x, self.x[1:-1], added.hanger_lift / self.x[1])
        horizontal, vertical = np.split(own.reactions, 2)
        weight = (self.frame.dead_load + self.resting + self._loads(case))[self._down].sum()
        return FrameResult(
            model=self.model,
            theory=self.theory,
            cable_pull=float(own.pull),
            cable_pull_dead=float(self.dead.pull[0]),
            frame_thrust=own.thrust,
            frame_thrust_dead=float(self.dead.thrust.mean()),
            sway=float(added.sway) if abs(added.sway) > 1e-9 * peak(w) else 0.0,
            x=x,
            moment=M,
            moment_dead=self._along(self.dead, self.late, x)[0][0],
            shear=Q,
            deflection=w,
            girder_load=case.intensity(x) - cable_load,
            cable_load=cable_load,
            leg_y=np.linspace(0, self.model.frame.height, LEG_PARTS + 1),
            leg_moments=added.leg_moments,
            warnings=self.warnings(state),
            _residuals={
                "horizontal forces on the bridge": imbalance(*horizontal),
                "vertical forces on the bridge": imbalance(weight, *vertical),
            },
        )

    @property
    def _down(self) -> Indices:
        return np.asarray(self.frame.freedom[self.girder, 1])

    def _added(self, state: ExactState) -> ExactState:
        return ExactState(
            *(total - dead for total, dead in zip(vars(state).values(), vars(self.dead).values()))
        )

    def _free_beam(self, cases: Cases, x: Array) -> tuple[Array, Array, Array, Array]:
        """M, Q, w and w′ of a beam under the loads, with any end conditions."""
        Q, M, once, twice, _ = responses(cases, np.zeros(len(cases)), self.model.span, x)[..., -1]
        return M, Q, -twice / self.hung.EI, -once / self.hung.EI

    def _fixed_end_moments(self, M: Array, w: Array, slope: Array) -> tuple[Array, Array]:
        """At the start and the end of each panel: what a `_free_beam` adds to an element's."""
        dx, EI = self.x[1], self.hung.EI
        start, end = slope[:, :-1] - np.diff(w) / dx, slope[:, 1:] - np.diff(w) / dx
        at_start, at_end = EI * (4 * start + 2 * end) / dx, EI * (2 * start + 4 * end) / dx
        return M[:, :-1] - at_start, M[:, 1:] + at_end

    def _loads(self, cases: Cases) -> Array:
        first, last = cases.on_panels(0, self.x, bearings=False)
        M, _, w, slope = self._free_beam(cases, self.x)
        start, end = self._fixed_end_moments(M, w, slope)
        loads, shear = np.zeros((self.frame.size, len(cases))), (end - start) / self.x[1]
        loads[self._down] = to_nodes(first + shear, last - shear).T
        loads[self.frame.freedom[self.girder, 2]] = to_nodes(-start, end).T
        return loads

    def _along(self, added: ExactState, cases: Cases, x: Array) -> list[Array]:
        """M, Q and w: those of a free beam, and of one that is loaded at the hangers alone."""
        M, _, w, slope = self._free_beam(cases, self.x)
        start, end = self._fixed_end_moments(M, w, slope)
        rest = self.hung.fields(
            x, added.moment + np.c_[start, end[:, -1]] - M, added.deflection - w
        )
        curvature = self.model.thermal_expansion * self.model.imposed()[0].gradient
        rest[2] += curvature * (x % self.x[1]) * (-x % self.x[1]) / 2
        return [a + b for a, b in zip(rest, self._free_beam(cases, x))]

    def _refuse_slack(self, N: Array) -> None:
        groups = self.frame.groups
        if (N[groups["cable"]] <= 0).any() or (N[groups["stays"]] <= 0).any():
            raise slack("the cable")
        if (N[groups["hangers"]] <= 0).any():
            place = self.x[1 + N[groups["hangers"]].min(axis=1).argmin()]
            rigid = "" if self.model.hangers else " (which is rigid, as [hangers] gives no EA)"
            raise slack(f"the hanger at x = {place:.5g}{rigid}")

    def _state(self, u: Array, N: Array, imposed: Array) -> ExactState:
        frame, n = self.frame, self.model.panels
        forces, groups = frame.forces(u, N, imposed), frame.groups
        M = np.append(
            forces.start_moment[groups["girder"]], forces.end_moment[groups["girder"]][-1:], 0
        )
        legs = forces.end_moment[groups["legs"]].reshape(2, LEG_PARTS, -1) * [[[1]], [[-1]]]
        fx, fy = (  # legs and stays start at the ground
            -np.append(force[groups["legs"]][::LEG_PARTS], force[groups["stays"]], axis=0)
            for force in (forces.horizontal, forces.vertical)
        )
        return ExactState(
            unknowns=np.concatenate([u, N]).T,
            moment=M.T,
            deflection=frame.displacement(u, self.girder, 1),
            leg_moments=np.pad(legs.transpose(2, 0, 1), ((0, 0), (0, 0), (1, 0))),
            hanger_lift=forces.vertical[groups["hangers"]].T,
            pull=forces.horizontal[groups["cable"]][[(n - 1) // 2, n // 2]].mean(axis=0),
            thrust=fx[:2].T * [1, -1],
            sway=frame.displacement(u, self.girder[[0, -1]], 0).mean(axis=1),
            reactions=np.append(fx, fy, axis=0).T,
        )
