"""The rib's forces in its plane by first-order theory, with the redundants from least work."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.core.arrays import Array, running_sum

if TYPE_CHECKING:
    from stuessi.structures.arch_rib.mesh import Mesh

ROUNDED_POINTS = 5e-4
"""A sloping polygon that keeps this close to its chord is a straight bar with rounded points."""


class Forces(NamedTuple):
    """In the plane, and the shape that decides them."""

    Qx: Array
    """The force in each panel, to the right and upwards on the part beyond it."""
    Qy: Array
    Z: Array
    """The moment at each panel's two ends."""
    thrust: float
    rise: float
    """Above the chord, as a share of its length."""
    straight: bool


def first_order(mesh: "Mesh") -> Forces:
    """The redundants are the moments at the two springings, and the thrust along the chord."""
    model, x, y = mesh.model, mesh.x - mesh.x[0], mesh.y - mesh.y[0]
    l = np.hypot(x[-1], y[-1])
    cos, sin = x[-1] / l, y[-1] / l
    along, offset = (x * cos + y * sin) / l, y * cos - x * sin
    rise = float(np.abs(offset).max() / l)
    straight = rise < (ROUNDED_POINTS if model.points and sin else 1e-14)

    Q = np.array([np.cumsum(mesh.Px[:-1]), -np.cumsum(mesh.P[:-1])])
    Z = running_sum(Q[1] * mesh.dx - Q[0] * mesh.dy)
    closing, turned = Z[-1] + mesh.couples.sum(), np.cumsum(mesh.couples[:-1])
    shapes = np.array([1 - along, along, -offset])
    unit_Z = np.array([shapes[:, :-1], shapes[:, 1:]]).swapaxes(0, 1)
    unit_Q = np.array([[sin / l, -cos / l], [-sin / l, cos / l], [cos, sin]])
    Z = np.array([Z[:-1], Z[1:]]) + turned - closing * unit_Z[1]
    noise = 1e-12 * max(np.abs(Z).max(), np.abs(mesh.couples).max(), l * np.hypot(*Q).max())
    simple = -closing * unit_Q[1]  # the left reaction of the simple beam

    bending = mesh.s / mesh.section(model.EI_in_plane or model.EI_lateral)
    axial = mesh.s / mesh.section(model.EA) if model.EA else 0 * bending
    tangent = np.array([mesh.dx, mesh.dy]) / mesh.s
    N, unit_N = ((Q + simple[:, None]) * tangent).sum(axis=0), unit_Q @ tangent
    curvature = ((unit_Z + unit_Z.sum(axis=1, keepdims=True)) * bending / 6).reshape(3, -1)
    work = curvature @ unit_Z.reshape(3, -1).T + (unit_N * axial) @ unit_N.T
    gaps, X = curvature @ Z.ravel() + (unit_N * axial) @ N, np.zeros(3)
    free = [0, 1] * (model.in_plane == "fixed")
    free += [2] * (model.in_plane in ("fixed", "hinged") and not straight)
    X[free] = np.linalg.solve(work[np.ix_(free, free)], -gaps[free])
    if model.in_plane == "sliding":
        X[2] = -simple[0] / cos
    elif model.in_plane == "three-hinged":
        X[2] = Z[0, mesh.hinge[0]] / offset[mesh.hinge[0]]
    elif straight:  # the bar's length does not change
        X[2] = -np.average([cos, sin] @ Q, weights=axial if model.EA else bending)

    reaction = simple + X @ unit_Q
    Q, Z = Q + reaction[:, None], Z + np.tensordot(X, unit_Z, 1)
    taken = max(np.abs(Z).max(), l * np.hypot(*Q).max()) >= noise  # or the springings took it all
    return Forces(Q[0] * taken, Q[1] * taken, Z * taken, float(reaction[0] * taken), rise, straight)
