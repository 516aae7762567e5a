"""A second process that shares a list of independent jobs with this one.

The list is pickled into a temporary folder. This process works through it from the front and the
helper from the back, and each claims a job by making a file for it. So nothing waits for a helper
that is still starting, and a job that fails there is done again here, where its error is raised.
"""

import atexit
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from time import sleep
from typing import Any, TypeVar

from stuessi.core.machine import CORES, collect_seldom, cores

R = TypeVar("R")
Process = subprocess.Popen[bytes]

_POLL = 0.002
"""The time between two looks for the helper's result, in seconds."""


class Helper:
    """Until it is started, this process does every job. It then lasts as long as the program."""

    def __init__(self) -> None:
        self._process: Process | None = None
        self._starting = threading.Lock()

    def start(self, *modules: str) -> None:
        """Have it import the `modules` that its jobs will need, if there is a core for it."""
        is_embedded = not Path(sys.executable or "").name.lower().startswith("python")
        if is_embedded or cores() < 2 or not self._starting.acquire(blocking=False):
            return
        try:
            if not self._is_running():
                self.stop()  # one that has failed
                with suppress(OSError):
                    self._process = _launched(modules)
        finally:
            self._starting.release()

    def stop(self) -> None:
        """End it now."""
        process = self._process
        self._process = None
        if process and process.stdin:
            process.kill()
            process.wait()
            process.stdin.close()

    @contextmanager
    def sharing(
        self, jobs: Sequence[Callable[[], R]], alone: bool = False
    ) -> Iterator[Iterator[R]]:
        """Gives the jobs' results in order. The helper begins at once, this process when asked.

        A job must do nothing but return its result. With `alone`, this process does them all.
        """
        process = self._process
        with ExitStack() as stack:
            results = (job() for job in jobs)
            if process and self._is_running() and not alone and cores() > 1:
                with suppress(Exception):  # a full disk, or a user's class that does not pickle
                    temporary = TemporaryDirectory(prefix="stuessi-", ignore_cleanup_errors=True)
                    folder = Path(stack.enter_context(temporary))
                    _offer(jobs, folder, process)
                    results = (_result(job, n, folder, process) for n, job in enumerate(jobs))
            try:
                yield results
            except KeyboardInterrupt:
                self.stop()
                raise

    def _is_running(self) -> bool:
        process = self._process
        return process is not None and process.poll() is None


HELPER = Helper()
"""The one that envelopes and reports share."""
atexit.register(HELPER.stop)


def _launched(modules: Sequence[str]) -> Process:
    same_packages = os.pathsep.join(str(Path(entry).resolve()) for entry in sys.path)
    return subprocess.Popen(
        [sys.executable, "-P", "-m", __name__, *modules],
        env=os.environ | {"PYTHONPATH": same_packages, "OPENBLAS_NUM_THREADS": "1", CORES: "1"},
        bufsize=0,
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )


def _offer(jobs: Sequence[Callable[[], R]], folder: Path, helper: Process) -> None:
    assert helper.stdin
    _write(folder / "jobs", jobs)
    helper.stdin.write(os.fsencode(folder) + b"\n")


def _result(job: Callable[[], R], number: int, folder: Path, helper: Process) -> R:
    if not _is_taken(folder, number):
        return job()
    answer = folder / f"{number}.result"
    while helper.poll() is None and not answer.exists():
        sleep(_POLL)
    if not answer.exists():  # the job has failed, and so ended the helper
        return job()
    result: R = _read(answer)
    return result


def _is_taken(folder: Path, number: int) -> bool:
    """Whether the other process has claimed a job. If not, this one now has."""
    try:
        (folder / f"{number}.claim").touch(exist_ok=False)
    except FileExistsError:
        return True
    except OSError:  # at worst both do the job
        return False
    return False


def _write(path: Path, content: object) -> None:
    """The file appears whole."""
    draft = path.with_suffix(".draft")
    with draft.open("wb") as file:
        pickle.dump(content, file, pickle.HIGHEST_PROTOCOL)
    draft.replace(path)


def _read(path: Path) -> Any:
    with path.open("rb") as file:
        return pickle.load(file)


def _serve(modules: Sequence[str]) -> None:
    """The helper's life. Any failure ends it, but for that of a folder that is gone."""
    collect_seldom()
    for module in modules:
        import_module(module)
    for line in sys.stdin.buffer:
        folder = Path(os.fsdecode(line.removesuffix(b"\n")))
        try:
            _work_backwards(folder)
        except FileNotFoundError:
            if (folder / "jobs").exists():
                raise


def _work_backwards(folder: Path) -> None:
    jobs = _read(folder / "jobs")
    for number in reversed(range(len(jobs))):
        if _is_taken(folder, number):
            return
        _write(folder / f"{number}.result", jobs[number]())


if __name__ == "__main__":
    _serve(sys.argv[1:])
