"""The theories "elastic", "hawranek" and "deflection"."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.bridges import cautions
from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import TOLERANCE, BridgeForces, State
from stuessi.bridges.girder import Fields
from stuessi.bridges.totals import CABLE_FORCE, CABLE_TENSION, FRAME_THRUST
from stuessi.core.arrays import Array, is_left_side, panel_means, peak
from stuessi.core.errors import BucklingError, ConvergenceError, slack
from stuessi.core.fixed_point import fixed_point
from stuessi.core.refinement import in_parts
from stuessi.model.reactions import imbalance
from stuessi.model.wording import Caution, Name
from stuessi.structures.frame_bridge.engine import (
    RESULT_STATIONS,
    TENSIONS,
    TOWER_TOPS,
    Drawn,
    FrameEngine,
)
from stuessi.structures.frame_bridge.equations import FORCES, UNKNOWNS, Equations, root
from stuessi.structures.frame_bridge.tie_beam import CROWN, MOMENT, SHEAR, TWICE, UNIFORM, responses

if TYPE_CHECKING:
    from stuessi.structures.frame_bridge.model import FrameBridge

POLE_REFUSED = 3
POLE_WARNED = 10
"""The multiples of the false pole's tension below which "hawranek" refuses, and warns."""
NEAR_SWAY = 0.5
"""The share of the load at which the portal sways that is warned of."""
STATIONS_PER_DECAY_LENGTH = 20
MOST_STATIONS = 100_000


@dataclass(frozen=True)
class ClosedState(State):
    """The unknowns are H1 and H2."""

    tension: Array
    """EJα² = H2′ − H1′."""
    sources: Array
    """The strength of each source of `responses`."""
    lift: Array
    """The force in the hangers, per length."""


class Linearised(NamedTuple):
    """The equations for a fixed α, with a row for each case."""

    tension: Array
    sources: Array
    forms: Array


class ClosedForm(FrameEngine[ClosedState]):
    """Eqs. I and II are solved for a fixed α, and α is found again, until it repeats."""

    chunk = 400

    def __init__(
        self, model: "FrameBridge", theory: str, H_dead: tuple[float, float] | None = None
    ) -> None:
        """`H_dead` replaces the thrust and the cable force of the dead-load state."""
        self.crown = np.array([model.span / 2]) if model.girder_slope else np.empty(0)
        super().__init__(model, theory, jumps=self.crown)
        self.equations = Equations(model)
        self.smooth = theory == "hawranek"
        self.is_first_order = theory == "elastic"
        self.H_dead = np.array(H_dead) if H_dead else self._dead_load_state()
        self.thrust_dead, self.cable_force_dead = self.H_dead.tolist()
        self.pole = self._false_pole() if self.smooth and model.girder_slope else -np.inf

    def solve(
        self, cases: Cases, tolerance: float = TOLERANCE, near: Array | None = None
    ) -> ClosedState:
        def one_pass(H: Array) -> tuple[Array, tuple[Array, Array, Array]]:
            tension, sources, forms = self.linearised(cases, H)
            found = root(forms)
            return found[:, FORCES], (found[:, FORCES], tension, np.vecdot(sources, found[:, None]))

        if near is None:
            near, _ = one_pass(np.zeros((len(cases), 2)))
        size = peak(near) + 1e-4 * self.cable_force_dead
        state = self.state(cases, *fixed_point(one_pass, near, tolerance * size))
        if (state.lift <= 0).any():
            raise slack(f"the hanger at x = {self.x[1 + state.lift.min(axis=0).argmin()]:.5g}")
        return state

    def state(self, cases: Cases, H: Array, tension: Array, sources: Array) -> ClosedState:
        """With the hangers' forces, which follow from the cable's curvature."""
        state = ClosedState(H, tension, sources, lift=np.empty(0))
        curvature = np.full((len(cases), len(self.x) - 2), 1 / self.equations.r)
        if not self.is_first_order:
            fields, _ = self.along(state, cases, self.x[1:-1])
            curvature += fields.moment / self.equations.EJ
        lift = curvature * self._cable_force(state)[:, None] - (self.model.cable.weight or 0.0)
        return replace(state, lift=lift)

    def linearised(self, cases: Cases, H: Array) -> Linearised:
        """For the α that goes with the forces `H`."""
        equations = self.equations
        thrust, cable_force = (self.H_dead + H).T
        if (cable_force <= 0).any():
            raise slack("the cable")
        tension = cable_force - thrust
        if self.is_first_order:
            tension = cable_force = np.zeros(len(H))
        if (tension < POLE_REFUSED * self.pole).any():
            raise ConvergenceError(
                "Hawranek's constants leave out the step in the shear at the crown, which gives "
                "them a false pole where the horizontal cable force exceeds the frame's thrust by "
                f'{self.pole:.3g}. Here it does by {tension.min():.3g}; use theory = "deflection"'
            )
        if (tension < -0.999 * np.pi**2 * equations.EJ / equations.l**2).any():
            raise BucklingError(
                "the frame's thrust exceeds the horizontal cable force by the girder's Euler load, "
                'which is as far as this theory goes; use theory = "exact"'
            )
        sources = equations.sources(cases.temperature, tension, cable_force)
        return Linearised(tension, sources, equations.forms(cases, tension, sources, self.smooth))

    def along(self, state: ClosedState, cases: Cases, x: Array) -> tuple[Fields, Array]:
        """M, Q and η at `x`, and the cable's load p_k (eqs. 18, 19, 15 and 21)."""
        equations = self.equations
        l = equations.l
        _, left, right = self.model.imposed()
        acting, kink = equations.split(state.sources[..., None], state.tension, self.smooth)
        alpha2 = state.tension / equations.EJ
        R = (responses(cases, alpha2, l, x) @ acting)[..., 0]
        at_ends = (responses(cases, alpha2, l, np.array([0, l])) @ acting)[TWICE]
        chord = at_ends[:, 0] * (1 - x / l) + at_ends[:, 1] * (x / l)
        eta = (chord - R[TWICE]) / equations.EJ + equations.kappa * x * (l - x) / 2
        eta += kink * np.minimum(x, l - x) / 2
        eta += np.interp(x, [0, l], [left.settlement, right.settlement])
        cable_load = alpha2[:, None] * R[MOMENT] - state.sources[:, [UNIFORM]]
        return Fields(R[MOMENT], R[SHEAR], eta), cable_load

    def fields(self, state: ClosedState, cases: Cases) -> Array:
        fields, _ = self.along(state, cases, self.spans["main"].x)
        return np.stack(fields, axis=1)

    def forces(self, state: ClosedState, cases: Cases) -> BridgeForces:
        model = self.model
        thrust, H = (self.H_dead + state.unknowns).T
        from_backstay = H * model.backstays.slope
        left, right = self._leg_forces(H, cases.reactions(model.span)).T
        slopes = [model.backstays.slope, 4 * model.cable.sag / model.span, model.backstays.slope]
        tensions = np.outer(H, np.hypot(1, slopes))
        totals = {
            CABLE_FORCE: H,
            CABLE_TENSION: tensions.max(axis=1),
            TENSIONS: tensions,
            TOWER_TOPS: self._tower_movements(state, cases),
            FRAME_THRUST: np.c_[thrust, thrust],
        }
        reactions = {
            "left_anchor": (-H, -from_backstay),
            "left_foot": (thrust, left),
            "right_foot": (-thrust, right),
            "right_anchor": (H, -from_backstay),
        }
        return BridgeForces(totals, {"main": state.lift * self.x[1]}, reactions)

    def moment_dead(self, x: Array) -> Array:
        equations = self.equations
        l = equations.l
        on_frame = self.model._dead_loads()["main"] - self.cable_force_dead / equations.r
        y1 = equations.h + equations.n * np.minimum(x, l - x)
        return np.asarray(on_frame * x * (l - x) / 2 - self.thrust_dead * y1)

    def warnings(self, state: ClosedState) -> Iterator[Caution]:
        model = self.model
        if (state.tension < POLE_WARNED * self.pole).any():
            yield Caution(
                "crown-kink",
                "the kink that Hawranek's constants leave at the crown spoils the moments of so "
                'light a bridge; use theory = "deflection"',
            )
        if self._share_of_sway_load(state).max() > NEAR_SWAY:
            text = 'the frame is so soft that sway matters, and may be fatal; use theory = "exact"'
            yield Caution("sway-left-out", text)
        share_left = state.lift.min() / model.dead_load.on_cable
        yield from cautions.may_be_slack(share_left, model.cable.weight)
        slenderness = model.span * np.sqrt(self.cable_force_dead / self.equations.EJ)
        yield from cautions.too_slender(self.theory, slenderness)

    def drawn(self, state: ClosedState, case: Cases) -> Drawn:
        l = self.model.span
        alpha_l = np.sqrt(abs(state.tension[0]) / self.equations.EJ) * l
        count = np.clip(STATIONS_PER_DECAY_LENGTH * alpha_l, RESULT_STATIONS, MOST_STATIONS)
        grid = in_parts(self.x, math.ceil(count / self.model.panels))
        x = case.stations(0, grid, twice=np.r_[case.start, case.end, self.crown])
        fields, (cable_load,) = self.along(state, case, x)
        loaded = self._leg_moments(self.H_dead + state.unknowns[0], case.reactions(l))
        dead = self._leg_moments(self.H_dead, np.zeros((1, 2)))

        at_crown = 0.0 if self.smooth else state.sources[0, CROWN]
        on_girder = case.total() - case.amount[(case.end == 0) | (case.start == l)].sum()
        on_cable = float(panel_means(cable_load) @ np.diff(x))
        (Q,) = fields.shear
        residual = imbalance(on_girder, at_crown, -on_cable, -Q[0], Q[-1])
        residuals = {Name("vertical forces on the girder"): residual}

        thrust, H = self.H_dead + state.unknowns[0]
        on_frame = self.model._dead_loads()["main"] - self.cable_force_dead / self.equations.r
        is_left_half = (x < l / 2) | ((x == l / 2) & is_left_side(x))
        girder_slope = np.where(is_left_half, 1, -1) * self.equations.n
        _, _, cable_y = self.model.outline()
        panel_slopes = (
            np.abs(np.diff(cable_y)) / self.x[1] + 4 * self.model.cable.sag * self.x[1] / l**2
        )
        return Drawn(
            x,
            fields,
            cable_load,
            leg_moments=loaded - dead,
            leg_moments_dead=dead,
            shear_dead=on_frame * (l / 2 - x) - self.thrust_dead * girder_slope,
            girder_compression=np.full_like(x, thrust / self.equations.cos),
            leg_compression=self._leg_forces(np.array([H]), case.reactions(l))[0],
            cable_tension=H * np.hypot(1, panel_slopes),
            sway=0.0,
            residuals=residuals,
        )

    def _tower_movements(self, state: ClosedState, cases: Cases) -> Array:
        """To the right, as each backstay lengthens, its anchor slips and its tower top sinks."""
        model = self.model
        stays = model.backstays
        unequal, *sides = model.imposed()
        _, added = state.unknowns.T
        secant = np.hypot(1, stays.slope)
        strain_of_frame = model.thermal_expansion * cases.temperature
        strain = strain_of_frame + model.thermal_expansion * unequal.cable
        lengthening = stays.length * (added * secant / stays.EA + strain)
        in_tower = added * (stays.slope + 4 * model.cable.sag / model.span)
        sinking = model.towers.height * (in_tower / model.towers.EA - strain)
        in_legs = added[:, None] * stays.slope + cases.reactions(model.span)
        sinking = sinking[:, None] + model.frame.height * (
            in_legs / model.frame.leg_EA - strain_of_frame[:, None]
        )
        slip, settlement = np.transpose([(side.anchor_slip, side.settlement) for side in sides])
        inwards = (lengthening[:, None] + slip) * secant + (sinking + settlement) * stays.slope
        return np.asarray(inwards * [1, -1])

    def _cable_force(self, state: ClosedState) -> Array:
        _, added = state.unknowns.T
        return np.asarray(self.cable_force_dead + added)

    def _dead_load_state(self) -> Array:
        """As in the paper, first-order theory shares out the superimposed dead load."""
        plain = Equations(self.model.replace(unequal_temperature=None, movements=None))
        zero = np.zeros(1)
        forms = plain.forms(self.superimposed, zero, plain.sources(zero, zero, zero), smooth=False)
        return np.asarray(root(forms)[0, FORCES] + [0, self.model._initial_cable_force()])

    def _leg_forces(self, H: Array, of_loads: Array) -> Array:
        """The compression in both legs, shaped (case, left or right) as the loads' share is."""
        from_backstay = H * self.model.backstays.slope
        return np.asarray(self.dead_weight / 2 + of_loads + from_backstay[:, None])

    def _leg_moments(self, H: Array, of_loads: Array) -> Array:
        """One case's total moments, with the corners restrained (eqs. 6 and 8)."""
        thrust, cable_force = H
        y = self.leg_y
        if self.is_first_order:
            return np.tile(-thrust * y, (2, 1))
        N = self._leg_forces(np.array([cable_force]), of_loads).T
        half_waves_per_length = np.sqrt(N / self.model.frame.leg_EI + 0j) / np.pi
        if (half_waves_per_length.real * y[-1] >= 1).any():
            raise BucklingError("a leg carries more than its Euler load as a pin-ended strut")
        shape = np.sinc(half_waves_per_length * y) / np.sinc(half_waves_per_length * y[-1])
        return np.asarray(-thrust * y * shape.real)

    def _share_of_sway_load(self, state: ClosedState) -> Array:
        """A leg's force over that at which the portal sways, by Dunkerley's sum.

        With a rigid girder that is π²EI/4h². With rigid legs it is the girder's resistance to
        equal rotations of its ends, to which the net tension adds, divided by h.
        """
        model = self.model
        l = model.span
        h = model.frame.height
        in_leg = self._cable_force(state) * (l / (2 * self.equations.r) + model.backstays.slope)
        with_rigid_girder = np.pi**2 * model.frame.leg_EI / (4 * h**2)
        with_rigid_legs = (6 * self.equations.EJ / l + state.tension * l / 10) / h
        return np.asarray(in_leg / with_rigid_girder + in_leg / with_rigid_legs)

    def _false_pole(self) -> float:
        """The tension at which eqs. I and II are singular. Their determinant is c (1 − pole/T)."""
        equations = self.equations
        zero = np.zeros(1)

        def determinant(tension: float) -> float:
            T = np.array([tension])
            (forms,) = equations.forms(self.superimposed, T, equations.sources(zero, T, zero), True)
            return float(np.linalg.det(forms[:, UNKNOWNS]))

        slight = 1e-4 * equations.EJ / equations.l**2
        a = determinant(slight)
        b = determinant(2 * slight)
        return abs(2 * slight * (b - a) / (2 * b - a))
