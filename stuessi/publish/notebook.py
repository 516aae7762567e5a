"""What a chapter or report loads first: ``%load_ext stuessi.publish.notebook``.

It sets the style, makes tables and figures emit their numbers, and puts the book's folder on the
path. After it comes the package's own book, so that its chapters run wherever they are saved.
"""

import gc
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from IPython.display import display

from stuessi.core.sources import SOURCES
from stuessi.model.result import Result, Row
from stuessi.model.structure import Input
from stuessi.model.wording import Name
from stuessi.publish.drift import numbers as drift
from stuessi.publish.drift.series import RECORD, Reading, encode, series_of
from stuessi.publish.tables import Table, verbatim

_GLUE = "application/papermill.record/"


def load_ipython_extension(shell: Any) -> None:
    """Called by ``%load_ext``."""
    root = next((p for p in (Path.cwd(), *Path.cwd().parents) if (p / "_toc.yml").is_file()), None)
    sys.path[:0] = [str(path) for path in (root, SOURCES) if path]
    _set_up_figures(shell)
    formatter = shell.display_formatter
    bundle = formatter.mimebundle_formatter.for_type
    bundle(pd.DataFrame, lambda frame: Table(frame)._repr_mimebundle_())
    bundle(Result, _summary)
    bundle(float, lambda value: {"text/plain": f"{value:.6g}"})
    bundle(np.ndarray, lambda array: {"text/plain": np.array2string(array, precision=5)})
    shell.extension_manager.load_extension("stuessi.publish.drift.kernel")
    gc.freeze()  # the libraries are no garbage, and need not be searched for it again


def _set_up_figures(shell: Any) -> None:
    import matplotlib as mpl  # slow to import, and a report's tables need only `values`
    import matplotlib.pyplot as plt
    from matplotlib.axes import Axes
    from matplotlib.legend import Legend
    from matplotlib.text import Text
    from matplotlib_inline.backend_inline import set_matplotlib_formats

    from stuessi.plots.style import SETTINGS

    shell.run_line_magic("matplotlib", "inline")
    plt.uninstall_repl_displayhook()  # it draws each figure once more, for a window
    mpl.rcParams.update(SETTINGS)
    set_matplotlib_formats("svg", metadata={"Date": None})
    for part in (Axes, Legend, Text):  # a cell may end with one; its figure shows anyway
        shell.display_formatter.ipython_display_formatter.for_type(part, lambda _: None)


def _summary(result: Result) -> dict[str, str]:
    bundle = values(result.summary())._repr_mimebundle_()
    bundle["text/markdown"] += "".join(f"\n*Note: {verbatim(note)}.*\n" for note in result.notes)
    return bundle


def values(rows: Sequence[Input | Row], heading: str = "quantity") -> Table:
    """A table of names, values and units, whose text may be the user's.

    It shows a name's label. The drift check gets the name itself, which never changes.
    """

    def shown(value: Any) -> Any:
        if isinstance(value, bool):
            return str(value).lower()
        return verbatim(value) if isinstance(value, str) else value

    cells = [[shown(part) for part in row] for row in rows]
    frame = pd.DataFrame(cells, columns=[heading, "value", "unit"])
    as_released = {str(name): column.tolist() for name, column in frame.items()}
    frame[heading] = [shown(key.wording if isinstance(key, Name) else key) for key, _, _ in rows]
    return Table(frame, ".6g", as_released)


def quote(**numbers: Any) -> None:
    """Offer numbers to the prose, which pastes them with ``{glue:text}`name:.1f```."""
    for name, number in numbers.items():
        data = {
            _GLUE + "text/plain": f"{number:.12g}",
            drift.MIME: drift.encode([(name, [number])]),
            RECORD: encode([Reading("value", [series_of(name, [number])])]),
        }
        display(data, raw=True, metadata={"scrapbook": {"name": name, "mime_prefix": _GLUE}})
