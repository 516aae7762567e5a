"""Whether a mode is symmetric or antisymmetric."""

from collections.abc import Mapping

import numpy as np

from stuessi.core.arrays import Array

UNSYMMETRIC = "unsymmetric"
_MIRROR = {"left": "right", "right": "left"}
_PLACES = np.linspace(0, 1, 201)
LEAST_OVERLAP = 0.8
"""With its mirror image. Nine tenths of a mode's square then belong to that symmetry."""


def symmetries(members: Mapping[str, tuple[Array, Array]]) -> tuple[str, ...]:
    """A word for each mode, from each member's x and its modes, shaped (mode, station)."""
    resampled = {
        name: np.array([np.interp(x[0] + np.ptp(x) * _PLACES, x, mode) for mode in modes])
        for name, (x, modes) in members.items()
        if len(modes)
    }
    if not resampled:
        return ()
    squares = []
    overlaps = []
    for name, shapes in resampled.items():
        opposite = resampled.get(_MIRROR.get(name, name), np.zeros_like(shapes))
        squares.append(np.vecdot(shapes, shapes))
        overlaps.append(np.vecdot(shapes, opposite[:, ::-1]))
    return tuple(map(_word, np.sum(overlaps, axis=0), np.sum(squares, axis=0)))


def _word(overlap: float, square: float) -> str:
    if overlap > LEAST_OVERLAP * square:
        return "symmetric"
    if overlap < -LEAST_OVERLAP * square:
        return "antisymmetric"
    return UNSYMMETRIC
