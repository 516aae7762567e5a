import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import stuessi
from book.independent.bridge import melan
from tests.models import CHAIN, CLOSE, THREE_SPANS, error, loads, mirrored
from tests.sweeps.transforms import in_other_units

THEORIES = stuessi.SuspensionBridge.theories
STAYS = 2 * 110 * (1 + 0.25**2)
L = 240 * (1 + 16 / 3 * (25 / 240) ** 2) + STAYS  # ∫ dx / cos², which for a chain is also L_t


@pytest.mark.parametrize(("EI", "temperature"), [(1e6, 0), (5.25e6, 30), (2e4, -20)])
def test_melans_closed_form(EI, temperature):
    result = CLOSE.replace(main={"EI": EI}, temperature=temperature).solve("melan")
    spans = [(240, EI, 5.4, [(2.4, 0, 120)])]
    pull, (girder,) = melan(spans, 1555.2, L / 2.73e6, 1.2e-5 * temperature * L)
    main = result.spans["main"]
    moment, deflection = girder(main.x)
    shear = (girder(main.x + 1e-5)[0] - girder(main.x - 1e-5)[0]) / 2e-5
    assert result.cable_pull - 1555.2 == approx(pull - 1555.2, rel=1e-4)
    assert error(main.moment, moment) < 1e-4
    assert error(main.deflection, deflection) < 1e-4
    assert error(main.shear[1:-1], shear[1:-1]) < 1e-4


def test_three_unequal_spans_against_the_closed_form():
    bridge = THREE_SPANS.replace(
        **{name: {"panels": None} for name in ("left", "main", "right")},
        loads=[THREE_SPANS.loads[0], THREE_SPANS.loads[2]],
    )
    spans = [
        (80, 6e5, 5.4, [(1.5, 10, 80)]),
        (240, 1e6, 5.4, [(2.4, 30, 130)]),
        (100, 9e5, 4.5, []),
    ]
    length = sum(
        l + drop**2 / l + (g / 1555.2) ** 2 * l**3 / 12
        for (l, _, g, _), drop in zip(spans, (24, 0, 22))
    )
    pull, girders = melan(spans, 1555.2, length / 2.73e6)
    result = bridge.solve("melan")
    assert result.cable_pull == approx(pull, rel=1e-5)
    for span, girder in zip(result.spans.values(), girders, strict=True):
        assert error(span.moment, girder(span.x)[0]) < 1e-4
        assert error(span.deflection, girder(span.x)[1]) < 1e-4


def test_the_elastic_theory_against_the_force_method():
    H = 2.4 * 240**3 * 25 / 30 / (8 / 15 * 25**2 * 240 + L / 2.73)
    result = CLOSE.solve("elastic")
    assert result.cable_pull - 1555.2 == approx(H, rel=1e-5)
    assert result.at(60)["moment"] == approx(2.4 * 240**2 / 16 - H * 18.75, rel=1e-4)


# From independent programs on 240 panels: finite elements for "exact", else finite differences.
@pytest.mark.parametrize(
    ("theory", "held", "pull", "moments", "deflections"),
    [
        ("exact", "left", 1891.33, (479.4, 10.0, -464.9), (0.789, 0.061, -0.703)),
        ("exact", "right", 1890.84, (464.9, 9.6, -449.5), (0.768, 0.063, -0.679)),
        ("exact", "free", 1894.65, (522.1, 9.7, -507.7), (0.854, 0.059, -0.771)),
        ("rode", "left", 1891.03, (533.0, 17.2, -503.6), (0.897, 0.111, -0.736)),
        ("improved", "left", 1887.24, (476.2, 23.3, -454.5), (0.814, 0.114, -0.658)),
        ("improved", "free", 1890.38, (530.3, 17.6, -501.5), (0.894, 0.111, -0.734)),
    ],
)
def test_reference_values(theory, held, pull, moments, deflections):
    result = CLOSE.replace(main={"held": held}).solve(theory)
    points = [result.at(x) for x in (60, 120, 180)]
    assert result.cable_pull == approx(pull, abs=0.02)
    assert [point["moment"] for point in points] == approx(moments, abs=0.1)
    assert [point["deflection"] for point in points] == approx(deflections, abs=0.001)


def test_the_pull_varies_along_the_span_as_in_the_finite_element_model():
    for theory, tolerance in (("exact", 1e-4), ("improved", 5e-3)):
        pull = CLOSE.solve(theory).spans["main"].horizontal_pull
        assert pull[[0, -1]] == approx([1924.2, 1865.6], rel=tolerance)


@pytest.mark.parametrize(
    "bridge",
    [
        CHAIN,
        THREE_SPANS.replace(hangers={"EA": 2e4}, main={"held": "free"}),
        THREE_SPANS.replace(main={"eccentricity": 1.8}, left={"eccentricity": 1}, temperature=25),
        CLOSE.replace(hangers={"EA": 2e3}, cable={"section": "constant"}),
    ],
)
def test_the_improved_theory_is_exact_for_small_loads(bridge):
    def scaled(load):
        key = "force" if load.force else "intensity"
        return load.replace(**{key: getattr(load, key) / 1000})

    small = bridge.replace(
        loads=[*map(scaled, bridge.loads)], temperature=bridge.temperature / 1000
    )
    improved, exact = (small.solve_many([small.loads], theory) for theory in ("improved", "exact"))
    for field in ("moment", "deflection"):
        ours, theirs = (
            np.hstack([getattr(s, field) for s in b.spans.values()]) for b in (improved, exact)
        )
        assert error(ours, theirs) < 2e-3


def test_the_end_shear_with_close_hangers_continues_the_diagram():
    """A tilted hanger beside a bearing kinks the cable, the more sharply the closer it is."""
    floating = CLOSE.replace(main={"held": "free"})
    result, batch = floating.solve("exact"), floating.solve_many([floating.loads], "exact")
    expected = np.dot([4, -6, 4, -1], [result.at(x)["shear"] for x in (2.5, 5, 7.5, 10)])
    assert result.at(0)["shear"] == approx(expected, rel=1e-3)
    assert batch.spans["main"].shear[0, 0] == approx(expected, rel=1e-3)


@given(loads(240, 2.4), st.sampled_from(THEORIES), st.sampled_from([7, 12, None]))
def test_equilibrium_and_mirror_symmetry(loads, theory, panels):
    bridge = CHAIN.replace(loads=loads, main={"panels": panels}, left={"length": 60})
    image = bridge.replace(
        loads=mirrored(loads, 240), left=bridge.right, right=bridge.left, main={"held": "right"}
    )
    result, other = bridge.solve(theory), image.solve(theory)
    assert max(result.residuals().values()) < 1e-5
    x = np.linspace(0, 240, 13)
    for field in ("moment", "deflection", "horizontal_pull"):
        ours = [result.at(place, side="left")[field] for place in x]
        assert ours == approx([other.at(240 - place)[field] for place in x], rel=1e-4, abs=2e-3)


@given(st.sampled_from(THEORIES), st.floats(-9, 9), st.floats(-3, 3))
def test_change_of_units(theory, force, length):
    bridge = THREE_SPANS.replace(hangers={"EA": 2e4}, temperature=20)
    F, L = 10**force, 10**length
    result, other = bridge.solve(theory), in_other_units(bridge, F, L).solve(theory)
    assert other.cable_pull / F == approx(result.cable_pull, rel=1e-7)
    assert other.at(60 * L)["moment"] / (F * L) == approx(result.at(60)["moment"], rel=1e-5)


@pytest.mark.parametrize("theory", THEORIES)
def test_a_batch_holds_what_single_solutions_give(theory):
    cases = [[], THREE_SPANS.loads, [{"span": "right", "force": 30, "at": 20}]] * 400
    batch = THREE_SPANS.solve_many(cases, theory, temperatures=np.arange(1200) / 40)
    for i in (0, 601, 1199):
        single = THREE_SPANS.replace(loads=cases[i], temperature=i / 40).solve(theory)
        assert batch.cable_pull[i] == approx(single.cable_pull) == batch[i].cable_pull
        for name, span in batch.spans.items():
            for field in ("moment", "shear", "deflection"):
                expected = [single.at(x, span=name)[field] for x in span.x]
                assert getattr(span, field)[i] == approx(expected, rel=1e-5, abs=1e-4)


@pytest.mark.parametrize("theory", ["melan", "improved", "exact"])
def test_a_hanger_that_would_push_is_named(theory):
    lifted = CHAIN.replace(loads=[{"force": -900, "at": 60}], main={"EI": 1e4})
    with pytest.raises(stuessi.SlackError, match=r"hanger at x = 60 |cable goes slack"):
        lifted.solve(theory)
    with pytest.raises(stuessi.SlackError, match="slack"):
        CHAIN.replace(loads=[{"intensity": -8}]).solve(theory)


def test_very_short_hangers_give_a_warning_that_names_the_exact_theory():
    short = CHAIN.replace(cable={"shortest_hanger": 0.1}, loading="direct")
    with pytest.warns(stuessi.StuessiWarning, match='use theory = "exact"'):
        short.solve("improved")
    assert [caution.key for caution in short.solve("exact").warnings] == ["dead-load-bending"]


def test_the_1948_scheme_against_melan_and_reference_values():
    first = CHAIN.worksheet_1948().first_pass
    assert first.moment[[3, 9]] == approx([556.78, -526.22], rel=1e-3)
    eccentric = CHAIN.replace(main={"eccentricity": 1.8}).worksheet_1948().first_pass
    assert eccentric.moment[[1, 2, 3, 11]] == approx([405.7, 532.0, 562.7, -382.4], abs=0.3)


def test_the_1940_scheme_with_its_own_pull_against_reference_values():
    last = CHAIN.worksheet_1940(passes=14).passes[-1]
    assert last.moment[[3, 9]] == approx([483.2, -461.4], abs=0.05)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"loads": [{"force": 1, "at": 241}]}, r"loads\[1\].at: 241 is off the main span"),
        ({"loads": [{"span": "left", "intensity": 1}]}, "no girder in the left span"),
        ({"left": {"EI": 1e6, "drop": 40}}, "below the deck"),
        ({"main": {"panels": None, "eccentricity": 1}}, "needs panels"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(stuessi.InputError, match=message):
        CHAIN.replace(**changes)


def test_a_batch_names_the_case_that_fails():
    with pytest.raises(stuessi.SlackError, match=r"cases\[3\]: the cable"):
        CHAIN.solve_many([[], CHAIN.loads, [{"intensity": -20}]], "melan")


def test_the_elastic_theory_warns_only_for_a_slender_girder():
    assert "exact" in CHAIN.solve("elastic").warnings[0]
    assert not CLOSE.replace(main={"EI": 1e8}).solve("elastic").warnings
    assert not CLOSE.solve("improved").warnings


def test_a_large_bridge_in_newtons():
    pull = in_other_units(CHAIN, 1e6, 1).solve("exact").cable_pull
    assert pull == approx(1e6 * CHAIN.solve("exact").cable_pull)


def test_a_limp_girder_that_buckles_between_its_hangers_is_refused():
    with pytest.raises(stuessi.BucklingError, match="girder buckles at x = 20"):
        CHAIN.replace(main={"EI": 500}).solve("exact")


def test_a_faulty_load_of_a_batch_is_named():
    with pytest.raises(stuessi.InputError, match=r"cases\[2\]\[1\]: give either intensity"):
        CHAIN.solve_many([[], [{"force": 1}]])


def test_a_batch_as_a_table():
    table = THREE_SPANS.solve_many([[], THREE_SPANS.loads], "melan").to_frame()
    row = table.query("case == 1 and span == 'left' and x == 32")
    assert row.moment.item() == approx(THREE_SPANS.solve("melan").at(32, span="left")["moment"])


def test_a_span_that_is_not_there():
    with pytest.raises(stuessi.InputError, match="span: must be one of main, not 'left'"):
        CHAIN.solve().at(60, span="left")
