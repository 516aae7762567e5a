"""Plane bars and beams in exact geometry: the kernel under ``theory = "exact"``.

Each element is linear elastic in axes that turn with its chord, so rotations may be large. The
drawn structure is in equilibrium under its elements' initial forces; loads are added to that.
x points right, y down, and rotations turn x towards y. Arrays are (element or freedom, case).
`imposed` has two rows: the temperature, and the factor on the elements' `misfit` and `curl`.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import sparse

from stuessi.core.arrays import Array, Indices, Mask

_KIND, _SIGN = np.array([0, 0, 1, 1, 2, 3]), np.array([-1.0, 1, -1, 1, 1, 1])
"""Which deformation of an element each of its six freedoms adds to, and with what sign."""


class Elements(NamedTuple):
    """Bars, or with `bending` beams. Scalars and arrays over the elements may be mixed."""

    start: Indices
    end: Indices
    axial: Array | float
    """EA/L."""
    force: Array | float = 0.0
    """The initial tension."""
    expansion: float = 0.0
    """The strain for each degree."""
    misfit: Array | float = 0.0
    """An imposed elongation."""
    curl: float = 0.0
    """An imposed sagging curvature."""
    bow: Array | float = 0.0
    """The angle by which a beam leaves its chord at its start, as drawn. It is a parabola."""
    bending: tuple[Array, Array, Array] | None = None
    """The end moments from unit end rotations: at the start, across, at the end."""


class Tie(NamedTuple):
    """Nodes that are not free in one direction, but move there as their `leaders` do."""

    nodes: Indices
    leaders: Indices
    direction: int


class Forces(NamedTuple):
    """What the elements carry. Beams come first."""

    axial: Array
    horizontal: Array
    """The force with which the rest of the structure pulls on the element's end, in x."""
    vertical: Array
    """And in y."""
    start_moment: Array
    """On beams only; sagging is positive."""
    end_moment: Array


class Linearised(NamedTuple):
    """The structure about one displaced state."""

    resistance: Array
    stiffness: Array
    """Shaped (case, freedom, diagonal), which is LAPACK's lower band storage."""
    axial: Array
    gradient: tuple[Array, ...]
    """Of the elements' lengths, by du, dv and the beams' two end rotations."""
    moment_gradient: tuple[Array, ...]
    """Of the beams' start moments, likewise."""


@dataclass
class _Shape:
    c: Array
    s: Array
    L: Array
    elongation: Array
    """With what a beam's bowing adds to its chord, and less what is imposed."""
    turn: tuple[Array, Array]
    """The beams' end rotations from their chords, less the imposed ones."""
    bowing: tuple[Array, Array]
    """The derivatives of the elongation by these."""


class Framework:
    """Nodes, numbered along the bridge so that the stiffness is banded, and groups of elements."""

    reach: float
    """The longest step of an iteration. An arch shortens it, so as not to leap past a snap."""
    rounding: float
    """A step that counts as none. Near a critical load it must allow for amplified noise."""

    def __init__(
        self, xy: Array, free: Mask, groups: dict[str, Elements], ties: Iterable[Tie] = ()
    ) -> None:
        """`free` says for each node whether it may move in x, move in y and turn."""
        groups = dict(sorted(groups.items(), key=lambda item: item[1].bending is None))
        counts = [len(group.start) for group in groups.values()]
        self.groups = {
            name: slice(end - n, end) for name, n, end in zip(groups, counts, np.cumsum(counts))
        }
        columns = [np.broadcast_arrays(*group[:8]) for group in groups.values()]
        start, end, self.axial, self.initial, expansion, misfit, curl, bow = (
            np.concatenate(column)[:, None] for column in zip(*columns)
        )
        self.bending = np.concatenate([g.bending for g in groups.values() if g.bending], axis=1)[
            ..., None
        ]
        self.beams = slice(self.bending.shape[1])
        self.dx, self.dy = np.moveaxis(xy[end] - xy[start], -1, 0)
        self.length = np.hypot(self.dx, self.dy)
        self.growth = np.c_[expansion * self.length, misfit]
        self.curl = (curl * self.length / 2)[self.beams]
        self.bow = bow[self.beams] if bow.any() else None
        self.reach = float(np.ptp(xy, axis=0).max())
        self.rounding = 1e-14 * self.reach

        self.size = int(free.sum())
        self.freedom = np.where(free, np.cumsum(free).reshape(free.shape) - 1, -1)
        for nodes, leaders, direction in ties:
            self.freedom[nodes, direction] = self.freedom[leaders, direction]
        a, b = self.freedom[start[:, 0]], self.freedom[end[:, 0]]
        # Each element deforms by du, dv and, if it is a beam, its two end rotations.
        ends = np.array([a[:, 0], b[:, 0], a[:, 1], b[:, 1], a[:, 2], b[:, 2]])
        ends[4:, self.beams.stop :] = -1
        sizes = np.repeat([len(a), self.beams.stop], 2)
        self._cuts = np.cumsum(sizes)[:-1]
        self._deformation = self._picker(ends, sizes)
        self._to_freedoms = self._deformation.T.tocsr()
        self._to_band = self._band_map(ends, sizes)
        rest = np.zeros((self.size, 1))
        self.dead_load = self.linearised(rest, self.initial, np.zeros((2, 1))).resistance

    def deformations(self, u: Array) -> list[Array]:
        """du and dv of every element, and the end rotations of the beams."""
        values, (a, b, c) = self._deformation @ u, self._cuts
        return [values[:a], values[a:b], values[b:c], values[c:]]

    def displacement(self, u: Array, nodes: Indices, direction: int) -> Array:
        """The movement of `nodes`, shaped (case, node)."""
        freedom = self.freedom[nodes, direction]
        return np.asarray((u[freedom] * (freedom >= 0)[:, None]).T)

    def forces(self, u: Array, N: Array, imposed: Array) -> Forces:
        """The element forces of a converged state."""
        shape = self._shape(u, imposed)
        fx, fy, M1, M2 = self._end_forces(shape, N)
        return Forces(N, fx, fy, M1, -M2)

    def linearised(self, u: Array, N: Array, imposed: Array) -> Linearised:
        """Resistance and tangent stiffness.

        The geometric stiffness uses the axial forces `N` of the last step's prediction rather than
        those of the present strains. Nearly rigid elements then cost no extra iterations.
        """
        shape, beams = self._shape(u, imposed), self.beams
        c, s, L, (b1, b2) = shape.c, shape.s, shape.L, shape.bowing
        axial = self.initial + self.axial * shape.elongation
        cb, sb, Lb, k = c[beams], s[beams], L[beams], self.axial[beams]

        resistance = self._to_freedoms @ np.concatenate(self._end_forces(shape, axial))

        # In the chord's axes: t along it, n across it, 1 and 2 the end rotations.
        softening = N[beams] * (self.length[beams] / 30)
        kb1, kb2 = k * b1, k * b2
        k11 = self.bending[0] + 4 * softening + kb1 * b1
        k12 = self.bending[1] - softening + kb1 * b2
        k22 = self.bending[2] + 4 * softening + kb2 * b2
        kn1, kn2 = -(k11 + k12) / Lb, -(k12 + k22) / Lb
        knn = N / L
        knn[beams] -= (kn1 + kn2) / Lb
        ktn = (sum(self._moments(shape, N)) / Lb - kb1 - kb2) / Lb

        cc, ss = c * c, s * s
        kxx = self.axial * cc + knn * ss
        kxy = (self.axial - knn) * c * s
        kyy = self.axial * ss + knn * cc
        twist = 2 * ktn * cb * sb
        kxx[beams] -= twist
        kyy[beams] += twist
        kxy[beams] += ktn * (cb * cb - sb * sb)
        entries = [kxx, kxy, kyy, kb1 * cb - kn1 * sb, kb1 * sb + kn1 * cb, k11]
        entries += [kb2 * cb - kn2 * sb, kb2 * sb + kn2 * cb, k12, k22]
        band = np.ascontiguousarray((self._to_band @ np.concatenate(entries)).T)

        lean = (b1 + b2) / Lb
        along_x, along_y = c.copy(), s.copy()
        along_x[beams] += lean * sb
        along_y[beams] -= lean * cb
        stiffness = band.reshape(len(band), self.size, -1)
        gradients = (along_x, along_y, b1, b2), (*entries[3:6], k12)
        return Linearised(resistance, stiffness, axial, *gradients)

    def dual_load(self, state: Linearised, of_moments: Array, of_forces: Array) -> Array:
        """The load whose work on a small step is the change of a weighted sum.

        The sum is of the beams' start moments and of the elements' axial forces.
        """
        pulls = of_forces * self.axial
        parts = [pulls[: len(gradient)] * gradient for gradient in state.gradient]
        for part, gradient in zip(parts, state.moment_gradient):
            part[self.beams] += of_moments * gradient
        return np.asarray(self._to_freedoms @ np.concatenate(parts))

    def predicted_forces(self, state: Linearised, step: Array) -> Array:
        """The axial forces after a `step`, to first order."""
        dx, dy, first, second = (g * d for g, d in zip(state.gradient, self.deformations(step)))
        stretch = dx + dy
        stretch[self.beams] += first + second
        return np.asarray(state.axial + self.axial * stretch)

    def _shape(self, u: Array, imposed: Array) -> _Shape:
        du, dv, r1, r2 = self.deformations(u)
        x, y, beams = self.dx + du, self.dy + dv, self.beams
        L = np.sqrt(x * x + y * y)
        elongation = ((self.dx + x) * du + (self.dy + y) * dv) / (L + self.length)
        dx, dy, L0 = self.dx[beams], self.dy[beams], self.length[beams]
        chord = np.arctan2(dx * dv[beams] - dy * du[beams], dx * x[beams] + dy * y[beams])
        t1, t2 = r1 - chord, r2 - chord
        b1, b2 = (4 * t1 - t2) * (L0 / 30), (4 * t2 - t1) * (L0 / 30)
        elongation[beams] += (b1 * t1 + b2 * t2) / 2
        if self.bow is not None:
            elongation[beams] += (t1 - t2) * (lever := self.bow * L0 / 6)
            b1, b2 = b1 + lever, b2 - lever
        elongation -= self.growth @ imposed
        curl = self.curl * imposed[1]
        return _Shape(x / L, y / L, L, elongation, (t1 - curl, t2 + curl), (b1, b2))

    def _end_forces(self, shape: _Shape, N: Array) -> tuple[Array, Array, Array, Array]:
        beams, (M1, M2) = self.beams, self._moments(shape, N)
        shear, fx, fy = (M1 + M2) / shape.L[beams], N * shape.c, N * shape.s
        fx[beams] += shear * shape.s[beams]
        fy[beams] -= shear * shape.c[beams]
        return fx, fy, M1, M2

    def _moments(self, shape: _Shape, N: Array) -> tuple[Array, Array]:
        (t1, t2), (b1, b2), (k11, k12, k22) = shape.turn, shape.bowing, self.bending
        return k11 * t1 + k12 * t2 + N[self.beams] * b1, k12 * t1 + k22 * t2 + N[self.beams] * b2

    def _picker(self, ends: Indices, sizes: Indices) -> sparse.csr_array:
        """The matrix that gives all deformations, one kind after the other."""
        end, element = np.nonzero(ends >= 0)
        rows = (np.cumsum(sizes) - sizes)[_KIND[end]] + element
        return sparse.csr_array((_SIGN[end], (rows, ends[end, element])), (sizes.sum(), self.size))

    def _band_map(self, ends: Indices, sizes: Indices) -> sparse.csr_array:
        """The matrix that adds the elements' stiffness entries into the band."""
        counts = sizes[np.tril_indices(len(sizes))[0]]  # of the entries for each two deformations
        first, second = np.nonzero(_KIND[:, None] >= _KIND)
        i, j, p, q = _KIND[first], _KIND[second], ends[first], ends[second]
        pair, element = kept = np.nonzero((p >= 0) & (q >= 0) & ((p >= q) | (i != j)[:, None]))
        entry = (np.cumsum(counts) - counts)[i * (i + 1) // 2 + j][pair] + element
        column, below = np.minimum(p, q)[kept], np.abs(p - q)[kept]
        width, signs = int(below.max()) + 1, (_SIGN[first] * _SIGN[second])[pair]
        shape = self.size * width, counts.sum()
        return sparse.csr_array((signs, (column * width + below, entry)), shape)
