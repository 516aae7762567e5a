"""What the recipes say of their own range, on other structures than the chapters'."""

import numpy as np
import pytest
from pytest import approx

import stuessi

pytestmark = pytest.mark.filterwarnings("ignore::stuessi.StuessiWarning")


def antisymmetric_moment(result, span, x):
    return (result.at(x)["moment"] - result.at(span - x)["moment"]) / 2


def moment_by_melan(l, f, g, p, EI):
    """The antisymmetric part at the quarter point, under `p` on half the span."""
    k = np.sqrt((g + p / 2) * l**2 / (8 * f) / EI)
    return p / (2 * k**2) * (1 - 1 / np.cosh(k * l / 4))


def half_span_load_at_the_posts(l, p, panels):
    dx = l / panels
    loads = [{"force": p * dx, "at": m * dx} for m in range(1, panels // 2)]
    return [*loads, {"force": p * dx / 2, "at": l / 2}]


@pytest.mark.parametrize(
    ("held", "sag", "least", "most"),
    [
        ("free", 1 / 10, 0.02, 0.06),
        ("free", 1 / 6, 0.08, 0.15),
        ("left", 1 / 10, 0.05, 0.2),
        ("left", 1 / 6, 0.2, 0.6),
    ],
)
def test_the_hand_check_of_a_suspension_bridge_is_too_high(held, sag, least, most):
    l, g, p, EI = 400, 80, 20, 6e7
    backstay = {"length": 120, "drop": sag * l}
    result = stuessi.SuspensionBridge(
        dead_load=g,
        cable={"sag": sag * l, "EA": 3e7, "shortest_hanger": l / 120},
        main={"length": l, "EI": EI, "held": held},
        left=backstay,
        right=backstay,
        loads=[{"intensity": p, "end": l / 2}],
    ).solve()
    estimate = moment_by_melan(l, sag * l, g, p, EI)
    assert least < estimate / antisymmetric_moment(result, l, l / 4) - 1 < most


@pytest.mark.parametrize("S", [2, 5, 10, 20, 40, 60])
@pytest.mark.parametrize(
    ("held", "cable", "most"),
    [
        ("left", {}, 0.2),
        ("left", {"sag": 40}, 2 / 3),
        ("left", {"shortest_hanger": 0.24}, 2 / 3),
        ("free", {}, 0.06),
        ("free", {"sag": 40}, 1 / 6),
    ],
)
def test_the_bounds_of_that_check_hold_for_any_slenderness(S, held, cable, most):
    bridge = stuessi.example("chain-bridge-1940").replace(cable=cable)
    l, f, g, p, panels = bridge.main.length, bridge.cable.sag, bridge.dead_load, 2.4, 48
    EI = g * l**2 / (8 * f) * l**2 / S**2
    result = bridge.replace(
        main={"panels": panels, "EI": EI, "held": held}, loads=[{"intensity": p, "end": l / 2}]
    ).solve("exact")
    estimate = moment_by_melan(l, f, g, p, EI)
    assert -0.02 < estimate / antisymmetric_moment(result, l, l / 4) - 1 < most


@pytest.mark.parametrize("panels", [6, 10, 12])
def test_the_hand_check_of_an_arch_at_the_post_nearest_the_quarter_point(panels):
    l, f, g, p = 80, 14, 130, 30
    loads = half_span_load_at_the_posts(l, p, panels)
    result = stuessi.StiffenedArch(
        span=l, rise=f, panels=panels, crown_post=2, EI=5e6, dead_load=g, loads=loads
    ).solve()
    x = panels // 4 * (l / panels)
    first_order = p * l**2 / 64 * (1 - (4 * (x - l / 4) / l) ** 2)
    estimate = first_order / (1 - (g + p / 2) * l**2 / (8 * f) / result.critical_thrusts[0])
    assert estimate == approx(antisymmetric_moment(result, l, x), rel=0.05)


@pytest.mark.parametrize(("f", "panels", "post"), [(10, 16, 4), (14, 8, 2), (20, 12, 1)])
@pytest.mark.parametrize(
    ("of_critical", "p_over_g", "most"), [(1 / 4, 1, 0.05), (1 / 2, 1 / 4, 0.07), (1 / 2, 1, 0.16)]
)
def test_the_amplified_moment_of_an_arch_is_too_low(f, panels, post, of_critical, p_over_g, most):
    l = 80
    arch = stuessi.StiffenedArch(span=l, rise=f, panels=panels, crown_post=post, EI=5e6)
    thrust = of_critical * arch.solve().critical_thrusts[0]
    g = thrust * 8 * f / l**2 / (1 + p_over_g / 2)
    p = p_over_g * g
    result = arch.replace(dead_load=g, loads=[{"intensity": p, "end": l / 2}]).solve()
    estimate = p * l**2 / 64 / (1 - of_critical)
    assert 0 < 1 - estimate / np.abs(result.moment).max() < most


@pytest.mark.parametrize("EI", [5e5, 1e6, 4e6])
def test_a_tied_arch_is_amplified_by_its_own_critical_thrust(EI):
    l, f, g, p, panels = 80, 14, 130, 40, 12
    loads = half_span_load_at_the_posts(l, p, panels)
    result = stuessi.StiffenedArch(
        span=l, rise=f, panels=panels, girder="tie", EI=EI, dead_load=g, loads=loads
    ).solve()
    of_critical = (g + p / 2) * l**2 / (8 * f) / result.critical_thrusts[0]
    estimate = p * l**2 / 64 / (1 - of_critical)
    assert estimate == approx(antisymmetric_moment(result, l, l / 4), rel=0.05)


def test_a_crown_hinge_takes_the_difference_of_two_thrusts():
    l, f, p = 80, 12, 30
    arch = stuessi.StiffenedArch(span=l, rise=f, panels=10, crown_post=0, EI=6e6, dead_load=100)
    result = arch.replace(loads=[{"intensity": p, "end": l / 2}]).solve()
    assert -result.reactions["main_start"].horizontal == approx(p * l**2 / (8 * f), rel=0.05)
    assert np.abs(result.moment).max() < 0.2 * p * l**2 / 64


@pytest.mark.parametrize(("deck", "at_crown"), [(0, 1), (0.1, 0)])
def test_a_clamped_rib_buckles_antisymmetrically_once_its_deck_is_raised(deck, at_crown):
    loads = [{"at": m / 16, "vertical": 0.1, "via": "deck"} for m in range(1, 16)]
    rib = stuessi.ArchRib(
        span=1, rise=0.2, EI_lateral=1, GJ=1.4, deck_level=0.2 * deck, loads=loads
    )
    result = rib.solve()
    assert abs(np.interp(0.5, result.x, result.modes[0])) == approx(at_crown, abs=1e-3)
