"""The stiffened arch in exact geometry: how the forces of its framework are read."""

from typing import TYPE_CHECKING

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import ONE_STEP
from stuessi.bridges.exact import ExactSolver, Span
from stuessi.core.arrays import Array
from stuessi.core.errors import BucklingError
from stuessi.framework.corotational import Forces, X, Y
from stuessi.structures.stiffened_arch.engine import POINTS_OF_A_BAR, ArchEngine, ArchState, buckles
from stuessi.structures.stiffened_arch.skeleton import framework_of

if TYPE_CHECKING:
    from stuessi.structures.stiffened_arch.model import StiffenedArch


class ExactArch(ArchEngine):
    """All loads rise together from nothing, so a loss of stability gives the factor on them all."""

    uniform: Array
    """The load on each freedom from a unit of load per length, brought to the posts."""

    def __init__(self, model: "StiffenedArch", parts: int) -> None:
        super().__init__(model, "exact", parts)
        self.built = framework_of(self.arch, self.girder, self.H)
        self.frame = self.built.frame
        is_pinned = not (self.arch.is_tied and model.springings == "fixed")
        span = Span(self.girder, self.built.girder, (is_pinned, is_pinned))
        self.solver = ExactSolver(self.frame, [span], parts)
        self.probe_tolerance = ONE_STEP
        self.chunk = max(self.solver.chunk // self.built.arch_parts, 1)
        at_posts = self.built.girder[parts:-1:parts]
        self.uniform = self.frame.load(at_posts, Y, np.full((1, len(at_posts)), self.arch.dx[0]))

    def in_bars(self, of_elements: Array) -> Array:
        """The mean over each bar's elements, which are on the last axis."""
        by_bar = of_elements.reshape(*of_elements.shape[:-1], -1, self.built.arch_parts)
        return np.asarray(by_bar.mean(axis=-1))

    def _solve(self, cases: Cases, tolerance: float, near: Array | None) -> ArchState:
        try:
            solution = self.solver.solve(cases, tolerance, near, self.dead_load * self.uniform)
        except BucklingError as error:
            raise buckles("the arch", error.critical_factor or 0.0) from None
        forces = solution.forces
        groups = self.frame.groups
        posts = self.built.with_posts
        lift = self.in_bars(forces.vertical[groups["arch"]].T)
        post_force = -np.diff(lift)  # which is all that a hinged crown has
        post_force[:, posts - 1] = -forces.axial[groups["posts"]].T * np.sign(self.arch.h[posts])
        return ArchState(
            unknowns=solution.state.rows(),
            moment=solution.moment,
            deflection=solution.deflection,
            compression=solution.compression,
            end_shears=solution.shear[:, [0, -1]],
            movement=self.frame.displacement(solution.state.u, self.built.joints, X),
            bearing_movement=self.frame.displacement(
                solution.state.u, self.built.girder[[0, -1]], X
            ),
            thrust=-self.in_bars(forces.horizontal[groups["arch"]].T),
            lift=lift,
            bar_forces=-self.in_bars(forces.axial[groups["arch"]].T),
            arch_moment=self._arch_moment(forces),
            post_force=post_force,
        )

    def _arch_moment(self, forces: Forces) -> Array:
        """No load acts between the joints, so within each beam the moment follows a sine."""
        elements = self.frame.groups["arch"]
        if not self.arch.own_EI:
            return np.empty((forces.axial.shape[1], 0))
        parts = self.built.arch_parts
        places = np.arange(self.model.panels * POINTS_OF_A_BAR + 1) * parts / POINTS_OF_A_BAR
        beam = np.minimum(places.astype(int), self.model.panels * parts - 1)
        s = places - beam
        compression = np.maximum(-forces.axial[elements][beam].T, 0)
        half_waves = self.frame.length[elements][beam, 0] * np.sqrt(compression / self.arch.own_EI)
        half_waves /= np.pi

        def shape(share: Array) -> Array:
            return np.asarray(share * np.sinc(half_waves * share) / np.sinc(half_waves))

        at_starts = forces.start_moment[elements][beam].T
        at_ends = forces.end_moment[elements][beam].T
        moment = at_starts * shape(1 - s) + at_ends * shape(s)
        if self.model.springings == "hinged":
            moment[:, [0, -1]] = 0
        return np.asarray(moment)
