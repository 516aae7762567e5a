"""One theory applied to one bridge, ready for any number of load cases.

Single results, batches, influence lines and envelopes are all written on top of `Engine`.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from stuessi.bridges.cases import Cases, PerCase
from stuessi.bridges.totals import Total
from stuessi.core.arrays import Array, Indices, Mask, interpolation
from stuessi.model.result import Result
from stuessi.model.wording import Caution

Progress = Callable[[int, int], None]
"""Is told how many parts of a long run are done, and how many it has."""

TOLERANCE = 1e-6
"""How closely an iteration must settle, as a fraction of the case's own loads or deflections."""

BESIDE = 1e-7
"""A load stands this share of its span to either side of a station at which a line jumps."""
ONE_STEP = 1e-3
"""A tolerance that Newton's first step meets, from so near a start."""
PROBES = 13
PROBE_LOAD = 1e-3
"""`Engine.tangent` puts this share of the dead weight on each of so many places.

Twelve parts follow a change of two or three half waves.
"""


@dataclass(frozen=True)
class State(PerCase):
    """Solved load cases. Each kind adds what it needs to read its results."""

    unknowns: Array
    """What the theory iterates on. They make a good start for similar cases."""


S = TypeVar("S", bound=State)


@dataclass
class Stations:
    """The places along one span at which an engine gives its values."""

    x: Array
    """For the girder's fields."""
    hanger_x: Array
    """For the forces of hangers or posts."""
    origin: float = 0.0
    """Where the span begins, counted from the left end of the first."""
    loaded_at: Array | None = None
    """If loads enter the girder at the hangers only: their places, and the span's ends."""
    jumps: Array | None = None
    """If the shear varies within a panel: the stations at which it also jumps."""
    nodes: Array | None = None
    """If fields can be read at some places only: those."""


class BridgeForces(NamedTuple):
    """All but the girder's fields. Each array has a row for each case."""

    totals: dict[Total, Array]
    hangers: dict[str, Array]
    """By span."""
    reactions: Mapping[str, tuple[Array, ...]]
    """By support: to the right, and upwards."""


class Engine(ABC, Generic[S]):
    """Subclasses solve a chunk of cases, and read fields and results from the state they get."""

    theory: str
    spans: dict[str, Stations]
    """From left to right."""
    totals: tuple[Total, ...]
    """The first is the horizontal force, which stiffens or softens the girder."""
    supports: tuple[str, ...]
    fixed_supports: tuple[str, ...] = ()
    """Those whose reaction has a moment, as its third part."""
    has_posts: bool = False
    """Whether results name its hangers as posts."""
    notes: tuple[Caution, ...] = ()
    """What this theory leaves out of its results."""
    chunk: int
    """How many cases to solve at once: few enough to stay in the processor's cache."""
    tangent_is_cheap: bool = False
    """Whether an influence line under load costs less than a solution."""
    probe_tolerance: float = TOLERANCE
    """For `tangent`. Newton's method needs only one step, which is the tangent itself."""
    dead_weight: float
    """The dead load on the main span, as a scale for small trial loads."""

    @abstractmethod
    def solve(self, cases: Cases, tolerance: float = TOLERANCE, near: Array | None = None) -> S:
        """The state of every case. If one fails, all do. `near` are `unknowns` to start from."""

    @abstractmethod
    def fields(self, state: S, cases: Cases) -> Array:
        """Moment, shear and deflection at all stations, shaped (case, field, station).

        The shear is that just right of a station, or just left of a span's last one.
        """

    @abstractmethod
    def forces(self, state: S, cases: Cases) -> BridgeForces:
        """The `totals`, the hangers' forces, and the reactions of the `supports`."""

    @abstractmethod
    def result(self, state: S, case: Cases) -> Result:
        """The full result of a single `case`."""

    def moment_dead(self, x: Array) -> Array | None:
        """The girder's moment in the dead-load state, if it has one."""
        return None

    def warnings(self, state: S) -> Iterator[Caution]:
        """Reasons to distrust any of the cases."""
        return iter(())

    def what_matters(self, state: S) -> str:
        """Why a simpler theory would miss this state."""
        return "the geometry of the displaced bridge matters here"

    def values(self, state: S, cases: Cases) -> Array:
        """`fields` and then `forces`, in one row for each case. `Layout` names the columns."""
        forces = self.forces(state, cases)
        columns = [self.fields(state, cases).reshape(len(cases), -1)]
        columns += [forces.totals[total] for total in self.totals]
        columns += [forces.hangers[span] for span in self.spans]
        columns += [part for support in self.supports for part in forces.reactions[support]]
        return np.column_stack(columns)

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
            yield part, self.solve(part, tolerance, None if near is None else near[first:beyond])
            if progress:
                progress(beyond, len(cases))

    def values_of(
        self, cases: Cases, tolerance: float, near: Array | None = None
    ) -> tuple[Array, S]:
        """The `values` of any number of cases, and their state."""
        parts, states = zip(*self.chunks(cases, None, tolerance, near))
        values = np.concatenate(list(map(self.values, states, parts)))
        return values, states[0].joined(states)

    # For influence lines and envelopes

    def include_jumps(self) -> None:
        """Hold the stations twice at which the shear jumps, so that `fields` gives both sides."""
        for stations in self.spans.values():
            if stations.jumps is not None:
                stations.x = np.sort(np.append(stations.x, stations.jumps))

    def include_stations(self, places: Mapping[str, Array]) -> None:
        """Give the fields at further `places` in some spans. Call it before any solution."""
        for span, x in places.items():
            self.spans[span].x = np.sort(np.append(self.spans[span].x, x))

    def load_points(self) -> tuple[Indices, Array]:
        """The spans and the places at which to sample an influence line.

        Loads that enter at hangers give lines that are straight between them. Loads that act where
        they stand make the shear's line jump at its station, so they stand on either side of each.
        """
        places = []
        for stations in self.spans.values():
            if stations.loaded_at is not None:
                places.append(stations.loaded_at)
                continue
            length = stations.x[-1]
            sides = np.add.outer(np.unique(stations.x), [-BESIDE * length, BESIDE * length])
            places.append(sides.ravel().clip(0, length))
        return np.repeat(np.arange(len(places)), list(map(len, places))), np.concatenate(places)

    def tangent(self, cases: Cases, state: S, targets: Indices) -> Array:
        """For each solved case the influence line of its target, shaped (case, load point).

        A target is a column of `values`. Only the change of a line with the load has to be right.
        That is smooth, so this version for a single span takes forward differences at a few places.
        """
        _, at = self.load_points()
        places = np.linspace(0, at[-1], PROBES)
        force = PROBE_LOAD * self.dead_weight
        # Targets often share their case, and one set of probes then serves them all.
        fingerprints = state.unknowns @ np.linspace(1, 2, state.unknowns.shape[1])
        _, distinct, own = np.unique(fingerprints, return_index=True, return_inverse=True)
        cases = cases.take(distinct)
        state = state.take(distinct)

        before = self.values(state, cases)[own, targets]
        case = np.arange(len(cases))
        lines = np.empty((len(targets), PROBES))
        for number, x in enumerate(places):
            probed = cases.with_points(case, np.zeros_like(case), np.full(len(case), x), force)
            values, _ = self.values_of(probed, self.probe_tolerance, state.unknowns)
            lines[:, number] = (values[own, targets] - before) / force
        return interpolation(places, at)(lines)

    def has_tangent(self, targets: Indices) -> Mask:
        """For which columns of `values` the `tangent` knows the influence line."""
        return np.ones(len(targets), dtype=bool)

    def guide(self) -> "Engine[S] | None":
        """A coarser model with the same stations, if one would find the worst traffic faster."""
        return None

    def start_from_guide(self, unknowns: Array) -> Array:
        """The `guide`'s unknowns as this engine's."""
        raise NotImplementedError
