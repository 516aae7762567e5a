"""Format 1 of the stored numbers, which release 0.2.0 wrote, and the rules that go with it.

An output may give its unrounded data under `MIME`, one line of JSON for each series:
``["name", [values]]``. Books still hold numbers that were read in this way, so nothing here may
change what it returns.
"""

import json
import math
import re
from collections.abc import Iterable, Mapping
from numbers import Real
from typing import Any

from stuessi.publish.drift.comparison import Move

MIME = "text/x-stuessi-numbers"

RELATIVE = 1e-5
"""How far a number may move, as a fraction of itself."""
OF_SERIES = 1e-7
"""And as a fraction of the largest in its series: a moment of 1e-10 at a hinge is noise."""
ABSOLUTE = 1e-13
"""And in itself, for a series that is all noise."""

LONGEST_ARRAY = 9
LONGEST_COLUMN = 200

Series = tuple[str, list[Any]]

_NUMBER = re.compile(r"(?<![\w.])[-+−]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")


def encode(series: Iterable[tuple[str, Iterable[Any]]]) -> str:
    """Series as lines of text."""

    def stored(value: Any) -> Any:
        if not isinstance(value, Real):  # text, or a date or the like
            return value if value is None else str(value)
        return float(f"{float(value):.9g}") + 0.0 if math.isfinite(value) else None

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
        elif output.get("name") != "stderr":
            printed += (
                output.get("text") or (data.get("text/plain") or output.get("evalue", "")) + "\n"
            )
    return series + in_text(re.sub(r"\b0x[0-9a-fA-F]{6,}", "0x", printed))


def in_text(text: str) -> list[Series]:
    """A series for each number, named by the words of its line."""
    series: list[Series] = []
    for line in filter(str.strip, text.splitlines()):
        values = [float(number.replace("−", "-")) for number in _NUMBER.findall(line)]
        series.append((" ".join(_NUMBER.sub("#", line).split()), values[:1]))
        series += [(f"its number {i}", [value]) for i, value in enumerate(values[1:], start=2)]
    return series


def differences(old: list[Series], new: list[Series]) -> list[Move]:
    """For each series that moved, its largest move; empty if nothing did."""
    moved = [move for before, after in zip(old, new) if (move := _largest_move(before, after))]
    moved += [Move(name, "shown", "gone") for name, _ in old[len(new) :]]
    return moved + [Move(name, "not stored", "shown") for name, _ in new[len(old) :]]


def _largest_move(old: Series, new: Series) -> Move | None:
    name, before = old
    new_name, after = new
    if name != new_name:
        return Move("text", name, new_name)
    if len(before) != len(after):
        return Move(f"{name}, length", len(before), len(after))
    size = max((abs(value) for value in before if isinstance(value, float)), default=0.0)

    def gap(i: int) -> float:
        a = before[i]
        b = after[i]
        if isinstance(a, float) and isinstance(b, float):
            allowed = RELATIVE * abs(a) + OF_SERIES * size + ABSOLUTE
            return abs(a - b) if abs(a - b) > allowed else 0.0
        return 0.0 if a == b else math.inf

    i = max(range(len(before)), key=gap, default=None)
    if i is None or not gap(i):
        return None
    return Move(f"{name} [{i + 1}]" if len(before) > 1 else name, before[i], after[i])
