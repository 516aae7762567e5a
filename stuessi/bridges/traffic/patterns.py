"""Where traffic stands, as influence lines suggest it.

An influence line has an ordinate at each of the engine's load points, and is straight between them.
Arrays of lines are shaped (line, load point).
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from stuessi.bridges.cases import Cases, PerCase
from stuessi.bridges.engine import Engine
from stuessi.bridges.loads import Traffic
from stuessi.core.arrays import Array, Indices, Mask, to_nodes

GAP = 1e-9
"""As a share of the road: spans lie this far apart, so that a place belongs to one of them."""
SLIVER = 1e-6
"""A loaded length below this share of the longest span is rounding."""
ALIKE = 100
"""Patterns count as alike if they differ by less than the road's length over this."""
LONG_STRIDE = 0.3
"""A vehicle moves to its best place only in a stride that is longer than this."""

RIGHT = 1
LEFT = -1
ABSENT = 0
"""On which side of a vehicle's first axle the others stand."""


@dataclass(frozen=True)
class Patterns(PerCase):
    """Placings of the traffic, with a row for each."""

    begin: Array
    """Where the line load begins in each interval between two load points, from 0 to 1."""
    end: Array
    """Where it ends in each."""
    position: Array
    """Of each vehicle's first axle, along the route."""
    facing: Array
    """RIGHT, LEFT or ABSENT, for each vehicle."""


class Route:
    """The spans one after the other. Positions count along all of them."""

    def __init__(self, origins: Array, span: Indices, at: Array) -> None:
        """`span` and `at` are those of the load points."""
        self.gap = GAP * (origins[-1] + at[-1])
        self.origins = origins + self.gap * np.arange(len(origins))
        is_last_of_span = np.diff(span, append=-1) != 0
        self.lengths = at[is_last_of_span]
        self.points = self.origins[span] + at

    def locate(self, position: Array) -> tuple[Mask, Indices, Array]:
        """Whether each position is on the bridge; and if so in which span, and where in that."""
        span = np.searchsorted(self.origins[1:] - self.gap / 2, position)
        at = position - self.origins[span]
        inside = at.clip(0, self.lengths[span])
        return np.abs(at - inside) < self.gap / 4, span, inside

    def lever_rule(self, position: Array) -> tuple[Indices, Array, Array]:
        """The load point before each position, and its and the next one's share of a load."""
        is_on, span, at = self.locate(position)
        position = self.origins[span] + at
        point = np.searchsorted(self.points[1:-1], position)
        share = (position - self.points[point]) / np.diff(self.points)[point]
        return point, np.where(is_on, 1 - share, 0), np.where(is_on, share, 0)


class _Placings(NamedTuple):
    """Positions of a vehicle that all face one way."""

    positions: Array
    facing: int
    loads: Any
    """A sparse matrix of the forces on the load points, with a row for each position."""


class Vehicle:
    """Axles that move as one. A point load is a vehicle with one axle."""

    def __init__(self, route: Route, forces: Array, offsets: Array) -> None:
        self.route = route
        self.forces = forces
        self.offsets = offsets

    def axles(self, position: Array, facing: Array) -> tuple[Indices, Indices, Array, Array]:
        """The pattern, span, place and force of each axle that is on the bridge."""
        is_on, span, at = self.route.locate(position[:, None] + facing[:, None] * self.offsets)
        pattern, axle = np.nonzero(is_on & (facing != ABSENT)[:, None])
        return pattern, span[pattern, axle], at[pattern, axle], self.forces[axle]

    def loads(self, position: Array, facing: Array) -> tuple[Array, tuple[Indices, Indices]]:
        """The forces that do the same at the load points, each with its pattern and its point."""
        point, *shares = self.route.lever_rule(position[:, None] + facing[:, None] * self.offsets)
        forces = np.hstack(shares) * np.tile(self.forces, 2)
        forces[facing == ABSENT] = 0
        patterns = np.repeat(np.arange(len(position)), forces.shape[1])
        return forces.ravel(), (patterns, np.hstack([point, point + 1]).ravel())

    def favoured_by(self, lines: Array) -> tuple[Array, Array]:
        """The position and the facing that gain most from each line.

        One axle then stands on a corner of the line, so only those placings are tried.
        """
        best = np.zeros(len(lines))
        position = np.zeros(len(lines))
        facing = np.full(len(lines), float(ABSENT))
        for placings in self._placings:
            gains = placings.loads @ lines.T
            most = gains.max(axis=0)
            better = most > best
            best[better] = most[better]
            facing[better] = placings.facing
            position[better] = placings.positions[gains.argmax(axis=0)[better]]
        return position, facing

    @cached_property
    def _placings(self) -> list[_Placings]:
        """Each axle in turn on every load point, and just off the bridge."""
        from scipy import sparse

        points = self.route.points
        corners = np.r_[points[0] - self.route.gap, points, points[-1] + self.route.gap]
        placings = []
        for facing in (RIGHT, LEFT) if self.offsets.any() else (RIGHT,):
            for offset in np.unique(self.offsets):
                positions = corners - facing * offset
                loads = self.loads(positions, np.full(len(positions), float(facing)))
                matrix = sparse.csr_array(loads, (len(positions), len(points)))
                placings.append(_Placings(positions, facing, matrix))
        return placings


class Road:
    """The traffic on a bridge: it makes patterns from lines, and load cases from patterns."""

    span: Indices
    """Of each load point."""
    at: Array
    """The place of each in its span."""
    heaviest: float
    """About the most that the traffic puts on one span."""

    def __init__(self, traffic: Traffic, engine: Engine[Any], base: Cases) -> None:
        """The loads of the one case `base` are there whatever the traffic does."""
        self.traffic = traffic
        self.base = base
        self.span, self.at = engine.load_points()
        self.widths = np.diff(self.at)
        origins = np.array([span.origin for span in engine.spans.values()])
        self.route = Route(origins, self.span, self.at)
        self.vehicles = []
        if traffic.axles:
            forces, offsets = np.transpose([(axle.force, axle.at) for axle in traffic.axles])
            self.vehicles.append(Vehicle(self.route, forces, offsets))
        if traffic.point_load:
            self.vehicles.append(Vehicle(self.route, np.array([traffic.point_load]), np.zeros(1)))
        on_wheels = sum(vehicle.forces.sum() for vehicle in self.vehicles)
        self.heaviest = traffic.intensity * self.at.max() + on_wheels

    def favoured_by(self, lines: Array) -> Patterns:
        """The line load on each line's positive parts, and the vehicles on its peaks."""
        left = lines[:, :-1]
        right = lines[:, 1:]
        left_positive = left > 0
        right_positive = right > 0
        within_span = np.diff(self.span) == 0
        begin = np.zeros(left.shape)
        end = ((left_positive | right_positive) & within_span).astype(float)

        crosses = np.nonzero((left_positive != right_positive) & within_span)
        zero = left[crosses] / (left[crosses] - right[crosses])
        begin[crosses] = np.where(right_positive[crosses], zero, 0)
        end[crosses] = np.where(right_positive[crosses], 1, zero)

        position = np.empty((len(lines), len(self.vehicles)))
        facing = np.empty_like(position)
        for number, vehicle in enumerate(self.vehicles):
            position[:, number], facing[:, number] = vehicle.favoured_by(lines)
        return Patterns(begin, end, position, facing)

    def rivals(self, lines: Array) -> Iterator[Patterns]:
        """Patterns that load only each line's highest lobe, and all but its lowest.

        A lobe that is nearly flat acts mainly by stiffening the cable, so that loading it and
        leaving it can both be local optima.
        """
        lobe = np.cumsum(np.diff(lines > 0, prepend=False), axis=1)
        for sign in (1, -1):
            top = (sign * lines).argmax(axis=1)
            in_main_lobe = lobe == lobe[np.arange(len(lines)), top, None]
            yield self.favoured_by(np.where(in_main_lobe, lines, -sign * np.abs(lines)))

    def step(self, old: Patterns, lines: Array, stride: Array) -> Patterns:
        """Make the share `stride` of the changes that the lines ask for, the best ones first."""
        new = self.favoured_by(lines)
        if (stride == 1).all():
            return new
        gain = self._areas(lines, new) - self._areas(lines, old)
        rank = np.argsort(np.argsort(-gain, axis=1), axis=1)
        changes = stride * np.count_nonzero(gain > 0, axis=1)
        share = (changes[:, None] - rank).clip(0, 1)
        moves = (stride > LONG_STRIDE)[:, None]
        return Patterns(
            old.begin + share * (new.begin - old.begin),
            old.end + share * (new.end - old.end),
            np.where(moves, new.position, old.position),
            np.where(moves, new.facing, old.facing),
        )

    def nudged(self, patterns: Patterns) -> Iterator[Patterns]:
        """With the axles a third of the way to the next load point, to either side."""
        if not self.traffic.axles:
            return
        shift = np.zeros(len(self.vehicles))
        shift[0] = self.widths.max() / 3
        yield replace(patterns, position=patterns.position - shift)
        yield replace(patterns, position=patterns.position + shift)

    def likeness(self, patterns: Patterns) -> list[bytes]:
        """A key for each, which is the same for patterns that are much alike."""
        unit = self.route.points[-1] / ALIKE
        loaded = (patterns.end - patterns.begin) * self.widths
        in_units = loaded / np.minimum(self.widths + self.route.gap, unit)
        rounded = np.hstack([in_units, patterns.position / unit, patterns.facing]).round()
        return [row.tobytes() for row in rounded.astype(np.int8)]

    def loads(self, patterns: Patterns) -> Array:
        """Forces at the load points that do the same as the patterns, on any influence line."""
        force = self.traffic.intensity * (patterns.end - patterns.begin) * self.widths
        centre = (patterns.begin + patterns.end) / 2
        loads = to_nodes(force * (1 - centre), force * centre)
        for vehicle, position, facing in zip(self.vehicles, patterns.position.T, patterns.facing.T):
            forces, places = vehicle.loads(position, facing)
            np.add.at(loads, places, forces)
        return loads

    def cases(self, patterns: Patterns, temperature: float) -> Cases:
        """The patterns as load cases, with neighbouring loaded lengths joined."""
        begin = patterns.begin
        end = patterns.end
        loaded = (end > begin) & (self.traffic.intensity > 0)
        runs_on = np.zeros((len(begin), len(self.at)), dtype=bool)  # through each load point
        runs_on[:, 1:-1] = loaded[:, :-1] & loaded[:, 1:] & (end[:, :-1] == 1) & (begin[:, 1:] == 0)
        case, first = np.nonzero(loaded & ~runs_on[:, :-1])
        _, last = np.nonzero(loaded & ~runs_on[:, 1:])
        start = self.at[first] + begin[case, first] * self.widths[first]
        stop = self.at[last + 1] - (1 - end[case, last]) * self.widths[last]

        sliver = SLIVER * self.at.max()
        start[start < sliver] = 0
        kept = stop > start + sliver
        cases = Cases(
            np.full(len(begin), temperature),
            case[kept],
            self.span[first[kept]],
            start[kept],
            stop[kept],
            np.full(np.count_nonzero(kept), self.traffic.intensity),
        )
        for vehicle, position, facing in zip(self.vehicles, patterns.position.T, patterns.facing.T):
            cases = cases.with_points(*vehicle.axles(position, facing))
        return cases.on_top_of(self.base)

    def _areas(self, lines: Array, patterns: Patterns) -> Array:
        """Under each line, over the loaded part of each interval."""
        mean = lines[:, :-1] + np.diff(lines) * (patterns.begin + patterns.end) / 2
        return np.asarray(mean * (patterns.end - patterns.begin) * self.widths)
