"""The numbers that format 1 stores of a figure, an array or a data frame. See `numbers`."""

import sys
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import QuadMesh
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from stuessi.core.arrays import Array
from stuessi.publish.drift.numbers import LONGEST_ARRAY, LONGEST_COLUMN, in_text


def shown_series(shown: Any) -> Iterable[tuple[str, Iterable[Any]]] | None:
    """None for an object of which only the text is stored."""
    if isinstance(shown, Figure):
        return figure_series(shown)
    if isinstance(shown, float | np.ndarray) and np.asarray(shown).dtype.kind in "fiu":
        return [("value", digest(shown))]
    if pandas := sys.modules.get("pandas"):
        shown = shown.data if type(shown).__name__ == "Styler" else shown
        shown = shown.to_frame() if isinstance(shown, pandas.Series) else shown
        if isinstance(shown, pandas.DataFrame):
            return [(str(name), _column(c)) for name, c in [("index", shown.index), *shown.items()]]
    return None


def _column(values: Any) -> list[Any]:
    if len(values) > LONGEST_COLUMN and values.dtype.kind in "fiu":
        return digest(values.to_numpy(float, na_value=np.nan))
    return list(values[:LONGEST_COLUMN].tolist())


def digest(values: ArrayLike) -> list[float]:
    """All of a short series. Of a long one: extremes, two means that every point moves, samples."""
    array: Array = np.ma.filled(np.ma.asarray(values).astype(float), np.nan).ravel()
    array = array[np.isfinite(array)]
    if array.size <= LONGEST_ARRAY:
        return list(array)
    weights = np.linspace(0, 2, array.size)
    samples = array[np.linspace(0, array.size - 1, 7).astype(int)[1:-1]]
    return [array.min(), array.max(), np.abs(array).mean(), (weights * array).mean(), *samples]


def figure_series(figure: Figure) -> Iterator[tuple[str, list[float]]]:
    """A digest of each curve, area, bar and map in data coordinates; and the numbers in texts."""
    all_axes = [inner for ax in figure.axes for inner in _with_insets(ax)]
    for number, ax in enumerate(all_axes, start=1):
        for name, columns in _drawn(ax):
            for axis, values in zip("xyz" if len(columns) > 1 else ["values"], columns):
                yield f"axes {number}, {name}, {axis}", digest(values)
    legends = [*figure.legends, *filter(None, (ax.get_legend() for ax in all_axes))]
    holders: list[Any] = [figure, *all_axes, *legends]
    texts = [text.get_text() for holder in holders for text in holder.texts]
    texts += [ax.get_title(side) for ax in all_axes for side in ("left", "center", "right")]
    if written := [value for _, values in in_text("\n".join(texts)) for value in values]:
        yield "numbers in its texts", written


def _with_insets(ax: Any) -> list[Axes]:
    return [ax, *(inner for child in ax.child_axes for inner in _with_insets(child))]


def _points(line: Any) -> Array:
    return np.array(line.get_data_3d() if hasattr(line, "get_data_3d") else line.get_xydata().T)


def _drawn(ax: Axes) -> Iterator[tuple[str, Any]]:
    lines = [line for line in ax.lines if line.get_transform() == ax.transData]
    points = [_points(line) for line in lines]
    if not ax.axison and points:  # a sketch: its many short lines count as one
        yield "sketch", np.concatenate(points, axis=1)
    else:
        for number, (line, columns) in enumerate(zip(lines, points), start=1):
            label = str(line.get_label())
            yield f"line {number}" if label.startswith("_") else label, columns
    if ax.name == "3d":  # what else it holds is stored only as projected
        return
    patches = [patch for patch in ax.patches if patch.get_data_transform() == ax.transData]
    if patches:
        corners = [p.get_patch_transform().transform(p.get_path().vertices) for p in patches]
        yield "shapes", np.concatenate(corners).T
    for number, collection in enumerate(ax.collections, start=1):
        if isinstance(collection, QuadMesh):
            yield f"map {number}", [collection.get_array()]
        elif paths := [path.vertices for path in collection.get_paths()]:
            yield f"area {number}", np.concatenate([*paths, collection.get_offsets()]).T
    for number, image in enumerate(ax.images, start=1):
        yield f"image {number}", [image.get_array()]
