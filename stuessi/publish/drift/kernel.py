"""An IPython extension by which figures, data frames and arrays also emit their numbers.

It changes nothing that a reader sees, so the drift check can load it into any notebook.
"""

import sys
from collections.abc import Iterable
from typing import Any

import numpy as np

from stuessi.publish.drift.figure_data import digest, figure_series
from stuessi.publish.drift.numbers import MIME, encode

LONGEST_COLUMN = 200


def load_ipython_extension(shell: Any) -> None:
    """Called by ``%load_ext``."""
    formatter = shell.display_formatter
    usual = formatter.format

    def with_numbers(shown: Any, *args: Any, **options: Any) -> Any:
        data, metadata = usual(shown, *args, **options)
        if data and MIME not in data and (series := _series(shown)) is not None:
            data[MIME] = encode(series)
        return data, metadata

    formatter.format = with_numbers


def _series(shown: Any) -> Iterable[tuple[str, Iterable[Any]]] | None:
    from matplotlib.figure import Figure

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
