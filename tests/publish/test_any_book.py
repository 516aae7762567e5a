"""Books that know nothing of this package."""

import re
import shutil
import unicodedata
from pathlib import Path

import nbformat
import pytest
from PIL import Image
from pypdf import PdfReader

from stuessi.publish.render import pdf


def test_the_untouched_output_of_jupyter_book_create(python, stuessi, pdf_text, tmp_path):
    python("-c", "from jupyter_book.cli.main import main; main()", "create", tmp_path / "new")
    run = stuessi("book", cwd=tmp_path / "new")
    assert run.returncode == 0, run.stderr
    assert f'Building "My sample book", in {tmp_path.resolve() / "new"}' in run.stderr
    assert "logo-wide.svg; save that image" in run.stderr
    text = pdf_text(tmp_path / "new/_build/stuessi.pdf")
    for expected in ("My sample book", "print(2 + 2) 4", "Holdgraf", "$dollar signs", "logo-wide"):
        assert expected in text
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
        "north top 11.25 12.25 foot 13.25 14.25",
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


WIDE = "|".join(f"{1234567.891 + i}" for i in range(30))
FRONT = "---\nfile_format: mystnb\nkernelspec: {name: python3}\n---\n"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('<video src="a.mp4"></video>', 'page, under "Heading": the PDF cannot show <video>'),
        (f"|{WIDE}|\n|{'-|' * 30}\n|{WIDE}|", 'page: the table "1234567.891'),
        ("```{raw} latex\n\\tikz{a}\n```", "page.md:3: ERROR: the PDF cannot show content that is"),
        ("```{nonsense}\nlost\n```", "nonsense"),
        ("![](missing.png)", "missing.png"),
    ],
    ids=["video", "wide table", "LaTeX", "directive", "image"],
)
def test_what_cannot_be_shown_stops_the_build_by_name(small_book, cli, text, words):
    root = small_book(text)
    run = cli("book", root)
    assert (run.exit_code, words in run.stderr) == (1, True), run.stderr
    assert not (root / "_build").exists()


def test_an_output_that_a_script_draws_stops_it_too(small_book, cli):
    root = small_book("```{code-cell}\n%%html\n<div></div><script>draw()</script>\n```")
    (root / "page.md").write_text(FRONT + (root / "page.md").read_text())
    assert "an output that a script draws" in cli("book", root).stderr


def test_a_script_that_the_fonts_lack_has_a_system_font_or_a_warning(small_book, cli, pdf_text):
    root = small_book("A bridge: 吊り橋, and a sign of no script: \U000f0001\U00013000.")
    run = cli("book", root)
    assert run.exit_code == 0, run.stderr
    assert (
        "吊り橋" in pdf_text(root / "_build/stuessi.pdf") or "no font on this machine" in run.stderr
    )
    assert pdf._without_glyphs("Brücke αβ ≤ 橋", system_fonts=False) == "橋"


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
