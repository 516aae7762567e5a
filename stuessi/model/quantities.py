"""The quantities that vary along a member. A kind that has others declares them itself."""

from typing import NamedTuple

from stuessi.model.wording import Name


class Quantity(NamedTuple):
    """A field along a member, or a family of modes."""

    key: str
    """The attribute of a result, and the column of its tables."""
    dimension: str
    """With F for force and L for length."""
    name: Name
    downwards: bool = False
    """Whether positive values are drawn below the axis."""
    compared: bool = False
    """Whether combinations are compared by it."""
    key_in_summary: str = ""
    """Where `Result.summary` has been released with another word than the `name`."""


X = Quantity("x", "L", Name("x"))
MOMENT = Quantity("moment", "F·L", Name("moment"), downwards=True, compared=True)
SHEAR = Quantity("shear", "F", Name("shear"), compared=True)
DEFLECTION = Quantity("deflection", "L", Name("deflection"), downwards=True, compared=True)
AXIAL_FORCE = Quantity("axial_force", "F", Name("axial force"), key_in_summary="axial_force")
DEAD_MOMENT = Quantity("moment_dead", "F·L", Name("dead-load moment"))
MODES = Quantity("modes", "", Name("buckling mode"))

BENDING = (MOMENT, SHEAR, DEFLECTION)
"""The fields of a girder or a bar."""
