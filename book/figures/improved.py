"""Drawings for the 1940 chapter."""

from typing import Any

import numpy as np
from stuessi import StiffenedArch, SuspensionBridge
from stuessi.plots import sketch
from stuessi.plots.pen import Pen
from stuessi.plots.sketches import arch as arch_sketch
from stuessi.plots.style import BLUE, GREY, INK, ORANGE, PRINTED, THEORIES, zero_line
from stuessi.structures.suspension_bridge.worksheets import Worksheet1940

from book.figures import canvas, fields, hanging, legend_below, pens, scene
from book.figures.explorer import Curve, Explorer, Panel, Slider, State

K = r"$H_{kr}\,l^2/EJ$"


def two_systems() -> None:
    """Abb. 1 and 2."""
    both = pens(1.9, "Abb. 1: suspension bridge", "Abb. 2: stiffened arch")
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
    """Abb. 3."""
    (pen,) = pens(2.6, "")
    x, y = np.array([0, 1, 2.0]), np.array([0.3, 1.25, 1.7])
    xi, eta = np.array([0.1, 0.2, 0.24]), np.array([0.2, 0.34, 0.42])
    pen.frame((-1, 3.2), (-0.4, 2.9))
    pen.guide(x, y)
    pen.guide([1, 1], [y[1], 2.7])
    pen.guide([0.3, 2.1], [2.7, 2.7])
    pen.guide([xi[0], 0.8], [y[0] - eta[0]] * 2)
    pen.label((0.42, y[0] - eta[0]), r"$\varphi_m$", (0, 2))
    pen.member(x + xi, y - eta, 1.8)
    pen.member([0.3, 2.1], [2.36, 2.36], 3)
    joint = (1 + xi[1], y[1] - eta[1])
    pen.member([joint[0], 1.05], [joint[1], 2.36], 0.8)
    pen.hinges([*(x + xi), 1.05], [*(y - eta), 2.36])
    pen.moved([1, 1, joint[0]], [y[1], joint[1], joint[1]], 0.8)
    pen.label((1, joint[1] + 0.15), r"$\eta_m$", (-3, 0), color=BLUE)
    pen.label((1.1, joint[1]), r"$\xi_m$", (0, 1), color=BLUE)
    pen.force(joint, -90, r"$V_m + \Delta V_m$", pull=True)
    pen.force(joint, 0, "$W_m$", pull=True, length=28)
    pen.force((xi[0], y[0] - eta[0]), 0, "$H_m$")
    pen.force((2 + xi[2], y[2] - eta[2]), 180, "$H_{m+1}$")
    pen.label((1.025, 2.36), "$a$", (3, 4), color=BLUE)
    pen.dimension((0.6, y[1]), (0.6, 2.7), "$h_m$", (-1, 0))
    pen.label((0.3, 2.36), "girder", (-4, 0), color=GREY)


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
    for i, name in enumerate("A1234m"):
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
        ("classical", "classical", "classical", 1),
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
    left.set(xlabel="$f/l$", ylabel=K, ylim=(0, 45), title="Abb. 5: $h_m = l/20$")
    right.set(xlabel="$h_m/l$", title="Abb. 6: $f = l/5$")
    legend_below(left)


def crown_and_panels(arch: StiffenedArch) -> None:
    """Abb. 7 and 8."""
    left, right = canvas(2.7, 2)
    ratios, counts = np.linspace(0.001, 0.4, 25), np.arange(3, 21)
    for girder, label in (
        ("held", "held: three half-waves"),
        ("sliding", "sliding: two half-waves"),
    ):
        k = [_k(arch, rise=r * arch.span, crown_post=0, girder=girder) for r in ratios]
        left.plot(ratios, k, label=label)
    right.plot(
        counts,
        [_k(arch, rise=1e-3, panels=n) for n in counts],
        marker="o",
        markersize=3,
    )
    right.axhline(4 * np.pi**2, color=GREY, linestyle=":")
    right.annotate(r"$4\pi^2$", (3, 4 * np.pi**2), (0, 3), textcoords="offset points")
    left.set(
        xlabel="$f/l$",
        ylabel=K,
        ylim=(0, 100),
        title="Abb. 7: crown hinged to the girder",
    )
    right.set(
        xlabel="panels", ylabel=K, xticks=range(4, 21, 4), title="Abb. 8: flat arch"
    )
    left.legend(loc="lower left")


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
        color=THEORIES["improved"]["color"],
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
    cable = bridge.cable_line("main", x)[0]
    pen.frame((-62, 262), (-29, 29))
    pen.member(x, cable, 1.3)
    pen.member([0, 240], [0, 0])
    pen.bars(x[1:-1], 0, x[1:-1], cable[1:-1])
    for end, out, kind in ((0, -20, "pinned"), (240, 20, "roller")):
        pen.pier((end, 0), cable[0])
        pen.support((end, 0), kind)
        pen.member([end, end + out], [cable[0], cable[0] - 5], 1.3)
    for m in range(1, 12):
        pen.label((x[m], 0), str(m), (0, -4))
    pen.guide([0, 240], cable[[0, -1]])
    pen.dimension((120, cable[6]), (120, cable[0]), "$f$ = 25 m")
    pen.dimension((0, 0), (240, 0), "12 × 20 m", (0, -30))
    pen.line_load((0, -17), (240, -17), arrows=25)
    pen.line_load((0, -25), (118, -25), arrows=13)
    pen.line_load((122, -25), (240, -25), angle=90, arrows=13)
    pen.label((0, -15.5), "symmetric\n$g + p/2$", (-8, 0))
    pen.label((0, -24), "antisymmetric\n$\\pm p/2$", (-8, 0))


def correction(sheet: Worksheet1940) -> None:
    """Abb. 11."""
    axes, first = canvas(4.9, 2, 4, sharex=True).T.ravel(), sheet.passes[0]
    chain = sheet.passes[1].correction or ()
    labels = r"$\eta$ (m);$\eta'$;$\xi'$;$\xi$ (m);$w$ (1/m);$\Delta H$;$\Delta Q$;$\Delta M$ (m)"
    for letter, ax, values, label in zip(
        "abcdefgh", axes, [first.deflection, *chain], labels.split(";")
    ):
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
        moments.plot(sheet.x, one.moment, label=f"{theory} theory", **THEORIES[theory])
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
    right.set(xlabel="pass", ylabel="moment at point 3 (t·m)", xticks=range(5))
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
    ]


def arch_explorer(arch: StiffenedArch) -> Explorer:
    """The arch buckles from ever shorter posts."""
    posts, rises = [1.0, 1.5, 2, 3, 4, 5, 7, 10, 14], [10, 20, 30]
    thrusts = {f: [_k(arch, rise=f, crown_post=h) for h in posts] for f in rises}
    old = _k(arch, "classical")

    def state(post: float, rise: int) -> State:
        model = arch.replace(crown_post=post, rise=rise)
        result, k = model.solve(), thrusts[rise][posts.index(post)]
        x, eta = result.post_x, np.interp(result.post_x, result.x, result.modes[0])
        eta, xi = np.sign(eta[1]) * np.array([eta, result.joint_movements[0]])
        curves = [
            Curve(0, "classical", [1, 14], [old, old], THEORIES["classical"]),
            Curve(0, "improved", posts, thrusts[rise], THEORIES["improved"]),
            Curve(0, "this arch", post, k, {"color": INK, "linestyle": "-"}),
            Curve(1, "down, η", x, eta, {"color": INK, "linestyle": ":"}),
            Curve(1, "along, ξ", x, xi, {"color": ORANGE, "linestyle": "-"}),
        ]
        return State(curves, {"critical H l²/EJ": k}, _toppling(model, eta, xi))

    return Explorer(
        [Slider("crown post (m)", posts, 3), Slider("rise (m)", rises, 2)],
        [
            Panel("crown post (m)", "critical H l²/EJ"),
            Panel("x (m)", "movement of the joints"),
        ],
        state,
        "A steeper arch moves further along the span as it buckles, and shorter posts lean more.",
        "A crown post of {} m and a rise of {} m, on a span of 100 m",
        2.0,
    )


def explorer(bridge: SuspensionBridge) -> Explorer:
    """A load crosses the bridge."""
    x, theories = np.linspace(0, 240, 49), ("melan", "rode", "improved", "exact")

    def state(front: float, hanger: float) -> State:
        loads = [
            {"intensity": 2.4, "start": max(front - 120, 0), "end": min(front, 240)}
        ]
        model = bridge.replace(
            main={"panels": 48}, cable={"shortest_hanger": hanger}, loads=loads
        )
        results = {theory: model.solve(theory) for theory in theories}
        moments = {t: fields(result, "moment", x) for t, result in results.items()}
        curves = [
            Curve(panel, theory, x, M - panel * moments["exact"], THEORIES[theory])
            for panel in (0, 1)
            for theory, M in moments.items()
        ]
        largest = {f"{c.label}, largest moment (t·m)": c.y.max() for c in curves[:4]}
        return State(curves, largest, scene.suspension(results["exact"], along=True))

    return Explorer(
        [
            Slider("front of a 120 m load (m)", list(range(20, 341, 20)), 5),
            Slider("shortest hanger (m)", [1, 2, 8], 1),
        ],
        [
            Panel("x (m)", "moment (t·m)", True),
            Panel("x (m)", "less the exact one (t·m)", True),
        ],
        state,
        "The theories differ most when the load stands on one side, and hardly when it is central.",
        "The load has advanced {} m; the shortest hanger is {} m long",
    )


def loaded_arches(*arches: dict[str, Any]) -> None:
    """For each arch's results by theory: its deflected shape, and its moments."""
    shapes, moments = canvas(4.3, 2, 2, height_ratios=[1, 1.25])
    for results, shape, ax in zip(arches, shapes, moments):
        exact, pen = results["exact"], Pen(shape)
        pen.measures = False
        arch_sketch.structure(exact.model, pen)
        pen.frame((-4, 64), (-4.5, 16))
        scale = 1.6 / exact.deflection.max()
        for x, y, right, down in arch_sketch.lines(exact):
            pen.moved(x + scale * right, y - scale * down)
        shape.set_title("tied" if exact.model.girder == "tie" else "under a deck")
        for theory, result in results.items():
            ax.plot(result.x, result.moment, label=theory, **THEORIES[theory])
        hanging(ax, "moment (kN·m)" if ax is moments[0] else "")
        ax.set(xlabel="$x$ (m)", xticks=range(0, 61, 15), ylim=(3100, -3100))
    legend_below(moments)
