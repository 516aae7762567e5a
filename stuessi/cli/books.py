"""What ``stuessi book`` and ``stuessi check`` do, and say."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from stuessi.cli.terminal import say
from stuessi.files import SOURCES
from stuessi.publish.source import Book, find_book

if TYPE_CHECKING:
    from stuessi.publish.drift.check import Finding

MOST_ROWS = 20


def build(source: Path | None, out: Path | None, watching: bool, port: int | None) -> None:
    """Build a book once, or keep its preview up to date."""
    book = _found(source, "Building")
    if watching:
        from stuessi.publish.preview.watch import watch

        watch(book, port, say)
    else:
        from stuessi.publish.render.book import build_book

        build_book(book, out or (source or Path()) / "_build", say)


def check(source: Path | None, update: bool) -> bool:
    """Whether the book is in order, or has been brought into it."""
    from stuessi.publish.drift.check import check

    book = _found(source, "Updating" if update else "Checking")
    findings = check(book, update, say)
    if findings:
        Console(highlight=False, width=160).print(_table(findings))
        more = f"{len(findings) - MOST_ROWS} more cells have moved. " * (len(findings) > MOST_ROWS)
        remedy = "If that is intended, run `stuessi check --update` and commit what it changes."
        print(more + ("The new numbers are stored." if update else remedy))
    else:
        print("Nothing has moved.")
    untruths = _untruths(book)
    for line in untruths:
        print(line)
    return not untruths and (update or not findings)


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


def _table(findings: list["Finding"]) -> Table:
    """A row for each cell, with the quantity that moved most."""

    def shown(value: Any) -> Text:
        return Text(f"{value:.7g}" if isinstance(value, float) else str(value)[:24])

    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for name in ("chapter", "cell", "quantity", "old", "new", "per cent"):
        table.add_column(name, justify="left" if name in ("chapter", "quantity") else "right")
    for chapter, cell, move, count in findings[:MOST_ROWS]:
        quantity = move.quantity[:50] + f" (and {count - 1} more)" * (count > 1)
        share = "" if move.share is None else f"{100 * move.share:+.3g}"
        table.add_row(
            Text(chapter), str(cell), Text(quantity), shown(move.old), shown(move.new), share
        )
    return table
