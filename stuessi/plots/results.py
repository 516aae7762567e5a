"""Diagrams of results along a structure."""

import math
from collections.abc import Sequence
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from stuessi.core.errors import InputError
from stuessi.model.combined import Combinations
from stuessi.model.display import with_unit
from stuessi.model.faults import suggestion
from stuessi.model.governing import Bounds
from stuessi.model.quantities import MODES, Quantity, X
from stuessi.model.result import Diagrams, Result
from stuessi.model.symmetry import UNSYMMETRIC, symmetries
from stuessi.model.wording import THEORY_LABELS
from stuessi.plots.lettering import POINTS_PER_INCH, fitted, legible, width_of
from stuessi.plots.style import (
    COMBINATIONS,
    GREY,
    INK,
    PALE,
    SERIES,
    THEORIES,
    WIDTH,
    downwards,
    styled,
    zero_line,
)

MOST_MODES = 3
_ONE_LINE = 11
"""A heading of more letters has its unit on a second line."""

# These sizes are in points.
_FIGURE_WIDTH = WIDTH * POINTS_PER_INCH
_LINE_HEIGHT = 13
_TICKS_WIDTH = 62
_STACKED_HEADING_WIDTH = 82
_LONE_HEADING_WIDTH = 150
_LEGEND_KEY_WIDTH = 50


def diagrams(
    results: Result | Sequence[Result],
    ax: Axes | None = None,
    field: str | None = None,
    *,
    upright: bool = False,
) -> Axes:
    """Draw one result, or those of several theories or combinations, and return the first axes.

    Without `ax` a new figure gets one diagram under the other. `field` picks a single one.
    With `upright`, the diagrams of a column stand side by side.
    """
    names = []
    if isinstance(results, Combinations):
        names = list(results.combinations)
        results = list(results.combinations.values())
    elif isinstance(results, Result):
        results = [results]
    model = results[0].model
    quantities = _chosen(results, field, are_combinations=bool(names))

    with styled("".join(names) + model.title + model.units.force + model.units.length):
        if upright and ax is None:
            return _upright(results, names, quantities)
        figure = None
        if ax is None:
            size = (WIDTH, max(0.6 + 1.3 * len(quantities), 2.6))
            figure, grid = plt.subplots(len(quantities), sharex=True, squeeze=False, figsize=size)
            axes: list[Axes] = list(grid[:, 0])
        else:
            axes = [ax]
        for panel, quantity in zip(axes, quantities):
            for result, look in zip(results, _looks(results, names)):
                _draw(panel, result, quantity, look, alone=len(results) == 1)
            unit = model.units.label(quantity.dimension) if quantity.dimension else "peak = 1"
            heading = _heading(quantity.name.label, unit, is_stacked=len(quantities) > 1)
            panel.set_ylabel(heading, parse_math=False)
            if quantity.downwards:
                downwards(panel)
        axes[-1].set_xlabel(legible(with_unit("x", model.units.label("L"))), parse_math=False)
        if len(results[0].members()) > 1:
            _span_ticks(axes[-1], results[0])
        if figure:
            _title(figure, model.title)
            _legend(figure, most_columns=3 if names else 5)
    return axes[0]


def _upright(results: Sequence[Result], names: Sequence[str], quantities: list[Quantity]) -> Axes:
    model = results[0].model
    figure, grid = plt.subplots(
        1, len(quantities), sharey=True, squeeze=False, figsize=(WIDTH, 2.9)
    )
    axes: list[Axes] = list(grid[0])
    for panel, quantity in zip(axes, quantities):
        panel.axvline(0, color=GREY, linewidth=0.6, linestyle="-", zorder=1)
        for result, look in zip(results, _looks(results, names)):
            (member,) = result.members().values()
            for number, mode in enumerate(member._modes().get(quantity, ())[:MOST_MODES], start=1):
                panel.plot(mode, member.x, label=f"mode {number}")
            for curve in _curves(member, quantity):
                panel.plot(curve, member.x, **look)
                if len(results) == 1:
                    panel.fill_betweenx(
                        member.x, curve, color=look["color"], alpha=0.1, linewidth=0
                    )
        unit = model.units.label(quantity.dimension) if quantity.dimension else "peak = 1"
        panel.set_xlabel(fitted(with_unit(quantity.name.label, unit), 110), parse_math=False)
        panel.locator_params("x", nbins=4)
        panel.xaxis.set_inverted(model._stands_on() == "end")  # as the sketch is turned
    axes[0].set_ylabel(fitted(with_unit("x", model.units.label("L")), 150), parse_math=False)
    axes[0].yaxis.set_inverted(model._stands_on() == "end")
    _legend(figure, most_columns=3)
    return axes[0]


def _chosen(results: Sequence[Result], field: str | None, are_combinations: bool) -> list[Quantity]:
    """The quantities to draw."""
    if field:
        known = {key: q for result in results for key, q in result._quantities().items() if q != X}
        if field not in known:
            advice = suggestion(field, list(known))
            raise InputError(f"field: there is no {field!r} to plot; {advice}")
        return [known[field]]
    if are_combinations:  # modes are no effect of the loads
        plotted = dict.fromkeys(quantity for result in results for quantity in result._plotted())
        if effects := [quantity for quantity in plotted if quantity.key != MODES.key]:
            return effects
    return list(results[0]._plotted())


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
    labels = [THEORY_LABELS.get(label, label) for label in labels]
    labels = [fitted(label, _FIGURE_WIDTH - _LEGEND_KEY_WIDTH) for label in labels]
    widths = [_LEGEND_KEY_WIDTH + width_of(label) for label in labels]
    columns = min(len(handles), most_columns)
    while columns > 1 and sum(map(max, np.array_split(widths, columns))) > _FIGURE_WIDTH:
        columns -= 1
    legend = figure.legend(handles, labels, loc="outside lower center", ncols=columns)
    for text in legend.get_texts():
        text.set_parse_math(False)
    lines = sum(label.count("\n") + 1 for label in labels)
    _make_room(figure, lines if columns == 1 else math.ceil(lines / columns) - 1)


def _make_room(figure: Figure, lines: int) -> None:
    """Make the figure taller by so many `lines` of text, so that the diagrams keep their size."""
    figure.set_figheight(figure.get_figheight() + lines * _LINE_HEIGHT / POINTS_PER_INCH)


def _heading(words: str, unit: str, is_stacked: bool) -> str:
    if not is_stacked:
        return fitted(with_unit(words, unit), _LONE_HEADING_WIDTH)
    if unit and len(words) > _ONE_LINE:
        return fitted(f"{words}\n({unit})", _STACKED_HEADING_WIDTH)
    return fitted(with_unit(words, unit), _STACKED_HEADING_WIDTH)


def _looks(results: Sequence[Result], names: Sequence[str]) -> list[dict[str, Any]]:
    """The line of each theory, or of each named combination.

    Of very many combinations only the first are told apart.
    """
    if names:  # the space keeps a name that begins with an underscore in the legend
        looks = [look | {"label": f" {name}"} for look, name in zip(COMBINATIONS, names)]
        faint = {"color": PALE, "linestyle": "-", "linewidth": 0.7, "zorder": 1}
        others = [
            faint | {"label": None if n else "others"} for n in range(len(names) - len(looks))
        ]
        return looks + others
    theories = (result._theory() for result in results)
    return [THEORIES.get(t, {"color": INK, "linestyle": "-"}) | {"label": t} for t in theories]


def _span_ticks(ax: Axes, result: Result) -> None:
    """Each span counts x from its own left end, as the tables do."""
    lengths = {name: member.x[-1] for name, member in result.members().items()}
    step = MaxNLocator(14, steps=[1, 2, 2.5, 5, 10]).tick_values(0, sum(lengths.values()))[1]
    ticks: dict[float, str] = {}
    offset = 0.0
    for length in lengths.values():
        ticks |= {offset + x: f"{x:g}" for x in np.arange(0, max(length - 0.55 * step, 1e-9), step)}
        offset += length
    ax.set_xticks(list(ticks), list(ticks.values()))
    ax.set_xlabel(f"{ax.get_xlabel()} in the spans {', '.join(lengths)}", parse_math=False)


def _draw(ax: Axes, result: Result, quantity: Quantity, line: dict[str, Any], alone: bool) -> None:
    zero_line(ax)
    members = result.members()
    offset = 0.0
    for member in members.values():
        x = offset + member.x
        if offset:
            ax.axvline(offset, color=INK, linewidth=0.5, linestyle="-")
        if quantity in member._modes():
            words = symmetries({span: (m.x, m._modes()[quantity]) for span, m in members.items()})
            modes = member._modes()[quantity][:MOST_MODES]
            is_symmetric = UNSYMMETRIC not in words[:MOST_MODES]  # else a likeness is mere chance
            for number, (mode, word, look) in enumerate(zip(modes, words, SERIES), start=1):
                label = f"mode {number}, {word}" if is_symmetric else f"mode {number}"
                ax.plot(
                    x, mode, label=None if offset else label, c=look["color"], ls=look["linestyle"]
                )
        elif curves := _curves(member, quantity):
            for number, curve in enumerate(curves):
                is_first = not offset and not number
                ax.plot(x, curve, **(line if is_first else line | {"label": None}))
            if alone:
                ax.fill_between(x, *curves, color=line["color"], alpha=0.1, linewidth=0)
        offset = x[-1]


def _curves(member: Diagrams, quantity: Quantity) -> list[Any]:
    """One, or the two of an envelope; none if the member lacks the quantity."""
    values = member._curves().get(quantity)
    if values is None:
        return []
    return [values.max, values.min] if isinstance(values, Bounds) else [values]
