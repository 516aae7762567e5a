import numpy as np
import pytest
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from pytest import approx
from scipy.optimize import brentq
from scipy.special import jv

import stuessi
from book.independent.column import exact_column
from stuessi import BeamColumn, BucklingError, InputError

HALL = stuessi.example("hall-column-1944")
SPRING = {"rotation_spring": 3.0}
SUPPORTS = [
    ("free", "fixed"), ("fixed", "free"), ("pinned", "pinned"), ("fixed", "fixed"),
    ("fixed", "pinned"), ("guided", "pinned"), ("fixed", "guided"), ("free", SPRING),
    (SPRING, SPRING), (SPRING, "free"),
]  # fmt: skip


def bar(start="pinned", end="pinned", axial=0.0, loads=(), GA=None, **more):
    return BeamColumn(
        supports={"start": start, "end": end},
        segments=[{"length": 1, "EI": 1, "GA": GA}],
        loads=[{"at": 0, "axial": axial}, *loads],
        **more,
    )


def test_the_hall_column_has_its_exact_values():
    result = HALL.solve()
    moments = [result.at(x, side="left")["moment"] for x in (400, 700, 1000)]
    assert moments == approx([447.65, 2596.81, 3777.84], abs=0.006)
    assert result.at(400)["moment"] == approx(1447.65, abs=0.006)
    assert result.deflection[0] == approx(-22.574, abs=6e-4)
    assert result.critical_factors[0] == approx(8.250, abs=6e-4)
    assert HALL.replace(axial_factor=1).solve().moment[-1] == approx(3460.66, abs=0.006)
    assert HALL.replace(axial_factor=0).solve().moment[-1] == approx(3100)


def test_x_holds_each_jump_twice_and_nothing_else():
    x = HALL.solve().x
    assert list(x[1:][np.diff(x) == 0]) == [400, 700]


def test_the_worksheet_converges_with_the_square_of_the_panel():
    errors = [exact_column(HALL, 1000)[0] - HALL.worksheet(n).moment[-1] for n in (2, 4, 8, 16)]
    assert np.divide(errors[:-1], errors[1:]) == approx(4, rel=0.02)


# AISC 360 Commentary, W14x48: case, P, then M and deflection without and with shear deformation.
AISC = [
    (1, 0, 235, 0.197, 235, 0.202), (1, 150, 269, 0.224, 270, 0.230),
    (1, 300, 313, 0.261, 316, 0.269), (1, 450, 375, 0.311, 380, 0.322),
    (2, 0, 336, 0.901, 336, 0.907), (2, 100, 469, 1.33, 470, 1.34),
    (2, 150, 598, 1.75, 601, 1.77), (2, 200, 848, 2.56, 856, 2.60),
]  # fmt: skip
MOST_SHEAR = {(1, 450): 0.001, (2, 200): 0.01}
"""The unit of the last printed digit of two deflections, for which that is more than 0.3 %."""


def aisc(case, P, shear):
    result = BeamColumn(
        supports={"start": "pinned", "end": "pinned"} if case == 1 else HALL.supports,
        segments=[{"length": 336, "EI": 29000 * 484, "GA": 11200 * 13.8 * 0.34 if shear else None}],
        loads=[{"at": 0, "axial": P, "lateral": case - 1}],
        distributed_loads=[{"lateral": 0.2 / 12}] * (case == 1),
    ).solve()
    return abs(result.moment).max(), abs(result.deflection).max()


@pytest.mark.parametrize("row", AISC, ids=str)
@pytest.mark.parametrize("shear", [False, True])
@pytest.mark.parametrize("quantity", [0, 1], ids=["moment", "deflection"])
def test_aisc_benchmarks(row, shear, quantity):
    ours, published = aisc(*row[:2], shear)[quantity], row[2 + 2 * shear + quantity]
    if shear and quantity == 1 and (digit := MOST_SHEAR.get(row[:2])):
        assert abs(round(ours / digit) - round(published / digit)) <= 1
    else:
        assert ours == approx(published, rel=0.003)


@pytest.mark.parametrize(("case", "P"), MOST_SHEAR)
def test_the_aisc_cases_with_most_shear_have_engessers_closed_form(case, P):
    EI, q, softening = 29000 * 484, 0.2 / 12, 1 - P / (11200 * 13.8 * 0.34)
    k = np.sqrt(P / EI / softening)
    if case == 1:
        M, first_order = q * EI / P * (1 / np.cos(168 * k) - 1), q * 336**2 / 8
    else:
        M, first_order = np.tan(336 * k) / (k * softening), 336
    assert aisc(case, P, True) == approx((M, (M - first_order) / P), rel=1e-5)


TAN = [brentq(lambda x: np.sin(x) - x * np.cos(x), k * np.pi, (k + 0.5) * np.pi) for k in (1, 2, 3)]


@pytest.mark.parametrize(
    ("start", "end", "roots"),
    [
        ("pinned", "pinned", np.pi * np.array([1, 2, 3])),
        ("free", "fixed", np.pi * np.array([0.5, 1.5, 2.5])),
        ("fixed", "guided", np.pi * np.array([1, 2, 3])),
        ("guided", "pinned", np.pi * np.array([0.5, 1.5, 2.5])),
        ("fixed", "pinned", np.array(TAN)),
        ("fixed", "fixed", np.array([2 * np.pi, 2 * TAN[0], 4 * np.pi])),
    ],
)
def test_eulers_cases(start, end, roots):
    assert bar(start, end, axial=1).solve().critical_factors == approx(roots**2, rel=1e-5)


def test_the_modes_of_a_strut_are_sines():
    result = bar(axial=1).solve()
    assert_allclose(result.modes, np.sin(np.outer([1, 2, 3], np.pi * result.x)), atol=1e-3)


def test_the_first_mode_of_a_fixed_bar_is_a_cosine():
    result = bar("fixed", "fixed", axial=1).solve()
    assert_allclose(result.modes[0], np.sin(np.pi * result.x) ** 2, atol=1e-3)


def test_shear_lowers_the_critical_load_as_engesser_says():
    euler = (np.pi * np.arange(1, 4)) ** 2
    assert bar(axial=1, GA=20).solve().critical_factors == approx(euler / (1 + euler / 20), 1e-5)


def test_greenhills_column_buckles_under_its_own_weight():
    root = brentq(lambda z: jv(-1 / 3, z), 1, 3)
    result = bar("free", "fixed", distributed_loads=[{"axial": 1}]).solve()
    assert result.critical_factors[0] == approx((1.5 * root) ** 2, rel=1e-5)


@pytest.mark.parametrize("N", [-1e6, -400, -1e-12, 0, 1e-12, np.pi**2 / 4, 9, 0.9999 * np.pi**2])
def test_a_uniform_load_has_the_closed_form_everywhere(N):
    result, x = bar(axial=N, distributed_loads=[{"lateral": 1}]).solve(), np.linspace(0, 1, 997)
    k = np.sqrt(complex(-N))
    M = x * (1 - x) / 2
    if abs(N) > 1e-6:
        M = ((np.exp(-k * x) + np.exp(k * (x - 1))) / (1 + np.exp(-k)) - 1).real / N
    assert_allclose(np.interp(x, result.x, result.moment), M, atol=1e-4 * M.max())
    assert len(result.critical_factors) == (3 if N > 0 else 0)


def test_an_initial_bow_is_amplified():
    result = bar(axial=np.pi**2 / 2, imperfection={"bow": 0.01}).solve()
    assert_allclose(result.deflection, 0.01 * np.sin(np.pi * result.x), atol=1e-7)
    assert_allclose(result.shear, 0.01 * np.pi**3 * np.cos(np.pi * result.x), atol=1e-5)


def test_sway_acts_like_a_lateral_load():
    result = bar("free", "fixed", axial=1, imperfection={"sway": 0.005}).solve()
    assert result.moment[-1] == approx(0.005 * np.tan(1), rel=1e-5)


def test_pure_bending_has_no_shear():
    result = bar(loads=[{"at": 0, "moment": 2}, {"at": 1, "moment": -2}]).solve()
    assert_allclose(result.moment, 2)
    assert result.at(0.5)["deflection"] == approx(0.25)


def test_a_nearly_rigid_segment_and_loads_a_hair_apart_cost_no_accuracy():
    column = BeamColumn(
        supports={"start": "free", "end": "fixed"},
        segments=[{"length": 1, "EI": 1e14}, {"length": 1, "EI": 1}],
        loads=[{"at": 0, "axial": 0.3}, {"at": 1.5, "lateral": 1}, {"at": 1.5 + 1e-10, "axial": 1}],
    )
    assert column.solve().moment[-1] == approx(exact_column(column, 2)[0], rel=1e-5)


@pytest.mark.parametrize("past", [1, 1.001, 4, 5, 1e3, 1e12])
def test_at_or_past_the_critical_load_it_refuses(past):
    with pytest.raises(BucklingError, match="critical load factor") as refusal:
        bar(axial=past * np.pi**2, loads=[{"at": 0.3, "lateral": 1}]).solve()
    assert refusal.value.critical_factor == approx(1 / past, rel=1e-5)


def test_the_worksheet_refuses_too():
    with pytest.raises(BucklingError):
        HALL.replace(axial_factor=12).worksheet()


@pytest.mark.parametrize("ends", [("free", "free"), ("pinned", "free"), ("guided", "guided")])
def test_mechanisms_are_refused(ends):
    with pytest.raises(InputError, match="mechanism"):
        bar(*ends)


def tenths(low, high):
    return st.integers(round(10 * low), round(10 * high)).map(lambda n: n / 10)


@st.composite
def columns(draw):
    """Stable bars with steps, tension and compression, and loads anywhere."""
    segment = {"length": st.sampled_from([0.25, 0.5, 1.0]), "EI": tenths(0.5, 5)}
    segment["GA"] = st.sampled_from([None, 200.0])
    segments = draw(st.lists(st.fixed_dictionaries(segment), min_size=1, max_size=3))
    length = sum(s["length"] for s in segments)
    load = {"at": st.integers(0, 8).map(lambda i: length * i / 8)}
    load |= {name: tenths(-2, 2) for name in ("axial", "lateral", "moment")}
    start, end = draw(st.sampled_from(SUPPORTS))
    column = BeamColumn(
        supports={"start": start, "end": end},
        segments=segments,
        loads=draw(st.lists(st.fixed_dictionaries(load), min_size=1, max_size=4)),
        axial_factor=0,
    )
    critical = column.solve().critical_factors
    return column.replace(axial_factor=min([2, *(0.9 * critical)]))


@given(columns())
def test_any_column_has_the_exact_solution_between_its_loads(column):
    result, x = column.solve(), column.length * np.linspace(0.013, 0.991, 9)
    M, w = np.transpose([exact_column(column, at) for at in x])
    for name, exact in (("moment", M), ("deflection", w)):
        field = getattr(result, name)
        assert_allclose(np.interp(x, result.x, field), exact, atol=1e-4 * abs(field).max() + 1e-11)


@given(columns())
def test_equilibrium_of_the_bent_bar(column):
    result = column.solve()
    assume(abs(result.moment).max() > 1e-9)
    w, l = result.deflection, column.length
    inside = [load for load in column.loads if 0 < load.at < l]
    moment = result.moment[0] + result.transverse_force[0] * l
    moment += result.axial_force[0] * (w[-1] - w[0])
    for load in inside:
        moment += load.moment - load.lateral * (l - load.at)
        moment += column.axial_factor * load.axial * (w[-1] - result.at(load.at)["deflection"])
    assert moment == approx(result.moment[-1], abs=1e-5 * abs(result.moment).max())
    assert max(result.residuals().values()) < 1e-5


@given(columns(), st.sampled_from([1e-3, 7.0, 1e4]), st.sampled_from([1e-2, 25.4, 1e3]))
def test_change_of_units(column, F, L):
    def spring(s):
        return s if isinstance(s, str) else {"rotation_spring": s.rotation_spring * F * L}

    other = column.replace(
        supports={end: spring(getattr(column.supports, end)) for end in ("start", "end")},
        segments=[
            {"length": s.length * L, "EI": s.EI * F * L**2, "GA": s.GA and s.GA * F}
            for s in column.segments
        ],
        loads=[
            {
                "at": p.at * L,
                "axial": p.axial * F,
                "lateral": p.lateral * F,
                "moment": p.moment * F * L,
            }
            for p in column.loads
        ],
    ).solve()
    result, x = column.solve(), 0.37 * column.length
    assert other.critical_factors == approx(result.critical_factors, rel=1e-5)
    size = abs(result.moment).max() + 1e-6
    assert other.at(x * L)["moment"] / (F * L) == approx(result.at(x)["moment"], abs=1e-4 * size)


@given(columns(), st.sampled_from([1e-9, 1e-3, 1e9]))
def test_scale_of_the_reference_load(column, scale):
    loads = [load.replace(axial=load.axial * scale) for load in column.loads]
    scaled = column.replace(loads=loads, axial_factor=column.axial_factor / scale).solve()
    assert scale * scaled.critical_factors == approx(column.solve().critical_factors, rel=1e-5)


@pytest.mark.parametrize(("start", "end"), SUPPORTS)
def test_eq_5_converges_to_the_exact_moments_on_any_supports(start, end):
    loads = [{"at": 0.5, "axial": 0.2, "lateral": 1, "moment": 0.3}, {"at": 1, "moment": 0.2}]
    column = bar(start, end, axial=0.5, loads=[*loads, {"at": 0, "moment": 0.1}], GA=50)
    column = column.replace(supports={"axial": "end"})
    sheet = column.worksheet(32)
    system, D = sheet.equations()
    first = 1 if start in ("free", "pinned") else 0
    exact = [exact_column(column, x)[0] for x in sheet.x[first:][: len(D)]]
    assert_allclose(system.solve(D), exact, atol=1e-4)
    assert_allclose(system.solve_by_polygon(D), exact, atol=1e-4)


def test_the_worksheet_takes_a_panel_without_axial_force():
    sheet = bar("free", "fixed", loads=[{"at": 0, "lateral": -1}]).worksheet()
    assert sheet.deflection[0] == approx(-1 / 3)
    with pytest.raises(InputError, match="divides by the axial force"):
        sheet.equations()
