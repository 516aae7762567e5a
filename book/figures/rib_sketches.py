"""The sketches of the 1943 chapter. Those in space are oblique projections."""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from stuessi.plots.pen import Pen
from stuessi.plots.style import BLUE, GREY, INK, PALE, RED, WIDTH
from stuessi.structures.arch_rib.results import RibResult

from book.figures import fields, pens, scene

FORWARD = 215
"""The direction of z on the page, in degrees."""


def seen(x: Any, y: Any, z: Any = 0) -> tuple[Any, Any]:
    """A point in space on the page."""
    return x + 0.6 * np.cos(np.radians(FORWARD)) * z, y + 0.6 * np.sin(
        np.radians(FORWARD)
    ) * z


def _axes(
    pen: Pen, at: tuple[float, float], names: str = "xyz", double: bool = False
) -> None:
    for angle, name in zip((0, 90, FORWARD), names):
        pen.force(
            at,
            angle,
            f"${name}$",
            pull=True,
            length=20,
            color=BLUE if double else GREY,
            double=double,
        )


def arch_and_panel() -> None:
    """Figs. 1 and 2."""
    arch, panel = pens(2.5, "the deflected arch", "one panel")
    x = np.linspace(0, 1, 49)
    y, z = 1.5 * x * (1 - x), 0.14 * (1 - np.cos(2 * np.pi * x))
    arch.frame((-0.2, 1.1), (-0.25, 0.56))
    arch.guide(x, y)
    arch.member(*seen(x, y, z))
    arch.bars(x[::6], y[::6], *seen(x[::6], y[::6], z[::6]), color=GREY, width=0.4)
    for i, angle, name in ((0, -35, "A"), (-1, 35, "B")):
        arch.support((x[i], 0), "fixed", angle)
        arch.label((x[i], 0), name, (0, -13))
    point = seen(x[30], y[30], z[30])
    for angle, name, pull in (
        (-90, "P_y", False),
        (FORWARD, "P_z", True),
    ):
        arch.force(point, angle, f"${name}$", pull=pull, length=22 if pull else 42)
    arch.force(point, 0, pull=True, length=30)
    arch.label(point, "$P_x$", (30, 3), color=RED)
    arch.label((x[18], y[18]), "$z$", (-4, 3), color=GREY)
    _axes(arch, (0.5, -0.15))

    start, end = (0, 0), seen(1.6, 0.55, 0.9)
    panel.frame((-0.6, 1.95), (-0.6, 0.8))
    panel.guide(
        *seen(
            np.array([0, 1.6, 1.6, 1.6]),
            np.array([0, 0, 0, 0.55]),
            np.array([0, 0, 0.9, 0.9]),
        )
    )
    panel.member([0, end[0]], [0, end[1]])
    panel.hinges([0, end[0]], [0, end[1]])
    for angle, name in ((0, "x"), (90, "y"), (FORWARD + 180, "z")):
        panel.force(start, angle, f"$Q_{{{name}m}}$", length=27)
    _axes(panel, end, "XYZ", double=True)
    panel.label((0.6, 0), r"$\Delta x$", (0, -2), color=GREY)
    panel.label((1.16, -0.13), r"$\Delta y$", (3, 0), color=GREY)
    panel.label((1.38, -0.15), r"$\Delta z$", (3, -2), color=GREY)
    panel.label(start, "$m-1$", (-5, 5))
    panel.label(end, "$m$", (4, -4))


def rotations() -> None:
    """Figs. 3 to 5."""
    turns = (
        ("by the slope", r"\alpha", "X", "Y", r"\hat U", r"\hat V"),
        ("by the lateral slope", r"\zeta", r"\hat U", "Z", "U", "W"),
        ("by the twist", r"\varphi", r"\hat V", "Z", "V", "W"),
    )
    for pen, (_, angle, *names) in zip(
        pens(1.7, *(turn[0] for turn in turns), equal=True), turns
    ):
        pen.frame((-0.7, 1.3), (-0.15, 1.25))
        for direction, name, colour in zip(
            (0, 90, 27, 117), names, (GREY, GREY, BLUE, BLUE)
        ):
            pen.force(
                (0, 0),
                direction,
                f"${name}$",
                pull=True,
                length=62,
                color=colour,
                double=True,
            )
        arc = np.radians(np.linspace(0, 27, 12))
        pen.member(0.5 * np.cos(arc), 0.5 * np.sin(arc), 0.6)
        pen.label((0.5, 0.12), f"${angle}$", (3, 0))


def supports() -> None:
    """Figs. 6 and 7."""
    fork, *pair = pens(
        1.9, "a fork", "$V_A$, with its torque", "a moment about the vertical"
    )
    fork.frame((-1, 1), (-1, 1))
    fork.ax.fill([-0.09, 0.09, 0.09, -0.09], [-0.45, -0.45, 0.6, 0.6], color=INK)
    fork.member([-0.2, -0.2, 0.2, 0.2], [0.55, -0.55, -0.55, 0.55], 1.2)
    fork.hinges([-0.145, 0.145] * 2, [-0.3, -0.3, 0.42, 0.42], size=5)
    fork.support((0, -0.56), "fixed")
    fork.label((0.25, 0.1), "$z = 0$\n$\\varphi = 0$\n$V = 0$", (4, 0))
    fork.label((0, 0.62), "seen along the rib", (0, 3), color=GREY)
    x = np.linspace(0, 1, 30)
    for pen, vectors in zip(pair, ([(135, "V_A"), (45, "U_A")], [(90, "Y_c")])):
        pen.frame((-0.4, 1.4), (-0.45, 0.4))
        pen.member(x, 0.45 * x * (1 - x))
        pen.hinges([0, 1], [0, 0])
        for angle, name in vectors:
            pen.force(
                (0, 0),
                angle + 180,
                f"${name}$",
                pull=True,
                length=32,
                color=BLUE,
                double=True,
            )
            pen.force(
                (1, 0), 180 - angle, pull=True, length=32, color=BLUE, double=True
            )


def virtual_loads() -> None:
    """Figs. 8 and 9, and above them the angles at a node."""
    axes = plt.figure(figsize=(WIDTH, 4.1)).subplot_mosaic(
        "aa;bc", height_ratios=[1, 1.15]
    )
    titles = (
        "the angles at node $m$",
        "a force, for $z$",
        "a torque, for $\\varphi$",
    )
    for ax, title in zip(axes.values(), titles):
        ax.set_title(title)
    angles, force, torque = (Pen(ax, equal=True) for ax in axes.values())
    _angles(angles)
    angle = np.radians(np.linspace(52, 8, 30))
    x, y = (
        2 * (np.sin(angle[0]) - np.sin(angle)),
        2 * (np.cos(angle) - np.cos(angle[0])),
    )
    start, end = (0, 0), (x[-1], y[-1])
    for pen in (force, torque):
        pen.frame((-0.65, 2.2), (-0.5, 1.35))
        pen.member(x, y)
        pen.guide(x[[0, -1]], y[[0, -1]])
        pen.label(start, "$m-1$", (6, -4))
        pen.label(end, "$m$", (3, -7))
    for at, marker, colour, offset in (
        (start, "x", RED, (-7, 0)),
        (end, ".", BLUE, (-7, 7)),
    ):
        force.hinges(at[0], at[1], color=colour, size=9)
        force.ax.plot(*at, marker=marker, color=colour, markersize=5.5, zorder=7)
        force.label(at, r"$1/\Delta s_m$", offset, color=colour)
    force.label((0.7, 0.4), r"$\Delta s_m$", (3, -3), color=GREY)
    force.force(end, 98, "$1$", pull=True, color=BLUE, double=True)
    force.force(
        (x[-1] + 0.06, y[-1]), 188, r"$\sin\varepsilon^L_m$", color=BLUE, double=True
    )
    torque.force(start, 232, "$1$", pull=True, double=True)
    torque.force(end, 8, r"$\cos\beta_m$", pull=True, color=BLUE, double=True)
    torque.force(
        end, 98, r"$\sin\beta_m$", pull=True, color=BLUE, double=True, length=17
    )


def _angles(pen: Pen) -> None:
    """Two panels of a circle, whose tangent at the middle node is level."""
    turn = np.radians(np.linspace(-44, 44, 41))
    x, y = np.sin(turn), np.cos(turn)
    pen.frame((-1.0, 1.0), (0.62, 1.16))
    pen.member(x, y, color=PALE)
    pen.member(x[::20], y[::20], 0.8)
    pen.guide([-0.9, 0.9], [1, 1])
    pen.guide(
        [x[0], x[0] + 0.6 * np.cos(turn[0])], [y[0], y[0] - 0.6 * np.sin(turn[0])]
    )
    pen.hinges(x[::20], y[::20])
    for i, name, up in ((0, "m-1", -5), (20, "m", 5), (40, "m+1", -5)):
        pen.label((x[i], y[i]), f"${name}$", (0, up))
    pen.angle((0, 1), (180, 202), r"$\varepsilon^L_m$", 125)
    pen.angle((0, 1), (0, -22), r"$\varepsilon^R_m$", 125)
    pen.angle((-np.tan(np.radians(22)), 1), (0, 44), r"$\beta_m$", 22)
    pen.label((0.9, 1), "tangent", (3, 0), color=GREY)


def turning_axes() -> None:
    """One moment vector in the axes of two neighbouring sections."""
    (pen,) = pens(1.9, "", equal=True)
    slopes = np.radians(np.linspace(35, 0, 20))
    x = 4 * (np.sin(slopes[0]) - np.sin(slopes))
    y = 4 * (np.cos(slopes) - np.cos(slopes[0]))
    start = (0, 0)
    end = (x[-1], y[-1])
    pen.frame((-1.2, 4), (-0.3, 1.6))
    pen.member(x, y, 3, color=PALE)
    pen.label((x[10], y[10]), "$ds$", (3, -5), color=GREY)
    for at, slope in ((start, 35), (end, 0)):
        pen.force(at, slope, r"$\mathbf{t}$", pull=True, color=INK, length=62)
        pen.force(at, slope + 90, r"$\mathbf{n}$", pull=True, color=INK, length=42)
    pen.force(start, 35, pull=True, color=BLUE, double=True, length=42)
    pen.label(start, "$U$", (22, 20), color=BLUE, ha="center")
    pen.force(end, 35, "$U$", pull=True, color=BLUE, double=True, length=42)
    pen.force(end, 90, pull=True, color=BLUE, double=True, length=24)
    pen.label(end, r"$U\,\kappa\,ds$", (-5, 14), color=BLUE)
    pen.angle(end, (0, 35), "", 24)
    pen.label(end, r"$\kappa\,ds$", (27, 4))


def battens() -> None:
    """Three bays of twin ribs, racked by a shear force."""
    (pen,) = pens(1.9, "", equal=True)
    pen.frame((-0.9, 6.9), (-1.3, 1.5))
    t = np.linspace(0, 1, 21)
    joint_slope = -0.1
    drop = -0.36
    bay = 2 * joint_slope * t + (drop - 2 * joint_slope) * t**2 * (3 - 2 * t)
    s_curve = -joint_slope * 1.2 * t * (1 - t) * (1 - 2 * t)
    for number in range(3):
        for level in (0, 1.2):
            pen.member(2 * (number + t), level + drop * number + bay, 1.8)
            pen.ax.plot(2 * number + 1, level + drop * (number + 0.5), "o", color=BLUE)
    for number in range(4):
        pen.member(2 * number + 2 * s_curve, drop * number + 1.2 * t, 1.2)
        pen.ax.plot(2 * number, drop * number + 0.6, "o", color=BLUE)
    pen.force((-0.3, 0.3), 90, "$Q$", pull=True)
    pen.force((6.3, 3 * drop + 0.9), -90, "$Q$", pull=True)
    pen.dimension((0, -0.75), (2, -0.75), "$a$")
    pen.dimension((0, 0), (0, 1.2), "$b$", (-32, 0))
    pen.label((3, 1.2 + 1.5 * drop), "rib, $EI_1$", (4, 6))
    pen.label((4, 2 * drop + 0.6), "batten, $EI_b$", (6, 0))


def apparatus() -> None:
    """Fig. 12."""
    (pen,) = pens(2.3, "", equal=True)
    x, points = np.linspace(0, 80, 50), np.arange(5, 80, 10.0)
    pen.frame((-22, 112), (-12, 38))
    pen.member(x, x * (80 - x) * 0.015, 3.2, color=GREY)
    pen.ax.plot(points, points * (80 - points) * 0.015, "s", color=INK, markersize=6)
    for end, angle in ((0, -40), (80, 40)):
        pen.support((end, 0), "fixed", angle)
    pen.member([29, 29, 20], [22, 31, 31], 0.8, color=BLUE)
    pen.ax.fill(
        [0, 20, 20, 0], [27, 27, 35, 35], color=PALE, edgecolor=INK, linewidth=0.6
    )
    s = np.linspace(1, 20, 120)
    pen.member(s, 31 + 2 * np.sin(1.2 * (s - 20)), 0.6)
    pen.label((0, 31), "smoked\ndrum", (-4, 0))
    pen.label((29, 31), "leaf spring", (4, 0), color=BLUE)
    pen.label((66, 15), "weight and clamp, $P$", (7, 4))
    pen.label((80, 0), "steel angle", (12, 0))
    pen.label((40, 20), "aluminium, 12 × 2 mm", (0, -12), color=GREY)
    pen.dimension((0, -9), (80, -9), "80 cm")


def hangers_and_posts() -> None:
    """Fig. 16."""
    for pen, h in zip(
        pens(2.1, "hangers pull the rib back", "posts push it on"), (1, -1)
    ):
        deck, rib = (1 - h) / 2, (1 + h) / 2
        pen.frame((-1, 1.4), (-0.35, 1.3))
        pen.member([-0.45, 0.45], [deck, deck], 3)
        pen.support((-0.45, deck), "pinned", -90)
        pen.guide([0, 0], [0, 1])
        pen.member([0, 0.3], [deck, rib], 0.9)
        pen.member([0.3, 0.3], [rib - 0.12, rib + 0.12], 4)
        pen.hinges([0, 0.3], [deck, rib])
        pen.force((0.3, rib - 0.12), -90, "$P$", pull=True, length=16)
        pen.force((0.36, rib), 90 + 90 * h, "$P\\,z/h$", pull=h < 0)
        pen.dimension((-0.25, 0), (-0.25, 1), "$h$", (-1, 0))
        pen.label((0.15, rib), "$z$", (0, 0), color=GREY)


def mode_in_space(result: RibResult) -> None:
    """The first two buckling modes, with the strip's twist."""
    x, y = result.x[::4], result.y[::4]
    normal = np.array([-0.015 * (80 - 2 * x), np.ones_like(x)])
    normal *= 1.8 / np.hypot(*normal)
    titles = (f"mode {i + 1}, factor {result.critical_factors[i]:.2f}" for i in (0, 1))
    for pen, mode, twist in zip(
        pens(1.9, *titles, equal=True), result.modes, result.mode_twists
    ):
        z, phi = 16 * mode[::4], 16 * twist[::4]
        top, bottom = (
            np.array(seen(x + s * normal[0], y + s * normal[1], z + s * 1.8 * phi))
            for s in (1, -1)
        )
        pen.frame((-10, 90), (-12, 32))
        pen.guide(x, y)
        pen.guide(
            *seen(np.array([0, 80, 80, 0, 0]), 0, np.array([-18, -18, 22, 22, -18]))
        )
        pen.moved(*seen(x, 0, z), 0.8, color=GREY)
        pen.bars(*seen(x[::8], 0, z[::8]), *seen(x[::8], y[::8], z[::8]), color=PALE)
        pen.ax.fill(
            *np.c_[top, bottom[:, ::-1]], color=BLUE, alpha=0.35, linewidth=0, zorder=3
        )
        for edge in (top, bottom):
            pen.moved(edge[0], edge[1], 0.8, zorder=4)


def pushed_over(
    result: RibResult, share: float, magnified: float
) -> list[scene.Stroke]:
    """The strip under its weights, seen from one end."""

    def page(x: Any, y: Any, z: Any) -> Any:
        return np.array([0.6 * x + 0.9 * z, y + 0.22 * x - 0.25 * z])

    x = np.linspace(0, 80, 33)
    y, z, phi = (fields(result, name, x) for name in ("y", "deflection", "twist"))
    normal = np.array([-0.015 * (80 - 2 * x), np.ones_like(x)])
    normal *= 1.2 / np.hypot(*normal)
    top, bottom = (
        page(x + s * normal[0], y + s * normal[1], magnified * (z + s * 1.2 * phi))
        for s in (1, -1)
    )
    ground = page(np.array([0, 80, 80, 0, 0]), 0, np.array([-8, -8, 30, 30, -8]))
    axis, shadow = page(x, y, magnified * z), page(x, 0, magnified * z)
    return [
        scene.Stroke("at rest", *ground),
        scene.Stroke("at rest", *page(np.append(x, 0), np.append(y, 0), 0)),
        scene.Stroke("guide", *shadow),
        scene.several("at rest", tuple(shadow[:, 2::4]), tuple(axis[:, 2::4])),
        scene.several("bar", top, bottom),
        scene.Stroke("cable", *top),
        scene.Stroke("cable", *bottom),
        scene.arrows(axis[0, 2::4], axis[1, 2::4], 0, -2 - 5 * share, 1.0),
        scene.arrows(axis[0, 16] - 8.2, axis[1, 16] + 2.3, 7.2, -2, 1.0),
    ]
