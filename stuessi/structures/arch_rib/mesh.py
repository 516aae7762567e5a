"""The rib as a chain of straight panels, with everything that acts on it gathered at the nodes."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from stuessi.core.arrays import Array, Indices, panel_means, to_nodes
from stuessi.core.errors import InputError, SlackError, slack
from stuessi.core.refinement import distinct, panel_counts, subdivide
from stuessi.structures.arch_rib.least_work import first_order

if TYPE_CHECKING:
    from stuessi.structures.arch_rib.model import ArchRib


SAME_PLACE = 1e-6
"""Places this share of the rib apart are one: a shorter panel would cost too many digits."""
ROUNDED_LEVEL = 1e-4
"""A load that is this share of the rise from the deck's level is meant to be on it."""


class Rib:
    """The model in arrays, at and between the breaks: the places that every mesh has as nodes."""

    def __init__(self, model: "ArchRib") -> None:
        self.model, self.axis = model, model.axis
        self.places = places = self._places()
        axis, level = self.axis, model.deck_level
        crossings = np.empty(0) if level is None else axis.crossings(level)
        self.crown = np.array([axis.crown()] * (model.in_plane == "three-hinged"))
        wanted = np.concatenate([axis.corners, self.crown, crossings, *places.values()], axis=None)
        self.breaks = distinct(wanted.tolist(), axis.corners[-1], SAME_PLACE)
        self.index = {n: np.searchsorted(panel_means(self.breaks), t) for n, t in places.items()}

        forces, inertias = ("vertical", "lateral", "from_deck"), ("mass", "rotary_inertia")
        self.concentrated = np.array(
            self._at_points("loads", *forces)
            + self._at_points("masses", *inertias)
            + self._at_points("loads", "horizontal", "moment")
            + self._at_points("springs", "stiffness")
        )
        self.per_span, self.per_arc = (
            np.array(
                self._spread("distributed_loads", per, *forces)
                + self._spread("distributed_masses", per, *inertias)
            )
            for per in ("span", "arc")
        )
        (self.radial,) = self._spread("distributed_loads", None, "radial")

    def _places(self) -> dict[str, Array]:
        """For each list of the model, the parameters of its points, or of its starts and ends."""
        model, axis = self.model, self.axis
        places = {
            name: axis.where(_values(getattr(model, name), "at"))
            for name in ("loads", "masses", "springs")
        }
        left, right = axis.at(axis.corners[[0, -1]])[0]
        for name in ("distributed_loads", "distributed_masses"):
            items = getattr(model, name)
            x = np.array([_values(items, "start", left), _values(items, "end", right)])
            places[name] = np.select([x <= left, x >= right], [0, axis.corners[-1]], axis.where(x))
        return places

    def _at_points(self, name: str, *keys: str) -> list[Array]:
        items = getattr(self.model, name)
        return [self._summed(self.index[name], _values(items, key)) for key in keys]

    def _spread(self, name: str, per: str | None, *keys: str) -> list[Array]:
        """After each break, the sum of the amounts that are given `per` span or arc."""
        items, (start, end) = getattr(self.model, name), self.index[name]
        given, taken = np.diff(self.places[name], axis=0)[0], self.breaks[end] - self.breaks[start]
        total_kept = given / np.where(taken > 0, taken, np.inf)
        amounts = (
            total_kept * _values(items, key) * [per in (i.per, None) for i in items] for key in keys
        )
        return [np.cumsum(self._summed(start, a) - self._summed(end, a)) for a in amounts]

    def _summed(self, at: Indices, amounts: Array) -> Array:
        return np.asarray(np.bincount(at, amounts, len(self.breaks)), dtype=float)

    def mesh(self, panels: int, parts: int = 1) -> "Mesh":
        """About so many `panels`, each cut into `parts`."""
        return Mesh(self, panel_counts(self.breaks, panels) * parts)

    def ideal(self, EI: Array) -> Array:
        """B_2id of twin ribs, with the buckling length in place of the paper's arc length."""
        twin = self.model.twin_ribs
        if not (twin and twin.buckling_length):
            return EI
        return EI / (1 + (np.pi / twin.buckling_length) ** 2 * EI / twin.shear[0])


def _values(items: Sequence[Any], key: str, default: float = 0.0) -> Array:
    given = (getattr(item, key) for item in items)
    return np.array([default if value is None else value for value in given], dtype=float)


class Mesh:
    """Arrays over nodes and panels, with the forces in the arch's plane."""

    def __init__(self, rib: Rib, counts: Indices) -> None:
        model, t = rib.model, subdivide(rib.breaks, counts)
        self.model, self.breaks = model, np.append(0, np.cumsum(counts))
        self.x, self.y = xy = rib.axis.at(t)
        self.dx, self.dy = np.diff(xy)
        self.s, self.chord = np.hypot(self.dx, self.dy), np.arctan2(self.dy, self.dx)
        self.tangents = rib.axis.angles(t)
        self.alpha = to_nodes(*self.tangents) / to_nodes(*np.ones_like(self.tangents))

        self._segment = np.searchsorted(rib.axis.corners[1:-1], panel_means(t))
        EI = self.section(model.EI_lateral)
        self.B, self.C = rib.ideal(EI), self.section(model.GJ)

        stretch, nodal = np.repeat(np.arange(len(counts)), counts), np.zeros((8, len(t)))
        nodal[:, self.breaks] = rib.concentrated
        self._half = half = np.zeros((6, len(self.s)))
        half[:5] = (rib.per_span[:, stretch] * self.dx + rib.per_arc[:, stretch] * self.s) / 2
        half[[0, 5]] += rib.radial[stretch] * np.array([self.dx, self.dy]) / 2
        nodal[:6] += to_nodes(half, half)
        self.P, self.Pz, from_deck, self.mass, self.rotary, self.Px, self.couples, self.springs = (
            nodal
        )
        self.hinge = self.breaks[np.searchsorted(panel_means(rib.breaks), rib.crown)]
        """The node of the crown's hinge, if there is one."""
        self.spring_nodes = self.breaks[rib.index["springs"]]
        self.Qx, self.Qy, self.Z, self.thrust, self.rise, self.straight = first_order(self)
        self._deck(from_deck)

    def _deck(self, P: Array) -> None:
        """`lean` is P/h: how hard hangers pull the rib back, or posts push it on, for a unit z."""
        level = self.model.deck_level
        self.h = h = np.full(len(P), np.inf) if level is None else self.y - level
        on_deck = np.abs(h) < 1e-9 * self.s.sum()
        if on_deck.all():
            raise InputError(
                "deck_level: lies on the rib all along, so nothing could move sideways"
            )
        on_deck[self.breaks] |= np.abs(h[self.breaks]) < ROUNDED_LEVEL * np.ptp(self.y)
        on_deck[[0, -1]] = True
        P = np.where(np.abs(P) > 1e-12 * np.abs(P).max(), P, 0)  # loads that cancel leave nothing
        self.held, self.lean = on_deck & (P != 0), P / np.where(on_deck, np.inf, h)
        self.held[[0, -1]] = True
        if (pushed := (self.lean < 0) & (h > 0)).any():
            raise SlackError(
                f"{slack(f'the hanger at x = {self.x[pushed][0]:.5g}')}; for an upward load that "
                'acts on the rib itself, set via = "rib"'
            )

    @property
    def N(self) -> Array:
        """The axial force in each panel, positive in compression."""
        return np.asarray((self.Qx * self.dx + self.Qy * self.dy) / self.s)

    def stations(self) -> tuple[Indices, ...]:
        """The panel and its side (0 or 1) of each start, and of each end where a break follows."""
        shown = np.ones((len(self.s), 2), dtype=bool)
        shown[:, 1] = np.isin(np.arange(1, len(self.x)), self.breaks)
        return np.nonzero(shown)

    def axial_at_ends(self) -> Array:
        """The same along the true tangent at each panel's start and end, line loads spread out."""
        Qx, Qy = self.Qx + self._half[5] * [[-1], [1]], self.Qy + self._half[0] * [[1], [-1]]
        return np.asarray(Qx * np.cos(self.tangents) + Qy * np.sin(self.tangents))

    def section(self, values: tuple[float, ...]) -> Array:
        """A property of the section in each panel."""
        own = np.take(values, self._segment, mode="clip")
        return np.asarray(own * self.s / self.dx if self.model.section_law == "secant" else own)
