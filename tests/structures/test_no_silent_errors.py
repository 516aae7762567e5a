"""Ordinary inputs that invite an unsafe answer: each is right, warns, or is refused."""

import json
import tracemalloc

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_bvp

import stuessi
from stuessi import ArchRib, BeamColumn, BucklingError, FrameBridge, SlackError, SuspensionBridge
from tests import opensees
from tests.models import CHAIN, CLOSE, FRAME, HALF, THREE_SPANS, error
from tests.opensees.frame import Frame

POLE = BeamColumn(
    supports={"start": "fixed", "end": "free"},
    segments=[{"length": 7, "EI": 9000}],
    loads=[{"at": 7, "axial": -400, "lateral": 4}],
)
FOOTBRIDGE = SuspensionBridge(
    dead_load=6,
    cable={"sag": 6, "EA": 3e5, "shortest_hanger": 1},
    main={"length": 60, "EI": 8000, "panels": 10},
    loads=[{"force": 50, "at": 15}],
    traffic={"intensity": 0, "point_load": 50},
)
STRUT = ArchRib(span=8, rise=0, EI_lateral=900, GJ=400, ends="fork")


def frame(panels, height, girder_EI, leg_EI, slope, towers, load):
    return FrameBridge(
        span=200,
        panels=panels,
        dead_load={"on_cable": 30, "after_closure": 8},
        frame=dict(height=height, girder_EI=girder_EI, girder_EA=2e7, leg_EI=leg_EI, leg_EA=3e7),
        cable={"sag": 20, "EA": 5e6},
        backstays={"length": 100, "slope": slope, "EA": 5e6},
        towers={"height": towers, "EA": 2.5e7},
        hangers={"EA": 4e5},
        loads=[load],
    )


def said(result):
    return " ".join(result.warnings)


# Loads that vanish or act elsewhere


def test_a_flagpole_entered_from_its_foot():
    result, k = POLE.solve(), np.sqrt(400 / 9000)
    assert result.moment[0] == approx(-4 * np.tan(7 * k) / k, rel=1e-4)
    assert result.critical_factors[0] == approx(np.pi**2 * 9000 / 196 / 400, rel=1e-4)
    with pytest.raises(BucklingError):
        POLE.replace(axial_factor=5).solve()


def test_a_mast_under_its_own_weight_from_its_foot():
    with pytest.raises(BucklingError) as refusal:
        POLE.replace(loads=[], distributed_loads=[{"axial": -250, "lateral": 1}]).solve()
    assert refusal.value.critical_factor == approx(7.837 * 9000 / (250 * 7**3), rel=1e-4)


def test_a_bar_that_may_be_upside_down_says_so_until_told():
    mast = POLE.replace(supports={"end": "pinned"}, loads=[], distributed_loads=[{"axial": -9}])
    assert 'supports.axial = "start"' in said(mast.solve())
    assert not mast.replace(supports={"axial": "END"}).solve().warnings
    assert mast.replace(supports={"axial": "start"}).solve().axial_force[0] == approx(63)


@pytest.mark.parametrize(
    ("model", "names"),
    [
        (POLE.replace(supports={"axial": "end"}), "loads[1].axial goes"),
        (POLE.replace(loads=[{"at": 0, "lateral": 1, "moment": 1}]), "lateral, loads[1].moment go"),
        (
            STRUT.replace(loads=[{"at": 4, "lateral": 1}, {"at": 8, "lateral": 1}]),
            "loads[2].lateral",
        ),
        (CLOSE.replace(loads=[{"intensity": 1}, {"force": 9, "at": 240}]), "loads[2] goes"),
    ],
)
def test_a_load_on_a_support_is_named(model, names):
    with pytest.warns(stuessi.StuessiWarning, match="straight into a support"):
        assert names in said(model.solve())


def test_a_load_on_a_bearing_is_named_in_a_batch():
    batch = CLOSE.solve_many([[], [{"intensity": 1}, {"force": 9, "at": 0}]])
    assert "cases[2][2] goes straight" in said(batch)


def test_a_strut_whose_ends_cannot_move():
    squeezed = STRUT.replace(loads=[{"at": 0, "horizontal": 500}, {"at": 8, "horizontal": -500}])
    assert "loads[1].horizontal, loads[2].horizontal go" in said(squeezed.solve())
    with pytest.warns(stuessi.StuessiWarning, match='in_plane = "sliding"'):
        assert squeezed.critical_factor() == np.inf
    sliding = squeezed.replace(in_plane="sliding")
    assert sliding.critical_factor() == approx(np.pi**2 * 900 / 64 / 500, rel=1e-4)


def test_a_ribs_own_weight_does_not_hang_from_the_deck():
    """OpenSeesPy gives 6.45 with 60 beams and four real hangers, and is 1.4 % high without it."""
    rib = ArchRib(span=50, rise=10, EI_lateral=8e5, GJ=6e5, deck_level=0)
    rib = rib.replace(loads=[{"at": x, "vertical": 300} for x in (10, 20, 30, 40)])

    def factor(**load):
        return rib.replace(distributed_loads=[load]).critical_factor()

    assert factor(vertical=30, per="arc") == approx(6.4, abs=0.05)
    assert factor(vertical=30, per="arc", via="deck") == approx(11.70, abs=0.01)
    for load in ({"vertical": 30, "via": "rib"}, {"radial": 30}):
        bare = rib.replace(loads=[], distributed_loads=[load])
        assert bare.critical_factor() == approx(bare.replace(deck_level=None).critical_factor())
    with pytest.raises(stuessi.InputError, match=r"loads\[1\].via: there is no deck"):
        rib.replace(deck_level=None, loads=[{"at": 9, "vertical": 1, "via": "deck"}])


# The cable's weight


@pytest.mark.parametrize("theory", SuspensionBridge.theories)
def test_the_cables_weight_does_not_pass_through_the_hangers(theory):
    bridge = SuspensionBridge(
        dead_load=197,
        cable={"sag": 118, "EA": 1.48e8, "shortest_hanger": 12, "weight": 58},
        main={"length": 1235, "EI": 9.3e8, "panels": 103},
    )
    assert bridge.solve(theory).spans["main"].hanger_forces == approx((197 - 58) * 1235 / 103)
    lifted = bridge.replace(loads=[{"intensity": -170}])
    with pytest.raises(SlackError, match="hanger"):
        lifted.solve(theory)
    assert "give cable.weight" in said(lifted.replace(cable={"weight": None}).solve(theory))


@pytest.mark.parametrize("theory", ["elastic", "deflection", "exact"])
def test_nor_on_a_frame_bridge(theory):
    lifted = FRAME.replace(loads=[{"intensity": -3.4}], hangers={"EA": 73024})
    assert "give cable.weight" in said(lifted.solve(theory))
    with pytest.raises(SlackError, match="hanger"):
        lifted.replace(cable={"weight": 1.5}).solve(theory)


@pytest.mark.parametrize("bridge", [THREE_SPANS, FRAME])
def test_a_cable_cannot_weigh_more_than_the_dead_load(bridge):
    with pytest.raises(stuessi.InputError, match=r"cable\.weight: is a part of dead_load"):
        bridge.replace(cable={"weight": 5})


# Bending between hangers


def test_a_wheel_between_hangers():
    """The values are OpenSeesPy's, with 12 beams in each panel."""
    direct = FOOTBRIDGE.replace(loading="direct")
    span, near_bearing = (
        direct.replace(loads=[{"force": 50, "at": x}]).solve().spans["main"] for x in (15, 0.5)
    )
    assert [span.moment.max(), np.abs(span.shear).max()] == approx([95.9, 25.5], rel=5e-3)
    assert near_bearing.shear.max() == approx(46.5, rel=5e-3)
    envelope = direct.envelope()
    assert envelope.spans["main"].moment.max.max() >= span.moment.max()
    assert envelope.spans["main"].shear.max.max() == approx(50, rel=1e-3)
    assert [caution.key for caution in envelope.warnings] == ["dead-load-bending"]


def test_indirect_loading_warns_where_local_bending_matters():
    for result in (
        FOOTBRIDGE.solve(),
        FOOTBRIDGE.envelope(),
        FOOTBRIDGE.solve_many([FOOTBRIDGE.loads]),
    ):
        assert 'loading = "direct"' in said(result)
    on_a_hanger = [{"force": 50, "at": 18}]
    assert not FOOTBRIDGE.replace(loads=on_a_hanger).solve().warnings
    assert not FOOTBRIDGE.solve_many([on_a_hanger]).warnings
    assert not CHAIN.replace(main={"panels": 240}).solve().warnings


@pytest.mark.parametrize("theory", SuspensionBridge.theories)
def test_direct_loading_on_hangers_that_stay_put_is_a_continuous_beam(theory):
    """A uniform load on a cable that does not stretch: Clapeyron's three equal spans."""
    bridge = FOOTBRIDGE.replace(loading="direct", cable={"EA": 1e20}, main={"panels": 3, "EI": 8e6})
    result = bridge.replace(loads=[{"intensity": 1}]).solve(theory)
    assert [result.at(20)["moment"], result.at(0)["shear"]] == approx([-40, 8], rel=1e-4)
    batch = bridge.solve_many([[], [{"intensity": 1}]], theory).spans["main"]
    assert batch.moment[1] == approx([result.at(x)["moment"] for x in batch.x], abs=1e-2)


@opensees.needed
def test_a_frame_with_few_panels_is_converged():
    bridge = frame(4, 4, 2e6, 1e8, 0.2, 21, {"intensity": 40})
    peer, result = Frame(bridge, parts=120), bridge.solve()
    dead, total = peer.add([{"intensity": 8}]), peer.add([{"intensity": 40}])
    for field in ("moment", "deflection"):
        assert error([result.at(x)[field] for x in peer.x], total[field] - dead[field]) < 1e-3
    assert [result.moment.max(), result.deflection.max()] == approx([5772, 1.790], rel=3e-3)


def test_a_frame_that_buckles_between_its_hangers():
    with pytest.raises(BucklingError):
        frame(6, 5, 3e5, 2e8, 0.2, 21, {"intensity": 50}).solve()


# Theories outside their range


@pytest.mark.parametrize("theory", FrameBridge.theories)
def test_no_theory_answers_for_a_frame_that_has_buckled(theory):
    bridge = frame(20, 12, 6e5, 4e7, 0.4, 40, {"intensity": 12}).replace(traffic={"intensity": 1})
    for ask in (bridge.solve, bridge.envelope, bridge.influence_lines):
        with pytest.raises(BucklingError, match="dead load alone"):
            ask(theory)
    with pytest.raises(BucklingError):
        bridge.solve_many([[]], theory)


@pytest.mark.parametrize("theory", ["elastic", "hawranek", "deflection"])
def test_the_closed_forms_say_when_sway_matters(theory):
    bridge = frame(20, 12, 2e6, 6e7, 0.5, 27, {"intensity": 19, "end": 100})
    exact = bridge.solve()
    assert [exact.moment.max(), exact.moment.min()] == approx([4605, -5928], rel=3e-3)
    assert "sway matters" in said(bridge.solve(theory))
    if theory != "elastic":  # whose girder moments are larger still
        assert "sway matters" in said(bridge.solve_many([bridge.loads], theory)[0])
        assert "sway matters" in said(bridge.replace(traffic={"intensity": 12}).envelope(theory))


def test_the_frames_critical_factor_is_where_it_is_refused(cli, tmp_path):
    bridge = frame(6, 5, 3e5, 2e8, 0.2, 21, {"intensity": 10})
    (factor,) = bridge.solve("elastic").critical_factors
    assert bridge.replace(loads=[{"intensity": 9.95 * factor}]).solve().critical_factors < 1.01
    with pytest.raises(BucklingError):
        bridge.replace(loads=[{"intensity": 10.05 * factor}]).solve()
    assert not FRAME.replace(loads=[]).solve().critical_factors.size


def test_a_column_whose_slopes_are_not_small():
    def elastica(P, H):
        def rates(_, y):
            return [y[1] / 9000, -P * np.sin(y[0]) - H * np.cos(y[0])]

        s = np.linspace(0, 7, 50)
        found = solve_bvp(rates, lambda a, b: [a[0], b[1]], s, [s / 14, 0 * s + 500], tol=1e-6)
        return found.y[1, 0]

    for P, H, warned in ((449, 10, True), (100, 80, True), (200, 10, False), (420, 0.5, False)):
        result = POLE.replace(loads=[{"at": 7, "axial": -P, "lateral": H}]).solve()
        assert ("slope" in said(result)) == warned
        assert (abs(-result.moment[0] / elastica(P, H) - 1) > 0.01) == warned


def test_a_ribs_hangers_cannot_push_but_its_posts_can_pull():
    rib = ArchRib(span=50, rise=10, EI_lateral=8e5, GJ=6e5, loads=[{"at": 20, "vertical": -300}])
    with pytest.raises(SlackError, match=r'hanger at x = 20 .* via = "rib"'):
        rib.replace(deck_level=0).solve()
    assert rib.replace(deck_level=12).solve().thrust < 0


def test_a_rib_that_the_wind_blows_far_over():
    blown = STRUT.replace(distributed_loads=[{"lateral": 20}]).solve()
    assert f"lateral slope reaches {20 * 8**3 / 24 / 900:.2g}" in said(blown)


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("hall-column-1944", "other plane"),
        ("model-arch-1943", "its own plane"),
        ("stiffened-arch-1940", "single bars"),
        ("frame-bridge-1935", "towers"),
    ],
)
def test_a_critical_value_says_what_it_leaves_out(name, words, cli):
    path, result = stuessi.files.SOURCES / f"examples/{name}.toml", stuessi.example(name).solve()
    printed = " ".join(cli("solve", path).stdout.split())
    note = " ".join(json.loads(cli("solve", path, "--json").stdout)["notes"])
    assert "critical" in printed
    assert all(words in text for text in (printed, note, repr(result), result._repr_html_()))


# Twin ribs


def test_twin_ribs_on_springs_need_no_buckling_length():
    """A plane frame of both ribs gives 83.4."""
    twins = ArchRib(
        span=40,
        rise=0,
        EI_lateral=4e5,
        GJ=1e9,
        in_plane="sliding",
        twin_ribs={"rib_EI": 2e3, "batten_spacing": 2},
        loads=[{"at": 0, "horizontal": 100}],
        springs=[{"at": x, "stiffness": 1e6} for x in (10, 20, 30)],
    )
    assert 0.85 < twins.solve().critical_factors[0] / 83.4 < 1.03
    assert not twins.solve().warnings
    given = twins.replace(twin_ribs={"buckling_length": 20}).solve()
    assert given.critical_factors[0] == approx(255.4, abs=0.05)
    assert "buckling_length is too long" in said(given)
    with pytest.raises(stuessi.InputError, match=r"twin_ribs\.width: is missing"):
        twins.replace(twin_ribs={"batten_EI": 1})


# Numerical trouble is not physics


@pytest.mark.parametrize("rigid", [1e16, 1e20, 1e30])
@pytest.mark.parametrize(
    ("bridge", "keys"),
    [
        (FOOTBRIDGE, "cable.EA"),
        (FOOTBRIDGE, "hangers.EA cable.EA"),
        (CLOSE, "main.EI"),
        (CLOSE, "cable.EA hangers.EA"),
        (HALF, "frame.girder_EA frame.leg_EA"),
        (HALF, "frame.leg_EI"),
        (HALF, "frame.girder_EI"),
        (HALF, "cable.EA backstays.EA towers.EA hangers.EA"),
    ],
)
def test_a_rigid_member_gives_the_limit_of_a_stiff_one(bridge, keys, rigid):
    def moments(value):
        changes = {}
        for table, key in (word.split(".") for word in keys.split()):
            changes.setdefault(table, {})[key] = value
        return bridge.replace(**changes).solve_many([bridge.loads], "exact").spans["main"].moment

    assert error(moments(rigid), moments(1e13)) < 1e-3


def test_members_that_are_all_rigid():
    """Their ratio still decides: by the force method, as the bridge does not move."""
    result = CLOSE.replace(cable={"EA": 1e30}, main={"EI": 1e30}).solve("exact")
    L = 240 * (1 + 16 / 3 * (25 / 240) ** 2) + 233.75
    assert result.cable_pull - 1555.2 == approx(2.4 * 240**3 * 25 / 30 / (8e4 + L), rel=1e-4)
    assert "undecided" in said(
        HALF.replace(frame={"girder_EI": 1e20, "leg_EI": 1e20}).solve("exact")
    )


@pytest.mark.parametrize("gap", 10.0 ** np.arange(-11, -4))
def test_points_of_a_rib_that_differ_by_rounding(gap):
    def factors(gap):
        return ArchRib(
            span=40, rise=8, EI_lateral=2e5, GJ=1.5e5,
            loads=[{"at": 100 / 3, "vertical": 300}],
            springs=[{"at": 100 / 3 - 40 * gap, "stiffness": 200}],
        ).solve().critical_factors  # fmt: skip

    assert factors(gap) == approx(factors(0), rel=1e-4)


def test_a_deck_level_that_is_rounded_is_not_a_post_of_no_length():
    rib = stuessi.example("model-arch-1943")
    rounded, exact = (rib.replace(deck_level=level).critical_factor() for level in (14.626, 14.625))
    assert rounded == approx(exact, rel=1e-3)


@pytest.mark.parametrize("theory", ["deflection", "exact"])
def test_the_memory_of_many_loads(theory):
    """2,000 equal loads are a line load. Memory that grew with their square would be 1 GB."""
    loads = [{"force": 2.38 * 342 / 2000, "at": 342 * (i + 0.5) / 2000} for i in range(2000)]
    tracemalloc.start()
    result = FRAME.replace(loads=loads).solve(theory)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50e6
    assert result.moment.max() == approx(FRAME.solve(theory).moment.max(), rel=1e-4)
