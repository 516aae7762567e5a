"""Two ribs and their battens, as a space frame of cubic beams.

In a lateral mode the ribs deflect alike and move oppositely in their planes, so the frame is
one rib with half of each batten. Its span and one rib's lateral stiffness are 1.
"""

from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy.linalg import eigh

_BENDING = np.array([[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]])
_GEOMETRIC = np.array(
    [[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]
)


def bay_points(bays: int, rise: float) -> Any:
    """x at equal distances along a parabola."""
    x = np.linspace(0, 1, 4001)
    arc = np.append(0, np.cumsum(np.hypot(x[1], np.diff(4 * rise * x * (1 - x)))))
    return np.interp(np.linspace(0, arc[-1], bays + 1), arc, x)


def critical_load(
    bays: int,
    pair_EI: float,
    *,
    width: float = 0.05,
    batten_EI: float = 1e6,
    rise: float = 0.0,
    hung: bool = False,
    springs: Mapping[int, float] | None = None,
    clamped: bool = True,
    parts: int = 4,
) -> float:
    """The thrust of both ribs, under a uniform load if they are an arch.

    The battens' torsion gives the pair a GJ of about `pair_EI`. `springs` holds
    stiffnesses by the number of a batten, and a `hung` deck lies at the springings.
    """
    x = bay_points(bays * parts, rise)
    xyz = np.c_[x, 4 * rise * x * (1 - x), np.full(len(x), width / 2)]
    K, G = np.zeros((2, 6 * (len(x) + bays + 1), 6 * (len(x) + bays + 1)))
    free = np.ones((len(x) + bays + 1, 6), dtype=bool)
    rib = pair_EI / width**2 * 2, 1.0, 10 * pair_EI, 1.0
    for i, chord in enumerate(np.diff(xyz, axis=0)):
        N = np.linalg.norm(chord) / chord[0] / 2
        _add_beam(K, G, (i, i + 1), chord, np.array([0, 0, 1]), rib, N)
    for j in range(bays + 1):
        node, middle, slope = j * parts, len(x) + j, 4 * rise * (1 - 2 * x[j * parts])
        batten = rib[0], pair_EI / (bays * width), 100 * pair_EI, batten_EI
        tangent = np.array([1, slope, 0]) / np.hypot(1, slope)
        _add_beam(K, G, (middle, node), np.array([0, 0, width / 2]), tangent, batten, 0)
        free[middle, [0, 1, 5]] = False
        K[6 * node + 2, 6 * node + 2] += (springs or {}).get(j, 0) / 2
    for i in range(1, len(x) - 1) if hung else ():
        G[6 * i + 2, 6 * i + 2] -= 2 * rise * (x[i + 1] - x[i - 1]) / xyz[i, 1]
    free[[0, len(x) - 1]] = (
        False if clamped else [True, False, False, False, True, True]
    )
    kept = np.ix_(free.ravel(), free.ravel())
    last = int(free.sum()) - 1
    return float(1 / eigh(G[kept], K[kept], subset_by_index=(last, last))[0][0])


def _add_beam(
    K: Any, G: Any, ends: Any, chord: Any, across: Any, section: Any, N: float
) -> None:
    """`section` is EA, GJ, and EI for deflections at right angles to `across` and along it."""
    s, (EA, GJ, *EI) = np.linalg.norm(chord), section
    k, g = np.zeros((2, 12, 12))
    for pair, stiffness in (([0, 6], EA), ([3, 9], GJ)):
        k[np.ix_(pair, pair)] = stiffness / s * np.array([[1, -1], [-1, 1]])
    for own, sign, B in zip(([1, 5, 7, 11], [2, 4, 8, 10]), (1, -1), EI):
        scale = np.outer([1, sign * s] * 2, [1, sign * s] * 2)
        k[np.ix_(own, own)] = B * _BENDING * scale / s**3
        g[np.ix_(own, own)] = N * _GEOMETRIC * scale / (30 * s)
    turn = np.kron(np.eye(4), [chord / s, np.cross(across, chord / s), across])
    freedoms = np.concatenate([6 * end + np.arange(6) for end in ends])
    K[np.ix_(freedoms, freedoms)] += turn.T @ k @ turn
    G[np.ix_(freedoms, freedoms)] += turn.T @ g @ turn
