"""Results as text: a table to read, JSON or CSV."""

import csv
import io
import json
import math
import re
import textwrap
from collections.abc import Sequence
from typing import Any

import numpy as np
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from stuessi.cli.streams import spelled
from stuessi.model.combined import Combinations
from stuessi.model.display import number_format, with_unit
from stuessi.model.result import Result
from stuessi.model.wording import THEORY_LABELS
from stuessi.publish import sheets
from stuessi.publish.excerpt import (
    Column,
    combination_table,
    governing_table,
    reaction_table,
    short_table,
    utilisation_table,
)

LINE_WIDTH = 78
HEADING_WIDTH = 7
ROOMY_COLUMNS = 7
"""A table with more has no padding between them."""

_FORMULA = re.compile(r"['\s]*[-=+@\t\r－＝＋＠]")
"""How a formula begins. Apostrophes count, so that ``=a`` and ``'=a`` stay two names."""


def as_json(result: Result) -> str:
    """Everything in the result."""
    return json.dumps(result.to_dict(), allow_nan=False) + "\n"


def as_csv(result: Result) -> str:
    """The fields at every station."""
    return _csv([[name, *np.asarray(values).tolist()] for name, values in result.columns().items()])


def table_as_csv(table: Sequence[Column]) -> str:
    """With units in its headings."""
    columns = []
    for column in table:
        values = ("" if isinstance(v, float) and math.isnan(v) else v for v in column.values)
        columns.append([with_unit(column.heading, column.unit), *values])
    return _csv(columns)


def _csv(columns: list[list[Any]]) -> str:
    """No text in it is a formula to a spreadsheet."""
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
    model = result.model
    console.print(_text(model.title or model.kind), style="bold")
    if result._theory():
        console.print(f"theory: {THEORY_LABELS[result._theory()]}")
    if isinstance(result, Combinations):
        title = "combinations; * marks the one that governs"
        console.print(_table(combination_table(result), title))
        title = "what governs"
        if any(one.limit_state for one in model.combinations):
            title += ": ultimate forces, and movements in service"
        console.print(_table(governing_table(model, result.governing()), title))
    else:
        console.print("", _summary(result))
    if result.utilisations:
        console.print(_table(utilisation_table(model, result.utilisations), "utilisations"))
    for note in result.notes:
        console.print("", _text(textwrap.fill(f"Note: {note}.", LINE_WIDTH)), sep="\n")
    if reactions := reaction_table(result):
        console.print(_table(reactions, "reactions"))
    for name in result._details():
        if name != "modes" or not result._unfactored_only():  # a rib's are in its summary
            console.print(_table(sheets.details(result, name), name))
    for span in result.members():
        console.print(_table(short_table(result, span), f"{span} span" if span else None))
    if isinstance(result, Combinations):
        console.print("Use --combination NAME for one in full.", style="dim")
    else:
        console.print("Use --json or --csv for every station.", style="dim")


def _text(text: str) -> Text:
    """Text that is no markup, and is measured as it will be printed."""
    return Text(spelled(text))


def _summary(result: Result) -> Table:
    table = Table(box=None, show_header=False)
    for justify in ("left", "right", "left", "left"):
        table.add_column(justify=justify, overflow="fold")
    symmetries = iter(result._symmetries())
    for name, value, unit in result.summary():
        table.add_row(_text(name.wording), f"{value:.6g}", _text(unit), next(symmetries, ""))
    return table


def _table(columns: Sequence[Column], title: str | None) -> Table:
    is_crowded = len(columns) > ROOMY_COLUMNS
    table = Table(box=box.SIMPLE_HEAD, title=title, collapse_padding=is_crowded)
    cells = []
    for column in columns:
        lines = textwrap.wrap(column.heading, HEADING_WIDTH, break_long_words=False)
        heading = _text("\n".join([*lines, column.unit]).strip())
        table.add_column(
            heading, justify="left" if column.holds_names else "right", overflow="fold"
        )
        numbers = [v for v in column.values if not isinstance(v, str) and not math.isnan(v)]
        cells.append([_cell(value, "z" + number_format(numbers)) for value in column.values])
    for row in zip(*cells):
        table.add_row(*map(_text, row))
    return table


def _cell(value: float | str, form: str) -> str:
    if isinstance(value, str):
        return value
    return "" if math.isnan(value) else format(value, form)
