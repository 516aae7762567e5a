"""Pages and executed notebooks to HTML, by Jupyter Book in a process that can be kept waiting."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Iterable, Mapping
from contextlib import suppress
from copy import deepcopy
from pathlib import Path
from typing import Any, Self

import yaml
from nbformat import NotebookNode

from stuessi.publish.errors import BuildError
from stuessi.publish.execute import plain, write_notebook
from stuessi.publish.processes import side_by_side
from stuessi.publish.source import Book

EXTENSION = "stuessi.publish.render.sphinx_extension"

_REPLACED = (EXTENSION, "stuessi.publish.sphinx_extension", "sphinx-mathjax-offline")
_LOSS = re.compile(
    r"ERROR|CRITICAL|\[(ref|bibtex\.key|myst\.(xref|directive|role)|mystnb\.(glue|eval|unk|nbcell))"
    r"|not (found|readable|in glossary)|undefined label|unknown document|any number is not assigned"
)
"""Complaints that mean that something is missing from a page."""
_MOST_LINES = 60
_SECONDS_TO_END = 5


class Site:
    """Sphinx takes seconds to import. It does so from the moment that this is made."""

    def __init__(self, stage: Path) -> None:
        self.stage, self.html, self._doubtful = stage, stage / "html", set[str]()
        self._stderr = stage / "stderr.txt"
        self._bytes_heard = 0
        with self._stderr.open("wb") as stderr:  # a pipe that nobody reads would fill, and block
            self._worker = subprocess.Popen(
                [sys.executable, "-P", "-X", "faulthandler", "-m", "stuessi.publish.render.worker"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=stderr,
                env=os.environ | {"PYTHONUTF8": "1", "NO_COLOR": "1"},
                encoding="utf-8",
            )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def alive(self) -> bool:
        """Whether the process can still build."""
        return self._worker.poll() is None

    def close(self) -> None:
        """End the process."""
        self._worker.kill()
        self._worker.communicate()

    def build(self, book: Book, executed: Mapping[str, NotebookNode], pdf: str = "") -> list[str]:
        """Bring `html` up to date with the pages and the newly `executed` notebooks.

        Returns Sphinx's warnings. Those that mean a loss, or in a strict book any, are raised.
        """
        for name, notebook in executed.items():
            path = self.stage / "executed" / f"{name}.ipynb"
            path.parent.mkdir(parents=True, exist_ok=True)
            write_notebook(notebook, path)
        config = self._configured(book, pdf)
        (self.stage / "_config.yml").write_text(yaml.safe_dump(config), "utf-8")
        request = {"root": str(book.root), "stage": str(self.stage)}
        (log,) = side_by_side(self._ask, [request | {"again": [*executed, *self._doubtful]}])
        complaints = _complaints(log, book.root)
        # Sphinx complains only as it reads a page, so those with faults are read each time.
        self._doubtful = {name for name in book.files if any(name in c for c in complaints)}
        printed = self._newly_printed()
        if fatal := [c for c in complaints if book.options.strict or _LOSS.search(c)]:
            if printed:
                fatal.append(f"Sphinx's process also wrote:\n{printed}")
            raise BuildError("the HTML could not be built:\n" + "\n".join(fatal))
        return complaints

    def _ask(self, request: Mapping[str, Any]) -> str:
        assert self._worker.stdin
        assert self._worker.stdout
        try:
            print(json.dumps(request), file=self._worker.stdin, flush=True)
            return str(json.loads(self._worker.stdout.readline()))
        except (OSError, ValueError):
            with suppress(subprocess.TimeoutExpired):  # it may be writing its last words
                self._worker.wait(_SECONDS_TO_END)
            self._worker.kill()
            return f"ERROR: Sphinx's process has ended, with the exit code {self._worker.wait()}"

    def _newly_printed(self) -> str:
        """What the process has written to stderr since the build before."""
        new = self._stderr.read_bytes()[self._bytes_heard :]
        self._bytes_heard += len(new)
        lines = plain(new.decode("utf-8", "backslashreplace")).splitlines()
        if len(lines) > _MOST_LINES:  # a crash names its cause first, and a traceback last
            lines[_MOST_LINES // 2 : -_MOST_LINES // 2] = ["..."]
        return "\n".join(lines)

    def _configured(self, book: Book, pdf: str) -> dict[str, Any]:
        """The book's own configuration, with what this pipeline adds."""
        config, sphinx = deepcopy(book.config), deepcopy(book.table("sphinx"))
        listed = sphinx.get("extra_extensions") or []
        kept = [e for e in ([listed] if isinstance(listed, str) else listed) if e not in _REPLACED]
        local = book.table("sphinx", "local_extensions")
        own = {"stuessi_executed": str(self.stage / "executed"), "stuessi_pdf": pdf}
        config["sphinx"] = sphinx | {
            "extra_extensions": [*kept, EXTENSION],
            "local_extensions": {name: str(book.root / path) for name, path in local.items()},
            "config": book.table("sphinx", "config") | own | {"nitpicky": book.options.strict},
        }
        return config | {"exclude_patterns": book.excluded, "title": book.title}


def _complaints(log: str, root: Path) -> list[str]:
    """Each with the lines that follow it."""
    entries: Iterable[str] = re.split(r"\n(?=[^\n]*(?:WARNING|ERROR|CRITICAL): )", plain(log))
    return [entry.replace(f"{root}{os.sep}", "").strip() for entry in entries if entry.strip()]
