"""Lateral-torsional buckling of the rib in the shape, and under the forces, that it really has.

Linear buckling takes both from first-order theory. But a rib that is flexible in its plane has
flattened, and gained moments, by the time that it buckles out of it.
"""

from collections.abc import Callable
from copy import copy

import numpy as np

from stuessi.core.arrays import panel_means, running_sum, to_nodes
from stuessi.core.errors import SolveError
from stuessi.structures.arch_rib.mesh import Mesh
from stuessi.structures.arch_rib.plane import Plane

TOLERANCE = 2e-4
FURTHEST = 1.5
"""The factor is sought up to so many times the linear one."""
SHORT_OF_LIMIT = 0.995
"""And up to this share of the factor at which the rib loses its stability in its plane."""


def deflected(mesh: Mesh, plane: Plane, factor: float) -> Mesh:
    """The `mesh` under `factor` times its loads, with its forces divided by that factor.

    It may be another one than the `plane` was made from. The panels turn, and keep their length.
    """
    added = plane.added(factor)
    own_arc = running_sum(mesh.s)
    arc = own_arc * plane.arc[-1] / own_arc[-1]
    rotation = plane.rotation(added.u, panel_means(arc))
    thrust, lift = added.reaction / factor
    moment = np.interp(arc, plane.arc, added.moment) / factor

    moved = copy(mesh)
    moved.chord = mesh.chord + rotation
    moved.tangents = mesh.tangents + np.array(
        [plane.rotation(added.u, ends, within=panel_means(arc)) for ends in (arc[:-1], arc[1:])]
    )
    moved.alpha = to_nodes(*moved.tangents) / to_nodes(*np.ones_like(moved.tangents))
    moved.dx = mesh.s * np.cos(moved.chord)
    moved.dy = mesh.s * np.sin(moved.chord)
    moved.Qx = mesh.Qx + thrust
    moved.Qy = mesh.Qy + lift
    moved.Z = mesh.Z + np.array([moment[:-1], moment[1:]])
    return moved


def share_of_linear(plane: Plane, lowest_factor: Callable[[Mesh], float]) -> float | None:
    """The real critical factor over the linear one; None if the rib fails in its plane first.

    It is where the deflected rib's own linear factor equals the one that deflects it, by Brent's
    method.
    """
    from scipy.optimize import brentq

    mesh = plane.mesh
    linear = lowest_factor(mesh)
    if np.isinf(linear):
        return None

    def reserve(factor: float) -> float:
        if not factor:
            return 1.0
        return 1 - factor / lowest_factor(deflected(mesh, plane, factor))

    in_plane = SHORT_OF_LIMIT * plane.limit(FURTHEST * linear / SHORT_OF_LIMIT)
    low = 0.0
    try:
        for high in (min(linear, in_plane), in_plane):
            if reserve(high) < 0:
                return float(brentq(reserve, low, high, rtol=TOLERANCE)) / linear
            low = high
    except SolveError:  # it bends on and on in its plane
        pass
    return None
