"""What the two hand schemes share: one span in equal panels under a parabolic cable."""

from typing import TYPE_CHECKING

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.core.arrays import Array, to_nodes
from stuessi.core.errors import ConvergenceError, InputError, slack
from stuessi.core.polygon import funicular_polygon
from stuessi.structures.suspension_bridge.geometry import Density, Geometry

if TYPE_CHECKING:
    from collections.abc import Callable

    from stuessi.structures.suspension_bridge.model import SuspensionBridge


class HandScheme:
    """The bridge's panels are the scheme's, and its hangers count as close."""

    x: Array
    """The nodes."""
    y: Array
    """The cable's sag at each."""
    L: float
    """The cable's reduced length, backstays included (1940, eq. 31)."""

    def __init__(self, model: "SuspensionBridge", case: Cases) -> None:
        if not model.main.panels or len(model.girders()) > 1:
            raise InputError("main.panels: a worksheet needs one suspended span, with panels")
        for key in model._beyond("rise", "camber"):
            raise InputError(f"{key}: the hand schemes do not cover it; use solve()")
        self._model, self._temperature = model, model.temperature
        self._geometry = g = Geometry(model, Density(0, 0, 0))
        self.x, self._dx, self._l = g.girders["main"].x, g.dx, model.main.length
        self.y = 4 * model.cable.sag * self.x * (self._l - self.x) / self._l**2
        self._EI = g.dx / (6 * g.flexibility[1])
        self._P = to_nodes(*case.on_panels(0, self.x, bearings=True))[0]
        self._M_live = funicular_polygon(self._dx, self._P)

        points, weights = np.polynomial.legendre.leggauss(16)
        parabola = g.cable_yield(
            "main", weights * self._l / 2, 4 * model.cable.sag / self._l * points
        )
        stays = g.backstay_yield("left", "right")
        self._stretch, self._expansion = (float(p.sum() + s) for p, s in zip(parabola, stays))
        self.L = self._stretch * model.cable.EA

    def _integral(self, values: Array) -> float:
        """By Simpson's three-eighths rule if the panels come in threes, else by his usual one."""
        from scipy.integrate import simpson

        if len(self._dx) % 3:
            return float(simpson(values, x=self.x))
        weights = np.where(np.arange(len(self.x)) % 3, 3.0, 2.0)
        weights[[0, -1]] = 1
        return float(3 / 8 * self._dx[0] * weights @ values)

    def _own_pull(self, pull_for: "Callable[[float], float]") -> float:
        """The N for which a calculation gives the pull that it assumed."""
        N = self._geometry.H
        for _ in range(100):
            N, assumed = pull_for(N), N
            if N <= 0:
                raise slack("the cable")
            if abs(N - assumed) <= 1e-11 * N:
                return N
        raise ConvergenceError("the assumed and the computed cable pull do not come to agree")
