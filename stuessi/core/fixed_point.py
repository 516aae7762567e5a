"""Repeat a pass of a calculation until it reproduces its own input."""

from collections.abc import Callable
from typing import TypeVar

import numpy as np

from stuessi.core.arrays import Array
from stuessi.core.errors import ConvergenceError

T = TypeVar("T")

MEMORY = 6
MAX_PASSES = 300


def fixed_point(one_pass: Callable[[Array], tuple[Array, T]], z: Array, tolerance: Array) -> T:
    """The by-product of the pass that changes no row of `z` by more than its `tolerance`.

    Each row is a load case. The next input is the mix of recent outputs whose changes cancel best
    (Anderson's method). With a memory of one pass this is the idea of Stüssi and Amstutz's eq. 24.
    """
    cases, size = z.shape
    d_output, d_change = np.empty((2, MEMORY, cases, size))
    gram = np.zeros((cases, MEMORY, MEMORY))
    last_output = last_change = z
    first = 0.0
    for count in range(MAX_PASSES):
        output, product = one_pass(z)
        change = output - z
        size_squared = np.vecdot(change, change)
        settled = size_squared <= tolerance**2
        if settled.all():
            return product
        first = size_squared.max() if not count else first
        if size_squared.max() > 1e12 * first:  # diverging
            break
        z, before = output, z
        if count:
            slot, used = (count - 1) % MEMORY, min(count, MEMORY)
            np.subtract(output, last_output, out=d_output[slot])
            np.subtract(change, last_change, out=d_change[slot])
            gram[:, slot, :used] = gram[:, :used, slot] = np.vecdot(
                d_change[:used], d_change[slot]
            ).T
            damped = gram[:, :used, :used] * (1 + 1e-10 * np.eye(used)) + 1e-300 * np.eye(used)
            overlap = np.vecdot(d_change[:used], change).T[..., None]
            mix = np.linalg.solve(damped, overlap) if used > 1 else overlap / damped
            z = output - np.einsum("cm,mcs->cs", mix[..., 0], d_output[:used])
        if settled.any():  # they stay, so that no case's answer depends on the others
            z = np.where(settled[:, None], before, z)
        last_output, last_change = output, change
    raise ConvergenceError(
        "the iteration did not converge; the deflections are too large for this theory, so try "
        'theory = "exact"'
    )
