"""From the unknowns of a model with few close hangers to those of one with more."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np
from scipy import sparse

from stuessi.core.arrays import Array, Indices, panel_means

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.exact import Exact


def transfer(coarse: "Exact", fine: "Exact") -> sparse.csr_array:
    """The matrix that interpolates each row of unknowns along its span, by cubics."""
    parts = []
    for (x, old, old_share), (at, new, share) in zip(_rows(coarse), _rows(fine)):
        order = min(len(x), 4)
        near = np.clip(np.searchsorted(x, at) - 2, 0, len(x) - order)[:, None] + np.arange(order)
        weights = np.full(near.shape, share / old_share)
        for i, j in zip(*np.nonzero(1 - np.eye(order))):  # Lagrange's polynomials
            weights[:, i] *= (at - x[near[:, j]]) / (x[near[:, i]] - x[near[:, j]])
        parts.append(np.reshape(np.broadcast_arrays(old[near], new[:, None], weights), (3, -1)))
    source, target, weight = np.hstack(parts)
    shape = [engine.frame.size + len(engine.frame.length) for engine in (coarse, fine)]
    kept = (source >= 0) & (target >= 0)
    places = np.array([source, target], dtype=int)[:, kept]
    _, once = np.unique(places, axis=1, return_index=True)
    return sparse.csr_array(
        (weight[kept][once], tuple(places[:, once])), shape=(shape[0], shape[1])
    )


def _rows(engine: "Exact") -> Iterator[tuple[Array, Indices, float]]:
    """Unknowns of one kind in one span: their places, their numbers, and what they scale with."""
    frame, k, g = engine.frame, engine.skeleton, engine.geometry
    force = {n: frame.size + np.arange(len(frame.length))[s] for n, s in frame.groups.items()}
    for name, girder in g.girders.items():
        nodes, beams = engine.beams[name].nodes, engine.row.nodes[name]
        for direction in range(3):
            yield nodes, frame.freedom[k.girder_nodes(name), direction], 1
            yield girder.x, frame.freedom[k.cable[girder.nodes], direction], 1
        yield panel_means(nodes), force["girder"][beams.start : beams.stop - 1], 1
        yield panel_means(girder.x), force["cable"][girder.panels], 1
        yield girder.x[1:-1], force["hangers"][k.hangers(name)], girder.x[1]
    yield from ((np.zeros(1), force[name], 1) for name in g.backstays)
