"""Loads on a bridge: as the user writes them, and as arrays for many cases at once."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import model_validator

from stuessi.core.arrays import Array, Indices, Mask
from stuessi.core.errors import InputError
from stuessi.model.fields import (
    MAX_MAGNITUDE,
    Dimension,
    Force,
    Intensity,
    NonNegative,
    Pair,
    Position,
)
from stuessi.model.places import on_stretch, on_structure
from stuessi.model.table import Model


class Load(Model):
    """A line load (intensity, start, end) or a point load (force, at). Positive is down."""

    span: Literal["main", "left", "right"] = "main"
    """The span on which it stands. Positions count from that span's left end."""
    intensity: Intensity | None = None
    """Of a line load, per length."""
    start: Position | None = None
    """Where a line load begins; by default at the left end."""
    end: Position | None = None
    """Where a line load ends; by default at the right end."""
    force: Force | None = None
    """Of a point load."""
    at: Position | None = None
    """Where a point load stands."""

    @model_validator(mode="after")
    def _one_kind(self) -> "Load":
        given = {name for name, value in self if value is not None} - {"span"}
        if given != {"force", "at"} and given - {"start", "end"} != {"intensity"}:
            raise ValueError(
                "give either intensity (with start and end, if wanted) or force and at"
            )
        return self


class Traffic(Model):
    """What an envelope places on the bridge, instead of its loads."""

    intensity: Annotated[NonNegative, Dimension("F/L")]
    """A line load that may stand on any parts of any spans."""
    point_load: Annotated[NonNegative, Dimension("F")] = 0.0
    """One point load that may stand anywhere, or be absent."""
    temperature: Annotated[Pair | None, Dimension("K")] = None
    """The lowest and highest temperature rise. Without it the bridge's own temperature holds."""


def stray(key: str, load: Load, spans: Mapping[str, float]) -> Iterator[str]:
    """The faults of a load that does not stand on a suspended span."""
    if not isinstance(load.span, str):
        return
    if load.span not in spans:
        yield f"{key}.span: the bridge has no girder in the {load.span} span to carry it"
    elif load.at is not None:
        yield from on_structure(f"{key}.at", load.at, spans[load.span], f"{load.span} span")
    else:
        yield from on_stretch(key, load, spans[load.span], f"{load.span} span")


Loads = Sequence[Load | Mapping[str, Any]]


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
        old = self.case, self.span, self.start, self.end, self.amount
        new = case, span, at, at, np.broadcast_to(force, at.shape)
        order = np.argsort(np.append(self.case, case), kind="stable")
        return Cases(self.temperature, *(np.append(a, b)[order] for a, b in zip(old, new)))

    def on_panels(self, span: int, x: Array, *, bearings: bool) -> tuple[Array, Array]:
        """What each panel of a span passes to its first and to its last node, by the lever rule.

        If the span ends on `bearings`, a point load on one of them is left out.
        """
        mine, dx = self.span == span, np.diff(x)
        line, point = mine & ~self.is_point, mine & self.is_point
        if bearings:
            point &= (self.start > 0) & (self.start < x[-1])

        def gathered(case: Indices, at: Array, *weights: Any) -> list[Array]:
            panel = np.searchsorted(x[1:-1], at)
            share, cells = (at - x[panel]) / dx[panel], case * len(dx) + panel
            totals = (np.bincount(cells, w(share), len(self) * len(dx)) for w in weights)
            return [total.reshape(len(self), -1).astype(float, copy=False) for total in totals]

        # A line load is a step up at its start and a step down at its end.
        case, at = np.tile(self.case[line], 2), np.append(self.start[line], self.end[line])
        step = np.append(self.amount[line], -self.amount[line])
        steps, short_first, short_last = gathered(
            case, at, lambda _: step, lambda s: step * s * (2 - s), lambda s: step * s * s
        )
        full = np.cumsum(steps, axis=-1)
        first, last = (full - short_first) * (dx / 2), (full - short_last) * (dx / 2)
        if point.any():
            P = self.amount[point]
            a, b = gathered(
                self.case[point], self.start[point], lambda s: P * (1 - s), lambda s: P * s
            )
            first, last = first + a, last + b
        return first, last

    def simple_beam(self, span: int, length: float, x: Array) -> tuple[Array, Array]:
        """Moment and shear of one case on a simple beam. `x` may hold a place twice."""
        moment, shear = np.zeros((2, len(x)))
        just_left = np.append(np.diff(x) == 0, True)
        for i in np.flatnonzero(self.span == span):
            a, b, amount = self.start[i], self.end[i], self.amount[i]
            reach = np.clip(x, a, b)
            total = amount * (b - a or 1)
            passed = amount * (reach - a if b > a else (x > a) | ((x == a) & ~just_left))
            reaction = total * (1 - (a + b) / (2 * length))
            moment += reaction * x - passed * (x - (a + reach) / 2)
            shear += reaction - passed
        return moment, shear

    def reactions(self, length: float) -> Array:
        """Of one case on one simple beam."""
        forces = self.amount * np.where(self.is_point, 1, self.end - self.start)
        right = forces @ (self.start + self.end) / (2 * length)
        return np.array([forces.sum() - right, right])

    def intensity(self, x: Array) -> Array:
        """The line load of one case on one span. Of a repeated `x`, the left comes first."""
        x = np.where(np.append(np.diff(x) == 0, True), np.nextafter(x, -1), x)
        return np.asarray(((x[:, None] >= self.start) & (x[:, None] < self.end)) @ self.amount)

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
