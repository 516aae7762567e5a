"""The traffic behind an envelope's extremes, in words."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from stuessi.bridges.traffic.results import Envelope
from stuessi.model.governing import Bounds, Effect, End, Peak


class Cause(NamedTuple):
    """One extreme, and what gives it."""

    effect: Effect
    end: End
    peak: Peak
    temperature: float
    loads: str


def causes(envelope: Envelope) -> Iterator[Cause]:
    """For each extreme of `Envelope.governing` that is not zero."""
    for effect in envelope._effects():
        for end in End:
            index, peak = effect.extreme(end)
            if effect.only in (None, end) and peak.value and isinstance(effect.values, Bounds):
                loads, temperature = effect.values._cause(end, index)
                yield Cause(effect, end, peak, temperature, _in_words(envelope, loads))


def _in_words(envelope: Envelope, loads: list[dict[str, Any]]) -> str:
    parts = []
    for span, member in envelope.spans.items():
        words = _on_span([load for load in loads if load["span"] == span], member.x[-1])
        if words:
            parts.append(f"{span}: {words}" if len(envelope.spans) > 1 else words)
    return "; ".join(parts) or "none"


def _on_span(loads: list[dict[str, Any]], length: float) -> str:
    def place(x: float) -> str:
        return f"{x:.4g}" if x > 1e-5 * length else "0"

    lengths = [(place(load["start"]), place(load["end"])) for load in loads if "start" in load]
    words = [f"{start} to {end}" for start, end in lengths if start != end]
    points = [place(load["at"]) for load in loads if "at" in load]
    if len(points) == 1:
        words.append(f"point load at {points[0]}")
    elif points:
        words.append(f"axles at {', '.join(points)}")
    return ", ".join(words)
