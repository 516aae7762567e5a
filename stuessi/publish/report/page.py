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
from mdit_py_plugins.dollarmath import dollarmath_plugin

from stuessi.plots.style import SETTINGS
from stuessi.publish.job import Job
from stuessi.publish.report.cells import Cell

_MARKDOWN = MarkdownIt("commonmark").enable("table")
_MARKDOWN.use(dollarmath_plugin, renderer=lambda tex, _: escape(tex))


def write_page(cells: Iterable[Cell], job: Job) -> str:
    """The HTML, which names the files that `draw_figures` writes."""
    with warnings.catch_warnings(action="ignore"):
        return "".join(_parts(cells, job))


def draw_figures(cells: Iterable[Cell], job: Job, folder: Path) -> None:
    """As ``1.svg``, ``2.svg`` and so on. Cells that only show a table are left out."""
    mpl.use("agg")
    names: dict[str, Any] = {"model": job.model, "job": job}
    figures = count(1)
    with warnings.catch_warnings(action="ignore"), mpl.rc_context(SETTINGS):
        for cell in cells:
            if cell.draws:
                _run(cell.source, names)
                plt.gcf().savefig(folder / f"{next(figures)}.svg", metadata={"Date": None})
                plt.close()
            elif cell.runs and not cell.solves and not _shows(_parsed(cell.source)):
                _run(cell.source, names)


def _parts(cells: Iterable[Cell], job: Job) -> Iterator[str]:
    names: dict[str, Any] = {"model": job.model, "job": job}
    figures = count(1)
    tables = count(1)
    for cell in cells:
        caption = cell.caption
        if cell.solves:
            continue
        if not cell.runs:
            yield _MARKDOWN.render(cell.source)
        elif cell.draws:
            number = next(figures)
            image = f'<img src="{number}.svg" alt="{escape(caption)}">'
            legend = _legend(f"Figure {number}", caption)
            yield f"<figure>{image}<figcaption>{legend}</figcaption></figure>"
        elif (shown := _run(cell.source, names)) is not None:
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
    code = _parsed(source)
    if not _shows(code):
        return exec(compile(code, "<report>", "exec"), names)
    last: Any = code.body.pop()
    exec(compile(code, "<report>", "exec"), names)
    return eval(compile(ast.Expression(last.value), "<report>", "eval"), names)


def _parsed(source: str) -> ast.Module:
    """Without IPython's own commands."""
    return ast.parse("\n".join(line for line in source.split("\n") if not line.startswith("%")))


def _shows(code: ast.Module) -> bool:
    return isinstance(code.body[-1], ast.Expr)


def _legend(number: str, caption: str) -> str:
    return f'<span class="caption-number">{number}</span> {_MARKDOWN.renderInline(caption)}'
