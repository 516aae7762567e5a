"""The traffic behind an envelope's extremes, in words."""

from collections.abc import Sequence
from typing import Any

from stuessi.bridges.traffic.results import Envelope

JOINED = 2e-3
"""Loaded lengths are named as one if they are less than this share of their span apart."""


def in_words(envelope: Envelope, loads: Sequence[dict[str, Any]]) -> str:
    """Where the traffic stands among governing `loads`, which begin with the permanent ones."""
    model = envelope.model
    assert model.traffic
    traffic = list(loads[len(model.loads) :] if model.traffic.with_loads else loads)
    point_load = None
    if traffic and model.traffic.point_load == traffic[-1].get("force"):  # it comes last
        point_load = traffic.pop()

    parts = []
    for span, member in envelope.spans.items():
        length = member.x[-1]
        own = [load for load in traffic if load["span"] == span]
        words = _loaded_lengths([load for load in own if "start" in load], length)
        axles = sorted(load["at"] for load in own if "at" in load)
        if axles:
            word = "axle" if len(axles) == 1 else "axles"
            words.append(f"{word} at {', '.join(_place(x, length) for x in axles)}")
        if point_load and point_load["span"] == span:
            words.append(f"point load at {_place(point_load['at'], length)}")
        if words:
            parts.append(
                f"{span}: {', '.join(words)}" if len(envelope.spans) > 1 else ", ".join(words)
            )
    return "; ".join(parts) or "none"


def _loaded_lengths(loads: Sequence[dict[str, Any]], length: float) -> list[str]:
    joined: list[list[float]] = []
    for load in loads:
        if joined and load["start"] - joined[-1][1] < JOINED * length:
            joined[-1][1] = load["end"]
        else:
            joined.append([load["start"], load["end"]])
    kept = [(start, end) for start, end in joined if end - start > JOINED * length]
    return [f"{_place(start, length)} to {_place(end, length)}" for start, end in kept]


def _place(x: float, length: float) -> str:
    return f"{x:.4g}" if x > 1e-4 * length else "0"
