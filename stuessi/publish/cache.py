"""The outputs of chapters that have run, kept for as long as nothing changes that they rest on."""

import sys
from copy import deepcopy
from functools import cached_property
from importlib.metadata import distributions
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode

from stuessi.publish.execute import code_cells, is_python, what_runs
from stuessi.publish.memo import Memo, contents, digest
from stuessi.publish.source import SOLVER, Book, Chapter, is_data
from stuessi.publish.usage import Usage

FOLDER = ".stuessi-cache"
"""In the folder that the book is built into."""

_FROM_A_RUN = ("language_info", "widgets")


class Cache:
    """A chapter rests on its code, the files that it was seen to use, and all that `memo` does.

    Files are compared by their content, and never by their times.
    """

    def __init__(self, book: Book, out: Path) -> None:
        self._book = book
        self._out = out.resolve()
        self.folder = self._out / FOLDER

    @cached_property
    def own_files(self) -> list[Path]:
        """Those in the book's folder, but for what builds have written."""
        built = (self._out / "html", self._out / self._book.options.pdf)
        return [path for path in self._book.all_files() if not any(map(path.is_relative_to, built))]

    @cached_property
    def memo(self) -> Memo:
        """Whatever it keeps rests on Python, the libraries, the solver and the book's data.

        All data count for every chapter, since C libraries and other programs read unseen. They
        are read before any chapter runs, so that a file saved meanwhile makes the next build run.
        """
        libraries = sorted(f"{one.name} {one.version}" for one in distributions())
        solver = [path for path in SOLVER.rglob("*") if "__pycache__" not in path.parts]
        data = [path for path in self.own_files if is_data(path, self._book.root)]
        return Memo(self.folder, digest([sys.version, libraries, contents([*solver, *data])]))

    def fetch(self, chapter: Chapter) -> NotebookNode | None:
        """The chapter with its present prose and its kept outputs, if those still hold."""
        entry = self.memo.fetch(f"runs/{chapter.name}", self._key(chapter))
        if not entry or entry["files"] != contents(map(Path, entry["files"])):
            return None
        notebook = deepcopy(chapter.notebook)
        for cell, kept in zip(code_cells(notebook), entry["cells"], strict=True):
            cell.update(nbformat.from_dict(kept))
        notebook.metadata.update(nbformat.from_dict(entry["metadata"]))
        return notebook

    def keep(self, chapter: Chapter, executed: NotebookNode, usage: Usage) -> None:
        """Unless a file has changed since it was read, or the chapter is in another language."""
        files = contents([*usage.read, *usage.written])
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
        self.memo.keep(f"runs/{chapter.name}", self._key(chapter), entry)

    def _key(self, chapter: Chapter) -> list[Any]:
        return [str(self._book.root), what_runs(chapter.notebook), repr(chapter.settings)]
