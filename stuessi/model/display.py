"""Numbers and units as people read them, and how Jupyter shows a model or a result."""

import math
from collections.abc import Iterable
from html import escape


def number_format(values: Iterable[float], digits: int = 5) -> str:
    """The format that gives a column's largest number so many `digits`."""
    size = max(map(abs, values), default=0.0)
    if size == 0:
        return ".0f"
    if not 1e-4 < size < 1e8:
        return f".{digits - 1}e"
    before_point = math.floor(math.log10(size) + 1e-9) + 1
    return f".{max(digits - before_point, 0)}f"


def four_digits(value: float) -> str:
    """One number with four significant digits, or with all that stand before its point."""
    return format(value, "z" + number_format([value], 4))


def signed_digits(value: float) -> str:
    """`four_digits` with a typographic minus."""
    text = four_digits(abs(value))
    return f"−{text}" if value < 0 else text


def with_unit(name: str, unit: str) -> str:
    """``name (unit)``, or the name alone."""
    return f"{name} ({unit})" if unit else name


def html_table(caption: str, rows: Iterable[Iterable[object]]) -> str:
    """Text in it is neither markup nor mathematics."""
    body = "".join("<tr>" + "".join(f"<td>{_cell(v)}</td>" for v in row) + "</tr>" for row in rows)
    return f"<table><caption>{_cell(caption)}</caption>{body}</table>"


def _cell(value: object) -> str:
    text = f"{value:.6g}" if isinstance(value, float) else str(value)
    return escape(text).replace("$", "<span>$</span>")
