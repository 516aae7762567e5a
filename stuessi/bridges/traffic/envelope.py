"""From a bridge and its traffic to the envelope."""

from dataclasses import replace
from typing import Any

import numpy as np

from stuessi.bridges.engine import FIELDS, Engine, Progress, S
from stuessi.bridges.layout import Columns
from stuessi.bridges.loads import Traffic
from stuessi.bridges.review import Review
from stuessi.bridges.traffic.patterns import Road
from stuessi.bridges.traffic.records import Records
from stuessi.bridges.traffic.results import Bounds, Envelope, SpanEnvelope
from stuessi.bridges.traffic.search import search
from stuessi.core.arrays import Array, Indices
from stuessi.core.errors import InputError
from stuessi.model.governing import uplift
from stuessi.model.structure import Structure

MAX_STATIONS = 2000


def envelope(
    model: Structure,
    engine: Engine[S],
    traffic: Traffic,
    temperature: float,
    progress: Progress | None,
    review: Review,
) -> Envelope:
    """Search every value, in both directions and at both temperatures."""
    engine.include_jumps()
    if sum(map(len, engine.stations.values())) > MAX_STATIONS:
        raise InputError(
            f"panels: too many for an envelope, which has {MAX_STATIONS} stations at most"
        )
    if guide := engine.guide():
        guide.include_jumps()
    records, road = Records(guide or engine, guides=bool(guide)), Road(traffic, engine)
    rises = dict.fromkeys(traffic.temperature or [temperature])
    for number, rise in enumerate(rises):
        for share in search(records, road, rise):
            if progress:
                progress(round(100 * (number + share)), 100 * len(rises))
    records = records.redone_by(engine) if guide else records
    causes, index = records.causes()
    best = records.best.reshape(2, -1)
    index = index.reshape(2, -1)
    fields = records.layout.blocks[: len(FIELDS)]
    ranges = {name: best[:, block].max(axis=1) * [1, -1] for name, block in zip(FIELDS, fields)}
    governing = np.unique([index[[0, 1], b.start + best[:, b].argmax(axis=1)] for b in fields])
    remarks = dict.fromkeys(review(causes.take(governing), ranges))
    loads = causes.as_loads(list(engine.stations))

    def bounds(columns: Columns | Indices) -> Bounds:
        parts: dict[str, Any] = {}
        for end, values, cause in zip(("max", "min"), best[:, columns], index[:, columns]):
            parts[end] = values if end == "max" else 0.0 - values
            parts[f"{end}_loads"] = (
                [loads[c] for c in cause.tolist()] if cause.ndim else loads[cause]
            )
            parts[f"{end}_temperature"] = causes.temperature[cause]
        return Bounds(**parts)

    spans, whole = {}, records.layout.of_bridge(bounds)
    for span, parts in records.layout.of_spans(lambda columns: columns):
        x, once = np.unique(parts.pop("x"), return_index=True)
        _join_sides(engine, span, best[:, parts["shear"]], index[:, parts["shear"]])
        parts |= {name: parts[name].start + once for name in FIELDS}
        values: Any = {name: c if name.endswith("_x") else bounds(c) for name, c in parts.items()}
        spans[span] = SpanEnvelope(x=x, moment_dead=engine.moment_dead(x), **values)
    if pull := whole.get("cable_pull"):
        whole["cable_pull"] = np.array([pull.min, pull.max])
    warnings = tuple(records.warnings | remarks)
    found = Envelope(model=model, theory=engine.theory, spans=spans, warnings=warnings, **whole)
    return replace(found, notes=(*engine.notes, *uplift(found.governing())))


def _join_sides(engine: Engine[S], span: str, shear: Array, cause: Indices) -> None:
    """Make the shear's records at a hanger cover both its sides, in place."""
    if span in engine.at_hangers and span not in engine.jumps:
        before = np.diff(shear) < 0  # the shear just left of a station is that of the one before
        for array in (shear, cause):
            array[:, 1:] = np.where(before, array[:, :-1], array[:, 1:])
    twins = np.flatnonzero(np.diff(engine.stations[span]) == 0)
    right = shear[:, twins + 1] > shear[:, twins]
    for array in (shear, cause):
        array[:, twins] = np.where(right, array[:, twins + 1], array[:, twins])
