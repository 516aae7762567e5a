"""Where traffic stands, as influence lines suggest it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import Engine
from stuessi.bridges.loads import Traffic
from stuessi.bridges.rows import Rows
from stuessi.bridges.traffic.vehicles import Route, Vehicle
from stuessi.core.arrays import Array, to_nodes


@dataclass(frozen=True)
class Patterns(Rows):
    """A row for each pattern."""

    begin: Array
    """Where the line load begins between each two load points, from 0 to 1."""
    end: Array
    s: Array
    """Where each of the road's vehicles stands."""
    facing: Array


class Road:
    """The traffic, and the span and place of each load point."""

    def __init__(self, traffic: Traffic, engine: Engine[Any]) -> None:
        self.traffic, (self.span, self.at) = traffic, engine.load_points()
        self.route = route = Route(np.array(list(engine.origins.values())), self.span, self.at)
        groups = [[(axle.force, axle.at) for axle in traffic.axles]]
        groups += [[(traffic.point_load, 0.0)] * bool(traffic.point_load)]
        self.vehicles = [Vehicle(route, *np.transpose(axles)) for axles in groups if axles]
        self.heaviest = traffic.intensity * self.at.max() + sum(
            v.forces.sum() for v in self.vehicles
        )

    def favoured_by(self, lines: Array) -> Patterns:
        """The line load on each line's positive parts, and the vehicles on its peaks."""
        left, right = lines[:, :-1], lines[:, 1:]
        over_left, over_right = left > 0, right > 0
        within = np.diff(self.span) == 0
        begin, end = np.zeros(left.shape), ((over_left | over_right) & within).astype(float)
        row, i = np.nonzero((over_left != over_right) & within)
        crossing, rises = left[row, i] / (left[row, i] - right[row, i]), over_right[row, i]
        begin[row, i], end[row, i] = crossing * rises, np.where(rises, 1, crossing)
        placed = np.reshape(
            [v.favoured_by(lines) for v in self.vehicles], (len(self.vehicles), 2, len(lines))
        )
        return Patterns(begin, end, *placed.transpose(1, 2, 0))

    def rivals(self, lines: Array) -> Iterator[Patterns]:
        """Patterns that load only each line's highest lobe, and all but its lowest.

        A lobe that is nearly flat acts mainly by stiffening the cable, so that loading it and
        leaving it can both be local optima.
        """
        lobe = np.cumsum(np.diff(lines > 0, prepend=False), axis=1)
        for sign in (1, -1):
            main = lobe == lobe[np.arange(len(lines)), (sign * lines).argmax(axis=1), None]
            yield self.favoured_by(np.where(main, lines, -sign * np.abs(lines)))

    def likeness(self, patterns: Patterns) -> list[bytes]:
        """A key for each, which is the same for patterns that are much alike."""
        step, cover = self.route.s[-1] / 100, (patterns.end - patterns.begin) * np.diff(self.at)
        parts = cover / np.minimum(np.diff(self.at) + self.route.hair, step), patterns.s / step
        return [
            row.tobytes() for row in np.hstack([*parts, patterns.facing]).round().astype(np.int8)
        ]

    def nudged(self, patterns: Patterns) -> Iterator[Patterns]:
        """With the axles a third of the way to the next load point, to either side."""
        step = np.eye(1, len(self.vehicles)) * np.diff(self.at).max() / 3
        for way in (-1, 1) if self.traffic.axles else ():
            yield replace(patterns, s=patterns.s + way * step)

    def loads(self, patterns: Patterns) -> Array:
        """Forces at the load points that do the same as the patterns, on any influence line."""
        begin, end = patterns.begin, patterns.end
        force, centre = self.traffic.intensity * (end - begin) * np.diff(self.at), (begin + end) / 2
        loads = to_nodes(force * (1 - centre), force * centre)
        for vehicle, s, facing in zip(self.vehicles, patterns.s.T, patterns.facing.T):
            forces, places = vehicle.loads(s, facing)
            np.add.at(loads, places, forces)
        return loads

    def step(self, old: Patterns, lines: Array, stride: Array) -> Patterns:
        """Make the share `stride` of the changes that the lines ask for, the best ones first."""
        new = self.favoured_by(lines)
        if (stride == 1).all():
            return new
        gain = self._areas(lines, new) - self._areas(lines, old)
        rank = np.argsort(np.argsort(-gain, axis=1), axis=1)
        weight = ((stride * (gain > 0).sum(axis=1))[:, None] - rank).clip(0, 1)
        begin = old.begin + weight * (new.begin - old.begin)
        end = old.end + weight * (new.end - old.end)
        far = (stride > 0.3)[:, None]
        return Patterns(
            begin, end, np.where(far, new.s, old.s), np.where(far, new.facing, old.facing)
        )

    def cases(self, patterns: Patterns, temperature: float) -> Cases:
        """The patterns as loads, with neighbouring pieces joined."""
        begin, end, width = patterns.begin, patterns.end, np.diff(self.at)
        loaded = (end > begin) & (self.traffic.intensity > 0)
        joined = np.zeros((len(begin), len(self.at)), dtype=bool)
        joined[:, 1:-1] = loaded[:, :-1] & loaded[:, 1:] & (end[:, :-1] == 1) & (begin[:, 1:] == 0)
        case, first = np.nonzero(loaded & ~joined[:, :-1])
        _, last = np.nonzero(loaded & ~joined[:, 1:])
        start = self.at[first] + begin[case, first] * width[first]
        stop = self.at[last + 1] - (1 - end[case, last]) * width[last]
        start[start < 1e-6 * self.at.max()] = 0  # rather than a rounding error from the bearing
        real = stop > start + 1e-6 * self.at.max()
        case, span, start, stop = case[real], self.span[first[real]], start[real], stop[real]
        intensity = np.full(len(case), self.traffic.intensity)
        cases = Cases(np.full(len(begin), temperature), case, span, start, stop, intensity)
        for vehicle, s, facing in zip(self.vehicles, patterns.s.T, patterns.facing.T):
            cases = cases.with_points(*vehicle.axles(s, facing))
        return cases

    def _areas(self, lines: Array, patterns: Patterns) -> Array:
        begin, end = patterns.begin, patterns.end
        mean = lines[:, :-1] + np.diff(lines) * (begin + end) / 2
        return np.asarray(mean * (end - begin) * np.diff(self.at))
