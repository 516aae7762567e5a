"""The exact solution for a stepped bar under point loads, by transfer matrices."""

from typing import Any

import numpy as np
from scipy.linalg import expm
from stuessi import BeamColumn


def exact_column(column: BeamColumn, x: float) -> tuple[float, float]:
    """Moment and deflection at `x`, just before any couple there."""
    start, end = (
        _conditions(column.supports.start, +1),
        _conditions(column.supports.end, -1),
    )
    rows = np.vstack([start, end @ _transfer(column, np.inf)])
    state = np.append(np.linalg.solve(rows[:, :4], -rows[:, 4]), 1)
    w, _, M, _, _ = _transfer(column, x) @ state
    return float(M), float(w)


def _conditions(support: Any, outward: int) -> Any:
    w, rotation, M, V, _ = np.eye(5)
    if not isinstance(support, str):
        return np.array([w, M + outward * support.rotation_spring * rotation])
    pairs = {
        "free": [M, V],
        "pinned": [w, M],
        "fixed": [w, rotation],
        "guided": [rotation, V],
    }
    return np.array(pairs[support])


def _transfer(column: BeamColumn, x: float) -> Any:
    """The matrix that carries (w, rotation, M, V, 1) from the start to `x`."""
    steps = np.cumsum([segment.length for segment in column.segments])
    places = sorted({0.0, *steps, *(load.at for load in column.loads)})
    total = column.axial_factor * sum(load.axial for load in column.loads)
    matrix, N = np.eye(5), -total if column.axial_support == "start" else 0.0
    for here, there in zip(places, [*places[1:], places[-1]]):
        if here >= x:
            break
        for load in (load for load in column.loads if load.at == here):
            matrix[2:4, 4] += load.moment, -load.lateral
            N += column.axial_factor * load.axial
        segment = column.segments[int(np.searchsorted(steps[:-1], here, side="right"))]
        shear = np.array([0, N, 0, 1, 0]) / (1 - N / (segment.GA or np.inf))
        rates = np.zeros((5, 5))
        rates[0] = np.eye(5)[1] + shear / (segment.GA or np.inf)
        rates[1, 2], rates[2] = -1 / segment.EI, shear
        matrix = expm(rates * (min(there, x) - here)) @ matrix
    return matrix
