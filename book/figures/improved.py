"""Drawings for the 1940 chapter."""

from functools import cache
from typing import Any

import numpy as np
from stuessi import StiffenedArch, SuspensionBridge
from stuessi.plots import sketch
from stuessi.plots.pen import Pen
from stuessi.plots.sketches import arch as arch_sketch
from stuessi.plots.style import (
    BLUE,
    GREY,
    INK,
    ORANGE,
    PRINTED,
    RED,
    THEORIES,
    zero_line,
)
from stuessi.structures.suspension_bridge.worksheets import Worksheet1940

from book.chapter import THEORY_NAMES
from book.figures import batch_fields, canvas, hanging, legend_below, pens, scene
from book.figures.anchored import main_span
from book.figures.explorer import Curve, Explorer, Panel, Slider, State

K = r"$H_\mathrm{cr}\,l^2/EI$"


def two_systems() -> None:
    """Abb. 1 and 2."""
    both = pens(1.9, "a suspension bridge", "a stiffened arch")
    x = np.linspace(0, 1, 11)
    y, eta = 4 * x * (1 - x), 0.13 * np.sin(2 * np.pi * x)
    for pen, chord, sign, deck in zip(both, (1.3, 0), (-1, 1), (0, 1.3)):
        pen.frame((-0.2, 1.2), (-0.35, 1.55))
        pen.guide(x, chord + sign * y)
        pen.guide([0, 1], [deck, deck])
        pen.guide([0, 1], [chord, chord])
        pen.member(x, chord + sign * y - eta, 1.3)
        pen.member(x, deck - eta, 2.6)
        pen.bars(
            x[1:-1],
            (deck - eta)[1:-1],
            x[1:-1],
            (chord + sign * y - eta)[1:-1],
            width=0.4,
        )
        for end, kind, name in ((0, "pinned", "A"), (1, "roller", "B")):
            pen.support((end, deck), kind)
            pen.label((end, deck), name, (14 * end - 7, 1))
            pen.hinges(end, chord)
            pen.force(
                (end, chord), 180 * (end == (sign > 0)), "$H$", pull=sign < 0, length=16
            )
        pen.dimension((0.45, chord), (0.45, chord + sign * 0.99), "$y$")
        pen.label(
            (0.25, deck - 0.13), r"$\eta$", (0, -3 if sign < 0 else 9), color=BLUE
        )


def arch_joint() -> None:
    """Abb. 3: how a joint moves, and its free body."""
    moves, body = pens(2.6, "the movements", "the free body")
    x = np.array([0, 1, 2.0])
    y = np.array([0.1, 1.15, 1.6])
    moved_x = x + np.array([0.15, 0.32, 0.38])
    moved_y = y - np.array([0.2, 0.42, 0.5])
    joint = (moved_x[1], moved_y[1])

    moves.frame((-0.3, 2.6), (-0.5, 2.9))
    moves.guide(x, y)
    moves.guide([1, 1], [y[1], 2.7])
    moves.guide([0.3, 2.1], [2.7, 2.7])
    moves.member(moved_x, moved_y, 1.8)
    moves.member([0.3, 2.1], [2.28, 2.28], 3)
    moves.member([joint[0], 1.14], [joint[1], 2.28], 0.8)
    moves.hinges([*moved_x, 1.14], [*moved_y, 2.28])
    moves.moved([1, 1, joint[0]], [y[1], joint[1], joint[1]], 0.8)
    moves.label((1, joint[1] + 0.17), r"$\eta_m$", (-3, 0), color=BLUE)
    moves.label((1.12, joint[1]), r"$\xi_m$", (0, 2), color=BLUE)
    moves.dimension((1, 2.42), (1.14, 2.42), "$u$")
    moves.dimension((0.55, y[1]), (0.55, 2.7), "$h_m$", (-1, 0))
    moves.label((2.1, 2.28), "girder", (4, 0), color=GREY)
    moves.label(joint, "$m$", (4, -4))

    left = (moved_x[0], moved_y[0])
    right = (moved_x[2], moved_y[2])
    body.frame((-0.7, 3.4), (-1.0, 2.4))
    body.member(moved_x, moved_y, 1.8)
    body.hinges(*joint)
    body.guide([left[0], 1.0], [left[1]] * 2)
    body.label((0.6, left[1]), r"$\varphi_m$", (2, 2))
    body.force(joint, -90, r"$V_m + \Delta V_m$", length=34)
    body.force(joint, 0, pull=True, length=28)
    body.label(joint, "$W_m$", (22, -4), color=RED)
    body.force(left, 0, "$H_m$")
    body.force(left, 90, r"$H_m\tan\varphi_m$")
    body.force(right, 180, "$H_{m+1}$", length=20)
    body.force(right, -90, length=20)
    body.label(right, r"$H_{m+1}\tan\varphi_{m+1}$", (-12, 22), color=RED, ha="left")


def buckled(arch: StiffenedArch) -> None:
    """Abb. 4, with the buckling mode."""
    drawn, moved = canvas(4, 1, 2, height_ratios=[1.25, 1])
    sketch(arch, drawn)
    pen, result, deck = Pen(moved), arch.solve(), arch.rise + (arch.crown_post or 0)
    x, scale = result.post_x, 3.0
    y, eta = (
        4 * arch.rise * x * (arch.span - x) / arch.span**2,
        np.interp(x, result.x, result.modes[0]),
    )
    joints = x + scale * result.joint_movements[0], y - scale * eta
    pen.frame(drawn.get_xlim(), (-3, deck + 4))
    pen.guide(x, y)
    pen.guide(x[[0, -1]], [deck, deck])
    pen.moved(*joints, 1.5)
    pen.moved(result.x, deck - scale * result.modes[0], 3)
    pen.bars(
        joints[0][1:-1], joints[1][1:-1], x[1:-1], deck - scale * eta[1:-1], color=BLUE
    )
    pen.hinges(*joints, BLUE)
    for i, name in enumerate("A12345"):
        pen.label((joints[0][i], joints[1][i]), name, (3, -4))


def _k(arch: StiffenedArch, theory: str = "improved", **changes: Any) -> float:
    model = arch.replace(**changes)
    return float(model.solve(theory).critical_thrusts[0] * model.span**2 / model.EI[0])


def rise_and_posts(arch: StiffenedArch) -> None:
    """Abb. 5 and 6."""
    left, right = canvas(2.8, 2, sharey=True)
    l, ratios, posts = (
        arch.span,
        np.linspace(0.001, 0.4, 25),
        np.geomspace(2e-4, 0.2, 40),
    )
    for label, theory, look, post in (
        ("deflection theory", "classical", "classical", 1),
        (r"with $\xi$", "improved", "rode", 1e9),
        (r"with $\xi$ and leaning posts", "improved", "improved", arch.crown_post),
    ):
        k = [_k(arch, theory, rise=r * l, crown_post=post) for r in ratios]
        left.plot(ratios, k, label=label, **THEORIES[look])
        k = [
            _k(arch, theory, crown_post=h * l if look == "improved" else post)
            for h in posts
        ]
        right.plot(posts, k, **THEORIES[look])
    left.plot([0.2, 0.2], [26.80, 40.79], label="printed", **PRINTED)
    right.plot([0.05], [26.80], **PRINTED)
    left.set(xlabel="$f/l$", ylabel=K, ylim=(0, 45), title="$h_c = l/20$")
    right.set(xlabel="$h_c/l$", title="$f = l/5$")
    legend_below(left)


def crown_and_panels(arch: StiffenedArch) -> None:
    """Abb. 7 and 8."""
    left, right = canvas(2.7, 2)
    ratios, counts = np.linspace(0.001, 0.4, 25), np.arange(3, 21)
    for girder, label in (
        ("held", "restrained: three half-waves"),
        ("sliding", "sliding: two half-waves"),
    ):
        k = [_k(arch, rise=r * arch.span, crown_post=0, girder=girder) for r in ratios]
        left.plot(ratios, k, label=label)
    right.plot(
        counts,
        [_k(arch, rise=1e-3, panels=n) for n in counts],
        marker="o",
        markersize=3,
        color=BLUE,
        linewidth=0.6,
    )
    right.axhline(4 * np.pi**2, color=GREY, linestyle=":")
    right.annotate(r"$4\pi^2$", (3, 4 * np.pi**2), (0, 3), textcoords="offset points")
    left.set(
        xlabel="$f/l$",
        ylabel=K,
        ylim=(0, 100),
        title="crown hinged to the girder",
    )
    right.set(xlabel="panels", ylabel=K, xticks=range(4, 21, 4), title="a flat arch")
    legend_below(left)


def cable_element() -> None:
    """Abb. 9."""
    (pen,) = pens(2.2, "")
    s = np.linspace(0, 1, 20)
    y = 1 - 0.9 * s + 0.25 * s**2
    pen.frame((-1.1, 2.3), (-0.5, 1.6))
    pen.member(s, y, 1.8)
    pen.force((0, 1), 180, "$H$", pull=True)
    pen.force((0, 1), 90, r"$H\tan\varphi$", pull=True, length=20)
    pen.force((1, y[-1]), 0, "$H + dH$", pull=True)
    pen.force((1, y[-1]), -90, pull=True, length=20)
    pen.label(
        (1, y[-1]),
        r"$H\tan\varphi + d(H\tan\varphi)$",
        (5, -14),
        color=RED,
    )
    pen.force((0.5, 0.6125), -90, "$v\\,dx$", pull=True)
    pen.force((0.5, 0.6125), 0, "$w\\,dx$", pull=True)
    pen.guide([0, 0.45], [1, 1])
    pen.label((0.25, 0.98), r"$\varphi$", (0, -1))
    pen.dimension((0, -0.42), (1, -0.42), r"$dx + d\xi$")


def numbered(bridge: SuspensionBridge) -> None:
    """Abb. 10: the points of the tables, and the two parts of the load."""
    (pen,) = pens(2.9, "")
    x = np.linspace(0, 240, 13)
    pen.frame((-62, 262), (-33, 29))
    main_span(pen, bridge)
    for tower, outwards in ((0, -20), (240, 20)):
        pen.member([tower, tower + outwards], [27, 22], 1.3)
    for m in range(1, 12):
        pen.label((x[m], 0), str(m), (0, -4))
    pen.dimension((40, -10), (60, -10), "20 m")
    pen.line_load((0, -22), (240, -22), arrows=25)
    pen.line_load((0, -29), (118, -29), arrows=13)
    pen.line_load((122, -29), (240, -29), angle=90, arrows=13)
    pen.label((0, -20), "symmetric\n$g + p/2$", (-8, 0))
    pen.label((0, -29), "antisymmetric\n$\\pm p/2$", (-8, 0))


def correction(sheet: Worksheet1940) -> None:
    """Abb. 11."""
    axes = canvas(4.9, 2, 4, sharex=True).T.ravel()
    chain: Any = sheet.passes[1].correction
    diagrams = {
        r"$\eta$ (m)": sheet.passes[0].deflection,
        r"$\eta′$": chain.slope,
        r"$\xi′$": chain.widening,
        r"$\xi$ (m)": chain.xi,
        r"$\chi′$ (1/m)": -chain.w,
        r"$\chi$": chain.dH,
        r"$\Delta Q$": chain.dQ,
        r"$\Delta M$ (m)": chain.dM,
    }
    for letter, ax, (label, values) in zip("abcdefgh", axes, diagrams.items()):
        ax.plot(sheet.x, values, color=INK, marker="o", markersize=2)
        ax.fill_between(sheet.x, values, color=INK, alpha=0.07, linewidth=0)
        ax.set_title(f"({letter})  {label}")
        zero_line(ax)
    axes[0].invert_yaxis()  # η is positive downwards
    for ax in axes[[3, 7]]:
        ax.set(xlabel="$x$ (m)", xticks=range(0, 241, 60))


def result(sheet: Worksheet1940, printed: Any) -> None:
    """Abb. 12."""
    moments, deflections = canvas(4, 1, 2, sharex=True, height_ratios=[3, 2])
    for one, theory in ((sheet.passes[0], "classical"), (sheet.passes[-1], "improved")):
        moments.plot(sheet.x, one.moment, label=theory, **THEORIES[theory])
        deflections.plot(sheet.x, one.deflection, **THEORIES[theory])
    moments.plot([60, 60, 180, 180], printed, label="printed", **PRINTED)
    hanging(moments, "moment (t·m)")
    hanging(deflections, "deflection (m)")
    deflections.set_xlabel("$x$ (m)")
    legend_below(moments)


def fit(heights: Any, misfits: Any, sheet: Worksheet1940, printed: Any) -> None:
    """The fit of the shortest hanger, and the passes that it gives."""
    left, right = canvas(2.4, 2)
    left.plot(heights, misfits, color=ORANGE)
    left.set(xlabel="shortest hanger (m)", ylabel="r.m.s. misfit (t·m)", ylim=(0, None))
    right.plot(
        [one.moment[3] for one in sheet.passes],
        label="ours, with 2 m",
        **THEORIES["improved"],
    )
    right.plot(printed, label="printed", **PRINTED)
    right.set(xlabel="pass", ylabel="moment at node 3 (t·m)")
    right.set_xticks(range(5), "12345")
    right.legend()


def _toppling(arch: StiffenedArch, eta: Any, xi: Any) -> list[scene.Stroke]:
    x, deck = np.linspace(0, arch.span, len(eta)), arch.rise + (arch.crown_post or 0)
    y = 4 * arch.rise * x * (arch.span - x) / arch.span**2
    joints, heads = (x + 2 * xi, y - 2 * eta), (x, deck - 2 * eta)
    return [
        scene.Stroke("at rest", x, y),
        scene.Stroke("at rest", x, deck + 0 * x),
        scene.several("bar", *((u[1:-1], v[1:-1]) for u, v in (joints, heads))),
        scene.Stroke("cable", *joints),
        scene.Stroke("beam", *heads),
        scene.arrows(x[1:-1], heads[1][1:-1] + 4.5, 0, -4, 1.1),
        scene.pins(x[[0, -1, 0, -1]], [0, 0, deck, deck], 1.8),
        scene.rollers(x[-1], deck, 1.8),
    ]


def arch_explorer(arch: StiffenedArch) -> Explorer:
    """The arch buckles from ever shorter posts."""
    posts, rises = [0.1, 0.25, 0.5, 1, 1.5, 2, 3, 4, 5, 7, 10, 14], [10, 15, 20, 25, 30]
    thrusts = {f: [_k(arch, rise=f, crown_post=h) for h in posts] for f in rises}
    old = _k(arch, "classical")

    def state(post: float, rise: int) -> State:
        model = arch.replace(crown_post=post, rise=rise)
        result, k = model.solve(), thrusts[rise][posts.index(post)]
        x, eta = result.post_x, np.interp(result.post_x, result.x, result.modes[0])
        eta, xi = np.sign(eta[1]) * np.array([eta, result.joint_movements[0]])
        curves = [
            Curve(0, "deflection theory", [0, 14], [old, old], THEORIES["classical"]),
            Curve(0, "improved", posts, thrusts[rise], THEORIES["improved"]),
            Curve(0, "this arch", post, k, {"color": INK, "linestyle": "-"}),
            Curve(1, "down, η", x, eta, {"color": INK, "linestyle": ":"}),
            Curve(1, "along, ξ", x, xi, {"color": ORANGE, "linestyle": "-"}),
        ]
        return State(curves, {"critical H l²/EI": k}, _toppling(model, eta, xi))

    return Explorer(
        [Slider("crown post (m)", posts, 6), Slider("rise (m)", rises, 4)],
        [
            Panel("crown post (m)", "critical H l²/EI"),
            Panel("x (m)", "movement of the joints"),
        ],
        state,
        "A steeper arch moves further along the span as it buckles, and shorter posts lean more.",
        "A crown post of {} m and a rise of {} m, on a span of 100 m",
        2.0,
    )


def explorer(bridge: SuspensionBridge) -> Explorer:
    """A load crosses the bridge."""
    x = np.linspace(0, 240, 49)
    fronts = list(range(20, 341, 20))
    cases = [
        [{"intensity": 2.4, "start": max(front - 120, 0), "end": min(front, 240)}]
        for front in fronts
    ]

    @cache
    def solved(hanger: float) -> tuple[SuspensionBridge, dict[str, Any]]:
        model = bridge.replace(main={"panels": 48}, cable={"shortest_hanger": hanger})
        theories = ("melan", "rode", "improved", "exact")
        return model, {
            t: batch_fields(model.solve_many(cases, t), "moment", x) for t in theories
        }

    def state(front: int, hanger: float) -> State:
        model, batches = solved(hanger)
        case = fronts.index(front)
        moments = {theory: batch[case] for theory, batch in batches.items()}
        nonlinear = model.replace(loads=cases[case]).solve("exact")
        curves = [
            Curve(panel, THEORY_NAMES[theory], x, M - less, THEORIES[theory])
            for panel, less in enumerate((0, moments["exact"]))
            for theory, M in moments.items()
        ]
        largest = {f"{c.label}, largest moment (t·m)": c.y.max() for c in curves[:4]}
        return State(curves, largest, scene.suspension(nonlinear, along=True))

    return Explorer(
        [
            Slider("front of a 120 m load (m)", fronts, 5),
            Slider("shortest hanger (m)", [1, 1.5, 2, 4, 8], 2),
        ],
        [
            Panel("x (m)", "moment (t·m)", True),
            Panel("x (m)", "error (t·m)", True),
        ],
        state,
        "The theories differ most when the load stands on one side, and hardly when it is central.",
        "The load ends at $x$ = {} m, and the shortest hanger is {} m long",
    )


def loaded_arches(*arches: dict[str, Any]) -> None:
    """For each arch's results by theory: its deflected shape, and its moments."""
    shapes, moments = canvas(4.3, 2, 2, height_ratios=[1, 1.25])
    for results, shape, ax in zip(arches, shapes, moments):
        exact, pen = results["exact"], Pen(shape)
        pen.measures = False
        arch_sketch.structure(exact.model, pen)
        pen.frame((-4, 64), (-4.5, 16))
        for drawn in (*shape.lines, *shape.collections):
            drawn.set_alpha(0.25)
        scale = 1.6 / exact.deflection.max()
        girder, rib = arch_sketch.lines(exact)
        for x, y, right, down in (girder, rib):
            pen.moved(x + scale * right, y - scale * down)
        joints = rib.x + scale * rib.right, rib.y - scale * rib.down
        feet = rib.x, girder.y - scale * rib.down
        pen.bars(*(ends[1:-1] for ends in (*joints, *feet)), color=BLUE, width=0.9)
        shape.set_title("tied" if exact.model.girder == "tie" else "under a deck")
        for theory, result in results.items():
            ax.plot(result.x, result.moment, label=theory, **THEORIES[theory])
        hanging(ax, "moment (kN·m)" if ax is moments[0] else "")
        ax.set(xlabel="$x$ (m)", xticks=range(0, 61, 15), ylim=(3100, -3100))
    legend_below(moments)
