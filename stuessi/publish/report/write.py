"""A calculation report: one list of cells, as a notebook, a web page or a PDF."""

import hashlib
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache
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
from stuessi.publish.render.remarks import Remark
from stuessi.publish.report.cells import Cell, cells, figures_of_the_input, title_of
from stuessi.publish.report.figures import drawing
from stuessi.publish.report.page import write_page

_PAGE = "report"
_FORMULA = re.compile(r'(?s)<(?:span|div) class="math[^>]*>.*?</(?:span|div)>')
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
    name = _name_of(file)

    with replacing(out) as target, scratch() as stage:
        remarks: list[Remark] = []
        if form == ".xlsx":
            from stuessi.publish.report.workbook import write_workbook

            write_workbook(job, name, content, target)
        elif form == ".ipynb":
            _write_notebook(list(cells(job, name, content)), stage, target)
        else:
            with _illustrated(job, name, content, stage) as body:
                article = Article.from_body(_PAGE, body, stage)
            title = title_of(job.model)
            if form == ".html":
                target.write_bytes(_one_page(article, title))
            else:
                pdf, remarks = typeset([Page(article)], Layout("report", title, job.model.project))
                target.write_bytes(pdf)
        return (*_warnings(job), *map(str, remarks))


def write_preview(file: Path, folder: Path, theory: str | None) -> tuple[str, ...]:
    """Write ``index.html`` and its figures into `folder`. Returns any warnings.

    It is the HTML report, without the time that pandoc takes to pack that into one file.
    """
    content = files.read(file)
    job = Job(files.parse(content, str(file)), theory)
    with _illustrated(job, _name_of(file), content, folder) as with_tex:
        body = _with_mathml(with_tex, folder)
    style = (ASSETS / "report.css").read_text("utf-8")
    head = f'<meta charset="utf-8"><title>{escape(title_of(job.model))}</title>'
    page = f'<!doctype html><html lang="en">{head}<style>{style}</style>{body}'
    (folder / "index.html").write_text(page, "utf-8")
    return _warnings(job)


@contextmanager
def _illustrated(job: Job, name: str, content: bytes, folder: Path) -> Iterator[str]:
    """Gives the report's HTML. At the end of the block its figures are in `folder`."""
    early = figures_of_the_input(job.model)
    with drawing(early, job, folder):
        report = list(cells(job, name, content))  # which solves the job
        later = [cell for cell in report if cell.draws and cell not in early]
        with drawing(later, job, folder):
            yield write_page(report, job)


def _with_mathml(body: str, folder: Path) -> str:
    """Only the formulas go through pandoc."""
    converted = iter(_as_mathml("<hr>".join(_FORMULA.findall(body)), folder))
    return _FORMULA.sub(lambda _: next(converted), body)


@lru_cache(maxsize=1)  # they seldom change from one save to the next
def _as_mathml(formulas: str, folder: Path) -> list[str]:
    article = Article.from_body(_PAGE, formulas, folder)
    move_tex_to_attributes(article.content)
    html = pandoc(article.content.decode_contents(), _PAGE, "--mathml", folder=folder)
    return [part.strip() for part in html.split("<hr />")]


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
