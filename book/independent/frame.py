"""Hawranek's differential equation by finite differences, with the frame's crown condition."""

from typing import Any

import numpy as np
from scipy.linalg import solve_banded
from scipy.optimize import fsolve
from stuessi import FrameBridge


def finite_differences(bridge: FrameBridge, H_dead: Any, panels: int = 4800) -> Any:
    """H1, H2, and x with M and η, under line and point loads and a uniform temperature."""
    l, frame, stays, towers = bridge.span, bridge.frame, bridge.backstays, bridge.towers
    f, h, EJ, n = bridge.cable.sag, frame.height, frame.girder_EI, bridge.girder_slope
    x, cos = np.linspace(0, l, panels + 1), np.cos(np.arctan(n))
    y1, y2, dx = h + n * np.minimum(x, l - x), 4 * f * x * (l - x) / l**2, x[1]
    M0 = np.zeros_like(x)
    for load in bridge.loads:
        if load.at is not None:
            M0 += (
                (load.force or 0) * np.minimum(x * (l - load.at), load.at * (l - x)) / l
            )
        else:
            a, b = load.start or 0, load.end or l
            c = np.clip(x, a, b)
            lever = (l - x) * (c**2 - a**2) + x * ((l - c) ** 2 - (l - b) ** 2)
            M0 += (load.intensity or 0) * lever / (2 * l)

    # The bars that the cable's pull stresses: force for H2 = 1, length, EA.
    slope = (
        np.diff(np.interp(np.linspace(0, l, bridge.panels + 1), x, y2))
        * bridge.panels
        / l
    )
    bars = [
        (np.hypot(1, s), np.hypot(1, s) * l / bridge.panels, bridge.cable.EA)
        for s in slope
    ]
    bars += 2 * [
        (np.hypot(1, stays.slope), stays.length, stays.EA),
        (-stays.slope - 4 * f / l, towers.height, towers.EA),
        (-stays.slope, h, frame.leg_EA),
    ]
    S, L, EA = np.transpose(bars)
    warm = bridge.thermal_expansion * bridge.temperature
    give = l / frame.girder_EA + 2 * cos * (
        h**3 / (3 * frame.leg_EI) + h / frame.leg_EA
    )

    def girder(H1: float, H2: float) -> Any:
        tension, elastic = H_dead[1] + H2 - H_dead[0] - H1, M0 - H1 * y1 - H2 * y2
        bands = np.outer([-1, 2 + tension * dx**2 / EJ, -1], np.ones(panels - 1))
        eta = np.pad(solve_banded((1, 1), bands, elastic[1:-1] * dx**2 / EJ), 1)
        return elastic - tension * eta, eta

    def gaps(H: Any) -> Any:
        M, eta = girder(*H)
        cable = (
            8 * f / l**2 * np.trapezoid(eta, x)
            - H[1] * (S * S * L / EA).sum()
            - warm * S @ L
        )
        return cable, np.trapezoid(M * y1, x) / EJ + warm * l * cos - H[0] * give

    H1, H2 = fsolve(gaps, [1.0, 1.0], epsfcn=1e-6, full_output=True)[0]
    return H1, H2, x, *girder(H1, H2)
