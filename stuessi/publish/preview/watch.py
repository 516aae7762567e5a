"""Build, serve, and build again on each save."""

import itertools
import queue
import threading
from pathlib import Path
from time import perf_counter

import watchfiles

from stuessi.publish.execute import Progress
from stuessi.publish.output import scratch
from stuessi.publish.preview.server import Server
from stuessi.publish.preview.session import SOLVER, Session
from stuessi.publish.source import Book


def watch(book: Book, port: int | None, progress: Progress) -> None:
    """Until Ctrl-C. The pages are kept in a temporary folder, and there is no PDF."""
    saved, stop = queue.SimpleQueue[Path](), threading.Event()
    with scratch() as stage:
        server, session = Server(stage / "html", port), Session(book.root, stage, progress)
        threading.Thread(target=_listen, args=(book, saved, stop), daemon=True).start()
        progress(f"Serving {server.url} until Ctrl-C")
        try:
            changed = set[Path]()
            for number in itertools.count(1):
                start = perf_counter()
                server.announce(busy=True)
                errors = session.update(changed)
                server.announce(build=number, busy=False, errors=errors)
                for error in errors:
                    progress(f"error: {error}")
                progress(f"Built in {perf_counter() - start:.1f} s")
                changed = _next_changes(saved, session)
        finally:
            stop.set()
            session.site.close()


def _listen(book: Book, saved: "queue.SimpleQueue[Path]", stop: threading.Event) -> None:
    from sphinx.util.matching import Matcher

    excluded, usual = Matcher(book.excluded), watchfiles.DefaultFilter()

    def wanted(change: watchfiles.Change, name: str) -> bool:
        path = Path(name)
        if path.is_relative_to(SOLVER):
            return path.suffix == ".py"
        inner = path.relative_to(book.root)
        hidden = any(excluded(part.as_posix()) for part in (inner, *inner.parents[:-1]))
        return usual(change, name) and not hidden

    for changes in watchfiles.watch(
        book.root, SOLVER, watch_filter=wanted, step=30, stop_event=stop
    ):
        for _, name in changes:
            saved.put(Path(name))


def _next_changes(saved: "queue.SimpleQueue[Path]", session: Session) -> set[Path]:
    changed = set[Path]()
    while True:
        try:
            changed |= set(filter(session.matters, [saved.get(timeout=0.02 if changed else 0.2)]))
        except queue.Empty:
            if changed:
                return changed
