import json
from itertools import combinations

import numpy as np
import pytest
from pytest import approx

import stuessi
from stuessi.files import SOURCES
from tests.models import CHAIN, CLOSE, FRAME, THREE_SPANS, error

FIELDS = ("moment", "shear", "deflection")
SLENDER = CHAIN.replace(main={"EI": 6e4, "panels": 24}, traffic={"intensity": 4.5})
BRIDGES = {"1940": CHAIN, "slender": SLENDER, "three spans": THREE_SPANS, "close": CLOSE}
BRIDGES["frame"] = FRAME.replace(traffic={"intensity": 2.38})
CASES = [(name, theory) for name, bridge in BRIDGES.items() for theory in bridge.theories]


def stretches(bridge, points):
    """Every single stretch of each span, and the complement of each."""
    p, spans = bridge.traffic.intensity, bridge._spans()
    for span, length in spans.items():
        others = [{"span": name, "intensity": p} for name in spans if name != span]
        for a, b in combinations(np.linspace(0, length, points).tolist(), 2):
            yield [{"span": span, "intensity": p, "start": a, "end": b}]
            rest = [(start, end) for start, end in ((0, a), (b, length)) if end > start]
            yield others + [{"span": span, "intensity": p, "start": s, "end": e} for s, e in rest]


@pytest.mark.parametrize(("name", "theory"), CASES)
def test_no_stretch_or_complement_exceeds_the_envelope(name, theory):
    bridge = BRIDGES[name]
    envelope = bridge.envelope(theory)
    scan = bridge.solve_many(stretches(bridge, 21 if name == "close" else 41), theory)
    for span, fields in scan.spans.items():
        for field in FIELDS:
            bounds, values = getattr(envelope.spans[span], field), getattr(fields, field)
            allowed = 1e-3 * np.maximum(bounds.max, -bounds.min) + 1e-9
            assert (values <= bounds.max + allowed).all()
            assert (values >= bounds.min - allowed).all()


@pytest.mark.parametrize("name", BRIDGES)
def test_the_governing_loads_give_the_same_value_again(name):
    traffic = {"intensity": 2.4, "point_load": 30, "temperature": [-20, 30]}
    bridge = BRIDGES[name].replace(traffic=traffic)
    for span, member in bridge.envelope("exact").spans.items():
        for field in FIELDS:
            bounds = getattr(member, field).to_dict()
            for end in ("max", "min"):
                for i in range(0, len(member.x), 11):
                    case = {
                        "loads": bounds[f"{end}_loads"][i],
                        "temperature": bounds[f"{end}_temperature"][i],
                    }
                    diagrams = bridge.replace(**case).solve("exact").members()
                    again = diagrams.get(span) or diagrams[""]
                    sides = [again.at(member.x[i], side=side)[field] for side in ("left", "right")]
                    assert min(abs(v - bounds[end][i]) for v in sides) < 1e-4 * max(bounds["max"])


def test_in_the_elastic_theory_the_envelope_is_the_area_under_the_influence_lines():
    bridge = CLOSE.replace(traffic={"intensity": 2.4, "point_load": 25})
    # The quarter-point moment by the force method: M0 − H y.
    a = np.linspace(0, 240, 24001)
    s, L = a / 240, 240 * (1 + 16 / 3 * (25 / 240) ** 2) + 233.75
    H = 25 * 240**2 / 3 * (s - 2 * s**3 + s**4) / (8 / 15 * 25**2 * 240 + L / 2.73)
    line = np.minimum(a * 0.75, 60 * (1 - s)) - H * 18.75
    found = bridge.envelope("elastic").spans["main"].at(60)
    for end, part in (("max", line.clip(0)), ("min", line.clip(None, 0))):
        expected = 2.4 * np.trapezoid(part, a) + 25 * part[np.abs(part).argmax()]
        assert found[f"moment_{end}"] == approx(expected, rel=2e-4)
    lines = bridge.influence_lines("elastic")
    assert error(lines.spans["main"].moment[:, 24], np.interp(lines.load_at, a, line)) < 1e-4


def test_the_tangent_system_in_exact_geometry_obeys_maxwell():
    flexibility = CHAIN.influence_lines("exact", loaded=True).spans["main"].deflection[:, ::4]
    assert error(flexibility, flexibility.T) < 1e-6


def test_without_traffic_there_is_no_envelope():
    with pytest.raises(stuessi.InputError, match=r"needs \[traffic\]"):
        CHAIN.replace(traffic=None).envelope()


def test_the_command(cli):
    run = cli("envelope", SOURCES / "examples/chain-bridge-1940.toml", "--json")
    main = json.loads(run.stdout)["spans"]["main"]
    assert len(set(main["x"])) == len(main["x"]) == len(main["shear"]["min_loads"])
    assert max(main["moment"]["max"]) > 480.7  # the paper's half-span load is one of the patterns
    assert cli("envelope", SOURCES / "examples/hall-column-1944.toml").exit_code == 2


@pytest.mark.parametrize("theory", ["deflection", "exact"])
def test_a_symmetric_frame_has_a_symmetric_shear_envelope(theory):
    """The shear jumps at hangers and crown, and both sides count."""
    shear = BRIDGES["frame"].envelope(theory).spans["main"].shear
    assert error(shear.max, -shear.min[::-1]) < 1e-3


def test_the_extreme_pull_is_that_of_the_full_load_in_the_cold():
    bridge = CHAIN.replace(traffic={"point_load": 30, "temperature": [-20, 30]})
    full = bridge.replace(loads=[{"intensity": 2.4}, {"force": 30, "at": 120}], temperature=-20)
    empty = bridge.replace(loads=[], temperature=30)
    assert bridge.envelope().cable_pull == approx([b.solve().cable_pull for b in (empty, full)])


def test_a_search_that_tries_the_empty_bridge_from_a_loaded_one():
    engine = SLENDER._engine("improved")
    loaded, empty = engine.solve(SLENDER._own_case()), SLENDER.replace(loads=[])._own_case()
    assert engine.solve(empty, near=loaded.unknowns).moment == approx(0, abs=1e-3)


def test_a_faint_lobe_over_a_whole_far_span_has_the_right_sign():
    """It is 1/10,000 of the line's peak, but long enough to move the shear by more than 0.1 %."""
    side = {"length": 80, "drop": 28.01, "EI": 22480, "panels": 8}
    bridge = CHAIN.replace(
        cable={"sag": 31.125, "shortest_hanger": 0.769},
        main={"EI": 22480, "panels": 24, "held": "middle"},
        left=side,
        right=side,
        traffic={"intensity": 4.668},
    )
    stretch = [{"span": "left", "intensity": 4.668, "start": 15, "end": 30}]
    shear = bridge.replace(loads=stretch).solve("improved").spans["left"].at(15)["shear"]
    assert bridge.envelope("improved").spans["left"].at(15)["shear_max"] >= 0.999 * shear > 5


def test_the_envelope_follows_a_limp_girder_between_its_hangers():
    bridge = CHAIN.replace(
        cable={"shortest_hanger": 0.65},
        main={"EI": 2e4, "panels": 12},
        traffic={"intensity": 1.5},
    )
    envelope, scan = bridge.envelope().spans["main"], bridge.solve_many(stretches(bridge, 25))
    for field in FIELDS:
        bounds, values = getattr(envelope, field), getattr(scan.spans["main"], field)
        beyond = np.maximum(values - bounds.max, bounds.min - values).max()
        assert beyond <= 1e-3 * np.abs(values).max()
