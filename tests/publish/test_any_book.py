"""Books that know nothing of this package."""

import re
import shutil
import unicodedata
from pathlib import Path

import nbformat
import pytest
from PIL import Image
from pypdf import PdfReader

from tests.publish import geometry


def test_the_untouched_output_of_jupyter_book_create(python, stuessi, pdf_text, tmp_path):
    python("-c", "from jupyter_book.cli.main import main; main()", "create", tmp_path / "new")
    run = stuessi("book", cwd=tmp_path / "new")
    assert run.returncode == 0, run.stderr
    assert f'Building "My sample book", in {tmp_path.resolve() / "new"}' in run.stderr
    assert "a link in place of the image https://" in run.stderr
    text = pdf_text(tmp_path / "new/_build/stuessi.pdf")
    for expected in ("My sample book", "print(2 + 2) 4", "Holdgraf", "$dollar signs", "logo-wide"):
        assert expected in text
    assert geometry.faults(tmp_path / "new/_build/stuessi.pdf") == []
    assert "intro.html" in (tmp_path / "new/_build/html/index.html").read_text()
    assert stuessi("check", "new", "--update", cwd=tmp_path).returncode == 0
    assert "image/png" in (tmp_path / "new/notebooks.ipynb").read_text("utf-8")
    assert stuessi("check", "new", cwd=tmp_path).stdout == "Nothing has moved.\n"


@pytest.fixture(scope="module")
def sample(tmp_path_factory, stuessi):
    root = shutil.copytree(
        Path(__file__).with_name("sample"), tmp_path_factory.mktemp("s") / "book"
    )
    for i, name in enumerate(["photo.jpg", "drawing.png", "old.bmp", "moving.gif", "light.webp"]):
        Image.new("RGB", (60, 40), (50 * i, 90, 160)).save(root / name)
    run = stuessi("book", root)
    assert run.returncode == 0, run.stderr
    return root / "_build"


@pytest.mark.parametrize(
    "expected",
    [
        "A claim1 by [Moh06]",
        "The footnote’s own text",
        "Fig. 1 A bitmap with a caption",
        "camber The rise of a girder",
        "The dropdown’s title The dropdown’s body",
        "First tab Steel inside. Second tab Timber inside",
        "Marginal title Marginal words",
        "Card title Card body",
        "[x] ticked",
        "headless table second row",
        "Numbered code 1 first = 10 2 second = 20",
        "(71)",
        "(72)",
        "stiff",
        "dip is small",
        "Only on paper",
        "42001",
        "1940-07-06 1.5 1944-03-25 2.5",
        "top 11.25 12.25",
        "north foot 13.25 14.25",  # a cell across rows is drawn after the first of them
        "Styled frame",
        "foot 13.250 14.250",
        "typeset",
        "Technische Mechanik",
        "Nested page Back to the equations",
    ],
)
def test_the_pdf_carries_ordinary_myst(sample, pdf_text, expected):
    text = unicodedata.normalize("NFKC", pdf_text(sample / "stuessi.pdf"))
    assert "".join(expected.split()) in "".join(text.split())


def test_nothing_prints_raw_and_every_picture_is_there(sample, pdf_text):
    assert not re.findall(
        r"\\(?:begin|tag|sag|EJ)|\{\w+\}`|iframe|T_\w+", pdf_text(sample / "stuessi.pdf")
    )
    assert sum(len(page.images) for page in PdfReader(sample / "stuessi.pdf").pages) == 6


def test_nothing_leaves_the_page(sample):
    assert geometry.faults(sample / "stuessi.pdf") == []


def test_only_the_part_of_mathjax_that_the_pages_load_is_shipped(sample):
    scripts = {path.name for path in (sample / "html/_static/mathjax").rglob("*.js")}
    assert scripts == {"tex-chtml.js", "boldsymbol.js"}


def test_a_markdown_notebook_is_offered_as_one_that_jupyter_reads(sample):
    notebook = nbformat.read(sample / "html/_sources/page.ipynb", 4)
    nbformat.validate(notebook)
    prose = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")
    assert not re.findall(r"\{[\w:-]+\}`|```\{|:::", prose)
    for expected in ("[Fig. 1](#fig-drawing)", "> **First tab**", "](data:image/jpeg;base64,"):
        assert expected in prose
    assert "42001" in next(c for c in notebook.cells if c.cell_type == "code").outputs[0].text


@pytest.mark.parametrize(
    ("files", "words"),
    [
        ({"_toc.yml": "root: gone"}, "_toc.yml: there is no page gone"),
        ({"_toc.yml": "- page"}, "_toc.yml must hold a table"),
        ({"_config.yml": "title: [a"}, "_config.yml cannot be read"),
        ({"_config.yml": "stuessi: {strikt: true}"}, "did you mean strict?"),
    ],
)
def test_a_faulty_configuration_is_bad_input(small_book, cli, files, words):
    root = small_book("")
    for name, text in files.items():
        (root / name).write_text(text)
    run = cli("book", root)
    assert (run.exit_code, words in run.stderr) == (2, True), run.stderr
