"""What the sweeps of both bridges share."""

import numpy as np

from tests.sweeps.verdict import limit, spread

PLACES = 4
"""In each panel, at which a load may stand or end."""


def traffic(rng, length, panels, dead_load, span="main"):
    """A line load, now and then upwards, and perhaps a wheel."""
    places = panels * PLACES
    start, end = np.sort(rng.choice(places + 1, 2, replace=False)) * length / places
    p = dead_load * spread(rng, 0.03, 1.5) * rng.choice([1, -0.8], p=[0.9, 0.1])
    line = {"span": span, "intensity": p, "start": start * rng.integers(2), "end": end}
    wheel = {"span": span, "force": dead_load * length * spread(rng, 0.002, 0.1)}
    return [line, wheel | {"at": rng.integers(1, places) * length / places}][: rng.integers(1, 3)]


def fields(x, coarse, fine, floors):
    """The limit of the peer's moments and deflections on two meshes, and its shears."""
    M, w = (limit(a, b[::2], floors[n]) for a, b, n in zip(coarse, fine, ("moment", "deflection")))
    return {"moment": M, "shear": None if M is None else np.diff(M) / np.diff(x), "deflection": w}


def floors_of(length, dead_load):
    """Far below what matters in a bridge; the peer's stiff parts yield by more than rigid ones."""
    weight = dead_load * length
    return {"moment": 1e-5 * weight * length, "shear": 1e-3 * weight, "deflection": 2e-5 * length}
