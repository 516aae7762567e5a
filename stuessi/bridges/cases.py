"""Loads on a bridge, as arrays for many cases at once."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from stuessi.bridges.loads import Load, Loads, stray
from stuessi.core.arrays import Array, Indices, Mask, running_sum
from stuessi.core.errors import InputError
from stuessi.model.fields import MAX_MAGNITUDE

_Effect = tuple[Callable[[Any], Any], Callable[[Any], Any]]
"""Of a unit force at s on a simple beam of length 1, and of a unit line load from 0 to s."""

_REACTIONS: list[_Effect] = [
    (lambda s: 1 - s, lambda s: s - s * s / 2),
    (lambda s: s, lambda s: s * s / 2),
]
_END_TURNS: list[_Effect] = [
    (lambda s: s * (1 - s) * (2 - s) / 6, lambda s: (s * (2 - s)) ** 2 / 24),
    (lambda s: s * (1 - s * s) / 6, lambda s: s * s * (2 - s * s) / 24),
]


@dataclass(frozen=True)
class Cases:
    """Many load cases as one list of loads, sorted by case.

    Positions count from the left end of a load's own span. A point load has ``start == end``, and
    its `amount` is a force; any other amount is an intensity.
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

    @property
    def imposed(self) -> Array:
        """The temperatures and a row of ones, as the exact-geometry kernel takes them."""
        return np.array([self.temperature, np.ones(len(self))])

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

    def take(self, chosen: Indices) -> "Cases":
        """The `chosen` cases, renumbered from zero. One may be chosen more than once."""
        first, beyond = (np.searchsorted(self.case, chosen, side) for side in ("left", "right"))
        counts = beyond - first
        case = np.repeat(np.arange(len(chosen)), counts)
        rows = first[case] + np.arange(len(case)) - (np.cumsum(counts) - counts)[case]
        columns = (column[rows] for column in (self.span, self.start, self.end, self.amount))
        return Cases(self.temperature[chosen], case, *columns)

    @classmethod
    def joined(cls, parts: Sequence["Cases"]) -> "Cases":
        """The cases of all `parts`, one after the other."""
        offsets = np.cumsum([0, *map(len, parts)])
        shifted = [vars(p) | {"case": p.case + offset} for p, offset in zip(parts, offsets)]
        return cls(**{name: np.concatenate([p[name] for p in shifted]) for name in shifted[0]})

    def with_points(self, case: Indices, span: Indices, at: Array, force: Array | float) -> "Cases":
        """These cases with further point loads."""
        return self._with(case, span, at, at, force)

    def with_line_load(self, length: float, intensity: float) -> "Cases":
        """These cases, each with a further load over the first span's `length`."""
        case = np.arange(len(self))
        return self._with(case, 0 * case, 0.0, length, intensity)

    def _with(self, case: Indices, *columns: Array | Indices | float) -> "Cases":
        old = self.case, self.span, self.start, self.end, self.amount
        new = np.broadcast_arrays(case, *columns)
        order = np.argsort(np.append(self.case, case), kind="stable")
        return Cases(self.temperature, *(np.append(a, b)[order] for a, b in zip(old, new)))

    def on_panels(self, span: int, x: Array, *, bearings: bool) -> tuple[Array, Array]:
        """What each panel of a span passes to its first and to its last node, by the lever rule.

        If the span ends on `bearings`, a point load on one of them is left out.
        """
        point = self.is_point
        if bearings:
            point &= (self.start > 0) & (self.start < x[-1])
        first, last = self._effects(span, x, point, _REACTIONS)
        return first, last

    def on_ends(self, lengths: Array, panels: Array) -> Array:
        """What the end panels pass straight to the bearings, shaped (case, span, start or end).

        `lengths` are those of the spans, and `panels` those of a panel in each.
        """
        l, dx, shares = lengths[self.span], panels[self.span], []
        for near, far in ((self.start, self.end), (l - self.end, l - self.start)):
            a, b = np.maximum(1 - near / dx, 0), np.maximum(1 - far / dx, 0)
            share = self.amount * np.where(self.is_point, a, (a * a - b * b) * dx / 2)
            shares.append(
                np.bincount(self.case * len(lengths) + self.span, share, len(self) * len(lengths))
            )
        return np.stack(shares, axis=-1, dtype=float).reshape(len(self), -1, 2)

    def in_panels(self, span: int, x: Array) -> tuple[Array, Array, Array, Array, Array]:
        """The point loads that stand on the nodes, and what all other loads do in the panels.

        That is the two reactions of each as a simple beam, and EI times the turns of its two ends.
        """
        node = np.searchsorted(x[:-1], self.start)
        on_node = self.is_point & (x[node] == self.start) & (self.span == span)
        on_nodes = np.zeros((len(self), len(x)))
        np.add.at(on_nodes, (self.case[on_node], node[on_node]), self.amount[on_node])
        first, last, a, b = self._effects(
            span, x, self.is_point & ~on_node, _REACTIONS + _END_TURNS
        )
        return on_nodes, first, last, a * np.diff(x) ** 2, b * np.diff(x) ** 2

    def _effects(self, span: int, x: Array, point: Mask, effects: list[_Effect]) -> list[Array]:
        """Each effect in each panel, of the span's line loads and of the chosen `point` loads."""
        mine, dx = self.span == span, np.diff(x)
        line, point = mine & ~self.is_point, mine & point

        def located(case: Indices, at: Array) -> tuple[Indices, Array]:
            panel = np.searchsorted(x[1:-1], at)
            return case * len(dx) + panel, (at - x[panel]) / dx[panel]

        def summed(cells: Indices, amounts: Array) -> Array:
            total = np.bincount(cells, amounts, len(self) * len(dx))
            return total.reshape(len(self), -1).astype(float, copy=False)

        # A line load is a step up at its start and a step down at its end.
        cells, s = located(np.tile(self.case[line], 2), np.append(self.start[line], self.end[line]))
        step = np.append(self.amount[line], -self.amount[line])
        full = np.cumsum(summed(cells, step), axis=-1)
        totals = [(full * up_to(1) - summed(cells, step * up_to(s))) * dx for _, up_to in effects]
        if point.any():
            cells, s = located(self.case[point], self.start[point])
            for total, (effect, _) in zip(totals, effects):
                total += summed(cells, self.amount[point] * effect(s))
        return totals

    def total(self) -> float:
        """The sum of all loads."""
        return float(self.amount @ np.where(self.is_point, 1, self.end - self.start))

    def reactions(self, length: float) -> Array:
        """Of a single span as a simple beam, shaped (case, start or end)."""
        return self.on_ends(np.array([length]), np.array([length]))[:, 0]

    def intensity(self, x: Array) -> Array:
        """The line load of one case on one span. Of a repeated `x`, the left comes first."""
        x = np.where(np.append(np.diff(x) == 0, True), np.nextafter(x, -1), x)
        edges = np.append(self.start, self.end)
        order = np.argsort(edges)
        steps = np.tile(self.amount * ~self.is_point, 2) * np.repeat([1, -1], len(self.amount))
        return running_sum(steps[order]).take(np.searchsorted(edges[order], x, side="right"))

    def points(self, span: int) -> Array:
        """The places of a span's point loads."""
        return np.extract((self.span == span) & self.is_point, self.start)

    def stations(self, span: int, grid: Array, steps: Array, twice: Array) -> Array:
        """`grid` with the span's load edges and `steps`, and the inner points of `twice` twice."""
        mine, length = self.span == span, grid[-1]
        twice = np.unique(twice[(twice > 0) & (twice < length)])
        x = np.array([0, *twice, length])
        for more in (np.concatenate([self.start[mine], self.end[mine], steps]), grid):
            i = np.searchsorted(x[1:-1], more)  # leave out what only rounding sets apart
            x = np.union1d(x, more[np.minimum(more - x[i], x[i + 1] - more) > 1e-12 * length])
        return np.sort(np.append(x, twice))

    def as_loads(self, spans: Sequence[str]) -> list[list[dict[str, Any]]]:
        """Each case in the form of ``[[loads]]``."""
        cases: list[list[dict[str, Any]]] = [[] for _ in range(len(self))]
        columns = self.case, self.span, self.start, self.end, self.amount
        for case, span, start, end, amount in zip(*(column.tolist() for column in columns)):
            line = {"intensity": amount, "start": start, "end": end}
            load = line if end > start else {"force": amount, "at": start}
            cases[case].append({"span": spans[span]} | load)
        return cases


_Row = tuple[int, float, float, float]
_Places = Mapping[str, tuple[int, float]]
_LINE_KEYS, _POINT_KEYS = {"span", "intensity", "start", "end"}, {"span", "force", "at"}
_PLAIN = (float, int, np.float64, np.int64)


def _plain_row(load: Any, places: _Places) -> _Row | None:
    """The row of a load that is evidently in order: validating costs more than solving."""
    try:
        if isinstance(load, Load):
            load = {name: value for name, value in vars(load).items() if value is not None}
        span, length = places[load.get("span", "main")]
        if load.keys() <= _LINE_KEYS:
            start, end, amount = load.get("start", 0.0), load.get("end", length), load["intensity"]
            fits = 0 <= start < end <= length
        else:
            start, end, amount = load["at"], load["at"], load["force"]
            fits = load.keys() <= _POINT_KEYS and 0 <= start <= length
        numbers = type(start) in _PLAIN and type(end) in _PLAIN and type(amount) in _PLAIN
        return (
            (span, start, end, amount)
            if fits and numbers and abs(amount) <= MAX_MAGNITUDE
            else None
        )
    except (AttributeError, KeyError, TypeError, ValueError):
        return None


def _checked_row(given: Any, places: _Places, case: int, number: int) -> _Row:
    key = f"cases[{case}][{number}]"
    if not isinstance(given, Load | Mapping):
        raise InputError(f"{key}: must be a load, such as {{'intensity': 2.4}}")
    try:
        load = Load.from_dict(dict(given))
    except InputError as error:
        raise InputError("\n".join(f"{key}: {line}" for line in str(error).split("\n"))) from None
    if faults := list(stray(key, load, {name: place[1] for name, place in places.items()})):
        raise InputError("\n".join(faults))
    span, length = places[load.span]
    ends = (load.start or 0.0, load.end or length) if load.at is None else (load.at, load.at)
    start, end = np.clip(ends, 0, length)
    return span, start, end, load.force or (load.intensity or 0.0) * (end > start)
