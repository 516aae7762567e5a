"""The input of an arch rib."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, ClassVar, Literal

import numpy as np

from stuessi.core.errors import InputError
from stuessi.model.combination import CaseLoad
from stuessi.model.fields import (
    LIMITED,
    Dimension,
    Length,
    NonNegative,
    Pair,
    Position,
    SteppedStiffness,
)
from stuessi.model.guard import guarded, of_all_loads, warn
from stuessi.model.limits import Member
from stuessi.model.load_rows import LoadRow, Shown, by_case
from stuessi.model.places import on_structure
from stuessi.model.reactions import FIXING_MOMENT, HORIZONTAL, VERTICAL, Component, Support
from stuessi.model.structure import Structure, by_key
from stuessi.structures.arch_rib import solver
from stuessi.structures.arch_rib.axis import Axis, Circle, Parabola, Polygon
from stuessi.structures.arch_rib.parts import (
    DistributedLoad,
    DistributedMass,
    Inelastic,
    Load,
    Mass,
    Spring,
    TwinRibs,
)
from stuessi.structures.arch_rib.results import RibResult
from stuessi.structures.arch_rib.worksheet import RibWorksheet

MAX_MODES = 20


class ArchRib(Structure):
    """A plane rib that may buckle in or out of its plane. y is up. Warping is left out."""

    _components: ClassVar = (
        HORIZONTAL,
        VERTICAL,
        FIXING_MOMENT,
        Component("lateral", "F", "lateral"),
        Component("moment_x", "F·L", "moment x"),
        Component("moment_y", "F·L", "moment y"),
    )

    _limit_labels: ClassVar = {"moment": "lateral moment", "deflection": "lateral deflection"}
    _direction_words: ClassVar = {"along": " horizontal"}

    kind: Literal["arch-rib"] = "arch-rib"
    shape: Literal["parabola", "circle"] = "parabola"
    """Of the axis, unless points are given."""
    span: Length | None = None
    """Between the springings, which lie at y = 0."""
    rise: Annotated[NonNegative, Dimension("L")] | None = None
    """Of the crown. 0 makes a straight bar; a circle goes up to half the span."""
    points: Annotated[tuple[Pair, ...], LIMITED, Dimension("L")] = ()
    """Instead of shape, span and rise: the corners [x, y] of a polygon, from left to right."""
    EI_lateral: SteppedStiffness
    """For bending out of the plane: one number or, with points, one for each segment."""
    GJ: SteppedStiffness
    """The torsional stiffness, given like EI_lateral."""
    section_law: Literal["constant", "secant"] = "constant"
    """With "secant" the section's values are divided by the cosine of the slope."""
    EI_in_plane: SteppedStiffness | None = None
    """For bending in the arch's plane, given like EI_lateral.

    With it the rib is also checked for buckling in its plane, and its moments there are of second
    order. Without it they are of first order, for a stiffness that varies like EI_lateral.
    """
    EA: Annotated[SteppedStiffness, Dimension("F")] | None = None
    """The axial stiffness, given like EI_in_plane, which it needs. Without it the axis keeps its
    length.
    """
    in_plane: Literal["fixed", "hinged", "three-hinged", "sliding"] = "fixed"
    """The springings in the plane.

    "three-hinged" has a further hinge at the highest point. "sliding" is a roller on the left and a
    hinge on the right.
    """
    ends: Literal["clamped", "fork"] = "clamped"
    """The springings out of the plane. A fork restrains deflection and twist only."""
    deck_level: Position | None = None
    """The y of a laterally restrained deck, whose loads come by hangers or posts: see `via`.

    Where a load meets the rib at the deck's own level, the deck restrains the rib.
    """
    loads: Annotated[tuple[Load, ...], LIMITED] = ()
    """Point loads."""
    distributed_loads: Annotated[tuple[DistributedLoad, ...], LIMITED] = ()
    """Line loads."""
    masses: Annotated[tuple[Mass, ...], LIMITED] = ()
    """Point masses."""
    distributed_masses: Annotated[tuple[DistributedMass, ...], LIMITED] = ()
    """Masses per length."""
    springs: Annotated[tuple[Spring, ...], LIMITED] = ()
    """Elastic lateral supports."""
    twin_ribs: TwinRibs | None = None
    """Two battened ribs, as one that deforms in shear."""
    inelastic: Inelastic | None = None
    """For the critical load factors only; frequencies and wind stay elastic."""

    @property
    def axis(self) -> Axis:
        """The rib's axis."""
        if self.points:
            return Polygon(np.array(self.points))
        span = self.span or 0.0
        rise = self.rise or 0.0
        return Circle(span, rise) if self.shape == "circle" and rise else Parabola(span, rise)

    @guarded
    @of_all_loads
    def solve(self, theory: str | None = None, *, modes: int = 3) -> RibResult:
        """So many critical factors and frequencies, and the second-order effect of lateral loads.

        Raises `BucklingError` if the loads are at or past the first critical load.
        """
        self._theory(theory)
        if not 1 <= modes <= MAX_MODES:
            raise InputError(f"modes: must be from 1 to {MAX_MODES}, not {modes}")
        return solver.solve(self, modes)

    @guarded
    def critical_factor(self) -> float:
        """The lowest critical factor alone, even if it is below 1; infinite if there is none.

        It is for linear lateral-torsional buckling. With `EI_in_plane` it warns if buckling in the
        rib's own plane comes first, or if its deflection there lowers the factor.
        """
        factor, messages = solver.critical_factor(self)
        warn(messages, 3)
        return factor

    @guarded
    def worksheet(self, panels: int = 1, thrust: float | None = None) -> RibWorksheet:
        """The paper's scheme with nodes at the loads, and further ones to make about `panels`."""
        return RibWorksheet(self, panels, thrust)

    # Declarations

    def _points(self) -> Mapping[str, Sequence[Load | Mass | Spring]]:
        return {"loads": self.loads, "masses": self.masses, "springs": self.springs}

    def _load_lists(self) -> Mapping[str, Sequence[Load | DistributedLoad]]:
        return {"loads": self.loads, "distributed_loads": self.distributed_loads}

    def _supports(self) -> dict[str, Support]:
        numbers = range(1, len(self.springs) + 1)
        return by_key(
            Support("left_springing", "left springing"),
            Support("right_springing", "right springing"),
            *(Support(f"spring_{number}", f"spring {number}") for number in numbers),
            Support("deck", "deck"),
        )

    def _members(self) -> dict[str, Member]:
        quantities = ["axial", "in_plane_moment", "moment", "torsion", "deflection"]
        if self.EI_in_plane:
            quantities.append("in_plane_deflection")
        return {"rib": Member(tuple(quantities), {"main": self.axis.span()})}

    def _has_masses(self) -> bool:
        return any(m.mass for m in self.masses) or any(m.mass for m in self.distributed_masses)

    def _marks(self) -> dict[float, str]:
        return {float(x): f"x = {x:g}" for x in self.axis.span()}

    def _load_rows(self) -> list[LoadRow]:
        shown: list[tuple[CaseLoad, Shown]] = []
        for p in self.loads:
            shown.append((p, Shown(p.at, p.at, p.vertical, "F")))
            shown.append((p, Shown(p.at, p.at, p.horizontal, "F", "along")))
            shown.append((p, Shown(p.at, p.at, p.lateral, "F", "lateral")))
            shown.append((p, Shown(p.at, p.at, p.moment, "F·L", "couple")))
        for q in self.distributed_loads:
            start, end = q.extent(*self.axis.span())
            shown.append((q, Shown(start, end, q.vertical, "F/L")))
            shown.append((q, Shown(start, end, q.lateral, "F/L", "lateral")))
            shown.append((q, Shown(start, end, q.radial, "F/L", "radial")))
        return by_case(shown)

    def _never_buckles(self) -> str:
        return "" if self.loads or self.distributed_loads else "the rib has no loads"

    def _limit_faults(self) -> Iterator[str]:
        if not any(self._shape_faults()):
            yield from super()._limit_faults()

    # Faults of the input

    def _checks(self) -> tuple[Iterator[str], ...]:
        return (
            self._shape_faults(),
            self._section_faults(),
            self._place_faults(),
            self._table_faults(),
            self._missing_keys(),
            self._crown_faults(),
            *super()._checks(),
        )

    def _shape_faults(self) -> Iterator[str]:
        if self.points:
            if self.span is not None or self.rise is not None or self.shape == "circle":
                yield "points: give either points, or shape, span and rise"
            steps = np.diff(np.array(self.points, dtype=float), axis=0).reshape(-1, 2)
            if steps[:, 0].sum() <= 0 or (steps[:, 0] < 0).any() or not steps.any(axis=1).all():
                yield "points: must be two or more different points, from left to right"
        elif self.span is None or self.rise is None:
            yield f"{'span' if self.span is None else 'rise'}: is missing; or give points"
        elif self.shape == "circle" and self.rise > self.span / 2:
            yield f"rise: a circle goes up to half the span ({self.span / 2:g}), not {self.rise:g}"

    def _section_faults(self) -> Iterator[str]:
        segments = max(len(self.points) - 1, 1)
        lists = {
            "EI_lateral": self.EI_lateral,
            "GJ": self.GJ,
            "EI_in_plane": self.EI_in_plane,
            "EA": self.EA,
            "inelastic.area": self.inelastic.area if self.inelastic else None,
        }
        for key, values in lists.items():
            if values and len(values) not in (1, segments):
                yield f"{key}: a list needs points, and one value for each segment"
        if any(self._shape_faults()):
            return
        x, y = np.diff(self.axis.at(self.axis.corners[[0, -1]]))[:, 0]
        first, last = self.axis.end_angles()
        chord = np.arctan2(y, x)
        upright = np.abs(np.cos([first - chord, last - chord])).max() < 1e-6
        if self.ends == "fork" and upright and not any(s.stiffness for s in self.springs):
            yield "ends: on forks this rib is a mechanism, free to tip about its chord; clamp it"
        if self.section_law == "secant" and self.axis.has_upright():
            yield 'section_law: "secant" is infinite where the rib is vertical'

    def _place_faults(self) -> Iterator[str]:
        if any(self._shape_faults()):
            return
        left, right = self.axis.span()
        for name, points in self._points().items():
            for number, point in enumerate(points, start=1):
                yield from on_structure(f"{name}[{number}].at", point.at, right, "rib", left)
        for name, lines in (
            ("distributed_loads", self.distributed_loads),
            ("distributed_masses", self.distributed_masses),
        ):
            for number, line in enumerate(lines, start=1):
                start, end = line.extent(left, right)
                yield from on_structure(f"{name}[{number}].start", start, right, "rib", left)
                yield from on_structure(f"{name}[{number}].end", end, right, "rib", left)
                if start >= end:
                    yield f"{name}[{number}].end: must be greater than start"

    def _table_faults(self) -> Iterator[str]:
        if not self.inelastic:
            return
        stress, modulus = np.array(self.inelastic.modulus, dtype=float).T
        stresses_rise = stress[0] >= 0 and (np.diff(stress) > 0).all()
        moduli_fall = modulus[0] > 0 and modulus[-1] >= 0 and (np.diff(modulus) <= 0).all()
        if not (stresses_rise and moduli_fall):
            yield "inelastic.modulus: stresses must rise from 0 or more, and moduli must not"

    def _crown_faults(self) -> Iterator[str]:
        if self.in_plane != "three-hinged" or any(self._shape_faults()):
            return
        x, y = self.axis.at(np.array([0, self.axis.crown(), self.axis.corners[-1]]))
        if y[1] - np.interp(x[1], x[::2], y[::2]) < 1e-3 * np.ptp(x):
            yield "in_plane: three hinges in a line are a mechanism; the crown must lie higher"
        for number, load in enumerate(self.loads, start=1):
            if load.moment and abs(load.at - x[1]) < 1e-5 * np.ptp(x):
                yield f"loads[{number}].moment: stands on the crown's hinge; move it to one side"

    def _missing_keys(self) -> Iterator[str]:
        if self.EA and self.EI_in_plane is None:
            yield "EI_in_plane: is missing; axial strain (EA) counts only beside the rib's bending"
        if self.twin_ribs and self.twin_ribs.batten_EI and self.twin_ribs.width is None:
            yield "twin_ribs.width: is missing; battens that bend need their length"
        if self.deck_level is not None:
            return
        tables: dict[str, Sequence[Load | DistributedLoad | Mass | DistributedMass]] = {
            **self._load_lists(),
            "masses": self.masses,
            "distributed_masses": self.distributed_masses,
        }
        for name, entries in tables.items():
            for number, entry in enumerate(entries, start=1):
                if entry.via == "deck":
                    yield f"{name}[{number}].via: there is no deck; give deck_level"
