"""The file of a ledger."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, Literal

from pydantic import Field

from stuessi import files
from stuessi.core.errors import InputError
from stuessi.files import toml
from stuessi.model.table import Model

Causes = str | dict[str, str]
"""The cause for all of an entry's numbers, or causes by the names of rows."""


class _Result(Model):
    place: str
    what: str
    printed: str
    rows: str = ""
    evaluated: Causes = Field(default_factory=dict)
    fitted: Causes = Field(default_factory=dict)
    differs: Causes = Field(default_factory=dict)
    unexplained: Causes = Field(default_factory=dict)


class _Erratum(Model):
    place: str
    printed: str
    correction: str
    effect: str = ""
    origin: Literal["author", "unknown", "scan"] = "author"


class _File(Model):
    paper: str
    source: str = "as printed"
    chapter: str = ""
    figures: dict[str, str] = Field(default_factory=dict)
    tables: dict[str, str] = Field(default_factory=dict)
    notes: dict[str, str] = Field(default_factory=dict)
    measured: dict[str, list[float]] = Field(default_factory=dict)
    results: dict[str, _Result] = Field(default_factory=dict)
    errata: tuple[_Erratum, ...] = ()

    def _checks(self) -> tuple[Iterator[str], ...]:
        return (self._result_faults(),)

    def _result_faults(self) -> Iterator[str]:
        for key, result in self.results.items():
            numbers = result.printed.split()
            rows = result.rows.split()
            if not numbers or not all(re.fullmatch(r"-?\d+(\.\d+)?(e-?\d+)?", n) for n in numbers):
                yield f'results.{key}.printed: must be numbers and spaces, as in "1.50 -2e3"'
            if len(numbers) > 1 and len(set(rows)) != len(numbers):
                yield f"results.{key}.rows: needs a different name for each of the printed numbers"
            for status, causes in result:
                named = " ".join(causes).split() if isinstance(causes, dict) else []
                if stray := sorted(set(named) - set(rows)):
                    yield f"results.{key}.{status}: there is no row {stray[0]}"


def read_ledger(path: Path) -> dict[str, Any]:
    """The file's content, checked and with its defaults."""
    content = files.read(path)
    try:
        values, faults = toml.parse(content)
        if not faults:
            return _File.from_dict(values).model_dump()
    except InputError as error:
        faults = str(error).split("\n")
    raise InputError("\n".join(f"{path.name}: {fault}" for fault in faults))
