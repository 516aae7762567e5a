"""A build finishes whatever paper cannot show, and one list names each such place."""

import base64
import io

import pytest
import typst
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image
from pypdf import PdfReader

from stuessi.publish.render.typesetting.fonts import without_glyphs
from tests.publish import geometry

PROSE = r"""# Faults

See {ref}`nowhere`.

<video src="https://example.org/test.mp4"></video>

<iframe src="https://example.org/map"></iframe>

![A pier](https://example.org/pier.png)

![](missing.png)

```{nonsense}
lost
```

```{raw} latex
\tikz{a}
```

Here $\undefinedthing$ is wrong.

Signs that print, é ж α ≤ →, and one that cannot: SIGN.

![](broken.svg)
""".replace("SIGN", "\U000f0001")
CHART = "<div id='chart'></div><script>draw()</script>"
ESTIMATOR = """<div><div class="sk-text-repr-fallback"><pre>Ridge(alpha=2)</pre><b>Run me again</b>
</div><div class="sk-container">Folded details</div></div>"""


def cell(data, **metadata):
    return new_code_cell("show()", outputs=[new_output("display_data", data)], metadata=metadata)


def png():
    file = io.BytesIO()
    Image.new("RGB", (90, 50), "teal").save(file, "png")
    return base64.b64encode(file.getvalue()).decode()


CELLS = [
    new_markdown_cell("# Outputs"),
    cell({"text/html": CHART, "image/png": png()}),
    new_markdown_cell("Then\n\n{ref}`elsewhere`"),
    cell({"text/html": CHART}, tags=["remove-input"]),
    cell({"text/html": CHART}, tags=["screen-only"]),
    cell({"text/html": ESTIMATOR}),
    cell({"text/html": '<iframe src="https://example.org/film"></iframe>', "image/png": png()}),
]
FILES = {
    "_config.yml": {
        "execute": {"execute_notebooks": "off"},
        "only_build_toc_files": True,
        "html": {"baseurl": "https://example.org/book"},
        "stuessi": {"html_only": ["web"]},
    },
    "faults.md": PROSE,
    "outputs.ipynb": new_notebook(cells=CELLS, metadata={"language_info": {"name": "python"}}),
    "web.md": '# Web\n\n<video src="a.mp4"></video>\n\n$\\frac{1}{$',
    "broken.svg": "<svg xmlns='http://www.w3.org/2000/svg'><g></svg>",
}


@pytest.fixture(scope="module")
def book(build):
    contents = {"root": "faults", "entries": [{"file": "outputs.ipynb"}, {"file": "web"}]}
    return build(FILES | {"_toc.yml": contents, "outputs.md": "# A twin that is not read"})


@pytest.mark.parametrize(
    ("place", "remedy"),
    [
        ("faults.md, line 3: undefined label: 'nowhere'", "Correct the reference"),
        ("faults.md, line 5: the PDF has a box in place of a video", "screen-only"),
        ("faults.md, line 7: the PDF has a box in place of an embedded page", "screen-only"),
        ("faults.md, line 9: the PDF has a link in place of the image", "Save the image"),
        ("faults.md, line 11: the image missing.png is not in", "Add the image"),
        ("faults.md, line 13: Unknown directive type: 'nonsense'", "list its extension"),
        ("faults.md, line 17: the PDF leaves out content that is for LaTeX", "print-only"),
        (r"faults.md, line 21: MathJax cannot read \undefinedthing", "Correct the TeX"),
        ("faults.md: no font on this machine has \U000f0001, so", "Install a font"),
        ("faults.md, line 25: an image cannot be read", "Export the image"),
        ("outputs.ipynb, code cell 0: the PDF has a still picture", "screen-only"),
        ("outputs.ipynb, text cell 1, line 3: undefined label", "Correct the reference"),
        ("outputs.ipynb, code cell 1: the PDF has a box in place of an output", "screen-only"),
    ],
)
def test_each_place_is_named_with_its_remedy(book, place, remedy):
    assert place in book.said
    after = book.said.partition(place)[2]
    assert remedy in after.partition("Remedy:")[2].splitlines()[0]


def test_what_is_kept_from_print_is_not_named(book):
    assert "web.md" not in book.said
    assert "code cell 2" not in book.said


def test_the_html_has_it_all_and_the_pdf_a_picture_or_a_box_with_a_link(book):
    assert "draw()" in (book.root / "_build/html/outputs.html").read_text("utf-8")
    assert book.pages_with("https://example.org/test.mp4")
    assert book.pages_with("https://example.org/film")
    (number,) = book.pages_with("https://example.org/book/outputs.html")
    assert {picture.image.size for picture in PdfReader(book.pdf).pages[number - 1].images} == {
        (90, 50)
    }
    assert geometry.faults(book.pdf) == []


def test_a_folding_display_prints_its_plain_text(book):
    assert book.pages_with("Ridge(alpha=2)")
    assert not book.pages_with("Run me again")
    assert not book.pages_with("Folded details")


def test_a_strict_book_fails_with_the_same_list_and_keeps_its_last_output(book, stuessi):
    config = book.root / "_config.yml"
    config.write_text(config.read_text().replace("stuessi:", "stuessi:\n  strict: true"))
    before = book.pdf.read_bytes()
    run = stuessi("book", book.root)
    assert run.returncode == 1
    for line in book.said.splitlines():
        assert not line.startswith("  ") or line in run.stderr
    assert book.pdf.read_bytes() == before


def test_the_fonts_that_typst_carries_lack_only_other_scripts():
    assert without_glyphs("Brücke αβ ≤ мост 橋", typst.Fonts(include_system_fonts=False)) == "橋"
