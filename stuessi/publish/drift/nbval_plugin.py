"""A pytest plug-in that makes nbval compare numbers with a tolerance.

By itself nbval compares text exactly, skips images and passes a cell that was never executed.
"""

from typing import Any

import pytest
from nbval.plugin import IPyNbCell

from stuessi.publish.drift import numbers as drift

_REMEDY = "If this is intended, run `make refresh` and commit the notebook."


def _place(cell: Any) -> str:
    return f"{cell.path.name}, cell {cell.cell_num}"


def _compare_outputs(cell: Any, new: Any, old: Any, skip_compare: Any = None) -> bool:
    if cell.config.option.nbval_lax:
        return True
    moved = drift.differences(drift.numbers(old), drift.numbers(new))
    cell.comparison_traceback = [f"{_place(cell)}: {line}" for line in drift.abridged(moved)]
    cell.comparison_traceback.append(_REMEDY)
    return not moved


def pytest_configure() -> None:
    """Put the numeric comparison in place of nbval's."""
    IPyNbCell.compare_outputs = _compare_outputs


@pytest.hookimpl(wrapper=True)
def pytest_runtest_call(item: Any) -> Any:
    """Fail a cell without a stored run, after running it, since later cells may need it."""
    result = yield
    if (
        isinstance(item, IPyNbCell)
        and item.cell.execution_count is None
        and item.cell.source.strip()
    ):
        item.raise_cell_error(f"{_place(item)} was never executed", _REMEDY)
    return result
