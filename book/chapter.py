"""What the chapters' hidden cells share: warnings, names and the papers' tables."""

import warnings
from collections.abc import Mapping, Sequence
from contextlib import AbstractContextManager
from typing import Any

import pandas as pd
from IPython.display import Markdown, display
from stuessi import StuessiWarning
from stuessi.publish.ledger import Ledger
from stuessi.publish.tables import Table, verbatim

THEORY_NAMES = {
    "elastic": "first-order",
    "melan": "deflection (Melan)",
    "classical": "deflection theory",
    "deflection": "deflection theory",
    "hawranek": "Hawranek's form",
    "rode": "Rode",
    "improved": "improved",
    "exact": "nonlinear",
}
"""Short enough for a legend or the head of a column."""


def show_warnings() -> None:
    """Set each warning of the solver as a quotation under the cell that caused it."""
    show_others = warnings.showwarning

    def show(message: Any, category: type[Warning], *place: Any) -> None:
        if issubclass(category, StuessiWarning):
            display(Markdown(f"> **Warning:** {verbatim(str(message))}."))
        else:
            show_others(message, category, *place)

    warnings.simplefilter("always", StuessiWarning)
    warnings.showwarning = show  # type: ignore[assignment]


def quietly() -> AbstractContextManager[Any]:
    """For one figure or table that takes a theory beyond its range on purpose."""
    return warnings.catch_warnings(action="ignore", category=StuessiWarning)


def recomputed(
    ledger: Ledger,
    headings: Mapping[str, str],
    row: str,
    rows: Sequence[str] = (),
    formats: Sequence[str] = (),
) -> Table:
    """Our values for a paper's table, by default to as many decimals as it prints.

    `headings` names the ledger's entries. `row` heads the first column, and `rows`
    replaces the paper's names in it.
    """
    columns: dict[str, dict[str, str]] = {}
    unrounded = {}
    for number, (key, heading) in enumerate(headings.items()):
        cells = ledger.entries[key].cells
        unrounded[key] = [cell.recomputed for cell in cells]
        if formats:
            texts = [format(cell.recomputed, "z" + formats[number]) for cell in cells]
        else:
            texts = [cell.texts()[1] for cell in cells]
        columns[heading] = {
            cell.row: text.replace("-", "−") for cell, text in zip(cells, texts)
        }
    longest = max(columns.values(), key=len)
    names = list(longest)
    frame = pd.DataFrame(columns, index=names)
    frame.index = pd.Index(list(rows) or names, name=row)
    return Table(frame, unrounded=unrounded)
