"""The solution of M″ − α²M = −p for any loads and any α².

Hawranek writes C1 e^(αx) + C2 e^(−αx) on each loaded length and matches the constants at its ends.
Here each load edge brings a Green's function that is matched already, in the manner of Macaulay's
brackets.
"""

from math import factorial
from typing import Any

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.core.arrays import Array, is_left_side

SHEAR, MOMENT, ONCE, TWICE, THRICE = range(5)
"""The rows of a response: dM/dx, M, and M integrated so many times."""
LEFT_END, RIGHT_END, CROWN, UNIFORM, OWN_LOADS = range(5)
"""Its sources: unit forces at three places, a unit load on the span, and the case's own loads."""

AT_ONCE = 50_000
"""Loads times places, which bounds the memory."""
TERMS = 15
"""Of the series, which is used up to αl = 1 in tension and to π in compression."""


def responses(cases: Cases, alpha2: Array, l: float, x: Array) -> Array:
    """Particular solutions, shaped (row of a response, case, place, source).

    `alpha2` has a value for each case. Where `x` holds a place twice, the first is its left side.
    """
    side = np.where(is_left_side(x) | (x == l), -1, 1)
    in_each_case = np.ones((len(cases), 1))
    left, right, crown = (brackets(in_each_case * (x - a), side, alpha2, l) for a in (0, l, l / 2))

    own = np.zeros_like(_of_force(left))
    block = max(AT_ONCE // len(x), 1)
    for are_points in (True, False):
        chosen = np.flatnonzero(cases.is_point == are_points)
        for first in range(0, len(chosen), block):
            loads = chosen[first : first + block]
            case = cases.case[loads]
            from_start = brackets(x - cases.start[loads, None], side, alpha2[case], l)
            if are_points:
                each = _of_force(from_start)
            else:
                from_end = brackets(x - cases.end[loads, None], side, alpha2[case], l)
                each = _of_line_load(from_start, from_end)
            loaded, first_of_case = np.unique(case, return_index=True)
            own[:, loaded] += np.add.reduceat(
                each * cases.amount[loads, None], first_of_case, axis=1
            )
    sources = [_of_force(left), _of_force(right), _of_force(crown), _of_line_load(left, right), own]
    return -np.stack(sources, axis=-1)


def brackets(distance: Array, side: Any, alpha2: Array, l: float) -> Array:
    """F_0 to F_5, each the integral of the one before, where F_1″ − α² F_1 is a unit impulse.

    `distance` has a row for each α². Where it is zero, `side` (±1) says which limit to take.
    """
    d = np.abs(distance)
    F = np.empty((6, *distance.shape))
    is_taut = alpha2 * l**2 > 1
    for rows, functions in ((is_taut, _decaying), (~is_taut, _series)):
        if rows.any():
            F[:, rows] = functions(d[rows], alpha2[rows, None])
    F[::2] *= np.where(d > 0, np.sign(distance), side)  # these are odd functions
    return F


def _of_force(F: Array) -> Array:
    return F[:-1]


def _of_line_load(from_start: Array, from_end: Array) -> Array:
    """One integration more than for a force."""
    return from_start[1:] - from_end[1:]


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
    F = []
    for k in (4, 5):
        coefficients = [0.5 / factorial(k + 2 * i) for i in reversed(range(TERMS))]
        F.append(d**k * np.polyval(coefficients, alpha2 * d * d))
    for k in (3, 2, 1, 0):
        F.insert(0, d**k / (2 * factorial(k)) + alpha2 * F[1])
    return F
