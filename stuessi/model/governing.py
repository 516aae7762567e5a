"""What sizes each member and support: the range of each quantity, and what causes its ends.

A result declares its `Effect`s. All tables of what governs are made from those.
"""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import Enum
from typing import Any, NamedTuple

import numpy as np

from stuessi.core.arrays import Array
from stuessi.model.limits import SERVICE, ULTIMATE
from stuessi.model.reactions import VERTICAL, Role, Support
from stuessi.model.record import Record
from stuessi.model.wording import Caution, Name

NOISE = 1e-8
"""Values that differ by this share of the largest are equal but for rounding."""
UPLIFT = "uplift"
GOVERNING_PLANE = "governing-plane"
TRAFFIC_UNCHECKED = "traffic-unchecked"
"""The keys of the notes that combinations treat in a way of their own."""
NOTICEABLY_LOWER = 0.995
"""Tables give a real loss of stability beside the linear one if it is below this share of it."""
STABLE = 10
"""Above this critical load factor, second-order effects add less than about a tenth."""
STABILITY = Name("stability")
"""The member that critical loads belong to."""
CRITICAL_FACTOR = Name("critical factor", "elastic critical load factor α_cr")


class End(Enum):
    """Of a range. Its value is the sign that makes it a maximum."""

    LARGEST = 1
    SMALLEST = -1

    @property
    def word(self) -> str:
        """For the names of rows."""
        return self.name.lower()


@dataclass(frozen=True, kw_only=True, eq=False)
class Bounds(Record):
    """The extremes of one quantity under traffic, and what causes them.

    Each part has an entry for each station or hanger. Of a single force it is that entry alone.
    """

    max: Any
    """The largest value. At a hanger the shear's extremes cover both sides."""
    min: Any
    """The smallest value."""
    max_loads: list[Any]
    """The governing loads, in the form of ``[[loads]]``."""
    min_loads: list[Any]
    """The loads that give the smallest value."""
    max_temperature: Any
    """The temperature change that goes with `max_loads`."""
    min_temperature: Any
    """The temperature change that goes with `min_loads`."""

    def _cause(self, end: End, index: int) -> tuple[list[dict[str, Any]], float]:
        """The loads and the temperature change behind one entry."""
        loads = self.max_loads if end is End.LARGEST else self.min_loads
        temperature = self.max_temperature if end is End.LARGEST else self.min_temperature
        if np.ndim(self.max):
            return loads[index], float(temperature[index])
        return loads, float(temperature)


Values = Array | float | Bounds
"""Of one load case, or under traffic."""


class Peak(NamedTuple):
    """One end of a range."""

    value: float
    x: float | None = None
    """Where along its member."""
    cause: str = ""
    """The name of the combination, if there are several."""


class Range(NamedTuple):
    """The extremes of one quantity. An end that does not matter is None."""

    member: Name
    quantity: Name
    unit: str
    max: Peak | None
    min: Peak | None


def ends_of(row: Range) -> Iterator[tuple[End, Peak]]:
    """Those that matter."""
    if row.max:
        yield End.LARGEST, row.max
    if row.min:
        yield End.SMALLEST, row.min


@dataclass(frozen=True)
class Effect:
    """One quantity in one member or support."""

    member: Name
    quantity: Name
    dimension: str
    values: Values
    x: Array | None = None
    """The places of the values, if they vary along the member."""
    added: Array | float = 0.0
    """What the dead load adds to them."""
    only: End | None = None
    """The one end that matters, as for a cable's tension or a critical load."""
    heading: str = ""
    """The column under which combinations are compared by it, if they are."""
    noise: float = 0.0
    """Smaller values are rounding, whatever their neighbours."""
    cause: str = ""
    """What to name in place of a combination, if it does not depend on the loads."""

    @property
    def limit_state(self) -> str:
        """Movements are judged in service, and all else in the ultimate limit state."""
        return SERVICE if self.dimension == "L" else ULTIMATE

    def extreme(self, end: End) -> tuple[int, Peak]:
        """One end of its range, and the number of that entry."""
        totals = {one: envelope_of(self.values, one) + self.added for one in End}
        size = max(np.abs(values).max() for values in totals.values())
        index, value = extreme(totals[end], end, max(size, self.noise / NOISE))
        return index, Peak(value, None if self.x is None else float(self.x[index]), self.cause)

    def magnitude(self) -> float:
        """The largest, whatever its sign."""
        return max(abs(self.extreme(end)[1].value) for end in End)

    def range(self, unit: str) -> Range:
        """As a row of `Result.governing`."""
        largest, smallest = (
            self.extreme(end)[1] if self.only in (None, end) else None for end in End
        )
        return Range(self.member, self.quantity, unit, largest, smallest)


def critical(quantity: Name, value: float, heading: str) -> Effect:
    """A critical load factor, of which the smallest governs."""
    return Effect(STABILITY, quantity, "", float(value), only=End.SMALLEST, heading=heading)


def critical_load(quantity: Name, value: float) -> Effect:
    """One that belongs to the structure, whatever its loads."""
    return Effect(STABILITY, quantity, "F", float(value), only=End.SMALLEST, cause="any loads")


def envelope_of(values: Values, end: End) -> Array:
    """The largest or the smallest value at each place, as one row."""
    if isinstance(values, Bounds):
        return np.ravel(values.max if end is End.LARGEST else values.min)
    return np.ravel(values)


def extreme(values: Array, end: End, size: Array | float) -> tuple[int, float]:
    """The number and the value of the largest or the smallest.

    Of two that only the rounding of numbers of this `size` sets apart, it is the first.
    """
    noise = NOISE * size
    signed = end.value * values
    index = int(np.argmax(signed >= signed.max() - noise))
    if abs(values[index]) <= noise:
        return index, 0.0
    return index, float(values[index])


def worst(ranges: Mapping[str, Iterable[Range]]) -> list[Range]:
    """The widest ranges under several named causes, with each member's rows together."""
    merged: dict[tuple[Name, Name], Range] = {}
    for cause, rows in ranges.items():
        for row in rows:
            key = (row.member, row.quantity)
            so_far = merged.get(key, row._replace(max=None, min=None))
            merged[key] = row._replace(
                max=_further(End.LARGEST, so_far.max, row.max, cause),
                min=_further(End.SMALLEST, so_far.min, row.min, cause),
            )
    members = list(dict.fromkeys(member for member, _ in merged))
    return sorted(merged.values(), key=lambda row: members.index(row.member))


def _further(end: End, old: Peak | None, new: Peak | None, cause: str) -> Peak | None:
    """The old one stays unless the new one exceeds it by more than rounding."""
    if new is None:
        return old
    if old is None or end.value * (new.value - old.value) > 1e-9 * abs(old.value):
        return new._replace(cause=new.cause or cause)
    return old


def uplift(supports: Iterable[Support], ranges: Iterable[Range]) -> Iterator[Caution]:
    """The note on bearings, feet and towers that would have to pull their structure down."""
    carrying = {support.name for support in supports if support.role is not Role.ANCHOR}
    lifted = []
    for row in ranges:
        is_carried = row.member in carrying and row.quantity == VERTICAL.name
        if is_carried and row.min and row.min.value < 0:
            force = f"{-row.min.value:.4g} {row.unit}".strip()
            if row.min.cause:
                force += f" under {row.min.cause}"
            lifted.append(f"{row.member.label} ({force})")
    if lifted:
        places = "; ".join(lifted)
        yield Caution(
            "uplift", f"there is uplift at {places}; the supports are taken to hold it down"
        )


def joined_notes(
    notes: Iterable[Caution], supports: Iterable[Support], ranges: Iterable[Range]
) -> list[Caution]:
    """The notes of several results, each once. Those on uplift become one, from the `ranges`."""
    notes = list(dict.fromkeys(notes))
    others = [note for note in notes if note.key != UPLIFT]
    if len(others) == len(notes):
        return others
    return [*others, *uplift(supports, ranges)]
