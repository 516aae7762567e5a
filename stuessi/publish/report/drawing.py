"""A second process that draws a report's figures, while the first writes its tables."""

import os
import pickle
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Self

from stuessi.publish.output import scratch
from stuessi.publish.processes import collect_seldom, side_by_side

if TYPE_CHECKING:  # these take long, and the process is to start first
    from stuessi.publish.job import Job
    from stuessi.publish.report.cells import Cell


class Drawer:
    """It imports its libraries from the moment that it is made, and serves any number of reports.

    The same figures are drawn in this process if that is asked for by `here`, on a single core,
    and if the other one fails.
    """

    def __init__(self, here: bool = False) -> None:
        self._process = None
        if not here and (os.cpu_count() or 1) > 1:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-X", "utf8", "-m", __name__],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                encoding="utf-8",
            )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._process:
            self._process.kill()
            self._process.communicate()

    @contextmanager
    def meanwhile(self, cells: Sequence["Cell"], job: "Job", folder: Path) -> Iterator[None]:
        """At the end of the block the figures are in `folder`."""
        with scratch() as stage:
            order = stage / "order.pickle"
            order.write_bytes(pickle.dumps((cells, job, folder)))
            self._send(order)
            try:
                yield
            finally:  # so that no answer is left over for the next report
                is_drawn = self._answer()
        if not is_drawn:
            from stuessi.publish.report.figures import draw_figures

            draw_figures(cells, job, folder)

    def _send(self, order: Path) -> None:
        if self._process:
            with suppress(OSError):
                print(order, file=self._process.stdin, flush=True)

    def _answer(self) -> bool:
        if not (self._process and self._process.stdout):
            return False
        (line,) = side_by_side(lambda pipe: pipe.readline(), [self._process.stdout])
        return line == "drawn\n"


def _serve() -> None:
    collect_seldom()
    import_module("stuessi.files")  # every kind of structure, before the first order comes
    from stuessi.publish.report.figures import draw_figures

    for line in sys.stdin:
        draw_figures(*pickle.loads(Path(line.rstrip("\n")).read_bytes()))
        print("drawn", flush=True)


if __name__ == "__main__":
    _serve()
