import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy import cosh, exp
from pytest import approx

import stuessi
from book.independent.frame import finite_differences
from tests.models import FRAME, HALF, error, loads, mirrored
from tests.sweeps.transforms import in_other_units

THEORIES = stuessi.FrameBridge.theories
PRINTED_DEAD = (40.09, 1592.24)


def forces(result):
    return (
        result.frame_thrust[0] - result.frame_thrust_dead,
        result.cable_pull - result.cable_pull_dead,
    )


def constants(start, end, H1=60.0, H2=400.0):
    """Ours, and the terms that eqs. 24, 42 and 47 are written in."""
    bridge = FRAME.replace(loads=[{"intensity": 2.38, "start": start, "end": end}])
    a = np.sqrt((1592.24 + H2 - 40.09 - H1) / 33897360)
    R2 = H2 / 427.5 / a**2
    return bridge.worksheet((H1, H2), PRINTED_DEAD).constants, a, 342 * a, H1 * 30 - R2, 2.38 / a**2


def test_case_1_against_eq_24():
    C, _, v, D2, dR = constants(0, 342)
    assert C * 2 * np.sinh(v) == approx((D2 + dR) * np.array([1 - exp(-v), exp(v) - 1]), rel=1e-9)


@pytest.mark.parametrize("k", [100, 171, 300])
def test_case_2_against_eq_42(k):
    C, a, v, D2, dR = constants(0, k)
    first, second = D2 - (D2 + dR) * exp(-v), (D2 + dR) * exp(v) - D2
    m, c = dR * cosh(a * (342 - k)), dR * cosh(a * k)
    expected = [first + m, second - m, first + c * exp(-v), second - c * exp(v)]
    assert C * 2 * np.sinh(v) == approx(expected, rel=1e-9)


def test_case_3_against_eq_47():
    k, w = 70, 250
    C, a, v, D2, dR = constants(k, w)
    z, s, u, q = exp(a * np.array([342 - w, 342 - k, 342 + w, 342 + k]))
    D1, D11 = 2 * D2 * (1 - exp(v)), 2 * D2 * (1 - exp(-v))
    expected = [
        dR * (z + 1 / z - s - 1 / s) + D11,
        dR * (s + 1 / s - z - 1 / z) - D1,
        dR * (z + 1 / z - 1 / s - 1 / q) + D11,
        dR * (q + s - z - 1 / z) - D1,
        dR * (1 / z + 1 / u - 1 / s - 1 / q) + D11,
        dR * (q + s - u - z) - D1,
    ]
    assert C * 4 * np.sinh(v) == approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("bridge", "H2k", "theory", "expected"),
    [
        (FRAME, 1592.24, "hawranek", (93.105, 729.168)),
        (FRAME, 1592.24, "deflection", (92.581, 733.776)),
        (HALF, 1424.12, "hawranek", (47.774, 369.684)),
        (HALF, 1592.24, "hawranek", (47.313, 367.976)),
        (HALF, 1592.24, "deflection", (46.716, 371.054)),
    ],
)
def test_converged_reference_values(bridge, H2k, theory, expected):
    assert approx(expected, abs=1e-3) == bridge.worksheet(None, (40.09, H2k), theory).H


WEAK_CABLE = FRAME.replace(
    dead_load={"on_cable": 0.3}, cable={"EA": 3000}, frame={"girder_EI": 1.2e7}, panels=8
)
MIXED = [
    {"intensity": 2, "start": 20, "end": 130},
    {"intensity": 1, "start": 100, "end": 300},
    {"force": 80, "at": 256.5},
]


@pytest.mark.parametrize(
    ("bridge", "alpha2_l2"),
    [
        (FRAME.replace(loads=MIXED, temperature=30), (5, 10)),
        (HALF.replace(frame={"crown_height": None}), (5, 10)),
        (WEAK_CABLE, (-9, -2)),
        (HALF.replace(frame={"girder_EI": 1e15, "leg_EI": 1e14, "girder_EA": 1e14}), (0, 1e-6)),
        (HALF.replace(frame={"girder_EI": 2.2e8}), (0.8, 1)),
        (HALF.replace(frame={"girder_EI": 1.8e8}), (1, 1.2)),
        (HALF.replace(frame={"girder_EI": 1e5}), (2000, 3000)),
    ],
)
def test_against_finite_differences(bridge, alpha2_l2):
    result = bridge.solve("deflection")
    tension = result.cable_pull - result.frame_thrust[0]
    assert alpha2_l2[0] < tension * 342**2 / bridge.frame.girder_EI < alpha2_l2[1]
    dead = result.frame_thrust_dead, result.cable_pull_dead
    H1, H2, x, M, eta = finite_differences(bridge, dead, 24_000)
    assert forces(result) == approx((H1, H2), rel=1e-5)
    assert error(result.moment, np.interp(result.x, x, M)) < 1e-5
    assert error(result.deflection, np.interp(result.x, x, eta)) < 1e-5


def test_a_girder_without_stiffness_leaves_the_load_to_the_cable():
    """αl is about 5000 here, where e^(αl) overflows. The frame itself would buckle."""
    limp = FRAME.replace(frame={"girder_EI": 10, "crown_height": None})
    result = limp.worksheet(theory="deflection").result
    assert result.at(100)["cable_load"] == approx(2.38, rel=1e-9)
    assert result.at(100)["moment"] == approx(
        10 * 8 * result.at(171)["deflection"] / 342**2, rel=1e-3
    )


def test_the_elastic_limit():
    assert forces(FRAME.solve("elastic")) == approx((98.84, 795.76), abs=0.005)
    light = FRAME.replace(
        dead_load={"on_cable": 1e-9, "after_closure": 0}, loads=[{"intensity": 1e-9}]
    )
    assert forces(light.solve("deflection")) == approx(
        (98.84 / 2.38e9, 795.76 / 2.38e9), rel=1e-4, abs=0
    )


def test_hawranek_refuses_near_its_false_pole():
    light = FRAME.replace(
        dead_load={"on_cable": 0.2, "after_closure": 0}, loads=[{"intensity": 0.02}]
    )
    with pytest.raises(stuessi.SolveError, match=r'false pole.*"deflection"'):
        light.solve("hawranek")
    level = light.replace(frame={"crown_height": None})
    assert forces(level.solve("hawranek")) == approx(forces(level.solve("deflection")))


@pytest.mark.parametrize(
    "changes",
    [
        {"temperature": 30, "hangers": {"EA": 73024}},
        {"unequal_temperature": {"gradient": 3}},
        {"unequal_temperature": {"cable": 15}},
        {"loads": [{"intensity": 0.1}], "hangers": {"EA": 3000}},
        *(
            {"movements": {"left": {key: 0.05}, "right": {key: 0.05}}}
            for key in ("spread", "settlement", "anchor_slip")
        ),
    ],
)
def test_imposed_actions_against_exact_geometry(changes):
    """On a light bridge with stiff legs, what the deflection theory leaves out is small."""
    bridge = FRAME.replace(
        **{"loads": [], "dead_load": {"after_closure": 0}, "frame": {"leg_EI": 3e7}} | changes
    )
    theory, exact = bridge.solve("deflection"), bridge.solve("exact")
    assert forces(theory)[1] == approx(forces(exact)[1], rel=0.03)
    assert error(np.interp(exact.x, theory.x, theory.moment), exact.moment) < 0.03


def test_the_legs_moments_bulge_as_in_eq_8():
    result = FRAME.replace(dead_load={"after_closure": 0}).solve("deflection")
    N = (2.94 + 2.38) * 171 + result.cable_pull * 0.3312
    psi = np.sqrt(N / 2851380) * result.leg_y
    expected = -result.frame_thrust[0] * 30 * np.sin(psi) / np.sin(psi[-1])
    assert result.leg_moments[0] == approx(expected) == result.leg_moments[1]


@given(loads(342, 2.38), st.sampled_from(THEORIES), st.floats(-3, 3), st.floats(-3, 3))
def test_equilibrium_mirror_symmetry_and_units(loads, theory, force, length):
    F, L = 10**force, 10**length
    result = FRAME.replace(loads=loads).solve(theory)
    other = in_other_units(FRAME.replace(loads=mirrored(loads, 342)), F, L).solve(theory)
    assert max(result.residuals().values()) < 1e-5
    assert other.frame_thrust[::-1] / F == approx(result.frame_thrust, rel=1e-6)
    x = np.linspace(0, 342, 25)
    ours = [result.at(place)["moment"] for place in x]
    assert error([other.at((342 - place) * L)["moment"] / (F * L) for place in x], ours) < 1e-5


@pytest.mark.parametrize("theory", THEORIES)
def test_uplift_is_refused(theory):
    with pytest.raises(stuessi.SolveError, match=r"slack|false pole"):
        FRAME.replace(loads=[{"intensity": -7}]).solve(theory)


def test_a_frame_with_weak_legs_sways_over():
    with pytest.raises(stuessi.BucklingError, match="buckles"):
        FRAME.replace(frame={"leg_EI": 5e4}).solve("exact")


@pytest.mark.parametrize("frame", [{"leg_EI": 5e5}, {"girder_EI": 1e5}])
def test_a_soft_frame_gives_a_warning_in_the_theories_without_sway(frame):
    assert not FRAME.solve("deflection").warnings
    with pytest.warns(stuessi.StuessiWarning, match="sway matters"):
        FRAME.replace(frame=frame).solve("deflection")


@pytest.mark.parametrize("theory", ["elastic", "exact"])
def test_the_dead_load_moment_is_that_of_the_same_load_applied_as_live_load(theory):
    early = FRAME.replace(dead_load={"after_closure": 0}, loads=[{"intensity": 1}]).solve(theory)
    late = FRAME.solve(theory)
    assert error(late.moment_dead, early.moment) < 1e-6


def test_loads_on_the_corners_shorten_the_legs():
    result = FRAME.replace(loads=[{"force": 100, "at": x} for x in (0, FRAME.span)]).solve("exact")
    shortening = 100 * FRAME.frame.height / FRAME.frame.leg_EA
    assert result.deflection[[0, -1]] == approx([shortening] * 2, rel=0.01)
