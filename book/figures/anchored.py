"""Drawings for the 1948 chapter."""

import numpy as np
from stuessi import SuspensionBridge
from stuessi.core.polygon import funicular_polygon
from stuessi.plots.pen import Pen
from stuessi.plots.style import BLUE, GREY, INK, ORANGE, PALE, RED, THEORIES

from book.figures import canvas, fields, hanging, legend_below, pens, scene
from book.figures.explorer import Curve, Explorer, Panel, Slider, State


def beam_polygon() -> None:
    """Abb. 1."""
    (pen,) = pens(2.1, "")
    x, loads = np.arange(7.0), np.array([0, 1, 1, 2.4, 1, 1, 0])
    M = -0.5 - funicular_polygon(np.ones(6), loads) / 7
    pen.frame((-1, 7), (-1.75, 0.65))
    pen.member([0, 6], [0, 0])
    pen.support((0, 0), "pinned")
    pen.support((6, 0), "roller")
    pen.ax.fill_between(x, M, -0.5, color=BLUE, alpha=0.1, linewidth=0)
    pen.moved([*x, 0], [*M, -0.5])
    for i, name in enumerate(["", "m-1", "m", "m+1", ""], start=1):
        pen.force(
            (i, 0), -90, f"$P_{{{name}}}$" if name else "", length=14 + 4 * loads[i]
        )
        if name:
            pen.guide([i, i], [0, M[i]])
            pen.label((i, M[i]), f"$M_{{{name}}}$", (3 * (i - 3), -3))
    for i, name in ((2, "m"), (3, "m+1")):
        pen.dimension((i, -0.38), (i + 1, -0.38), r"$\Delta x$")
        pen.label((i + 0.5, -0.85), f"slope $Q_{{{name}}}$", color=BLUE)


def node() -> None:
    """Abb. 2."""
    (pen,) = pens(3.3, "")
    x = np.arange(3.0)
    at_rest = np.array([2.5, 1.85, 1.6])
    eta = np.array([0.2, 0.36, 0.32])
    cable = at_rest - eta
    pen.frame((-1.3, 3.6), (-1.35, 3.2))
    pen.guide([0.4, 2], [3, 3])
    pen.guide(x, at_rest)
    pen.guide([0, 2], [0, 0])

    pen.member(x, cable, 1.4)
    pen.hinges(1, cable[1])
    pen.force((1, cable[1]), -90, "$V_m$", pull=True, length=20)
    pen.force((0, cable[0]), 180, "$N$", pull=True)
    pen.force((0, cable[0]), 90, "$N$ × slope", pull=True)
    pen.force((2, cable[2]), 0, "$N$", pull=True)
    pen.force((2, cable[2]), -90, pull=True, length=16)
    text = "$N$ × slope"
    pen.label((2, cable[2]), text, (5, -9), color=RED)
    pen.dimension((1, at_rest[1]), (1, 3), "$y_m$")
    pen.moved([1, 1], [at_rest[1], cable[1]], 0.9)
    pen.label((1, at_rest[1] - 0.17), r"$\eta_m$", (3, 0), color=BLUE)

    s = np.linspace(0, 2, 20)
    pen.member(s, -np.polyval(np.polyfit(x, eta, 2), s), 3)
    pen.force((0.95, -eta[1]), 90, "$V_m$", pull=True, length=26)
    pen.force((1.05, -eta[1] + 0.03), -90, length=25)
    pen.label((1.05, 0), "$K_m(g + p)$", (4, 3), color=RED)
    pen.couple((0, -eta[0]), "$M_{m-1}$", clockwise=True, side=180)
    pen.couple((2, -eta[2]), "$M_{m+1}$", clockwise=False, side=0)
    pen.force((0, -eta[0]), 90, "$Q_m$", length=24)
    pen.force((2, -eta[2]), -90, "$Q_{m+1}$", length=22, pull=True)
    pen.label((1, -eta[1]), "node $m$", (0, -5))
    for i in (0, 1):
        pen.dimension((i, -1.3), (i + 1, -1.3), r"$\Delta x$")


def cable_element() -> None:
    """An element of the cable before and after it moves."""
    (pen,) = pens(2.0, "", equal=True)
    pen.frame((-0.8, 4.6), (-1.75, 0.4))
    pen.guide([0, 3.3, 3.3], [0, 0, -1.6])
    pen.guide([2.7, 2.7], [0, -1])
    pen.guide([2.7, 3.3], [-1, -1])
    pen.member([0, 2.7], [0, -1], 1.4)
    pen.moved([0, 3.3], [0, -1.6], 1.4)
    pen.hinges([0, 2.7, 3.3], [0, -1, -1.6])
    pen.angle((0, 0), (0, -20.3), r"$\alpha$", 50)
    pen.label((1.9, -0.7), "$ds$", (3, 4))
    pen.label((1.8, -0.87), r"$(1 + \varepsilon)\,ds$", (-3, -4), color=BLUE)
    pen.dimension((0, 0), (2.7, 0), "$dx$", (0, 8))
    pen.dimension((2.7, 0), (3.3, 0), r"$d\xi$", (0, 8))
    pen.dimension((3.3, 0), (3.3, -1), "$dy$", (10, 0))
    pen.dimension((3.3, -1), (3.3, -1.6), r"$d\eta$", (10, 0))


def main_span(pen: Pen, bridge: SuspensionBridge) -> None:
    """The chain, hangers, towers and girder. The towers straddle the bearings."""
    x = np.linspace(0, 240, 13)
    chain = bridge.cable_line("main", x)[0]
    pen.member(x, chain, 1.3)
    pen.bars(x[1:-1], 0, x[1:-1], chain[1:-1])
    pen.member([0, 240], [0, 0])
    for end, kind in ((0, "pinned"), (240, "roller")):
        legs = [end - 16, end, end + 16], [-8, chain[0], -8]
        pen.member(*legs, 3.5, color=PALE, zorder=0)
        pen.member([end - 20, end + 20], [-8, -8], 1.5, color=PALE, zorder=0)
        pen.hinges(end, chain[0])
        pen.support((end, 0), kind)


def whole_bridge(bridge: SuspensionBridge) -> None:
    """From anchor to anchor, with the live load on the girder."""
    (pen,) = pens(2.3, "")
    pen.frame((-122, 362), (-22, 29))
    main_span(pen, bridge)
    for tower, anchor in ((0, -110), (240, 350)):
        pen.member([tower, anchor], [27, -0.5], 1.3)
        pen.support((anchor, -0.5), "pinned")
    for x in range(15, 121, 15):
        pen.force((x, 0), -90, length=12, pull=True)
    pen.member([0, 120], [-0.7, -0.7], 1.0, color=RED)
    pen.label((70, 0), "$p$ = 2.4 t/m", (0, -14), color=RED)
    pen.guide([0, 240], [27, 27])
    pen.dimension((120, 2), (120, 27), "$f$ = 25 m")
    pen.dimension((0, -21), (240, -21), "$l$ = 12 × 20 m")
    pen.dimension((-110, -21), (0, -21), "110 m")
    pen.dimension((240, -21), (350, -21), "110 m")


def end_panel() -> None:
    """Abb. 3."""
    (pen,) = pens(2.6, "")
    e, x, cable = 0.35, np.array([-0.35, 1, 2, 2.5]), np.array([2.7, 1.6, 1.05, 0.9])
    pen.frame((-1.4, 3.4), (-1.15, 2.8))
    pen.member([-e, -e], [-0.4, 2.7], 2)
    pen.member(x, cable, 1.4)
    pen.member([0, 2.5], [0, 0], 3)
    pen.bars(x[1:3], 0, x[1:3], cable[1:3])
    pen.hinges(x[:3], cable[:3])
    pen.support((0, 0), "pinned")
    chord = float(np.interp(0, x, cable))
    pen.guide([0, 0, 2.5], [0, chord, chord])
    for i in (1, 2):
        pen.dimension((i, cable[i]), (i, chord), f"$y_{i}$")
        pen.label((i, 0), str(i), (0, -4))
        pen.dimension((i - 1, -0.7), (i, -0.7), r"$\Delta x$")
    pen.label((0, 0), "A", (4, 4))
    pen.label((-e, 1.4), "tower", (-5, 0))
    pen.dimension((-e, -0.7), (0, -0.7), "$e$")
    pen.dimension((-e, -1.1), (1, -1.1), "$a$")


def eccentricity(bridge: SuspensionBridge, e: float) -> None:
    """Abb. 4, for the 1940 bridge, with what the eccentricity adds."""
    (moments, shears), (more_moment, more_shear) = canvas(3.7, 2, 2, sharex=True)
    centred, offset = (
        bridge.replace(main={"eccentricity": v}).worksheet_1948() for v in (0, e)
    )
    x, M, M_e = centred.x, centred.first_pass.moment, offset.first_pass.moment
    solid = {"color": ORANGE, "linestyle": "-"}
    for axes, values, label, look in (
        ((moments, shears), M, "bearings at the towers", THEORIES["melan"]),
        ((moments, shears), M_e, f"$e$ = {e:g} m", solid),
        (
            (more_moment, more_shear),
            M_e - M,
            "the difference",
            {"color": INK, "linestyle": "-"},
        ),
    ):
        axes[0].plot(x, values, label=label, **look)
        axes[1].plot(
            np.repeat(x, 2)[1:-1], np.repeat(np.diff(values) / np.diff(x), 2), **look
        )
    hanging(moments, "moment (t·m)")
    hanging(more_moment, "added moment (t·m)")
    shears.set(ylabel="shear (t)")
    more_moment.set(xlabel="$x$ (m)", xticks=range(0, 241, 60))
    more_shear.set(xlabel="$x$ (m)", ylabel="added shear (t)")
    legend_below([moments, more_moment])


def moving_cable() -> None:
    """Abb. 5."""
    (pen,) = pens(2.3, "")
    x = np.linspace(0, 1, 61)
    cable, eta = 0.12 + (2 * x - 1) ** 2, 0.12 * np.sin(2 * np.pi * x)
    xi = -0.075 * np.cumsum(4 * (1 - 2 * x) * np.gradient(eta, x)) / 60
    xi -= xi[-1] * x
    pen.frame((-0.06, 1.06), (-0.35, 1.2))
    pen.guide(x, cable)
    pen.guide([0, 1], [0, 0])
    pen.member(x + xi, cable - eta, 1.4)
    pen.member(x, -eta, 3)
    pen.bars(x[5:-1:5], -eta[5:-1:5], (x + xi)[5:-1:5], (cable - eta)[5:-1:5])
    for end, kind in ((0, "pinned"), (1, "roller")):
        pen.pier((end, 0), cable[0])
        pen.support((end, 0), kind)
    i = 10
    pen.moved(
        [x[i], x[i], x[i] + xi[i]], [cable[i], cable[i] - eta[i], cable[i] - eta[i]]
    )
    pen.hinges([x[i], x[i] + xi[i]], [cable[i], cable[i] - eta[i]], BLUE)
    pen.label(
        (x[i], cable[i]),
        r"a point sinks by $\eta$ and moves by $\xi$",
        (5, 4),
        color=BLUE,
    )
    pen.force((0.5 + xi[30], 0.2), 0, pull=True, length=22)
    pen.label((0.5, 0.22), "the hangers pull back", (0, 12), color=RED)
    pen.label((0.25, -0.12), "loaded half", (0, -6), color=GREY)


def added_loads(bridge: SuspensionBridge) -> None:
    """The three parts of Δp, per length."""
    ax, sheet = canvas(2.6), bridge.replace(main={"panels": 240}).worksheet_1948()
    loads = sheet.added_loads(sheet.first_pass)
    for name, label in (
        ("curvature", r"$N (y′^2 \eta′)′$"),
        ("hanger_tilt", r"$\Delta H′\,y′$"),
        ("pull_variation", r"$\Delta H\,y″$"),
    ):
        ax.plot(sheet.x[1:-1], loads[name][1:-1] / sheet.x[1], label=label)
    hanging(ax, "added load (t/m)")
    ax.set_xlabel("$x$ (m)")
    legend_below(ax)


def explorer(bridge: SuspensionBridge) -> Explorer:
    """From a beam on a cable to a cable with a beam."""
    x = np.linspace(0, 240, 49)

    def state(EI: float, load: float) -> State:
        loads = [{"intensity": load, "end": 120}]
        model = bridge.replace(main={"EI": 1e6 * EI, "panels": 48}, loads=loads)
        elastic, melan = model.solve("elastic"), model.solve("melan")
        M, w = fields(melan, "moment", x), fields(melan, "deflection", x)
        hangers = melan.spans["main"]
        curves = [
            Curve(
                0,
                "first-order theory",
                x,
                fields(elastic, "moment", x),
                THEORIES["elastic"],
            ),
            Curve(0, "deflection theory", x, M, THEORIES["melan"]),
            Curve(
                1,
                "",
                elastic.spans["main"].hanger_x,
                elastic.spans["main"].hanger_forces / 5 - 5.4,
                THEORIES["elastic"],
            ),
            Curve(
                1,
                "",
                hangers.hanger_x,
                hangers.hanger_forces / 5 - 5.4,
                THEORIES["melan"],
            ),
            Curve(
                1,
                "live load",
                [0, 120, 120, 240],
                [load, load, 0, 0],
                {"color": INK, "linestyle": "-"},
            ),
        ]
        readings = {"quarter-point moment (t·m)": M[12], "deflection there (m)": w[12]}
        return State(curves, readings, scene.suspension(melan, along=False))

    return Explorer(
        [
            Slider(
                "girder stiffness (10⁶ t·m²)",
                [0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10],
                5,
            ),
            Slider("live load (t/m)", [0.6, 1.2, 1.8, 2.4, 3.0, 3.6], 3),
        ],
        [
            Panel("x (m)", "moment (t·m)", down=True),
            Panel("x (m)", "added hanger load (t/m)"),
        ],
        state,
        "As the girder gets softer its moments vanish, and the hangers take the load as it stands.",
        "A girder of {} × 10⁶ t·m², with {} t/m on its left half",
    )
