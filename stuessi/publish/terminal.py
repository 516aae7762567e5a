"""Results as text: a table to read, JSON or CSV."""

import csv
import io
import json

import numpy as np
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from stuessi.core.arrays import peak
from stuessi.model.result import Diagrams, Result, unit_of


def as_json(result: Result) -> str:
    """Everything in the result."""
    return json.dumps(result.to_dict(), allow_nan=False) + "\n"


def as_csv(result: Result) -> str:
    """The fields at every station."""
    text, columns = io.StringIO(), result.columns()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows(zip(*(np.asarray(values).tolist() for values in columns.values())))
    return text.getvalue()


def short_table(result: Result, member: Diagrams) -> dict[str, list[float]]:
    """The main fields at the tenth points, and on both sides of each jump if there are few."""
    jumps = member.x[1:][np.diff(member.x) == 0]
    places = np.linspace(member.x[0], member.x[-1], 11)
    if len(member.x) <= 25:
        places = np.unique(member.x)
    elif not len(jumps) and len(member.x) < 200:  # too few to interpolate between
        places = np.unique(member.x[np.abs(member.x - places[:, None]).argmin(axis=1)])
    elif len(jumps) <= 24:
        apart = np.abs(places[:, None] - jumps).min(axis=1, initial=np.inf) > 1e-9 * places[-1]
        places = np.union1d(places[[0, -1]] if len(jumps) >= 7 else places[apart], jumps)
    sides = [(x, s) for x in places for s in ("left", "right") if s == "right" or x in jumps]
    rows = [member.at(x, side=side) for x, side in sides]
    shown = ("x", *(name.removesuffix("s") for name in result.plotted))
    return {
        name: [row[name] if abs(row[name]) > 1e-8 * peak(values) else 0.0 for row in rows]
        for name, values in member.columns().items()
        if name.startswith(shown)
    }


def show(result: Result, console: Console) -> None:
    """The governing values, then a short table for each member."""
    model, theory = result.model, getattr(result, "theory", "")
    console.print(Text(model.title or model.kind, style="bold"))
    if theory:
        console.print(f"theory: {theory}")
    summary = Table(box=None, show_header=False)
    for justify in ("left", "right", "left"):
        summary.add_column(justify=justify, overflow="fold")
    for name, value, unit in result.summary():
        summary.add_row(Text(name), f"{value:.6g}", Text(unit))
    console.print("", summary)

    for span, member in result.members().items():
        columns = short_table(result, member)
        table = Table(box=box.SIMPLE_HEAD, title=f"{span} span" if span else None)
        for name in columns:
            heading = f"{name.replace('_', ' ')}\n{unit_of(name, model)}".strip()
            heading = (
                heading.replace(" m", "\nm", 1) if name.endswith(("_max", "_min")) else heading
            )
            table.add_column(Text(heading), justify="right", overflow="fold")
        forms = [number_format(values) for values in columns.values()]
        for row in zip(*columns.values()):
            table.add_row(*(format(value, "z" + form) for value, form in zip(row, forms)))
        console.print(table)
    console.print("Use --json or --csv for every station.", style="dim")


def number_format(values: list[float]) -> str:
    """The format that gives a column's largest number five digits."""
    size = max(map(abs, values), default=0.0)
    if size == 0:
        return ".0f"
    return f".{max(4 - int(np.floor(np.log10(size) + 1e-9)), 0)}f" if 1e-4 < size < 1e8 else ".4e"
