"""Drawings that serve one chapter.

The papers' own pictures are reconstructed from captions and text.
"""

from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from stuessi.plots.pen import Pen
from stuessi.plots.style import WIDTH, downwards, zero_line

from book.chapter import THEORY_NAMES


def canvas(height: float, columns: int = 1, rows: int = 1, **options: Any) -> Any:
    """The axes of a new figure that is as wide as the text."""
    return plt.subplots(rows, columns, figsize=(WIDTH, height), **options)[1]


def pens(height: float, *titles: str, equal: bool = False, rows: int = 1) -> list[Pen]:
    """A pen for each titled part of a new sketch."""
    axes = canvas(height, len(titles) // rows, rows, squeeze=False).ravel()
    for ax, title in zip(axes, titles):
        ax.set_title(title)
    return [Pen(ax, equal=equal) for ax in axes]


def fields(result: Any, name: str, x: Any, span: str = "main") -> Any:
    """One field of a result at the places `x`."""
    member = getattr(result, "spans", {span: result})[span]
    return np.interp(x, member.x, getattr(member, name))


def batch_fields(batch: Any, name: str, x: Any) -> Any:
    """The same for each case of a batch, in the main span."""
    span = batch.spans["main"]
    return np.array([np.interp(x, span.x, case) for case in getattr(span, name)])


def hanging(ax: Any, label: str) -> None:
    """Make `ax` a diagram whose positive values hang below the member."""
    zero_line(ax)
    downwards(ax)
    ax.set_ylabel(label)


def legend_below(axes: Any) -> None:
    """One legend for the whole figure, with each theory under its name in the book."""
    axes = np.ravel(axes)
    handles = {
        THEORY_NAMES.get(label, label): handle
        for ax in axes
        for handle, label in zip(*ax.get_legend_handles_labels())
    }
    axes[0].figure.legend(
        handles.values(),
        handles,
        loc="outside lower center",
        ncols=len(handles) if len(handles) <= 5 else 3,
    )
