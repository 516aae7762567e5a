"""The schedule of hangers or posts."""

from typing import Any

import numpy as np

from stuessi.bridges.traffic.results import Envelope
from stuessi.core.arrays import Array
from stuessi.model.excerpt import Columns
from stuessi.structures.stiffened_arch.arch import Arch


def hangers(solved: Any, span: str, envelope: Envelope | None) -> Columns:
    """Under the file's loads or combinations, and under traffic. Close hangers get eleven rows."""
    results = list(getattr(solved, "combinations", {"": solved}).values())
    members, model = [result.members()[span] for result in results], solved.model
    kind, pattern = "post" if hasattr(members[0], "post_x") else "hanger", model._hanger_unit(span)
    places = members[0]._hung_at(kind)
    length = model.units.label("L")
    force = model.units.label(pattern)
    x = places if pattern == "F" else np.linspace(0, members[0].x[-1], 13)[1:-1]

    def at(given: Array, values: Array) -> Array:
        return np.interp(x, given, values)

    columns: dict[tuple[str, str], Any] = (
        {("no.", ""): range(1, len(x) + 1)} if pattern == "F" else {}
    )
    columns["x", length] = x
    columns |= {
        (name, length): at(places, values) for name, values in _lengths(model, members[0]).items()
    }
    forces = np.array([at(m._hung_at(kind), getattr(m, f"{kind}_forces")) for m in members])
    if len(forces) > 1:
        columns |= {
            ("largest force", force): forces.max(axis=0),
            ("smallest force", force): forces.min(axis=0),
        }
    else:
        columns["force", force] = forces[0]
    if envelope:
        member = envelope.spans[span or "main"]
        bounds, given = getattr(member, f"{kind}_forces"), member._hung_at(kind)
        columns["traffic, largest", force] = at(given, bounds.max)
        columns["traffic, smallest", force] = at(given, bounds.min)
    return {
        key: [str(v) if key[0] == "no." else float(v) for v in values]
        for key, values in columns.items()
    }


def _lengths(model: Any, member: Any) -> dict[str, Array]:
    if model.kind == "suspension-bridge":
        unstressed = (
            {"unstressed length": member.hanger_lengths_unstressed} if model.hangers else {}
        )
        return {"length": member.hanger_lengths} | unstressed
    if model.kind == "frame-bridge":
        _, girder, cable = model.outline()
        return {"length": (cable - girder)[1:-1]}
    return {"length": np.abs(Arch(model, "improved").h[1:-1])}
