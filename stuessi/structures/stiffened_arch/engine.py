"""From any theory's values at the posts to the arch's fields, forces and result."""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.bridges import cautions
from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import TOLERANCE, BridgeForces, Engine, State, Stations
from stuessi.bridges.girder import Fields, Girder, fine_stations, stations_for_local_peaks
from stuessi.bridges.layout import by_name, single_reactions
from stuessi.bridges.totals import (
    ARCH_COMPRESSION,
    ARCH_MOMENT_PEAKS,
    ARCH_MOMENTS,
    MOVEMENTS,
    THRUST,
)
from stuessi.core.arrays import Array, at_midspan, to_nodes
from stuessi.core.errors import BucklingError, slack
from stuessi.core.refinement import in_parts
from stuessi.model.reactions import balance
from stuessi.model.wording import Caution
from stuessi.structures.stiffened_arch.arch import Arch
from stuessi.structures.stiffened_arch.buckling import Buckling
from stuessi.structures.stiffened_arch.flexible import buckling_of
from stuessi.structures.stiffened_arch.results import ArchResult

if TYPE_CHECKING:
    from stuessi.structures.stiffened_arch.model import StiffenedArch

POINTS_OF_A_BAR = 32
BEARINGS = MOVEMENTS.named("main_start", "main_end")
NEGLIGIBLE = 1e-4
"""A force of the wrong sign in a post or a hanger, as a share of the dead load."""


@dataclass(frozen=True)
class ArchState(State):
    """Totals, shaped (case, node or panel). The first four are of the girder's beams."""

    moment: Array
    deflection: Array
    compression: Array
    end_shears: Array
    """The vertical force in its first and its last beam, with their loads taken to their nodes."""
    movement: Array
    """ξ of the arch's joints."""
    bearing_movement: Array
    """Of the girder's two ends, to the right."""
    thrust: Array
    """The horizontal force in each bar."""
    lift: Array
    """Its vertical force, positive where the bar rises."""
    bar_forces: Array
    """Its compression."""
    arch_moment: Array
    """At `POINTS_OF_A_BAR` places from each joint to the next; none if the joints are pinned."""
    post_force: Array


class Loading(NamedTuple):
    """Load cases, as `Arch.respond` takes them."""

    Q: Array
    W: Array
    weights: Array
    growth: Array


def buckles(what: str, factor: float) -> BucklingError:
    """The error, with the factor on dead and live load together."""
    message = f"{what} buckles: the critical load factor on all loads, dead load included, is"
    return BucklingError(f"{message} {factor:.4g}", float(factor))


class ArchEngine(Engine[ArchState]):
    """All but the solving itself. A panel of the girder has so many `parts`."""

    has_posts = True

    def __init__(self, model: "StiffenedArch", theory: str, parts: int = 1) -> None:
        self.model = model
        self.theory = theory
        self.arch = Arch(model, theory)
        x = self.arch.x
        steps = np.linspace(0, model.span, len(model.EI) + 1)[1:-1]
        self.girder = Girder(
            in_parts(x, parts), steps, np.array(model.EI), direct=True, parts=parts
        )
        self.spans = {"main": Stations(stations_for_local_peaks(x), x[1:-1], jumps=x[1:-1])}
        self.supports = tuple(model._supports())
        if model.springings == "fixed" and not self.arch.is_tied:
            self.fixed_supports = ("left_springing", "right_springing")
        self.dead_weight = model._dead_weight()
        self.dead_load = model.dead_load or 0.0
        self.H = self.arch.dead_thrust
        self.totals = (THRUST, ARCH_COMPRESSION, BEARINGS)
        self._at_joints = ARCH_MOMENTS._replace(size=len(x))
        if self.arch.own_EI:
            self.totals += (self._at_joints, ARCH_MOMENT_PEAKS)
        if theory in ("elastic", "classical") and model.girder == "held":
            self.notes = (cautions.no_longitudinal_force(theory, "posts"),)

    @cached_property
    def buckling(self) -> Buckling:
        """Under a uniform load."""
        return buckling_of(self.model, self.theory)

    @abstractmethod
    def _solve(self, cases: Cases, tolerance: float, near: Array | None) -> ArchState:
        """Raises if the arch buckles as a whole."""

    def solve(
        self, cases: Cases, tolerance: float = TOLERANCE, near: Array | None = None
    ) -> ArchState:
        arch = self.arch
        try:
            state = self._solve(cases, tolerance, near)
        except BucklingError as error:  # a single bar may have gone before that
            thrust = self.H + arch.respond(*self.loading(cases)).thrust
            self._check_bars(thrust * arch.length / arch.dx, error.critical_factor or 1.0)
            raise
        self._check_bars(state.bar_forces, 1.0)
        least = state.post_force.min(axis=0)
        if arch.is_tied and least.min() < -NEGLIGIBLE * self.dead_weight / self.model.panels:
            raise slack(f"the hanger at x = {arch.x[1 + least.argmin()]:.5g}")
        return state

    def loading(self, cases: Cases) -> Loading:
        """The cases on a simple beam, with the panels' bending and the bars' warming."""
        arch = self.arch
        at_posts = to_nodes(*cases.on_panels(0, arch.x, bearings=True))
        Q = -np.cumsum(at_posts[:, :-1], axis=1)
        weights = to_nodes(*self.girder._replace(nodes=arch.x).end_rotations(cases))
        strain = cases.temperature * self.model.thermal_expansion
        return Loading(Q, np.zeros_like(Q), weights, np.outer(strain, arch.length**2 / arch.dx))

    def fields(self, state: ArchState, cases: Cases) -> Array:
        return np.stack(self._along(state, cases, self.spans["main"].x), axis=1)

    def forces(self, state: ArchState, cases: Cases) -> BridgeForces:
        left_thrust, right_thrust = state.thrust[:, [0, -1]].T
        left_lift = state.lift[:, 0]
        right_lift = -state.lift[:, -1]
        beam_loads = cases.on_ends(self.girder.nodes[-1:], self.girder.nodes[1:2])[:, 0]
        bearings = state.end_shears * [1, -1] + beam_loads + self.dead_load * self.arch.dx[0] / 2
        left_bearing, right_bearing = bearings.T
        none = np.zeros(len(cases))
        reactions: dict[str, tuple[Array, ...]]
        if self.arch.is_tied:
            reactions = {
                "main_start": (none, left_bearing + left_lift),
                "main_end": (none, right_bearing + right_lift),
            }
        else:
            longitudinal = right_thrust - left_thrust if self.model.girder == "held" else none
            reactions = {
                "left_springing": (left_thrust, left_lift),
                "main_start": (longitudinal, left_bearing),
                "main_end": (none, right_bearing),
                "right_springing": (-right_thrust, right_lift),
            }
        if self.fixed_supports:
            reactions["left_springing"] += (-state.arch_moment[:, 0],)
            reactions["right_springing"] += (state.arch_moment[:, -1],)
        totals = {THRUST: at_midspan(state.thrust), ARCH_COMPRESSION: state.bar_forces.max(axis=1)}
        totals[BEARINGS] = state.bearing_movement
        if self.arch.own_EI:
            moment = state.arch_moment
            totals[self._at_joints] = moment[:, ::POINTS_OF_A_BAR]
            totals[ARCH_MOMENT_PEAKS] = np.c_[moment.max(axis=1), moment.min(axis=1)]
        return BridgeForces(totals, {"main": state.post_force}, reactions)

    def warnings(self, state: ArchState) -> Iterator[Caution]:
        yield from cautions.too_steep(state.deflection, self.girder.nodes[1])
        if not self.arch.is_tied and state.post_force.min() < -NEGLIGIBLE * self.dead_weight:
            yield Caution(
                "post-in-tension",
                "a post is in tension, so its joints must hold the arch and the girder together",
            )

    def what_matters(self, state: ArchState) -> str:
        return "the thrust acts on the displaced arch"

    def result(self, state: ArchState, case: Cases) -> ArchResult:
        posts = self.arch.x
        x = case.stations(0, fine_stations(posts), twice=np.append(posts, case.points(0)))
        (M,), (Q,), (w,) = self._along(state, case, x)
        forces = self.forces(state, case)
        reactions = single_reactions(forces.reactions)
        weight = self.dead_load * self.model.span + case.total()
        unloaded = self.buckling.result(x, case)
        result = replace(
            unloaded,
            thrust=forces.totals[THRUST].item(),
            thrust_dead=self.H,
            arch_compression=forces.totals[ARCH_COMPRESSION].item(),
            bar_forces=state.bar_forces[0],
            moment=M,
            shear=Q,
            deflection=w,
            post_forces=state.post_force[0],
            joint_displacements=state.movement[0],
            movements=by_name(BEARINGS, forces),
            reactions=reactions,
            _girder_compression=self._girder_compression(state, x),
            warnings=(*self.warnings(state), *unloaded.warnings),
            _residuals=balance(reactions, 0.0, weight) | unloaded.residuals(),
        )
        return self._with_bending(result, state.arch_moment[0]) if self.arch.own_EI else result

    def _girder_compression(self, state: ArchState, x: Array) -> Array:
        """One case's. The paper's theories know only the total of what the posts pass to a deck."""
        if self.theory == "exact":
            return np.asarray(state.compression[0, self.girder.beam_at(x)])
        if self.arch.is_tied:
            return np.full_like(x, -at_midspan(state.thrust[0]))
        return np.full_like(x, state.thrust[0, -1] - state.thrust[0, 0])

    def _with_bending(self, result: ArchResult, moment: Array) -> ArchResult:
        """With the arch's own `moment`."""
        return replace(
            result,
            arch_moments=moment[::POINTS_OF_A_BAR],
            arch_moment_peaks=np.array([moment.max(), moment.min()]),
            _arch_moment=moment,
        )

    def _along(self, state: ArchState, cases: Cases, x: Array) -> Fields:
        compression = state.compression if self.theory == "exact" else None
        return self.girder.fields(x, state.moment, state.deflection, cases, compression)

    def _check_bars(self, compression: Array, limit: float) -> None:
        factor = self.arch.bar_factor(compression).min()
        if factor <= limit:
            raise buckles("a single bar of the arch (arch_EI)", factor)
