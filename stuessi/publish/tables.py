"""``stuessi.publish.tables``: tables as Markdown, which Jupyter, HTML and PDF all typeset."""

import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from numbers import Real
from typing import Any

import numpy as np
import pandas as pd

from stuessi.model.display import number_format
from stuessi.publish.drift import numbers as drift


def verbatim(text: str) -> str:
    """Markdown that shows `text` as typed: no markup, no link, no mathematics."""
    entities = re.sub(r"[!-/:-@\[-`{-~]", lambda sign: f"&#{ord(sign[0])};", text)
    # Jupyter's MathJax reads the rendered page, but pairs no delimiters across elements.
    return re.sub("&#(36|92);", r"<span>&#\1;</span>", entities)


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
