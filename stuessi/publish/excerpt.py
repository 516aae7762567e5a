"""The few rows of a result that a person reads, for the terminal and for reports."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from stuessi.core.arrays import Array, peak, read_at
from stuessi.model.combined import Combinations
from stuessi.model.display import four_digits, with_unit
from stuessi.model.governing import NOISE, Bounds, End, Peak, Range, Values, envelope_of
from stuessi.model.quantities import DEFLECTION, MOMENT, SHEAR, Quantity
from stuessi.model.result import NEGLIGIBLE_REACTION, Diagrams, Result
from stuessi.model.structure import Structure
from stuessi.model.utilisation import Utilisation
from stuessi.model.wording import Name

MAX_HANGERS = 32
"""A table has a row for each hanger up to so many, and else for about ten of them."""
FEW_STATIONS = 25
"""So many stations, or jumps, all get a row."""
SPARSE_STATIONS = 200
"""Fewer stations than this are too far apart to interpolate between."""
JUMPS_FOR_TENTHS = 7
"""So many jumps take the place of the tenth points."""
PLACE_DIGITS = 5

_SUFFIX = {End.LARGEST: "max", End.SMALLEST: "min"}


class Column(NamedTuple):
    """Of a table. It holds numbers, or text."""

    heading: str
    unit: str
    values: Sequence[float] | Sequence[str]
    digits: int = 4
    """How many its largest number deserves."""
    holds_names: bool = False
    """Whether its text may be the user's."""
    as_given: bool = False
    """Whether its numbers are inputs, which are shown without trailing zeros."""


def names(heading: str, values: Sequence[str]) -> Column:
    """A column of names."""
    return Column(heading, "", values, holds_names=True)


class _Curve(NamedTuple):
    """One column of a short table, at all stations."""

    heading: str
    quantity: Quantity
    values: Array
    ends: tuple[End, ...]
    """The extremes that get a row."""


def short_table(result: Result, span: str) -> list[Column]:
    """One member's main fields at their peaks, and at the hangers or else the tenth points.

    On a bridge each place has one row, with the shear on either side. Elsewhere a place has two
    rows where a field jumps.
    """
    member = result.members()[span]
    x = member.x
    curves = _curves(result, member)
    jumps = x[1:][np.diff(x) == 0]
    hangers = _real_hangers(result, span)
    peaks = [x[np.argmax(end.value * curve.values)] for curve in curves for end in curve.ends]
    places = _joined(np.array(peaks), _regular_places(x, jumps, hangers), x[-1])

    def column(curve: _Curve, values: Array) -> Column:
        values = np.where(np.abs(values) > NOISE * peak(curve.values), values, 0.0)
        unit = result.model.units.label(curve.quantity.dimension)
        return Column(curve.heading, unit, values.tolist())

    left = np.array([read_at(x, curve.values, places, "left") for curve in curves])
    right = np.array([read_at(x, curve.values, places, "right") for curve in curves])
    row_of = {curve.quantity: number for number, curve in enumerate(curves)}
    if hangers is not None and jumps.size and SHEAR in row_of:
        shear = curves[row_of[SHEAR]]
        columns = [column(curves[row_of[q]], right[row_of[q]]) for q in (MOMENT, DEFLECTION)]
        columns.append(column(shear._replace(heading="shear left"), left[row_of[SHEAR]]))
        columns.append(column(shear._replace(heading="shear right"), right[row_of[SHEAR]]))
    else:
        noise = NOISE * np.array([peak(curve.values) for curve in curves])
        differs = (np.abs(left - right) > noise[:, None]).any(axis=0)
        is_shown = np.column_stack([differs, np.ones_like(differs)])
        both_sides = np.dstack([left, right])
        columns = [column(curve, sides[is_shown]) for curve, sides in zip(curves, both_sides)]
        places = np.column_stack([places, places])[is_shown]
    return [Column("x", result.model.units.label("L"), places.tolist(), PLACE_DIGITS), *columns]


def reaction_table(result: Result, as_bounds: bool = False) -> list[Column]:
    """A row for each support. An envelope, or a result `as_bounds`, has each component twice."""
    model = result.model
    reactions = result._reactions()
    if not reactions:
        return []
    columns = [names("support", [model._supports()[key].label for key in reactions])]
    for component in model._components:
        parts: list[Values] = [one.parts().get(component.key, 0.0) for one in reactions.values()]
        ends = {end: np.concatenate([envelope_of(part, end) for part in parts]) for end in End}
        size = max(peak(values) for values in ends.values())
        if as_bounds or any(isinstance(part, Bounds) for part in parts):
            headings = {end: f"{component.label} {_SUFFIX[end]}" for end in End}
        else:
            headings = {End.LARGEST: component.label}
        if size or component.key == "vertical":
            for end, heading in headings.items():
                values = np.where(np.abs(ends[end]) > NEGLIGIBLE_REACTION * size, ends[end], 0.0)
                unit = model.units.label(component.dimension)
                columns.append(Column(heading, unit, values.tolist()))
    return columns


def combination_table(combined: Combinations) -> list[Column]:
    """A row for each combination, with the worst of its main quantities. A star marks a peak."""
    found: dict[tuple[str, str, End | None], dict[str, float]] = {}
    states = {}
    for name, result in combined.combinations.items():
        for effect in result._effects():
            if not effect.heading:
                continue
            values = found.setdefault((effect.heading, effect.dimension, effect.only), {})
            ends = [effect.extreme(end)[1].value for end in End]
            if effect.only is End.SMALLEST:
                values[name] = min([values.get(name, math.inf), *ends])
            else:
                values[name] = max([values.get(name, 0.0), *ends], key=abs)
            states[effect.heading] = effect.limit_state

    columns = [names("combination", list(combined.combinations))]
    for (heading, dimension, only), values in found.items():
        judged = [one.name for one in combined.model._combinations_of(states[heading])]
        judged = [name for name in judged if name in values] or list(values)
        sizes = {name: abs(values[name]) for name in judged}
        worst = min(sizes.values()) if only is End.SMALLEST else max(sizes.values())
        cells = dict.fromkeys(combined.combinations, "")
        for name, value in values.items():
            cells[name] = four_digits(value) + ("*" if sizes.get(name) == worst else " ")
        columns.append(Column(heading, combined.model.units.label(dimension), list(cells.values())))
    return columns


def governing_table(model: Structure, ranges: Sequence[Range]) -> list[Column]:
    """A row for each range. A reaction that is always negative is given with its direction."""
    rows = [_in_its_own_sense(model, row) for row in ranges]
    members = [row.member.label for row in rows]
    repeats = [member == before for member, before in zip(members, ["", *members])]
    columns = [
        names("member", ["" if again else member for member, again in zip(members, repeats)]),
        names("quantity", [with_unit(row.quantity.label, row.unit) for row in rows]),
    ]
    has_causes = any(peak.cause for row in rows for peak in (row.max, row.min) if peak)
    for end, peaks in zip(End, ([row.max for row in rows], [row.min for row in rows])):
        columns.append(Column(end.word, "", [four_digits(p.value) if p else "" for p in peaks]))
        columns.append(Column("x", model.units.label("L"), [_place(peak) for peak in peaks]))
        if has_causes:
            columns.append(names("under", [p.cause if p and p.value else "" for p in peaks]))
    return columns


def utilisation_table(model: Structure, found: Sequence[Utilisation]) -> list[Column]:
    """The largest first. Those that are exceeded are marked."""
    columns = [
        names("member", [one._place(model) for one in found]),
        names("check", [with_unit(one._label(model), one._unit(model)) for one in found]),
        Column("effect", "", [four_digits(one.effect) for one in found]),
        Column("limit", "", [f"{one.limit:g}" for one in found]),
        Column("x", model.units.label("L"), ["" if o.x is None else f"{o.x:.4g}" for o in found]),
    ]
    if any(one.combination for one in found):
        columns.append(names("under", [one.combination for one in found]))
    columns.append(Column("utilisation", "", [ratio(one.utilisation) for one in found]))
    if found[0].utilisation > 1:
        columns.append(names("", ["EXCEEDED" if one.utilisation > 1 else "" for one in found]))
    return columns


def exceeded(model: Structure, found: Sequence[Utilisation]) -> list[str]:
    """A line for each limit that is."""
    return [
        f"a limit is exceeded: {one._place(model)}, {one._label(model)}, at "
        f"{ratio(one.utilisation)}"
        for one in found
        if one.utilisation > 1
    ]


def ratio(utilisation: float) -> str:
    """With two decimals, rounded up, so that nothing above 1 reads as 1.00."""
    return f"{math.ceil(100 * utilisation - 1e-9) / 100:.2f}"


def _place(peak: Peak | None) -> str:
    return "" if peak is None or peak.x is None or not peak.value else f"{peak.x:.4g}"


def _in_its_own_sense(model: Structure, row: Range) -> Range:
    senses = next((c.senses for c in model._components if c.name == row.quantity), ())
    if not (senses and row.max and row.min):
        return row
    positive, negative = senses
    if row.max.value > 0:
        return row._replace(quantity=Name(row.quantity, f"reaction {positive}"))
    largest, smallest = (peak._replace(value=0.0 - peak.value) for peak in (row.min, row.max))
    return row._replace(
        quantity=Name(row.quantity, f"reaction {negative}"), max=largest, min=smallest
    )


def _curves(result: Result, member: Diagrams) -> list[_Curve]:
    shown = result._tabulated()
    curves = []
    for quantity, values in member._curves().items():
        if quantity not in shown:
            continue
        if isinstance(values, Bounds):
            for end in End:
                heading = f"{quantity.name.label} {_SUFFIX[end]}"
                curves.append(_Curve(heading, quantity, envelope_of(values, end), (end,)))
        else:
            curves.append(_Curve(quantity.name.label, quantity, values, tuple(End)))
    for family, shapes in member._modes().items():
        if family in shown:
            for number, shape in enumerate(shapes, start=1):
                curves.append(_Curve(f"{family.name.label} {number}", family, shape, ()))
    return curves


def _real_hangers(result: Result, span: str) -> Array | None:
    """On a bridge, the places of its hangers or posts; none if they are continuous."""
    hangers = result.members()[span]._hanger_forces()
    if hangers is None:
        return None
    return np.empty(0) if result._hangers(span).are_continuous else hangers.x


def _regular_places(x: Array, jumps: Array, hangers: Array | None) -> Array:
    tenths = np.linspace(x[0], x[-1], 11)
    if hangers is not None and len(hangers):
        step = 1 if len(hangers) <= MAX_HANGERS else round(len(hangers) / 10)
        return np.concatenate([x[:1], hangers[step - 1 :: step], x[-1:]])
    if len(x) <= FEW_STATIONS:
        return np.unique(x)
    if not len(jumps) and len(x) < SPARSE_STATIONS:
        return np.unique(x[np.abs(x - tenths[:, None]).argmin(axis=1)])
    if len(jumps) >= FEW_STATIONS:
        return tenths
    if len(jumps) >= JUMPS_FOR_TENTHS:
        return _joined(tenths[[0, -1]], jumps, x[-1])
    return _joined(tenths, jumps, x[-1])


def _joined(more: Array, places: Array, length: float) -> Array:
    """Without those of `more` that only rounding sets apart."""
    apart = np.abs(more[:, None] - places).min(axis=1, initial=np.inf) > 1e-9 * abs(length)
    return np.union1d(more[apart], places)
