"""The few rows and digits of a result that a person reads, in a terminal or a report."""

from typing import Any

import numpy as np

from stuessi.core.arrays import Array, peak
from stuessi.model.combined import Combinations
from stuessi.model.governing import peaks
from stuessi.model.reactions import COMPONENTS
from stuessi.model.result import Diagrams, Result

MAX_HANGERS = 32
"""A table has a row for each hanger up to so many, and else for about ten of them."""

_MAIN = (
    "moment",
    "shear",
    "deflection",
    "in-plane moment",
    "lateral moment",
    "hanger force",
    "post force",
    "cable tension",
    "thrust",
    "critical factor",
    "critical factor sideways",
    "critical factor in the plane",
    "critical factor of snap-through",
    "critical factor over axial factor",
)

Columns = dict[tuple[str, str], list[Any]]
"""A table, by each column's name and unit."""


def short_table(result: Result, member: Diagrams) -> dict[str, list[float]]:
    """The main fields at their peaks, and at the hangers or else the tenth points.

    On a bridge each place has one row, with the shear on either side. Elsewhere a place has two
    rows where a field jumps.
    """
    shown = tuple(name.removesuffix("s") for name in result.plotted)
    columns = {n: v for n, v in member.columns().items() if n == "x" or n.startswith(shown)}
    jumps, hangers = member.x[1:][np.diff(member.x) == 0], _hangers(result, member)
    places = _joined(_peaks(columns), _regular(member.x, jumps, hangers), member.x[-1])
    if hangers is not None and "shear" not in columns:
        jumps = jumps[:0]
    if hangers is not None and len(jumps):
        left, right = ([member.at(x, side=side) for x in places] for side in ("left", "right"))
        rows = [
            b | {"shear_left": a["shear"], "shear_right": b["shear"]} for a, b in zip(left, right)
        ]
        columns = {
            "x": member.x,
            "moment": columns["moment"],
            "deflection": columns["deflection"],
        } | dict.fromkeys(("shear_left", "shear_right"), columns["shear"])
    else:
        sides = [(x, s) for x in places for s in ("left", "right") if s == "right" or x in jumps]
        rows = [member.at(x, side=side) for x, side in sides]
        rows = [b for a, b in zip([None, *rows], rows) if not (a and _alike(a, b, columns))]
    return {
        name: [row[name] if abs(row[name]) > 1e-8 * peak(values) else 0.0 for row in rows]
        for name, values in columns.items()
    }


def _alike(a: dict[str, float], b: dict[str, float], columns: dict[str, Array]) -> bool:
    return all(abs(a[name] - b[name]) <= 1e-8 * peak(values) for name, values in columns.items())


def _hangers(result: Result, member: Diagrams) -> Array | None:
    """On a bridge, the places of its real hangers or posts."""
    span = next(name for name, one in result.members().items() if one is member)
    for kind in ("hanger", "post"):
        if getattr(member, f"{kind}_forces", None) is not None:
            return member._hung_at(kind) if result.model._hanger_unit(span) == "F" else np.empty(0)
    return None


def _regular(x: Array, jumps: Array, hangers: Array | None) -> Array:
    tenths = np.linspace(x[0], x[-1], 11)
    if hangers is not None and len(hangers):
        step = 1 if len(hangers) <= MAX_HANGERS else round(len(hangers) / 10)
        return np.concatenate([x[:1], hangers[step - 1 :: step], x[-1:]])
    if len(x) <= 25:
        return np.unique(x)
    if not len(jumps) and len(x) < 200:  # too few to interpolate between
        return np.unique(x[np.abs(x - tenths[:, None]).argmin(axis=1)])
    return (
        tenths
        if len(jumps) > 24
        else _joined(tenths[[0, -1]] if len(jumps) >= 7 else tenths, jumps, x[-1])
    )


def _peaks(columns: dict[str, Array]) -> Array:
    """Where each field has its extremes."""
    signs = {name: [1] * (name[-4:] != "_min") + [-1] * (name[-4:] != "_max") for name in columns}
    fields = [name for name in columns if name != "x" and not name.startswith("mode")]
    return np.array([columns["x"][np.argmax(s * columns[n])] for n in fields for s in signs[n]])


def _joined(more: Array, places: Array, length: float) -> Array:
    """Without those of `more` that only rounding sets apart."""
    apart = np.abs(more[:, None] - places).min(axis=1, initial=np.inf) > 1e-9 * abs(length)
    return np.union1d(more[apart], places)


def reaction_table(result: Result) -> Columns:
    """A row for each support. An envelope has two columns for each component."""
    reactions = getattr(result, "reactions", None) or {}
    rows = [reaction.parts() for reaction in reactions.values()]
    columns: Columns = {("support", ""): [name.replace("_", " ") for name in reactions]}
    for part, pattern in COMPONENTS.items():
        ends = [peaks(row.get(part, 0.0)) for row in rows]
        noise = 1e-9 * max((abs(peak.value) for pair in ends for peak in pair), default=0)
        bounded = any(hasattr(row.get(part), "max_loads") for row in rows)
        for i, suffix in enumerate((" max", " min") if bounded else ("",)):
            if part == "vertical" or any(end[i].value for end in ends):
                name = part.replace("_", " ") + suffix
                columns[name, result.model.units.label(pattern)] = [
                    end[i].value * (abs(end[i].value) > noise) for end in ends
                ]
    return columns if reactions else {}


def combination_table(combined: Combinations) -> Columns:
    """A row for each combination, with the worst of its main quantities. A star marks a peak."""
    found = dict[tuple[str, str], dict[str, float]]()
    for name, result in combined.combinations.items():
        for member, quantity, unit, high, low in result.governing():
            quantity = (
                f"{member.split()[-1].rstrip('s')} {quantity}"
                if quantity in ("force", "tension")
                else quantity
            )
            if quantity in _MAIN:
                values = found.setdefault((quantity, unit), {})
                candidates = [values.get(name, 0.0), *(p.value for p in (high, low) if p)]
                values[name] = max(candidates, key=abs)
    columns: Columns = {("combination", ""): list(combined.combinations)}
    for key, values in found.items():
        worst = (min if key[0].startswith("critical") else max)(map(abs, values.values()))
        marked = {n: four_digits(v) + ("*" if abs(v) == worst else " ") for n, v in values.items()}
        columns[key] = [marked.get(name, "") for name in combined.combinations]
    return columns


def number_format(values: list[float], digits: int = 5) -> str:
    """The format that gives a column's largest number so many `digits`."""
    size = max(map(abs, values), default=0.0)
    if size == 0:
        return ".0f"
    decimals = max(digits - 1 - int(np.floor(np.log10(size) + 1e-9)), 0)
    return f".{decimals}f" if 1e-4 < size < 1e8 else f".{digits - 1}e"


def four_digits(value: float) -> str:
    """One number with four significant digits, or with all that stand before its point."""
    return format(value, "z" + number_format([value], 4))
