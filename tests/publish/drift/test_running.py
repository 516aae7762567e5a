"""Runs that end badly, differ each time, or are not to be compared."""

import json

import nbformat
import pytest

from stuessi.publish.drift import stored, verdict
from stuessi.publish.errors import BuildError
from stuessi.publish.execute import execute, read_notebook
from stuessi.publish.source import Book
from tests.publish.drift.catalogue import run_check, write_book

HALTS = {
    "dies": ("import os\nos._exit(1)", "the kernel died"),
    "hangs": ("import time\ntime.sleep(3000)", "it ran longer than the timeout of 3 s"),
}


def test_a_dead_kernel_and_a_timeout_are_named_with_their_cells(tmp_path, cli):
    """Either would take most of an hour if it were waited out."""
    write_book(tmp_path, {name: ["", code, "1"] for name, (code, _) in HALTS.items()}, timeout=3)
    run = cli("check", tmp_path)
    assert run.exit_code == 1
    assert run.stdout.splitlines() == [
        f"{name}.ipynb fails in cell 1: {cause}" for name, (_, cause) in HALTS.items()
    ]


def test_a_failed_update_stores_nothing(tmp_path):
    write_book(tmp_path, {"page": ["print(1)", HALTS["dies"][0]]})
    before = (tmp_path / "page.ipynb").read_bytes()
    with pytest.raises(BuildError, match=r"page\.ipynb failed in cell 1:\nthe kernel died"):
        run_check(tmp_path, update=True)
    assert (tmp_path / "page.ipynb").read_bytes() == before


def test_what_is_not_compared_is_named_and_the_rest_still_guarded(tmp_path, cli):
    cells = [
        "import time\nprint('at', time.time_ns() % 1000003)\nprint(open('k').read())",
        "# NBVAL_IGNORE_OUTPUT\nprint(open('k').read())",
        "# NBVAL_SKIP\n1 / 0",
        "handle = display('working', display_id=True)",
        "handle.update(open('k').read())",
        "for i in range(5000):\n    print(i, flush=True)",
    ]
    write_book(tmp_path, {"page": cells})
    (tmp_path / "k").write_text("120")
    assert cli("check", tmp_path, "--update").exit_code == 0
    run = cli("check", tmp_path)
    assert run.exit_code == 0
    assert [line.strip() for line in run.stdout.splitlines()] == [
        "Not compared:",
        "It differs from run to run:",
        "page.ipynb, cell 0: line 1 of printed text",
        "It is marked nbval-ignore-output:",
        "page.ipynb, cell 1: the cell",
        "It is marked to be skipped:",
        "page.ipynb, cell 2: the cell",
        "",
        "Nothing has moved in what was compared.",
    ]
    (tmp_path / "k").write_text("120.12")
    assert [finding.cell for finding in run_check(tmp_path).findings] == [0, 3]


def test_a_chapter_that_is_not_run_is_named(tmp_path):
    write_book(tmp_path, {"page": ["1"]})
    (tmp_path / "_config.yml").write_text("execute: {execute_notebooks: 'off'}")
    assert [(gap.chapter, gap.what) for gap in run_check(tmp_path).gaps] == [
        ("page.ipynb", "the chapter")
    ]


def test_outputs_that_jupyter_saved_are_compared_as_far_as_they_go(tmp_path):
    cells = [
        "from IPython.display import Markdown\nk = float(open('k').read())",
        "Markdown(f'M = {k}')",
        "import pandas as pd\npd.DataFrame({'M': [k]})",
        "import matplotlib.pyplot as plt\nplt.plot([0, k]);",
        "import random\nMarkdown(f'{random.random()}')",
    ]
    write_book(tmp_path, {"page": cells})
    (tmp_path / "k").write_text("120")
    page = tmp_path / "page.ipynb"
    nbformat.write(execute(read_notebook(page), "page", tmp_path), page)
    (tmp_path / "k").write_text("240")
    outcome = run_check(tmp_path)
    assert [finding.cell for finding in outcome.findings] == [1, 2]
    assert (3, verdict.NOT_YET_GUARDED) in [(gap.cell, gap.why) for gap in outcome.gaps]
    assert (4, verdict.UNSTEADY) in [(gap.cell, gap.why) for gap in outcome.gaps]


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ("<<<<<<< HEAD", r"page\.numbers\.json cannot be read"),
        (json.dumps({"format": 2, "cells": [{"record": [["x", []]]}]}), "cannot be read"),
        (json.dumps({"format": 3}), "a later Stuessi"),
    ],
)
def test_stored_numbers_that_cannot_be_read_are_refused(small_book, content, complaint):
    root = small_book("```{code-cell}\n1\n```")
    front = "---\nfile_format: mystnb\nkernelspec: {name: python3}\n---\n"
    (root / "page.md").write_text(front + (root / "page.md").read_text())
    (root / "page.numbers.json").write_text(content)
    with pytest.raises(BuildError, match=complaint):
        stored.load(Book(root).chapters[0])


def test_a_notebook_that_is_saved_during_its_update_is_not_overwritten(tmp_path):
    write_book(tmp_path, {"page": ["1"]})
    (chapter,) = Book(tmp_path).chapters
    write_book(tmp_path, {"page": ["2"]})
    with pytest.raises(BuildError, match="was saved while it ran"):
        stored.save(chapter, stored.load(chapter))
    assert read_notebook(tmp_path / "page.ipynb").cells[0].source == "2"


def test_a_slow_first_list_of_fonts_is_no_output_of_a_chapter(tmp_path, stuessi):
    """Matplotlib speaks up when a timer of five seconds ends. Here it ends at once."""
    write_book(tmp_path, {"page": ["import matplotlib.pyplot"]})
    (tmp_path / "_config.yml").write_text("execute: {stderr_output: error}")
    (tmp_path / "site").mkdir()
    (tmp_path / "site/sitecustomize.py").write_text(
        "import threading\n"
        "usual = threading.Timer.__init__\n"
        "threading.Timer.__init__ = lambda t, s, *a, **k: usual(t, 0 if s == 5 else s, *a, **k)"
    )
    first_run = {"MPLCONFIGDIR": str(tmp_path / "fonts"), "PYTHONPATH": str(tmp_path / "site")}
    run = stuessi("check", tmp_path, "--update", **first_run)
    assert "building the font cache" in run.stderr
    assert run.returncode == 0
