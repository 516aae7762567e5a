"""Drawings for the chapter "How right were they?"."""

from typing import Any

import numpy as np
from stuessi import ArchRib, FrameBridge, StiffenedArch, SuspensionBridge
from stuessi.plots.style import GREY, INK, ORANGE, RED, SKY, THEORIES, zero_line

from book.chapter import THEORY_NAMES
from book.figures import canvas, fields, hanging, legend_below

APPROXIMATE = ("elastic", "melan", "rode", "improved")
SLENDERNESS = (2, 4, 7, 10, 20, 35, 60)
"""l √(H_g/EI)."""
AXES = {
    "sag": ("sag, as $l/f$", (14, 9.6, 6)),
    "hanger": ("shortest hanger (% of $l$)", (0.1, 0.83, 5)),
    "load": ("live load, as $p/g$", (0.1, 0.44, 1)),
}
SHARES = (0.02, 0.15, 0.3, 0.4, 0.5, 0.6)
"""An arch's thrust over its critical one."""
ARCH_AXES = {
    "rise": ("rise, as $l/f$", (10, 5.45, 3.5)),
    "post": ("crown post (% of $l$)", (1, 2.5, 10)),
    "load": ("live load, as $p/g$", (0.1, 0.25, 0.5)),
}
RISES = (0.08, 0.12, 0.16, 0.2, 0.25, 0.3, 0.35, 0.4)
RIBS: dict[str, dict[str, float]] = {
    "free-standing, closed: $GJ$ = 0.8 $EI$": {"GJ": 0.8},
    "free-standing, open: $GJ$ = 0.02 $EI$": {"GJ": 0.02},
    "on hangers, closed": {"GJ": 0.8, "deck_level": 0},
}


def errors(
    bridge: SuspensionBridge,
    S: float,
    sag: float = 9.6,
    hanger: float = 0.83,
    load: float = 0.44,
    held: str = "left",
) -> Any:
    """Each approximate theory's error in the sagging and the hogging peak, in per cent.

    The load stands on either half of the span.
    """
    l, g = bridge.main.length, bridge.dead_load
    H = g * l * sag / 8
    model = bridge.replace(
        cable={
            "sag": l / sag,
            "shortest_hanger": l * hanger / 100,
            "EA": bridge.cable.EA * H / bridge.cable_pull_dead,
        },
        main={"EI": H * l**2 / S**2, "panels": 48, "held": held},
    )
    halves = [
        [{"intensity": load * g, "start": a, "end": a + l / 2}] for a in (0, l / 2)
    ]
    moments = [
        model.solve_many(halves, t).spans["main"].moment
        for t in (*APPROXIMATE, "exact")
    ]
    peaks = np.array([(M.max(), M.min()) for M in moments])
    return 100 * (peaks[:-1] / peaks[-1] - 1)


def survey(bridge: SuspensionBridge) -> dict[str, Any]:
    """For each of the `AXES`, the errors shaped (value, slenderness, theory, peak)."""
    return {
        key: np.array(
            [
                [errors(bridge, S, **dict[str, Any]({key: v})) for S in SLENDERNESS]
                for v in values
            ]
        )
        for key, (_, values) in AXES.items()
    }


def theories(results: dict[str, Any]) -> None:
    """The moments by each theory, and beneath them the error of each second-order one."""
    (moments, errors), x = canvas(3.6, 1, 2, sharex=True), np.linspace(0, 240, 49)
    exact = fields(results["exact"], "moment", x)
    for theory, result in results.items():
        M = fields(result, "moment", x)
        moments.plot(x, M, label=theory, **THEORIES[theory])
        if theory not in ("elastic", "exact"):
            errors.plot(x, M - exact, **THEORIES[theory])
    hanging(moments, "moment (t·m)")
    hanging(errors, "error (t·m)")
    errors.set(xlabel="$x$ (m)", xticks=range(0, 241, 60))
    legend_below(moments)


def maps(surveyed: dict[str, Any]) -> None:
    """A row for each second-order theory, and a column for each parameter."""
    worst = {key: errors[:, :, 1:].min(axis=-1) for key, errors in surveyed.items()}
    limits = dict(zip(APPROXIMATE[1:], [(-15, 50), (-15, 50), (-15, 6)]))
    for ax in _error_maps(SLENDERNESS, worst, AXES, limits, "$S$").flat:
        ax.set_xscale("log")
        ax.set_xticks([2, 5, 10, 20, 60], ["2", "5", "10", "20", "60"])
        ax.minorticks_off()


def _error_maps(x: Any, errors: Any, columns: Any, limits: Any, label: str) -> Any:
    """`errors` are by column, and shaped (value, x, theory)."""
    axes = canvas(4.5, 3, 3, sharex=True, sharey="row")
    looks = (SKY, "--"), (INK, "-"), (RED, "-.")
    tight = {"ncols": 3, "handlelength": 1.5, "columnspacing": 0.8, "fontsize": 8}
    for number, (row, theory) in enumerate(zip(axes, limits)):
        for ax, (key, (title, values)) in zip(row, columns.items()):
            for line, value, (colour, dashes) in zip(errors[key], values, looks):
                ax.plot(x, line[:, number], c=colour, ls=dashes, label=f"{value:g}")
            ax.axhspan(-100, 0, color=ORANGE, alpha=0.12, linewidth=0)
            if not number:
                above = {"loc": "lower center", "bbox_to_anchor": (0.5, 1)}
                ax.legend(title=title, **above, **tight)
        row[0].set(ylabel=f"{THEORY_NAMES[theory]} (%)", ylim=limits[theory])
    for ax in axes[-1]:
        ax.set_xlabel(label)
    return axes


def arch_errors(
    share: float, rise: float = 5.45, post: float = 2.5, load: float = 0.25
) -> Any:
    """Each older theory's error in the less safe peak, in per cent, at a `share` of H_cr."""
    arch = StiffenedArch(
        span=60, rise=60 / rise, panels=12, EI=2e6, crown_post=0.6 * post
    )
    g = (
        share
        * arch.solve().critical_thrusts[0]
        * 8
        * arch.rise
        / 60**2
        / (1 + load / 2)
    )
    halves = [[{"intensity": load * g, "start": a, "end": a + 30}] for a in (0, 30)]
    batches = (arch.replace(dead_load=g).solve_many(halves, t) for t in arch.theories)
    peaks = np.array(
        [(M.max(), M.min()) for b in batches for M in [b.spans["main"].moment]]
    )
    return 100 * (peaks[:-1] / peaks[-1] - 1).min(axis=-1)


def arch_survey() -> dict[str, Any]:
    """For each of the `ARCH_AXES`, the errors shaped (value, share, theory)."""
    return {
        key: np.array([[arch_errors(s, **{key: v}) for s in SHARES] for v in values])
        for key, (_, values) in ARCH_AXES.items()
    }


def arch_maps(surveyed: dict[str, Any]) -> None:
    """A row for each older theory, and a column for each parameter."""
    limits = {"elastic": (-65, 3), "classical": (-65, 3), "improved": (-15, 1)}
    _error_maps(SHARES, surveyed, ARCH_AXES, limits, "$H/H_\\mathrm{cr}$")


def plane_survey() -> dict[str, Any]:
    """By support: for `RIBS` and `RISES`, the lateral stiffness that makes both equal."""

    def ratios(supports: str, rise: float) -> list[float]:
        load = {"distributed_loads": [{"vertical": 1}]}
        rib = ArchRib(span=1, rise=rise, EI_lateral=1, GJ=1, in_plane=supports, **load)
        factors: Any = (
            rib.replace(EI_in_plane=1).solve(modes=1).in_plane_critical_factors
        )
        return [
            factors[0] / rib.replace(**keys).critical_factor() for keys in RIBS.values()
        ]

    ways = ("fixed", "hinged", "three-hinged")
    return {way: np.transpose([ratios(way, rise) for rise in RISES]) for way in ways}


def planes(surveyed: dict[str, Any]) -> None:
    """A map for each kind of support."""
    axes = canvas(2.9, 3, sharey=True)
    for ax, (supports, curves) in zip(axes, surveyed.items()):
        for curve, label in zip(curves, RIBS):
            ax.semilogy(RISES, curve, label=label)
        ax.set(title=supports, xlabel="$f/l$", ylim=(0.1, 30))
        ax.text(
            0.04, 0.96, "in its plane", va="top", transform=ax.transAxes, color=GREY
        )
        ax.text(0.04, 0.03, "laterally", transform=ax.transAxes, color=GREY)
    axes[0].set_yticks([0.1, 0.3, 1, 3, 10, 30], ["0.1", "0.3", "1", "3", "10", "30"])
    axes[0].set_ylabel("lateral $EI$ / $EI$ in the plane")
    legend_below(axes[0])


def sway(bridge: FrameBridge) -> None:
    """The girder's moments, and the corners' as the load advances."""
    left, right = canvas(2.7, 2)
    reaches = np.linspace(14.25, 342, 24)
    for theory in ("deflection", "exact"):
        result = bridge.solve(theory)
        left.plot(result.x, result.moment, label=theory, **THEORIES[theory])
        batch = bridge.solve_many(
            [[{"intensity": 2.38, "end": x}] for x in reaches], theory
        )
        right.plot(reaches, -batch.spans["main"].moment[:, [0, -1]], **THEORIES[theory])
    right.annotate("left corner", (120, 1400), ha="right")
    right.annotate("right corner", (175, 850))
    hanging(left, "moment (t·m)")
    left.set_xlabel("$x$ (m)")
    right.set(xlabel="loaded length (m)", ylabel="hogging moment (t·m)")
    legend_below(left)


def superposition(bridge: SuspensionBridge, envelope: Any, added: Any) -> None:
    """One influence line in two states, and the envelope against the sum of areas."""
    left, right = canvas(2.8, 2)
    span, looks = (
        envelope.spans["main"],
        ({"color": ORANGE, "linestyle": "--"}, {"color": INK, "linestyle": "-"}),
    )
    quarter = np.searchsorted(span.x, 60)
    governed = bridge.replace(loads=span.moment.max_loads[quarter])
    for loaded, look, label in zip(
        (False, True), looks, ("at dead load", "under the governing load")
    ):
        lines = governed.influence_lines("exact", loaded=loaded)
        girder = lines.spans["main"]
        ordinates = girder.moment[:, np.searchsorted(girder.x, 60)]
        left.plot(lines.load_at, ordinates, label=label, **look)
    right.plot(girder.x, np.transpose(added), **looks[0])
    right.plot(span.x, np.c_[span.moment.max, span.moment.min], **looks[1])
    zero_line(right)
    hanging(left, "moment at $l/4$ (t·m per t)")
    hanging(right, "extreme moments (t·m)")
    left.set(xlabel="place of the unit load (m)", title="influence line")
    right.set(xlabel="$x$ (m)", title="envelope")
    legend_below(left)
