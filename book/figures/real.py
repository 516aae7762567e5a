"""Drawings for the chapter "Real bridges"."""

from typing import Any

import numpy as np
from stuessi.plots.pen import Pen
from stuessi.plots.sketches import suspension
from stuessi.plots.style import BLUE, INK, ORANGE, RED, THEORIES, zero_line

from book.figures import canvas, hanging, legend_below
from book.published import mode_names


def measured(found: dict[str, Any], frequencies: Any) -> None:
    """Each theory's error in each mode."""
    ax, number = canvas(2.7), np.arange(len(frequencies))
    for (theory, modes), marker in zip(found.items(), "s^o"):
        errors = 100 * (modes.frequencies / frequencies - 1)
        ax.plot(number, errors, marker=marker, label=theory, **THEORIES[theory])
    zero_line(ax)
    names = zip(mode_names(found["exact"]), frequencies)
    ax.set_xticks(number, [f"{name}\n{f:.3f}" for name, f in names])
    ax.set(xlabel="mode, and its measured frequency (Hz)", ylabel="error (%)")
    legend_below(ax)


def trail(result: Any) -> None:
    """The trail bridge at rest and under its crowd, both to true scale."""
    pen = Pen(canvas(1.75), equal=True)
    pen.measures = False
    suspension.structure(result.model, pen)
    for drawn in (*pen.ax.lines, *pen.ax.collections):
        drawn.set_alpha(0.3)
    deck, cable = suspension.lines(result)
    sunk = deck.y - deck.down
    heads = cable.x + cable.right, cable.y - cable.down
    pen.moved(deck.x, sunk)
    pen.moved(*heads, 1.0)
    feet = cable.x, np.interp(cable.x, deck.x, sunk)
    pen.bars(*(ends[1:-1] for ends in (*heads, *feet)), color=BLUE, width=0.4)
    for x in np.linspace(3, 45, 15):
        pen.force((x, np.interp(x, deck.x, sunk)), -90, length=10, pull=True)
    pen.label((24, 0), "crowd, 2 kN/m", (0, -14), color=RED)
    pen.frame((-29, 116), (-9, 18))


def continuity(envelopes: dict[str, Any]) -> None:
    """The envelopes of two three-span bridges, over each other."""
    axes = canvas(3.9, 1, 2, sharex=True, height_ratios=[1.5, 1])
    looks = {"color": ORANGE, "linestyle": "--"}, {"color": INK, "linestyle": "-"}
    for ax, field, unit in zip(axes, ("moment", "deflection"), ("kN·m", "m")):
        for (name, envelope), look in zip(envelopes.items(), looks):
            starts = zip((-100, 0, 300), envelope.spans.values())
            x = np.concatenate([start + span.x for start, span in starts])
            for end in ("max", "min"):
                ax.plot(x, envelope.columns()[f"{field}_{end}"], label=name, **look)
        hanging(ax, f"{field} ({unit})")
    axes[1].set(xlabel="distance from the left tower (m)", xticks=range(-100, 401, 100))
    legend_below(axes)
