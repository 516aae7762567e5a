"""Hawranek's bridge under full load."""

import numpy as np

from book.by_hand import Steps

L, H, N_SLOPE, R, EJ, P = 342, 30, 4 / 342, 427.5, 33897360, 2.38


def constants() -> Steps:
    """L_s by eq. 27a, and the denominator of eq. 36."""
    s, slopes = Steps(), (L - 2 * 14.25 * (np.arange(24) + 0.5)) / (2 * R)
    cubes = s(
        r"$\Sigma\lambda\sec^3\alpha_0$",
        "over the 24 panels",
        14.25 * ((1 + slopes**2) ** 1.5).sum(),
        ".2f",
    )
    cable = s(
        "cable",
        f"{cubes:.2f} × 21 × 1.61416 / (19 × 0.0541)",
        cubes * EJ / (19e6 * 0.0541),
        ".1f",
    )
    stays = 2 * 226.688 * (1 + 0.3312**2) * EJ / (19e6 * 0.05412)
    s(
        "backstays",
        "2 × 226.688 × (1 + 0.3312²) × 21 × 1.61416 / (19 × 0.05412)",
        stays,
        ".1f",
    )
    towers = 2 * 39.25 * 0.7312**2 * 1.61416 / 0.19898
    s("towers", "2 × 39.25 × (0.3312 + 0.4)² × 1.61416 / 0.19898", towers, ".1f")
    legs = s(
        "legs",
        "2 × 30 × 0.3312² × 1.61416 / 0.24568",
        60 * 0.3312**2 * 1.61416 / 0.24568,
        ".1f",
    )
    s("$L_s$", "the sum of these four", cable + stays + towers + legs, ".1f")
    girder = s(
        "girder",
        "342 × (31² + 4² / 48 + 1.61416 / 0.16205)",
        L * (31**2 + 1 / 3 + 1.61416 / 0.16205),
        ".0f",
    )
    legs = (18000 / 0.13578 + 60 / 0.24568) * 1.61416 / np.hypot(1, N_SLOPE)
    s(
        "legs, in $N$",
        "(2 × 30³ / (3 × 0.13578) + 2 × 30 / 0.24568) × 1.61416 × 0.99993",
        legs,
        ".0f",
    )
    s("$N$", "the sum of these two", girder + legs, ".0f")
    return s


def iteration(H1: float, H2: float) -> Steps:
    """From one pair of forces to the next. With α fixed both equations are linear."""
    s, known = Steps(), constants().values
    L_s, N = known["$L_s$"], known["$N$"]
    working = f"{EJ} / (1592.24 + {H2:g} - 40.09 - {H1:g})"
    w = s(r"$1/\alpha^2$", working, EJ / (1592.24 + H2 - 40.09 - H1), ".1f")
    half = s("$v/2$", f"171 / √{w:.1f}", 171 / w**0.5, ".5f")
    t = s(r"$t$", f"√{w:.1f} × tanh {half:.5f}", w**0.5 * np.tanh(half), ".3f")
    working = f"171 × 30 + (342² / 8 - {w:.1f} + {w:.1f} / cosh {half:.5f}) × 4 / 342"
    working += f" - 30 × {t:.3f}"
    b = s(
        "$b$",
        working,
        171 * H + N_SLOPE * (L**2 / 8 - w + w / np.cosh(half)) - H * t,
        ".2f",
    )
    c = s(r"$1/r\alpha^2$", f"{w:.1f} / 427.5", w / R, ".4f")
    d = s(r"$p/\alpha^2$", f"2.38 × {w:.1f}", P * w, ".1f")
    A1 = s(
        "I: factor of $H_1$", f"342 × 31 - 2 × {t:.3f} × 30", L * 31 - 2 * t * H, ".1f"
    )
    working = (
        f"342³ / (12 × 427.5) - (342 - 2 × {t:.3f}) × {c:.4f} + {L_s:.1f} / {c:.4f}"
    )
    B1 = s(
        "I: factor of $H_2$",
        working,
        L**3 / (12 * R) - (L - 2 * t) * c + L_s / c,
        ".2f",
    )
    working = f"2.38 × 342³ / 12 - (342 - 2 × {t:.3f}) × {d:.1f}"
    D1 = s("I: right side", working, P * L**3 / 12 - (L - 2 * t) * d, ".0f")
    A2 = s(
        "II: factor of $H_1$", f"{N:.0f} / (2 × {b:.2f}) - 30", N / (2 * b) - H, ".3f"
    )
    working = f"({D1:.0f} × {c:.4f} - {B1:.2f} × {d:.1f})"
    working += f" / ({A1:.1f} × {c:.4f} - {B1:.2f} × {A2:.3f})"
    H1 = s("$H_1$", working, (D1 * c - B1 * d) / (A1 * c - B1 * A2), ".2f")
    s("$H_2$", f"({d:.1f} - {A2:.3f} × {H1:.2f}) / {c:.4f}", (d - A2 * H1) / c, ".1f")
    return s
