"""Every construct is printed as MathJax draws it, whether Typst or MathJax sets it."""

import io
import shutil
import unicodedata
from collections import Counter
from html import escape
from pathlib import Path

import numpy as np
import pytest
import typst
from PIL import Image
from pypdf import PdfReader

from stuessi.publish.render import typesetting
from stuessi.publish.render.article import Article
from stuessi.publish.render.pdf import Layout, Page, typeset
from stuessi.publish.render.tex.drawing import MARGIN, save_drawing
from stuessi.publish.render.tex.mathjax import MathJax, Source, configuration
from stuessi.publish.render.tex.setting import Setter
from tests.publish import geometry
from tests.publish.formulas.catalogue import CATALOGUE, CONSTRUCTS, SYMBOLS

PIXELS_OF_AN_EM = 22
DETAILS = '{"layout": "book", "fonts": [], "language": "en", "region": null, "words": {}}'
LINE = SYMBOLS + CONSTRUCTS


def test_all_of_it_is_printed_without_a_remark(tmp_path):
    assert len(CATALOGUE) > 400
    body = "".join(rf'<div class="math">\[{escape(tex)}\]</div>' for tex in CATALOGUE)
    body += "".join(rf'<p>Then <span class="math">\({escape(tex)}\)</span>.</p>' for tex in LINE)
    page = Page(Article.from_body("page", body, tmp_path))
    pdf, remarks = typeset([page], Layout("report", "Catalogue"))
    assert remarks == []
    (tmp_path / "all.pdf").write_bytes(pdf)
    assert geometry.faults(tmp_path / "all.pdf") == []


def compiled(folder, formulas, **options):
    """Each on a page of its own, and all on the same baseline."""
    pages = "#pagebreak()".join(f"#box(width: 0pt, height: 4em){formula}" for formula in formulas)
    (folder / "main.typ").write_text(
        '#import "layout.typ": *\n#show: base\n'
        f"#set page(width: 36em, height: 9em, margin: (x: 1em, y: 0pt))\n{pages}",
        "utf-8",
    )
    return typst.compile(str(folder / "main.typ"), ignore_system_fonts=True, **options)


def extent(png):
    """The left, right, top and bottom of the ink, in em."""
    ink = np.asarray(Image.open(io.BytesIO(png)).convert("L")) < 200
    columns, rows = np.flatnonzero(ink.any(axis=0)), np.flatnonzero(ink.any(axis=1))
    return np.array([columns[0], columns[-1], rows[0], rows[-1]]) / PIXELS_OF_AN_EM


@pytest.fixture(scope="module", params=["", r"\displaystyle "], ids=["in text", "displayed"])
def both_ways(request, tmp_path_factory):
    """For each construct: MathJax's tree, our markup, and MathJax's drawing of the whole."""
    folder = tmp_path_factory.mktemp("catalogue")
    for source in Path(typesetting.__file__).parent.glob("*.typ"):
        shutil.copy(source, folder)
    (folder / "details.json").write_text(DETAILS)
    mathjax = MathJax(configuration([]))
    sources = [Source(request.param + tex, False) for tex in LINE]
    drawings = []
    for tree in mathjax.read(sources, {}):
        name, *sizes = save_drawing(mathjax.draw(tree.children), "", folder)
        lengths = ", ".join(f"{size}em" for size in (*sizes, MARGIN))
        drawings.append(f'#drawn("{name}", {lengths}, "")')
    # Read again, since MathJax respaces the nodes that it draws.
    trees = mathjax.read(sources, {})
    ours = [Setter(mathjax, folder).inline(tree, "") for tree in trees]
    return folder, trees, ours, drawings


def test_the_ink_lies_where_mathjax_puts_it(both_ways):
    """The fonts differ by less than a script out of place, or a sign that has not grown."""
    folder, _, ours, drawings = both_ways
    size = dict(format="png", ppi=PIXELS_OF_AN_EM * 72 / 11)
    pairs = zip(compiled(folder, ours, **size), compiled(folder, drawings, **size), strict=True)
    astray = {}
    for tex, (printed, drawn) in zip(LINE, pairs, strict=True):
        expected = extent(drawn)
        width, height = expected[1] - expected[0], expected[3] - expected[2]
        allowed = 0.2 + 0.08 * np.array([0, width, height, height])
        if np.any(np.abs(extent(printed) - expected) > allowed):
            astray[tex] = (extent(printed) - expected).round(2).tolist()
    assert not astray, "\n".join(f"{tex}: {shift}" for tex, shift in astray.items())


def test_what_typst_sets_can_be_searched_and_has_the_same_characters(both_ways):
    def signs(text):
        plain = unicodedata.normalize("NFKC", text)
        return Counter(sign for sign in plain if sign.isalnum() or sign in "+−×=<>≤≥∈∑∫")

    folder, trees, ours, _ = both_ways
    pages = PdfReader(io.BytesIO(compiled(folder, ours))).pages
    own = {
        tex: (signs(page.extract_text()), signs(tree.characters()))
        for tex, tree, markup, page in zip(LINE, trees, ours, pages, strict=True)
        if "drawn(" not in markup
    }
    assert len(own) > 100
    assert {tex: pair for tex, pair in own.items() if pair[0] != pair[1]} == {}
