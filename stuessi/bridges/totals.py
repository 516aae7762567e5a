"""The values that belong to a whole bridge, and not to a place along its girder."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from stuessi.model.governing import Effect, End, Values
from stuessi.model.result import ZERO_SHARE, Detail
from stuessi.model.wording import Name

if TYPE_CHECKING:
    from stuessi.bridges.model import Bridge


class Total(NamedTuple):
    """One such value. `dimension`, `only` and `heading` are as in `Effect`."""

    key: str
    """The attribute of a result."""
    member: Name
    quantity: Name
    size: int = 1
    """How many values it has."""
    dimension: str = "F"
    only: End | None = None
    heading: str = ""
    names: tuple[str, ...] = ()
    """If its values are held in a dict: their keys."""

    def effect(self, values: Values) -> Effect:
        """With its `values` in one result."""
        return Effect(
            self.member, self.quantity, self.dimension, values, only=self.only, heading=self.heading
        )

    def named(self, *names: str) -> "Total":
        """With one value for each of the `names`."""
        return self._replace(size=len(names), names=names)

    def effects(self, values: Mapping[str, Values], labels: Mapping[str, Name]) -> Iterator[Effect]:
        """One for each of its named `values`, in the member that `labels` gives."""
        for key, value in values.items():
            yield replace(self.effect(value), member=labels[key])


_CABLE = Name("cable")
_ARCH = Name("arch")

CABLE_FORCE = Total("cable_pull", _CABLE, Name("horizontal pull", "horizontal force H"))
CABLE_TENSION = Total(
    "cable_tension", _CABLE, Name("tension"), only=End.LARGEST, heading="cable tension"
)
CABLE_TENSIONS = Total("cable_tensions", _CABLE, Name("tension"), only=End.LARGEST)
MOVEMENTS = Total("movements", Name(""), Name("movement", "movement to the right"), dimension="L")
FRAME_THRUST = Total("frame_thrust", Name("frame"), Name("thrust"), size=2, heading="thrust")
THRUST = Total("thrust", _ARCH, Name("thrust"), heading="thrust")
ARCH_COMPRESSION = Total("arch_compression", _ARCH, Name("compression"), only=End.LARGEST)
ARCH_MOMENTS = Total("arch_moments", _ARCH, Name("moment at the joints"), dimension="F·L")
ARCH_MOMENT_PEAKS = Total(
    "arch_moment_peaks", _ARCH, Name("moment"), size=2, dimension="F·L", heading="arch moment"
)
TIE_TENSION = Total("thrust", Name("tie"), Name("tension"), only=End.LARGEST)
"""The thrust again, as the tie takes it."""

CABLE_FORCE_ROW = Name("cable pull, horizontal", "horizontal cable force H")
"""Its name in a summary."""


def movement_table(model: "Bridge[Any]", movements: Mapping[str, float]) -> dict[str, Detail]:
    """As `Result._details` has it; nothing if nothing moves."""
    noise = ZERO_SHARE * model._noise()["L"]
    moved = {key: value for key, value in movements.items() if abs(value) > noise}
    if not moved:
        return {}
    columns: dict[tuple[str, str], Any] = {
        ("support", ""): [model._places()[key].label for key in moved],
        ("movement", "L"): list(moved.values()),
    }
    return {"movements": Detail("Movements to the right, of tower tops and bearings.", columns)}
