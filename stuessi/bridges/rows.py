"""Bundles of arrays that all have a row for each load case."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from stuessi.core.arrays import Array, Indices


@dataclass(frozen=True)
class Rows:
    """Subclasses name the arrays."""

    def take(self, rows: Indices | slice | int) -> Self:
        """Some of the rows. A single number also drops the axis of the cases."""
        return type(self)(*(array[rows] for array in vars(self).values()))

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        """The rows of all `parts`, one after the other."""
        if len(parts) == 1:
            return parts[0]
        return type(parts[0])(*map(np.concatenate, zip(*(vars(part).values() for part in parts))))


@dataclass(frozen=True)
class State(Rows):
    """Solved load cases. Each theory adds what it needs to read its results."""

    unknowns: Array
    """What the theory iterates on. They make a good start for similar cases."""
