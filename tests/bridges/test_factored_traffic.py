"""Traffic as a case of combinations."""

import json
import warnings

import numpy as np
import pytest

import stuessi
from tests.models import FRAME

pytestmark = pytest.mark.filterwarnings("ignore::stuessi.StuessiWarning")

FILE = """
kind = "suspension-bridge"
dead_load = 9
loading = "direct"
cable = { sag = 12, EA = 6.4e5, shortest_hanger = 1.5, weight = 0.3 }
main = { length = 120, EI = 4e5, panels = 24 }
left = { length = 36, drop = 14 }
right = { length = 36, drop = 14 }
loads = [{ case = "dead", intensity = 2 }]
traffic = { intensity = 5 }
combinations = [{ name = "ULS", factors = { dead = 1.35, traffic = 1.5 } }]
"""
FOOTBRIDGE = stuessi.load_text(FILE)
BRIDGES = {
    "suspension": FOOTBRIDGE.replace(main={"panels": 12}),
    "frame": FRAME.replace(loads=[], traffic={"intensity": 2.0}, theory="deflection"),
    "arch": stuessi.StiffenedArch(
        span=60, rise=11, panels=8, EI=6e6, crown_post=1.5, dead_load=120, traffic={"intensity": 30}
    ),
}
ULTIMATE = {"name": "ULS", "limit_state": "ultimate", "factors": {"dead": 1.35, "traffic": 1.5}}
SERVICE = {"name": "SLS", "limit_state": "service", "factors": {"traffic": 1}}


def test_the_envelope_reaches_what_a_separate_corotational_model_found(cli, tmp_path):
    """That model scanned single loaded lengths from either end, and holds to 0.3 %."""
    path = tmp_path / "bridge.toml"
    path.write_text(FILE)
    found = json.loads(cli("envelope", path, "--combination", "ULS", "--json").stdout)
    moment = found["spans"]["main"]["moment"]
    assert max(moment["max"]) == pytest.approx(697.1, rel=3e-3)
    assert min(moment["min"]) == pytest.approx(-351.4, rel=3e-3)
    assert found["cable_tension"]["max"] == pytest.approx(3305.3, rel=3e-3)


@pytest.mark.parametrize("kind", BRIDGES)
def test_no_ultimate_value_falls_below_the_service_envelope(kind):
    solved = BRIDGES[kind].replace(combinations=[ULTIMATE, SERVICE]).solve_combinations()

    def magnitudes(name):
        rows = solved.combinations[name].governing()
        return {
            (row.member, row.quantity): max(abs(end.value) for end in (row.max, row.min) if end)
            for row in rows
            if row.member != "stability"  # whose factor falls as the loads rise
        }

    ultimate = magnitudes("ULS")
    assert [key for key, value in magnitudes("SLS").items() if ultimate[key] < value] == []


@pytest.mark.parametrize("kind", BRIDGES)
def test_starting_from_the_last_combination_loses_nothing(kind):
    model = BRIDGES[kind].replace(combinations=[SERVICE, ULTIMATE])
    second = model.solve_combinations().combinations["ULS"].spans["main"]
    alone = model.combination("ULS").envelope().spans["main"]
    for field in ("moment", "shear", "deflection"):
        ours = getattr(second, field)
        theirs = getattr(alone, field)
        peak = max(theirs.max.max(), -theirs.min.min())
        assert ours.max.max() == pytest.approx(theirs.max.max(), abs=1e-3 * peak)
        assert ours.min.min() == pytest.approx(theirs.min.min(), abs=1e-3 * peak)


def test_a_search_that_is_too_large_to_keep_leaves_the_next_to_start_afresh(monkeypatch):
    monkeypatch.setattr("stuessi.bridges.traffic.envelope.LARGEST_LESSON", 1000)
    model = BRIDGES["suspension"].replace(combinations=[SERVICE, ULTIMATE])
    second = model.solve_combinations().combinations["ULS"].spans["main"]
    alone = model.combination("ULS").envelope().spans["main"]
    assert second.moment.max.tolist() == alone.moment.max.tolist()


def test_an_extremes_loads_give_it_and_the_forces_that_go_with_it():
    model = FOOTBRIDGE.combination("ULS")
    extreme = model.envelope().extremes[0]
    result = model.replace(loads=extreme.loads, traffic=None).solve()
    assert result.at(extreme.x)["moment"] == pytest.approx(extreme.value, rel=2e-3)
    assert result.cable_pull == pytest.approx(extreme.concurrent["horizontal_force"], rel=1e-4)


def test_combinations_that_leave_out_traffic_which_would_govern_warn():
    model = FOOTBRIDGE.replace(combinations=[{"name": "dead", "factors": {"dead": 1.35}}])
    assert "traffic-left-out" in [one.key for one in model.solve_combinations().warnings]
    assert "traffic-left-out" not in [one.key for one in FOOTBRIDGE.solve_combinations().warnings]


def notes_of(model, key):
    return [str(note) for note in model.solve_combinations().notes if note.key == key]


@pytest.mark.parametrize("kind", BRIDGES)
def test_a_dead_load_that_is_never_light_is_noted(kind):
    heavy = BRIDGES[kind].replace(combinations=[ULTIMATE, SERVICE])
    light = ULTIMATE | {"name": "light", "factors": {"dead": 1, "traffic": 1.5}}
    (note,) = notes_of(heavy, "dead-load-always-raised")
    assert "below 1.35" in note
    assert not notes_of(heavy.replace(combinations=[ULTIMATE, light]), "dead-load-always-raised")


@pytest.mark.parametrize(
    ("own", "missing"),
    [
        ({"temperature": 0}, "cooling of 25 K or the warming of 30 K"),
        ({"temperature": -15}, "warming of 30 K"),
        ({}, None),
    ],
)
def test_a_limit_state_without_the_temperatures_of_the_traffic_is_noted(own, missing):
    model = BRIDGES["suspension"].replace(
        traffic={"temperature": [-25, 30]}, combinations=[ULTIMATE, SERVICE | own]
    )
    expected = [f"no service combination has the {missing} that [traffic] gives"] if missing else []
    assert notes_of(model, "temperature-left-out") == expected


def test_a_load_case_named_traffic_keeps_its_meaning():
    model = FOOTBRIDGE.replace(loads=[{"case": "traffic", "intensity": 5, "end": 60}])
    by_hand = [{"intensity": 0.35 * 9}, {"intensity": 7.5, "end": 60}]
    with warnings.catch_warnings(action="ignore"):
        expected = FOOTBRIDGE.replace(loads=by_hand, combinations=[]).solve().cable_pull
    found = model.solve_combinations().combinations["ULS"].cable_pull
    assert np.isclose(found, expected, rtol=1e-3)


def test_the_note_on_uplift_names_the_combination():
    light = {"name": "light", "factors": {"traffic": 0.1}}
    heavy = {"name": "heavy", "factors": {"traffic": 1.5}}
    model = BRIDGES["suspension"].replace(
        main={"panels": 24}, loads=[], combinations=[light, heavy]
    )
    solved = model.solve_combinations()
    least = solved.combinations["heavy"].reactions["main_start"].vertical.min
    assert f"left bearing ({-least:.4g} under heavy)" in " ".join(solved.notes)
