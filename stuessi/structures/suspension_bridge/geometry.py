"""The bridge under dead load, as one row of panels through all suspended spans.

Every theory works on this model. Close hangers are simply many.
"""

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.core.arrays import Array, Indices, to_nodes
from stuessi.core.polygon import stepped_rule
from stuessi.core.three_term import ThreeTerm
from stuessi.structures.suspension_bridge.parts import Span

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.model import SuspensionBridge

STATIONS = 96
"""A main span with close hangers has so many stations, and a side span half as many.

Their panels are a multiple of that.
"""


class Density(NamedTuple):
    """How finely close hangers are modelled."""

    least: int
    per_decay_length: float
    """Panels in √(EI/H), the length over which a moment dies away."""
    most: int


class Girder(NamedTuple):
    """One suspended span's share of the row."""

    span: Span
    x: Array
    nodes: slice
    panels: slice
    unresolved: bool
    """Whether close hangers would need more panels than they got."""
    kinked: bool
    """Whether they are too stiff to spread the girder's hold on the cable over a panel."""

    def node(self, x: Array) -> Indices:
        """The numbers of the nodes at `x`, within the span."""
        return np.asarray(np.rint(x / self.x[1]), dtype=int)


def held_at(model: "SuspensionBridge", span: str) -> str:
    """Where a span's girder is held lengthwise. That of a simple side span is at its tower."""
    if not model.girders()[span].stiffened or (model.continuous and span != "main"):
        return "free"
    return {"left": "right", "main": model.main.held, "right": "left"}[span]


def stiffness(span: Span) -> tuple[Array, Array]:
    """`Span.stiffness`, where a deck without a girder counts as straight between its hangers."""
    return span.stiffness() if span.stiffened else (np.empty(0), np.array([np.inf]))


class Geometry:
    """Arrays over the row's panels and nodes. Neighbouring spans share the node at their tower."""

    level: Array
    """The cable's height above the bearings."""
    height: Array
    """Its height above the girder: the length of a hanger."""

    def __init__(self, model: "SuspensionBridge", density: Density) -> None:
        self.model, self.H = model, model.cable_pull_dead
        self.girders: dict[str, Girder] = {}
        columns, first = [], 0
        for name, span in model.girders().items():
            wanted = span.panels or self._close_panels(span, density)
            n = span.panels or min(wanted, density.most)
            x = np.linspace(0, span.length, n + 1)
            nodes, panels = slice(first, first + n + 1), slice(first, first + n)
            stretch = model.cable_line(name, x)[0].max() / (
                model.hangers.EA if model.hangers else np.inf
            )
            kinked = span.stiffened and bool(self.H * stretch < x[1] ** 2)
            self.girders[name] = Girder(span, x, nodes, panels, wanted > 4 * n, kinked)
            columns.append(self._panels(name, span, x))
            first += n
        self.dx, self.cable_dx, self.slope, height, deck, tributary, *rest = np.hstack(columns)
        self.stretch, self.expansion, *self.flexibility = rest
        self.elastic_weights = ThreeTerm.from_panels(*self.flexibility)

        self.bearing = np.zeros(first + 1, dtype=bool)
        self.bearing[[0, *(girder.nodes.stop - 1 for girder in self.girders.values())]] = True
        self.level = np.append(height, height[-1] - self.slope[-1] * self.cable_dx[-1])
        self.height = self.level - np.append(deck, 0)
        self.kink = self.hanger_loads(self.slope)
        self.own_weight = (
            (model.cable.weight or 0.0) * to_nodes(self.dx, self.dx) / 2 * ~self.bearing
        )
        self.hanger_dead = self.H * self.kink - self.own_weight
        EA = model.hangers.EA * np.append(tributary, 1) if model.hangers else np.inf
        self.hanger_flexibility = self.height / EA * ~self.bearing

        self.backstays = {
            name: side
            for name, side in (("left", model.left), ("right", model.right))
            if side and not side.suspended
        }
        main = self.girders["main"].panels
        self.midspan = [(main.start + main.stop - 1) // 2, (main.start + main.stop) // 2]

    def cable_yield(self, span: str, dx: Array, slope: Array) -> tuple[Array, Array]:
        """How much a straight piece of cable widens for a unit of pull, and for a degree."""
        cable, sec2 = self.model.cable, 1 + slope**2
        power = 1.0 if cable.section == "chain" else 1.5
        EA = getattr(getattr(self.model, span), "EA", None) or cable.EA
        return dx * sec2**power / EA, dx * sec2 * cable.thermal_expansion

    def backstay_yield(self, *names: str) -> tuple[float, float]:
        """The same for the named backstays together."""
        stays = [
            self.cable_yield(name, *self.stay(name)) for name in names if name in self.backstays
        ]
        stretch, expansion = np.reshape(stays, (-1, 2)).sum(axis=0)
        return float(stretch), float(expansion)

    def stay(self, name: str) -> tuple[Array, Array]:
        """A backstay's level length, and the slope at which it falls from its tower."""
        side = self.backstays[name]
        return np.array([side.length]), np.array([side.drop / side.length])

    def hanger_loads(self, shear: Array) -> Array:
        """What the hangers must pull to make the panels' `shear` drop from each to the next."""
        loads = np.empty((*shear.shape[:-1], len(self.bearing)))
        np.subtract(shear[..., :-1], shear[..., 1:], out=loads[..., 1:-1])
        loads[..., self.bearing] = 0
        return loads

    def panel_loads(self, cases: Cases) -> tuple[Array, Array]:
        """What each panel passes to its first and to its last node."""
        girders = enumerate(self.girders.values())
        parts = [cases.on_panels(i, girder.x, bearings=True) for i, girder in girders]
        first, last = (np.concatenate(ends, axis=-1) for ends in zip(*parts))
        return first, last

    def bearings(self) -> dict[str, tuple[int, bool, bool]]:
        """By name: each one's node, and whether it carries the panel to its left and right."""
        found, last = {}, len(self.dx)
        for name, girder in self.girders.items():
            for end, node in (("start", girder.panels.start), ("end", girder.panels.stop)):
                shared = self.model.continuous and 0 < node < last
                if name == "main" or not shared:
                    found[f"{name}_{end}"] = node, shared or end == "end", shared or end == "start"
        return found

    def place(self, node: int) -> str:
        """A hanger's position in words."""
        name, girder = next(item for item in self.girders.items() if node < item[1].nodes.stop)
        return f"x = {girder.x[node - girder.nodes.start]:.5g} in the {name} span"

    def _close_panels(self, span: Span, density: Density) -> int:
        cable, l = self.model.cable, self.model.main.length
        decay = math.sqrt(stiffness(span)[1].min() / self.H)
        closing = cable.sag + max(self.model.main.camber, 0)
        short = l * math.sqrt(cable.shortest_hanger / (4 * closing))  # hangers double within it
        wanted = span.length * max(
            density.per_decay_length / decay, min(density.least / 72, 4) / short
        )
        step = STATIONS if span is self.model.main else STATIONS // 2
        return step * math.ceil(max(wanted, density.least * min(span.length / l, 1)) / step)

    def _panels(self, name: str, span: Span, x: Array) -> Array:
        height, before, beyond = self.model.cable_line(name, x)
        dx, cable_dx = np.diff(x), np.diff([x[0] - before, *x[1:-1], x[-1] + beyond])
        tributary = np.ones_like(dx) if span.panels else dx
        slope, deck = -np.diff(height) / cable_dx, self.model._deck_line(name, x)
        yielding = *self.cable_yield(name, cable_dx, slope), *stepped_rule(x, *stiffness(span))
        return np.array([dx, cable_dx, slope, height[:-1], deck[:-1], tributary, *yielding])
