"""A rib in its own plane: a frame of cubic beams for linear buckling, and one in exact geometry."""

import numpy as np
from scipy.linalg import eigh

from tests.opensees import ops
from tests.opensees.plane import Plane, Unstable


class Outline:
    """Straight pieces, about so many `elements`, with a node wherever a load stands or ends."""

    def __init__(self, rib, elements, fineness=1):
        self.rib, corners = rib, np.array(rib.points or [[0, 0], [rib.span, 0]], dtype=float)
        left, right = corners[[0, -1], 0]
        crown = corners[corners[:, 1].argmax(), 0] if rib.points else rib.span / 2
        ends = [x for p in rib.distributed_loads for x in (p.start, p.end) if x is not None]
        breaks = np.unique([*corners[:, 0], crown, *ends, *(load.at for load in rib.loads)])
        breaks = breaks[np.diff(breaks, prepend=-np.inf) > 1e-9 * (right - left)]
        R = rib.shape == "circle" and (rib.span**2 / 4 + rib.rise**2) / (2 * rib.rise)
        marks = np.arcsin(np.clip((breaks - crown) / R, -1, 1)) if R else breaks
        counts = fineness * np.ceil(np.diff(marks) / np.ptp(marks) * elements - 1e-9).astype(int)
        t = np.interp(np.arange(counts.sum() + 1), np.r_[0, counts.cumsum()], marks)
        if R:
            x, y = crown + R * np.sin(t), rib.rise - R * (1 - np.cos(t))
        elif rib.points:
            x, y = t, np.interp(t, *corners.T)
        else:
            x, y = t, 4 * rib.rise * t * (rib.span - t) / rib.span**2
        self.x, self.y, self.s = x, y, np.hypot(np.diff(x), np.diff(y))
        self.hinge = np.abs(x - crown).argmin() if rib.in_plane == "three-hinged" else None
        segment = np.searchsorted(corners[1:-1, 0], (x[1:] + x[:-1]) / 2)
        law = self.s / np.diff(x) if rib.section_law == "secant" else 1.0
        self.EI, EA = (
            np.broadcast_to(values, len(corners) - 1)[segment] * law
            for values in (rib.EI_in_plane, rib.EA or np.inf)
        )
        self.EA = np.minimum(EA, 1e9 * self.EI.min() / self.s.sum() ** 2)
        self.held = {
            "fixed": ("xyr", "xyr"), "sliding": ("y", "xy")
        }.get(rib.in_plane, ("xy", "xy"))  # fmt: skip

    def loads(self):
        """At the nodes: to the right, upwards and anticlockwise."""
        x, forces = self.x, np.zeros((len(self.x), 3))
        for p in self.rib.loads:
            forces[np.abs(x - p.at).argmin()] += p.horizontal, -p.vertical, -p.moment
        dx, dy, middle = np.diff(x), np.diff(self.y), (x[1:] + x[:-1]) / 2
        for p in self.rib.distributed_loads:
            inside = (middle > (p.start or x[0])) & (middle < (p.end or np.inf))
            down = p.vertical * (self.s if p.per == "arc" else dx) + p.radial * dx
            half = np.c_[p.radial * dy, -down] * inside[:, None] / 2
            forces[:-1, :2] += half
            forces[1:, :2] += half
        return forces

    def critical_factors(self, count=3):
        """Of linear buckling under the first-order axial forces."""
        size = 3 * len(self.x) + 1  # the last is the turn beyond a hinge
        K, G, parts = np.zeros((size, size)), np.zeros((size, size)), [*self._beams()]
        for at, stiffness, *_ in parts:
            K[np.ix_(at, at)] += stiffness
        free = np.ones(size, dtype=bool)
        free[:3], free[-4:-1] = ([way not in held for way in "xyr"] for held in self.held)
        free[-1] = self.hinge is not None
        u, kept = np.zeros(size), np.ix_(free, free)
        u[free] = np.linalg.solve(K[kept], np.append(self.loads(), 0)[free])
        for at, _, geometric, compression in parts:
            G[np.ix_(at, at)] += geometric * (compression @ u[at])
        last = free.sum() - 1
        ratios = eigh(G[kept], K[kept], eigvals_only=True, subset_by_index=[last - count + 1, last])
        return 1 / ratios[::-1]

    def _beams(self):
        for i, (L, EI, EA) in enumerate(zip(self.s, self.EI, self.EA)):
            cos, sin = (self.x[i + 1] - self.x[i]) / L, (self.y[i + 1] - self.y[i]) / L
            at = 3 * i + np.arange(6)
            at[2] = -1 if i == self.hinge else at[2]
            stretch = np.array([-cos, -sin, 0, cos, sin, 0])
            chord = np.array([sin, -cos, 0, -sin, cos, 0]) / L
            turns = np.eye(6)[[2, 5]] - chord
            stiffness = EA * np.outer(stretch, stretch) + EI * turns.T @ [[4, 2], [2, 4]] @ turns
            geometric = np.outer(chord, chord) + turns.T @ [[4, -1], [-1, 4]] @ turns / 30
            yield at, stiffness / L, geometric * L, -EA / L * stretch


class PlaneRib(Plane):
    """An `Outline` of corotational beams."""

    def __init__(self, outline):
        super().__init__()
        self.outline, self.beams = outline, []
        self.row = row = [self.node(*at) for at in zip(outline.x, outline.y)]
        self.supports = {"left_springing": row[0], "right_springing": row[-1]}
        for node, held in zip(self.supports.values(), outline.held):
            ops.fix(node, *(int(way in held) for way in "xyr"))
        for i, (a, b) in enumerate(zip(row, row[1:])):
            if i == outline.hinge:
                a = self.hinge(a)
            self.beams.append(self.beam(a, b, outline.EA[i], outline.EI[i]))
        self.prepare(1e-9 * outline.s.sum())

    def solve(self):
        """Moments just right of the nodes (left of the last), movements and reactions."""
        self._apply(1.0)
        self.follow(8)
        right, up = np.transpose([ops.nodeDisp(node)[:2] for node in self.row])
        ops.reactions()
        ends = np.array([ops.nodeReaction(node) for node in self.supports.values()])
        return {
            "moment": self.moments(self.beams),
            "deflection": -up,
            "movement": right,
            "axial": np.array([-ops.basicForce(beam)[0] for beam in self.beams]),
            "forces": ends[:, :2],
            "couples": ends[:, 2],
        }

    def loss_of_stability(self, beyond, steps=100):
        """The factor on the loads, if it is less than `beyond`. Few iterations cannot leap far."""
        self._apply(beyond)
        ops.test("NormDispIncr", 1e-9 * self.outline.s.sum(), 8)
        try:
            self.follow(steps, smallest=2e-5)
        except Unstable as end:
            return beyond * end.share
        return np.inf

    def _apply(self, factor):
        self.load([])
        for node, forces in zip(self.row, factor * self.outline.loads()):
            ops.load(node, *forces.tolist())
