"""The command line. What only one command needs is imported there, so that each starts fast."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

import stuessi
from stuessi.cli import streams
from stuessi.cli.streams import say
from stuessi.core.errors import InputError, SolveError, StuessiError, StuessiWarning
from stuessi.publish.errors import BuildError
from stuessi.publish.output import remove_scratch

app = typer.Typer(
    help="Second-order theory of suspension bridges, arches and columns.",
    epilog="Exit codes: 1 a book's build or check failed, 2 bad input, 3 it buckles or does not "
    "solve. A limit that is exceeded is marked, and the code stays 0.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

File = Annotated[Path, typer.Argument(metavar="FILE", help="The structure, as a TOML file.")]
Theory = Annotated[str | None, typer.Option(help="Use this theory instead of the file's.")]
Combination = Annotated[
    str | None, typer.Option(metavar="NAME", help="Solve only this one of the file's combinations.")
]
Json = Annotated[bool, typer.Option("--json", help="Print the whole result as JSON.")]
Csv = Annotated[bool, typer.Option("--csv", help="Print every station as CSV.")]
TableName = Annotated[
    str | None,
    typer.Option(
        "--table",
        metavar="NAME",
        help="Print one table as CSV: governing, reactions, hangers, frequencies or utilisations.",
    ),
]
Plot = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Also draw the diagrams: .png, .svg or .pdf.")
]
Watch = Annotated[
    bool, typer.Option("--watch", help="Instead serve the HTML, and rebuild it on each save.")
]
Port = Annotated[
    int | None, typer.Option(min=0, max=65535, help="For --watch; by default 8000, if free.")
]

Source = Annotated[
    Path | None,
    typer.Argument(
        metavar="[SOURCE]",
        help="A folder with a _toc.yml. By default the current one, or else Stuessi's own book.",
    ),
]

_BOOK_EXTRA = (
    "bs4",
    "filelock",
    "jupyter_book",
    "lxml",
    "nbclient",
    "nbval",
    "openpyxl",
    "pypandoc",
    "quickjs",
    "sphinx-mathjax-offline",
    "typst",
    "watchfiles",
)


def _version(wanted: bool) -> None:
    if wanted:
        print(stuessi.__version__)
        raise typer.Exit


@app.callback()
def _main(
    _: Annotated[
        bool, typer.Option("--version", callback=_version, help="Show the version.")
    ] = False,
) -> None:
    streams.lose_no_letter()


@app.command()
def new(kind: str) -> None:
    """Print a commented input file to start from.

    The kinds are beam-column, stiffened-arch, suspension-bridge, frame-bridge, arch-rib.
    """
    with _exits():
        from stuessi import files

        sys.stdout.write(files.template(kind))


@app.command()
def solve(
    file: File,
    theory: Theory = None,
    json: Json = False,
    csv: Csv = False,
    plot: Plot = None,
    combination: Combination = None,
    table: TableName = None,
) -> None:
    """Solve a structure under its loads, or under each of its combinations."""
    with _exits(file):
        from stuessi.cli import analyses
        from stuessi.cli.output import Output

        analyses.solve(file, theory, combination, Output.checked(json, csv, plot, table))


@app.command()
def envelope(
    file: File,
    theory: Theory = None,
    json: Json = False,
    csv: Csv = False,
    plot: Plot = None,
    combination: Combination = None,
    table: TableName = None,
) -> None:
    """Find the extremes of a bridge or a stiffened arch under its [traffic]."""
    with _exits(file):
        from stuessi.cli import analyses
        from stuessi.cli.output import Output

        analyses.envelope(file, theory, combination, Output.checked(json, csv, plot, table))


@app.command()
def vibration(
    file: File,
    theory: Theory = None,
    json: Json = False,
    csv: Csv = False,
    plot: Plot = None,
    modes: Annotated[int | None, typer.Option(metavar="N", help="So many; by default 6.")] = None,
    up_to: Annotated[
        float | None, typer.Option(metavar="HZ", help="All modes up to this frequency.")
    ] = None,
    table: TableName = None,
) -> None:
    """Find the modes of a suspension bridge or a stiffened arch in its plane. It needs a mass."""
    with _exits(file):
        from stuessi.cli import analyses
        from stuessi.cli.output import Output

        analyses.vibration(file, theory, modes, up_to, Output.checked(json, csv, plot, table))


@app.command()
def report(
    file: File,
    out: Annotated[
        Path | None, typer.Option(metavar="NAME", help="Ends in .pdf, .html, .ipynb or .xlsx.")
    ] = None,
    theory: Theory = None,
    watch: Watch = False,
    port: Port = None,
) -> None:
    """Write a calculation report, or its tables as a spreadsheet."""
    if watch == (out is not None) or (port is not None and not watch):
        raise typer.BadParameter("give --out NAME, or else --watch and perhaps --port")
    with _exits(file, out or file), _publishing():
        if out is None or out.suffix.lower() in (".pdf", ".html"):
            from stuessi.publish.report import prepare_to_draw

            prepare_to_draw()
        if out is None:
            from stuessi.publish.preview.report import watch_report

            watch_report(file, theory, port, say)
            return
        from stuessi.publish.report.write import write_report

        for message in write_report(file, out, theory):
            say(f"warning: {message}")
        say(f"Wrote {out}")


@app.command()
def book(
    source: Source = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Gets html/ and the PDF. By default _build in SOURCE."),
    ] = None,
    watch: Watch = False,
    port: Port = None,
    cached: Annotated[
        bool, typer.Option("--cached", help="Reuse unchanged chapters and pages of the last build.")
    ] = False,
) -> None:
    """Run every chapter of a Jupyter Book, and build it as HTML and PDF."""
    if (watch and (out or cached)) or (port is not None and not watch):
        raise typer.BadParameter("--watch takes --port, and a build takes --out and --cached")
    with _exits(), _publishing():
        from stuessi.cli import books

        books.build(source, out, cached, watch, port)


@app.command()
def check(
    source: Source = None,
    update: Annotated[bool, typer.Option("--update", help="Store the present numbers.")] = False,
) -> None:
    """Check that a book's numbers have not moved, and that its ledgers are true."""
    with _exits(), _publishing():
        from stuessi.cli import books

        if not books.check(source, update):
            raise typer.Exit(1)


@app.command()
def init(folder: Annotated[Path, typer.Argument(metavar="DIR", help="A new folder.")]) -> None:
    """Start a small book that reproduces Euler's column."""
    with _exits():
        from stuessi.publish.starter import start_book

        workflow_needs = start_book(folder)
        say(f"Started a book in {folder}. There, run `stuessi book` and `stuessi check`.")
        say(workflow_needs)


@contextmanager
def _exits(*paths: Path) -> Iterator[None]:
    """Turn the package's errors into a message and an exit code."""
    try:
        with warnings.catch_warnings(action="ignore", category=StuessiWarning):
            yield
    except StuessiError as error:
        named = any(str(error).startswith(f"{path}: ") for path in paths) or not paths
        say(f"error: {error}" if named else f"error: {paths[0]}: {error}")
        raise typer.Exit(_exit_code(error)) from None


def _exit_code(error: StuessiError) -> int:
    if isinstance(error, InputError):
        return 2
    if isinstance(error, SolveError):
        return 3
    return 1


@contextmanager
def _publishing() -> Iterator[None]:
    """Needs the extra, and leaves no process behind however it ends."""
    if not all(map(find_spec, _BOOK_EXTRA)):
        raise BuildError(
            'this command needs the extra "stuessi[book]". In a checkout, run '
            'pip install ".[book]"; with a wheel, pip install "NAME.whl[book]"'
        )
    from stuessi.publish import processes

    before = processes.children()
    try:
        yield
    finally:
        processes.end(processes.children() - before)
        remove_scratch()
