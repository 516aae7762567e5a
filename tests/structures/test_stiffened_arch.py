import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import stuessi

ARCH = stuessi.example("stiffened-arch-1940")


def k(arch, theory=None):
    return arch.solve(theory).critical_thrusts[0] * arch.span**2 / max(arch.EI)


# From a geometrically exact finite element model, which uses none of the paper's theory.
@pytest.mark.parametrize(
    ("changes", "expected", "symmetric"),
    [
        ({}, 26.797, False),
        ({"crown_post": 10}, 28.863, False),
        ({"crown_post": 2}, 23.443, False),
        ({"crown_post": 1}, 20.623, False),
        ({"crown_post": 0.1}, 9.877, False),
        ({"panels": 4}, 32.877, False),
        ({"panels": 6}, 28.691, False),
        ({"panels": 20}, 26.041, False),
        ({"panels": 40}, 25.856, False),
        ({"crown_post": 0}, 74.992, True),
        ({"crown_post": 0, "girder": "sliding"}, 32.256, False),
        ({"crown_tie": True}, 76.675, True),
        ({"crown_tie": True, "girder": "sliding"}, 32.553, False),
    ],
)
def test_finite_element_values(changes, expected, symmetric):
    arch = ARCH.replace(**changes)
    mode = arch.solve().modes[0]
    assert k(arch) == approx(expected, rel=1e-4)
    assert mode[::-1] == approx(mode if symmetric else -mode, abs=1e-8)
    last = arch.worksheet(half_waves=3 if symmetric else 2)[-1]
    assert last.critical_thrust * 100**2 / 1e6 == approx(expected, rel=1e-4)


def test_the_classical_theory_gives_the_printed_value_and_a_warning():
    with pytest.warns(stuessi.StuessiWarning, match="overrates this arch by 52%"):
        assert k(ARCH, "classical") == approx(40.79, abs=0.005)


def test_a_flat_arch_on_many_panels_is_eulers_strut_of_half_the_span():
    assert k(ARCH.replace(rise=0.001, panels=400)) == approx(4 * np.pi**2, rel=1e-3)


@given(
    st.lists(st.floats(0.3, 3), min_size=3, max_size=12),
    st.floats(0.5, 40),
    st.floats(0.01, 100),
)
def test_mirror_image_units_and_equilibrium(EI, rise, unit):
    arch = ARCH.replace(EI=EI, panels=len(EI), rise=rise)
    mirrored = arch.replace(EI=EI[::-1], span=100 * unit, rise=rise * unit, crown_post=5 * unit)
    assert k(mirrored) == approx(k(arch), rel=1e-7)
    assert max(arch.solve().residuals().values()) < 1e-7


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"girder": "sliding"}, "mechanism"),
        ({"crown_tie": True, "panels": 9}, "must be even"),
        ({"EI": [1, 2]}, "needs 10 values"),
    ],
)
def test_refusals(changes, message):
    with pytest.raises(stuessi.InputError, match=message):
        ARCH.replace(**changes)
