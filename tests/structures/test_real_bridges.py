"""Unequal towers, camber, decks without a girder and continuous girders, against OpenSeesPy."""

from collections import defaultdict

import numpy as np
import pytest
from pytest import approx
from scipy.interpolate import make_interp_spline

import stuessi
from tests import opensees
from tests.models import FRAME, HALF, error
from tests.opensees.frame import Frame
from tests.opensees.suspension import Cable, Suspension
from tests.sweeps.verdict import ACCURATE, along

WITHIN = 2e-3
REFERENCE = stuessi.SuspensionBridge(
    dead_load=9,
    loading="direct",
    cable={"sag": 10, "EA": 5e5, "shortest_hanger": 1.2, "weight": 1},
    main={"length": 100, "EI": 6e4, "panels": 20, "rise": 4, "camber": 0.8},
    left={"length": 30, "drop": 13, "EA": 7e5},
    right={"length": 40, "drop": 16},
    loads=[{"intensity": 4, "end": 50}, {"force": 40, "at": 27.5}],
)
PLAIN = REFERENCE.replace(main={"rise": 0, "camber": 0}, left={"EA": 5e5}, mass=0.9)
SIDES = PLAIN.replace(
    left={"length": 30, "drop": 10, "EI": 4e4, "panels": 6},
    right={"length": 40, "drop": 9, "EI": 9e4, "panels": 5, "dead_load": 7},
    loads=[*PLAIN.loads, {"span": "right", "intensity": 3, "start": 10}],
)
CONTINUOUS = SIDES.replace(continuous=True)
EVERYTHING = CONTINUOUS.replace(
    main={"rise": -3, "camber": 1.5},
    left={"EA": 2e5},
    right={"EA": 9e5},
    hangers={"EA": 2e4},
    temperature=25,
)
BRIDGES = {
    "reference": REFERENCE.replace(mass=0.9),
    "rise": PLAIN.replace(main={"rise": 15}),
    "fall, lowest at the tower": PLAIN.replace(main={"rise": -45, "held": "right"}),
    "rise, no backstays": PLAIN.replace(main={"rise": 8}, left=None, right=None),
    "rise, chain": PLAIN.replace(main={"rise": 8}, cable={"section": "chain"}),
    "camber": PLAIN.replace(main={"camber": 4}),
    "camber, held in the middle": PLAIN.replace(main={"camber": 4, "held": "middle"}),
    "camber, floating": PLAIN.replace(main={"camber": 4, "held": "free"}),
    "sagging deck": PLAIN.replace(main={"camber": -3, "rise": 2}),
    "own backstays": PLAIN.replace(left={"EA": 5e4}, right={"EA": 3e6}, temperature=-20),
    "own side cables": SIDES.replace(left={"EA": 5e4}, right={"EA": 3e6}),
    "no girder": PLAIN.replace(main={"EI": 0}),
    "no girder, shaped": PLAIN.replace(
        main={"EI": 0, "rise": 6, "camber": 2}, hangers={"EA": 5e3}, temperature=20
    ),
    "no side girder": SIDES.replace(right={"EI": 0}),
    "side girders only": SIDES.replace(main={"EI": 0}),
    "no girders": SIDES.replace(main={"EI": 0}, left={"EI": 0}, right={"EI": 0}),
    "continuous, one side": CONTINUOUS.replace(left=None),
    **{
        f"continuous, {held}": CONTINUOUS.replace(main={"held": held})
        for held in ("left", "right", "middle", "free")
    },
    "everything": EVERYTHING,
    "everything, floating": EVERYTHING.replace(main={"held": "free"}),
    "eccentric": EVERYTHING.replace(
        continuous=False, main={"eccentricity": 1.5}, right={"eccentricity": 1}
    ),
}
SOME = [
    "reference", "camber, floating", "no girder, shaped", "no side girder", "continuous, middle",
    "everything, floating",
]  # fmt: skip
BESIDE = {
    "left_start": "left_anchor", "left_end": "left_tower", "main_start": "left_tower",
    "main_end": "right_tower", "right_start": "right_tower", "right_end": "right_anchor",
}  # fmt: skip
APART = "shear within the panels", "shear to the ends", "hangers to the ends"


def with_close_hangers(bridge):
    """And with its line loads alone."""
    return bridge.replace(
        **{name: {"panels": None} for name in bridge.girders()},
        loads=[load for load in bridge.loads if load.at is None],
    )


def peer_values(bridge, fineness):
    """At the nodes of the coarsest mesh."""
    peer = Suspension(bridge, 4 * fineness, 120 * fineness)
    peer.prepare(1e-8)
    loads = [load.model_dump(exclude_none=True) for load in bridge.loads]
    pull, fields = peer.solve(loads, lambda: peer.follow(2))
    values = {"pull": pull - peer.H, "tension": peer.cable_tension(), **peer.reactions()}
    hangers = np.split(peer.hanger_forces(), np.cumsum([len(x) - 2 for x in peer.x.values()]))
    for (name, span), V in zip(bridge.girders().items(), hangers):
        step = 1 if span.panels and not span.stiffened else fineness
        x, M, w = np.array([peer.spans[name][0], *fields[name]])[:, ::step]
        V = V if span.panels else V[fineness - 1 :: fineness] / peer.x[name][1]
        own = {"x": x, "moment": M, "shear": np.diff(M) / x[1], "deflection": w, "hangers": V}
        values |= {(name, key): value for key, value in own.items()}
    return values


def deviations(bridge):
    """From the limit of two meshes.

    A close hanger that tilts beside a bearing pulls on it the harder the closer it stands. So there
    only the sum of the bearing's and the cable's reactions has a limit, and the ends count apart.
    """
    coarse, fine, result = peer_values(bridge, 1), peer_values(bridge, 2), bridge.solve()
    real, pairs = bridge.main.panels, defaultdict(list)
    peer = {k: fine[k] + (fine[k] - coarse[k]) / 3 for k in fine}
    tension = peer["tension"] if real else 2 * fine["tension"] - coarse["tension"]
    pairs["pull"].append((result.cable_pull - result.cable_pull_dead, peer["pull"]))
    pairs["tension"].append((result.cable_tension, tension))
    assert {*result.reactions} == {k for k in peer if isinstance(k, str)} - {"pull", "tension"}
    sums = defaultdict(float)
    for name, r in result.reactions.items():
        sums[name if real else BESIDE.get(name, name)] += np.array(
            [[r.horizontal, r.vertical], peer[name]]
        )
    for name, both in sums.items():
        pairs[name if name.endswith(("tower", "anchor")) else "bearings"].append(both)
    for name, span in result.spans.items():
        x, given = peer[name, "x"], bridge.girders()[name]
        ours = dict(zip(("moment", "shear", "deflection"), along(span, x)))
        ours["hangers"] = span.hanger_forces
        if not real:
            smooth = 3 if given.stiffened else 1  # without a girder they jump with the load
            ours["hangers"] = make_interp_spline(span.hanger_x, span.hanger_forces, smooth)(x[1:-1])
        for key in ours if given.stiffened else ("deflection", "hangers"):
            both = np.array([ours[key], peer[name, key]])
            if not real and key in ("shear", "hangers"):
                pairs[f"{key} to the ends"].append(both)
                both = both[:, 8:-8]
            elif key == "shear" and bridge.loading == "indirect":
                pairs["shear within the panels"].append(both)
                both = both.reshape(2, given.panels, -1).mean(axis=2)
            pairs[key].append(both)
    return {key: error(*map(np.hstack, zip(*both))) for key, both in pairs.items()}


def beyond(errors):
    return {key: value for key, value in errors.items() if not (value < WITHIN or key in APART)}


def test_the_reference_case():
    """Its peak moment is the limit of the peer's 198.85, 197.26, 196.86 and 196.76."""
    result = REFERENCE.solve()
    main = result.spans["main"]
    assert [result.cable_pull, result.cable_tension] == approx([1406.5, 1566.2], abs=0.1)
    assert result.cable_length_unstressed == approx(178.053, abs=1e-3)
    assert [result.at(x)["moment"] for x in (27.5, 75)] == approx([196.73, -82.3], abs=0.05)
    assert [result.at(x)["deflection"] for x in (27.5, 75)] == approx([0.5978, -0.3241], abs=1e-4)
    assert np.sort(main.hanger_forces)[[0, -1]] == approx([40.43, 70.89], rel=WITHIN)
    assert main.hanger_lengths[[0, -1]] == approx([8.2406, 11.8406], abs=1e-4)
    assert {name: [r.horizontal, r.vertical] for name, r in result.reactions.items()} == {
        "left_anchor": approx([-1437.2, -622.4], abs=0.1),
        "left_tower": approx([0, 1165.5], abs=0.1),
        "main_start": approx([46.3, 35.0], abs=0.1),
        "main_end": approx([0, 11.5], abs=0.1),
        "right_tower": approx([0, 1106.4], abs=0.1),
        "right_anchor": approx([1390.9, -556.0], abs=0.1),
    }


@opensees.needed
@pytest.mark.parametrize(
    ("name", "loading"), [*((n, "direct") for n in BRIDGES), *((n, "indirect") for n in SOME)]
)
def test_fields_and_forces(name, loading):
    assert beyond(deviations(BRIDGES[name].replace(loading=loading))) == {}


@opensees.needed
@pytest.mark.parametrize("name", SOME)
def test_fields_and_forces_with_close_hangers(name):
    assert beyond(deviations(with_close_hangers(BRIDGES[name]))) == {}


@opensees.needed
def test_close_hangers_that_stretch_beside_a_bearing():
    """Their force changes within a metre of it, where only the general promise of 1 % holds."""
    bridge = with_close_hangers(BRIDGES["everything, floating"])
    assert deviations(bridge)["hangers to the ends"] < ACCURATE


def test_under_close_hangers_a_bearing_takes_the_girders_shear():
    result = with_close_hangers(PLAIN.replace(main={"held": "free"})).solve()
    shear = result.spans["main"].shear
    ends = [result.reactions[name].vertical for name in ("main_start", "main_end")]
    assert error(ends, [shear[0], -shear[-1]]) < WITHIN


@pytest.mark.parametrize("theory", PLAIN.theories)
def test_a_theory_that_finds_no_force_to_hold_the_girder_says_so(theory):
    result = PLAIN.solve(theory)
    missed = abs(result.reactions["main_start"].horizontal) < 1e-6
    assert any(note.key == "no-longitudinal-force" for note in result.notes) == missed
    assert missed == (theory in ("elastic", "melan", "rode"))


@opensees.needed
@pytest.mark.parametrize("name", BRIDGES)
def test_the_lengths_that_a_builder_needs(name):
    bridge = BRIDGES[name]
    result, peer = bridge.solve(), Suspension(bridge)
    lengths = [(s.hanger_lengths, s.hanger_lengths_unstressed) for s in result.spans.values()]
    assert approx(np.array(peer.hanger_lengths), abs=1e-4) == np.hstack(lengths).T
    assert result.cable_length_unstressed == approx(peer.unstressed, rel=1e-6)
    if not bridge.main.eccentricity:  # where the sag is not that between the tower tops
        assert 10 - result.free_sag == approx(
            10 - Cable(bridge, stay_bars=48).free_sag(), rel=WITHIN
        )


@opensees.needed
@pytest.mark.parametrize("name", ["reference", "everything, floating"])
def test_the_lengths_with_close_hangers(name):
    bridge = with_close_hangers(BRIDGES[name])
    result, peer = bridge.solve(), Cable(bridge, close=240)
    assert result.cable_length_unstressed == approx(peer.unstressed, rel=1e-5)
    assert 10 - result.free_sag == approx(10 - Cable(bridge, 240, 48).free_sag(), rel=WITHIN)


@opensees.needed
@pytest.mark.parametrize(
    ("name", "close"), [*((n, False) for n in BRIDGES), *((n, True) for n in SOME)]
)
def test_frequencies(name, close):
    bridge = BRIDGES[name].replace(temperature=0)
    bridge = with_close_hangers(bridge) if close else bridge
    peer = Suspension(bridge, close=240)
    peer.prepare(1e-8, system="BandGeneral")
    assert bridge.vibration(modes=4).frequencies == approx(peer.frequencies(4), rel=WITHIN)


@pytest.mark.parametrize("close", [False, True])
@pytest.mark.parametrize("name", ["reference", "no side girder", "everything, floating"])
def test_a_batch_gives_what_its_cases_give_alone(name, close):
    bridge = with_close_hangers(BRIDGES[name]) if close else BRIDGES[name]
    cases, warmths = [bridge.loads, [{"intensity": 5, "start": 40}]], [10, -30]
    batch = bridge.solve_many(cases, temperatures=warmths)
    for i, (loads, warmth) in enumerate(zip(cases, warmths)):
        alone = bridge.replace(loads=loads, temperature=warmth).solve()
        assert batch.cable_tension[i] == approx(alone.cable_tension, rel=1e-4)
        for key, r in alone.reactions.items():
            ours = [batch.reactions[key].horizontal[i], batch.reactions[key].vertical[i]]
            assert ours == approx([r.horizontal, r.vertical], rel=1e-4, abs=0.02)
        for key, span in batch.spans.items():
            own = alone.spans[key]
            moment, _, deflection = along(own, span.x)
            assert span.moment[i] == approx(moment, abs=WITHIN * np.abs(moment).max() + 1e-9)
            assert error(span.deflection[i], deflection) < WITHIN
            forces = np.interp(span.hanger_x, own.hanger_x, own.hanger_forces)
            assert error(span.hanger_forces[i], forces) < WITHIN


FRAMES = {
    "full load": FRAME,
    "half load": HALF.replace(hangers={"EA": 73024}, cable={"weight": 0.9}),
    "point load": HALF.replace(panels=12, loads=[{"force": 150, "at": 342 * 65 / 96}]),
}


@opensees.needed
@pytest.mark.parametrize("name", FRAMES)
def test_the_forces_of_a_frame_bridge(name):
    bridge = FRAMES[name]
    peer, result = Frame(bridge, parts=8), bridge.solve("exact")
    peer.add([{"intensity": bridge.dead_load.after_closure}])
    total = peer.add([load.model_dump(exclude_none=True) for load in bridge.loads])
    assert error(result.hanger_forces, total["hangers"]) < WITHIN
    assert result.cable_tension == approx(total["tension"], rel=2e-4)
    assert {name: [r.horizontal, r.vertical] for name, r in result.reactions.items()} == {
        name: approx(force, rel=WITHIN) for name, force in peer.reactions().items()
    }


def test_too_few_hangers_for_a_frequency_are_pointed_out():
    with pytest.warns(stuessi.StuessiWarning, match="too few for frequency"):
        PLAIN.replace(main={"panels": 4}).vibration(modes=3)
    assert PLAIN.vibration(modes=4).warnings == ()
