"""Small structures that use every input key, so that the drift check sees each one."""

import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import stuessi
from stuessi.bridges.traffic.results import Envelope
from stuessi.publish.drift.figure_data import digest
from stuessi.publish.tables import Table

FILES = sorted(Path(__file__).parent.glob("*.toml"))


def results(model: Any, envelope: bool = True) -> Iterator[tuple[str, Any]]:
    """The solution by each theory that covers it, and all else that the file allows."""
    with warnings.catch_warnings(action="ignore", category=stuessi.StuessiWarning):
        for theory in model._compared() or [None]:
            yield theory or "solution", model.solve(theory)
        for chosen in model.combinations:
            combined = model.combination(chosen.name)
            if "traffic" not in chosen.factors:
                yield "combination", combined.solve()
            elif envelope:
                yield "combination", combined.envelope()
        if envelope and getattr(model, "traffic", None):
            yield "envelope", model.envelope()
        if getattr(model, "mass", None):
            yield "vibration", model.vibration()


def numbers(result: Any) -> dict[str, Any]:
    """All that a result holds, by column."""
    columns = result.to_frame().select_dtypes("number")
    fields = {}
    for name, column in columns.items():
        values = column.dropna().to_numpy()
        fields[name] = digest(values)
        # The total variation sees a fault at a corner, whose two sides cancel in any mean.
        # That of an envelope would add up the scatter of its search.
        if not isinstance(result, Envelope):
            fields[name].append(np.abs(np.diff(values)).sum())
    for member, quantity, _, *ends in result.governing():
        fields[f"{member}, {quantity}"] = [peak.value for peak in ends if peak]
    fields["utilisations"] = [one.utilisation for one in result.utilisations]
    return fields | {row.key: [row.value] for row in result.summary()}


def table(*kinds: str, envelopes: bool = True) -> Table:
    """A line for each case of these kinds and each of its results."""
    models = [m for kind in kinds for m in map(stuessi.load, FILES) if m.kind == kind]
    return _table([(model, list(results(model, envelopes))) for model in models])


def envelope_table() -> Table:
    """A line for each case that has traffic."""
    models: list[Any] = list(map(stuessi.load, FILES))
    models = [model for model in models if getattr(model, "traffic", None)]
    with warnings.catch_warnings(action="ignore", category=stuessi.StuessiWarning):
        return _table([(m, [("envelope", m.envelope())]) for m in models])


def _table(cases: list[tuple[Any, list[tuple[str, Any]]]]) -> Table:
    lines = []
    unrounded = dict[str, Any]()
    for model, named_results in cases:
        for i, (name, result) in enumerate(named_results):
            frame = result.to_frame()
            peaks = [
                frame.filter(regex=f"^(in_plane_)?{f}(_max|_min)?$").abs().max().max()
                for f in ("moment", "deflection")
            ]
            lists = (
                getattr(result, key, [])
                for key in ("critical_factors", "critical_thrusts", "frequencies")
            )
            first = next((values[0] for values in lists if len(values)), np.nan)
            lines.append([model.title if i == 0 else "", name, *peaks, first])
            unrounded |= {
                f"{model.title}, {name}: {k}": v for k, v in numbers(result).items()
            }
    names = [
        "case",
        "result",
        "moment",
        "deflection",
        "first critical value or frequency",
    ]
    frame = pd.DataFrame(lines, columns=names).dropna(axis="columns", how="all")
    return Table(frame, ".4g", unrounded)
