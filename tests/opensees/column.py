"""A beam-column with large deflections. Its loads and steps must stand on the nodes."""

import numpy as np

from tests.opensees import ops
from tests.opensees.plane import Plane, Unstable, lever_rule


class Column(Plane):
    def __init__(self, column, elements, axial_support):
        super().__init__()
        self.column, l, shape = column, column.length, column.imperfection
        self.x = x = np.linspace(0, l, elements + 1)
        y = -shape.bow * np.sin(np.pi * x / l) - shape.sway * x
        self.row = [self.node(*at) for at in zip(x, y)]
        for name, i in (("start", 0), ("end", -1)):
            self._support(self.row[i], getattr(column.supports, name), name == axial_support)
        steps = np.cumsum([segment.length for segment in column.segments])
        segments = [column.segments[i] for i in np.searchsorted(steps, x[:-1] + x[1] / 2)]
        EA = 1e8 * min(segment.EI for segment in segments) / l**2
        starts = self.row[:-1]
        for i in (round(hinge.at / x[1]) for hinge in column.hinges):
            starts[i] = self.hinge(self.row[i])
        for brace in column.inner_supports:
            node = self.row[round(brace.at / x[1])]
            if brace.spring is None:
                ops.fix(node, 0, 1, 0)
            else:
                self._spring(node, brace.spring, 2)
        self.beams = [self._beam(a, b, EA, s) for a, b, s in zip(starts, self.row[1:], segments)]
        self.prepare(1e-9 * l)

    def solve(self):
        """Moments just right of the nodes (left of the last), and deflections."""
        self._apply(self.column.axial_factor, lateral=True)
        self.follow(4)
        return self.moments(self.beams), np.array([-ops.nodeDisp(n, 2) for n in self.row])

    def critical_factor(self, beyond):
        """Of a bar without imperfection, if it is less than `beyond`."""
        self._apply(beyond, lateral=False)
        ops.test("FixedNumIter", 3)  # so that the tangent is formed under the new load
        try:
            self.follow(2, smallest=2e-5)
        except Unstable as end:
            return beyond * end.share
        return beyond

    def _apply(self, factor, lateral):
        def nodal(key):
            points = [{"at": p.at, "force": getattr(p, key)} for p in self.column.loads]
            lines = [
                {"start": p.start, "end": p.end or self.x[-1], "intensity": getattr(p, key, 0)}
                for p in self.column.distributed_loads
            ]
            return lever_rule(self.x, points + lines) + (key == "lateral") * self._triangles()

        self.load([])
        forces = factor * nodal("axial"), -lateral * nodal("lateral"), -lateral * nodal("moment")
        for node, *values in zip(self.row, *forces):
            ops.load(node, *map(float, values))

    def _triangles(self):
        """The nodal forces of what varying loads add to their first value."""
        x, forces = self.x, np.zeros(len(self.x))
        for p in (p for p in self.column.distributed_loads if p.lateral_end is not None):
            i, j = (round(at / x[1]) for at in (p.start, p.end or x[-1]))
            q = np.linspace(0, p.lateral_end - p.lateral, j - i + 1)
            forces[i:j] += (2 * q[:-1] + q[1:]) * x[1] / 6
            forces[i + 1 : j + 1] += (q[:-1] + 2 * q[1:]) * x[1] / 6
        return forces

    def _support(self, node, support, axial):
        held, clamped = support not in ("free", "guided"), support in ("fixed", "guided")
        if axial or held or clamped:
            ops.fix(node, int(axial), int(held), int(clamped))
        if not isinstance(support, str):
            self._spring(node, support.rotation_spring, 3)

    def _spring(self, node, stiffness, direction):
        ground = self.node(*ops.nodeCoord(node), "xy", turns=False)
        tag = self.elements = self.elements + 1
        ops.uniaxialMaterial("Elastic", tag, stiffness)
        ops.element("zeroLength", tag, ground, node, "-mat", tag, "-dir", direction)

    def _beam(self, a, b, EA, segment):
        if not segment.GA:
            return self.beam(a, b, EA, segment.EI)
        tag = self.elements = self.elements + 1
        ops.section("Elastic", tag, 1.0, EA, segment.EI, segment.GA / EA, 1.0)
        ops.beamIntegration("Legendre", tag, tag, 2)
        ops.element("forceBeamColumn", tag, a, b, 1, tag)
        return tag
