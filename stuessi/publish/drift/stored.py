"""Where a chapter's numbers are kept: in its notebook, or beside it if that is a text file.

A notebook that loads this package's extension is *lean*: each cell stores one record of its
outputs, and no image. So is the file beside a text. Any other notebook keeps its whole outputs,
for those who open it.
"""

import json
from copy import deepcopy
from pathlib import Path
from typing import TYPE_CHECKING, Any

from nbformat import NotebookNode
from nbformat.v4 import new_output

from stuessi.publish.drift import numbers
from stuessi.publish.drift.comparison import Place
from stuessi.publish.drift.outputs import media, read_outputs
from stuessi.publish.drift.series import RECORD, encode
from stuessi.publish.errors import BuildError
from stuessi.publish.execute import code_cells, read_notebook, write_notebook
from stuessi.publish.output import replacing

if TYPE_CHECKING:  # it imports the solver, for which nbval's process has no use
    from stuessi.publish.source import Chapter

FORMAT = 2
"""Format 1 has no mark. It is read by `numbers` and `figure_data`, and never written."""

OUR_LINE = "%load_ext stuessi.publish.notebook"


def load(chapter: "Chapter") -> NotebookNode:
    """A copy of the chapter's notebook, whose outputs are the stored ones."""
    notebook = deepcopy(chapter.notebook)
    path = _file(chapter)
    try:
        if path != chapter.path and path.is_file():
            _take_over(notebook, json.loads(path.read_text("utf-8-sig")))
        if format_of(notebook) > FORMAT:
            raise BuildError(f"{path.name} has numbers of a later Stuessi; upgrade this one")
        for cell in code_cells(notebook):  # so that damage is found before the chapter runs
            read_outputs(cell.outputs)
            unsteady_places(cell)
    except (OSError, LookupError, TypeError, ValueError) as error:
        raise BuildError(
            f"the numbers stored in {path.name} cannot be read ({error}); "
            "restore them, or remove them and run `stuessi check --update`"
        ) from None
    return notebook


def save(chapter: "Chapter", notebook: NotebookNode) -> None:
    """Write the numbers of a notebook that `load` gave."""
    notebook.metadata.setdefault("stuessi", {})["numbers"] = FORMAT
    lean = is_lean(notebook, chapter)
    for number, cell in enumerate(code_cells(notebook), start=1):
        if lean:
            cell.outputs = _record_only(encode(read_outputs(cell.outputs)))
        if cell.execution_count is not None:
            cell.execution_count = number
        for output in cell.outputs:
            if "execution_count" in output:
                output.execution_count = number
            if RECORD in media(output):  # format 1 is needed no longer
                output.data = {k: v for k, v in output.data.items() if not k.endswith(numbers.MIME)}
    if lean:
        notebook.metadata.pop("language_info", None)
    if notebook == load(chapter):
        return
    if _file(chapter) == chapter.path and _sources(read_notebook(chapter.path)) != _sources(
        notebook
    ):
        raise BuildError(f"{chapter.path.name} was saved while it ran, and is left as it is")
    with replacing(_file(chapter)) as target:
        if _file(chapter) == chapter.path:
            write_notebook(notebook, target)
        else:
            _write_beside(notebook, target)


def format_of(notebook: NotebookNode) -> int:
    """The version of the format in which a notebook's numbers are stored."""
    return int(notebook.metadata.get("stuessi", {}).get("numbers", 1))


def is_lean(notebook: NotebookNode, chapter: "Chapter") -> bool:
    """Whether records alone are stored."""
    if _file(chapter) != chapter.path:
        return True
    return any(OUR_LINE in cell.source for cell in code_cells(notebook))


def unsteady_places(cell: NotebookNode) -> list[Place]:
    """What differed between two runs when the cell was stored."""
    return [tuple(place) for place in cell.metadata.get("stuessi", {}).get("unsteady", [])]


def mark_unsteady(cell: NotebookNode, places: list[Place]) -> None:
    """In the cell's metadata, which stay clean if there is nothing to mark."""
    cell.metadata.pop("stuessi", None)
    if places:
        cell.metadata["stuessi"] = {"unsteady": [list(place) for place in places]}


def _sources(notebook: NotebookNode) -> list[str]:
    return [cell.source for cell in notebook.cells]


def _file(chapter: "Chapter") -> Path:
    if chapter.path.suffix == ".ipynb":
        return chapter.path
    return chapter.path.with_suffix(".numbers.json")


def _take_over(notebook: NotebookNode, content: Any) -> None:
    """From the file beside a text. In format 1 that is a list of each cell's series."""
    if isinstance(content, list):
        for cell, series in zip(code_cells(notebook), content):
            text = numbers.encode(series)
            cell.outputs = [new_output("display_data", {numbers.MIME: text})] if text else []
            cell.execution_count = 1
        return
    notebook.metadata["stuessi"] = {"numbers": content["format"]}
    if content["format"] != FORMAT:
        return
    for number, (cell, entry) in enumerate(zip(code_cells(notebook), content["cells"]), start=1):
        if entry is not None:
            cell.outputs = _record_only("".join(f"{_compact(line)}\n" for line in entry["record"]))
            cell.execution_count = number
            mark_unsteady(cell, entry.get("unsteady", []))


def _write_beside(notebook: NotebookNode, path: Path) -> None:
    """With one series to a line, so that a diff shows what moved."""
    entries = []
    for cell in code_cells(notebook):
        if cell.execution_count is None:
            entries.append("null")
            continue
        lines = "".join(output.data[RECORD] for output in cell.outputs).split("\n")
        record = ",".join(f"\n  {line}" for line in lines if line)
        places = unsteady_places(cell)
        unsteady = f'"unsteady": {_compact(places)}, ' if places else ""
        entries.append(f'{{{unsteady}"record": [{record}]}}')
    text = f'{{"format": {FORMAT}, "cells": [\n' + ",\n".join(entries) + "\n]}\n"
    path.write_bytes(text.encode("utf-8"))


def _compact(value: Any) -> str:
    return json.dumps(value, ensure_ascii=False)


def _record_only(text: str) -> list[Any]:
    return [new_output("display_data", {RECORD: text})] if text else []
