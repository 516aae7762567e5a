"""The stiffened arch whose members stretch, and whose arch bends."""

import numpy as np
import pytest
from pytest import approx

import stuessi
from tests import opensees
from tests.models import error
from tests.opensees.arch import Arch
from tests.sweeps.verdict import limit

TIED = stuessi.StiffenedArch(
    girder="tie",
    span=90,
    rise=15,
    panels=12,
    EI=2e7,
    girder_EA=1.6e7,
    post_EA=6e5,
    arch_EA=1.3e7,
    arch_EI=1.5e6,
    arch_joints="rigid",
    springings="fixed",
    dead_load=95,
    loads=[{"intensity": 40, "end": 45}],
)
DECK = TIED.replace(girder="held", crown_post=1.5)
VARIANTS = {
    "tied and fixed": TIED,
    "tied and hinged": TIED.replace(springings="hinged"),
    "tied, pin-jointed": TIED.replace(springings="hinged", arch_joints="pinned"),
    "deck, fixed and warm": DECK.replace(temperature=20),
    "deck on a hinged crown": DECK.replace(springings="hinged", crown_post=0),
    "only the posts stretch": DECK.replace(girder_EA=None, arch_EA=None),
}


def test_a_tied_arch_against_a_separate_corotational_model():
    result = TIED.solve()
    at = [result.at(x) for x in (0, 22.5, 45, 67.5)]
    assert [a["moment"] for a in at] == approx([-112.7, 5118.4, 491.6, -4372.7], abs=1)
    assert result.arch_moments[:10:3] == approx([112.7, 362.2, 35.0, -310.5], abs=0.3)
    assert [a["deflection"] for a in at] == approx([0, 0.0684, 0.0255, -0.0317], abs=1e-4)
    assert result.thrust == approx(7725.5, rel=2e-4)


def test_a_tie_as_stiff_as_its_arch_against_the_same_model():
    result = stuessi.StiffenedArch(
        span=60,
        rise=10,
        panels=6,
        girder="tie",
        EI=4e6,
        arch_EA=6e6,
        girder_EA=6e6,
        dead_load=100,
        loads=[{"intensity": 40}],
    ).solve()
    assert [result.deflection.max(), result.moment.max()] == approx([0.0465, 587], rel=2e-3)
    assert "rigid-tie" not in [note.key for note in result.notes]


@opensees.needed
@pytest.mark.parametrize("name", VARIANTS)
def test_against_opensees(name):
    arch = VARIANTS[name]
    result, (coarse, fine) = arch.solve(), (Arch(arch, parts=n).solve() for n in (4, 8))
    x = np.linspace(0, 90, 49)
    for field in ("moment", "deflection"):
        ours = np.interp(x, result.x, getattr(result, field))
        assert error(ours, limit(coarse[field], fine[field][::2])) < 2e-3
    assert error(result.post_forces, fine["posts"]) < 2e-3
    if arch.arch_joints == "rigid":
        assert error(result.arch_moments, limit(coarse["arch"][::16], fine["arch"][::32])) < 2e-3


@opensees.needed
@pytest.mark.parametrize("name", ["tied and fixed", "deck on a hinged crown"])
def test_the_critical_load_factor_against_opensees(name):
    (factor,) = VARIANTS[name].solve().critical_factors
    found = [Arch(VARIANTS[name], parts=n).loss_of_stability(1.2 * factor) for n in (2, 4)]
    assert factor == approx(limit(*found), rel=5e-3)


def test_a_bifurcation_counts_even_if_the_buckled_arch_is_stable():
    """OpenSeesPy gives 27.79 and 27.76 on two meshes, and linear buckling 29.0."""
    arch = stuessi.StiffenedArch(
        span=28.243,
        rise=3.0822,
        panels=4,
        crown_post=0.21137,
        dead_load=4.5747,
        EI=162_430,
        arch_EI=3900.7,
        arch_EA=1.299e8,
        girder_EA=2.512e8,
        post_EA=7.66e6,
        arch_joints="rigid",
        springings="fixed",
    )
    assert arch.solve().critical_load == approx(27.75, rel=2e-3)


def test_the_dead_load_alone_bends_nothing():
    result = TIED.replace(loads=[]).solve()
    assert np.abs([*result.moment, *result.arch_moments]).max() < 1e-4
    assert result.thrust == approx(95 * 90**2 / (8 * 15))


def test_fixed_springings_take_the_arch_s_moments():
    result = DECK.solve()
    left, right = (result.reactions[f"{side}_springing"] for side in ("left", "right"))
    moments = [left.moment, right.moment, right.vertical * 90]
    moments += [result.reactions["main_end"].vertical * 90, -95 * 90**2 / 2, -40 * 45**2 / 2]
    moments.append(-result.reactions["main_start"].horizontal * 16.5)
    assert abs(sum(moments)) < 0.05 * abs(left.moment)  # the loads have moved a little


def test_batches_and_envelopes_have_the_arch_s_moments():
    arch = TIED.replace(traffic={"intensity": 40})
    batch = arch.solve_many([list(arch.loads), []])
    assert batch.arch_moments[0] == approx(arch.solve().arch_moments, abs=0.1)
    bounds = arch.envelope().arch_moments
    assert (bounds.max >= batch.arch_moments[0] - 0.1).all()
    again = arch.replace(loads=bounds.min_loads[3]).solve()
    assert again.arch_moments[3] == approx(bounds.min[3], rel=1e-3)


@pytest.mark.parametrize("theory", ["elastic", "classical", "improved"])
@pytest.mark.parametrize("loaded", [False, True])
def test_an_older_theory_names_what_it_lacks(theory, loaded):
    arch = TIED if loaded else TIED.replace(dead_load=None, loads=[])
    assert arch.solve().theory == "exact"
    with pytest.raises(stuessi.InputError, match="girder_EA or post_EA or arch_joints"):
        arch.solve(theory)


def test_joints_that_cannot_be():
    with pytest.raises(stuessi.InputError, match="arch_EI: is missing"):
        TIED.replace(arch_EI=None)
    with pytest.raises(stuessi.InputError, match="springings: a pin-jointed arch"):
        TIED.replace(arch_joints="pinned")
