"""Drawings for the 1935 chapter."""

from functools import cache
from typing import Any

import numpy as np
from scipy.optimize import brentq
from stuessi import FrameBridge
from stuessi.core.arrays import panel_means
from stuessi.core.polygon import funicular_polygon, trapezoid_rule
from stuessi.plots.pen import Pen
from stuessi.plots.style import BLUE, GREY, PRINTED, RED, THEORIES

from book.chapter import THEORY_NAMES
from book.figures import (
    batch_fields,
    canvas,
    fields,
    hanging,
    legend_below,
    pens,
    scene,
)
from book.figures.explorer import Curve, Explorer, Panel, Slider, State
from book.printed.frame_1935 import DEAD, POINTS

_X = np.linspace(0, 1, 13)
_GIRDER, _CABLE = 0.8 + 0.2 * np.minimum(_X, 1 - _X), 2 - 3.8 * _X * (1 - _X)


def _frame(pen: Pen, tower: float = 0, reach: float = 0.5, anchor: float = 0.1) -> None:
    """The system, with the towers so far outside the legs."""
    along = _X * (1 + 2 * tower) - tower
    pen.member([0, *_X, 1], [0, *_GIRDER, 0], 1.8)
    pen.member([-reach, *along, 1 + reach], [anchor, *_CABLE, anchor], 1)
    pen.bars(along[1:-1], _GIRDER[1:-1], along[1:-1], _CABLE[1:-1], width=0.3)
    for end, out in ((0, -1), (1, 1)):
        x = end + out * tower
        pen.member([end, x, x], [0.8, 0.8, 2], 1.2)
        pen.hinges([x, x], [0.93, 2], size=2.8)
        pen.support((end, 0), "pinned")
        pen.support((end + out * reach, anchor), "pinned")


def arrangements() -> None:
    """For Figs. 1 to 6."""
    titles = (
        "one span",
        "towers outside the legs",
        "ballast arms",
        "side spans with hinges",
    )
    all_four = _, _, ballast, continuous = pens(2.9, *titles, rows=2)
    for pen, tower in zip(all_four, (0, 0.07, 0, 0)):
        pen.frame((-0.62, 1.62), (-0.45, 2.1))
        _frame(pen, tower, anchor=0.8 if pen is continuous else 0.1)
    for end, out in ((0, -1), (1, 1)):
        ballast.member([end, end + 0.16 * out], [0.8, 0.8], 1.8)
        ballast.ax.plot(end + 0.16 * out, 0.68, "s", color=GREY, markersize=7)
        continuous.member([end, end + 0.5 * out], [0.8, 0.8], 1.8)
        continuous.hinges(end + 0.14 * out, 0.8)


def notation() -> None:
    """Figs. 7 and 8."""
    moved, named = pens(
        4.3,
        "the two redundants, and the deflection",
        "dimensions and stiffnesses",
        rows=2,
    )
    for pen in (moved, named):
        pen.frame((-0.62, 1.62), (-0.5, 2.2))
        _frame(pen)
    eta = 0.2 * np.sin(np.pi * _X) ** 1.2
    s = np.linspace(0, 1, 12)
    for x, y in (
        (_X, _GIRDER - eta),
        (_X, _CABLE - eta),
        (-0.05 * s * (1 - s**2), 0.8 * s),
        (1 + 0.05 * s * (1 - s**2), 0.8 * s),
    ):
        moved.moved(x, y, 1, linestyle="--")
    moved.label((0.5, 0.7), r"$\eta$", (0, -2), color=BLUE)
    for end in (0, 1):
        moved.force((end + 0.02 * (2 * end - 1), 0), 180 * end, "$H_1$")
        moved.force((end, 2), 180 - 180 * end, "$H_2$", pull=True)
    named.guide([0, 1], [2, 2])
    named.guide([0, 1], [0, 0])
    for low, high, text, shift in (
        ((0, 0), (0, 0.8), "$h$", -8),
        ((0, 0.8), (0, 2), "$h_t$", -8),
        ((0.5, 1.05), (0.5, 2), "$f$", 0),
        ((0.25, 0), (0.25, 0.85), "$y_1$", 0),
        ((0.25, _CABLE[3]), (0.25, 2), "$y_2$", 0),
    ):
        named.dimension(low, high, text, (shift, 0))
    named.dimension((0, 0), (1, 0), "$l$", (0, -24))
    for at, text, offset in (
        ((1.25, 1.05), "$s_1$, $EA_s$", (4, 4)),
        ((1.5, 0.1), r"$\alpha_1$", (-11, 1)),
        ((1, 1.3), "$EA_t$", (3, 0)),
        ((1, 0.4), "$EI_l$, $EA_l$", (3, 0)),
        ((0.75, 0.85), r"$EI$, $EA$, slope $n$", (0, -3)),
        ((0.8, 1.45), "$EA_c$", (-3, 3)),
    ):
        named.label(at, text, offset)


def free_body() -> None:
    """The deflected frame and the cable to the left of a cut."""
    (pen,) = pens(2.9, "")
    x = np.linspace(0, 0.36, 7)
    eta = 0.24 * np.sin(np.pi * x)
    girder = 0.8 + 0.2 * x
    cable = 2.3 - 3.4 * x * (1 - x)
    pen.frame((-0.2, 0.68), (-0.5, 2.65))
    pen.guide(x, girder)
    pen.guide(x, cable)
    pen.guide([0, 0.56], [0, 0])
    pen.guide([0, 0.56], [2.3, 2.3])
    pen.member([0, *x], [0, *(girder - eta)], 2.2)
    pen.member(x, cable - eta, 1.2)
    pen.bars(x[1:-1], (girder - eta)[1:-1], x[1:-1], (cable - eta)[1:-1], width=0.4)
    pen.hinges([0, 0], [0, 2.3])

    for at, level in zip(x[1:-1], (girder - eta)[1:-1]):
        pen.force((at, level), -90, length=12, pull=True)
    pen.label((x[3], girder[3] - eta[3]), "dead and live load", (0, -15), color=RED)

    in_girder = (x[-1], girder[-1] - eta[-1])
    in_cable = (x[-1], cable[-1] - eta[-1])
    pen.force((0, 0), 0, "$H_{1g} + H_1$")
    pen.force((0, 0), 90, length=22)
    pen.force((0, 2.3), 180, "$H_{2g} + H_2$", pull=True)
    pen.force((0, 2.3), 90, pull=True, length=20)
    pen.force(in_cable, 0, pull=True)
    pen.label(in_cable, "$H_{2g} + H_2$", (8, 3), color=RED)
    pen.force(in_cable, -90, pull=True, length=12)
    pen.force(in_girder, 180, length=34)
    pen.label(in_girder, "$H_{1g} + H_1$", (14, -4), color=RED)
    pen.force(in_girder, -90, pull=True, length=20)
    pen.couple(in_girder, clockwise=False, side=0)
    pen.label(in_girder, "$M$", (10, 8), color=RED)
    pen.dimension((0.55, 0), (0.55, in_girder[1]), r"$y_1 - \eta$")
    pen.dimension((0.55, in_cable[1]), (0.55, 2.3), r"$y_2 + \eta$")
    pen.dimension((0, -0.45), (x[-1], -0.45), "$x$")


def load_cases() -> None:
    """Figs. 9 to 11."""
    alone, second, third = pens(
        1.8, "the frame alone", "a load from one end", "a load in the middle"
    )
    for pen in (alone, second, third):
        pen.frame((-0.25, 1.25), (-0.3, 1.45))
        pen.member([0, *_X, 1], [0, *_GIRDER, 0], 1.8)
        for end in (0, 1):
            pen.support((end, 0), "pinned")
    for x, y in zip(_X, _GIRDER):
        alone.force(
            (x, y + 0.02),
            -90,
            "$p_t$" if x == 0.5 else "",
            length=9 + 40 * (x - 0.5) ** 2,
        )
    alone.force((0, 0), 0, length=16)
    alone.label((0, 0), "$H_1$", (-8, 4), color=RED)
    for pen, edges, names in (
        (second, (0, 0.42, 1), ["x_1"]),
        (third, (0, 0.3, 0.68, 1), ["x_1", "x_2"]),
    ):
        pen.line_load((edges[-3], 0.95), (edges[-2], 0.95), "$p$", arrows=6)
        for i, (a, b) in enumerate(zip(edges, edges[1:])):
            pen.label(
                ((a + b) / 2, 0.62),
                f"$C_{2 * i + 1},C_{2 * i + 2}$",
                fontsize=7.5,
                color=BLUE,
            )
        for i, (edge, name) in enumerate(zip(edges[1:], names)):
            pen.guide([edge, edge], [0.3 - 0.28 * i, 0.95])
            pen.dimension((0, 0.32 - 0.28 * i), (edge, 0.32 - 0.28 * i), f"${name}$")


def solution(bridge: FrameBridge) -> None:
    """Fig. 12."""
    first, second = canvas(2.7, 2)
    assumed, pulls, returned = np.array([72, 85, 100, 114]), [680, 730, 780], []

    def gaps(H: Any) -> Any:
        sheet = bridge.worksheet(tuple(H), DEAD)
        return np.array([sheet.H1_from_II, sheet.H2_from_I]) - H

    for H2 in pulls:
        curve = [gaps([H1, H2])[0] + H1 for H1 in assumed]
        H1 = brentq(lambda H1, H2=H2: gaps([H1, H2])[0], 50, 150)
        returned.append(gaps([H1, H2])[1] + H2)
        first.plot(assumed, curve, color=BLUE, linestyle="-", linewidth=0.9)
        first.plot(H1, H1, "o", color=BLUE)
        first.annotate(
            f"{H2}",
            (assumed[-1], curve[-1]),
            (2, 0),
            textcoords="offset points",
            va="center",
        )
    first.plot([72, 114], [72, 114], color=GREY, linestyle="--")
    second.plot(pulls, returned, color=BLUE, marker="o")
    second.plot(pulls, pulls, color=GREY, linestyle="--")
    first.plot(91.8, 91.8, **PRINTED)
    second.plot(730, 730, **PRINTED)
    first.set(xlabel="$H_1$ assumed (t)", ylabel="$H_1$ returned (t)", xlim=(70, 120))
    second.set(xlabel="$H_2$ assumed (t)", ylabel="$H_2$ returned (t)")
    first.set_title("the feet stay put")
    second.set_title("the anchors stay put")


def _between_the_legs(pen: Pen, bridge: FrameBridge) -> None:
    (x, girder, cable), (load,) = bridge.outline(), bridge.loads
    pen.frame((-14, x[-1] + 14), (-16, cable[0]))
    pen.member([0, *x, x[-1]], [0, *girder, 0], 1.8)
    pen.member([-12, *x, x[-1] + 12], [cable[0] - 4, *cable, cable[0] - 4], 1.1)
    pen.bars(x, girder, x, cable, width=0.5)
    for end in x[[0, -1]]:
        pen.support((end, 0), "pinned")
    pen.line_load(
        (4, 12), ((load.end or x[-1]) - 4, 12), arrows=round((load.end or x[-1]) / 14)
    )
    pen.label((85, 12), f"{load.intensity} t/m", (0, -2), color=RED)


def diagrams(bridge: FrameBridge, paper: Any, ledger: Any, case: str) -> None:
    """Fig. 13 or 14."""
    system, *axes = canvas(
        6.3, 1, 6, height_ratios=[1.5, 0.8, 0.8, 1.4, 1, 1], sharex=True
    )
    _between_the_legs(Pen(system), bridge)
    labels = {
        "girder_load": "$p_t$ (t/m)",
        "cable_load": "$p_k$ (t/m)",
        "moment": "$M$ (t·m)",
        "shear": "$Q$ (t)",
        "deflection": r"$\eta$ (m)",
    }
    elastic = bridge.solve("elastic")
    for ax, (name, label) in zip(axes, labels.items()):
        ax.plot(
            elastic.x,
            getattr(elastic, name),
            label="first-order theory",
            **THEORIES["elastic"],
        )
        ax.plot(
            paper.x,
            getattr(paper, name),
            label="the paper's formulas, at its $H_1$ and $H_2$",
            **THEORIES["hawranek"],
        )
        ax.plot(
            14.25 * np.array(POINTS[case]),
            ledger.printed(f"{case}_{name}"),
            label="printed",
            **PRINTED,
        )
        hanging(ax, label)
        ax.yaxis.set_inverted(name != "shear")
        ax.set(xticks=np.arange(0, 343, 57))
        if name == "moment":
            ax.set_yticks([-2500, 0, 2500, 5000])
        ax.tick_params(labelbottom=ax is axes[-1])
    axes[-1].set_xlabel("$x$ (m)")
    legend_below(axes[0])


def kink(bridge: FrameBridge) -> None:
    """The kink at the crown, and the false pole that comes with it."""
    left, right = canvas(2.6, 2)
    x = 171 + 0.7125 * np.arange(-40, 41)
    weights = np.geomspace(0.7, 8, 30)
    light = [
        bridge.replace(
            dead_load={"on_cable": g, "after_closure": 0}, loads=[{"intensity": 0.01}]
        )
        for g in weights
    ]
    first_order = light[-1].solve("elastic").at(171)["moment"]  # whatever the dead load
    for theory in ("hawranek", "deflection"):
        result = bridge.solve(theory)
        slope = 1000 * np.diff(fields(result, "deflection", x)) / np.diff(x)
        left.plot(
            panel_means(x),
            slope,
            label=theory,
            **THEORIES[theory],
        )
        moments = [b.worksheet(theory=theory).result.at(171)["moment"] for b in light]
        right.plot(weights, np.divide(moments, first_order), **THEORIES[theory])
    right.axhline(1, **THEORIES["elastic"])
    left.set(xlabel="$x$ (m)", ylabel="slope of the deflection (mm/m)")
    right.set(
        xlabel="dead load (t/m)", ylabel="ratio to the first-order moment", xlim=(0, 8)
    )
    legend_below(left)


def _swaying(result: Any, reach: float) -> list[scene.Stroke]:
    """Deflections are drawn 10 times, and longitudinal movements 40 times."""
    model, x = result.model, np.linspace(0, result.model.span, 49)
    (nodes, *heights), stays, y = model.outline(), model.backstays, result.leg_y
    girder, cable = (np.interp(x, nodes, height) for height in heights)
    eta, ends, inwards = fields(result, "deflection", x), x[[0, -1]], np.array([1, -1])
    pull = result.cable_pull - result.cable_pull_dead
    tops = inwards * pull * stays.length * (1 + stays.slope**2) / stays.EA
    xi = np.append(0, np.cumsum(np.diff(cable) * np.diff(eta) / np.diff(x)))
    xi += np.interp(x, ends, tops - xi[[0, -1]])
    weights = trapezoid_rule(np.diff(y)) @ result.leg_moments / model.frame.leg_EI
    legs = result.sway * y / y[-1] + inwards[:, None] * funicular_polygon(
        np.diff(y), weights
    )
    corners, heads = ends + 40 * result.sway, ends + 40 * tops
    loaded = (x > 0) & (x < x[-1]) & (x <= reach)
    return [
        scene.several("at rest", (ends, 0), (ends, cable[0])),
        *scene.hung(
            x, (girder, cable), (10 * eta, 40 * result.sway, 40 * xi), loaded, 8
        ),
        *(scene.Stroke("beam", end + 40 * leg, y) for end, leg in zip(ends, legs)),
        scene.several(
            "cable",
            (corners, y[-1]),
            (heads, cable[0]),
            (ends - 30 * inwards, cable[0] - 30 * stays.slope),
        ),
        scene.pins(ends, 0, 5),
    ]


def explorer(bridge: FrameBridge) -> Explorer:
    """A load advances over a frame with stiffer or softer legs."""
    x = np.linspace(0, 342, 49)

    reaches = [28.5 * i for i in range(1, 13)]
    cases = [[{"intensity": 2.38, "end": reach}] for reach in reaches]
    names = ("moment", "deflection")

    @cache
    def solved(legs: float) -> tuple[FrameBridge, dict[str, Any]]:
        model = bridge.replace(frame={"leg_EI": legs * bridge.frame.leg_EI})
        batches = {t: model.solve_many(cases, t) for t in ("elastic", "deflection")}
        return model, {
            theory: np.stack([batch_fields(batch, name, x) for name in names], axis=1)
            for theory, batch in batches.items()
        }

    def state(reach: float, legs: float) -> State:
        model, batches = solved(legs)
        case = reaches.index(reach)
        exact = model.replace(loads=cases[case]).solve("exact")
        diagrams = {theory: batch[case] for theory, batch in batches.items()}
        diagrams["exact"] = [fields(exact, name, x) for name in names]
        curves = [
            Curve(panel, THEORY_NAMES[theory], x, both[panel], THEORIES[theory])
            for panel in (0, 1)
            for theory, both in diagrams.items()
        ]
        readings = {
            f"{THEORY_NAMES[t]}, left corner (t·m)": diagrams[t][0][0]
            for t in ("deflection", "exact")
        }
        readings["sway (m)"] = exact.sway
        return State(curves, readings, _swaying(exact, reach))

    return Explorer(
        [
            Slider("loaded length (m)", reaches, 5),
            Slider("factor on the legs' stiffness", [0.5, 1, 2, 4, 8, 16], 1),
        ],
        [Panel("x (m)", "moment (t·m)", True), Panel("x (m)", "deflection (m)", True)],
        state,
        "Stiffer legs draw moment to the corners; under partial load the two corners differ.",
        "A load on the first {:g} m",
    )
