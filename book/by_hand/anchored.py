"""One pass through eq. 8 of 1948, on four panels."""

from book.by_hand import Steps


def one_pass(N: float) -> Steps:
    """From a guess at the pull to the next one, and the quarter-point moment."""
    s = Steps()
    gamma = s(r"$\gamma$", f"{N:.0f} × 60² / (12 × 10⁶)", N * 60**2 / 12e6, ".4f")
    a = s(r"$a = 1 - \gamma$", f"1 - {gamma:.4f}", 1 - gamma, ".4f")
    b = s(r"$b = 2 + 10\gamma$", f"2 + 10 × {gamma:.4f}", 2 + 10 * gamma, ".4f")
    d = s("$b^2 - 2a^2$", f"{b:.4f}² - 2 × {a:.4f}²", b**2 - 2 * a**2, ".3f")

    def case(
        name: str, r: tuple[float, ...], M0: tuple[float, ...], form: str
    ) -> tuple[float, float]:
        working = f"({b:.4f} × {r[1]:g} + {a:.4f} × ({r[0]:g} + {r[2]:g})) / {d:.3f}"
        M2 = s(f"{name}: $M_2$", working, (b * r[1] + a * (r[0] + r[2])) / d, form)
        M1, M3 = (
            s(
                f"{name}: $M_{m}$",
                f"({D:g} + {a:.4f} × {M2:{form}}) / {b:.4f}",
                (D + a * M2) / b,
                form,
            )
            for m, D in ((1, r[0]), (3, r[2]))
        )
        terms = list(zip((4, 2, 4), M0, (M1, M2, M3)))
        working = " + ".join(f"{w} × ({free:g} - {M:{form}})" for w, free, M in terms)
        area = 20 * sum(w * (free - M) for w, free, M in terms) / N
        return M1, s(
            rf"{name}: $\int\eta\,dx$", f"20 × [{working}] / {N:.0f}", area, ".6g"
        )

    M, sunk = case("traffic", (8640, 4320, 0), (8640, 8640, 4320), ".2f")
    m, lifted = case("$H = -1$", (12.5, 12.5, 12.5), (18.75, 25, 18.75), ".5f")
    working = "487.64 × 240² / (2.73 × 10⁶ × 8 × 25)"
    give = s(r"$L\,l^2/8f\,EF$", working, 487.64 * 240**2 / (2.73e6 * 200), ".5f")
    H = s(
        "$H$",
        f"{sunk:.6g} / ({lifted:.6g} + {give:.5f})",
        sunk / (lifted + give),
        ".2f",
    )
    s("the new $N$", f"1555.2 + {H:.2f}", 1555.2 + H, ".1f")
    s("$M_1$", f"{M:.2f} - {H:.2f} × {m:.5f}", M - H * m, ".1f")
    return s
