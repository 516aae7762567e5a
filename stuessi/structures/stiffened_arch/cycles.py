"""The theories "elastic", "classical" and "improved": the paper's cycle, with loads.

Each cycle adds to the loads what the thrust does to the shape that the last one gave.
"""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.core.arrays import Array, at_midspan, running_sum
from stuessi.core.fixed_point import fixed_point
from stuessi.structures.stiffened_arch.arch import Response
from stuessi.structures.stiffened_arch.engine import ArchEngine, ArchState, Loading, buckles

if TYPE_CHECKING:
    from stuessi.structures.stiffened_arch.model import StiffenedArch

PANELS_IN_CACHE = 20_000
"""The arrays for so many panels, over all cases of a chunk, stay in the processor's cache."""


class Outcome(NamedTuple):
    """Of one cycle, with a row for each case."""

    unknowns: Array
    """Δη and Δξ in each panel, and what the loads add to the thrust at the crown."""
    response: Response
    thrust: Array
    lift: Array


class Cycles(ArchEngine):
    """Fixed-point iteration on the displaced shape."""

    def __init__(self, model: "StiffenedArch", theory: str) -> None:
        super().__init__(model, theory)
        self.chunk = max(PANELS_IN_CACHE // model.panels, 1)
        # So that the unknowns are alike in size.
        self._thrust_as_length = 1e-3 * model.rise * model.span**2 / self.arch.EI.max()

    def _solve(self, cases: Cases, tolerance: float, near: Array | None) -> ArchState:
        arch = self.arch
        loading = self.loading(cases)

        def one_pass(unknowns: Array) -> tuple[Array, Outcome]:
            outcome = self._cycle(unknowns, loading)
            return outcome.unknowns, outcome

        first = self._cycle(np.zeros((len(cases), 2 * self.model.panels + 1)), loading)
        self._check_thrust(first.thrust)
        start = first.unknowns if near is None else near
        size = np.linalg.norm(first.unknowns, axis=1) + np.linalg.norm(start, axis=1)
        unknowns, response, thrust, lift = fixed_point(one_pass, start, tolerance * size)
        self._check_thrust(thrust)

        tension = np.zeros_like(thrust)
        if arch.is_tied:
            tension += self._acting_thrust(unknowns)
        shear = (np.diff(response.moment) + tension * response.d_eta) / arch.dx
        movement = running_sum(response.d_xi)
        of_girder = np.zeros((len(cases), 2))
        if self.model.girder == "sliding":  # it goes with the crown
            of_girder += movement[:, [arch.crown]]
        return ArchState(
            unknowns=unknowns,
            moment=response.moment,
            deflection=running_sum(response.d_eta),
            compression=-tension,
            end_shears=shear[:, [0, -1]],
            movement=movement,
            bearing_movement=of_girder,
            thrust=thrust,
            lift=lift,
            bar_forces=np.copysign(np.hypot(thrust, lift), thrust),
            arch_moment=np.empty((len(cases), 0)),
            post_force=-np.diff(lift),
        )

    def _cycle(self, unknowns: Array, loading: Loading) -> Outcome:
        arch = self.arch
        d_eta, d_xi = np.hsplit(unknowns[:, :-1], 2)
        X = self._acting_thrust(unknowns)
        Q, W = arch.second_order(d_eta, d_xi)
        response = arch.respond(loading.Q + X * Q, X * W, loading.weights, loading.growth)
        across_bars = X * arch.bar_rotation(d_eta, d_xi)
        added_thrust = response.thrust + arch.second_order_tan * across_bars
        at_crown = at_midspan(added_thrust) * self._thrust_as_length
        lift = (self.H + response.thrust) * arch.tan - across_bars
        unknowns = np.c_[response.d_eta, response.d_xi, at_crown]
        return Outcome(unknowns, response, self.H + added_thrust, lift)

    def _acting_thrust(self, unknowns: Array) -> Array:
        """The one that acts on the displaced shape, as a column."""
        if self.theory == "elastic":
            return np.zeros((len(unknowns), 1))
        return np.asarray(self.H + unknowns[:, -1:] / self._thrust_as_length)

    def _check_thrust(self, thrust: Array) -> None:
        largest = at_midspan(thrust).max()
        critical = self.buckling.of_the_cycle
        if largest >= critical * (1 - 1e-9):
            raise buckles("the arch", critical / largest)
