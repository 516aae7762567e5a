"""The rules by which two outputs are the same, without a kernel."""

import base64
import io
from types import SimpleNamespace

import matplotlib.pyplot as plt
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from matplotlib.artist import Artist
from nbformat.v4 import new_output
from nbval.plugin import IPyNbCell, nocolors
from PIL import Image, ImageDraw

from stuessi.publish.drift.comparison import differences
from stuessi.publish.drift.kernel import read_object
from stuessi.publish.drift.outputs import read_outputs
from stuessi.publish.drift.series import decode, encode

SAME, NOISE, MOVED = "same", "noise", "moved"


def printed(text, name="stdout"):
    return [new_output("stream", name=name, text=text)]


def shown(kind, content):
    return [new_output("display_data", {kind: content})]


def verdict(old, new, **options):
    """Of two lists of outputs, or of two objects that a cell shows."""

    def stored(thing):
        readings = read_outputs(thing) if isinstance(thing, list) else [read_object(thing)]
        return decode(encode(reading for reading in readings if reading.series))

    found = list(differences(stored(old), stored(new), **options))
    if not found:
        return SAME
    return NOISE if all(difference.noise for difference in found) else MOVED


@pytest.mark.parametrize(
    ("old", "new", "expected"),
    [
        ("M = 1.00000001, H = 1e9", "M = 1.0, H = 1e9", SAME),
        ("M = 1.001, H = 1e9", "M = 1.0, H = 1e9", MOVED),
        ("stable", "unstable", MOVED),
        ("1", "", MOVED),
        ("1.602e-19", "3.204e-19", MOVED),
        ("3.1e-15", "6.2e-15", MOVED),
        ("1.602e-19 C at 300 K", "3.204e-19 C at 300 K", MOVED),
        ("E = 2.1e11, I = 8.3e-6", "E = 2.1e11, I = 9.9e-6", MOVED),
        ("M = 500\nresidual = 3.1e-14", "M = 500\nresidual = -8.7e-15", NOISE),
        ("M = 500\nt = 3.100e-14", "M = 500\nt = 3.103e-14", MOVED),
        ("2.220446049250313e-16", "8.881784197001252e-16", NOISE),
        ("0.0", "3.552713678800501e-15", NOISE),
        ("[  0. 500.]", "[-1.3e-10\n  5.0e+02]", NOISE),
        ("<A at 0x7f00aa11bb22>", "<A at 0x7f00cc33dd44>", SAME),
        ("0xaa11bb22", "0xcc33dd44", MOVED),
        ("10 %\r50 %\r100 %\n", "30 %\r100 %\n", SAME),
        ("\x1b[31m1\x1b[0m", "1", SAME),
        ("nan", "1.0", MOVED),
        ("# 1", "1 1", MOVED),
    ],
)
def test_printed_text(old, new, expected):
    assert verdict(printed(old), printed(new)) == expected


def test_a_warning_counts_by_its_message_and_not_by_its_place():
    def warning(folder, number):
        return printed(f"{folder}/1.py:3: UserWarning: slack at {number} m\n  warn(x)\n", "stderr")

    assert verdict(warning("/tmp/a", 12), warning("C:/b", 12)) == SAME
    assert verdict(warning("/tmp/a", 12), warning("/tmp/a", 13)) == MOVED


def test_noise_at_a_hinge_is_judged_by_its_column():
    assert verdict(np.array([1e-10, 500]), np.array([-3e-10, 500])) == NOISE
    assert verdict(np.array([1e-9, 2e-9]), np.array([1.001e-9, 2e-9])) == MOVED


def test_noise_at_the_node_of_a_mode_may_change_slightly_but_the_tail_of_a_decay_may_not():
    def figure(values, middle):
        drawn, ax = plt.subplots()
        ax.plot(np.r_[values[:50], middle, values[51:]])
        plt.close(drawn)
        return drawn

    mode = np.sin(np.linspace(0, 2 * np.pi, 101))
    assert verdict(figure(mode, 1.494e-11), figure(mode, 1.484e-11)) == NOISE
    decay = np.logspace(0, -22, 101)
    assert verdict(figure(decay, 1.494e-11), figure(decay, 1.484e-11)) == MOVED


def test_a_column_of_noise_passes_beside_a_column_of_moments():
    def frame(seed):
        noise = np.random.default_rng(seed).normal(0, 1e-13, 500)
        return pd.DataFrame({"M": np.linspace(0, 500, 500), "residual": noise})

    assert verdict(frame(1), frame(2)) == NOISE


def test_a_line_of_noise_passes_beside_a_real_one():
    def figure(seed):
        drawn, ax = plt.subplots()
        ax.plot(np.arange(99))
        ax.plot(np.random.default_rng(seed).normal(0, 1e-13, 99))
        plt.close(drawn)
        return drawn

    assert verdict(figure(1), figure(2)) == NOISE


@given(st.integers(1001, 50_000), st.integers(0, 2**32), st.sampled_from([1e-19, 1, 1e12]))
def test_any_one_value_of_a_long_series_counts_and_noise_in_all_does_not(length, seed, size):
    draw = np.random.default_rng(seed)
    values = size * draw.uniform(0.002, 1, length) * draw.choice([-1, 1], length)
    moved = values.copy()
    moved[draw.integers(length)] *= 1.001
    assert verdict(values, moved) == MOVED
    assert verdict(values, values + draw.normal(0, 1e-11 * size, length)) == SAME


def test_an_approximate_cell_still_fails_at_a_thousandth():
    values = np.sin(np.arange(2000))
    assert verdict(values, values * 1.0002, approximate=True) == SAME
    assert verdict(values, values * 1.001, approximate=True) == MOVED


def bitmap(text="120", shift=0, size=(640, 480), dither=0, kind="png"):
    image = Image.new("RGB", size, (200, 200, 200))
    ImageDraw.Draw(image).text((50, 50), text, "black")
    ImageDraw.Draw(image).line((0, 100 + shift, 640, 300 + shift), "blue")
    grain = np.random.default_rng(0).integers(0, dither + 1, (*size[::-1], 3), np.uint8)
    file = io.BytesIO()
    Image.fromarray(np.asarray(image) + grain * (np.asarray(image) < 250)).save(file, kind)
    return base64.b64encode(file.getvalue()).decode()


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({"kind": "tiff"}, SAME),
        ({"dither": 2}, NOISE),
        ({"text": "121"}, MOVED),
        ({"shift": 1}, MOVED),
        ({"size": (640, 481)}, MOVED),
    ],
)
def test_bitmaps_alone_and_within_a_page(change, expected):
    old, new = bitmap(), bitmap(**change)
    assert verdict(shown("image/png", old), shown("image/png", new)) == expected
    pages = (shown("text/html", f'<img src="data:image/png;base64,{b}">') for b in (old, new))
    assert verdict(*pages) == expected


def test_bytes_of_an_unknown_type_are_compared():
    old, new = (base64.b64encode(bytes([n]) * 99).decode() for n in (1, 2))
    assert verdict(shown("audio/wav", old), shown("audio/wav", old)) == SAME
    assert verdict(shown("audio/wav", old), shown("audio/wav", new)) == MOVED


@pytest.mark.parametrize(
    ("kind", "content"),
    [
        ("text/html", '<iframe src="model.html"></iframe>'),
        ("text/markdown", "![the mesh](mesh.png)"),
        ("application/vnd.vegalite.v5+json", {"data": {"url": "loads.csv"}}),
    ],
)
def test_what_an_output_takes_from_elsewhere_is_named(kind, content):
    (reading,) = read_outputs(shown(kind, content))
    assert "from a file or an address" in reading.omitted[0]


def test_an_unknown_artist_is_named_and_its_picture_asked_for():
    class Hinge(Artist):
        pass

    figure, ax = plt.subplots()
    ax.add_artist(Hinge())
    plt.close(figure)
    reading = read_object(figure)
    assert (reading.partial, "Hinge" in reading.omitted[0]) == (True, True)


# Against stock nbval, on texts that differ by a word, by their order or by a number

FORMS = {
    "stdout": printed,
    "stderr": lambda text: printed(text, "stderr"),
    "plain": lambda text: shown("text/plain", text),
    "Markdown": lambda text: shown("text/markdown", f"*{text}*"),
    "LaTeX": lambda text: shown("text/latex", f"${text}$"),
    "HTML": lambda text: shown("text/html", f"<p>{text}</p>"),
    "attribute": lambda text: shown("text/html", f'<p title="{text}"></p>'),
    "script": lambda text: shown("application/javascript", f"draw('{text}')"),
    "JSON": lambda text: shown("application/json", {"words": text.split()}),
    "SVG": lambda text: shown("image/svg+xml", f"<svg><text>{text}</text></svg>"),
    "error": lambda text: [new_output("error", ename="Slack", evalue=text, traceback=[])],
}
WORDS = st.sampled_from(["span", "sag", "x2", "kN", "=", "nan", "ψ"])
NUMBERS = st.builds(
    lambda digits, power: f"{digits}e{power}",
    st.integers(-999, 999).filter(bool),
    st.integers(-6, 6),
)
TOKENS = st.lists(WORDS | NUMBERS, min_size=1, max_size=6)


def stock_nbval_passes(old, new):
    quiet = SimpleNamespace(
        parent=SimpleNamespace(skip_compare=("metadata", "traceback", "output_type", "name")),
        colors=nocolors,
        sanitize=lambda text: text,
        format_output_compare=lambda *_: None,
    )
    return IPyNbCell.compare_outputs(quiet, new, old)


@settings(max_examples=300)
@given(st.sampled_from(sorted(FORMS)), TOKENS, st.data())
def test_a_text_fails_just_when_stock_nbval_fails_it(form, tokens, data):
    changed = list(tokens)
    place = data.draw(st.integers(0, len(tokens) - 1))
    edit = data.draw(st.sampled_from(["none", "word", "drop", "turn", "thousandth"]))
    if edit == "word":
        changed[place] = data.draw(WORDS)
    elif edit == "drop":
        del changed[place]
    elif edit == "turn":
        changed.append(changed.pop(0))
    elif edit == "thousandth" and tokens[place][-1].isdigit() and "e" in tokens[place]:
        changed[place] = repr(float(tokens[place]) * 1.001)
    old, new = (FORMS[form](" ".join(["of", *words])) for words in (tokens, changed))
    assert (verdict(old, new) != MOVED) == stock_nbval_passes(old, new)
