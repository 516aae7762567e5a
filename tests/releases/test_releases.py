"""Whatever worked with a release still works. Frozen values guard against change, no more."""

import json
import shutil
from pathlib import Path

import nbformat
import pytest
from pytest import approx

from stuessi.publish.drift.verdict import NOT_YET_GUARDED
from stuessi.publish.execute import code_cells, execute, read_notebook
from tests.publish.drift.catalogue import run_check, write_book
from tests.releases import surface

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/answers.json"))


def frozen(release, name):
    return json.loads((release / f"{name}.json").read_text("utf-8"))


def each(pattern):
    paths = [path for release in RELEASES for path in sorted(release.glob(pattern))]
    return pytest.mark.parametrize("path", paths, ids=lambda p: f"{p.parts[-3]}-{p.stem}")


every_release = pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.name)


@each("inputs/*.toml")
def test_an_input_file_gives_the_same_keys_and_governing_values(path):
    corrected = frozen(path.parents[1], "corrected").get(path.stem, {})
    for run, old in frozen(path.parents[1], "answers")[path.stem].items():
        old["values"] |= corrected.get(run, {})
        new = surface.answer(path, run)
        assert set(old["keys"].split()) <= set(new["keys"].split()), run
        assert {name: new["values"].get(name) for name in old["values"]} == approx(
            old["values"], rel=1e-4, abs=1e-9
        ), run


@each("reports/*.ipynb")
def test_a_report_notebook_still_runs(path, tmp_path):
    cells = code_cells(execute(read_notebook(path), path.name, tmp_path))
    captioned = [cell for cell in cells if "figure" in cell.metadata["mystnb"]]
    assert len(captioned) >= 5
    assert all(cell.outputs for cell in captioned)


@every_release
def test_the_first_chapters_visible_cells_give_the_same_numbers(release, tmp_path):
    notebook = read_notebook(release / "first-chapter.ipynb")
    first = nbformat.v4.new_code_cell("%load_ext stuessi.publish.notebook", execution_count=1)
    notebook.cells.insert(0, first)
    write_book(tmp_path, {"chapter": []})
    nbformat.write(notebook, tmp_path / "chapter.ipynb")
    outcome = run_check(tmp_path)
    assert (outcome.findings, outcome.failures) == ([], [])


def test_a_book_of_format_1_is_compared_as_it_was_until_it_is_updated(tmp_path):
    """Its cells 1, 2, 3 and 7 show one input as 0.2.0 saw it; 4 to 7 another, which it did not."""
    root = shutil.copytree(Path(__file__).parent / "0.2.0/book", tmp_path / "book")

    def check(inputs, update=False):
        (root / "inputs.txt").write_text(inputs)
        outcome = run_check(root, update)
        assert outcome.failures == []
        unguarded = [gap for gap in outcome.gaps if gap.why == NOT_YET_GUARDED]
        return cells_by_chapter(outcome.findings), cells_by_chapter(unguarded)

    moved, unguarded = check("1 1")
    assert moved == {}
    assert unguarded["text.md"] == unguarded["lean.ipynb"] == {3, 4, 5, 6, 7}
    moved, _ = check("1.001 1.001")
    assert moved["text.md"] == moved["lean.ipynb"] == {1, 2, 3, 7}
    assert moved["whole.ipynb"] == {1, 2, 3, 4, 5}  # it holds the Markdown and the glued value

    assert check("1 1", update=True) == ({}, {})
    moved, unguarded = check("1 1.001")
    assert moved == {"text.md": {4, 5, 6, 7}, "lean.ipynb": {4, 5, 6, 7}, "whole.ipynb": {4, 5, 6}}
    assert unguarded == {}


def test_a_book_of_format_2_passes_unchanged_and_fails_if_an_input_moves(tmp_path):
    root = shutil.copytree(Path(__file__).parent / "0.3.0/book", tmp_path / "book")
    outcome = run_check(root)
    assert (outcome.findings, outcome.failures) == ([], [])
    (root / "inputs.txt").write_text("1 1.001")
    assert cells_by_chapter(run_check(root).findings)["text.md"] == {4, 5, 6, 7}


def cells_by_chapter(places):
    return {p.chapter: {q.cell for q in places if q.chapter == p.chapter} for p in places}


@every_release
def test_commands_keep_their_flags_and_need_no_new_ones(release):
    now = surface.commands()
    for command, flags in frozen(release, "commands").items():
        assert flags.keys() <= now[command].keys()
        assert all(flags.get(flag) for flag, required in now[command].items() if required)


@every_release
def test_names_keep_their_parameters_and_need_no_new_ones(release):
    now = surface.names()
    for name, old in frozen(release, "names").items():
        assert name in now
        if old is not None:
            positional = [parameter for parameter in old if not parameter.startswith("*")]
            assert now[name][: len(positional)] == positional, name
            assert set(old) <= set(now[name]), name
            assert all("=" in parameter for parameter in set(now[name]) - set(old)), name
