"""A book's HTML, brought up to date with as little work as each change needs."""

import time
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from nbformat import NotebookNode

import stuessi
from stuessi.core.errors import StuessiError
from stuessi.publish.errors import BuildError
from stuessi.publish.execute import Progress, code_cells
from stuessi.publish.processes import side_by_side
from stuessi.publish.render.book import run_chapters
from stuessi.publish.render.site import Site
from stuessi.publish.source import SUFFIXES, Book, Chapter

SOLVER = Path(stuessi.__file__).parent.resolve()

_SET_UP = (".yml", ".yaml", ".bib", ".css", ".js")
"""Sphinx reads these once, when it starts."""
_SHOWN = (*SUFFIXES, ".png", ".jpg", ".jpeg", ".gif", ".svg", ".webp", ".pdf", ".html")


class Session:
    """Any file that is neither a page, a picture nor Sphinx's may be read by the chapters' code."""

    def __init__(self, root: Path, stage: Path, progress: Progress) -> None:
        self.root, self.stage, self.progress = root, stage, progress
        self.site = Site(stage)
        self._code: dict[str, object] = {}
        self._executed: dict[str, NotebookNode] = {}
        self._failures: dict[str, str] = {}
        self._running = (0.0, 0.0)

    def matters(self, path: Path) -> bool:
        """What the chapters wrote themselves does not, or they would run for ever."""
        with suppress(OSError):
            own = self._running[0] <= path.stat().st_mtime <= self._running[1]
            if path.is_dir() or (own and path.suffix not in (".py", *SUFFIXES, *_SET_UP)):
                return False
        return path.exists() or path.suffix in (".py", *_SHOWN, *_SET_UP)

    def update(self, changed: Iterable[Path]) -> list[str]:
        """Returns the errors."""
        endings = {path.suffix for path in changed}
        if endings - {*_SHOWN, *_SET_UP}:
            self._code.clear()
        if endings & {".py", *_SET_UP}:
            self.site.close()
            self.site = Site(self.stage)
        try:
            book = Book(self.root)
            self._run(book.chapters)
            executed, self._executed = self._executed, {}
            for warning in self.site.build(book, executed):
                self.progress(warning)
        except StuessiError as error:
            return [*self._failures.values(), str(error)]
        return list(self._failures.values())

    def _run(self, chapters: list[Chapter]) -> None:
        """A chapter that fails is shown without outputs, and keeps its error until it changes."""
        code = {
            c.name: ([_what_runs(cell) for cell in code_cells(c.notebook)], c.settings)
            for c in chapters
        }
        stale = [c for c in chapters if c.runs and self._code.get(c.name) != code[c.name]]
        self._failures = {name: text for name, text in self._failures.items() if name in code}

        def run(chapter: Chapter) -> None:
            self._failures.pop(chapter.name, None)
            try:
                self._executed |= run_chapters([chapter], lambda _: None)
                self.progress(f"Ran {chapter.path.name}")
            except BuildError as error:
                self._failures[chapter.name], self._executed[chapter.name] = (
                    str(error),
                    chapter.notebook,
                )
            self._code[chapter.name] = code[chapter.name]

        start = time.time()
        side_by_side(run, stale)
        if stale:
            self._running = start, time.time()


def _what_runs(cell: NotebookNode) -> tuple[str, list[str]]:
    tags = cell.metadata.get("tags", [])
    return cell.source, [tag for tag in tags if tag in ("raises-exception", "skip-execution")]
