"""Answers that are easily wrong, or right for the model and wrong for the structure.

Unless a test says otherwise, its values come from a separate corotational model on two meshes.
"""

import numpy as np
import pytest
from pytest import approx

import stuessi
from stuessi.files import template
from stuessi.plots import diagrams

FOOTBRIDGE = stuessi.SuspensionBridge(
    dead_load=9,
    loading="direct",
    cable={"sag": 12, "EA": 6.4e5, "shortest_hanger": 1.5, "weight": 0.3},
    main={"length": 120, "EI": 4e5, "panels": 24},
    left={"length": 35, "drop": 14},
    right={"length": 35, "drop": 14},
)
DECK_ARCH = stuessi.StiffenedArch(span=60, rise=11, panels=12, EI=6e6, crown_post=1.5)
STRUT = stuessi.BeamColumn(
    supports={"start": "pinned", "end": "pinned"},
    segments=[{"length": 8, "EI": 9000}],
    loads=[{"at": 0, "axial": 810}],
)


def keyed(cautions):
    return {caution.key: caution for caution in cautions}


def governing(result, member, quantity):
    (row,) = (r for r in result.governing() if (r.member, r.quantity) == (member, quantity))
    return row


def test_one_soft_panel_does_not_soften_the_rest():
    loads = [{"force": 100, "at": x} for x in range(5, 60, 5)]
    arch = DECK_ARCH.replace(EI=[6e6] * 11 + [30], arch_EA=8e6, dead_load=30, loads=loads)
    result = arch.solve()
    assert [result.moment.min(), result.thrust] == approx([-293.3, 2072.9], rel=1e-3)
    assert result.deflection.max() == approx(0.0294, abs=5e-5)
    assert arch.replace(EI=[6e6] * 11 + [10]).solve().critical_factors[0] > 1


@pytest.mark.parametrize(("soft", "factor"), [(1, 11.83), (0.3, 11.7)])
def test_a_frame_with_nearly_pinned_feet(soft, factor):
    result = stuessi.ArchRib(
        points=[[0, 0], [0, 0.01], [0, 6], [10, 8], [20, 6], [20, 0.01], [20, 0]],
        EI_in_plane=[soft, 5e4, 5e4, 5e4, 5e4, soft],
        EI_lateral=1e6,
        GJ=1e6,
        distributed_loads=[{"vertical": 12}],
    ).solve()
    assert result.in_plane_critical_factors[0] == approx(factor, rel=1e-3)
    assert result.in_plane_deflection.max() == approx(0.1284, rel=2e-3)
    assert result.in_plane_moment.max() == approx(197.2, rel=1e-3)


def test_an_envelope_finds_a_peak_between_its_first_stations():
    bridge = stuessi.SuspensionBridge(
        dead_load=30,
        loading="direct",
        cable={"sag": 8, "EA": 2e6, "shortest_hanger": 1.5, "weight": 1},
        main={"length": 84, "panels": 14, "EI": 3e3},
        left={"length": 25, "drop": 9},
        right={"length": 25, "drop": 9},
        traffic={"axles": [{"force": 60, "at": 0}, {"force": 60, "at": 3}]},
    )
    span = bridge.envelope().spans["main"]
    assert span.moment.max.max() == approx(89.55, rel=1e-3)
    assert (np.diff(span.x) > 0).all()
    top = span.moment.max.argmax()
    again = bridge.replace(loads=span.moment.max_loads[top]).solve()
    assert again.at(span.x[top])["moment"] == approx(span.moment.max[top], rel=1e-3)


@pytest.mark.parametrize(("case", "factor"), [("Dead", "Dead"), ("Dead", "dead"), ("dead", "DEAD")])
def test_the_dead_case_in_any_letter_case(case, factor):
    solved = FOOTBRIDGE.replace(
        loads=[{"case": case, "intensity": 1}],
        combinations=[{"name": "ULS", "factors": {factor: 1.35}}],
    ).solve_combinations()
    assert solved.combinations["ULS"].cable_tension == approx(2101.8, rel=1e-3)
    assert "unused-case" not in keyed(solved.warnings)


def test_other_cases_keep_their_letter_case_and_leave_the_dead_load_with_a_note():
    bridge = FOOTBRIDGE.replace(
        loads=[{"case": "G", "intensity": 1}, {"case": "g", "intensity": 2}],
        combinations=[{"name": "ULS", "factors": {"G": 1.35, "g": 1.5}}],
    )
    assert [load.intensity for load in bridge.combination("ULS").loads] == [1.35, 3]
    assert "dead-load-unfactored" in keyed(bridge.solve_combinations().notes)


def test_the_free_sag_with_backstays_that_sag():
    side = {"length": 180, "drop": 55}
    bridge = stuessi.SuspensionBridge(
        dead_load=110,
        cable={"sag": 50, "EA": 3e7, "shortest_hanger": 3, "weight": 13},
        main={"length": 500, "EI": 1.5e8, "panels": 40},
        left=side,
        right=side,
    )
    result = bridge.solve()
    assert result.free_sag == approx(44.39, rel=2e-4)
    assert "backstays-sag" not in keyed(result.warnings)
    far = {"length": 600, "drop": 55}
    warning = keyed(bridge.replace(left=far, right=far).solve().warnings)["backstays-sag"]
    H, w = 110 * 500**2 / 400, 13
    ernst = 2 * (w * 600) ** 2 * 600 / (12 * H**3) / (1700 / 3e7)
    assert f"{ernst:.0%} more flexible" in warning


@pytest.mark.parametrize("theory", ["melan", "rode", "improved"])
def test_older_theories_give_an_envelope_with_hangers_that_stretch(theory):
    bridge = FOOTBRIDGE.replace(hangers={"EA": 5e4}, traffic={"intensity": 5})
    largest = bridge.envelope(theory).spans["main"].moment.max.max()
    assert largest == approx(556.6 if theory == "melan" else 514.5, rel=0.06)
    assert largest > (556.6 if theory == "melan" else 0.99 * 514.5)


@pytest.mark.parametrize("theory", ["elastic", "deflection", "exact"])
def test_the_legs_total_moment_balances_the_girders_at_the_corner(theory):
    frame = stuessi.load_text(template("frame-bridge")).replace(loads=[{"intensity": 15}])
    result = frame.solve(theory)
    at_corner = result.moment[0] + result.moment_dead[0]
    assert governing(result, "legs", "moment with dead load").min.value == approx(at_corner, 1e-3)


def test_a_residual_that_is_not_computed_is_left_out():
    unloaded = stuessi.ArchRib(span=40, rise=8, EI_lateral=3e5, GJ=1e5)
    assert list(unloaded.solve().residuals()) == ["lateral forces on the rib"]
    both = unloaded.replace(
        distributed_loads=[{"case": "G", "vertical": 10}],
        combinations=[{"name": "none"}, {"name": "G", "factors": {"G": 1}}],
    )
    assert len(both.solve_combinations().residuals()) == 2


def test_a_flat_arch_gives_the_load_at_which_it_really_fails():
    arch = stuessi.StiffenedArch(
        span=45, rise=3.6, panels=10, EI=3e6, crown_post=0.6, arch_EA=6e6, dead_load=110
    )
    result = arch.solve()
    assert result.critical_load == approx(610.6, rel=1e-3)
    assert result.critical_factors == approx([610.6 / 110], rel=1e-3)
    assert "610.5" in keyed(result.warnings)["deflects-first"]
    assert "deflects-first" in keyed(arch.replace(dead_load=None).solve().warnings)


def test_the_critical_load_factor_covers_a_single_bar():
    """Euler's load of the steepest bar, whose force the dead load gives."""
    result = DECK_ARCH.replace(dead_load=120, arch_EI=9e4).solve()
    secant = np.hypot(1, 4 * 11 / 60 * (1 - 1 / 12))
    euler = np.pi**2 * 9e4 / (5 * secant) ** 2
    assert result.critical_factors == approx([euler / (120 * 60**2 / 88 * secant)], rel=5e-3)


def test_a_rib_that_deflects_before_it_buckles_laterally():
    """OpenSeesPy in three dimensions gives 1.6467."""
    rib = stuessi.ArchRib(
        span=60,
        rise=8.4,
        EI_in_plane=4e5,
        EI_lateral=1e6,
        GJ=1.5e4,
        EA=2.7e6,
        distributed_loads=[{"vertical": 55}],
    )
    result = rib.solve()
    assert result.deflected_critical_factor == approx(1.6467, rel=2e-3)
    assert governing(result, "stability", "critical factor sideways, deflected").min.value < 1.65
    with pytest.raises(stuessi.BucklingError, match="deflects in its plane"):
        rib.replace(distributed_loads=[{"vertical": 55 * 1.665}]).solve()


def test_an_imperfection_that_cancels_the_wind():
    """The closed form is q EI/P (sec u − 1) + P e/(1 − P/P_E)."""
    u, euler = 4 * np.sqrt(810 / 9000), np.pi**2 * 9000 / 64
    worst = 3 * 9000 / 810 * (1 / np.cos(u) - 1) + 810 * 0.032 / (1 - 810 / euler)
    column = STRUT.replace(imperfection={"bow": 0.032}, distributed_loads=[{"lateral": -3}])
    assert f"{worst:.4g}" in keyed(column.solve().warnings)["imperfection-relieves"]
    assert not column.replace(imperfection={"bow": -0.032}).solve().warnings

    either_way = column.replace(
        imperfection={"signs": "worst"},
        distributed_loads=[{"case": "W", "lateral": 3}],
        combinations=[{"name": n, "factors": {"W": f}} for n, f in (("left", -1), ("right", 1))],
    ).solve_combinations()
    row = governing(either_way, "bar", "moment")
    assert [row.min.value, row.max.value] == approx([-worst, worst], rel=1e-4)
    assert (row.min.cause, row.max.cause, either_way.warnings) == ("left", "right", ())


def test_an_envelope_with_and_without_the_permanent_loads():
    bridge = FOOTBRIDGE.replace(loads=[{"case": "dead", "intensity": 2}], traffic={"intensity": 4})
    assert "dead-loads-left-out" in keyed(bridge.envelope().warnings)
    assert "loads-left-out" in keyed(bridge.replace(loads=[{"intensity": 2}]).envelope().notes)
    with_them = bridge.replace(traffic={"with_loads": True}).envelope()
    assert with_them.cable_tension.max == approx(2310.2, rel=1e-3)
    assert not keyed(with_them.warnings + with_them.notes).keys() & {"dead-loads-left-out"}


def test_dead_load_that_lies_on_the_girder():
    solved = stuessi.StiffenedArch(
        span=40,
        rise=8,
        panels=5,
        crown_post=1,
        EI=2e6,
        dead_load=120,
        combinations=[{"name": "ULS", "factors": {"dead": 1.35}}],
    ).solve_combinations()
    *_, largest, _, smallest = keyed(solved.warnings)["dead-load-bending"].split()
    assert [float(largest), float(smallest)] == approx([971, -1074], rel=3e-3)
    assert governing(solved, "stability", "critical thrust of the whole").min.cause == "any loads"


def test_a_ribs_frequencies_name_their_plane():
    rib = stuessi.ArchRib(
        span=60,
        rise=12,
        in_plane="hinged",
        EI_in_plane=4e5,
        EI_lateral=8e6,
        GJ=1e6,
        EA=8e6,
        distributed_loads=[{"vertical": 25}],
        distributed_masses=[{"mass": 2.55}],
    )
    result = rib.solve()
    assert result.in_plane_frequencies[0] == approx(0.4442, rel=1e-3)
    assert "lateral frequency 1" in [row.key.label for row in result.summary()]
    assert "lateral-modes-only" in keyed(rib.replace(EI_in_plane=None, EA=None).solve().notes)
    assert "loads-without-mass" not in keyed(rib.replace(units={"length": "m"}).solve().notes)
    without_deck = rib.replace(units={"length": "m"}, distributed_masses=[{"mass": 0.5}])
    assert "loads-without-mass" in keyed(without_deck.solve().notes)


def test_a_restrained_decks_mass_counts_only_in_the_plane():
    own = {"mass": 0.5}
    rib = stuessi.ArchRib(
        span=60,
        rise=12,
        deck_level=0,
        EI_in_plane=4e6,
        EI_lateral=2e6,
        GJ=1e6,
        distributed_loads=[{"vertical": 20}],
        distributed_masses=[own],
    )
    light = rib.solve()
    assert "masses-on-rib" in keyed(light.notes)

    # Four times the mass halves a frequency.
    deck = {"mass": 1.5, "via": "deck"}
    heavy = rib.replace(distributed_masses=[own, deck]).solve()
    assert heavy.frequencies == approx(light.frequencies)
    assert heavy.in_plane_frequencies == approx(light.in_plane_frequencies / 2)
    assert "masses-on-rib" not in keyed(heavy.notes)
    assert not rib.replace(distributed_masses=[deck]).solve().frequencies.size
    with pytest.raises(stuessi.InputError, match=r"distributed_masses\[1\].via: there is no deck"):
        rib.replace(distributed_masses=[deck], deck_level=None)


def test_notes_of_combinations_do_not_contradict_each_other():
    solved = stuessi.ArchRib(
        span=40,
        rise=8,
        in_plane="three-hinged",
        EI_in_plane=2e5,
        EI_lateral=3e5,
        GJ=1e5,
        distributed_loads=[
            {"case": "G", "vertical": 10},
            {"case": "W", "lateral": 0.3, "radial": -14},
        ],
        combinations=[
            {"name": "wind", "factors": {"G": 0.9, "W": 1.5}},
            {"name": "G", "factors": {"G": 1.35}},
        ],
    ).solve_combinations()
    planes = [note for note in solved.notes if note.key == "governing-plane"]
    assert planes == ['in "G": buckling in the arch\'s plane governs']


@pytest.mark.parametrize(
    ("model", "key"),
    [
        (
            STRUT.replace(supports={"axial": "end"}, loads=[{"at": 0, "axial": -9}]),
            "wholly-in-tension",
        ),
        (STRUT, "no-imperfection"),
        (DECK_ARCH.replace(dead_load=100), "rigid-arch"),
        (DECK_ARCH.replace(dead_load=100, arch_EI=2e6), "pinned-arch"),
        (stuessi.load_text(template("arch-rib")).replace(EI_in_plane=2e6), "rigid-axis"),
        (stuessi.load_text(template("arch-rib")), "rib-without-girder"),
        (DECK_ARCH.replace(girder="tie", crown_post=None, dead_load=100), "rigid-tie"),
        (
            DECK_ARCH.replace(girder="tie", crown_post=None, dead_load=100, temperature=9),
            "arch-alone-heated",
        ),
        (DECK_ARCH.replace(crown_tie=True, dead_load=100), "girder-restrains-crown"),
    ],
)
def test_an_assumption_that_matters_is_noted(model, key):
    assert key in keyed(model.solve().notes)


def test_a_mass_in_other_units():
    for mass, units, is_odd in [
        (0.917, "m", False),
        (917, "m", True),
        (9, "", True),
        (0.28, "ft", False),
    ]:
        bridge = FOOTBRIDGE.replace(mass=mass, units={"length": units})
        assert ("mass-units" in keyed(bridge.vibration(modes=1).warnings)) == is_odd
    rib = stuessi.load_text(template("arch-rib"))
    assert "mass-units" not in keyed(rib.solve().warnings)
    assert "mass-units" in keyed(rib.replace(distributed_masses=[{"mass": 350}]).solve().warnings)


def test_a_cantilevers_modes_are_not_called_symmetric():
    result = STRUT.replace(supports={"start": "free", "end": "fixed"}, axial_factor=0).solve()
    _, labels = diagrams(result, field="modes").get_legend_handles_labels()
    assert labels == ["mode 1", "mode 2", "mode 3"]


@pytest.mark.parametrize("mirrored", [False, True])
def test_a_lateral_spring_at_a_columns_end(mirrored):
    """A pinned bar tips over as a rigid body at P = k l, and the spring takes F/(1 − P/kl)."""
    ends, at, push = (("pinned", "free"), 8, -1) if mirrored else (("free", "pinned"), 0, 1)
    column = STRUT.replace(
        supports=dict(zip(("start", "end"), ends)),
        inner_supports=[{"at": at, "spring": 50}],
        loads=[{"at": at, "axial": push * 100, "lateral": 3}],
    )
    result = column.solve()
    assert result.critical_factors[0] == approx(50 * 8 / 100, rel=1e-5)
    assert result.reactions["inner_1"].vertical == approx(3 / (1 - 100 / 400), rel=1e-4)
    with pytest.raises(stuessi.InputError, match="restrained already"):
        column.replace(inner_supports=[{"at": 8 - at, "spring": 50}])
