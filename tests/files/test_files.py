"""Input files as people save and type them."""

import json
import re
import tomllib
import warnings
from contextlib import suppress
from copy import deepcopy

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stuessi
from stuessi import files
from stuessi.files import KINDS, SOURCES

TEXTS = {path.stem: path.read_text("utf-8") for path in sorted(SOURCES.glob("examples/*.toml"))}
TEXTS |= {kind: files.template(kind) for kind in KINDS}
BRIDGE = TEXTS["chain-bridge-1940"]


def faults(text):
    with pytest.raises(stuessi.InputError) as refusal:
        stuessi.load_text(text)
    return str(refusal.value)


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\r\n", "\r"])
def test_any_encoding_and_line_end(name, encoding, line_end):
    saved = TEXTS[name].replace("\n", line_end).encode(encoding)
    assert files.parse(saved, name) == stuessi.load_text(TEXTS[name])


@pytest.mark.parametrize("name", TEXTS)
def test_any_letter_case_and_numbers_in_quotes(name):
    def lower(word):
        return word[0].lower()

    own_words = ("title", "units", "project", "name", "case", "factors")
    shouted = "\n".join(
        line if line.startswith(own_words) else re.sub("FALSE|TRUE", lower, line.upper())
        for line in TEXTS[name].splitlines()
    )
    quoted = re.sub(r"= (-?[\d.]+(E-?\d+)?)", r'= "\1"', shouted)
    assert stuessi.load_text(quoted) == stuessi.load_text(TEXTS[name])


@pytest.mark.parametrize("kind", KINDS)
def test_a_template_works_with_its_optional_tables_switched_on(kind):
    text = files.template(kind)
    assert text.isascii()  # so that a shell's > cannot garble it
    switched = re.sub(r"(?m)^# (\[|\w+ = )", r"\1", text)
    assert max(stuessi.load_text(switched).solve().residuals().values()) < 1e-3


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("5.4", "5,4", "line 6: dead_load = 5,4: use a decimal point: write 5.4"),
        ("5.4", '"5,4"', "dead_load: must be a number, not '5,4'; use a decimal point"),
        ("sag = 25", "sag = 25 m", "line 10: sag = 25 m: write 25 without a unit"),
        ("sag = 25", "sag = .5 m", "write 0.5 without a unit"),
        ("1.0e6", "1.e6", "EI = 1.e6: write 1.0e6"),
        ("1.0e6", ".1D+7", "write 0.1e+7"),
        ('"chain" ', "“chain” ", "line 12: curly quotes"),
        ("sag = 25", "sag = 25\nsag = 26", "line 11: the key sag is repeated"),
        ("sag = 25", "sag = 25\nSAG = 26", "cable.SAG: repeats the key sag"),
        ("sag = 25", "sagg = 25", "cable.sagg: unknown key; did you mean sag?"),
        ("sag = 25", "sag = nan", "cable.sag: must be a finite number"),
        ("sag = 25", "sag = true", "cable.sag: must be a number, not true"),
        ("EI = 1.0e6", "EI = -1.0e6", "main.EI: must be at least 0"),
        ("panels = 12", "panels = 5001", "main.panels: must be at most 5000"),
        ('"improved" ', '"improoved" ', "did you mean improved?"),
        ("[traffic]", "[[loads]]\nintensity = 1\n" * 5000 + "[traffic]", "the limit is 5000"),
        ("sag = 25", "sag = " + "[" * 2000, "nested too deeply"),
        ("sag = 25", "#" * 2_000_000, "is too large"),
    ],
    ids=lambda value: value[:20],
)
def test_a_fault_is_named_with_its_right_form(old, new, message):
    assert message in faults(BRIDGE.replace(old, new, 1))


def test_all_faults_come_at_once():
    text = BRIDGE.replace("5.4", "5,4").replace("sag =", "sagg =").replace("end = 120", "end = 300")
    assert len(faults(text).splitlines()) == 4


def test_a_missing_or_binary_file(tmp_path, cli):
    (tmp_path / "picture.toml").write_bytes(b"\x89PNG\r\n\x1a\n\0\0\0\x81")
    for name, message in (("none.toml", "cannot be read"), ("picture.toml", "not a text file")):
        run = cli("solve", tmp_path / name)
        assert (run.exit_code, run.stdout) == (2, "")
        assert message in run.stderr


def titled(title, encoding, comment=""):
    text = re.sub("(?m)^title = .*", f'title = "{title}"  # {comment}', BRIDGE)
    return text.encode(encoding, "replace")


@pytest.mark.parametrize(
    ("title", "encoding"),
    [
        ("吊橋の構造計算", "cp932"),
        ("表", "cp932"),  # its second byte is a backslash
        ("歩道橋、その一", "cp932"),  # with a byte that Windows-1252 lacks
        ("アーチ橋", "euc_jp"),
        ("吊橋", "iso2022_jp"),
        ("悬索桥", "gbk"),
        ("懸索橋設計", "big5"),
        ("현수교", "euc_kr"),
    ],
)
def test_a_multi_byte_encoding_is_refused_as_such(title, encoding):
    with pytest.raises(stuessi.InputError, match=r"an encoding .* save it as UTF-8$"):
        files.parse(titled(title, encoding), "bridge")


@pytest.mark.parametrize(
    "title",
    ["Brücke", "Größe „Süd“", "äöüÄÖÜß", "Seção nº 2", "« Été » créée", "2×Ø20, 3‰–5‰", "½×¾ in²"],
)
def test_windows_1252_is_not_taken_for_one(title):
    assert files.parse(titled(title, "cp1252", "•••• ¤¤¤¤"), "bridge").title == title


def test_a_stray_byte_does_not_garble_a_file_in_utf_8():
    with pytest.raises(stuessi.InputError, match="mixes UTF-8 with another encoding"):
        files.parse(titled("Brücke", "utf-8") + b"# \xb0", "bridge")


def places(table, path=()):
    for key, value in table.items() if isinstance(table, dict) else enumerate(table):
        yield (*path, key)
        if isinstance(value, dict | list):
            yield from places(value, (*path, key))


ODD = [0, -1, 1, 2, 1e-30, 1e30, 1e300, float("inf"), True, "", "x", "free", [], [1], [[1, 2]], {}]


def answers_or_refuses(make):
    ignored = warnings.catch_warnings(action="ignore", category=stuessi.StuessiWarning)
    with ignored, suppress(stuessi.StuessiError):
        result = make().solve()
        assert json.dumps([result.to_dict(), result.summary(), result.residuals()], allow_nan=False)


@settings(max_examples=400)
@given(st.sampled_from(list(TEXTS)), st.data())
def test_changed_values_end_in_finite_results_or_a_clear_error(name, data):
    values = tomllib.loads(TEXTS[name])
    model = KINDS[values["kind"]]
    if model.theories:
        values["theory"] = data.draw(st.sampled_from(model.theories))
    for _ in range(data.draw(st.integers(1, 2))):
        *path, key = data.draw(st.sampled_from(list(places(values))))
        table = values
        for part in path:
            table = table[part]
        if isinstance(table[key], int | float) and data.draw(st.booleans()):
            table[key] *= data.draw(st.sampled_from([-1, 1e-9, 1e-3, 0.1, 10, 1e3, 1e9]))
        elif data.draw(st.integers(0, 5)):
            table[key] = deepcopy(data.draw(st.sampled_from(ODD)))
        else:
            del table[key]
    answers_or_refuses(lambda: model.from_dict(values))


@settings(max_examples=200)
@given(
    st.sampled_from(list(TEXTS)),
    st.floats(0, 1),
    st.integers(0, 9),
    st.text('=,."[]{}#\n -e1“µ\\', max_size=4),
)
def test_changed_text_ends_in_finite_results_or_a_clear_error(name, place, cut, typed):
    text, i = TEXTS[name], int(place * len(TEXTS[name]))
    answers_or_refuses(lambda: stuessi.load_text(text[:i] + typed + text[i + cut :]))
