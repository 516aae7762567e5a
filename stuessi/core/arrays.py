"""Array conventions.

The last axis runs along the structure, over nodes or over panels. Axes before it count load cases.
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.floating[Any]]
Indices = NDArray[np.integer[Any]]
Mask = NDArray[np.bool_]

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


def peak(values: Array) -> Array:
    """The largest magnitude along the structure."""
    return np.asarray(np.abs(values).max(axis=-1))


def normalised(mode: Array) -> Array:
    """A mode shape scaled to a peak of 1, the first of its large lobes being the positive one."""
    size = peak(mode)
    return np.asarray(mode * np.sign(mode[np.argmax(np.abs(mode) > 0.9 * size)]) / (size or 1.0))


def interpolation(x: Array, at: Array) -> Callable[[Array], Array]:
    """A function from values at the nodes `x` to values `at` other points, along straight lines."""
    panel = np.searchsorted(x[1:-1], at, side="right")
    share = (at - x[panel]) / np.diff(x)[panel]
    return lambda values: values[..., panel] * (1 - share) + values[..., panel + 1] * share


def fused(steps: Callable[[Array], Array], size: int) -> Callable[[Array], Array]:
    """Linear `steps` along rows of some `size`. For short rows one matrix product is faster."""
    return steps if size > FEW_NODES else partial(_times, steps(np.eye(size)))


def _times(matrix: Array, rows: Array) -> Array:
    return rows @ matrix
