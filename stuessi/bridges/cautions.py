"""The warnings and notes that several kinds of bridge share."""

from collections.abc import Iterator

import numpy as np

from stuessi.core.arrays import Array
from stuessi.model.wording import Caution

STEEPEST = 0.5
HEAVIEST_CABLE = 0.4
"""The share of the dead load that a cable of unknown weight is feared to have."""
STIFF_GIRDER = 3
"""Up to this l √(H/EI) first-order theory is of some use."""

LOADS_LEFT_OUT = Caution(
    "loads-left-out",
    "the traffic acts in place of [[loads]]; if those are permanent, set traffic.with_loads = true",
)
LIMITS_WITHOUT_TRAFFIC = Caution(
    "traffic-unchecked",
    "the utilisations are under [[loads]], without the traffic; the envelope has those under it",
)
DEAD_LOADS_LEFT_OUT = Caution(
    "dead-loads-left-out",
    'the traffic acts in place of [[loads]], so those of the case "dead" are left out; set '
    "traffic.with_loads = true",
)


def may_be_slack(share_left: float, cable_weight: float | None) -> Iterator[Caution]:
    """`share_left` is the least that a hanger keeps of its tension under dead load."""
    if cable_weight is None and share_left < HEAVIEST_CABLE:
        yield Caution(
            "may-be-slack",
            "a hanger loses so much of its tension that it may be slack, since the cable's own "
            "weight does not pass through it; give cable.weight",
        )


def too_steep(deflection: Array, dx: Array | float) -> Iterator[Caution]:
    """From the deflections of a girder's nodes, which are `dx` apart."""
    if np.abs(np.diff(deflection) / dx).max() > STEEPEST:
        yield Caution(
            "steep-girder",
            f"the girder's slope exceeds {STEEPEST}; no girder that bends so far stays elastic, "
            "so check its stiffness and loads",
        )


def too_slender(theory: str, slenderness: float) -> Iterator[Caution]:
    """`slenderness` is l √(H/EI)."""
    if theory == "elastic" and slenderness > STIFF_GIRDER:
        yield Caution(
            "first-order-overstates",
            'first-order theory ("elastic") overstates the moments of so slender a girder; use '
            'theory = "exact"',
        )


def no_longitudinal_force(theory: str, hangers: str) -> Caution:
    """The note of a theory in which nothing pushes the girder along the span."""
    return Caution(
        "no-longitudinal-force",
        f'the theory "{theory}" keeps the {hangers} upright, and so misses the longitudinal force '
        'on the bearing that restrains the girder; theory = "exact" gives it',
    )
