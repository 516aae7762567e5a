"""A book: run the chapters, build the HTML and the PDF, and only then replace the old ones."""

from pathlib import Path
from time import perf_counter

from nbformat import NotebookNode

from stuessi.publish.errors import BuildError
from stuessi.publish.execute import Progress, code_cells, execute, write_notebook
from stuessi.publish.output import scratch
from stuessi.publish.processes import side_by_side
from stuessi.publish.render.article import copy_of
from stuessi.publish.render.downloads import readable
from stuessi.publish.render.edition import Edition, cover_of
from stuessi.publish.render.pdf import typeset
from stuessi.publish.render.published import check_destination, publish
from stuessi.publish.render.remarks import listed, refusal, shortened
from stuessi.publish.render.site import Site
from stuessi.publish.source import Book, Chapter


def build_book(book: Book, out: Path, progress: Progress = print) -> None:
    """Put ``html/`` and the PDF into `out`."""
    pdf = book.options.pdf
    cover_of(book)
    check_destination(out, pdf)
    with scratch() as stage, Site(stage) as site:
        executed = run_chapters(book.chapters, progress)
        progress("Building the HTML")
        remarks = site.build(book, executed, pdf)
        progress("Typesetting the PDF")
        edition = Edition(book, site.html)
        content, more = typeset([edition.page(name) for name in edition.names], edition.layout())
        remarks += more
        if remarks and book.options.strict:
            raise BuildError(refusal(remarks))
        (site.html / pdf).write_bytes(content)
        side_by_side(
            lambda c: _offer(c, executed.get(c.name, c.notebook), site.html, book), book.chapters
        )
        publish(site.html, pdf, out)
    if remarks:
        progress(f"warning: {listed(remarks)}")
    progress(f"Wrote {out / 'html' / 'index.html'} and {out / pdf}")


def run_chapters(chapters: list[Chapter], progress: Progress) -> dict[str, NotebookNode]:
    """Run side by side those that the configuration has run, each in its own folder."""
    wanted = [chapter for chapter in chapters if chapter.runs]
    finished: list[str] = []
    idle = [c.path.name for c in chapters if not c.runs and code_cells(c.notebook)]
    if idle:
        named = shortened(", ".join(idle), 200)
        progress(f"Not run, by the settings under execute in _config.yml ({len(idle)}): {named}")

    def run(chapter: Chapter) -> NotebookNode:
        start = perf_counter()
        name = chapter.path.name
        notebook = execute(chapter.notebook, name, chapter.path.parent, chapter.settings)
        finished.append(name)
        progress(f"[{len(finished)}/{len(wanted)}] {name} ({perf_counter() - start:.0f} s)")
        return notebook

    return {c.name: notebook for c, notebook in zip(wanted, side_by_side(run, wanted))}


def _offer(chapter: Chapter, notebook: NotebookNode, html: Path, book: Book) -> None:
    """Sphinx offers the source for download; put a readable notebook in its place."""
    download = html / "_sources" / f"{chapter.name}.ipynb"
    if download.parent.is_dir() and copy_of(chapter.name, html).is_file():
        write_notebook(readable(notebook, chapter.name, html, book), download)
