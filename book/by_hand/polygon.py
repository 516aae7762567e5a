"""The small examples of the chapter on the funicular polygon."""

import numpy as np
import pandas as pd
from stuessi.publish.tables import Table

from book.by_hand import Steps

RULES = {"trapezoid": (1 / 6, 4 / 6), "parabola": (1 / 12, 10 / 12)}
"""The weights of a neighbour and of the node itself."""


def summations() -> Table:
    """A simple beam of 10 m under two point loads."""
    x = np.linspace(0, 10, 5)
    loads = np.array([0.0, 30, 20, 0, 0])
    shear = -np.cumsum(loads[:-1])
    trial = np.append(0, np.cumsum(shear * np.diff(x)))
    closing_line = trial[-1] * x / x[-1]
    columns = {
        "$x$ (m)": x,
        "$P$ (kN)": loads,
        "trial shear (kN)": np.append(np.nan, shear),
        "trial moment (kN·m)": trial,
        "closing line (kN·m)": closing_line,
        "their difference $M$ (kN·m)": trial - closing_line,
    }
    frame = pd.DataFrame(columns).rename_axis("node")
    return Table(frame, [".1f", ".0f", ".0f", ".2f", ".2f", ".2f"])


def _matrix(panels: int, neighbour: float, own: float) -> np.ndarray:
    """Three terms in a row for each inner node."""
    inner = panels - 1
    neighbours = np.eye(inner, k=-1) + np.eye(inner, k=1)
    return own * np.eye(inner) + neighbour * neighbours


def sine_errors() -> Table:
    """Each rule's error at midspan under the load π² sin πx."""

    def error(rule: str, panels: int) -> float:
        dx = 1 / panels
        load = np.pi**2 * np.sin(np.pi * dx * np.arange(1, panels))
        nodal_loads = dx * _matrix(panels, *RULES[rule]) @ load
        ordinates = np.linalg.solve(_matrix(panels, -1, 2), nodal_loads * dx)
        return float(ordinates.max() - 1)

    counts = pd.Index([2, 4, 8, 16], name="panels")
    columns = {f"{rule} rule": [error(rule, n) for n in counts] for rule in RULES}
    return Table(pd.DataFrame(columns, counts), "+.3%")


def kink_errors(kl: float = 7) -> Table:
    """Each rule's error under a unit load at the middle of a beam in tension."""
    exact = np.tanh(kl / 2) / (2 * kl)

    def error(rule: str, panels: int, with_kink: bool = False) -> float:
        dx = 1 / panels
        weights = _matrix(panels, *RULES[rule])
        matrix = _matrix(panels, -1, 2) + (kl * dx) ** 2 * weights
        nodal_loads = np.zeros(panels - 1)
        nodal_loads[panels // 2 - 1] = 1
        if with_kink:
            nodal_loads *= 1 + (kl * dx) ** 2 / 12
        return float(np.linalg.solve(matrix, nodal_loads * dx).max() / exact - 1)

    counts = pd.Index([4, 8, 16], name="panels")
    columns = {
        "trapezoid rule": [error("trapezoid", n) for n in counts],
        "parabola rule alone": [error("parabola", n) for n in counts],
        "with the term for the kink": [error("parabola", n, True) for n in counts],
    }
    return Table(pd.DataFrame(columns, counts), "+.2%")


def strut() -> Steps:
    """A strut of 10 m under 2 kN/m and a compression of 500 kN, on four panels."""
    step = Steps()
    working = "-500 × 2.5² / (12 × 10 000)"
    gamma = step(r"$\gamma$", working, -500 * 2.5**2 / 120_000, ".5f")
    a = step(r"$a = c = 1 - \gamma$", f"1 + {-gamma:.5f}", 1 - gamma, ".4f")
    b = step(r"$b = 2 + 10\gamma$", f"2 - 10 × {-gamma:.5f}", 2 + 10 * gamma, ".4f")
    D = step(r"$D = p\,\Delta x^2$", "2 × 2.5²", 2 * 2.5**2, ".3f", "kN·m")

    pivots = [b]
    right_sides = [D]
    for m in (2, 3):
        pivot = pivots[-1]
        right = right_sides[-1]
        working = f"{b:.4f} - {a:.4f}² / {pivot:.4f}"
        pivots.append(step(f"$b_{m}^*$", working, b - a**2 / pivot, ".4f"))
        working = f"{D:.3f} + {a:.4f} × {right:.3f} / {pivot:.4f}"
        reduced = D + a * right / pivot
        right_sides.append(step(f"$D_{m}^*$", working, reduced, ".3f", "kN·m"))

    working = f"{right_sides[2]:.3f} / {pivots[2]:.4f}"
    M = step("$M_3$", working, right_sides[2] / pivots[2], ".2f", "kN·m")
    for m in (2, 1):
        pivot = pivots[m - 1]
        right = right_sides[m - 1]
        working = f"({right:.3f} + {a:.4f} × {M:.2f}) / {pivot:.4f}"
        M = step(f"$M_{m}$", working, (right + a * M) / pivot, ".2f", "kN·m")
    return step
