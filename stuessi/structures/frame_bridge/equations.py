"""Hawranek's two main equations, which are linear in H1 and H2 once α is fixed.

H1 is what the loads add to the frame's thrust, and H2 what they add to the horizontal cable force.
"""

from typing import TYPE_CHECKING

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.core.arrays import Array
from stuessi.structures.frame_bridge.tie_beam import CROWN, MOMENT, ONCE, THRICE, TWICE, responses

if TYPE_CHECKING:
    from stuessi.structures.frame_bridge.model import FrameBridge

A, B, H1, H2, ONE = np.eye(5)
"""A linear form is a row of factors on these: the two constants of integration, H1, H2 and 1."""
CONSTANTS = slice(0, 2)
FORCES = slice(2, 4)
UNKNOWNS = slice(0, 4)
"""Their places in such a row."""


class Equations:
    """The constants of a bridge, under the paper's names."""

    def __init__(self, model: "FrameBridge") -> None:
        frame = model.frame
        stays = model.backstays
        towers = model.towers
        self.l = l = model.span
        self.h = h = frame.height
        self.n = n = model.girder_slope
        self.EJ = EJ = frame.girder_EI
        self.r = l**2 / (8 * model.cable.sag)
        self.omega = model.thermal_expansion

        x, _, cable_y = model.outline()
        dx = x[1]
        sec2 = 1 + (np.diff(cable_y) / dx) ** 2
        sec_of_stay = np.hypot(1, stays.slope)
        in_tower = stays.slope + 4 * model.cable.sag / l  # for a unit of H2
        self.L_s = EJ * (  # eq. 27a
            dx * (sec2**1.5).sum() / model.cable.EA
            + 2 * stays.length * sec_of_stay**2 / stays.EA
            + 2 * towers.height * in_tower**2 / towers.EA
            + 2 * h * stays.slope**2 / frame.leg_EA
        )
        above_frame = (
            dx * sec2.sum() + 2 * stays.length * sec_of_stay - 2 * towers.height * in_tower
        )
        self.L_t = above_frame - 2 * h * stays.slope

        self.cos = 1 / np.hypot(1, n)  # cos β
        self.y1 = l * (h + n * l / 4)  # ∫ y1 dx
        self.y1_squared = self.y1**2 / l + n**2 * l**3 / 48
        legs = 2 * self.cos * (h / frame.leg_EA + h**3 / (3 * frame.leg_EI))
        self.N = self.y1_squared + EJ * (legs + l / frame.girder_EA)  # eq. 36

        unequal, left, right = model.imposed()
        self.kappa = self.omega * unequal.gradient
        self.warmer = unequal.cable
        self.spread = left.spread + right.spread
        self.L_v = (
            (left.anchor_slip + right.anchor_slip) * sec_of_stay
            + self.omega * self.warmer * above_frame
            + (left.settlement + right.settlement) * stays.slope
        )
        self.hanger_area = l * (towers.height - 2 * model.cable.sag / 3 - n * l / 4)
        self.hanger_flexibility = dx / (self.r * model.hangers.EA) if model.hangers else 0.0

    def hanger_strain(self, t: Array) -> Array:
        """Δη/s_h (eq. 5) under the temperature changes `t`, as a linear form for each."""
        if not self.hanger_flexibility:
            return np.zeros((len(t), len(ONE)))
        thermal = self.omega * (t + self.warmer)
        return np.asarray(self.hanger_flexibility * H2 + thermal[:, None] * ONE)

    def sources(self, t: Array, tension: Array, pull: Array) -> Array:
        """The strength of each source of `responses`, shaped (case, source, linear form).

        `tension` is EJα², and `pull` the total horizontal cable force.
        """
        lift = pull[:, None] * self.hanger_strain(t)
        crown = -2 * self.n * (H1 + lift)
        uniform = -(H2 + lift) / self.r - self.kappa * tension[:, None] * ONE
        return np.stack(np.broadcast_arrays(A, B, crown, uniform, ONE), axis=1)

    def forms(self, cases: Cases, tension: Array, sources: Array, smooth: bool) -> Array:
        """Four linear forms that must vanish: the two corner moments, eq. I and eq. II.

        With `smooth` the shear has no step at the crown, as in the paper.
        """
        l = self.l
        h = self.h
        EJ = self.EJ
        t = cases.temperature
        acting, kink = self.split(sources, tension, smooth)
        R = responses(cases, tension / EJ, l, np.array([0, l / 2, l])) @ acting
        M, once, twice, thrice = (R[row].swapaxes(0, 1) for row in (MOMENT, ONCE, TWICE, THRICE))
        left, middle, right = range(3)

        chord = (twice[left] + twice[right]) / 2
        eta_area = (l * chord - thrice[right] + thrice[left]) / EJ + self.kappa * l**3 / 12 * ONE
        eta_area += kink * l**2 / 8
        cable = (eta_area - self.hanger_area * self.hanger_strain(t)) / self.r - self.L_s / EJ * H2
        cable -= (self.omega * t * self.L_t + self.L_v)[:, None] * ONE

        Z = h * (once[right] - once[left]) + 2 * self.n * (chord - twice[middle])  # ∫ M y1 dx
        Z += (h * self.y1 if smooth else self.y1_squared) * H1
        free_spread = self.kappa * self.y1 + self.cos * (self.omega * t * l - self.spread)
        frame = (Z + EJ * free_spread[:, None] * ONE) / self.N - H1
        return np.stack([M[left] + h * H1, M[right] + h * H1, cable, frame], axis=1)

    def split(self, sources: Array, tension: Array, smooth: bool) -> tuple[Array, Array]:
        """The sources that act, and the kink that η gets at the crown where its force does not."""
        if not (smooth and self.n):
            return sources, np.zeros_like(sources[:, CROWN])
        acting = sources.copy()
        acting[:, CROWN] = 0
        return acting, sources[:, CROWN] / tension[:, None]


def root(forms: Array) -> Array:
    """For each case, the values of A, B, H1, H2 and 1 at which all its forms vanish."""
    unknowns = np.linalg.solve(forms[..., UNKNOWNS], -forms[..., -1:])[..., 0]
    return np.asarray(np.c_[unknowns, np.ones(len(unknowns))])
