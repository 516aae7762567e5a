"""The rib's equations out of its plane, for any mesh, by mixed finite elements.

A node has the deflection z, the twist φ and the slope ζ. A panel has a torque, a bending moment and
a shear as unknowns of their own, so nothing is divided by a length, a curvature or a stiffness.
The loads in the plane do the work ½ N ζ² − ½ Z (φζ′ − φ′ζ) + ½ Z′ φζ, which is eqs. 1, 2 and 8.
Twin ribs add the shear angle γ as a node's last unknown: their sections turn by ζ − γ.
Everything is scaled by the rib's length and its greatest bending stiffness.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from stuessi.core.arrays import Array
from stuessi.core.errors import ConvergenceError
from stuessi.structures.arch_rib.mesh import Mesh

DEFLECTION, TWIST, SLOPE, SHEAR_ANGLE = range(4)
"""A node's unknowns. Only twin ribs have the last."""
MOVEMENTS = 3
"""The first so many are its displacements."""
TORQUE, BENDING, SHEAR = range(3)
"""A panel's forces."""
AT_END = MOVEMENTS
"""Among a panel's six displacements, those of its end begin here."""

SMOOTHING = 0.05
"""The shear angle cannot jump, but changes over about this share of the battens' spacing.

That keeps waves shorter than a bay, which a frame does not have, from crowding out the modes.
"""

_STRAINS = np.array([[0, -1, 0, 0, 1, 0], [0, 0, -1, 0, 0, 1], [-1, 0, -0.5, 1, 0, -0.5]])
"""From a panel's six displacements to those on which its three forces do work."""


def _work_matrices() -> Array:
    """Those of a unit N, and of a unit Z at either end, on a panel of length 1. Each is 6 × 6.

    z is a cubic and φ linear, and three Gauss points integrate their products exactly.
    """
    points, weights = np.polynomial.legendre.leggauss(3)
    t = (points + 1) / 2
    weights = weights / 2
    o = np.zeros_like(t)
    twist = np.array([o, 1 - t, o, o, t, o])
    slope = np.array(
        [6 * t * (t - 1), o, (1 - t) * (1 - 3 * t), 6 * t * (1 - t), o, t * (3 * t - 2)]
    )
    curvature = np.array([12 * t - 6, o, 6 * t - 4, 6 - 12 * t, o, 6 * t - 2])
    first, second = (-(twist * weights * share) @ curvature.T for share in (1 - t, t))
    first[TWIST, SLOPE] -= 0.5
    second[AT_END + TWIST, AT_END + SLOPE] += 0.5
    return np.array([(slope * weights) @ slope.T, first + first.T, second + second.T])


_WORK = _work_matrices()


class Response(NamedTuple):
    """To the lateral loads. All but the first are shaped (start or end, panel)."""

    z: Array
    """At the nodes."""
    twist: Array
    shear: Array
    torsion: Array
    """The paper's U."""
    moment: Array
    """The paper's V (eq. 8)."""


class Lateral:
    """Displacements are shaped (node · 3, column), with z, φ and ζ at each node."""

    def __init__(self, mesh: Mesh) -> None:
        self.mesh = mesh
        self.l = mesh.s.sum()
        self.B = mesh.B.max()
        self.s = mesh.s / self.l
        self.per_stiffness = self.l**3 / self.B
        twin = mesh.model.twin_ribs
        self.twin = twin if twin and not twin.buckling_length else None

        self.free = np.ones((len(mesh.x), MOVEMENTS))
        self.free[mesh.is_restrained, DEFLECTION] = 0
        self.free[[0, -1], TWIST] = 0
        if mesh.model.ends == "clamped":
            self.free[[0, -1], SLOPE] = 0

        # From the nodes' axes to the chord's, with z in units of the panel's length.
        to_chord = np.zeros((len(self.s), 6, 6))
        for first, alpha in ((0, mesh.alpha[:-1]), (AT_END, mesh.alpha[1:])):
            cos = np.cos(mesh.chord - alpha)
            sin = np.sin(mesh.chord - alpha)
            block = to_chord[:, first : first + MOVEMENTS, first : first + MOVEMENTS]
            block[:, DEFLECTION, DEFLECTION] = 1 / self.s
            block[:, TWIST, TWIST] = cos
            block[:, TWIST, SLOPE] = -sin
            block[:, SLOPE, TWIST] = sin
            block[:, SLOPE, SLOPE] = cos
        self.strains = _STRAINS @ to_chord
        self.strains[:, SHEAR] *= self.s[:, None]

        forces = np.array([mesh.N * mesh.s, *mesh.Z]).T * (self.l / self.B)
        self.work = to_chord.mT @ (forces @ _WORK.reshape(3, -1)).reshape(-1, 6, 6) @ to_chord
        self.work[1:, DEFLECTION, DEFLECTION] -= mesh.lean[1:-1] * self.per_stiffness

    def geometric(self, u: Array) -> Array:
        """The forces by which the loads in the plane push the displacements `u` further."""
        of_panels = self.work @ _of_panels(u)
        total = np.zeros((len(self.free), MOVEMENTS, u.shape[1]))
        total[:-1] = of_panels[:, :AT_END]
        total[1:] += of_panels[:, AT_END:]
        return total.reshape(u.shape)

    def inertia(self, u: Array) -> Array:
        """The inertia forces of the displacements `u`, for a circular frequency of 1."""
        mass = np.zeros_like(self.free)
        mass[:, DEFLECTION] = self.mesh.mass
        mass[:, TWIST] = self.mesh.rotary / self.l**2
        return np.asarray(self.per_stiffness * mass.reshape(-1, 1) * u)

    def flexibility(
        self, factor: float = 0, modulus: Array | float = 1
    ) -> Callable[[Array], Array]:
        """A function from forces to displacements, under `factor` times the loads in the plane.

        `modulus` is the share of its stiffness that each panel keeps.
        """
        solve = self._factorised(factor, modulus)
        return lambda forces: solve(forces)[:, :MOVEMENTS].reshape(forces.shape)

    def under_lateral_loads(self, factor: float) -> Response:
        """By second-order theory, with `factor` times the loads in the plane."""
        mesh = self.mesh
        load = np.zeros_like(self.free)
        load[:, DEFLECTION] = mesh.Pz * self.l**2 / self.B
        state = self._factorised(factor, 1)(load.reshape(-1, 1))
        u = _of_panels(state[:, :MOVEMENTS].reshape(-1, 1))
        panel_forces = state[:-1, -3:]
        end_forces = (self.strains.mT @ panel_forces - factor * self.work @ u) * self.B / self.l

        # Each of these is shaped (start or end, panel).
        _, phi, zeta = u.reshape(-1, 2, MOVEMENTS).T
        shear, on_twist, on_slope = end_forces.reshape(-1, 2, MOVEMENTS).T
        outwards = np.array([[-1], [1]])
        U = outwards * on_twist + factor * mesh.Z * zeta / 2
        V = -outwards * on_slope + factor * mesh.Z * phi / 2
        to_tangent = mesh.tangents - [mesh.alpha[:-1], mesh.alpha[1:]]
        cos = np.cos(to_tangent)
        sin = np.sin(to_tangent)
        return Response(
            z=self.l * state[:, DEFLECTION, 0],
            twist=phi * cos - zeta * sin,
            shear=np.tile(shear[1] / self.l, (2, 1)),
            torsion=U * cos + V * sin,
            moment=V * cos - U * sin,
        )

    def _panels(self, factor: float, modulus: Array | float) -> Array:
        """Each panel's matrix. Its unknowns: its start's, its three forces, and its end's."""
        mesh = self.mesh
        of_a_node = MOVEMENTS + 1 if self.twin else MOVEMENTS
        forces = of_a_node + np.arange(3)
        end = of_a_node + len(forces)
        nodal = np.r_[:MOVEMENTS, end : end + MOVEMENTS]
        panel = np.zeros((len(self.s), end + of_a_node, end + of_a_node))
        panel[:, forces[:, None], nodal] = self.strains

        B = mesh.B
        if self.twin:
            # As far as the joints turn, the single ribs bend with ζ, beside the pair with ζ − γ.
            _, joint_rotation = self.twin.shear
            single_ribs = 2 * self.twin.rib_EI * joint_rotation**2
            B = mesh.B + single_ribs
            gamma = np.array([SHEAR_ANGLE, end + SHEAR_ANGLE])
            by_slopes = self.strains[:, :, [SLOPE, AT_END + SLOPE]]
            panel[:, forces[TORQUE], gamma] = -by_slopes[:, TORQUE]
            panel[:, forces[BENDING], gamma] = -by_slopes[:, BENDING] * (mesh.B / B)[:, None]
            stiffness = self._shear_stiffness(single_ribs * mesh.B / B)
            panel[:, gamma[:, None], gamma] = stiffness * np.reshape(modulus, (-1, 1, 1)) / 2

        panel += panel.mT
        panel[:, nodal[:, None], nodal] = -factor * self.work
        flexibilities = np.c_[1 / mesh.C, 1 / B, self.s**2 / (12 * B)]
        panel[:, forces, forces] = -flexibilities * (self.s * self.B / modulus)[:, None]
        return panel

    def _shear_stiffness(self, own: Array) -> Array:
        """Of ½ S γ² + ½ B γ′², where B is the single ribs' `own` part and the smoothing."""
        assert self.twin
        s = self.s[:, None, None]
        reach = SMOOTHING * self.twin.batten_spacing
        longest_wave = self.l / (np.pi if self.mesh.model.ends == "fork" else 2 * np.pi)
        S, _ = self.twin.shear
        S /= 1 + (reach / longest_wave) ** 2  # so that the smoothing adds nothing to that wave
        B = own[:, None, None] + S * reach**2
        of_S = S * self.l**2 * s / 6 * np.array([[2, 1], [1, 2]])
        return np.asarray((of_S + B / s * np.array([[1, -1], [-1, 1]])) / self.B)

    def _factorised(self, factor: float, modulus: Array | float) -> Callable[[Array], Array]:
        """Banded LU factorisation with pivoting, since the mixed system is indefinite.

        A block holds a node's unknowns, and then the forces of the panel after it. The function
        returned takes forces on the displacements, and gives (node, block's unknown, column).
        """
        panel = self._panels(factor, modulus)
        nodes = len(self.free)
        of_nodes = np.c_[self.free, self.free[:, SLOPE]] if self.twin else self.free
        free = np.c_[of_nodes, np.ones((nodes, 3))]
        free[-1, -3:] = 0  # no panel follows the last node
        block = free.shape[1]
        of_panels = np.c_[free[:-1], of_nodes[1:]]
        panel *= of_panels[:, None] * of_panels[..., None]

        # LAPACK's band storage keeps `width` rows free above the band, for the pivoting.
        width = panel.shape[1] - 1
        height = 3 * width + 1
        diagonal = 2 * width
        row, column = np.indices(panel.shape[1:])
        first = block * np.arange(len(panel))[:, None, None]
        cells = (first + column) * height + diagonal + row - column
        band = np.bincount(cells.ravel(), panel.ravel(), free.size * height).reshape(-1, height).T
        band[diagonal] += 1 - free.ravel()
        band[diagonal, DEFLECTION::block] += self.mesh.springs * self.per_stiffness
        factors, pivots, singular = lapack.dgbtrf(band, width, width, overwrite_ab=1)
        if singular:
            raise ConvergenceError("the rib is a mechanism out of its plane")

        def solve(forces: Array) -> Array:
            right = np.zeros((nodes, block, forces.shape[1]))
            right[:, :MOVEMENTS] = forces.reshape(nodes, MOVEMENTS, -1) * self.free[..., None]
            solution, _ = lapack.dgbtrs(factors, width, width, right.reshape(free.size, -1), pivots)
            return np.asarray(solution.reshape(right.shape))

        return solve


def _of_panels(u: Array) -> Array:
    """Shaped (panel, 6, column)."""
    nodes = u.reshape(-1, MOVEMENTS, u.shape[1])
    return np.concatenate([nodes[:-1], nodes[1:]], axis=1)
