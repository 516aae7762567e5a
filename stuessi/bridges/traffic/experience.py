"""What one combination's search hands on to the next, whose patterns will be much the same."""

from dataclasses import dataclass, field
from typing import NamedTuple

from stuessi.bridges.traffic.forecast import Forecast
from stuessi.bridges.traffic.patterns import Patterns
from stuessi.core.arrays import Array, Indices, Mask

LARGEST_LESSON = 50e6
"""In bytes. A larger one is not kept, and the next combination's search starts afresh."""


class Summit(NamedTuple):
    """Where a climb ended. Arrays have a row for each target, unless they say otherwise."""

    columns: Indices
    patterns: Patterns
    surprise: Array
    """The influence line under each pattern, less what the forecast said."""
    correction: Array
    is_rough: Mask
    leaders: Indices
    """One target for each pattern that is the best of any."""
    movement: Array
    """For each leader: what its pattern added to the unknowns, over the traffic's weight."""

    @property
    def nbytes(self) -> int:
        """The memory of its large arrays."""
        lines = (self.patterns.begin, self.patterns.end, self.surprise, self.correction)
        return sum(array.nbytes for array in (*lines, self.movement))


class Lesson(NamedTuple):
    """One whole search, at one temperature and on one set of stations."""

    forecast: Forecast
    summits: list[Summit]


@dataclass
class Experience:
    """It is empty at first, and holds for one bridge by one theory."""

    further: list[dict[str, Array]] = field(default_factory=list)
    """The stations that each look for peaks has added."""
    lessons: dict[tuple[int, ...], Lesson] = field(default_factory=dict)
    """By the sizes of the engine, and last the number of the temperature."""

    def nearest(self, key: tuple[int, ...]) -> Lesson | None:
        """That of the same temperature, or else of the first."""
        return self.lessons.get(key) or self.lessons.get((*key[:-1], 0))
