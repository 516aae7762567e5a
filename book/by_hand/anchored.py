"""The scheme of 1948 on the bridge of 1940, in t and m."""

from typing import NamedTuple

import numpy as np
import pandas as pd
from stuessi import SuspensionBridge
from stuessi.publish.tables import Table

from book.by_hand import Steps


class _Case(NamedTuple):
    """One of the two load cases, at the three inner nodes."""

    name: str
    right_sides: tuple[float, float, float]
    simple_beam: tuple[float, float, float]
    form: str
    moment_unit: str
    area_unit: str


_P = _Case("P", (8640, 4320, 0), (8640, 8640, 4320), ".2f", "t·m", "m²")
_H = _Case("H", (12.5, 12.5, 12.5), (18.75, 25, 18.75), ".5f", "m", "m²/t")


def one_pass(N: float) -> Steps:
    """On four panels: from a guess at N to the next, and the quarter-point moment."""
    step = Steps()
    gamma = step(r"$\gamma$", f"{N:.0f} × 60² / (12 × 10⁶)", N * 60**2 / 12e6, ".4f")
    b = step(r"$b = 2 + 10\gamma$", f"2 + 10 × {gamma:.4f}", 2 + 10 * gamma, ".4f")
    c = step(r"$c = 1 - \gamma$", f"1 - {gamma:.4f}", 1 - gamma, ".4f")
    below = step("$b^2 - 2c^2$", f"{b:.4f}² - 2 × {c:.4f}²", b**2 - 2 * c**2, ".4f")

    def solve(case: _Case) -> tuple[float, float]:
        """M_1, and the area under the deflection line."""
        D1, D2, D3 = case.right_sides
        shown = case.form, case.moment_unit
        working = f"({b:.4f} × {D2:g} + {c:.4f} × ({D1:g} + {D3:g})) / {below:.4f}"
        M2 = (b * D2 + c * (D1 + D3)) / below
        M = {2: step(f"$M_2^{case.name}$", working, M2, *shown)}
        for m, D in ((1, D1), (3, D3)):
            working = f"({D:g} + {c:.4f} × {M2:{case.form}}) / {b:.4f}"
            M[m] = step(f"$M_{m}^{case.name}$", working, (D + c * M2) / b, *shown)

        terms = list(zip((4, 2, 4), case.simple_beam, (M[1], M[2], M[3])))
        working = " + ".join(f"{w} × ({M0:g} - {M:{case.form}})" for w, M0, M in terms)
        area = 20 * sum(w * (M0 - M) for w, M0, M in terms) / N
        name = rf"$\int\eta^{case.name} dx$"
        step(name, f"20 × [{working}] / {N:.0f}", area, ".6g", case.area_unit)
        return M[1], area

    M_P, area_P = solve(_P)
    M_H, area_H = solve(_H)
    working = "487.64 × 240² / (2.73 × 10⁶ × 8 × 25)"
    of_stretch = 487.64 * 240**2 / (2.73e6 * 8 * 25)
    step(r"$(L/EA)\,l^2/8f$", working, of_stretch, ".5f", "m²/t")
    working = f"{area_P:.6g} / ({area_H:.6g} + {of_stretch:.5f})"
    H_p = step("$H_p$", working, area_P / (area_H + of_stretch), ".2f", "t")
    step("the new $N$", f"1555.2 + {H_p:.2f}", 1555.2 + H_p, ".1f", "t")
    working = f"{M_P:.2f} - {H_p:.2f} × {M_H:.5f}"
    step("$M_1$", working, M_P - H_p * M_H, ".1f", "t·m")
    return step


def stretch(bridge: SuspensionBridge, EA_h: float = 189_600) -> Table:
    """The second pass for the hangers' stretch, on the loaded half."""
    sheet = bridge.replace(hangers={"EA": EA_h}).worksheet_1948()
    first = sheet.first_pass
    dx = sheet.x[1]

    def delta(values: np.ndarray) -> np.ndarray:
        return np.pad(-np.diff(values, 2), 1)

    nodal_loads = 2.4 * dx * np.array([0, 1, 1, 1, 1, 1, 0.5, 0, 0, 0, 0, 0, 0])
    added_force = nodal_loads - delta(first.moment) / dx
    length = 27 - sheet.y
    lengthening = added_force * length / EA_h
    columns = {
        "first $M$ (t·m)": first.moment,
        r"$\Delta V$ (t)": added_force,
        "$h$ (m)": length,
        r"$\Delta\eta$ (mm)": 1000 * lengthening,
        r"$\Delta P$ (t)": first.N * delta(lengthening) / dx,
        "second $M$ (t·m)": sheet.second_pass("hanger_stretch").moment,
    }
    frame = pd.DataFrame(columns).rename_axis("node").loc[1:6]
    return Table(frame, [".2f", ".2f", ".2f", ".3f", ".3f", ".2f"])
