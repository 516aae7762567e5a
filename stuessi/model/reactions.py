"""Supports, and what they put on their structure."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto
from typing import Generic, NamedTuple, TypeVar

from stuessi.model.record import Record
from stuessi.model.wording import Name

T = TypeVar("T")


class Role(Enum):
    """What a support is there for."""

    BEARING = auto()
    """It carries the end of a girder, and far less than the others."""
    ANCHOR = auto()
    """It holds a cable down, so that a downward reaction is no uplift."""
    OTHER = auto()


class Support(NamedTuple):
    """One of a structure's supports."""

    key: str
    """Its name among a result's `reactions`."""
    label: str
    role: Role = Role.OTHER

    @property
    def name(self) -> Name:
        """Its name as a member in `Result.governing`."""
        return Name(self.key.replace("_", " "), self.label)


class Component(NamedTuple):
    """One part of a reaction."""

    key: str
    dimension: str
    label: str
    senses: tuple[str, ...] = ()
    """Words for the directions in which it is positive and negative, if it has any."""

    @property
    def name(self) -> Name:
        """Its name as a quantity in `Result.governing`."""
        return Name(f"{self.key.replace('_', ' ')} reaction", f"{self.label} reaction")


HORIZONTAL = Component("horizontal", "F", "horizontal", ("to the right", "to the left"))
VERTICAL = Component("vertical", "F", "vertical", ("upwards", "downwards"))
FIXING_MOMENT = Component("moment", "F·L", "moment")


@dataclass(frozen=True, kw_only=True, eq=False)
class Reaction(Record, Generic[T]):
    """The force that a support puts on the structure, dead load included.

    Each part is a number; in a batch an array over the cases, and in an envelope its bounds.
    """

    horizontal: T
    """To the right. On a beam-column it is the axial reaction, towards the end."""
    vertical: T
    """Upwards. On a beam-column it is the transverse reaction, against positive deflection."""
    moment: T | None = None
    """Anticlockwise. Only an end that is built in has one."""
    lateral: T | None = None
    """On a rib: out of its plane, in the direction of positive lateral load."""
    moment_x: T | None = None
    """On a rib: about the level axis x, right-handed with x, y and the lateral direction."""
    moment_y: T | None = None
    """On a rib: about the upright axis y."""

    def parts(self) -> dict[str, T]:
        """The components that it has, by name."""
        return {name: value for name, value in vars(self).items() if value is not None}


def imbalance(*terms: float, scale: float = 0.0) -> float:
    """The sum of terms that should cancel, as a fraction of the largest or of a larger `scale`.

    With the scale, a sum of terms that are all mere rounding reads as zero.
    """
    return float(abs(sum(terms)) / (max(scale, *map(abs, terms)) or 1.0))


def balance(
    reactions: Mapping[str, Reaction[float]], right: float, down: float
) -> dict[Name, float]:
    """How well the reactions meet the loads, whose sums act to the `right` and `down`."""
    across = [reaction.horizontal for reaction in reactions.values()]
    up = [reaction.vertical for reaction in reactions.values()]
    scale = max(map(abs, across + up))
    return {
        Name("horizontal reactions against the loads"): imbalance(*across, right, scale=scale),
        Name("vertical reactions against the loads"): imbalance(*up, -down, scale=scale),
    }
