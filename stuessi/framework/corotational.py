"""The corotational formulation of plane bars and beams: the kernel under ``theory = "exact"``.

Each element is linear elastic in axes that turn with its chord, so rotations may be large. A beam
bends as a cubic, and its bowing shortens its chord (Crisfield's shallow-arch terms). The drawn
structure is in equilibrium under its elements' initial forces; loads are added to that.

x points right, y down, and rotations turn x towards y. Arrays are shaped (element, case) or
(freedom, case). `imposed` is shaped (2, case): the temperature change, and the factor on the
elements' misfits and imposed curvatures.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from scipy import sparse

from stuessi.core.arrays import Array, Indices

X, Y, ROTATION = range(3)
"""The directions in which a node can move."""
RESTRAINED = -1
"""In place of a freedom's number."""

DU, DV, START_ROTATION, END_ROTATION = range(4)
"""An element's deformations: how its end moves from its start, and how its two nodes turn."""
_DEFORMATION = np.array([DU, DU, DV, DV, START_ROTATION, END_ROTATION])
_SIGN = np.array([-1.0, 1, -1, 1, 1, 1])
"""To which of those each of its six freedoms adds, and with what sign."""

ROUNDING = 1e-14
"""A step of this share of the structure's size counts as none."""


@dataclass(frozen=True)
class Elements:
    """Bars and beams. Each array has a value for each element."""

    start: Indices
    end: Indices
    axial_stiffness: Array
    """EA/L."""
    force: Array
    """The initial tension."""
    expansion: Array
    """The strain for each degree."""
    misfit: Array
    """An imposed elongation."""
    imposed_curvature: Array
    """Sagging is positive."""
    initial_curvature: Array
    """Of a beam that is drawn as a parabola between its nodes; positive if it arches upwards."""
    bending_at_start: Array
    """The moment at the start for a unit rotation there: 4EI/L in a uniform beam."""
    bending_across: Array
    bending_at_end: Array

    @classmethod
    def of(cls, start: Indices, end: Indices, *values: Array | float) -> Self:
        """From the first few properties, each an array or one number. The others are zero."""
        zeros = [0.0] * (len(cls.__annotations__) - 2 - len(values))
        return cls(start, end, *(np.broadcast_to(v, start.shape) for v in (*values, *zeros)))


class Forces(NamedTuple):
    """What the elements carry."""

    axial: Array
    """Tension is positive."""
    horizontal: Array
    """The force with which the rest of the structure pulls on the element's end, in x."""
    vertical: Array
    """The same force's part in y."""
    start_moment: Array
    """Of the beams only; sagging is positive."""
    end_moment: Array


class Linearised(NamedTuple):
    """The structure about one displaced state."""

    resistance: Array
    """The internal force on each freedom."""
    stiffness: Array
    """The tangent stiffness, shaped (case, freedom, diagonal): LAPACK's lower band storage."""
    axial: Array
    """The axial forces that go with the present strains."""
    elongation_gradient: tuple[Array, ...]
    """The derivatives of each element's elongation by its four deformations."""
    moment_gradient: tuple[Array, ...]
    """The derivatives of each beam's start moment by the same."""


class _Deformed(NamedTuple):
    """The elements in one displaced state."""

    cos: Array
    sin: Array
    length: Array
    """Of the chord."""
    elongation: Array
    """With what a beam's bowing adds to its chord, and less what is imposed."""
    rotations: tuple[Array, Array]
    """The beams' end rotations from their chords, less the imposed ones."""
    bowing: tuple[Array, Array]
    """The derivatives of the elongation by these two."""


class Framework:
    """Elements on numbered freedoms. `Skeleton` makes one."""

    freedom: Indices
    """The number of each node's freedoms, shaped (node, direction)."""
    groups: dict[str, slice]
    """The elements of each named member. All beams come before all bars."""
    longest_step: float
    """Of an iteration. An arch shortens it, so as not to leap past a snap-through."""
    least_step: float
    """A step that counts as none. Near a critical load it must allow for amplified rounding."""

    def __init__(
        self,
        points: Array,
        freedom: Indices,
        elements: Elements,
        beam_count: int,
        groups: dict[str, slice],
        longest_step: float,
        least_step: float,
    ) -> None:
        self.freedom = freedom
        self.groups = groups
        self.size = int(freedom.max()) + 1
        self.beams = beams = slice(beam_count)
        extent = float(np.ptp(points, axis=0).max())
        self.longest_step = min(longest_step, extent)
        self.least_step = least_step or ROUNDING * extent

        # Each property is a column, which broadcasts over the cases.
        chord = points[elements.end] - points[elements.start]
        self.dx = chord[:, [X]]
        self.dy = chord[:, [Y]]
        self.length = np.hypot(self.dx, self.dy)
        self.axial_stiffness = elements.axial_stiffness[:, None]
        self.initial_force = elements.force[:, None]
        bending = [elements.bending_at_start, elements.bending_across, elements.bending_at_end]
        self._bending = np.array(bending)[:, beams, None]
        self._imposed_elongation = np.c_[elements.expansion[:, None] * self.length, elements.misfit]
        self._imposed_rotation = (elements.imposed_curvature[:, None] * self.length / 2)[beams]
        self._drawn_rotation = (-elements.initial_curvature[:, None] * self.dx / 2)[beams]
        self._is_curved = bool(self._drawn_rotation.any())

        start = freedom[elements.start].T
        end = freedom[elements.end].T
        freedoms = np.array([start[X], end[X], start[Y], end[Y], start[ROTATION], end[ROTATION]])
        freedoms[_DEFORMATION >= START_ROTATION, beam_count:] = RESTRAINED  # bars do not feel them
        counts = np.array([len(chord), len(chord), beam_count, beam_count])
        self._first_rows = np.cumsum(counts) - counts
        self._to_deformations = self._compatibility_matrix(freedoms, counts)
        self._to_freedoms = self._to_deformations.T.tocsr()
        self._to_band = self._assembly_matrix(freedoms, counts)

        at_rest = np.zeros((self.size, 1))
        self.dead_load = self.linearised(at_rest, self.initial_force, nothing_imposed(1)).resistance
        """The load that the initial forces carry."""

    def load(self, nodes: Indices, direction: int, forces: Array) -> Array:
        """The load on each freedom, from `forces` shaped (case, node) on nodes that all differ."""
        load = np.zeros((self.size + 1, len(forces)))  # the last row takes what is RESTRAINED
        load[self.freedom[nodes, direction]] = forces.T
        return load[:-1]

    def displacement(self, u: Array, nodes: Indices, direction: int) -> Array:
        """The movement of `nodes`, shaped (case, node)."""
        freedom = self.freedom[nodes, direction]
        movement: Array = u[freedom]
        movement[freedom == RESTRAINED] = 0
        return movement.T

    def forces(self, u: Array, N: Array, imposed: Array) -> Forces:
        """The element forces of a converged state."""
        fx, fy, M1, M2 = self._end_forces(self._deformed(u, imposed), N)
        return Forces(N, fx, fy, M1, -M2)

    def linearised(self, u: Array, N: Array, imposed: Array) -> Linearised:
        """The resistance and the tangent stiffness under the displacements `u`.

        The geometric stiffness uses the axial forces `N` that the last step predicted, not those of
        the present strains (the mixed integration point method). Nearly rigid elements then cost no
        extra iterations.
        """
        deformed = self._deformed(u, imposed)
        beams = self.beams
        c = deformed.cos
        s = deformed.sin
        b1, b2 = deformed.bowing
        axial = self.initial_force + self.axial_stiffness * deformed.elongation
        resistance = self._to_freedoms @ np.concatenate(self._end_forces(deformed, axial))

        # In the chord's axes: t along it, n across it, 1 and 2 the end rotations.
        L = deformed.length[beams]
        geometric = N[beams] * (self.length[beams] / 30)
        ktt = self.axial_stiffness
        kt1 = ktt[beams] * b1
        kt2 = ktt[beams] * b2
        k11 = self._bending[0] + 4 * geometric + kt1 * b1
        k12 = self._bending[1] - geometric + kt1 * b2
        k22 = self._bending[2] + 4 * geometric + kt2 * b2
        kn1 = -(k11 + k12) / L
        kn2 = -(k12 + k22) / L
        knn = N / deformed.length
        knn[beams] -= (kn1 + kn2) / L
        ktn = (sum(self._moments(deformed, N)) / L - kt1 - kt2) / L

        # Turned into x and y.
        cb = c[beams]
        sb = s[beams]
        cc = c * c
        ss = s * s
        kxx = ktt * cc + knn * ss
        kxy = (ktt - knn) * c * s
        kyy = ktt * ss + knn * cc
        from_ktn = 2 * ktn * cb * sb
        kxx[beams] -= from_ktn
        kyy[beams] += from_ktn
        kxy[beams] += ktn * (cb * cb - sb * sb)
        kx1 = kt1 * cb - kn1 * sb
        ky1 = kt1 * sb + kn1 * cb
        kx2 = kt2 * cb - kn2 * sb
        ky2 = kt2 * sb + kn2 * cb
        lower_triangle = np.concatenate([kxx, kxy, kyy, kx1, ky1, k11, kx2, ky2, k12, k22])
        band = np.ascontiguousarray((self._to_band @ lower_triangle).T)
        stiffness = band.reshape(len(band), self.size, -1)

        by_chord_rotation = (b1 + b2) / L
        by_du = c.copy()
        by_dv = s.copy()
        by_du[beams] += by_chord_rotation * sb
        by_dv[beams] -= by_chord_rotation * cb
        return Linearised(
            resistance, stiffness, axial, (by_du, by_dv, b1, b2), (kx1, ky1, k11, k12)
        )

    def predicted_forces(self, state: Linearised, step: Array) -> Array:
        """The axial forces after a `step`, to first order."""
        du, dv, r1, r2 = self._deformations(step)
        by_du, by_dv, by_r1, by_r2 = state.elongation_gradient
        elongation = by_du * du + by_dv * dv
        elongation[self.beams] += by_r1 * r1 + by_r2 * r2
        return np.asarray(state.axial + self.axial_stiffness * elongation)

    def dual_load(self, state: Linearised, of_moments: Array, of_forces: Array) -> Array:
        """The load whose work on a small step is the change of a weighted sum.

        The sum is of the beams' start moments and of the elements' axial forces.
        """
        of_elongations = of_forces * self.axial_stiffness
        parts = []
        for of_elongation, of_moment in zip(state.elongation_gradient, state.moment_gradient):
            part = of_elongations[: len(of_elongation)] * of_elongation
            part[self.beams] += of_moments * of_moment
            parts.append(part)
        return np.asarray(self._to_freedoms @ np.concatenate(parts))

    def _deformations(self, u: Array) -> tuple[Array, Array, Array, Array]:
        """du and dv of every element, and the rotations of each beam's two nodes."""
        values = self._to_deformations @ u
        _, dv, r1, r2 = self._first_rows
        return values[:dv], values[dv:r1], values[r1:r2], values[r2:]

    def _deformed(self, u: Array, imposed: Array) -> _Deformed:
        du, dv, r1, r2 = self._deformations(u)
        x = self.dx + du
        y = self.dy + dv
        L = np.sqrt(x * x + y * y)
        elongation = ((self.dx + x) * du + (self.dy + y) * dv) / (L + self.length)  # L − L0

        beams = self.beams
        dx = self.dx[beams]
        dy = self.dy[beams]
        L0 = self.length[beams]
        chord_rotation = np.arctan2(dx * dv[beams] - dy * du[beams], dx * x[beams] + dy * y[beams])
        t1 = r1 - chord_rotation
        t2 = r2 - chord_rotation
        b1 = (4 * t1 - t2) * (L0 / 30)
        b2 = (4 * t2 - t1) * (L0 / 30)
        elongation[beams] += (b1 * t1 + b2 * t2) / 2
        if self._is_curved:
            lever = self._drawn_rotation * L0 / 6
            elongation[beams] += (t1 - t2) * lever
            b1 = b1 + lever
            b2 = b2 - lever

        _, factor = imposed
        elongation -= self._imposed_elongation @ imposed
        free_rotation = self._imposed_rotation * factor
        rotations = (t1 - free_rotation, t2 + free_rotation)
        return _Deformed(x / L, y / L, L, elongation, rotations, (b1, b2))

    def _end_forces(self, deformed: _Deformed, N: Array) -> tuple[Array, Array, Array, Array]:
        """The forces that do work on the four deformations."""
        beams = self.beams
        M1, M2 = self._moments(deformed, N)
        shear = (M1 + M2) / deformed.length[beams]
        fx = N * deformed.cos
        fy = N * deformed.sin
        fx[beams] += shear * deformed.sin[beams]
        fy[beams] -= shear * deformed.cos[beams]
        return fx, fy, M1, M2

    def _moments(self, deformed: _Deformed, N: Array) -> tuple[Array, Array]:
        t1, t2 = deformed.rotations
        b1, b2 = deformed.bowing
        k11, k12, k22 = self._bending
        return k11 * t1 + k12 * t2 + N[self.beams] * b1, k12 * t1 + k22 * t2 + N[self.beams] * b2

    def _compatibility_matrix(self, freedoms: Indices, counts: Indices) -> sparse.csr_array:
        """From the displacements to all deformations, one kind after the other.

        `freedoms` is shaped (6, element). `counts` says how many elements have each deformation.
        """
        which, element = np.nonzero(freedoms != RESTRAINED)
        rows = self._first_rows[_DEFORMATION[which]] + element
        columns = freedoms[which, element]
        return sparse.csr_array((_SIGN[which], (rows, columns)), (counts.sum(), self.size))

    def _assembly_matrix(self, freedoms: Indices, counts: Indices) -> sparse.csr_array:
        """From the lower triangles of the elements' 4 × 4 stiffnesses to the band.

        Assembly is then one sparse product for all cases.
        """
        entry_counts = counts[np.tril_indices(len(counts))[0]]
        first_of_entry = np.cumsum(entry_counts) - entry_counts

        # All pairs of an element's six freedoms whose deformations (i, j) lie in the triangle.
        first, second = np.nonzero(_DEFORMATION[:, None] >= _DEFORMATION)
        i = _DEFORMATION[first]
        j = _DEFORMATION[second]
        p = freedoms[first]
        q = freedoms[second]
        both_free = (p != RESTRAINED) & (q != RESTRAINED)
        counted_once = (p >= q) | (i != j)[:, None]
        pair, element = np.nonzero(both_free & counted_once)

        entry = first_of_entry[i * (i + 1) // 2 + j][pair] + element
        column = np.minimum(p, q)[pair, element]
        diagonal = np.abs(p - q)[pair, element]
        width = int(diagonal.max()) + 1
        signs = (_SIGN[first] * _SIGN[second])[pair]
        shape = (self.size * width, entry_counts.sum())
        return sparse.csr_array((signs, (column * width + diagonal, entry)), shape)


def nothing_imposed(cases: int) -> Array:
    """`imposed` without temperature and misfits."""
    return np.zeros((2, cases))
