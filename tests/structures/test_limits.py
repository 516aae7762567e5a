"""Utilisations, a column's segments, movements and modal masses."""

import math

import numpy as np
import pytest

import stuessi
from tests.models import CHAIN, HALF

pytestmark = pytest.mark.filterwarnings("ignore::stuessi.StuessiWarning")

LENGTH = 6
EI = 9000
THRUST = 800
LINE_LOAD = 5
STRUT = stuessi.BeamColumn(
    supports={"start": "pinned", "end": "pinned"},
    segments=[{"length": LENGTH, "EI": EI}],
    loads=[{"at": 0, "axial": THRUST, "case": "roof"}],
    distributed_loads=[{"lateral": LINE_LOAD, "case": "wind"}],
)
EULER = math.pi**2 * EI / LENGTH**2


def strut_moment(thrust, line_load, x=LENGTH / 2):
    """Timoshenko's closed form."""
    k = math.sqrt(thrust / EI)
    return line_load / k**2 * (math.cos(k * (x - LENGTH / 2)) / math.cos(k * LENGTH / 2) - 1)


def by_quantity(result):
    return {one.quantity: one for one in result.utilisations}


def test_a_struts_utilisations_are_those_of_the_closed_form():
    limits = [{"member": "bar", "axial": 2000, "moment": 50}]
    result = STRUT.replace(limits=limits, least_critical_factor=3).solve()
    found = by_quantity(result)
    moment = strut_moment(THRUST, LINE_LOAD)
    assert found["moment"].effect == pytest.approx(moment, rel=1e-4)
    assert found["axial_and_moment"].utilisation == pytest.approx(0.4 + moment / 50, rel=1e-4)
    assert found["critical_factor"].utilisation == pytest.approx(3 * THRUST / EULER, rel=1e-4)
    shares = [one.utilisation for one in result.utilisations]
    assert shares == sorted(shares, reverse=True)


def test_a_rib_has_a_check_of_stability_for_each_plane():
    """A straight rib is Euler's strut in either plane."""
    rib = stuessi.ArchRib(
        points=[(0, 0), (LENGTH, 0)],
        in_plane="sliding",
        ends="fork",
        EI_in_plane=2 * EI,
        EI_lateral=EI,
        GJ=EI,
        loads=[{"at": 0, "horizontal": THRUST}],
        least_critical_factor=3,
    )
    found = {one.span: one.utilisation for one in rib.solve().utilisations}
    lateral = 3 * THRUST / EULER
    assert found == pytest.approx({"out of plane": lateral, "in plane": lateral / 2}, rel=1e-3)


def test_a_limit_holds_only_in_its_part():
    result = STRUT.replace(limits=[{"member": "bar", "end": 1.5, "moment": 50}]).solve()
    (found,) = result.utilisations
    assert found.x == 1.5
    assert found.effect == pytest.approx(strut_moment(THRUST, LINE_LOAD, 1.5), rel=1e-3)


def test_forces_are_judged_in_the_ultimate_state_and_deflections_in_service():
    combinations = [
        {"name": "U", "limit_state": "ultimate", "factors": {"roof": 1, "wind": 1}},
        {"name": "S", "limit_state": "service", "factors": {"wind": 3}},
        {"name": "V", "limit_state": "ultimate", "factors": {"roof": 1.5, "wind": 1.2}},
    ]
    limits = [{"member": "bar", "moment": 50, "deflection": 0.02}]
    found = by_quantity(
        STRUT.replace(limits=limits, combinations=combinations).solve_combinations()
    )
    assert (found["moment"].combination, found["deflection"].combination) == ("V", "S")
    assert found["moment"].effect == pytest.approx(strut_moment(1200, 6), rel=1e-4)
    assert found["deflection"].effect == pytest.approx(5 * 15 * LENGTH**4 / 384 / EI, rel=1e-4)


def test_a_cables_effect_includes_the_dead_load():
    """Under the dead load alone, H = g l² / (8 f), and the tension is H / cos(slope)."""
    model = CHAIN.replace(loads=[], limits=[{"member": "cable", "span": "main", "axial": 1e4}])
    length = model.main.length
    slope = 4 * model.cable.sag / length * (1 - 1 / model.main.panels)  # of the end chord
    tension = model.dead_load * length**2 / (8 * model.cable.sag) * math.hypot(1, slope)
    assert model.solve().utilisations[0].effect == pytest.approx(tension, rel=1e-6)


def test_a_sum_of_shares_takes_the_forces_of_one_section():
    """A leg's moment is largest at its top, and its axial force is the same all along."""
    limits = [{"member": "legs", "span": "left", "axial": 2000, "moment": 9000}]
    found = by_quantity(HALF.replace(limits=limits).solve())
    alone = found["axial"].utilisation + found["moment"].utilisation
    assert found["axial_and_moment"].x == pytest.approx(HALF.frame.height)
    assert found["axial_and_moment"].utilisation == pytest.approx(alone, rel=1e-3)


@pytest.mark.parametrize(
    ("changes", "named"),
    [
        ({"limits": [{"member": "cable", "axial": 1}]}, r"limits\[1\]\.member"),
        ({"limits": [{"member": "bar"}]}, "limits nothing"),
        ({"limits": [{"member": "bar", "moment": -5}]}, r"limits\[1\]\.moment"),
        ({"limits": [{"member": "bar", "torsion": 5}]}, r"limits\[1\]\.torsion"),
        ({"limits": [{"member": "bar", "start": 7, "moment": 5}]}, r"limits\[1\]\.start"),
        ({"combinations": [{"name": "U", "factors": {"traffic": 1.5}}]}, "traffic"),
        ({"combinations": [{"name": "U", "limit_state": "ULS"}]}, "limit_state"),
        (
            {
                "limits": [{"member": "bar", "deflection": 1}],
                "combinations": [{"name": "U", "limit_state": "ultimate", "factors": {"wind": 1}}],
            },
            "which no combination has",
        ),
    ],
)
def test_a_bad_limit_or_factor_is_refused_by_name(changes, named):
    with pytest.raises(stuessi.InputError, match=named):
        STRUT.replace(**changes)


def test_each_segment_of_a_cantilever_has_its_force_and_buckling_length():
    column = stuessi.BeamColumn(
        supports={"start": "free", "end": "fixed"},
        segments=[{"length": 2, "EI": EI}, {"length": 4, "EI": EI}],
        loads=[{"at": 0, "axial": 100}],
    )
    for segment in column.solve().segments:
        assert segment.axial_force == pytest.approx(100)
        assert segment.buckling_length == pytest.approx(2 * LENGTH, rel=1e-5)


def test_a_tower_top_moves_as_far_as_its_backstay_stretches():
    """A stay of length s at the angle a lets its top move by ΔH s / (EA cos² a)."""
    model = CHAIN.replace(cable={"section": "constant"})
    result = model.solve("exact")
    stay = math.hypot(model.left.length, model.left.drop)
    added = result.cable_tensions["left"] - result.cable_pull_dead * stay / model.left.length
    expected = added * stay / model.cable.EA * stay / model.left.length
    assert result.movements["left_tower"] == pytest.approx(expected, rel=5e-3)


def test_an_antisymmetric_sine_has_half_the_spans_mass():
    model = CHAIN.replace(mass=0.55, main={"panels": None})
    modes = model.vibration("melan")
    length = model.main.length
    assert modes.modal_masses[0] == pytest.approx(0.55 * length / 2, rel=1e-3)
    assert modes.modal_loads[0] == pytest.approx(2 * length / math.pi, rel=1e-3)
    assert any("torsional" in note for note in modes.notes)


def test_all_modes_up_to_a_frequency_are_found():
    model = CHAIN.replace(mass=0.55)
    many = model.vibration(modes=20).frequencies
    assert many[-1] > 3
    assert model.vibration(up_to=3).frequencies == pytest.approx(many[many <= 3], rel=2e-3)


def test_a_flat_arch_first_vibrates_as_its_girder_would_over_half_the_span():
    """The antisymmetric mode leaves the thrust H as it is: m ω² = EI k⁴ − H k², k = 2π/l."""
    arch = stuessi.StiffenedArch(
        span=60, rise=1.5, panels=24, EI=6e6, crown_post=30, dead_load=30, mass=3
    )
    k = 2 * np.pi / 60
    thrust = 30 * 60**2 / (8 * 1.5)
    expected = np.sqrt((6e6 * k**4 - thrust * k**2) / 3) / (2 * np.pi)
    assert arch.vibration().frequencies[0] == pytest.approx(expected, rel=0.01)


def test_a_note_names_what_no_limit_covers():
    limits = [
        {"member": "bar", "end": 2, "moment": 50},
        {"member": "bar", "start": 3, "moment": 50},
        {"member": "bar", "axial": 2000, "shear": 90},
    ]
    (note,) = (n for n in STRUT.replace(limits=limits).solve().notes if n.key == "not-limited")
    assert note == "no limit is given for: bar from 2 to 3: moment; bar: deflection"


def test_an_arch_under_traffic_keeps_its_notes_and_its_springings_moments():
    arch = stuessi.StiffenedArch(
        span=48,
        rise=8,
        panels=4,
        crown_post=1,
        EI=2e6,
        arch_EI=3e5,
        arch_joints="rigid",
        springings="fixed",
        dead_load=60,
        traffic={"intensity": 20},
        limits=[{"member": "arch", "axial": 9000, "moment": 900}],
    )
    envelope = arch.envelope()
    assert "arch-buckling-unchecked" in [note.key for note in envelope.notes]
    couple = envelope.reactions["left_springing"].moment
    assert couple.max == pytest.approx(-envelope.arch_moments.min[0], rel=1e-3)

    check = by_quantity(envelope)["axial_and_moment"]
    assert check.parts["axial"] / 9000 + check.parts["moment"] / 900 == pytest.approx(check.effect)
    again = by_quantity(arch.replace(loads=check.loads, traffic=None).solve())
    assert again["axial_and_moment"].effect == pytest.approx(check.effect, rel=2e-3)
