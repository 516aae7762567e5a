"""Three-term systems that differ only in one axial force, as the load cases of a bridge do."""

from functools import cached_property

import numpy as np
from scipy.linalg import eigh, lapack

from stuessi.core.arrays import FEW_NODES, Array, Mask
from stuessi.core.errors import ConvergenceError
from stuessi.core.three_term import ThreeTerm


class Pencil:
    """``(first + N second) u = load``, with u = 0 at the `held` nodes.

    Between those both systems are symmetric and positive definite, and N is not negative.
    """

    def __init__(self, first: ThreeTerm, second: ThreeTerm, held: Mask) -> None:
        self._free = ~held
        coupled = self._free & np.append(self._free[1:], False)
        self._diagonal = np.where(held, 1, first.diagonal), second.diagonal * self._free
        self._upper = first.upper * coupled, second.upper * coupled

    def solve(self, N: Array, *loads: Array) -> list[Array]:
        """The answer to each load.

        `N` is a column of cases. A load, and its answer, has a row for each case or one for all.
        """
        nodes = len(self._free)
        if nodes <= FEW_NODES and (len(N) > 8 or "_modes" in vars(self)):  # if they repay finding
            ratios, modes = self._modes
            amplification = 1 / (1 + N * ratios)
            return [(load @ modes * amplification) @ modes.T for load in loads]
        if (N[0] == N).all():  # one system serves all cases
            u = self._eliminate(N[:1], np.vstack(loads) * self._free)
            return np.split(u, np.cumsum([load.size // nodes for load in loads[:-1]], dtype=int))
        columns = np.empty((len(loads), len(N), nodes))
        for column, load in zip(columns, loads):
            np.multiply(load, self._free, out=column)
        return list(self._eliminate(N, columns))

    def _eliminate(self, N: Array, loads: Array) -> Array:
        """One LAPACK call, with the cases' systems laid end to end."""
        diagonal, upper = ((a + N * b).ravel() for a, b in (self._diagonal, self._upper))
        *_, u, failed = lapack.dptsv(diagonal, upper[:-1], loads.reshape(-1, diagonal.size).T)
        if failed:
            raise ConvergenceError("the three-term system is not positive definite")
        return np.asarray(u.T.reshape(loads.shape))

    @cached_property
    def _modes(self) -> tuple[Array, Array]:
        """The shapes that make both systems diagonal, and the second's ratio to the first."""
        first, second = (
            (np.diag(diagonal) + np.diag(upper[:-1], 1))[np.ix_(self._free, self._free)]
            for diagonal, upper in zip(self._diagonal, self._upper)
        )
        modes = np.zeros((len(self._free), len(first)))
        ratios, modes[self._free] = eigh(second, first, lower=False)
        return ratios, modes
