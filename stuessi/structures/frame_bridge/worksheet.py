"""The paper's formulas at given horizontal forces, which is how its tables were made."""

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.core.arrays import Array, panel_means
from stuessi.core.errors import InputError
from stuessi.structures.frame_bridge.closed_form import ClosedForm
from stuessi.structures.frame_bridge.equations import CONSTANTS, Equations
from stuessi.structures.frame_bridge.results import FrameResult


class FrameWorksheet:
    """One trial of the paper's section VIII."""

    H: Array
    """The H1 and H2 that were assumed."""
    equations: Equations
    """The bridge's constants: r, L_s, L_t and N."""
    alpha: float
    """Eq. 4."""

    def __init__(self, engine: ClosedForm, case: Cases, H: tuple[float, float] | None) -> None:
        if engine.theory not in ("hawranek", "deflection"):
            raise InputError('theory: a worksheet needs "hawranek" or "deflection"')
        self._engine = engine
        self._case = case
        self.equations = engine.equations
        self.H = engine.solve(case, 1e-11).unknowns[0] if H is None else np.array(H, dtype=float)
        tension, sources, (forms,) = engine.linearised(case, self.H[None])
        if tension[0] <= 0:
            raise InputError("H: the paper's formulas need more force in the cable than thrust")

        # The corner moments give the two constants. Eqs. I and II then leave gaps.
        at_corners, main_equations = np.split(forms, 2)
        values = np.r_[0, 0, self.H, 1]
        values[CONSTANTS] = np.linalg.solve(at_corners[:, CONSTANTS], -at_corners @ values)
        self._state = engine.state(case, self.H[None], tension, sources @ values)
        self._gap_of_I, self._gap_of_II = main_equations @ values
        self.alpha = float(np.sqrt(tension[0] / self.equations.EJ))

    @property
    def H1_from_II(self) -> float:
        """What eq. II returns."""
        return float(self.H[0] + self._gap_of_II)

    @property
    def H2_from_I(self) -> float:
        """What eq. I returns, with H1 and the constants C as they are."""
        eq = self.equations
        alpha2 = self.alpha**2
        factor = eq.l**3 / (12 * eq.r) - eq.l / (eq.r * alpha2) + eq.r * alpha2 * eq.L_s
        return float(self.H[1] + self._gap_of_I * eq.r * eq.EJ * alpha2 / factor)

    @property
    def constants(self) -> Array:
        """C1, C2, C3 and so on: two for each length between load edges (eqs. 24, 42 and 47)."""
        case = self._case
        alpha = self.alpha
        l = self.equations.l
        crown = [] if self._engine.smooth else [l / 2]
        x = panel_means(np.unique([0, *case.start, *case.end, *crown, l]))
        fields, (p_k,) = self._engine.along(self._state, case, x)
        (Q,) = fields.shear
        U = (case.intensity(x) - p_k) / alpha**2  # eq. 20
        growing = (U - Q / alpha) / np.exp(alpha * x) / 2
        decaying = (U + Q / alpha) * np.exp(alpha * x) / 2
        return np.column_stack([growing, decaying]).ravel()

    @property
    def result(self) -> FrameResult:
        """The diagrams."""
        return self._engine.result(self._state, self._case)
