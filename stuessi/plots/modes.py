"""Every mode of vibration in a small drawing of its own."""

import math

import matplotlib.pyplot as plt
from matplotlib.axes import Axes

from stuessi.bridges.vibration import Vibration
from stuessi.core.errors import InputError
from stuessi.plots.style import BLUE, INK, WIDTH, styled, zero_line

COLUMNS = 3
ROW_HEIGHT = 0.68
"""In inches."""


def mode_shapes(vibration: Vibration) -> Axes:
    """Draw all modes of a `vibration` with their frequencies, and return the first axes."""
    count = len(vibration.frequencies)
    if not count:
        raise InputError("modes: there are none to draw")
    rows = math.ceil(count / COLUMNS)
    with styled():
        _, grid = plt.subplots(rows, COLUMNS, squeeze=False, figsize=(WIDTH, rows * ROW_HEIGHT))
        axes: list[Axes] = list(grid.flat)
        for ax in axes:
            ax.set_axis_off()
        for number, (ax, frequency) in enumerate(zip(axes, vibration.frequencies)):
            zero_line(ax)
            offset = 0.0
            for span in vibration.spans.values():
                ax.plot(offset + span.x, span.modes[number], color=BLUE, linestyle="-")
                ax.plot(offset + span.x[[0, -1]], [0, 0], "|", color=INK)
                offset += span.x[-1]
            ax.set_ylim(1.15, -1.15)
            ax.set_title(f"mode {number + 1}, {frequency:.3g} Hz", fontsize=8.5, pad=1)
    return axes[0]
