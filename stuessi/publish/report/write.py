"""A calculation report: one list of cells, as a notebook, a web page or a PDF."""

import hashlib
from pathlib import Path
from typing import Any

from stuessi import files
from stuessi.core.errors import InputError
from stuessi.publish.errors import BuildError
from stuessi.publish.excerpt import exceeded
from stuessi.publish.job import Job
from stuessi.publish.output import replacing, scratch
from stuessi.publish.render.article import Article
from stuessi.publish.render.pandoc import ASSETS, move_tex_to_attributes, pandoc
from stuessi.publish.render.pdf import Layout, Page, typeset
from stuessi.publish.report.cells import Cell, cells, title_of
from stuessi.publish.report.page import write_page

_PAGE = "report"
_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def write_report(file: Path, out: Path, theory: str | None = None) -> tuple[str, ...]:
    """Write `out` as PDF, HTML, notebook or spreadsheet, by its ending. Returns any warnings."""
    form = out.suffix.lower()
    if form not in (".pdf", ".html", ".ipynb", ".xlsx"):
        raise InputError(f"{out}: must end in .pdf, .html, .ipynb or .xlsx")
    content = files.read(file)
    job = Job(files.parse(content, str(file)), theory)
    if out.is_file() and (out.samefile(file) or (form == ".ipynb" and _edited(out))):
        raise InputError(f"{out}: holds work that would be lost; move it or choose another name")
    name = " ".join(file.name.encode("utf-8", "replace").decode().split())

    with replacing(out) as target, scratch() as stage:
        warnings = (*job.warnings(), *exceeded(job.model, job.utilisations))
        if form == ".xlsx":
            from stuessi.publish.report.workbook import write_workbook

            write_workbook(job, name, content, target)
            return warnings
        report = list(cells(job, name, content))
        if form == ".ipynb":
            _write_notebook(report, stage, target)
            return warnings
        html = stage / "html"
        html.mkdir()
        article = Article.from_body(_PAGE, write_page(report, job, html), html)
        title = title_of(job.model)
        if form == ".html":
            target.write_bytes(_one_page(article, title))
            return warnings
        content, remarks = typeset([Page(article)], Layout("report", title, job.model.project))
        target.write_bytes(content)
    return (*warnings, *map(str, remarks))


def _write_notebook(report: list[Cell], folder: Path, target: Path) -> None:
    from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook  # slow to import

    from stuessi.publish.execute import Settings, execute, write_notebook

    def converted(cell: Cell) -> Any:
        if not cell.runs:
            return new_markdown_cell(cell.source)
        name = "cell-" + hashlib.sha256(cell.source.encode()).hexdigest()[:8]
        look = {"figure": {"name": name, "caption": cell.caption}} if cell.caption else {}
        return new_code_cell(cell.source, metadata={"tags": ["remove-input"], "mystnb": look})

    notebook = new_notebook(cells=list(map(converted, report)))
    notebook.metadata.update(kernelspec=_KERNEL, stuessi={"cells": _checksum(notebook)})
    write_notebook(execute(notebook, "the report", folder, Settings(refusals=True)), target)


def _one_page(article: Article, title: str) -> bytes:
    move_tex_to_attributes(article.content)
    options = [
        "-t",
        "html5",
        "--standalone",
        "--embed-resources",
        "--mathml",
        "--fail-if-warnings",
        "--metadata=lang:en",
    ]
    options += [f"--css={ASSETS / 'report.css'}", f"--metadata=pagetitle:{title} "]
    return pandoc(article.content.decode_contents(), _PAGE, *options, folder=article.html).encode()


def _checksum(notebook: Any) -> str:
    return hashlib.sha256(repr([cell.source for cell in notebook.cells]).encode()).hexdigest()


def _edited(path: Path) -> bool:
    """Whether a notebook is anything but a report as it was written."""
    from stuessi.publish.execute import read_notebook

    try:
        notebook = read_notebook(path)
    except BuildError:
        return True
    return bool(notebook.metadata.get("stuessi", {}).get("cells") != _checksum(notebook))
