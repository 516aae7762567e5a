"""The loads on a bridge."""

from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

from stuessi.bridges.model import Bridge
from stuessi.plots.pen import Pen
from stuessi.plots.sketches.labels import MAX_SYMBOLS, named_size
from stuessi.plots.style import RED


def hung_loads(
    model: Bridge[Any],
    pen: Pen,
    origin: Mapping[str, float],
    levels: Callable[[str, float], tuple[float, float]],
    clear: float,
) -> None:
    """Line loads hang `clear` points below the deck (or above, if that is negative).

    Those that overlap get rows of their own. A point load comes from above all else: `levels`
    gives the height of the deck, and that one.
    """
    lengths = model._spans()
    width = np.ptp(pen.ax.get_xlim())
    rows: list[list[tuple[float, float]]] = []
    for load in model.loads[:MAX_SYMBOLS]:
        x = origin[load.span]
        if load.at is not None and load.force:
            deck, top = levels(load.span, load.at)
            down = load.force > 0
            x = x + load.at
            pen.member([x, x], [deck, top], 1.0, color=RED)
            pen.force((x, deck if down else top), -90 if down else 90, length=14, pull=not down)
            off = load.at / lengths[load.span] - 0.5  # towards the middle, unless the sag is there
            side = 2 if off < -0.2 or 0 <= off <= 0.2 else -2
            pen.label((x, top), named_size(model, load, load.force, "F"), (side, 6), color=RED)
        elif load.intensity:
            start = x + (load.start or 0)
            end = x + (load.end or lengths[load.span])
            free = [all(b <= start or end <= a for a, b in row) for row in rows] + [True]
            row = free.index(True)
            deck = levels(load.span, 0)[0]
            down = load.intensity > 0
            if row == len(rows):
                rows.append([])
            rows[row].append((start, end))
            below = clear + np.copysign(12, clear) * min(row, 2)
            for place in np.linspace(start, end, max(round(40 * (end - start) / width), 2)):
                pen.force((place, deck), -90 if down else 90, length=10, pull=down, below=below)
            text = named_size(model, load, load.intensity, "F/L")
            box = {"color": "white", "pad": 0.5}
            style: dict[str, Any] = {"color": RED, "va": "center", "fontsize": 8.5, "bbox": box}
            points = [x + p.at for p in model.loads if p.at is not None and p.span == load.span]
            gaps = np.unique(
                np.clip([start, end, *points] if clear < 0 else [start, end], start, end)
            )
            middle = gaps[np.diff(gaps).argmax() :][:2].mean()
            pen.label((middle, deck), text, (0, -below - 5), **style)
