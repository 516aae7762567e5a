"""What every result can do: tables, plain data, values at a point and a plot.

A result declares what it has, by the methods under "Declarations". Tables, plots and reports are
written once on top of those, and know no kind of structure. The leading underscores only keep these
methods out of the released interface.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, NamedTuple, TypeVar

import numpy as np

from stuessi.core.arrays import Array, peak
from stuessi.core.errors import InputError
from stuessi.model.display import html_table
from stuessi.model.governing import (
    NOISE,
    Bounds,
    Effect,
    End,
    Range,
    Values,
    envelope_of,
    extreme,
    worst,
)
from stuessi.model.quantities import BENDING, DEAD_MOMENT, DEFLECTION, MODES, MOMENT, Quantity, X
from stuessi.model.reactions import Reaction
from stuessi.model.record import Record, plain
from stuessi.model.structure import HangerRow, Structure
from stuessi.model.utilisation import Sections, Utilisation, largest_first, of_limit, of_stability
from stuessi.model.wording import Caution, Name

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.axes import Axes

D = TypeVar("D", bound="Diagrams")

NEGLIGIBLE_REACTION = 1e-9
"""As a share of the largest."""
ZERO_SHARE = 1e-4
"""A field is shown as zero below this share of what a model calls noise."""
TOTAL_MOMENT = Name("moment with dead load")


class Row(NamedTuple):
    """One of a result's main values."""

    key: Name
    value: float
    unit: str


class HangerForces(NamedTuple):
    """The forces in a span's hangers or posts, with their places."""

    x: Array
    forces: Array | Bounds


class Detail(NamedTuple):
    """A table that one kind of result has beside the usual ones."""

    caption: str
    columns: Mapping[tuple[str, str], Sequence[float] | Sequence[str]]
    """By each column's heading and dimension."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Diagrams(Record):
    """Fields along one member. `x` ascends, and holds a point twice where a field jumps."""

    x: Array

    def columns(self) -> dict[str, Any]:
        """The fields by name, `x` first, and a column for each mode."""
        columns = {"x": self.x}
        for quantity, values in self._curves().items():
            if isinstance(values, Bounds):
                columns[f"{quantity.key}_max"] = values.max
                columns[f"{quantity.key}_min"] = values.min
            else:
                columns[quantity.key] = values
        for family, shapes in self._modes().items():
            if family.key == MODES.key:
                columns |= {f"mode_{n}": shape for n, shape in enumerate(shapes, start=1)}
        return columns

    def at(self, x: float, *, side: str = "right") -> dict[str, float]:
        """All fields at `x`. Where one jumps, `side` picks its "left" or "right" value."""
        first = self.x[0]
        last = self.x[-1]
        rounding = 1e-12 * (last - first)
        if not first - rounding <= x <= last + rounding:
            raise InputError(f"x: {x:g} is off the member, which runs from {first:g} to {last:g}")
        if side not in ("left", "right"):
            raise InputError(f'side: must be "left" or "right", not {side!r}')
        here = np.flatnonzero(np.abs(self.x - x) <= rounding)
        if here.size:
            index = here[0] if side == "left" else here[-1]
            return {name: float(values[index]) for name, values in self.columns().items()}
        return {name: float(np.interp(x, self.x, v)) for name, v in self.columns().items()}

    def to_frame(self) -> "pd.DataFrame":
        """The fields as a pandas table."""
        import pandas as pd

        return pd.DataFrame(self.columns())

    # Declarations

    def _curves(self) -> Mapping[Quantity, Array | Bounds]:
        """Each field that it has, in the order of its columns."""
        return {}

    def _modes(self) -> Mapping[Quantity, Array]:
        """Each family of modes that it has, shaped (mode, station)."""
        return {}

    def _hanger_forces(self) -> HangerForces | None:
        """Those of the hangers or posts along it, if it has any."""
        return None

    def _dead_moment(self) -> Array | None:
        """The moment that the dead load has put there before, if there is one."""
        return None


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result(Record):
    """The answer for one structure."""

    model: Structure = field(repr=False)
    """The input that was solved."""
    warnings: tuple[Caution, ...] = ()
    """Reasons to distrust the answer. Each is a string, whose ``key`` says which warning it is."""
    notes: tuple[Caution, ...] = ()
    """What it leaves out or takes for granted, so that this must be checked in another way."""
    _residuals: dict[Name, float] = field(default_factory=dict, repr=False)

    @property
    def plotted(self) -> tuple[str, ...]:
        """The fields that plots and short tables show."""
        return tuple(quantity.key for quantity in self._plotted())

    @cached_property
    def utilisations(self) -> list[Utilisation]:
        """Each effect against the model's `limits`, the largest first."""
        return largest_first(self._utilisations())

    def to_dict(self) -> dict[str, Any]:
        """Everything in lists, dicts and numbers, ready for JSON. Optional parts may be absent."""
        return super().to_dict() | {"utilisations": plain(self.utilisations)}

    def members(self) -> dict[str, Diagrams]:
        """The diagrams of each member, from left to right; a lone member has no name."""
        if isinstance(self, Diagrams):
            return {"": self}
        return {}

    def summary(self) -> list[Row]:
        """The governing values, each with a name and a unit.

        A name is a string that stays as it is. Its ``label`` is what tables show.
        """
        raise NotImplementedError

    def governing(self) -> list[Range]:
        """What sizes each member and support: the largest and smallest of each quantity."""
        units = self.model.units
        return worst({"": [e.range(units.label(e.dimension)) for e in self._effects()]})

    def residuals(self) -> dict[Name, float]:
        """Equilibrium residuals: what each sum leaves over, as a fraction of its largest term."""
        return dict(self._residuals)

    def columns(self) -> dict[str, Any]:
        """The fields of all members end to end, with a column that names the span."""
        return stacked("span", {name: member.columns() for name, member in self.members().items()})

    def to_frame(self) -> "pd.DataFrame":
        """The fields as a pandas table."""
        import pandas as pd

        return pd.DataFrame(self.columns())

    def plot(self, ax: "Axes | None" = None, field: str | None = None) -> "Axes":
        """Draw the diagrams in a new figure, or one `field` of them into `ax`."""
        from stuessi.plots import diagrams

        return diagrams(self, ax, field)

    def __repr__(self) -> str:
        rows = (f"  {name}: {value:.6g} {unit}".rstrip() for name, value, unit in self.summary())
        return "\n".join([type(self).__name__, *rows, *(f"  note: {n}" for n in self.notes)])

    def _repr_html_(self) -> str:
        rows: list[tuple[object, ...]] = [(n.wording, v, unit) for n, v, unit in self.summary()]
        rows += [("warning", message, "") for message in self.warnings]
        rows += [("note", message, "") for message in self.notes]
        return html_table(self.model.title or self.model.kind, rows)

    # Declarations

    def _theory(self) -> str:
        """The theory that was used, if the kind has several."""
        return ""

    def _plotted(self) -> tuple[Quantity, ...]:
        """What plots show."""
        return BENDING

    def _tabulated(self) -> tuple[Quantity, ...]:
        """What short tables show."""
        return self._plotted()

    def _also_plotted(self) -> tuple[Quantity, ...]:
        """What a report draws too, if it is not among those."""
        return ()

    def _sized(self) -> tuple[Quantity, ...]:
        """The fields that size a member."""
        return BENDING

    def _member_name(self) -> str:
        """What its `members` are."""
        return "girder"

    def _other_effects(self) -> Iterator[Effect]:
        """All else that governs: other members' forces, movements and critical loads."""
        return iter(())

    def _reactions(self) -> Mapping[str, Reaction[Any]]:
        """By the keys of the model's supports."""
        return {}

    def _hanger_lengths(self, span: str) -> dict[str, Array]:
        """For a report's schedule of hangers or posts, by each column's heading."""
        return {}

    def _sections(self, member: str, quantities: tuple[str, ...]) -> Iterator[Sections]:
        """For one of the model's `_members`, with at least these `quantities`."""
        raise NotImplementedError

    def _effects_beyond_envelope(self) -> Iterator[Effect]:
        """Those of a bridge's `_other_effects` for which its envelope has no bounds."""
        return iter(())

    def _unfactored_only(self) -> Collection[str]:
        """The rows of its `summary` that factored loads would spoil, or have no bearing on."""
        return ()

    def _critical_factor(self) -> float | None:
        """The lowest on the loads that act, if there is one."""
        return None

    def _critical_factors_by_plane(self) -> dict[str, float | None]:
        """The same for each plane in which it can buckle. A single plane needs no name."""
        return {"": self._critical_factor()}

    def _details(self) -> dict[str, Detail]:
        """Further tables for the terminal and for a report, by name."""
        return {}

    def _has_other_signs(self) -> bool:
        """Whether what governs also covers other signs of an imperfection than its fields do."""
        return False

    def _shows_deflected_shape(self) -> bool:
        """Whether its sketch does."""
        return True

    def _symmetries(self) -> tuple[str, ...]:
        """A word for each row of a `summary` that lists modes."""
        return ()

    # What follows from the declarations

    def _effects(self) -> Iterator[Effect]:
        """All that sizes the structure."""
        for span, member in self.members().items():
            yield from self._field_effects(span, member)
            if hangers := self._hanger_effect(span, member):
                yield hangers
        yield from self._other_effects()
        yield from self._reaction_effects()

    def _utilisations(self) -> Iterator[Utilisation]:
        for limit in self.model.limits:
            yield from of_limit(limit, self._sections)
        if least := self.model.least_critical_factor:
            for plane, factor in self._critical_factors_by_plane().items():
                if factor:
                    yield of_stability(least, factor, plane)

    def _hanger_sections(self) -> Iterator[Sections]:
        for span, member in self.members().items():
            if found := member._hanger_forces():
                are_single = not self._hangers(span).are_continuous
                for end in End:
                    forces = {"axial": envelope_of(found.forces, end)}
                    yield Sections(span or "main", found.x, forces, are_single)

    def _quantities(self) -> dict[str, Quantity]:
        """Each field and family of modes, by its key."""
        member = next(iter(self.members().values()))
        return {quantity.key: quantity for quantity in (X, *member._curves(), *member._modes())}

    def _hangers(self, span: str) -> HangerRow:
        return self.model._hangers(span or "main")

    def _shows(self, movement: Effect) -> bool:
        """Whether it is more than rounding."""
        return movement.magnitude() > self._noise(DEFLECTION)

    def _noise(self, quantity: Quantity) -> float:
        return ZERO_SHARE * self.model._noise().get(quantity.dimension, 0.0)

    def _in_span(self, span: str, member: str) -> Name:
        if len(self.members()) == 1:
            return Name(member)
        return Name(f"{span} {member}", f"{span} span, {member}")

    def _field_effects(self, span: str, member: Diagrams) -> Iterator[Effect]:
        name = self._in_span(span, self._member_name())
        curves = member._curves()
        for quantity in self._sized():
            if quantity not in curves:
                continue
            values = curves[quantity]
            heading = quantity.name.label if quantity.compared else ""
            noise = self._noise(quantity)
            effect = Effect(
                name,
                quantity.name,
                quantity.dimension,
                values,
                member.x,
                heading=heading,
                noise=noise,
            )
            if effect.magnitude():
                yield effect
            dead = member._dead_moment()
            if quantity == MOMENT and dead is not None and peak(dead) > NOISE * effect.magnitude():
                yield Effect(name, TOTAL_MOMENT, DEAD_MOMENT.dimension, values, member.x, dead)

    def _hanger_effect(self, span: str, member: Diagrams) -> Effect | None:
        found = member._hanger_forces()
        if found is None:
            return None
        hangers = self._hangers(span)
        name = self._in_span(span, f"{hangers.word}s")
        heading = f"{hangers.word} force"
        return Effect(
            name, Name("force"), hangers.dimension, found.forces, found.x, heading=heading
        )

    def _reaction_effects(self) -> list[Effect]:
        supports = self.model._supports()
        effects = []
        for key, reaction in self._reactions().items():
            parts = reaction.parts()
            for component in self.model._components:
                if component.key in parts:
                    values = parts[component.key]
                    effects.append(
                        Effect(supports[key].name, component.name, component.dimension, values)
                    )
        sizes = [effect.magnitude() for effect in effects]
        return [e for e, size in zip(effects, sizes) if size > NEGLIGIBLE_REACTION * max(sizes)]

    # Parts of a summary

    def _row(self, name: Name | str, value: float, dimension: str = "") -> Row:
        name = name if isinstance(name, Name) else Name(name)
        return Row(name, float(value), self.model.units.label(dimension))

    def _extreme_rows(self, *quantities: Quantity) -> Iterator[Row]:
        """The largest and the smallest value of each field, with its place."""
        members = self.members()
        x = np.concatenate([member.x for member in members.values()])
        spans = [span for span, member in members.items() for _ in member.x]
        for quantity in quantities:
            curves: list[Values] = [member._curves()[quantity] for member in members.values()]
            for end in End:
                values = np.concatenate([envelope_of(curve, end) for curve in curves])
                size = max(float(peak(values)), self._noise(quantity) / NOISE)
                index, value = extreme(values, end, size)
                place = f"x = {x[index]:.5g}"
                if len(members) > 1:
                    place += f", {spans[index]} span"
                key = f"{end.word} {quantity.key_in_summary or quantity.name}"
                name = Name(key, f"{end.word} {quantity.name.label}", place)
                yield self._row(name, value, quantity.dimension)

    def _hanger_rows(self) -> Iterator[Row]:
        """The largest and the smallest force in each span's hangers or posts."""
        for span, member in self.members().items():
            effect = self._hanger_effect(span, member)
            if effect is None:
                continue
            for end in End:
                name = f"{end.word} {effect.heading}"
                if len(self.members()) > 1:
                    name += f" ({span} span)"
                yield self._row(name, effect.extreme(end)[1].value, effect.dimension)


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

    def _plotted(self) -> tuple[Quantity, ...]:
        return self.model._fields()

    def _member_name(self) -> str:
        return "girder" if MOMENT in self.model._fields() else "deck"


def stacked(heading: str, tables: Mapping[str, Mapping[str, Any]]) -> dict[str, Any]:
    """The columns that all tables have, end to end, after one that names each row's table."""
    names = [name for name, table in tables.items() for _ in table["x"]]
    first = next(iter(tables.values()))
    shared = [key for key in first if all(key in table for table in tables.values())]
    joined = {key: np.concatenate([table[key] for table in tables.values()]) for key in shared}
    return {heading: names} | joined
