"""The one way in which a chapter is run, whether its numbers are stored or checked."""

import subprocess
import sys
from copy import deepcopy
from typing import NamedTuple

from nbformat import NotebookNode

from stuessi.publish.errors import BuildError
from stuessi.publish.execute import (
    code_cells,
    environment,
    is_python,
    plain,
    read_notebook,
    write_notebook,
)
from stuessi.publish.output import scratch
from stuessi.publish.source import Chapter

_PYTEST = ["-X", "utf8", "-m", "pytest", "--exitfirst", "--tb=short", "--assert=plain"]
_UNUSED = ["-p", "no:cacheprovider", "-p", "no:unraisableexception"]
"""The second would search for garbage several times as the process ends."""
_NO_HISTORY_FILE = "c.HistoryManager.hist_file = ':memory:'"
"""As in a build. IPython would write every cell to a database."""
_PLUGINS = ["-p", "nbval.plugin", "-p", "stuessi.publish.drift.nbval_plugin", "--nbval"]


class Failure(NamedTuple):
    """Why a run ended early."""

    cell: int
    cause: str
    traceback: str = ""


class Run(NamedTuple):
    """The code cells with their outputs, up to a failure if there is one."""

    cells: list[NotebookNode]
    failure: Failure | None


def run(chapter: Chapter, stored: NotebookNode, seed: int = 0) -> Run:
    """Through nbval, in a process of its own. `stored` is the chapter with its stored numbers."""
    settings = chapter.settings
    with scratch() as stage:
        write_notebook(_for_nbval(stored, settings.allow_errors), stage / "chapter.ipynb")
        (stage / "pytest.ini").touch()
        (stage / "empty").mkdir()
        (stage / "profile_default").mkdir()
        (stage / "profile_default/ipython_config.py").write_text(_NO_HISTORY_FILE, "utf-8")
        options = [
            f"--stuessi-record={stage / 'run.ipynb'}",
            f"--stuessi-folder={stage / 'empty' if settings.in_temp else chapter.path.parent}",
            f"--stuessi-seed={seed}",
            f"--nbval-cell-timeout={max(settings.timeout or 0, 0)}",
        ]
        if is_python(stored):
            options.append("--nbval-current-env")
        alone = {"PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1", "PYTEST_ADDOPTS": "", "PYTEST_PLUGINS": ""}
        process = subprocess.run(
            [sys.executable, *_PYTEST, *_UNUSED, *_PLUGINS, *options, "chapter.ipynb"],
            cwd=stage,
            env=environment(stage, seed) | alone,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
        )
        recorded = read_notebook(stage / "run.ipynb") if (stage / "run.ipynb").is_file() else None
    if recorded is None or (process.returncode and "failure" not in recorded.metadata):
        said = plain(process.stdout + process.stderr)
        raise BuildError(f"nbval could not run {chapter.path.name}:\n{said}")
    return Run(recorded.cells, _failure(recorded))


def _for_nbval(stored: NotebookNode, allow_errors: bool) -> NotebookNode:
    """Without outputs, and with Jupyter Book's settings as nbval's tags."""
    notebook = deepcopy(stored)
    for cell in code_cells(notebook):
        cell.outputs = []
        tags = set(cell.metadata.get("tags", []))
        if "skip-execution" in tags:
            tags.add("nbval-skip")
        if allow_errors:
            tags.add("raises-exception")
        cell.metadata["tags"] = sorted(tags)
    return notebook


def _failure(recorded: NotebookNode) -> Failure | None:
    if "failure" not in recorded.metadata:
        return None
    failure = Failure(**recorded.metadata.failure)
    for output in recorded.cells[failure.cell].outputs:
        if output.output_type == "error":
            traceback = plain("\n".join(output.traceback))
            return Failure(failure.cell, f"{output.ename}: {output.evalue}", traceback)
    return failure
