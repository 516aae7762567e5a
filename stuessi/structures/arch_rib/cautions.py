"""When a rib's answer may not be what was meant, or not be true."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from stuessi.core.arrays import Array, peak, running_sum
from stuessi.model.places import into_supports
from stuessi.structures.arch_rib.mesh import SAME_PLACE, Mesh

if TYPE_CHECKING:
    from stuessi.structures.arch_rib.model import ArchRib

LARGE_TURN = 0.07
"""In a rib far from buckling, the theory is good to 1 % up to this slope, twist or tilt."""


def notes(model: "ArchRib", lateral: Array, in_plane: Array | None) -> Iterator[str]:
    """From the critical factors out of the plane and in it: which governs, and what is left out."""
    if in_plane is None:
        yield (
            "only buckling out of the arch's plane is checked; the rib may buckle earlier in its "
            "own plane, for which give EI_in_plane"
        )
    elif lateral.size or in_plane.size:
        first = in_plane.min(initial=np.inf) < lateral.min(initial=np.inf)
        yield f"buckling {'in' if first else 'out of'} the arch's plane governs"
    if model.twin_ribs:
        yield (
            "the twin ribs are taken as one that deforms in shear; the forces in their battens, "
            "and the buckling of one rib alone in its plane, are not checked"
        )


def of_model(mesh: Mesh) -> Iterator[str]:
    """Loads that do nothing, and shapes or supports that the model takes otherwise than given."""
    model = mesh.model
    idle = list(_idle_loads(mesh))
    pushes = model.in_plane != "sliding" and any(key.endswith("horizontal") for key in idle)
    yield from into_supports(idle, '; in_plane = "sliding" lets the left end move' * pushes)
    for number, load in enumerate(model.distributed_loads, start=1):
        left, right = mesh.x[[0, -1]]
        start, end = (a if a is not None else b for a, b in ((load.start, left), (load.end, right)))
        if end - start < 2 * SAME_PLACE * mesh.s.sum():
            yield f"distributed_loads[{number}] is too short to be seen; give it as a point load"
    if mesh.held[1:-1].any():
        yield "the deck meets the rib, and is taken to hold it sideways there"
    if (twin := model.twin_ribs) and not twin.buckling_length:
        along = running_sum(mesh.s) / twin.batten_spacing
        braces = np.union1d(along[mesh.springs > 0], along[[0, -1]])
        if along[-1] < 9.5 or np.diff(braces).min() < 2.5:
            yield (
                "so few battens lie between the rib's supports that twin ribs are stiffer than one "
                "that deforms in shear; the critical factor may be much too low"
            )
    if model.in_plane != "sliding" and 1e-14 < mesh.rise < 0.02:
        if mesh.straight:
            yield "the points lie so nearly on a line that the rib is taken as a straight bar"
        elif not model.EA:
            yield "so flat an arch loses much or all of its thrust to axial strain; give EA"


def of_movement(mesh: Mesh, z: Array, twist: Array, share_of_critical: float) -> Iterator[str]:
    """The theory's error grows with the square of the turns, and is amplified near buckling."""
    apart, leaning = mesh.s > 1e-6 * mesh.s.sum(), mesh.lean != 0
    turns = {
        "lateral slope": peak(np.diff(z)[apart] / mesh.s[apart]),
        "twist": peak(twist.ravel()),
        "hangers' or posts' tilt": np.abs(z[leaning] / mesh.h[leaning]).max(initial=0),
    }
    name = max(turns, key=lambda name: float(turns[name]))
    if turns[name] > LARGE_TURN / np.sqrt(1 + share_of_critical / (1 - share_of_critical) / 2):
        yield (
            f"the rib's {name} reaches {turns[name]:.2g}, which is not small as this theory needs "
            "it to be; the effects of the lateral loads may be far from the true ones"
        )


def _idle_loads(mesh: Mesh) -> Iterator[str]:
    model, axis = mesh.model, mesh.model.axis
    places = axis.where(np.array([load.at for load in model.loads], dtype=float)) / axis.corners[-1]
    for i in np.flatnonzero(np.minimum(places, 1 - places) <= SAME_PLACE):
        slides = model.in_plane == "sliding" and places[i] < 0.5
        taken = {"vertical": True, "horizontal": not slides, "lateral": True}
        for key, held in (taken | {"moment": model.in_plane == "fixed"}).items():
            if held and getattr(model.loads[i], key):
                yield f"loads[{i + 1}].{key}"
