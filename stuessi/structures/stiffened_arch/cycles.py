"""The theories "elastic", "classical" and "improved": the paper's cycle, with loads.

Each cycle adds to the loads what the thrust does to the shape that the last one gave.
"""

from typing import TYPE_CHECKING

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.core.arrays import Array, running_sum
from stuessi.core.fixed_point import fixed_point
from stuessi.structures.stiffened_arch.arch import Response
from stuessi.structures.stiffened_arch.engine import ArchEngine, ArchState, buckles

if TYPE_CHECKING:
    from stuessi.structures.stiffened_arch.model import StiffenedArch


class Cycles(ArchEngine):
    """The unknowns are Δη and Δξ in each panel, and the thrust at the crown."""

    def __init__(self, model: "StiffenedArch", theory: str) -> None:
        super().__init__(model, theory)
        self.chunk = max(20_000 // model.panels, 1)

    def _solve(self, cases: Cases, tolerance: float, near: Array | None) -> ArchState:
        arch, (Q0, _, weights, growth), n = self.arch, self.first_order(cases), self.model.panels
        per_thrust = 1e-3 * self.model.rise * self.model.span**2 / arch.EI.max()  # as a length

        def cycle(z: Array) -> tuple[Array, tuple[Array, Response, Array, Array]]:
            X = (self.H + z[:, -1:] / per_thrust) * (self.theory != "elastic")
            Q, W = arch.second_order(z[:, :n], z[:, n:-1])
            response = arch.respond(Q0 + X * Q, X * W, weights, growth)
            across = X * arch.turn(z[:, :n], z[:, n:-1])  # the thrust's part across each bar
            thrust = response.thrust + arch.improved * arch.tan * across
            z = np.c_[response.d_eta, response.d_xi, self.crown_thrust(thrust) * per_thrust]
            lift = (self.H + response.thrust) * arch.tan - across
            return z, (z, response, self.H + thrust, lift)

        first, (*_, thrust, _) = cycle(np.zeros((len(cases), 2 * n + 1)))
        self._check_thrust(thrust)
        start = first if near is None else near
        size = np.linalg.norm(first, axis=1) + np.linalg.norm(start, axis=1)
        z, response, thrust, lift = fixed_point(cycle, start, tolerance * size)
        self._check_thrust(thrust)
        tension = (self.H + z[:, -1:] / per_thrust) * (arch.tied and self.theory != "elastic")
        shear = (np.diff(response.moment) + tension * response.d_eta)[:, [0, -1]] / arch.dx[0]
        return ArchState(
            unknowns=z,
            moment=response.moment,
            deflection=running_sum(response.d_eta),
            compression=0 * thrust - tension,
            movement=running_sum(response.d_xi),
            thrust=thrust,
            lift=lift,
            post_force=-np.diff(lift),
            end_shears=shear * [1, -1] + cases.on_ends(arch.x[-1:], arch.dx[:1])[:, 0],
        )

    def _check_thrust(self, thrust: Array) -> None:
        largest, critical = self.crown_thrust(thrust).max(), self.buckling.of_the_cycle
        if largest >= critical * (1 - 1e-9):
            raise buckles("the arch", critical / largest)
