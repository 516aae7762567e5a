"""Our values for the numbers of Hawranek 1935.

Constants and tables are evaluated at the paper's own H1 and H2, as the paper evaluates them.
"""

import warnings
from typing import Any, cast

import numpy as np
import stuessi
from scipy.optimize import fsolve
from stuessi.structures.frame_bridge.worksheet import FrameWorksheet

FULL = cast(stuessi.FrameBridge, stuessi.example("frame-bridge-1935"))
HALF = FULL.replace(loads=[{"intensity": 2.38, "end": 171}])
PLAIN = FULL.replace(frame={"girder_EA": 1e-6})
"""A girder that can take no thrust is a simple beam."""

DEAD, DEAD_HALF = (40.09, 1592.24), (40.09, 1424.12)
H_FULL, H_HALF = (91.8, 730.0), (51.4, 365.0)
H_FIRST_ORDER = 95.41, 800.24
"""As printed for the full load."""
POINTS = {
    "full": [0, 1, 3, 6, 9, 12],
    "half": [0, 1, 3, 6, 9, 12, 12, 15, 18, 21, 23, 24],
}
COLUMNS = ("girder_load", "cable_load", "shear", "moment", "deflection")


def columns(result: Any, case: str) -> dict[str, list[float]]:
    """A result at the points of Table I ("full") or Table II ("half")."""
    rows = [
        result.at(14.25 * p, side="left" if i < 6 else "right")
        for i, p in enumerate(POINTS[case])
    ]
    return {name: [row[name] for row in rows] for name in COLUMNS}


def added(result: Any) -> tuple[float, float]:
    """H1 and H2."""
    H1 = result.frame_thrust[0] - result.frame_thrust_dead
    H2 = result.cable_pull - result.cable_pull_dead
    return H1, H2


def H1_by_58(sheet: FrameWorksheet) -> float:
    """Eq. 58 as it stands, but with v′ for the v of its fourth term."""
    eq, a, (C1, C2, C3, C4) = sheet.equations, sheet.alpha, sheet.constants
    e, b = np.exp(a * eq.l), eq.y1 / 2
    Z = (C1 + C2) * (b - eq.n / a**2) + (C3 * e + C4 / e) * b
    Z += (C1 - C2 - C3 * e + C4 / e) * eq.h / a + (
        C1 * e**0.5 + C2 / e**0.5
    ) * eq.n / a**2
    return float(Z / eq.N)


def H1_by_VII(t: float) -> float:
    """Section VII, with its dimensions repaired."""
    sheet = FULL.replace(loads=[], temperature=t).worksheet(None, DEAD)
    eq = sheet.equations
    load = -eq.r * eq.EJ * sheet.alpha**4 * eq.omega * t * eq.L_t / eq.l
    return float(load * eq.l**3 * (16 * eq.h + 5 * eq.n * eq.l) / 192 / eq.N)


def recompute() -> dict[str, Any]:
    """The data, then the two load cases. The older theories are used on purpose."""
    with warnings.catch_warnings(action="ignore", category=stuessi.StuessiWarning):
        return _all_values()


def _all_values() -> dict[str, Any]:
    full, half = FULL.worksheet(H_FULL, DEAD), HALF.worksheet(H_HALF, DEAD_HALF)
    tables = {
        f"{case}_{name}": values
        for case, sheet in (("full", full), ("half", half))
        for name, values in columns(sheet.result, case).items()
    }
    return _data(full) | tables | _full_load(full) | _half_load(half)


def _data(sheet: FrameWorksheet) -> dict[str, Any]:
    eq, (_, girder, cable), J = sheet.equations, FULL.outline(), 1.61416
    areas = {
        "F": 0.16205,
        "F1": 0.19898,
        "F2": 0.004564,
        "F3": 0.05412,
        "F4": 0.24568,
        "J4": 0.13578,
    }
    dead, warm = FULL.solve("elastic"), FULL.replace(loads=[], temperature=30)
    return {f"J_{name}": J / value for name, value in areas.items()} | {
        "sec_stay": np.hypot(1, FULL.backstays.slope),
        "tan_cable": eq.l / (2 * eq.r),
        "c2": eq.l / (2 * eq.r) + FULL.backstays.slope,
        "beta": [eq.n, eq.n * eq.cos],
        "cos_beta": eq.cos,
        "kink": 14.25 / eq.r,
        "kink_squared": (14.25 / eq.r) ** 2,
        "EJ": 21e6 * J,
        "hangers": (cable - girder)[1:-1].sum(),
        "r": eq.r,
        "cable_alone": 2.94 * eq.r,
        "H1k": H_FIRST_ORDER[0] / 2.38,  # for a superimposed dead load of 1 t/m
        "late_pull": H_FIRST_ORDER[1] / 2.38,
        "H2k": 1256 + H_FIRST_ORDER[1] / 2.38,
        "H2k_half": dead.cable_pull_dead,
        "L_t": eq.L_t,
        "L_t_printed": eq.L_t + 4 * FULL.towers.height * (0.4 + FULL.backstays.slope),
        "J_F4_slipped": J / 0.25688,
        "H1_by_VII": H1_by_VII(30),
        "H1_by_VII_and_37": H1_by_VII(30)
        + eq.EJ * eq.omega * 30 * eq.l * eq.cos / eq.N,
        "H1_warm": warm.worksheet(None, DEAD).H[0],
    }


def _full_load(sheet: FrameWorksheet) -> dict[str, Any]:
    elastic, paper, eq = FULL.solve("elastic"), sheet.result, sheet.equations
    v, converged = sheet.alpha * eq.l * np.array([1, 0.5]), FULL.worksheet(None, DEAD)
    eta, eta_elastic = (result.at(171)["deflection"] for result in (paper, elastic))
    plain = PLAIN.solve("deflection").at(171)["deflection"]
    H1, H2 = H_FIRST_ORDER
    girder_load = 2.38 - H2 / eq.r
    simple = 5 * girder_load * eq.l**4 / (384 * eq.EJ)
    first_order = girder_load * eq.l**2 / 8 - H1 * (eq.h + eq.n * eq.l / 2)
    level_flexibility = eq.N + eq.l * (32**2 - 31**2 - 4**2 / 48)
    consistent = FULL.worksheet(None, DEAD, "deflection").result.at(171)["moment"]
    return {
        "H1": converged.H[0],
        "H2": converged.H[1],
        "H1_returned": sheet.H1_from_II,
        "H1_elastic": added(elastic)[0],
        "H2_elastic": added(elastic)[1],
        "alpha": sheet.alpha,
        "alpha2": sheet.alpha**2,
        "v": v[0],
        "growing": np.exp(v),
        "decaying": np.exp(-v),
        "tension": eq.EJ * sheet.alpha**2,
        "C1": sheet.constants[0],
        "C2": sheet.constants[1],
        "p_t_elastic": girder_load,
        "H1_level": girder_load * eq.l**3 / 12 * 32 / level_flexibility,
        "saving_from_printed": 100 * (1 - paper.at(171)["moment"] / first_order),
        "p_t_mean": np.trapezoid(paper.girder_load, paper.x) / eq.l,
        "saving": 100 * (1 - paper.at(171)["moment"] / elastic.at(171)["moment"]),
        "shear_elastic": elastic.girder_load[0] * 171,
        "shear_from_printed": 0.509 * 171,
        "eta_elastic": eta_elastic,
        "eta_plain": PLAIN.solve("elastic").at(171)["deflection"],
        "eta_plain_with_frames_pull": simple,
        "eta_level": simple - 95.41 * eq.h * eq.l**2 / (8 * eq.EJ),
        "less_than_plain": 100 * (1 - eta / plain),
        "less_than_elastic": 100 * (1 - eta / eta_elastic),
        "kink_effect": converged.result.at(171)["moment"] / consistent - 1,
    }


def _faulty_gaps(H: Any) -> Any:
    sheet = HALF.worksheet((H[0], H[1]), DEAD_HALF)
    return np.array([H1_by_58(sheet), sheet.H2_from_I]) - H


def _half_load(sheet: FrameWorksheet) -> dict[str, Any]:
    elastic, paper, converged = (
        HALF.solve("elastic"),
        sheet.result,
        HALF.worksheet(None, DEAD_HALF),
    )
    return {f"half_C{i}": C for i, C in enumerate(sheet.constants, start=1)} | {
        "H1_half": converged.H[0],
        "H2_half": converged.H[1],
        "H1_by_58": H1_by_58(sheet),
        "H2_by_58": fsolve(_faulty_gaps, H_HALF)[1],
        "H1_half_elastic": H_FIRST_ORDER[0] / 2,
        "H2_half_elastic": H_FIRST_ORDER[1] / 2,
        "saving_sagging": 100 * (1 - paper.moment.max() / elastic.moment.max()),
        "saving_hogging": 100 * (1 - paper.moment.min() / elastic.moment.min()),
    }
