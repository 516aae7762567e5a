"""What a structure is made of: nodes, members by name, supports and couplings.

x points right and y down, and rotations turn x towards y. Nodes may be made in any order. The
skeleton numbers their freedoms, and makes no member stiffer than `core.rigid` allows.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import fields

import numpy as np

from stuessi.core.arrays import Array, Indices
from stuessi.core.polygon import stepped_rule
from stuessi.core.rigid import UNEVEN, rigid_axial_stiffness, rigid_EI
from stuessi.framework.corotational import RESTRAINED, ROTATION, Elements, Framework, X, Y
from stuessi.framework.stability import softest_mode

Values = Array | float
"""One value for each element, or one for all."""
_Member = Callable[[float], Elements]
"""From a factor on what a member works against to its elements."""

BEAM_MODE = 100
"""A simple beam's stiffness in its first mode is about so many times EI/l³, namely π⁴."""
MOST_REBUILDS = 4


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

    What members work against is reckoned from a `reference` stiffness, that of the softest part. A
    soft part may be no more than a hinge, however. Given that reference, the skeleton checks it.
    """

    def __init__(self, reference: float = math.inf) -> None:
        self.reference = reference
        self._EI: list[float] = []
        self.points = np.empty((0, 2))
        self._beams: dict[str, list[_Member]] = {}
        self._bars: dict[str, list[_Member]] = {}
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

        def bars(scale: float) -> Elements:
            stiffest = rigid_axial_stiffness(scale * against)
            axial = np.minimum(EA / self.lengths(start, end), stiffest)
            return Elements.of(start, end, axial, force, expansion, misfit - drawn_under / axial)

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
        along: Array | None = None,
        force: Values = 0.0,
        expansion: float = 0.0,
        misfit: Values = 0.0,
        drawn_under: Values = 0.0,
        imposed_curvature: float = 0.0,
        initial_curvature: float = 0.0,
    ) -> None:
        """Add a beam from each of the `nodes` to the next.

        With `steps`, `EI` holds the values between those places. They need not be nodes, and are
        measured as the nodes' places `along` the member are: by default horizontally from the
        first. `bent_against` is the transverse stiffness that the member works against. With EI = 0
        the beams pass on no moment.
        """
        start = nodes[:-1]
        end = nodes[1:]
        L = self.lengths(start, end)
        x = self.points[nodes, X] - self.points[nodes[0], X] if along is None else along
        self._EI += np.ravel(EI).tolist()

        def beams(scale: float) -> Elements:
            axial = np.minimum(EA / L, rigid_axial_stiffness(scale * against))
            capped = np.minimum(EI, rigid_EI(scale * bent_against, L.sum(), len(L)))
            if steps is None:
                bending = np.outer([4, 2, 4], capped / L)
            else:
                flexibility = stepped_rule(x, steps, np.atleast_1d(capped))
                bending = bending_stiffness(flexibility) * np.diff(x) / L
            too_long = misfit - drawn_under / axial if np.any(drawn_under) else misfit
            strains = (expansion, too_long, imposed_curvature, initial_curvature)
            return Elements.of(start, end, axial, force, *strains, *bending)

        self._beams.setdefault(name, []).append(beams)

    def framework(self, longest_step: float = math.inf, least_step: float = 0.0) -> Framework:
        """The finished structure. For the two arguments, see `Framework`.

        If its softest mode shows that it is far stiffer than the `reference`, all that is rigid is
        made as much stiffer.
        """
        scale = 1.0
        frame = self._assembled(scale, longest_step, least_step)
        if math.isinf(self.reference) or max(self._EI) < UNEVEN * min(self._EI):
            return frame
        for _ in range(MOST_REBUILDS):
            shown = softest_mode(frame) / (BEAM_MODE * self.reference)
            if shown < UNEVEN * scale:
                break
            scale = shown
            frame = self._assembled(scale, longest_step, least_step)
        return frame

    def _assembled(self, scale: float, longest_step: float, least_step: float) -> Framework:
        groups = {}
        parts: list[Elements] = []
        count = 0
        for name, members in (self._beams | self._bars).items():
            first = count
            made = [member(scale) for member in members]
            count += sum(len(elements.start) for elements in made)
            groups[name] = slice(first, count)
            parts += made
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
