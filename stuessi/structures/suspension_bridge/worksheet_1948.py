"""The hand calculation of Stüssi 1948: eq. 8, the end panel and the second pass."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.core.arrays import Array, panel_means, running_sum
from stuessi.core.errors import ConvergenceError, InputError
from stuessi.core.polygon import funicular_polygon, kinks, parabola_rule
from stuessi.core.refinement import agree
from stuessi.core.three_term import ThreeTerm
from stuessi.structures.suspension_bridge.hand import HandScheme

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.model import SuspensionBridge

EFFECTS = ("curvature", "hanger_tilt", "pull_variation", "hanger_stretch")
"""What a second pass can add: N (y′² η′)′, w y′, ΔH y″, and the effect of Δη."""


class Solution(NamedTuple):
    """One pass through eq. 8."""

    N: float
    """The total pull."""
    symmetric: Array
    """The moments from the symmetric part of the load, the cable's relief included."""
    antisymmetric: Array
    deflection: Array
    hanger_stretch: Array
    """Δη, as far as the pass took it into account."""

    @property
    def moment(self) -> Array:
        """Both parts together."""
        return self.symmetric + self.antisymmetric


class Worksheet1948(HandScheme):
    """The first pass at once, and second passes on request."""

    first_pass: Solution
    """The usual deflection theory, with the end panels of an eccentric bearing."""

    def __init__(self, model: "SuspensionBridge", case: Cases, rule: str) -> None:
        super().__init__(model, case)
        if rule not in ("parabola", "trapezoid"):
            raise InputError(f'rule: must be "parabola" or "trapezoid", not {rule!r}')
        stepped, e = np.ptp(self._EI) > 1e-9 * self._EI[0], model.main.eccentricity
        if stepped and (rule == "parabola" or e):
            raise InputError(
                "main.EI: the parabola rule and the end panel need a constant stiffness"
            )
        self._K = self._geometry.elastic_weights
        if rule == "parabola":
            self._K = parabola_rule(self._dx) * (1 / self._EI[0])
        self._ends = {
            "symmetric": e / self._dx[0],
            "antisymmetric": e / self._dx[0] * self._l / (self._l + 2 * e),
        }
        self.first_pass = self._solve(0 * self.x, 0 * self.x)

    @property
    def gamma(self) -> float:
        """N Δx² / 12 EJ."""
        return float(self.first_pass.N * self._dx[0] ** 2 / (12 * self._EI[0]))

    def equations(self, N: float, part: str = "symmetric") -> ThreeTerm:
        """The left side of eq. 8, with the end panels' term for one `part` of the load."""
        system: ThreeTerm = ((kinks(self._dx) + self._K * N) * self._dx[0]).held([0, -1])
        np.add.at(system.diagonal, [1, -2], self._ends[part])
        return system

    def added_loads(self, solution: Solution) -> dict[str, Array]:
        """The nodal loads of each of the `EFFECTS`, from the deflections of a pass."""
        g, N, dx = self._geometry, solution.N, self._dx
        turn, V = np.diff(solution.deflection) / dx, N * g.kink - g.own_weight
        stretch, expansion = g.backstay_yield("left")
        xi = running_sum(
            (N - g.H) * g.stretch + self._temperature * g.expansion - g.slope * turn * dx
        )
        xi += (N - g.H) * stretch + self._temperature * expansion
        spring = V / g.height
        W = spring * (xi - (spring @ xi / spring.sum() if self._model.main.held == "free" else 0))
        dH = np.cumsum(W)[:-1]
        dH -= dH[g.midspan].mean()
        loads = [
            -N * g.hanger_loads(g.slope**2 * turn),
            W * np.pad(panel_means(g.slope), 1),
            -g.kink * np.pad(panel_means(dH), 1),
            N * (kinks(g.cable_dx) @ self._hanger_stretch(solution)) * ~g.bearing,
        ]
        return dict(zip(EFFECTS, loads))

    def second_pass(self, *effects: str, after: Solution | None = None) -> Solution:
        """Eq. 8 again with the loads of the named `EFFECTS`, from the first pass or `after`."""
        if unknown := set(effects) - set(EFFECTS):
            raise InputError(f"effects: {min(unknown)!r} is not one of {', '.join(EFFECTS)}")
        last = after or self.first_pass
        loads = self.added_loads(last)
        stretch = self._hanger_stretch(last) * ("hanger_stretch" in effects)
        return self._solve(sum((loads[name] for name in effects), 0 * self.x), stretch)

    def last_pass(self, *effects: str) -> Solution:
        """Further passes, until the moments repeat."""
        last = self.first_pass
        for _ in range(100):
            last, before = self.second_pass(*effects, after=last), last
            if agree(before.moment, last.moment, 1e-7):
                return last
        raise ConvergenceError("the passes do not converge; solve() takes in the same effects")

    def _hanger_stretch(self, solution: Solution) -> Array:
        force = self._P - kinks(self._dx) @ solution.moment
        return np.asarray(self._geometry.hanger_flexibility * force)

    def _solve(self, added: Array, stretch: Array) -> Solution:
        g, dx, P = self._geometry, self._dx[0], self._P + added

        def moments(N: float, load: Array, part: str) -> Array:
            right = load * dx
            np.add.at(right, [1, -2], self._ends[part] * funicular_polygon(self._dx, load)[[1, -2]])
            return self.equations(N, part).solve(right * ~g.bearing)

        def deflection(M: Array) -> Array:
            return funicular_polygon(self._dx, self._K @ M)

        def solution(N: float) -> Solution:
            even = moments(N, (P + P[::-1]) / 2, "symmetric")
            odd, unit = (
                moments(N, (P - P[::-1]) / 2, "antisymmetric"),
                moments(N, g.kink, "symmetric"),
            )
            curvature = 8 * self._model.cable.sag / self._l**2
            gap = curvature * self._integral(deflection(even + odd) - stretch)
            gap -= self._temperature * self._expansion
            H = gap / (curvature * self._integral(deflection(unit)) + self._stretch)
            even = even - H * unit
            return Solution(g.H + H, even, odd, deflection(even + odd), stretch)

        return solution(self._own_pull(lambda N: solution(N).N))
