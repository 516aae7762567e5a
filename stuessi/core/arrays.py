"""Array conventions, and small operations along a structure.

The last axis runs along the structure, over nodes or over panels. Axes before it count load cases.
"""

from collections.abc import Callable
from functools import partial
from itertools import permutations
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]
Indices = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]

TINY = 1e-300
"""Keeps a denominator or the argument of a logarithm from being zero."""

FEW_NODES = 100
"""Up to here a product with a full matrix, which grows as the square, beats single steps."""


def running_sum(steps: Array) -> Array:
    """Values at the nodes, starting from zero, from their increments in the panels."""
    total = np.zeros((*steps.shape[:-1], steps.shape[-1] + 1))
    np.cumsum(steps, axis=-1, out=total[..., 1:])
    return total


def panel_means(values: Array) -> Array:
    """The mean of each panel's two nodal values."""
    return (values[..., :-1] + values[..., 1:]) / 2


def to_nodes(at_start: Array, at_end: Array) -> Array:
    """Add up at each node what the panels on either side pass to it."""
    total = np.zeros((*at_start.shape[:-1], at_start.shape[-1] + 1))
    total[..., :-1] = at_start
    total[..., 1:] += at_end
    return total


def at_midspan(in_panels: Array) -> Array:
    """The value in the middle panel, or the mean of the two middle ones."""
    count = in_panels.shape[-1]
    return np.asarray(in_panels[..., [(count - 1) // 2, count // 2]].mean(axis=-1))


def peak(values: Array) -> Array:
    """The largest magnitude along the structure."""
    return np.asarray(np.abs(values).max(axis=-1))


def normalised(mode: Array) -> Array:
    """A mode shape scaled to a peak of 1, the first of its large lobes being the positive one."""
    size = peak(mode)
    first_large = np.argmax(np.abs(mode) > 0.9 * size)
    return np.asarray(mode * np.sign(mode[first_large]) / (size or 1.0))


def is_left_side(x: Array) -> Mask:
    """Where a field jumps, `x` holds the place twice. This marks the first of each such pair."""
    return np.append(np.diff(x) == 0, False)


def read_at(x: Array, values: Array, places: Array, side: str) -> Array:
    """The values at some `places`. Where `x` holds one twice, `side` picks "left" or "right"."""
    rounding = 1e-12 * np.ptp(x)
    first = np.searchsorted(x, places - rounding, side="left")
    last = np.searchsorted(x, places + rounding, side="right") - 1
    at_station = values[first if side == "left" else last]
    return np.where(first <= last, at_station, np.interp(places, x, values))


def in_steps(x: Array, *in_panels: Array) -> tuple[Array, ...]:
    """The nodes `x` with the inner ones twice, and each panel's value at both its ends."""
    return np.repeat(x, 2)[1:-1], *(np.repeat(values, 2) for values in in_panels)


def interpolation(x: Array, at: Array) -> Callable[[Array], Array]:
    """A function from values at the nodes `x` to values `at` other points, along straight lines."""
    panel = np.searchsorted(x[1:-1], at, side="right")
    share = (at - x[panel]) / np.diff(x)[panel]
    return partial(_between, panel, share)  # unlike a closure, it can be pickled


def lagrange_weights(x: Array, at: Array, degree: int) -> tuple[Indices, Array]:
    """Piecewise Lagrange interpolation from the nodes `x`, by the nearest `degree` + 1 of them.

    Returns those nodes and their weights, both shaped (point of `at`, neighbour).
    """
    count = min(len(x), degree + 1)
    first = np.clip(np.searchsorted(x, at) - count // 2, 0, len(x) - count)
    near = first[:, None] + np.arange(count)
    weights = np.ones(near.shape)
    for i, j in permutations(range(count), 2):
        weights[:, i] *= (at - x[near[:, j]]) / (x[near[:, i]] - x[near[:, j]])
    return near, weights


def tabulated(linear: Callable[[Array], Array], size: int) -> Callable[[Array], Array]:
    """A `linear` function of rows of some `size`; for short rows, as one product with its matrix.

    NumPy's overhead on several passes over a short row costs more than the full product.
    """
    if size > FEW_NODES:
        return linear
    return partial(_times, linear(np.eye(size)))


def _between(panel: Indices, share: Array, values: Array) -> Array:
    return values[..., panel] * (1 - share) + values[..., panel + 1] * share


def _times(matrix: Array, rows: Array) -> Array:
    return rows @ matrix
