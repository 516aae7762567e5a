"""Small structures that use every input key, so that the drift check sees each one."""

import warnings
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import stuessi
from stuessi.publish.drift.figure_data import digest
from stuessi.publish.tables import Table

FILES = sorted(Path(__file__).parent.glob("*.toml"))


def results(model: Any) -> Iterator[tuple[str, Any]]:
    """The solution by each theory that covers it, and all else that the file allows."""
    with warnings.catch_warnings(action="ignore", category=stuessi.StuessiWarning):
        for theory in model._compared() or [None]:
            yield theory or "solution", model.solve(theory)
        for chosen in model.combinations:
            yield "combination", model.combination(chosen.name).solve()
        if getattr(model, "traffic", None):
            yield "envelope", model.envelope()
        if getattr(model, "mass", None):
            yield "vibration", model.vibration()


def numbers(result: Any) -> dict[str, Any]:
    """All that a result holds, by column."""
    columns = result.to_frame().select_dtypes("number")
    fields = {
        name: digest(column.dropna().to_numpy()) for name, column in columns.items()
    }
    for member, quantity, _, *ends in result.governing():
        fields[f"{member}, {quantity}"] = [peak.value for peak in ends if peak]
    return fields | {row.key: [row.value] for row in result.summary()}


def table(*kinds: str) -> Table:
    """A line for each case of these kinds and each of its results."""
    lines, unrounded = [], dict[str, Any]()
    for kind in kinds:
        for model in (m for m in map(stuessi.load, FILES) if m.kind == kind):
            for i, (name, result) in enumerate(results(model)):
                frame = result.to_frame()
                peaks = [
                    frame.filter(regex=f"^(in_plane_)?{f}(_max|_min)?$")
                    .abs()
                    .max()
                    .max()
                    for f in ("moment", "deflection")
                ]
                lists = (
                    getattr(result, key, [])
                    for key in ("critical_factors", "critical_thrusts", "frequencies")
                )
                first = next((values[0] for values in lists if len(values)), np.nan)
                lines.append([model.title * (not i), name, *peaks, first])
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
    return Table(pd.DataFrame(lines, columns=names), ".4g", unrounded)
