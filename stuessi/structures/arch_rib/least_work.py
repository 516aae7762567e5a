"""The rib's forces in its plane by first-order theory."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.core.arrays import Array, running_sum

if TYPE_CHECKING:
    from stuessi.structures.arch_rib.mesh import Mesh

ROUNDED_POINTS = 5e-4
"""A sloping polygon that keeps this close to its chord is a straight bar with rounded points."""

LEFT_MOMENT, RIGHT_MOMENT, THRUST = range(3)
"""The redundants: the moments at the springings, and the thrust along the chord between them."""


class Forces(NamedTuple):
    """In the plane, and the shape that decides them."""

    Qx: Array
    """The force in each panel, to the right on the part beyond it."""
    Qy: Array
    """The same force's upward part."""
    Z: Array
    """The moment, shaped (start or end, panel)."""
    thrust: float
    rise: float
    """Above the chord, as a share of its length."""
    straight: bool


def first_order(mesh: "Mesh") -> Forces:
    """The force method, with a simple beam as the released system and Castigliano's least work."""
    model = mesh.model
    x = mesh.x - mesh.x[0]
    y = mesh.y - mesh.y[0]
    l = np.hypot(x[-1], y[-1])
    cos = x[-1] / l
    sin = y[-1] / l
    along = (x * cos + y * sin) / l
    offset = y * cos - x * sin
    rise = float(np.abs(offset).max() / l)
    straight = rise < (ROUNDED_POINTS if model.points and sin else 1e-14)

    # A unit of each redundant: its moments as (redundant, start or end, panel), its left reaction.
    at_nodes = np.array([1 - along, along, -offset])
    unit_Z = np.stack([at_nodes[:, :-1], at_nodes[:, 1:]], axis=1)
    unit_reaction = np.array([[sin / l, -cos / l], [-sin / l, cos / l], [cos, sin]])

    # The loads on a cantilever from the right springing, and then on the simple beam.
    Q = np.array([np.cumsum(mesh.Px[:-1]), -np.cumsum(mesh.P[:-1])])
    of_forces = running_sum(Q[1] * mesh.dx - Q[0] * mesh.dy)
    at_right_end = of_forces[-1] + mesh.couples.sum()
    Z = np.array([of_forces[:-1], of_forces[1:]]) + np.cumsum(mesh.couples[:-1])
    Z -= at_right_end * unit_Z[RIGHT_MOMENT]
    reaction = -at_right_end * unit_reaction[RIGHT_MOMENT]
    noise = 1e-12 * max(np.abs(Z).max(), np.abs(mesh.couples).max(), l * np.hypot(*Q).max())

    # Virtual work, by the trapezoid rule.
    bending = mesh.s / mesh.section(model.EI_in_plane or model.EI_lateral)
    axial = mesh.s / mesh.section(model.EA) if model.EA else np.zeros_like(bending)
    tangent = np.array([mesh.dx, mesh.dy]) / mesh.s
    N = ((Q + reaction[:, None]) * tangent).sum(axis=0)
    unit_N = unit_reaction @ tangent
    weights = ((unit_Z + unit_Z.sum(axis=1, keepdims=True)) * bending / 6).reshape(3, -1)
    flexibility = weights @ unit_Z.reshape(3, -1).T + (unit_N * axial) @ unit_N.T
    gaps = weights @ Z.ravel() + (unit_N * axial) @ N

    elastic = [LEFT_MOMENT, RIGHT_MOMENT] if model.in_plane == "fixed" else []
    if model.in_plane in ("fixed", "hinged") and not straight:
        elastic.append(THRUST)
    X = np.zeros(3)
    X[elastic] = np.linalg.solve(flexibility[np.ix_(elastic, elastic)], -gaps[elastic])
    if model.in_plane == "sliding":
        X[THRUST] = -reaction[0] / cos
    elif model.in_plane == "three-hinged":
        (hinge,) = mesh.hinge
        X[THRUST] = Z[0, hinge] / offset[hinge]
    elif straight:  # the bar's length does not change
        X[THRUST] = -np.average([cos, sin] @ Q, weights=axial if model.EA else bending)

    reaction = reaction + X @ unit_reaction
    Q = Q + reaction[:, None]
    Z = Z + np.tensordot(X, unit_Z, 1)
    if max(np.abs(Z).max(), l * np.hypot(*Q).max()) < noise:  # the springings have taken it all
        Q[:] = Z[:] = reaction[:] = 0
    Qx, Qy = Q
    return Forces(Qx, Qy, Z, float(reaction[0]), rise, straight)
