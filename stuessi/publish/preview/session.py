"""A book's HTML, brought up to date with as little work as each change needs."""

from collections.abc import Callable, Iterable
from pathlib import Path

from nbformat import NotebookNode

from stuessi.core.errors import StuessiError
from stuessi.publish.chapters import longest_first, run_chapter
from stuessi.publish.errors import BuildError
from stuessi.publish.execute import Progress, what_runs
from stuessi.publish.output import scratch
from stuessi.publish.preview.folder import Folder
from stuessi.publish.preview.proofs import Proofs
from stuessi.publish.processes import side_by_side
from stuessi.publish.recorder import stamp
from stuessi.publish.render.remarks import Remark, listed, refusal
from stuessi.publish.render.site import Site
from stuessi.publish.source import SUFFIXES, Book, Chapter, is_data
from stuessi.publish.usage import Usage, read_usage, recording

_SET_UP = (".py", ".yml", ".yaml", ".bib", ".css", ".js")
"""Sphinx may read these once, when it starts."""

RUNS_TO_TELL_OUTPUT = 3
"""After so many runs in a row, what changes unread during each is taken for a chapter's output."""
MOST_RUNS_IN_A_ROW = 6
"""Then even a file that is read no longer repeats the run, and the page says so."""


class Session:
    """A chapter runs again if its code changes, or a file that it was seen to read.

    All chapters do if a file of data changes, since C libraries and other programs read unseen.
    They also write unseen, so that a change during a run may be theirs or the user's. It is taken
    for the user's until it has come with several runs in a row.
    """

    def __init__(self, root: Path, stage: Path, progress: Progress) -> None:
        self.root = root
        self.stage = stage
        self.progress = progress
        self.site = Site(stage)
        self._folder = Folder(Book(root))
        self._code: dict[str, object] = {}
        self._executed: dict[str, NotebookNode] = {}
        self._failures: dict[str, str] = {}
        self._usage: dict[str, Usage] = {}
        self._changed: set[Path] = set()
        self._outputs: set[Path] = set()
        self._runs_in_a_row = 0
        self._proofs = Proofs()
        self._built: tuple[Book, list[Remark]] | None = None

    def look(self) -> None:
        """Take note of what was saved while no chapter ran, which is the user's work."""
        saved = self._folder.changes()
        self._changed |= saved
        self._outputs -= saved

    def is_behind(self) -> bool:
        """Whether a change that was noted, or one of a file that was read, awaits an `update`."""
        return bool(self._changed) or any(usage.outdated() for usage in self._usage.values())

    def update(self) -> list[str]:
        """Run what must run, build the HTML, and return the errors."""
        self.look()
        changed = self._changed
        self._changed = set()
        if any(map(self._is_data, changed)):
            self._code.clear()
        for name, usage in list(self._usage.items()):
            if usage.outdated():
                self._code.pop(name, None)
                del self._usage[name]
        if not self.site.alive or any(path.suffix in _SET_UP for path in changed):
            self.site.restart()
        if any(path.suffix not in SUFFIXES for path in changed):
            self._proofs.forget()
        self._built = None
        try:
            book = Book(self.root)
            self._run(book.chapters)
            executed = self._executed
            self._executed = {}
            self._built = (book, self.site.build(book, executed).remarks)
        except StuessiError as error:
            return [*self._failures.values(), str(error)]
        return list(self._failures.values())

    def review(self, overtaken: Callable[[], bool] = lambda: False) -> str:
        """The list with which a whole build would now end; empty if there is none.

        If the work is `overtaken` by a new change, that is Sphinx's part of it.
        """
        built = self._built
        if not built:
            return ""
        book, remarks = built
        try:
            remarks = remarks + (self._proofs.remarks(book, self.site.html, overtaken) or [])
        except StuessiError as error:
            return f"error: {error}"
        if not remarks:
            return ""
        if book.options.strict:
            return f"error: {refusal(remarks)}"
        return f"warning: {listed(remarks)}"

    def _is_data(self, path: Path) -> bool:
        return is_data(path, self.root)

    def _run(self, chapters: list[Chapter]) -> None:
        """A chapter that fails is shown without outputs, and keeps its error until it changes."""
        code = {c.name: (what_runs(c.notebook), c.settings) for c in chapters}
        stale = [c for c in chapters if c.runs and self._code.get(c.name) != code[c.name]]
        self._failures = {name: text for name, text in self._failures.items() if name in code}
        side_by_side(self._run_one, longest_first(stale))
        self._code |= {chapter.name: code[chapter.name] for chapter in stale}
        if stale:
            self._note_changes_during(stale)

    def _run_one(self, chapter: Chapter) -> None:
        self._failures.pop(chapter.name, None)
        with scratch() as folder:
            log = folder / "files.jsonl"
            try:
                notebook = run_chapter(recording(chapter, log))
                self.progress(f"Ran {chapter.path.name}")
            except BuildError as error:
                self._failures[chapter.name] = str(error)
                notebook = chapter.notebook
            self._executed[chapter.name] = notebook
            self._usage[chapter.name] = read_usage(log)

    def _note_changes_during(self, ran: list[Chapter]) -> None:
        """Keep for the next update what the user may have saved, but let no run repeat for ever."""
        left = {item for chapter in ran for item in self._usage[chapter.name].written.items()}
        changed = self._folder.changes() - self._outputs
        changed = {path for path in changed if (path.resolve(), stamp(path)) not in left}
        data = set(filter(self._is_data, changed))
        outdated = {path for usage in self._usage.values() for path in usage.outdated()}

        self._runs_in_a_row += 1
        if self._runs_in_a_row >= RUNS_TO_TELL_OUTPUT:
            outputs = {path for path in data if path.suffix != ".py"} - outdated
            if outputs:
                self.progress(f"Taking {_names(outputs)} for output; if it is data, save it again")
            self._outputs |= outputs
            changed -= outputs
            data -= outputs
        if not (data or outdated):
            self._runs_in_a_row = 0
        elif self._runs_in_a_row >= MOST_RUNS_IN_A_ROW:
            self._give_up(data | outdated, ran[0])
            changed -= data
        self._changed |= changed

    def _give_up(self, restless: set[Path], chapter: Chapter) -> None:
        self._runs_in_a_row = 0
        for usage in self._usage.values():
            usage.read |= {path: stamp(path) for path in usage.outdated()}
        self._failures.setdefault(
            chapter.name,
            f"{_names(restless)} changed again while the chapters ran, so that their numbers may "
            "be out of date; save it once more to run them",
        )


def _names(paths: Iterable[Path]) -> str:
    return ", ".join(sorted(path.name for path in paths))
