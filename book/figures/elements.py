"""Drawings for the chapter "From the polygon to finite elements"."""

from typing import Any

import numpy as np
from stuessi.plots.style import BLUE, GREY, INK, ORANGE, PALE, RED

from book.figures import canvas, pens


def hats() -> None:
    """A polygon, and the hat functions that add up to it."""
    (pen,) = pens(1.7, "")
    x = np.arange(6.0)
    u = np.array([0, 0.6, 1, 0.9, 0.5, 0])
    pen.frame((-0.6, 5.6), (-0.25, 1.2))
    pen.guide([0, 5], [0, 0])
    for n in range(1, 5):
        hat = x[n - 1 : n + 2], [0, u[n], 0]
        pen.ax.fill(*hat, color=BLUE, alpha=0.25 if n == 2 else 0.07, linewidth=0)
        pen.moved(*hat, 0.7)
        pen.label((n, u[n]), f"$u_{n}$", (0, 5))
    pen.member(x, u, 1.6)
    pen.hinges(x, u)
    pen.label((2, 0.4), r"$u_2\,\psi_2$", color=BLUE)
    for n in range(6):
        pen.label((n, 0), str(n), (0, -5), color=GREY)


def turned_bar() -> None:
    """The forces that hold a bar under tension in a turned position."""
    (pen,) = pens(1.8, "")
    ends = (0, 0.45), (1, 1)
    pen.frame((-0.5, 1.5), (-0.3, 1.5))
    pen.guide([0, 1], [0, 0])
    pen.member([0, 1], [0.45, 1], 1.8)
    pen.hinges([0, 1], [0.45, 1])
    pen.force(ends[0], 180, "$N$", pull=True, length=34)
    pen.force(ends[1], 0, "$N$", pull=True, length=34)
    pen.force(ends[0], -90, length=18)
    pen.force(ends[1], 90, pull=True, length=18)
    pen.label(ends[0], "$N\\,(v_2 - v_1)/l$", (0, 20), color=RED)
    pen.label(ends[1], "$N\\,(v_2 - v_1)/l$", (0, 20), color=RED)
    pen.dimension((0, 0), ends[0], "$v_1$")
    pen.dimension((1, 0), ends[1], "$v_2$")
    pen.dimension((0, -0.28), (1, -0.28), "$l$")


def corotational() -> None:
    """An element as drawn, and moved, turned and bent. Points are complex numbers."""
    (pen,) = pens(2.6, "", equal=True)
    pen.frame((-0.3, 7.6), (-0.3, 3.0))

    def line(*points: Any) -> tuple[Any, Any]:
        return np.real(points), np.imag(points)

    def direction(degrees: float) -> complex:
        return complex(np.exp(1j * np.radians(degrees)))

    drawn = 2.4 * direction(12)
    pen.member(*line(0, drawn), color=GREY)
    pen.hinges(*line(0, drawn), color=GREY)
    pen.guide([0, 1.9], [0, 0])
    pen.angle((0, 0), (0, 12), r"$\beta_0$", 78)
    pen.label((1.1, 0.25), "$l_0$", (0, 5), color=GREY)

    start = 3.3 + 0.4j
    chord = 3.2 * direction(32)
    end = start + chord
    t = np.linspace(0, 1, 30)
    bulge = np.tan(np.radians(24)) * t * (1 - t) * (1 - 2 * t)
    pen.moved(*line(*(start + chord * (t + 1j * bulge))), 2.2)
    pen.guide(*line(start, end + 1.0 * direction(32)))
    pen.guide(*line(start, start + 1.5))
    pen.hinges(*line(start, end), color=BLUE)
    for point, number, length in ((start, 1, 1.45), (end, 2, 1.0)):
        at = point.real, point.imag
        pen.member(*line(point, point + length * direction(56)), 0.6)
        pen.angle(at, (32, 56), rf"$\phi_{number}$", 48 * length - 8)
        pen.label(at, str(number), (2, -5), color=BLUE)
    pen.angle((start.real, start.imag), (0, 32), r"$\beta$", 40)
    middle = start + 0.55 * chord
    pen.label((middle.real, middle.imag), "chord, $l$", (8, -8), color=GREY)


def newton() -> None:
    """Three steps on a stiffening structure."""
    ax = canvas(2.5)
    load = 1.0

    def force(u: Any) -> Any:
        return 0.8 * u + 0.7 * u**3

    curve = np.linspace(0, 1.32, 60)
    ax.plot(curve, force(curve), color=INK, linestyle="-")
    ax.axhline(load, color=RED, linewidth=0.9, linestyle="-")
    u = 0.0
    guesses = []
    for _ in range(3):
        new = u + (load - force(u)) / (0.8 + 2.1 * u**2)
        ax.plot([u, new], [force(u), load], color=ORANGE, linestyle="--")
        ax.plot([new, new], [load, force(new)], color=GREY, linestyle=":")
        ax.plot(u, force(u), "o", color=ORANGE, clip_on=False)
        guesses.append(new)
        u = new
    ax.annotate("internal force $f(u)$", (1.12, 2.2), ha="right")
    ax.annotate("load $p$", (0.03, load + 0.06), color=RED)
    ax.set_xticks([0, *guesses], ["$u_0$", "$u_1$", "$u_2$", "$u_3$"])
    ax.set(
        xlabel="displacement", ylabel="force", yticks=[], xlim=(0, 1.4), ylim=(0, 2.7)
    )


def bridge_model(nodes: Any, members: Any, u: Any) -> None:
    """The elements at rest and deflected. Heights are exaggerated."""
    (pen,) = pens(2.2, "")
    pen.frame((-122, 362), (-14, 31))
    ends = np.array([member[:2] for member in members])
    for points, colour in ((nodes, PALE), (nodes + 10 * u[:, :2], BLUE)):
        pen.bars(*points[ends[:, 0]].T, *points[ends[:, 1]].T, color=colour, width=1.1)
    x, y = (nodes + 10 * u[:, :2]).T
    pen.hinges(x, y, color=BLUE, size=2.6)
    for node in (0, 14, 15):
        pen.support(tuple(nodes[node]), "pinned")
    for node in (1, 13, 27):
        pen.support(tuple(nodes[node]), "roller")
    for node in (0, 1, 4, 13, 14, 15, 27):
        pen.label(tuple(nodes[node] + 10 * u[node, :2]), str(node), (0, 5))
    for node in (18, 21):
        pen.label(tuple(nodes[node] + 10 * u[node, :2]), str(node), (0, -5))
