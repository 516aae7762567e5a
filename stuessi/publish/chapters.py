"""Run a book's chapters side by side, or take them from the cache."""

from collections.abc import Iterable
from time import perf_counter

from nbformat import NotebookNode

from stuessi.publish.cache import Cache
from stuessi.publish.execute import Progress, code_cells, execute
from stuessi.publish.output import scratch
from stuessi.publish.processes import side_by_side
from stuessi.publish.render.remarks import shortened
from stuessi.publish.source import Book, Chapter
from stuessi.publish.usage import read_usage, recording


def run_chapters(
    book: Book, cache: Cache, progress: Progress, cached: bool = False
) -> dict[str, NotebookNode]:
    """Those that the configuration has run. With `cached`, all of them may be reused."""
    wanted = [chapter for chapter in book.chapters if chapter.runs]
    idle = [c.path.name for c in book.chapters if not c.runs and code_cells(c.notebook)]
    if idle:
        named = shortened(", ".join(idle), 200)
        progress(f"Not run, by the settings under execute in _config.yml ({len(idle)}): {named}")

    kept = {c.name: cache.fetch(c) for c in wanted if cached or c.cached}
    executed = {name: notebook for name, notebook in kept.items() if notebook}
    if executed:
        names = ", ".join(c.path.name for c in wanted if c.name in executed)
        progress(f"Reused, as nothing has changed that they rest on ({len(executed)}): {names}")
    waiting = [chapter for chapter in wanted if chapter.name not in executed]
    finished: list[str] = []

    def run(chapter: Chapter) -> None:
        start = perf_counter()
        if chapter.name in kept:
            executed[chapter.name] = _run_and_keep(chapter, cache)
        else:
            executed[chapter.name] = run_chapter(chapter)
        finished.append(chapter.name)
        seconds = perf_counter() - start
        progress(f"[{len(finished)}/{len(waiting)}] {chapter.path.name} ({seconds:.0f} s)")

    side_by_side(run, longest_first(waiting))
    return executed


def run_chapter(chapter: Chapter) -> NotebookNode:
    """In its own folder."""
    return execute(chapter.notebook, chapter.path.name, chapter.path.parent, chapter.settings)


def longest_first(chapters: Iterable[Chapter]) -> list[Chapter]:
    """So that no core waits long for the last one. The guess is from their code and outputs."""

    def length(chapter: Chapter) -> int:
        cells = code_cells(chapter.notebook)
        return sum(len(cell.source) + len(str(cell.outputs)) for cell in cells)

    return sorted(chapters, key=length, reverse=True)


def _run_and_keep(chapter: Chapter, cache: Cache) -> NotebookNode:
    with scratch() as folder:
        log = folder / "files.jsonl"
        notebook = run_chapter(recording(chapter, log))
        cache.keep(chapter, notebook, read_usage(log))
    return notebook
