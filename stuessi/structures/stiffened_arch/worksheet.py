"""The iteration of Table I: assume a shape, and find the shape that its forces cause."""

from typing import NamedTuple

import numpy as np

from stuessi.core.arrays import Array, normalised, peak, running_sum
from stuessi.core.errors import ConvergenceError, InputError
from stuessi.core.polygon import close
from stuessi.structures.stiffened_arch.arch import Arch

MAX_CYCLES = 2000


class Cycle(NamedTuple):
    """The columns of Table I over the whole span, for H = 1."""

    tan: Array
    sec2: Array
    h: Array
    eta: Array
    """The assumed shape."""
    xi: Array
    """Eq. 12."""
    W: Array
    """Eq. 14."""
    dH: Array
    Q: Array
    """Eq. 13, without its constant."""
    M_open: Array
    """Its sum, before the closing line is drawn."""
    M: Array
    K: Array
    """The elastic weights."""
    eta_1: Array
    """The shape that results."""

    @property
    def critical_thrust(self) -> float:
        """The H that makes both shapes agree where the assumed one peaks."""
        top = np.argmax(np.abs(self.eta))
        return float(self.eta[top] / self.eta_1[top])


def cycle(arch: Arch, eta: Array) -> Cycle:
    """One cycle. The constant in ΔH, and the force on a restrained crown, keep both in place."""
    xi = arch.movement(eta)
    W = arch.post_forces(xi)

    def shear(dH: Array, eta: Array) -> Array:
        return np.asarray(np.diff(eta) / arch.dx * arch.sec2 - dH * arch.tan)

    def gaps(Q: Array) -> Array:
        return arch.restrained(arch.deflection(close(arch.dx, Q)))

    redundants = np.ones((1, len(arch.dx)))
    if arch.crown_is_restrained:
        redundants = np.vstack([redundants, np.arange(len(arch.dx)) >= arch.crown])
    dH = np.cumsum(W)[:-1]
    unit_gaps = gaps(shear(redundants, np.zeros_like(eta)))
    dH -= np.linalg.solve(unit_gaps.T, gaps(shear(dH, eta))) @ redundants
    Q = shear(dH, eta)
    M = close(arch.dx, Q)
    return Cycle(
        tan=arch.tan,
        sec2=arch.sec2,
        h=arch.h,
        eta=eta,
        xi=xi,
        W=W,
        dH=dH,
        Q=Q,
        M_open=running_sum(Q * arch.dx),
        M=M,
        K=arch.K @ M,
        eta_1=arch.deflection(M),
    )


def iterate(arch: Arch, half_waves: int) -> list[Cycle]:
    """Engesser and Vianello's method (power iteration), from a sine until the shape repeats."""
    if not 2 <= half_waves < len(arch.dx):
        raise InputError(f"half_waves: must be from 2 to {len(arch.dx) - 1}, not {half_waves}")
    assumed = normalised(np.sin(half_waves * np.pi * arch.x / arch.x[-1]))
    cycles = []
    for _ in range(MAX_CYCLES):
        cycles.append(cycle(arch, assumed))
        found = normalised(cycles[-1].eta_1)
        if peak(found - assumed) < 1e-7:
            return cycles
        assumed = found
    raise ConvergenceError(f"the shape did not repeat within {MAX_CYCLES} cycles")
