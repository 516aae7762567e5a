"""What sizes each member and support: the range of each quantity, and what causes its ends."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from stuessi.core.arrays import Array


class Peak(NamedTuple):
    """One end of a range."""

    value: float
    x: float | None = None
    """Where along its member."""
    cause: str = ""
    """The name of the combination, if there are several."""


class Range(NamedTuple):
    """The extremes of one quantity. An end that does not matter is None."""

    member: str
    quantity: str
    unit: str
    max: Peak | None
    min: Peak | None


def peaks(values: Any, x: Array | None = None, added: Array | float = 0.0) -> tuple[Peak, Peak]:
    """Of numbers, or of an envelope's bounds. Of two that only rounding sets apart, the first."""
    bounds = (values.max, values.min) if hasattr(values, "max_loads") else (values, values)
    ends, found = np.reshape(bounds, (2, -1)) + added, []
    noise = 1e-8 * np.abs(ends).max()
    for sign, end in zip((1, -1), ends):
        i = np.argmax(sign * end >= (sign * end).max() - noise)
        value = float(end[i]) if abs(end[i]) > noise else 0.0
        found.append(Peak(value, None if x is None else float(x[i])))
    return found[0], found[1]


def worst(ranges: Mapping[str, Iterable[Range]]) -> list[Range]:
    """The widest ranges under several named causes."""
    merged: dict[tuple[str, str], Range] = {}
    for cause, rows in ranges.items():
        for row in rows:
            old, ends = merged.get(row[:2]), []
            for sign, new, held in zip((1, -1), row[3:], old[3:] if old else (None, None)):
                beaten = new and (
                    not held or sign * (new.value - held.value) > 1e-9 * abs(held.value)
                )
                ends.append(new._replace(cause=new.cause or cause) if new and beaten else held)
            merged[row[:2]] = Range(*row[:3], *ends)
    members = list(dict.fromkeys(member for member, _ in merged))
    return sorted(merged.values(), key=lambda row: members.index(row.member))


def uplift(ranges: Iterable[Range]) -> Iterator[str]:
    """The note on bearings, feet and towers that would have to pull their structure down."""
    lifted = [
        f"{row.member} ({f'{-row.min.value:.4g} {row.unit}'.strip()})"
        for row in ranges
        if row.quantity == "vertical reaction" and "anchor" not in row.member
        if row.min and row.min.value < 0
    ]
    if lifted:
        yield f"there is uplift at {', '.join(lifted)}; the supports are taken to hold it down"
