"""Drawings for the chapter on the funicular polygon."""

import numpy as np
from stuessi.core.polygon import funicular_polygon
from stuessi.plots.style import BLUE, INK, ORANGE, RED, SKY, downwards, zero_line

from book.figures import canvas, legend_below, pens


def three_meanings() -> None:
    """One polygon as a rope, a moment diagram and a deflection line."""
    x, loads = np.array([0, 2.5, 5, 7.5, 10]), np.array([0, 0.5, 0.3, 0.6, 0])
    u = -funicular_polygon(np.diff(x), loads)
    rope, beam, line = pens(1.75, "a rope", "a moment diagram", "a deflection line")
    for pen, ordinate, load in (
        (rope, "y", "P"),
        (beam, "M", "P"),
        (line, r"\eta", "K"),
    ):
        pen.support((0, 0), "pinned")
        pen.support((10, 0), "pinned" if pen is rope else "roller")
        for m in (1, 2, 3):
            pen.force(
                (x[m], u[m] if pen is rope else 0),
                -90,
                f"${load}_m$" if m == 2 else "",
                length=20,
                pull=pen is rope,
            )
        pen.dimension((5, 0), (5, u[2]), f"${ordinate}_m$", (0.1, 0))
    rope.guide([0, 10], [0, 0])
    rope.member(x, u, 1.3)
    rope.force((0, 0), 180, "$H$", length=14, pull=True)
    rope.force((10, 0), 0, "$H$", length=14, pull=True)
    rope.frame((-2.5, 12.5), (-4.0, 2.2))
    for pen in (beam, line):
        pen.member([0, 10], [0, 0])
        pen.moved(x, u)
        pen.frame((-1, 11), (-4.0, 2.2))
    beam.ax.fill_between(x, u, color=BLUE, alpha=0.1, linewidth=0)


def nodal_load() -> None:
    """A distributed load, and the share of it that one node takes."""
    (pen,) = pens(2.5, "")
    x = np.linspace(-1.35, 1.35, 60)
    nodes = np.array([-1.0, 0, 1])
    p, at_nodes = (1.0 + 0.25 * v - 0.33 * v**2 for v in (x, nodes))
    pen.frame((-2.2, 2.2), (-1.9, 1.35))
    pen.ax.fill_between(x, p, color=RED, alpha=0.1, linewidth=0)
    pen.member(x, p, 1.1, color=RED)
    pen.member(nodes, at_nodes, 0.9, linestyle="--")
    pen.member([-1.4, 1.4], [0, 0])
    pen.bars(nodes, 0, nodes, at_nodes)
    pen.hinges(nodes, 0 * nodes)
    for at, height, name in zip(nodes, at_nodes, ("m-1", "m", "m+1")):
        pen.label((at, height), f"$p_{{{name}}}$", (0, 5))
    pen.force((0, 0), -90, "$K_m$", pull=True, length=22)
    pen.dimension((-1, 0), (0, 0), r"$\Delta x$", (0, -15))
    pen.dimension((0, 0), (1, 0), r"$\Delta x$", (0, -15))
    hat = np.array([-1.8, -1.15, -1.8])
    pen.guide([-1.4, 1.4], [-1.8, -1.8])
    pen.ax.fill(nodes, hat, color=BLUE, alpha=0.1, linewidth=0)
    pen.moved(nodes, hat)
    pen.dimension((0, -1.8), (0, -1.15), "1")
    pen.label((0.5, -1.45), r"$\psi_m$", (4, 4), color=BLUE)


def free_body() -> None:
    """A beam under tension, and its part to the left of a cut."""
    beam, part = pens(1.7, "the deflected beam", "the free body")
    x = np.linspace(0, 1, 41)
    sag = -0.5 * np.sin(np.pi * x)
    for pen, last in ((beam, 40), (part, 18)):
        pen.guide([0, x[last]], [0, 0])
        pen.member(x[: last + 1], sag[: last + 1])
        pen.line_load((0.03, 0.15), (x[last] - 0.02, 0.15), "$p$", arrows=last // 4 + 2)
        pen.force((0, 0), 180, "$N$", pull=True, length=20)
    beam.frame((-0.22, 1.22), (-1.2, 0.8))
    beam.support((0, 0), "pinned")
    beam.support((1, 0), "roller")
    beam.force((1, 0), 0, "$N$", pull=True, length=20)
    beam.dimension((0, -1.1), (1, -1.1), "$l$")

    cut = (x[18], sag[18])
    part.frame((-0.16, 0.8), (-1.2, 0.8))
    part.force((0, 0), 90, "reaction", length=24)
    part.force(cut, 0, "$N$", pull=True, length=36)
    part.force(cut, -90, pull=True, length=20)
    part.couple(cut, clockwise=False, side=0)
    part.label(cut, "$M$", (13, 7), color=RED)
    part.label(cut, "shear", (4, -14), color=RED)
    part.dimension((x[18], 0), cut, r"$\eta$", (-1, 0))
    part.dimension((0, -1.15), (x[18], -1.15), "$x$")


def closing_line(panels: int = 6) -> None:
    """The strut's trial polygon, the curved closing line, and their difference."""
    x = np.linspace(0, 10, panels + 1)
    gamma = -500 * x[1] ** 2 / (12 * 10_000)

    def shot(first: float, load: float) -> np.ndarray:
        M = [0, first]
        for _ in range(panels - 1):
            right = (2 + 10 * gamma) * M[-1] - (1 - gamma) * M[-2] - load * x[1] ** 2
            M.append(right / (1 - gamma))
        return np.array(M)

    trial = shot(first=0, load=2)
    unloaded = shot(first=1, load=0)
    closing = unloaded * trial[-1] / unloaded[-1]
    ax = canvas(2.5)
    zero_line(ax)
    ax.plot(x, trial, "o--", color=ORANGE, label="trial polygon")
    ax.plot(x, closing, "s-.", color=SKY, label="closing line")
    ax.plot(x, trial - closing, "o-", color=INK, label="their difference, the solution")
    ax.set(xlabel="$x$ (m)", ylabel="moment (kN·m)")
    downwards(ax)
    legend_below(ax)
