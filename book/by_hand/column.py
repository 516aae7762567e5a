"""The hall column of 1944."""

from book.by_hand import Steps

DX, B = (400, 300, 300), (36.96e6, 36.96e6, 65.73e6)
QX, QY, COUPLE = (1.7 * 9.3, 1.7 * 29.3, 1.7 * 29.3), (0.60, 2.65, 3.55), 1000


def moments() -> Steps:
    """From the paper's table to the deflection of the top. Coefficients are in millionths."""
    g1, g2, g3 = (1e6 / (Q * dx) for Q, dx in zip(QX, DX))
    e1, e2, e3 = (1e6 * dx / (6 * stiffness) for stiffness, dx in zip(B, DX))
    q1, q2, q3 = (1e6 * across / along for across, along in zip(QY, QX))
    s = Steps()
    a2 = s(r"$\gamma_1 = \alpha_2$", f"{g2:.3f} + {e2:.3f}", g2 + e2, ".3f")
    a3 = s(r"$\gamma_2 = \alpha_B$", f"{g3:.3f} + {e3:.3f}", g3 + e3, ".3f")
    c1, c2, c3 = (
        s(f"$g_{m} - 2e_{m}$", f"{g:.3f} - 2 × {e:.3f}", g - 2 * e, ".3f")
        for m, g, e in (("1", g1, e1), ("2", g2, e2), ("B", g3, e3))
    )
    b1 = s(r"$\beta_1$", f"{c1:.3f} + {c2:.3f}", c1 + c2, ".3f")
    b2 = s(r"$\beta_2$", f"{c2:.3f} + {c3:.3f}", c2 + c3, ".3f")
    D1 = s(
        "$D_1$",
        f"{q1:.0f} - {q2:.0f} - {c2:.3f} × {COUPLE}",
        q1 - q2 - c2 * COUPLE,
        ".0f",
    )
    D2 = s(
        "$D_2$",
        f"{q2:.0f} - {q3:.0f} + {a2:.3f} × {COUPLE}",
        q2 - q3 + a2 * COUPLE,
        ".0f",
    )
    b2 = s(r"$\beta_2^*$", f"{b2:.3f} - {a2:.3f}² / {b1:.3f}", b2 - a2**2 / b1, ".3f")
    D2 = s(
        "$D_2^*$",
        f"{D2:.0f} + {a2:.3f} × ({D1:.0f}) / {b1:.3f}",
        D2 + a2 * D1 / b1,
        ".0f",
    )
    b3 = s(r"$\beta_B^*$", f"{c3:.3f} - {a3:.3f}² / {b2:.3f}", c3 - a3**2 / b2, ".3f")
    D3 = s(
        "$D_B^*$",
        f"{q3:.0f} + {a3:.3f} × {D2:.0f} / {b2:.3f}",
        q3 + a3 * D2 / b2,
        ".0f",
    )
    M3 = s("$M_B$", f"{D3:.0f} / {b3:.3f}", D3 / b3, ".1f")
    M2 = s(
        "$M_2$",
        f"({D2:.0f} + {a3:.3f} × {M3:.1f}) / {b2:.3f}",
        (D2 + a3 * M3) / b2,
        ".1f",
    )
    M1 = s(
        "$M_1$",
        f"({D1:.0f} + {a2:.3f} × {M2:.1f}) / {b1:.3f}",
        (D1 + a2 * M2) / b1,
        ".1f",
    )
    offsets = [
        s(
            rf"$\Delta y_{m}$",
            f"({below:.1f} - {above:.1f} - {Qy:.2f} × {dx}) / {Qx:.2f}",
            (below - above - Qy * dx) / Qx,
            ".2f",
        )
        for m, above, below, Qx, Qy, dx in zip(
            "12B", (0, M1 + COUPLE, M2), (M1, M2, M3), QX, QY, DX
        )
    ]
    s("$y_B$", " + ".join(f"{dy:.2f}" for dy in offsets), sum(offsets), ".2f")
    return s
