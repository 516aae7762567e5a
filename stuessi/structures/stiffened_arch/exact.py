"""The stiffened arch in exact geometry: what it is made of, and how its forces are read."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.exact import ExactSolver, Span
from stuessi.bridges.girder import Girder
from stuessi.core.arrays import Array, Indices
from stuessi.core.errors import BucklingError
from stuessi.core.rigid import reference_force
from stuessi.framework.corotational import Framework, X, Y
from stuessi.framework.skeleton import Skeleton
from stuessi.structures.stiffened_arch.arch import Arch
from stuessi.structures.stiffened_arch.engine import ArchEngine, ArchState, buckles

if TYPE_CHECKING:
    from stuessi.structures.stiffened_arch.model import StiffenedArch


class Nodes(NamedTuple):
    """The arch's nodes in its skeleton."""

    girder: Indices
    joints: Indices
    with_posts: Indices
    """The numbers of the joints that have a post. A hinged crown has none."""


def framework_of(arch: Arch, girder: Girder, H: float) -> tuple[Framework, Nodes]:
    """With y pointing down from the girder.

    The members start without force. The dead load, whose thrust is `H`, is applied with all others,
    and each member is made as much too long as that shortens it, so that it ends as drawn.
    """
    model = arch.model
    given_EA = [model.arch_EA] if model.arch_EA else []
    against = reference_force(H, model.span, given_EA, model.EI) * model.span / model.rise**2

    skeleton = Skeleton()
    deck = skeleton.nodes(girder.nodes, 0.0)
    joints = skeleton.nodes(arch.x, arch.h)
    at_posts = deck[:: girder.parts]
    posts = 1 + np.flatnonzero(arch.h[1:-1])

    skeleton.beams(
        "girder",
        deck,
        EA=np.inf,
        against=against,
        EI=girder.EI,
        steps=girder.steps,
        bent_against=against,
        drawn_under=H if arch.is_tied else 0.0,
    )
    skeleton.bars(
        "arch",
        joints[:-1],
        joints[1:],
        EA=model.arch_EA or np.inf,
        against=against,
        expansion=model.thermal_expansion,
        drawn_under=-H * arch.length / arch.dx,
    )
    skeleton.bars(
        "posts",
        at_posts[posts],
        joints[posts],
        EA=np.inf,
        against=against,
        drawn_under=H * np.diff(arch.tan)[posts - 1] * np.sign(arch.h[posts]),
    )

    springings = joints[[0, -1]]
    bearings = deck[[0, -1]]
    skeleton.support(bearings, Y)
    skeleton.support(springings, Y)
    if model.girder != "sliding":
        skeleton.support(bearings[:1], X)
    if arch.is_tied:
        skeleton.couple(springings, bearings, X)
    else:
        skeleton.support(springings, X)
    if model.joined:
        directions = (X, Y) if model.crown_post == 0 else (X,)
        skeleton.couple(joints[[arch.crown]], at_posts[[arch.crown]], *directions)

    shortest_post = np.abs(arch.h[posts]).min()
    longest_step = float(np.clip(shortest_post / 2, model.rise / 100, model.rise / 5))
    frame = skeleton.framework(longest_step, least_step=1e-10 * model.rise)
    return frame, Nodes(deck, joints, posts)


class ExactArch(ArchEngine):
    """All loads rise together from nothing, so a loss of stability gives the factor on them all."""

    def __init__(self, model: "StiffenedArch", parts: int) -> None:
        super().__init__(model, "exact", parts)
        self.frame, self.nodes = framework_of(self.arch, self.girder, self.H)
        self.solver = ExactSolver(self.frame, [Span(self.girder, self.nodes.girder)], parts)
        self.chunk = self.solver.chunk
        at_posts = self.nodes.girder[parts:-1:parts]
        on_each = np.full((1, len(at_posts)), self.dead_load * self.arch.dx[0])
        self._dead_load = self.frame.load(at_posts, Y, on_each)

    def _solve(self, cases: Cases, tolerance: float, near: Array | None) -> ArchState:
        try:
            solution = self.solver.solve(cases, tolerance, near, self._dead_load)
        except BucklingError as error:
            raise buckles("the arch", error.critical_factor or 0.0) from None
        forces = solution.forces
        groups = self.frame.groups
        posts = self.nodes.with_posts
        lift = forces.vertical[groups["arch"]].T
        post_force = -np.diff(lift)  # which is all that a hinged crown has
        post_force[:, posts - 1] = -forces.axial[groups["posts"]].T * np.sign(self.arch.h[posts])
        return ArchState(
            unknowns=solution.state.rows(),
            moment=solution.moment,
            deflection=solution.deflection,
            compression=solution.compression,
            end_shears=solution.shear[:, [0, -1]],
            movement=self.frame.displacement(solution.state.u, self.nodes.joints, X),
            thrust=-forces.horizontal[groups["arch"]].T,
            lift=lift,
            post_force=post_force,
        )
