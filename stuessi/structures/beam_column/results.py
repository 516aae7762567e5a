"""A solved beam-column."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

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
from stuessi.model.result import Diagrams, Result, Row
from stuessi.model.wording import Name

if TYPE_CHECKING:
    from stuessi.structures.beam_column.model import BeamColumn

TRANSVERSE_FORCE = Quantity("transverse_force", "F", Name("transverse force"))
RESERVE = Name("critical factor over axial factor", "α_cr over the axial factor")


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
