"""Drawings for the chapter "How right were they?"."""

from typing import Any

import numpy as np
from stuessi import FrameBridge, SuspensionBridge
from stuessi.plots.style import INK, ORANGE, RED, SKY, THEORIES, zero_line

from book.figures import canvas, fields, hanging, legend_below

APPROXIMATE = ("elastic", "melan", "rode", "improved")
SLENDERNESS = (2, 4, 7, 10, 20, 35, 60)
"""l √(H_g/EJ)."""
AXES = {
    "sag": ("sag, as $l/f$", (14, 9.6, 6)),
    "hanger": ("shortest hanger (% of $l$)", (0.1, 0.83, 5)),
    "load": ("live load, as $p/g$", (0.1, 0.44, 1)),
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
    (moments, errors), x = canvas(4.4, 1, 2, sharex=True), np.linspace(0, 240, 49)
    exact = fields(results["exact"], "moment", x)
    for theory, result in results.items():
        M = fields(result, "moment", x)
        moments.plot(x, M, label=theory, **THEORIES[theory])
        if theory not in ("elastic", "exact"):
            errors.plot(x, M - exact, **THEORIES[theory])
    hanging(moments, "moment (t·m)")
    hanging(errors, "less the exact one (t·m)")
    errors.set(xlabel="$x$ (m)", xticks=range(0, 241, 60))
    legend_below(moments)


def maps(surveyed: dict[str, Any]) -> None:
    """A row for each second-order theory, and a column for each parameter."""
    axes = canvas(5.4, 3, 3, sharex=True, sharey="row")
    looks = (SKY, "--"), (INK, "-"), (RED, "-.")
    for number, row in enumerate(axes, start=1):
        for ax, (key, (label, values)) in zip(row, AXES.items()):
            lines = surveyed[key][:, :, number].min(axis=-1)
            for line, value, (colour, dashes) in zip(lines, values, looks):
                ax.semilogx(
                    SLENDERNESS,
                    line,
                    color=colour,
                    linestyle=dashes,
                    label=f"{value:g}",
                )
            ax.axhspan(-100, 0, color=ORANGE, alpha=0.12, linewidth=0)
            ax.set_xticks([2, 5, 10, 20, 60], ["2", "5", "10", "20", "60"])
            ax.minorticks_off()
            if number == 1:
                options = {
                    "ncols": 3,
                    "handlelength": 1.5,
                    "columnspacing": 0.8,
                    "fontsize": 8,
                }
                ax.legend(
                    title=label, loc="lower center", bbox_to_anchor=(0.5, 1), **options
                )
        row[0].set(
            ylabel=f"{APPROXIMATE[number]} (%)", ylim=(-15, 6 if number == 3 else 50)
        )
    for ax in axes[-1]:
        ax.set_xlabel("$S$")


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
        left.plot(
            lines.load_at, lines.spans["main"].moment[:, quarter], label=label, **look
        )
    right.plot(span.x, np.transpose(added), **looks[0])
    right.plot(span.x, np.c_[span.moment.max, span.moment.min], **looks[1])
    zero_line(right)
    hanging(left, "moment at $l/4$ (t·m per t)")
    hanging(right, "extreme moments (t·m)")
    left.set(xlabel="place of the unit load (m)", title="influence line")
    right.set(xlabel="$x$ (m)", title="envelope")
    legend_below(left)
