"""How stiff a member must be to count as rigid.

A member that keeps its length, or that the user has made enormously stiff, would drown the digits
of all others. So no member is made stiffer than it need be (the penalty method). What it is held
against is the stiffness of the rest of the structure, as that member feels it.
"""

from collections.abc import Iterable

import numpy as np

RIGID = 1e8
"""An element that is so many times as stiff as what it works against counts as rigid.

This is the square-root rule for penalty weights. What the element still gives, and what rounding
loses beside it, then both lie near the square root of the machine's precision.
"""

UNEVEN = 30
"""If stiffnesses differ by this ratio, the softest may not be what the rest work against."""
STIFFEST_BEAM = 1e5
"""The same ratio for a whole member in bending, with EI/l³ for its stiffness."""
SOFTEST_RIGID_BEAM = 1e3
"""That ratio goes no lower than this, however many beams the member has."""
ROUNDING_BUDGET = 1e13
"""A row of n beams loses digits by itself, as n⁴. With the ratio that must stay below this."""


def reference_force(
    dead_force: float, span: float, EA: Iterable[float], EI: Iterable[float]
) -> float:
    """A structure's stiffness against transverse load, times its `span`.

    That is the least of its members' EA and EI/l², or its horizontal force under dead load.
    """
    return max(dead_force, min([*EA, min(EI) / span**2]))


def rigid_axial_stiffness(against: float) -> float:
    """The EA/L of an element that is rigid `against` a stiffness, in force per length."""
    return RIGID * against


def rigid_EI(against: float, length: float, beams: int) -> float:
    """The EI of a member of so many `beams` that is rigid `against` a transverse stiffness."""
    ratio = np.clip(ROUNDING_BUDGET / beams**4, SOFTEST_RIGID_BEAM, STIFFEST_BEAM)
    return float(ratio * against * length**3)
