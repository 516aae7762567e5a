"""Hawranek's bridge by the deflection theory, in t and m."""

import numpy as np

from book.by_hand import Steps

SPAN = 342
LEG = 30
SLOPE = 4 / 342
RADIUS = 427.5
EI = 33_897_360
NET_TENSION_AT_REST = 1592.24 - 40.09


def constants() -> Steps:
    """L_s, L_T and L_f."""
    step = Steps()
    middles = 14.25 * (np.arange(24) + 0.5)
    sec = np.hypot(1, (SPAN / 2 - middles) / RADIUS)
    cubes = 14.25 * (sec**3).sum()
    squares = 14.25 * (sec**2).sum()
    step(r"$\sum\Delta x\sec^3\alpha$", "over the 24 panels", cubes, ".2f", "m")
    step(r"$\sum\Delta x\sec^2\alpha$", "over the 24 panels", squares, ".2f", "m")

    stay = float(np.hypot(1, 0.3312))
    members = {  # the working of S² s, its value, and EA
        "cable": (f"{cubes:.2f}", cubes, 1_027_900),
        "backstays": (f"2 × {stay:.4f}² × 226.688", 2 * stay**2 * 226.688, 1_028_280),
        "towers": ("2 × (0.3312 + 0.4)² × 39.25", 2 * 0.7312**2 * 39.25, 4_178_580),
        "legs": ("2 × 0.3312² × 30", 2 * 0.3312**2 * LEG, 5_159_280),
    }
    L_s = 0.0
    for name, (working, value, EA) in members.items():
        working = f"{working} × {EI} / {EA}"
        L_s += step(f"{name}, in $L_s$", working, value * EI / EA, ".1f", "m³")
    step("$L_s$", "the sum of these four", L_s, ".1f", "m³")

    working = (
        f"{squares:.2f} + 2 × ({stay:.4f} × 226.688 - 0.7312 × 39.25 - 0.3312 × 30)"
    )
    L_T = squares + 2 * (stay * 226.688 - 0.7312 * 39.25 - 0.3312 * LEG)
    step("$L_T$", working, L_T, ".1f", "m")
    working = f"{EI} × (2 × 30³ / (3 × 2851380) + 342 / 3403050)"
    L_f = EI * (2 * LEG**3 / (3 * 2_851_380) + SPAN / 3_403_050)
    step("$L_f$", working, L_f, ".0f", "m³")
    return step


def iteration(
    H1: float, H2: float, p: float = 2.38, thermal_strain: float = 0
) -> Steps:
    """From one pair of forces to the next. With k fixed both conditions are linear."""
    known = constants().values
    L_s, L_T, L_f = (known[name] for name in ("$L_s$", "$L_T$", "$L_f$"))
    l, h, n, r = SPAN, LEG, SLOPE, RADIUS
    step = Steps()

    working = f"1592.24 + {H2:g} - 40.09 - {H1:g}"
    N = step("$N$", working, NET_TENSION_AT_REST + H2 - H1, ".2f", "t")
    w = step("$1/k^2$", f"{EI} / {N:.2f}", EI / N, ".1f", "m²")
    half = step("$kl/2$", f"171 / √{w:.1f}", l / 2 / w**0.5, ".5f")

    working = f"2 × √{w:.1f} × tanh {half:.5f}"
    a1 = step("$a_1$", working, 2 * w**0.5 * np.tanh(half), ".3f", "m")
    a2 = step("$a_2$", f"(342 - {a1:.3f}) × {w:.1f}", (l - a1) * w, ".0f", "m³")
    working = f"{w:.1f} × (1 - 1 / cosh {half:.5f})"
    a3 = step("$a_3$", working, w * (1 - 1 / np.cosh(half)), ".1f", "m²")

    working = f"30 × {a1:.3f} + 2 × {n:.6f} × {a3:.1f}"
    b1 = step("$b_1$", working, h * a1 + 2 * n * a3, ".1f", "m²")
    working = f"30 × {a2:.0f} + {n:.6f} × {w:.1f} × (171² - 2 × {a3:.1f})"
    b2 = step("$b_2$", working, h * a2 + n * w * (l**2 / 4 - 2 * a3), ".0f", "m⁴")
    working = f"30 × {a3:.1f} + {n:.6f} × {a2:.0f} / 2"
    b3 = step("$b_3$", working, h * a3 + n * a2 / 2, ".0f", "m³")
    c = step("$c$", f"342³ / 12 - {a2:.0f}", l**3 / 12 - a2, ".0f", "m³")

    A1 = step("$A_1$", f"342 × 31 - {b1:.1f}", l * (h + n * l / 4) - b1, ".1f", "m²")
    working = f"{c:.0f} / 427.5 + 427.5 × {L_s:.1f} / {w:.1f}"
    B1 = step("$B_1$", working, c / r + r * L_s / w, ".1f", "m²")
    D1 = p * c - r * N * thermal_strain * L_T
    step("$D_1$", f"{p} × {c:.0f}", D1, ".0f", "t·m²")

    working = f"30 × {b1:.1f} + 2 × {n:.6f} × {b3:.0f} + {L_f:.0f}"
    A2 = step("$A_2$", working, h * b1 + 2 * n * b3 + L_f, ".0f", "m³")
    B2 = step("$B_2$", f"{b2:.0f} / 427.5", b2 / r, ".0f", "m³")
    D2 = p * b2 + EI * thermal_strain * l
    step("$D_2$", f"{p} × {b2:.0f}", D2, ".0f", "t·m³")

    H1 = (D1 * B2 - D2 * B1) / (A1 * B2 - A2 * B1)
    step("$H_1$", "$(D_1 B_2 - D_2 B_1)/(A_1 B_2 - A_2 B_1)$", H1, ".2f", "t")
    step("$H_2$", "$(D_1 - A_1 H_1)/B_1$", (D1 - A1 * H1) / B1, ".1f", "t")
    return step
