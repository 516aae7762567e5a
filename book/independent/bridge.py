"""Melan's equation in closed form, for uniform girders with close hangers."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.integrate import quad
from scipy.optimize import brentq

Stretch = tuple[float, float, float]
"""The intensity, start and end of a line load."""


def tie_beam(x: Any, l: float, EI: float, N: float, loads: Sequence[Stretch]) -> Any:
    """Moment and deflection of a simple beam under the tension N."""
    k, M, M0 = np.sqrt(N / EI), 0.0, 0.0
    for p, a, b in loads:
        reach = np.clip(x, a, b)
        left = np.sinh(k * (l - x)) * (np.cosh(k * reach) - np.cosh(k * a))
        right = np.sinh(k * x) * (np.cosh(k * (l - reach)) - np.cosh(k * (l - b)))
        M += p * (left + right) / (k**2 * np.sinh(k * l))
        M0 += (
            p
            * ((l - x) * (reach**2 - a**2) + x * ((l - reach) ** 2 - (l - b) ** 2))
            / (2 * l)
        )
    return M, (M0 - M) / N


def melan(
    spans: Sequence[tuple[float, float, float, Sequence[Stretch]]],
    H_dead: float,
    flexibility: float,
    lengthening: float = 0.0,
) -> tuple[float, list[Any]]:
    """The total pull, and for each span a function from x to moment and deflection.

    A span is (length, EI, dead load, loads). `flexibility` is the cable's L/EF.
    """

    def girders(H: float) -> list[Any]:
        return [
            lambda x, l=l, EI=EI, g=g, loads=loads: tie_beam(
                x, l, EI, H_dead + H, [*loads, (-g * H / H_dead, 0, l)]
            )
            for l, EI, g, loads in spans
        ]

    def gap(H: float) -> float:
        needed = sum(
            g / H_dead * quad(lambda x, girder=girder: girder(x)[1], 0, l)[0]
            for girder, (l, _, g, _) in zip(girders(H), spans)
        )
        return float(needed - H * flexibility - lengthening)

    H = float(brentq(gap, -0.5 * H_dead, 2 * H_dead))
    return H_dead + H, girders(H)
