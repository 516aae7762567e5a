"""``stuessi check``: run a book's chapters through nbval, or store their present numbers."""

import json
import subprocess
import sys
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from stuessi.publish.drift import nbval_plugin
from stuessi.publish.drift import numbers as drift
from stuessi.publish.drift.stored import store, with_stored_numbers
from stuessi.publish.errors import BuildError
from stuessi.publish.execute import (
    Progress,
    code_cells,
    environment,
    execute,
    is_python,
    plain,
    write_notebook,
)
from stuessi.publish.output import scratch
from stuessi.publish.processes import side_by_side
from stuessi.publish.source import Book, Chapter


class Finding(NamedTuple):
    """The worst move in one cell, and how many of its quantities moved."""

    chapter: str
    cell: int
    move: drift.Move
    count_moved: int


def check(book: Book, update: bool, progress: Progress) -> list[Finding]:
    """What has moved. With `update` the new numbers are stored."""
    chapters, finished = [chapter for chapter in book.chapters if chapter.runs], list[str]()
    if idle := [c.path.name for c in book.chapters if not c.runs and code_cells(c.notebook)]:
        progress(f"Not run, by the settings under execute in _config.yml: {', '.join(idle)}")

    def one(chapter: Chapter) -> list[Finding]:
        moved = _updated(chapter) if update else _through_nbval(chapter)
        finished.append(chapter.name)
        progress(f"[{len(finished)}/{len(chapters)}] {chapter.path.name}")
        return [Finding(chapter.path.name, n, drift.worst(m), len(m)) for n, m in moved.items()]

    return [finding for findings in side_by_side(one, chapters) for finding in findings]


def _prepared(chapter: Chapter, folder: Path) -> NotebookNode:
    """With the stored numbers, and a first cell that enters `folder` and loads the extension."""
    notebook = with_stored_numbers(chapter)
    first = f"__import__('os').chdir({str(folder)!r})\n%load_ext stuessi.publish.drift.kernel"
    cell = new_code_cell(first * is_python(notebook), execution_count=1)
    if notebook.nbformat_minor < 5:
        del cell["id"]
    notebook.cells.insert(0, cell)
    for cell in code_cells(notebook):
        tags = cell.metadata.setdefault("tags", [])
        tags += ["nbval-skip"] * ("skip-execution" in tags)
        if chapter.settings.allow_errors and any(o.output_type == "error" for o in cell.outputs):
            tags += ["raises-exception"] * ("raises-exception" not in tags)
    return notebook


def _updated(chapter: Chapter) -> dict[int, list[drift.Move]]:
    settings = replace(chapter.settings, first_cell=-1)
    with scratch() as stage:
        notebook = _prepared(chapter, stage if settings.in_temp else chapter.path.parent)
        run = execute(notebook, chapter.path.name, stage, settings)
    del run.cells[0]
    return store(chapter, run)


def _through_nbval(chapter: Chapter) -> dict[int, list[drift.Move]]:
    with scratch() as stage:
        notebook, log = (
            _prepared(chapter, stage if chapter.settings.in_temp else chapter.path.parent),
            stage / "log",
        )
        write_notebook(notebook, stage / "chapter.ipynb")
        (stage / "pytest.ini").touch()
        words = f"-m pytest -p nbval.plugin -p {nbval_plugin.__name__} --nbval chapter.ipynb"
        own = {
            nbval_plugin.LOG: str(log),
            "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
            "PYTEST_ADDOPTS": "",
            "PYTHONUTF8": "1",
        }
        run = subprocess.run(
            [sys.executable, *words.split(), *["--nbval-current-env"] * is_python(notebook)],
            cwd=stage,
            env=environment(stage) | own,
            capture_output=True,
            encoding="utf-8",
        )
        lines = log.read_text("utf-8").splitlines() if log.is_file() else []
    if run.returncode and not lines:
        raise BuildError(
            f"nbval could not check {chapter.path.name}:\n{plain(run.stdout + run.stderr)}"
        )
    moved = {}
    for number, moves in map(json.loads, lines):
        moved[number - 1] = [drift.Move(*move) for move in moves]
        if moves[0][2] == "fails":  # what follows fails for this reason
            break
    return moved
