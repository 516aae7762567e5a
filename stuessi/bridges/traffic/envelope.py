"""The extreme values under traffic, and the loads that cause them."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from stuessi.bridges.engine import FIELDS, Engine, Progress, S
from stuessi.bridges.loads import Traffic
from stuessi.bridges.review import Review
from stuessi.bridges.traffic.patterns import Road
from stuessi.bridges.traffic.records import Records
from stuessi.bridges.traffic.search import search
from stuessi.core.arrays import Array
from stuessi.core.errors import InputError
from stuessi.model.result import Diagrams, Record, SpanwiseResult
from stuessi.model.structure import Input, Structure

MAX_STATIONS = 2000


@dataclass(frozen=True, kw_only=True, eq=False)
class Bounds(Record):
    """The extremes of one field at each station, and what causes them."""

    max: Array
    """The largest value. At a hanger the shear's extremes cover both sides."""
    min: Array
    """The smallest value."""
    max_loads: list[list[dict[str, Any]]]
    """For each station the governing loads, in the form of ``[[loads]]``."""
    min_loads: list[list[dict[str, Any]]]
    """Likewise for the smallest value."""
    max_temperature: Array
    """The temperature that goes with `max_loads`."""
    min_temperature: Array
    """The temperature that goes with `min_loads`."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SpanEnvelope(Diagrams):
    """The envelope of one span."""

    moment: Bounds
    shear: Bounds
    deflection: Bounds

    def columns(self) -> dict[str, Any]:
        bounds = ((name, end) for name in FIELDS for end in ("max", "min"))
        return {"x": self.x} | {f"{n}_{end}": getattr(getattr(self, n), end) for n, end in bounds}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Envelope(SpanwiseResult[SpanEnvelope]):
    """The extreme moment, shear and deflection under traffic."""

    model: Structure = field(repr=False)
    theory: str
    """The theory of every solution in it."""
    cable_pull: Array
    """The smallest and the largest total horizontal pull at the middle of the main span."""

    def summary(self) -> list[Input]:
        pulls = zip(("largest", "smallest"), self.cable_pull[::-1])
        return [
            *(self._value(f"{w} cable pull", H, "F") for w, H in pulls),
            *self._extremes(*FIELDS),
        ]


def envelope(
    model: Structure,
    engine: Engine[S],
    traffic: Traffic,
    temperature: float,
    progress: Progress | None,
    review: Review,
) -> Envelope:
    """Search every field at every station, in both directions and at both temperatures."""
    engine.include_jumps()
    if sum(map(len, engine.stations.values())) > MAX_STATIONS:
        raise InputError(
            f"panels: too many for an envelope, which has {MAX_STATIONS} stations at most"
        )
    records, road = Records(engine), Road(traffic, *engine.load_points())
    rises = dict.fromkeys(traffic.temperature or [temperature])
    for number, rise in enumerate(rises):
        for share in search(records, road, rise):
            if progress:
                progress(round(100 * (number + share)), 100 * len(rises))
    extremes = records.best.reshape(2, len(FIELDS), -1)
    causes, index = records.causes()
    governing = np.take_along_axis(index.reshape(extremes.shape), extremes.argmax(2)[..., None], 2)
    ranges = {name: np.array([1, -1]) * extremes[:, i].max(axis=1) for i, name in enumerate(FIELDS)}
    return Envelope(
        model=model,
        theory=engine.theory,
        cable_pull=records.pull,
        spans=_spans(records),
        warnings=tuple(
            records.warnings | dict.fromkeys(review(causes.take(np.unique(governing)), ranges))
        ),
    )


def _spans(records: Records[S]) -> dict[str, SpanEnvelope]:
    """The records with their causes, by span and field."""
    engine, spans = records.engine, {}
    causes, index = records.causes()
    loads = causes.as_loads(list(engine.stations))
    extremes = engine.by_span(records.best.reshape(2, len(FIELDS), -1))
    indices = engine.by_span(index.reshape(2, len(FIELDS), -1))
    for span, x in engine.stations.items():
        best, cause = extremes[span], indices[span]
        if span in engine.at_hangers and span not in engine.jumps:
            # The shear just left of a station is that of the one before.
            before = np.diff(best[:, 1]) < 0
            for shear in (best[:, 1], cause[:, 1]):
                shear[:, 1:] = np.where(before, shear[:, :-1], shear[:, 1:])
        for twin in np.flatnonzero(np.diff(x) == 0):  # the two sides of a jump become one station
            right = best[..., twin + 1] > best[..., twin]
            for array in (best, cause):
                array[..., twin] = np.where(right, array[..., twin + 1], array[..., twin])
        x, once = np.unique(x, return_index=True)
        best, cause = best[..., once], cause[..., once]
        bounds = {
            name: Bounds(
                max=best[0, i],
                min=0.0 - best[1, i],
                max_loads=[loads[c] for c in cause[0, i]],
                min_loads=[loads[c] for c in cause[1, i]],
                max_temperature=causes.temperature[cause[0, i]],
                min_temperature=causes.temperature[cause[1, i]],
            )
            for i, name in enumerate(FIELDS)
        }
        spans[span] = SpanEnvelope(x=x, **bounds)
    return spans
