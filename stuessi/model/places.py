"""Loads that do not stand on their structure, or stand on its supports."""

from collections.abc import Iterator, Sequence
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


def into_supports(keys: Sequence[str], advice: str = "") -> Iterator[str]:
    """The warning for loads that do nothing to the structure, if there are any."""
    if keys:
        names = ", ".join(keys[:5]) + f" and {len(keys) - 5} more" * (len(keys) > 5)
        verb = "goes" if len(keys) == 1 else "go"
        yield f"{names} {verb} straight into a support, without effect on the structure{advice}"
