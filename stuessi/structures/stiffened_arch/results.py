"""A solved stiffened arch."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from stuessi.core.arrays import Array
from stuessi.model.governing import Peak, Range
from stuessi.model.reactions import Reaction
from stuessi.model.result import Diagrams, Result
from stuessi.model.structure import Input

if TYPE_CHECKING:
    from stuessi.structures.stiffened_arch.model import StiffenedArch


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ArchResult(Diagrams, Result):
    """The buckling of a stiffened arch and, if it has loads, its forces. Else these are None."""

    model: "StiffenedArch" = field(repr=False)
    theory: str
    """The theory that was used."""
    critical_thrusts: Array
    """The horizontal thrusts at which the arch buckles under a uniform load, ascending.

    All theories but "classical" give those of "improved". A tied arch has at most one, which
    is the same by all theories.
    """
    bar_critical_thrust: float | None = None
    """With ``arch_EI``: the thrust at which the steepest bar buckles between its joints."""
    modes: Array
    """The girder's deflection in each mode, scaled to a peak of 1."""
    post_x: Array
    """The places of the arch's joints, springings included."""
    joint_movements: Array
    """Their horizontal movement in each mode."""
    thrust: float | None = None
    """The total horizontal thrust at the crown."""
    thrust_dead: float | None = None
    """Its share from dead load."""
    arch_compression: float | None = None
    """The largest force in a bar of the arch."""
    bar_forces: Array | None = None
    """The compression of each, from left to right."""
    moment: Array | None = None
    """In the girder; sagging is positive."""
    shear: Array | None = None
    """In the girder, dM/dx."""
    deflection: Array | None = None
    """Of the girder; down is positive."""
    post_forces: Array | None = None
    """At ``post_x[1:-1]``: the compression of the posts, or the tension of a tie's hangers."""
    joint_displacements: Array | None = None
    """At `post_x`: the horizontal movement under the loads."""
    reactions: dict[str, Reaction[float]] | None = None
    """Of the springings and the girder's bearings. A tied arch stands on the bearings alone."""

    @property
    def plotted(self) -> tuple[str, ...]:  # type: ignore[override]
        """The girder's fields if there are loads, and else the modes."""
        return ("modes",) if self.thrust is None else Result.plotted

    def summary(self) -> list[Input]:
        model, thrusts = self.model, self.critical_thrusts
        rows = [self._value(f"critical thrust {i}", H, "F") for i, H in enumerate(thrusts, start=1)]
        for load in 8 * model.rise * thrusts[:1] / model.span**2:
            rows.append(self._value("uniform load at the first", load, "F/L"))
        if self.bar_critical_thrust:
            rows.append(
                self._value("critical thrust of a single bar", self.bar_critical_thrust, "F")
            )
        if self.thrust is None:
            return rows
        return [
            self._value("thrust, horizontal", self.thrust, "F"),
            self._value("of which dead load", self.thrust_dead or 0.0, "F"),
            self._value("largest compression in the arch", self.arch_compression or 0.0, "F"),
            *self._extremes(*self.plotted),
            *self._hanger_extremes(),
            *rows,
        ]

    def _hung_at(self, kind: str) -> Array:
        return self.post_x[1:-1]

    def _total_ranges(self) -> Iterator[Range]:
        yield from super()._total_ranges()
        whole = float(self.critical_thrusts[0]) if self.critical_thrusts.size else None
        for part, H in (("the whole", whole), ("a single bar", self.bar_critical_thrust)):
            if H:
                yield self._range("stability", f"critical thrust of {part}", "F", None, Peak(H))
