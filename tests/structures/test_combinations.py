"""Load cases and their combinations, in every kind."""

import json

import pytest
from pytest import approx

import stuessi
from stuessi import files
from tests.models import FRAME, THREE_SPANS

ARCH = stuessi.StiffenedArch(span=60, rise=11, panels=12, EI=2e6, crown_post=1.5, dead_load=90)
COLUMN, RIB = (stuessi.load_text(files.template(kind)) for kind in ("beam-column", "arch-rib"))
BRIDGE_LOADS = {
    "loads": [
        {"force": 9, "at": 20},
        {"case": "a", "intensity": 2, "end": 30},
        {"case": "b", "force": 50, "at": 40},
    ]
}
FILE = """
kind = "beam-column"
date = 2026-12-19
supports = { start = "free", end = "fixed" }
segments = [{ length = 2, EI = 100 }]
loads = [
  { case = "unused", at = 1, lateral = 9 },
  { case = "wind", at = 0, lateral = 1 },
  { case = "wind", at = 2, lateral = 1 },
  { case = "snow", at = 0, axial = 25 },
]
combinations = [
  { name = "Storm", factors = { wind = 1.5 } },
  { name = "winter", factors = { wind = -1, snow = 1 } },
]
"""


@pytest.mark.parametrize(
    ("bridge", "dead"),
    [
        (THREE_SPANS, {"left": 5.4, "main": 5.4, "right": 4.5}),
        (FRAME, {"main": FRAME.dead_load.on_cable + FRAME.dead_load.after_closure}),
        (ARCH, {"main": 90}),
    ],
)
def test_a_bridges_combination_is_the_model_with_its_factored_loads(bridge, dead):
    chosen = {"name": "U", "factors": {"a": 1.5, "dead": 1.25}, "temperature": 10}
    loads = [{"force": 9, "at": 20}, {"intensity": 3, "end": 30}]
    loads += [{"span": span, "intensity": 0.25 * g} for span, g in dead.items()]
    combined = bridge.replace(combinations=[chosen], **BRIDGE_LOADS).combination("U")
    assert combined == bridge.replace(loads=loads, temperature=10)


def test_a_combination_factors_every_part_of_a_load_and_nothing_else():
    twice = {"combinations": [{"name": "U", "factors": {"dead": 2}}]}
    line = {"start": 1, "lateral": 1, "lateral_end": 3, "axial": 5}
    column = COLUMN.replace(distributed_loads=[line | {"case": "dead"}], **twice)
    doubled = {"start": 1, "lateral": 2, "lateral_end": 6, "axial": 10}
    assert column.combination("U") == COLUMN.replace(distributed_loads=[doubled])
    point = dict.fromkeys(("vertical", "horizontal", "moment", "lateral"), 1.0)
    rib = RIB.replace(loads=[point | {"at": 9, "case": "dead"}], **twice)
    assert rib.combination("U") == RIB.replace(loads=[dict.fromkeys(point, 2.0) | {"at": 9}])


def test_a_load_in_a_bridges_dead_case_is_never_dropped():
    bridge = ARCH.replace(loads=[{"case": "dead", "intensity": 5}], combinations=[{"name": "U"}])
    assert bridge.combination("U") == ARCH.replace(loads=[{"intensity": 5}])


def test_each_is_solved_whole_and_the_governing_one_is_named():
    solved = stuessi.load_text(FILE).solve_combinations()
    moment = next(row for row in solved.governing() if row.quantity == "moment")
    assert moment.max == (approx(2 * 1.5574077, rel=1e-5), 2, "winter")  # H l tan(u)/u, u = 1
    assert moment.min == (approx(-3), 2, "Storm")
    assert solved.warnings == (
        'in "Storm", "winter": loads[3].lateral goes straight into a support, without effect on '
        "the structure",
        'the case "unused" is in no combination, so its loads never act',
    )


def test_solving_all_cases_at_once_warns():
    assert "unfactored" in stuessi.load_text(FILE).solve().warnings[-1]


def test_the_command_gives_a_row_for_each_or_one_in_full(cli, tmp_path):
    (path := tmp_path / "column.toml").write_text(FILE)
    rows = [line.split() for line in cli("solve", path).stdout.splitlines()]
    assert [row[1] for row in rows if row and row[0] in ("Storm", "winter")] == ["-3.000", "3.115*"]
    every = json.loads(cli("solve", path, "--json").stdout)["combinations"]
    assert (
        json.loads(cli("solve", path, "--json", "--combination", "storm").stdout) == every["Storm"]
    )
    assert every["Storm"]["reactions"] == {
        "end": approx({"horizontal": 0, "vertical": 3, "moment": -3})
    }
    assert cli("solve", path, "--csv").stdout.startswith("combination,")
    run = cli("solve", path, "--combination", "strom")
    assert (run.exit_code, "did you mean Storm?" in run.stderr) == (2, True)


def test_one_that_buckles_is_named_and_gives_no_numbers(cli, tmp_path):
    (path := tmp_path / "column.toml").write_text(FILE.replace("snow = 1 ", "snow = 3 "))
    run = cli("solve", path)
    assert (run.exit_code, run.stdout) == (3, "")
    assert 'combination "winter": the bar buckles' in run.stderr


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("snow = 1 ", "snwo = 1 ", r"combinations\[2\].factors.snwo: .* did you mean snow"),
        ("wind = 1.5", "dead = 1.5", 'no load is in the case "dead"'),
        ('"winter"', '"storm"', r"combinations\[2\].name: .* repeated"),
        ('"winter"', '" "', "must not be empty"),
        ('"winter"', '"winter", temperature = 5', "takes no temperature"),
        ("wind = 1.5", 'wind = "x"', "factors.wind: must be a number"),
        ("{ wind = 1.5 }", "1.5", "factors: must be a table"),
    ],
)
def test_faults_are_named(old, new, message):
    with pytest.raises(stuessi.InputError, match=message):
        stuessi.load_text(FILE.replace(old, new))


def test_a_date_stays_text():
    assert stuessi.load_text(FILE).date == "2026-12-19"
