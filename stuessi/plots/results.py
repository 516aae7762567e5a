"""Diagrams of results along a structure."""

from collections.abc import Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from stuessi.core.errors import InputError
from stuessi.model.combined import Combinations
from stuessi.model.faults import suggestion
from stuessi.model.result import Result, unit_of
from stuessi.model.symmetry import symmetries_of
from stuessi.plots.lettering import POINTS_PER_INCH, fitted, legible, width_of
from stuessi.plots.style import (
    GREY,
    INK,
    SERIES,
    THEORIES,
    WIDTH,
    downwards,
    styled,
    with_unit,
    zero_line,
)

_DOWNWARDS = ("moment", "deflection", "in_plane_moment", "in_plane_deflection", "in_plane_modes")

# These sizes are in points.
_FIGURE_WIDTH = WIDTH * POINTS_PER_INCH
_LINE_HEIGHT = 13
_TICKS_WIDTH = 62
_STACKED_HEADING_WIDTH = 82
_LONE_HEADING_WIDTH = 150
_LEGEND_KEY_WIDTH = 50


def diagrams(
    results: Result | Sequence[Result], ax: Axes | None = None, field: str | None = None
) -> Axes:
    """Draw one result, or those of several theories or combinations, and return the first axes.

    Without `ax` a new figure gets one diagram under the other. `field` picks a single one.
    """
    names = list(results.combinations) if isinstance(results, Combinations) else []
    if isinstance(results, Combinations):
        results = list(results.combinations.values())
    results = [results] if isinstance(results, Result) else list(results)
    model, fields = results[0].model, [field] if field else list(results[0].plotted)
    known = _fields(results[0])
    if names and not field:  # modes are no effect of the loads
        fields = (
            list(dict.fromkeys(n for r in results for n in r.plotted if n != "modes")) or fields
        )
    if field and field not in known:
        raise InputError(f"field: there is no {field!r} to plot; {suggestion(field, known)}")
    with styled("".join(names) + model.title + model.units.force + model.units.length):
        if ax is None:
            size = (WIDTH, max(0.6 + 1.3 * len(fields), 2.6))
            figure, grid = plt.subplots(len(fields), sharex=True, squeeze=False, figsize=size)
            axes = list(grid[:, 0])
        else:
            figure, axes = None, [ax]
        for panel, name in zip(axes, fields):
            for result, look in zip(results, _looks(results, names)):
                _draw(panel, result, name, look, alone=len(results) == 1)
            panel.set_ylabel(_heading(results[0], name, len(fields) > 1), parse_math=False)
            if name in _DOWNWARDS:
                downwards(panel)
        axes[-1].set_xlabel(legible(with_unit("x", unit_of("x", model))), parse_math=False)
        if len(results[0].members()) > 1:
            _span_ticks(axes[-1], results[0])
        if figure:
            _title(figure, model.title)
            _legend(figure, most_columns=3 if names else 5)
    first: Axes = axes[0]
    return first


def _title(figure: Figure, title: str) -> None:
    """Set the title above the first diagram, in the width that the headings leave."""
    heading_lines = max(ax.get_ylabel().count("\n") + 1 for ax in figure.axes)
    text = fitted(title, _FIGURE_WIDTH - _TICKS_WIDTH - heading_lines * _LINE_HEIGHT)
    figure.axes[0].set_title(text, parse_math=False)
    _make_room(figure, text.count("\n"))


def _legend(figure: Figure, most_columns: int) -> None:
    """Name the first diagram's lines under the figure, in as many columns as fit."""
    handles, labels = figure.axes[0].get_legend_handles_labels()
    if len(handles) < 2:
        return
    labels = [fitted(label, _FIGURE_WIDTH - _LEGEND_KEY_WIDTH) for label in labels]
    widths = [_LEGEND_KEY_WIDTH + width_of(label) for label in labels]
    columns = min(len(handles), most_columns)
    while columns > 1 and sum(map(max, np.array_split(widths, columns))) > _FIGURE_WIDTH:
        columns -= 1
    legend = figure.legend(handles, labels, loc="outside lower center", ncols=columns)
    for text in legend.get_texts():
        text.set_parse_math(False)
    if columns == 1:
        _make_room(figure, sum(label.count("\n") + 1 for label in labels))


def _make_room(figure: Figure, lines: int) -> None:
    """Make the figure taller by so many `lines` of text, so that the diagrams keep their size."""
    figure.set_figheight(figure.get_figheight() + lines * _LINE_HEIGHT / POINTS_PER_INCH)


def _heading(result: Result, field: str, short: bool) -> str:
    """In a stack of diagrams a long one takes two lines."""
    words, unit = result._label(field), unit_of(field, result.model)
    if field.endswith("modes"):
        words, unit = words.removesuffix("s"), "peak = 1"
    whole = with_unit(words, unit)
    if not short:
        return fitted(whole, _LONE_HEADING_WIDTH)
    if len(words) > 11:
        whole = whole.replace(" (", "\n(", 1)
    return fitted(whole, _STACKED_HEADING_WIDTH)


def _fields(result: Result) -> list[str]:
    columns = [name for name in result.columns() if name not in ("x", "span")]
    names = ["modes" if name.startswith("mode_") else name for name in columns]
    names += [
        n for n in ("vibration_modes", "in_plane_modes") if getattr(result, n, None) is not None
    ]
    return list(dict.fromkeys(name.removesuffix("_max").removesuffix("_min") for name in names))


def _looks(results: Sequence[Result], names: Sequence[str]) -> list[dict[str, Any]]:
    """The line of each theory, or of each named combination. Many are all drawn alike."""
    if len(names) > len(SERIES):
        return [{"color": GREY, "linestyle": "-", "linewidth": 0.7, "label": None}] * len(names)
    if names:  # the space keeps a name that begins with an underscore in the legend
        return [look | {"label": f" {name}"} for look, name in zip(SERIES, names)]
    theories = (getattr(result, "theory", "") for result in results)
    return [THEORIES.get(t, {"color": INK, "linestyle": "-"}) | {"label": t} for t in theories]


def _span_ticks(ax: Axes, result: Result) -> None:
    """Each span counts x from its own left end, as the tables do."""
    lengths = {name: member.x[-1] for name, member in result.members().items()}
    ticks = dict[float, str]()
    total, offset = sum(lengths.values()), 0.0
    step = MaxNLocator(14, steps=[1, 2, 2.5, 5, 10]).tick_values(0, total)[1]
    for length in lengths.values():
        ticks |= {offset + x: f"{x:g}" for x in np.arange(0, max(length - 0.55 * step, 1e-9), step)}
        offset += length
    ax.set_xticks(list(ticks), list(ticks.values()))
    ax.set_xlabel(f"{ax.get_xlabel()} in the spans {', '.join(lengths)}", parse_math=False)


def _draw(ax: Axes, result: Result, field: str, line: dict[str, Any], alone: bool) -> None:
    offset = 0.0
    zero_line(ax)
    kinds = symmetries_of(result, field) if field.endswith("modes") else ()
    for member in result.members().values():
        columns, x = member.columns(), offset + member.x
        if offset:
            ax.axvline(offset, color=INK, linewidth=0.5, linestyle="-")
        if field.endswith("modes"):
            for (number, mode), look in zip(enumerate(vars(member)[field][:3], start=1), SERIES):
                ax.plot(
                    x,
                    mode,
                    label=None if offset else f"mode {number}, {kinds[number - 1]}",
                    c=look["color"],
                    ls=look["linestyle"],
                )
        else:
            curves = [columns[k] for k in (field, f"{field}_max", f"{field}_min") if k in columns]
            for i, curve in enumerate(curves):
                ax.plot(x, curve, **(line | {"label": None} if offset or i else line))
            if alone:
                ax.fill_between(x, *curves, color=line["color"], alpha=0.1, linewidth=0)
        offset = x[-1]
