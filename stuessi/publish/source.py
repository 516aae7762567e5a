"""A Jupyter Book's folder: its configuration, its pages and the notebooks among them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import Annotated, Any

import yaml
from nbformat import NotebookNode
from pydantic import Field

import stuessi
from stuessi.core.errors import InputError
from stuessi.core.sources import SOURCES
from stuessi.model.table import Model
from stuessi.publish.errors import BuildError
from stuessi.publish.execute import Settings, code_cells, read_notebook

NEVER_READ = ["_build", ".*", "**/.*", "Thumbs.db", "**.ipynb_checkpoints"]
SUFFIXES = (".rst", ".md", ".ipynb")
SOLVER = Path(stuessi.__file__).parent.resolve()

_NO_DATA = (*SUFFIXES, ".bib", ".css", ".js", ".html")
_CONFIGURATION = ("_config.yml", "_toc.yml")


class Options(Model):
    """The table ``stuessi:`` of ``_config.yml``."""

    strict: bool = False
    pdf: Annotated[str, Field(pattern=r"^[^/\\]+\.pdf$")] = "stuessi.pdf"
    cover: str = ""
    html_only: tuple[str, ...] = ()
    ledgers: str = "**/printed/*.toml"


@dataclass(frozen=True)
class Chapter:
    """A page that is a notebook, in either format."""

    name: str
    path: Path
    notebook: NotebookNode
    settings: Settings
    runs: bool
    """Whether the book's configuration has it run, or shown with the outputs that it holds."""
    cached: bool = False
    """Whether the configuration lets a build reuse its last run."""


def find_book(source: Path | None) -> "Book":
    """The book in `source`; or else that in the current folder; or else the package's own."""
    if source is not None and not (source / "_toc.yml").is_file():
        raise InputError(f"{source}: is no folder with a _toc.yml; `stuessi init` starts a book")
    return Book(source or (Path.cwd() if Path("_toc.yml").is_file() else SOURCES))


class Book:
    """What the folder holds now; make a new one after a change."""

    def __init__(self, root: Path) -> None:
        self.root = root.resolve()
        config = self.root / "_config.yml"
        self.config: dict[str, Any] = _read_yaml(config) if config.is_file() else {}
        try:
            self.options = Options.from_dict(self.table("stuessi"))
        except InputError as error:
            raise InputError(f"_config.yml, under stuessi: {error}") from None
        self.title = str(self.config.get("title") or self.root.name)

    def table(self, *keys: str) -> dict[str, Any]:
        """A table of the configuration, which is empty if it is missing."""
        table = self.config
        for key in keys:
            table = table.get(key) or {}
            if not isinstance(table, dict):
                raise InputError(f"_config.yml: {key} must be a table of keys")
        return table

    @cached_property
    def excluded(self) -> list[str]:
        """Patterns of files that are not the book's: those named, environments and built sites."""
        return [*self._foreign, *(self.config.get("exclude_patterns") or [])]

    @cached_property
    def _foreign(self) -> list[str]:
        marks = [*self.root.glob("*/pyvenv.cfg"), *self.root.glob("*/html/.buildinfo")]
        folders = [mark.relative_to(self.root).parts[0] for mark in marks]
        return [*NEVER_READ, *folders]

    def all_files(self) -> list[Path]:
        """What a chapter or a page might read, even in a folder that holds no pages."""
        from sphinx.util.matching import get_matching_files

        names = get_matching_files(self.root, ("**",), [*self._foreign, "**__pycache__"])
        return [self.root / name for name in names]

    @cached_property
    def files(self) -> dict[str, Path]:
        """Each file that could be a page, by its name without the ending."""
        from sphinx.util.matching import get_matching_files

        custom = self.table("sphinx", "config", "nb_custom_formats")
        twins: dict[str, list[str]] = {}
        for name in sorted(get_matching_files(self.root, ("**",), self.excluded)):
            for suffix in (*SUFFIXES, *custom):
                if name.endswith(suffix):
                    twins.setdefault(name.removesuffix(suffix), []).append(name)
        return {page: self.root / self._chosen(page, names) for page, names in twins.items()}

    def _chosen(self, page: str, names: list[str]) -> str:
        """Of files that differ only in their endings, the one that Sphinx reads.

        But a notebook in Markdown whose numbers are stored stays the one that is run.
        """
        if len(names) == 1:
            return names[0]
        if f"{page}.md" in names and (self.root / f"{page}.numbers.json").is_file():
            return f"{page}.md"
        if self.config.get("only_build_toc_files"):
            return next((name for name in names if name in self._contents), names[0])
        return names[0]

    @cached_property
    def _contents(self) -> Any:
        from sphinx_external_toc.parsing import MalformedError, parse_toc_data

        try:
            return parse_toc_data(_read_yaml(self.root / "_toc.yml"))
        except (MalformedError, TypeError, ValueError) as error:
            raise InputError(f"_toc.yml: {error}") from None

    def ledgers(self) -> list[Path]:
        """The files that the option of that name picks."""
        from sphinx.util.matching import get_matching_files

        patterns = self.options.ledgers, self.options.ledgers.removeprefix("**/")
        return [self.root / name for name in get_matching_files(self.root, patterns, self.excluded)]

    @cached_property
    def pages(self) -> dict[str, int]:
        """The pages of the table of contents in reading order, and how deep each is nested."""
        site = self._contents
        pages: dict[str, int] = {}
        for name, depth in self._below(site, site.root.docname, -1):
            pages.setdefault(name, max(depth, 0))
        return pages

    def _below(self, site: Any, entry: str, depth: int) -> Iterator[tuple[str, int]]:
        from sphinx.util.matching import patfilter
        from sphinx_external_toc.api import FileItem, GlobItem

        name = entry if entry in self.files else entry.rpartition(".")[0]
        if name not in self.files:
            if depth < 0:
                raise InputError(f"_toc.yml: there is no page {entry}")
            return  # Sphinx warns of it
        yield name, depth
        for item in (item for tree in site[entry].subtrees for item in tree.items):
            if isinstance(item, FileItem):
                yield from self._below(site, str(item), depth + 1)
            elif isinstance(item, GlobItem):
                yield from ((n, depth + 1) for n in sorted(patfilter(self.files, str(item))))

    @cached_property
    def chapters(self) -> list[Chapter]:
        """The notebooks among the pages that are built."""
        unlisted = [] if self.config.get("only_build_toc_files") else self.files
        notebooks = (
            (name, self._notebook(name)) for name in dict.fromkeys([*self.pages, *unlisted])
        )
        return [self._chapter(name, notebook) for name, notebook in notebooks if notebook]

    def cell_kinds(self, name: str) -> list[str]:
        """The type of each cell of a page that is a notebook; nothing for any other."""
        notebooks = (chapter.notebook for chapter in self.chapters if chapter.name == name)
        return [cell.cell_type for notebook in notebooks for cell in notebook.cells]

    def _notebook(self, name: str) -> NotebookNode | None:
        path = self.files[name]
        if path.suffix == ".ipynb":
            return read_notebook(path)
        try:
            text = path.read_text("utf-8-sig", "replace")  # Sphinx warns of what is replaced
        except OSError as error:
            raise BuildError(f"{path.name} cannot be read: {error}") from None
        custom = self.table("sphinx", "config", "nb_custom_formats")
        if path.suffix in custom or re.match(r"(?s)---.*?(jupytext|mystnb).*?\n---", text):
            return _text_notebook(path, text, custom)
        return None

    def _chapter(self, name: str, notebook: NotebookNode) -> Chapter:
        """A notebook's own metadata goes before ``sphinx.config``, and that before ``execute``."""
        execute = self.table("execute")
        own = notebook.metadata.get("mystnb", {})

        def setting(key: str, long: str, default: Any) -> Any:
            general = self.table("sphinx", "config").get(f"nb_{long}", execute.get(key, default))
            return own.get(long, general)

        path = self.files[name]
        cells = code_cells(notebook)
        mode = setting("execute_notebooks", "execution_mode", "auto")
        skipped = setting("exclude_patterns", "execution_excludepatterns", None) or []
        complete = all(cell.outputs for cell in cells) and not _holds_numbers(notebook)
        runs = mode in ("force", "cache", "inline") or (mode == "auto" and not complete)
        settings = Settings(
            timeout=setting("timeout", "execution_timeout", 30),
            allow_errors=setting("allow_errors", "execution_allow_errors", False),
            in_temp=setting("run_in_temp", "execution_in_temp", False),
            quiet=setting("stderr_output", "output_stderr", "show") in ("error", "severe"),
        )
        runs = runs and not any(map(PurePosixPath(path.as_posix()).match, skipped))
        return Chapter(name, path, notebook, settings, runs and bool(cells), mode == "cache")


def is_data(path: Path, root: Path) -> bool:
    """Whether a file of the book in `root` is neither a page, its style nor the configuration."""
    configures = path.parent == root and path.name in _CONFIGURATION
    return not configures and path.suffix not in _NO_DATA


def _holds_numbers(notebook: NotebookNode) -> bool:
    """Whether the outputs were stored by the drift check, and so are there to be computed anew."""
    if "numbers" in notebook.metadata.get("stuessi", {}):
        return True
    outputs = [output for cell in code_cells(notebook) for output in cell.outputs]
    return any("stuessi" in kind for output in outputs for kind in output.get("data", {}))


def _text_notebook(path: Path, text: str, formats: dict[str, Any]) -> NotebookNode | None:
    from myst_nb.core.config import NbParserConfig
    from myst_nb.core.read import create_nb_reader
    from myst_parser.config.main import MdParserConfig

    try:
        config = NbParserConfig(custom_formats=formats)
        reader = create_nb_reader(str(path), MdParserConfig(), config, text)
        return reader.read(text) if reader else None
    except Exception as error:  # a custom reader may raise anything
        raise BuildError(f"{path.name} is not a readable notebook: {error}") from None


def _read_yaml(path: Path) -> dict[str, Any]:
    try:
        content = yaml.safe_load(path.read_bytes()) or {}
    except (OSError, yaml.YAMLError) as error:
        raise InputError(f"{path.name} cannot be read: {error}") from None
    if not isinstance(content, dict):
        raise InputError(f"{path.name} must hold a table of keys")
    return content
