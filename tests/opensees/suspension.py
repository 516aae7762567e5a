"""A suspension bridge. The dead load is applied, so a wrong dead-load state would show."""

import numpy as np

from tests.opensees import ops
from tests.opensees.plane import Plane, lever_rule


class Cable(Plane):
    """The cable alone, with the forces that it has under the whole dead load."""

    def __init__(self, bridge, close=480, stay_bars=1):
        """With `close` panels where the bridge gives none. Several `stay_bars` sag."""
        super().__init__()
        self.stay_bars = stay_bars
        self.bridge, self.girders, main = bridge, bridge.girders(), bridge.main
        self.H = bridge.dead_load * main.length**2 / (8 * bridge.cable.sag)
        self.x = {
            name: np.linspace(0, span.length, (span.panels or close) + 1)
            for name, span in self.girders.items()
        }
        self.supports, self.joints, self.bars, self.own_weight, self.unstressed = {}, {}, {}, [], 0
        x, y = self._main_line()
        for side, end in (("left", 0), ("right", -1)):
            self.supports[f"{side}_tower"] = self.node(
                x[end], y[end], "y" if getattr(bridge, side) else "xy", turns=False
            )
        self._hang("main", self.supports["left_tower"], x, y, self.supports["right_tower"])
        for side, end, out in (("left", 0, -1), ("right", -1, 1)):
            if span := getattr(bridge, side):
                reach, depth = self._side_line(side, span)
                at, top = (x[end] + out * reach, y[end] - depth), self.supports[f"{side}_tower"]
                anchor = self.node(at[0][-1], at[1][-1], "xy", turns=False)
                self.supports[f"{side}_anchor"] = anchor
                first, last = (top, anchor)[::out]
                self._hang(side, first, at[0][::out], at[1][::out], last)

    def free_sag(self):
        """The deck's load is taken off, and the parabola through what is left is measured."""
        deck = [(n, self.deck_load(name)) for name in self.girders for n in self.joints[name][1:-1]]
        self.load(self.own_weight + deck, series=1)
        self.load((node, -force) for node, force in deck)
        self.prepare(1e-10 * self.bridge.main.length)
        self.follow(20)
        x, y = np.transpose(
            [np.add(ops.nodeCoord(n), ops.nodeDisp(n)[:2]) for n in self.joints["main"]]
        )
        odd = (len(x) - 1) % 2 / (len(x) - 1) ** 2
        return (y[[0, -1]].mean() - np.interp(x[[0, -1]].mean(), x, y)) / (1 - odd)

    def dead_load(self, name):
        return getattr(self.girders[name], "dead_load", None) or self.bridge.dead_load

    def deck_load(self, name):
        """On one hanger."""
        return (self.dead_load(name) - (self.bridge.cable.weight or 0.0)) * self.x[name][1]

    def deck_level(self, name, x):
        main = self.bridge.main
        return (name == "main") * 4 * main.camber * x * (main.length - x) / main.length**2

    def _main_line(self):
        """From tower top to tower top, with x = 0 at the left bearing."""
        main, cable, x = self.bridge.main, self.bridge.cable, self.x["main"]
        l, e = main.length, main.eccentricity

        def parabola(x):
            return main.rise * x / (l + 2 * e) - 4 * cable.sag * x * (l - x) / l**2

        dense = np.linspace(0, l, 2001)
        y = parabola(x) + cable.shortest_hanger
        y -= (parabola(dense) - self.deck_level("main", dense)).min()
        y[[0, -1]] += (y[[0, -1]] - y[[1, -2]]) * e / x[1]
        return np.r_[-e, x[1:-1], l + e], y

    def _side_line(self, name, span):
        """Outwards and down from the tower top. The sag is a simple beam's moment over the pull."""
        if not span.suspended:
            reach = np.linspace(0, span.length, self.stay_bars + 1)
            moment = self._stay_weight(span) * reach * (span.length - reach) / 2
            return reach, span.drop * reach / span.length + moment / self.H
        reach = np.r_[0, span.eccentricity + self.x[name][1:]]
        near, far = np.minimum.outer(reach, reach), np.maximum.outer(reach, reach)
        moment = (near * (1 - far / reach[-1])).sum(axis=1) * self.dead_load(name) * self.x[name][1]
        return reach, span.drop * reach / reach[-1] + moment / self.H

    def _stay_weight(self, span):
        """Per horizontal length. Along the stay it is the main cable's, in proportion to EA."""
        x, y = self._main_line()
        per_length = (self.bridge.cable.weight or 0) * np.ptp(x) / np.hypot(*np.diff([x, y])).sum()
        share = (span.EA or self.bridge.cable.EA) / self.bridge.cable.EA
        return per_length * share * np.hypot(1, span.drop / span.length)

    def _hang(self, name, first, x, y, last):
        cable = self.bridge.cable
        joints = [first, *(self.node(*at, turns=False) for at in zip(x[1:-1], y[1:-1])), last]
        secant = np.hypot(1, np.diff(y) / np.diff(x))
        EA = getattr(getattr(self.bridge, name), "EA", None) or cable.EA
        EA = EA * secant ** (cable.section == "chain")
        self.unstressed += np.sum(np.diff(x) * secant / (1 + self.H * secant / EA))
        self.joints[name] = joints
        self.bars[name] = list(map(self._cable_bar, joints, joints[1:], EA, self.H * secant))
        if name in self.girders and cable.weight:
            self.own_weight += zip(joints, cable.weight * _shares(self.x[name]))
        elif name not in self.girders:
            on_each = self._stay_weight(getattr(self.bridge, name)) * abs(x[1] - x[0])
            self.own_weight += [(joint, on_each) for joint in joints[1:-1]]

    def _cable_bar(self, a, b, EA, force):
        """Hooke's law on the unstressed length."""
        return self.bar(a, b, EA + force, force)


class Suspension(Cable):
    def __init__(self, bridge, parts=1, close=480):
        """`parts` beams in each panel, and `close` panels where the bridge gives none."""
        super().__init__(bridge, close)
        self.parts = {
            name: parts if span.panels and span.stiffened else 1
            for name, span in self.girders.items()
        }
        self.spans, self.hangers, self.hanger_lengths = {}, [], []
        dead = self.own_weight
        for name in sorted(self.girders, key=lambda name: name != "main"):
            self.spans[name] = (*self._girder(name, self.girders[name]), self.bars[name])
        self.spans = {name: self.spans[name] for name in self.girders}
        for name, span in self.girders.items():
            x, V = self.x[name], self.deck_load(name)
            hung = self.spans[name][1][:: self.parts[name]]
            own = bridge.hangers and bridge.hangers.EA * (1 if span.panels else x[1])
            for a, b in zip(self.joints[name][1:-1], hung[1:-1]):
                h = ops.nodeCoord(a, 2) - ops.nodeCoord(b, 2)
                self.hangers.append(self.bar(a, b, own or 1e7 * V * h / span.length, V))
                self.hanger_lengths.append((h, h / (1 + V / (own or np.inf))))
                if not span.stiffened:
                    ops.equalDOF(a, b, 1)
            dead = [*dead, *zip(hung, V * _shares(x) / x[1])]
        self.load(dead, series=1)

    def solve(self, loads, run=None):
        """The pull at midspan, and for each span the moments and deflections at its nodes."""
        if self.patterns > 1:
            ops.remove("loadPattern", self.patterns)
        forces = []
        for name, (x, deck, *_) in self.spans.items():
            step = 1 if self.bridge.loading == "direct" else self.parts[name]
            own = [load for load in loads if load.get("span", "main") == name]
            forces += zip(deck[::step], lever_rule(x[::step], own).tolist())
        self.load(forces)
        (run or self.run)()
        fields = {
            name: (
                self.moments(beams) if beams else 0 * x,
                np.array([-ops.nodeDisp(node, 2) for node in deck]),
            )
            for name, (x, deck, beams, _) in self.spans.items()
        }
        bars = self.bars["main"]
        pull = -np.mean([ops.eleForce(bars[i], 1) for i in ((len(bars) - 1) // 2, len(bars) // 2)])
        return pull, fields

    def hanger_forces(self):
        return self.tensions(self.hangers)

    def cable_tension(self):
        return max(self.tensions(bars).max() for bars in self.bars.values())

    def frequencies(self, count):
        """After `prepare`. The mass is at the girder's nodes, and swings with a floating deck."""
        bridge = self.bridge
        for name, (x, deck, *_) in self.spans.items():
            floats = bridge.main.held == "free" and (name == "main" or bridge.continuous)
            deck_share = self.deck_load(name) / (self.dead_load(name) * self.x[name][1])
            masses = bridge.mass * self.dead_load(name) / bridge.dead_load * _shares(x)
            for node, mass in zip(deck, masses):
                along = mass * deck_share * (floats and self.girders[name].stiffened)
                ops.mass(node, ops.nodeMass(node, 1) + along, mass, 0.0)
        self.run()
        return np.sqrt(ops.eigen(count)) / (2 * np.pi)

    def _cable_bar(self, a, b, EA, force):
        relaxed = EA * self.bridge.cable.thermal_expansion * self.bridge.temperature
        return self.bar(a, b, EA, force - relaxed)

    def _girder(self, name, span):
        panels, parts = len(self.x[name]) - 1, self.parts[name]
        count, held = panels * parts, {"left": "right", "right": "left"}.get(name) or span.held
        held = {"left": 0, "middle": panels // 2 * parts, "right": count, "free": None}[held]
        x = np.linspace(0, span.length, count + 1)
        origin = ops.nodeCoord(self.joints[name][1], 1) - self.x[name][1]
        ends = {0: f"{name}_start", count: f"{name}_end"}
        shared = {"left": {count: "main_start"}, "right": {0: "main_end"}}.get(name, {})
        shared = shared if self.bridge.continuous else {}
        holds = {held} if span.stiffened else set(ends)
        nodes = [
            self.supports[shared[i]]
            if i in shared
            else self.node(origin + x[i], y, "x" * (i in holds) + "y" * (i in ends), span.stiffened)
            for i, y in enumerate(self.deck_level(name, x))
        ]
        self.supports |= {key: nodes[i] for i, key in ends.items() if i not in shared}
        if name == "main" and span.held == "middle" and span.stiffened:
            self.supports["main_middle"] = nodes[held]
        if not span.stiffened:
            return x, nodes, []
        steps, EI = span.stiffness()
        EI = EI[np.searchsorted(steps, x[:-1] + x[1] / 2)]
        return x, nodes, [self.beam(a, b, 1e6 * self.H, B) for a, b, B in zip(nodes, nodes[1:], EI)]


def _shares(x):
    """The length that belongs to each of evenly spaced nodes."""
    return np.r_[0.5, np.ones(len(x) - 2), 0.5] * x[1]
