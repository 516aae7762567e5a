"""A pytest plug-in by which nbval sees what a build shows, and compares it with a tolerance.

By itself nbval compares text exactly and skips images. It keeps outputs that were cleared,
ignores updated displays and widgets, and waits out its timeout for a kernel that has died.
"""

import tempfile
import time
from collections import deque
from collections.abc import Generator
from contextlib import suppress
from copy import deepcopy
from functools import partial
from pathlib import Path
from queue import Empty
from typing import Any

import nbval.kernel
import nbval.plugin
import pytest
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionComplete
from nbformat import NotebookNode
from nbval.plugin import IPyNbCell, NbCellError

from stuessi.publish.drift import stored, widgets
from stuessi.publish.drift.comparison import worst
from stuessi.publish.drift.verdict import judge
from stuessi.publish.execute import code_cells, retrying, write_notebook
from stuessi.publish.patching import replace

POLL = 0.02
"""The time between two looks at the kernel, in seconds."""

_REMEDY = "If this is intended, run `stuessi check --update` and commit what it changes."
_PREPARE = "__import__('importlib').import_module('stuessi.publish.drift.kernel').prepare"


class HaltedError(Exception):
    """A cell will never finish."""


class Kernel(nbval.kernel.RunningKernel):  # type: ignore[misc]
    """nbval's kernel, which also hands each message to nbclient, as in a build.

    nbclient makes the cells' outputs from them. It runs nothing here.
    """

    folder: str | None = None
    """Where kernels start, if not beside the notebook that nbval is given."""

    def __init__(self, kernel_name: str, cwd: str, startup_timeout: float) -> None:
        self.unread = deque[dict[str, Any]]()
        self.client: NotebookClient | None = None
        self.cell_index = 0
        self.request = ""
        start = partial(super().__init__, kernel_name, self.folder or cwd, startup_timeout)
        retrying(start, RuntimeError)

    def begin(self, notebook: NotebookNode, seed: int) -> None:
        """Get ready to record a run of the notebook."""
        run = deepcopy(notebook)
        run.cells = code_cells(run)
        for cell in run.cells:
            cell.outputs = []
            cell.execution_count = None
        self.client = NotebookClient(run, record_timing=False)
        self.client.kc = self.kc
        if self.language == "python":
            code = f"{_PREPARE}(get_ipython(), {stored.format_of(notebook)}, {seed})"
            reply = self.kc.execute(code, silent=True, reply=True)["content"]
            if reply["status"] != "ok":
                raise HaltedError(f"the kernel could not be prepared: {reply.get('evalue')}")

    def recorded(self) -> NotebookNode:
        """The code cells, with the outputs that they have now."""
        assert self.client
        self.client.set_widgets_metadata()
        run = self.client.nb
        models = run.metadata.get("widgets", {}).get(widgets.STATE, {}).get("state", {})
        for cell in run.cells:
            widgets.record_widgets(cell.outputs, models)
        return run

    def execute_cell_input(self, cell_input: str, allow_stdin: bool | None = None) -> str:
        """With the history, without which IPython heeds no semicolon and knows no ``_``."""
        assert self.client
        self.client.clear_before_next_output = False
        self.request = self.kc.execute(cell_input, allow_stdin=allow_stdin, stop_on_error=False)
        return self.request

    def await_reply(self, msg_id: str, timeout: float | None = None) -> None:
        """Outputs are taken in meanwhile, as the socket would drop some of a great many."""
        if not self.request:  # it is still starting
            super().await_reply(msg_id, timeout)
            return
        start = time.monotonic()
        while True:
            with suppress(Empty):
                if self.kc.get_shell_msg(timeout=0)["parent_header"].get("msg_id") == msg_id:
                    return
            try:
                self.unread.append(self._receive(POLL))
            except Empty:
                if not self.is_alive():
                    raise HaltedError("the kernel died") from None
            if timeout and time.monotonic() > start + timeout:
                self.stop()
                raise HaltedError(f"it ran longer than the timeout of {timeout:g} s")

    def get_message(self, stream: str, timeout: float | None = None) -> Any:
        """The next message, for nbval."""
        if stream != "iopub" or not self.request:
            return super().get_message(stream, timeout)
        return self.unread.popleft() if self.unread else self._receive(timeout)

    def _receive(self, timeout: float | None) -> dict[str, Any]:
        assert self.client
        message: dict[str, Any] = self.kc.get_iopub_msg(timeout=timeout)
        if message["parent_header"].get("msg_id") == self.request:
            with suppress(CellExecutionComplete):
                cell = self.client.nb.cells[self.cell_index]
                self.client.process_message(message, cell, self.cell_index)
        return message


def pytest_addoption(parser: pytest.Parser) -> None:
    """The options by which `stuessi check` asks for a run."""
    group = parser.getgroup("stuessi")
    group.addoption("--stuessi-record", help="Write the run to this notebook, and judge nothing.")
    group.addoption("--stuessi-folder", help="Start the kernel here.")
    group.addoption("--stuessi-seed", type=int, default=0, help="Seed the random numbers.")


def pytest_configure(config: pytest.Config) -> None:
    """Put this kernel in place of nbval's."""
    if record := config.option.stuessi_record:  # so that Ctrl-C removes the connection file too
        tempfile.tempdir = str(Path(record).parent)
    Kernel.folder = config.option.stuessi_folder
    replace(nbval.plugin, "RunningKernel", Kernel)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item: pytest.Item) -> Generator[None, Any, Any]:
    """Around each cell."""
    if not isinstance(item, IPyNbCell):
        return (yield)
    return (yield from _run_cell(item))


def _run_cell(item: Any) -> Generator[None, Any, Any]:
    kernel = item.parent.kernel
    if not kernel.client:
        kernel.begin(item.parent.nb, item.config.option.stuessi_seed)
    kernel.cell_index = item.cell_num
    record = item.config.option.stuessi_record
    compared = item.options["check"]
    item.options["check"] = False  # not as text, that is
    try:
        result = yield
    except (HaltedError, NbCellError, RuntimeError) as error:
        if record:
            kernel.client.nb.metadata["failure"] = {"cell": item.cell_num, "cause": str(error)}
        raise
    if compared and not record:
        _judge(item, kernel.recorded().cells[item.cell_num])
    return result


def _judge(item: Any, ran: NotebookNode) -> None:
    verdict = judge(item.cell, ran, item.parent.nb)
    if verdict.moves:
        found = f"{item.path.name}, cell {item.cell_num}: {worst(verdict.moves)}"
        item.raise_cell_error(found, _REMEDY)


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_teardown(item: Any, nextitem: pytest.Item | None) -> None:
    """After the last cell, or one that failed, write the run."""
    record = item.config.option.stuessi_record
    if not (record and item.parent.kernel and item.parent.kernel.client):
        return
    kernel = item.parent.kernel
    if nextitem is None or "failure" in kernel.client.nb.metadata:
        write_notebook(kernel.recorded(), Path(record))
