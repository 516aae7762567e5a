"""A stiffened arch under a uniform load, which its bars carry as initial forces."""

import numpy as np

from tests.opensees import ops
from tests.opensees.plane import Plane


class Arch(Plane):
    def __init__(self, arch, H):
        super().__init__()
        l, n, deck = arch.span, arch.panels, arch.rise + arch.crown_post
        x, EI = np.linspace(0, l, n + 1), np.broadcast_to(arch.EI, n)
        y, V = 4 * arch.rise * x * (l - x) / l**2, 8 * arch.rise * H / (l * n)
        EA = 1e8 * EI.min() / l**2
        bearings = {0: "xy" if arch.girder == "held" else "y", n: "y"}
        girder = [self.node(x[i], deck, bearings.get(i, "")) for i in range(n + 1)]
        for a, b, B in zip(girder, girder[1:], EI):
            self.beam(a, b, EA, B)
        joints = [
            girder[i]
            if 2 * i == n and not arch.crown_post
            else self.node(x[i], y[i], "xy" * (i in bearings), turns=False)
            for i in range(n + 1)
        ]
        for a, b, slope in zip(joints, joints[1:], np.diff(y) / x[1]):
            self.bar(a, b, EA, -H * np.hypot(1, slope))
        for a, b in zip(joints[1:-1], girder[1:-1]):
            if a != b:
                self.bar(a, b, EA, -V)
        if arch.crown_tie and arch.crown_post:
            ops.equalDOF(girder[n // 2], joints[n // 2], 1)
        self.load([(node, V) for node in girder[1:-1]], series=1)
        self.prepare(1e-6 * l, constraints="Transformation")


def critical_thrust(arch):
    """By bisection on whether the tangent has a Cholesky factor."""
    low, high = 1e-3 * min(arch.EI) / arch.span**2, 1e4 * max(arch.EI) / arch.span**2
    while high > 1.0001 * low:
        middle = np.sqrt(low * high)
        Arch(arch, middle)
        low, high = (middle, high) if ops.analyze(1) == 0 else (low, middle)
    return low
