"""What a support puts on its structure."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Generic, TypeVar

from stuessi.model.record import Record

T = TypeVar("T")

COMPONENTS = {
    "horizontal": "F",
    "vertical": "F",
    "moment": "F·L",
    "lateral": "F",
    "moment_x": "F·L",
    "moment_y": "F·L",
}
"""With their dimensions."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Reaction(Record, Generic[T]):
    """The force that a support puts on the structure, dead load included.

    Each part is a number; in a batch an array over the cases, and in an envelope its bounds.
    """

    horizontal: T
    """To the right. On a beam-column: along the bar, towards its end."""
    vertical: T
    """Upwards. On a beam-column: against the direction of positive deflection."""
    moment: T | None = None
    """Anticlockwise. Only a beam-column and a rib have one."""
    lateral: T | None = None
    """On a rib: out of its plane, in the direction of positive lateral load."""
    moment_x: T | None = None
    """On a rib: about the level axis x, right-handed with x, y and the lateral direction."""
    moment_y: T | None = None
    """On a rib: about the upright axis y."""

    def parts(self) -> dict[str, T]:
        """The components that it has, by name."""
        return {name: value for name, value in vars(self).items() if value is not None}


def imbalance(*terms: float) -> float:
    """The sum of terms that should cancel, as a fraction of the largest."""
    return float(abs(sum(terms)) / (max(map(abs, terms)) or 1.0))


def balance(
    reactions: Mapping[str, Reaction[float]], right: float, down: float
) -> dict[str, float]:
    """How well the reactions meet the loads, whose sums act to the `right` and `down`."""
    across, up = zip(*((r.horizontal, r.vertical) for r in reactions.values()))
    scale = max(map(abs, (*across, *up)))  # so that a sum of terms that all vanish reads as zero
    return {
        "horizontal reactions against the loads": imbalance(*across, right, scale, -scale),
        "vertical reactions against the loads": imbalance(*up, -down, scale, -scale),
    }
