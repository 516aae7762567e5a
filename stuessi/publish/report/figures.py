"""A report's figures as files. The helper process draws them while this one solves and writes."""

import io
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from stuessi.core.helper import HELPER
from stuessi.publish.job import Job
from stuessi.publish.report.running import run_cell

if TYPE_CHECKING:  # the helper would wait for pandas
    from stuessi.publish.report.cells import Cell

PLOTS = "from stuessi.plots import diagrams, load_cases, mode_shapes, sketch"


@contextmanager
def drawing(figures: Sequence["Cell"], job: Job, folder: Path) -> Iterator[None]:
    """At the end of the block the `figures` are in `folder`."""
    drawings = [partial(_svg_of, figure.source, job) for figure in figures]
    with HELPER.sharing(drawings) as results:
        yield
        for figure, svg in zip(figures, results):
            (folder / figure.picture).write_bytes(svg)


def _svg_of(source: str, job: Job) -> bytes:
    import matplotlib as mpl  # slow to import, and only the helper may need it
    import matplotlib.pyplot as plt

    from stuessi.plots.style import SETTINGS

    mpl.use("agg")
    names: dict[str, Any] = {"model": job.model, "job": job}
    svg = io.BytesIO()
    with warnings.catch_warnings(action="ignore"), mpl.rc_context(SETTINGS):
        run_cell(f"{PLOTS}\n{source}", names)
        plt.gcf().savefig(svg, format="svg", metadata={"Date": None})
        plt.close()
    return svg.getvalue()
