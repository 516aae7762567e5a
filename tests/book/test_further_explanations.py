"""More of the book's causes, in the order of its chapters: change one, and watch its effect."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import fsolve

import stuessi
from book.independent.battened import critical_load
from book.printed.frame_1935 import DEAD_HALF, H_HALF, PLAIN, H1_by_58, added
from book.printed.rib_1943 import SimplifiedEq18, loaded
from stuessi.bridges.cases import Cases
from stuessi.core.polygon import funicular_polygon, kinks, parabola_rule, trapezoid_rule
from stuessi.structures.frame_bridge.equations import Equations

COLUMN, ARCH, BRIDGE, RIB, FRAME = map(
    stuessi.example,
    [
        "hall-column-1944",
        "stiffened-arch-1940",
        "chain-bridge-1940",
        "model-arch-1943",
        "frame-bridge-1935",
    ],
)
CLOSE = BRIDGE.replace(main={"panels": None})
HALF = FRAME.replace(loads=[{"intensity": 2.38, "end": 171}])


def half_span(intensity):
    return [{"intensity": intensity, "end": 120}]


def parabola(rise=0.3, **changes):
    """A rib whose critical factor is H l²/B2."""
    rib = stuessi.ArchRib(span=1, rise=rise, EI_lateral=1, GJ=1.4)
    return rib.replace(distributed_loads=[{"vertical": 8 * rise}]).replace(**changes)


# The funicular polygon


@pytest.mark.parametrize(("rule", "degree"), [(trapezoid_rule, 1), (parabola_rule, 3)])
def test_a_rule_converges_as_fast_as_the_loads_that_it_gets_right_allow(rule, degree):
    def midspan(load, panels):
        x = np.linspace(0, 1, panels + 1)
        return funicular_polygon(np.diff(x), rule(np.diff(x)) @ load(x))[panels // 2]

    def error(n):
        return midspan(lambda x: x**n, 4) * (n + 1) * (n + 2) / (0.5 - 0.5 ** (n + 2)) - 1

    assert error(degree) == approx(0, abs=1e-12)
    assert abs(error(degree + 1)) > 1e-3
    coarse, fine = (midspan(lambda x: np.pi**2 * np.sin(np.pi * x), n) - 1 for n in (8, 16))
    assert coarse / fine == approx(2 ** (degree + 1), rel=0.02)


def test_the_march_fails_because_its_closing_line_grows():
    def error(k2):
        dx, load = np.full(100, 0.01), np.full(101, 0.01)
        taut = (kinks(dx) + parabola_rule(dx) * k2).held([0, -1])
        inner = type(taut)(
            np.r_[0, taut.lower[2:-1]], taut.diagonal[1:-1], np.r_[taut.upper[1:-2], 0]
        )
        M = inner.solve(load[1:-1])
        return np.abs(inner.solve_by_polygon(load[1:-1]) - M).max() / np.abs(M).max()

    assert error(50**2) > 1
    assert error(5**2) < 1e-9
    assert error(-(50**2)) < 1e-9  # under compression the closing line is a sine


def test_three_digits_run_out_near_a_kl_of_five():
    def error(kl):
        gamma = (kl / 10) ** 2 / 12

        def march(first, D):
            u = [0, first]
            for _ in range(9):
                u.append(float(f"{((2 + 10 * gamma) * u[-1] - D) / (1 - gamma) - u[-2]:.2e}"))
            return np.array(u)

        trial, closing = march(0, 12 * gamma), march(1, 0)
        M = trial - float(f"{trial[-1] / closing[-1]:.2e}") * closing
        true = 1 - np.cosh(kl * np.linspace(-0.5, 0.5, 11)) / np.cosh(kl / 2)
        return np.abs(M - true).max() / true.max()

    assert error(3) < 0.05
    assert error(7) > 0.2


# The column


def stiffened(factors, **changes):
    panels = zip((400, 300, 300), np.multiply(factors, (36.96e6, 36.96e6, 65.73e6)))
    return COLUMN.replace(segments=[{"length": l, "EI": B} for l, B in panels], **changes)


def test_the_safety_factor_survives_on_the_axial_loads_alone():
    loads = [
        P.replace(axial=1.7 * P.axial, lateral=1.7 * P.lateral, moment=1.7 * P.moment)
        for P in COLUMN.loads
    ]
    raised = COLUMN.replace(loads=loads, axial_factor=1).worksheet().moment
    assert raised / 1.7 == approx(COLUMN.worksheet().moment)
    assert raised[-1] > 1.7 * COLUMN.replace(axial_factor=1).worksheet().moment[-1]


def test_the_columns_moments_depend_on_the_papers_products_and_ratios_alone():
    longer = COLUMN.replace(
        segments=[s.replace(length=2 * s.length, EI=2 * s.EI) for s in COLUMN.segments],
        loads=[
            P.replace(at=2 * P.at, axial=P.axial / 2, lateral=P.lateral / 2) for P in COLUMN.loads
        ],
    ).worksheet()
    assert longer.moment == approx(COLUMN.worksheet().moment)
    assert longer.deflection == approx(2 * COLUMN.worksheet().deflection)


def test_near_buckling_the_columns_error_is_that_of_its_critical_load_amplified():
    near = COLUMN.replace(axial_factor=8)
    sheet, true = near.worksheet(), near.solve()
    foreseen = (1 - 8 / true.critical_factors[0]) / (1 - 8 / sheet.critical_factor)
    assert sheet.deflection[0] / true.deflection[0] == approx(foreseen, rel=0.01)
    assert foreseen < 0.5


def test_twice_the_stiffness_does_as_much_as_half_the_axial_loads():
    lighter = COLUMN.replace(axial_factor=0.85).solve()
    assert stiffened(2).solve().moment[-1] == approx(lighter.moment[-1])


def test_the_amplification_misses_the_moment_because_only_the_sways_grow():
    true, linear = COLUMN.solve(), COLUMN.replace(axial_factor=0).solve()
    factor = 1 / (1 - 1.7 / true.critical_factors[0])
    levers = sum(-1.7 * P.axial * linear.at(P.at)["deflection"] for P in COLUMN.loads)
    assert factor * linear.deflection[0] == approx(true.deflection[0], rel=0.01)
    assert factor * linear.moment[-1] > 1.02 * true.moment[-1]
    assert linear.moment[-1] + factor * levers == approx(true.moment[-1], rel=0.005)


def test_added_stiffness_does_most_in_the_middle_panel_because_the_lowest_is_stiffer():
    def best(B, step):
        tips = [stiffened(B + step * one, axial_factor=1).solve() for one in np.eye(3)]
        return np.argmin([abs(tip.deflection[0]) for tip in tips])

    same_amount = 0.01 * np.array([1, 1, 36.96 / 65.73])
    assert best(np.ones(3), 0.01) == 2
    assert best(np.ones(3), same_amount) == 1
    assert best(100 * same_amount, same_amount) == 2  # a uniform column


# The anchored bridge


def test_a_cable_that_keeps_its_length_carries_a_uniform_load_without_help():
    def largest(loads):
        model = CLOSE.replace(cable={"EA": 1e12}, loads=loads)
        return np.abs(model.solve("melan").spans["main"].moment).max()

    assert largest([{"intensity": 2.4}]) < 1e-5 * largest(half_span(2.4))


def test_the_hand_value_is_high_because_four_panels_are_few():
    true = CLOSE.solve("melan").at(60)["moment"]
    few, many = (
        BRIDGE.replace(main={"panels": n}).worksheet_1948().first_pass.moment[n // 4]
        for n in (4, 48)
    )
    assert few > 1.01 * true
    assert many == approx(true, rel=1e-4)


def test_only_a_cable_that_deflects_takes_more_where_the_traffic_stands():
    elastic, melan = (BRIDGE.solve(t).spans["main"].hanger_forces for t in ("elastic", "melan"))
    assert elastic == approx(elastic[0])
    assert melan[:5].min() > elastic[0] > melan[6:].max()


def test_the_trapezoid_rules_error_is_the_effect_of_wide_spacing():
    small = BRIDGE.replace(cable={"sag": 2.5, "shortest_hanger": 1e4}, dead_load=0.54)
    small = small.replace(
        loads=[{"intensity": 1e-3, "end": 120}, {"intensity": -1e-3, "start": 120}]
    )
    true = small.solve("exact").at(60)["moment"]  # beams and bars, on eleven hangers
    assert small.worksheet_1948("trapezoid").first_pass.moment[3] == approx(true, rel=1e-3)
    assert small.worksheet_1948("parabola").first_pass.moment[3] < 0.99 * true


def test_stretch_gathers_in_the_end_panels_because_it_must_return_to_zero():
    equal = BRIDGE.replace(
        cable={"shortest_hanger": 1e4}, hangers={"EA": 1e8}, loads=[{"intensity": 2.4}]
    ).worksheet_1948()
    gain = equal.last_pass("hanger_stretch").moment - equal.first_pass.moment
    assert gain[1] > gain[2] > gain[3] > gain[6]


@pytest.mark.parametrize("term", ["curvature", "hanger_tilt", "pull_variation"])
def test_each_term_of_the_added_load_lowers_the_moments(term):
    sheet = BRIDGE.replace(main={"panels": 48}).worksheet_1948()
    assert (sheet.last_pass(term).moment[[12, 36]] / sheet.first_pass.moment[[12, 36]] < 1).all()


def test_the_theories_of_1940_and_1948_differ_by_products_of_small_quantities():
    def gap(intensity):
        model = BRIDGE.replace(main={"panels": 240}, loads=half_span(intensity))
        last = model.worksheet_1948().last_pass("curvature", "hanger_tilt", "pull_variation")
        return abs(last.moment[60] / model.solve("improved").at(60)["moment"] - 1)

    assert gap(0.024) < 0.02 * gap(2.4)


def test_a_limp_girder_follows_the_cable_and_so_its_stress_grows_with_its_depth():
    def stress(depth):
        return CLOSE.replace(main={"EI": 1e6 * depth**2}).solve("melan").at(60)["moment"] / depth

    assert stress(0.25) / stress(0.125) == approx(2, rel=0.01)


def test_an_antisymmetric_load_adds_no_pull():
    loads = [*half_span(1.2), {"intensity": -1.2, "start": 120}]
    assert CLOSE.replace(loads=loads).solve("melan").cable_pull == approx(1555.2)


def test_the_closer_the_first_hanger_the_more_of_its_force_it_loses():
    def first(panels, e):
        model = BRIDGE.replace(main={"panels": panels, "eccentricity": e})
        return model.solve("melan").spans["main"].hanger_forces[0]

    wide, medium, near = (first(n, 1.8) / first(n, 0) for n in (12, 24, 48))
    assert 1 > wide > medium > near
    with pytest.raises(stuessi.SlackError):
        first(96, 1.8)


# The improved theory


def test_the_arch_topples_off_a_short_post_like_a_pendulum():
    short, shorter = (ARCH.replace(crown_post=h).solve().critical_thrusts[0] for h in (1e-3, 1e-4))
    assert short / shorter == approx(10, rel=0.02)


def test_a_hinged_crown_forces_three_half_waves_because_two_need_it_to_move():
    def mode(girder):
        result = ARCH.replace(crown_post=0, girder=girder).solve()
        signs = np.sign(np.interp([10, 45, 55, 90], result.x, result.modes[0]))
        return 1 + np.count_nonzero(np.diff(signs)), abs(result.joint_movements[0, 5])

    assert mode("held") == (3, approx(0, abs=1e-9))
    waves, movement = mode("sliding")
    assert waves == 2
    assert movement > 0.1


@pytest.mark.parametrize("panels", [4, 10])
def test_few_posts_raise_the_thrust_because_the_bulge_between_them_has_no_lever_arm(panels):
    result = ARCH.replace(panels=panels, rise=1e-3).solve()

    def work(x):
        return np.diff(np.interp(x, result.x, result.modes[0])) ** 2 @ (1 / np.diff(x))

    euler, thrust = 4 * np.pi**2 * 100, result.critical_thrusts[0]
    with_bulge = thrust * work(result.post_x) / work(result.x)  # Rayleigh's quotient
    assert 0 < with_bulge - euler < 0.1 * (thrust - euler)


def test_the_first_pass_of_1940_is_high_by_its_rule_and_lowered_by_its_guess():
    guessed, own = (BRIDGE.worksheet_1940(N, passes=1).passes[0].moment[3] for N in (1900, None))
    by = {r: BRIDGE.worksheet_1948(r).first_pass.moment[3] for r in ("trapezoid", "parabola")}
    assert own == approx(by["trapezoid"], rel=1e-3)
    assert by["parabola"] < guessed < own


@pytest.mark.parametrize("N", [1555.2, 1900, 2200])
def test_a_wrong_guess_moves_the_moment_by_less_and_the_other_way(N):
    guessed, own = (BRIDGE.worksheet_1940(guess, passes=12) for guess in (N, None))
    error = guessed.passes[-1].moment[3] / own.passes[-1].moment[3] - 1
    assert -1 < error / (N / own.N - 1) < -0.5


def test_a_floating_girder_saves_little_because_its_hangers_stay_upright():
    def pull(held):
        return CLOSE.replace(main={"held": held}).solve("exact").spans["main"].horizontal_pull

    floating = pull("free")
    assert floating[0] == approx(floating[-1])
    assert np.ptp(floating) < 0.1 * np.ptp(pull("left"))
    improved, rode = (
        CLOSE.replace(main={"held": "free"}).solve(t).at(60)["moment"] for t in ("improved", "rode")
    )
    assert improved == approx(rode, rel=0.01)


def test_with_upright_hangers_the_midspan_errs_by_the_length_used_up_in_turning():
    model = CLOSE.replace(cable={"shortest_hanger": 2000})
    improved, true = model.solve("improved"), model.solve("exact").at(120)["deflection"]
    x, once = np.unique(improved.spans["main"].x, return_index=True)
    used = np.diff(improved.spans["main"].deflection[once]) ** 2 @ (0.5 / np.diff(x))
    shortened = model.replace(temperature=-used / (1.2e-5 * 487.64)).solve("improved")
    before, after = (result.at(120)["deflection"] - true for result in (improved, shortened))
    assert abs(after) < 0.1 * before


def test_a_very_short_hanger_defeats_the_theory_because_it_swings_far():
    def exact_over_improved(intensity):
        model = CLOSE.replace(cable={"shortest_hanger": 0.1}, loads=half_span(intensity))
        return model.solve("exact").at(60)["moment"] / model.solve("improved").at(60)["moment"]

    assert exact_over_improved(2.4) < 0.9
    assert exact_over_improved(0.0024) == approx(1, abs=0.02)


# The arch rib


def test_the_simplified_eq_18_errs_by_a_term_in_the_curvature_that_no_panels_restore():
    def gain(rise, panels):
        rib = loaded(0.01).replace(rise=rise)
        return SimplifiedEq18(rib, panels, None).critical_factor / rib.critical_factor() - 1

    assert gain(24, 256) == approx(gain(24, 128), rel=0.01)
    assert gain(24, 128) > 0.05
    assert gain(1, 128) == approx(0, abs=1e-3)


def test_a_rib_on_forks_depends_more_on_torsion():
    def gain(ends):
        low, high = (parabola(ends=ends, GJ=C).critical_factor() for C in (2, 1e6))
        return high / low - 1

    assert gain("fork") > 3 * gain("clamped") > 0


def test_the_empty_arch_swings_faster_because_its_steep_ends_have_more_of_the_metal():
    def frequency(shares):
        weights = 2.70e-3 * 1.2 * 0.2 * RIB.axis.length() * shares / shares.sum()
        loads = [P.replace(vertical=w) for P, w in zip(RIB.loads, weights)]
        masses = [m.replace(mass=w / 981) for m, w in zip(RIB.masses, weights)]
        return RIB.replace(loads=loads, masses=masses).solve().frequencies[0]

    spread = loaded(0.008, 2.70e-3 * 1.2 * 0.2 * RIB.axis.length()).solve().frequencies[0]
    assert frequency(np.ones(8)) < 0.95 * spread
    assert frequency(np.hypot(1, np.linspace(-1.05, 1.05, 8))) == approx(spread, rel=0.005)


def test_the_lighter_tests_miss_the_critical_load_because_they_magnify_errors():
    def estimate(P, error=0.0):
        swings = np.array([loaded(p).solve().frequencies[0] for p in P]) * [1, 1 + error]
        return np.roots(np.polyfit(P, P * swings**2, 1))[0] / (0.243 * RIB.critical_factor())

    light, heavy = (0.043, 0.143), (0.243, 0.343)
    assert [estimate(light), estimate(heavy)] == approx([1, 1], abs=0.01)
    assert estimate(light, 0.01) - estimate(light) > 3 * (estimate(heavy, 0.01) - estimate(heavy))


def test_each_frequency_heads_for_zero_at_the_critical_load_of_its_own_mode():
    P = np.array([0.043, 0.243])
    squares = np.array([p * loaded(p).solve().frequencies[:2] ** 2 for p in P])
    slope, start = np.polyfit(P, squares, 1)
    assert -start / slope == approx(0.243 * RIB.solve().critical_factors[:2], rel=0.03)


def test_rise_costs_the_ribs_length_and_force_and_then_its_curvature():
    sec = np.hypot(1, np.linspace(-1.17, 1.17, 40))
    s = np.append(0, np.cumsum(sec / 40))
    straight = stuessi.BeamColumn(
        supports={"start": "fixed", "end": "fixed"},
        segments=[{"length": s[-1], "EI": 1}],
        loads=[{"at": at, "axial": step} for at, step in zip(s, np.diff(sec, prepend=0))],
    ).solve()
    by_mean_force = 4 * np.pi**2 / s[-1] ** 2 / (sec @ sec / sec.sum())
    assert straight.critical_factors[0] == approx(by_mean_force, rel=0.02)
    true, untwisted = parabola().critical_factor(), parabola(GJ=1e9).critical_factor()
    assert 0 < untwisted - true < (by_mean_force - true) / 3


def test_posts_weaken_the_rib_because_they_lean():
    short, tall, endless = (parabola(deck_level=y).critical_factor() for y in (0.33, 0.6, 1e6))
    assert short < tall < 0.7 * endless
    assert endless == approx(parabola().critical_factor(), rel=1e-3)


def twins(length, **changes):
    battens = {"rib_EI": 1, "batten_spacing": 0.1, "buckling_length": length}
    strut = stuessi.ArchRib(span=1, rise=0, EI_lateral=200, GJ=200, in_plane="sliding")
    loads = [{"at": 0, "horizontal": 1}]
    return strut.replace(loads=loads, twin_ribs=battens, **changes).critical_factor()


def test_the_formula_for_twin_ribs_fails_because_clamps_and_springs_shorten_the_waves():
    assert twins(1, ends="fork") == approx(critical_load(10, 200, clamped=False), rel=0.1)
    clamped = critical_load(10, 200)
    assert twins(1) > 2 * clamped
    assert twins(0.5) == approx(clamped, rel=0.1)
    held = twins(0.5, springs=[{"at": 0.5, "stiffness": 1e6}])
    assert held > 1.5 * critical_load(10, 200, springs={5: 1e6})


def test_the_winds_deflection_follows_the_formula_because_it_has_the_modes_shape():
    def growth(wind):
        q = 0.5 * 2.4 * parabola().critical_factor()
        pressed, free = (parabola(distributed_loads=[{"vertical": v}, *wind]) for v in (q, 0))
        return pressed.solve().at(0.25)["deflection"] / free.solve().at(0.25)["deflection"]

    assert growth([{"lateral": 1, "per": "arc"}]) == approx(2, rel=0.05)
    assert growth([{"lateral": 1, "end": 0.5}, {"lateral": -1, "start": 0.5}]) < 1.5


def test_nine_panels_make_the_rib_too_stiff_by_the_rule_and_not_by_their_straightness():
    x = RIB.worksheet().x
    chords = stuessi.ArchRib(
        points=np.c_[x, 1.2 * x * (1 - x / 80)].tolist(), EI_lateral=560, GJ=784, loads=RIB.loads
    )
    assert RIB.worksheet().critical_factor > 1.02 * RIB.critical_factor()
    assert chords.critical_factor() == approx(RIB.critical_factor(), rel=0.002)


# The frame bridge


def test_the_frame_bridge_saves_little_because_its_girder_is_stiff():
    def saving(factor):
        frame = {key: factor * getattr(FRAME.frame, key) for key in ("girder_EI", "leg_EI")}
        new, old = (FRAME.replace(frame=frame).solve(t) for t in ("deflection", "elastic"))
        return 1 - new.at(171)["moment"] / old.at(171)["moment"]

    assert saving(1 / 16) > 2 * saving(1) > 4 * saving(16) > 0


def test_the_faulty_eq_58_accounts_for_most_of_the_excess_thrust():
    def gaps(H):
        sheet = HALF.worksheet(tuple(H), DEAD_HALF)
        return np.array([H1_by_58(sheet), sheet.H2_from_I]) - H

    true, printed = HALF.worksheet(None, DEAD_HALF), HALF.worksheet(H_HALF, DEAD_HALF)
    assert fsolve(gaps, H_HALF)[0] - true.H[0] > 0.75 * (51.4 - true.H[0])
    assert printed.result.moment.max() == approx(true.result.moment.max(), rel=0.01)


def test_the_frame_saves_little_deflection_because_the_cable_takes_over():
    def saving(EA):
        light = {"cable": {"EA": EA}, "loads": [{"intensity": 0.1}]}
        frame, plain = (m.replace(**light).solve("elastic") for m in (FRAME, PLAIN))
        return 1 - frame.at(171)["deflection"] / plain.at(171)["deflection"]

    assert saving(FRAME.cable.EA) < 0.1
    assert saving(100) > 0.4


def test_most_of_a_warm_frames_thrust_comes_from_the_slack_cable():
    def thrust(**changes):
        return added(FRAME.replace(loads=[], **changes).solve("deflection"))[0]

    assert thrust(unequal_temperature={"cable": 30}) > 0.5 * thrust(temperature=30) > 0


def test_the_false_pole_comes_from_the_kinks_area_in_eq_I():
    class WithoutKink(Equations):
        def split(self, sources, tension, smooth):
            acting, kink = super().split(sources, tension, smooth)
            return acting, 0 * kink

    def signs(equations):
        zero = np.zeros(1)
        case = Cases.of([[{"intensity": 1}]], zero, {"main": 342})
        for tension in np.logspace(-1, 3, 5)[:, None]:
            forms = equations.forms(case, tension, equations.sources(zero, tension, zero), True)
            yield np.sign(np.linalg.det(forms[0, :, :4]) / np.linalg.det(forms[0, :2, :2]))

    assert len(set(signs(Equations(FRAME)))) == 2
    assert len(set(signs(WithoutKink(FRAME)))) == 1


@pytest.mark.parametrize("slope", [0.1, 0.3312])
def test_a_settlement_feeds_cable_into_the_span_in_the_ratio_of_the_backstays_slope(slope):
    def middle(kind):
        moved = {"left": {kind: 0.05}, "right": {kind: 0.05}}
        model = FRAME.replace(loads=[], backstays={"slope": slope}, movements=moved)
        return model.solve("exact").at(171)["moment"]

    slip = middle("anchor_slip")
    assert middle("settlement") / slip == approx(slope / np.hypot(1, slope), rel=0.02)
    assert abs(middle("spread")) < 0.1 * slip


def test_weak_legs_stand_because_short_hangers_tie_them_to_the_cable():
    weak = FRAME.replace(frame={"leg_EI": 1e5}, loads=[{"intensity": 0.1}])
    assert weak.solve("exact").sway == approx(0, abs=1e-6)
    with pytest.raises(stuessi.BucklingError, match="dead load"):
        weak.replace(towers={"height": 45}).solve("exact")
