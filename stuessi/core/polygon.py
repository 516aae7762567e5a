"""``stuessi.core.polygon``: the funicular polygon, and the rules for nodal loads."""

from collections.abc import Callable

import numpy as np

from stuessi.core.arrays import Array, interpolation, panel_means, running_sum
from stuessi.core.three_term import ThreeTerm


def kinks(dx: Array) -> ThreeTerm:
    """The operator that gives a polygon's loss of slope at each node (Stüssi 1948, eq. 3)."""
    return ThreeTerm.from_panels(1 / dx, -1 / dx, 1 / dx)


def trapezoid_rule(dx: Array) -> ThreeTerm:
    """Nodal loads of a load that is linear in each panel (Stüssi 1948, eq. 4a).

    Pass ``dx / EI`` to get those of the reduced moment M/EI on a stepped bar.
    """
    return ThreeTerm.from_panels(dx / 3, dx / 6, dx / 3)


def parabola_rule(dx: Array) -> ThreeTerm:
    """Nodal loads of a load that is a parabola over each pair of panels (Stüssi 1948, eq. 4b).

    The two end nodes have no pair and keep the trapezoid rule. Their loads go into the supports.
    """
    rule = trapezoid_rule(dx)
    a = dx[..., :-1]
    b = dx[..., 1:]
    bulge = (a**3 + b**3) / (12 * (a + b))  # times the loss of slope of the load itself
    rule.lower[..., 1:-1] -= bulge / a
    rule.diagonal[..., 1:-1] += bulge / a + bulge / b
    rule.upper[..., 1:-1] -= bulge / b
    return rule


def funicular_polygon(dx: Array, loads: Array) -> Array:
    """The polygon through zero at both ends that loses slope `loads[m]` at node m.

    For forces it is a simple beam's moment diagram, for nodal loads of M/EI its deflection.
    """
    return close(dx, -np.cumsum(loads[..., :-1], axis=-1))


def close(dx: Array, slopes: Array) -> Array:
    """Sum the panels' slopes, and measure the result from its closing line."""
    trial = running_sum(slopes * dx)
    x = running_sum(dx)
    return trial - trial[..., -1:] * (x / x[..., -1:])


def stepped_rule(x: Array, steps: Array, EI: Array) -> list[Array]:
    """The trapezoid rule for M/EI where EI changes at `steps`, which need not be nodes.

    It comes as the three arrays of `ThreeTerm.from_panels`: the panels' flexibilities.
    """
    cuts = np.union1d(x, np.clip(steps, x[0], x[-1]))
    middle = panel_means(cuts)
    panel = np.searchsorted(x[1:-1], middle)
    # On each cut, s runs from a to b, as a share of its panel.
    a = (cuts[:-1] - x[panel]) / np.diff(x)[panel]
    b = (cuts[1:] - x[panel]) / np.diff(x)[panel]
    weight = np.diff(cuts) / EI[np.searchsorted(steps, middle)]
    s = (a + b) / 2
    s_squared = (a * a + a * b + b * b) / 3
    means = (1 - 2 * s + s_squared, s - s_squared, s_squared)  # of (1 − s)², s (1 − s) and s²
    return [np.asarray(np.bincount(panel, weight * mean), dtype=float) for mean in means]


def between_nodes(x: Array, at: Array, steps: Array, EI: Array) -> Callable[[Array, Array], Array]:
    """A function from moments and deflections at the nodes `x` to deflections `at` other points.

    It is exact for a girder that is loaded at its nodes only.
    """
    fine = np.union1d(x, at)
    nodes = np.searchsorted(fine, x)
    wanted = np.searchsorted(fine, at)
    if len(fine) == len(x):
        return lambda _, at_nodes: at_nodes[..., wanted]
    rule = ThreeTerm.from_panels(*stepped_rule(fine, steps, EI))
    spread = interpolation(x, fine)

    def deflection(moment: Array, at_nodes: Array) -> Array:
        bent = funicular_polygon(np.diff(fine), rule @ spread(moment))
        return (bent + spread(at_nodes - bent[..., nodes]))[..., wanted]

    return deflection
