"""Run notebooks in this interpreter, whatever kernels the user has installed."""

import asyncio
import atexit
import logging
import os
import re
from collections.abc import Callable
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

import nbformat
from ipykernel.kernelspec import RESOURCES, get_kernel_dict
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager, NoSuchKernel
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from stuessi.core import errors
from stuessi.core.machine import CORES
from stuessi.publish.errors import BuildError
from stuessi.publish.output import scratch
from stuessi.publish.patching import original
from stuessi.publish.processes import side_by_side

Progress = Callable[[str], None]

MOST_STARTS = 3

_SILENT = logging.Logger("kernel", logging.CRITICAL + 1)


@dataclass(frozen=True)
class Settings:
    """How a notebook is run."""

    timeout: int | None = 900
    """For one cell, in seconds."""
    allow_errors: bool = False
    in_temp: bool = False
    quiet: bool = False
    """Whether anything that is written to stderr, such as a warning, is a failure."""
    refusals: bool = False
    """Whether an error of the package's own is raised as itself, not as a failed build."""
    preamble: str = ""
    """Code that runs before the first cell, and leaves no trace in the notebook."""


class _NoStartError(Exception):
    """The kernel has not come up, so that no cell has run."""


class _ThisInterpreter(KernelSpecManager):
    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        return KernelSpec(resource_dir=str(RESOURCES), **get_kernel_dict())


def read_notebook(path: Path) -> NotebookNode:
    """A notebook from its file."""
    try:
        notebook: NotebookNode = nbformat.reads(path.read_text("utf-8-sig"), as_version=4)
    except (OSError, ValueError, nbformat.ValidationError) as error:
        raise BuildError(f"{path.name} is not a readable notebook: {error}") from None
    return notebook


def write_notebook(notebook: NotebookNode, path: Path) -> None:
    """A notebook to its file, with the same bytes on every system."""
    path.write_bytes((nbformat.writes(notebook) + "\n").encode("utf-8"))


def code_cells(notebook: NotebookNode) -> list[Any]:
    """The cells that run. Messages count them from zero, as nbval does."""
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def what_runs(notebook: NotebookNode) -> list[tuple[str, list[str]]]:
    """Each code cell's source, with those of its tags that bear on running it."""
    heeded = ("raises-exception", "skip-execution", "remove-stderr")
    return [
        (cell.source, [tag for tag in cell.metadata.get("tags", []) if tag in heeded])
        for cell in code_cells(notebook)
    ]


def execute(
    notebook: NotebookNode, name: str, folder: Path, settings: Settings | None = None
) -> NotebookNode:
    """A copy of `notebook` that has been run in `folder`."""
    notebook = deepcopy(notebook)
    settings = settings or Settings()
    for cell in code_cells(notebook):
        cell.outputs = []
        cell.execution_count = None
    added = [new_code_cell(settings.preamble)] if settings.preamble else []
    notebook.cells[:0] = added
    try:
        retrying(lambda: _run(notebook, name, folder, settings), _NoStartError)
    except _NoStartError as error:
        raise BuildError(f"{name} could not be started: {error}") from None
    if added:
        _drop_preamble(notebook)
    if settings.quiet:
        refuse_stderr(code_cells(notebook), name)
    return notebook


def retrying(start: Callable[[], None], failed_start: type[Exception]) -> None:
    """Start a kernel, up to `MOST_STARTS` times.

    Jupyter chooses free ports a second before the kernel binds them. If another program takes one
    meanwhile, the kernel dies.
    """
    for _ in range(MOST_STARTS - 1):
        with suppress(failed_start):
            return start()
    return start()


def _run(notebook: NotebookNode, name: str, folder: Path, settings: Settings) -> None:
    """In a new kernel. The first cell is the preamble, if the settings have one."""
    kernel = _kernel(notebook)
    client = NotebookClient(
        notebook,
        km=kernel,
        timeout=settings.timeout,
        allow_errors=settings.allow_errors,
        record_timing=False,
        log=_SILENT,
    )
    with scratch() as profile, TemporaryFile() as stderr:
        kernel.connection_file = str(profile / "kernel.json")  # so that Ctrl-C removes it too
        options: dict[str, Any] = {
            "cwd": str(profile if settings.in_temp else folder),
            "env": environment(profile),
            "stderr": stderr,
        }

        def run(_: object) -> None:  # on the main thread nbclient would take Ctrl-C for itself
            # ZeroMQ needs this loop, which is not the default on Windows.
            with asyncio.Runner(loop_factory=asyncio.SelectorEventLoop) as loop:
                loop.run(client.async_execute(**options, cleanup_kc=True))

        try:
            side_by_side(run, [None])
        except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
            cells_run = client.code_cells_executed
            if settings.preamble:
                cells_run -= 1
            raise _failure(error, name, max(cells_run - 1, 0), settings) from None
        except (NoSuchKernel, RuntimeError) as error:
            stderr.seek(0)
            last_words = plain(stderr.read().decode("utf-8", "replace")).splitlines()[-1:]
            cause = "\n".join([str(error), *last_words])
            if client.code_cells_executed:
                raise BuildError(f"{name} could not be run: {cause}") from None
            # nbclient has cleaned up, and would fail to do so again when the program ends.
            atexit.unregister(original(client, "_cleanup_kernel"))
            raise _NoStartError(cause) from None


def _drop_preamble(notebook: NotebookNode) -> None:
    """The other cells are then counted as if it had never run."""
    del notebook.cells[0]
    for cell in code_cells(notebook):
        for counted in (cell, *cell.outputs):
            if counted.get("execution_count"):
                counted.execution_count -= 1


def refuse_stderr(cells: list[Any], name: str) -> None:
    """Fail if one of the code cells wrote to stderr, and has no tag that removes it."""
    for number, cell in enumerate(cells):
        complaint = "".join(o.text for o in cell.outputs if o.get("name") == "stderr")
        if complaint and "remove-stderr" not in cell.metadata.get("tags", []):
            raise BuildError(f"{name} wrote to stderr in cell {number}:\n{plain(complaint)}")


def environment(profile: Path, seed: int = 0) -> dict[str, str]:
    """The variables for a kernel, which finds matplotlib's list of fonts ready."""
    _list_fonts()
    return os.environ | {
        "IPYTHONDIR": str(profile),  # without the user's start-up files
        "OPENBLAS_NUM_THREADS": "1",  # as chapters run side by side
        CORES: "1",
        "PYTHONHASHSEED": str(seed),  # so that a set is printed in the same order each time
    }


def _list_fonts() -> None:
    """Matplotlib does so on its first import, and says so on stderr if that takes long.

    In a kernel that would count as a chapter's output, and against a cell's time.
    """
    import_module("matplotlib.font_manager")


def is_python(notebook: NotebookNode) -> bool:
    """Whether the notebook is in Python, or does not say."""
    return bool(
        notebook.metadata.get("kernelspec", {}).get("language", "python").lower() == "python"
    )


def plain(text: str) -> str:
    """Without a terminal's colours."""
    return re.sub(r"\x1b\[[\d;]*m", "", text).strip()


def _kernel(notebook: NotebookNode) -> AsyncKernelManager:
    if is_python(notebook):
        return AsyncKernelManager(kernel_spec_manager=_ThisInterpreter(), log=_SILENT)
    return AsyncKernelManager(kernel_name=notebook.metadata.kernelspec.name, log=_SILENT)


def _failure(error: Exception, name: str, cell: int, settings: Settings) -> errors.StuessiError:
    if settings.refusals and isinstance(error, CellExecutionError) and error.ename in vars(errors):
        refusal: type[errors.StuessiError] = vars(errors)[error.ename]
        return refusal(error.evalue)
    return BuildError(f"{name} failed in cell {cell}:\n{plain(str(error))}")
