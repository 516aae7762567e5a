"""Hanger forces, tensions, thrusts and reactions in batches, influence lines and envelopes."""

import pickle

import numpy as np
import pytest
from pytest import approx

import stuessi
from tests.bridges.test_envelope import stretches
from tests.models import CHAIN, CLOSE, FRAME, THREE_SPANS

ARCH = stuessi.StiffenedArch(
    span=60, rise=11, panels=6, EI=2e6, crown_post=1.5, dead_load=120, traffic={"intensity": 30}
)
BRIDGES = {
    "1940": CHAIN,
    "direct": CHAIN.replace(loading="direct", main={"rise": 9, "camber": 2, "held": "middle"}),
    "trail": CHAIN.replace(main={"EI": 0}),
    "continuous": THREE_SPANS.replace(continuous=True),
    "close": CLOSE,
    "frame": FRAME.replace(traffic={"intensity": 2.38}),
    "arch": ARCH,
    "tied": ARCH.replace(girder="tie", crown_post=None),
}
BRIDGES = {name: bridge.replace(theory="exact") for name, bridge in BRIDGES.items()}


def forces(found):
    """By name, whatever a batch, an envelope or a result holds of them."""
    named = {key: getattr(found, key, None) for key in ("cable_tension", "frame_thrust", "thrust")}
    for span, member in getattr(found, "spans", {"main": found}).items():
        named |= {(span, k): getattr(member, k, None) for k in ("hanger_forces", "post_forces")}
    for support, reaction in found.reactions.items():
        named |= {(support, part): values for part, values in reaction.parts().items()}
    return {name: values for name, values in named.items() if values is not None}


def fields(found):
    spans = found.spans.items()
    return {
        (n, k): getattr(span, k) for n, span in spans for k in ("moment", "shear", "deflection")
    }


def assert_bounded(envelope, scan, quantities):
    for name, values in quantities(scan).items():
        bounds = quantities(envelope)[name]
        allowed = 1e-3 * np.abs([bounds.max, bounds.min]).max() + 1e-9
        assert np.maximum(values - bounds.max, bounds.min - values).max() <= allowed, name


@pytest.mark.parametrize("name", BRIDGES)
def test_no_stretch_exceeds_the_envelope_of_the_forces_and_its_loads_give_it_again(name):
    bridge = BRIDGES[name]
    envelope = bridge.envelope()
    assert_bounded(envelope, bridge.solve_many(stretches(bridge, 17)), forces)
    single = {key: b for key, b in forces(envelope).items() if not np.ndim(b.max)}
    again = forces(bridge.solve_many([bounds.min_loads for bounds in single.values()]))
    for row, (key, bounds) in enumerate(single.items()):
        assert again[key][row] == approx(bounds.min, rel=2e-4, abs=1e-5 * bridge._dead_weight())


@pytest.mark.parametrize("name", [name for name in BRIDGES if name != "close"])
def test_no_position_of_the_vehicle_exceeds_the_envelope(name):
    spans = BRIDGES[name]._spans()
    ends, l = np.cumsum([0, *spans.values()]), spans["main"]
    P = BRIDGES[name].traffic.intensity * l / 25
    axles = [
        {"force": P, "at": 0},
        {"force": 2 * P, "at": 0.023 * l},
        {"force": 3 * P, "at": 0.07 * l},
    ]
    bridge = BRIDGES[name].replace(traffic={"intensity": 0, "axles": axles})
    cases = [
        [
            {"span": span, "force": axle["force"], "at": float(x - start)}
            for axle in axles
            for span, start, end in zip(spans, ends, ends[1:])
            if start <= (x := s + way * axle["at"]) < end
        ]
        for way in (1, -1)
        for s in np.linspace(-0.08 * l, ends[-1] + 0.08 * l, 301)
    ]
    envelope, scan = bridge.envelope(), bridge.solve_many(cases)
    for quantities in (fields, forces):
        assert_bounded(envelope, scan, quantities)


def test_a_vehicle_on_a_bearing_with_its_other_axle_off_the_bridge():
    """Without a girder a bearing takes the end panel's share by the lever rule, and no more."""
    axles = [{"force": 3, "at": 0}, {"force": 7, "at": 5}]
    bridge = BRIDGES["trail"].replace(traffic={"intensity": 0, "axles": axles})
    for bearing in ("main_start", "main_end"):
        bounds = bridge.envelope().reactions[bearing].vertical
        assert (bounds.max, bounds.min) == approx((5.4 * 10 + 7 + 3 * 0.75, 5.4 * 10))


@pytest.mark.parametrize("name", BRIDGES)
def test_reactions_balance_the_loads_in_every_theory(name):
    bridge = BRIDGES[name].replace(temperature=10)
    l = bridge._spans()["main"]
    loads = [{"intensity": 1, "end": 0.4 * l}, {"force": 7, "at": 0}, {"force": 5, "at": 0.99 * l}]
    weight = sum(g * bridge._spans()[span] for span, g in bridge._dead_loads().items())
    for theory in bridge._compared() if name != "direct" else ("melan", "exact"):
        reactions = bridge.replace(loads=loads).solve(theory).reactions.values()
        assert sum(r.vertical for r in reactions) == approx(weight + 0.4 * l + 12, rel=1e-7)
        assert sum(r.horizontal for r in reactions) == approx(0, abs=1e-7 * weight)
        lines = bridge.influence_lines(theory).reactions.values()
        assert sum(r.vertical for r in lines) == approx(1, abs=1e-4)


def test_tables_of_a_batch_and_of_influence_lines():
    batch, lines = THREE_SPANS.solve_many([[], THREE_SPANS.loads]), FRAME.influence_lines("elastic")
    alone = THREE_SPANS.solve()
    assert batch.to_frame("forces").loc[1, "left_tower_vertical"] == approx(
        alone.reactions["left_tower"].vertical
    )
    hangers = batch.to_frame("hangers").query("case == 0 and span == 'right'")
    assert list(hangers["hanger_forces"]) == approx([4.5 * 12.5] * 7)
    assert list(lines.to_frame().columns[:4]) == ["load_span", "load_at", "span", "x"]
    assert len(lines.to_frame("forces")["frame_thrust_left"]) == len(lines.load_at)
    with pytest.raises(stuessi.InputError, match="part"):
        batch.to_frame("cables")


def test_an_envelope_points_out_uplift_only_where_there_is_some():
    light, heavy = (CLOSE.envelope("melan"), CHAIN.envelope("melan"))
    assert (
        light.reactions["main_start"].vertical.min < 0 < heavy.reactions["main_start"].vertical.min
    )
    assert "uplift at main span, left bearing" in " ".join(light.notes)
    assert "uplift" not in " ".join(heavy.notes)


@pytest.mark.parametrize(
    ("theory", "changes", "key"),
    [
        ("melan", {"main": {"EI": 0}}, "main.EI = 0"),
        ("rode", {"continuous": True}, "continuous"),
        ("improved", {"main": {"camber": 1}}, "main.camber"),
    ],
)
def test_an_older_theory_refuses_by_name_what_it_does_not_cover(theory, changes, key):
    with pytest.raises(stuessi.InputError, match=f"does not cover {key}"):
        THREE_SPANS.replace(**changes).solve(theory)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"main": {"rise": -20, "camber": 99}}, "main.camber: must be at most"),
        ({"main": {"rise": 999}}, "main.rise: must be at most"),
        ({"main": {"EI": [0] + [1e6] * 11}}, "main.EI: a girder cannot be 0 in some"),
        ({"continuous": True, "left": {"EI": 0}}, "continuous: the left span has no girder"),
        ({"continuous": True, "main": {"eccentricity": 1}}, "main.eccentricity: a continuous"),
        ({"traffic": {"axles": [{"force": 1, "at": -2}]}}, r"axles\[1\].at: must be at least 0"),
    ],
)
def test_impossible_geometry_is_refused_by_name(changes, message):
    with pytest.raises(stuessi.InputError, match=message):
        THREE_SPANS.replace(**changes)


@pytest.mark.parametrize("name", ["1940", "close", "frame", "arch"])
def test_a_batch_can_be_passed_between_processes(name):
    for theory in BRIDGES[name].theories:
        batch = BRIDGES[name].solve_many([[], [{"force": 9, "at": 20}]], theory)
        assert pickle.loads(pickle.dumps(batch))[1].to_dict() == batch[1].to_dict()
