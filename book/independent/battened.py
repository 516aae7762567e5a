"""Two straight ribs with rigid battens, clamped at both ends, as a finite element frame."""

import numpy as np
from scipy.linalg import eigh


def critical_load(bays: int, pair_EI: float, parts: int = 4) -> float:
    """For a length of 1 and ribs of EI = 1. Both ribs deflect alike, so they count as one beam."""
    s, size = 1 / (bays * parts), 2 * (bays * parts + 1)
    scale = np.outer([1, s, 1, s], [1, s, 1, s])
    bending = np.array(
        [[12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]
    )
    geometric = np.array(
        [[36, 3, -36, 3], [3, 4, -3, -1], [-36, -3, 36, -3], [3, -1, -3, 4]]
    )
    K, G = np.zeros((2, size, size))
    for i in range(0, size - 2, 2):
        K[i : i + 4, i : i + 4] += 2 * bending * scale / s**3
        G[i : i + 4, i : i + 4] += geometric * scale / (30 * s)
    for i in range(
        1, size - 1, 2 * parts
    ):  # battens that turn unequally stretch the ribs
        turns = np.ix_([i, i + 2 * parts], [i, i + 2 * parts])
        K[turns] += pair_EI * bays * np.array([[1, -1], [-1, 1]])
    return float(1 / eigh(G[2:-2, 2:-2], K[2:-2, 2:-2], eigvals_only=True)[-1])
