"""An IPython extension by which figures, data frames and arrays also emit their unrounded data.

It changes nothing that a reader sees, so the drift check can load it into any notebook.
"""

import itertools
import random
import sys
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from stuessi.publish.drift import numbers
from stuessi.publish.drift.series import RECORD, Reading, Series, encode, series_of
from stuessi.publish.patching import replace

LONGEST_COLUMN = 200

_formats = {2}
"""The versions of the stored numbers for which data are emitted."""


def load_ipython_extension(shell: Any) -> None:
    """Called by ``%load_ext``."""
    formatter = shell.display_formatter
    usual = formatter.format

    def with_numbers(shown: Any, *args: Any, **options: Any) -> Any:
        data, metadata = usual(shown, *args, **options)
        if data:
            _add_numbers(shown, data)
        return data, metadata

    replace(formatter, "format", with_numbers)


def prepare(shell: Any, stored_format: int, seed: int) -> None:
    """Before a chapter's first cell: load the extension, and make random numbers repeat."""
    shell.extension_manager.load_extension(__name__)
    _formats.add(stored_format)
    random.seed(seed)
    np.random.seed(seed)  # noqa: NPY002  (the generator that most notebooks draw from)
    usual = np.random.default_rng
    seeds = ((seed, number) for number in itertools.count())

    def default_rng(seed: Any = None) -> Any:
        return usual(next(seeds) if seed is None else seed)

    replace(np.random, "default_rng", default_rng)


def _add_numbers(shown: Any, data: dict[str, Any]) -> None:
    """An object that resists must not fail its cell. What the page shows of it is read instead."""
    if 1 in _formats and numbers.MIME not in data:
        from stuessi.publish.drift.figure_data import shown_series

        with suppress(Exception):
            if (series := shown_series(shown)) is not None:
                data[numbers.MIME] = numbers.encode(series)
    try:
        reading = read_object(shown)
    except Exception as error:
        cause = f"the data of a {type(shown).__name__} ({type(error).__name__}), but for its looks"
        reading = Reading("object", omitted=[cause], partial=True)
    if reading and RECORD not in data:
        data[RECORD] = encode([reading])


def read_object(shown: Any) -> Reading | None:
    """The data behind a figure, a table or a number. None for all that shows what it holds."""
    if _is_a(shown, "matplotlib.figure", "Figure"):
        from stuessi.publish.drift.figures import read_figure

        return read_figure(shown)
    if _is_a(shown, "stuessi.publish.tables", "Table"):
        columns = list(_columns(shown.frame, rounded=bool(shown.unrounded)))
        unrounded = [series_of(name, values) for name, values in shown.unrounded.items()]
        return Reading("table", [*unrounded, *columns])
    if _is_a(shown, "pandas.io.formats.style", "Styler"):  # it may show more than its data
        return Reading("table", list(_columns(shown.data)), partial=True)
    if _is_a(shown, "pandas", "Series"):
        return Reading("table", list(_columns(shown.to_frame())), partial=_is_special(shown))
    if _is_a(shown, "pandas", "DataFrame"):
        return Reading("table", list(_columns(shown)), partial=_is_special(shown))
    if (
        isinstance(shown, float | np.floating | np.ndarray)
        and np.asarray(shown).dtype.kind in "fiu"
    ):
        values = np.ma.filled(np.ma.ravel(np.ma.asarray(shown).astype(float)), np.nan)
        series = [series_of("value", np.asarray(values).ravel())]
        if np.ndim(shown) > 1:
            series.append(series_of("shape", np.shape(shown)))
        return Reading("value", series, partial=_is_special(shown))
    return None


def _is_a(shown: Any, module: str, name: str) -> bool:
    """Without importing a library that the notebook does not use."""
    return module in sys.modules and isinstance(shown, getattr(sys.modules[module], name))


def _is_special(shown: Any) -> bool:
    """Whether another library has derived it, and may show more, such as a unit."""
    return type(shown).__module__.partition(".")[0] not in ("builtins", "numpy", "pandas")


def _columns(frame: Any, rounded: bool = False) -> Iterator[Series]:
    """Where words label the rows, a column may hold another quantity in each."""
    columns = [(str(name), column) for name, column in frame.items()]
    names = [str(name) for name in [*frame.index.names, *frame.columns.names] if name is not None]
    if names or frame.index.tolist() != list(range(len(frame))):
        columns.insert(0, (", ".join(names) or "index", frame.index))
    mixed = any(column.dtype.kind == "O" for _, column in columns)
    for name, column in columns:
        values = column.tolist()
        if column.dtype.kind in "fiu":
            values = column.to_numpy(float, na_value=np.nan)
        yield series_of(name or "column", values, LONGEST_COLUMN, mixed=mixed, rounded=rounded)
