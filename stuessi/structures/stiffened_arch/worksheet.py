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
    """One cycle. The constant in ΔH, and the force in a held crown, keep the restraints at rest."""
    xi = arch.movement(eta)
    W = arch.lean * arch.post_offset(xi)
    if arch.model.girder == "sliding":
        W[arch.crown] = -W.sum()  # nothing else holds the girder

    def shear(dH: Array, eta: Array) -> Array:
        return np.asarray(np.diff(eta) / arch.dx * arch.sec2 - dH * arch.tan)

    def gaps(Q: Array) -> Array:
        return arch.restrained(arch.deflection(close(arch.dx, Q)))

    panel = np.arange(len(arch.dx))
    redundants = np.array([panel >= 0, panel >= arch.crown][: 1 + arch.crown_held], dtype=float)
    dH = np.cumsum(W)[:-1]
    dH -= np.linalg.solve(gaps(shear(redundants, 0 * eta)).T, gaps(shear(dH, eta))) @ redundants
    Q = shear(dH, eta)
    M = close(arch.dx, Q)
    columns = eta, xi, W, dH, Q, running_sum(Q * arch.dx), M, arch.K @ M, arch.deflection(M)
    return Cycle(arch.tan, arch.sec2, arch.h, *columns)


def iterate(arch: Arch, half_waves: int) -> list[Cycle]:
    """The cycles from a sine until the shape repeats."""
    if not 2 <= half_waves < len(arch.dx):
        raise InputError(f"half_waves: must be from 2 to {len(arch.dx) - 1}, not {half_waves}")
    eta, cycles = normalised(np.sin(half_waves * np.pi * arch.x / arch.x[-1])), []
    for _ in range(MAX_CYCLES):
        cycles.append(cycle(arch, eta))
        eta, assumed = normalised(cycles[-1].eta_1), eta
        if peak(eta - assumed) < 1e-7:
            return cycles
    raise ConvergenceError(f"the shape did not repeat within {MAX_CYCLES} cycles")
