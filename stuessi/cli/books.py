"""What ``stuessi book`` and ``stuessi check`` do, and say."""

import sys
from pathlib import Path

from stuessi.cli.streams import say
from stuessi.core.sources import SOURCES
from stuessi.publish.source import Book, find_book


def build(
    source: Path | None, out: Path | None, cached: bool, watching: bool, port: int | None
) -> None:
    """Build a book once, or keep its preview up to date."""
    book = _found(source, "Building")
    if watching:
        from stuessi.publish.preview.watch import watch

        watch(book, port, say)
    else:
        from stuessi.publish.render.book import build_book

        build_book(book, out or (source or Path()) / "_build", say, cached)


def check(source: Path | None, update: bool) -> bool:
    """Whether the book is in order, or has been brought into it."""
    from stuessi.cli.drift import show_outcome
    from stuessi.publish.drift.check import check

    book = _found(source, "Updating" if update else "Checking")
    outcome = check(book, update, say)
    untruths = _untruths(book)
    show_outcome(outcome, update)
    for line in untruths:
        print(line)
    return not (untruths or outcome.failures) and (update or not outcome.findings)


def _found(source: Path | None, doing: str) -> Book:
    book = find_book(source)
    own = book.root == SOURCES.resolve() != Path.cwd().resolve() and source is None
    where = "Stuessi's own book, as this folder has no _toc.yml" if own else f"in {book.root}"
    say(f'{doing} "{book.title}", {where}')
    return book


def _untruths(book: Book) -> list[str]:
    from stuessi.publish.ledger import Ledger

    sys.path.insert(0, str(book.root))
    try:
        return [line for path in book.ledgers() for line in Ledger(path).untruths()]
    finally:
        sys.path.remove(str(book.root))
