"""A job's tables with every digit, for the report to round, and for CSV and spreadsheets."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from stuessi.model.combination import DEAD, TRAFFIC
from stuessi.model.combined import Combinations
from stuessi.model.governing import Peak, Range
from stuessi.model.limits import SERVICE
from stuessi.model.result import Result
from stuessi.model.structure import Structure, dimension
from stuessi.model.table import Model
from stuessi.model.utilisation import Utilisation
from stuessi.publish.excerpt import PLACE_DIGITS, Column, names, reaction_table

INPUT_DIGITS = 6
CONCURRENT = {
    "moment": "F·L",
    "shear": "F",
    "deflection": "L",
    "horizontal_force": "F",
    "horizontal": "F",
    "vertical": "F",
}
"""The dimensions of what acts together with an extreme under traffic."""


def governing(model: Structure, ranges: Sequence[Range]) -> list[Column]:
    """The signed extremes, with their places and the combinations that cause them."""
    columns = [
        names("member", [row.member.label for row in ranges]),
        names("quantity", [row.quantity.label for row in ranges]),
        names("unit", [row.unit for row in ranges]),
    ]
    length = model.units.label("L")
    for end, peaks in (("max", [r.max for r in ranges]), ("min", [r.min for r in ranges])):
        columns.append(Column(end, "", [peak.value if peak else math.nan for peak in peaks]))
        columns.append(Column(f"x of {end}", length, [_place(peak) for peak in peaks]))
        columns.append(names(f"{end} under", [peak.cause if peak else "" for peak in peaks]))
    return columns


def utilisations(model: Structure, found: Sequence[Utilisation]) -> list[Column]:
    """The largest first."""
    places = [math.nan if one.x is None else one.x for one in found]
    length = model.units.label("L")
    return [
        names("member", [one.member for one in found]),
        names("span", [one.span for one in found]),
        Column("start", length, [math.nan if one.start is None else one.start for one in found]),
        Column("end", length, [math.nan if one.end is None else one.end for one in found]),
        names("quantity", [one._label(model) for one in found]),
        names("unit", [one._unit(model) for one in found]),
        Column("effect", "", [one.effect for one in found]),
        Column("limit", "", [one.limit for one in found]),
        Column("utilisation", "", [one.utilisation for one in found], 3),
        Column("x", length, places),
        names("combination", [one.combination for one in found]),
        names("verdict", ["EXCEEDED" if one.utilisation > 1 else "holds" for one in found]),
    ]


def reactions(result: Result) -> list[Column]:
    """A row for each support, and for each combination if there are several."""
    if not isinstance(result, Combinations):
        return reaction_table(result)
    has_bounds = any(map(result.model._traffic_factor, result.model.combinations))
    tables = {name: reaction_table(one, has_bounds) for name, one in result.combinations.items()}
    return stacked("combination", tables.items())


def details(result: Result, name: str) -> list[Column]:
    """One of the tables that only some results have."""
    unit = result.model.units.label
    columns = []
    for (heading, pattern), values in result._details()[name].columns.items():
        is_text = any(isinstance(value, str) for value in values)
        columns.append(Column(heading, unit(pattern), values, holds_names=is_text))
    return columns


def stacked(heading: str, tables: Iterable[tuple[str, list[Column]]]) -> list[Column]:
    """Tables end to end, after a column with their names. What one of them lacks is zero."""
    named = [(name, table) for name, table in tables if table]
    if not named:
        return []
    first = names(heading, [name for name, table in named for _ in table[0].values])
    columns = [first]
    for key, like in {(c.heading, c.unit): c for _, table in named for c in table}.items():
        values: list[Any] = []
        for _, table in named:
            own = [column.values for column in table if (column.heading, column.unit) == key]
            values += own[0] if own else [0.0] * len(table[0].values)
        columns.append(like._replace(values=values))
    return columns


# The input


def lists_of(model: Structure) -> dict[str, Sequence[Model]]:
    """Each of its lists of tables that has entries, by its key."""
    return dict(_lists(model, ""))


def entries(model: Structure, key: str) -> list[Column]:
    """A row for each entry of a list, and a column for each key that any of them sets."""
    rows = lists_of(model)[key]
    columns = [Column("no.", "", [str(number) for number in range(1, len(rows) + 1)])]
    for name, field in type(rows[0]).model_fields.items():
        given = [dict(row)[name] for row in rows]
        if all(value == field.default for value in given):
            continue
        if any(isinstance(value, str) for value in given):
            columns.append(names(name, [value or "" for value in given]))
        else:
            numbers = [math.nan if value is None else float(value) for value in given]
            unit = model.units.label(dimension(field))
            columns.append(Column(name, unit, numbers, INPUT_DIGITS, as_given=True))
    return columns


def factors(model: Structure) -> list[Column]:
    """A row for each combination, and a column for each case."""
    every = model.combinations
    cases = model._cases()
    if model._dead_loads() and not any(case.casefold() == DEAD for case in cases):
        cases.insert(0, DEAD)
    columns = [names("combination", [one.name for one in every])]
    if any(one.limit_state for one in every):
        columns.append(names("limit state", [one.limit_state or "both" for one in every]))
    by_case = {case: [model._factor(one, case) for one in every] for case in cases}
    if any(map(model._traffic_factor, every)):
        heading = f"[{TRAFFIC}]" if TRAFFIC in by_case else TRAFFIC
        by_case[heading] = list(map(model._traffic_factor, every))
    for case, values in by_case.items():
        columns.append(Column(case, "", [value or math.nan for value in values], as_given=True))
    changes = [model._temperatures_in(one) for one in every]
    if any(map(any, changes)):
        words = [" or ".join(f"{change:g}" for change in own) for own in changes]
        columns.append(Column("temperature change", "K", words))
    return columns


def stations(result: Result) -> list[Column]:
    """The fields at every station."""
    some = next(iter(result.combinations.values())) if isinstance(result, Combinations) else result
    units = {key: result.model.units.label(q.dimension) for key, q in some._quantities().items()}
    columns = []
    for key, values in result.columns().items():
        if isinstance(values, list):
            columns.append(names(key, values))
        else:
            unit = units.get(key.removesuffix("_max").removesuffix("_min"), "")
            columns.append(Column(key, unit, values.tolist(), PLACE_DIGITS))
    return columns


def state_in_words(state: str) -> str:
    """For a caption."""
    return "in service" if state == SERVICE else "in the ultimate limit state"


def _lists(table: Model, prefix: str) -> Iterator[tuple[str, Sequence[Model]]]:
    for name, value in table:
        if isinstance(value, Model):
            yield from _lists(value, f"{prefix}{name}.")
        elif isinstance(value, tuple) and value and isinstance(value[0], Model):
            yield prefix + name, value


def _place(peak: Peak | None) -> float:
    return math.nan if peak is None or peak.x is None else peak.x
