"""Diagrams of results along a structure."""

from collections.abc import Sequence

import matplotlib.pyplot as plt
from matplotlib.axes import Axes

from stuessi.core.errors import InputError
from stuessi.model.faults import suggestion
from stuessi.model.result import Result, unit_of
from stuessi.plots.style import (
    INK,
    SERIES,
    THEORIES,
    WIDTH,
    downwards,
    styled,
    with_unit,
    zero_line,
)

_DOWNWARDS = ("moment", "deflection", "in_plane_moment")


def diagrams(
    results: Result | Sequence[Result], ax: Axes | None = None, field: str | None = None
) -> Axes:
    """Draw one result, or several theories' results over each other, and return the first axes.

    Without `ax` a new figure gets one diagram under the other. `field` picks a single one.
    """
    results = [results] if isinstance(results, Result) else list(results)
    model, fields = results[0].model, [field] if field else list(results[0].plotted)
    known = _fields(results[0])
    if field and field not in known:
        raise InputError(f"field: there is no {field!r} to plot; {suggestion(field, known)}")
    with styled(model.title + model.units.force + model.units.length):
        if ax is None:
            size = (WIDTH, max(0.6 + 1.3 * len(fields), 2.6))
            figure, grid = plt.subplots(len(fields), sharex=True, squeeze=False, figsize=size)
            axes = list(grid[:, 0])
            axes[0].set_title(model.title, parse_math=False, wrap=True)
        else:
            figure, axes = None, [ax]
        for panel, name in zip(axes, fields):
            for result in results:
                _draw(panel, result, name, alone=len(results) == 1)
            label = with_unit(name.replace("_", " "), unit_of(name, model))
            panel.set_ylabel(
                "mode (peak = 1)" if name.endswith("modes") else label, parse_math=False
            )
            if name in _DOWNWARDS:
                downwards(panel)
        axes[-1].set_xlabel(with_unit("x", unit_of("x", model)), parse_math=False)
        handles, labels = axes[0].get_legend_handles_labels()
        if figure and len(handles) > 1:
            figure.legend(handles, labels, loc="outside lower center", ncols=len(handles))
    first: Axes = axes[0]
    return first


def _fields(result: Result) -> list[str]:
    columns = [name for name in result.columns() if name not in ("x", "span")]
    names = ["modes" if name.startswith("mode_") else name for name in columns]
    names += ["vibration_modes"] * hasattr(result, "vibration_modes")
    return list(dict.fromkeys(name.removesuffix("_max").removesuffix("_min") for name in names))


def _draw(ax: Axes, result: Result, field: str, alone: bool) -> None:
    theory, offset = getattr(result, "theory", ""), 0.0
    line = THEORIES.get(theory, {"color": INK, "linestyle": "-"})
    zero_line(ax)
    for member in result.members().values():
        columns, x = member.columns(), offset + member.x
        if offset:
            ax.axvline(offset, color=INK, linewidth=0.5, linestyle="-")
        if field.endswith("modes"):
            for (number, mode), look in zip(enumerate(vars(member)[field][:3], start=1), SERIES):
                ax.plot(
                    x,
                    mode,
                    label=None if offset else f"mode {number}",
                    c=look["color"],
                    ls=look["linestyle"],
                )
        else:
            curves = [columns[k] for k in (field, f"{field}_max", f"{field}_min") if k in columns]
            for i, curve in enumerate(curves):
                ax.plot(x, curve, label=None if offset or i else theory, **line)
            if alone:
                ax.fill_between(x, *curves, color=line["color"], alpha=0.1, linewidth=0)
        offset = x[-1]
