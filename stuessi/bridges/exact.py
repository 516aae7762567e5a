"""Any bridge in exact geometry: from load cases to the forces in its framework.

A kind says what it is made of, in a `Skeleton` with beams named "girder", and reads its own forces
from the `Solution`. Loads, iteration and the fineness of the girder's beams are handled here.
"""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.girder import Girder
from stuessi.core.arrays import Array, Indices, to_nodes
from stuessi.core.refinement import TooCoarse
from stuessi.framework.corotational import ROTATION, Forces, Framework, Y, nothing_imposed
from stuessi.framework.newton import Equilibrium, Preload, equilibrium

SHORT = 0.2
"""A beam's L √(N/EI) up to which one cubic follows the bending that its axial force causes."""
SLIGHT = 0.03
"""The angle up to which a beam may bend from its chord."""
SPARE = 1.25
"""Beams that are too long are cut so much finer than they need be, to save a further attempt."""
PATH_TOLERANCE = 1e-5
"""For states that are only passed on the way to a loss of stability."""
MAX_PARTS = 64
MAX_BEAMS = 6000

BEAMS_IN_CACHE = 4000
"""The arrays for so many beams, over all cases of a chunk, stay in the processor's cache."""
BEAMS_AT_MOST = 20_000
FEW_CASES = 12
"""A larger bridge still gets this many cases at once, up to `BEAMS_AT_MOST`, to share overheads."""


class Span(NamedTuple):
    """One span of the girder, and its place in the framework."""

    girder: Girder
    nodes: Indices
    pinned: tuple[bool, bool] = (True, True)
    """Whether its start and its end take no moment."""
    is_refined: bool = True
    """Whether its panels are cut into more beams when the forces ask for that."""


class Solution(NamedTuple):
    """Solved cases. The girder's arrays are shaped (case, node or beam), through all spans."""

    state: Equilibrium
    forces: Forces
    moment: Array
    deflection: Array
    compression: Array
    shear: Array
    """The vertical force in each beam, with its own loads taken to its nodes by the lever rule."""


class _Loading(NamedTuple):
    on_freedoms: Array
    fixed_end_moments: Array | None
    """Shaped (first or last node, case, beam); None if no span is loaded directly."""


class ExactSolver:
    """Solves a framework whose girder has so many `parts` to a panel.

    It raises `TooCoarse` if they are too few. `refuse_slack` sees the axial forces of each state
    on the way, shaped (element, case), and raises if they cannot be.
    """

    chunk: int
    """How many cases to solve at once."""

    def __init__(
        self,
        frame: Framework,
        spans: Sequence[Span],
        parts: int,
        refuse_slack: Callable[[Array], None] | None = None,
    ) -> None:
        self.frame = frame
        self.spans = spans
        self.parts = parts
        self._refuse_slack = refuse_slack
        self._preload: Preload | None = None
        self._preload_moments: Array | float = 0.0

        # Neighbouring spans share their node at the tower.
        self.nodes = np.concatenate([*(span.nodes[:-1] for span in spans), spans[-1].nodes[-1:]])
        self._dx = np.concatenate([np.diff(span.girder.nodes) for span in spans])
        self._panels = sum((len(span.nodes) - 1) // span.girder.parts for span in spans)
        self._L_per_EI = np.concatenate([_watched_flexibility(span) for span in spans])
        self._moment_weights = self._weights_of_end_moments()

        cost = len(self._dx) * math.ceil(parts / 3)  # short beams need more iterations
        self.chunk = max(BEAMS_IN_CACHE // cost, min(BEAMS_AT_MOST // cost, FEW_CASES), 1)

    def solve(
        self, cases: Cases, tolerance: float, near: Array | None, further: Array | float = 0.0
    ) -> Solution:
        """`near` are unknowns to start from, and `further` is a load on the freedoms."""
        loading = self._loading(cases)
        imposed = imposed_by(cases)
        state = self._equilibrium(loading.on_freedoms + further, imposed, tolerance, near)
        moments = loading.fixed_end_moments
        if moments is not None:
            moments = moments + self._preload_moments
        solution = self._solution(state, imposed, moments)
        self._require_slight_bending(solution, moments)
        return solution

    def preload(self, case: Cases) -> Solution:
        """Solve one `case`, on top of which all later ones act."""
        loading = self._loading(case)
        state = self._equilibrium(loading.on_freedoms, nothing_imposed(1), 1e-12)
        self._preload = Preload(loading.on_freedoms, state)
        if loading.fixed_end_moments is not None:
            self._preload_moments = loading.fixed_end_moments
        return self._solution(state, nothing_imposed(1), loading.fixed_end_moments)

    def carry(self, case: Cases, factor: float) -> float:
        """The girder's steepest slope under `factor` times a case. Raises if it is not carried."""
        loads = factor * self.loads(case)
        state = self._equilibrium(loads, factor * imposed_by(case), PATH_TOLERANCE)
        deflection = self.frame.displacement(state.u, self.nodes, Y)
        return float(np.abs(np.diff(deflection) / self._dx).max())

    def loads(self, cases: Cases) -> Array:
        """The load on each freedom."""
        return self._loading(cases).on_freedoms

    def follow(self, start: Array, added: Array, imposed: Array) -> Equilibrium:
        """Under the load `start` and all that is `imposed`, and then under the `added` load too.

        The factor of a `BucklingError` is the share of the last step's load that was carried.
        """
        state = self._equilibrium(start, imposed, PATH_TOLERANCE)
        if not added.any():
            return state
        before = Preload(start, state, imposed)
        return equilibrium(
            self.frame,
            added,
            np.zeros_like(imposed),
            PATH_TOLERANCE,
            self._check,
            preload=before,
            ends_at_turn=True,
        )

    def slenderness(self, axial_force: Array) -> float:
        """The largest L √(N/EI) of the beams, as a multiple of what is `SHORT`."""
        return math.sqrt(np.abs(axial_force * self._L_per_EI * self._dx).max(initial=0)) / SHORT

    def _equilibrium(
        self, load: Array, imposed: Array, tolerance: float, near: Array | None = None
    ) -> Equilibrium:
        return equilibrium(self.frame, load, imposed, tolerance, self._check, near, self._preload)

    def _check(self, N: Array) -> None:
        if self._refuse_slack:
            self._refuse_slack(N)
        self._require_shorter_beams(self.slenderness(N[self.frame.groups["girder"]].T))

    def _loading(self, cases: Cases) -> _Loading:
        """Consistent nodal loads: the lever rule, and the fixed-end forces of direct loading."""
        loads = []
        moments = []
        for girder, nodes, *_ in self.spans:
            if not girder.direct:
                hangers = slice(None, None, girder.parts)
                first, last = cases.on_panels(girder.span, girder.nodes[hangers], bearings=False)
                loads.append(self.frame.load(nodes[hangers], Y, to_nodes(first, last)))
                moments.append(np.broadcast_to(0.0, (2, len(cases), len(nodes) - 1)))
                continue
            first, last = cases.on_panels(girder.span, girder.nodes, bearings=False)
            couples = girder.fixed_end_moments(cases)
            shear = couples.sum(axis=0) / np.diff(girder.nodes)
            loads.append(self.frame.load(nodes, Y, to_nodes(first + shear, last - shear)))
            loads.append(self.frame.load(nodes, ROTATION, to_nodes(*couples)))
            moments.append(couples)
        on_freedoms = sum(loads[1:], loads[0])
        if any(span.girder.direct for span in self.spans):
            return _Loading(on_freedoms, np.concatenate(moments, axis=-1))
        return _Loading(on_freedoms, None)

    def _solution(self, state: Equilibrium, imposed: Array, couples: Array | None) -> Solution:
        forces = self.frame.forces(*state, imposed)
        girder = self.frame.groups["girder"]
        at_start = forces.start_moment[girder].T
        at_end = forces.end_moment[girder].T
        shear = forces.vertical[girder].T
        if couples is not None:
            at_start = at_start - couples[0]
            at_end = at_end + couples[1]
            shear = shear + couples.sum(axis=0) / self._dx
        return Solution(
            state,
            forces,
            moment=to_nodes(at_start, at_end) * self._moment_weights,
            deflection=self.frame.displacement(state.u, self.nodes, Y),
            compression=-state.N[girder].T,
            shear=shear,
        )

    def _weights_of_end_moments(self) -> Array:
        """A node's moment is the mean of those of its beams, and exactly zero at a pin."""
        beams = np.ones(len(self._dx))
        weights = 1 / to_nodes(beams, beams)
        first = 0
        for span in self.spans:
            last = first + len(span.nodes) - 1
            for node, is_pinned in zip((first, last), span.pinned):
                if is_pinned:
                    weights[node] = 0
            first = last
        return weights

    def _require_slight_bending(self, solution: Solution, couples: Array | None) -> None:
        """A beam must bend little from its chord.

        Its own loads act as if the chord had not turned, which matters less the more parts it has.
        """
        at_nodes = np.abs(solution.moment).max(axis=0)
        moment = np.maximum(at_nodes[:-1], at_nodes[1:])
        chord_rotation = 0.0
        if couples is not None:
            moment = moment + np.abs(couples).max(axis=1).sum(axis=0)
            slopes = np.diff(solution.deflection) / self._dx
            chord_rotation = np.abs(slopes[:, self._L_per_EI > 0]).max(initial=0)
        end_rotation = (moment * self._L_per_EI / 2).max()
        self._require_shorter_beams(max(end_rotation, chord_rotation / (2 * self.parts)) / SLIGHT)

    def _require_shorter_beams(self, excess: float) -> None:
        """Raise if the beams are `excess` times too long, and there may be more of them."""
        most = min(MAX_BEAMS // self._panels, MAX_PARTS)
        if excess > 1 and self.parts < most:
            raise TooCoarse(min(math.ceil(SPARE * excess * self.parts), most))


def imposed_by(cases: Cases) -> Array:
    """The cases' temperatures, and the whole of all misfits, as the framework takes them."""
    return np.array([cases.temperature, np.ones(len(cases))])


def _watched_flexibility(span: Span) -> Array:
    """L/EI of each beam; or zero, so that it never asks for more parts."""
    _, across, _ = span.girder.flexibility()
    if not span.is_refined:
        return np.zeros_like(across)
    return 6 * across  # the flexibility across a beam is L/6EI
