"""The hand calculation of Stüssi and Amstutz 1940, part III."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.core.arrays import Array, panel_means, running_sum, to_nodes
from stuessi.core.errors import InputError
from stuessi.core.polygon import close, kinks
from stuessi.core.three_term import ThreeTerm
from stuessi.structures.suspension_bridge.hand import HandScheme

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.model import SuspensionBridge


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
    """One pass. The first has no correction, and is the classical theory."""

    correction: Correction | None
    delta_a11: float
    X: float
    moment: Array
    deflection: Array


class Worksheet1940(HandScheme):
    """Tables II and III, and the passes that follow them."""

    N: float
    """The pull that is assumed in eq. 25."""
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
    """The classical solution, then each corrected one."""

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
        self._run(N or self._own_pull(lambda N: self._run(N, passes)), passes)

    @property
    def estimate(self) -> Array:
        """Eq. 24: the final moments, foreseen from the first two passes."""
        if len(self.passes) < 2:
            raise InputError("passes: the estimate needs at least 2")
        M0, M1 = self.passes[0].moment, self.passes[1].moment
        return np.divide(M0**2, 2 * M0 - M1, out=np.zeros_like(M0), where=2 * M0 != M1)

    def _run(self, N: float, passes: int) -> float:
        self.N, self._scale = N, 6 * self._EI.max() / self._dx[0]
        self.system = ((kinks(self._dx) + self._geometry.elastic_weights * N) * self._scale).held(
            [0, -1]
        )
        H, M0 = self._geometry.H, self._M_live + self._geometry.H * self.y
        self.symmetric, self.antisymmetric, self.unit = (
            self._influence(M) for M in ((M0 + M0[::-1]) / 2, (M0 - M0[::-1]) / 2, self.y)
        )
        self.a10 = -self.symmetric.work - self.antisymmetric.work - H * self._stretch
        self.a10 += self._temperature * self._expansion
        self.a11 = self.unit.work + self._stretch
        self.passes = [self._pass(None)]
        while len(self.passes) < passes:
            self.passes.append(self._pass(self._correction(self.passes[-1])))
        return self.passes[-1].X

    def _influence(self, M: Array) -> Influence:
        sums = self._scale * (self._geometry.elastic_weights @ M)
        sums[[0, -1]] = 0
        eta = self.system.solve(sums)
        M_bar = M - self.N * eta
        flexibility = to_nodes(1 / self._EI, 1 / self._EI) / 2  # y vanishes where this is halved
        return Influence(M, sums, eta, M_bar, self._integral(self.y * M_bar * flexibility))

    def _pass(self, correction: Correction | None) -> Pass:
        added = self._influence(correction.dM if correction else 0 * self.y)
        X = -self.a10 / (self.a11 - added.work)  # eq. 30
        moment, eta = (
            getattr(self.symmetric, name) + getattr(self.antisymmetric, name)
            + X * (getattr(added, name) - getattr(self.unit, name))
            for name in ("M_bar", "eta")
        )  # fmt: skip
        return Pass(correction, -added.work, X, moment, eta)

    def _correction(self, last: Pass) -> Correction:
        """The chain of Abb. 11, each integral a sum of trapezoids."""
        g, cable, dx = self._geometry, self._model.cable, self._dx

        def summed(rate: Array) -> Array:
            return running_sum(panel_means(rate) * dx)

        slope = -running_sum(panel_means(last.moment) / self._EI * dx)
        slope += last.deflection[1] / dx[0] + (g.elastic_weights @ last.moment)[0]
        y_slope = 4 * cable.sag * (self._l - 2 * self.x) / self._l**2
        state = np.array([last.X - g.H, self._temperature])
        widening = (
            state @ np.array(g.cable_yield("main", np.ones_like(self.x), y_slope)) - y_slope * slope
        )
        xi = state @ np.array(g.backstay_yield("left")) + summed(widening)

        v = 8 * cable.sag / self._l**2 + last.moment * to_nodes(1 / self._EI, 1 / self._EI) / 2
        spring = (v - (cable.weight or 0.0) / last.X) / (cable.shortest_hanger + cable.sag - self.y)
        a = summed(spring * xi)[-1] / summed(spring)[-1] if self._model.main.held == "free" else 0
        w = -(xi - a) * spring
        dH = -summed(w)
        dH -= np.interp(self._l / 2, self.x, dH)
        dQ = (y_slope + slope) * (widening - dH)
        dQ -= summed(dQ)[-1] / self._l
        return Correction(slope, widening, xi, w, dH, dQ, close(dx, panel_means(dQ)))
