"""What the stiffened arch is made of, as a framework."""

from typing import NamedTuple

import numpy as np

from stuessi.bridges.girder import Girder
from stuessi.core.arrays import Array, Indices
from stuessi.core.refinement import in_parts
from stuessi.core.rigid import reference_force
from stuessi.framework.corotational import ROTATION, Framework, X, Y
from stuessi.framework.skeleton import Skeleton
from stuessi.structures.stiffened_arch.arch import Arch

ARCH_BEAMS = 200
"""An arch that bends has about so many, but from 4 to 8 between two joints."""


class Built(NamedTuple):
    """The framework, and what is where in it."""

    frame: Framework
    girder: Indices
    joints: Indices
    with_posts: Indices
    """The numbers of the joints that have a post. A hinged crown has none."""
    arch_parts: int
    """The elements from one joint to the next."""
    unit_forces: Array
    """The tension in each element under the uniform load that gives a thrust of 1."""


def framework_of(arch: Arch, girder: Girder, H: float) -> Built:
    """With y pointing down from the girder.

    The members start without force. The dead load, whose thrust is `H`, is applied with all others,
    and each member is made as much too long as that shortens it, so that it ends as drawn.
    """
    model = arch.model
    bends = model.arch_joints == "rigid"
    parts = int(np.clip(ARCH_BEAMS // model.panels, 4, 8)) if bends else 1
    posts = 1 + np.flatnonzero(arch.h[1:-1])
    unit_forces = {
        "girder": np.full(len(girder.nodes) - 1, 1.0 if arch.is_tied else 0.0),
        "arch": np.repeat(-arch.length / arch.dx, parts),
        "posts": np.diff(arch.tan)[posts - 1] * np.sign(arch.h[posts]),
    }
    given_EA = [model.arch_EA] if model.arch_EA else []
    force = reference_force(H, model.span, given_EA, [min(model.EI) + arch.own_EI])
    against = force * model.span / model.rise**2  # force/l across, with the lever l/f, twice

    skeleton = Skeleton(reference=force / model.span)
    deck = skeleton.nodes(girder.nodes, 0.0)
    along_arch = skeleton.nodes(in_parts(arch.x, parts), in_parts(arch.h, parts))
    joints = along_arch[::parts]
    at_posts = deck[:: girder.parts]
    skeleton.beams(
        "girder",
        deck,
        EA=model.girder_EA or np.inf,
        against=against,
        EI=girder.EI,
        steps=girder.steps,
        bent_against=against,
        drawn_under=H * unit_forces["girder"],
    )
    if bends:
        skeleton.beams(
            "arch",
            along_arch,
            EA=model.arch_EA or np.inf,
            against=against,
            EI=arch.own_EI,
            bent_against=against,
            expansion=model.thermal_expansion,
            drawn_under=H * unit_forces["arch"],
        )
    else:
        skeleton.bars(
            "arch",
            joints[:-1],
            joints[1:],
            EA=model.arch_EA or np.inf,
            against=against,
            expansion=model.thermal_expansion,
            drawn_under=H * unit_forces["arch"],
        )
    skeleton.bars(
        "posts",
        at_posts[posts],
        joints[posts],
        EA=model.post_EA or np.inf,
        against=against,
        drawn_under=H * unit_forces["posts"],
    )

    springings = joints[[0, -1]]
    bearings = deck[[0, -1]]
    at_springings = (X, ROTATION) if model.springings == "fixed" else (X,)
    skeleton.support(bearings, Y)
    skeleton.support(springings, Y)
    if model.girder != "sliding":
        skeleton.support(bearings[:1], X)
    if arch.is_tied:
        skeleton.couple(springings, bearings, *at_springings)
    else:
        skeleton.support(springings, *at_springings)
    if model.joined:
        directions = (X, Y) if model.crown_post == 0 else (X,)
        skeleton.couple(joints[[arch.crown]], at_posts[[arch.crown]], *directions)

    shortest_post = np.abs(arch.h[posts]).min()
    longest_step = float(np.clip(shortest_post / 2, model.rise / 100, model.rise / 5))
    frame = skeleton.framework(longest_step, least_step=1e-10 * model.rise)
    forces = np.concatenate([unit_forces[name] for name in frame.groups])
    return Built(frame, deck, joints, posts, parts, forces)
