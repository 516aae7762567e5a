"""The arch's frequencies in its plane, from its framework's tangent stiffness under dead load."""

import math
from typing import TYPE_CHECKING

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.exact import imposed_by
from stuessi.bridges.vibration import Found
from stuessi.core.arrays import to_nodes
from stuessi.core.refinement import refined
from stuessi.framework.corotational import X, Y
from stuessi.framework.newton import Equilibrium
from stuessi.framework.stability import natural_modes
from stuessi.structures.stiffened_arch.exact import ExactArch

if TYPE_CHECKING:
    from stuessi.structures.stiffened_arch.model import StiffenedArch

LEAST_BEAMS = 120
BEAMS_OF_A_MODE = 8
"""Masses lumped at so many nodes to a half wave give its frequency within 1e-4."""


def lowest_modes(model: "StiffenedArch", count: int) -> Found:
    """All mass is on the girder, and moves with it in both directions."""

    def attempt(parts: int) -> Found:
        engine = ExactArch(model, parts)
        frame, girder, *_ = engine.built
        unloaded = Cases.unloaded()
        state = Equilibrium.from_rows(frame, engine.solve(unloaded, 1e-10).unknowns)
        x = engine.girder.nodes
        in_beams = model._mass() * np.diff(x)
        masses = np.zeros(len(frame.freedom))
        masses[girder] = to_nodes(in_beams, in_beams) / 2

        squares, modes = natural_modes(frame, state, imposed_by(unloaded), masses, count)
        right, down = (frame.displacement(modes, girder, direction) for direction in (X, Y))
        inertia = (right**2 + down**2) @ masses[girder]
        return Found(
            np.sqrt(squares) / (2 * np.pi), {"main": (x, down)}, inertia, lambda _: iter(())
        )

    beams = max(LEAST_BEAMS, BEAMS_OF_A_MODE * (count + 1))
    return refined(attempt, "the frequencies", math.ceil(beams / model.panels))
