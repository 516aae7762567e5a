"""The folder in which a book is built, which a cached build keeps for the next."""

import shutil
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from datetime import date
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout
from nbformat import NotebookNode

from stuessi.core.errors import InputError
from stuessi.publish.cache import Cache
from stuessi.publish.execute import code_cells
from stuessi.publish.memo import contents, digest
from stuessi.publish.output import scratch
from stuessi.publish.render.edition import cover_of
from stuessi.publish.render.remarks import Remark
from stuessi.publish.render.site import Built, Site, extensions_of
from stuessi.publish.source import Book

_THEME = "sphinx_book_theme"
_KNOWN_EXTENSIONS = {
    _THEME,
    "sphinx.ext.autodoc",
    "sphinx.ext.intersphinx",
    "sphinx.ext.mathjax",
    "sphinx.ext.napoleon",
    "sphinx_copybutton",
    "sphinx_design",
    "sphinx_togglebutton",
    "sphinxcontrib.bibtex",
}
"""Any other, or another theme, may read files that no cache sees, or count from page to page."""


class Stage:
    """One that is used once."""

    def __init__(self, book: Book, site: Site) -> None:
        self.book = book
        self.site = site
        self.has_pdf = False
        """Whether the site holds a faultless PDF of its present pages."""

    def build_html(self, executed: Mapping[str, NotebookNode]) -> Built:
        """With the outputs of the `executed` notebooks."""
        return self.site.build(self.book, executed, self.book.options.pdf)

    def seal(self, built: Built, remarks: list[Remark]) -> None:
        """After a build that has succeeded, with all its `remarks`."""


class KeptStage(Stage):
    """Sphinx reads only the pages whose prose has changed. Any other change starts anew."""

    def __init__(self, book: Book, site: Site, cache: Cache) -> None:
        super().__init__(book, site)
        self._memo = cache.memo
        self._key: list[Any] = []
        self._pages = {name: contents([path]) for name, path in book.files.items()}
        other_files = set(cache.own_files) - set(book.files.values())
        if cover := cover_of(book):
            other_files.add(cover)
        self._other_files = contents(other_files)

    def build_html(self, executed: Mapping[str, NotebookNode]) -> Built:
        """As a build from nothing would leave it."""
        self._key = [
            str(self.site.stage),
            date.today().isoformat(),  # a page may show it
            self._other_files,
            sorted(self._pages),
            self._digest_of_code_and_outputs(executed),
        ]
        last = self._memo.fetch("stage", self._key)
        if last and last["files"] == self._files(last["dependencies"]):
            built = self._mend(last, executed)
            if self.site.survey().outline == last["outline"]:
                self.has_pdf = last["faultless"] and not built.written
                return built
            self.site.restart()
        for folder in self.site.stage.glob("*/"):
            shutil.rmtree(folder)
        return super().build_html(executed)

    def seal(self, built: Built, remarks: list[Remark]) -> None:
        """Unless Sphinx has warned of something other than a page, which it might not repeat."""
        pages = {path.relative_to(self.book.root).as_posix() for path in self.book.files.values()}
        if any(remark.file not in pages for remark in built.remarks):
            return
        survey = self.site.survey()
        state = {
            "pages": self._pages,
            "doubtful": sorted(built.doubtful),
            "faultless": not remarks,
            "outline": survey.outline,
            "dependencies": survey.dependencies,
            "files": self._files(survey.dependencies),
        }
        self._memo.keep("stage", self._key, state)

    def _mend(self, last: dict[str, Any], executed: Mapping[str, NotebookNode]) -> Built:
        changed = [name for name, now in self._pages.items() if now != last["pages"][name]]
        notebooks = {name: executed[name] for name in changed if name in executed}
        again = [*changed, *last["doubtful"]]
        return self.site.build(self.book, notebooks, self.book.options.pdf, resume_with=again)

    def _digest_of_code_and_outputs(self, executed: Mapping[str, NotebookNode]) -> str:
        """One page may paste a number from another."""
        notebooks = {chapter.name: chapter.notebook for chapter in self.book.chapters}
        notebooks.update(executed)
        return digest(
            [
                [name, cell.source, cell.outputs]
                for name, notebook in notebooks.items()
                for cell in code_cells(notebook)
            ]
        )

    def _files(self, dependencies: list[str]) -> dict[str, str | None]:
        """All that is on the stage, and what the site takes from anywhere."""
        places = [*self.site.stage.glob("*/"), *map(Path, dependencies)]
        return contents({*places, *(path for place in places for path in place.rglob("*"))})


@contextmanager
def open_stage(book: Book, cache: Cache | None) -> Iterator[Stage]:
    """The one that the `cache` keeps, if the book allows that and no other build is using it."""
    with ExitStack() as stack:
        if cache and _has_known_extensions(book) and _lock(cache.folder / "stage", stack):
            yield KeptStage(book, stack.enter_context(Site(cache.folder / "stage")), cache)
        else:
            folder = stack.enter_context(scratch())
            yield Stage(book, stack.enter_context(Site(folder)))


def _has_known_extensions(book: Book) -> bool:
    config = book.table("sphinx", "config")
    named = [
        *extensions_of(book),
        *book.table("sphinx", "local_extensions"),
        *config.get("extensions", []),
        config.get("html_theme", _THEME),
    ]
    return _KNOWN_EXTENSIONS.issuperset(named)


def _lock(folder: Path, stack: ExitStack) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        stack.enter_context(FileLock(folder / "lock", timeout=0))
    except Timeout:
        return False
    except OSError as error:
        raise InputError(f"{folder}: cannot be written: {error.strerror}") from None
    return True
