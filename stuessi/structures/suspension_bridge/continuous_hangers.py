"""Closely spaced hangers: from a model with many panels to the smooth fields of its limit."""

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.girder import Fields, Girder
from stuessi.core.arrays import Array, panel_means, running_sum, to_nodes
from stuessi.core.polygon import between_nodes
from stuessi.core.refinement import in_parts

DENSE = 900
"""Fewer nodes than this get two more stations in each panel."""


def shear_at_nodes(girder: Girder, M: Array, cases: Cases, is_kinked: bool) -> Array:
    """Just right of every node, but left of the last. `M` and the answer are (case, node)."""
    first, last = cases.on_panels(girder.span, girder.nodes, bearings=True)
    mean_shear = np.diff(M) / np.diff(girder.nodes)
    lift = to_nodes(first + mean_shear, last - mean_shear)
    smooth = smooth_ends(lift, is_kinked)
    mean_shear[:, 0] += (lift - smooth)[:, 1]
    mean_shear[:, -1] -= (lift - smooth)[:, -2]
    at_starts = mean_shear + first - smooth[:, :-1] / 2
    at_ends = mean_shear - last + smooth[:, 1:] / 2
    return np.asarray(np.c_[at_starts, at_ends[:, -1]])


def smooth_ends(values: Array, is_kinked: bool) -> Array:
    """The hangers' `values`, with the one at each end extrapolated; two if the cable is kinked.

    A tilted hanger beside a bearing kinks the cable, unless it stretches. Its force grows as the
    spacing shrinks, so the limit leaves it out.
    """
    values = values.copy()
    for from_end in (values, values[..., ::-1]):
        if is_kinked:
            from_end[..., 1] = 2 * from_end[..., 2] - from_end[..., 3]
        from_end[..., 0] = 2 * from_end[..., 1] - from_end[..., 2]
    return values


def along(girder: Girder, M: Array, w: Array, case: Cases, is_kinked: bool) -> tuple[Array, Fields]:
    """The stations and fields of one case, from its moments and deflections at the nodes.

    The moment of the loads on a simple beam is exact. What the cable takes off it is smooth, and is
    interpolated by parabolas.
    """
    nodes = girder.nodes
    dx = nodes[1]
    grid = nodes if len(nodes) > DENSE else in_parts(nodes, 3)
    x = case.stations(girder.span, grid, twice=case.points(girder.span), steps=girder.steps)

    def of_simple_beam(places: Array) -> Fields:
        simple = girder._replace(nodes=nodes[[0, -1]], direct=True)
        return simple.fields(places, np.zeros(2), np.zeros(2), case)

    relief = of_simple_beam(nodes).moment[0] - M
    second_differences = smooth_ends(np.pad(np.diff(relief, 2), 1), is_kinked)
    slope = running_sum(panel_means(second_differences))
    slope = (slope - slope[2] + (relief[3] - relief[1]) / 2) / dx  # a central difference at node 2
    panel = np.searchsorted(nodes[1:-1], x)
    bulge = np.diff(slope)[panel] / dx * (x - nodes[panel]) * (nodes[panel + 1] - x) / 2
    (M0,), (Q0,), _ = of_simple_beam(x)
    return x, Fields(
        moment=M0 - np.interp(x, nodes, relief) + bulge,
        shear=Q0 - np.interp(x, nodes, slope),
        deflection=between_nodes(nodes, x, girder.steps, girder.EI)(M, w),
    )


def without_girder(deck: Girder, w: Array, H: Array, case: Cases) -> tuple[Array, Fields]:
    """The same for a deck that follows the cable, which also sags between the nodes."""
    x = case.stations(deck.span, deck.nodes, twice=np.empty(0))
    (M0,), _, _ = deck._replace(direct=True).fields(x, np.zeros_like(w), np.zeros_like(w), case)
    deflection = np.interp(x, deck.nodes, w) + M0 / H[deck.beam_at(x)]
    return x, Fields(np.zeros_like(x), np.zeros_like(x), deflection)
