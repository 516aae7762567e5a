"""Loads that do not stand on their structure, or stand on its supports."""

from collections.abc import Iterator, Sequence

from stuessi.model.wording import Caution, LoadName


def on_structure(
    key: str, value: float | None, last: float, what: str, first: float = 0.0
) -> Iterator[str]:
    """The fault of a position that lies outside `first` to `last`, rounding apart."""
    rounding = 1e-12 * (last - first)
    if value is not None and not first - rounding <= value <= last + rounding:
        yield f"{key}: {value:g} is off the {what}, which runs from {first:g} to {last:g}"


def on_loaded_length(
    key: str, start: float | None, end: float | None, length: float, what: str
) -> Iterator[str]:
    """The faults of the `start` and `end` of a distributed load."""
    faults = [
        *on_structure(f"{key}.start", start, length, what),
        *on_structure(f"{key}.end", end, length, what),
    ]
    yield from faults
    start = start or 0.0
    end = length if end is None else end
    if not faults and start >= end:
        yield f"{key}.end: must be greater than start ({start:g}), not {end:g}"


def into_supports(loads: Sequence[LoadName], advice: str = "") -> Iterator[Caution]:
    """The warning for loads that do nothing to the structure, if there are any."""
    if not loads:
        return
    verb = "goes" if len(loads) == 1 else "go"
    text = f"{verb} straight into a support, without effect on the structure"
    yield Caution("load-on-support", f"{text}; {advice}" if advice else text, loads)
