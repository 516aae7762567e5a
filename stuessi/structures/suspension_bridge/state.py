"""A suspension bridge under some load cases, as any theory finds it."""

from dataclasses import dataclass

from stuessi.bridges.rows import State
from stuessi.core.arrays import Array


@dataclass(frozen=True)
class SuspensionState(State):
    """Arrays shaped (case, node or panel) over the whole row.

    The girder's moment, deflection and compression follow its beams, of which a panel may have
    several.
    """

    moment: Array
    deflection: Array
    cable_movement: Array
    pull: Array
    """The cable's horizontal force in each panel."""
    cable_shear: Array
    """Its vertical force."""
    hanger_force: Array
    hanger_lift: Array
    """The vertical part of that force."""
    hanger_tilt: Array
    girder_shear: Array
    """The vertical force in the girder, which in exact geometry is not quite dM/dx."""
    first_load: Array
    """What each panel's loads pass to its first node, by the lever rule."""
    last_load: Array
    compression: Array
    """In the girder, from the tilted hangers. Only exact geometry has any."""
