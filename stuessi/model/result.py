"""What every result can do: tables, plain data, values at a point and a plot."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

import numpy as np

from stuessi.core.arrays import Array, peak
from stuessi.core.errors import InputError
from stuessi.model.governing import Peak, Range, extreme, peaks
from stuessi.model.reactions import COMPONENTS
from stuessi.model.record import Record
from stuessi.model.structure import Input, Structure, html_table

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

D = TypeVar("D", bound="Diagrams")

DIMENSIONS = {
    "x": "L",
    "y": "L",
    "moment": "F·L",
    "moment_dead": "F·L",
    "torsion": "F·L",
    "in_plane_moment": "F·L",
    "in_plane_moment_first_order": "F·L",
    "in_plane_deflection": "L",
    "in_plane_movement": "L",
    "shear": "F",
    "transverse_force": "F",
    "axial_force": "F",
    "horizontal_pull": "F",
    "deflection": "L",
    "cable_movement": "L",
    "girder_load": "F/L",
    "cable_load": "F/L",
    "twist": "rad",
}
"""The dimension of each field along a structure."""

_TOTALS = {
    "cable_tension": ("cable", "tension"),
    "cable_pull": ("cable", "horizontal pull"),
    "frame_thrust": ("frame", "thrust"),
    "arch_compression": ("arch", "compression"),
    "thrust": ("arch", "thrust"),
}


def unit_of(column: str, model: Structure) -> str:
    """The unit of a column of results, such as ``moment`` or ``moment_max``."""
    name = re.sub("_(max|min|left|right)$", "", column)
    return model.units.label(DIMENSIONS.get(name, ""))


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Diagrams(Record):
    """Fields along one member. `x` ascends, and holds a point twice where a field jumps."""

    x: Array

    def columns(self) -> dict[str, Any]:
        """The fields by name, `x` first, and a column for each mode."""
        columns = {
            name: getattr(self, name)
            for name in DIMENSIONS
            if getattr(self, name, None) is not None
        }
        for number, mode in enumerate(getattr(self, "modes", ()), start=1):
            columns[f"mode_{number}"] = mode
        return columns

    def _hung_at(self, kind: str) -> Array:
        """The places of the forces in its "hanger"s or "post"s."""
        return np.asarray(getattr(self, f"{kind}_x"))

    def at(self, x: float, *, side: str = "right") -> dict[str, float]:
        """All fields at `x`. Where one jumps, `side` picks its "left" or "right" value."""
        first, last = self.x[0], self.x[-1]
        rounding = 1e-12 * (last - first)
        if not first - rounding <= x <= last + rounding:
            raise InputError(f"x: {x:g} is off the member, which runs from {first:g} to {last:g}")
        if side not in ("left", "right"):
            raise InputError(f'side: must be "left" or "right", not {side!r}')
        here = np.flatnonzero(np.abs(self.x - x) <= rounding)
        if here.size:
            i = here[0 if side == "left" else -1]
            return {name: float(values[i]) for name, values in self.columns().items()}
        return {name: float(np.interp(x, self.x, v)) for name, v in self.columns().items()}

    def to_frame(self) -> "pd.DataFrame":
        """The fields as a pandas table."""
        import pandas as pd

        return pd.DataFrame(self.columns())


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result(Record):
    """The answer for one structure."""

    plotted: ClassVar[tuple[str, ...]] = ("moment", "shear", "deflection")
    """The fields that plots and short tables show."""

    _member: ClassVar[str] = "girder"
    _sized: ClassVar[tuple[str, ...]] = ("moment", "shear", "deflection")

    model: Structure = field(repr=False)
    """The input that was solved."""
    warnings: tuple[str, ...] = ()
    """Reasons to distrust the answer."""
    notes: tuple[str, ...] = ()
    """What it leaves out or takes for granted, so that this must be checked in another way."""
    _residuals: dict[str, float] = field(default_factory=dict, repr=False)

    def members(self) -> dict[str, Diagrams]:
        """The diagrams of each member, from left to right; a lone member has no name."""
        return {"": self} if isinstance(self, Diagrams) else {}

    def summary(self) -> list[Input]:
        """The governing values, each with a name and a unit."""
        raise NotImplementedError

    def governing(self) -> list[Range]:
        """What sizes each member and support: the largest and smallest of each quantity."""
        return [*self._member_ranges(), *self._total_ranges(), *self._reaction_ranges()]

    def residuals(self) -> dict[str, float]:
        """Checks of equilibrium: what each leaves over, as a fraction of its largest term."""
        return dict(self._residuals)

    def columns(self) -> dict[str, Any]:
        """The fields of all members end to end, with a column that names the span."""
        tables = {name: member.columns() for name, member in self.members().items()}
        spans = [name for name, table in tables.items() for _ in table["x"]]
        keys = next(iter(tables.values()))
        return {"span": spans} | {k: np.concatenate([t[k] for t in tables.values()]) for k in keys}

    def to_frame(self) -> "pd.DataFrame":
        """The fields as a pandas table."""
        import pandas as pd

        return pd.DataFrame(self.columns())

    def plot(self, ax: "Axes | None" = None, field: str | None = None) -> "Axes":
        """Draw the diagrams in a new figure, or one `field` of them into `ax`."""
        from stuessi.plots import diagrams

        return diagrams(self, ax, field)

    def _label(self, field: str) -> str:
        """A field's name in words."""
        return field.replace("in_plane_", "in-plane ").replace("_", " ")

    def _value(self, name: str, value: float, pattern: str = "") -> Input:
        return Input(name, float(value), self.model.units.label(pattern))

    def _extremes(self, *names: str) -> list[Input]:
        """The largest and smallest value of each field, with the place."""
        rows, columns = [], self.columns()
        for name in names:
            for word, sign, bound in (("largest", 1, "max"), ("smallest", -1, "min")):
                values = columns[name if name in columns else f"{name}_{bound}"]
                i, value = extreme(values, sign, peak(values))
                span = f", {columns['span'][i]} span" if len(self.members()) > 1 else ""
                what = name.replace("in_plane_", "in-plane ")
                place = f"{word} {what} (x = {columns['x'][i]:.5g}{span})"
                rows.append(self._value(place, value, DIMENSIONS[name]))
        return rows

    def _hanger_extremes(self) -> list[Input]:
        """The largest and smallest force in each member's hangers or posts."""
        return [
            Input(
                f"{word} {kind} force" + f" ({span} span)" * (len(self.members()) > 1),
                peak.value,
                row.unit,
            )
            for span, member in self.members().items()
            for kind, row in self._hanger_ranges(span, member)
            for word, peak in (("largest", row.max), ("smallest", row.min))
            if peak
        ]

    def _range(
        self, member: str, quantity: str, pattern: str, high: Peak | None, low: Peak | None
    ) -> Range:
        return Range(member, quantity, self.model.units.label(pattern), high, low)

    def _member_ranges(self) -> Iterator[Range]:
        for span, member in self.members().items():
            name = f"{span} " * (len(self.members()) > 1) + (
                self._member if "moment" in self.model._fields() else "deck"
            )
            for quantity in self._sized:
                if (values := getattr(member, quantity, None)) is None:
                    continue
                high, low = peaks(values, member.x)
                if high.value or low.value:
                    yield self._range(name, self._label(quantity), DIMENSIONS[quantity], high, low)
                if quantity == "moment" and np.any(dead := getattr(member, "moment_dead", 0.0)):
                    yield self._range(
                        name, "moment with dead load", "F·L", *peaks(values, member.x, dead)
                    )
            yield from (row for _, row in self._hanger_ranges(span, member))

    def _hanger_ranges(self, span: str, member: Diagrams) -> Iterator[tuple[str, Range]]:
        for kind in ("hanger", "post"):
            if (forces := getattr(member, f"{kind}_forces", None)) is not None:
                word = "hanger" if getattr(self.model, "girder", "") == "tie" else kind
                name = f"{span} " * (len(self.members()) > 1) + f"{word}s"
                ends = peaks(forces, member._hung_at(kind))
                yield word, self._range(name, "force", self.model._hanger_unit(span), *ends)

    def _total_ranges(self) -> Iterator[Range]:
        for name, (member, quantity) in _TOTALS.items():
            if (values := getattr(self, name, None)) is not None:
                high, low = peaks(values)
                largest = quantity in ("tension", "compression")
                yield self._range(member, quantity, "F", high, None if largest else low)
                if name == "thrust" and getattr(self.model, "girder", "") == "tie":
                    yield self._range("tie", "tension", "F", high, None)
        for factor in getattr(self, "critical_factors", [])[:1]:
            yield self._range("stability", "critical factor", "", None, Peak(float(factor)))

    def _reaction_ranges(self) -> Iterator[Range]:
        ranges = [
            self._range(
                support.replace("_", " "),
                f"{part.replace('_', ' ')} reaction",
                COMPONENTS[part],
                *peaks(values),
            )
            for support, reaction in (getattr(self, "reactions", None) or {}).items()
            for part, values in reaction.parts().items()
        ]
        sizes = [max(abs(peak.value) for peak in (row.max, row.min) if peak) for row in ranges]
        return (row for row, size in zip(ranges, sizes) if size > 1e-9 * max(sizes))

    def __repr__(self) -> str:
        rows = (f"  {name}: {value:.6g} {unit}".rstrip() for name, value, unit in self.summary())
        return "\n".join([type(self).__name__, *rows, *(f"  note: {n}" for n in self.notes)])

    def _repr_html_(self) -> str:
        notes = [Input("warning", message, "") for message in self.warnings]
        notes += [Input("note", message, "") for message in self.notes]
        return html_table(self.model.title or self.model.kind, self.summary() + notes)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SpanwiseResult(Result, Generic[D]):
    """A result with diagrams for each span."""

    spans: dict[str, D]
    """The suspended spans, from left to right."""

    @property
    def plotted(self) -> tuple[str, ...]:  # type: ignore[override]
        """A deck without a girder has its deflection alone."""
        return self.model._fields()

    def members(self) -> dict[str, Diagrams]:
        return dict(self.spans)

    def at(self, x: float, *, side: str = "right", span: str = "main") -> dict[str, float]:
        """All fields at `x` on one `span`. Where one jumps, `side` picks the value."""
        if span not in self.spans:
            raise InputError(f"span: must be one of {', '.join(self.spans)}, not {span!r}")
        return self.spans[span].at(x, side=side)
