"""A calculation report: one notebook, run and published as the book's chapters are."""

import hashlib
import shutil
import tempfile
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_notebook

from stuessi import __version__, files
from stuessi.core.errors import InputError
from stuessi.publish.errors import BuildError
from stuessi.publish.execute import execute, read_notebook, write_notebook
from stuessi.publish.output import replacing
from stuessi.publish.render.article import ASSETS, article, pandoc
from stuessi.publish.render.pdf import typeset
from stuessi.publish.render.site import build_site, read_yaml
from stuessi.publish.report.cells import cells, title_of

_PAGE = "report"
_KERNEL = {"display_name": "Python 3", "language": "python", "name": "python3"}


def write_report(file: Path, out: Path, theory: str | None = None) -> tuple[str, ...]:
    """Write `out` as PDF, HTML or notebook, by its ending. Returns the solution's warnings."""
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
    with replacing(out) as folder, tempfile.TemporaryDirectory() as temporary:
        stage, target = Path(temporary), folder / out.name
        write_notebook(
            execute(notebook, "the report", stage, refusals=True), stage / f"{_PAGE}.ipynb"
        )
        if form == ".ipynb":
            shutil.copyfile(stage / f"{_PAGE}.ipynb", target)
        else:
            target.write_bytes(_published(stage, form, title_of(result)))
    return result.warnings


def _published(stage: Path, form: str, title: str) -> bytes:
    config = read_yaml(files.SOURCES / "_config.yml")
    config["sphinx"]["config"].update(html_static_path=[], html_css_files=[], html_js_files=[])
    site = build_site(stage, config, {"format": "jb-book", "root": _PAGE})
    if form == ".pdf":
        return typeset(site, [_PAGE], "report", title=title, version=__version__)
    options = ["-t", "html5", "--standalone", "--embed-resources", "--mathml", "--metadata=lang:en"]
    options += [f"--css={ASSETS / 'report.css'}", f"--metadata=pagetitle:{title} "]
    return pandoc(article(site, _PAGE, [_PAGE]), _PAGE, *options, folder=site).encode()


def _checksum(notebook: NotebookNode) -> str:
    return hashlib.sha256(repr([cell.source for cell in notebook.cells]).encode()).hexdigest()


def _edited(path: Path) -> bool:
    """Whether a notebook is anything but a report as it was written."""
    try:
        notebook = read_notebook(path)
    except BuildError:
        return True
    return bool(notebook.metadata.get("stuessi", {}).get("cells") != _checksum(notebook))
