"""The crane column of 1944, in t and cm. Each list has a value for each panel."""

import numpy as np

from book.by_hand import Steps

NODES = "12B"
DX = np.array([400, 300, 300])
EI = np.array([36.96e6, 36.96e6, 65.73e6])
QX_IN_SERVICE = np.array([9.3, 29.3, 29.3])
QY = np.array([0.60, 2.65, 3.55])
COUPLE = 1000


def moments() -> Steps:
    """From the paper's table to the top's deflection. Coefficients are in millionths."""
    Qx = 1.7 * QX_IN_SERVICE
    g = 1e6 / (Qx * DX)
    e = 1e6 * DX / (6 * EI)
    lean = 1e6 * QY / Qx
    step = Steps()

    a2 = step("$c_1 = a_2$", f"{g[1]:.3f} + {e[1]:.3f}", g[1] + e[1], ".3f")
    aB = step("$c_2 = a_B$", f"{g[2]:.3f} + {e[2]:.3f}", g[2] + e[2], ".3f")
    share = g - 2 * e
    for i, m in enumerate(NODES):
        step(f"$g_{m} - 2e_{m}$", f"{g[i]:.3f} - 2 × {e[i]:.3f}", share[i], ".3f")
    b1 = step("$b_1$", f"{share[0]:.3f} + {share[1]:.3f}", share[:2].sum(), ".3f")
    b2 = step("$b_2$", f"{share[1]:.3f} + {share[2]:.3f}", share[1:].sum(), ".3f")
    working = f"{lean[0]:.0f} - {lean[1]:.0f} - {share[1]:.3f} × {COUPLE}"
    D1 = step("$D_1$", working, lean[0] - lean[1] - share[1] * COUPLE, ".0f")
    working = f"{lean[1]:.0f} - {lean[2]:.0f} + {a2:.3f} × {COUPLE}"
    D2 = step("$D_2$", working, lean[1] - lean[2] + a2 * COUPLE, ".0f")

    working = f"{b2:.3f} - {a2:.3f}² / {b1:.3f}"
    b2 = step("$b_2^*$", working, b2 - a2**2 / b1, ".3f")
    working = f"{D2:.0f} + {a2:.3f} × ({D1:.0f}) / {b1:.3f}"
    D2 = step("$D_2^*$", working, D2 + a2 * D1 / b1, ".0f")
    working = f"{share[2]:.3f} - {aB:.3f}² / {b2:.3f}"
    bB = step("$b_B^*$", working, share[2] - aB**2 / b2, ".3f")
    working = f"{lean[2]:.0f} + {aB:.3f} × {D2:.0f} / {b2:.3f}"
    DB = step("$D_B^*$", working, lean[2] + aB * D2 / b2, ".0f")

    MB = step("$M_B$", f"{DB:.0f} / {bB:.3f}", DB / bB, ".1f", "t·cm")
    working = f"({D2:.0f} + {aB:.3f} × {MB:.1f}) / {b2:.3f}"
    M2 = step("$M_2$", working, (D2 + aB * MB) / b2, ".1f", "t·cm")
    working = f"({D1:.0f} + {a2:.3f} × {M2:.1f}) / {b1:.3f}"
    M1 = step("$M_1$", working, (D1 + a2 * M2) / b1, ".1f", "t·cm")

    above = np.array([0, M1 + COUPLE, M2])
    below = np.array([M1, M2, MB])
    offsets = (below - above - QY * DX) / Qx
    for i, m in enumerate(NODES):
        working = f"({below[i]:.1f} - {above[i]:.1f} - {QY[i]:.2f} × {DX[i]})"
        step(rf"$\Delta y_{m}$", f"{working} / {Qx[i]:.2f}", offsets[i], ".2f", "cm")
    working = " + ".join(f"{offset:.2f}" for offset in offsets)
    step("the top's deflection", working, offsets.sum(), ".2f", "cm")
    return step


def buckling_cycle(offsets: tuple[float, ...]) -> Steps:
    """One cycle of Engesser and Vianello, from these offsets of the three panels."""
    e1, e2, eB = 1e6 * DX / (6 * EI)
    step = Steps()
    M = [0.0]
    for m, Qx, offset in zip(NODES, QX_IN_SERVICE, offsets):
        working = f"{M[-1]:.2f} + {Qx} × {offset:.3g}"
        M.append(step(f"$M_{m}$", working, M[-1] + Qx * offset, ".2f", "t·cm"))
    _, M1, M2, MB = M

    working = f"{eB:.3f} × ({M2:.2f} + 2 × {MB:.2f})"
    lowest = step(
        "slope of the lowest chord", working, eB * (M2 + 2 * MB), ".1f", "10⁻⁶"
    )
    working = (
        f"{e2:.3f} × ({M1:.2f} + 2 × {M2:.2f}) + {eB:.3f} × (2 × {M2:.2f} + {MB:.2f})"
    )
    K2 = step("$K_2$", working, e2 * (M1 + 2 * M2) + eB * (2 * M2 + MB), ".1f", "10⁻⁶")
    working = f"{e1:.3f} × 2 × {M1:.2f} + {e2:.3f} × (2 × {M1:.2f} + {M2:.2f})"
    K1 = step("$K_1$", working, e1 * 2 * M1 + e2 * (2 * M1 + M2), ".1f", "10⁻⁶")

    new = []
    angles = [lowest, K2, K1]
    for count, m, dx in zip((1, 2, 3), NODES[::-1], DX[::-1]):
        terms = " + ".join(f"{angle:.1f}" for angle in angles[:count])
        offset = 1e-6 * sum(angles[:count]) * dx
        name = rf"new $\Delta y_{m}$"
        new.append(step(name, f"({terms}) × 10⁻⁶ × {dx}", offset, ".4f", "cm"))
    terms = " + ".join(f"{offset:.4f}" for offset in new)
    working = f"{sum(offsets):.3g} / ({terms})"
    step(r"$\alpha_\mathrm{cr}$", working, sum(offsets) / sum(new), ".2f")
    return step
