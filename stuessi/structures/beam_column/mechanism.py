"""Whether a bar's supports hold it, and if not, what moves."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from stuessi.structures.beam_column.model import BeamColumn


def mechanism(model: "BeamColumn") -> Iterator[str]:
    """The fault of a bar that can move as a chain of rigid pieces."""
    (start, end), length = model.supports.ends(), model.length
    joints = np.sort([0, *(hinge.at for hinge in model.hinges), length])
    held = [0.0] * start.held + [length] * end.held
    held += [support.at for support in model.inner_supports if support.spring != 0]
    if not held:
        yield "supports: the bar is a mechanism, free to move sideways; pin or fix one end"
        return
    unit = np.eye(len(joints))  # each row moves one joint
    restraints = [np.transpose([np.interp(held, joints, shape) for shape in unit])]
    restraints += [
        unit[i] - unit[j] for s, i, j in ((start, 0, 1), (end, -1, -2)) if s.rotation_spring
    ]
    _, sizes, shapes = np.linalg.svd(np.vstack(restraints))
    if (rank := int((sizes > 1e-11).sum())) == len(joints):
        return
    kinks = np.abs(np.diff(np.diff(shapes[rank:]) / np.diff(joints) * length)).max(
        axis=0, initial=0
    )
    folding = joints[1:-1][kinks > 1e-8]
    if not folding.size:
        yield "supports: the bar is a mechanism, free to turn; fix one end or hold both"
        return
    number = 1 + [hinge.at for hinge in model.hinges].index(folding[0])
    yield (
        f"hinges[{number}]: the bar is a mechanism, free to fold at x = {folding[0]:g}; add an "
        "inner support, or fix an end"
    )
