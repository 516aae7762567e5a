"""JSON of any shape, and the charts of plotly and Vega, which are JSON too."""

import base64
import json
import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from stuessi.publish.drift.series import (
    LONGEST_DRAWN,
    LONGEST_SHOWN,
    Reading,
    Series,
    series_of,
)

RANDOM_NAME = re.compile(
    r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}"
    r"|(?<![0-9A-Za-z.])(?=\d*[a-f])[0-9a-f]{16,}(?![0-9A-Za-z])"
)
"""A UUID or a hash, as libraries name the parts of a page."""

MOST_BRANCHES = 12
"""In a longer list of tables, the values of one key are taken together."""
MOST_SERIES = 300
"""A tree with more keys becomes one series."""


def read_json(tree: Any, longest: int = LONGEST_SHOWN) -> Reading:
    """A series for each key, named by its path. A list of records gives one for each column."""
    columns: dict[str, list[Any]] = defaultdict(list)
    for path, leaf in _leaves(tree, ""):
        columns[path.lstrip(".") or "value"].append(leaf)
    if len(columns) > MOST_SERIES:
        everything = [part for path, leaves in columns.items() for part in (path, *leaves)]
        return Reading("JSON", [series_of("its values", everything, mixed=True)])
    return Reading("JSON", [series_of(path, leaves, longest) for path, leaves in columns.items()])


def read_chart(chart: Any) -> Reading:
    """Its data and settings, without the names that its library makes up."""
    text = json.dumps(_without_style(chart), sort_keys=True)
    reading = read_json(json.loads(RANDOM_NAME.sub("id", text)), LONGEST_DRAWN)
    omitted = ["data that a chart loads from a file or an address"] if '"url":' in text else []
    return Reading("chart", list(map(_on_its_own_axis, reading.series)), omitted)


def _on_its_own_axis(series: Series) -> Series:
    sizes = [abs(value) for value in series.values if isinstance(value, float)]
    return replace(series, scale=float(f"{max(sizes, default=0):.1g}"))


def _without_style(chart: Any) -> Any:
    """Plotly's theme and Vega's version are dropped, and Altair's data put where they are used."""
    if isinstance(chart, list):
        return [_without_style(part) for part in chart]
    if not isinstance(chart, dict):
        return chart
    chart = {key: part for key, part in chart.items() if key != "$schema"}
    if isinstance(chart.get("template"), dict):
        del chart["template"]
    if isinstance(chart.get("datasets"), dict):  # they are named by a hash of their values
        datasets = chart.pop("datasets")
        uses = json.dumps(chart, sort_keys=True)
        names = sorted(datasets, key=uses.find)
        chart["datasets"] = {f"table {n}": datasets[name] for n, name in enumerate(names, start=1)}
    return {key: _without_style(part) for key, part in chart.items()}


def _leaves(tree: Any, path: str) -> Iterator[tuple[str, Any]]:
    if isinstance(tree, dict) and "bdata" in tree and "dtype" in tree:  # plotly's binary array
        array = np.frombuffer(base64.b64decode(tree["bdata"]), tree["dtype"].removesuffix("c"))
        yield from ((path, number) for number in array.tolist())
    elif isinstance(tree, dict) and tree:
        for key in sorted(tree):  # as a notebook's file orders them
            yield from _leaves(tree[key], f"{path}.{key}")
    elif isinstance(tree, list) and tree:
        numbered = len(tree) <= MOST_BRANCHES and any(map(_has_branches, tree))
        for number, branch in enumerate(tree):
            yield from _leaves(branch, f"{path}[{number}]" if numbered else path)
    else:
        yield path, tree


def _has_branches(tree: Any) -> bool:
    """Whether it is a table of more than plain values, as a trace of a chart is."""
    return isinstance(tree, dict) and any(isinstance(part, dict | list) for part in tree.values())
