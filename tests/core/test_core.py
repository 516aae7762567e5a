import numpy as np
import pytest
from numpy.testing import assert_allclose

from stuessi import ConvergenceError
from stuessi.core.pencil import Pencil
from stuessi.core.polygon import funicular_polygon, kinks, parabola_rule, trapezoid_rule
from stuessi.core.three_term import ThreeTerm


def random_system(rng, *shape):
    lower, diagonal, upper = rng.uniform(0.5, 1.5, (3, *shape))
    lower[..., 0] = upper[..., -1] = 0
    return ThreeTerm(lower, diagonal - 1, upper)  # not diagonally dominant: needs pivoting


def dense(system, case=...):
    lower, diagonal, upper = system.lower[case], system.diagonal[case], system.upper[case]
    return np.diag(lower[1:], -1) + np.diag(diagonal) + np.diag(upper[:-1], 1)


@pytest.mark.parametrize("method", ["solve", "solve_by_polygon"])
@pytest.mark.parametrize("size", [1, 2, 9])
def test_each_case_has_its_own_system_and_several_loads(method, size):
    rng = np.random.default_rng(1)
    system, loads = random_system(rng, 4, size), rng.normal(size=(2, 4, size))
    solution = getattr(system, method)(loads)
    for i, case in np.ndindex(2, 4):
        assert_allclose(solution[i, case], np.linalg.solve(dense(system, case), loads[i, case]))


def test_one_system_serves_many_cases():
    rng = np.random.default_rng(2)
    system, loads = random_system(rng, 7), rng.normal(size=(5, 7))
    assert_allclose(system.solve(loads), np.linalg.solve(dense(system), loads.T).T)


@pytest.mark.parametrize(
    ("cases", "spread"), [(40, 0), (3, 1), (40, 1)], ids=["shared", "elimination", "modes"]
)
def test_systems_that_differ_in_their_axial_force(cases, spread):
    rng = np.random.default_rng(4)
    dx, free = rng.uniform(0.5, 2, 11), ~np.isin(np.arange(12), [0, 4, 11])
    first, second = kinks(dx), trapezoid_rule(dx)
    N = 10 ** (spread * rng.uniform(-4, 4, (cases, 1)))
    loads = rng.normal(size=(cases, 12)), rng.normal(size=12)
    systems = (dense(first) + N[..., None] * dense(second))[:, free][:, :, free]
    for load, u in zip(loads, Pencil(first, second, ~free).solve(N, *loads)):
        expected = np.linalg.solve(systems, load[..., free, None])[..., 0]
        assert_allclose(u[:, free] - expected, 0, atol=1e-12)
        assert not u[:, ~free].any()


def test_a_singular_system_is_refused():
    with pytest.raises(ConvergenceError, match="singular"):
        kinks(np.ones(4)).solve(np.ones(5))


def test_the_count_of_negative_eigenvalues():
    rng = np.random.default_rng(3)
    for _ in range(20):
        system = ThreeTerm.from_panels(*rng.normal(size=(3, 12)))
        assert system.negative_eigenvalues() == (np.linalg.eigvalsh(dense(system)) < 0).sum()


def test_the_rules_on_equal_panels_are_eqs_4a_and_4b_of_1948():
    assert_allclose(dense(trapezoid_rule(np.full(2, 6.0)))[1], [1, 4, 1])
    assert_allclose(dense(parabola_rule(np.full(2, 12.0)))[1], [1, 10, 1])


def test_the_parabola_rule_is_exact_for_a_parabola_on_any_panels():
    x = np.array([0, 0.1, 0.45, 0.5, 0.9, 1])
    loads = parabola_rule(np.diff(x)) @ (12 * x**2)
    assert_allclose(funicular_polygon(np.diff(x), loads), x - x**4, atol=1e-14)


@pytest.mark.parametrize(("rule", "order"), [(trapezoid_rule, 2), (parabola_rule, 4)])
@pytest.mark.parametrize("grading", [0, 0.6], ids=["equal", "unequal"])
def test_order_of_convergence(rule, order, grading):
    counts, errors = [8, 16, 32, 64], []
    for n in counts:
        t = np.linspace(0, 1, n + 1)
        x = t + grading * t * (1 - t)
        loads = rule(np.diff(x)) @ (np.pi**2 * np.sin(np.pi * x))
        errors.append(abs(funicular_polygon(np.diff(x), loads) - np.sin(np.pi * x)).max())
    assert -np.polyfit(np.log(counts), np.log(errors), 1)[0] == pytest.approx(order, abs=0.1)
