"""Inner supports, hinges, varying loads and reactions, against closed forms."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import brentq

import stuessi

EULER = np.pi**2


def bar(start="pinned", end="pinned", axial=1.0, loads=(), **keys):
    """Of unit length and stiffness."""
    return stuessi.BeamColumn(
        supports={"start": start, "end": end, "axial": "end"},
        segments=[{"length": 1, "EI": 1}],
        loads=[{"at": 0, "axial": axial}, *loads],
        **keys,
    )


@pytest.mark.parametrize("bays", [2, 3, 7, 40])
def test_rigid_braces_make_each_bay_an_euler_column(bays):
    braced = bar(inner_supports=[{"at": i / bays} for i in range(1, bays)])
    assert braced.solve().critical_factors[0] == approx(bays**2 * EULER, rel=1e-4)


@pytest.mark.parametrize("share", [1e-6, 0.3, 0.9, 1, 1.1, 1e18])
def test_a_central_spring_follows_timoshenkos_equation(share):
    k = share * 16 * EULER

    def gap(u):  # with u = (l/2) √(P/EI)
        return k * (np.sin(u) - u * np.cos(u)) + 16 * u**3 * np.cos(u)

    symmetric = 4 * brentq(lambda u: gap(u) / (1 + k), np.pi / 2, 4.5) ** 2
    factors = bar(inner_supports=[{"at": 0.5, "spring": k}]).solve().critical_factors
    assert factors[:2] == approx(sorted([symmetric, 4 * EULER]), rel=1e-4)


def test_at_the_full_bracing_stiffness_two_different_modes_coincide():
    result = bar(inner_supports=[{"at": 0.5, "spring": 16 * EULER}]).solve()
    first, second = result.modes[:2] / np.linalg.norm(result.modes[:2], axis=1)[:, None]
    assert result.critical_factors[:2] == approx([4 * EULER] * 2, rel=1e-4)
    assert abs(first @ second) < 0.99


def test_two_links_on_a_spring_buckle_as_rigid_bodies():
    links = bar(hinges=[{"at": 0.4}], inner_supports=[{"at": 0.4, "spring": 20}])
    expected = [20 * 0.4 * 0.6, EULER / 0.6**2, EULER / 0.4**2]
    assert links.solve().critical_factors == approx(expected, rel=1e-4)


def test_a_hinge_parts_a_fixed_bar_into_two_cantilevers():
    P, u = 5.0, np.sqrt(5.0) / 2
    result = bar("fixed", "fixed", P, [{"at": 0.5, "lateral": 0.2}], hinges=[{"at": 0.5}]).solve()
    moment = 0.1 * 0.5 * np.tan(u) / u
    assert result.critical_factors[0] * P == approx(EULER, rel=1e-4)
    assert result.at(0.5)["deflection"] == approx((moment - 0.05) / P, rel=1e-4)
    assert result.at(0.5)["moment"] == approx(0, abs=1e-12)
    shears = [result.at(0.5, side=side)["shear"] for side in ("left", "right")]
    assert shears == approx([0.1 / np.cos(u), -0.1 / np.cos(u)], rel=1e-4)
    start, end = (list(r.parts().values()) for r in result.reactions.values())
    assert (start, end) == (
        approx([0, 0.1, moment], rel=1e-4),
        approx([-P, 0.1, -moment], rel=1e-4),
    )


def test_two_spans_follow_the_three_moment_equation_of_a_beam_column():
    P, u = 20.0, np.sqrt(20.0) / 4
    spans = bar(axial=P, inner_supports=[{"at": 0.5}], distributed_loads=[{"lateral": 1}]).solve()
    chi, psi = 3 * (np.tan(u) - u) / u**3, 3 / (2 * u) * (1 / (2 * u) - 1 / np.tan(2 * u))
    moment = -(0.5**2) / 8 * chi / psi
    assert spans.at(0.5)["moment"] == approx(moment, rel=1e-4)
    outer = 0.25 + moment / 0.5
    vertical = {name: reaction.vertical for name, reaction in spans.reactions.items()}
    assert vertical == approx({"start": outer, "inner_1": 1 - 2 * outer, "end": outer}, rel=1e-4)


def test_a_triangular_load_on_a_strut():
    k = 2.0
    result = bar(axial=k**2, distributed_loads=[{"lateral_end": 1}]).solve()
    expected = (np.sin(k * result.x) / np.sin(k) - result.x) / k**2
    assert result.moment == approx(expected, abs=1e-4 * expected.max())
    assert [r.vertical for r in result.reactions.values()] == approx([1 / 6, 1 / 3], rel=1e-4)


def test_a_beam_with_two_overhangs_rests_on_its_inner_springs():
    springs = [{"at": 0.7, "spring": 50}, {"at": 0.2, "spring": 100}]
    result = bar("free", "free", 0, [{"at": 1, "lateral": 1}], inner_supports=springs).solve()
    assert {n: r.vertical for n, r in result.reactions.items()} == approx(
        {"inner_2": -0.6, "inner_1": 1.6}
    )
    rigid, bent = 0.032 + (0.032 + 0.006) * 0.6, 0.3**2 * 0.8 / 3
    assert result.deflection[-1] == approx(rigid + bent, rel=1e-4)


def test_a_gerber_beam_is_statically_determinate():
    keys = {"inner_supports": [{"at": 0.5}], "hinges": [{"at": 0.6}]}
    result = bar(axial=0, distributed_loads=[{"lateral": 1}], **keys).solve()
    assert result.at(0.5)["moment"] == approx(-0.2 * 0.1 - 0.1**2 / 2, rel=1e-4)
    assert result.reactions["end"].vertical == approx(0.2, rel=1e-4)


@pytest.mark.parametrize(
    ("ends", "keys", "message"),
    [
        (("pinned", "pinned"), {"hinges": [{"at": 0.3}]}, r"hinges\[1\]: .* mechanism.* x = 0.3"),
        (
            ("fixed", "free"),
            {"hinges": [{"at": 0.8}, {"at": 0.2}], "inner_supports": [{"at": 0.5}]},
            r"hinges\[1\]: .* mechanism",
        ),
        (("free", "free"), {"inner_supports": [{"at": 0.5}]}, "mechanism, free to rotate"),
        (("pinned", "free"), {"inner_supports": [{"at": 0.5, "spring": 0}]}, "mechanism"),
        (("fixed", "fixed"), {"inner_supports": [{"at": 1}]}, r"inner_supports\[1\].at: must lie"),
        (("fixed", "fixed"), {"hinges": [{"at": 0.5}] * 2}, r"hinges\[2\].at: 0.5 is repeated"),
        (
            ("fixed", "fixed"),
            {"hinges": [{"at": 0.5}], "loads": [{"at": 0.5, "moment": 1}]},
            "stands on a hinge",
        ),
    ],
)
def test_what_cannot_stand_is_refused_by_name(ends, keys, message):
    with pytest.raises(stuessi.InputError, match=message):
        bar(*ends, **keys)


@pytest.mark.parametrize(("spring", "noted"), [(None, True), (20 * EULER, True), (EULER, False)])
def test_a_bow_that_is_unlike_the_first_mode_is_pointed_out(spring, noted):
    """Above 16 Pₑ/l the brace stands still, and the bar buckles in two half waves."""
    bowed = bar(inner_supports=[{"at": 0.5, "spring": spring}], imperfection={"bow": 1e-3})
    assert any("imperfection.bow" in text for text in bowed.solve().notes) == noted


def test_what_governs_has_the_reserve_under_the_axial_factor():
    rows = bar(axial_factor=8).solve().governing()
    factors = [row.min.value for row in rows if row.member == "stability"]
    assert factors == approx([EULER, EULER / 8], rel=1e-4)


@pytest.mark.parametrize("flipped", [False, True])
def test_a_rigid_segment_shares_its_load_between_supports_as_any_beam_does(flipped):
    """Two equal spans take 3/8, 10/8 and 3/8 of a span's load; the unloaded rest adds nothing."""
    segments = [{"length": 2, "EI": 1e20}, {"length": 1, "EI": 1e4}]
    beam = stuessi.BeamColumn(
        supports={"start": "pinned", "end": "pinned"},
        segments=segments[:: 1 - 2 * flipped],
        inner_supports=[{"at": 1}, {"at": 2}],
        distributed_loads=[{"lateral": 8, "start": 0 + flipped, "end": 2 + flipped}],
    )
    forces = [reaction.vertical for reaction in beam.solve().reactions.values()]
    assert forces[:: 1 - 2 * flipped] == approx([3, 10, 3, 0], abs=1e-3)


def test_stiff_segments_beside_a_limp_one_are_not_softened_in_silence():
    """Two cantilevers of length 1 with a force at each tip, and a prop that is of no use."""
    beam = stuessi.BeamColumn(
        supports={"start": "fixed", "end": "fixed"},
        segments=[{"length": 1, "EI": EI} for EI in (1e4, 1e-4, 1e4)],
        inner_supports=[{"at": 1.5, "spring": 1e-9}],
        loads=[{"at": at, "lateral": 3} for at in (1, 2)],
    )
    result = beam.solve()
    assert result.at(0)["moment"] == approx(-3, rel=1e-4)
    assert result.warnings or result.at(1)["deflection"] == approx(1e-4, rel=1e-4)
