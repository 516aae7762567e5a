"""Repeat a pass of a calculation until it reproduces its own input."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from stuessi.core.arrays import TINY, Array
from stuessi.core.errors import ConvergenceError

T = TypeVar("T")

MEMORY = 6
"""So many earlier passes are mixed."""
MAX_PASSES = 300
DIVERGED = 1e6
"""A change that is so many times the first one will not come back."""
DAMPING = 1e-10
"""Tikhonov's regularisation, since the changes become linearly dependent as they vanish."""


def fixed_point(one_pass: Callable[[Array], tuple[Array, T]], z: Array, tolerance: Array) -> T:
    """Fixed-point iteration with Anderson acceleration.

    It needs no derivative, and converges where plain repetition would oscillate. With a memory of
    one pass it is the idea of Stüssi and Amstutz's eq. 24.

    `z` is shaped (case, unknown), and `tolerance` has a value for each case. `one_pass` returns the
    next `z` and a by-product. The result is the by-product of the pass that changes no case by more
    than its tolerance.
    """
    history = _History(*z.shape)
    first_change = None
    for _ in range(MAX_PASSES):
        output, by_product = one_pass(z)
        change = output - z
        change_squared = np.vecdot(change, change)
        settled = change_squared <= tolerance**2
        if settled.all():
            return by_product
        if first_change is None:
            first_change = change_squared.max()
        if change_squared.max() > DIVERGED**2 * first_change:
            break
        following = history.next_input(output, change)
        if settled.any():  # they stay, so that no case's answer depends on the others
            following = np.where(settled[:, None], z, following)
        z = following
    raise ConvergenceError(
        "the iteration did not converge; the deflections are too large for this theory, so try "
        'theory = "exact"'
    )


class _History:
    """How the output and the change of the last passes differed from each pass to the next."""

    def __init__(self, cases: int, unknowns: int) -> None:
        self.output_steps = np.empty((MEMORY, cases, unknowns))
        self.change_steps = np.empty((MEMORY, cases, unknowns))
        self.gram = np.zeros((cases, MEMORY, MEMORY))
        self.count = 0
        self.last: tuple[Array, Array] | None = None

    def next_input(self, output: Array, change: Array) -> Array:
        """The mix of the outputs whose changes cancel best, by least squares."""
        last = self.last
        self.last = (output, change)
        if last is None:
            return output

        last_output, last_change = last
        slot = self.count % MEMORY
        self.count += 1
        used = min(self.count, MEMORY)
        np.subtract(output, last_output, out=self.output_steps[slot])
        np.subtract(change, last_change, out=self.change_steps[slot])
        products = np.vecdot(self.change_steps[:used], self.change_steps[slot]).T
        self.gram[:, slot, :used] = products
        self.gram[:, :used, slot] = products

        identity = np.eye(used)
        normal = self.gram[:, :used, :used] * (1 + DAMPING * identity) + TINY * identity
        right = np.vecdot(self.change_steps[:used], change).T[..., None]
        mix = np.linalg.solve(normal, right) if used > 1 else right / normal
        return np.asarray(output - np.einsum("cm,mcs->cs", mix[..., 0], self.output_steps[:used]))
