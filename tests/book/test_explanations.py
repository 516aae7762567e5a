"""Where the book says "because", take the cause away and see that the effect goes."""

import numpy as np
import pytest
from pytest import approx

import stuessi
from book.printed.frame_1935 import added

COLUMN, ARCH, BRIDGE, RIB, FRAME = map(
    stuessi.example,
    [
        "hall-column-1944",
        "stiffened-arch-1940",
        "chain-bridge-1940",
        "model-arch-1943",
        "frame-bridge-1935",
    ],
)
HALF = FRAME.replace(loads=[{"intensity": 2.38, "end": 171}])


def quarter(theory, **changes):
    return BRIDGE.replace(main={"panels": 48}).replace(**changes).solve(theory).at(60)["moment"]


def test_the_columns_panels_err_because_the_axial_load_bends_the_moment_diagram():
    def error(model):
        return model.worksheet().deflection[0] / model.solve().deflection[0] - 1

    assert error(COLUMN) < -0.005
    assert error(COLUMN.replace(axial_factor=0)) == approx(0, abs=1e-5)


def test_a_soft_footing_raises_the_moment_only_through_the_axial_loads():
    soft = COLUMN.replace(supports={"end": {"rotation_spring": 1e5}})
    assert soft.solve().moment[-1] > 1.5 * COLUMN.solve().moment[-1]
    assert soft.replace(axial_factor=0).solve().moment[-1] == approx(3100)


def test_the_arch_is_weaker_because_it_slopes_and_its_posts_lean():
    def ratio(**changes):
        new, old = (
            ARCH.replace(**changes).solve(t).critical_thrusts[0] for t in ("improved", "classical")
        )
        return new / old

    assert ratio() < ratio(crown_post=1e9) < 0.9
    assert ratio(rise=1e-3) == approx(1, abs=1e-4)


def test_the_deflection_theory_saves_because_the_cable_is_taut():
    slack = {"dead_load": 5.4e-4, "loads": [{"intensity": 2.4e-4, "end": 120}]}
    assert quarter("melan") < 0.3 * quarter("elastic")
    assert quarter("melan", **slack) == approx(quarter("elastic", **slack), rel=1e-3)


def test_the_gain_over_rode_is_the_tilt_of_the_hangers():
    assert quarter("improved") < 0.9 * quarter("rode")
    tall = {"cable": {"shortest_hanger": 1e4}}
    assert quarter("improved", **tall) == approx(quarter("rode", **tall), rel=0.005)


def test_the_held_end_matters_because_of_the_force_that_it_takes():
    def gap(hanger):
        left, right = (
            quarter("exact", cable={"shortest_hanger": hanger}, main={"held": end})
            for end in ("left", "right")
        )
        return abs(left / right - 1)

    assert gap(2) > 0.02
    assert gap(2000) < 0.001


def test_the_improved_theory_errs_by_terms_that_grow_with_the_deflection():
    small = {"loads": [{"intensity": 0.0024, "end": 120}]}
    assert quarter("improved", **small) == approx(quarter("exact", **small), rel=0.002)


def test_an_eccentric_bearing_acts_through_the_first_hanger():
    centred, offset = (BRIDGE.replace(main={"eccentricity": e}).solve("melan") for e in (0, 1.8))
    lost = centred.spans["main"].hanger_forces - offset.spans["main"].hanger_forces
    assert lost.argmax() == 0
    assert lost[0] > 3 * np.abs(lost[1:-1]).max()


def test_side_spans_give_way_by_straightening():
    def sunk(**side):
        full = BRIDGE.replace(loads=[{"intensity": 2.4}], left=side, right=side)
        return full.solve("melan").at(120)["deflection"]

    assert sunk(drop=25, EI=1e6) > 3 * sunk(drop=25)
    assert sunk(drop=25, EI=1e12) == approx(sunk(drop=25), rel=0.03)


def test_a_spring_at_the_crown_leaves_the_antisymmetric_mode_alone():
    braced = RIB.replace(springs=[{"at": 40, "stiffness": 10}])
    assert braced.critical_factor() == approx(RIB.solve().critical_factors[1], rel=1e-4)


def test_hangers_help_the_rib_because_they_lean():
    assert RIB.replace(deck_level=0).critical_factor() > 2 * RIB.critical_factor()
    assert RIB.replace(deck_level=-1e6).critical_factor() == approx(RIB.critical_factor(), rel=1e-3)


def test_hawraneks_constants_err_because_of_the_crown():
    level = FRAME.replace(frame={"crown_height": 30})
    paper, mended = (level.solve(t).at(171)["moment"] for t in ("hawranek", "deflection"))
    assert paper == approx(mended)


@pytest.mark.parametrize("cause", ["legs", "late dead load"])
def test_each_named_cause_lowers_the_frames_exact_thrust(cause):
    def gap(model):
        return 1 - added(model.solve("exact"))[0] / added(model.solve("deflection"))[0]

    without = {
        "legs": {"frame": {"leg_EI": 30 * FRAME.frame.leg_EI}},
        "late dead load": {"dead_load": {"on_cable": 3.72, "after_closure": 0}},
    }
    assert 0 < gap(FRAME.replace(**without[cause])) < 0.8 * gap(FRAME)


def test_the_thrusts_differ_because_the_hangers_pull_the_frame_back():
    def difference(model):
        return -np.diff(model.solve("exact").frame_thrust)[0]

    assert difference(HALF) > 25
    assert abs(difference(HALF.replace(towers={"height": 200}))) < 3


def test_a_flatter_cable_sinks_further_because_it_stretches_and_warms():
    footbridge = stuessi.load_text(stuessi.files.template("suspension-bridge"))

    def gain(model):
        deep, flat = (
            model.replace(cable={"sag": sag}).envelope().spans["main"].deflection.max.max()
            for sag in (12, 10)
        )
        return flat / deep

    assert (
        gain(footbridge) > 1 > gain(footbridge.replace(cable={"EA": 1e12, "thermal_expansion": 0}))
    )


def test_a_tie_cancels_the_classical_effect_and_its_hangers_much_of_the_rest():
    tied = stuessi.StiffenedArch(span=60, rise=11, panels=12, EI=2e6, girder="tie", dead_load=120)
    tied = tied.replace(loads=[{"intensity": 30, "end": 30}])
    upright = tied.replace(girder="held", crown_post=1e9)
    elastic, classical, improved = (tied.solve(t).at(15)["moment"] for t in tied.theories[:3])
    whole, without_tan = (
        1 / upright.solve(t).critical_thrusts[0] for t in ("improved", "classical")
    )
    assert classical == approx(elastic, rel=1e-9)
    assert 0 < improved / elastic - 1 < (whole - without_tan) * tied.solve().thrust / 2


def test_over_the_tower_a_slender_continuous_girder_closes_the_kink_and_a_stiffer_draws_more():
    def moments(EI):
        side = {"length": 100, "drop": 31, "EI": EI}
        bridge = stuessi.SuspensionBridge(
            dead_load=60,
            cable={"sag": 30, "EA": 1.2e7, "shortest_hanger": 3},
            main={"length": 300, "EI": EI},
            left=side,
            right=side,
            loads=[{"intensity": 5, "end": 100}, {"span": "left", "intensity": 5}],
        )
        simple = bridge.solve()
        kink = simple.at(1)["deflection"] + simple.at(99, span="left")["deflection"]
        found = -bridge.replace(continuous=True).solve().at(0)["moment"]
        taut = simple.cable_pull * (1 + 0.42**2)  # Rode's term, at the cable's mean slope there
        c = np.sqrt(EI / taut)
        rough = kink / 2 * np.sqrt(simple.cable_pull * EI)
        return found, rough, kink * EI / c / (2 - c / 100 - c / 300)

    (limp, *estimates), (stiff, *others) = moments(4e5), moments(6e6)
    for found, (rough, better) in ((limp, estimates), (stiff, others)):
        assert abs(found - better) < (found - rough) / 2  # most of the gap
    assert stiff > 2 * limp
