"""The four approximate theories, by repeated passes through one three-term system.

A pass solves Stüssi 1948, eq. 8, for a cable that simply follows the girder:

    kinks(M) + N K(M/EI) = loads − H kinks(y) − the hanger forces of `extra`

The theories differ only in `extra`, the vertical force in the cable that this leaves out, which
each pass takes from the one before. M is straight between the hangers, so the trapezoid rule
for K is exact. Loads that act between them add elastic weights of their own.
"""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import TOLERANCE
from stuessi.core.arrays import Array, Indices, fused, peak, running_sum, to_nodes
from stuessi.core.errors import ConvergenceError
from stuessi.core.fixed_point import fixed_point
from stuessi.core.pencil import Pencil
from stuessi.core.polygon import kinks
from stuessi.core.three_term import ThreeTerm
from stuessi.structures.suspension_bridge.engine import SuspensionEngine
from stuessi.structures.suspension_bridge.geometry import Density, Geometry
from stuessi.structures.suspension_bridge.state import SuspensionState

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.model import SuspensionBridge

CLOSE_HANGERS = Density(least=960, per_decay_length=64, most=19_200)

LARGE_TILT = {"elastic": np.inf, "melan": 1.0, "rode": 1.0, "improved": 0.25}
"""The tangent of a hanger's tilt beyond which each theory gives a warning."""


class Backwards(NamedTuple):
    """The transposes of a pass's linear steps, which carry weights back through it."""

    on_nodes: Callable[[Array], Array]
    """Of `Passes.from_midspan`."""
    on_panels: Callable[[Array], Array]
    """Of `Passes.sums`."""
    on_moments: Callable[[Array], Array]
    """From weights on the deflections."""
    slopes_on_moments: Callable[[Array], Array]
    """From weights on the slopes."""


class Passes(SuspensionEngine):
    """The theories "elastic", "melan", "rode" and "improved"."""

    def __init__(self, model: "SuspensionBridge", theory: str) -> None:
        super().__init__(model, theory, Geometry(model, CLOSE_HANGERS))
        g = self.geometry
        self.chunk = max(50_000 // len(g.dx), 1)
        self.inner = 1.0 * ~g.bearing
        self.polygon = kinks(g.dx).held(g.bearing)
        self.K = g.elastic_weights * self.inner
        self.system = Pencil(self.polygon, self.K, g.bearing)  # the left side of eq. 8
        # The work of the cable's kinks on the deflection, per unit of moment (1940, eq. 31).
        self.sag = running_sum(self._slopes(g.kink) * g.dx)
        self.work = self.K @ self.sag
        self.left_stay, stays = g.backstay_yield("left"), g.backstay_yield("left", "right")
        self.L, self.Lt = g.stretch.sum() + stays[0], g.expansion.sum() + stays[1]
        self.per_height = self.inner / np.where(g.bearing, 1, g.height)
        self.eccentric = bool((g.cable_dx != g.dx).any())
        panels = len(g.dx)
        self.sums, self.loads_of = fused(running_sum, panels), fused(g.hanger_loads, panels)
        self.from_midspan = fused(self._from_midspan, panels + 1)
        self.bent = fused(self._bent, panels + 1)

    def solve(
        self, cases: Cases, tolerance: float = TOLERANCE, near: Array | None = None, push: float = 0
    ) -> SuspensionState:
        g, panels = self.geometry, len(self.geometry.dx)
        ends = g.panel_loads(cases)
        P, t = to_nodes(*ends) * self.inner, cases.temperature[:, None]
        local = self._local_weights(cases)
        stiffness = g.H / self.model.main.length  # turns hanger stretch into a force, like the rest

        def one_pass(z: Array) -> tuple[Array, tuple[Array, ...]]:
            H, extra, stretch = z[:, :1], z[:, 1 : panels + 1], z[:, panels + 1 :] / stiffness
            N = np.maximum(g.H + H, 0) * (self.theory != "elastic")
            H, M = self._moments(N, P - self.loads_of(extra), t, stretch, local)
            slope = turn = self.bent(M) if local is None else self.bent(M) + self._slopes(local)
            if self.model.hangers:
                stretch = self._hanger_stretch(N, P - self.polygon @ M, stretch)
                turn = (slope * g.dx - np.diff(stretch)) / g.cable_dx
            elif self.eccentric:
                turn = slope * g.dx / g.cable_dx
            extra, dH = self._extra(H, t, turn, slope, push)
            z = np.concatenate([H, extra, stretch * stiffness], axis=1)
            return z, (z, H, N, M, slope, turn, extra, dH)

        size = np.abs(P).sum(axis=1) + np.abs(cases.temperature) * self.Lt / self.L + abs(push)
        if near is None:
            near = np.zeros((len(P), 1 + panels + (panels + 1) * bool(self.model.hangers)))
        size += peak(near)  # a case without loads has no scale of its own
        try:
            passed = fixed_point(one_pass, near, tolerance * size)
        except ConvergenceError:
            if self.theory == "improved":  # slack is the likelier cause, and Melan's sees it
                Passes(self.model, "melan").solve(cases)
            raise
        return self._state(t, push, ends, *passed)

    def _state(
        self, t: Array, push: float, ends: tuple[Array, Array], *passed: Array
    ) -> SuspensionState:
        g, (z, H, N, M, slope, turn, extra, dH) = self.geometry, passed
        X, xi = g.H + H, self._movement(H, t, turn)[0]
        cable_shear = X * g.slope + N * slope + extra
        V = g.hanger_loads(cable_shear) - g.own_weight
        self.refuse_slack(X, V)
        return SuspensionState(
            unknowns=z,
            moment=M,
            deflection=running_sum(slope * g.dx) * self.inner,
            cable_movement=xi,
            pull=X * (1 + dH),
            cable_shear=cable_shear,
            hanger_force=V,
            hanger_lift=V,
            hanger_tilt=self._tilt(xi, V, push),
            girder_shear=np.diff(M) / g.dx,
            first_load=ends[0],
            last_load=ends[1],
            compression=np.broadcast_to(0.0, slope.shape),
        )

    def swing(self, state: SuspensionState) -> Array:
        node = self.geometry.girders["main"].nodes.start + 1
        lean = state.hanger_tilt[:, node] * self.geometry.height[node]
        return np.asarray(state.cable_movement[:, node] - lean)

    def adjoint(self, state: SuspensionState, t: Array, targets: Indices) -> Array:
        """The passes read backwards. Hanger stretch and eccentricity are left out."""
        g, X = self.geometry, self.geometry.H + state.unknowns[:, :1]
        of_moment, of_deflection = (
            self.weights.spread(part[targets], targets, len(g.bearing))
            for part in (self.weights.of_moment, self.weights.of_deflection)
        )
        if self.theory == "elastic":
            return np.zeros_like(of_moment)
        aim = of_moment + self._backwards.on_moments(of_deflection)
        # The load that a further unit of pull takes off the girder.
        relief = (state.hanger_lift + g.own_weight) / X
        plain, unit = self.system.solve(X, aim, self.work)
        yielding = np.vecdot(unit, relief) + self.L

        backwards = self._extra_backwards(state, X)

        def one_pass(line: Array) -> tuple[Array, Array]:
            by_slope, by_pull = backwards(line[:, 1:] - line[:, :-1])
            line = plain - self.system.solve(X, self._backwards.slopes_on_moments(by_slope))[0]
            line -= ((np.vecdot(line, relief) + by_pull) / yielding)[:, None] * unit
            return line, line

        line = plain - (np.vecdot(plain, relief) / yielding)[:, None] * unit
        if self.theory == "melan":
            return np.asarray(line)
        # Closely, since a lobe that is faint beside the line's peak may cover a whole span.
        return fixed_point(one_pass, line, 1e-4 * np.linalg.norm(line, axis=1))

    def _extra_backwards(
        self, state: SuspensionState, X: Array
    ) -> Callable[[Array], tuple[Array, Array]]:
        """From weights to the gradients of the weighted `_extra`, by η′ and by H at a fixed X."""
        g = self.geometry
        if self.theory == "rode":
            return lambda weights: (X * g.slope**2 * weights, np.zeros(len(X)))
        V, slope = state.hanger_lift, g.slope + np.diff(state.deflection) / g.dx
        inner = state.pull - X * (1 + np.diff(state.cable_movement) / g.dx)
        offset, per_dx = X * g.height * state.hanger_tilt, X / g.dx
        on_nodes, on_panels, *_ = self._backwards

        def gradients(weights: Array) -> tuple[Array, Array]:
            outer = weights * slope
            lean = self._tilt(on_nodes(outer), V)
            by_xi, by_V = V * lean, lean * offset
            by_widening = on_panels(by_xi) - outer * per_dx
            by_pull = by_widening @ g.stretch + by_xi.sum(axis=1) * self.left_stay[0]
            by_slope = weights * inner + by_V[:, 1:] - by_V[:, :-1]
            return by_slope - g.slope * g.dx * by_widening, by_pull

        return gradients

    @cached_property
    def _backwards(self) -> Backwards:
        g, n = self.geometry, len(self.geometry.dx)
        at_midspan = np.bincount(g.midspan, minlength=n) / 2
        on_moments = fused(lambda w: self.K @ running_sum(self._slopes(w) * g.dx), n + 1)
        return Backwards(
            fused(lambda w: -running_sum(w - w.sum(axis=1, keepdims=True) * at_midspan), n),
            fused(lambda w: np.cumsum(w[:, :0:-1], axis=1)[:, ::-1], n + 1),
            on_moments,
            fused(lambda w: on_moments(g.hanger_loads(w / g.dx)), n),
        )

    def warnings(self, state: SuspensionState) -> tuple[str, ...]:
        limit = LARGE_TILT[self.theory]
        short = (
            f"very short hangers tilt by more than {np.degrees(np.arctan(limit)):.0f}°, where "
            f'the theory "{self.theory}" loses accuracy; use theory = "exact"',
        )
        main = self.model.main
        slender = self.too_slender(
            main.length * np.sqrt(self.geometry.H / main.stiffness()[1].max())
        )
        return (
            super().warnings(state) + slender + short * bool(peak(state.hanger_tilt).max() > limit)
        )

    def _slopes(self, loads: Array) -> Array:
        """The slopes of each span's funicular polygon."""
        slopes = np.cumsum(loads[..., :-1], axis=-1)
        for girder in self.geometry.girders.values():
            part = slopes[..., girder.panels]
            np.subtract(part.mean(axis=-1, keepdims=True), part, out=part)  # the closing line
        return slopes

    def _bent(self, M: Array) -> Array:
        """The slopes of a girder under these moments."""
        return self._slopes(self.K @ M)

    def _from_midspan(self, pulls: Array) -> Array:
        """In each panel, the sum of the hangers' lengthwise `pulls` between it and midspan."""
        sums = np.cumsum(pulls[..., :-1], axis=-1)
        return np.asarray(sums - sums[..., self.geometry.midspan].mean(axis=-1, keepdims=True))

    def _local_weights(self, cases: Cases) -> Array | None:
        """The elastic weights of the panels' own bending, if any span is loaded directly."""
        if not any(beam.direct for beam in self.beams.values()):
            return None
        ends = zip(*(beam.end_turns(cases) for beam in self.beams.values()))
        return to_nodes(*(np.concatenate(turns, axis=-1) for turns in ends)) * self.inner

    def _moments(
        self, N: Array, loads: Array, t: Array, stretch: Array, local: Array | None
    ) -> tuple[Array, Array]:
        """Eq. 8 for the loads and for H = 1; then H from 1940, eq. 30: the anchors stay put."""
        kink = self.geometry.kink
        M0, M1 = self.system.solve(N, loads if local is None else loads - N * local, kink)
        gap = M0 @ self.work - t[:, 0] * self.Lt - (stretch @ kink if stretch.size else 0)
        if local is not None:
            gap += local @ self.sag
        H = (gap / (M1 @ self.work + self.L))[:, None]
        return H, M0 - H * M1

    def _extra(
        self, H: Array, t: Array, turn: Array, girder_slope: Array, push: float
    ) -> tuple[Array, Array]:
        """The theory's own term, and ΔH/X. `turn` is η′ of the cable, and `slope` its y′."""
        g = self.geometry
        X, dH = g.H + H, 0 * g.dx
        match self.theory:
            case "elastic":
                return np.zeros_like(turn), dH
            case "melan":
                term = np.zeros_like(turn)
            case "rode":
                term = g.slope**2 * turn
            case _:  # 1940, eqs. 19 and 21
                (xi, widening), slope = self._movement(H, t, turn), g.slope + turn
                V = self.loads_of(slope)
                if self.model.cable.weight:
                    V -= g.own_weight / X
                dH = self.from_midspan(V * self._tilt(xi, V, push / X[:, 0]))
                term = dH - widening / g.cable_dx
                term *= slope
        return X * (term if turn is girder_slope else term + turn - girder_slope), dH

    def _movement(self, H: Array, t: Array, turn: Array) -> tuple[Array, Array]:
        """ξ at the nodes, summed from the left anchor, and Δξ in the panels (1940, eq. 32)."""
        g = self.geometry
        causes = np.concatenate([H, t], axis=1)
        widening = causes @ np.array([g.stretch, g.expansion])
        widening -= g.slope * g.cable_dx * turn
        xi = self.sums(widening)
        xi += (causes @ self.left_stay)[:, None]
        return xi, widening

    def _tilt(self, xi: Array, V: Array, push: Array | float = 0.0) -> Array:
        """(ξ − a)/h. A floating girder moves by the a at which the hangers' pulls on it cancel."""
        tilt = xi * self.per_height
        if self.model.main.held == "free":
            main = self.geometry.girders["main"].nodes
            spring = V[:, main] * self.per_height[main]
            a = ((spring * xi[:, main]).sum(axis=1) + push) / spring.sum(axis=1)
            tilt[:, main] -= a[:, None] * self.per_height[main]
        return tilt

    def _hanger_stretch(self, N: Array, force: Array, last: Array) -> Array:
        """Flexibility times force, where the cable's answer to a change of stretch is foreseen.

        Without that foresight the passes would diverge for close hangers.
        """
        g = self.geometry
        cable: ThreeTerm = kinks(g.cable_dx / (1 + g.slope**2)) * (N * g.hanger_flexibility)
        own = ThreeTerm(*np.outer([0, 1, 0], np.ones(len(g.bearing))))
        return (own + cable).solve(g.hanger_flexibility * force + cable @ last)
