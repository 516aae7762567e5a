"""Work that goes on beside the main thread, which stays free to hear Ctrl-C."""

import threading
from collections.abc import Callable, Iterable
from concurrent.futures import Future, wait
from contextlib import suppress
from typing import TypeVar

import psutil

from stuessi.core.machine import cores

T = TypeVar("T")
R = TypeVar("R")

MOST_AT_ONCE = 4


def side_by_side(work: Callable[[T], R], items: Iterable[T]) -> list[R]:
    """`work` on each item. The first failure ends the waiting, and starts no further item.

    The threads are daemons, unlike an executor's, so that an interrupted program need not wait.
    """
    jobs = [(item, Future[R]()) for item in items]
    queue = iter(jobs)
    lock = threading.Lock()

    def worker() -> None:
        while True:
            with lock:
                job = next(queue, None)
            if job is None or not job[1].set_running_or_notify_cancel():
                return
            try:
                job[1].set_result(work(job[0]))
            except BaseException as error:
                job[1].set_exception(error)

    futures = [future for _, future in jobs]
    try:
        for _ in range(min(cores(), MOST_AT_ONCE, len(jobs))):
            threading.Thread(target=worker, daemon=True).start()
        while True:  # in short waits, as Windows interrupts no others
            done, pending = wait(futures, 0.2, "FIRST_EXCEPTION")
            for future in futures:
                if future in done:
                    future.result()
            if not pending:
                return [future.result() for future in futures]
    finally:
        for future in futures:
            future.cancel()


def children() -> set[psutil.Process]:
    """The processes that this one has started, and theirs."""
    return set(psutil.Process().children(recursive=True))


def end(processes: set[psutil.Process]) -> None:
    """Kill them. Kernels are in sessions of their own, so that Ctrl-C does not reach them."""
    for process in processes:
        with suppress(psutil.Error):
            process.kill()
    psutil.wait_procs(list(processes), timeout=0.5)
