"""A solved arch rib."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

from stuessi.core.arrays import Array
from stuessi.model.governing import Peak, Range
from stuessi.model.reactions import Reaction
from stuessi.model.result import Diagrams, Result
from stuessi.model.structure import Input

if TYPE_CHECKING:
    from stuessi.structures.arch_rib.model import ArchRib


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class RibResult(Diagrams, Result):
    """Stability, vibration and the second-order effect of lateral loads."""

    _member: ClassVar = "rib"
    _sized: ClassVar = (
        "axial_force",
        "in_plane_moment",
        "in_plane_deflection",
        "moment",
        "torsion",
        "deflection",
    )

    model: "ArchRib" = field(repr=False)
    thrust: float
    """The horizontal reaction at the left springing."""
    critical_factors: Array
    """On the loads in the plane, ascending; empty if they cannot buckle the rib."""
    modes: Array
    """The lateral deflection in each buckling mode, scaled to a peak of 1."""
    mode_twists: Array
    """The twist that goes with each."""
    frequencies: Array
    """In Hz, under load, ascending; empty without mass."""
    vibration_modes: Array
    """The lateral deflection at each frequency, scaled to a peak of 1."""
    reactions: dict[str, Reaction[float]]
    """Of the two springings; and sideways, of "spring_1" and so on, and of the "deck"."""
    y: Array
    """The height of the axis."""
    axial_force: Array
    """Positive in compression. With ``EI_in_plane`` it is that of exact geometry."""
    in_plane_moment: Array
    """The paper's Z; sagging is positive. With ``EI_in_plane`` it is that of exact geometry."""
    deflection: Array
    """Lateral, in the direction of positive lateral load."""
    twist: Array
    """About the tangent, right-handed with x, y and the deflection."""
    moment: Array
    """The lateral bending moment, the paper's V."""
    torsion: Array
    """The paper's U."""
    in_plane_critical_factors: Array | None = None
    """Of linear buckling in the plane, ascending. This and the next need ``EI_in_plane``."""
    snap_through_factor: float | None = None
    """At which it loses its stability in exact geometry, if that is 5 % or more below them."""
    in_plane_modes: Array | None = None
    """The downward deflection in each of its modes, whose largest movement either way is 1."""
    in_plane_mode_movements: Array | None = None
    """The movement to the right that goes with it."""
    in_plane_moment_first_order: Array | None = None
    """Z on the undeflected rib."""
    in_plane_deflection: Array | None = None
    """Under the loads; down is positive."""
    in_plane_movement: Array | None = None
    """Likewise, to the right."""

    @property
    def plotted(self) -> tuple[str, ...]:  # type: ignore[override]
        """The modes if there are any, and the effects of the loads that are of second order."""
        wind = ("moment", "torsion", "deflection") * bool(self.deflection.any())
        wind += ("in_plane_moment", "in_plane_deflection") * bool(self.model.EI_in_plane)
        return ("modes",) * bool(len(self.modes)) + wind or ("axial_force", "in_plane_moment")

    def summary(self) -> list[Input]:
        factors, frequencies = self.critical_factors.tolist(), self.frequencies.tolist()
        way = " sideways" * bool(self.model.EI_in_plane)
        extremes = self._extremes(*(name for name in self.plotted if name != "modes"))
        return [
            self._value("thrust", self.thrust, "F"),
            *(Input(f"critical factor {i}{way}", value, "") for i, value in enumerate(factors, 1)),
            *self._in_plane_factors(),
            *self._snap_through(),
            *(Input(f"frequency {i}", value, "Hz") for i, value in enumerate(frequencies, 1)),
            *(
                row._replace(key=row.key.replace("st moment", "st lateral moment"))
                for row in extremes
            ),
        ]

    def _in_plane_factors(self) -> Iterator[Input]:
        if self.in_plane_critical_factors is None:
            return
        factors = self.in_plane_critical_factors.tolist()
        yield from (
            Input(f"critical factor {i} in the plane", v, "") for i, v in enumerate(factors, 1)
        )

    def _snap_through(self) -> Iterator[Input]:
        if self.snap_through_factor:
            yield Input("critical factor of snap-through", self.snap_through_factor, "")

    def _label(self, field: str) -> str:
        lateral = field in ("moment", "deflection", "modes")
        return "lateral " * lateral + super()._label(field)

    def _total_ranges(self) -> Iterator[Range]:
        for row in super()._total_ranges():
            way = " sideways" * bool(self.model.EI_in_plane and row.member == "stability")
            yield row._replace(quantity=row.quantity + way)
        for name, factor, _ in (*list(self._in_plane_factors())[:1], *self._snap_through()):
            yield Range("stability", name.replace(" 1", ""), "", None, Peak(factor))
