"""A figure with sliders. The solver fills a grid of states now; ``explorer.js`` blends them.

The structure moves above the graphs. Where scripts do not run, as in the PDF, the figure is a
picture of the starting state.
"""

import base64
import io
import itertools
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from html import escape
from pathlib import Path
from typing import Any, NamedTuple

import matplotlib.pyplot as plt
import numpy as np
from stuessi.plots.style import WIDTH, downwards, zero_line
from stuessi.publish.drift import numbers as drift
from stuessi.publish.drift.figure_data import digest
from stuessi.publish.drift.series import (
    LONGEST_DRAWN,
    RECORD,
    Reading,
    encode,
    series_of,
)

from book.figures import legend_below, scene

_DASHES = {"-": [], "--": [3.7, 1.6], "-.": [6.4, 1.6, 1, 1.6], ":": [1, 1.65]}


def _beside(ending: str) -> str:
    return Path(__file__).with_suffix(f".{ending}").read_text("utf-8")


class Slider(NamedTuple):
    """A parameter, its values, and the index of the one shown first."""

    label: str
    values: Sequence[float]
    start: int = 0


class Panel(NamedTuple):
    """A diagram's axis labels, and whether positive values hang down.

    The axes hold all states, so that they stand still. One that `grows` holds the first
    state and the present one, for a quantity that runs away at a critical load.
    """

    x: str
    y: str
    down: bool = False
    grows: bool = False


class Curve(NamedTuple):
    """A line in the panel of the given index. A single point is drawn as a dot."""

    panel: int
    label: str
    x: Any
    y: Any
    style: dict[str, Any]


class State(NamedTuple):
    """What one position of the sliders shows."""

    curves: list[Curve]
    readings: dict[str, float]
    structure: list[scene.Stroke]


@dataclass
class Explorer:
    """`compute` takes one value from each slider and returns the state."""

    sliders: list[Slider]
    panels: list[Panel]
    compute: Callable[..., State]
    description: str
    title: str
    """Of the picture, with braces for the sliders' values."""
    height: float = 1.8
    """Of the structure in the picture, in inches."""
    states: list[State] = field(init=False)

    def __post_init__(self) -> None:
        grid = itertools.product(*(slider.values for slider in self.sliders))
        self.states = [self.compute(*values) for values in grid]

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        picture = base64.b64encode(self._picture()).decode()
        html = (
            f'<div class="explorer"><img alt="{escape(self.description)}" '
            f'src="data:image/svg+xml;base64,{picture}">'
            f'<script type="application/json">{json.dumps(self._data())}</script></div>'
            f"<style>{_beside('css')}</style><script>{_beside('js')}</script>"
        )
        drawn = self._drawn()
        readings = {
            name: [state.readings[name] for state in self.states]
            for name in self.states[0].readings
        }
        sliders = {slider.label: slider.values for slider in self.sliders}
        words = [self.description, self.title, *itertools.chain(*self.panels)]
        record = [series_of(name, v) for name, v in (sliders | readings).items()]
        record += [series_of(name, v, LONGEST_DRAWN) for name, v in drawn]
        record.append(series_of("words", words))
        format_1 = [*readings.items(), *((name, digest(v)) for name, v in drawn)]
        return {
            "text/html": html,
            RECORD: encode([Reading("explorer", record)]),
            drift.MIME: drift.encode(format_1),
        }

    def _drawn(self) -> list[tuple[str, Any]]:
        """The coordinates of each curve and of the structure, through all states."""
        drawn = []
        for i, curve in enumerate(self.states[0].curves):
            for axis in ("x", "y"):
                parts = [np.ravel(getattr(s.curves[i], axis)) for s in self.states]
                name = f"panel {curve.panel + 1}, {curve.label}, {axis}"
                drawn.append((name, np.concatenate(parts)))
        points = np.concatenate(
            [np.r_[s.x, s.y] for state in self.states for s in state.structure]
        )
        return [*drawn, ("the structure", points[~np.isnan(points)])]

    def _data(self) -> dict[str, Any]:
        def short(values: Any) -> list[float]:
            return [float(f"{value:.5g}") for value in np.ravel(values)]

        def line(curve: Curve) -> dict[str, Any]:
            dashes = curve.style.get("linestyle", "-")
            dashes = _DASHES[dashes] if isinstance(dashes, str) else dashes[1]
            look = {"colour": curve.style["color"], "dashes": dashes}
            return {"panel": curve.panel, "label": curve.label} | look

        low, high = scene.bounds(
            [stroke for s in self.states for stroke in s.structure]
        )
        return {
            "description": self.description,
            "box": f"0 0 2000 {2000 * (high[1] - low[1]) / (high[0] - low[0]):.0f}",
            "strokes": [
                scene.LOOKS[stroke.look] for stroke in self.states[0].structure
            ],
            "sliders": [
                s._asdict() | {"values": short(s.values)} for s in self.sliders
            ],
            "panels": [panel._asdict() for panel in self.panels],
            "lines": [line(curve) for curve in self.states[0].curves],
            "readings": list(self.states[0].readings),
            "states": [
                {
                    "curves": [
                        [short(curve.x), short(curve.y)] for curve in state.curves
                    ],
                    "readings": short(list(state.readings.values())),
                    "paths": [
                        scene.path(stroke, low, high) for stroke in state.structure
                    ],
                }
                for state in self.states
            ],
        }

    def _picture(self) -> bytes:
        start, shape = (
            [s.start for s in self.sliders],
            [len(s.values) for s in self.sliders],
        )
        state = self.states[np.ravel_multi_index(start, shape)]
        figure, svg = plt.figure(figsize=(WIDTH, self.height + 2.6)), io.BytesIO()
        grid = figure.add_gridspec(2, height_ratios=[self.height + 0.2, 2.4])
        above, below = (figure.add_subfigure(grid[row]) for row in (0, 1))
        scene.draw(above.subplots(), state.structure)
        above.suptitle(
            self.title.format(*(s.values[s.start] for s in self.sliders)), fontsize=9.5
        )
        axes = below.subplots(1, len(self.panels), squeeze=False)[0]
        for curve in state.curves:
            marker = "o" if np.size(curve.x) == 1 else ""
            axes[curve.panel].plot(
                curve.x, curve.y, marker=marker, label=curve.label, **curve.style
            )
        for ax, panel in zip(axes, self.panels):
            ax.set(xlabel=panel.x, ylabel=panel.y)
            zero_line(ax)
            if panel.down:
                downwards(ax)
        legend_below(axes)
        figure.savefig(svg, format="svg", metadata={"Date": None})
        plt.close(figure)
        return svg.getvalue()
