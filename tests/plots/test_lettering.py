"""The user's words in diagrams and sketches."""

import matplotlib as mpl
import matplotlib.pyplot as plt
import pytest

import stuessi
from stuessi.files import KINDS
from stuessi.plots import sketch
from tests.awkward import CASE, NAMES, TITLE, UNITS, awkward


@pytest.fixture(autouse=True)
def close_figures():
    yield
    plt.close("all")


def squeezed(text):
    return "".join(text.split())


def shown(ax):
    """The figure's words without white space, once it is drawn and none is beyond its edge."""
    figure = ax.figure
    figure.canvas.draw()
    texts = [text for legend in figure.legends for text in legend.get_texts()]
    for one in figure.axes:
        texts += [one._left_title, one.xaxis.label, one.yaxis.label, *one.texts]
    texts = [text for text in texts if text.get_text()]
    page = figure.bbox.padded(1)
    for text in texts:
        assert not text.get_parse_math()
        assert page.count_contains(text.get_window_extent().corners()) == 4, text
    return squeezed("".join(text.get_text() for text in texts))


@pytest.mark.parametrize("kind", KINDS)
def test_text_is_drawn_as_typed(kind):
    model = stuessi.load_text(awkward(kind))
    solved = model.solve_combinations()
    words = shown(solved.plot())
    assert [text for text in (TITLE, *NAMES, *UNITS) if squeezed(text) not in words] == []
    assert squeezed(CASE) in shown(sketch(model))
    assert UNITS[0] in shown(sketch(solved.combinations[NAMES[0]]))


@pytest.mark.parametrize("title", ["$2M, 50% or $3M " * 18, "W" * 300], ids=["words", "one word"])
def test_long_text_wraps(title):
    names = [letter * 60 for letter in "MWO"]
    units = ("kilonewtons, characteristic", "metres along the chord")
    model = stuessi.load_text(awkward("beam-column", title, names=names, units=units))
    words = shown(model.solve_combinations().plot())
    assert [text for text in (title, *names, *units) if squeezed(text) not in words] == []


@pytest.mark.filterwarnings("error:Glyph")
def test_a_letter_that_the_usual_fonts_lack_is_no_empty_box():
    """A system's font may have the first. DejaVu Sans Mono has the second, and none the last."""
    letters = "橋⍟\U0010fffd"
    model = stuessi.load_text(awkward("beam-column", letters, letters, names=[letters, "b"]))
    for ax in (model.solve_combinations().plot(), sketch(model)):
        words = shown(ax)
        assert "橋⍟[U+10FFFD]" in words or "[U+6A4B]⍟[U+10FFFD]" in words


def test_text_is_not_handed_to_tex_by_the_users_settings():
    model = stuessi.load_text(awkward("beam-column"))
    with mpl.rc_context({"text.usetex": True}):
        ax = model.solve_combinations().plot()
    assert not ax.xaxis.label.get_usetex()
