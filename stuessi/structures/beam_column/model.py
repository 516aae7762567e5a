"""The input of a beam-column."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, ClassVar, Literal

import numpy as np
from annotated_types import MaxLen
from pydantic import Field

from stuessi.core.errors import InputError
from stuessi.model.combination import CaseLoad
from stuessi.model.fields import LIMITED, NonNegative
from stuessi.model.guard import guarded, of_all_loads
from stuessi.model.limits import Member
from stuessi.model.load_rows import LoadRow, Shown, by_case
from stuessi.model.places import on_loaded_length, on_structure
from stuessi.model.reactions import FIXING_MOMENT, HORIZONTAL, VERTICAL, Support
from stuessi.model.structure import Input, Structure, by_key
from stuessi.structures.beam_column import imperfections
from stuessi.structures.beam_column.bar import Bar
from stuessi.structures.beam_column.parts import (
    DistributedLoad,
    Hinge,
    Imperfection,
    InnerSupport,
    PointLoad,
    Segment,
    Supports,
)
from stuessi.structures.beam_column.results import ColumnResult
from stuessi.structures.beam_column.worksheet import ColumnWorksheet

SAME_PLACE = 1e-9
"""As a share of the length."""
MAX_JOINTS = 200
"""The most inner supports, and the most hinges. Each is a redundant."""


class BeamColumn(Structure):
    """A straight, stepped bar under axial and lateral load, by second-order theory."""

    _components: ClassVar = (
        HORIZONTAL._replace(label="axial", senses=("towards the end", "towards the start")),
        VERTICAL._replace(label="transverse", senses=()),
        FIXING_MOMENT,
    )

    kind: Literal["beam-column"] = "beam-column"
    supports: Supports
    """How the ends are restrained."""
    segments: Annotated[tuple[Segment, ...], LIMITED, Field(min_length=1)]
    """The lengths of constant section, from the start to the end."""
    inner_supports: Annotated[tuple[InnerSupport, ...], MaxLen(MAX_JOINTS)] = ()
    """Braces, and lateral springs at the ends."""
    hinges: Annotated[tuple[Hinge, ...], MaxLen(MAX_JOINTS)] = ()
    """Hinges between the ends."""
    loads: Annotated[tuple[PointLoad, ...], LIMITED] = ()
    """Point loads and couples."""
    distributed_loads: Annotated[tuple[DistributedLoad, ...], LIMITED] = ()
    """Line loads."""
    imperfection: Imperfection = Imperfection()
    """Initial bow and sway."""
    axial_factor: NonNegative = 1.0
    """Multiplies the axial loads only. Critical load factors refer to the loads as entered."""

    @property
    def length(self) -> float:
        """The length of the whole bar."""
        return math.fsum(segment.length for segment in self.segments)

    @property
    def axial_support(self) -> str:
        """The end that takes the axial reaction: "start" or "end"."""
        if self.supports.axial:
            return self.supports.axial
        at_points = any(load.axial and load.at > 1e-12 * self.length for load in self.loads)
        is_loaded_beyond_start = at_points or any(load.axial for load in self.distributed_loads)
        return "start" if self.supports.end == "free" and is_loaded_beyond_start else "end"

    def inputs(self) -> list[Input]:
        return Structure.inputs(self.replace(supports={"axial": self.axial_support}))

    @guarded
    @of_all_loads
    def solve(self, theory: str | None = None) -> ColumnResult:
        """Moments, shears and deflections within 1e-4, and the first critical factors.

        Raises `BucklingError` at or past the first critical load.
        """
        self._theory(theory)
        return imperfections.solve(self)

    @guarded
    def worksheet(self, subdivisions: int = 1) -> ColumnWorksheet:
        """The 1944 hand scheme, with `subdivisions` panels from each load or step to the next."""
        if self.inner_supports or self.hinges:
            key = "hinges" if self.hinges else "inner_supports"
            raise InputError(f"{key}: the hand scheme has none; use solve()")
        return ColumnWorksheet.of(Bar(self), subdivisions)

    # Declarations

    def _load_lists(self) -> Mapping[str, Sequence[CaseLoad]]:
        return {"loads": self.loads, "distributed_loads": self.distributed_loads}

    def _supports(self) -> dict[str, Support]:
        numbers = range(1, len(self.inner_supports) + 1)
        braces = (Support(f"inner_{number}", f"brace {number}") for number in numbers)
        return by_key(Support("start", "start"), *braces, Support("end", "end"))

    def _members(self) -> dict[str, Member]:
        return {
            "bar": Member(("moment", "shear", "axial", "deflection"), {"main": (0, self.length)})
        }

    def _never_buckles(self) -> str:
        return "" if self._stands_on() and self.axial_factor else "no axial load acts"

    def _stands_on(self) -> str:
        is_pushed = any(p.axial for p in self.loads) or any(q.axial for q in self.distributed_loads)
        return self.axial_support if is_pushed else ""

    def _marks(self) -> dict[float, str]:
        steps = np.cumsum([0.0, *(segment.length for segment in self.segments)]).tolist()
        return {x: f"x = {x:g}" for x in steps}

    def _load_rows(self) -> list[LoadRow]:
        shown: list[tuple[CaseLoad, Shown]] = []
        for p in self.loads:
            shown.append((p, Shown(p.at, p.at, p.axial, "F", "along")))
            shown.append((p, Shown(p.at, p.at, p.lateral, "F")))
            shown.append((p, Shown(p.at, p.at, p.moment, "F·L", "couple")))
        for q in self.distributed_loads:
            end = q.end or self.length
            shown.append((q, Shown(q.start, end, q.axial, "F/L", "along")))
            shown.append((q, Shown(q.start, end, q.lateral, "F/L", amount_at_end=q.lateral_end)))
        return by_case(shown)

    # Faults of the input

    def _checks(self) -> tuple[Iterator[str], ...]:
        strays = self._stray_point_loads(), self._stray_distributed_loads()
        return self._joint_faults(), *strays, *super()._checks()

    def _joint_faults(self) -> Iterator[str]:
        faults = [
            *self._misplaced_braces(),
            *self._misplaced_hinges(),
            *self._repeated("inner_supports", [support.at for support in self.inner_supports]),
            *self._repeated("hinges", [hinge.at for hinge in self.hinges]),
        ]
        yield from faults or self._mechanism()
        for number, load in enumerate(self.loads, start=1):
            if load.moment and any(abs(load.at - h.at) <= 1e-9 * self.length for h in self.hinges):
                yield f"loads[{number}].moment: stands on a hinge; move it to one side"

    def _misplaced_braces(self) -> Iterator[str]:
        length = self.length
        for number, brace in enumerate(self.inner_supports, start=1):
            key = f"inner_supports[{number}].at"
            yield from on_structure(key, brace.at, length, "bar")
            for name, x, end in zip(("start", "end"), (0, length), self.supports.ends()):
                if end.held and abs(brace.at - x) <= SAME_PLACE * length:
                    yield (
                        f"{key}: must lie between the ends, 0 and {length:g}, as the {name} is "
                        f'restrained already; for a spring there make supports.{name} "free" or '
                        '"guided"'
                    )

    def _misplaced_hinges(self) -> Iterator[str]:
        for number, hinge in enumerate(self.hinges, start=1):
            if not SAME_PLACE < hinge.at / self.length < 1 - SAME_PLACE:
                yield f"hinges[{number}].at: must lie between the ends, 0 and {self.length:g}"

    def _repeated(self, key: str, places: list[float]) -> Iterator[str]:
        rounding = SAME_PLACE * self.length
        for number, x in enumerate(places, start=1):
            if any(abs(x - other) <= rounding for other in places[: number - 1]):
                yield f"{key}[{number}].at: {x:g} is repeated; keep one of them"

    def _stray_point_loads(self) -> Iterator[str]:
        length = self.length
        for number, load in enumerate(self.loads, start=1):
            yield from on_structure(f"loads[{number}].at", load.at, length, "bar")

    def _stray_distributed_loads(self) -> Iterator[str]:
        length = self.length
        for number, load in enumerate(self.distributed_loads, start=1):
            key = f"distributed_loads[{number}]"
            yield from on_loaded_length(key, load.start, load.end, length, "bar")

    def _mechanism(self) -> Iterator[str]:
        """The fault of a bar that can move as a chain of rigid pieces.

        Such movements are the null space of the restraints on the deflections of ends and hinges.
        """
        start, end = self.supports.ends()
        length = self.length
        restrained = [support.at for support in self.inner_supports if support.spring != 0]
        restrained += [x for x, support in ((0.0, start), (length, end)) if support.held]
        if not restrained:
            yield "supports: the bar is a mechanism, free to move laterally; pin or fix one end"
            return

        joints = np.sort([0, *(hinge.at for hinge in self.hinges), length])
        unit = np.eye(len(joints))  # each row moves one joint
        restraints = [np.transpose([np.interp(restrained, joints, shape) for shape in unit])]
        if start.rotation_spring:
            restraints.append(unit[0] - unit[1])
        if end.rotation_spring:
            restraints.append(unit[-1] - unit[-2])
        _, singular_values, shapes = np.linalg.svd(np.vstack(restraints))
        movements = shapes[np.count_nonzero(singular_values > 1e-11) :]
        if not len(movements):
            return

        kinks = np.diff(np.diff(movements) / np.diff(joints) * length)
        folding = joints[1:-1][np.abs(kinks).max(axis=0) > 1e-8]
        if not folding.size:
            yield "supports: the bar is a mechanism, free to rotate; fix one end or restrain both"
            return
        number = 1 + [hinge.at for hinge in self.hinges].index(folding[0])
        yield (
            f"hinges[{number}]: the bar is a mechanism, free to fold at x = {folding[0]:g}; add an "
            "inner support, or fix an end"
        )
