"""Bridges and strategies that several test files use."""

import numpy as np
from hypothesis import strategies as st

import stuessi

CHAIN = stuessi.example("chain-bridge-1940")
CLOSE = CHAIN.replace(main={"panels": None})
THREE_SPANS = CHAIN.replace(
    left={"length": 80, "drop": 24, "EI": 6e5, "panels": 5},
    right={"length": 100, "drop": 22, "EI": 9e5, "panels": 8, "dead_load": 4.5},
    loads=[
        {"intensity": 2.4, "start": 30, "end": 130},
        {"force": 40, "at": 175},
        {"span": "left", "intensity": 1.5, "start": 10},
    ],
)
FRAME = stuessi.example("frame-bridge-1935")
HALF = FRAME.replace(loads=[{"intensity": 2.38, "end": 171}])


@st.composite
def loads(draw, length, intensity):
    """A line load and a point load."""
    start, reach, at = (draw(st.integers(0, 97)) / 98 * length for _ in range(3))
    end = start + (length - start) * (reach + 1) / (length + 1)
    return [
        {"intensity": intensity * draw(st.floats(0.1, 1)), "start": start, "end": end},
        {"force": intensity * length * draw(st.integers(0, 10)) / 100, "at": at},
    ]


def mirrored(loads, length):
    return [
        load | {"at": length - load["at"]}
        if "at" in load
        else load | {"start": length - load["end"], "end": length - load["start"]}
        for load in loads
    ]


def error(ours, theirs):
    """The largest difference, as a fraction of the reference's peak."""
    return np.abs(np.subtract(ours, theirs)).max() / np.abs(theirs).max()
