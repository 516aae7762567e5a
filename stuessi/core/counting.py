"""Find a critical load by counting those below a trial value, so that none is skipped."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from stuessi.core.arrays import TINY
from stuessi.core.three_term import ThreeTerm

TOLERANCE = 1e-11
"""The relative width of the final bracket."""
_LARGEST_EXPONENT = 700


class Trial(NamedTuple):
    """A system at one trial `factor` on its axial loads."""

    factor: float
    below: float
    """How many critical factors are smaller."""
    log_determinant: float
    """The logarithm of the determinant's magnitude."""


def log_determinant(system: ThreeTerm) -> float:
    """The logarithm of the magnitude of one system's determinant, from its LU factors."""
    pivots = lapack.dgttrf(system.lower[1:], system.diagonal, system.upper[:-1])[1]
    return float(np.log(np.abs(pivots) + TINY).sum())


def bisect(trial_at: Callable[[float], Trial], number: int, guess: float, step: float) -> float:
    """A factor just below critical factor `number`, by Sturm-sequence bisection.

    As in the Wittrick-Williams algorithm, the count of factors below a trial value decides on which
    side the root lies, so that close or repeated roots are not missed. The bracket grows from the
    `guess` by the ratio `step`, which is squared each time. Once it holds a single root, regula
    falsi on the determinant takes over, for as long as it at least halves the bracket.
    """
    low = high = trial_at(guess)
    while low.below >= number:
        high = low
        low = trial_at(low.factor / step)
        step **= 2
    while high.below < number:
        low = high
        high = trial_at(high.factor * step)
        step **= 2

    width_before = math.inf
    while (width := math.log(high.factor / low.factor)) > TOLERANCE:
        if high.below == low.below + 1 and width < width_before / 2:
            share = _false_position(low, high, width)
        else:
            share = 0.5
        width_before = math.inf if share == 0.5 else width
        trial = trial_at(low.factor * math.exp(share * width))
        if trial.below >= number:
            high = trial
        else:
            low = trial
    return low.factor


def _false_position(low: Trial, high: Trial, width: float) -> float:
    """The share of the bracket at which the determinant vanishes, moved a little to the middle.

    The trial then tends to land beyond the root, so that the bracket's far end closes in too.
    """
    log_ratio = min(high.log_determinant - low.log_determinant, _LARGEST_EXPONENT)
    share = 1 / (1 + math.exp(log_ratio))
    most = max(width, TOLERANCE / 3 / width)
    return share + max(min(0.5 - share, most), -most)
