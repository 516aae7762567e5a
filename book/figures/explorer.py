"""A figure with sliders. The solver fills a grid of states now; ``explorer.js`` only shows them.

Where scripts do not run, as in the PDF, the figure is a picture of the starting state with the
other positions of the first slider drawn faintly.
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
from stuessi.plots.style import downwards, zero_line
from stuessi.publish.drift import numbers as drift
from stuessi.publish.drift.figure_data import digest

from book.figures import canvas, legend_below

_DASHES = {"-": [], "--": [3.7, 1.6], "-.": [6.4, 1.6, 1, 1.6], ":": [1, 1.65]}


def _beside(ending: str) -> str:
    return Path(__file__).with_suffix(f".{ending}").read_text("utf-8")


class Slider(NamedTuple):
    """A parameter, its values, and the index of the one shown first."""

    label: str
    values: Sequence[float]
    start: int = 0


class Panel(NamedTuple):
    """A diagram's axis labels, and whether positive values hang down."""

    x: str
    y: str
    down: bool = False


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


@dataclass
class Explorer:
    """`compute` takes one value from each slider and returns the state."""

    sliders: list[Slider]
    panels: list[Panel]
    compute: Callable[..., State]
    description: str
    trail: dict[str, Any] | None = None
    """The style of the curves that the picture also shows at other positions."""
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
        return {"text/html": html, drift.MIME: drift.encode(self._series())}

    def _series(self) -> list[tuple[str, list[float]]]:
        first = self.states[0]
        series = [
            (name, [s.readings[name] for s in self.states]) for name in first.readings
        ]
        for i, curve in enumerate(first.curves):
            for axis in ("x", "y"):
                values = np.concatenate(
                    [np.ravel(getattr(s.curves[i], axis)) for s in self.states]
                )
                series.append(
                    (f"panel {curve.panel + 1}, {curve.label}, {axis}", digest(values))
                )
        return series

    def _data(self) -> dict[str, Any]:
        def short(values: Any) -> list[float]:
            return [float(f"{value:.5g}") for value in np.ravel(values)]

        def line(curve: Curve) -> dict[str, Any]:
            dashes = curve.style.get("linestyle", "-")
            dashes = _DASHES[dashes] if isinstance(dashes, str) else dashes[1]
            look = {"colour": curve.style["color"], "dashes": dashes}
            return {"panel": curve.panel, "label": curve.label} | look

        return {
            "description": self.description,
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
                }
                for state in self.states
            ],
        }

    def _picture(self) -> bytes:
        axes = canvas(2.7, len(self.panels), squeeze=False)[0]
        shape = [len(s.values) for s in self.sliders]
        start = [s.start for s in self.sliders]
        for position in {*range(0, shape[0], max(shape[0] // 5, 1)), start[0]}:
            state = self.states[np.ravel_multi_index([position, *start[1:]], shape)]
            for curve in state.curves:
                if position != start[0] and curve.style != self.trail:
                    continue
                look = (
                    {"label": curve.label}
                    if position == start[0]
                    else {"alpha": 0.25, "lw": 0.7}
                )
                marker = "o" if np.size(curve.x) == 1 else ""
                axes[curve.panel].plot(
                    curve.x, curve.y, marker=marker, **curve.style, **look
                )
        for ax, panel in zip(axes, self.panels):
            ax.set(xlabel=panel.x, ylabel=panel.y)
            zero_line(ax)
            if panel.down:
                downwards(ax)
        figure, svg = axes[0].figure, io.BytesIO()
        setting = "; ".join(f"{s.label}: {s.values[s.start]:g}" for s in self.sliders)
        figure.suptitle(setting, fontsize=9.5)
        legend_below(axes)
        figure.savefig(svg, format="svg", metadata={"Date": None})
        plt.close(figure)
        return svg.getvalue()
