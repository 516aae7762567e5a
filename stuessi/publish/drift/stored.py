"""Where a chapter's numbers are kept: in its notebook, or beside it if that is a text file."""

import json
from copy import deepcopy
from pathlib import Path
from typing import Any

from nbformat import NotebookNode
from nbformat.v4 import new_output

from stuessi.publish.drift import numbers as drift
from stuessi.publish.errors import BuildError
from stuessi.publish.execute import code_cells, write_notebook
from stuessi.publish.output import replacing
from stuessi.publish.source import Chapter

OUR_LINE = "%load_ext stuessi.publish.notebook"


def with_stored_numbers(chapter: Chapter) -> NotebookNode:
    """A copy of the chapter's notebook, whose outputs are the stored ones."""
    notebook, beside = deepcopy(chapter.notebook), _beside(chapter)
    if beside and beside.is_file():
        try:
            for cell, series in zip(code_cells(notebook), json.loads(beside.read_text("utf-8"))):
                cell.outputs, cell.execution_count = _numbers_only(series), 1
        except (OSError, TypeError, ValueError) as error:
            raise BuildError(f"{beside.name} cannot be read: {error}") from None
    return notebook


def store(chapter: Chapter, run: NotebookNode) -> dict[int, list[drift.Move]]:
    """Keep the outputs of a `run`, and say what moved in which cell.

    Numbers within tolerance keep their stored values. A notebook that loads this package's
    extension stores numbers only; any other keeps all its outputs, for those who open it.
    """
    notebook, moved = with_stored_numbers(chapter), {}
    before, beside = deepcopy(notebook), _beside(chapter)
    lean = bool(beside) or any(OUR_LINE in cell.source for cell in code_cells(notebook))
    for number, (cell, ran) in enumerate(zip(code_cells(notebook), code_cells(run))):
        old, new = drift.numbers(cell.outputs), drift.numbers(ran.outputs)
        if changes := drift.differences(old, new):
            moved[number] = changes
        if lean:
            cell.outputs = _numbers_only(new if changes else old)
        elif changes or cell.execution_count is None:
            cell.outputs = ran.outputs
        cell.execution_count = 1 if beside else number + 1
        for output in cell.outputs:
            output.update({"execution_count": number + 1} if "execution_count" in output else {})
    if lean:
        notebook.metadata.pop("language_info", None)
    if notebook != before:
        with replacing(beside or chapter.path) as target:
            _write_beside(notebook, target) if beside else write_notebook(notebook, target)
    return moved


def _beside(chapter: Chapter) -> Path | None:
    return None if chapter.path.suffix == ".ipynb" else chapter.path.with_suffix(".numbers.json")


def _write_beside(notebook: NotebookNode, path: Path) -> None:
    cells = (json.dumps(drift.numbers(c.outputs), ensure_ascii=False) for c in code_cells(notebook))
    path.write_bytes(("[\n" + ",\n".join(cells) + "\n]\n").encode())


def _numbers_only(series: Any) -> list[Any]:
    text = drift.encode(series)
    return [new_output("display_data", {drift.MIME: text})] if text else []
