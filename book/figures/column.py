"""Drawings for the 1944 chapter."""

from typing import Any

import numpy as np
from stuessi import BeamColumn
from stuessi.plots.pen import Pen
from stuessi.plots.style import BLUE, GREY, INK, PRINTED, RED, THEORIES, zero_line

from book.figures import canvas, legend_below, pens, scene
from book.figures.explorer import Curve, Explorer, Panel, Slider, State
from book.independent.column import exact_column


def two_bars() -> None:
    """Abb. 1 and 2."""
    cantilever, strut = pens(2.9, "a cantilever", "a pin-ended strut")
    s = np.linspace(0, 1, 41)
    for pen, w in (
        (cantilever, 0.3 * (1 - np.sin(np.pi * s / 2))),
        (strut, 0.16 * np.sin(np.pi * s)),
    ):
        pen.frame((-0.6, 0.8), (-0.1, 1.22))
        pen.guide([0, 0], [0, 1])
        pen.member(w, 1 - s)
        pen.force((w[0], 1), -90, "$P_x$")
        for i in (16, 28):
            pen.force((w[i], 1 - s[i]), 0, "$P_y$", length=42)
        pen.label((w[0], 1), "A", (6, 0))
        pen.label((0, 0), "B", (12, 3))
    inner = (0.3 * (1 - np.sin(0.2 * np.pi)), 0.6)
    cantilever.force(inner, -90, pull=True, length=22)
    cantilever.label(inner, "$P_x$", (3, -14), color=RED)
    cantilever.support((0, 0), "fixed")
    cantilever.force((0.3, 1), 180, "$y$", pull=True, length=20, color=GREY)
    cantilever.force((0.3, 1), -90, pull=True, length=26, color=GREY)
    cantilever.label((0.3, 1), "$x$", (4, -20), color=GREY)
    cantilever.dimension((0, 0.12), (0.3, 0.12), "$y_B$")
    cantilever.guide([0.3, 0.3], [0.1, 0.82])
    strut.support((0, 0), "pinned")
    strut.support((0, 1), "roller", -90)


def panel_equilibrium() -> None:
    """Abb. 3."""
    (pen,) = pens(2.8, "")
    s = np.linspace(0, 1, 30)
    pen.frame((-1.7, 2.2), (-0.68, 1.35))
    pen.member(0.5 * (1 - s) - 0.1 * s * (1 - s), 1 - s)
    pen.guide([0.5, 0.5], [0.82, -0.62])
    pen.hinges([0.5, 0], [1, 0])
    pen.force((0.5, 1), -90, "$Q_{xm}$", length=30)
    pen.force((0.5, 1), 0, "$Q_{ym}$", length=34, pull=True)
    pen.couple((0.5, 1), r"$M_{m-1} + \Delta M_m$", clockwise=True, side=185)
    pen.force((0, 0), 90, "$Q_{xm}$", length=26)
    pen.force((0, 0), 180, "$Q_{ym}$", length=34, pull=True)
    pen.couple((0, 0), "$M_m$", clockwise=False, side=-20)
    pen.label((0.5, 1), "$m-1$", (2, -9))
    pen.label((0, 0), "$m$", (-4, 4))
    pen.dimension((1.35, 0), (1.35, 1), r"$\Delta x_m$")
    pen.dimension((0, -0.62), (0.5, -0.62), r"$\Delta y_m$")


def virtual_load() -> None:
    """Abb. 4."""
    real, virtual = pens(
        1.9, "the bent panel and its moments", "the virtual load and its moments"
    )
    s = np.linspace(0, 1, 30)
    for pen in (real, virtual):
        pen.frame((-0.3, 1.35), (-1.2, 0.62))
        pen.label((0, -0.55), "$m-1$", (0, 2), color=GREY)
        pen.label((1, -0.55), "$m$", (0, 2), color=GREY)
    real.guide([0, 1.15], [0.4, 0.4])
    real.member(s, 0.4 - 0.85 * s + 0.3 * s**2)
    real.guide([0.55, 1.2], [-0.0375, -0.2])
    real.dimension((1, 0.4), (1, -0.15), r"$\Delta y_m$")
    real.label((0.55, -0.04), "slope $y^{\\prime}_m$", (0, -3), ha="right")
    virtual.member([0, 1], [0.1, 0.1])
    virtual.force((0, 0.1), 90, r"$1/\Delta x_m$", pull=True, length=16)
    virtual.force((1, 0.1), -90, r"$1/\Delta x_m$", length=18)
    virtual.couple((1, 0.1), "$1$", clockwise=False, side=-10)
    virtual.dimension((0, 0.1), (1, 0.1), r"$\Delta x_m$", (0, -17))
    for pen, top, labels in (
        (real, -0.8, (r"$M_{m-1} + \Delta M_m$", "$M_m$")),
        (virtual, -0.55, ("", "$1$")),
    ):
        pen.ax.fill(
            [0, 1, 1, 0], [-0.55, -0.55, -1, top], color=BLUE, alpha=0.12, linewidth=0
        )
        pen.moved([0, 1, 1, 0, 0], [-0.55, -0.55, -1, top, -0.55], 0.9)
        pen.label((0, top), labels[0], (0, -6))
        pen.label((1, -1), labels[1], (0, -3))


def _crane_column(pen: Pen, column: BeamColumn) -> None:
    top = column.length
    pen.frame((-1.25, 1.55), (-40, top + 120))
    step = top - column.segments[0].length
    pen.member([0, 0], [top, step], 2.2)
    pen.member([0, 0], [step, 0], 3.8)
    pen.support((0, 0), "fixed")
    heights = [top - load.at for load in column.loads]
    for height, load, name in zip(heights, column.loads, "A12"):
        arm = 0.3 if load.moment else 0
        pen.member([0, arm], [height, height])
        pen.force((0, height), 0, f"{-load.lateral:g} t")
        pen.label((0, height), name, (-5, -4))
        if load.axial:
            pen.force((arm, height), -90, f"{load.axial:g} t", length=18)
        if load.moment:
            pen.label(
                (arm / 2, height),
                f"{load.moment / load.axial:g}",
                (1, -4),
                fontsize=8.5,
            )
    pen.label((0, 0), "B", (-5, 3))
    for upper, lower in zip(heights, [*heights[1:], 0]):
        pen.dimension((0.9, lower), (0.9, upper), f"{upper - lower:g}")


def example(column: BeamColumn) -> None:
    """Abb. 5: the column, its moments and its deflection."""
    system, moments, deflections = canvas(3.5, 3, width_ratios=[1, 1.25, 1])
    _crane_column(Pen(system), column)
    sheet, first_order = column.worksheet(), column.replace(axial_factor=0).solve()
    exact, top = column.solve(), column.length
    for result, theory, label in (
        (first_order, "elastic", "first-order"),
        (exact, "exact", "second-order, converged"),
    ):
        moments.plot(result.moment, top - result.x, label=label, **THEORIES[theory])
        deflections.plot(-result.deflection, top - result.x, **THEORIES[theory])
    moments.fill_betweenx(
        top - exact.x, exact.moment, color=INK, alpha=0.07, linewidth=0
    )
    moments.plot(sheet.moment, top - sheet.x, label="three panels", **PRINTED)
    deflections.plot(-sheet.deflection, top - sheet.x, **PRINTED)
    for M, x in zip(sheet.moment[1:], sheet.x[1:]):
        moments.annotate(
            f"{M:.0f}", (M, top - x), (-5, 3), textcoords="offset points", ha="right"
        )
    deflections.annotate(
        f"{-sheet.deflection[0]:.1f}",
        (-sheet.deflection[0], top),
        (-8, 5),
        textcoords="offset points",
    )
    moments.set(
        xlabel="moment (t·cm)",
        ylabel="height (cm)",
        xlim=(4900, 0),
        ylim=system.get_ylim(),
    )
    deflections.set(
        xlabel="deflection (cm)", xlim=(0, 26), ylim=system.get_ylim(), yticklabels=[]
    )
    legend_below(moments)


def errors(column: BeamColumn) -> None:
    """The base moment on both sides of the critical load, and the scheme's error."""
    left, right = canvas(2.8, 2)
    critical = column.solve().critical_factors[0]
    stable = np.linspace(0.05, 0.97 * critical, 40)
    unstable = np.linspace(1.04 * critical, 14, 30)

    def closed_form(factors: Any) -> Any:
        models = (column.replace(axial_factor=factor) for factor in factors)
        return np.array([exact_column(model, column.length)[0] for model in models])

    moments = closed_form(stable)
    left.plot(stable, moments, color=INK, linestyle="-")
    left.plot(unstable, closed_form(unstable), color=GREY, linestyle="--")
    left.annotate("stable", (1, 7000))
    left.annotate("unstable", (10.5, -14_000), color=GREY)
    zero_line(left)
    left.set(ylabel=r"$M_B/\lambda$ (t·cm)", ylim=(-30_000, 30_000))

    for parts in (1, 2, 4):
        sheets = (column.replace(axial_factor=f).worksheet(parts) for f in stable)
        scheme = np.array([sheet.moment[-1] for sheet in sheets])
        right.semilogy(
            stable, 100 * (1 - scheme / moments), label=f"{3 * parts} panels"
        )
    right.set(ylabel="underestimate (%)", ylim=(1e-3, 100))
    right.set_yticks(
        [0.001, 0.01, 0.1, 1, 10, 100], ["0.001", "0.01", "0.1", "1", "10", "100"]
    )
    right.minorticks_off()
    right.legend(loc="upper left")
    for ax in (left, right):
        ax.axvline(critical, color=GREY, linestyle=":", linewidth=0.9)
        ax.set_xlabel(r"$\lambda$")


def _leaning(column: BeamColumn, magnified: float, *results: Any) -> list[scene.Stroke]:
    """The column once for each result."""
    x = np.linspace(0, column.length, 21)
    at = np.array([load.at for load in column.loads])
    axial = np.array([load.axial for load in column.loads])
    wind = np.array([-load.lateral for load in column.loads])
    arm = np.array([90.0 if load.at == 400 else 0 for load in column.loads])
    y = column.length - at
    push = 60 + 80 * wind
    press = np.where(axial > 0, 60 + column.axial_factor * axial, 0)

    strokes = []
    for base, result in zip((0, 1500), results):
        sway = base - magnified * np.interp(x, result.x, result.deflection)
        nodes = base - magnified * np.interp(at, result.x, result.deflection)
        strokes += [
            scene.Stroke("at rest", [base, base], [0, column.length]),
            scene.Stroke("beam", sway, column.length - x),
            scene.several("cable", (nodes, y), (nodes + arm, y)),
            scene.Stroke("support", [base - 120, base + 120], [0, 0]),
            scene.arrows(nodes - push - 10, y, push, 0, 35),
            scene.arrows(nodes + arm, y + press + 10, 0, -press, 35),
        ]
    return strokes


def explorer(column: BeamColumn) -> Explorer:
    """The column as its vertical loads approach the critical ones."""
    x = np.sort(np.append(np.linspace(0, column.length, 41), 400 - 1e-6))

    def state(factor: float, stiffness: float) -> State:
        model = column.replace(
            segments=[part.replace(EI=stiffness * part.EI) for part in column.segments],
            loads=[load.replace(moment=factor * load.moment) for load in column.loads],
            axial_factor=factor,
        )
        first = model.replace(axial_factor=0).solve()
        second = model.solve()
        curves = []
        for result, label, look in (
            (first, "first-order", THEORIES["elastic"]),
            (second, "second-order", THEORIES["exact"]),
        ):
            moment = np.interp(x, result.x, result.moment)
            deflection = -np.interp(x, result.x, result.deflection)
            curves += [
                Curve(0, label, x, moment, look),
                Curve(1, label, x, deflection, look),
            ]

        top = -second.deflection[0]
        magnified = min(2, 500 / top)
        readings = {
            "base moment (t·cm)": second.moment[-1],
            "top deflection (cm)": top,
            "critical load factor": second.critical_factors[0],
            "magnification of the drawing": magnified,
        }
        return State(curves, readings, _leaning(model, magnified, first, second))

    factors = [0, 1, 1.7, 2.5, 3, 4, 5, 5.5, 6, 6.5, 7, 7.5, 7.8, 8, 8.2]
    along = "distance from the top (cm)"
    return Explorer(
        [
            Slider("factor on the vertical loads", factors, 6),
            Slider("factor on the stiffness", [1, 1.25, 1.5, 2, 3]),
        ],
        [
            Panel(along, "moment (t·cm)", grows=True),
            Panel(along, "deflection (cm)", grows=True),
        ],
        state,
        "The crane column's moment and deflection grow ever faster as its loads rise.",
        "Under {} times the vertical loads",
        2.2,
    )
