"""A report's cells as one HTML article.

The cells are the package's own, and only ever show a table, a text or a figure. So they are run
here, which saves the seconds that a kernel and Sphinx take to start.
"""

import ast
import warnings
from collections.abc import Iterable, Iterator
from html import escape
from itertools import count
from pathlib import Path
from typing import Any

import matplotlib as mpl
import matplotlib.pyplot as plt
from IPython.display import Markdown
from markdown_it import MarkdownIt
from matplotlib.axes import Axes
from mdit_py_plugins.dollarmath import dollarmath_plugin

from stuessi.plots.style import SETTINGS
from stuessi.publish.job import Job
from stuessi.publish.report.cells import Cell

_MARKDOWN = MarkdownIt("commonmark").enable("table")
_MARKDOWN.use(dollarmath_plugin, renderer=lambda tex, _: escape(tex))


def write_page(cells: Iterable[Cell], job: Job, folder: Path) -> str:
    """Returns the HTML, whose figures are written into `folder`."""
    mpl.use("agg")
    with warnings.catch_warnings(action="ignore"), mpl.rc_context(SETTINGS):
        return "".join(_parts(cells, job, folder))


def _parts(cells: Iterable[Cell], job: Job, folder: Path) -> Iterator[str]:
    names: dict[str, Any] = {"model": job.model, "job": job}
    figures = count(1)
    tables = count(1)
    for cell in cells:
        if cell.solves:
            continue
        if not cell.runs:
            yield _MARKDOWN.render(cell.source)
            continue
        shown = _run(cell.source, names)
        caption = cell.caption
        if isinstance(shown, Axes):
            figure = plt.gcf()
            number = next(figures)
            figure.savefig(folder / f"{number}.svg", metadata={"Date": None})
            plt.close(figure)
            image = f'<img src="{number}.svg" alt="{escape(caption)}">'
            legend = _legend(f"Figure {number}", caption)
            yield f"<figure>{image}<figcaption>{legend}</figcaption></figure>"
        elif shown is not None:
            text = (
                shown.data
                if isinstance(shown, Markdown)
                else shown._repr_mimebundle_()["text/markdown"]
            )
            legend = ""
            if caption:
                legend = f"<caption>{_legend(f'Table {next(tables)}', caption)}</caption>"
            yield _MARKDOWN.render(text).replace("<table>", f"<table>{legend}", 1)


def _run(source: str, names: dict[str, Any]) -> Any:
    """The value of the cell's last line, if that is an expression."""
    lines = (line for line in source.split("\n") if not line.startswith("%"))
    code = ast.parse("\n".join(lines))
    last = code.body[-1]
    if not isinstance(last, ast.Expr):
        return exec(compile(code, "<report>", "exec"), names)
    exec(compile(ast.Module(code.body[:-1], []), "<report>", "exec"), names)
    return eval(compile(ast.Expression(last.value), "<report>", "eval"), names)


def _legend(number: str, caption: str) -> str:
    return f'<span class="caption-number">{number}</span> {_MARKDOWN.renderInline(caption)}'
