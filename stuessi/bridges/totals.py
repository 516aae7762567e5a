"""The values that belong to a whole bridge, and not to a place along its girder."""

from typing import NamedTuple

from stuessi.model.governing import Effect, End, Values
from stuessi.model.wording import Name


class Total(NamedTuple):
    """One such value. The last three attributes are those of `Effect`."""

    key: str
    """The attribute of a result."""
    member: Name
    quantity: Name
    size: int = 1
    """How many values it has."""
    dimension: str = "F"
    only: End | None = None
    heading: str = ""

    def effect(self, values: Values) -> Effect:
        """With its `values` in one result."""
        return Effect(
            self.member, self.quantity, self.dimension, values, only=self.only, heading=self.heading
        )


_CABLE = Name("cable")
_ARCH = Name("arch")

CABLE_FORCE = Total("cable_pull", _CABLE, Name("horizontal pull", "horizontal force H"))
CABLE_TENSION = Total(
    "cable_tension", _CABLE, Name("tension"), only=End.LARGEST, heading="cable tension"
)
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
