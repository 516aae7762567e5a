"""The theories "elastic", "hawranek" and "deflection"."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import TOLERANCE
from stuessi.bridges.rows import State
from stuessi.core.arrays import Array, panel_means, peak
from stuessi.core.errors import BucklingError, ConvergenceError, slack
from stuessi.core.fixed_point import fixed_point
from stuessi.core.refinement import in_parts
from stuessi.model.reactions import imbalance
from stuessi.structures.frame_bridge.engine import FrameEngine
from stuessi.structures.frame_bridge.equations import Equations
from stuessi.structures.frame_bridge.results import FrameResult
from stuessi.structures.frame_bridge.tie_beam import MOMENT, SHEAR, TWICE, responses

if TYPE_CHECKING:
    from stuessi.structures.frame_bridge.model import FrameBridge

POLE_REFUSED, POLE_WARNED = 3, 10
"""The multiples of the false pole's tension below which "hawranek" refuses, and warns."""


@dataclass(frozen=True)
class ClosedState(State):
    """The unknowns are H1 and H2."""

    tension: Array
    """EJα² = H2′ − H1′."""
    sources: Array
    """The strength of each source of `responses`."""
    lift: Array
    """The force in the hangers, per length."""


class ClosedForm(FrameEngine[ClosedState]):
    """Eqs. I and II are solved for a fixed α, and α is found again, until it repeats."""

    chunk = 400

    def __init__(
        self, model: "FrameBridge", theory: str, H_dead: tuple[float, float] | None = None
    ) -> None:
        super().__init__(model, theory)
        self.equations, self.smooth, g = Equations(model), theory == "hawranek", model.dead_load
        self.jumps = {"main": np.array([model.span / 2] * bool(model.girder_slope))}

        # As in the paper, the dead load that follows closure is shared by the elastic theory.
        zero = np.zeros(1)
        plain = Equations(model.replace(unequal_temperature=None, movements=None))
        late = Cases.of([[{"intensity": g.after_closure}]], zero, {"main": model.span})
        forms = plain.forms(late, zero, plain.sources(zero, zero, zero), smooth=False)
        self.H_dead = np.array(H_dead or _root(forms)[0, 2:4] + [0, g.on_cable * plain.r])
        self.pole = self._false_pole(late) if self.smooth and plain.n else -np.inf

    def solve(
        self, cases: Cases, tolerance: float = TOLERANCE, near: Array | None = None
    ) -> ClosedState:
        def one_pass(H: Array) -> tuple[Array, tuple[Array, Array, Array]]:
            tension, sources, forms = self.linearised(cases, H)
            root = _root(forms)
            return root[:, 2:4], (root[:, 2:4], tension, np.vecdot(sources, root[:, None]))

        H = one_pass(np.zeros((len(cases), 2)))[0] if near is None else near
        settled = fixed_point(one_pass, H, tolerance * (peak(H) + 1e-4 * self.H_dead[1]))
        state = self.state(cases, *settled)
        if (state.lift <= 0).any():
            raise slack(f"the hanger at x = {self.x[1 + state.lift.min(axis=0).argmin()]:.5g}")
        return state

    def state(self, cases: Cases, H: Array, tension: Array, sources: Array) -> ClosedState:
        """With the hangers' forces, which follow from the cable's curvature."""
        state, eq = ClosedState(H, tension, sources, np.empty(0)), self.equations
        moment = self.along(state, cases, self.x[1:-1])[0] * (self.theory != "elastic")
        lift = (1 / eq.r + moment / eq.EJ) * self._pull(state)[:, None]
        return replace(state, lift=lift - (self.model.cable.weight or 0.0))

    def linearised(self, cases: Cases, H: Array) -> tuple[Array, Array, Array]:
        """EJα² for the forces `H`, and with it the sources and the equations as linear forms."""
        eq, (thrust, pull) = self.equations, (self.H_dead + H).T
        if (pull <= 0).any():
            raise slack("the cable")
        tension, pull = np.array([pull - thrust, pull]) * (self.theory != "elastic")
        if (tension < POLE_REFUSED * self.pole).any():
            raise ConvergenceError(
                f"Hawranek's constants leave out the step in the shear at the crown, which gives "
                f"them a false pole where the cable's pull exceeds the frame's thrust by "
                f'{self.pole:.3g}. Here it does by {tension.min():.3g}; use theory = "deflection"'
            )
        if (tension < -0.999 * np.pi**2 * eq.EJ / eq.l**2).any():
            raise BucklingError(
                "the frame's thrust exceeds the cable's pull by the girder's Euler load, which is "
                'as far as this theory goes; use theory = "exact"'
            )
        sources = eq.sources(cases.temperature, tension, pull)
        return tension, sources, eq.forms(cases, tension, sources, self.smooth)

    def along(self, state: ClosedState, cases: Cases, x: Array) -> list[Array]:
        """M, Q, η and p_k at `x` (eqs. 18, 19, 15 and 21)."""
        eq, (_, left, right), l = self.equations, self.model.imposed(), self.model.span
        acting, kink = eq.split(state.sources[..., None], state.tension, self.smooth)
        alpha2 = state.tension / eq.EJ
        R = (responses(cases, alpha2, l, np.append(x, [l / 2, 0, l])) @ acting)[..., 0]
        M, twice = R[MOMENT, :, :-3], R[TWICE]
        chord = twice[:, [-2]] * (1 - x / l) + twice[:, [-1]] * (x / l)
        eta = (chord - twice[:, :-3]) / eq.EJ + eq.kappa * x * (l - x) / 2
        eta += kink * np.minimum(x, l - x) / 2 + np.interp(
            x, [0, l], [left.settlement, right.settlement]
        )
        return [M, R[SHEAR, :, :-3], eta, alpha2[:, None] * M - state.sources[:, [3]]]

    def fields(self, state: ClosedState, cases: Cases) -> Array:
        return np.stack(self.along(state, cases, self.stations["main"])[:3], axis=1)

    def forces(self, state: ClosedState, cases: Cases) -> list[Array]:
        model, pull, thrust = self.model, self._pull(state), self.H_dead[0] + state.unknowns[:, 0]
        down = pull * model.backstays.slope
        left, right = (self.dead_weight / 2 + cases.reactions(model.span) + down[:, None]).T
        steepest = max(model.backstays.slope, 4 * model.cable.sag / model.span)
        reactions = [-pull, -down, thrust, left, -thrust, right, pull, -down]
        return [
            pull,
            pull * np.hypot(1, steepest),
            thrust,
            thrust,
            state.lift * self.x[1],
            *reactions,
        ]

    def _pull(self, state: ClosedState) -> Array:
        return np.asarray(self.H_dead[1] + state.unknowns[:, 1])

    def warnings(self, state: ClosedState) -> tuple[str, ...]:
        eq = self.equations
        kinked = (
            "the kink that Hawranek's constants leave at the crown spoils the moments of so light "
            'a bridge; use theory = "deflection"'
        )
        swaying = 'the frame is so soft that sway matters, and may be fatal; use theory = "exact"'
        return (
            *(kinked,) * bool((state.tension < POLE_WARNED * self.pole).any()),
            *(swaying,) * bool(self._share_of_sway_load(state).max() > 0.5),
            *self.may_be_slack(
                state.lift.min() / self.model.dead_load.on_cable, self.model.cable.weight
            ),
            *self.too_slender(eq.l * np.sqrt(self.H_dead[1] / eq.EJ)),
        )

    def result(self, state: ClosedState, case: Cases) -> FrameResult:
        l = self.model.span
        alpha_l = np.sqrt(abs(state.tension[0]) / self.equations.EJ) * l
        parts = int(np.ceil(np.clip(20 * alpha_l, 480, 1e5) / self.model.panels))
        jumps = np.concatenate([case.start, case.end, [l / 2] * bool(self.equations.n)])
        x = case.stations(0, in_parts(self.model.outline()[0], parts), np.empty(0), twice=jumps)
        M, Q, eta, p_k = (field[0] for field in self.along(state, case, x))
        thrust, pull = (self.H_dead + state.unknowns[0]).tolist()
        y = np.linspace(0, self.equations.h, 25)
        return FrameResult(
            model=self.model,
            theory=self.theory,
            cable_pull_dead=float(self.H_dead[1]),
            frame_thrust_dead=float(self.H_dead[0]),
            sway=0.0,
            x=x,
            moment=M,
            moment_dead=self.moment_dead(x),
            shear=Q,
            deflection=eta,
            girder_load=case.intensity(x) - p_k,
            cable_load=p_k,
            leg_y=y,
            leg_moments=self._legs(y, thrust, pull, case.reactions(l)[0])
            - self._legs(y, self.H_dead[0], self.H_dead[1], np.zeros(2)),
            warnings=self.warnings(state),
            _case=case,
            **self._read_out(state, case, self._residuals(state, case, x, Q, p_k)),
        )

    def _share_of_sway_load(self, state: ClosedState) -> Array:
        """A leg's force over that at which the portal sways, by Dunkerley's sum.

        With a rigid girder that is π²EI/4h². With rigid legs it is the girder's resistance to
        equal turns of its ends, to which the net tension adds, divided by h.
        """
        eq, model = self.equations, self.model
        leg = self._pull(state) * (eq.l / (2 * eq.r) + model.backstays.slope)
        girder = 6 * eq.EJ / eq.l + state.tension * eq.l / 10
        return np.asarray(leg * (4 * eq.h**2 / (np.pi**2 * model.frame.leg_EI) + eq.h / girder))

    def moment_dead(self, x: Array) -> Array:
        eq, g = self.equations, self.model.dead_load
        on_frame = g.on_cable + g.after_closure - self.H_dead[1] / eq.r
        y1 = eq.h + eq.n * np.minimum(x, eq.l - x)
        return np.asarray(on_frame * x * (eq.l - x) / 2 - self.H_dead[0] * y1)

    def _legs(self, y: Array, thrust: float, pull: float, reactions: Array) -> Array:
        """The legs' total moments, with the corners held in place (eqs. 6 and 8)."""
        N = self.dead_weight / 2 + reactions + pull * self.model.backstays.slope
        psi = (
            np.sqrt(N[:, None] / self.model.frame.leg_EI + 0j) * (self.theory != "elastic") / np.pi
        )
        if (psi.real * y[-1] >= 1).any():
            raise BucklingError("a leg carries more than its Euler load as a pin-ended strut")
        return np.asarray(-thrust * y * (np.sinc(psi * y) / np.sinc(psi * y[-1])).real)

    def _residuals(
        self, state: ClosedState, case: Cases, x: Array, Q: Array, p_k: Array
    ) -> dict[str, float]:
        crown = 0.0 if self.smooth else state.sources[0, 2]
        loads = case.total() - case.amount[(case.end == 0) | (case.start == x[-1])].sum()
        on_cable = float(panel_means(p_k) @ np.diff(x))
        return {"vertical forces on the girder": imbalance(loads, crown, -on_cable, -Q[0], Q[-1])}

    def _false_pole(self, case: Cases) -> float:
        """The tension at which eqs. I and II are singular. Their determinant is c (1 − pole/T)."""
        eq, zero = self.equations, np.zeros(1)
        T = 1e-4 * eq.EJ / eq.l**2 * np.array([[1], [2]])
        a, b = (
            np.linalg.det(eq.forms(case, t, eq.sources(zero, t, zero), True)[0, :, :4]) for t in T
        )
        return float(abs(2 * T[0, 0] * (b - a) / (2 * b - a)))


def _root(forms: Array) -> Array:
    """The values of A, B, H1, H2 and 1 at which all forms vanish."""
    root = np.linalg.solve(forms[..., :4], -forms[..., 4:])[..., 0]
    return np.asarray(np.c_[root, np.ones(len(root))])
