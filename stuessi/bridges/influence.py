"""The tangent system: how a bridge answers a small further load.

It is found by central differences of the theory's own solution, so it is every theory's own.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import Engine, S
from stuessi.bridges.layout import Layout
from stuessi.bridges.many import Many, named
from stuessi.core.arrays import Array

TRIAL_LOAD = 2e-5
"""As a fraction of the dead weight."""
FINE_TOLERANCE = 1e-10
"""For iterations whose results are then subtracted."""


@dataclass(frozen=True, kw_only=True, eq=False)
class InfluenceLines(Many):
    """A row is the answer to one unit load, so each column is an influence line."""

    load_span: list[str]
    """The span on which each unit load stands."""
    load_at: Array
    """Its place on that span."""

    def _labels(self) -> dict[str, Any]:
        return {"load_span": self.load_span, "load_at": self.load_at}


def influence_lines(engine: Engine[S], base: Cases, warnings: tuple[str, ...]) -> InfluenceLines:
    """All values from a unit load at each of the load points, added to the one case `base`."""
    span, at = engine.load_points()
    trial, count = TRIAL_LOAD * engine.dead_weight, len(at)
    cases = base.take(np.zeros(2 * count, dtype=int)).with_points(
        np.arange(2 * count), np.tile(span, 2), np.tile(at, 2), np.repeat([trial, -trial], count)
    )
    chunks = engine.chunks(cases, None, FINE_TOLERANCE)
    down, up = np.split(np.concatenate([engine.values(state, part) for part, state in chunks]), 2)
    return InfluenceLines(
        **named(Layout(engine), (down - up) / (2 * trial)),
        load_span=[list(engine.stations)[i] for i in span],
        load_at=at,
        warnings=warnings,
    )
