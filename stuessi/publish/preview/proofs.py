"""What the PDF would lack, found a page at a time so that a save need not wait for it."""

from collections.abc import Callable
from pathlib import Path

from stuessi.publish.render.article import copy_of
from stuessi.publish.render.edition import Edition
from stuessi.publish.render.pdf import proofread
from stuessi.publish.render.remarks import Remark
from stuessi.publish.source import Book


class Proofs:
    """A page is typeset again only if its content has changed."""

    def __init__(self) -> None:
        self._known: dict[str, tuple[bytes, list[Remark]]] = {}

    def forget(self) -> None:
        """After a change of something that any page may use, such as a picture or a macro."""
        self._known = {}

    def remarks(self, book: Book, html: Path, overtaken: Callable[[], bool]) -> list[Remark] | None:
        """Those of all pages; or None if the work is `overtaken` by a new change."""
        known = self._known  # `forget` may be called meanwhile
        edition = Edition(book, html)
        layout = edition.layout()
        remarks = []
        for name in edition.names:
            content = copy_of(name, html).read_bytes()
            if name not in known or known[name][0] != content:
                if overtaken():
                    return None
                found = proofread([edition.page(name)], layout)
                if overtaken():  # the page may no longer be that `content`
                    return None
                known[name] = (content, found)
            remarks += known[name][1]
        return remarks
