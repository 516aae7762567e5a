"""The solution of M″ − α²M = −p for any loads and any α².

Hawranek writes C1 e^(αx) + C2 e^(−αx) on each stretch and matches the constants at its ends. Here
each load edge brings a function that is matched already, in the manner of Macaulay's brackets.
"""

from math import factorial
from typing import Any

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.core.arrays import Array

SHEAR, MOMENT, ONCE, TWICE, THRICE = range(5)
"""The rows of a response: dM/dx, M, and M integrated so many times."""

AT_ONCE = 50_000
"""Loads times places, which bounds the memory."""

_TERMS = 15


def brackets(distance: Array, side: Any, alpha2: Array, l: float) -> Array:
    """F_0 to F_5, each the integral of the one before, where F_1″ − α² F_1 is a unit impulse.

    `distance` has a row for each α². Where it is zero, `side` (±1) says which limit to take.
    """
    d, F = np.abs(distance), np.empty((6, *distance.shape))
    taut = alpha2 * l**2 > 1
    for rows, halves in ((taut, _decaying), (~taut, _series)):
        if rows.any():
            F[:, rows] = halves(d[rows], alpha2[rows, None])
    F[::2] *= np.where(d > 0, np.sign(distance), side)
    return F


def _decaying(d: Array, alpha2: Array) -> list[Array]:
    """With e^(−α|x|), which cannot overflow."""
    alpha = np.sqrt(alpha2)
    F: list[Array] = [np.exp(-alpha * d) / 2]
    F.append(-F[0] / alpha)
    for k in range(4):
        F.append((F[k] - d**k / (2 * factorial(k))) / alpha2)
    return F


def _series(d: Array, alpha2: Array) -> list[Array]:
    """With the series of sinh α|x|, which divides by nothing and passes over into the sine."""
    F = [
        d**k * np.polyval([0.5 / factorial(k + 2 * i) for i in range(_TERMS)][::-1], alpha2 * d * d)
        for k in (4, 5)
    ]
    for k in (3, 2, 1, 0):
        F.insert(0, d**k / (2 * factorial(k)) + alpha2 * F[1])
    return F


def responses(cases: Cases, alpha2: Array, l: float, x: Array) -> Array:
    """Particular solutions, shaped (row of a response, case, place, source).

    The five sources are unit forces at the left end, the right end and the crown, a unit load on
    the whole span, and the case's own loads. Where `x` holds a place twice, the first is its left.
    """
    side = np.where(np.append(np.diff(x) == 0, False) | (x == l), -1, 1)
    everywhere = np.ones((len(cases), 1))
    left, right, crown = (brackets(everywhere * (x - a), side, alpha2, l) for a in (0, l, l / 2))
    own, block = np.zeros_like(left[1:]), max(AT_ONCE // len(x), 1)
    for chosen in map(np.flatnonzero, (cases.is_point, ~cases.is_point)):
        for loads in (chosen[i : i + block] for i in range(0, len(chosen), block)):
            case = cases.case[loads]
            each = brackets(x - cases.start[loads, None], side, alpha2[case], l)
            if cases.end[loads[0]] > cases.start[loads[0]]:
                each = each[1:] - brackets(x - cases.end[loads, None], side, alpha2[case], l)[1:]
            loaded, first = np.unique(case, return_index=True)
            own[:, loaded] += np.add.reduceat(each[:5] * cases.amount[loads, None], first, axis=1)
    return -np.stack([left[:-1], right[:-1], crown[:-1], (left - right)[1:], own], axis=-1)
