"""What every chapter must have."""

import re

import nbformat
import pytest

from stuessi.files import SOURCES

CHAPTERS = sorted(path.stem for path in SOURCES.glob("book/*.ipynb"))
PAPERS = ["beam-column", "anchored-bridges", "improved-theory", "arch-rib", "frame-bridge"]


def cells(name):
    return nbformat.read(SOURCES / f"book/{name}.ipynb", 4).cells


def prose(name):
    return "\n".join(cell.source for cell in cells(name) if cell.cell_type == "markdown")


@pytest.mark.parametrize("name", CHAPTERS)
def test_each_figure_is_cited_and_first_in_its_turn(name):
    named = (
        cell.metadata.get("mystnb", {}).get("figure", {}).get("name", "") for cell in cells(name)
    )
    figures = [figure for figure in named if figure.startswith("fig-")]
    cited = dict.fromkeys(re.findall(r"\{numref\}`(fig-[\w-]+)`", prose(name)))
    assert [figure for figure in cited if figure in figures] == figures


@pytest.mark.parametrize("name", PAPERS)
def test_a_paper_has_six_exercises_with_solutions(name):
    assert re.findall(r"\{admonition\} Exercise \d\.(\d)", prose(name)) == list("123456")
    assert prose(name).count(":class: solution dropdown") == 6


@pytest.mark.parametrize("name", CHAPTERS)
def test_visible_code_fits_the_column(name):
    shown = [
        c
        for c in cells(name)
        if c.cell_type == "code" and "remove-input" not in c.metadata.get("tags", [])
    ]
    assert [line for cell in shown for line in cell.source.splitlines() if len(line) > 88] == []
