"""The computed figures of the 1943 chapter."""

from typing import Any

import numpy as np
from stuessi import ArchRib
from stuessi.plots.style import GREY, INK, ORANGE, PRINTED, SKY, zero_line
from stuessi.structures.arch_rib.worksheet import RibWorksheet

from book.figures import canvas, legend_below
from book.figures.explorer import Curve, Explorer, Panel, Slider, State
from book.figures.rib_sketches import pushed_over
from book.printed.rib_1943 import loaded

K = r"$H_\mathrm{cr}\,l^2/EI$"


def critical_thrust(rise: float, GJ: float = 1.4, **more: Any) -> float:
    """H_cr l²/EI of a parabola under uniform load."""
    loads = [{"vertical": 8 * rise}]
    return ArchRib(
        span=1, rise=rise, EI_lateral=1, GJ=GJ, distributed_loads=loads, **more
    ).critical_factor()


def cycle(sheet: RibWorksheet, P: float, EI: float) -> None:
    """Fig. 10, for z0 = 1 at the peak."""
    axes, last, l = (
        canvas(4.1, 2, 3, sharex=True).ravel(),
        sheet.buckling[-1],
        sheet.x[-1],
    )
    x, ends = sheet.x / l, np.repeat(sheet.x / l, 2)[1:-1]
    solid: dict[str, Any] = {"color": INK, "marker": "o", "markersize": 2.5}
    axes[0].plot(x, last.z0, **solid)
    for ax, forks, clamped in ((axes[2], last.U0, last.U), (axes[4], last.V0, last.V)):
        ax.plot(
            ends,
            forks.T.ravel() / P,
            color=ORANGE,
            linestyle="--",
            label="on forks",
        )
        ax.plot(ends, clamped.T.ravel() / P, label="clamped", **solid, linestyle="-")
    axes[1].plot(x, last.phi * EI / (P * l), **solid)
    axes[3].plot(x, last.z1 * EI / (P * l**2), **solid)
    titles = (
        "1.  $z_0$",
        r"4.  $\varphi\,EI/Pl$",
        "2.  $U/P$",
        r"5.  $z_1\,EI/Pl^2$",
        "3.  $V/P$",
    )
    for ax, title in zip(axes, titles):
        ax.set_title(title)
        zero_line(ax)
    axes[5].set_axis_off()
    axes[5].legend(*axes[2].get_legend_handles_labels(), loc="center")
    axes[4].set_xlabel("$x/l$")


def torsion() -> None:
    """Fig. 11."""
    ax, ratios = canvas(2.6), np.geomspace(0.01, 100, 25)
    for ends, label in (("clamped", "clamped"), ("fork", "on forks")):
        ax.semilogx(
            ratios, [critical_thrust(0.3, C, ends=ends) for C in ratios], label=label
        )
    ax.plot([1.4], [17.1], label="printed", **PRINTED)
    ax.set(xlabel="$GJ/EI$", ylabel=K, ylim=(0, 20))
    ax.legend(loc="center right")


def traces() -> None:
    """Fig. 13, under a light and a heavy weight."""
    t = np.linspace(0, 4, 800)
    axes = canvas(2.9, 2, 3, sharex=True, sharey=True)
    for column, P in zip(axes.T, (0.143, 0.343)):
        frequencies = loaded(P).solve().frequencies[:2]
        first, second = np.cos(2 * np.pi * np.outer(frequencies, t))
        for ax, trace in zip(column, (first, second, 0.7 * first + 0.3 * second)):
            ax.plot(t, trace, linewidth=0.8)
        column[0].set_title(
            f"$P$ = {P} kg: {frequencies[0]:.2f} and {frequencies[1]:.2f} Hz"
        )
        column[2].set_xlabel("time (s)")
    for ax, name in zip(axes[:, 0], ("mode 1", "mode 2", "both")):
        ax.set(ylabel=name, yticks=[])


def tests(measured: dict[str, Any], own_weight: float) -> None:
    """Fig. 14."""
    left, right = canvas(2.8, 2)
    formula = np.geomspace(0.008, 0.445, 120)
    P = np.append(np.geomspace(0.008, 0.36, 16), [0.39, 0.41, 0.425, 0.432])
    ours = np.array([loaded(p, own_weight).solve(modes=1).frequencies[0] for p in P])
    paper = 0.806 * np.sqrt((1 / formula - 1 / 0.445).clip(0))
    for ax in (left, right):

        def shown(P: Any, frequency: Any, ax: Any = ax) -> Any:
            return frequency if ax is left else P * np.square(frequency)

        ax.plot(
            formula,
            shown(formula, paper),
            color=ORANGE,
            linestyle="--",
            label="the paper's formula",
        )
        ax.plot(
            P,
            shown(P, ours),
            color=INK,
            linestyle="-",
            label="converged, own weight spread",
        )
        ax.plot(
            measured["load"],
            shown(np.array(measured["load"]), measured["frequency"]),
            label="measured",
            **PRINTED,
        )
        ax.set(xlabel="$P$ (kg)", xlim=(0, 0.46), ylim=(0, None))
    left.set_ylabel(r"$\nu$ (Hz)")
    right.set_ylabel(r"$P\,\nu^2$ (kg/s²)")
    legend_below(left)


def rise() -> None:
    """Fig. 15."""
    ax, rises = canvas(2.9), np.linspace(1e-3, 0.5, 21)
    for law, colour, name in (
        ("constant", INK, "constant"),
        ("secant", SKY, r"$\propto 1/\cos\alpha$"),
    ):
        for C, dashes, label in (
            (1.4, "-", r"$GJ = 1.4\,EI$"),
            (1e9, "--", r"$GJ = \infty$"),
        ):
            k = [critical_thrust(f, C, section_law=law) for f in rises]
            ax.plot(
                rises,
                k,
                color=colour,
                linestyle=dashes,
                label=f"section {name}, {label}",
            )
    ax.plot([0.3], [17.1], label="printed", **PRINTED)
    ax.set(xlabel="$f/l$", ylabel=K, ylim=(0, 42))
    ax.legend(loc="upper right")


def explorer(model: ArchRib) -> Explorer:
    """As the weights grow the vibration slows, and a small push deflects the arch further."""
    t = np.linspace(0, 3, 121)
    ratios = [0.1, 0.4, 1.4, 4, 10]
    shares = [0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.995]
    push = {"at": 40, "lateral": 0.006}
    solid = {"color": INK, "linestyle": "-"}
    dotted = {"color": GREY, "linestyle": ":"}
    series = {}
    for ratio in ratios:
        critical = 0.243 * model.replace(GJ=560 * ratio).critical_factor()
        weights = np.multiply(shares, critical)
        ribs = (loaded(P).replace(GJ=560 * ratio) for P in weights)
        pushed = [rib.replace(loads=[*rib.loads, push]).solve(modes=1) for rib in ribs]
        series[ratio] = weights, pushed

    def state(share: float, ratio: float) -> State:
        weights, results = series[ratio]
        frequencies = [result.frequencies[0] for result in results]
        P = weights[shares.index(share)]
        result = results[shares.index(share)]
        frequency = result.frequencies[0]
        unloaded = result.model.replace(loads=[]).solve(modes=1).frequencies[0]
        with_force, mass_alone = np.cos(2 * np.pi * np.outer([frequency, unloaded], t))
        curves = [
            Curve(0, "", weights, frequencies, solid),
            Curve(0, "this load", P, frequency, {"color": ORANGE}),
            Curve(1, "with the weights' force", t, with_force, solid),
            Curve(1, "with their mass alone", t, mass_alone, dotted),
        ]
        crown = result.at(40)["deflection"]
        magnified = min(30, 28 / crown)
        readings = {
            "P (kg)": P,
            "frequency (Hz)": frequency,
            "with mass alone (Hz)": unloaded,
            "crown's deflection (cm)": crown,
            "magnification of the drawing": magnified,
        }
        return State(curves, readings, pushed_over(result, share, magnified))

    return Explorer(
        [Slider("P over its critical value", shares, 8), Slider("GJ/EI", ratios, 2)],
        [Panel("P (kg)", "frequency (Hz)"), Panel("time (s)", "deflection (peak = 1)")],
        state,
        "The arch vibrates more slowly, and deflects further, as its load nears the critical one.",
        r"The weights are {} of the critical ones, and $GJ = {}\,EI$",
        2.1,
    )
