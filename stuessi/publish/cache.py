"""The outputs of chapters that have run, kept for as long as nothing changes that they rest on."""

import hashlib
import json
import sys
from collections.abc import Iterable
from copy import deepcopy
from functools import cached_property
from importlib.metadata import distributions
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from stuessi.publish.execute import code_cells, is_python, what_runs
from stuessi.publish.output import replacing
from stuessi.publish.source import SOLVER, Book, Chapter
from stuessi.publish.usage import Usage

FOLDER = ".stuessi-cache"
"""In the folder that the book is built into."""

_FROM_A_RUN = ("language_info", "widgets")


class Cache:
    """A chapter rests on its code, the files that it was seen to use, and its `surroundings`.

    Files are compared by their content, and never by their times.
    """

    def __init__(self, book: Book, out: Path) -> None:
        self._book = book
        self._out = out.resolve()

    @cached_property
    def surroundings(self) -> str:
        """A digest of Python, the libraries, the solver and all data in the book's folder.

        All data count for every chapter, since C libraries and other programs read unseen. It is
        taken before any chapter runs, so that a file saved meanwhile makes the next build run.
        """
        libraries = sorted(f"{one.name} {one.version}" for one in distributions())
        solver = [path for path in SOLVER.rglob("*") if "__pycache__" not in path.parts]
        data = [path for path in self._book.data_files() if not path.is_relative_to(self._out)]
        return _digest([sys.version, libraries, _contents([*solver, *data])])

    def fetch(self, chapter: Chapter) -> NotebookNode | None:
        """The chapter with its present prose and its kept outputs, if those still hold."""
        key = self._key(chapter)
        try:
            checksum, _, text = self._path(chapter).read_text("utf-8").partition("\n")
        except (OSError, ValueError):
            return None
        if checksum != _digest([key, text]):  # outdated, or broken
            return None
        entry = json.loads(text)
        if entry["files"] != _contents(map(Path, entry["files"])):
            return None
        notebook = deepcopy(chapter.notebook)
        for cell, kept in zip(code_cells(notebook), entry["cells"], strict=True):
            cell.update(nbformat.from_dict(kept))
        notebook.metadata.update(nbformat.from_dict(entry["metadata"]))
        return notebook

    def keep(self, chapter: Chapter, executed: NotebookNode, usage: Usage) -> None:
        """Unless a file has changed since it was read, or the chapter is in another language."""
        files = _contents([*usage.read, *usage.written])
        if usage.outdated() or not is_python(chapter.notebook):
            return
        entry = {
            "files": files,
            "metadata": {k: v for k, v in executed.metadata.items() if k in _FROM_A_RUN},
            "cells": [
                {"outputs": cell.outputs, "execution_count": cell.execution_count}
                for cell in code_cells(executed)
            ],
        }
        text = json.dumps(entry)
        with replacing(self._path(chapter)) as path:
            path.write_bytes(f"{_digest([self._key(chapter), text])}\n{text}".encode())

    def _key(self, chapter: Chapter) -> list[Any]:
        place = [str(self._book.root), chapter.name]
        return [self.surroundings, place, what_runs(chapter.notebook), repr(chapter.settings)]

    def _path(self, chapter: Chapter) -> Path:
        return self._out / FOLDER / f"{chapter.name}.json"


def _contents(paths: Iterable[Path]) -> dict[str, str | None]:
    """A digest of each file; None for what cannot be read as one."""
    return {str(path): _content(path) for path in sorted(paths)}


def _content(path: Path) -> str | None:
    try:
        if not path.is_file():
            return None
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None


def _digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()
