"""A solved beam-column."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from stuessi.core.arrays import Array
from stuessi.model.governing import CRITICAL_FACTOR, Effect, critical
from stuessi.model.quantities import (
    AXIAL_FORCE,
    BENDING,
    DEFLECTION,
    MODES,
    MOMENT,
    SHEAR,
    Quantity,
)
from stuessi.model.reactions import Reaction
from stuessi.model.record import Record, plain
from stuessi.model.result import Detail, Diagrams, Result, Row
from stuessi.model.utilisation import Sections, within
from stuessi.model.wording import Name

if TYPE_CHECKING:
    from stuessi.structures.beam_column.model import BeamColumn

TRANSVERSE_FORCE = Quantity("transverse_force", "F", Name("transverse force"))
RESERVE = Name("critical factor over axial factor", "α_cr over the axial factor")


@dataclass(frozen=True, kw_only=True)
class SegmentResult(Record):
    """The greatest forces in one segment, with their signs. They need not be at one section."""

    start: float
    end: float
    axial_force: float
    """Positive in compression."""
    moment: float
    shear: float
    buckling_length: float | None
    """π √(EI/N_cr), with its greatest compression at the first critical load; None without any."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ColumnResult(Diagrams, Result):
    """A solved beam-column."""

    model: "BeamColumn" = field(repr=False)
    moment: Array
    """The bending moment, M = −EI w''."""
    shear: Array
    """The shear force on the bent section, dM/dx."""
    deflection: Array
    """The deflection w, measured from the unloaded shape."""
    transverse_force: Array
    """The section force at right angles to the straight axis."""
    axial_force: Array
    """Positive in compression, with the axial factor."""
    critical_factors: Array
    """Elastic critical load factors on the axial loads as entered; empty without compression."""
    reactions: dict[str, Reaction[float]]
    """Of the ends "start" and "end" that are restrained in any way, and of "inner_1" and so on."""
    modes: Array
    """One buckled shape for each critical factor, scaled to a peak of 1."""
    _other_signs: tuple["ColumnResult", ...] = field(default=(), repr=False)

    @property
    def segments(self) -> list[SegmentResult]:
        """The forces and the buckling length of each segment of the model."""
        ends = np.cumsum([0.0, *(segment.length for segment in self.model.segments)]).tolist()
        return list(map(self._segment, ends, ends[1:], (s.EI for s in self.model.segments)))

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"segments": plain(self.segments)}

    def summary(self) -> list[Row]:
        rows = list(self._extreme_rows(*BENDING))
        for number, factor in enumerate(self.critical_factors, start=1):
            name = Name(f"critical factor {number}", f"{CRITICAL_FACTOR.label}, mode {number}")
            rows.append(self._row(name, factor))
        if self._reserve is not None:
            rows.append(self._row(RESERVE, self._reserve))
        return rows

    @property
    def _reserve(self) -> float | None:
        """The critical factors are on the loads as entered, and this is on those that act."""
        if not self.critical_factors.size or self.model.axial_factor in (0, 1):
            return None
        return float(self.critical_factors[0] / self.model.axial_factor)

    def _segment(self, start: float, end: float, EI: float) -> SegmentResult:
        def along(key: str) -> Array:
            sections = self._sections("bar", (key,))
            return np.concatenate([within(s, s.values[key], start, end)[1] for s in sections])

        def greatest(key: str) -> float:
            return float(max(along(key), key=abs))

        compression = along("axial").max()
        factor = self._critical_factor()
        length = (
            np.pi * np.sqrt(EI / (factor * compression)) if factor and compression > 0 else None
        )
        return SegmentResult(
            start=start,
            end=end,
            axial_force=greatest("axial"),
            moment=greatest("moment"),
            shear=greatest("shear"),
            buckling_length=length,
        )

    def _critical_factor(self) -> float | None:
        if not (self.critical_factors.size and self.model.axial_factor):
            return None
        return float(self.critical_factors[0] / self.model.axial_factor)

    def _sections(self, member: str, quantities: tuple[str, ...]) -> Iterator[Sections]:
        for result in (self, *self._other_signs):
            fields = {quantity.key: values for quantity, values in result._curves().items()}
            yield Sections("main", result.x, fields | {"axial": result.axial_force})

    def _details(self) -> dict[str, Detail]:
        segments = self.segments
        columns = {
            ("from", "L"): [s.start for s in segments],
            ("to", "L"): [s.end for s in segments],
            ("axial force", "F"): [s.axial_force for s in segments],
            ("moment", "F·L"): [s.moment for s in segments],
            ("shear", "F"): [s.shear for s in segments],
            ("buckling length", "L"): [s.buckling_length or math.nan for s in segments],
        }
        signs = ", for any signs of the imperfection" if self._other_signs else ""
        caption = f"The greatest forces in each segment{signs}; compression is positive."
        return {"segments": Detail(caption, columns)}

    def _curves(self) -> Mapping[Quantity, Array]:
        return {
            MOMENT: self.moment,
            SHEAR: self.shear,
            TRANSVERSE_FORCE: self.transverse_force,
            AXIAL_FORCE: self.axial_force,
            DEFLECTION: self.deflection,
        }

    def _modes(self) -> Mapping[Quantity, Array]:
        return {MODES: self.modes}

    def _has_other_signs(self) -> bool:
        return bool(self._other_signs)

    def _member_name(self) -> str:
        return "bar"

    def _sized(self) -> tuple[Quantity, ...]:
        return MOMENT, SHEAR, AXIAL_FORCE, DEFLECTION

    def _reactions(self) -> Mapping[str, Reaction[Any]]:
        return self.reactions

    def _effects(self) -> Iterator[Effect]:
        for result in (self, *self._other_signs):
            yield from Result._effects(result)

    def _other_effects(self) -> Iterator[Effect]:
        if self.critical_factors.size:
            yield critical(CRITICAL_FACTOR, self.critical_factors[0], heading="α_cr")
        if self._reserve is not None:
            yield critical(RESERVE, self._reserve, heading=RESERVE.label)
