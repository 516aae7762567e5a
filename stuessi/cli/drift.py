"""The outcome of ``stuessi check``, for the terminal."""

import itertools
from collections import defaultdict
from collections.abc import Iterable, Iterator
from typing import Any

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from stuessi.publish.drift.check import Finding, Gap, Outcome

MOST_ROWS = 20
MOST_NAMED = 4
"""Of the things that one cell leaves out for one reason."""


def show_outcome(outcome: Outcome, updated: bool) -> None:
    """What was not compared, what has moved, and what fails."""
    if outcome.gaps:
        print("Not compared:", *_gap_lines(outcome.gaps), "", sep="\n")
    if findings := outcome.findings:
        Console(highlight=False, width=200).print(_table(findings[:MOST_ROWS]))
        for chapter, rest in itertools.groupby(findings[MOST_ROWS:], lambda found: found.chapter):
            print(f" and in {chapter}, {_cells(found.cell for found in rest)}")
        if updated:
            print("The new numbers are stored.")
        else:
            print("If that is intended, run `stuessi check --update` and commit what it changes.")
    for chapter, failure in outcome.failures:
        print(f"{chapter} fails in cell {failure.cell}: {failure.cause}")
    if not findings and not outcome.failures:
        print("Nothing has moved in what was compared." if outcome.gaps else "Nothing has moved.")


def _gap_lines(gaps: list[Gap]) -> Iterator[str]:
    """Under each reason, a line for the cells of a chapter that leave out the same things."""
    reasons: dict[str, dict[tuple[str, int | None], list[str]]] = defaultdict(dict)
    for gap in gaps:
        reasons[gap.why].setdefault((gap.chapter, gap.cell), []).append(gap.what)
    for why, places in reasons.items():
        yield f"  {why[0].upper()}{why[1:]}:"
        alike: dict[tuple[str, str], list[int | None]] = defaultdict(list)
        for (chapter, cell), things in places.items():
            alike[chapter, _listed(things)].append(cell)
        for (chapter, things_left_out), cells in alike.items():
            numbers = [cell for cell in cells if cell is not None]
            place = f"{chapter}, {_cells(numbers)}" if numbers else chapter
            yield f"    {place}: {things_left_out}"


def _listed(things: list[str]) -> str:
    distinct = list(dict.fromkeys(things))
    if len(distinct) > MOST_NAMED:
        distinct[MOST_NAMED:] = [f"and {len(distinct) - MOST_NAMED} more"]
    return "; ".join(distinct)


def _cells(numbers: Iterable[int]) -> str:
    words = list(map(str, numbers))
    return f"cell {words[0]}" if len(words) == 1 else f"cells {', '.join(words)}"


def _table(findings: list[Finding]) -> Table:
    """A row for each cell, with the quantity that moved most."""

    def shown(value: Any) -> Text:
        return Text(f"{value:.7g}" if isinstance(value, float) else str(value)[:24])

    table = Table(box=box.SIMPLE_HEAD, show_edge=False)
    for name in ("chapter", "cell", "quantity", "old", "new", "per cent"):
        table.add_column(name, justify="left" if name in ("chapter", "quantity") else "right")
    for chapter, cell, move, count in findings:
        quantity = move.quantity[:60]
        if count > 1:
            quantity += f" (and {count - 1} more)"
        share = "" if move.share is None else f"{100 * move.share:+.3g}"
        table.add_row(
            Text(chapter), str(cell), Text(quantity), shown(move.old), shown(move.new), share
        )
    return table
