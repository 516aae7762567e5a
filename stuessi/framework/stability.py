"""A framework's eigenproblems: linear buckling under given axial forces, and vibration."""

import numpy as np
from scipy.linalg import blas, cho_solve_banded, cholesky_banded

from stuessi.core.arrays import Array
from stuessi.core.modes import largest_ratios
from stuessi.framework.corotational import RESTRAINED, Framework, X, Y, nothing_imposed
from stuessi.framework.newton import Equilibrium


def critical_factors(frame: Framework, N: Array, count: int) -> tuple[Array, Array]:
    """The eigenproblem (K + λ K_G) u = 0 for the tension `N` in each element.

    Returns up to `count` of the lowest positive λ, and their modes shaped (freedom, mode).
    """

    def stiffness_under(forces: Array) -> Array:
        at_rest = np.zeros((frame.size, 1))
        (band,) = frame.linearised(at_rest, forces[:, None], nothing_imposed(1)).stiffness
        return np.asarray(band.T)

    # K_G is found as a difference, so the forces are made as large as the stiffest terms.
    scale = float((frame.axial_stiffness * frame.length).max() / (np.abs(N).max() or 1))
    elastic = stiffness_under(0 * N)
    softening = (elastic - stiffness_under(scale * N)) / scale
    factors = cholesky_banded(elastic, lower=True)
    diagonals = len(elastic) - 1

    def forces_of(shapes: Array) -> Array:
        return np.transpose([blas.dsbmv(diagonals, 1.0, softening, u, lower=1) for u in shapes.T])

    def displacements_of(forces: Array) -> Array:
        return np.asarray(cho_solve_banded((factors, True), forces))

    ratios, modes = largest_ratios(forces_of, displacements_of, frame.size, count)
    return 1 / ratios, modes


def natural_modes(
    frame: Framework, state: Equilibrium, imposed: Array, masses: Array, count: int
) -> tuple[Array, Array]:
    """The eigenproblem (K_T − ω² M) u = 0 about one stable `state`, with lumped masses.

    `masses` has one for each node, which moves in both directions. Returns up to `count` of the
    lowest ω², and their modes shaped (freedom, mode).
    """
    (band,) = frame.linearised(*state, imposed).stiffness
    factors = cholesky_banded(band.T, lower=True)
    on_freedoms = np.zeros(frame.size + 1)
    for direction in (X, Y):
        np.add.at(on_freedoms, frame.freedom[:, direction], masses)
    inertia = np.delete(on_freedoms, RESTRAINED)[:, None]

    def displacements_of(forces: Array) -> Array:
        return np.asarray(cho_solve_banded((factors, True), forces))

    ratios, modes = largest_ratios(lambda u: inertia * u, displacements_of, frame.size, count)
    return 1 / ratios, modes


def softest_mode(frame: Framework) -> float:
    """The stiffness of the unloaded structure in it: ω² for a unit mass, spread over all nodes."""
    at_rest = Equilibrium(np.zeros((frame.size, 1)), frame.initial_force)
    nodes = len(frame.freedom)
    try:
        squares, _ = natural_modes(frame, at_rest, nothing_imposed(1), np.ones(nodes) / nodes, 1)
    except np.linalg.LinAlgError:  # it is so soft that rounding prevails
        return 0.0
    return float(squares[0])
