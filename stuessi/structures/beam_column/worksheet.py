"""The hand calculation of Stüssi 1944: a three-term equation in the moments for each node."""

import math
from dataclasses import dataclass

import numpy as np

from stuessi.core.arrays import Array, panel_means, to_nodes
from stuessi.core.errors import BucklingError, InputError
from stuessi.core.three_term import ThreeTerm
from stuessi.structures.beam_column.bar import Bar
from stuessi.structures.beam_column.scheme import Scheme


@dataclass(frozen=True, eq=False)
class ColumnWorksheet:
    """The paper's columns. Nodes count from the start; panel m ends at node m + 1."""

    x: Array
    """The nodes."""
    Qx: Array
    """The axial force in each panel, with the axial factor."""
    Qy: Array
    """The transverse force in each panel, with the effect of any imperfection."""
    couples: Array
    """ΔM at each node."""
    moment: Array
    """M at each node, just before its couple."""
    deflection: Array
    """w at each node."""
    critical_factor: float | None
    """The factor on the axial loads as entered at which these panels buckle."""
    _scheme: Scheme

    @classmethod
    def of(cls, bar: Bar, subdivisions: int) -> "ColumnWorksheet":
        """Solve eqs. 1 and 4 together, which also works where eq. 5 would divide by zero."""
        if not 1 <= subdivisions <= 10_000:
            raise InputError(f"subdivisions: must be from 1 to 10000, not {subdivisions}")
        scheme = Scheme.of(bar, np.full(len(bar.EI), subdivisions), by_hand=True)
        factor = bar.model.axial_factor
        critical = _critical_factor(scheme)
        if critical is not None and factor >= critical:
            message = f"the bar buckles: its critical load factor is {critical:.5g}"
            raise BucklingError(message, critical)
        state = scheme.solve(factor)
        Qx = factor * scheme.N
        Qy = (
            scheme.V
            + scheme.carried(state, scheme.segment)
            + Qx * bar.initial_slope(panel_means(scheme.x))
        )
        couples = scheme.couples
        return cls(scheme.x, Qx, Qy, couples, state.moment, state.deflection, critical, scheme)

    @property
    def geometric(self) -> Array:
        """1/(Qx Δx) for each panel."""
        if not self.Qx.all():
            raise InputError("eq. 5 divides by the axial force, and a panel has none")
        return 1 / (self.Qx * self._scheme.dx)

    @property
    def elastic(self) -> Array:
        """Δx/6B for each panel."""
        return self._scheme.flexibility / 6

    def equations(self) -> tuple[ThreeTerm, Array]:
        """Eqs. 5 and 5b with their right sides D, for the nodes whose moment is unknown."""
        scheme = self._scheme
        start = scheme.bar.start
        end = scheme.bar.end
        geometric = self.geometric - scheme.bar.shear_flexibility[scheme.segment] / scheme.dx
        near = geometric - 2 * self.elastic
        far = geometric + self.elastic
        system = ThreeTerm.from_panels(near, -far, near)
        lean = self.Qy / self.Qx
        couple = self.couples[:-1]
        D = to_nodes(-lean - couple * near, lean + couple * far)

        known = np.zeros(len(D))
        for node, support, applied in ((0, start, 0.0), (-1, end, self.couples[-1])):
            if support.rotation_spring:  # eq. 6
                system.diagonal[node] -= 1 / support.rotation_spring
                D[node] += applied / support.rotation_spring
            else:
                known[node] = -applied
        D = D - system @ known
        rows = slice(0 if start.rotation_spring else 1, None if end.rotation_spring else -1)
        lower = system.lower[rows].copy()
        upper = system.upper[rows].copy()
        lower[:1] = upper[-1:] = 0
        return ThreeTerm(lower, system.diagonal[rows], upper), D[rows]


def _critical_factor(scheme: Scheme) -> float | None:
    """The first critical factor of the panels, if the trapezoid rule gives them one."""
    if scheme.N.max() <= 0:
        return None
    euler = math.pi**2 * scheme.bar.EI.max() / (scheme.N.max() * scheme.dx.min() ** 2)
    if scheme.trial(1e3 * euler).below < 1:  # too few panels to form a mode
        return None
    factor = scheme.critical_factor(1)
    # Under tension the rule also breaks down, where 1 + NΔx²/6B changes sign; that is no buckling.
    broke_down = ((1 + scheme.lag * factor * scheme.N)[scheme.N < 0] < 1e-9).any()
    return None if broke_down else factor
