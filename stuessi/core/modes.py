"""The lowest modes of buckling or vibration, by block Lanczos iteration."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from stuessi.core.arrays import Array, Mask
from stuessi.core.errors import ConvergenceError

LARGEST_BLOCK = 4
MAX_CYCLES = 250
ROUNDING = 1e-10
"""A ratio below this share of the largest is rounding."""
DEPENDENT = 1e-13
"""A direction with this share of its block's energy adds nothing to the basis."""
FAINT = 1e-6
"""One below this share is orthogonalised again, or its rounding would spoil the basis."""
DEEPEST = 30
"""Where tension prevails, modes are sought down to this many of the reversed load."""
LARGE_BASIS = 4 * DEEPEST
"""With so many shapes, those of the reversed load are known well enough for that."""


class _Block(NamedTuple):
    """Loads that do no work on the basis, with the displacements that they cause."""

    loads: Array
    shapes: Array
    energies: Array
    """The eigenvalues of the work of these loads on these shapes, ascending."""
    directions: Array
    """The eigenvectors, as columns."""


def largest_ratios(
    forces_of: Callable[[Array], Array],
    displacements_of: Callable[[Array], Array],
    size: int,
    count: int,
    tolerance: float = 1e-5,
) -> tuple[Array, Array]:
    """Block Lanczos iteration with full reorthogonalisation, and Rayleigh-Ritz analysis.

    This is Engesser and Vianello's iteration made robust: a shape z₀ gives forces, and these cause
    the shape z₁. A ratio z₁/z₀ is the inverse of a critical factor, or of a squared frequency. The
    block finds close and repeated ratios, negative ones do not get in the way, and the stiffness is
    needed only through `displacements_of`.

    Both functions map arrays shaped (`size`, column). Returns up to `count` of the largest positive
    ratios, and their shapes as (`size`, mode). The `tolerance` is on the shapes; the ratios are
    good to its square.
    """
    # The basis: shapes of unit strain energy, the loads that cause them, the forces that they give.
    shapes = loads = forces = np.empty((size, 0))
    ratios = np.empty(0)
    mixes = np.empty((0, 0))

    def orthogonalised(new_loads: Array) -> _Block:
        for _ in range(2):  # Gram-Schmidt, twice
            new_loads = new_loads - loads @ (shapes.T @ new_loads)
        caused = displacements_of(new_loads)
        return _Block(new_loads, caused, *np.linalg.eigh(new_loads.T @ caused))

    # Start from smooth shapes: a rough one would strain a very short panel beyond all digits.
    noise = np.random.default_rng(0).standard_normal((size, min(count + 1, LARGEST_BLOCK)))
    newest_forces = forces_of(displacements_of(noise))

    for _ in range(MAX_CYCLES):
        block = orthogonalised(newest_forces)
        if ratios.size:  # what each Ritz shape causes outside the basis bounds its error
            newest_mixes = block.directions.T @ mixes[-len(block.directions) :]
            errors = np.sqrt(block.energies.clip(0) @ newest_mixes**2)
            if _settled(ratios, errors < tolerance * ratios, count):
                break

        largest = block.energies[-1]
        rounding = (ROUNDING * np.abs(ratios).max(initial=0)) ** 2
        kept = block.energies > max(DEPENDENT * largest, rounding)
        if not kept.any():
            break
        if block.energies[kept][0] < FAINT * largest:
            block = orthogonalised(block.loads @ _to_unit_energy(block, kept))
            kept = block.energies > FAINT
        to_unit = _to_unit_energy(block, kept)

        newest_shapes = block.shapes @ to_unit
        newest_forces = forces_of(newest_shapes)
        shapes = np.hstack([shapes, newest_shapes])
        loads = np.hstack([loads, block.loads @ to_unit])
        forces = np.hstack([forces, newest_forces])
        ascending, vectors = np.linalg.eigh(shapes.T @ forces)
        ratios = ascending[::-1]
        mixes = vectors[:, ::-1]
    else:
        raise ConvergenceError("the modes did not settle; too many of them lie close together")
    found = np.flatnonzero(ratios[:count] > _least_sought(ratios))
    return ratios[found], shapes @ mixes[:, found]


def _to_unit_energy(block: _Block, kept: Mask) -> Array:
    """The combinations of a block's columns that are orthonormal in strain energy."""
    return np.asarray(block.directions[:, kept] / np.sqrt(block.energies[kept]))


def _settled(ratios: Array, accurate: Mask, count: int) -> bool:
    """Whether each of the `count` largest ratios is accurate, or too small to be sought."""
    if len(ratios) <= count:
        return False
    if len(ratios) >= LARGE_BASIS:
        accurate = accurate | (ratios < _least_sought(ratios))
    return bool(accurate[:count].all())


def _least_sought(ratios: Array) -> float:
    """Below this a ratio is rounding, or lies deeper than modes are sought."""
    least = ROUNDING * np.abs(ratios).max(initial=0)
    if len(ratios) >= LARGE_BASIS:
        least = max(least, min(-ratios[-DEEPEST], 0.5))  # a factor up to 2 is always sought
    return float(least)
