"""Build, serve, and build again on each save."""

import itertools
import threading
from functools import partial
from pathlib import Path
from time import perf_counter

import watchfiles

from stuessi.publish.execute import Progress
from stuessi.publish.output import scratch
from stuessi.publish.preview.server import Server
from stuessi.publish.preview.session import Session
from stuessi.publish.source import SOLVER, Book

_SECONDS_BETWEEN_LOOKS = 0.3


def watch(book: Book, port: int | None, progress: Progress) -> None:
    """Until Ctrl-C. The pages are kept in a temporary folder, and there is no PDF."""
    saved = threading.Event()
    stop = threading.Event()
    with scratch() as stage:
        server = Server(stage / "html", port)
        session = Session(book.root, stage, progress)
        threading.Thread(target=_listen, args=(book.root, saved, stop), daemon=True).start()
        progress(f"Serving {server.url} until Ctrl-C")
        try:
            for number in itertools.count(1):
                start = perf_counter()
                server.announce(busy=True)
                errors = session.update()
                server.announce(build=number, busy=False, errors=errors, review="")
                for error in errors:
                    progress(f"error: {error}")
                progress(f"Built in {perf_counter() - start:.1f} s")
                overtaken = threading.Event()
                work = partial(_review, session, overtaken, server, progress)
                threading.Thread(target=work, daemon=True).start()
                while not _has_changed(saved, session):
                    continue
                overtaken.set()
        finally:
            stop.set()
            session.site.close()


def _review(
    session: Session, overtaken: threading.Event, server: Server, progress: Progress
) -> None:
    """Beside the next build, which does not wait for it and may change the pages under it."""
    try:
        review = session.review(overtaken.is_set)
    except Exception:
        if overtaken.is_set():
            return
        raise
    if review and not overtaken.is_set():
        server.announce(review=review)
        progress(review)


def _listen(root: Path, saved: threading.Event, stop: threading.Event) -> None:
    """An event only says when to look; the session finds out what has changed."""
    for _ in watchfiles.watch(root, SOLVER, watch_filter=None, step=30, stop_event=stop):
        saved.set()


def _has_changed(saved: threading.Event, session: Session) -> bool:
    if session.is_behind():
        return True
    if saved.wait(_SECONDS_BETWEEN_LOOKS):
        saved.clear()
        session.look()
    return session.is_behind()
