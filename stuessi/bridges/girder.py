"""A girder that is loaded only at its hangers: its moments are straight between them."""

from typing import NamedTuple

import numpy as np

from stuessi.core.arrays import Array, Indices, interpolation, peak
from stuessi.core.polygon import between_nodes
from stuessi.core.refinement import in_parts

LEAST_STATIONS = 48


class HungGirder(NamedTuple):
    """The nodes, the places at which the stiffness changes, and its values."""

    nodes: Array
    steps: Array
    EI: Array

    @property
    def stations(self) -> Array:
        """The nodes and, if they are few, points between them."""
        return in_parts(self.nodes, -(-LEAST_STATIONS // (len(self.nodes) - 1)))

    def panel(self, x: Array) -> Indices:
        """The panel of each place. Where `x` holds a node twice, the first is in the left one."""
        just_left = np.append(np.diff(x) == 0, False) & np.isin(x, self.nodes)
        return np.searchsorted(self.nodes[1:-1], x, side="right") - just_left

    def fields(self, x: Array, M: Array, w: Array) -> list[Array]:
        """Moment, shear and deflection at `x`, from the nodes' moments and deflections."""
        shear = (np.diff(M) / np.diff(self.nodes))[..., self.panel(x)]
        deflection = between_nodes(self.nodes, x, self.steps, self.EI)(M, w)
        return [interpolation(self.nodes, x)(M), shear, deflection]

    def grid(self, M: Array, w: Array) -> Array:
        """Places that are dense enough to draw the deflection of one case."""
        sagitta = self.stations[1] ** 2 / 8 * peak(M) / self.EI.min()
        parts = np.clip(np.ceil(np.sqrt(sagitta / (5e-4 * peak(w) + 1e-300))), 1, 64)
        return in_parts(self.stations, int(parts))
