"""The few rows and digits of a result that a person reads, in a terminal or a report."""

import numpy as np

from stuessi.core.arrays import peak
from stuessi.model.result import Diagrams, Result


def short_table(result: Result, member: Diagrams) -> dict[str, list[float]]:
    """The main fields at the tenth points, and on both sides of each jump if there are few."""
    jumps = member.x[1:][np.diff(member.x) == 0]
    places = np.linspace(member.x[0], member.x[-1], 11)
    if len(member.x) <= 25:
        places = np.unique(member.x)
    elif not len(jumps) and len(member.x) < 200:  # too few to interpolate between
        places = np.unique(member.x[np.abs(member.x - places[:, None]).argmin(axis=1)])
    elif len(jumps) <= 24:
        apart = np.abs(places[:, None] - jumps).min(axis=1, initial=np.inf) > 1e-9 * places[-1]
        places = np.union1d(places[[0, -1]] if len(jumps) >= 7 else places[apart], jumps)
    sides = [(x, s) for x in places for s in ("left", "right") if s == "right" or x in jumps]
    rows = [member.at(x, side=side) for x, side in sides]
    shown = ("x", *(name.removesuffix("s") for name in result.plotted))
    return {
        name: [row[name] if abs(row[name]) > 1e-8 * peak(values) else 0.0 for row in rows]
        for name, values in member.columns().items()
        if name.startswith(shown)
    }


def number_format(values: list[float]) -> str:
    """The format that gives a column's largest number five digits."""
    size = max(map(abs, values), default=0.0)
    if size == 0:
        return ".0f"
    return f".{max(4 - int(np.floor(np.log10(size) + 1e-9)), 0)}f" if 1e-4 < size < 1e8 else ".4e"
