"""What a structure is made of: nodes, members by name, supports and couplings.

x points right and y down, and rotations turn x towards y. Nodes may be made in any order. The
skeleton numbers their freedoms, and makes no member stiffer than `core.rigid` allows.
"""

import math
from collections.abc import Sequence
from dataclasses import fields

import numpy as np

from stuessi.core.arrays import Array, Indices
from stuessi.core.polygon import stepped_rule
from stuessi.core.rigid import rigid_axial_stiffness, rigid_EI
from stuessi.framework.corotational import RESTRAINED, ROTATION, Elements, Framework, X, Y

Values = Array | float
"""One value for each element, or one for all."""


def bending_stiffness(flexibility: Sequence[Array]) -> Array:
    """Invert the beams' flexibilities, as the trapezoid rule gives them.

    Both are shaped (3, beam): at the start, across, and at the end.
    """
    at_start, across, at_end = flexibility
    return np.array([at_end, across, at_start]) / (at_start * at_end - across**2)


class Skeleton:
    """A framework while it is being put together.

    Each member has an `EA`, which is infinite if it keeps its length, and says what it works
    `against`: the stiffness that the rest of the structure sets against its change of length. The
    other arguments are those of `Elements`. Members that share a name form one group.
    """

    def __init__(self) -> None:
        self.points = np.empty((0, 2))
        self._beams: dict[str, list[Elements]] = {}
        self._bars: dict[str, list[Elements]] = {}
        self._supports: list[tuple[Indices, int]] = []
        self._couplings: list[tuple[Indices, Indices, int]] = []

    def nodes(self, x: Values, y: Values) -> Indices:
        """Add nodes, and return their numbers."""
        first = len(self.points)
        self.points = np.vstack([self.points, np.column_stack(np.broadcast_arrays(x, y))])
        return np.arange(first, len(self.points))

    def support(self, nodes: Indices, *directions: int) -> None:
        """Restrain `nodes` in some of the directions X, Y and ROTATION."""
        self._supports += [(nodes, direction) for direction in directions]

    def couple(self, nodes: Indices, leaders: Indices, *directions: int) -> None:
        """Have `nodes` move as their `leaders` do, in some directions."""
        self._couplings += [(nodes, leaders, direction) for direction in directions]

    def lengths(self, start: Indices, end: Indices) -> Array:
        """The distances between nodes, as drawn."""
        return np.asarray(np.hypot(*(self.points[end] - self.points[start]).T))

    def bars(
        self,
        name: str,
        start: Indices,
        end: Indices,
        *,
        EA: Values,
        against: float,
        force: Values = 0.0,
        expansion: float = 0.0,
        misfit: Values = 0.0,
        drawn_under: Values = 0.0,
    ) -> None:
        """Add pin-ended bars.

        One that is `drawn_under` a tension starts without force, and is made as much too short as
        that tension lengthens it.
        """
        axial = np.minimum(EA / self.lengths(start, end), rigid_axial_stiffness(against))
        bars = Elements.of(start, end, axial, force, expansion, misfit - drawn_under / axial)
        self._bars.setdefault(name, []).append(bars)

    def beams(
        self,
        name: str,
        nodes: Indices,
        *,
        EA: Values,
        against: float,
        EI: Values,
        bent_against: float,
        steps: Array | None = None,
        force: Values = 0.0,
        expansion: float = 0.0,
        misfit: Values = 0.0,
        drawn_under: Values = 0.0,
        imposed_curvature: float = 0.0,
        initial_curvature: float = 0.0,
    ) -> None:
        """Add a beam from each of the `nodes` to the next.

        With `steps`, `EI` holds the values between those places. They are horizontal distances from
        the first node, and need not be nodes. `bent_against` is the transverse stiffness that the
        member works against. With EI = 0 the beams pass on no moment.
        """
        start = nodes[:-1]
        end = nodes[1:]
        L = self.lengths(start, end)
        axial = np.minimum(EA / L, rigid_axial_stiffness(against))
        EI = np.minimum(EI, rigid_EI(bent_against, L.sum(), len(L)))
        if steps is None:
            bending = np.outer([4, 2, 4], EI / L)
        else:
            x = self.points[nodes, X] - self.points[nodes[0], X]
            flexibility = stepped_rule(x, steps, np.atleast_1d(EI))
            bending = bending_stiffness(flexibility) * np.diff(x) / L
        if np.any(drawn_under):
            misfit = misfit - drawn_under / axial
        beams = Elements.of(
            start,
            end,
            axial,
            force,
            expansion,
            misfit,
            imposed_curvature,
            initial_curvature,
            *bending,
        )
        self._beams.setdefault(name, []).append(beams)

    def framework(self, longest_step: float = math.inf, least_step: float = 0.0) -> Framework:
        """The finished structure. For the two arguments, see `Framework`."""
        groups = {}
        parts: list[Elements] = []
        count = 0
        for name, members in (self._beams | self._bars).items():
            first = count
            count += sum(len(member.start) for member in members)
            groups[name] = slice(first, count)
            parts += members
        columns = ([vars(part)[field.name] for part in parts] for field in fields(Elements))
        elements = Elements(*map(np.concatenate, columns))
        beams = max(groups[name].stop for name in self._beams)
        freedom = self._numbered_freedoms(elements)
        return Framework(self.points, freedom, elements, beams, groups, longest_step, least_step)

    def _numbered_freedoms(self, elements: Elements) -> Indices:
        """The number of each node's freedoms, shaped (node, direction).

        They run from left to right, so that the stiffness matrix has a narrow band. Nodes with the
        same x keep the order in which they were made.
        """
        free = np.zeros((len(self.points), 3), dtype=bool)
        free[:, [X, Y]] = True
        bends = elements.bending_at_start > 0
        free[elements.start[bends], ROTATION] = True
        free[elements.end[bends], ROTATION] = True
        for nodes, direction in self._supports:
            free[nodes, direction] = False
        for nodes, _, direction in self._couplings:
            free[nodes, direction] = False

        order = np.argsort(self.points[:, X], kind="stable")
        numbers = np.empty(free.shape, dtype=int)
        numbers[order] = np.cumsum(free[order]).reshape(free.shape) - 1
        freedom = np.where(free, numbers, RESTRAINED)
        for nodes, leaders, direction in self._couplings:
            freedom[nodes, direction] = freedom[leaders, direction]
        return freedom
