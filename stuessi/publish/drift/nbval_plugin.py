"""A pytest plug-in that makes nbval compare numbers with a tolerance.

By itself nbval compares text exactly, skips images and passes a cell that was never executed.
"""

import json
import os
from pathlib import Path
from typing import Any

import pytest
from IPython.core.displayhook import DisplayHook
from nbval.plugin import IPyNbCell, NbCellError

from stuessi.publish.drift import numbers as drift
from stuessi.publish.execute import plain

LOG = "STUESSI_DRIFT_LOG"
"""The variable that names a file, which gets a line of JSON for each cell that fails."""

_REMEDY = "If this is intended, run `stuessi check --update` and commit what it changes."


def _compare_outputs(cell: Any, new: Any, old: Any, skip_compare: Any = None) -> bool:
    if cell.config.option.nbval_lax:
        return True
    if DisplayHook.semicolon_at_end_of_expression(cell.cell.source):  # nbval does not heed it
        new = [output for output in new if output.output_type != "execute_result"]
    cell.moves = drift.differences(drift.numbers(old), drift.numbers(new))
    if cell.moves:
        worst = f"{cell.path.name}, cell {cell.cell_num}: {drift.worst(cell.moves)}"
        cell.comparison_traceback = [worst, _REMEDY]
    return not cell.moves


def pytest_configure() -> None:
    """Put the numeric comparison in place of nbval's."""
    IPyNbCell.compare_outputs = _compare_outputs


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item: Any) -> Any:
    """Fail a cell without a stored run, after running it, since later cells may need it."""
    try:
        result = yield
        if (
            isinstance(item, IPyNbCell)
            and item.cell.execution_count is None
            and item.cell.source.strip()
        ):
            item.moves = [drift.Move("the cell", "not stored", "runs")]
            item.raise_cell_error(
                f"{item.path.name}, cell {item.cell_num} was never executed", _REMEDY
            )
    except NbCellError as error:
        if LOG in os.environ:
            cause = (plain(error.inner_traceback or "") or str(error)).splitlines()[-1]
            moves = getattr(item, "moves", None) or [drift.Move(cause, "runs", "fails")]
            with Path(os.environ[LOG]).open("a", encoding="utf-8") as log:
                print(json.dumps([item.cell_num, moves]), file=log)
        raise
    return result
