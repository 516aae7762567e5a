"""``stuessi.publish.tables``: tables as Markdown, which Jupyter, HTML and PDF all typeset."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from stuessi.model.display import number_format
from stuessi.model.wording import Name
from stuessi.publish.drift import numbers as drift
from stuessi.publish.markdown import verbatim as verbatim

if TYPE_CHECKING:
    from stuessi.model.result import Row
    from stuessi.model.structure import Input


@dataclass(frozen=True)
class Table:
    """A data frame with its number formats. Its text is Markdown.

    `formats` is one format, such as ``".1f"``, or one for each column. By default a column's
    largest number gets five digits. A named index is shown as the first column. Where the
    frame holds numbers already set as text, `unrounded` gives the drift check their full values.
    """

    frame: pd.DataFrame
    formats: str | Sequence[str] = ""
    unrounded: Mapping[str, Iterable[float]] = field(default_factory=dict)

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        frame = self.frame
        formats = [self.formats] * frame.shape[1] if isinstance(self.formats, str) else self.formats
        columns = [(_heading(name), column.tolist()) for name, column in frame.items()]
        if frame.index.name is not None or not isinstance(frame.index, pd.RangeIndex):
            levels = [frame.index.get_level_values(i) for i in range(frame.index.nlevels)]
            columns[:0] = [(_heading(level.name), level.tolist()) for level in levels]
            formats = [*["g"] * len(levels), *formats]
        forms = [f or _fitting(values) for f, (_, values) in zip(formats, columns, strict=True)]
        cells = [
            [name, _alignment(values), *(_cell(value, form) for value in values)]
            for (name, values), form in zip(columns, forms)
        ]
        rows = ("| " + " | ".join(row) + " |\n" for row in zip(*cells))
        return {
            "text/markdown": "".join(rows),
            drift.MIME: drift.encode(self.unrounded.items() or columns),
        }


def _heading(name: Any) -> str:
    parts = name if isinstance(name, tuple) else (name,)
    return ", ".join(_cell(part, "g") for part in parts if part is not None and part != "")


def _alignment(values: list[Any]) -> str:
    words = (isinstance(v, str) and not re.fullmatch(r"[-−+\d.,e %:()*]*", v) for v in values)
    return ":--" if any(words) else "--:"


def _fitting(values: list[Any]) -> str:
    return number_format([v for v in values if isinstance(v, float) and math.isfinite(v)])


def _cell(value: Any, form: str) -> str:
    if not isinstance(value, Real | np.number):
        text = re.sub(" 00:00:00$", "", str(value))  # a date without a time
        if value is None or value is pd.NA or value is pd.NaT:
            return ""
        return text.replace("|", r"\|").replace("\n", " ")
    if isinstance(value, bool):
        return str(value)
    if math.isnan(value):
        return ""
    if math.isinf(value):
        return "∞"
    text = format(value, form)
    if not re.search("[1-9]", text):
        text = text.lstrip("+-")
    text = re.sub(r"e\+?(-?)0*(\d+)", r"e\1\2", text)
    return text.replace("-", "−").replace("%", "\u00a0%")


def values(rows: Sequence["Input | Row"], heading: str = "quantity") -> Table:
    """A table of names, values and units, whose text may be the user's.

    It shows a name's label. The drift check gets the name itself, which never changes.
    """

    def shown(value: Any) -> Any:
        if isinstance(value, bool):
            return str(value).lower()
        return verbatim(value) if isinstance(value, str) else value

    cells = [[shown(part) for part in row] for row in rows]
    frame = pd.DataFrame(cells, columns=[heading, "value", "unit"])
    as_released = {str(name): column.tolist() for name, column in frame.items()}
    frame[heading] = [shown(key.wording if isinstance(key, Name) else key) for key, _, _ in rows]
    return Table(frame, ".6g", as_released)
