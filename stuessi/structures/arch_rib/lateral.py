"""The rib's equations out of its plane, for any mesh.

A node has the deflection z, the twist φ and the slope ζ. A panel has a torque, a bending moment and
a shear as unknowns of their own, so nothing is divided by a length, a curvature or a stiffness.
The loads in the plane do the work ½ N ζ² − ½ Z (φζ′ − φ′ζ) + ½ Z′ φζ, which is eqs. 1, 2 and 8.
Twin ribs add the shear angle γ as a node's last unknown: their sections turn by ζ − γ.
Everything is scaled by the rib's length and its greatest bending stiffness.
"""

from collections.abc import Callable

import numpy as np
from scipy.linalg import lapack

from stuessi.core.arrays import Array
from stuessi.core.errors import ConvergenceError
from stuessi.structures.arch_rib.mesh import Mesh

SMOOTHING = 0.05
"""The shear angle cannot jump, but changes over about this share of the battens' spacing.

That keeps waves shorter than a bay, which a frame does not have, from crowding out the modes.
"""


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
        self.sheared = bool((twin := mesh.model.twin_ribs) and not twin.buckling_length)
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
        forces = (self.strains.mT @ state[:-1, -3:] - factor * self.work @ u) * self.B / self.l
        (_, phi, zeta), (Q, T, W) = (a.reshape(-1, 2, 3).T for a in (u, forces))
        U = T * [[-1], [1]] + factor * mesh.Z * zeta / 2
        V = W * [[1], [-1]] + factor * mesh.Z * phi / 2
        turn = mesh.tangents - [mesh.alpha[:-1], mesh.alpha[1:]]
        cos, sin = np.cos(turn), np.sin(turn)
        fields = phi * cos - zeta * sin, Q[[1, 1]] / self.l, U * cos + V * sin, V * cos - U * sin
        return self.l * state[:, 0, 0], np.array(fields)

    def _panels(self, factor: float, modulus: Array | float) -> Array:
        """Each panel's matrix. Its unknowns: z, φ, ζ, (γ,) its three forces, and z, φ, ζ, (γ)."""
        mesh, own = self.mesh, 3 + self.sheared
        nodal, forces = np.r_[:3, own + 3 : own + 6], np.arange(own, own + 3)
        panel, B = np.zeros((len(self.s), 2 * own + 3, 2 * own + 3)), mesh.B
        panel[:, forces[:, None], nodal] = self.strains
        if self.sheared and (twin := mesh.model.twin_ribs):
            # As far as the joints turn, the single ribs bend with ζ, beside the pair with ζ − γ.
            gamma, ribs = np.array([3, 10]), 2 * twin.rib_EI * twin.shear[1] ** 2
            B = mesh.B + ribs
            panel[:, forces[:2, None], gamma] = -self.strains[:, :2, [2, 5]]
            panel[:, forces[1], gamma] *= (mesh.B / B)[:, None]
            stiffness = self._shear_stiffness(ribs * mesh.B / B)
            panel[:, gamma[:, None], gamma] = stiffness * np.reshape(modulus, (-1, 1, 1)) / 2
        panel += panel.mT
        panel[:, nodal[:, None], nodal] = -factor * self.work
        flexibilities = np.c_[1 / mesh.C, 1 / B, self.s**2 / (12 * B)]
        panel[:, forces, forces] = -flexibilities * (self.s * self.B / modulus)[:, None]
        return panel

    def _shear_stiffness(self, own: Array) -> Array:
        """Of ½ S γ² + ½ B γ′², where B is the single ribs' `own` part and the smoothing."""
        twin, s = self.mesh.model.twin_ribs, self.s[:, None, None]
        assert twin
        reach = SMOOTHING * twin.batten_spacing
        longest_wave = self.l / (np.pi if self.mesh.model.ends == "fork" else 2 * np.pi)
        S = twin.shear[0] / (1 + (reach / longest_wave) ** 2)  # the smoothing adds nothing to it
        B = own[:, None, None] + S * reach**2
        spread = S * self.l**2 * s / 6 * np.array([[2, 1], [1, 2]])
        return np.asarray((spread + B / s * np.array([[1, -1], [-1, 1]])) / self.B)

    def _factorised(self, factor: float, modulus: Array | float) -> Callable[[Array], Array]:
        """The banded system. A node has its own unknowns, and then those of its next panel."""
        panel, count = self._panels(factor, modulus), len(self.s)
        own = np.c_[self.free, self.free[:, 2:]] if self.sheared else self.free
        free = np.c_[own, np.ones((count + 1, 3))]
        free[-1, -3:] = 0
        mask, block = np.c_[free[:-1], own[1:]], free.shape[1]
        panel *= mask[:, None] * mask[..., None]

        (row, column), width = np.indices(panel.shape[1:]), panel.shape[1] - 1
        height, first = 3 * width + 1, block * np.arange(count)[:, None, None]
        places = (first + column) * height + 2 * width + row - column
        band = np.bincount(places.ravel(), panel.ravel(), free.size * height).reshape(-1, height).T
        band[2 * width] += 1 - free.ravel()
        band[2 * width, ::block] += self.mesh.springs * self.per_stiffness
        factors, pivots, singular = lapack.dgbtrf(band, width, width, overwrite_ab=1)
        if singular:
            raise ConvergenceError("the rib is a mechanism out of its plane")

        def solve(forces: Array) -> Array:
            right = np.zeros((count + 1, block, forces.shape[1]))
            right[:, :3] = forces.reshape(count + 1, 3, -1) * self.free[..., None]
            solution, _ = lapack.dgbtrs(factors, width, width, right.reshape(free.size, -1), pivots)
            return np.asarray(solution.reshape(right.shape))

        return solve


def _of_panels(u: Array) -> Array:
    nodes = u.reshape(-1, 3, u.shape[1])
    return np.concatenate([nodes[:-1], nodes[1:]], axis=1)
