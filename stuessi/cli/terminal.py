"""Results as text: a table to read, JSON or CSV."""

import csv
import io
import json
import sys
import textwrap

import numpy as np
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from stuessi.model.excerpt import number_format, short_table
from stuessi.model.result import Result, unit_of


def say(message: str) -> None:
    """Progress and warnings go to stderr, so that stdout holds the result alone."""
    print(message, file=sys.stderr, flush=True)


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
    for note in result.notes:
        console.print("", Text(textwrap.fill(f"Note: {note}.", 78)), sep="\n")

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
