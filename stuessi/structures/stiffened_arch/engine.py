"""From any theory's values at the posts to the arch's fields, forces and result."""

from abc import abstractmethod
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import TOLERANCE, Engine
from stuessi.bridges.girder import Beam, stations_for_local_peaks
from stuessi.bridges.layout import Layout
from stuessi.bridges.rows import State
from stuessi.core.arrays import Array, to_nodes
from stuessi.core.errors import BucklingError, slack
from stuessi.core.refinement import in_parts
from stuessi.model.reactions import balance
from stuessi.structures.stiffened_arch.arch import Arch
from stuessi.structures.stiffened_arch.buckling import Buckling
from stuessi.structures.stiffened_arch.results import ArchResult

if TYPE_CHECKING:
    from stuessi.structures.stiffened_arch.model import StiffenedArch


@dataclass(frozen=True)
class ArchState(State):
    """Totals, shaped (case, node or panel). The first three follow the girder's beams."""

    moment: Array
    deflection: Array
    compression: Array
    movement: Array
    """ξ of the arch's joints."""
    thrust: Array
    """The horizontal force in each bar."""
    lift: Array
    """Its vertical force, positive where the bar rises."""
    post_force: Array
    end_shears: Array
    """What the girder puts on its two bearings, but for its dead load."""

    @property
    def bar_forces(self) -> Array:
        """The compression of each bar."""
        return np.asarray(np.copysign(np.hypot(self.thrust, self.lift), self.thrust))


def buckles(what: str, factor: float) -> BucklingError:
    """The error, with the factor on dead and live load together."""
    message = (
        f"{what} buckles: the critical factor on all loads, dead load included, is {factor:.4g}"
    )
    return BucklingError(message, float(factor))


class ArchEngine(Engine[ArchState]):
    """All but the solving itself. A panel of the girder has so many `parts`."""

    hangers = "post"

    def __init__(self, model: "StiffenedArch", theory: str, parts: int = 1) -> None:
        self.model, self.theory, self.arch = model, theory, Arch(model, theory)
        x, EI = self.arch.x, model._girder_EI()
        self.beam = Beam(
            in_parts(x, parts), np.linspace(0, x[-1], len(EI) + 1)[1:-1], EI, direct=True
        )
        self.stations = {"main": stations_for_local_peaks(x)}
        self.at_hangers, self.origins = {}, {"main": 0.0}
        self.totals = {"thrust": 1, "arch_compression": 1}
        self.jumps, self.hanger_x = {"main": x[1:-1]}, {"main": x[1:-1]}
        springings = [] if self.arch.tied else ["left_springing", "right_springing"]
        self.supports = (*springings[:1], "main_start", "main_end", *springings[1:])
        self.dead_weight, self.g = model._dead_weight(), model.dead_load or 0.0
        self.H = self.g * model.span**2 / (8 * model.rise)
        if theory in ("elastic", "classical") and model.girder == "held":
            self.notes = (self.no_lengthwise_force(),)

    @cached_property
    def buckling(self) -> Buckling:
        """Under a uniform load."""
        return Buckling(self.model, self.theory)

    @abstractmethod
    def _solve(self, cases: Cases, tolerance: float, near: Array | None) -> ArchState:
        """Raises if the arch buckles as a whole."""

    def solve(
        self, cases: Cases, tolerance: float = TOLERANCE, near: Array | None = None
    ) -> ArchState:
        arch = self.arch
        try:
            state = self._solve(cases, tolerance, near)
        except BucklingError as error:
            thrust = self.H + arch.respond(*self.first_order(cases)).thrust
            self._check_bars(thrust * arch.length / arch.dx, error.critical_factor or 1.0)
            raise
        self._check_bars(state.bar_forces, 1.0)
        if arch.tied and state.post_force.min() < -1e-4 * self.dead_weight / self.model.panels:
            raise slack(
                f"the hanger at x = {arch.x[1 + state.post_force.min(axis=0).argmin()]:.5g}"
            )
        return state

    def first_order(self, cases: Cases) -> tuple[Array, Array, Array, Array]:
        """The cases as `Arch.respond` takes them."""
        arch, panels = self.arch, self.beam._replace(nodes=self.arch.x)
        Q = -np.cumsum(to_nodes(*cases.on_panels(0, arch.x, bearings=True))[:, :-1], axis=1)
        growth = np.outer(
            cases.temperature * self.model.thermal_expansion, arch.length**2 / arch.dx
        )
        return Q, 0 * Q, to_nodes(*panels.end_turns(cases)), growth

    def _check_bars(self, compression: Array, limit: float) -> None:
        if (factor := self.arch.bar_factor(compression).min()) <= limit:
            raise buckles("a single bar of the arch (arch_EI)", factor)

    def crown_thrust(self, thrust: Array) -> Array:
        """From those of the panels."""
        return np.asarray(
            thrust[:, [(self.model.panels - 1) // 2, self.model.panels // 2]].mean(axis=1)
        )

    def fields(self, state: ArchState, cases: Cases) -> Array:
        return np.stack(self._along(state, cases, self.stations["main"]), axis=1)

    def _along(self, state: ArchState, cases: Cases, x: Array) -> list[Array]:
        exact = state.compression if self.theory == "exact" else None
        return self.beam.fields(x, state.moment, state.deflection, cases, exact)

    def forces(self, state: ArchState, cases: Cases) -> list[Array]:
        H, lift = state.thrust[:, [0, -1]].T * [[1], [-1]], state.lift[:, [0, -1]].T * [[1], [-1]]
        bearings = state.end_shears.T + self.g * self.arch.dx[0] / 2
        held = -H.sum(axis=0) * (self.model.girder == "held")
        reactions = [H[0], lift[0], held, bearings[0], 0 * held, bearings[1], H[1], lift[1]]
        if self.arch.tied:
            reactions = [0 * held, bearings[0] + lift[0], 0 * held, bearings[1] + lift[1]]
        largest = state.bar_forces.max(axis=1)
        return [self.crown_thrust(state.thrust), largest, state.post_force, *reactions]

    def warnings(self, state: ArchState) -> tuple[str, ...]:
        pulled = "a post is in tension, so its joints must hold the arch and the girder together"
        lifted = not self.arch.tied and state.post_force.min() < -1e-4 * self.dead_weight
        return self.too_steep(state.deflection, self.beam.nodes[1]) + (pulled,) * bool(lifted)

    def what_matters(self, state: ArchState) -> str:
        return "the thrust acts on the displaced arch"

    def result(self, state: ArchState, case: Cases) -> ArchResult:
        posts, layout, values = self.arch.x, Layout(self), self.values(state, case)[0]
        grid = in_parts(posts, max(-(-1500 // len(posts)), 12))
        x = case.stations(0, grid, np.empty(0), twice=np.append(posts, case.points(0)))
        M, Q, w = (field[0] for field in self._along(state, case, x))
        whole, weight = layout.of_case(values), self.g * self.model.span + case.total()
        return ArchResult(
            model=self.model,
            theory=self.theory,
            x=x,
            thrust_dead=self.H,
            moment=M,
            shear=Q,
            deflection=w,
            bar_forces=state.bar_forces[0],
            post_forces=state.post_force[0],
            joint_displacements=state.movement[0],
            warnings=(*self.warnings(state), *self.buckling.warnings()),
            _residuals=balance(whole["reactions"], 0.0, weight) | self.buckling.residuals(),
            **whole,
            **self.buckling.along(x),
        )
