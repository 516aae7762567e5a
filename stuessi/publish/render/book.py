"""A book: run the chapters, build the HTML and the PDF, and only then replace the old ones."""

from collections.abc import Callable
from pathlib import Path

from stuessi.publish.cache import Cache
from stuessi.publish.chapters import run_chapters
from stuessi.publish.errors import BuildError
from stuessi.publish.execute import Progress
from stuessi.publish.memo import NOTHING_KEPT, Memo
from stuessi.publish.processes import side_by_side
from stuessi.publish.render.edition import Edition, cover_of
from stuessi.publish.render.pdf import typeset
from stuessi.publish.render.published import check_destination, publish
from stuessi.publish.render.remarks import Remark, listed, refusal
from stuessi.publish.render.stage import open_stage
from stuessi.publish.source import Book


def build_book(book: Book, out: Path, progress: Progress = print, cached: bool = False) -> None:
    """Put ``html/`` and the PDF into `out`. With `cached`, only what has changed is redone."""
    pdf = book.options.pdf
    cover_of(book)
    check_destination(out, pdf)
    cache = Cache(book, out)
    memo = cache.memo if cached else NOTHING_KEPT
    with open_stage(book, cache if cached else None) as stage:
        html = stage.site.html
        executed = run_chapters(book, cache, progress, cached)
        progress("Building the HTML")
        built = stage.build_html(executed)
        remarks = list(built.remarks)
        if stage.has_pdf:
            progress("Reused the PDF, as no page has changed")
        else:
            progress("Typesetting the PDF")
            steps: list[Callable[[], None]] = [
                lambda: remarks.extend(_print(book, html, memo)),
                lambda: stage.site.offer_downloads(book, built.written),
            ]
            side_by_side(lambda step: step(), steps)
        if remarks and book.options.strict:
            raise BuildError(refusal(remarks))
        publish(html, pdf, out)
        stage.seal(built, remarks)
    if remarks:
        progress(f"warning: {listed(remarks)}")
    progress(f"Wrote {out / 'html' / 'index.html'} and {out / pdf}")


def _print(book: Book, html: Path, memo: Memo) -> list[Remark]:
    """Put the PDF into the site."""
    edition = Edition(book, html)
    pages = [edition.page(name) for name in edition.names]
    content, remarks = typeset(pages, edition.layout(), memo)
    (html / book.options.pdf).write_bytes(content)
    return remarks
