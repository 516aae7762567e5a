"""``stuessi.publish.ledger``: each number that a paper prints, against its recomputed value.

A paper has two files. ``NAME.toml`` holds what it prints, its errata and the index of its figures
and tables; ``NAME.py`` has a function ``recompute`` that returns a value for each key.
"""

import re
import runpy
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from stuessi.core.errors import InputError
from stuessi.publish.ledger_format import read_ledger
from stuessi.publish.tables import Table

AGREEING = ("reproduced", "evaluated", "fitted")
"""Of these only the first is a test of the paper's result."""
STATUSES = (*AGREEING, "differs", "unexplained")

_ORIGINS = {"author": "the paper", "unknown": "paper or scan", "scan": "likely the scan"}


def tolerance(printed: list[str]) -> float:
    """What a hand calculation may lose, for all the numbers of a column.

    It is a whole number of units of the last digit, from 1 to 10, and within that 0.1 % of the
    largest number. Digits beyond the sixth do not count.
    """
    numbers = [abs(Decimal(text)) for text in printed]
    last = min(int(number.as_tuple().exponent) for number in numbers)
    unit = Decimal(10) ** max(last, max(numbers).adjusted() - 5)
    return float(unit * min(max(int(max(numbers) / (1000 * unit)), 1), 10))


@dataclass(frozen=True)
class Cell:
    """One printed number, with the status that the ledger claims for it."""

    row: str
    printed: str
    recomputed: float
    tolerance: float
    status: str
    cause: str

    @property
    def gap(self) -> float:
        """The distance between the two values, in tolerances."""
        return abs(self.recomputed - float(self.printed)) / self.tolerance

    @property
    def truthful(self) -> bool:
        """Whether the numbers bear out the status."""
        return (self.gap <= 1 + 1e-9) == (self.status in AGREEING)

    def texts(self, extra_digits: int = 0) -> tuple[str, str]:
        """The printed value, and ours to the same decimal place."""
        digits, _, power = self.printed.partition("e")
        decimals = len(digits.partition(".")[2]) + extra_digits
        ours = f"{self.recomputed / 10 ** int(power or 0):z.{decimals}f}" + (power and f"e{power}")
        return self.printed.replace("-", "−"), ours.replace("-", "−")


@dataclass(frozen=True)
class Entry:
    """A printed number, or a column of them."""

    place: str
    what: str
    cells: list[Cell]

    @classmethod
    def of(cls, data: dict[str, Any], recomputed: Any) -> "Entry":
        """A later status overrides an earlier one, so that single rows can be excepted."""
        printed = data["printed"].split()
        rows = data.get("rows", "").split() or [""] * len(printed)
        allowed = tolerance(printed)
        claims: dict[str, tuple[str, str]] = {}
        for status in STATUSES[1:]:
            causes = data.get(status, {})
            for names, cause in ({"": causes} if isinstance(causes, str) else causes).items():
                claims |= dict.fromkeys(names.split() or rows, (status, cause))
        cells = [
            Cell(row, text, float(value), allowed, *claims.get(row, (STATUSES[0], "")))
            for row, text, value in zip(rows, printed, np.atleast_1d(recomputed), strict=True)
        ]
        return cls(data["place"], data["what"], cells)


class Ledger:
    """The ledger of one paper."""

    def __init__(self, path: str | PathLike[str]) -> None:
        """`path` names the TOML file, from the current folder or from the book's."""
        found = (Path(folder, path) for folder in (".", *sys.path))
        self.path = next((file for file in found if file.is_file()), Path(path)).resolve()
        self.data = read_ledger(self.path)

    @cached_property
    def values(self) -> dict[str, Any]:
        """Our values: one for each entry, and those that the causes and the errata quote."""
        code = self.path.with_suffix(".py")
        names = runpy.run_path(str(code)) if code.is_file() else {}
        if "recompute" not in names:
            raise InputError(f"{code.name}: must stand beside the ledger, and define recompute()")
        return dict(names["recompute"]())

    @cached_property
    def entries(self) -> dict[str, Entry]:
        """The entries by key."""
        entries = {}
        for key, data in self.data["results"].items():
            printed = len(data["printed"].split())
            ours = np.size(self.values.get(key, []))
            if ours != printed:
                raise InputError(
                    f"{self.path.name}: results.{key}: has {printed} printed numbers, but "
                    f"recompute() gives {ours}"
                )
            entries[key] = Entry.of(data, self.values[key])
        return entries

    def untruths(self) -> Iterator[str]:
        """A line for each number whose status the recomputed value does not bear out."""
        for key, entry in self.entries.items():
            for cell in (cell for cell in entry.cells if not cell.truthful):
                printed, ours = cell.texts(2)
                place = f"{self.path.name}: results.{key}"
                if cell.row:
                    place += f", row {cell.row}"
                yield f'{place}: printed {printed}, recomputed {ours}: not "{cell.status}"'

    def printed(self, key: str) -> Any:
        """The printed number or column, for a chapter to plot or quote."""
        numbers = np.array(self.data["results"][key]["printed"].split(), dtype=float)
        return numbers if len(numbers) > 1 else float(numbers[0])

    def counts(self) -> dict[str, int]:
        """How many printed numbers have each status."""
        counter = Counter(cell.status for entry in self.entries.values() for cell in entry.cells)
        return {status: counter[status] for status in STATUSES}

    def table(self, *keys: str, row: str = "point") -> Table:
        """A paper's table, recomputed. Where the print differs it follows in brackets."""

        def text(cell: Cell) -> str:
            printed, ours = cell.texts()
            mark = "" if cell.status in AGREEING else "**"
            return ours if printed == ours else f"{ours} ({mark}{printed}{mark})"

        entries = [self.entries[key] for key in keys]
        columns = {e.what: {cell.row: text(cell) for cell in e.cells} for e in entries}
        rows = [cell.row for cell in max(entries, key=lambda e: len(e.cells)).cells]
        frame = pd.DataFrame(columns, index=pd.Index(rows, name=row))
        return Table(frame, unrounded=self._unrounded(keys))

    def comparison(self, tables: bool = True) -> Table:
        """A line for each entry, or each outside the `tables`. A column shows its worst cell."""
        lines = []
        for entry in self.entries.values():
            if entry.place.startswith("Table") and not tables:
                continue
            worst = max(entry.cells, key=lambda cell: round(cell.gap, 4))
            tally = Counter(cell.status for cell in entry.cells)
            counted = (f"{tally[s]} {s}" for s in STATUSES if tally[s])
            status = re.sub(r"(?<!\b1) differs", " differ", ", ".join(counted))
            status = worst.status if len(entry.cells) == 1 else status
            lines.append([entry.place, entry.what, *worst.texts(1), f"{worst.tolerance:g}", status])
        columns = ["place", "quantity", "printed", "ours", "tolerance", "status"]
        return Table(
            pd.DataFrame(lines, columns=columns),
            unrounded=self._unrounded(self.entries),
        )

    def discrepancies(self) -> Table:
        """The numbers that do not reproduce, gathered by cause."""
        groups: dict[tuple[str, str], dict[str, list[str]]] = {}
        for entry in self.entries.values():
            for cell in entry.cells:
                if cell.status not in AGREEING:
                    group = groups.setdefault((cell.status, self._filled(cell.cause)), {})
                    group.setdefault(f"{entry.what} ({entry.place})", []).append(cell.row)
        lines = [
            [
                "; ".join(f"{what} {', '.join(rows)}".strip() for what, rows in group.items()),
                *claim,
            ]
            for claim, group in groups.items()
        ]
        return Table(pd.DataFrame(lines, columns=["numbers", "status", "cause"]))

    def errata(self) -> Table:
        """The faulty formulas and statements."""
        columns = ["place", "printed", "correction", "effect"]
        lines = [[self._filled(item[c]) for c in columns] for item in self.data["errata"]]
        frame = pd.DataFrame(lines, columns=["place", self.data["source"], *columns[2:]])
        if any(item["origin"] != "author" for item in self.data["errata"]):
            frame["arose in"] = [_ORIGINS[item["origin"]] for item in self.data["errata"]]
        return Table(frame)

    def _filled(self, text: str) -> str:
        """`text` with each ``<<key:format>>`` replaced by our value."""
        parts = text.replace(">>", "<<").split("<<")
        for i in range(1, len(parts), 2):
            key, form = parts[i].split(":")
            numbers = (format(value, form) for value in np.atleast_1d(self.values[key]))
            parts[i] = ", ".join(numbers).replace("-", "−").replace("%", "\u00a0%")
        return "".join(parts)

    def _unrounded(self, keys: Any) -> dict[str, list[float]]:
        return {key: [cell.recomputed for cell in self.entries[key].cells] for key in keys}


def tally(ledgers: list[Ledger], errata: bool = False) -> pd.DataFrame:
    """For each paper, its printed numbers by status, or else its `errata` by origin."""

    def origins(ledger: Ledger) -> dict[str, int]:
        counter = Counter(item["origin"] for item in ledger.data["errata"])
        return {words: counter[origin] for origin, words in _ORIGINS.items()}

    rows = {one.data["paper"]: origins(one) if errata else one.counts() for one in ledgers}
    frame = pd.DataFrame(rows).T.rename_axis("paper")
    frame.loc["all"] = frame.sum()
    return frame


def index(ledgers: list[Ledger], kind: str) -> Table:
    """The papers' "figures" or "tables", each with a link to ours or the reason for none."""
    lines = []
    for ledger in ledgers:
        groups: dict[str, list[str]] = {}
        for name, target in ledger.data[kind].items():
            groups.setdefault(target, []).append(name)
        for target, names in groups.items():
            ours = f"{{numref}}`{target}`" if target.startswith(("fig-", "tab-")) else target
            note = ledger.data["notes"].get(target, "")
            lines.append([ledger.data["paper"], ", ".join(names), f"{ours} {note}".strip()])
    return Table(pd.DataFrame(lines, columns=["paper", "there", "here"]))
