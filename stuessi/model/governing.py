"""What sizes each member and support: the range of each quantity, and what causes its ends."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np

from stuessi.core.arrays import Array

_UPLIFT = "there is uplift at"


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


def extreme(values: Array, sign: int, size: Array | float) -> tuple[int, float]:
    """The place and value of the largest, or with `sign` −1 of the smallest.

    Of two that only the rounding of numbers of this `size` sets apart, it is the first.
    """
    noise = 1e-8 * size
    i = int(np.argmax(sign * values >= (sign * values).max() - noise))
    return i, float(values[i]) if abs(values[i]) > noise else 0.0


def peaks(values: Any, x: Array | None = None, added: Array | float = 0.0) -> tuple[Peak, Peak]:
    """Of numbers, or of an envelope's bounds."""
    bounds = (values.max, values.min) if hasattr(values, "max_loads") else (values, values)
    ends, found = np.reshape(bounds, (2, -1)) + added, []
    for sign, end in zip((1, -1), ends):
        i, value = extreme(end, sign, np.abs(ends).max())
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
        yield f"{_UPLIFT} {', '.join(lifted)}; the supports are taken to hold it down"


def joined_notes(notes: Iterable[str], ranges: Iterable[Range]) -> tuple[list[str], list[str]]:
    """Of several results: one note on `uplift`, from their worst `ranges`; and each other once."""
    texts = dict.fromkeys(notes)
    others = [text for text in texts if not text.startswith(_UPLIFT)]
    return list(uplift(ranges)) if len(others) < len(texts) else [], others
