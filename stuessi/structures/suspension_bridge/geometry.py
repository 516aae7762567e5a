"""The bridge under dead load, as one row of panels through all suspended spans.

Every theory works on this model. Continuous hangers are simply many.
"""

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.girder import Girder
from stuessi.core.arrays import Array, Indices, Mask, to_nodes
from stuessi.core.polygon import stepped_rule
from stuessi.core.three_term import ThreeTerm
from stuessi.structures.suspension_bridge.parts import SideSpan, Span

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.model import SuspensionBridge

MAIN_STATIONS = 96
SIDE_STATIONS = 48
"""Of a span with continuous hangers. Its panels are a multiple of that."""
UNRESOLVED = 4
"""A span that would need so many times the panels that it may have is warned of."""


class Density(NamedTuple):
    """How finely continuous hangers are modelled: the panels of the main span."""

    least: int
    most: int
    per_decay_length: float
    """In √(EI/H), the length over which a moment dies away."""
    per_short_length: float
    """In the length over which the shortest hangers double."""


class SpanPanels(NamedTuple):
    """One suspended span's share of the row."""

    span: Span
    x: Array
    """Its bearings and hangers."""
    nodes: slice
    panels: slice
    is_unresolved: bool
    """Whether continuous hangers would need more panels than they got."""
    is_kinked: bool
    """Whether they are too stiff to spread the girder's hold on the cable over a panel."""

    @property
    def dx(self) -> float:
        """The width of a panel."""
        return float(self.x[1])

    def hangers(self, number: int) -> slice:
        """Its hangers among all, if it is span `number`. Each span has one fewer than panels."""
        return slice(self.panels.start - number, self.panels.stop - number - 1)

    def node_at(self, x: Array) -> Indices:
        """The numbers of the nodes at `x`, within the span."""
        return np.asarray(np.rint(x / self.dx), dtype=int)


class Widening(NamedTuple):
    """How much the horizontal distance between the ends of a straight piece of cable grows."""

    per_force: float
    """For a unit of horizontal force."""
    per_degree: float


class Bearing(NamedTuple):
    """One of the girder's supports at the end of a span."""

    node: int
    carries_left: bool
    """Whether it carries the panel to its left."""
    carries_right: bool


def girder_stiffness(span: Span) -> tuple[Array, Array]:
    """`Span.stiffness`, where a deck without a girder counts as straight between its hangers."""
    if span.stiffened:
        return span.stiffness()
    return np.empty(0), np.array([np.inf])


class Geometry:
    """Arrays over the row's panels and nodes. Neighbouring spans share the node at their tower."""

    H: float
    """The horizontal cable force under dead load."""
    dx: Array
    """The width of each panel of the girder."""
    cable_dx: Array
    """That of the cable, which differs beside an eccentric bearing."""
    slope: Array
    """The cable's y′, positive where it falls."""
    is_bearing: Mask
    level: Array
    """The cable's height above the bearings."""
    height: Array
    """Its height above the girder: the length of a hanger."""
    kink: Array
    """The cable's loss of slope at each hanger."""
    own_weight: Array
    """The part of each hanger's dead load that is the cable's own."""
    hanger_dead: Array
    """The rest, which the hanger carries."""

    def __init__(self, model: "SuspensionBridge", density: Density | None = None) -> None:
        """Only spans without panels need the `density`."""
        self.model = model
        self.H = model.cable_pull_dead
        self.spans: dict[str, SpanPanels] = {}
        first = 0
        for name, span in model.girders().items():
            self.spans[name] = self._span_panels(name, span, first, density)
            first = self.spans[name].panels.stop
        self.backstays = {
            name: side for name, side in model._sides().items() if side and not side.suspended
        }
        main = self.spans["main"].panels
        self.midspan = [(main.start + main.stop - 1) // 2, (main.start + main.stop) // 2]

        self.is_bearing = np.zeros(first + 1, dtype=bool)
        self.is_bearing[[0, *(span.panels.stop for span in self.spans.values())]] = True
        self._lay_out(first)
        self.kink = self.hanger_loads(self.slope)
        tributary = np.where(self.is_bearing, 0, to_nodes(self.dx, self.dx) / 2)
        self.own_weight = (model.cable.weight or 0.0) * tributary
        self.hanger_dead = self.H * self.kink - self.own_weight
        self.hanger_flexibility = np.where(self.is_bearing, 0, self.height / self.hanger_EA)

    def cable_EA(self, span: str, slope: Array) -> Array:
        """The axial stiffness of straight pieces of a span's cable."""
        side = self.model._sides().get(span)
        EA = side.EA if side and side.EA else self.model.cable.EA
        if self.model.cable.section == "chain":
            return np.asarray(EA * np.hypot(1, slope))
        return np.full_like(slope, EA)

    def cable_widening(self, span: str, dx: Array, slope: Array) -> tuple[Array, Array]:
        """The `Widening` of straight pieces of a span's cable (1940, eq. 32)."""
        sec2 = 1 + slope**2
        per_force = dx * sec2**1.5 / self.cable_EA(span, slope)
        return per_force, dx * sec2 * self.model.cable.thermal_expansion

    def backstay_widening(self, *names: str) -> Widening:
        """That of the named backstays together, as far as the bridge has them."""
        total = np.zeros(2)
        for name in names:
            if name in self.backstays:
                total += np.ravel(self.cable_widening(name, *self.backstay(name)))
        return Widening(*total.tolist())

    def backstay(self, name: str) -> tuple[Array, Array]:
        """Its level length, and the slope at which it falls from its tower."""
        side = self.backstays[name]
        return np.array([side.length]), np.array([side.drop / side.length])

    def hanger_loads(self, shear: Array) -> Array:
        """What the hangers must pull to make the panels' `shear` drop from each to the next."""
        loads = np.empty((*shear.shape[:-1], len(self.is_bearing)))
        np.subtract(shear[..., :-1], shear[..., 1:], out=loads[..., 1:-1])
        loads[..., self.is_bearing] = 0
        return loads

    def nodal_loads(self, cases: Cases) -> Array:
        """What the lever rule brings to each hanger, shaped (case, node)."""
        loads = np.zeros((len(cases), len(self.is_bearing)))
        for number, span in enumerate(self.spans.values()):
            first, last = cases.on_panels(number, span.x, bearings=True)
            loads[:, span.nodes][:, 1:-1] = first[:, 1:] + last[:, :-1]
        return loads

    def bearings(self) -> dict[str, Bearing]:
        """By their keys. Those that a continuous girder has at the towers are the main span's."""
        bearings = {}
        for name, span in self.spans.items():
            for end, node in (("start", span.panels.start), ("end", span.panels.stop)):
                if not (self.model.continuous and 0 < node < len(self.dx)):
                    bearings[f"{name}_{end}"] = Bearing(node, end == "end", end == "start")
                elif name == "main":
                    bearings[f"{name}_{end}"] = Bearing(node, True, True)
        return bearings

    def place(self, node: int) -> str:
        """A hanger's position in words."""
        name, span = next(item for item in self.spans.items() if node < item[1].nodes.stop)
        return f"x = {span.x[node - span.nodes.start]:.5g} in the {name} span"

    def _span_panels(
        self, name: str, span: Span, first: int, density: Density | None
    ) -> SpanPanels:
        if span.panels:
            wanted = count = span.panels
        else:
            assert density
            wanted = self._panels_for_continuous_hangers(span, density)
            count = min(wanted, density.most)
        x = np.linspace(0, span.length, count + 1)
        hangers = self.model.hangers
        flexibility = self.model.cable_line(name, x)[0].max() / hangers.EA if hangers else 0.0
        return SpanPanels(
            span,
            x,
            nodes=slice(first, first + count + 1),
            panels=slice(first, first + count),
            is_unresolved=wanted > UNRESOLVED * count,
            is_kinked=span.stiffened and bool(self.H * flexibility < x[1] ** 2),
        )

    def _panels_for_continuous_hangers(self, span: Span, density: Density) -> int:
        cable = self.model.cable
        l = self.model.main.length
        decay_length = math.sqrt(girder_stiffness(span)[1].min() / self.H)
        sag_to_deck = cable.sag + max(self.model.main.camber, 0)
        short_length = l * math.sqrt(cable.shortest_hanger / (4 * sag_to_deck))
        wanted = max(
            density.per_decay_length * span.length / decay_length,
            density.per_short_length * span.length / short_length,
            density.least * min(span.length / l, 1),
        )
        stations = SIDE_STATIONS if isinstance(span, SideSpan) else MAIN_STATIONS
        return stations * math.ceil(wanted / stations)

    def _lay_out(self, count: int) -> None:
        """Fill the arrays, span by span."""
        self.dx = np.empty(count)
        self.cable_dx = np.empty(count)
        self.slope = np.empty(count)
        self.widening_per_force = np.empty(count)
        self.widening_per_degree = np.empty(count)
        self.flexibility = np.empty((3, count))
        self.level = np.empty(count + 1)
        self.hanger_EA = np.full(count + 1, np.inf)
        deck = np.empty(count + 1)
        for name, (span, x, nodes, panels, *_) in self.spans.items():
            level, before, beyond = self.model.cable_line(name, x)
            cable_dx = np.diff([x[0] - before, *x[1:-1], x[-1] + beyond])
            slope = -np.diff(level) / cable_dx
            self.dx[panels] = np.diff(x)
            self.cable_dx[panels] = cable_dx
            self.slope[panels] = slope
            per_force, per_degree = self.cable_widening(name, cable_dx, slope)
            self.widening_per_force[panels] = per_force
            self.widening_per_degree[panels] = per_degree
            self.flexibility[:, panels] = stepped_rule(x, *girder_stiffness(span))
            self.level[nodes] = level
            deck[nodes] = self.model._deck_line(name, x)
            if self.model.hangers:
                self.hanger_EA[nodes] = self.model.hangers.EA * (1.0 if span.panels else x[1])
        self.height = self.level - deck
        self.elastic_weights = ThreeTerm.from_panels(*self.flexibility)


class Beams:
    """The girder's beams in one row through all spans. A panel may have several."""

    parts: Indices
    """How many beams each panel has."""
    at_hangers: Indices
    """For each node of the row of panels, its number in this row."""
    nodes: dict[str, slice]
    """Those of each span."""

    def __init__(self, geometry: Geometry, girders: dict[str, Girder]) -> None:
        panels = [len(span.x) - 1 for span in geometry.spans.values()]
        self.parts = np.repeat([girder.parts for girder in girders.values()], panels)
        self.at_hangers = np.append(0, np.cumsum(self.parts))
        self.nodes = {
            name: slice(self.at_hangers[span.panels.start], self.at_hangers[span.panels.stop] + 1)
            for name, span in geometry.spans.items()
        }
        self.dx = np.repeat(geometry.dx / self.parts, self.parts)
        self.is_bearing = np.zeros(len(self.dx) + 1, dtype=bool)
        self.is_bearing[self.at_hangers[geometry.is_bearing]] = True
        self.is_hinge = self.is_bearing.copy()
        if geometry.model.continuous:
            self.is_hinge[1:-1] = False

    def of(self, span: str) -> slice:
        """The beams of one span."""
        return slice(self.nodes[span].start, self.nodes[span].stop - 1)
