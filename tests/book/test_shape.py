"""What every chapter must have."""

import code
import re
import subprocess
import sys

import nbformat
import pytest

from stuessi.files import SOURCES

CHAPTERS = sorted(path.stem for path in SOURCES.glob("book/*.ipynb"))
TAUGHT = [name for name in CHAPTERS if name not in ("reproduction", "check-cases")]


def cells(name):
    return nbformat.read(SOURCES / f"book/{name}.ipynb", 4).cells


def visible_code(name):
    code = [cell for cell in cells(name) if cell.cell_type == "code"]
    return [cell for cell in code if "remove-input" not in cell.metadata.get("tags", [])]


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


@pytest.mark.parametrize("name", TAUGHT)
def test_a_chapter_has_its_aims_a_recipe_and_further_reading(name):
    for part in (":class: aims", ":class: recipe", "## Further reading"):
        assert part in prose(name)


@pytest.mark.parametrize("name", TAUGHT)
def test_each_exercise_has_a_solution_and_at_most_half_call_the_package(name):
    numbers = re.findall(r"\{admonition\} Exercise \d+\.(\d)", prose(name))
    assert numbers == list("123456789"[: max(len(numbers), 4)])
    assert prose(name).count(":class: solution dropdown") == len(numbers)
    with_code = [cell for cell in cells(name) if "solution" in cell.metadata.get("tags", [])]
    assert len(with_code) <= len(numbers) / 2


@pytest.mark.parametrize("name", CHAPTERS)
def test_no_chapter_silences_its_warnings(name):
    assert [cell.source for cell in cells(name) if "simplefilter" in cell.source] == []


@pytest.mark.parametrize("name", CHAPTERS)
def test_visible_code_fits_the_column(name):
    lines = [line for cell in visible_code(name) for line in cell.source.splitlines()]
    assert [line for line in lines if len(line) > 88] == []


@pytest.mark.parametrize("name", TAUGHT)
def test_visible_code_can_be_typed_at_the_prompt(name):
    """There an empty line ends a block, and nothing else does."""
    console = code.InteractiveConsole()
    console.runcode = lambda _: None
    refused = []
    for cell in visible_code(name):
        for line in [*cell.source.splitlines(), ""]:
            console.showsyntaxerror = lambda *_, line=line, **__: refused.append(line)
            console.push(line)
    assert refused == []


@pytest.mark.browser  # for the built book
@pytest.mark.parametrize("name", TAUGHT)
def test_the_visible_code_alone_prints_what_the_book_shows(name, tmp_path):
    shown = visible_code(name)
    script = tmp_path / "typed.py"
    script.write_text("\n\n".join(cell.source for cell in shown), "utf-8")
    run = subprocess.run(
        [sys.executable, "-X", "utf8", script.name],
        cwd=tmp_path,
        capture_output=True,
        encoding="utf-8",
        check=False,
    )
    assert run.returncode == 0, run.stderr
    built = nbformat.read(SOURCES / f"_build/html/_sources/book/{name}.ipynb", 4)
    sources = {cell.source for cell in shown}
    outputs = [out for cell in built.cells if cell.source in sources for out in cell.outputs]
    assert run.stdout == "".join(out.text for out in outputs if out.get("name") == "stdout")
