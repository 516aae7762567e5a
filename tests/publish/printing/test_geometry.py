"""Nothing leaves the page, and figures and code keep their company."""

import io

import pdfplumber
import pytest
import typst
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image

from tests.publish import geometry

SENTENCE = "The cable hangs from tower to tower, and the deck hangs from the cable. "
SUM = " + ".join(f"a_{{{i}}} x^{{{i}}}" for i in range(60))
STEPS = r" \\ ".join(f"y &= {i} x" for i in range(70))
MATRIX = " & ".join(f"{1000 + i}" for i in range(24))
NAMES = [f"compute_{word}_of_every_single_hanger()" for word in ("force", "strain", "sag", "rise")]


def table(*rows):
    head, *body = ["|".join(["", *row, ""]) for row in rows]
    return "\n".join([head, "|" + "-|" * len(rows[0]), *body])


def stream(text):
    return [new_output("stream", text=text)]


WIDE = rf"""# Wide

$$
{SUM} + \text{{LASTTERM}}
$$

$$
\begin{{pmatrix}} {MATRIX} \end{{pmatrix}}
$$

{table([f"c{i}" for i in range(30)], [*[f"{1234567.891 + i}" for i in range(29)], "LASTCELL"])}

{table(["one", "two", "three", "four"], [f"`{name}`" for name in NAMES], NAMES)}

In the text ${SUM}$ breaks, and so does {"31415926" * 40}x2718.

$$
\begin{{aligned}} {STEPS} \\ &= \text{{LASTSTEP}} \end{{aligned}}
$$

````{{note}}
- <https://example.org/{"a-long-path/" * 20}>

  ```
  {"x" * 300} ENDOFLINE
  ```
````

{table(["row", "words"], *[[str(i), SENTENCE] for i in range(90)], ["LASTROW", SENTENCE * 90])}

![](tall.png)
"""
LISTINGS = [
    new_markdown_cell("# Listings"),
    new_code_cell("values", outputs=stream(f"{list(range(4000))} LASTVALUE")),
    *(
        new_code_cell(
            f"first{i}x = 0\n" + "more = 1\n" * (3 + i) + f"last{i}x = 2",
            outputs=stream(f"out{i}x"),
        )
        for i in range(24)
    ),
]


def section(i):
    """Their lengths differ, so that the figures meet the foot of the page at all heights."""
    before = "\n\n".join([SENTENCE * 4] * (2 + i % 5))
    after = "\n\n".join([SENTENCE * 4] * (i % 3 * 3))
    exercise = f"```{{admonition}} Task{i}x\n:class: exercise\n{SENTENCE * 5} End{i}x\n```"
    figure = f"```{{figure}} picture.png\nCaption{i}x\n```"
    parts = [f"## Section{i}x", before, f"Mention{i}x.", figure, after, exercise * (i % 2)]
    return "\n\n".join(parts)


def png(width, height):
    file = io.BytesIO()
    Image.new("RGB", (width, height), "teal").save(file, "png")
    return file.getvalue()


SECTIONS = 14


@pytest.fixture(scope="module")
def book(build):
    return build(
        {
            "_config.yml": {"execute": {"execute_notebooks": "off"}},
            "index.md": "```{note}\nAbove the title\n```\n\n# Preface",
            "wide.md": WIDE,
            "listings.ipynb": new_notebook(cells=LISTINGS),
            "figures.md": "\n\n".join(["# Figures", *map(section, range(SECTIONS))]),
            "tall.png": png(300, 4000),
            "picture.png": png(700, 450),
        }
    )


def test_nothing_leaves_the_page_or_is_overprinted(book):
    assert geometry.faults(book.pdf) == []


@pytest.mark.parametrize(
    "end", ["LASTTERM", "LASTCELL", "x2718", "LASTSTEP", "ENDOFLINE", "LASTROW", "LASTVALUE"]
)
def test_the_end_of_each_long_thing_is_printed(book, end):
    assert book.pages_with(end)


@pytest.mark.parametrize(
    "remark",
    [
        "wide.md, line 3: the formula a_{0} x^{0}",
        "is too wide, and is broken into lines",
        r"wide.md, line 7: the formula \begin{pmatrix}",
        "is printed small",
        'wide.md, line 11: the table "c0 c1',
    ],
)
def test_what_is_cut_or_made_small_is_named(book, remark):
    assert remark in book.said


def test_short_code_does_not_break_and_all_code_stays_with_its_output(book):
    for i in range(24):
        assert book.pages_with(f"last{i}x") == book.pages_with(f"out{i}x")
        if i < 10:
            assert book.pages_with(f"first{i}x") == book.pages_with(f"last{i}x")


def test_a_figure_stays_in_its_section_near_its_mention_and_splits_no_exercise(book):
    with pdfplumber.open(book.pdf) as pdf:
        spots = {
            word["text"].rstrip("."): (page.page_number, word["top"])
            for page in pdf.pages[book.pages_with("Mention0x")[0] - 1 :]
            for word in page.extract_words(x_tolerance=1)
        }
    for i in range(SECTIONS):
        caption = spots[f"Caption{i}x"]
        assert spots[f"Section{i}x"] < caption < spots.get(f"Section{i + 1}x", (999, 0))
        assert abs(caption[0] - spots[f"Mention{i}x"][0]) <= 1
        if i % 2:
            assert caption < spots[f"Task{i}x"]
            assert spots[f"Task{i}x"][0] == spots[f"End{i}x"][0]


def test_what_stands_above_a_title_is_printed_on_its_page(book):
    assert book.pages_with("Preface Note Above the title")


def test_figures_leave_no_large_gaps(book):
    first = book.pages_with("Mention0x")[0]
    assert max(geometry.gaps(book.pdf)[first - 1 : -1]) < 0.25


def test_the_check_itself_sees_what_leaves_a_page(tmp_path):
    page = "#set page(margin: 2.6cm)\n#place[AAAA]#place(dx: 1pt)[BBBB]"
    (tmp_path / "bad.pdf").write_bytes(typst.compile(page.encode(), ignore_system_fonts=True))
    assert "page 1: A and B overprint" in geometry.faults(tmp_path / "bad.pdf")
    (tmp_path / "bad.pdf").write_bytes(typst.compile(b"#set page(margin: 1cm)\n#v(3cm)D"))
    assert geometry.faults(tmp_path / "bad.pdf") == ["page 1: D leaves the side"]
