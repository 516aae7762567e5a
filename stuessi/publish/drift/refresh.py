"""Store the chapters' numbers: ``python -m stuessi.publish.drift.refresh [NOTEBOOK ...]``."""

import sys
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_output

from stuessi.core.errors import StuessiError
from stuessi.publish.drift import numbers as drift
from stuessi.publish.execute import Progress, code_cells, execute_all, read_notebook, write_notebook
from stuessi.publish.output import replacing


def refresh(paths: list[Path], progress: Progress = print) -> None:
    """Run the notebooks and say what moved. Numbers within tolerance keep their stored values."""
    for path, executed in execute_all(paths, progress).items():
        stored = read_notebook(path)
        moved = _update(stored, executed)
        for line in moved:
            progress(f"{path.name}, {line}")
        if stored == read_notebook(path):
            progress(f"{path.name}: nothing moved")
        else:
            with replacing(path) as folder:
                write_notebook(stored, folder / path.name)


def _update(stored: NotebookNode, executed: NotebookNode) -> list[str]:
    """Bring `stored` up to date, and strip it of all that a run in Jupyter leaves behind."""
    moved = []
    stored.metadata.pop("language_info", None)
    for number, (cell, run) in enumerate(zip(code_cells(stored), code_cells(executed))):
        old, new = drift.numbers(cell.outputs), drift.numbers(run.outputs)
        changes = drift.differences(old, new)
        moved += [f"cell {number}: {line}" for line in drift.abridged(changes)]
        text = drift.encode(new if changes else old)
        cell.outputs = [new_output("display_data", {drift.MIME: text})] if text else []
        cell.execution_count = run.execution_count
    return moved


if __name__ == "__main__":
    try:
        refresh([Path(name) for name in sys.argv[1:]] or sorted(Path("book").glob("*.ipynb")))
    except StuessiError as error:
        sys.exit(str(error))
