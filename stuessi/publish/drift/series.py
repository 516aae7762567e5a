"""What the check knows of an output: named series of numbers and words.

As text, under the media type `RECORD`, an output is a line of JSON that names its kind, and then
one line for each series: ``["name", [values]]``, with a table of options if it has any.
"""

import hashlib
import json
import math
import re
from collections.abc import Iterable
from dataclasses import asdict, dataclass, field, replace
from numbers import Real
from typing import Any

import numpy as np

from stuessi.core.arrays import Array

RECORD = "text/x-stuessi-record"

LONGEST_DRAWN = 12
"""A curve with more points is condensed, so that a notebook stays small."""
LONGEST_SHOWN = 1000
"""A list with more values is condensed. NumPy prints no more than these."""
LONGEST_TEXT = 300

USUAL_DEPTH = 1e-3
"""A checksum weighs a value below this share of the largest as if it had that size."""
GREAT_DEPTH = 1e-8
"""The same share for values of many magnitudes, as on a logarithmic axis."""

NUMBER = re.compile(r"(?:[-+−]|(?<![\w.]))(?:\d+\.?\d*|\.\d+)(?:[eE][-+−]?\d+)?")

Value = float | str


@dataclass(frozen=True)
class Series:
    """A line of text, a column, one coordinate of a curve, or the like."""

    name: str
    values: list[Value]
    mixed: bool = False
    """Whether the values are different quantities, so that a small one is no noise of a large."""
    rounded: bool = False
    """Whether the numbers in its texts only repeat, rounded, what another series holds in full."""
    scale: float = 0.0
    """The size of the axis along which it is drawn, against which its noise is judged."""
    length: int = 0
    """How many numbers it had, if it is condensed. Its values are then named by `CONDENSED`."""
    checksums: list[float] = field(default_factory=list)
    """Of a condensed series: sums that move when any one of its numbers does."""
    digest: str = ""
    """A hash of what is not among the values: the words of a long text, or a file's bytes."""
    thumbnail: str = ""
    """Of a bitmap: a small PNG in Base64."""


CONDENSED = ("least", "greatest", "mean size", "at a quarter", "at half", "at three quarters")


@dataclass
class Reading:
    """All that is compared of one output."""

    kind: str
    series: list[Series] = field(default_factory=list)
    omitted: list[str] = field(default_factory=list)
    """The parts of the output that are not compared, which the check names."""
    partial: bool = False
    """Whether what the page shows of the output must be read as well."""

    def include(self, other: "Reading") -> None:
        """Take over what was read of a part of the output."""
        self.series += other.series
        self.omitted += other.omitted


def series_of(
    name: str,
    values: Iterable[Any],
    longest: int = LONGEST_SHOWN,
    depth: float = USUAL_DEPTH,
    **options: Any,
) -> Series:
    """The values as they are if they are few and short, and otherwise condensed."""
    if isinstance(values, np.ndarray) and values.dtype.kind in "fiub" and values.size > longest:
        numbers = np.ma.filled(np.ma.asarray(values).astype(float), np.nan).ravel()
        return _condensed(Series(name, [], **options), numbers, depth)

    plain = [_plain(value) for value in values]
    long_text = any(isinstance(value, str) and len(value) > LONGEST_TEXT for value in plain)
    if len(plain) <= longest and not long_text:
        return Series(name, plain, **options)

    words, found = split(" ".join(map(str, plain)))
    series = Series(name, [], digest=digest_of(words), **options)
    if len(found) <= longest:
        return replace(series, values=[_plain(number) for number in found])
    return _condensed(series, np.array(found), GREAT_DEPTH if series.mixed else depth)


def drop_check_data(output: Any) -> None:
    """Take from an output what only the check reads, in any format."""
    for kind in [kind for kind in output.get("data", {}) if "text/x-stuessi-" in kind]:
        del output["data"][kind]


def split(text: str) -> tuple[str, list[float]]:
    """The words of a text, with # for each number; and the numbers."""
    numbers = [float(number.replace("−", "-")) for number in NUMBER.findall(text)]
    words = " ".join(NUMBER.sub("#", text).split())
    return re.sub(r" ?# ?", "#", words), numbers  # padding changes with a sign or a digit


def digest_of(content: str | bytes) -> str:
    """A short hash."""
    if isinstance(content, str):
        content = content.encode("utf-8", "replace")
    return hashlib.sha256(content).hexdigest()[:12]


def _plain(value: Any) -> Value:
    """A finite number to nine digits, and anything else as text."""
    if isinstance(value, bool | np.timedelta64) or not isinstance(value, Real):
        return str(value)
    try:
        number = float(value)
    except OverflowError:  # an integer of hundreds of digits
        return hex(int(value))  # type: ignore[call-overload]
    if not math.isfinite(number):
        return str(number)
    return float(f"{number:.9g}") + 0.0  # the sum has no negative zero


def _condensed(series: Series, numbers: Array, depth: float) -> Series:
    finite = numbers[np.isfinite(numbers)]
    if not finite.size:
        finite = np.zeros(1)
    samples = finite[(finite.size * np.array([0.25, 0.5, 0.75])).astype(int)]
    summary = [finite.min(), finite.max(), np.abs(finite).mean(), *samples]
    floor = depth * np.abs(finite).max() or 1.0
    return replace(
        series,
        values=[_plain(value) for value in summary],
        length=numbers.size,
        checksums=_checksums(numbers / floor),
    )


def _checksums(numbers: Array) -> list[float]:
    """Two random projections of the numbers' inverse hyperbolic sines.

    Above 1 that function is a logarithm. So a single number that moves by 0.1 % moves each sum
    by about 0.001, however long the series is, while rounding errors mostly cancel. The weights
    lie between 1 and 2 in size, and come from the one generator whose stream NumPy has frozen.
    """
    logarithms = np.nan_to_num(np.arcsinh(numbers), nan=25.0, posinf=30.0, neginf=-30.0)
    draws = np.random.RandomState(0).uniform(-1, 1, (2, numbers.size))
    weights = draws + np.sign(draws)
    return [round(float(total), 5) for total in weights @ logarithms]


def encode(readings: Iterable[Reading]) -> str:
    """Readings as lines of text."""
    lines: list[Any] = []
    for reading in readings:
        heading = {"kind": reading.kind, "omitted": reading.omitted, "partial": reading.partial}
        lines.append({key: value for key, value in heading.items() if value})
        for series in reading.series:
            options = {key: value for key, value in asdict(series).items() if value}
            line = [options.pop("name", ""), options.pop("values", [])]
            if options:
                line.append(options)
            lines.append(line)
    return "".join(json.dumps(line, ensure_ascii=False) + "\n" for line in lines)


def decode(text: str) -> list[Reading]:
    """The readings that `encode` has written."""
    readings: list[Reading] = []
    for line in map(json.loads, filter(None, text.split("\n"))):
        if isinstance(line, dict):
            readings.append(Reading(**line))
        else:
            name, values, *options = line
            readings[-1].series.append(Series(name, list(map(_plain, values)), **dict(*options)))
    return readings
