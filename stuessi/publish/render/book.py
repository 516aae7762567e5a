"""The book: run the chapters, build the HTML and the PDF, and only then replace the old ones."""

import shutil
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from stuessi import __version__
from stuessi.core.errors import InputError
from stuessi.files import SOURCES
from stuessi.publish.execute import Progress, execute_all, write_notebook
from stuessi.publish.output import replacing
from stuessi.publish.render.pdf import typeset
from stuessi.publish.render.site import build_site, read_yaml
from stuessi.publish.render.sphinx_extension import PDF_NAME

HTML_ONLY = ("book/api",)


def sources() -> Path:
    """The checkout that we stand in, or else the sources that came with the package."""
    here = Path.cwd()
    return here if (here / "_toc.yml").is_file() and (here / "book/printed").is_dir() else SOURCES


def build_book(out: Path, progress: Progress = print) -> None:
    """Put ``html/`` and the PDF into `out`."""
    root, html, pdf = sources(), out / "html", out / PDF_NAME
    if html.is_dir() and any(html.iterdir()) and not (html / PDF_NAME).is_file():
        raise InputError(f"{html}: holds files that are not this book; choose another --out")
    config, toc = read_yaml(root / "_config.yml"), read_yaml(root / "_toc.yml")
    pages = list(_pages(toc))
    chapters = [path for page in pages if (path := root / f"{page}.ipynb").is_file()]

    with replacing(html, pdf) as folder, tempfile.TemporaryDirectory() as temporary:
        stage = Path(temporary)
        shutil.copytree(root / "book", stage / "book", copy_function=shutil.copyfile)
        progress(f"Running {len(chapters)} notebooks")
        for path, notebook in execute_all(chapters, progress).items():
            write_notebook(notebook, stage / path.relative_to(root))
        progress("Building the HTML")
        site = build_site(stage, config, toc)
        progress("Typesetting the PDF")
        details = {key: config[key] for key in ("title", "subtitle", "author")}
        printed = [page for page in pages if page not in HTML_ONLY]
        (site / PDF_NAME).write_bytes(
            typeset(site, printed, "book", version=__version__, **details)
        )
        shutil.copy(site / PDF_NAME, folder)
        shutil.move(site, folder / "html")
    progress(f"Wrote {html / 'index.html'} and {pdf}")


def _pages(entry: dict[str, Any]) -> Iterator[str]:
    """The pages of a table of contents, in reading order."""
    yield from (entry[key] for key in ("root", "file") if key in entry)
    for key in ("parts", "chapters", "sections"):
        for child in entry.get(key, []):
            yield from _pages(child)
