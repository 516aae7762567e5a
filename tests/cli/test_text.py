"""The user's words in the terminal and in CSV, whatever the encoding of the streams."""

import csv
import io
import json
import os
import subprocess
import sys

import pytest

from stuessi import files
from tests.awkward import NAMES, TITLE, UNITS, awkward

GREEK = ("ULS ψ", "ULS ξ")


@pytest.fixture
def column(tmp_path):
    def write(names, **texts):
        path = tmp_path / "column.toml"
        path.write_text(awkward("beam-column", names=names, **texts), "utf-8")
        return path

    return write


def in_cp1252(*words):
    command = [sys.executable, "-m", "stuessi", *map(str, words)]
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    return subprocess.run(command, env=environment, capture_output=True)


@pytest.mark.parametrize("kind", files.KINDS)
def test_tables_show_text_as_typed(kind, cli, tmp_path):
    path = tmp_path / "structure.toml"
    path.write_text(awkward(kind), "utf-8")
    printed = cli("solve", path).stdout
    assert [text for text in (TITLE, *NAMES, *UNITS) if text not in printed] == []


def test_no_name_is_a_formula_in_csv_and_numbers_stay_numbers(cli, column):
    formulas = ["=1+1", "-T", "+W", "@a", "'=1+1", "＝1"]
    plain = ["G + Q", "'s"]
    rows = list(csv.DictReader(io.StringIO(cli("solve", column(formulas + plain), "--csv").stdout)))
    names = list(dict.fromkeys(row["combination"] for row in rows))
    assert names == [f"'{name}" for name in formulas] + plain
    assert min(float(row["moment"]) for row in rows) < 0


def test_a_semicolon_starts_no_cell_where_it_is_the_separator(cli, column):
    printed = cli("solve", column(["a;=1+1"]), "--csv").stdout
    assert {len(row) for row in csv.reader(io.StringIO(printed), delimiter=";")} == {1}


def test_csv_keeps_the_code_page_unless_it_lacks_a_letter(column):
    assert b"\nB\xf6e," in in_cp1252("solve", column(["Böe"]), "--csv").stdout
    printed = in_cp1252("solve", column(GREEK), "--csv").stdout.decode("utf-8")
    assert printed.startswith("\ufeffcombination,")
    assert {line.split(",")[0] for line in printed.splitlines()[1:]} == set(GREEK)


def test_tables_and_messages_name_the_letters_that_the_code_page_lacks(column):
    path = column(GREEK)
    lines = in_cp1252("solve", path).stdout.decode("cp1252").splitlines()
    psi = next(line for line in lines if r"ULS \N{GREEK SMALL LETTER PSI}" in line)
    xi = next(line for line in lines if r"ULS \N{GREEK SMALL LETTER XI}" in line)
    assert len(psi) == len(xi)
    assert b"LETTER PSI" in in_cp1252("solve", path, "--combination", "ψ").stderr
    assert tuple(json.loads(in_cp1252("solve", path, "--json").stdout)["combinations"]) == GREEK
