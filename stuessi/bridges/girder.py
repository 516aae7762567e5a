"""A girder between the nodes at which a theory gives its moment and deflection."""

from typing import NamedTuple

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.core.arrays import (
    Array,
    Indices,
    interpolation,
    panel_means,
    peak,
    running_sum,
    to_nodes,
)
from stuessi.core.polygon import between_nodes, stepped_rule
from stuessi.core.refinement import in_parts
from stuessi.framework.beams import stiffness_of

LEAST_STATIONS = 48


def stations(hangers: Array, least_parts: int = 1) -> Array:
    """The hangers and, if they are few, points between them."""
    return in_parts(hangers, max(-(-LEAST_STATIONS // (len(hangers) - 1)), least_parts))


def stations_for_local_peaks(hangers: Array) -> Array:
    """Of a girder that is loaded directly, and so bends between its hangers."""
    panels = len(hangers) - 1
    return stations(hangers, 8 if panels <= 12 else 4 if panels <= 200 else 2)


class _Polygon(NamedTuple):
    """Ordinates at points, and the slope at the start and at the end of each stretch between."""

    value: Array
    at_start: Array
    at_end: Array


class Beam(NamedTuple):
    """Each panel is a simple beam under the moments at its two nodes."""

    nodes: Array
    steps: Array
    """The places at which the stiffness changes."""
    EI: Array
    span: int = 0
    """Its number among the suspended spans."""
    direct: bool = False
    """Whether loads act where they stand. If not, they are passed to the nodes."""
    curl: float = 0.0
    """An imposed sagging curvature."""
    arching: float = 0.0
    """The curvature of its camber, a parabola through the two ends."""

    def panel(self, x: Array) -> Indices:
        """The panel of each place. Where `x` holds a node twice, the first is in the left one."""
        just_left = np.append(np.diff(x) == 0, False) & np.isin(x, self.nodes)
        return np.searchsorted(self.nodes[1:-1], x, side="right") - just_left

    def fields(
        self, x: Array, M: Array, w: Array, cases: Cases, compression: Array | None = None
    ) -> list[Array]:
        """Moment, shear and deflection at `x`, from the nodes' moments and deflections.

        With the panels' `compression` the geometry is exact: that force has the lever arm by which
        a panel bulges from its chord, and only the loads' part across the chord bends it.
        """
        straight, panel = interpolation(self.nodes, x), self.panel(x)
        moment, shear = straight(M), (np.diff(M) / np.diff(self.nodes))[..., panel]
        if not self.direct and compression is None:
            return [moment, shear, between_nodes(self.nodes, x, self.steps, self.EI)(M, w)]
        fine = self._with_steps(x)
        (M0, Q0), (bulge, slope) = (_read(p, fine, x) for p in self._bending(fine, M, cases))
        if compression is not None:
            N, sin = compression[..., panel], (np.diff(w) / np.diff(self.nodes))[..., panel]
            a, b, arching = self.nodes[panel], self.nodes[panel + 1], self.arching
            cos = np.sqrt(np.maximum(1 - sin * (sin + arching * (a + b - self.nodes[-1])), 0))
            M0 = M0 * cos + N * (bulge - arching * (x - a) * (b - x) / 2)
            Q0 = Q0 * cos + N * (slope - arching * (a + b - 2 * x) / 2)
        return [moment + M0, shear + Q0, straight(w) + bulge]

    def grid(self, M: Array, w: Array) -> Array:
        """Places that are dense enough to draw one case."""
        coarse = stations(self.nodes)
        sagitta = coarse[1] ** 2 / 8 * peak(M) / self.EI.min()
        parts = np.clip(np.ceil(np.sqrt(sagitta / (5e-4 * peak(w) + 1e-300))), 1, 64)
        return in_parts(coarse, int(parts))

    def end_turns(self, cases: Cases) -> tuple[Array, Array]:
        """The elastic weights that each panel's own loads give its first and its last node."""
        fine = self._with_steps(self.nodes)
        _, bulge = self._replace(curl=0.0)._bending(fine, np.zeros(len(self.nodes)), cases)
        node = np.searchsorted(fine, self.nodes)
        return bulge.at_start[:, node[:-1]], -bulge.at_end[:, node[1:] - 1]

    def fixed_ends(self, cases: Cases) -> tuple[Array, Array]:
        """The couples that each panel's own loads put on its first and last node, if these hold."""
        if not self.direct:
            none = np.zeros((len(cases), len(self.nodes) - 1))
            return none, none
        a, b = self.end_turns(cases)
        k11, k12, k22 = stiffness_of(*stepped_rule(self.nodes, self.steps, self.EI))
        return k11 * a - k12 * b, k12 * a - k22 * b

    def nodal_loads(self, cases: Cases) -> tuple[Array, Array]:
        """The forces that the loads put on held nodes, and the `fixed_ends` that go with them."""
        first, last = cases.on_panels(self.span, self.nodes, bearings=False)
        couples = np.array(self.fixed_ends(cases))
        shear = couples.sum(axis=0) / np.diff(self.nodes)
        return to_nodes(first + shear, last - shear), couples

    def _with_steps(self, x: Array) -> Array:
        return np.unique(np.concatenate([self.nodes, x, self.steps.clip(0, self.nodes[-1])]))

    def _bending(self, fine: Array, M: Array, cases: Cases) -> tuple[_Polygon, _Polygon]:
        """The moment of the panels' own loads, and their deflection from their chords."""
        dx, EI = np.diff(fine), self.EI[np.searchsorted(self.steps, panel_means(fine))]
        none = np.zeros((len(cases), len(dx)))
        on_nodes, first, last, a, b = (
            cases.in_panels(self.span, fine) if self.direct else (np.zeros(len(fine)), *[none] * 4)
        )
        own = self._polygon(fine, first, last, on_nodes)
        total = own.value + interpolation(self.nodes, fine)(M)
        start, end, curl = total[..., :-1], total[..., 1:], self.curl * dx / 2
        first, last = (a + (2 * start + end) * dx / 6) / EI, (b + (start + 2 * end) * dx / 6) / EI
        return own, self._polygon(fine, first + curl, last + curl, 0.0)

    def _polygon(self, fine: Array, first: Array, last: Array, on_nodes: Array | float) -> _Polygon:
        """The funicular polygon with a closing line in each panel."""
        dx, node = np.diff(fine), np.searchsorted(fine, self.nodes)
        slope = -np.cumsum((to_nodes(first, last) + on_nodes)[..., :-1], axis=-1)
        closing = np.add.reduceat(slope * dx, node[:-1], axis=-1) / np.diff(self.nodes)
        slope -= np.repeat(closing, np.diff(node), axis=-1)
        return _Polygon(running_sum(slope * dx), slope + first, slope - last)


def _read(polygon: _Polygon, fine: Array, x: Array) -> tuple[Array, Array]:
    """Ordinate and slope at `x`: from the left at the last place, and at the first of two alike."""
    i, left = np.searchsorted(fine, x), np.append(np.diff(x) == 0, False) | (x == fine[-1])
    right_slope = polygon.at_start[..., np.minimum(i, len(fine) - 2)]
    return polygon.value[..., i], np.where(left, polygon.at_end[..., i - 1], right_slope)
