"""The numbers that a cell shows, in the form in which notebooks store and compare them.

A table or figure also emits its unrounded data under `MIME`, one line of JSON for each series:
``["name", [values]]``. Only these lines are stored, so notebooks hold no images.
"""

import json
import math
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

MIME = "text/x-stuessi-numbers"

RELATIVE = 1e-5
"""How far a number may move, as a fraction of itself."""
OF_SERIES = 1e-7
"""And as a fraction of the largest in its series: a moment of 1e-10 at a hinge is noise."""
ABSOLUTE = 1e-13
"""And in itself, for a series that is all noise."""

Series = tuple[str, list[Any]]

_NUMBER = re.compile(r"(?<![\w.])[-+−]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")


def encode(series: Iterable[tuple[str, Iterable[Any]]]) -> str:
    """Series as lines of text."""

    def stored(value: Any) -> Any:
        if isinstance(value, str) or value is None:
            return value
        return float(f"{value:.9g}") + 0.0 if math.isfinite(value) else None

    lines = ([name, [stored(value) for value in values]] for name, values in series)
    return "".join(json.dumps(line, ensure_ascii=False) + "\n" for line in lines)


def numbers(outputs: Iterable[Mapping[str, Any]]) -> list[Series]:
    """The series in a cell's outputs. Printed text gives one for each of its numbers."""
    series: list[Series] = []
    printed = ""
    for output in outputs:
        data = output.get("data", {})
        if MIME in data:
            series += [tuple(json.loads(line)) for line in data[MIME].split("\n") if line]
        else:
            printed += (
                output.get("text") or (data.get("text/plain") or output.get("evalue", "")) + "\n"
            )
    for line in filter(str.strip, printed.splitlines()):
        values = [float(number.replace("−", "-")) for number in _NUMBER.findall(line)]
        series.append((" ".join(_NUMBER.sub("#", line).split()), values[:1]))
        series += [(f"its number {i}", [value]) for i, value in enumerate(values[1:], start=2)]
    return series


def differences(old: list[Series], new: list[Series]) -> list[str]:
    """What moved, in words; empty if nothing did."""
    moved = [line for before, after in zip(old, new) for line in _moves(before, after)]
    moved += [f"{name}: no longer shown" for name, _ in old[len(new) :]]
    return moved + [f"{name}: not stored yet" for name, _ in new[len(old) :]]


def _moves(old: Series, new: Series) -> Iterator[str]:
    (name, before), (new_name, after) = old, new
    if name != new_name:
        yield f"old {name!r}, new {new_name!r}"
    elif len(before) != len(after):
        yield f"{name}: old length {len(before)}, new length {len(after)}"
    else:
        size = max((abs(value) for value in before if isinstance(value, float)), default=0.0)
        for i, (a, b) in enumerate(zip(before, after), start=1):
            if isinstance(a, float) and isinstance(b, float):
                same = abs(a - b) <= RELATIVE * abs(a) + OF_SERIES * size + ABSOLUTE
            else:
                same = a == b
            if not same:
                yield f"{name}{f' [{i}]' if len(before) > 1 else ''}: old {a!r}, new {b!r}"


def abridged(lines: list[str], most: int = 8) -> list[str]:
    """The first few lines, and a count of the others."""
    return lines if len(lines) <= most else [*lines[:most], f"and {len(lines) - most} more"]
