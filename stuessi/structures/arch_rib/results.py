"""A solved arch rib."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from stuessi.core.arrays import Array
from stuessi.model.governing import CRITICAL_FACTOR, NOTICEABLY_LOWER, Effect, critical
from stuessi.model.quantities import AXIAL_FORCE, Quantity
from stuessi.model.reactions import Reaction
from stuessi.model.result import Detail, Diagrams, Result, Row
from stuessi.model.utilisation import Sections
from stuessi.model.wording import Name

if TYPE_CHECKING:
    from stuessi.structures.arch_rib.model import ArchRib

HEIGHT = Quantity("y", "L", Name("y"))
LATERAL_MOMENT = Quantity("moment", "F·L", Name("lateral moment"), downwards=True, compared=True)
TORSION = Quantity("torsion", "F·L", Name("torsion"))
LATERAL_DEFLECTION = Quantity(
    "deflection", "L", Name("lateral deflection"), downwards=True, key_in_summary="deflection"
)
TWIST = Quantity("twist", "rad", Name("twist"))
IN_PLANE_MOMENT = Quantity(
    "in_plane_moment", "F·L", Name("in-plane moment"), downwards=True, compared=True
)
FIRST_ORDER_MOMENT = Quantity("in_plane_moment_first_order", "F·L", Name("first-order moment"))
IN_PLANE_DEFLECTION = Quantity("in_plane_deflection", "L", Name("in-plane deflection"), True)
IN_PLANE_MOVEMENT = Quantity("in_plane_movement", "L", Name("in-plane movement"))
LATERAL_MODES = Quantity("modes", "", Name("lateral buckling mode"))
IN_PLANE_MODES = Quantity("in_plane_modes", "", Name("in-plane buckling mode"), downwards=True)
VIBRATION_MODES = Quantity("vibration_modes", "", Name("lateral vibration mode"))

DEFLECTED = Name(
    "critical factor sideways, deflected", "critical load factor out of plane, after deflecting"
)
SNAP_THROUGH = Name("critical factor of snap-through", "load factor at snap-through")


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class RibResult(Diagrams, Result):
    """Stability, vibration and the second-order effect of lateral loads."""

    model: "ArchRib" = field(repr=False)
    thrust: float
    """The horizontal reaction at the left springing."""
    critical_factors: Array
    """Of linear lateral-torsional buckling, on the loads in the plane, ascending; perhaps none."""
    deflected_critical_factor: float | None = None
    """With ``EI_in_plane``: the first of those, once the rib has deflected in its plane.

    It is None if the rib loses its stability in its plane before that.
    """
    modes: Array
    """The lateral deflection in each buckling mode, scaled to a peak of 1."""
    mode_twists: Array
    """The twist that goes with each."""
    frequencies: Array
    """Of lateral vibration in Hz, under load, ascending; empty without mass."""
    vibration_modes: Array
    """The lateral deflection at each frequency, scaled to a peak of 1."""
    reactions: dict[str, Reaction[float]]
    """Of the two springings; and laterally, of "spring_1" and so on, and of the "deck"."""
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
    in_plane_frequencies: Array | None = None
    """Of vibration in the plane in Hz, under load, ascending. They need masses."""
    in_plane_modes: Array | None = None
    """The downward deflection in each of its modes, whose largest movement either way is 1."""
    in_plane_mode_movements: Array | None = None
    """The movement to the right that goes with it."""
    in_plane_moment_first_order: Array | None = None
    """Z on the undeflected rib."""
    in_plane_deflection: Array | None = None
    """Under the loads; down is positive."""
    in_plane_movement: Array | None = None
    """Under the loads, to the right."""

    def summary(self) -> list[Row]:
        rows = [self._row("thrust", self.thrust, "F")]
        for number, factor in enumerate(self.critical_factors, start=1):
            rows.append(self._row(self._lateral_factor(number), factor))
        if self._lower_factor:
            rows.append(self._row(DEFLECTED, self._lower_factor))
        if self.in_plane_critical_factors is not None:
            for number, factor in enumerate(self.in_plane_critical_factors, start=1):
                rows.append(self._row(_factor_name(" in the plane", "in plane", number), factor))
        if self.snap_through_factor:
            rows.append(self._row(SNAP_THROUGH, self.snap_through_factor))
        for number, frequency in enumerate(self.frequencies.tolist(), start=1):
            name = Name(f"frequency {number}", f"lateral frequency {number}")
            rows.append(Row(name, frequency, "Hz"))
        if self.in_plane_frequencies is not None:
            for number, frequency in enumerate(self.in_plane_frequencies.tolist(), start=1):
                rows.append(Row(Name(f"in-plane frequency {number}"), frequency, "Hz"))
        fields = [quantity for quantity in self._plotted() if quantity != LATERAL_MODES]
        return [*rows, *self._extreme_rows(*fields)]

    @property
    def _lower_factor(self) -> float | None:
        """The `deflected_critical_factor`, if it is noticeably below the linear one."""
        real = self.deflected_critical_factor
        return real if real and real < NOTICEABLY_LOWER * self.critical_factors[0] else None

    def _lateral_factor(self, number: int | None = None) -> Name:
        return _factor_name(" sideways" if self.model.EI_in_plane else "", "out of plane", number)

    def _curves(self) -> Mapping[Quantity, Array]:
        curves = {
            HEIGHT: self.y,
            LATERAL_MOMENT: self.moment,
            TORSION: self.torsion,
            IN_PLANE_MOMENT: self.in_plane_moment,
            FIRST_ORDER_MOMENT: self.in_plane_moment_first_order,
            IN_PLANE_DEFLECTION: self.in_plane_deflection,
            IN_PLANE_MOVEMENT: self.in_plane_movement,
            AXIAL_FORCE: self.axial_force,
            LATERAL_DEFLECTION: self.deflection,
            TWIST: self.twist,
        }
        return {quantity: values for quantity, values in curves.items() if values is not None}

    def _modes(self) -> Mapping[Quantity, Array]:
        modes = {LATERAL_MODES: self.modes}
        if self.in_plane_modes is not None:
            modes[IN_PLANE_MODES] = self.in_plane_modes
        return modes | {VIBRATION_MODES: self.vibration_modes}

    def _plotted(self) -> tuple[Quantity, ...]:
        """The modes if there are any, and the effects of the loads that are of second order."""
        plotted = []
        if len(self.modes):
            plotted.append(LATERAL_MODES)
        if self.deflection.any():
            plotted += [LATERAL_MOMENT, TORSION, LATERAL_DEFLECTION]
        if self.model.EI_in_plane:
            plotted += [IN_PLANE_MOMENT, IN_PLANE_DEFLECTION]
        return tuple(plotted) or self._also_plotted()

    def _tabulated(self) -> tuple[Quantity, ...]:
        return *self._plotted(), FIRST_ORDER_MOMENT, AXIAL_FORCE

    def _also_plotted(self) -> tuple[Quantity, ...]:
        return AXIAL_FORCE, IN_PLANE_MOMENT

    def _member_name(self) -> str:
        return "rib"

    def _sized(self) -> tuple[Quantity, ...]:
        in_plane = (AXIAL_FORCE, IN_PLANE_MOMENT, IN_PLANE_DEFLECTION)
        return *in_plane, LATERAL_MOMENT, TORSION, LATERAL_DEFLECTION

    def _unfactored_only(self) -> list[str]:
        return [row.key for row in self.summary() if row.unit == "Hz"]

    def _details(self) -> dict[str, Detail]:
        by_plane = {"lateral": self.frequencies, "in plane": self.in_plane_frequencies}
        modes = [
            (str(number), frequency, plane)
            for plane, found in by_plane.items()
            if found is not None
            for number, frequency in enumerate(found.tolist(), start=1)
        ]
        if not modes:
            return {}
        numbers, frequencies, planes = zip(*modes)
        columns = {("mode", ""): numbers, ("frequency", "Hz"): frequencies, ("shape", ""): planes}
        return {
            "modes": Detail("The lowest natural frequencies in each plane, under load.", columns)
        }

    def _critical_factors_by_plane(self) -> dict[str, float | None]:
        return {
            "out of plane": _lowest(self.critical_factors, self.deflected_critical_factor),
            "in plane": _lowest(self.in_plane_critical_factors, self.snap_through_factor),
        }

    def _sections(self, member: str, quantities: tuple[str, ...]) -> Iterator[Sections]:
        """An upright has one x all along, so each station counts singly."""
        fields = {quantity.key: values for quantity, values in self._curves().items()}
        yield Sections("main", self.x, fields | {"axial": self.axial_force}, are_single=True)

    def _shows_deflected_shape(self) -> bool:
        return self.in_plane_deflection is not None

    def _reactions(self) -> Mapping[str, Reaction[Any]]:
        return self.reactions

    def _other_effects(self) -> Iterator[Effect]:
        yield Effect(Name("arch"), Name("thrust"), "F", self.thrust, heading="thrust")
        if self.critical_factors.size:
            yield critical(self._lateral_factor(), self.critical_factors[0], "α_cr out of plane")
        if self._lower_factor:
            yield critical(DEFLECTED, self._lower_factor, "α_cr deflected")
        if self.in_plane_critical_factors is not None and self.in_plane_critical_factors.size:
            name = _factor_name(" in the plane", "in plane")
            yield critical(name, self.in_plane_critical_factors[0], "α_cr in plane")
        if self.snap_through_factor:
            yield critical(SNAP_THROUGH, self.snap_through_factor, SNAP_THROUGH.label)


def _lowest(linear: Array | None, in_exact_geometry: float | None) -> float | None:
    """Of the critical load factors of one plane."""
    factors = [] if linear is None else linear.tolist()
    if in_exact_geometry:
        factors.append(in_exact_geometry)
    return min(factors, default=None)


def _factor_name(ending_of_key: str, plane: str, number: int | None = None) -> Name:
    """That of a mode's critical factor, or without a `number` of the lowest."""
    if number is None:
        return Name(CRITICAL_FACTOR + ending_of_key, f"{CRITICAL_FACTOR.label} {plane}")
    key = f"{CRITICAL_FACTOR} {number}{ending_of_key}"
    return Name(key, f"{CRITICAL_FACTOR.label} {plane}, mode {number}")
