"""The suspension bridge's nodes and elements, in equilibrium under its dead load."""

from typing import TYPE_CHECKING, Any

import numpy as np

from stuessi.core.arrays import Array, Indices, Mask, running_sum
from stuessi.framework.beams import RIGID, ceilings, stiffness_of
from stuessi.framework.corotational import Elements, Framework, Tie
from stuessi.structures.suspension_bridge.geometry import Density, Geometry, held_at, stiffness
from stuessi.structures.suspension_bridge.row import Row

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.model import SuspensionBridge


def geometry_for(model: "SuspensionBridge", density: Density) -> Geometry:
    """The bridge's geometry, with the members that are rigid no stiffer than they need be."""
    g, spans = Geometry(model, density), model.girders()
    EI = np.concatenate([stiffness(span)[1] for span in spans.values()])
    beams = max(len(girder.x) for girder in g.girders.values())
    EA = [model.cable.EA, *(side.EA for side in (model.left, model.right) if side and side.EA)]
    EA_max, EI_max = ceilings(g.H, model.main.length, beams, EA, EI)
    changes: dict[str, Any] = {}
    if EA_max < model.cable.EA:
        changes["cable"] = {"EA": EA_max}
    for name, side in (("left", model.left), ("right", model.right)):
        if side and side.EA and EA_max < side.EA:
            changes[name] = {"EA": EA_max}
    for name, span in spans.items():
        if span.stiffness()[1].max() > EI_max:
            segments = [segment.replace(EI=min(segment.EI, EI_max)) for segment in span.segments]
            capped = {"EI": span.EI and np.minimum(span.EI, EI_max), "segments": segments}
            changes[name] = changes.get(name, {}) | capped
    return Geometry(model.replace(**changes), density) if changes else g


class Skeleton:
    """Each node of the girder's row has three places, of which it uses those that it needs.

    They are for a girder that ends there, the cable, and the girder that goes on. The first and the
    last node of all are the anchors of the backstays. A deck without a girder has beams without
    stiffness, and moves lengthwise with the cable.
    """

    def __init__(self, row: Row) -> None:
        self.row = row
        self.geometry = row.geometry
        self.hung = np.flatnonzero(~row.geometry.bearing)
        self.girder = 3 * np.arange(len(row.bearing)) + 3
        self.cable, self.girder_end = self.girder[row.joint] - 1, (self.girder - 2 * row.hinge)[1:]

    def framework(self) -> Framework:
        """With y pointing down from the girder."""
        xy = self._coordinates()
        plumb = self.cable[self.hung[~self.row.stiff[self.row.joint[self.hung]]]]
        groups = self._deck(xy) | self._cables()
        return Framework(xy, self._freedoms(), groups, [Tie(plumb + 1, plumb, 0)])

    def girder_nodes(self, name: str) -> Indices:
        """Those of one span."""
        panels = self.geometry.girders[name].panels
        first, last = self.row.joint[[panels.start, panels.stop]]
        return np.append(self.girder[first:last], self.girder_end[last - 1])

    def hangers(self, name: str) -> Indices:
        """The numbers of one span's hangers among all."""
        nodes = self.geometry.girders[name].nodes
        return np.searchsorted(self.hung, np.arange(nodes.start + 1, nodes.stop - 1))

    def _coordinates(self) -> Array:
        g = self.geometry
        xy, x = np.zeros((self.girder[-1] + 2, 2)), running_sum(g.cable_dx)
        xy[self.cable] = np.c_[x, -g.level]
        for name, girder in g.girders.items():
            start = x[girder.panels.start + 1] - girder.x[1]
            nodes = self.row.beams[name].nodes
            xy[self.girder_nodes(name)] = np.c_[start + nodes, -g.model._deck_line(name, nodes)]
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
            nodes = self.girder_nodes(name)
            free[nodes] = girder.span.stiffened, True, girder.span.stiffened
            free[nodes[[0, -1]], 1] = False
        for name, girder in g.girders.items():
            nodes, panels = self.girder_nodes(name), len(girder.x) - 1
            held = {"left": 0, "middle": panels // 2, "right": panels}.get(held_at(g.model, name))
            if held is not None:
                free[nodes[held * self.row.parts[girder.panels.start]], 0] = False
        return free

    def _deck(self, xy: Array) -> dict[str, Elements]:
        g, hung, l = self.geometry, self.hung, self.geometry.model.main.length
        V = g.hanger_dead[hung]
        stiffest = max(s.stiffness()[1].max() for s in g.model.girders().values())
        rigid_hanger = RIGID * (g.H / l + min(100 * stiffest / l**3, g.model.cable.EA / l))
        hanger = np.full(len(hung), rigid_hanger)
        if g.model.hangers:
            hanger = np.minimum(1 / g.hanger_flexibility[hung], 100 * rigid_hanger)
        rigid_girder = RIGID * (g.H * g.kink[hung] / g.height[hung]).sum()
        slope = (xy[self.girder_end, 1] - xy[self.girder[:-1], 1]) / self.row.dx
        bending = np.zeros_like(self.row.flexibility)
        bending[:, self.row.stiff] = stiffness_of(
            *(self.row.flexibility * np.hypot(1, slope))[:, self.row.stiff]
        )
        bow = np.concatenate([np.diff(b.nodes) * b.arching / -2 for b in self.row.beams.values()])
        girder = Elements(self.girder[:-1], self.girder_end, rigid_girder * self.row.stiff, bow=bow)
        return {
            "girder": girder._replace(bending=tuple(bending)),
            "hangers": Elements(self.cable[hung], self.cable[hung] + 1, hanger, V),
        }

    def _cables(self) -> dict[str, Elements]:
        g = self.geometry

        def cable(start: Indices, end: Indices, stretch: Array, slope: Array) -> Elements:
            sec2, alpha = 1 + slope**2, g.model.cable.thermal_expansion
            return Elements(start, end, sec2 / stretch, g.H * np.sqrt(sec2), alpha)

        groups = {"cable": cable(self.cable[:-1], self.cable[1:], g.stretch, g.slope)}
        ends = {"left": (0, self.cable[0]), "right": (self.girder[-1] + 1, self.cable[-1])}
        for name in g.backstays:
            (start, end), (length, slope) = np.reshape(ends[name], (2, 1)), g.stay(name)
            groups[name] = cable(start, end, g.cable_yield(name, length, slope)[0], slope)
        return groups
