"""A job's tables in a workbook, and one of them as CSV."""

import io
import math

import openpyxl
import pandas as pd
import pytest

from stuessi.files import SOURCES
from tests import awkward

BEAM = """
kind = "beam-column"
units = { force = "kN", length = "m" }
supports = { start = "pinned", end = "pinned" }
segments = [{ length = 6, EI = 9000 }]
distributed_loads = [{ lateral = 5 }]
limits = [{ member = "bar", moment = 20 }]
"""


def test_numbers_are_numbers_with_their_units(cli, tmp_path):
    (tmp_path / "beam.toml").write_text(BEAM)
    assert cli("report", tmp_path / "beam.toml", "--out", tmp_path / "a.xlsx").exit_code == 0
    sheets = pd.read_excel(tmp_path / "a.xlsx", sheet_name=None)
    check = sheets["utilisations"].iloc[0]
    assert (check["effect"], check["unit"]) == (pytest.approx(5 * 6**2 / 8), "kN·m")
    assert check["verdict"] == "EXCEEDED"
    assert sheets["stations"]["moment (kN·m)"].max() == pytest.approx(5 * 6**2 / 8)


def test_the_users_text_is_text(cli, tmp_path):
    (tmp_path / "a.toml").write_text(awkward.awkward("beam-column"), "utf-8")
    assert cli("report", tmp_path / "a.toml", "--out", tmp_path / "a.xlsx").exit_code == 0
    book = openpyxl.load_workbook(tmp_path / "a.xlsx")
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert {awkward.TITLE, *awkward.NAMES} <= {cell.value for cell in cells}
    assert [cell for cell in cells if cell.data_type == "f"] == []


def test_an_exceeded_limit_is_marked_and_the_exit_code_stays_0(cli, tmp_path):
    (tmp_path / "beam.toml").write_text(BEAM)
    run = cli("solve", tmp_path / "beam.toml")
    assert run.exit_code == 0
    assert "EXCEEDED" in run.stdout
    table = cli("solve", tmp_path / "beam.toml", "--table", "utilisations").stdout
    assert pd.read_csv(io.StringIO(table))["utilisation"][0] == pytest.approx(22.5 / 20)


def test_a_table_that_a_job_lacks_is_refused(cli, tmp_path):
    (tmp_path / "beam.toml").write_text(BEAM)
    run = cli("solve", tmp_path / "beam.toml", "--table", "hangers")
    assert (run.exit_code, run.stdout) == (2, "")
    assert "no hangers" in run.stderr


def test_the_hangers_lengths_follow_the_parabola(cli):
    path = SOURCES / "examples" / "footbridge.toml"
    table = pd.read_csv(io.StringIO(cli("solve", path, "--table", "hangers").stdout))
    expected = 1.5 + 12 * (table["x (m)"] / 60 - 1) ** 2
    assert math.isclose((table["length (m)"] - expected).abs().max(), 0, abs_tol=1e-6)
