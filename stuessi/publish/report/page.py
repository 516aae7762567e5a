"""A report's cells as one HTML article."""

import warnings
from collections.abc import Iterable, Iterator
from html import escape
from itertools import count
from typing import Any

from IPython.display import Markdown
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin

from stuessi.publish.job import Job
from stuessi.publish.report.cells import Cell
from stuessi.publish.report.running import run_cell

_MARKDOWN = MarkdownIt("commonmark").enable("table")
_MARKDOWN.use(dollarmath_plugin, renderer=lambda tex, _: escape(tex))


def write_page(cells: Iterable[Cell], job: Job) -> str:
    """The HTML, which names the files that `figures.drawing` writes."""
    with warnings.catch_warnings(action="ignore"):
        return "".join(_parts(cells, job))


def _parts(cells: Iterable[Cell], job: Job) -> Iterator[str]:
    names: dict[str, Any] = {"model": job.model, "job": job}
    figures = count(1)
    tables = count(1)
    for cell in cells:
        caption = cell.caption
        if cell.solves or cell.imports_plots:
            continue
        if not cell.runs:
            yield _MARKDOWN.render(cell.source)
        elif cell.draws:
            image = f'<img src="{cell.picture}" alt="{escape(caption)}">'
            legend = _legend(f"Figure {next(figures)}", caption)
            yield f"<figure>{image}<figcaption>{legend}</figcaption></figure>"
        elif (shown := run_cell(cell.source, names)) is not None:
            text = (
                shown.data
                if isinstance(shown, Markdown)
                else shown._repr_mimebundle_()["text/markdown"]
            )
            legend = ""
            if caption:
                legend = f"<caption>{_legend(f'Table {next(tables)}', caption)}</caption>"
            yield _MARKDOWN.render(text).replace("<table>", f"<table>{legend}", 1)


def _legend(number: str, caption: str) -> str:
    return f'<span class="caption-number">{number}</span> {_MARKDOWN.renderInline(caption)}'
