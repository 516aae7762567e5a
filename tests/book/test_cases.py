"""The check cases must use every input key, so that nbval sees what each one does."""

import tomllib
from typing import get_args

import pytest

from book import cases
from stuessi.files import KINDS, SOURCES
from stuessi.model.structure import TITLE_BLOCK
from stuessi.model.table import Model
from tests.mutants.chosen import MUTANTS


def tables(annotation):
    if isinstance(annotation, type) and issubclass(annotation, Model):
        return [annotation]
    return [table for inner in get_args(annotation) for table in tables(inner)]


def keys(model, data=None):
    """Each (table, key) within `model`; with `data`, only those that it sets."""
    found = set()
    for name, field in model.model_fields.items():
        if name in ("title", "units", *TITLE_BLOCK, "theory") or (
            data is not None and name not in data
        ):
            continue  # every theory is run, and the others change no number
        found.add((model.__name__, name))
        given = [None] if data is None else data[name]
        for table in tables(field.annotation):
            for entry in given if isinstance(given, list) else [given]:
                found |= set() if isinstance(entry, str) else keys(table, entry)
    return found


def test_every_key_is_set_by_a_case():
    files = [tomllib.loads(path.read_text("utf-8")) for path in cases.FILES]
    used = set().union(*(keys(KINDS[data["kind"]], data) for data in files))
    refused = {("SuspensionBridge", "least_critical_factor")}  # it has no critical load
    assert set().union(*map(keys, KINDS.values())) - used == refused


@pytest.mark.parametrize("name", MUTANTS)
def test_each_planted_fault_still_has_its_place(name):
    file, old, _ = MUTANTS[name]
    assert (SOURCES / "stuessi" / file).read_text("utf-8").count(old) == 1
