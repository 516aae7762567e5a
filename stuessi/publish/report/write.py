"""A calculation report: one list of cells, as a notebook, a web page or a PDF."""

import hashlib
import re
from html import escape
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
from stuessi.publish.report.drawing import Drawer
from stuessi.publish.report.page import write_page

_PAGE = "report"
_FORMULA = re.compile(r'(?s)<(?:span|div) class="math[^>]*>.*?</(?:span|div)>')
_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def write_report(
    file: Path, out: Path, theory: str | None = None, drawer: Drawer | None = None
) -> tuple[str, ...]:
    """Write `out` as PDF, HTML, notebook or spreadsheet, by its ending. Returns any warnings."""
    form = out.suffix.lower()
    if form not in (".pdf", ".html", ".ipynb", ".xlsx"):
        raise InputError(f"{out}: must end in .pdf, .html, .ipynb or .xlsx")
    content = files.read(file)
    job = Job(files.parse(content, str(file)), theory)
    if out.is_file() and (out.samefile(file) or (form == ".ipynb" and _edited(out))):
        raise InputError(f"{out}: holds work that would be lost; move it or choose another name")
    name = _name_of(file)

    with replacing(out) as target, scratch() as stage:
        warnings = _warnings(job)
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
        with (drawer or Drawer(here=True)).meanwhile(report, job, html):
            article = Article.from_body(_PAGE, write_page(report, job), html)
        title = title_of(job.model)
        if form == ".html":
            target.write_bytes(_one_page(article, title))
            return warnings
        content, remarks = typeset([Page(article)], Layout("report", title, job.model.project))
        target.write_bytes(content)
    return (*warnings, *map(str, remarks))


def write_preview(file: Path, folder: Path, theory: str | None, drawer: Drawer) -> tuple[str, ...]:
    """Write ``index.html`` and its figures into `folder`. Returns any warnings.

    It is the HTML report, without the time that pandoc takes to pack that into one file.
    """
    content = files.read(file)
    job = Job(files.parse(content, str(file)), theory)
    warnings = _warnings(job)
    report = list(cells(job, _name_of(file), content))
    with drawer.meanwhile(report, job, folder):
        body = _with_mathml(write_page(report, job), folder)
    style = (ASSETS / "report.css").read_text("utf-8")
    head = f'<meta charset="utf-8"><title>{escape(title_of(job.model))}</title>'
    page = f'<!doctype html><html lang="en">{head}<style>{style}</style>{body}'
    (folder / "index.html").write_text(page, "utf-8")
    return warnings


def _with_mathml(body: str, folder: Path) -> str:
    """Only the formulas go through pandoc."""
    formulas = _FORMULA.findall(body)
    article = Article.from_body(_PAGE, "<hr>".join(formulas), folder)
    move_tex_to_attributes(article.content)
    html = pandoc(article.content.decode_contents(), _PAGE, "--mathml", folder=folder)
    converted = (part.strip() for part in html.split("<hr />"))
    return _FORMULA.sub(lambda _: next(converted), body)


def _name_of(file: Path) -> str:
    return " ".join(file.name.encode("utf-8", "replace").decode().split())


def _warnings(job: Job) -> tuple[str, ...]:
    return (*job.warnings(), *exceeded(job.model, job.utilisations))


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
