"""A calculation report: one notebook, run and published as the book's chapters are."""

import hashlib
import shutil
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_notebook

from stuessi import __version__, files
from stuessi.core.errors import InputError
from stuessi.publish.errors import BuildError
from stuessi.publish.execute import Settings, execute, read_notebook, write_notebook
from stuessi.publish.output import replacing, scratch
from stuessi.publish.render.article import ASSETS, article, pandoc
from stuessi.publish.render.pdf import Layout, typeset
from stuessi.publish.render.printable import unwrap_layout
from stuessi.publish.render.site import Site
from stuessi.publish.report.cells import cells, title_of
from stuessi.publish.source import Book

_PAGE = "report"
_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def write_report(file: Path, out: Path, theory: str | None = None) -> tuple[str, ...]:
    """Write `out` as PDF, HTML or notebook, by its ending. Returns any warnings."""
    form = out.suffix.lower()
    if form not in (".pdf", ".html", ".ipynb"):
        raise InputError(f"{out}: must end in .pdf, .html or .ipynb")
    content = files.read(file)
    result = files.parse(content, str(file)).solve(theory)
    if out.is_file() and (out.samefile(file) or (form == ".ipynb" and _edited(out))):
        raise InputError(f"{out}: holds work that would be lost; move it or choose another name")

    name = file.name.encode("utf-8", "replace").decode()
    notebook = new_notebook(cells=list(cells(result, " ".join(name.split()), content)))
    notebook.metadata.update(kernelspec=_KERNEL, stuessi={"cells": _checksum(notebook)})
    with replacing(out) as target, scratch() as stage:
        if form == ".ipynb":
            write_notebook(_executed(notebook, stage), target)
            return result.warnings
        with Site(stage) as site:
            site.build(_as_book(notebook, stage / "source"), {_PAGE: _executed(notebook, stage)})
        if form == ".html":
            target.write_bytes(_one_page(site.html, title_of(result)))
            return result.warnings
        details = {"title": title_of(result), "version": __version__}
        content, warnings = typeset(site.html, {_PAGE: 0}, Layout("report", details))
        target.write_bytes(content)
    return (*result.warnings, *warnings)


def _executed(notebook: NotebookNode, folder: Path) -> NotebookNode:
    return execute(notebook, "the report", folder, Settings(refusals=True))


def _as_book(notebook: NotebookNode, root: Path) -> Book:
    root.mkdir()
    shutil.copyfile(Path(__file__).with_name("config.yml"), root / "_config.yml")
    (root / "_toc.yml").write_text(f"root: {_PAGE}\n", "utf-8")
    write_notebook(notebook, root / f"{_PAGE}.ipynb")
    return Book(root)


def _one_page(html: Path, title: str) -> bytes:
    content = article(html, _PAGE)
    unwrap_layout(content)
    options = ["-t", "html5", "--standalone", "--embed-resources", "--mathml", "--metadata=lang:en"]
    options += [f"--css={ASSETS / 'report.css'}", f"--metadata=pagetitle:{title} "]
    return pandoc(content.decode_contents(), _PAGE, *options, folder=html).encode()


def _checksum(notebook: NotebookNode) -> str:
    return hashlib.sha256(repr([cell.source for cell in notebook.cells]).encode()).hexdigest()


def _edited(path: Path) -> bool:
    """Whether a notebook is anything but a report as it was written."""
    try:
        notebook = read_notebook(path)
    except BuildError:
        return True
    return bool(notebook.metadata.get("stuessi", {}).get("cells") != _checksum(notebook))
