"""The check that keeps the book's numbers stable, tried on a copy of the package."""

import json
import re
import shutil

import nbformat
import pandas as pd
import pytest

from stuessi.files import SOURCES
from stuessi.publish.drift.series import RECORD
from stuessi.publish.tables import Table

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
def stored(tmp_path_factory, stuessi):
    root = tmp_path_factory.mktemp("stored")
    cells = list(map(nbformat.v4.new_code_cell, CELLS))
    nbformat.write(nbformat.v4.new_notebook(cells=cells), root / "chapter.ipynb")
    (root / "_toc.yml").write_text("root: chapter")
    (root / "_config.yml").write_text("only_build_toc_files: true")
    assert stuessi("check", "--update", cwd=root).returncode == 0
    return root


@pytest.fixture
def copy(tmp_path, stored):
    for folder in ("stuessi", "examples"):
        shutil.copytree(SOURCES / folder, tmp_path / "package" / folder)
    return shutil.copytree(stored, tmp_path / "book")


@pytest.fixture
def check(stuessi, copy):
    """With every solution of a three-term system changed by a fraction."""

    def run(change, *flags):
        package = copy.with_name("package")
        source = (SOURCES / "stuessi/core/three_term.py").read_text("utf-8")
        (package / "stuessi/core/three_term.py").write_text(source + NUDGE.format(change), "utf-8")
        return stuessi("check", *flags, cwd=copy, PYTHONPATH=str(package))

    return run


def test_a_change_of_a_thousandth_fails_in_one_short_table(check):
    run = check(1e-3)
    head, _, table, figure, number, _ = (" ".join(line.split()) for line in run.stdout.splitlines())
    assert (run.returncode, head) == (1, "chapter cell quantity old new per cent")
    assert table.startswith("chapter.ipynb 1 ")
    assert figure.startswith("chapter.ipynb 2 axes ")
    assert re.fullmatch(r"chapter.ipynb 3 value 3777.8\d+ 3781.6\d+ \+0.1", number)


def test_rounding_noise_passes(check):
    assert check(1e-12).returncode == 0


def test_a_cell_that_was_never_executed_or_fails_is_named(check, copy):
    notebook = nbformat.read(copy / "chapter.ipynb", 4)
    notebook.cells += map(nbformat.v4.new_code_cell, ["x = 1", "1 / 0", "y"])
    nbformat.write(notebook, copy / "chapter.ipynb")
    run = check(0)
    rows = [" ".join(line.split()) for line in run.stdout.splitlines()]
    assert run.returncode == 1
    assert rows[2] == "chapter.ipynb 4 the cell not stored runs"
    assert rows[-1] == "chapter.ipynb fails in cell 5: ZeroDivisionError: division by zero"


def test_pytest_with_nbval_and_the_plug_in_judges_alike(python, check, copy):
    words = ["-m", "pytest", "-p", "stuessi.publish.drift.nbval_plugin", "--nbval"]
    words += ["--nbval-current-env", "chapter.ipynb"]
    assert "4 passed" in python(*words, cwd=copy).stdout
    check(1e-3, "--update")
    assert "3 failed, 1 passed" in python(*words, cwd=copy).stdout


def test_an_update_says_what_moved_and_then_changes_nothing(check, copy):
    assert "3781.6" in check(1e-3, "--update").stdout
    once = (copy / "chapter.ipynb").read_bytes()
    assert "Nothing has moved" in check(1e-3, "--update").stdout
    assert (copy / "chapter.ipynb").read_bytes() == once


def test_a_markdown_chapter_without_a_line_of_ours(small_book, cli):
    root = small_book(
        "```{code-cell}\nimport pandas as pd\n"
        "pd.read_csv('loads.csv', index_col=[0, 1], parse_dates=[0]).style\n```\n"
        "```{code-cell}\npd.read_csv('loads.csv').plot(y='load');\n```"
    )
    front = "---\nfile_format: mystnb\nkernelspec: {name: python3}\n---\n"
    (root / "page.md").write_text(front + (root / "page.md").read_text())
    (root / "loads.csv").write_text("day,span,load\n1940-07-06,left,2.0000\n1940-07-07,left,1")
    assert cli("check", root, "--update").exit_code == 0
    assert (root / "page.numbers.json").is_file()
    (root / "loads.csv").write_text("day,span,load\n1940-07-06,left,2.0004\n1940-07-07,left,1")
    run = cli("check", root)
    assert (run.exit_code, run.stdout.count("+0.02")) == (1, 2)


def test_data_frames_of_any_index_become_tables():
    days = pd.to_datetime(["1940-07-06", "1944-03-25"])
    index = pd.MultiIndex.from_arrays([days, ["a", "b"]], names=["day", None])
    frame = pd.DataFrame([[1.5, True], [pd.NA, False]], index, [("M", "top"), ("safe", "")])
    lines = Table(frame)._repr_mimebundle_()["text/markdown"].splitlines()
    assert [lines[0], lines[2]] == [
        "| day |  | M, top | safe |",
        "| 1940-07-06 | a | 1.5000 | True |",
    ]


def test_chapters_store_numbers_only():
    for path in (SOURCES / "book").glob("*.ipynb"):
        cells = json.loads(path.read_text("utf-8"))["cells"]
        kinds = {k for c in cells for o in c.get("outputs", []) for k in o.get("data", ["text"])}
        assert kinds == {RECORD}, path.name
