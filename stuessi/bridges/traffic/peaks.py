"""Where an envelope may peak between its stations, as under a wheel between two hangers."""

import numpy as np

from stuessi.bridges.engine import S, Stations
from stuessi.bridges.traffic.records import MAXIMA, MINIMA, Records
from stuessi.core.arrays import Array
from stuessi.model.quantities import DEFLECTION, MOMENT

MISSED_PEAK = 3e-3
"""Further stations are wanted if a span's extreme may be this share of the field's peak higher,"""
MISSED_HUMP = 1e-2
"""or if the envelope may be so much higher between any two stations."""
NOTICEABLE = 5e-4
"""Every hump of this height then gets a station."""
NEAREST = 0.05
"""A new station keeps this share of its interval from the old ones."""


def further_stations(records: Records[S], is_first_look: bool) -> dict[str, Array]:
    """The places in each span at which the search should go on; nothing if none is worth it.

    After the first look, only a span's extreme is followed further, until it is found.
    """
    places: dict[str, list[float]] = {span: [] for span in records.engine.spans}
    is_worth_it = False
    for field in (MOMENT, DEFLECTION):
        size = np.abs(records.best[:, records.layout.field_blocks[field]]).max()
        for span, stations in records.engine.spans.items():
            bounds = records.best[:, records.layout.fields[field][span]]
            curves = list(bounds)
            dead = records.engine.moment_dead(stations.x) if field == MOMENT else None
            if dead is not None:
                curves += [bounds[MAXIMA] + dead, bounds[MINIMA] - dead]
            for curve in curves:
                at, top, above_ends = _humps(stations, curve)
                above_all = top - curve.max()
                if is_first_look:
                    matters = (above_all > MISSED_PEAK * size) | (above_ends > MISSED_HUMP * size)
                    chosen = above_ends > NOTICEABLE * size
                else:
                    matters = chosen = above_all > NOTICEABLE * size
                is_worth_it |= bool(matters.any())
                places[span] += at[chosen].tolist()
    if not is_worth_it:
        return {}
    spans = records.engine.spans
    new = {span: _allowed(spans[span], np.array(at)) for span, at in places.items()}
    return {span: at for span, at in new.items() if at.size}


def _humps(stations: Stations, curve: Array) -> tuple[Array, Array, Array]:
    """Each interval's parabola: the place of its top, its value, and how far it exceeds both ends.

    Its curvature is the greater of those at the interval's ends, by divided differences. At a
    hanger the curve has a kink, which does not count.
    """
    x, first_of_each = np.unique(stations.x, return_index=True)
    y = curve[first_of_each]
    dx = np.diff(x)
    slope = np.diff(y) / dx
    at_stations = np.pad(-2 * np.diff(slope) / (dx[:-1] + dx[1:]), 1)
    for kinks in (stations.jumps, stations.loaded_at):
        if kinks is not None and len(kinks) < len(x):
            at_stations[np.isin(x, kinks)] = 0
    curvature = np.maximum(at_stations[:-1], at_stations[1:])

    is_hump = np.abs(slope) < curvature * dx / 2
    from_middle = slope[is_hump] / curvature[is_hump]
    left = y[:-1][is_hump]
    right = y[1:][is_hump]
    top = (left + right) / 2 + curvature[is_hump] * ((dx[is_hump] / 2) ** 2 + from_middle**2) / 2
    at = (x[:-1] + dx / 2)[is_hump] + from_middle
    return at, top, top - np.maximum(left, right)


def _allowed(stations: Stations, places: Array) -> Array:
    """Those that the engine can give, and that are not next to a station or to each other."""
    if stations.nodes is not None:
        nearest = np.abs(stations.nodes - places[:, None]).argmin(axis=1)
        return np.setdiff1d(stations.nodes[nearest], stations.x)
    kept: list[float] = []
    x = np.unique(stations.x)
    for place in np.sort(places):
        after = np.searchsorted(x, place)
        gap = NEAREST * (x[after] - x[after - 1])
        neighbours = np.array([x[after - 1], x[after], *kept[-1:]])
        if np.abs(neighbours - place).min() > gap:
            kept.append(place)
    return np.array(kept)
