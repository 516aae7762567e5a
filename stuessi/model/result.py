"""What every result can do: tables, plain data, values at a point and a plot."""

from dataclasses import dataclass, field, fields
from typing import TYPE_CHECKING, Any, ClassVar, Generic, TypeVar

import numpy as np

from stuessi.core.arrays import Array, peak
from stuessi.core.errors import ConvergenceError, InputError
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


def unit_of(column: str, model: Structure) -> str:
    """The unit of a column of results, such as ``moment`` or ``moment_max``."""
    name = column.removesuffix("_max").removesuffix("_min")
    return model.units.label(DIMENSIONS.get(name, ""))


def plain(value: Any) -> Any:
    """`value` in lists, dicts and numbers, as JSON holds them."""
    if hasattr(value, "to_dict"):
        return value.to_dict()
    if hasattr(value, "model_dump"):
        return value.model_dump(exclude_none=True)
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Record:
    """Named numbers and arrays, all of them finite."""

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if isinstance(value, float | np.ndarray) and not np.isfinite(value).all():
                raise ConvergenceError(
                    f"the calculation gave no finite {name}; check the input for wrong magnitudes"
                )

    def to_dict(self) -> dict[str, Any]:
        """Everything in lists, dicts and numbers, ready for JSON."""
        return {f.name: plain(getattr(self, f.name)) for f in fields(self) if f.repr}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Diagrams(Record):
    """Fields along one member. `x` ascends, and holds a point twice where a field jumps."""

    x: Array

    def columns(self) -> dict[str, Any]:
        """The fields by name, `x` first, and a column for each mode."""
        columns = {name: getattr(self, name) for name in DIMENSIONS if hasattr(self, name)}
        for number, mode in enumerate(getattr(self, "modes", ()), start=1):
            columns[f"mode_{number}"] = mode
        return columns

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

    model: Structure = field(repr=False)
    """The input that was solved."""
    warnings: tuple[str, ...] = ()
    """Reasons to distrust the answer."""
    notes: tuple[str, ...] = ()
    """What its critical values leave out, so that it must be checked in another way."""
    _residuals: dict[str, float] = field(default_factory=dict, repr=False)

    def members(self) -> dict[str, Diagrams]:
        """The diagrams of each member, from left to right; a lone member has no name."""
        return {"": self} if isinstance(self, Diagrams) else {}

    def summary(self) -> list[Input]:
        """The governing values, each with a name and a unit."""
        raise NotImplementedError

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

    def _value(self, name: str, value: float, pattern: str = "") -> Input:
        return Input(name, float(value), self.model.units.label(pattern))

    def _extremes(self, *names: str) -> list[Input]:
        """The largest and smallest value of each field, with the place."""
        rows, columns = [], self.columns()
        for name in names:
            for word, sign, bound in (("largest", 1, "max"), ("smallest", -1, "min")):
                values = columns[name if name in columns else f"{name}_{bound}"]
                noise = 1e-8 * peak(values)
                i = np.argmax(sign * values >= (sign * values).max() - noise)
                value = values[i] if abs(values[i]) > noise else 0.0
                span = f", {columns['span'][i]} span" if len(self.members()) > 1 else ""
                place = f"{word} {name} (x = {columns['x'][i]:.5g}{span})"
                rows.append(self._value(place, value, DIMENSIONS[name]))
        return rows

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

    def members(self) -> dict[str, Diagrams]:
        return dict(self.spans)

    def at(self, x: float, *, side: str = "right", span: str = "main") -> dict[str, float]:
        """All fields at `x` on one `span`. Where one jumps, `side` picks the value."""
        if span not in self.spans:
            raise InputError(f"span: must be one of {', '.join(self.spans)}, not {span!r}")
        return self.spans[span].at(x, side=side)


def imbalance(*terms: float) -> float:
    """The sum of terms that should cancel, as a fraction of the largest."""
    return float(abs(sum(terms)) / (max(map(abs, terms)) or 1.0))
