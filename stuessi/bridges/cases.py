"""Loads on a bridge, as arrays for many cases at once."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple, Self

import numpy as np

from stuessi.bridges.loads import Load, Loads, stray
from stuessi.core.arrays import Array, Indices, Mask, is_left_side, running_sum
from stuessi.core.errors import InputError
from stuessi.model.fields import MAX_MAGNITUDE


@dataclass(frozen=True)
class PerCase:
    """A bundle of arrays that all have a row for each load case. Subclasses name them."""

    def take(self, rows: Indices | slice | int) -> Self:
        """Some of the rows. A single number also drops the axis of the cases."""
        return type(self)(*(array[rows] for array in vars(self).values()))

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """The rows of all `parts`, one after the other."""
        if len(parts) == 1:
            return parts[0]
        arrays = zip(*(vars(part).values() for part in parts))
        return type(parts[0])(*map(np.concatenate, arrays))


class _InfluenceLine(NamedTuple):
    """Of a simple beam of length 1, for a load at s."""

    ordinate: Callable[[Any], Any]
    area: Callable[[Any], Any]
    """From 0 to s."""


_REACTIONS = [
    _InfluenceLine(lambda s: 1 - s, lambda s: s - s * s / 2),
    _InfluenceLine(lambda s: s, lambda s: s * s / 2),
]
_END_ROTATIONS = [
    _InfluenceLine(lambda s: s * (1 - s) * (2 - s) / 6, lambda s: (s * (2 - s)) ** 2 / 24),
    _InfluenceLine(lambda s: s * (1 - s * s) / 6, lambda s: s * s * (2 - s * s) / 24),
]


class PanelLoads(NamedTuple):
    """What loads do to panels that are simple beams. Arrays are shaped (case, node or panel)."""

    on_nodes: Array
    """The point loads that stand on the nodes themselves."""
    first_reaction: Array
    last_reaction: Array
    first_rotation: Array
    """Of the panel's first end, times EI."""
    last_rotation: Array


@dataclass(frozen=True)
class Cases:
    """Many load cases as one list of loads, sorted by case.

    `temperature` has a value for each case, and all other arrays one for each load. Positions count
    from the left end of a load's own span. A point load has ``start == end``, and its `amount` is a
    force; any other amount is an intensity.
    """

    temperature: Array
    case: Indices
    span: Indices
    start: Array
    end: Array
    amount: Array

    def __len__(self) -> int:
        return len(self.temperature)

    @property
    def is_point(self) -> Mask:
        """Which loads are point loads."""
        return np.equal(self.start, self.end)

    @classmethod
    def of(cls, cases: Sequence[Loads], temperature: Array, spans: Mapping[str, float]) -> "Cases":
        """Check and pack lists of loads. `spans` gives the lengths, from left to right."""
        places = {name: (i, length) for i, (name, length) in enumerate(spans.items())}
        rows = []
        for case, loads in enumerate(cases):
            if not isinstance(loads, list | tuple):
                raise InputError(f"cases[{case + 1}]: must be a list of loads")
            for number, load in enumerate(loads, start=1):
                row = _plain_row(load, places) or _checked_row(load, places, case + 1, number)
                rows.append((case, *row))
        owner, span, start, end, amount = np.array(rows, dtype=float).reshape(-1, 5).T
        return cls(temperature, owner.astype(int), span.astype(int), start, end, amount)

    @classmethod
    def unloaded(cls, count: int = 1, temperature: float = 0.0) -> "Cases":
        """So many cases without loads."""
        return cls.of([[]] * count, np.full(count, temperature), {})

    @classmethod
    def joined(cls, parts: Sequence["Cases"]) -> "Cases":
        """The cases of all `parts`, one after the other."""
        offsets = np.cumsum([0, *map(len, parts)])
        shifted = [vars(p) | {"case": p.case + offset} for p, offset in zip(parts, offsets)]
        return cls(**{name: np.concatenate([p[name] for p in shifted]) for name in shifted[0]})

    def take(self, chosen: Indices) -> "Cases":
        """The `chosen` cases, renumbered from zero. One may be chosen more than once."""
        first = np.searchsorted(self.case, chosen, side="left")
        counts = np.searchsorted(self.case, chosen, side="right") - first
        case = np.repeat(np.arange(len(chosen)), counts)
        number_in_case = np.arange(len(case)) - (np.cumsum(counts) - counts)[case]
        loads = first[case] + number_in_case
        columns = (column[loads] for column in (self.span, self.start, self.end, self.amount))
        return Cases(self.temperature[chosen], case, *columns)

    def with_points(self, case: Indices, span: Indices, at: Array, force: Array | float) -> "Cases":
        """These cases with further point loads."""
        return self._with(case, span, at, at, force)

    def on_top_of(self, base: "Cases") -> "Cases":
        """These cases, each after the loads of the one case `base`."""
        if not base.amount.size:
            return self
        repeated = replace(base.take(np.zeros(len(self), dtype=int)), temperature=self.temperature)
        return repeated._with(self.case, self.span, self.start, self.end, self.amount)

    def with_line_load(self, length: float, intensity: float) -> "Cases":
        """These cases, each with a further load over the first span's `length`."""
        case = np.arange(len(self))
        return self._with(case, np.zeros_like(case), 0.0, length, intensity)

    def on_panels(self, span: int, x: Array, *, bearings: bool) -> tuple[Array, Array]:
        """What each panel between the nodes `x` passes to its first and to its last node.

        This is the lever rule. Both are shaped (case, panel). If the span ends on `bearings`, a
        point load on one of them is left out.
        """
        points = self.is_point
        if bearings:
            points &= (self.start > 0) & (self.start < x[-1])
        first, last = self._effects(span, x, points, _REACTIONS)
        return first, last

    def in_panels(self, span: int, x: Array) -> PanelLoads:
        """What the loads do to the panels between the nodes `x`."""
        node = np.searchsorted(x[:-1], self.start)
        on_node = self.is_point & (x[node] == self.start) & (self.span == span)
        on_nodes = np.zeros((len(self), len(x)))
        np.add.at(on_nodes, (self.case[on_node], node[on_node]), self.amount[on_node])
        lines = _REACTIONS + _END_ROTATIONS
        first, last, *rotations = self._effects(span, x, self.is_point & ~on_node, lines)
        return PanelLoads(on_nodes, first, last, *(r * np.diff(x) ** 2 for r in rotations))

    def on_ends(self, lengths: Array, panels: Array) -> Array:
        """What the end panels pass straight to the bearings, shaped (case, span, start or end).

        `lengths` are those of the spans, and `panels` those of a panel in each.
        """
        l = lengths[self.span]
        dx = panels[self.span]
        cell = self.case * len(lengths) + self.span
        shares = []
        for near, far in ((self.start, self.end), (l - self.end, l - self.start)):
            # The ordinates of the bearing's influence line at the load's two edges.
            a = np.maximum(1 - near / dx, 0)
            b = np.maximum(1 - far / dx, 0)
            share = self.amount * np.where(self.is_point, a, (a * a - b * b) * dx / 2)
            shares.append(np.bincount(cell, share, len(self) * len(lengths)))
        return np.stack(shares, axis=-1, dtype=float).reshape(len(self), -1, 2)

    def reactions(self, length: float) -> Array:
        """Those of a single span as a simple beam, shaped (case, start or end)."""
        return self.on_ends(np.array([length]), np.array([length]))[:, 0]

    def total(self) -> float:
        """The sum of all loads."""
        return float(self.amount @ np.where(self.is_point, 1, self.end - self.start))

    def intensity(self, x: Array) -> Array:
        """The line load of one case on one span, at the places `x`."""
        from_the_left = is_left_side(x)
        from_the_left[-1] = True
        x = np.where(from_the_left, np.nextafter(x, -1), x)
        edges = np.append(self.start, self.end)
        amounts = np.where(self.is_point, 0.0, self.amount)
        steps = np.append(amounts, -amounts)
        order = np.argsort(edges)
        return running_sum(steps[order]).take(np.searchsorted(edges[order], x, side="right"))

    def points(self, span: int) -> Array:
        """The places of a span's point loads."""
        return np.extract((self.span == span) & self.is_point, self.start)

    def stations(self, span: int, grid: Array, twice: Array, steps: Array | None = None) -> Array:
        """`grid` with the span's load edges and `steps`, and the inner points of `twice` twice."""
        length = grid[-1]
        twice = np.unique(twice[(twice > 0) & (twice < length)])
        on_span = self.span == span
        edges = np.r_[self.start[on_span], self.end[on_span], () if steps is None else steps]
        x = np.array([0, *twice, length])
        for more in (edges, grid):
            panel = np.searchsorted(x[1:-1], more)
            distance = np.minimum(more - x[panel], x[panel + 1] - more)
            x = np.union1d(x, more[distance > 1e-12 * length])  # not what only rounding sets apart
        return np.sort(np.append(x, twice))

    def as_loads(self, spans: Sequence[str]) -> list[list[dict[str, Any]]]:
        """Each case in the form of ``[[loads]]``."""
        cases: list[list[dict[str, Any]]] = [[] for _ in range(len(self))]
        columns = (self.case, self.span, self.start, self.end, self.amount)
        for case, span, start, end, amount in zip(*(column.tolist() for column in columns)):
            if end > start:
                load = {"span": spans[span], "intensity": amount, "start": start, "end": end}
            else:
                load = {"span": spans[span], "force": amount, "at": start}
            cases[case].append(load)
        return cases

    def _with(self, case: Indices, *columns: Array | Indices | float) -> "Cases":
        old = (self.case, self.span, self.start, self.end, self.amount)
        new = np.broadcast_arrays(case, *columns)
        order = np.argsort(np.append(self.case, case), kind="stable")
        return Cases(self.temperature, *(np.append(a, b)[order] for a, b in zip(old, new)))

    def _effects(
        self, span: int, x: Array, points: Mask, lines: list[_InfluenceLine]
    ) -> list[Array]:
        """Each of the `lines` in each panel, under the span's line loads and some `points`."""
        dx = np.diff(x)
        on_span = self.span == span
        spread = on_span & ~self.is_point
        points = on_span & points

        def located(case: Indices, at: Array) -> tuple[Indices, Array]:
            """The cell in an array shaped (case, panel), and the share of the panel."""
            panel = np.searchsorted(x[1:-1], at)
            return case * len(dx) + panel, (at - x[panel]) / dx[panel]

        def summed(cells: Indices, amounts: Array) -> Array:
            total = np.bincount(cells, amounts, len(self) * len(dx))
            return total.reshape(len(self), -1).astype(float, copy=False)

        # A line load is a step up at its start and a step down at its end.
        edges = np.append(self.start[spread], self.end[spread])
        steps = np.append(self.amount[spread], -self.amount[spread])
        cells, s = located(np.tile(self.case[spread], 2), edges)
        at_panel_end = np.cumsum(summed(cells, steps), axis=-1)
        effects = [
            (at_panel_end * line.area(1) - summed(cells, steps * line.area(s))) * dx
            for line in lines
        ]
        if points.any():
            cells, s = located(self.case[points], self.start[points])
            for effect, line in zip(effects, lines):
                effect += summed(cells, self.amount[points] * line.ordinate(s))
        return effects


_Row = tuple[int, float, float, float]
"""A load's span, start, end and amount."""
_Places = Mapping[str, tuple[int, float]]
"""The number and the length of each span."""
_LINE_KEYS = {"span", "intensity", "start", "end"}
_POINT_KEYS = {"span", "force", "at"}
_PLAIN = (float, int, np.float64, np.int64)


def _plain_row(load: Any, places: _Places) -> _Row | None:
    """The row of a load that is evidently in order: validating costs more than solving."""
    try:
        if isinstance(load, Load):
            load = {name: value for name, value in vars(load).items() if value is not None}
        span, length = places[load.get("span", "main")]
        if load.keys() <= _LINE_KEYS:
            start = load.get("start", 0.0)
            end = load.get("end", length)
            amount = load["intensity"]
            fits = 0 <= start < end <= length
        else:
            start = end = load["at"]
            amount = load["force"]
            fits = load.keys() <= _POINT_KEYS and 0 <= start <= length
    except (AttributeError, KeyError, TypeError, ValueError):
        return None
    are_numbers = type(start) in _PLAIN and type(end) in _PLAIN and type(amount) in _PLAIN
    if are_numbers and fits and abs(amount) <= MAX_MAGNITUDE:
        return span, start, end, amount
    return None


def _checked_row(given: Any, places: _Places, case: int, number: int) -> _Row:
    key = f"cases[{case}][{number}]"
    if not isinstance(given, Load | Mapping):
        raise InputError(f"{key}: must be a load, such as {{'intensity': 2.4}}")
    try:
        load = Load.from_dict(dict(given))
    except InputError as error:
        raise InputError("\n".join(f"{key}: {line}" for line in str(error).split("\n"))) from None
    if faults := list(stray(key, load, {name: length for name, (_, length) in places.items()})):
        raise InputError("\n".join(faults))
    span, length = places[load.span]
    if load.at is not None:
        at = np.clip(load.at, 0, length)
        return span, at, at, load.force or 0.0
    start, end = np.clip([load.start or 0.0, load.end or length], 0, length)
    return span, start, end, (load.intensity or 0.0) if end > start else 0.0
