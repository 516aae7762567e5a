"""A book: run the chapters, build the HTML and the PDF, and only then replace the old ones."""

from collections.abc import Callable
from pathlib import Path

from stuessi.publish.chapters import run_chapters
from stuessi.publish.errors import BuildError
from stuessi.publish.execute import Progress
from stuessi.publish.output import scratch
from stuessi.publish.processes import side_by_side
from stuessi.publish.render.edition import Edition, cover_of
from stuessi.publish.render.pdf import typeset
from stuessi.publish.render.published import check_destination, publish
from stuessi.publish.render.remarks import Remark, listed, refusal
from stuessi.publish.render.site import Site
from stuessi.publish.source import Book


def build_book(book: Book, out: Path, progress: Progress = print, cached: bool = False) -> None:
    """Put ``html/`` and the PDF into `out`. With `cached`, only changed chapters are run."""
    pdf = book.options.pdf
    cover_of(book)
    check_destination(out, pdf)
    with scratch() as stage, Site(stage) as site:
        executed = run_chapters(book, out, progress, cached)
        progress("Building the HTML")
        remarks = site.build(book, executed, pdf)
        progress("Typesetting the PDF")
        steps: list[Callable[[], None]] = [
            lambda: remarks.extend(_print(book, site.html)),
            lambda: site.offer_downloads(book),
        ]
        side_by_side(lambda step: step(), steps)
        if remarks and book.options.strict:
            raise BuildError(refusal(remarks))
        publish(site.html, pdf, out)
    if remarks:
        progress(f"warning: {listed(remarks)}")
    progress(f"Wrote {out / 'html' / 'index.html'} and {out / pdf}")


def _print(book: Book, html: Path) -> list[Remark]:
    """Put the PDF into the site."""
    edition = Edition(book, html)
    content, remarks = typeset([edition.page(name) for name in edition.names], edition.layout())
    (html / book.options.pdf).write_bytes(content)
    return remarks
