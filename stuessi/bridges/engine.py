"""One theory applied to one bridge, ready for any number of load cases."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from typing import Generic, TypeVar

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.rows import State
from stuessi.core.arrays import Array, Indices, Mask, interpolation
from stuessi.model.result import Result

S = TypeVar("S", bound=State)

FIELDS = ("moment", "shear", "deflection")

Progress = Callable[[int, int], None]
"""Is told how many parts of a long run are done, and how many it has."""

TOLERANCE = 1e-6
"""How closely an iteration must settle, as a fraction of the case's own loads or deflections.

A single case, where time does not matter, goes a thousand times closer.
"""

STEEPEST = 0.5
HEAVIEST_CABLE = 0.4
"""The share of the dead load that a cable of unknown weight is feared to have."""


class Engine(ABC, Generic[S]):
    """Subclasses solve a chunk of cases, and read fields and results from the state they get."""

    theory: str
    stations: dict[str, Array]
    """For each span from left to right, the places at which a batch reports its fields."""
    at_hangers: dict[str, Array]
    """For spans on which loads enter the girder at the hangers only, their places and the ends."""
    jumps: dict[str, Array]
    """For spans whose shear varies within a panel, the stations at which it also jumps."""
    origins: dict[str, float]
    """Where each span begins, counted from the left end of the first."""
    totals: dict[str, int]
    """The forces of the whole bridge, with how many values each has. The first is the `pull`."""
    hanger_x: dict[str, Array]
    """For each span, the places at which it gives the forces of its hangers or posts."""
    hangers: str = "hanger"
    """What they are called."""
    supports: tuple[str, ...]
    notes: tuple[str, ...] = ()
    """What this theory leaves out of its results."""
    chunk: int
    """How many cases to solve at once: few enough to stay in the processor's cache."""
    dead_weight: float
    """The dead load on the main span, as a scale for small trial loads."""

    @abstractmethod
    def solve(self, cases: Cases, tolerance: float = TOLERANCE, near: Array | None = None) -> S:
        """The state of every case. If one fails, all do. `near` are `unknowns` to start from."""

    @abstractmethod
    def fields(self, state: S, cases: Cases) -> Array:
        """`FIELDS` at all stations, shaped (case, field, station).

        The shear is that just right of a station, or just left of a span's last one.
        """

    @abstractmethod
    def forces(self, state: S, cases: Cases) -> list[Array]:
        """Columns for the `totals`, for the hangers, and in pairs for the `supports`' reactions."""

    def values(self, state: S, cases: Cases) -> Array:
        """`fields` and then `forces`, in one row for each case. `Layout` names the columns."""
        fields = self.fields(state, cases).reshape(len(cases), -1)
        return np.column_stack([fields, *self.forces(state, cases)])

    def traced(self, targets: Indices) -> Mask:
        """Of which columns of `values` the `tangent` knows the influence line."""
        return np.ones(len(targets), dtype=bool)

    @abstractmethod
    def result(self, state: S, case: Cases) -> Result:
        """The full result of a single `case`."""

    def guide(self) -> "Engine[S] | None":
        """A coarser model with the same stations, if one would find the worst traffic faster."""
        return None

    def start_from_guide(self, unknowns: Array) -> Array:
        """The `guide`'s unknowns as this engine's."""
        raise NotImplementedError

    def moment_dead(self, x: Array) -> Array | None:
        """The girder's moment in the dead-load state, if it has one."""
        return None

    def warnings(self, state: S) -> tuple[str, ...]:
        """Reasons to distrust any of the cases."""
        return ()

    def what_matters(self, state: S) -> str:
        """Why a simpler theory would miss this state."""
        return "the geometry of the displaced bridge matters here"

    def may_be_slack(self, left: float, weight: float | None) -> tuple[str, ...]:
        """The warning if the hangers keep only the share `left` of their tension at rest."""
        message = (
            "a hanger loses so much of its tension that it may be slack, since the cable's own "
            "weight does not pass through it; give cable.weight"
        )
        return (message,) * bool(weight is None and left < HEAVIEST_CABLE)

    def no_lengthwise_force(self) -> str:
        """The note of a theory in which nothing pushes the girder lengthwise."""
        return (
            f'the theory "{self.theory}" keeps the {self.hangers}s upright, and so misses the '
            'lengthwise force on the bearing that holds the girder; theory = "exact" gives it'
        )

    def too_steep(self, deflection: Array, dx: Array | float) -> tuple[str, ...]:
        """The warning for a girder whose slope is beyond belief, from its nodes' deflections."""
        message = (
            f"the girder's slope exceeds {STEEPEST}; no girder that bends so far stays elastic, "
            "so check its stiffness and loads"
        )
        return (message,) * bool(np.abs(np.diff(deflection) / dx).max() > STEEPEST)

    def include_jumps(self) -> None:
        """Hold the stations twice at which the shear jumps, so that `fields` gives both sides."""
        for span, jumps in self.jumps.items():
            self.stations[span] = np.sort(np.append(self.stations[span], jumps))

    def too_slender(self, slenderness: float) -> tuple[str, ...]:
        """The elastic theory's warning, from l √(H/EI)."""
        message = (
            'the elastic theory overstates the moments of so slender a girder; use theory = "exact"'
        )
        return (message,) * bool(self.theory == "elastic" and slenderness > 3)

    def load_points(self) -> tuple[Indices, Array]:
        """The spans and places at which to sample an influence line.

        Loads that enter at hangers give lines that are straight between them. Loads that act where
        they stand make the shear's line jump at its station, so they stand on either side of each.
        """
        places = [
            self.at_hangers[name]
            if name in self.at_hangers
            else np.add.outer(np.unique(x), [-1e-7 * x[-1], 1e-7 * x[-1]]).ravel().clip(0, x[-1])
            for name, x in self.stations.items()
        ]
        return np.repeat(np.arange(len(places)), list(map(len, places))), np.concatenate(places)

    def tangent(self, cases: Cases, state: S, targets: Indices) -> Array:
        """For each solved case the influence line of one of the columns of `values`.

        Only the change of a line with the load has to be right. That is smooth, so this version
        for a single span measures it with a few trial loads.
        """
        _, at = self.load_points()
        places, trial = np.linspace(0, at[-1], 13), 1e-3 * self.dead_weight
        case, lines = np.arange(len(cases)), np.empty((len(cases), len(places)))
        for i, x in enumerate(places):
            probes = cases.with_points(case, 0 * case, np.full(len(case), x), trial)
            solved = self.chunks(probes, None, TOLERANCE, state.unknowns)
            values = np.concatenate([self.values(state, part) for part, state in solved])
            lines[:, i] = values[case, targets]
        before = self.values(state, cases)[case, targets]
        return interpolation(places, at)((lines - before[:, None]) / trial)

    def chunks(
        self,
        cases: Cases,
        progress: Progress | None = None,
        tolerance: float = TOLERANCE,
        near: Array | None = None,
    ) -> Iterator[tuple[Cases, S]]:
        """Each chunk of `cases` with its state."""
        for first in range(0, len(cases), self.chunk):
            beyond = min(first + self.chunk, len(cases))
            part = cases.take(np.arange(first, beyond))
            yield part, self.solve(part, tolerance, near if near is None else near[first:beyond])
            if progress:
                progress(beyond, len(cases))
