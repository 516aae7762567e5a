"""Our values for the numbers of Stüssi and Amstutz 1940."""

from typing import Any, cast

import numpy as np
import pandas as pd
import stuessi
from scipy.optimize import brentq, minimize_scalar
from stuessi.publish.ledger import Ledger

N = 1900
"""The cable force that the paper guesses and keeps."""


def recompute() -> dict[str, Any]:
    """The arch of part II and the bridge of part III."""
    bridge = cast(stuessi.SuspensionBridge, stuessi.example("chain-bridge-1940"))
    return _table_1() | _tables_2_and_3(bridge) | _passes(bridge)


def relieved_correction(sheet: Any) -> Any:
    """ΔM̄ of the second pass, taken back out of eq. 29."""
    second, loads = sheet.passes[1], sheet.symmetric.M_bar + sheet.antisymmetric.M_bar
    return (second.moment - loads) / second.X + sheet.unit.M_bar


def misfit(
    height: float,
    bridge: stuessi.SuspensionBridge,
    ledger: Ledger,
    pull: float | None = N,
) -> float:
    """The r.m.s. distance from the eight corrected moments, with this shortest hanger."""
    passes = (
        bridge.replace(cable={"shortest_hanger": height}).worksheet_1940(pull).passes
    )
    printed = np.c_[ledger.printed("largest"), ledger.printed("smallest")]
    ours = np.array([one.moment[[3, 9]] for one in passes])
    return float(np.sqrt(np.mean((ours - printed)[1:] ** 2)))


def fits(bridge: stuessi.SuspensionBridge, ledger: Ledger) -> pd.DataFrame:
    """The best shortest hanger under several readings of the paper, which all keep its L."""
    both, rows = {"length": 220, "drop": 55}, {}
    readings = {
        "equal backstays (ours)": (bridge, N),
        "left tower top at rest": (bridge.replace(left=None, right=both), N),
        "right tower top at rest": (bridge.replace(left=both, right=None), N),
        "$N$ updated to $X$": (bridge, None),
    }
    for name, (model, pull) in readings.items():
        options: Any = {"bounds": (1, 4), "options": {"xatol": 1e-7}}
        best = minimize_scalar(misfit, args=(model, ledger, pull), **options)
        sheet = model.replace(cable={"shortest_hanger": best.x}).worksheet_1940(pull)
        rows[name] = best.x, best.fun, 1e6 * sheet.passes[1].delta_a11
    names = ["hanger (m)", "misfit (t·m)", r"$EJ\,\Delta a_{11}$"]
    return pd.DataFrame(rows, names).T.rename_axis("reading")


def _table_1() -> dict[str, Any]:
    """In units that make Δx, H and Δx/6EJ all 1."""
    arch = stuessi.StiffenedArch(span=10, rise=2, panels=10, crown_post=0.5, EI=1 / 6)
    c = arch.worksheet()[-1]
    nodes = {
        name: getattr(c, name)[1:6]
        for name in ("eta", "xi", "h", "W", "M_open", "M", "eta_1")
    }
    panels = {
        "tan": c.tan,
        "sec2": c.sec2,
        "d_eta": np.diff(c.eta),
        "d_xi": np.diff(c.xi),
        "dH": c.dH,
        "turning": np.diff(c.eta) * c.sec2,
        "leaning": -c.dH * c.tan,
        "Q": c.Q,
        "Q_M": np.diff(c.eta_1),
    }
    return (
        nodes
        | {name: values[:5] for name, values in panels.items()}
        | {
            "closing": nodes["M"] - nodes["M_open"],
            "K": c.K[1:5],
            "V": c.tan[0] - c.tan[1],
            "eta_1_scaled": nodes["eta_1"] / c.eta_1[2],
            "critical": 600 * c.critical_thrust,
            "critical_classical": 600 * arch.worksheet("classical")[-1].critical_thrust,
        }
    )


def _tables_2_and_3(bridge: stuessi.SuspensionBridge) -> dict[str, Any]:
    sheet, half = bridge.worksheet_1940(N), slice(1, 7)
    system, parts = (
        sheet.system,
        {"sym": sheet.symmetric, "ant": sheet.antisymmetric, "unit": sheet.unit},
    )
    values: dict[str, Any] = {
        f"{column}_{name}": getattr(part, column)[half]
        for name, part in parts.items()
        for column in ("sums", "M", "eta", "M_bar")
    }
    return (
        values
        | {
            "U": N - system.upper[1],
            "lower": [*system.lower[2:6], system.lower[6] + system.upper[6]],  # η7 = η5
            "diagonal": system.diagonal[half],
            "upper": system.upper[1:6],
            "sums_ant": values["sums_ant"][:5],
            "eta_unit": 1e3 * values["eta_unit"],
            "yM_sym": sheet.y[half] * values["M_bar_sym"],
            "yM_unit": sheet.y[half] * values["M_bar_unit"],
            "work_load": 1e6 * sheet.symmetric.work,
            "work_unit": 1e6 * sheet.unit.work,
            "a10": 1e6 * sheet.a10,
            "a11": 1e6 * sheet.a11,
            "a11_again": 1e6 * sheet.a11,
        }
    )


def _passes(bridge: stuessi.SuspensionBridge) -> dict[str, Any]:
    ledger, passes = (
        Ledger("book/printed/bridge_1940.toml"),
        bridge.worksheet_1940(N).passes,
    )
    stiff = bridge.replace(main={"EI": 5.25e6}).worksheet_1940(N).passes

    def estimate(key: str) -> float:
        M0, M1 = ledger.printed(key)[:2]
        return float(M0**2 / (2 * M0 - M1))

    def gain(passes: Any) -> float:
        return float(
            100 * np.mean(1 - passes[-1].moment[[3, 9]] / passes[0].moment[[3, 9]])
        )

    def delta_a11(h: float) -> float:
        model = bridge.replace(cable={"shortest_hanger": h})
        return 1e6 * model.worksheet_1940(N, 2).passes[1].delta_a11

    sheet, others = (
        bridge.worksheet_1940(N),
        fits(bridge, ledger)["$EJ\\,\\Delta a_{11}$"],
    )
    x = np.linspace(0, 120, 1201)
    sec, stay = np.hypot(1, 8 * 25 * x / 240**2), np.hypot(1, 0.25)
    square, cube = (np.trapezoid(sec**n, x) + 110 * stay**n for n in (2, 3))
    return {
        "X0": passes[0].X,
        "X1": passes[1].X,
        "delta_a11": delta_a11(2),
        "hanger_for_delta": brentq(
            lambda h: delta_a11(h) - ledger.printed("delta_a11"), 1, 4
        ),
        "largest": [one.moment[3] for one in passes],
        "smallest": [one.moment[9] for one in passes],
        "estimate_largest": estimate("largest"),
        "estimate_smallest": estimate("smallest"),
        "gain": gain(passes),
        "gain_stiff": gain(stiff),
        "gain_medium": gain(
            bridge.replace(main={"EI": 5.25**0.5 * 1e6}).worksheet_1940(N).passes
        ),
        "gross_area": np.trapezoid(
            np.abs(sheet.y * relieved_correction(sheet)), sheet.x
        ),
        "delta_a11_range": [min(others), max(others)],
        "thermal_excess": cube / square - 1,
    }
