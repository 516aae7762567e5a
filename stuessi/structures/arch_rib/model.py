"""The input of an arch rib."""

from collections.abc import Iterator
from typing import Annotated, Literal

import numpy as np

from stuessi.core.errors import InputError
from stuessi.model.fields import (
    LIMITED,
    Dimension,
    Length,
    NonNegative,
    Pair,
    Position,
    SteppedStiffness,
)
from stuessi.model.places import on_structure
from stuessi.model.structure import Structure, guarded, of_all_loads, warn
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
    """The torsional stiffness, likewise."""
    section_law: Literal["constant", "secant"] = "constant"
    """With "secant" the section's values are divided by the cosine of the slope."""
    EI_in_plane: SteppedStiffness | None = None
    """For bending in the arch's plane, given like EI_lateral.

    With it the rib is also checked for buckling in its plane, and its moments there are of second
    order. Without it they are of first order, for a stiffness that varies like EI_lateral.
    """
    EA: Annotated[SteppedStiffness, Dimension("F")] | None = None
    """The axial stiffness, likewise. It needs EI_in_plane. Without it the axis keeps its length."""
    in_plane: Literal["fixed", "hinged", "three-hinged", "sliding"] = "fixed"
    """The springings in the plane.

    "three-hinged" has a further hinge at the highest point. "sliding" is a roller on the left and a
    hinge on the right.
    """
    ends: Literal["clamped", "fork"] = "clamped"
    """The springings out of the plane. A fork holds deflection and twist, and takes no moment."""
    deck_level: Position | None = None
    """The y of a laterally held deck, from which loads come by pinned hangers or posts: see `via`.

    Where a load meets the rib at the deck's own level, the deck holds the rib.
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
    """For the critical factors only; frequencies and wind stay elastic."""

    @property
    def axis(self) -> Axis:
        """The rib's axis."""
        if self.points:
            return Polygon(np.array(self.points))
        span, rise = self.span or 0.0, self.rise or 0.0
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

        It is for lateral buckling. With `EI_in_plane` it warns if the rib's own plane comes first.
        """
        factor, messages = solver.critical_factor(self)
        warn(messages, 3)
        return factor

    @guarded
    def worksheet(self, panels: int = 1, thrust: float | None = None) -> RibWorksheet:
        """The paper's scheme with nodes at the loads, and further ones to make about `panels`."""
        return RibWorksheet(self, panels, thrust)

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
            steps = np.diff([[x + 0, y + 0] for x, y in self.points], axis=0).reshape(-1, 2)
            if steps[:, 0].sum() <= 0 or (steps[:, 0] < 0).any() or not steps.any(axis=1).all():
                yield "points: must be two or more different points, from left to right"
        elif self.span is None or self.rise is None:
            yield f"{'span' if self.span is None else 'rise'}: is missing; or give points"
        elif self.shape == "circle" and self.rise > self.span / 2:
            yield f"rise: a circle goes up to half the span ({self.span / 2:g}), not {self.rise:g}"

    def _section_faults(self) -> Iterator[str]:
        segments = max(len(self.points) - 1, 1)
        lists = {"EI_lateral": self.EI_lateral, "GJ": self.GJ}
        lists |= {key: given for key in ("EI_in_plane", "EA") if (given := getattr(self, key))}
        lists |= {"inelastic.area": self.inelastic.area} if self.inelastic else {}
        for key, values in lists.items():
            if len(values) not in (1, segments):
                yield f"{key}: a list needs points, and one value for each segment"
        if any(self._shape_faults()):
            return
        x, y = np.diff(self.axis.at(self.axis.corners[[0, -1]]))[:, 0]
        first, last = self.axis.end_angles()
        chord = np.arctan2(y, x)
        upright = np.abs(np.cos([first - chord, last - chord])).max() < 1e-6
        if self.ends == "fork" and upright and not any(s.stiffness for s in self.springs):
            yield "ends: on forks this rib is a mechanism, free to turn about its chord; clamp it"
        if self.section_law == "secant" and self.axis.has_upright():
            yield 'section_law: "secant" is infinite where the rib is vertical'

    def _place_faults(self) -> Iterator[str]:
        if any(self._shape_faults()):
            return
        left, right = self.axis.at(self.axis.corners[[0, -1]])[0]
        for name in ("loads", "distributed_loads", "masses", "distributed_masses", "springs"):
            for number, item in enumerate(getattr(self, name), start=1):
                given = {k: v for k, v in item if k in ("at", "start", "end") and v is not None}
                for key, x in given.items():
                    yield from on_structure(f"{name}[{number}].{key}", x, right, "rib", left)
                if given.get("start", left) >= given.get("end", right):
                    yield f"{name}[{number}].end: must be greater than start"

    def _table_faults(self) -> Iterator[str]:
        if self.inelastic:
            stress, modulus = np.array([[a + 0, b + 0] for a, b in self.inelastic.modulus]).T
            rising, falling = np.diff(stress) > 0, np.diff(modulus) <= 0
            if not (
                rising.all() and falling.all() and min(stress[0], modulus[-1]) >= 0 < modulus[0]
            ):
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
        for name in ("loads", "distributed_loads") if self.deck_level is None else ():
            for number, load in enumerate(getattr(self, name), start=1):
                if load.via == "deck":
                    yield f"{name}[{number}].via: there is no deck; give deck_level"
