"""The faults of loads that do not stand on their structure."""

from collections.abc import Iterator
from typing import Any


def on_structure(
    key: str, value: float | None, last: float, what: str, first: float = 0.0
) -> Iterator[str]:
    """The fault of a position that lies outside `first` to `last`, rounding apart."""
    rounding = 1e-12 * (last - first)
    if value is not None and not first - rounding <= value <= last + rounding:
        yield f"{key}: {value:g} is off the {what}, which runs from {first:g} to {last:g}"


def on_stretch(key: str, load: Any, length: float, what: str) -> Iterator[str]:
    """The faults of the `start` and `end` of a distributed load."""
    faults = [
        *on_structure(f"{key}.start", load.start, length, what),
        *on_structure(f"{key}.end", load.end, length, what),
    ]
    yield from faults
    start, end = load.start or 0.0, length if load.end is None else load.end
    if not faults and start >= end:
        yield f"{key}.end: must be greater than start ({start:g}), not {end:g}"
