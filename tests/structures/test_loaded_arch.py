"""The stiffened arch under loads, against OpenSeesPy and closed forms."""

import numpy as np
import pytest
from pytest import approx

import stuessi
from tests import opensees
from tests.models import error
from tests.opensees.arch import Arch, critical_thrust
from tests.opensees.plane import Unstable
from tests.sweeps.verdict import along

WITHIN = 2e-3
REFERENCE = stuessi.StiffenedArch(
    span=60,
    rise=11,
    panels=12,
    EI=2e6,
    crown_post=1.5,
    dead_load=120,
    loads=[{"intensity": 30, "end": 30}],
)
HELD = REFERENCE.replace(loads=[{"intensity": 30, "end": 28.75}, {"force": 200, "at": 17.5}])
TIED = HELD.replace(girder="tie", crown_post=None)
FLAT = REFERENCE.replace(rise=1, arch_EA=1e7, dead_load=0, loads=[{"intensity": 1}])
STEPS = [*np.linspace(1e6, 4e6, 12)]
ARCHES = {
    "held": HELD,
    "odd panels": REFERENCE.replace(panels=5),
    "crown tie": HELD.replace(crown_tie=True),
    "crown tie, sliding": HELD.replace(crown_tie=True, girder="sliding"),
    "hinged crown": HELD.replace(crown_post=0),
    "hinged crown, sliding": HELD.replace(crown_post=0, girder="sliding"),
    "tied": TIED,
    "tied, slender": TIED.replace(EI=2e5),
    "bars that shorten": HELD.replace(arch_EA=3e6),
    "cold": HELD.replace(temperature=-40),
    "warm, nothing else": HELD.replace(temperature=40, loads=[], arch_EA=3e6),
    "no dead load": HELD.replace(dead_load=None),
    "stepped": HELD.replace(EI=STEPS),
    "everything": HELD.replace(EI=STEPS, arch_EA=3e6, temperature=30, crown_tie=True),
    "everything, tied": TIED.replace(EI=STEPS, arch_EA=3e6, temperature=-30),
}


def limit_of(value, *parts):
    coarse, fine = map(value, parts)
    return fine + (fine - coarse) / 3


def deviations(arch):
    coarse, fine = (Arch(arch, parts=parts).solve() for parts in (8, 16))
    fine |= {key: fine[key][::2] for key in ("moment", "deflection")}
    peer = {key: fine[key] + (fine[key] - coarse[key]) / 3 for key in fine}
    x, result = np.linspace(0, arch.span, 8 * arch.panels + 1), arch.solve()
    peer["shear"] = np.diff(peer["moment"]) / x[1]
    peer["thrust"] -= (arch.dead_load or 0) * arch.span**2 / (8 * arch.rise)
    ours = dict(zip(("moment", "shear", "deflection"), along(result, x)))
    ours |= {name: [r.horizontal, r.vertical] for name, r in result.reactions.items()}
    ours |= {
        "thrust": result.thrust - result.thrust_dead,
        "bars": result.bar_forces,
        "posts": result.post_forces,
        "movement": result.joint_displacements,
    }
    return {key: error(ours[key], peer[key]) for key in ours | peer}


def factor_of(arch):
    with pytest.raises(stuessi.BucklingError) as caught:
        arch.solve()
    return caught.value.critical_factor


def scaled(arch, factor):
    loads = [
        load.replace(**{key: factor * v for key, v in load if key in ("force", "intensity") and v})
        for load in arch.loads
    ]
    return arch.replace(dead_load=arch.dead_load and factor * arch.dead_load, loads=loads)


def test_the_reference_case():
    result = REFERENCE.solve()
    assert (result.theory, result.thrust) == ("exact", approx(5521.3, rel=1e-4))
    assert [result.at(x)["moment"] for x in (15, 45)] == approx([2785.9, -2812.2], rel=WITHIN)
    assert [result.at(x)["deflection"] for x in (15, 45)] == approx([0.13243, -0.12591], rel=WITHIN)


@opensees.needed
@pytest.mark.parametrize("name", ARCHES)
def test_fields_and_forces(name):
    assert {key: off for key, off in deviations(ARCHES[name]).items() if not off < WITHIN} == {}


@opensees.needed
def test_the_force_at_a_hinged_crown_whose_height_is_rounded():
    arch = HELD.replace(span=85.39460107209099, rise=40.290423892682966, panels=10, crown_post=0)
    assert deviations(arch.replace(loads=[{"intensity": 30}], dead_load=30))["posts"] < WITHIN


@opensees.needed
@pytest.mark.parametrize("arch_EA", [None, 3e6, 1e5])
@pytest.mark.parametrize("name", ["held", "crown tie", "hinged crown, sliding", "stepped"])
def test_critical_thrusts(name, arch_EA):
    arch = ARCHES[name].replace(arch_EA=arch_EA)
    assert arch.solve("elastic").critical_thrusts[0] == approx(critical_thrust(arch), rel=WITHIN)


@opensees.needed
@pytest.mark.parametrize("arch_EA", [None, 1e5])
def test_the_critical_thrust_of_a_tied_arch(arch_EA):
    arch = TIED.replace(arch_EA=arch_EA)
    peer = limit_of(lambda parts: critical_thrust(arch, parts), 8, 16)
    assert arch.solve().critical_thrusts[0] == approx(peer, rel=WITHIN)


@pytest.mark.parametrize("name", ["held", "crown tie", "bars that shorten", "stepped"])
def test_dead_load_alone_buckles_it_at_the_first_critical_thrust(name):
    arch = ARCHES[name].replace(loads=[])
    result = arch.solve()
    reserve = result.critical_thrusts[0] / result.thrust_dead
    assert factor_of(scaled(arch, 1.25 * reserve)) == approx(0.8, rel=WITHIN)
    assert scaled(arch, 0.99 * reserve).solve().deflection == approx(0, abs=1e-6 * arch.span)


@opensees.needed
@pytest.mark.parametrize("name", ["held", "crown tie", "bars that shorten"])
def test_the_critical_factor_is_on_dead_and_live_load_together(name):
    arch = scaled(ARCHES[name].replace(loads=[{"intensity": 10, "start": 15, "end": 45}]), 10)
    factor = factor_of(arch)
    Arch(scaled(arch, (1 - WITHIN) * factor), parts=8).solve()
    with pytest.raises(Unstable):
        Arch(scaled(arch, (1 + WITHIN) * factor), parts=8).solve()


@pytest.mark.parametrize("arch", [REFERENCE, TIED], ids=["deck", "tie"])
def test_the_steepest_bar_buckles_as_an_euler_column(arch):
    secant = np.hypot(1, 4 * 11 * (60 - 5) / 60**2)
    thrust, dead = np.pi**2 * 3e4 / (5 * secant) ** 2 / secant, 120 * 60**2 / (8 * 11)
    arch = arch.replace(arch_EI=3e4, loads=[])
    assert arch.solve().bar_critical_thrust == approx(thrust)
    assert factor_of(scaled(arch, 1.25 * thrust / dead)) == approx(0.8, rel=1e-4)


@pytest.mark.parametrize("name", ARCHES)
def test_the_elastic_theory_is_the_limit_under_slight_loads(name):
    arch = scaled(ARCHES[name], 1e-3).replace(temperature=1e-3 * ARCHES[name].temperature)
    elastic, exact = arch.solve("elastic"), arch.solve("exact")
    for field in ("moment", "shear", "deflection", "post_forces", "thrust"):
        assert error(getattr(elastic, field), getattr(exact, field)) < WITHIN


def test_the_classical_theory_follows_its_differential_equation():
    """M = M0 − H (y − η) makes each half a simple beam-column under the load's odd part."""
    arch, p, half = REFERENCE.replace(panels=240), 30 / 2, 30
    result, H = arch.solve("classical"), (120 + p) * 60**2 / (8 * 11)
    k, x = np.sqrt(H / 2e6), result.x
    s, sign = x % half, np.where(x < half, 1, -1)
    moment = sign * p / k**2 * (np.cos(k * (s - half / 2)) / np.cos(k * half / 2) - 1)
    assert result.thrust == approx(H, rel=1e-4)
    assert error(result.moment, moment) < WITHIN
    assert error(result.deflection, (moment - sign * p * s * (half - s) / 2) / H) < WITHIN


@opensees.needed
@pytest.mark.parametrize("arch_EA", [1e7, 1.2e7, 2.2e7])
@pytest.mark.parametrize("crown", [{"crown_post": 0, "girder": "sliding"}, {"crown_post": 3}])
def test_a_flat_arch_does_not_leap_past_its_snap_through(crown, arch_EA):
    """Its girder would carry every one of these loads once the arch has come down."""
    flat = FLAT.replace(arch_EA=arch_EA, **crown)
    snap = limit_of(lambda parts: Arch(flat, parts=parts).snap_through(), 2, 4)
    excess = np.array([1.02, 1.5, 4])
    assert [factor_of(scaled(flat, e * snap)) for e in excess] == approx(1 / excess, rel=WITHIN)


@opensees.needed
def test_far_past_its_snap_through_a_flat_arch_is_said_to_buckle():
    flat = FLAT.replace(crown_post=0, girder="sliding")
    snap = Arch(flat, parts=8).snap_through()
    assert factor_of(scaled(flat, 30 * snap)) == approx(1 / 30, rel=WITHIN)
