"""The girder's beams in one row through all spans, and its values in terms of their nodes'."""

from typing import NamedTuple

import numpy as np

from stuessi.bridges.girder import Beam
from stuessi.bridges.layout import Layout
from stuessi.core.arrays import Array, Indices
from stuessi.core.polygon import stepped_rule
from stuessi.structures.suspension_bridge.geometry import Geometry


class Row:
    """Arrays over the beams and their nodes. A panel may have several beams."""

    parts: Indices
    """How many beams each panel has."""
    joint: Indices
    """For each node of the cable's row, its number in this one."""

    def __init__(self, geometry: Geometry, beams: dict[str, Beam]) -> None:
        self.geometry, self.beams, g = geometry, beams, geometry
        panels = np.array([len(girder.x) - 1 for girder in g.girders.values()])
        self.parts = np.repeat([len(beam.nodes) - 1 for beam in beams.values()] // panels, panels)
        self.joint = np.append(0, np.cumsum(self.parts))
        self.nodes = {
            name: slice(self.joint[girder.panels.start], self.joint[girder.panels.stop] + 1)
            for name, girder in g.girders.items()
        }
        self.bearing = np.isin(np.arange(self.joint[-1] + 1), self.joint[g.bearing])
        self.hinge = self.bearing.copy()
        self.hinge[1:-1] &= not g.model.continuous
        self.dx = np.repeat(g.dx / self.parts, self.parts)
        rules = [stepped_rule(beam.nodes, beam.steps, beam.EI) for beam in beams.values()]
        self.flexibility = np.concatenate(rules, axis=1)
        self.stiff = self.flexibility[1] > 0


class Weights(NamedTuple):
    """Each column of `Engine.values` as a weighted sum over three nodes, but for its own loads.

    The weights are zero for what the girder's moments and deflections do not tell.
    """

    nodes: Indices
    of_moment: Array
    of_deflection: Array
    of_bulge: Array
    """The weights of the moments in what a unit of compression adds within a beam."""

    @classmethod
    def of(cls, row: Row, layout: Layout) -> "Weights":
        """The fields between two nodes; hangers and bearings by the shears on either side."""
        self = cls(np.zeros((layout.count, 3), dtype=int), *np.zeros((3, layout.count, 3)))
        for span, girder in row.geometry.girders.items():
            self._along(row, layout, span)
            joints, dx = row.joint[girder.nodes], girder.x[1]
            hung = girder.node(layout.engine.hanger_x[span])
            self.nodes[layout.hangers[span]] = joints[hung[:, None] + [-1, 0, 1]]
            per = dx if girder.span.panels else dx**2
            self.of_moment[layout.hangers[span]] = np.array([1, -2, 1]) / per
        g, joints = row.geometry, np.pad(row.joint, 1, "edge")
        for name, (node, left, right) in g.bearings().items():
            a, b = (side and 1 / g.dx[panel] for side, panel in ((left, node - 1), (right, node)))
            column = layout.reactions[name].start + 1
            self.nodes[column], self.of_moment[column] = joints[node : node + 3], [a, -a - b, b]
        self.of_moment[row.hinge[self.nodes]] = self.of_bulge[row.hinge[self.nodes]] = 0
        self.of_deflection[row.bearing[self.nodes]] = 0
        return self

    def _along(self, row: Row, layout: Layout, span: str) -> None:
        x, dx = layout.engine.stations[span], row.beams[span].nodes[1]
        aside = np.where(np.append(np.diff(x) > 0, False), 1e-9, -1e-9)  # to where it is read
        whole, s = np.divmod(row.nodes[span].start + x / dx + aside, 1)
        beam, share, sign = whole.astype(int), np.c_[1 - s, s], np.array([-1, 1])
        bulge = row.flexibility[1][beam, None] * dx * share * (1 - share**2)
        moment, shear, deflection = (columns[span] for columns in layout.fields.values())
        for columns, weights in ((moment, share), (shear, sign / dx), (deflection, bulge)):
            self.nodes[columns], self.of_moment[columns, :2] = beam[:, None] + [0, 1, 1], weights
        self.of_deflection[deflection, :2], self.of_bulge[moment, :2] = share, bulge
        self.of_bulge[shear, :2] = row.flexibility[1][beam, None] * sign * (1 - 3 * share**2)

    def spread(self, weights: Array, targets: Indices, size: int) -> Array:
        """Three `weights` for each of the `targets`, in a row over all nodes."""
        places = np.arange(len(targets))[:, None] * size + self.nodes[targets]
        rows = np.bincount(places.ravel(), weights.ravel(), len(targets) * size)
        return np.asarray(rows, dtype=float).reshape(-1, size)
