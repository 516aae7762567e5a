"""Close hangers: from a model with many panels to the smooth fields of its limit."""

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.girder import Beam
from stuessi.core.arrays import Array, panel_means, running_sum, to_nodes
from stuessi.core.polygon import between_nodes
from stuessi.core.refinement import in_parts


def at_nodes(beam: Beam, M: Array, first: Array, last: Array, kinked: bool) -> Array:
    """The shear at every node: just to its right, but at the last to its left.

    `first` and `last` are the loads that each panel passes to its nodes.
    """
    Q = np.diff(M) / np.diff(beam.nodes)
    lift = to_nodes(first + Q, last - Q)
    smooth = smooth_ends(lift, kinked)
    Q[:, [0, -1]] += (lift - smooth)[:, [1, -2]] * [1, -1]
    return np.asarray(np.c_[Q + first - smooth[:, :-1] / 2, (Q - last + smooth[:, 1:] / 2)[:, -1]])


def smooth_ends(values: Array, kinked: bool) -> Array:
    """Close hangers' `values`, with the one at each end extrapolated; two if the cable is `kinked`.

    A tilted hanger beside a bearing kinks the cable, unless it stretches. Its force grows as the
    spacing shrinks, so the limit leaves it out.
    """
    values = values.copy()
    for end, inwards in [(1, 1), (-2, -1)] * kinked + [(0, 1), (-1, -1)]:
        values[..., end] = 2 * values[..., end + inwards] - values[..., end + 2 * inwards]
    return values


def along(beam: Beam, M: Array, w: Array, case: Cases, kinked: bool) -> list[Array]:
    """x, M, Q and w. The loads' moment is exact; the cable's relief of it is smooth."""
    nodes, steps, EI, dx = beam.nodes, beam.steps, beam.EI, beam.nodes[1]
    grid = in_parts(nodes, 1 if len(nodes) > 900 else 3)
    x = case.stations(beam.span, grid, steps, twice=case.points(beam.span))
    simple, ends = beam._replace(nodes=nodes[[0, -1]], direct=True), np.zeros(2)
    (M0,), (Q0,), _ = simple.fields(x, ends, ends, case)
    relief = simple.fields(nodes, ends, ends, case)[0][0] - M
    bend = smooth_ends(np.pad(np.diff(relief, 2), 1), kinked)
    slope = running_sum(panel_means(bend))
    slope = (slope - slope[2] + (relief[3] - relief[1]) / 2) / dx
    panel = np.searchsorted(nodes[1:-1], x)
    bulge = np.diff(slope)[panel] / dx * (x - nodes[panel]) * (nodes[panel + 1] - x) / 2
    return [
        x,
        M0 - np.interp(x, nodes, relief) + bulge,
        Q0 - np.interp(x, nodes, slope),
        between_nodes(nodes, x, steps, EI)(M, w),
    ]


def without_girder(beam: Beam, w: Array, pull: Array, case: Cases) -> list[Array]:
    """x, M, Q and w of a deck that follows the cable, which also sags between the nodes."""
    x = case.stations(beam.span, beam.nodes, np.empty(0), twice=np.empty(0))
    (M0,), _, _ = beam._replace(direct=True).fields(x, 0 * w, 0 * w, case)
    return [x, 0 * x, 0 * x, np.interp(x, beam.nodes, w) + M0 / pull[beam.panel(x)]]
