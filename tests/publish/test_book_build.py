"""The pipeline, on a book of one small chapter."""

import shutil

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell
from pypdf import PdfReader

from stuessi.files import SOURCES
from tests.publish import geometry

PROSE = "# Struts\n\n$$\nM = N w\n$$ (eq-m)\n\nSee {eq}`eq-m`, {numref}`fig-m` and {numref}`tab-m`."


def write_chapter(root, prose="", code="pass"):
    def captioned(source, name):
        return new_code_cell(
            source, metadata={"mystnb": {"figure": {"name": name, "caption": "C"}}}
        )

    cells = [
        new_markdown_cell(f"{PROSE}\n\n{prose}"),
        new_code_cell("%load_ext stuessi.publish.notebook\nimport stuessi"),
        captioned("r = stuessi.example('hall-column-1944').solve()\nr.plot()", "fig-m"),
        captioned("r", "tab-m"),
        new_code_cell(code),
    ]
    kernel = {"name": "not-installed", "display_name": "Other", "language": "python"}
    notebook = nbformat.v4.new_notebook(cells=cells, metadata={"kernelspec": kernel})
    nbformat.write(notebook, root / "book/struts.ipynb")


@pytest.fixture(scope="module")
def built(tmp_path_factory, python):
    root = tmp_path_factory.mktemp("Brücke mit Leerzeichen")
    shutil.copytree(SOURCES / "book/_static", root / "book/_static")
    shutil.copy(SOURCES / "_config.yml", root)
    shutil.copy(SOURCES / "book/references.bib", root / "book")
    toc = "format: jb-book\nroot: book/index\noptions: {numbered: 2}\nchapters: [file: book/struts]"
    (root / "_toc.yml").write_text(toc)
    (root / "book/index.md").write_text("# Preface\n")
    write_chapter(root)
    run = python("-m", "stuessi", "book", cwd=root)
    assert run.returncode == 0, run.stderr
    assert "[1/1] struts.ipynb" in run.stderr
    return root


def test_the_pdf_has_numbers_bookmarks_links_and_no_bitmaps(built):
    pdf = PdfReader(built / "_build/stuessi.pdf")
    text = " ".join(" ".join(page.extract_text().split()) for page in pdf.pages)
    for expected in ("Contents", "(1.1)", "Figure 1.1", "Table 1.1", "3777.84"):
        assert expected in text
    assert any("Struts" in entry.title for entry in pdf.outline)
    assert sum(len(page.get("/Annots", [])) for page in pdf.pages[3:]) >= 3
    assert not any(len(page.images) for page in pdf.pages)
    assert geometry.faults(built / "_build/stuessi.pdf") == []


def test_the_html_offers_the_executed_notebook_and_the_pdf(built):
    html = built / "_build/html"
    page = (html / "book/struts.html").read_text("utf-8")
    for download in ("_sources/book/struts.ipynb", "stuessi.pdf"):
        assert f'href="../{download}"' in page
        assert (html / download).is_file()
    assert (html / "index.html").is_file()


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"code": "1 / 0"}, "ZeroDivisionError"),
        ({"code": "import warnings; warnings.warn('heed this')"}, "heed this"),
        ({"prose": "{numref}`nowhere`"}, "nowhere"),
        ({"prose": r"$\frac{1}{\nonsense$"}, "nonsense"),
    ],
)
def test_a_fault_names_its_chapter_and_leaves_the_last_good_book(built, python, change, cause):
    def snapshot():
        return {p: p.is_file() and p.read_bytes() for p in (built / "_build").rglob("*")}

    before = snapshot()
    write_chapter(built, **change)
    run = python("-m", "stuessi", "book", cwd=built)
    assert run.returncode == 1
    assert "struts" in run.stderr.partition("error:")[2]
    assert cause in run.stderr
    assert snapshot() == before
