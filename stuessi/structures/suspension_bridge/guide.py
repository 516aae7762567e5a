"""From the unknowns of a coarse model of continuous hangers to those of a fine one.

The envelope search runs on the coarse model, whose solutions are then a start for the fine one's.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from scipy import sparse

from stuessi.core.arrays import Array, Indices, lagrange_weights, panel_means
from stuessi.framework.corotational import RESTRAINED, ROTATION, X, Y

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.exact import ExactSuspension


class _Series(NamedTuple):
    """Unknowns of one kind along one span."""

    x: Array
    numbers: Indices
    scale: float = 1.0
    """What their values are proportional to, as a hanger's force is to the panel's width."""


def transfer_matrix(coarse: "ExactSuspension", fine: "ExactSuspension") -> sparse.csr_array:
    """Piecewise cubic Lagrange interpolation, shaped (coarse unknown, fine unknown)."""
    sources = []
    targets = []
    weights = []
    for old, new in zip(_series(coarse), _series(fine)):
        near, weight = lagrange_weights(old.x, new.x, degree=3)
        sources.append(old.numbers[near].ravel())
        targets.append(np.repeat(new.numbers, near.shape[1]))
        weights.append(weight.ravel() * new.scale / old.scale)

    places = np.array([np.concatenate(sources), np.concatenate(targets)])
    is_free = (places != RESTRAINED).all(axis=0)
    # A freedom that two spans share, or cable and deck, has been listed twice.
    places, first = np.unique(places[:, is_free], axis=1, return_index=True)
    shape = (_count_of_unknowns(coarse), _count_of_unknowns(fine))
    return sparse.csr_array((np.concatenate(weights)[is_free][first], tuple(places)), shape)


def _count_of_unknowns(engine: "ExactSuspension") -> int:
    return engine.frame.size + len(engine.frame.length)


def _series(engine: "ExactSuspension") -> Iterator[_Series]:
    frame = engine.frame
    forces = np.arange(frame.size, _count_of_unknowns(engine))
    in_group = {name: forces[elements] for name, elements in frame.groups.items()}
    for number, (name, span) in enumerate(engine.geometry.spans.items()):
        girder_x = engine.girders[name].nodes
        for direction in (X, Y, ROTATION):
            yield _Series(girder_x, frame.freedom[engine.nodes.girders[name], direction])
            yield _Series(span.x, frame.freedom[engine.nodes.cable[span.nodes], direction])
        yield _Series(panel_means(girder_x), in_group["girder"][engine.beams.of(name)])
        yield _Series(panel_means(span.x), in_group["cable"][span.panels])
        yield _Series(span.x[1:-1], in_group["hangers"][span.hangers(number)], span.dx)
    for backstay in in_group.get("backstays", ()):
        yield _Series(np.zeros(1), np.array([backstay]))
