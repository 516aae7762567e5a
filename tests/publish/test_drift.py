"""The check that keeps the book's numbers stable, tried on a copy of the package."""

import json
import shutil

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pytest

from stuessi.files import SOURCES
from stuessi.publish.drift import numbers as drift
from stuessi.publish.drift.figure_data import figure_series
from stuessi.publish.drift.refresh import refresh

CELLS = [
    "%load_ext stuessi.publish.notebook\nimport stuessi",
    "result = stuessi.example('hall-column-1944').solve()\nresult.to_frame().iloc[::20]",
    "result.plot()",
    "result.moment[-1]",
]
NUDGE = """
_solve = ThreeTerm.solve
ThreeTerm.solve = lambda self, load: _solve(self, load) * (1 + {})
"""


@pytest.fixture(scope="module")
def stored(tmp_path_factory):
    path = tmp_path_factory.mktemp("stored") / "chapter.ipynb"
    nbformat.write(
        nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, CELLS))), path
    )
    refresh([path], lambda _: None)
    return path


@pytest.fixture
def copy(tmp_path, stored):
    for folder in ("stuessi", "examples"):
        shutil.copytree(SOURCES / folder, tmp_path / folder)
    shutil.copy(SOURCES / "pyproject.toml", tmp_path)
    shutil.copy(stored, tmp_path)
    return tmp_path


def nudge(folder, change):
    with (folder / "stuessi/core/three_term.py").open("a") as file:
        file.write(NUDGE.format(change))


def nbval(python, folder):
    words = "-m pytest --nbval --nbval-current-env --color=no chapter.ipynb"
    return python(*words.split(), cwd=folder)


def test_a_change_of_a_thousandth_fails_in_the_table_the_figure_and_the_number(python, copy):
    nudge(copy, 1e-3)
    run = nbval(python, copy)
    assert "3 failed, 1 passed" in run.stdout
    assert "chapter.ipynb, cell 1: moment [" in run.stdout
    assert "chapter.ipynb, cell 2: axes 1, line" in run.stdout
    assert "chapter.ipynb, cell 3: value: old 3777.8" in run.stdout
    assert ", new 3781.6" in run.stdout


def test_rounding_noise_passes(python, copy):
    nudge(copy, 1e-12)
    assert "4 passed" in nbval(python, copy).stdout


def test_a_cell_that_was_never_executed_fails(python, copy):
    notebook = nbformat.read(copy / "chapter.ipynb", 4)
    notebook.cells.append(nbformat.v4.new_code_cell("x = 1"))
    nbformat.write(notebook, copy / "chapter.ipynb")
    run = nbval(python, copy)
    assert run.returncode == 1
    assert "chapter.ipynb, cell 4 was never executed" in run.stdout


def test_refresh_says_what_moved_and_then_changes_nothing(python, copy):
    nudge(copy, 1e-3)
    command = "-m", "stuessi.publish.drift.refresh", "chapter.ipynb"
    assert "chapter.ipynb, cell 3: value: old 3777.8" in python(*command, cwd=copy).stdout
    once = (copy / "chapter.ipynb").read_bytes()
    assert "nothing moved" in python(*command, cwd=copy).stdout
    assert (copy / "chapter.ipynb").read_bytes() == once


def test_chapters_store_numbers_only():
    for path in (SOURCES / "book").glob("*.ipynb"):
        cells = json.loads(path.read_text("utf-8"))["cells"]
        kinds = {k for c in cells for o in c.get("outputs", []) for k in o.get("data", ["text"])}
        assert kinds == {drift.MIME}, path.name


def test_noise_at_a_hinge_is_judged_by_its_column():
    assert not drift.differences([("M", [1e-10, 500.0])], [("M", [-3e-10, 500.0])])
    assert drift.differences([("e", [1e-9, 2e-9])], [("e", [1.001e-9, 2e-9])])


def test_printed_numbers_are_compared_as_numbers_and_words_as_words():
    def moved(old, new):
        return drift.differences(drift.numbers([{"text": old}]), drift.numbers([{"text": new}]))

    assert not moved("M = 1.00000001, H = 1e9\n", "M = 1.0, H = 1e9\n")
    assert moved("M = 1.001, H = 1e9\n", "M = 1.0, H = 1e9\n")
    assert moved("stable\n", "unstable\n")
    assert moved("1\n", "")


@pytest.mark.parametrize("kind", ["plot", "bar", "fill_between", "scatter", "map"])
def test_the_numbers_behind_each_kind_of_figure_are_seen(kind):
    def series(scale):
        figure, ax = plt.subplots()
        x, y = np.arange(30.0), scale * np.sin(np.arange(30))
        ax.pcolormesh(y.reshape(5, 6)) if kind == "map" else getattr(ax, kind)(x, y)
        plt.close(figure)
        return drift.numbers([{"data": {drift.MIME: drift.encode(figure_series(figure))}}])

    assert drift.differences(series(1), series(1.001))
    assert not drift.differences(series(1), series(1 + 1e-12))
