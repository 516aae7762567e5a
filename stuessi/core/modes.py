"""Engesser and Vianello's iteration, on several shapes at once and forgetting none of them."""

from collections.abc import Callable

import numpy as np

from stuessi.core.arrays import Array, Mask
from stuessi.core.errors import ConvergenceError

ROUNDING = 1e-10
FAINT = 1e-6
DEEPEST = 30
"""Where tension prevails, modes are sought down to this many of the reversed load."""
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
    # Shapes that some load causes: a rough one would strain a very short panel beyond all digits.
    new = forces_of(
        displacements_of(np.random.default_rng(0).standard_normal((size, min(count + 1, 4))))
    )
    ratios, mixes = np.empty(0), np.empty((0, 0))

    def beyond_basis(new: Array) -> tuple[Array, Array, Array, Array]:
        new = new - loads @ (shapes.T @ new)
        new = new - loads @ (shapes.T @ new)
        caused = displacements_of(new)
        return new, caused, *np.linalg.eigh(new.T @ caused)

    for _ in range(MAX_CYCLES):
        new, caused, energies, turn = beyond_basis(new)
        if ratios.size:  # what each Ritz shape causes outside the basis bounds its error
            outside = np.sqrt(energies.clip(0) @ (turn.T @ mixes[-len(turn) :]) ** 2)
            if _settled(ratios, outside < tolerance * ratios, count):
                break
        kept = energies > max(1e-13 * energies[-1], (ROUNDING * np.abs(ratios).max(initial=0)) ** 2)
        if not kept.any():
            break
        unit = turn[:, kept] / np.sqrt(energies[kept])
        if (
            energies[kept][0] < FAINT * energies[-1]
        ):  # scaled up, its rounding would spoil the basis
            new, caused, energies, turn = beyond_basis(new @ unit)
            unit = turn[:, energies > FAINT] / np.sqrt(energies[energies > FAINT])
        shapes, loads = np.hstack([shapes, caused @ unit]), np.hstack([loads, new @ unit])
        new = forces_of(caused @ unit)
        forces = np.hstack([forces, new])
        ratios, mixes = (part[..., ::-1] for part in np.linalg.eigh(shapes.T @ forces))
    else:
        raise ConvergenceError("the modes did not settle; too many of them lie close together")
    found = np.flatnonzero(ratios[:count] > _floor(ratios))
    return ratios[found], shapes @ mixes[:, found]


def _settled(ratios: Array, accurate: Mask, count: int) -> bool:
    """Whether each of the `count` largest ratios is accurate, or too small to be sought."""
    beyond_reach = (ratios < _floor(ratios)) & (len(ratios) >= 4 * DEEPEST)
    return len(ratios) > count and bool((accurate | beyond_reach)[:count].all())


def _floor(ratios: Array) -> float:
    """Below this a ratio is rounding, or lies deeper than modes are sought."""
    deepest = min(-ratios[-DEEPEST], 0.5) if len(ratios) >= 4 * DEEPEST else 0.0
    return float(max(ROUNDING * np.abs(ratios).max(initial=0), deepest))
