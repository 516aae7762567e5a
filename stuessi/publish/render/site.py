"""Pages and executed notebooks to HTML, by Jupyter Book in a process that can be kept waiting."""

import json
import os
import re
import subprocess
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from copy import deepcopy
from pathlib import Path
from typing import Any, NamedTuple, Self

import yaml
from nbformat import NotebookNode

from stuessi.publish.errors import BuildError
from stuessi.publish.execute import plain, write_notebook
from stuessi.publish.processes import side_by_side
from stuessi.publish.render.remarks import Remark, place_of, remedy_for
from stuessi.publish.source import Book

EXTENSION = "stuessi.publish.render.sphinx_extension"

_REPLACED = (EXTENSION, "stuessi.publish.sphinx_extension", "sphinx-mathjax-offline")
_COMPLAINT = re.compile(
    r"(?s)(?:(?P<file>[^\n]*?)(?::(?P<line>\d+|None)?)?:? )?"
    r"(?:WARNING|ERROR|CRITICAL): (?P<text>.*)"
)
_UNSUPPORTED = re.compile(r"unsupported theme option '(\w+)'")
"""Jupyter Book gives the options of its own theme to any other, which is no fault of the book."""
_MOST_LINES = 60
_SECONDS_TO_END = 5


class Built(NamedTuple):
    """What Sphinx has done."""

    remarks: list[Remark]
    """Its warnings."""
    doubtful: set[str]
    """The pages that they name. It complains only as it reads one, so these are read each time."""
    written: list[str]
    """The pages that it has written."""


class Survey(NamedTuple):
    """What tells whether a later build can go on from this one."""

    dependencies: list[str]
    """The files and folders that were taken into the site, wherever they are."""
    outline: str
    """A digest of all that reaches beyond the text of a single page."""


class Site:
    """Sphinx takes seconds to import. It does so from the moment that this is made."""

    def __init__(self, stage: Path) -> None:
        self.stage = stage
        self.html = stage / "html"
        self._stderr = stage / "stderr.txt"
        self._start()

    def _start(self) -> None:
        self._doubtful: set[str] = set()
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

    def restart(self) -> None:
        """With a new process, which knows nothing of earlier builds."""
        self.close()
        self._start()

    def build(
        self,
        book: Book,
        executed: Mapping[str, NotebookNode],
        pdf: str = "",
        resume_with: Sequence[str] | None = None,
    ) -> Built:
        """Bring `html` up to date with the pages and the newly `executed` notebooks.

        A first build takes over what an earlier process has left, if `resume_with` names the pages
        to be read again. Only an error that has stopped Sphinx is raised.
        """
        for name, notebook in executed.items():
            path = self.stage / "executed" / f"{name}.ipynb"
            path.parent.mkdir(parents=True, exist_ok=True)
            write_notebook(notebook, path)
        config = self._configured(book, pdf)
        (self.stage / "_config.yml").write_text(yaml.safe_dump(config), "utf-8")
        request = {
            "task": "build",
            "root": str(book.root),
            "stage": str(self.stage),
            "again": [*executed, *self._doubtful, *(resume_with or ())],
            "resume": resume_with is not None,
        }
        (answer,) = side_by_side(self._ask, [request])
        printed = self._newly_printed()
        if failure := answer["failure"]:
            if printed:
                failure += f"\nSphinx's process also wrote:\n{printed}"
            raise BuildError(f"the HTML could not be built:\n{failure}")
        remarks = list(_remarks(answer["log"], book))
        self._doubtful = {name for name in book.files if any(name in str(r) for r in remarks)}
        return Built(remarks, self._doubtful, answer["written"])

    def survey(self) -> Survey:
        """Of the last build."""
        answer = self._ask({"task": "survey"})
        if failure := answer["failure"]:
            raise BuildError(f"the HTML could not be built:\n{failure}")
        return Survey(**answer["state"])

    def offer_downloads(self, book: Book, pages: list[str]) -> None:
        """After a build. The process does that too, so that this one is free to set the PDF."""
        places = {"root": str(book.root), "stage": str(self.stage)}
        answer = self._ask({"task": "offer", **places, "pages": pages})
        if failure := answer["failure"]:
            raise BuildError(f"the notebooks for download could not be made:\n{failure}")

    def _ask(self, request: Mapping[str, Any]) -> dict[str, Any]:
        assert self._worker.stdin
        assert self._worker.stdout
        try:
            print(json.dumps(request), file=self._worker.stdin, flush=True)
            return dict(json.loads(self._worker.stdout.readline()))
        except (OSError, ValueError):
            with suppress(subprocess.TimeoutExpired):  # it may be writing its last words
                self._worker.wait(_SECONDS_TO_END)
            self._worker.kill()
            code = self._worker.wait()
            return {"failure": f"ERROR: Sphinx's process has ended, with the exit code {code}"}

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
        config = deepcopy(book.config)
        sphinx = deepcopy(book.table("sphinx"))
        local = book.table("sphinx", "local_extensions")
        own = {"stuessi_executed": str(self.stage / "executed"), "stuessi_pdf": pdf}
        strictness = {"nitpicky": True} if book.options.strict else {}
        config["sphinx"] = sphinx | {
            "extra_extensions": [*extensions_of(book), EXTENSION],
            "local_extensions": {name: str(book.root / path) for name, path in local.items()},
            "config": book.table("sphinx", "config") | own | strictness,
        }
        return config | {"exclude_patterns": book.excluded, "title": book.title}


def extensions_of(book: Book) -> list[str]:
    """Its extra extensions, but for those that this pipeline brings or replaces."""
    listed = book.table("sphinx").get("extra_extensions") or []
    if isinstance(listed, str):
        listed = [listed]
    return [extension for extension in listed if extension not in _REPLACED]


def _remarks(log: str, book: Book) -> Iterator[Remark]:
    """One for each warning, with the lines that follow it."""
    log = plain(log).replace(f"{book.root}{os.sep}", "")
    entries = re.split(r"\n(?=[^\n]*(?:WARNING|ERROR|CRITICAL): )", log)
    for entry in dict.fromkeys(filter(None, map(str.strip, entries))):
        option = _UNSUPPORTED.search(entry)
        if option and option[1] not in book.table("sphinx", "config", "html_theme_options"):
            continue
        found = _COMPLAINT.fullmatch(entry)
        parts = found.groupdict("") if found else {"file": "", "line": "", "text": entry}
        file = parts["file"].replace(os.sep, "/")
        kinds = book.cell_kinds(file.rpartition(".")[0])
        place = place_of(int(parts["line"]), kinds) if parts["line"].isdigit() else ""
        yield Remark(file, place, parts["text"], remedy_for(parts["text"]))
