"""Engesser and Vianello's iteration, on several shapes at once and forgetting none of them."""

from collections.abc import Callable

import numpy as np

from stuessi.core.arrays import Array
from stuessi.core.errors import ConvergenceError

ROUNDING = 1e-10
DEEPEST = 30
"""In a rib that is mostly in tension, modes are sought down to this many of the reversed load."""
MAX_CYCLES = 250


def largest_ratios(
    forces_of: Callable[[Array], Array],
    displacements_of: Callable[[Array], Array],
    size: int,
    count: int,
    tolerance: float = 1e-5,
) -> tuple[Array, Array]:
    """Up to `count` of the largest positive z₁/z₀, and their shapes as columns.

    z₁ is the displacement that the forces of z₀ cause. All shapes found so far form the basis of a
    Ritz analysis (block Lanczos), so close and repeated ratios are found, and negative ones do not
    get in the way. Stiffness is needed only through the loads that made each shape. The
    `tolerance` is on the shapes; the ratios are good to its square.
    """
    shapes, loads, forces = np.empty((3, size, 0))
    new = forces_of(np.random.default_rng(0).standard_normal((size, min(count + 1, 4))))
    ratios, mixes, floor = np.empty(0), np.empty((0, 0)), 0.0
    for _ in range(MAX_CYCLES):
        new = new - loads @ (shapes.T @ new)
        new = new - loads @ (shapes.T @ new)
        caused = displacements_of(new)
        energies, turn = np.linalg.eigh(new.T @ caused)
        if ratios.size:  # what each Ritz shape causes outside the basis bounds its error
            outside = np.sqrt(energies.clip(0) @ (turn.T @ mixes[-len(turn) :]) ** 2)
            settled = outside[:count] < tolerance * ratios[:count]
            if len(ratios) >= 4 * DEEPEST:
                floor = max(floor, min(-ratios[-DEEPEST], 0.5))
                settled |= ratios[:count] < floor
            if len(ratios) > count and settled.all():
                break
        kept = energies > max(1e-13 * energies[-1], (ROUNDING * np.abs(ratios).max(initial=0)) ** 2)
        if not kept.any():
            break
        unit = turn[:, kept] / np.sqrt(energies[kept])
        shapes, loads = np.hstack([shapes, caused @ unit]), np.hstack([loads, new @ unit])
        new = forces_of(caused @ unit)
        forces = np.hstack([forces, new])
        ratios, mixes = (part[..., ::-1] for part in np.linalg.eigh(shapes.T @ forces))
        floor = ROUNDING * np.abs(ratios).max()
    else:
        raise ConvergenceError(
            "the rib's modes did not settle; too many of them lie close together"
        )
    found = np.flatnonzero(ratios[:count] > floor)
    return ratios[found], shapes @ mixes[:, found]
