"""A report's figures as files."""

import warnings
from collections.abc import Iterable
from itertools import count
from pathlib import Path
from typing import Any

import matplotlib as mpl
import matplotlib.pyplot as plt

from stuessi.plots.style import SETTINGS
from stuessi.publish.job import Job
from stuessi.publish.report.cells import Cell
from stuessi.publish.report.running import run_cell, shows_something


def draw_figures(cells: Iterable[Cell], job: Job, folder: Path) -> None:
    """As ``1.svg``, ``2.svg`` and so on. Cells that only show a table are left out."""
    mpl.use("agg")
    names: dict[str, Any] = {"model": job.model, "job": job}
    figures = count(1)
    with warnings.catch_warnings(action="ignore"), mpl.rc_context(SETTINGS):
        for cell in cells:
            if cell.draws:
                run_cell(cell.source, names)
                plt.gcf().savefig(folder / f"{next(figures)}.svg", metadata={"Date": None})
                plt.close()
            elif cell.runs and not cell.solves and not shows_something(cell.source):
                run_cell(cell.source, names)
