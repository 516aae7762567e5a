"""Results as text: a table to read, JSON or CSV."""

import csv
import io
import json
import re
import sys
import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from stuessi.cli.streams import spelled
from stuessi.model.combined import Combinations
from stuessi.model.excerpt import (
    combination_table,
    four_digits,
    number_format,
    reaction_table,
    short_table,
)
from stuessi.model.result import Result, unit_of

_FORMULA = re.compile(r"['\s]*[-=+@\t\r－＝＋＠]")
"""How a formula begins. Apostrophes count, so that ``=a`` and ``'=a`` stay two names."""


def say(message: str) -> None:
    """Progress and warnings go to stderr, so that stdout holds the result alone."""
    print(message, file=sys.stderr, flush=True)


def as_json(result: Result) -> str:
    """Everything in the result."""
    return json.dumps(result.to_dict(), allow_nan=False) + "\n"


def as_csv(result: Result) -> str:
    """The fields at every station. No text in it is a formula to a spreadsheet."""
    columns = [[name, *np.asarray(values).tolist()] for name, values in result.columns().items()]
    words = {cell for column in columns for cell in column if isinstance(cell, str)}
    guarded = {word: f"'{word}" for word in words if _FORMULA.match(word)}
    text = io.StringIO()
    if any(";" in word for word in words):  # where that divides cells, a formula could follow it
        writer = csv.writer(text, lineterminator="\n", quoting=csv.QUOTE_NONNUMERIC)
    else:
        writer = csv.writer(text, lineterminator="\n")
    writer.writerows([guarded.get(cell, cell) for cell in row] for row in zip(*columns))
    return text.getvalue()


def show(result: Result, console: Console) -> None:
    """The governing values and the reactions, then a short table for each member."""
    model, theory = result.model, getattr(result, "theory", "")
    console.print(_text(model.title or model.kind), style="bold")
    if theory:
        console.print(f"theory: {theory}")
    if isinstance(result, Combinations):
        console.print(
            _table(combination_table(result), "combinations; * marks the one that governs")
        )
        console.print(_governing(result))
    else:
        console.print("", _summary(result))
    for note in result.notes:
        console.print("", _text(textwrap.fill(f"Note: {note}.", 78)), sep="\n")
    if reactions := reaction_table(result):
        console.print(_table(reactions, "reactions"))
    for span, member in result.members().items():
        columns = short_table(result, member).items()
        headed = {
            (name.replace("_", " "), unit_of(name, model)): values for name, values in columns
        }
        console.print(_table(headed, f"{span} span" if span else None))
    hint = "--combination NAME for one in full" if isinstance(result, Combinations) else ""
    console.print(f"Use {hint or '--json or --csv for every station'}.", style="dim")


def _text(text: str) -> Text:
    """Text that is no markup, and is measured as it will be printed."""
    return Text(spelled(text))


def _summary(result: Result) -> Table:
    table, kinds = Table(box=None, show_header=False), iter(getattr(result, "symmetries", ()))
    for justify in ("left", "right", "left", "left"):
        table.add_column(justify=justify, overflow="fold")
    for name, value, unit in result.summary():
        table.add_row(_text(name), f"{value:.6g}", _text(unit), next(kinds, ""))
    return table


def _governing(result: Result) -> Table:
    table = Table(box=box.SIMPLE_HEAD, title="what governs", padding=(0, 1, 0, 0))
    for heading in ("member", "quantity"):
        table.add_column(heading, overflow="fold")
    for end in ("largest", "smallest"):
        table.add_column(end, justify="right", overflow="fold")
        table.add_column("under", overflow="fold")
    for member, quantity, unit, *peaks in result.governing():
        ends = (
            cell for p in peaks for cell in ((four_digits(p.value), p.cause) if p else ("", ""))
        )
        table.add_row(*map(_text, (member, f"{quantity} ({unit})" if unit else quantity, *ends)))
    return table


def _table(columns: Mapping[tuple[str, str], Sequence[Any]], title: str | None) -> Table:
    """From columns of text or of numbers, under their names and units."""
    table = Table(box=box.SIMPLE_HEAD, title=title, collapse_padding=len(columns) > 7)
    cells = list[list[str]]()
    for (name, unit), values in columns.items():
        stacked = "\n".join(textwrap.wrap(name, 7, break_long_words=False))
        side: Any = "right" if cells or not isinstance(values[0], str) else "left"
        table.add_column(_text(f"{stacked}\n{unit}".strip()), justify=side, overflow="fold")
        form = number_format([v for v in values if isinstance(v, float)])
        cells.append([format(v, "z" + form) if isinstance(v, float) else v or "" for v in values])
    for row in zip(*cells):
        table.add_row(*map(_text, row))
    return table
