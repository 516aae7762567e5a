"""Meshes, and the one loop that refines them until an answer has converged."""

import math
from collections.abc import Callable, Iterable
from typing import TypeVar

import numpy as np

from stuessi.core.arrays import Array, Indices, peak
from stuessi.core.errors import ConvergenceError

T = TypeVar("T")


class TooCoarse(Exception):
    """Each panel must be cut into so many `parts`, and the calculation begun again."""

    def __init__(self, parts: int) -> None:
        self.parts = parts


def refined(attempt: Callable[[int], T], what: str, parts: int = 1, most: float = math.inf) -> T:
    """Adaptive h-refinement: the first answer for which `attempt` does not raise `TooCoarse`.

    `attempt` gets the number of parts into which it is to cut each panel, from `parts` up to
    `most`. It judges its own mesh, by its forces or against the meshes before.
    """
    while parts <= most:
        try:
            return attempt(parts)
        except TooCoarse as need:
            parts = need.parts
    raise unsettled(what)


def unsettled(what: str) -> ConvergenceError:
    """The error for a refinement that ran out of panels."""
    return ConvergenceError(
        f"{what} did not settle as the panels were refined: the load is within rounding of a "
        "critical load, or lengths, loads or stiffnesses differ by too many orders of magnitude"
    )


def extrapolate(coarse: Array, fine: Array) -> Array:
    """Richardson extrapolation of a second-order scheme, from two meshes in the ratio 2 : 1."""
    return fine + (fine - coarse) / 3


def agree(a: Array, b: Array, tolerance: float, floor: Array | float = 0.0) -> bool:
    """Whether each row of `a` is within `tolerance` of that of `b`, measured by the row's peak."""
    return bool(np.all(peak(a - b) <= tolerance * np.maximum(peak(b), floor)))


def distinct(points: Iterable[float], length: float, resolution: float = 1e-12) -> Array:
    """0, `length` and the points between them in order, without near repeats."""
    gap = resolution * length
    kept = [0.0]
    for point in sorted(points):
        if kept[-1] + gap < point < length - gap:
            kept.append(point)
    return np.array([*kept, length])


def panel_counts(breaks: Array, total: int) -> Indices:
    """About `total` panels, shared by length between the segments from each break to the next."""
    share = total * np.diff(breaks) / (breaks[-1] - breaks[0])
    return np.asarray(np.ceil(share - 1e-6).clip(1), dtype=int)


def subdivide(breaks: Array, counts: Indices, graded: bool = False) -> Array:
    """Nodes that cut segment i into `counts[i]` panels; if `graded`, shorter ones at its ends."""
    segment = np.repeat(np.arange(len(counts)), counts)
    first_panel = np.cumsum(counts) - counts
    share = (np.arange(len(segment)) - first_panel[segment]) / counts[segment]
    if graded:
        share = (1 - np.cos(np.pi * share)) / 2
    return np.append(breaks[segment] + share * np.diff(breaks)[segment], breaks[-1])


def in_parts(x: Array, parts: int) -> Array:
    """Nodes that cut each panel into equal parts."""
    return subdivide(x, np.full(len(x) - 1, parts))
