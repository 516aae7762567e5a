"""What programs rely on has a key, apart from the wording that people read."""

import ast
import pickle
import re

import pytest

import stuessi
from stuessi.files import SOURCES, template
from stuessi.model.limits import NOT_LIMITED


def test_the_docs_list_every_warning_and_note_and_no_other():
    in_source = {NOT_LIMITED}
    for path in (SOURCES / "stuessi").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            match node:
                case ast.Call(ast.Name("Caution"), [ast.Constant(key), *_]):
                    in_source.add(key)
    page = (SOURCES / "docs/warnings.md").read_text("utf-8")
    listed = re.findall(r"^\| `([a-z-]+)` \| (?:warning|note) \| .+ \| .+ \|$", page, re.MULTILINE)
    assert sorted(listed) == sorted(in_source)


def test_keys_and_labels_survive_pickling():
    column = stuessi.load_text(template("beam-column")).solve()
    copy = pickle.loads(pickle.dumps((column.notes, column.summary())))
    assert [note.key for note in copy[0]] == ["other-plane-unchecked"]
    name = copy[1][-3].key
    assert name == "critical factor 1"
    assert name.label == "elastic critical load factor α_cr, mode 1"


def test_a_name_keeps_its_released_text_beside_its_label():
    name, _, _ = stuessi.example("chain-bridge-1940").solve().summary()[0]
    assert (name, name.label) == ("cable pull, horizontal", "horizontal cable force H")


@pytest.mark.parametrize(
    ("kind", "change", "hint"),
    [
        ("suspension-bridge", {"main": {"span": 120}}, "main.span: .*did you mean length"),
        ("suspension-bridge", {"cable": {"E": 2e8}}, "cable.E: .*give EA, the product"),
        ("suspension-bridge", {"cable": {"A": 0.01}}, "cable.A: .*give EA, the product"),
        ("suspension-bridge", {"main": {"I": 0.01}}, "main.I: .*give EI, the product"),
        ("suspension-bridge", {"sag": 12}, r"did you mean sag under \[cable\]"),
        ("stiffened-arch", {"length": 60}, "did you mean span"),
        ("stiffened-arch", {"pannels": 6}, "did you mean panels"),
    ],
)
def test_a_hint_goes_by_meaning_as_well_as_spelling(kind, change, hint):
    with pytest.raises(stuessi.InputError, match=hint):
        stuessi.load_text(template(kind)).replace(**change)
