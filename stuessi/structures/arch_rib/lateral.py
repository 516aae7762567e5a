"""The rib's equations out of its plane, for any mesh.

A node has the deflection z, the twist φ and the slope ζ. A panel has a torque, a bending moment and
a shear as unknowns of their own, so nothing is divided by a length, a curvature or a stiffness.
The loads in the plane do the work ½ N ζ² − ½ Z (φζ′ − φ′ζ) + ½ Z′ φζ, which is eqs. 1, 2 and 8.
Everything is scaled by the rib's length and its greatest bending stiffness.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg import lapack

from stuessi.core.arrays import Array
from stuessi.core.errors import ConvergenceError
from stuessi.structures.arch_rib.mesh import Mesh

_BAND = 8
_ROW, _COLUMN = np.indices((9, 9))
_NODAL = np.array([0, 1, 2, 6, 7, 8])


def _work_per_unit() -> Array:
    """The work matrices of N and of Z at either end, on a panel of length 1 with a cubic z."""
    points, weights = np.polynomial.legendre.leggauss(3)
    t, weights, o = (points + 1) / 2, weights / 2, 0 * points
    twist = np.array([o, 1 - t, o, o, t, o])
    slope = np.array(
        [6 * t * (t - 1), o, (1 - t) * (1 - 3 * t), 6 * t * (1 - t), o, t * (3 * t - 2)]
    )
    curvature = np.array([12 * t - 6, o, 6 * t - 4, 6 - 12 * t, o, 6 * t - 2])
    first, second = (-(twist * weights * share) @ curvature.T for share in (1 - t, t))
    first[1, 2] -= 0.5
    second[4, 5] += 0.5
    return np.array([(slope * weights) @ slope.T, first + first.T, second + second.T])


_WORK = _work_per_unit()


class Lateral:
    """Displacements are shaped (node · 3, column), with (z, φ, ζ) at each node."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh, self.l, self.B = mesh, mesh.s.sum(), mesh.B.max()
        self.s, count = mesh.s / self.l, len(mesh.s)
        self.free = np.ones((count + 1, 3))
        self.free[mesh.held, 0] = self.free[[0, -1], 1] = 0
        self.free[[0, -1], 2] = mesh.model.ends == "fork"

        # From the nodes' axes to the chord's, with z in units of the panel's length.
        local = np.zeros((count, 6, 6))
        for i, alpha in ((0, mesh.alpha[:-1]), (3, mesh.alpha[1:])):
            cos, sin = np.cos(mesh.chord - alpha), np.sin(mesh.chord - alpha)
            local[:, i, i], local[:, i + 1, i + 1], local[:, i + 2, i + 2] = 1 / self.s, cos, cos
            local[:, i + 1, i + 2], local[:, i + 2, i + 1] = -sin, sin
        strains = np.array([[0, -1, 0, 0, 1, 0], [0, 0, -1, 0, 0, 1], [-1, 0, -0.5, 1, 0, -0.5]])
        self.strains = strains @ local
        self.strains[:, 2] *= self.s[:, None]
        forces = np.array([mesh.N * mesh.s, *mesh.Z]).T * (self.l / self.B)
        self.work = local.mT @ (forces @ _WORK.reshape(3, 36)).reshape(-1, 6, 6) @ local
        self.per_stiffness = self.l**3 / self.B
        self.work[1:, 0, 0] -= mesh.lean[1:-1] * self.per_stiffness

    def geometric(self, u: Array) -> Array:
        """The forces by which the loads in the plane push the displacements `u` further."""
        forces, total = self.work @ _of_panels(u), np.zeros((len(self.free), 3, u.shape[1]))
        total[:-1] = forces[:, :3]
        total[1:] += forces[:, 3:]
        return total.reshape(u.shape)

    def inertia(self, u: Array) -> Array:
        """The inertia forces of the displacements `u`, for a circular frequency of 1."""
        mass = np.c_[self.mesh.mass, self.mesh.rotary / self.l**2, 0 * self.mesh.mass]
        return np.asarray(self.per_stiffness * mass.reshape(-1, 1) * u)

    def flexibility(
        self, factor: float = 0, modulus: Array | float = 1
    ) -> Callable[[Array], Array]:
        """A function from forces to displacements, under `factor` times the loads in the plane."""
        solve = self._factorised(factor, modulus)
        return lambda forces: solve(forces)[:, :3].reshape(forces.shape)

    def under_wind(self, factor: float) -> tuple[Array, Array]:
        """z at the nodes; and at both ends of each panel the twist, the shear, U and V (eq. 8)."""
        mesh, load = self.mesh, np.zeros_like(self.free)
        load[:, 0] = mesh.Pz * self.l**2 / self.B
        state = self._factorised(factor, 1)(load.reshape(-1, 1))
        u = _of_panels(state[:, :3].reshape(-1, 1))
        forces = (self.strains.mT @ state[:-1, 3:] - factor * self.work @ u) * self.B / self.l
        (_, phi, zeta), (Q, T, W) = (a.reshape(-1, 2, 3).T for a in (u, forces))
        U = T * [[-1], [1]] + factor * mesh.Z * zeta / 2
        V = W * [[1], [-1]] + factor * mesh.Z * phi / 2
        turn = mesh.tangents - [mesh.alpha[:-1], mesh.alpha[1:]]
        cos, sin = np.cos(turn), np.sin(turn)
        fields = phi * cos - zeta * sin, Q[[1, 1]] / self.l, U * cos + V * sin, V * cos - U * sin
        return self.l * state[:, 0, 0], np.array(fields)

    def _factorised(self, factor: float, modulus: Array | float) -> Callable[[Array], Array]:
        """The banded system, with six unknowns for each node: its own, and its next panel's."""
        mesh, count = self.mesh, len(self.s)
        bending = self.s * self.B / (mesh.B * modulus)
        panel = np.zeros((count, 9, 9))
        panel[:, _NODAL[:, None], _NODAL] = -factor * self.work
        panel[:, 3:6, _NODAL], panel[:, _NODAL, 3:6] = self.strains, self.strains.mT
        panel[:, 3, 3], panel[:, 4, 4] = -bending * mesh.B / mesh.C, -bending
        panel[:, 5, 5] = -bending * self.s**2 / 12
        free = np.ones((count + 1, 6))
        free[:, :3], free[-1, 3:] = self.free, 0
        mask = np.c_[free[:-1], self.free[1:]]
        panel *= mask[:, None] * mask[..., None]

        height = 3 * _BAND + 1
        places = (
            _COLUMN * height
            + 2 * _BAND
            + _ROW
            - _COLUMN
            + 6 * height * np.arange(count)[:, None, None]
        )
        band = np.bincount(places.ravel(), panel.ravel(), free.size * height).reshape(-1, height).T
        band[2 * _BAND] += 1 - free.ravel()
        band[2 * _BAND, ::6] += mesh.springs * self.per_stiffness
        factors, pivots, singular = lapack.dgbtrf(band, _BAND, _BAND, overwrite_ab=1)
        if singular:
            raise ConvergenceError("the rib is a mechanism out of its plane")

        def solve(forces: Array) -> Array:
            right = np.zeros((count + 1, 6, forces.shape[1]))
            right[:, :3] = forces.reshape(count + 1, 3, -1) * self.free[..., None]
            solution, _ = lapack.dgbtrs(factors, _BAND, _BAND, right.reshape(free.size, -1), pivots)
            return np.asarray(solution.reshape(right.shape))

        return solve


def _of_panels(u: Array) -> Array:
    nodes = u.reshape(-1, 3, u.shape[1])
    return np.concatenate([nodes[:-1], nodes[1:]], axis=1)
