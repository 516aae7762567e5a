import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy import pi
from pytest import approx

import stuessi
from book.independent.battened import critical_load
from stuessi import ArchRib
from tests import opensees
from tests.models import error
from tests.opensees.rib import critical_factor as peer_factor

MODEL = stuessi.example("model-arch-1943")


def parabola(rise, C=1.4, **more):
    """l = B = 1, under the uniform load that makes H = 1e-3."""
    loads = [{"vertical": 8e-3 * rise}]
    return ArchRib(**dict(span=1, rise=rise, EI_lateral=1, GJ=C, distributed_loads=loads) | more)


def bar(**more):
    return ArchRib(**dict(span=1, rise=0, EI_lateral=1, GJ=1, in_plane="sliding") | more)


def circle(opening, R=1, **more):
    shape = {"span": 2 * R * np.sin(opening / 2), "rise": R * (1 - np.cos(opening / 2))}
    return ArchRib(shape="circle", ends="fork", **shape | more)


# From an independent beam finite element model. H l²/B for f/l → 0, 0.1, 0.2, 0.3, 0.4 and 0.5.
@pytest.mark.parametrize(
    ("options", "deck", "expected"),
    [
        ({}, None, (39.48, 35.11, 25.53, 16.49, 10.29, 6.51)),
        ({"C": 1e20}, None, (39.48, 35.51, 26.58, 17.80, 11.49, 7.46)),
        ({"section_law": "secant"}, None, (39.48, 36.23, 28.94, 21.55, 15.81, 11.75)),
        ({"section_law": "secant", "C": 1e9}, None, (39.48, 36.61, 29.93, 22.78, 16.96, 12.71)),
        ({}, 0, (95.22, 88.78, 72.32, 52.74, 36.08, 24.25)),
        ({"section_law": "secant"}, 0, (95.22, 90.27, 77.77, 62.69, 48.95, 37.99)),
        ({}, 2, (25.07, 22.13, 15.85, 10.12, 6.28, 3.96)),
        ({}, 1.25, (13.15, 11.57, 8.24, 5.24, 3.24, 2.05)),
        ({}, 1.1, (7.59, 6.68, 4.76, 3.03, 1.88, 1.19)),
        ({"ends": "fork"}, None, (9.87, 7.62, 4.00, 1.81, 0.82, 0.39)),
    ],
)
def test_converged_tables(options, deck, expected):
    for rise, H in zip((1e-4, 0.1, 0.2, 0.3, 0.4, 0.5), expected):
        arch = parabola(rise, **options, deck_level=None if deck is None else deck * rise)
        factor = arch.solve().critical_factors[0]
        assert factor / 1000 == approx(H, rel=2e-3, abs=0.005)  # the table has two decimals
        assert arch.critical_factor() == approx(factor, rel=3e-4)


@pytest.mark.parametrize(
    ("C", "clamped", "scheme", "fork"),
    [
        (0.01, 5.30, 5.44, 0.046),
        (0.1, 12.51, 12.92, 0.398),
        (1, 16.13, 16.77, 1.630),
        (10, 17.57, 18.29, 2.361),
    ],
)
def test_the_effect_of_torsional_stiffness(C, clamped, scheme, fork):
    assert parabola(0.3, C).critical_factor() / 1000 == approx(clamped, rel=2e-3)
    assert parabola(0.3, C, ends="fork").critical_factor() / 1000 == approx(
        fork, rel=2e-3, abs=5e-4
    )
    sheet = MODEL.replace(GJ=560 * C).worksheet(thrust=3.361 * 0.243)
    assert sheet.critical_factor * sheet.thrust * 80**2 / 560 == approx(scheme, abs=0.006)


def test_higher_modes_whatever_the_scale_of_the_load():
    for q in (1e-20, 1e-3, 10):
        factors = parabola(0.3, distributed_loads=[{"vertical": 2.4 * q}]).solve().critical_factors
        assert q * factors == approx([16.49, 42.04, 83.44], rel=1e-3)
    with pytest.raises(stuessi.BucklingError) as refusal:
        parabola(0.3, distributed_loads=[{"vertical": 2.4e12}]).solve()
    assert refusal.value.critical_factor == approx(16.49e-12, rel=1e-3, abs=0)


def test_moments_in_the_plane_count():
    assert parabola(
        0.3, distributed_loads=[], loads=[{"at": 0.5, "vertical": 1}]
    ).critical_factor() == approx(19.97, rel=2e-3)
    x = np.linspace(0, 1, 201)
    skew = ArchRib(
        points=np.c_[x, 1.2 * x * (1 - x) + 0.15 * x].tolist(),
        EI_lateral=1,
        GJ=1.4,
        distributed_loads=[{"vertical": 1, "end": 0.5}],
    )
    assert skew.solve().critical_factors[0] == approx(72.03, rel=2e-3)


def test_a_flat_arch_is_a_clamped_strut():
    assert parabola(1e-12).solve().critical_factors / 1000 == approx(
        [4 * pi**2, 80.763, 16 * pi**2], rel=1e-4
    )


def test_straight_bars():
    strut = bar(ends="fork", loads=[{"at": 0, "horizontal": 1}])
    assert strut.solve(modes=8).critical_factors == approx((pi * np.arange(1, 9)) ** 2, rel=1e-4)
    beam = bar(ends="fork", loads=[{"at": 0.5, "vertical": 1}])
    assert beam.critical_factor() == approx(16.94, rel=1e-3)  # Prandtl
    tie = bar(loads=[{"at": 0, "horizontal": -1}]).solve()
    assert tie.critical_factors.size == tie.frequencies.size == 0


def test_a_hanger_of_almost_no_length_holds_the_rib_and_hides_no_mode():
    level = 4 * 24 * 15 * 65 / 80**2
    nearly, held = (MODEL.replace(deck_level=level - h).critical_factor() for h in (1e-6, 0))
    assert nearly == approx(held, rel=1e-4)


def test_a_spring_that_makes_two_modes_coincide():
    """At k = 16π²EI/l³ a pin-ended strut buckles in one half-wave or in two under the same load."""
    braced = bar(
        ends="fork",
        loads=[{"at": 0, "horizontal": 1}],
        springs=[{"at": 0.5, "stiffness": 16 * pi**2}],
    )
    assert braced.solve().critical_factors[:2] == approx([4 * pi**2] * 2, rel=1e-5)


@pytest.mark.parametrize("opening", [0.5, pi / 2, 3.0])
def test_timoshenkos_circular_arch_under_radial_load(opening):
    arch = circle(
        opening, EI_lateral=1, GJ=0.7, in_plane="hinged", distributed_loads=[{"radial": 1e-3}]
    )
    k = pi * np.arange(1, 4) / opening
    assert arch.solve().critical_factors / 1000 == approx(
        (k**2 - 1) ** 2 / (k**2 + 1 / 0.7), rel=1e-3
    )


@pytest.mark.parametrize(
    ("sign", "expected"), [(1, [2.86074, 8.63207, 14.4147]), (-1, [8.78382, 14.5551])]
)
def test_a_quarter_circle_under_end_moments(sign, expected):
    """Code_Aster's test SSLL404, after Timoshenko and Gere."""
    arch = circle(pi / 2, 0.3, EI_lateral=0.7, GJ=1.076923, in_plane="sliding")
    arch = arch.replace(loads=[{"at": 0, "moment": sign}, {"at": arch.span, "moment": -sign}])
    assert arch.solve().critical_factors[: len(expected)] == approx(expected, rel=1e-4)


def test_the_frequencies_of_a_circular_arch_with_rotary_inertia():
    masses = [{"mass": 2, "rotary_inertia": 0.05, "per": "arc"}]
    result = circle(2.0, EI_lateral=1, GJ=0.7, distributed_masses=masses).solve(modes=4)
    squares = []
    for k in pi * np.arange(1, 5) / 2:  # z and φ are sines
        bending, twisting = np.array([k**2, -1]), np.array([k, -k])
        K = np.outer(bending, bending) + 0.7 * np.outer(twisting, twisting)
        squares += [*np.linalg.eigvals(K / [2, 0.05])]
    assert 2 * pi * result.frequencies == approx(np.sqrt(np.sort(squares)[:4]), rel=1e-3)


def test_a_clamped_semicircle_is_the_limit_of_polygons():
    t = np.linspace(pi, 0, 601)
    common = {"EI_lateral": 1, "GJ": 1.4, "distributed_loads": [{"vertical": 1, "per": "arc"}]}
    curve = ArchRib(shape="circle", span=2, rise=1, **common).solve()
    polygon = ArchRib(points=np.c_[1 + np.cos(t), np.sin(t)].tolist(), **common).solve()
    assert curve.critical_factors == approx(polygon.critical_factors, rel=1e-4)


def test_the_model_arch():
    result = MODEL.solve()
    assert result.critical_factors[0] == approx(1.782, abs=5e-4)
    assert result.frequencies[0] == approx(1.088, abs=5e-4)
    assert result.thrust == approx(3.334 * 0.243, rel=2e-4)


def test_the_frequency_goes_to_zero_at_the_critical_load():
    def at(margin):
        P = 0.243 * MODEL.solve().critical_factors[0] * (1 - margin)
        return MODEL.replace(loads=[load.replace(vertical=P) for load in MODEL.loads]).solve()

    assert at(1e-6).frequencies[0] == approx(at(1e-2).frequencies[0] / 100, rel=1e-2)
    with pytest.raises(stuessi.BucklingError, match="critical load factor"):
        at(-1e-6)


def test_wind_on_a_strut_against_the_closed_form():
    result = bar(
        ends="fork", loads=[{"at": 0, "horizontal": 9}], distributed_loads=[{"lateral": 1}]
    ).solve()
    moment = (np.cos(3 * (result.x - 0.5)) / np.cos(1.5) - 1) / 9
    assert error(result.moment, moment) < 1e-3
    assert error(result.deflection, (moment - result.x * (1 - result.x) / 2) / 9) < 1e-3


def test_a_lateral_load_on_a_clamped_semicircle_against_statics():
    """The bow girder: the crown moment is PR/π whatever the stiffnesses."""
    loads = [{"at": 1, "lateral": 1}]
    result = ArchRib(shape="circle", span=2, rise=1, EI_lateral=1, GJ=0.6, loads=loads).solve()
    assert result.at(1)["moment"] == approx(1 / pi, rel=1e-3)
    assert [result.moment[0], abs(result.torsion[0])] == approx([-0.5, 0.5 - 1 / pi], rel=1e-3)


@pytest.mark.parametrize(
    ("share", "expected"), [(0.5, (2.18, 1.70, 2.00)), (0.75, (4.57, 3.09, 3.99))]
)
def test_second_order_wind_against_reference_values(share, expected):
    def response(q):
        loads = [{"vertical": q}, {"lateral": 1, "per": "arc"}]
        result = parabola(0.3, distributed_loads=loads).solve()
        return np.array([result.at(0.5)["moment"], result.moment[0], result.at(0.5)["deflection"]])

    assert response(share * 39.58) / response(0) == approx(expected, abs=0.006)


def test_twin_ribs_use_the_buckling_length():
    pair = bar(
        EI_lateral=200,
        loads=[{"at": 0, "horizontal": 1}],
        twin_ribs={"rib_EI": 1, "batten_spacing": 0.1},
    )
    assert pair.critical_factor() == approx(4 * pi**2 * 200 / 5, rel=1e-4)
    assert pair.critical_factor() < critical_load(10, 200)
    assert pair.replace(twin_ribs={"buckling_length": 1}).critical_factor() == approx(
        3948, rel=1e-3
    )


def test_the_inelastic_range_against_engessers_strut():
    table = {"area": 2, "modulus": [[10, 1000], [30, 0]]}
    strut = bar(loads=[{"at": 0, "horizontal": 1}], inelastic=table)
    euler = np.array([4 * pi**2, 80.763, 16 * pi**2])  # P = euler (30 − P/2) / 20
    assert strut.solve().critical_factors == approx(1.5 * euler / (1 + euler / 40), rel=1e-4)
    with pytest.warns(stuessi.StuessiWarning, match="table of moduli ends"):
        short = strut.replace(inelastic={"modulus": [[10, 1000], [11, 990]]}).solve()
    assert short.critical_factors == approx([22])


def test_the_worksheet_against_reference_values_and_in_the_limit():
    sheet = MODEL.worksheet(thrust=3.361 * 0.243)
    assert sheet.buckling[-1].ratio * 560 / (0.243 * 80**2) == approx(0.1960, abs=5e-5)
    assert sheet.vibration[-1].ratio * 560 / (2.477e-4 * 80**3) == approx(0.04176, abs=5e-6)
    assert sheet.frequency == approx(1.105, abs=5e-4)
    assert MODEL.worksheet().thrust == approx(3.357 * 0.243, rel=2e-4)
    system, load = sheet.twist_equations(sheet.buckling[-1].U, sheet.buckling[-1].V)
    assert system.solve_by_polygon(load) == approx(sheet.buckling[-1].phi[1:-1])
    hung = parabola(0.3, deck_level=0).worksheet(400)
    assert hung.critical_factor / 1000 == approx(52.74, rel=1e-3)


@given(
    st.lists(
        st.tuples(st.floats(0.1, 1), st.floats(0.1, 1), st.floats(0.5, 2)), min_size=2, max_size=5
    ),
    st.integers(1, 19),
    st.floats(-3, 3),
)
def test_equilibrium_mirror_symmetry_and_units(segments, place, unit):
    dx, y, EI = np.transpose(segments)
    x, y, L = np.append(0, np.cumsum(dx)) / dx.sum(), np.append(0, y), 10**unit

    def rib(x, y, EI, at, L):
        loads = [{"at": at * L, "vertical": 0.01, "lateral": 1}]
        points, B = (L * np.c_[x, y]).tolist(), EI * L**2
        return ArchRib(points=points, EI_lateral=B, GJ=B / 2, loads=loads).solve()

    result, image = (
        rib(x, y, EI, place / 20, 1),
        rib(1 - x[::-1], y[::-1], EI[::-1], 1 - place / 20, L),
    )
    assert image.critical_factors == approx(result.critical_factors, rel=1e-3)
    assert image.at(0.6 * L)["deflection"] / L == approx(result.at(0.4)["deflection"], rel=1e-3)
    assert max(result.residuals().values()) < 1e-4


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"shape": "circle", "rise": 40, "ends": "fork"}, "mechanism"),
        ({"shape": "circle", "rise": 41}, "half the span"),
        ({"points": [[0, 0], [80, 0]]}, "either points"),
        ({"GJ": [1, 2]}, "one value for each segment"),
        ({"springs": [{"at": 81, "stiffness": 1}]}, r"springs\[1\].at: 81 is off the rib"),
        ({"inelastic": {"area": 1, "modulus": [[2, 1], [1, 1]]}}, "stresses must rise"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(stuessi.InputError, match=message):
        MODEL.replace(**changes)


@opensees.needed
def test_the_model_arch_against_opensees():
    assert MODEL.critical_factor() == approx(peer_factor(MODEL, 128), rel=2e-3)


def test_a_load_from_springing_to_springing_covers_upright_legs():
    wind = {"lateral": 1, "per": "arc", "start": 0, "end": 10}
    portal = ArchRib(
        points=[[0, 0], [0, 4], [10, 4], [10, 0]], EI_lateral=1, GJ=1, distributed_loads=[wind]
    )
    assert abs(portal.solve().moment[0]) == approx(5 * 4 + 4 * 2, rel=1e-3)


def test_a_sloping_bar_with_a_rounded_point_is_straight():
    def sloping(*points):
        return ArchRib(points=points, EI_lateral=1, GJ=1, loads=[{"at": 1, "vertical": 1}])

    with pytest.warns(stuessi.StuessiWarning, match="taken as a straight bar"):
        rounded = sloping([0, 0], [1, 0.333], [3, 1]).solve()
    assert rounded.critical_factors[0] == approx(sloping([0, 0], [3, 1]).critical_factor(), 1e-3)


def test_a_couple_on_a_fixed_springing_does_nothing():
    result = parabola(0.2, distributed_loads=[], loads=[{"at": 0, "moment": 1}]).solve()
    assert not result.critical_factors.size
    assert not result.in_plane_moment.any()


def test_a_stress_beyond_the_table_of_moduli_is_not_called_buckling():
    table = {"area": 1, "modulus": [[0, 100], [0.5, 100]]}
    with pytest.raises(stuessi.BucklingError, match="beyond the last row"):
        bar(loads=[{"at": 0, "horizontal": 1}], inelastic=table).solve()


@pytest.mark.parametrize("share", [0.993, 0.996, 0.999, 0.9997])
def test_the_higher_frequencies_stay_smooth_as_the_first_falls_to_zero(share):
    rib = stuessi.example("model-arch-1943")

    def frequencies(share):
        factor = share * rib.critical_factor()
        loads = [load.replace(vertical=factor * load.vertical) for load in rib.loads]
        return rib.replace(loads=loads).solve().frequencies

    assert frequencies(share)[1:] == approx(frequencies(0.99)[1:], rel=0.005)


def test_a_straight_rib_that_must_stretch_to_bend_warns():
    keys = {"EI_lateral": 9, "GJ": 9, "EI_in_plane": 1, "loads": [{"at": 0.5, "vertical": 0.1}]}
    held, sliding = (
        stuessi.ArchRib(span=1, rise=0, in_plane=way, **keys).solve()
        for way in ("hinged", "sliding")
    )
    assert "depends on EA" in held.warnings[0]
    assert (sliding.warnings, sliding.in_plane_moment.max()) == ((), approx(0.1 / 4, rel=1e-4))
