"""A girder between the nodes at which a theory gives its moment and deflection."""

import math
from typing import NamedTuple

import numpy as np

from stuessi.bridges.cases import Cases, PanelLoads
from stuessi.core.arrays import (
    TINY,
    Array,
    Indices,
    interpolation,
    is_left_side,
    panel_means,
    peak,
    running_sum,
    to_nodes,
)
from stuessi.core.polygon import between_nodes, stepped_rule
from stuessi.core.refinement import in_parts
from stuessi.framework.skeleton import bending_stiffness

LEAST_STATIONS = 48
"""Of a span, in batches and envelopes."""
FINE_STATIONS = 1500
"""Of a span whose fields are curved within its panels, in a single result."""
DRAWN_WITHIN = 5e-4
"""A straight line between two stations may miss the deflection by this share of its peak."""
MOST_PARTS_DRAWN = 64


def stations(hangers: Array, least_parts: int = 1) -> Array:
    """The hangers and, if they are few, points between them."""
    return in_parts(hangers, max(math.ceil(LEAST_STATIONS / (len(hangers) - 1)), least_parts))


def stations_for_local_peaks(hangers: Array) -> Array:
    """Those of a girder that is loaded directly, and so bends between its hangers."""
    panels = len(hangers) - 1
    if panels <= 12:
        return stations(hangers, 8)
    return stations(hangers, 4 if panels <= 200 else 2)


def fine_stations(hangers: Array) -> Array:
    """Enough to draw fields that are curved within each panel."""
    return in_parts(hangers, max(math.ceil(FINE_STATIONS / len(hangers)), 12))


class Fields(NamedTuple):
    """Along a girder, each shaped (case, station)."""

    moment: Array
    shear: Array
    deflection: Array


class _Polygon(NamedTuple):
    """Ordinates at points, and the slope at the start and at the end of each segment between."""

    value: Array
    slope_at_start: Array
    slope_at_end: Array


class Girder(NamedTuple):
    """One span, as a row of simple beams under the moments at their nodes."""

    nodes: Array
    steps: Array
    """The places at which the stiffness changes."""
    EI: Array
    """Before, between and after those."""
    span: int = 0
    """Its number among the suspended spans."""
    direct: bool = False
    """Whether loads act where they stand. If not, they are passed to the hangers."""
    parts: int = 1
    """The number of beams from one hanger to the next."""
    imposed_curvature: float = 0.0
    """Sagging is positive."""
    camber_curvature: float = 0.0
    """Its camber is a parabola through the two ends."""

    def flexibility(self) -> list[Array]:
        """Of each beam, by the trapezoid rule: at its start, across, and at its end."""
        return stepped_rule(self.nodes, self.steps, self.EI)

    def beam_at(self, x: Array) -> Indices:
        """The beam of each place. Where `x` holds a node twice, the first is in the left one."""
        beam = np.searchsorted(self.nodes[1:-1], x, side="right")
        return np.where(is_left_side(x) & np.isin(x, self.nodes), beam - 1, beam)

    def fields(
        self, x: Array, M: Array, w: Array, cases: Cases, compression: Array | None = None
    ) -> Fields:
        """The fields at `x`, from the moments `M` and the deflections `w` at the nodes.

        With the beams' `compression` the geometry is exact: that force has the lever arm by which
        a beam bulges from its chord, and only the loads' part across the chord bends it.
        """
        straight = interpolation(self.nodes, x)
        beam = self.beam_at(x)
        moment = straight(M)
        shear = (np.diff(M) / np.diff(self.nodes))[..., beam]
        if not self.direct and compression is None:
            return Fields(moment, shear, between_nodes(self.nodes, x, self.steps, self.EI)(M, w))

        fine = self._with_steps(x)
        of_own_loads, from_chord = self._bending(fine, M, cases)
        M0, Q0 = _read(of_own_loads, fine, x)
        bulge, slope = _read(from_chord, fine, x)
        if compression is not None:
            N = compression[..., beam]
            a = self.nodes[beam]
            b = self.nodes[beam + 1]
            camber = self.camber_curvature
            sin = (np.diff(w) / np.diff(self.nodes))[..., beam]
            cos = np.sqrt(np.maximum(1 - sin * (sin + camber * (a + b - self.nodes[-1])), 0))
            M0 = M0 * cos + N * (bulge - camber * (x - a) * (b - x) / 2)
            Q0 = Q0 * cos + N * (slope - camber * (a + b - 2 * x) / 2)
        return Fields(moment + M0, shear + Q0, straight(w) + bulge)

    def grid(self, M: Array, w: Array) -> Array:
        """Places that are dense enough to draw one case."""
        coarse = stations(self.nodes)
        sagitta = coarse[1] ** 2 / 8 * peak(M) / self.EI.min()
        parts = math.ceil(np.sqrt(sagitta / (DRAWN_WITHIN * peak(w) + TINY)))
        return in_parts(coarse, min(max(parts, 1), MOST_PARTS_DRAWN))

    def end_rotations(self, cases: Cases) -> tuple[Array, Array]:
        """The elastic weights that each beam's own loads give its first and its last node."""
        fine = self._with_steps(self.nodes)
        unstrained = self._replace(imposed_curvature=0.0)
        _, from_chord = unstrained._bending(fine, np.zeros(len(self.nodes)), cases)
        node = np.searchsorted(fine, self.nodes)
        return from_chord.slope_at_start[:, node[:-1]], -from_chord.slope_at_end[:, node[1:] - 1]

    def fixed_end_moments(self, cases: Cases) -> Array:
        """The couples that each beam's own loads put on its nodes, if these do not turn.

        They are shaped (first or last node, case, beam).
        """
        a, b = self.end_rotations(cases)
        k11, k12, k22 = bending_stiffness(self.flexibility())
        return np.array([k11 * a - k12 * b, k12 * a - k22 * b])

    def _with_steps(self, x: Array) -> Array:
        return np.unique(np.concatenate([self.nodes, x, self.steps.clip(0, self.nodes[-1])]))

    def _bending(self, fine: Array, M: Array, cases: Cases) -> tuple[_Polygon, _Polygon]:
        """The moment of the beams' own loads, and by Mohr's analogy their bulge from the chords."""
        dx = np.diff(fine)
        EI = self.EI[np.searchsorted(self.steps, panel_means(fine))]
        if self.direct:
            loads = cases.in_panels(self.span, fine)
        else:
            loads = PanelLoads(np.zeros(len(fine)), *np.zeros((4, len(cases), len(dx))))
        own = self._polygon(fine, loads.first_reaction, loads.last_reaction, loads.on_nodes)

        total = own.value + interpolation(self.nodes, fine)(M)
        start = total[..., :-1]
        end = total[..., 1:]
        imposed = self.imposed_curvature * dx / 2
        first_weight = (loads.first_rotation + (2 * start + end) * dx / 6) / EI + imposed
        last_weight = (loads.last_rotation + (start + 2 * end) * dx / 6) / EI + imposed
        return own, self._polygon(fine, first_weight, last_weight, 0.0)

    def _polygon(self, fine: Array, first: Array, last: Array, on_nodes: Array | float) -> _Polygon:
        """The funicular polygon with a closing line in each beam."""
        dx = np.diff(fine)
        node = np.searchsorted(fine, self.nodes)
        slope = -np.cumsum((to_nodes(first, last) + on_nodes)[..., :-1], axis=-1)
        closing = np.add.reduceat(slope * dx, node[:-1], axis=-1) / np.diff(self.nodes)
        slope -= np.repeat(closing, np.diff(node), axis=-1)
        return _Polygon(running_sum(slope * dx), slope + first, slope - last)


def _read(polygon: _Polygon, fine: Array, x: Array) -> tuple[Array, Array]:
    """Ordinate and slope at `x`: from the left at the last place, and at the first of two alike."""
    point = np.searchsorted(fine, x)
    from_the_left = is_left_side(x) | (x == fine[-1])
    left_slope = polygon.slope_at_end[..., point - 1]
    right_slope = polygon.slope_at_start[..., np.minimum(point, len(fine) - 2)]
    return polygon.value[..., point], np.where(from_the_left, left_slope, right_slope)
