"""Drawings for the chapter on the funicular polygon."""

import numpy as np
from stuessi.core.polygon import funicular_polygon
from stuessi.core.three_term import ThreeTerm
from stuessi.plots.style import BLUE, INK, ORANGE, RED, SKY, downwards, zero_line

from book.figures import canvas, legend_below, pens


def three_meanings() -> None:
    """One polygon as a rope, a moment diagram and a deflection line."""
    x, loads = np.array([0, 2.5, 5, 7.5, 10]), np.array([0, 0.5, 0.3, 0.6, 0])
    u = -funicular_polygon(np.diff(x), loads)
    rope, beam, line = pens(1.75, "a rope", "a moment diagram", "a deflection line")
    for pen, ordinate, load in (
        (rope, "u", "P"),
        (beam, "M", "P"),
        (line, r"\eta", "K"),
    ):
        pen.support((0, 0), "pinned")
        pen.support((10, 0), "pinned" if pen is rope else "roller")
        for m in (1, 2, 3):
            pen.force(
                (x[m], u[m] * (pen is rope)),
                -90,
                f"${load}_m$" * (m == 2),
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
    (pen,) = pens(1.7, "")
    x = np.linspace(-1.35, 1.35, 60)
    nodes = np.array([-1.0, 0, 1])
    p, at_nodes = (1.0 + 0.25 * v - 0.33 * v**2 for v in (x, nodes))
    pen.frame((-2.2, 2.2), (-0.9, 1.35))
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


def closing_line(system: ThreeTerm, load: np.ndarray, x: np.ndarray) -> None:
    """A trial polygon, the curved closing line, and the solution between them."""
    solution, trial = system.solve(load), system.march(load, 0)
    miss = (load - system @ trial)[-1] / system.upper[
        0
    ]  # where the trial arrives at the far end
    ax = canvas(2.5)
    zero_line(ax)
    ax.plot(x, [0, *trial, miss], "o--", color=ORANGE, label="trial polygon")
    ax.plot(x, [0, *(trial - solution), miss], "s-.", color=SKY, label="closing line")
    ax.plot(
        x, [0, *solution, 0], "o-", color=INK, label="their difference, the solution"
    )
    ax.set(xlabel="$x$ (m)", ylabel="moment (kN·m)")
    downwards(ax)
    legend_below(ax)
