"""The bridge under dead load, as one row of panels through all suspended spans.

Every theory works on this model. Close hangers are simply many.
"""

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.core.arrays import Array, to_nodes
from stuessi.core.polygon import stepped_rule
from stuessi.core.three_term import ThreeTerm

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.model import Span, SuspensionBridge

STATIONS = 96
"""A span with close hangers has a multiple of this many panels.

An envelope has this many on the main span, and half as many on a side span.
"""


class Density(NamedTuple):
    """How finely close hangers are modelled."""

    least: int
    per_decay_length: float
    """Panels in √(EI/H), the length over which a moment dies away."""
    most: int


class Girder(NamedTuple):
    """One suspended span's share of the row."""

    span: "Span"
    x: Array
    nodes: slice
    panels: slice
    unresolved: bool
    """Whether close hangers would need more panels than they got."""


def held_at(model: "SuspensionBridge", span: str) -> str:
    """Where a span's girder is held lengthwise: a side span's at its tower."""
    return {"left": "right", "main": model.main.held, "right": "left"}[span]


class Geometry:
    """Arrays over the row's panels and nodes. Neighbouring spans share the node at their tower."""

    def __init__(self, model: "SuspensionBridge", density: Density) -> None:
        self.model, self.H = model, model.cable_pull_dead
        self.girders: dict[str, Girder] = {}
        columns, first = [], 0
        for name, span in model.girders().items():
            wanted = span.panels or self._close_panels(span, density)
            n = span.panels or min(wanted, density.most)
            x = np.linspace(0, span.length, n + 1)
            self.girders[name] = Girder(
                span, x, slice(first, first + n + 1), slice(first, first + n), wanted > 4 * n
            )
            columns.append(self._panels(name, span, x))
            first += n
        self.dx, self.cable_dx, self.slope, height, tributary, *flexibility = np.concatenate(
            columns, axis=1
        )
        self.flexibility = tuple(flexibility)
        self.elastic_weights = ThreeTerm.from_panels(*flexibility)

        self.bearing = np.zeros(first + 1, dtype=bool)
        self.bearing[[0, *(girder.nodes.stop - 1 for girder in self.girders.values())]] = True
        self.height = np.append(height, height[-1] - self.slope[-1] * self.cable_dx[-1])
        self.kink = self.hanger_loads(self.slope)
        self.own_weight = (
            (model.cable.weight or 0.0) * to_nodes(self.dx, self.dx) / 2 * ~self.bearing
        )
        self.hanger_dead = self.H * self.kink - self.own_weight
        EA = model.hangers.EA * np.append(tributary, 1) if model.hangers else np.inf
        self.hanger_flexibility = self.height / EA * ~self.bearing

        self.stretch, self.expansion = self.cable_yield(self.cable_dx, self.slope)
        self.backstays = {
            name: side
            for name, side in (("left", model.left), ("right", model.right))
            if side and not side.suspended
        }
        main = self.girders["main"].panels
        self.midspan = [(main.start + main.stop - 1) // 2, (main.start + main.stop) // 2]

    def cable_yield(self, dx: Array, slope: Array) -> tuple[Array, Array]:
        """How much a straight piece of cable widens for a unit of pull, and for a degree."""
        cable, sec2 = self.model.cable, 1 + slope**2
        power = 1.0 if cable.section == "chain" else 1.5
        return dx * sec2**power / cable.EA, dx * sec2 * cable.thermal_expansion

    def backstay_yield(self, *names: str) -> tuple[float, float]:
        """The same for the named backstays together."""
        stays = [self.backstays[name] for name in names if name in self.backstays]
        length, drop = np.array([(s.length, s.drop) for s in stays]).reshape(-1, 2).T
        stretch, expansion = self.cable_yield(length, drop / length)
        return float(stretch.sum()), float(expansion.sum())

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

    def place(self, node: int) -> str:
        """A hanger's position in words."""
        name, girder = next(item for item in self.girders.items() if node < item[1].nodes.stop)
        return f"x = {girder.x[node - girder.nodes.start]:.5g} in the {name} span"

    def _close_panels(self, span: "Span", density: Density) -> int:
        cable, l = self.model.cable, self.model.main.length
        decay = math.sqrt(span.stiffness()[1].min() / self.H)
        short = l * math.sqrt(cable.shortest_hanger / (4 * cable.sag))  # hangers double within it
        wanted = span.length * max(density.per_decay_length / decay, 4 / short)
        return STATIONS * math.ceil(max(wanted, density.least * min(span.length / l, 1)) / STATIONS)

    def _panels(self, name: str, span: "Span", x: Array) -> Array:
        height, before, beyond = self.model.cable_line(name, x)
        dx, cable_dx = np.diff(x), np.diff([x[0] - before, *x[1:-1], x[-1] + beyond])
        tributary = np.ones_like(dx) if span.panels else dx
        flexibility = stepped_rule(x, *span.stiffness())
        return np.array(
            [dx, cable_dx, -np.diff(height) / cable_dx, height[:-1], tributary, *flexibility]
        )
