"""The traffic behind an envelope's extremes, in words."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from stuessi.bridges.traffic.results import Bounds, Envelope
from stuessi.model.governing import Peak, Range


def causes(envelope: Envelope) -> Iterator[tuple[Range, str, Peak, tuple[float, str]]]:
    """Each extreme of `Envelope.governing`, with its temperature and its loads."""
    bounds = list(_bounds(envelope))
    for row in envelope.governing():
        for word, end, peak in (("largest", "max", row.max), ("smallest", "min", row.min)):
            cause = peak and peak.value and _cause(bounds, end, peak.value)
            if peak and cause:
                yield row, word, peak, (cause[0], _words(envelope, cause[1]))


def _bounds(envelope: Envelope) -> Iterator[Bounds]:
    for holder in (*envelope.spans.values(), envelope, *envelope.reactions.values()):
        yield from (value for value in vars(holder).values() if isinstance(value, Bounds))


def _cause(every: list[Bounds], end: str, value: float) -> tuple[float, list[Any]] | None:
    """Of the entry that has this very `value`."""
    for bounds in every:
        values, loads, rise = (
            getattr(bounds, end + part) for part in ("", "_loads", "_temperature")
        )
        for i in np.flatnonzero(values == value):
            return (float(rise[i]), loads[i]) if np.ndim(values) else (float(rise), loads)
    return None


def _words(envelope: Envelope, loads: list[dict[str, Any]]) -> str:
    parts = []
    for span, member in envelope.spans.items():
        own, l = [load for load in loads if load["span"] == span], member.x[-1]
        ends = ((_place(p["start"], l), _place(p["end"], l)) for p in own if "start" in p)
        words = [f"{start} to {end}" for start, end in ends if start != end]
        if points := [_place(load["at"], l) for load in own if "at" in load]:
            words.append(f"{'point load' if len(points) == 1 else 'axles'} at {', '.join(points)}")
        parts += [f"{span}: " * (len(envelope.spans) > 1) + ", ".join(words)] * bool(words)
    return "; ".join(parts) or "none"


def _place(x: float, length: float) -> str:
    return f"{x if x > 1e-5 * length else 0:.4g}"
