"""A suspension bridge. The dead load is applied, so a wrong dead-load state would show."""

import numpy as np

from tests.opensees import ops
from tests.opensees.plane import Plane, lever_rule


class Suspension(Plane):
    def __init__(self, bridge, parts=1, close=480):
        """`parts` beams in each panel, and `close` panels where the bridge gives none."""
        super().__init__()
        self.bridge, self.spans, self.hangers, dead = bridge, {}, [], []
        self.parts = {name: parts if span.panels else 1 for name, span in bridge.girders().items()}
        self.H = bridge.dead_load * bridge.main.length**2 / (8 * bridge.cable.sag)
        girders, top, origin = bridge.girders(), None, 0.0
        for name, span in girders.items():
            x = np.linspace(0, span.length, (span.panels or close) + 1)
            height, before, beyond = bridge.cable_line(name, x)
            origin += before
            cable_x = origin + np.array([-before, *x[1:-1], x[-1] + beyond])
            first = top or self._end(name, "left", cable_x[0], height[0])
            inner = [self.node(*at, turns=False) for at in zip(cable_x[1:-1], height[1:-1])]
            top = self._end(name, "right", cable_x[-1], height[-1])
            cable = [first, *inner, top]
            bars = [self._cable(a, b) for a, b in zip(cable, cable[1:])]
            deck, beams = self._girder(name, span, origin, len(x) - 1, self.parts[name])
            weight = (bridge.cable.weight or 0.0) * x[1]
            V = (getattr(span, "dead_load", None) or bridge.dead_load) * x[1] - weight
            for a, b, h in zip(inner, deck[:: self.parts[name]][1:], height[1:]):
                own = bridge.hangers and bridge.hangers.EA * (1 if span.panels else x[1])
                self.hangers.append(self.bar(a, b, own or 1e7 * V * h / span.length, V))
                dead += [(a, weight), (b, V)]
            self.spans[name] = np.linspace(0, span.length, len(deck)), deck, beams, bars
            origin = cable_x[-1]
        self.load(dead, series=1)

    def solve(self, loads, run=None):
        """The pull at midspan, and for each span the moments and deflections at its nodes."""
        forces = []
        for name, (x, deck, *_) in self.spans.items():
            step = 1 if self.bridge.loading == "direct" else self.parts[name]
            own = [load for load in loads if load.get("span", "main") == name]
            forces += zip(deck[::step], lever_rule(x[::step], own).tolist())
        self.load(forces)
        (run or self.run)()
        fields = {
            name: (
                np.array([-ops.eleForce(beam, 3) for beam in beams] + [0]),
                np.array([-ops.nodeDisp(node, 2) for node in deck]),
            )
            for name, (_, deck, beams, _) in self.spans.items()
        }
        bars = self.spans["main"][3]
        pull = -np.mean([ops.eleForce(bars[i], 1) for i in ((len(bars) - 1) // 2, len(bars) // 2)])
        ops.remove("loadPattern", self.patterns)
        return pull, fields

    def hanger_forces(self):
        return np.array([ops.basicForce(bar)[0] for bar in self.hangers])

    def _end(self, name, side, x, y):
        """A tower top or an anchor, with its backstay if it has one."""
        beyond = getattr(self.bridge, side)
        anchored = name == side or beyond is None
        node = self.node(x, y, "xy" if anchored else "y", turns=False)
        if not anchored and not beyond.suspended:
            x += beyond.length * (1 if side == "right" else -1)
            self._cable(node, self.node(x, y - beyond.drop, "xy", turns=False))
        return node

    def _cable(self, a, b):
        dx, dy = np.subtract(ops.nodeCoord(b), ops.nodeCoord(a))
        cable, secant = self.bridge.cable, np.hypot(dx, dy) / abs(dx)
        EA = cable.EA * (secant if cable.section == "chain" else 1)
        relaxed = EA * cable.thermal_expansion * self.bridge.temperature
        return self.bar(a, b, EA, self.H * secant - relaxed)

    def _girder(self, name, span, origin, panels, parts):
        count, held = panels * parts, {"left": "right", "right": "left"}.get(name) or span.held
        held = {"left": 0, "middle": panels // 2 * parts, "right": count, "free": None}[held]
        x = np.linspace(0, span.length, count + 1)
        nodes = [
            self.node(origin + x[i], 0, "x" * (i == held) + "y" * (i in (0, count)))
            for i in range(count + 1)
        ]
        steps, EI = span.stiffness()
        EI = EI[np.searchsorted(steps, x[:-1] + x[1] / 2)]
        beams = [self.beam(a, b, 1e6 * self.H, B) for a, b, B in zip(nodes, nodes[1:], EI)]
        return nodes, beams
