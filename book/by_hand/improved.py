"""The second pass of 1940, whose working the paper leaves out."""

from typing import Any

import pandas as pd
from stuessi.publish.tables import Table

from book.by_hand import Steps
from book.printed.bridge_1940 import relieved_correction


def chain(sheet: Any) -> Table:
    """From the moments of the first pass to the relieved correction."""
    first, c = sheet.passes[0], sheet.passes[1].correction
    columns = {
        "$M$": first.moment,
        r"$10^3\eta'$": 1e3 * c.slope,
        r"$10^3\xi'$": 1e3 * c.widening,
        r"$\xi$": c.xi,
        "$10^6 w$": 1e6 * c.w,
        r"$\Delta H$": c.dH,
        r"$10^3\Delta Q$": 1e3 * c.dQ,
        r"$\Delta M$": c.dM,
        r"$\Delta\bar M$": relieved_correction(sheet),
    }
    formats = [".1f", ".2f", ".3f", ".4f", ".1f", ".4f", ".3f", ".4f", ".4f"]
    return Table(pd.DataFrame(columns).rename_axis("point"), formats)


def second_pass(sheet: Any) -> Steps:
    """The chain's first lines, and its end."""
    (first, second), s = sheet.passes[:2], Steps()
    M, eta, c, H = first.moment, first.deflection, second.correction, first.X - 1555.2
    loaded, lifted = (
        (sheet.symmetric.eta + sheet.antisymmetric.eta)[1],
        sheet.unit.eta[1],
    )
    s(
        r"$\eta_1$",
        f"{loaded:.4f} - {first.X:.2f} × {lifted:.7f}",
        loaded - first.X * lifted,
        ".4f",
    )
    slope = s(
        r"$\eta'_0$",
        f"{eta[1]:.4f} / 20 + 20 × {M[1]:.1f} / (6 × 10⁶)",
        eta[1] / 20 + 20 * M[1] / 6e6,
        ".5f",
    )
    s(
        r"$\eta'_1$",
        f"{slope:.5f} - 10 × (0 + {M[1]:.1f}) / 10⁶",
        slope - 10 * M[1] / 1e6,
        ".5f",
    )
    rise = 25 * 4 / 240
    working = f"{H:.1f} × (1 + {rise:.4f}²) / (2.73 × 10⁶) - {rise:.4f} × {slope:.5f}"
    s(r"$\xi'_0$", working, H * (1 + rise**2) / 2.73e6 - rise * slope, ".6f")
    xi = s(r"$\xi_0$", f"{H:.1f} × 116.875 / (2.73 × 10⁶)", H * 116.875 / 2.73e6, ".4f")
    s(
        "$10^6 w_0$",
        f"-10⁶ × {xi:.4f} / 27 × (8 × 25 / 240² + 0)",
        -1e6 * xi / 27 * 200 / 240**2,
        ".1f",
    )
    step = 10 * (c.w[5] + c.w[6])
    s(r"$\Delta H_5$", f"0 + 10 × ({c.w[5]:.7f} + {c.w[6]:.7f})", step, ".4f")
    s(r"$\Delta H_0$", "and so on, back to the tower", c.dH[0], ".4f")
    open_shear = (rise + slope) * (c.widening[0] - c.dH[0])
    working = f"({rise:.4f} + {slope:.5f}) × ({c.widening[0]:.6f} - {c.dH[0]:.4f})"
    s(r"$\Delta Q_0 - Q_c$", working, open_shear, ".5f")
    s("$Q_c$", "such that the shears sum to zero", c.dQ[0] - open_shear, ".5f")
    s(
        r"$\Delta M_1$",
        f"10 × ({c.dQ[0]:.6f} - {-c.dQ[1]:.6f})",
        10 * (c.dQ[0] + c.dQ[1]),
        ".4f",
    )
    more = s(
        r"$EJ\,\Delta a_{11}$",
        "the integral of eq. 31, on the last column",
        1e6 * second.delta_a11,
        ".2f",
    )
    a10, a11 = -1e6 * sheet.a10, 1e6 * sheet.a11
    X = s("$X$", f"{a10:.0f} / ({a11:.2f} + {more:.2f})", a10 / (a11 + more), ".2f")
    loads, unit = (
        (sheet.symmetric.M_bar + sheet.antisymmetric.M_bar)[3],
        sheet.unit.M_bar[3],
    )
    added = relieved_correction(sheet)[3]
    s(
        "$M_3$",
        f"{loads:.2f} - {X:.3f} × ({unit:.6f} + {-added:.6f})",
        loads - X * (unit - added),
        ".1f",
    )
    return s
