"""The reactions of a rib, in and out of its plane."""

import numpy as np

from stuessi.core.arrays import Array, to_nodes
from stuessi.model.reactions import Reaction
from stuessi.structures.arch_rib.mesh import Mesh


def left_springing(mesh: Mesh) -> Array:
    """Its first-order reaction, to the right and upwards."""
    return np.array([mesh.Qx[0] - mesh.Px[0], mesh.Qy[0] + mesh.P[0]])


def reactions(
    mesh: Mesh, left: Array, Z: Array, z: Array, ends: Array, share: float
) -> dict[str, Reaction[float]]:
    """From the `left` reaction and the moments `Z` in the plane, and `Lateral.under_wind`."""
    model, (_, Q, U, V) = mesh.model, ends
    held = to_nodes(-Q[0], Q[1]) - mesh.Pz + (mesh.springs + share * mesh.lean) * z
    forces = left, [-left[0] - mesh.Px.sum(), mesh.P.sum() - left[1]]
    moments = np.array([mesh.couples[0] - Z[0, 0], Z[1, -1] + mesh.couples[-1]])
    found = {}
    for name, i, outwards in (("left_springing", 0, -1), ("right_springing", -1, 1)):
        cos, sin = np.cos(mesh.tangents[i, i]), np.sin(mesh.tangents[i, i])
        found[name] = Reaction(
            horizontal=float(forces[i][0]),
            vertical=float(forces[i][1]),
            moment=float(moments[i]) if model.in_plane == "fixed" else 0.0,
            lateral=float(held[i]) + 0.0,
            moment_x=float(outwards * (U[i, i] * cos - V[i, i] * sin)) + 0.0,
            moment_y=float(outwards * (U[i, i] * sin + V[i, i] * cos)) + 0.0,
        )
    sideways = {
        f"spring_{number}": -spring.stiffness * z[node]
        for number, (spring, node) in enumerate(zip(model.springs, mesh.spring_nodes), start=1)
    }
    if model.deck_level is not None:
        sideways["deck"] = held[1:-1][mesh.held[1:-1]].sum() - share * mesh.lean @ z
    lateral = ((name, float(force) + 0.0) for name, force in sideways.items())
    return found | {
        n: Reaction(horizontal=0.0, vertical=0.0, lateral=force) for n, force in lateral
    }
