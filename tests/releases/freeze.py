"""Freeze the present version, as it is released: ``python -m tests.releases.freeze``."""

import json
import shutil
from pathlib import Path

import nbformat
from typer.testing import CliRunner

import stuessi
from stuessi import files
from stuessi.cli import app
from tests.releases import surface


def freeze(folder):
    shutil.copytree(files.SOURCES / "examples", folder / "inputs")
    (folder / "reports").mkdir()
    for kind in files.KINDS:
        path = folder / f"inputs/{kind}.toml"
        path.write_text(files.template(kind), "utf-8")
        _report(path, folder / f"reports/{kind}.ipynb")
    _small_book(folder / "book")
    _first_chapter(folder / "first-chapter.ipynb")
    answers = {
        path.stem: {run: surface.answer(path, run) for run in surface.runs(path)}
        for path in sorted(folder.glob("inputs/*"))
    }
    (folder / "answers.json").write_text(json.dumps(answers, indent=1) + "\n", "utf-8")
    (folder / "corrected.json").write_text("{}\n", "utf-8")
    for name, table in (("commands", surface.commands()), ("names", surface.names())):
        rows = ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in table.items())
        (folder / f"{name}.json").write_text(f"{{\n{rows}\n}}\n", "utf-8")


def _report(path, out):
    assert CliRunner().invoke(app, ["report", str(path), "--out", str(out)]).exit_code == 0
    notebook = nbformat.read(out, 4)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    nbformat.write(notebook, out)


def _small_book(out):
    """That of 0.2.0, with its numbers in the present format."""
    shutil.copytree(Path(__file__).parent / "0.2.0/book", out)
    assert CliRunner().invoke(app, ["check", str(out), "--update"]).exit_code == 0


def _first_chapter(out):
    """The cells that a reader sees, with their stored numbers."""
    notebook = nbformat.read(files.SOURCES / "book/funicular-polygon.ipynb", 4)
    notebook.cells = [
        cell
        for cell in notebook.cells
        if cell.cell_type == "code" and "remove-input" not in cell.metadata.get("tags", [])
    ]
    nbformat.write(notebook, out)


if __name__ == "__main__":
    freeze(Path(__file__).parent / stuessi.__version__)
