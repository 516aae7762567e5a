"""Linear buckling of an arch that bends, or whose girder or posts stretch, from its framework."""

import math
from typing import TYPE_CHECKING

import numpy as np

from stuessi.bridges.girder import Girder
from stuessi.core.arrays import Array
from stuessi.core.refinement import in_parts
from stuessi.framework.corotational import X, Y
from stuessi.framework.stability import critical_factors
from stuessi.model.wording import Name
from stuessi.structures.stiffened_arch.arch import Arch
from stuessi.structures.stiffened_arch.buckling import MODES, Buckling
from stuessi.structures.stiffened_arch.skeleton import framework_of

if TYPE_CHECKING:
    from stuessi.structures.stiffened_arch.model import StiffenedArch

GIRDER_BEAMS = 120
"""At least so many draw the modes, and follow a tie's bending between its hangers."""
HIGHEST = 1e5
"""Beyond so many times EI/l², a critical thrust is that of members that only count as rigid."""


def highest_thrust(model: "StiffenedArch") -> float:
    """Up to which a critical thrust is real."""
    return float(HIGHEST * (np.median(model.EI) + (model.arch_EI or 0.0)) / model.span**2)


def buckling_of(model: "StiffenedArch", theory: str) -> Buckling:
    """By the paper's equations, if they cover the arch."""
    if model._only_exact_covers():
        return FlexibleBuckling(model, theory)
    return Buckling(model, theory)


class FlexibleBuckling(Buckling):
    """The same results as the paper's equations give for the arches that they cover."""

    def _find_modes(self) -> None:
        model = self.model
        self.arch = Arch(model, self.theory)
        parts = math.ceil(GIRDER_BEAMS / model.panels)
        self._girder_x = in_parts(self.arch.x, parts)
        steps = np.linspace(0, model.span, len(model.EI) + 1)[1:-1]
        girder = Girder(self._girder_x, steps, np.array(model.EI), parts=parts)
        self._built = framework_of(self.arch, girder, self.arch.dead_thrust)
        thrusts, shapes = critical_factors(self._built.frame, self._built.unit_forces, MODES)
        is_real = thrusts < highest_thrust(model)
        self.thrusts = thrusts[is_real]
        self._shapes = shapes[:, is_real]

    def _movements(self, x: Array) -> tuple[Array, Array]:
        frame, girder, joints, *_ = self._built
        at_nodes = frame.displacement(self._shapes, girder, Y)
        at_x = np.reshape([np.interp(x, self._girder_x, row) for row in at_nodes], (-1, len(x)))
        return at_x, frame.displacement(self._shapes, joints, X)

    def _residuals(self) -> dict[Name, float]:
        return {}
