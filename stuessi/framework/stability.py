"""Linear buckling of a framework under given axial forces."""

import numpy as np
from scipy.linalg import blas, cho_solve_banded, cholesky_banded

from stuessi.core.arrays import Array
from stuessi.core.modes import largest_ratios
from stuessi.framework.corotational import Framework


def critical_factors(frame: Framework, N: Array, count: int) -> tuple[Array, Array]:
    """The lowest factors on the tensile forces `N`, and their modes as columns."""
    rest, none = np.zeros((frame.size, 1)), np.zeros((2, 1))
    # The geometric part is a difference, so the forces are made as large as the stiffest terms.
    scale = float((frame.axial * frame.length).max() / (np.abs(N).max() or 1))
    elastic, stressed = (
        frame.linearised(rest, s * N[:, None], none).stiffness[0].T for s in (0, scale)
    )
    softening, factors = (elastic - stressed) / scale, cholesky_banded(elastic, lower=True)

    def forces_of(shapes: Array) -> Array:
        return np.transpose(
            [blas.dsbmv(len(elastic) - 1, 1.0, softening, u, lower=1) for u in shapes.T]
        )

    def displacements_of(forces: Array) -> Array:
        return np.asarray(cho_solve_banded((factors, True), forces))

    ratios, modes = largest_ratios(forces_of, displacements_of, frame.size, count)
    return 1 / ratios, modes
