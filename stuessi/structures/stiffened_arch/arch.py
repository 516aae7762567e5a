"""The arch's geometry, and how it moves when the girder deflects."""

from typing import TYPE_CHECKING

import numpy as np

from stuessi.core.arrays import Array, running_sum, to_nodes
from stuessi.core.polygon import funicular_polygon, trapezoid_rule

if TYPE_CHECKING:
    from stuessi.structures.stiffened_arch.model import StiffenedArch


class Arch:
    """Arrays over nodes and panels. y is up, η down and ξ to the right; forces are for H = 1."""

    def __init__(self, model: "StiffenedArch", theory: str) -> None:
        self.model, self.improved = model, theory == "improved"
        self.x = np.linspace(0, model.span, model.panels + 1)
        self.dx, self.crown = np.diff(self.x), model.panels // 2
        below_crown = model.rise * (2 * self.x / model.span - 1) ** 2
        self.y, self.h = model.rise - below_crown, model.crown_post + below_crown
        self.tan = -np.diff(below_crown) / self.dx
        self.sec2 = 1 + self.improved * self.tan**2
        self.EI = np.broadcast_to(model.EI, self.dx.shape)
        self.K = trapezoid_rule(self.dx / self.EI)

        # V/h: how hard a post pushes sideways for each unit of its lean (eq. 14).
        self.lean = to_nodes(-self.tan, self.tan) / np.where(self.h > 0, self.h, np.inf)
        self.lean[[0, -1, *[self.crown] * model.joined]] = 0
        self.lean *= self.improved
        self.crown_held = self.improved and model.joined and model.girder == "held"

    def deflection(self, moment: Array) -> Array:
        """η of the girder under its moments."""
        return funicular_polygon(self.dx, self.K @ moment)

    def movement(self, eta: Array) -> Array:
        """ξ of the joints, whose bars keep their length (eq. 12)."""
        return running_sum(self.tan * np.diff(eta))

    def post_offset(self, xi: Array) -> Array:
        """ξ − a. A sliding girder goes with the crown."""
        return xi - xi[..., [self.crown]] if self.model.girder == "sliding" else xi

    def restrained(self, eta: Array) -> Array:
        """The movements that must vanish: of the far springing, and of a crown that is held."""
        return self.movement(eta)[..., [-1, self.crown][: 1 + self.crown_held]]
