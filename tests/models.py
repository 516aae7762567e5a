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


def in_other_units(model, force, length):
    """The same structure, with every number converted by the dimension that it is marked with."""
    values = model.model_dump(exclude_none=True)
    patterns = model.replace(units={"force": "F", "length": "L"}).inputs()
    powers = {"F": (1, 0), "L": (0, 1), "F/L": (1, -1), "F·L²": (1, 2), "F·L": (1, 1)}
    for key, value, pattern in patterns:
        if pattern in powers:
            *path, last = (
                int(part) - 1 if part.isdigit() else part
                for part in key.replace("]", "").replace("[", ".").split(".")
            )
            table = values
            for part in path:
                table = table[part]
            table[last] = value * force ** powers[pattern][0] * length ** powers[pattern][1]
    return type(model)(**values)


def error(ours, theirs):
    """The largest difference, as a fraction of the reference's peak."""
    return np.abs(np.subtract(ours, theirs)).max() / np.abs(theirs).max()
