"""Three-term systems that differ only in one axial force, as the load cases of a bridge do."""

from functools import cached_property

import numpy as np
from scipy.linalg import eigh, lapack

from stuessi.core.arrays import FEW_NODES, Array, Mask
from stuessi.core.errors import ConvergenceError
from stuessi.core.three_term import ThreeTerm

MANY_CASES = 8
"""More cases than this repay the work of finding the modes."""


class Pencil:
    """The matrix pencil ``(first + N second) u = load``, with u = 0 at the `restrained` nodes.

    Between those both systems are symmetric and positive definite, and N is not negative.
    """

    def __init__(self, first: ThreeTerm, second: ThreeTerm, restrained: Mask) -> None:
        self._free = ~restrained
        coupled = self._free & np.append(self._free[1:], False)
        self._diagonals = (np.where(restrained, 1, first.diagonal), second.diagonal * self._free)
        self._uppers = (first.upper * coupled, second.upper * coupled)
        self._by_modes = False

    def solve(self, N: Array, *loads: Array) -> list[Array]:
        """The answer to each load, shaped (case, node).

        `N` is shaped (case, 1). A load has a row for each case, or one for all. Many cases on few
        nodes are solved by modal superposition, which is two matrix products; all others by
        Cholesky's method.
        """
        nodes = len(self._free)
        if nodes <= FEW_NODES and len(N) > MANY_CASES:
            self._by_modes = True
        if self._by_modes:
            ratios, modes = self._modes
            reduction = 1 / (1 + N * ratios)
            return [(load @ modes * reduction) @ modes.T for load in loads]

        if (N[0] == N).all():  # one system serves all cases
            answers = self._eliminate(N[:1], np.vstack(loads) * self._free)
            rows = [load.size // nodes for load in loads]
            return np.split(answers, np.cumsum(rows)[:-1])

        right_sides = np.empty((len(loads), len(N), nodes))
        for right_side, load in zip(right_sides, loads):
            np.multiply(load, self._free, out=right_side)
        return list(self._eliminate(N, right_sides))

    def _eliminate(self, N: Array, loads: Array) -> Array:
        """One LAPACK call, with the cases' systems laid end to end."""
        diagonal = (self._diagonals[0] + N * self._diagonals[1]).ravel()
        upper = (self._uppers[0] + N * self._uppers[1]).ravel()
        *_, u, failed = lapack.dptsv(diagonal, upper[:-1], loads.reshape(-1, diagonal.size).T)
        if failed:
            raise ConvergenceError("the three-term system is not positive definite")
        return np.asarray(u.T.reshape(loads.shape))

    @cached_property
    def _modes(self) -> tuple[Array, Array]:
        """The generalised eigenvalues of the second system, and the modes shaped (node, mode)."""
        free = np.ix_(self._free, self._free)
        first, second = (
            (np.diag(diagonal) + np.diag(upper[:-1], 1))[free]
            for diagonal, upper in zip(self._diagonals, self._uppers)
        )
        modes = np.zeros((len(self._free), len(first)))
        ratios, modes[self._free] = eigh(second, first, lower=False)
        return ratios, modes
