"""The PDF is in the book's own language, order and macros, whatever its theme."""

import re

import pdfplumber
import pytest
from pypdf import PdfReader

from tests.publish import geometry

THEME = """
def add(app, name, template, context, doctree):
    context["script_files"].append("_static/plain.js")

def setup(app):
    app.connect("html-page-context", add)
"""
MACROS = {"odd[1]": "#1", "span": r"\text{Spannweite}", "warm": [r"\class{warm}{#1}", 1]}
CONFIG = {
    "title": "Über <em>Brücken</em>",
    "author": 'Das Amt<br><a href="https://example.org">für Tragwerke</a>',
    "bibtex_bibfiles": ["works.bib"],
    "sphinx": {
        "local_extensions": {"plain_names": "."},
        "config": {
            "language": "de",
            "html_theme": "alabaster",
            "mathjax3_config": {"tex": {"macros": MACROS}},
        },
    },
}
CONTENTS = {
    "format": "jb-book",
    "root": "index",
    "parts": [
        {"caption": "Seile", "numbered": True, "chapters": [{"file": "eins"}]},
        {"caption": "Bögen", "numbered": True, "chapters": [{"file": "zwei"}]},
    ],
}
ONE = r"""(ziel)=
# Das Seil

```{index} Durchhang
```

Er sagt "gespannt" {cite}`mohr`. LONGWORDS

Obere Zeile\
untere Zeile

| Zelle |
|-|
| Umbruch am Ende<br> |

```{glossary}
Pfeil
Stich
  Die Höhe des Bogens
```

<div class="proof admonition"><p>Beweisanfang</p><p>Beweisende</p></div>

```{sidebar}
Randbemerkung
```

$\newcommand{\last}{\text{Erste}} \newcommand{\norm}[2][\text{Vorgabe}]{\|#2\|_{#1}}$
Zuerst $\last$, $\norm{x}$ und $\span$.

$\newcommand{\last}{\text{Zweite}}$
Dann $\last$ und ${\color{red} \text{Rot}} + \warm{\text{Warm}}$.

$$
a \cap b \otimes c
$$ (formel)

$$
\begin{aligned} a &= b \\ &= c \end{aligned} \tag{7a}
$$
""".replace("LONGWORDS", "Hängebrückenversteifungsträger berechnen Ingenieurinnen. " * 12)
TWO = r"""# Der Bogen

Siehe {ref}`ziel` und {eq}`formel`. Fremd ist hier $\last$.

```{bibliography}
```
"""


@pytest.fixture(scope="module")
def book(build):
    return build(
        {
            "_config.yml": CONFIG,
            "_toc.yml": CONTENTS,
            "index.md": "# Vorwort",
            "eins.md": ONE,
            "zwei.md": TWO,
            "plain_names.py": THEME,
            "_static/own.css": ".warm { color: #ff8000; }",
            "works.bib": "@book{mohr, author={Otto Mohr}, title={Abhandlungen}, year=1906, "
            "publisher={Ernst}}",
        }
    )


def first_letter(book, word):
    with pdfplumber.open(book.pdf) as pdf:
        (number,) = book.pages_with(word)
        (found,) = pdf.pages[number - 1].search(word, regex=False)
        return found["chars"][0]


@pytest.mark.parametrize(
    "words",
    [
        "Über Brücken",
        "Das Amt für Tragwerke",
        "Inhaltsverzeichnis",
        "Teil II Bögen",
        "Kapitel 2 Der Bogen",
        "„gespannt“ [Moh06]",
        "[Moh06] Otto Mohr",
        "Umbruch am Ende",
        "Pfeil Stich Die Höhe des Bogens",
        "Zuerst Erste",
        "Vorgabe",
        "Spannweite",
        "Dann Zweite",
        "(7a)",
    ],
)
def test_it_says(book, words):
    assert any(words.replace(" ", "").lower() in page.lower() for page in book.pages)


def test_the_cover_has_no_tags_and_nothing_leaves_a_page(book):
    assert "<" not in book.pages[0]
    assert geometry.faults(book.pdf) == []


def test_words_are_hyphenated_as_german(book):
    text = PdfReader(book.pdf).pages[book.pages_with("gespannt")[0] - 1].extract_text()
    beginnings = re.findall(r"(\w+)[-\xad]\n", text)
    syllables = ("Hän ge brü cken ver stei fungs trä ger", "be rech nen", "In ge nieu rin nen")
    right = {"".join(word.split()[:n]) for word in syllables for n in range(1, 9)}
    assert beginnings
    assert set(beginnings) <= right


def test_references_and_the_index_give_pages(book):
    (page,) = book.pages_with("gespannt")
    assert book.pages_with(f"Siehe Das Seil (S. {page}) und (1.1) (S. {page})")
    assert book.pages_with(f"Stichwortverzeichnis Durchhang, {page}")


def test_a_hard_break_begins_a_line(book):
    upper, lower = first_letter(book, "Obere"), first_letter(book, "untere")
    assert lower["x0"] == pytest.approx(upper["x0"])
    assert lower["top"] > upper["top"]


@pytest.mark.parametrize("word", ["Beweisanfang", "Randbemerkung"])
def test_proofs_and_margins_are_in_ordinary_type(book, word):
    letter, ordinary = first_letter(book, word), first_letter(book, "Obere")
    for key in ("fontname", "non_stroking_color"):
        assert letter[key] == ordinary[key]


def test_a_macro_holds_on_its_own_page_alone(book):
    assert r"zwei.md, line 3: MathJax cannot read \last" in book.said
    assert "1 place needs attention" in book.said


def test_formulas_keep_their_colours(book):
    with pdfplumber.open(book.pdf) as pdf:
        page = pdf.pages[book.pages_with("Zuerst")[0] - 1]
        fills = [thing["non_stroking_color"] for thing in [*page.chars, *page.curves]]
    colours = {
        tuple(round(255 * channel) for channel in fill) for fill in fills if isinstance(fill, tuple)
    }
    assert {(255, 0, 0), (255, 128, 0)} <= colours
