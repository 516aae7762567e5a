"""The hand calculations of Stüssi and Amstutz 1940, part III, and of Stüssi 1948."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.core.arrays import Array, panel_means, running_sum, to_nodes
from stuessi.core.errors import ConvergenceError, InputError, SolveError, slack
from stuessi.core.polygon import close, funicular_polygon, kinks, parabola_rule
from stuessi.core.refinement import agree
from stuessi.core.three_term import ThreeTerm
from stuessi.structures.suspension_bridge.geometry import Geometry

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.model import SuspensionBridge

MAX_PASSES = 100
GAUSS_POINTS = 16
"""For the integrals along the parabola."""


class HandScheme:
    """One span in equal panels under a parabolic cable. Its hangers count as continuous."""

    x: Array
    """The nodes."""
    y: Array
    """The cable's sag at each."""
    L: float
    """The cable's reduced length, backstays included (1940, eq. 31)."""

    def __init__(self, model: "SuspensionBridge", case: Cases) -> None:
        if not model.main.panels or len(model.girders()) > 1:
            raise InputError("main.panels: a worksheet needs one suspended span, with panels")
        not_covered = model._only_exact_covers()
        not_covered += [f"main.{key}" for key in ("rise", "camber") if dict(model.main)[key]]
        if not_covered:
            raise InputError(f"{not_covered[0]}: the hand schemes do not cover it; use solve()")
        self._model = model
        self._geometry = geometry = Geometry(model)
        self._dx = geometry.dx
        self._l = l = model.main.length
        self.x = geometry.spans["main"].x
        self.y = 4 * model.cable.sag * self.x * (l - self.x) / l**2
        _, across, _ = geometry.flexibility
        self._EI = geometry.dx / (6 * across)
        (self._P,) = to_nodes(*case.on_panels(0, self.x, bearings=True))

        points, weights = np.polynomial.legendre.leggauss(GAUSS_POINTS)
        slopes = 4 * model.cable.sag / l * points
        per_force, per_degree = geometry.cable_widening("main", weights * l / 2, slopes)
        backstays = geometry.backstay_widening("left", "right")
        self._widening_per_force = float(per_force.sum() + backstays.per_force)
        self._thermal_widening = model.temperature * float(per_degree.sum() + backstays.per_degree)
        self.L = self._widening_per_force * model.cable.EA

    def _integral(self, values: Array) -> float:
        """By Simpson's three-eighths rule if the panels come in threes, else by his usual one."""
        from scipy.integrate import simpson

        if len(self._dx) % 3:
            return float(simpson(values, x=self.x))
        weights = np.where(np.arange(len(self.x)) % 3, 3.0, 2.0)
        weights[[0, -1]] = 1
        return float(3 / 8 * self._dx[0] * weights @ values)

    def _consistent_force(self, found_for: Callable[[float], float]) -> float:
        """The horizontal force N for which a calculation finds the one that it assumed."""
        assumed = self._geometry.H
        for _ in range(MAX_PASSES):
            found = found_for(assumed)
            if found <= 0:
                raise slack("the cable")
            if abs(found - assumed) <= 1e-11 * found:
                return found
            assumed = found
        raise ConvergenceError("the assumed and the computed cable force do not come to agree")

    def _left_tower_movement(self, X: float) -> float:
        """To the right, under the total horizontal force `X`."""
        per_force, per_degree = self._geometry.backstay_widening("left")
        return float((X - self._geometry.H) * per_force + self._model.temperature * per_degree)


# Stüssi and Amstutz 1940


class Influence(NamedTuple):
    """One moment diagram's way through eqs. 27 and 28."""

    M: Array
    sums: Array
    """The right side of eq. 27."""
    eta: Array
    M_bar: Array
    work: float
    """∫ y M̄ / EJ dx."""


class Correction(NamedTuple):
    """The curves of Abb. 11, for X = 1."""

    slope: Array
    """η′."""
    widening: Array
    """ξ′, eq. 32."""
    xi: Array
    w: Array
    dH: Array
    """Eq. 19."""
    dQ: Array
    """Eq. 21."""
    dM: Array


class Pass(NamedTuple):
    """One pass. The first has no correction, and is the deflection theory (Melan)."""

    correction: Correction | None
    delta_a11: float
    X: float
    moment: Array
    deflection: Array


class Worksheet1940(HandScheme):
    """Tables II and III, and the passes that follow them."""

    N: float
    """The horizontal cable force that is assumed in eq. 25."""
    system: ThreeTerm
    """Eq. 27, with J_c the largest J."""
    symmetric: Influence
    """Of the symmetric part of dead and live load together."""
    antisymmetric: Influence
    """Of their antisymmetric part."""
    unit: Influence
    """Of X = −1, whose moment diagram is the cable's sag."""
    a10: float
    """Eq. 31, with the temperature's term."""
    a11: float
    """Eq. 31, without the correction."""
    passes: list[Pass]
    """The solution by the deflection theory, then each corrected one."""

    def __init__(
        self, model: "SuspensionBridge", case: Cases, N: float | None, passes: int
    ) -> None:
        super().__init__(model, case)
        if model.hangers or model.main.eccentricity:
            raise InputError(
                "the 1940 scheme has no hanger stretch or eccentricity; that of 1948 has"
            )
        if passes < 1 or not (N is None or 0 < N < np.inf):
            raise InputError("N and passes: must be greater than 0")
        self._scale = 6 * self._EI.max() / self._dx[0]
        self._per_EI = to_nodes(1 / self._EI, 1 / self._EI) / 2  # halved at the ends, where y = 0
        if N is None:
            N = self._consistent_force(lambda assumed: self._run(assumed, passes))
        self._run(N, passes)

    @property
    def estimate(self) -> Array:
        """Eq. 24: the final moments, foreseen from the first two passes."""
        if len(self.passes) < 2:
            raise InputError("passes: the estimate needs at least 2")
        M0 = self.passes[0].moment
        M1 = self.passes[1].moment
        return np.divide(M0**2, 2 * M0 - M1, out=np.zeros_like(M0), where=2 * M0 != M1)

    def _run(self, N: float, passes: int) -> float:
        """Fill in the worksheet for an assumed `N`, and return the last pass's X."""
        H = self._geometry.H
        self.N = N
        left_side = kinks(self._dx) + self._geometry.elastic_weights * N
        self.system = (left_side * self._scale).held([0, -1])

        M0 = funicular_polygon(self._dx, self._P) + H * self.y
        self.symmetric = self._influence((M0 + M0[::-1]) / 2)
        self.antisymmetric = self._influence((M0 - M0[::-1]) / 2)
        self.unit = self._influence(self.y)
        self.a10 = -self.symmetric.work - self.antisymmetric.work - H * self._widening_per_force
        self.a10 += self._thermal_widening
        self.a11 = self.unit.work + self._widening_per_force

        self.passes = [self._pass(None)]
        while len(self.passes) < passes:
            self.passes.append(self._pass(self._correction(self.passes[-1])))
        return self.passes[-1].X

    def _influence(self, M: Array) -> Influence:
        sums = self._scale * (self._geometry.elastic_weights @ M)
        sums[[0, -1]] = 0
        eta = self.system.solve(sums)
        M_bar = M - self.N * eta
        return Influence(M, sums, eta, M_bar, self._integral(self.y * M_bar * self._per_EI))

    def _pass(self, correction: Correction | None) -> Pass:
        added = self._influence(correction.dM if correction else np.zeros_like(self.y))
        X = -self.a10 / (self.a11 - added.work)  # eq. 30
        M = self.symmetric.M_bar + self.antisymmetric.M_bar + X * (added.M_bar - self.unit.M_bar)
        eta = self.symmetric.eta + self.antisymmetric.eta + X * (added.eta - self.unit.eta)
        return Pass(correction, -added.work, X, M, eta)

    def _correction(self, last: Pass) -> Correction:
        """The chain of Abb. 11, each integral a sum of trapezoids."""
        geometry = self._geometry
        cable = self._model.cable
        dx = self._dx
        l = self._l

        def integrated(rate: Array) -> Array:
            return running_sum(panel_means(rate) * dx)

        slope = -running_sum(panel_means(last.moment) / self._EI * dx)
        slope += last.deflection[1] / dx[0] + (geometry.elastic_weights @ last.moment)[0]
        y_slope = 4 * cable.sag * (l - 2 * self.x) / l**2
        per_force, per_degree = geometry.cable_widening("main", np.ones_like(self.x), y_slope)
        widening = (last.X - geometry.H) * per_force + self._model.temperature * per_degree
        widening -= y_slope * slope
        xi = self._left_tower_movement(last.X) + integrated(widening)

        curvature = 8 * cable.sag / l**2 + last.moment * self._per_EI
        hanger_length = cable.shortest_hanger + cable.sag - self.y
        spring = (curvature - (cable.weight or 0.0) / last.X) / hanger_length
        girder_movement = 0.0
        if self._model.main.held == "free":
            girder_movement = integrated(spring * xi)[-1] / integrated(spring)[-1]
        w = -(xi - girder_movement) * spring
        dH = -integrated(w)
        dH -= np.interp(l / 2, self.x, dH)
        dQ = (y_slope + slope) * (widening - dH)
        dQ -= integrated(dQ)[-1] / l
        return Correction(slope, widening, xi, w, dH, dQ, close(dx, panel_means(dQ)))


# Stüssi 1948

EFFECTS = ("curvature", "hanger_tilt", "pull_variation", "hanger_stretch")
"""What a second pass can add: N (y′² η′)′, w y′, ΔH y″, and the effect of Δη."""


class Solution(NamedTuple):
    """One pass through eq. 8."""

    N: float
    """The total horizontal cable force."""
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
    """Eq. 8 with its end panels. The first pass is made at once, and second passes on request."""

    first_pass: Solution
    """The deflection theory (Melan), with the end panels of an eccentric bearing."""

    def __init__(self, model: "SuspensionBridge", case: Cases, rule: str) -> None:
        super().__init__(model, case)
        if rule not in ("parabola", "trapezoid"):
            raise InputError(f'rule: must be "parabola" or "trapezoid", not {rule!r}')
        e = model.main.eccentricity
        is_stepped = np.ptp(self._EI) > 1e-9 * self._EI[0]
        if is_stepped and (rule == "parabola" or e):
            raise InputError(
                "main.EI: the parabola rule and the end panel need a constant stiffness"
            )
        if rule == "parabola":
            self._K = parabola_rule(self._dx) * (1 / self._EI[0])
        else:
            self._K = self._geometry.elastic_weights
        self._end_terms = {
            "symmetric": e / self._dx[0],
            "antisymmetric": e / self._dx[0] * self._l / (self._l + 2 * e),
        }
        self.first_pass = self._solve(np.zeros_like(self.x), np.zeros_like(self.x))

    @property
    def gamma(self) -> float:
        """N Δx² / 12 EJ."""
        return float(self.first_pass.N * self._dx[0] ** 2 / (12 * self._EI[0]))

    def equations(self, N: float, part: str = "symmetric") -> ThreeTerm:
        """The left side of eq. 8, with the end panels' term for one `part` of the load."""
        system: ThreeTerm = ((kinks(self._dx) + self._K * N) * self._dx[0]).held([0, -1])
        np.add.at(system.diagonal, [1, -2], self._end_terms[part])
        return system

    def added_loads(self, solution: Solution) -> dict[str, Array]:
        """The nodal loads of each of the `EFFECTS`, from the deflections of a pass."""
        geometry = self._geometry
        N = solution.N
        rotation = np.diff(solution.deflection) / self._dx
        widening = (N - geometry.H) * geometry.widening_per_force
        widening += self._model.temperature * geometry.widening_per_degree
        widening -= geometry.slope * rotation * self._dx
        xi = self._left_tower_movement(N) + running_sum(widening)

        spring = (N * geometry.kink - geometry.own_weight) / geometry.height
        girder_movement = spring @ xi / spring.sum() if self._model.main.held == "free" else 0.0
        W = spring * (xi - girder_movement)
        dH = np.cumsum(W)[:-1]
        dH -= dH[geometry.midspan].mean()
        of_stretch = N * (kinks(geometry.cable_dx) @ self._hanger_stretch(solution))
        return {
            "curvature": -N * geometry.hanger_loads(geometry.slope**2 * rotation),
            "hanger_tilt": W * np.pad(panel_means(geometry.slope), 1),
            "pull_variation": -geometry.kink * np.pad(panel_means(dH), 1),
            "hanger_stretch": np.where(geometry.is_bearing, 0, of_stretch),
        }

    def second_pass(self, *effects: str, after: Solution | None = None) -> Solution:
        """Eq. 8 again with the loads of the named `EFFECTS`, from the first pass or `after`."""
        if unknown := set(effects) - set(EFFECTS):
            raise InputError(f"effects: {min(unknown)!r} is not one of {', '.join(EFFECTS)}")
        last = after or self.first_pass
        loads = self.added_loads(last)
        nothing = np.zeros_like(self.x)
        stretch = self._hanger_stretch(last) if "hanger_stretch" in effects else nothing
        return self._solve(sum((loads[name] for name in effects), nothing), stretch)

    def last_pass(self, *effects: str) -> Solution:
        """Further passes, until the moments repeat."""
        before = self.first_pass
        for _ in range(MAX_PASSES):
            try:
                last = self.second_pass(*effects, after=before)
            except SolveError:  # the passes have grown until they no longer make sense
                break
            if agree(before.moment, last.moment, 1e-7):
                return last
            before = last
        raise ConvergenceError("the passes do not converge; solve() takes in the same effects")

    def _hanger_stretch(self, solution: Solution) -> Array:
        force = self._P - kinks(self._dx) @ solution.moment
        return np.asarray(self._geometry.hanger_flexibility * force)

    def _solve(self, added_loads: Array, stretch: Array) -> Solution:
        P = self._P + added_loads
        curvature = 8 * self._model.cable.sag / self._l**2

        def solution(N: float) -> Solution:
            symmetric = self._moments(N, (P + P[::-1]) / 2, "symmetric")
            antisymmetric = self._moments(N, (P - P[::-1]) / 2, "antisymmetric")
            unit = self._moments(N, self._geometry.kink, "symmetric")
            gap = curvature * self._integral(self._deflection(symmetric + antisymmetric) - stretch)
            gap -= self._thermal_widening
            H = gap / (
                curvature * self._integral(self._deflection(unit)) + self._widening_per_force
            )
            symmetric = symmetric - H * unit
            deflection = self._deflection(symmetric + antisymmetric)
            return Solution(self._geometry.H + H, symmetric, antisymmetric, deflection, stretch)

        return solution(self._consistent_force(lambda N: solution(N).N))

    def _moments(self, N: float, loads: Array, part: str) -> Array:
        right_side = loads * self._dx[0]
        beside_the_ends = funicular_polygon(self._dx, loads)[[1, -2]]
        np.add.at(right_side, [1, -2], self._end_terms[part] * beside_the_ends)
        right_side[[0, -1]] = 0
        return self.equations(N, part).solve(right_side)

    def _deflection(self, M: Array) -> Array:
        return funicular_polygon(self._dx, self._K @ M)
