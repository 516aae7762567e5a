"""Find a critical load by counting those below a trial value, so that none is skipped."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from stuessi.core.three_term import ThreeTerm

TOLERANCE = 1e-11


class Inertia(NamedTuple):
    """A system at one trial `factor`."""

    factor: float
    below: float
    """How many critical factors are smaller."""
    size: float
    """The logarithm of the determinant's magnitude."""


def log_determinant(system: ThreeTerm) -> float:
    """Of its magnitude."""
    pivots = lapack.dgttrf(system.lower[1:], system.diagonal, system.upper[:-1])[1]
    return float(np.log(np.abs(pivots) + 1e-300).sum())


def root(inertia: Callable[[float], Inertia], number: int, guess: float, step: float) -> float:
    """Just below critical factor `number`. It is bracketed in ever longer steps from a `guess`.

    Bisection narrows the bracket until it holds one factor; then the determinant points to it.
    """
    low = high = inertia(guess)
    while low.below >= number:
        low, high, step = inertia(low.factor / step), low, step**2
    while high.below < number:
        low, high, step = high, inertia(high.factor * step), step**2
    before = math.inf
    while (width := math.log(high.factor / low.factor)) > TOLERANCE:
        share = 0.5
        if high.below == low.below + 1 and width < before / 2:
            share = 1 / (1 + math.exp(min(high.size - low.size, 700)))
            beyond = max(width, TOLERANCE / 3 / width)  # so that the far end closes in too
            share += max(min(0.5 - share, beyond), -beyond)
        trial = inertia(low.factor * math.exp(share * width))
        before = math.inf if share == 0.5 else width
        low, high = (low, trial) if trial.below >= number else (trial, high)
    return low.factor
