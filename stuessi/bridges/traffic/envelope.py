"""From a bridge and its traffic to the envelope.

At each temperature the search solves the empty bridge, measures a `Forecast`, and lets every
extreme `Climb` from the pattern that the forecast favours. If the engine has a coarser guide, the
search runs on that, and the engine itself solves only the patterns that have won. Last,
where the envelope may peak between two stations, it gets a further one (`peaks`).

The extremes climb in groups. These do not see each other's results, so that a second process can
take some of them without changing the answer.
"""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING, Any

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import Engine, Progress, S, Stations
from stuessi.bridges.layout import Columns
from stuessi.bridges.many import FINE_TOLERANCE
from stuessi.bridges.review import Review
from stuessi.bridges.totals import CABLE_FORCE
from stuessi.bridges.traffic.climb import Climb
from stuessi.bridges.traffic.experience import LARGEST_LESSON, Experience, Lesson, Summit
from stuessi.bridges.traffic.forecast import Forecast, measure
from stuessi.bridges.traffic.patterns import Road
from stuessi.bridges.traffic.peaks import further_stations
from stuessi.bridges.traffic.records import CHUNKS_AT_ONCE, MAXIMA, MINIMA, Reached, Records, Solved
from stuessi.bridges.traffic.results import Envelope, SpanEnvelope
from stuessi.core.arrays import Array, Indices
from stuessi.core.errors import InputError
from stuessi.core.helper import HELPER
from stuessi.model.governing import Bounds, uplift
from stuessi.model.guard import guarded
from stuessi.model.quantities import SHEAR
from stuessi.model.wording import Caution, each_once

if TYPE_CHECKING:
    from stuessi.bridges.model import Bridge

MAX_STATIONS = 2000
MOST_LOOKS = 3
"""For peaks between the stations."""
SMALL_SEARCH = 2
"""Up to so many groups are done before a second process would have started."""
LARGEST_SHARED = 20e6
"""In bytes of influence lines. With more, two processes would together need over 500 MB."""


def envelope(
    model: "Bridge[Any]",
    new_engine: Callable[[], Engine[S]],
    progress: Progress | None,
    review: Review,
    experience: Experience,
) -> Envelope:
    """Search every value, in both directions and at both temperatures."""
    engine = new_engine()
    engine.include_jumps()
    if sum(len(span.x) for span in engine.spans.values()) > MAX_STATIONS:
        raise InputError(
            f"panels: too many for an envelope, which has {MAX_STATIONS} stations at most"
        )
    guide = engine.guide()
    if guide:
        guide.include_jumps()
    search = _Search(model, experience)
    records = Records(guide or engine, guides=guide is not None)
    if _count_of_groups(records.layout.count, records.engine.chunk) > SMALL_SEARCH:
        HELPER.start(type(model).__module__, type(engine).__module__)
    search.run(records, engine, progress=progress)
    if guide:
        records = records.redone_by(engine)

    for look in range(MOST_LOOKS):
        if look == len(experience.further):
            places = further_stations(records, is_first_look=not look)
            if not places:
                break
            experience.further.append(places)
        engine = new_engine()
        engine.include_jumps()
        for places in experience.further[: look + 1]:
            engine.include_stations(places)
        records, columns = records.carried_over_to(engine)
        search.run(records, engine, only=columns)

    found = _Findings(records)
    result = found.envelope(model, each_once(records.warnings, found.reviewed(review)))
    reactions = [e.range(model.units.label(e.dimension)) for e in result._reaction_effects()]
    return replace(result, notes=(*engine.notes, *uplift(model._supports().values(), reactions)))


class _Search:
    """One bridge's traffic, on top of its loads if it says so."""

    def __init__(self, model: "Bridge[Any]", experience: Experience) -> None:
        assert model.traffic
        self.traffic = model.traffic
        self.base = model._own_case() if model.traffic.with_loads else Cases.unloaded()
        self.temperatures = list(dict.fromkeys(model.traffic.temperature or [model.temperature]))
        self.experience = experience
        self.earlier = replace(experience, lessons=dict(experience.lessons))

    def run(
        self,
        records: Records[S],
        engine: Engine[S],
        only: Indices | None = None,
        progress: Progress | None = None,
    ) -> None:
        """Raise all records, or `only` some columns, with the load points of the `engine`."""
        road = Road(self.traffic, engine, self.base)
        for number in range(len(self.temperatures)):
            for share in self._at_temperature(records, road, number, only):
                if progress:
                    progress(round(100 * (number + share)), 100 * len(self.temperatures))

    def _at_temperature(
        self, records: Records[S], road: Road, number: int, only: Indices | None
    ) -> Iterator[float]:
        """Yields the share that is done."""
        temperature = self.temperatures[number]
        no_traffic = Cases.unloaded(temperature=temperature).on_top_of(self.base)
        at_rest, state = records.enter(no_traffic, None, FINE_TOLERANCE)
        empty = Solved(road.favoured_by(np.zeros((1, len(road.at)))), no_traffic, state)

        key = (records.layout.count, state.unknowns.size, number)
        starts: Sequence[tuple[Indices, Summit | None]]
        if lesson := self.earlier.nearest(key):
            forecast = lesson.forecast.adapted(road, at_rest[0], records.layout.horizontal_force)
            starts = [(summit.columns, summit) for summit in lesson.summits]
        else:
            forecast = measure(records, road, empty, at_rest)
            starts = [(columns, None) for columns in _groups(forecast, records.engine.chunk, only)]
        jobs = [partial(_climb, records.branch(), forecast, empty, *start) for start in starts]
        summits = []
        room = LARGEST_LESSON
        alone = len(jobs) < 2 or forecast.empty.nbytes > LARGEST_SHARED
        with HELPER.sharing(jobs, alone) as results:
            for done, (summit, reached) in enumerate(results, start=1):
                records.take_in(reached)
                room -= summit.nbytes
                if room > 0:
                    summits.append(summit)
                yield done / len(jobs)
        if room > 0:
            self.experience.lessons[key] = Lesson(forecast, summits)


@guarded
def _climb(
    records: Records[S],
    forecast: Forecast,
    empty: Solved[S],
    columns: Indices,
    start: Summit | None,
) -> tuple[Summit, Reached]:
    """One job. It is guarded itself, as the helper process is not under its caller's guard."""
    summit = Climb(records, forecast, empty, columns, start).run()
    return summit, records.reached()


def _groups(forecast: Forecast, chunk: int, only: Indices | None) -> list[Indices]:
    """The columns that traffic changes, in groups that climb together."""
    columns = np.flatnonzero(forecast.empty.any(axis=1))
    if only is None:  # leave out lines that repeat the last, as two shears in one panel do
        is_new = np.append(True, np.diff(forecast.empty, axis=0).any(axis=1))
        columns = columns[is_new[columns]]
    else:
        columns = np.intersect1d(columns, only)
    count = _count_of_groups(len(columns), chunk)
    return np.array_split(columns, count) if count else []


def _count_of_groups(columns: int, chunk: int) -> int:
    """Each column has two extremes. Several groups are an even number, to fill two cores."""
    count = math.ceil(2 * columns / (CHUNKS_AT_ONCE * chunk))
    if count > 1:
        return 2 * math.ceil(count / 2)
    return count


class _Findings:
    """Turns the final records into an envelope."""

    def __init__(self, records: Records[S]) -> None:
        self.layout = records.layout
        self.best = records.best
        reached = records.reached()
        self.causes = reached.cases
        self.cause = reached.winners
        self.loads = self.causes.as_loads(list(self.layout.engine.spans))

    def reviewed(self, review: Review) -> tuple[Caution, ...]:
        """The warnings that the cases of each field's two extremes give."""
        ranges = {}
        governing = []
        for field, columns in self.layout.field_blocks.items():
            maxima, minima = self.best[:, columns]
            ranges[field] = np.array([maxima.max(), -minima.max()])
            governing.append(self.cause[MAXIMA, columns][maxima.argmax()])
            governing.append(self.cause[MINIMA, columns][minima.argmax()])
        return tuple(review(self.causes.take(np.unique(governing)), ranges))

    def envelope(self, model: "Bridge[Any]", warnings: tuple[Caution, ...]) -> Envelope:
        """Without its notes."""
        engine = self.layout.engine
        totals = self.layout.totals(self._bounds)
        attributes: dict[str, Any] = dict(totals)
        if horizontal := totals.get(CABLE_FORCE.key):
            attributes[CABLE_FORCE.key] = np.array([horizontal.min, horizontal.max])
        return Envelope(
            model=model,
            theory=engine.theory,
            warnings=warnings,
            spans={name: self._span(name, stations) for name, stations in engine.spans.items()},
            reactions=self.layout.reactions_by(self._bounds),
            **attributes,
            _bounds=totals,
            _governing_cases=self.causes,
        )

    def _span(self, name: str, stations: Stations) -> SpanEnvelope:
        shears = self.layout.fields[SHEAR][name]
        _join_sides(stations, self.best[:, shears], self.cause[:, shears])
        x, first_of_each = np.unique(stations.x, return_index=True)
        moment, shear, deflection = (
            self._bounds(columns[name].start + first_of_each)
            for columns in self.layout.fields.values()
        )
        return SpanEnvelope(
            x=x,
            moment=moment,
            shear=shear,
            deflection=deflection,
            moment_dead=self.layout.engine.moment_dead(x),
            **self.layout.hangers_by(name, self._bounds),
        )

    def _bounds(self, columns: Columns | Indices) -> Bounds:
        of_maxima, of_minima = self.cause[:, columns]
        return Bounds(
            max=self.best[MAXIMA, columns],
            min=0.0 - self.best[MINIMA, columns],  # so that no zero is negative
            max_loads=self._loads(of_maxima),
            min_loads=self._loads(of_minima),
            max_temperature=self.causes.temperature[of_maxima],
            min_temperature=self.causes.temperature[of_minima],
        )

    def _loads(self, cause: Indices) -> list[Any]:
        if cause.ndim:
            return [self.loads[case] for case in cause.tolist()]
        return self.loads[int(cause)]


def _join_sides(stations: Stations, shear: Array, cause: Indices) -> None:
    """Make the shear's records at a hanger cover both its sides, in place."""
    if stations.loaded_at is not None and stations.jumps is None:
        # The shear is constant in a panel, so that just left of a station is the last station's.
        left_is_larger = np.diff(shear) < 0
        for array in (shear, cause):
            array[:, 1:] = np.where(left_is_larger, array[:, :-1], array[:, 1:])
    left = np.flatnonzero(np.diff(stations.x) == 0)
    right_is_larger = shear[:, left + 1] > shear[:, left]
    for array in (shear, cause):
        array[:, left] = np.where(right_is_larger, array[:, left + 1], array[:, left])
