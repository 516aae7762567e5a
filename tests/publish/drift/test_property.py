"""Notebooks drawn from the catalogue pass unchanged, and fail where an input moves by 0.1 %.

Each cell has an input of its own, so that one run tells of every cell whether it was caught.
"""

import json
import random
import re
import shutil

import nbformat
import pytest

from stuessi.publish.drift.series import drop_check_data
from tests.publish.drift.catalogue import CELLS, FIRST_CELL, run_check, write_book

SEED = 1948
LEAN = "%load_ext stuessi.publish.notebook\n"


class DrawnBook:
    """The whole catalogue in a random order: half in a lean notebook, half in a whole one."""

    def __init__(self, root, seed):
        draw = random.Random(seed)
        names = draw.sample(sorted(CELLS), len(CELLS))
        self.root = root
        self.chapters = {"lean": names[::2], "whole": names[1::2]}
        self.inputs = {name: draw.uniform(0.6, 1.9) for name in names}
        self.half = set(draw.sample(names, len(names) // 2))
        sources = {
            chapter: [FIRST_CELL, *(f"k = INPUTS[{name!r}]\n{CELLS[name]}" for name in cells)]
            for chapter, cells in self.chapters.items()
        }
        sources["lean"][0] = LEAN + FIRST_CELL
        write_book(root, sources)
        self.set_inputs()
        self.stored = run_check(root, update=True)

    def set_inputs(self, names=(), factor=1.0):
        moved = {name: self.inputs[name] * factor for name in names}
        (self.root / "inputs.json").write_text(json.dumps(self.inputs | moved))

    def names(self, places):
        """Of the cells of some findings or gaps."""
        return {self.chapters[p.chapter.removesuffix(".ipynb")][p.cell - 1] for p in places}

    def caught(self, names=(), factor=1.0):
        self.set_inputs(names, factor)
        outcome = run_check(self.root)
        assert outcome.failures == []
        return self.names(outcome.findings)


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    return DrawnBook(tmp_path_factory.mktemp("drawn"), SEED)


def test_only_the_clocks_are_left_out(book):
    assert book.names(book.stored.gaps) == {"beside a progress bar", "beside a timing"}


def test_it_passes_unchanged_and_with_rounding_noise(book):
    assert book.caught(book.half, 1 + 1e-13) == set()


def test_a_thousandth_more_is_caught_in_just_the_cells_that_show_it(book):
    assert book.caught(book.half, 1.001) == book.half


def test_and_so_is_a_thousandth_less_in_the_others(book):
    others = set(CELLS) - book.half
    assert book.caught(others, 0.999) == others


def test_whatever_stock_nbval_catches_is_caught(book, python, tmp_path):
    ours = book.caught(CELLS, 2.0)
    notebook = nbformat.read(book.root / "whole.ipynb", 4)
    for cell in notebook.cells:
        for output in cell.outputs:
            drop_check_data(output)
    nbformat.write(notebook, tmp_path / "whole.ipynb")
    shutil.copy(book.root / "inputs.json", tmp_path)
    words = ["-m", "pytest", "--nbval", "--nbval-current-env", "--tb=no", "-rf", "whole.ipynb"]
    failed = re.findall(r"FAILED whole.ipynb::Cell (\d+)", python(*words, cwd=tmp_path).stdout)
    theirs = {book.chapters["whole"][int(number) - 1] for number in failed if number != "0"}
    assert len(theirs) > 20
    assert theirs <= ours == set(CELLS)
