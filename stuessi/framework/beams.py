"""How stiff the elements are made, and how short a beam must be."""

import math
from collections.abc import Iterable

import numpy as np

from stuessi.core.arrays import Array

RIGID = 1e6
"""How much stiffer than what it works against an element is made, to count as inextensible."""

SHORT = 0.2
"""A beam's L √(N/EI) up to which one cubic follows the bending that its axial force causes."""
SLIGHT = 0.03
"""The angle up to which a beam may bend from its chord."""
MAX_PARTS = 64
MAX_BEAMS = 6000


class TooCoarse(Exception):
    """The girder's panels must be cut into more beams, and the calculation begun again."""

    def __init__(self, parts: int) -> None:
        self.parts = parts


def stiffness_of(at_start: Array, across: Array, at_end: Array) -> tuple[Array, Array, Array]:
    """A beam's `Elements.bending`, from its flexibilities as the trapezoid rule has them."""
    determinant = at_start * at_end - across**2
    return at_end / determinant, across / determinant, at_start / determinant


def ceilings(
    pull: float, length: float, beams: int, EA: Iterable[float], EI: Iterable[float]
) -> tuple[float, float]:
    """The EA and the EI beyond which a member is rigid, and would only drown the others' digits.

    They are far above the softest member's stiffness and the cable's `pull`. A chain of many
    `beams` loses digits by itself, and has fewer to spare.
    """
    force = max(pull, min(*EA, min(EI) / length**2))
    return 1e8 * force, float(np.clip(1e13 / beams**4, 1e3, 1e5)) * force * length**2


def slenderness(N: Array, L2_per_EI: Array | float) -> float:
    """The largest L √(N/EI) of some beams, as a multiple of what is `SHORT`."""
    return math.sqrt(np.abs(N * L2_per_EI).max(initial=0)) / SHORT


def crookedness(bend: Array, chord: Array, parts: int) -> float:
    """How far beams `bend` and their chords turn, as a multiple of what is `SLIGHT`.

    Loads within a beam are taken to act as if its chord had not turned, which matters less with the
    square of the number of `parts`.
    """
    return float(
        max(np.abs(bend).max(initial=0), np.abs(chord).max(initial=0) / (2 * parts)) / SLIGHT
    )


def need_shorter_beams(excess: float, parts: int, panels: int) -> None:
    """Raise `TooCoarse` if the beams are `excess` times too long, and there may be more of them."""
    if excess > 1 and parts < (most := min(MAX_BEAMS // panels, MAX_PARTS)):
        raise TooCoarse(min(math.ceil(1.25 * excess * parts), most))
