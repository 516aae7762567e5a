"""Hawranek's two main equations, which are linear in H1 and H2 once α is fixed."""

from typing import TYPE_CHECKING

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.core.arrays import Array
from stuessi.structures.frame_bridge.tie_beam import MOMENT, ONCE, THRICE, TWICE, responses

if TYPE_CHECKING:
    from stuessi.structures.frame_bridge.model import FrameBridge

A, B, H1, H2, ONE = np.eye(5)
"""A linear form is a row of factors on these: the two constants of integration, H1, H2 and 1."""


class Equations:
    """The constants of a bridge, under the paper's names."""

    def __init__(self, model: "FrameBridge") -> None:
        frame, stays, towers = model.frame, model.backstays, model.towers
        self.l, self.h, self.n, self.EJ = (
            model.span,
            frame.height,
            model.girder_slope,
            frame.girder_EI,
        )
        l, h, n, EJ = self.l, self.h, self.n, self.EJ
        self.r, self.omega = l**2 / (8 * model.cable.sag), model.thermal_expansion
        x, _, cable = model.outline()
        sec2, sec_stay = 1 + (np.diff(cable) / x[1]) ** 2, np.hypot(1, stays.slope)
        thrust = stays.slope + 4 * model.cable.sag / l  # in a tower, for a unit of pull

        self.L_s = EJ * (  # eq. 27a
            x[1] * (sec2**1.5).sum() / model.cable.EA
            + 2 * stays.length * sec_stay**2 / stays.EA
            + 2 * towers.height * thrust**2 / towers.EA
            + 2 * h * stays.slope**2 / frame.leg_EA
        )
        above = x[1] * sec2.sum() + 2 * stays.length * sec_stay - 2 * towers.height * thrust
        self.L_t = above - 2 * h * stays.slope

        self.cos, self.y1 = 1 / np.hypot(1, n), l * (h + n * l / 4)  # cos β and ∫ y1 dx
        self.y1_squared = self.y1**2 / l + n**2 * l**3 / 48
        legs = 2 * self.cos * (h / frame.leg_EA + h**3 / (3 * frame.leg_EI))
        self.N = self.y1_squared + EJ * (legs + l / frame.girder_EA)  # eq. 36

        unequal, left, right = model.imposed()
        self.kappa, self.warmer = self.omega * unequal.gradient, unequal.cable
        self.spread = left.spread + right.spread
        self.L_v = (
            left.anchor_slip + right.anchor_slip
        ) * sec_stay + self.omega * self.warmer * above
        self.L_v += (left.settlement + right.settlement) * stays.slope
        self.hanger_area = l * (towers.height - 2 * model.cable.sag / 3 - n * l / 4)
        self.hanger_flexibility = x[1] / (self.r * model.hangers.EA) if model.hangers else 0.0

    def hanger_strain(self, t: Array) -> Array:
        """Δη/s_h (eq. 5), as a linear form."""
        warm = self.omega * (t + self.warmer) * bool(self.hanger_flexibility)
        return np.asarray(self.hanger_flexibility * H2 + warm[:, None] * ONE)

    def sources(self, t: Array, tension: Array, pull: Array) -> Array:
        """The strength of each source of `responses`, as linear forms. `tension` is EJα²."""
        lift = pull[:, None] * self.hanger_strain(t)
        crown = -2 * self.n * (H1 + lift)
        uniform = -(H2 + lift) / self.r - self.kappa * tension[:, None] * ONE
        return np.stack(np.broadcast_arrays(A, B, crown, uniform, ONE), axis=1)

    def forms(self, cases: Cases, tension: Array, sources: Array, smooth: bool) -> Array:
        """Four linear forms that must vanish: the two corner moments, eq. I and eq. II.

        With `smooth` the shear has no step at the crown, as in the paper.
        """
        l, h, n, EJ, t = self.l, self.h, self.n, self.EJ, cases.temperature
        acting, kink = self.split(sources, tension, smooth)
        R = responses(cases, tension / EJ, l, np.array([0, l / 2, l])) @ acting
        M, once, twice, thrice = (R[row].swapaxes(0, 1) for row in (MOMENT, ONCE, TWICE, THRICE))
        chord = (twice[0] + twice[2]) / 2
        eta_area = (l * chord - thrice[2] + thrice[0]) / EJ + self.kappa * l**3 / 12 * ONE
        eta_area += kink * l**2 / 8
        cable = (eta_area - self.hanger_area * self.hanger_strain(t)) / self.r - self.L_s / EJ * H2
        cable -= (self.omega * t * self.L_t + self.L_v)[:, None] * ONE

        Z = h * (once[2] - once[0]) + 2 * n * (chord - twice[1])  # ∫ M y1 dx
        Z += (h * self.y1 if smooth else self.y1_squared) * H1
        free = self.kappa * self.y1 + self.cos * (self.omega * t * l - self.spread)
        frame = (Z + EJ * free[:, None] * ONE) / self.N - H1
        return np.stack([M[0] + h * H1, M[2] + h * H1, cable, frame], axis=1)

    def split(self, sources: Array, tension: Array, smooth: bool) -> tuple[Array, Array]:
        """The sources that act, and the kink that η gets at the crown where its force does not."""
        if not (smooth and self.n):
            return sources, np.zeros_like(sources[:, 2])
        return sources * np.array([1, 1, 0, 1, 1])[:, None], sources[:, 2] / tension[:, None]
