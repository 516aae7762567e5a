"""From a hand scheme to its limit: halve the panels and extrapolate."""

from collections.abc import Iterable

import numpy as np

from stuessi.core.arrays import Array, Indices, peak
from stuessi.core.errors import ConvergenceError


def distinct(points: Iterable[float], length: float, resolution: float = 1e-12) -> Array:
    """0, `length` and the points between them in order, without near repeats."""
    gap, kept = resolution * length, [0.0]
    for point in sorted(points):
        if kept[-1] + gap < point < length - gap:
            kept.append(point)
    return np.array([*kept, length])


def panel_counts(breaks: Array, total: int) -> Indices:
    """About `total` panels, shared between the stretches by length; at least one each."""
    share = total * np.diff(breaks) / (breaks[-1] - breaks[0])
    return np.asarray(np.ceil(share - 1e-6).clip(1), dtype=int)


def subdivide(breaks: Array, counts: Indices, graded: bool = False) -> Array:
    """Nodes that cut stretch i into `counts[i]` panels; if `graded`, shorter ones at its ends."""
    stretch = np.repeat(np.arange(len(counts)), counts)
    t = (np.arange(len(stretch)) - (np.cumsum(counts) - counts)[stretch]) / counts[stretch]
    if graded:
        t = (1 - np.cos(np.pi * t)) / 2
    return np.append(breaks[stretch] + t * np.diff(breaks)[stretch], breaks[-1])


def in_parts(x: Array, parts: int) -> Array:
    """Nodes that cut each panel into equal parts."""
    return subdivide(x, np.full(len(x) - 1, parts))


def extrapolate(coarse: Array, fine: Array) -> Array:
    """The limit of a second-order scheme, from two meshes in the ratio 2 : 1 (Richardson)."""
    return fine + (fine - coarse) / 3


def agree(a: Array, b: Array, tolerance: float, floor: Array | float = 0.0) -> bool:
    """Whether each row of `a` is within `tolerance` of that of `b`, measured by the row's peak."""
    return bool(np.all(peak(a - b) <= tolerance * np.maximum(peak(b), floor)))


def unsettled(what: str) -> ConvergenceError:
    """The error for a refinement that ran out of panels."""
    return ConvergenceError(
        f"{what} did not settle as the panels were refined: the load is within rounding of a "
        "critical load, or lengths, loads or stiffnesses differ by too many orders of magnitude"
    )
