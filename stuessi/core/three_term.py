"""``stuessi.core.three_term``: each equation ties one unknown to its two neighbours."""

from dataclasses import dataclass

import numpy as np
from scipy.linalg import lapack

from stuessi.core.arrays import Array, Mask, to_nodes
from stuessi.core.errors import ConvergenceError


@dataclass(frozen=True)
class ThreeTerm:
    """The left side of ``lower[m] u[m-1] + diagonal[m] u[m] + upper[m] u[m+1] = load[m]``.

    All three arrays have one entry for each unknown; ``lower[0]`` and ``upper[-1]`` are zero.
    Leading axes count load cases and broadcast against those of the load.
    """

    lower: Array
    diagonal: Array
    upper: Array

    @classmethod
    def from_panels(cls, at_start: Array, across: Array, at_end: Array) -> "ThreeTerm":
        """Assemble symmetric 2 × 2 blocks ``[[at_start, across], [across, at_end]]``."""
        none = np.zeros_like(across)
        return cls(to_nodes(none, across), to_nodes(at_start, at_end), to_nodes(across, none))

    def __add__(self, other: "ThreeTerm") -> "ThreeTerm":
        return ThreeTerm(
            self.lower + other.lower, self.diagonal + other.diagonal, self.upper + other.upper
        )

    def __mul__(self, factor: Array | float) -> "ThreeTerm":
        return ThreeTerm(self.lower * factor, self.diagonal * factor, self.upper * factor)

    def __matmul__(self, u: Array) -> Array:
        load = self.diagonal * u
        load[..., 1:] += self.lower[..., 1:] * u[..., :-1]
        load[..., :-1] += self.upper[..., :-1] * u[..., 1:]
        return load

    def held(self, nodes: Mask | list[int]) -> "ThreeTerm":
        """The same system with the equations of `nodes` replaced by ``u[m] = load[m]``."""
        system = ThreeTerm(self.lower.copy(), self.diagonal.copy(), self.upper.copy())
        system.lower[..., nodes] = 0
        system.diagonal[..., nodes] = 1
        system.upper[..., nodes] = 0
        return system

    def solve(self, load: Array) -> Array:
        """Gaussian elimination with partial pivoting, in one LAPACK call for all cases.

        The cases' systems are laid end to end, and loads that share a system share its factors.
        """
        shape = np.broadcast_shapes(self.lower.shape, self.diagonal.shape, load.shape)
        own = shape[-max(self.lower.ndim, self.diagonal.ndim) :]
        lower, diagonal, upper = (
            np.broadcast_to(a, own).ravel() for a in (self.lower, self.diagonal, self.upper)
        )
        if diagonal.size == 1 and diagonal[0] != 0:
            return np.asarray(np.broadcast_to(load, shape) / diagonal)
        columns = np.broadcast_to(load, shape).reshape(-1, diagonal.size).T
        *_, u, singular = lapack.dgtsv(lower[1:], diagonal, upper[:-1], columns)
        if singular:
            raise ConvergenceError("the three-term system is singular")
        return np.asarray(u.T.reshape(shape))

    def march(self, load: Array, first: float) -> Array:
        """The generalised funicular polygon that starts with ``u[0] = first``.

        This is the shooting method. Equation m gives ``u[m+1]`` (Stüssi 1944, after eq. 5c).
        The last equation is left unmet.
        """
        u = np.zeros(np.broadcast_shapes(self.diagonal.shape, load.shape))
        u[..., 0] = first
        for m in range(self.diagonal.shape[-1] - 1):
            known = self.lower[..., m] * u[..., m - 1] + self.diagonal[..., m] * u[..., m]
            u[..., m + 1] = (load[..., m] - known) / self.upper[..., m]
        return u

    def solve_by_polygon(self, load: Array) -> Array:
        """A trial polygon plus the multiple of the closing line that meets the last equation.

        This is the hand method. Where the closing line grows fast, as in a bar under high
        tension, it loses digits that `solve` keeps.
        """
        trial = self.march(load, 0)
        closing = self.march(np.zeros_like(load), 1)
        scale = (load - self @ trial)[..., -1:] / (self @ closing)[..., -1:]
        return trial + scale * closing

    def negative_eigenvalues(self) -> int:
        """How many eigenvalues of one symmetric system are negative, by Sturm's sequence."""
        far = 1e300  # as a tolerance it makes LAPACK count without locating anything
        across = np.where(self.lower[1:] != 0, self.upper[:-1], 0)  # a held node parts the others
        count, *_ = lapack.dstebz(self.diagonal, across, 1, -far, 0.0, 0, 0, far, "B")
        return int(count)
