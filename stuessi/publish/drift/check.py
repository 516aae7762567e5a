"""``stuessi check``: compare a book's outputs with the stored ones, or store them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from nbformat import NotebookNode

from stuessi.publish.chapters import longest_first
from stuessi.publish.drift import stored
from stuessi.publish.drift.comparison import Move, worst
from stuessi.publish.drift.run import Failure, Run, run
from stuessi.publish.drift.verdict import (
    NO_MEANS,
    Verdict,
    exemption,
    judge,
    unsteady_places,
)
from stuessi.publish.errors import BuildError
from stuessi.publish.execute import Progress, code_cells, refuse_stderr
from stuessi.publish.processes import side_by_side
from stuessi.publish.source import Book, Chapter

_NOT_RUN = "it is not run, by the settings under execute in _config.yml"
_EVALUATED = re.compile(r"\{eval(:\w+)?\}")


class Finding(NamedTuple):
    """The worst move in one cell, and how many of its quantities moved."""

    chapter: str
    cell: int
    move: Move
    count_moved: int


class Gap(NamedTuple):
    """Something that was not compared. Without a cell it concerns the whole chapter."""

    chapter: str
    cell: int | None
    what: str
    why: str


@dataclass
class Outcome:
    """Of a chapter or a book."""

    findings: list[Finding] = field(default_factory=list)
    gaps: list[Gap] = field(default_factory=list)
    failures: list[tuple[str, Failure]] = field(default_factory=list)


def check(book: Book, update: bool, progress: Progress) -> Outcome:
    """What has moved, and what was not compared. With `update` the new numbers are stored."""
    chapters = [chapter for chapter in book.chapters if chapter.runs]
    finished: list[str] = []

    def one(chapter: Chapter) -> Outcome:
        name = chapter.path.relative_to(book.root).as_posix()
        outcome = _update(chapter, name) if update else _check(chapter, name)
        finished.append(name)
        progress(f"[{len(finished)}/{len(chapters)}] {name}")
        return outcome

    started = longest_first(chapters)
    outcomes = dict(zip((chapter.name for chapter in started), side_by_side(one, started)))
    whole = Outcome(gaps=list(_out_of_reach(book)))
    for outcome in (outcomes[chapter.name] for chapter in chapters):
        whole.findings += outcome.findings
        whole.gaps += outcome.gaps
        whole.failures += outcome.failures
    return whole


def _out_of_reach(book: Book) -> Iterator[Gap]:
    for chapter in book.chapters:
        name = chapter.path.relative_to(book.root).as_posix()
        prose = [cell.source for cell in chapter.notebook.cells if cell.cell_type == "markdown"]
        if not chapter.runs and code_cells(chapter.notebook):
            yield Gap(name, None, "the chapter", _NOT_RUN)
        elif chapter.runs and any(map(_EVALUATED.search, prose)):
            yield Gap(name, None, "what {eval} puts into the prose, unlike glue", NO_MEANS)


def _check(chapter: Chapter, name: str) -> Outcome:
    notebook = stored.load(chapter)
    first = run(chapter, notebook)
    verdicts = _verdicts(notebook, first)
    older_and_whole = stored.format_of(notebook) == 1 and not stored.is_lean(notebook, chapter)
    if older_and_whole and not first.failure and any(verdict.moves for verdict in verdicts):
        # Release 0.2.0 let random Markdown or charts pass, and they must not fail now.
        verdicts = _verdicts(notebook, first, run(chapter, notebook, seed=1))
    outcome = _outcome(name, verdicts, verdicts)
    if first.failure:
        outcome.failures.append((name, first.failure))
    return outcome


def _update(chapter: Chapter, name: str) -> Outcome:
    """Cells within tolerance keep their stored values, so that the file changes little.

    If there is anything to store, a second run shows what differs each time, as a clock does.
    """
    notebook = stored.load(chapter)
    cells = code_cells(notebook)
    older = stored.format_of(notebook) < stored.FORMAT
    first = _whole_run(chapter, notebook, f"{name} failed")
    if chapter.settings.quiet:
        refuse_stderr(first.cells, name)

    before = _verdicts(notebook, first)
    marked = any(map(stored.unsteady_places, cells))
    if older or marked or any(verdict.outdated for verdict in before):
        second = _whole_run(chapter, notebook, f"{name} ran once, but then failed")
        for cell, ran, again in zip(cells, first.cells, second.cells):
            places = [] if exemption(cell) else unsteady_places(ran.outputs, again.outputs)
            stored.mark_unsteady(cell, places)
        before = _verdicts(notebook, first, second)

    for cell, ran, verdict in zip(cells, first.cells, before):
        if ran.execution_count is None:  # it was skipped
            continue
        if older or verdict.outdated or cell.execution_count is None:
            cell.outputs = ran.outputs
            cell.execution_count = ran.execution_count
    stored.save(chapter, notebook)
    return _outcome(name, before, _verdicts(notebook, first))


def _whole_run(chapter: Chapter, notebook: NotebookNode, complaint: str) -> Run:
    result = run(chapter, notebook)
    if failure := result.failure:
        raise BuildError(
            f"{complaint} in cell {failure.cell}:\n{failure.traceback or failure.cause}"
        )
    return result


def _verdicts(notebook: NotebookNode, first: Run, second: Run | None = None) -> list[Verdict]:
    """One for each cell up to a failure, after which nothing has run."""
    cells = code_cells(notebook)[: first.failure.cell if first.failure else None]
    return [
        judge(cell, first.cells[number], notebook, second.cells[number] if second else None)
        for number, cell in enumerate(cells)
    ]


def _outcome(name: str, moved: list[Verdict], remaining: list[Verdict]) -> Outcome:
    """The moves of the first verdicts, and the omissions of the second."""
    outcome = Outcome()
    for number, verdict in enumerate(moved):
        if verdict.moves:
            outcome.findings.append(Finding(name, number, worst(verdict.moves), len(verdict.moves)))
    for number, verdict in enumerate(remaining):
        outcome.gaps += [Gap(name, number, *omission) for omission in verdict.omissions]
    return outcome
