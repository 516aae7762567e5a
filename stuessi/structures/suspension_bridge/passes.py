"""The four approximate theories, by repeated passes through one three-term system.

A pass solves Stüssi 1948, eq. 8, for a cable that simply follows the girder:

    kinks(M) + N K(M/EI) = loads − H kinks(y) − the hanger forces of `extra`

H is what the loads add to the horizontal cable force, and X is the total. N is the force that acts
on the deflection: X, or zero in first-order theory. The theories differ only in `extra`, the
vertical force in the cable that this leaves out, which each pass takes from the one before. M is
straight between the hangers, so the trapezoid rule for K is exact. Loads that act between them add
elastic weights of their own. Arrays are shaped (case, node or panel), and H, N and X (case, 1).
"""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.bridges import cautions
from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import TOLERANCE
from stuessi.core.arrays import Array, Indices, peak, running_sum, tabulated, to_nodes
from stuessi.core.errors import ConvergenceError
from stuessi.core.fixed_point import fixed_point
from stuessi.core.pencil import Pencil
from stuessi.core.polygon import kinks
from stuessi.core.three_term import ThreeTerm
from stuessi.model.wording import Caution
from stuessi.structures.suspension_bridge.engine import SuspensionEngine, SuspensionState
from stuessi.structures.suspension_bridge.geometry import Density, Geometry
from stuessi.structures.suspension_bridge.tangent import PassesAdjoint

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.model import SuspensionBridge

CONTINUOUS_HANGERS = Density(least=960, most=19_200, per_decay_length=64, per_short_length=4)
PANELS_IN_CACHE = 50_000
"""The arrays for so many panels, over all cases of a chunk, stay in the processor's cache."""
LARGE_TILT = {"elastic": np.inf, "melan": 1.0, "rode": 1.0, "improved": 0.25}
"""The tangent of a hanger's tilt beyond which each theory gives a warning."""


class Loading(NamedTuple):
    """A chunk of cases, as a pass takes them."""

    at_hangers: Array
    temperature: Array
    local_weights: Array | None
    """The elastic weights of the panels' own bending, if any span is loaded directly."""
    push: float


class Pass(NamedTuple):
    """What one pass finds."""

    unknowns: Array
    """H, `extra`, and the hangers' stretch if they have any."""
    H: Array
    N: Array
    M: Array
    girder_slope: Array
    cable_rotation: Array
    """η′ of the cable, which differs from the girder's by hanger stretch and eccentricity."""
    extra: Array
    variation: Array
    """ΔH/X along the cable, from the tilted hangers."""


class Passes(SuspensionEngine):
    """The theories "elastic", "melan", "rode" and "improved"."""

    def __init__(self, model: "SuspensionBridge", theory: str) -> None:
        super().__init__(model, theory, Geometry(model, CONTINUOUS_HANGERS))
        geometry = self.geometry
        panels = len(geometry.dx)
        self.chunk = max(PANELS_IN_CACHE // panels, 1)
        self.at_hangers_only = np.where(geometry.is_bearing, 0.0, 1.0)
        self.kinks = kinks(geometry.dx).held(geometry.is_bearing)
        self.K = geometry.elastic_weights * self.at_hangers_only
        self.system = Pencil(self.kinks, self.K, geometry.is_bearing)  # the left side of eq. 8

        # The work of the cable's kinks on the deflection, per unit of moment (1940, eq. 31).
        self.sag = running_sum(self.polygon_slopes(geometry.kink) * geometry.dx)
        self.work = self.K @ self.sag
        backstays = geometry.backstay_widening("left", "right")
        self.left_backstay = geometry.backstay_widening("left")
        self.L = geometry.widening_per_force.sum() + backstays.per_force
        self.L_t = geometry.widening_per_degree.sum() + backstays.per_degree

        self._per_height = 1 / np.where(geometry.is_bearing, np.inf, geometry.height)
        self._is_eccentric = bool((geometry.cable_dx != geometry.dx).any())
        self._stretch_as_force = geometry.H / model.main.length  # so that unknowns are alike
        self._running_sum = tabulated(running_sum, panels)
        self._hanger_loads = tabulated(geometry.hanger_loads, panels)
        self._sums_from_midspan = tabulated(self._summed_from_midspan, panels + 1)
        self._slopes_under = tabulated(self._girder_slopes, panels + 1)

    def solve(
        self, cases: Cases, tolerance: float = TOLERANCE, near: Array | None = None, push: float = 0
    ) -> SuspensionState:
        loads = self.geometry.nodal_loads(cases)
        loading = Loading(loads, cases.temperature[:, None], self._local_weights(cases), push)
        if near is None:
            panels = len(self.geometry.dx)
            stretches = panels + 1 if self.model.hangers else 0
            near = np.zeros((len(cases), 1 + panels + stretches))
        size = np.abs(loads).sum(axis=1) + np.abs(cases.temperature) * self.L_t / self.L + abs(push)
        size += peak(near)  # a case without loads has no scale of its own
        if loading.local_weights is not None:  # nor has one whose loads are all on bearings
            size += self.geometry.H * np.abs(loading.local_weights).sum(axis=1)

        def one_pass(unknowns: Array) -> tuple[Array, Pass]:
            found = self._pass(unknowns, loading)
            return found.unknowns, found

        try:
            last = fixed_point(one_pass, near, tolerance * size)
        except ConvergenceError:
            if self.theory == "improved":  # slack is the likelier cause, and Melan's sees it
                Passes(self.model, "melan").solve(cases)
            raise
        return self._state(last, loading)

    def longitudinal_movement(self, state: SuspensionState) -> Array:
        first_hanger = self.geometry.spans["main"].nodes.start + 1
        offset = state.hanger_tilt[:, first_hanger] * self.geometry.height[first_hanger]
        return np.asarray(state.cable_movement[:, first_hanger] - offset)

    def adjoint(self, state: SuspensionState, temperature: Array, targets: Indices) -> Array:
        return self._adjoint.lines(state, targets)

    def warnings(self, state: SuspensionState) -> Iterator[Caution]:
        yield from super().warnings(state)
        main = self.model.main
        _, EI = main.stiffness()
        yield from cautions.too_slender(
            self.theory, main.length * np.sqrt(self.geometry.H / EI.max())
        )
        limit = LARGE_TILT[self.theory]
        if np.abs(state.hanger_tilt).max() > limit:
            yield Caution(
                "short-hangers",
                f"very short hangers tilt by more than {np.degrees(np.arctan(limit)):.0f}°, where "
                f'the theory "{self.theory}" loses accuracy; use theory = "exact"',
            )

    def polygon_slopes(self, loads: Array) -> Array:
        """The slopes of each span's funicular polygon under nodal `loads`."""
        slopes = np.cumsum(loads[..., :-1], axis=-1)
        for span in self.geometry.spans.values():
            part = slopes[..., span.panels]
            np.subtract(part.mean(axis=-1, keepdims=True), part, out=part)  # the closing line
        return slopes

    def tilt(self, xi: Array, V: Array, push: Array | float = 0.0) -> Array:
        """(ξ − a)/h. A floating girder moves by the a at which the hangers' forces on it cancel."""
        tilt = xi * self._per_height
        if self.model.main.held == "free":
            main = self.geometry.spans["main"].nodes
            springs = V[:, main] * self._per_height[main]
            a = ((springs * xi[:, main]).sum(axis=1) + push) / springs.sum(axis=1)
            tilt[:, main] -= a[:, None] * self._per_height[main]
        return tilt

    def _pass(self, unknowns: Array, loading: Loading) -> Pass:
        geometry = self.geometry
        last_H = unknowns[:, :1]
        last_extra = unknowns[:, 1 : len(geometry.dx) + 1]
        stretch = unknowns[:, len(geometry.dx) + 1 :] / self._stretch_as_force
        if self.theory == "elastic":
            N = np.zeros_like(last_H)
        else:
            N = np.maximum(geometry.H + last_H, 0)

        H, M = self._moments(
            N, loading.at_hangers - self._hanger_loads(last_extra), stretch, loading
        )
        girder_slope = self._slopes_under(M)
        if loading.local_weights is not None:
            girder_slope += self.polygon_slopes(loading.local_weights)

        rotation = girder_slope
        if self.model.hangers:
            stretch = self._hanger_stretch(N, loading.at_hangers - self.kinks @ M, stretch)
            rotation = (girder_slope * geometry.dx - np.diff(stretch)) / geometry.cable_dx
        elif self._is_eccentric:
            rotation = girder_slope * geometry.dx / geometry.cable_dx

        extra, variation = self._own_term(H, rotation, loading)
        if self.theory != "elastic":
            if self.model.hangers or self._is_eccentric:
                extra = extra + rotation - girder_slope
            extra *= geometry.H + H
        unknowns = np.concatenate([H, extra, stretch * self._stretch_as_force], axis=1)
        return Pass(unknowns, H, N, M, girder_slope, rotation, extra, variation)

    def _moments(
        self, N: Array, loads: Array, stretch: Array, loading: Loading
    ) -> tuple[Array, Array]:
        """Eq. 8 for the loads and for H = 1; then H from 1940, eq. 30: the anchors stay put."""
        kink = self.geometry.kink
        local = loading.local_weights
        M0, M1 = self.system.solve(N, loads if local is None else loads - N * local, kink)
        gap = M0 @ self.work - loading.temperature[:, 0] * self.L_t
        if self.model.hangers:
            gap -= stretch @ kink
        if local is not None:
            gap += local @ self.sag
        H = (gap / (M1 @ self.work + self.L))[:, None]
        return H, M0 - H * M1

    def _own_term(self, H: Array, rotation: Array, loading: Loading) -> tuple[Array, Array]:
        """What the theory adds to the cable's vertical force, and ΔH, both as shares of X."""
        geometry = self.geometry
        no_variation = np.zeros_like(geometry.dx)
        if self.theory in ("elastic", "melan"):
            return np.zeros_like(rotation), no_variation
        if self.theory == "rode":
            return geometry.slope**2 * rotation, no_variation

        # 1940, eqs. 19 and 21
        X = geometry.H + H
        xi, widening = self._movement(H, loading.temperature, rotation)
        slope = geometry.slope + rotation
        V = self._hanger_loads(slope)
        if self.model.cable.weight:
            V -= geometry.own_weight / X
        variation = self._sums_from_midspan(V * self.tilt(xi, V, loading.push / X[:, 0]))
        return (variation - widening / geometry.cable_dx) * slope, variation

    def _movement(self, H: Array, temperature: Array, rotation: Array) -> tuple[Array, Array]:
        """ξ at the nodes, summed from the left anchor, and Δξ in the panels (1940, eq. 32)."""
        geometry = self.geometry
        causes = np.concatenate([H, temperature], axis=1)
        widening = causes @ np.array([geometry.widening_per_force, geometry.widening_per_degree])
        widening -= geometry.slope * geometry.cable_dx * rotation
        xi = self._running_sum(widening)
        xi += (causes @ np.array(self.left_backstay))[:, None]
        return xi, widening

    def _hanger_stretch(self, N: Array, force: Array, last: Array) -> Array:
        """Flexibility times force, where the cable's answer to a change of stretch is foreseen.

        This is an implicit step. An explicit one would diverge for closely spaced hangers.
        """
        geometry = self.geometry
        flexibility = geometry.hanger_flexibility
        cable: ThreeTerm = kinks(geometry.cable_dx / (1 + geometry.slope**2)) * (N * flexibility)
        system = ThreeTerm(cable.lower, cable.diagonal + 1, cable.upper)
        return system.solve(flexibility * force + cable @ last)

    def _state(self, last: Pass, loading: Loading) -> SuspensionState:
        geometry = self.geometry
        X = geometry.H + last.H
        xi, _ = self._movement(last.H, loading.temperature, last.cable_rotation)
        cable_shear = X * geometry.slope + last.N * last.girder_slope + last.extra
        V = geometry.hanger_loads(cable_shear) - geometry.own_weight
        self.refuse_slack(X, V)
        return SuspensionState(
            unknowns=last.unknowns,
            moment=last.M,
            deflection=running_sum(last.girder_slope * geometry.dx) * self.at_hangers_only,
            compression=np.broadcast_to(0.0, last.girder_slope.shape),
            girder_shear=np.diff(last.M) / geometry.dx,
            cable_movement=xi,
            horizontal_force=X * (1 + last.variation),
            cable_shear=cable_shear,
            hanger_force=V,
            hanger_lift=V,
            hanger_tilt=self.tilt(xi, V, loading.push),
        )

    def _girder_slopes(self, M: Array) -> Array:
        return self.polygon_slopes(self.K @ M)

    def _summed_from_midspan(self, forces: Array) -> Array:
        """In each panel, the sum of the hangers' longitudinal `forces` between it and midspan."""
        sums = np.cumsum(forces[..., :-1], axis=-1)
        return np.asarray(sums - sums[..., self.geometry.midspan].mean(axis=-1, keepdims=True))

    def _local_weights(self, cases: Cases) -> Array | None:
        if not any(girder.direct for girder in self.girders.values()):
            return None
        first, last = zip(*(girder.end_rotations(cases) for girder in self.girders.values()))
        return to_nodes(np.hstack(first), np.hstack(last)) * self.at_hangers_only

    @cached_property
    def _adjoint(self) -> PassesAdjoint:
        return PassesAdjoint(self)
