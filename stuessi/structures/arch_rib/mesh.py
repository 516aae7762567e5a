"""The rib as a chain of straight panels, with everything that acts on it gathered at the nodes."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.core.arrays import Array, Indices, Mask, panel_means, to_nodes
from stuessi.core.errors import InputError, SlackError, slack
from stuessi.core.refinement import distinct, panel_counts, subdivide
from stuessi.structures.arch_rib.least_work import first_order
from stuessi.structures.arch_rib.parts import Distributed, DistributedMass, Mass

if TYPE_CHECKING:
    from stuessi.structures.arch_rib.model import ArchRib

SAME_PLACE = 1e-6
"""Places this share of the rib apart are one: a shorter panel would cost too many digits."""
ROUNDED_LEVEL = 1e-4
"""A load that is this share of the rise from the deck's level is meant to be on it."""


class Intensity(NamedTuple):
    """Of something that is spread along the rib, after each break."""

    per_span: Array
    per_arc: Array


class Rib:
    """The model at its breaks: the places that every mesh has as nodes.

    Places are parameters of the axis.
    """

    def __init__(self, model: "ArchRib") -> None:
        self.model = model
        self.axis = axis = model.axis
        self.crown_hinge = np.array([axis.crown()] if model.in_plane == "three-hinged" else [])
        places = [axis.corners, self.crown_hinge]
        if model.deck_level is not None:
            places.append(axis.crossings(model.deck_level))
        points = [item.at for items in model._points().values() for item in items]
        places.append(axis.where(np.array(points, dtype=float)))
        places += [self._extents(model.distributed_loads), self._extents(model.distributed_masses)]
        wanted = np.concatenate(places, axis=None)
        self.breaks = distinct(wanted.tolist(), axis.corners[-1], SAME_PLACE)

    def mesh(self, panels: int, parts: int = 1) -> "Mesh":
        """About so many `panels`, each cut into `parts`."""
        return Mesh(self, panel_counts(self.breaks, panels) * parts)

    def nearest_break(self, places: Array) -> Indices:
        """The number of each one's."""
        return np.searchsorted(panel_means(self.breaks), places)

    def breaks_at(self, x: Sequence[float]) -> Indices:
        """The same for horizontal distances."""
        return self.nearest_break(self.axis.where(np.array(x, dtype=float)))

    def intensity(self, items: Sequence[Distributed], amounts: Sequence[float]) -> Intensity:
        """Of one amount for each of the `items`. Moving an edge to its break keeps the total."""
        extents = self._extents(items)
        start, end = self.nearest_break(extents)
        taken = self.breaks[end] - self.breaks[start]
        kept = np.diff(extents, axis=0)[0] / np.where(taken > 0, taken, np.inf) * amounts

        def summed(chosen: Mask) -> Array:
            steps = np.zeros(len(self.breaks))
            np.add.at(steps, start[chosen], kept[chosen])
            np.subtract.at(steps, end[chosen], kept[chosen])
            return np.cumsum(steps)

        is_per_span = np.array([item.per == "span" for item in items], dtype=bool)
        return Intensity(summed(is_per_span), summed(~is_per_span))

    def ideal(self, EI: Array) -> Array:
        """B_2id of twin ribs, with the buckling length in place of the paper's arc length."""
        twin = self.model.twin_ribs
        if not (twin and twin.buckling_length):
            return EI
        shear_stiffness, _ = twin.shear
        return EI / (1 + (np.pi / twin.buckling_length) ** 2 * EI / shear_stiffness)

    def _extents(self, items: Sequence[Distributed]) -> Array:
        """Shaped (start or end, item). One that reaches a springing includes an upright there."""
        axis = self.axis
        left, right = axis.span()
        x = np.array([item.extent(left, right) for item in items], dtype=float).reshape(-1, 2).T
        return np.select([x <= left, x >= right], [0, axis.corners[-1]], axis.where(x))


class Mesh:
    """Arrays over nodes and panels, with the forces in the arch's plane."""

    breaks: Indices
    """The node at each of the rib's breaks."""
    s: Array
    """The length of each panel."""
    chord: Array
    """The angle of each."""
    tangents: Array
    """The angle of the true axis, shaped (start or end, panel)."""
    alpha: Array
    """Its mean at each node."""
    B: Array
    """The lateral bending stiffness of each panel."""
    C: Array
    """Its torsional stiffness."""
    P: Array
    """The downward load on each node. `Px` acts to the right, and `Pz` out of the plane."""
    hinge: Indices
    """The node of the crown's hinge, if there is one."""
    h: Array
    """The height of each node above the deck."""
    lean: Array
    """P/h: how hard hangers pull the rib back, or posts push it on, for a unit z."""
    is_restrained: Mask
    """The nodes that cannot move laterally."""

    def __init__(self, rib: Rib, counts: Indices) -> None:
        self.model = model = rib.model
        self._rib = rib
        t = subdivide(rib.breaks, counts)
        self.breaks = np.append(0, np.cumsum(counts))
        self._after_break = np.repeat(np.arange(len(counts)), counts)
        self._segment = np.searchsorted(rib.axis.corners[1:-1], panel_means(t))
        self.x, self.y = rib.axis.at(t)
        self.dx = np.diff(self.x)
        self.dy = np.diff(self.y)
        self.s = np.hypot(self.dx, self.dy)
        self.chord = np.arctan2(self.dy, self.dx)
        self.tangents = rib.axis.angles(t)
        self.alpha = to_nodes(*self.tangents) / to_nodes(*np.ones_like(self.tangents))
        self.B = rib.ideal(self.section(model.EI_lateral))
        self.C = self.section(model.GJ)
        self.hinge = self.breaks[rib.nearest_break(rib.crown_hinge)]

        from_deck = self._gather_loads()
        self._gather_masses()
        self.spring_nodes = self._nodes_at([spring.at for spring in model.springs])
        self.springs = self._summed(self.spring_nodes, [s.stiffness for s in model.springs])
        self.Qx, self.Qy, self.Z, self.thrust, self.rise, self.straight = first_order(self)
        self._hang_deck(from_deck)

    @property
    def N(self) -> Array:
        """The axial force in each panel, positive in compression."""
        return np.asarray((self.Qx * self.dx + self.Qy * self.dy) / self.s)

    def axial_at_ends(self) -> Array:
        """The same along the true tangent at each panel's start and end, line loads spread out."""
        beyond_middle = np.array([[-0.5], [0.5]])
        Qx = self.Qx + beyond_middle * self._horizontal_in_panels
        Qy = self.Qy - beyond_middle * self._vertical_in_panels
        return np.asarray(Qx * np.cos(self.tangents) + Qy * np.sin(self.tangents))

    def stations(self) -> tuple[Indices, ...]:
        """The panel and its side (0 or 1) of each start, and of each end where a break follows."""
        shown = np.ones((len(self.s), 2), dtype=bool)
        shown[:, 1] = np.isin(np.arange(1, len(self.x)), self.breaks)
        return np.nonzero(shown)

    def section(self, values: tuple[float, ...]) -> Array:
        """A property of the section in each panel."""
        own = np.take(values, self._segment, mode="clip")
        return np.asarray(own * self.s / self.dx if self.model.section_law == "secant" else own)

    def _gather_loads(self) -> Array:
        """Returns the part of `P` that comes from a deck."""
        points = self.model.loads
        lines = self.model.distributed_loads
        nodes = self._nodes_at([load.at for load in points])

        def nodal(at_points: list[float], in_panels: Array) -> Array:
            return self._summed(nodes, at_points) + to_nodes(in_panels, in_panels) / 2

        radial = sum(self._rib.intensity(lines, [load.radial for load in lines]))
        radial = np.asarray(radial)[self._after_break]
        vertical = self._in_panels(lines, [load.vertical for load in lines])
        self._vertical_in_panels = vertical + radial * self.dx
        self._horizontal_in_panels = radial * self.dy
        self.P = nodal([load.vertical for load in points], self._vertical_in_panels)
        self.Px = nodal([load.horizontal for load in points], self._horizontal_in_panels)
        lateral = self._in_panels(lines, [load.lateral for load in lines])
        self.Pz = nodal([load.lateral for load in points], lateral)
        self.couples = self._summed(nodes, [load.moment for load in points])
        from_deck = self._in_panels(lines, [load.from_deck for load in lines])
        return nodal([load.from_deck for load in points], from_deck)

    def _gather_masses(self) -> None:
        points = self.model.masses
        lines = self.model.distributed_masses
        nodes = self._nodes_at([mass.at for mass in points])

        def nodal(at_points: list[float], per_length: list[float]) -> Array:
            in_panels = self._in_panels(lines, per_length)
            return self._summed(nodes, at_points) + to_nodes(in_panels, in_panels) / 2

        def on_rib(masses: Sequence[Mass | DistributedMass]) -> tuple[list[float], list[float]]:
            """Mass and rotary inertia, with zeros for what sits on the deck."""
            pairs = [(0.0, 0.0) if m.via == "deck" else (m.mass, m.rotary_inertia) for m in masses]
            return [mass for mass, _ in pairs], [rotary for _, rotary in pairs]

        point_masses, point_inertias = on_rib(points)
        line_masses, line_inertias = on_rib(lines)
        self.mass = nodal(point_masses, line_masses)
        self.rotary = nodal(point_inertias, line_inertias)
        self.mass_with_deck = nodal([m.mass for m in points], [m.mass for m in lines])

    def _nodes_at(self, x: Sequence[float]) -> Indices:
        return self.breaks[self._rib.breaks_at(x)]

    def _summed(self, nodes: Indices, amounts: Sequence[float]) -> Array:
        return np.asarray(np.bincount(nodes, amounts, len(self.x)), dtype=float)

    def _in_panels(self, items: Sequence[Distributed], amounts: Sequence[float]) -> Array:
        """The total in each panel."""
        if not any(amounts):
            return np.zeros(len(self.s))
        per_span, per_arc = self._rib.intensity(items, amounts)
        after = self._after_break
        return np.asarray(per_span[after] * self.dx + per_arc[after] * self.s)

    def _hang_deck(self, P: Array) -> None:
        level = self.model.deck_level
        self.h = h = np.full(len(P), np.inf) if level is None else self.y - level
        on_deck = np.abs(h) < 1e-9 * self.s.sum()
        if on_deck.all():
            raise InputError(
                "deck_level: lies on the rib all along, so nothing could move laterally"
            )
        on_deck[self.breaks] |= np.abs(h[self.breaks]) < ROUNDED_LEVEL * np.ptp(self.y)
        on_deck[[0, -1]] = True
        P = np.where(np.abs(P) > 1e-12 * np.abs(P).max(), P, 0)  # loads that cancel leave nothing
        self.lean = P / np.where(on_deck, np.inf, h)
        self.is_restrained = on_deck & (P != 0)
        self.is_restrained[[0, -1]] = True
        is_pushed = (self.lean < 0) & (h > 0)
        if is_pushed.any():
            error = slack(f"the hanger at x = {self.x[is_pushed][0]:.5g}")
            raise SlackError(
                f'{error}; for an upward load that acts on the rib itself, set via = "rib"'
            )
