"""Drawings for the chapter "Real bridges"."""

from typing import Any

import numpy as np
from stuessi.plots.style import INK, ORANGE, THEORIES, zero_line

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
    ax.legend(loc="lower right")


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
