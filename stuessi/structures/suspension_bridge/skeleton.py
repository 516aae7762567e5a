"""The suspension bridge's nodes and elements, in equilibrium under its dead load."""

from typing import TYPE_CHECKING, Any

import numpy as np

from stuessi.bridges.girder import Beam
from stuessi.core.arrays import Array, Indices, Mask, running_sum
from stuessi.core.polygon import stepped_rule
from stuessi.framework.beams import RIGID, ceilings, stiffness_of
from stuessi.framework.corotational import Elements, Framework
from stuessi.structures.suspension_bridge.geometry import Density, Geometry, held_at

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.model import SuspensionBridge


def geometry_for(model: "SuspensionBridge", density: Density) -> Geometry:
    """The bridge's geometry, with the members that are rigid no stiffer than they need be."""
    g, spans = Geometry(model, density), model.girders()
    EI = np.concatenate([span.stiffness()[1] for span in spans.values()])
    beams = max(len(girder.x) for girder in g.girders.values())
    EA_max, EI_max = ceilings(g.H, model.main.length, beams, [model.cable.EA], EI)
    changes: dict[str, Any] = {}
    if EA_max < model.cable.EA:
        changes["cable"] = {"EA": EA_max}
    for name, span in spans.items():
        if span.stiffness()[1].max() > EI_max:
            segments = [segment.replace(EI=min(segment.EI, EI_max)) for segment in span.segments]
            changes[name] = {"EI": span.EI and np.minimum(span.EI, EI_max), "segments": segments}
    return Geometry(model.replace(**changes), density) if changes else g


class Skeleton:
    """Each node of the girder's row has three places, of which it uses those that it needs.

    They are for a girder that ends there, the cable, and the girder that goes on. The first and the
    last node of all are the anchors of the backstays.
    """

    parts: Indices
    """How many beams each panel has."""
    joint: Indices
    """For each node of the cable's row, its number in the girder's."""

    def __init__(self, geometry: Geometry, beams: dict[str, Beam]) -> None:
        self.geometry, self.beams, g = geometry, beams, geometry
        panels = np.array([len(girder.x) - 1 for girder in g.girders.values()])
        self.parts = np.repeat([len(beam.nodes) - 1 for beam in beams.values()] // panels, panels)
        self.joint, self.hung = np.append(0, np.cumsum(self.parts)), np.flatnonzero(~g.bearing)
        self.girder = 3 * np.arange(self.joint[-1] + 1) + 3
        self.cable, self.bearing = self.girder[self.joint] - 1, np.zeros(len(self.girder), bool)
        self.bearing[self.joint[g.bearing]] = True
        self.girder_end = (self.girder - 2 * self.bearing)[1:]
        self.dx = np.repeat(g.dx / self.parts, self.parts)
        rules = [stepped_rule(beam.nodes, beam.steps, beam.EI) for beam in beams.values()]
        self.flexibility = np.concatenate(rules, axis=1)

    def framework(self) -> Framework:
        """With y pointing down from the girder."""
        return Framework(self._coordinates(), self._freedoms(), self._deck() | self._cables())

    def _girder_nodes(self, name: str) -> Indices:
        panels = self.geometry.girders[name].panels
        first, last = self.joint[[panels.start, panels.stop]]
        return np.append(self.girder[first:last], self.girder_end[last - 1])

    def _coordinates(self) -> Array:
        g = self.geometry
        xy, x = np.zeros((self.girder[-1] + 2, 2)), running_sum(g.cable_dx)
        xy[self.cable] = np.c_[x, -g.height]
        for name, girder in g.girders.items():
            start = x[girder.panels.start + 1] - girder.x[1]
            xy[self._girder_nodes(name), 0] = start + self.beams[name].nodes
        xy[self.cable[self.hung], 0] = xy[self.cable[self.hung] + 1, 0]  # plumb to the last digit
        for name, end, outwards in (("left", 0, -1), ("right", -1, 1)):
            if stay := g.backstays.get(name):
                xy[end] = xy[self.cable[end]] + [outwards * stay.length, stay.drop]
        return xy

    def _freedoms(self) -> Mask:
        g = self.geometry
        free = np.zeros((self.girder[-1] + 2, 3), dtype=bool)
        free[self.cable, 0], free[self.cable, 1] = True, ~g.bearing
        free[self.cable[[0, -1]], 0] = "left" in g.backstays, "right" in g.backstays
        for name, girder in g.girders.items():
            nodes, panels = self._girder_nodes(name), len(girder.x) - 1
            free[nodes] = True
            free[nodes[[0, -1]], 1] = False
            held = {"left": 0, "middle": panels // 2, "right": panels}.get(held_at(g.model, name))
            if held is not None:
                free[nodes[held * self.parts[girder.panels.start]], 0] = False
        return free

    def _deck(self) -> dict[str, Elements]:
        g, hung, l = self.geometry, self.hung, self.geometry.model.main.length
        V, stiffest = g.hanger_dead[hung], max(beam.EI.max() for beam in self.beams.values())
        rigid_hanger = RIGID * (g.H / l + min(100 * stiffest / l**3, g.model.cable.EA / l))
        hanger = np.full(len(hung), rigid_hanger)
        if g.model.hangers:
            hanger = np.minimum(1 / g.hanger_flexibility[hung], 100 * rigid_hanger)
        rigid_girder = RIGID * (g.H * g.kink[hung] / g.height[hung]).sum()
        bending = stiffness_of(*self.flexibility)
        return {
            "girder": Elements(self.girder[:-1], self.girder_end, rigid_girder, bending=bending),
            "hangers": Elements(self.cable[hung], self.cable[hung] + 1, hanger, V),
        }

    def _cables(self) -> dict[str, Elements]:
        g = self.geometry

        def cable(start: Indices, end: Indices, dx: Array, slope: Array) -> Elements:
            sec2, alpha = 1 + slope**2, g.model.cable.thermal_expansion
            return Elements(
                start, end, sec2 / g.cable_yield(dx, slope)[0], g.H * np.sqrt(sec2), alpha
            )

        groups = {"cable": cable(self.cable[:-1], self.cable[1:], g.cable_dx, g.slope)}
        ends = {"left": (0, self.cable[0]), "right": (self.girder[-1] + 1, self.cable[-1])}
        for name, stay in g.backstays.items():
            values = *ends[name], stay.length, stay.drop / stay.length
            groups[name] = cable(*(np.array([value]) for value in values))
        return groups
