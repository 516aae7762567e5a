"""The second pass of 1940, whose working the paper leaves out. Units are t and m."""

from typing import Any

import pandas as pd
from stuessi.publish.tables import Table

from book.by_hand import Steps
from book.printed.bridge_1940 import relieved_correction


def chain(sheet: Any) -> Table:
    """From the moments of the first pass to the relieved correction."""
    correction = sheet.passes[1].correction
    columns = {
        "$M$ (t·m)": sheet.passes[0].moment,
        r"$10^3\eta'$": 1e3 * correction.slope,
        r"$10^3\xi'$": 1e3 * correction.widening,
        r"$\xi$ (m)": correction.xi,
        r"$10^6\chi'$ (1/m)": -1e6 * correction.w,
        r"$\chi$": correction.dH,
        r"$10^3\Delta Q$": 1e3 * correction.dQ,
        r"$\Delta M$ (m)": correction.dM,
        r"$\Delta\bar M$ (m)": relieved_correction(sheet),
    }
    formats = [".1f", ".2f", ".3f", ".4f", ".1f", ".4f", ".3f", ".4f", ".4f"]
    return Table(pd.DataFrame(columns).rename_axis("node"), formats)


def second_pass(sheet: Any) -> Steps:
    """The first line of each step, and the end."""
    step = Steps()
    _movements(step, sheet)
    _correction(step, sheet.passes[1].correction)
    _new_moment(step, sheet)
    return step


_SLOPE_AT_THE_TOWER = 4 * 25 / 240


def _movements(step: Steps, sheet: Any) -> None:
    first = sheet.passes[0]
    from_loads = sheet.symmetric.eta[1] + sheet.antisymmetric.eta[1]
    from_sag = sheet.unit.eta[1]
    working = f"{from_loads:.4f} - {first.X:.2f} × {from_sag:.7f}"
    eta = step(r"$\eta_1$", working, from_loads - first.X * from_sag, ".4f", "m")

    M = first.moment[1]
    working = f"{eta:.4f} / 20 + 20 × {M:.1f} / (6 × 10⁶)"
    slope = step(r"$\eta'_0$", working, eta / 20 + 20 * M / 6e6, ".5f")
    working = f"{slope:.5f} - 10 × (0 + {M:.1f}) / 10⁶"
    step(r"$\eta'_1$", working, slope - 10 * M / 1e6, ".5f")

    H_p = step("$X - H_g$", f"{first.X:.2f} - 1555.2", first.X - 1555.2, ".1f", "t")
    tan = _SLOPE_AT_THE_TOWER
    working = f"{H_p:.1f} × (1 + {tan:.4f}²) / (2.73 × 10⁶) - {tan:.4f} × {slope:.5f}"
    step(r"$\xi'_0$", working, H_p * (1 + tan**2) / 2.73e6 - tan * slope, ".6f")
    working = f"{H_p:.1f} × 116.875 / (2.73 × 10⁶)"
    step(r"$\xi_0$", working, H_p * 116.875 / 2.73e6, ".4f", "m")


def _correction(step: Steps, correction: Any) -> None:
    xi = step.values[r"$\xi_0$"]
    working = f"10⁶ × {xi:.4f} / 27 × (8 × 25 / 240² + 0)"
    step(r"$10^6\chi'_0$", working, 1e6 * xi / 27 * 200 / 240**2, ".1f", "1/m")
    rates = -1e6 * correction.w[5:7]
    working = f"0 - 10 × ({rates[0]:.1f} - {-rates[1]:.1f}) × 10⁻⁶"
    step(r"$\chi_5$", working, -1e-5 * rates.sum(), ".4f")
    chi = step(r"$\chi_0$", "and so on, back to the tower", correction.dH[0], ".4f")

    tan = _SLOPE_AT_THE_TOWER
    slope = step.values[r"$\eta'_0$"]
    widening = step.values[r"$\xi'_0$"]
    trial = (tan + slope) * (widening - chi)
    working = f"({tan:.4f} + {slope:.5f}) × ({widening:.6f} - {chi:.4f})"
    step(r"$\Delta Q_0 - Q_c$", working, trial, ".5f")
    dQ = correction.dQ
    step("$Q_c$", "minus the mean of those over the span", dQ[0] - trial, ".5f")
    working = f"10 × ({dQ[0]:.6f} - {-dQ[1]:.6f})"
    step(r"$\Delta M_1$", working, 10 * (dQ[0] + dQ[1]), ".4f", "m")


def _new_moment(step: Steps, sheet: Any) -> None:
    above = -1e6 * sheet.a10
    below = 1e6 * sheet.a11
    more = 1e6 * sheet.passes[1].delta_a11
    working = "by the three-eighths rule"
    step(r"$-\int y\,\Delta\bar M\,dx$", working, more, ".2f", "m³")
    step("numerator of $X$", "from the first pass", above, ".0f", "t·m³")
    step("denominator of $X$", f"{below:.2f} + {more:.2f}", below + more, ".2f", "m³")
    working = f"{above:.0f} / {below + more:.2f}"
    X = step("$X$", working, above / (below + more), ".2f", "t")

    loads = sheet.symmetric.M_bar[3] + sheet.antisymmetric.M_bar[3]
    sag = sheet.unit.M_bar[3]
    added = relieved_correction(sheet)[3]
    working = f"{loads:.2f} - {X:.2f} × ({sag:.5f} + {-added:.5f})"
    step("$M_3$", working, loads - X * (sag - added), ".1f", "t·m")
