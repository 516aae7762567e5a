"""Run notebooks in this interpreter, whatever kernels the user has installed."""

import os
import re
import subprocess
import tempfile
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from time import perf_counter
from typing import Any

import nbformat
from ipykernel.kernelspec import RESOURCES, get_kernel_dict
from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_client.manager import AsyncKernelManager
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError, CellTimeoutError, DeadKernelError
from nbformat import NotebookNode

from stuessi.core import errors
from stuessi.publish.errors import BuildError

Progress = Callable[[str], None]

CELL_SECONDS = 900


class _ThisInterpreter(KernelSpecManager):
    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        return KernelSpec(resource_dir=str(RESOURCES), **get_kernel_dict())


def read_notebook(path: Path) -> NotebookNode:
    """A notebook from its file."""
    try:
        notebook: NotebookNode = nbformat.reads(path.read_text("utf-8"), as_version=4)
    except (OSError, ValueError, nbformat.ValidationError) as error:
        raise BuildError(f"{path.name} is not a readable notebook: {error}") from None
    return notebook


def write_notebook(notebook: NotebookNode, path: Path) -> None:
    """A notebook to its file, with the same bytes on every system."""
    path.write_bytes((nbformat.writes(notebook) + "\n").encode("utf-8"))


def code_cells(notebook: NotebookNode) -> list[Any]:
    """The cells that run. Messages count them from zero, as nbval does."""
    return [cell for cell in notebook.cells if cell.cell_type == "code"]


def execute(
    notebook: NotebookNode, name: str, folder: Path, refusals: bool = False
) -> NotebookNode:
    """Run `notebook` in `folder`, replacing its outputs.

    With `refusals`, an error of the package's own is raised as itself, not as a failed build.
    """
    for cell in code_cells(notebook):
        cell.outputs, cell.execution_count = [], None
    kernel = AsyncKernelManager(kernel_spec_manager=_ThisInterpreter())
    client = NotebookClient(notebook, km=kernel, timeout=CELL_SECONDS, record_timing=False)
    with tempfile.TemporaryDirectory() as profile:
        # No start-up files of the user's, and one thread each, since chapters run side by side.
        environment = os.environ | {"IPYTHONDIR": profile, "OPENBLAS_NUM_THREADS": "1"}
        try:
            client.execute(
                cwd=str(folder), env=environment, stderr=subprocess.DEVNULL, cleanup_kc=True
            )
        except (CellExecutionError, CellTimeoutError, DeadKernelError) as error:
            refusal = getattr(errors, getattr(error, "ename", ""), None)
            if refusal and refusals:
                raise refusal(getattr(error, "evalue", "")) from None
            number = max(client.code_cells_executed - 1, 0)
            cause = re.sub(r"\x1b\[[\d;]*m", "", str(error)).strip()
            raise BuildError(f"{name} failed in cell {number}:\n{cause}") from None
    return notebook


def execute_all(paths: list[Path], progress: Progress) -> dict[Path, NotebookNode]:
    """Run notebooks side by side, each in its own folder."""
    finished: list[Path] = []

    def run(path: Path) -> NotebookNode:
        start = perf_counter()
        notebook = execute(read_notebook(path), path.name, path.parent)
        finished.append(path)
        progress(f"[{len(finished)}/{len(paths)}] {path.name} ({perf_counter() - start:.0f} s)")
        return notebook

    with ThreadPoolExecutor(min(os.cpu_count() or 1, 4)) as pool:
        return dict(zip(paths, pool.map(run, paths)))
