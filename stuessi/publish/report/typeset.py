"""From columns of results to a table that a report can print."""

import math
from collections.abc import Sequence

import pandas as pd

from stuessi.model.display import number_format, signed_digits, with_unit
from stuessi.publish.excerpt import Column
from stuessi.publish.tables import Table, verbatim


def table_of(columns: Sequence[Column], each_number: bool = False) -> Table:
    """A column's largest number has the column's digits; or `each_number` has four."""

    def cell(value: float | str, column: Column) -> float | str:
        if isinstance(value, str):  # a name; or a number, perhaps with a star
            return verbatim(value) if column.holds_names else value.replace("-", "−")
        return signed_digits(value) if each_number and not math.isnan(value) else value

    formats = []
    for column in columns:
        numbers = [v for v in column.values if not isinstance(v, str) and not math.isnan(v)]
        formats.append(".6g" if column.as_given else number_format(numbers, column.digits))
    rows = zip(*([cell(value, column) for value in column.values] for column in columns))
    headings = [verbatim(with_unit(column.heading, column.unit)) for column in columns]
    return Table(pd.DataFrame(list(rows), columns=headings), formats)
