"""What can be asked of any bridge."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Annotated, Any, ClassVar, Generic, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from stuessi.bridges import dead_bending
from stuessi.bridges.cases import Cases
from stuessi.bridges.cautions import DEAD_LOADS_LEFT_OUT, LIMITS_WITHOUT_TRAFFIC, LOADS_LEFT_OUT
from stuessi.bridges.combinations import temperatures_left_out, traffic_left_out
from stuessi.bridges.engine import TOLERANCE, Engine, Progress
from stuessi.bridges.loads import Load, Loads, Traffic, stray
from stuessi.bridges.many import Batch, InfluenceLines, batch, influence_lines
from stuessi.bridges.review import ExactAnswer, Sizing, of_supports, understated
from stuessi.bridges.totals import CABLE_FORCE, Total
from stuessi.bridges.traffic.envelope import envelope
from stuessi.bridges.traffic.experience import Experience
from stuessi.bridges.traffic.results import Envelope
from stuessi.core.errors import BucklingError, InputError, SolveError
from stuessi.core.refinement import refined
from stuessi.model.combination import TRAFFIC, CaseLoad, Combination, is_dead
from stuessi.model.fields import LIMITED, AxialStiffness, Temperature
from stuessi.model.governing import End, uplift
from stuessi.model.guard import guarded, of_all_loads
from stuessi.model.load_rows import LoadRow, Shown, by_case
from stuessi.model.places import into_supports
from stuessi.model.quantities import BENDING
from stuessi.model.result import Result
from stuessi.model.structure import Structure
from stuessi.model.table import Model
from stuessi.model.wording import Caution, LoadName, Name, each_once

R = TypeVar("R", bound=Result)
T = TypeVar("T")

SINGLE_TOLERANCE = TOLERANCE / 1000
"""For one case alone, where time does not matter."""
REVIEW_TOLERANCE = TOLERANCE * 1000
"""For exact geometry where it only checks another theory."""


class Hangers(Model):
    """Hangers that stretch."""

    EA: AxialStiffness
    """Of one hanger. In a span without panels: of the hangers on one unit of length."""


class Bridge(Structure, Generic[R]):
    """A cable or an arch with a stiffening girder. Fields are added to the dead-load state."""

    _takes_temperature: ClassVar = True
    _falls_if_buckled: ClassVar[bool] = True
    _ends_on_bearings: ClassVar[bool] = True
    _horizontal_force: ClassVar[Total] = CABLE_FORCE
    _needs_severe_cases: ClassVar[bool] = False
    """Whether some of what governs it, such as a critical factor, has no column in an envelope."""

    loads: Annotated[tuple[Load, ...], LIMITED] = ()
    """The live loads."""
    temperature: Temperature = 0.0
    """The temperature change since the dead-load state."""
    traffic: Traffic | None = None
    """The traffic for envelopes."""

    @guarded
    @of_all_loads
    def solve(self, theory: str | None = None) -> R:
        """The bridge under its loads and temperature, by `theory` or else by its own.

        Raises `SlackError` if a hanger or the cable would have to push, and `BucklingError` past a
        critical load.
        """
        return self._solution(self._theory(theory))

    @guarded
    def solve_many(
        self,
        cases: Sequence[Loads],
        theory: str | None = None,
        *,
        temperatures: ArrayLike | None = None,
        progress: Progress | None = None,
    ) -> Batch[R]:
        """Solve many load cases, each a list of loads in place of the bridge's own.

        `temperatures` is one change for all cases or one for each. If a case fails, the batch does.
        """
        cases = list(cases)
        try:
            given = np.asarray(self.temperature if temperatures is None else temperatures, float)
            changes = np.broadcast_to(np.asarray_chkfinite(given), len(cases))
        except (TypeError, ValueError):
            raise InputError(
                "temperatures: must be one finite number, or one for each case"
            ) from None
        packed = Cases.of(cases, changes, self._spans())
        theory = self._theory(theory)
        review = partial(self._review_many, theory, packed)
        return self._refined(theory, lambda engine: batch(engine, packed, progress, review))

    @guarded
    def envelope(self, theory: str | None = None, *, progress: Progress | None = None) -> Envelope:
        """The extreme fields, hanger forces and reactions under `traffic`."""
        result = self._envelope(self._theory(theory), progress)
        if not self.combinations:
            return result
        caution = Caution(
            "traffic-unfactored",
            "the traffic is unfactored here; for a combination's envelope use "
            "combination(name).envelope(), or --combination NAME",
        )
        return replace(result, notes=(*result.notes, caution))

    def _envelope(
        self, theory: str, progress: Progress | None = None, experience: Experience | None = None
    ) -> Envelope:
        if self.traffic is None:
            raise InputError("traffic: is missing; an envelope needs [traffic] with an intensity")
        review = partial(self._review_many, theory, self.traffic)

        def search(parts: int) -> Envelope:
            engine = partial(self._engine, theory, parts)
            return envelope(self, engine, progress, review, experience or Experience())

        result = refined(search, "the girder", self._first_parts())
        warnings = [*result.warnings, *self._of_structure(result)]
        one_pattern = result._result_of(result.spans["main"].moment, End.LARGEST)
        notes = list(each_once(result.notes, one_pattern.notes, self._notes_on(result)))
        notes += self._not_limited()
        if not self.traffic.with_loads and any(is_dead(load.case) for load in self.loads):
            warnings.append(DEAD_LOADS_LEFT_OUT)
        elif not self.traffic.with_loads and self.loads:
            notes.append(LOADS_LEFT_OUT)
        return replace(result, warnings=tuple(warnings), notes=tuple(notes))

    @guarded
    def influence_lines(self, theory: str | None = None, *, loaded: bool = False) -> InfluenceLines:
        """The tangent system's answer to a unit load: at dead load or, if `loaded`, under load."""
        base = self._own_case() if loaded else Cases.unloaded()
        theory = self._theory(theory)
        result, _ = self._solved(theory, base)
        warnings = each_once(result.warnings, self._against_exact(result, theory, base))
        return self._refined(theory, lambda engine: influence_lines(engine, base, warnings))

    # Declarations

    def _spans(self) -> dict[str, float]:
        """The length of each suspended span, from left to right."""
        raise NotImplementedError

    def _engine(self, theory: str, parts: int = 1) -> Engine[Any]:
        """In exact geometry each panel of its girder has so many `parts`."""
        raise NotImplementedError

    def _totals(self) -> tuple[Total, ...]:
        """Those that size it, in the order of its tables."""
        raise NotImplementedError

    def _sizing(self, result: R) -> Sizing:
        """The quantities of a result by which a theory is judged, beside the reactions."""
        raise NotImplementedError

    def _decks(self) -> dict[str, dead_bending.Deck]:
        """The spans in which loads stand on the girder between real hangers."""
        raise NotImplementedError

    def _assumptions(self, result: Result) -> Iterator[Caution]:
        """Notes on what the model takes for granted, for one case's result or an envelope."""
        return iter(())

    def _of_structure(self, result: Result) -> Iterator[Caution]:
        """Warnings on what the model leaves out of the real structure, for the same."""
        return dead_bending.left_out(self, result)

    def _first_parts(self) -> int:
        """Into how many beams exact geometry cuts a panel before it knows the loads."""
        return 1

    def _dead_weight(self) -> float:
        """The dead load on the main span."""
        return self._dead_loads()["main"] * self._spans()["main"]

    def _load_lists(self) -> Mapping[str, Sequence[CaseLoad]]:
        return {"loads": self.loads}

    def _analyses(self) -> tuple[str, ...]:
        given = {"envelope": self.traffic, "vibration": self._mass()}
        return tuple(name for name, has_input in given.items() if has_input)

    def _mass(self) -> float:
        """Per length of the main span; 0 if none is given."""
        return 0.0

    def _require_mass(self) -> None:
        if not self._mass():
            raise InputError(
                "mass: is missing; frequencies need the mass per length, dead_load / g"
            )

    def _places(self) -> dict[str, Name]:
        """The members that the keys of `movements` and of `cable_tensions` stand for."""
        places = {key: support.name for key, support in self._supports().items()}
        for side in ("left", "right"):
            places[f"{side}_tower"] = Name(f"{side} tower")
            kind = "span, cable" if side in self._spans() else "backstay"
            places[side] = Name(f"{side} cable", f"{side} {kind}")
        return places | {"main": Name("main cable", "main span, cable")}

    def _has_own_loads(self) -> bool:
        """Whether `solve` has anything to find beyond the dead-load state."""
        return bool(self.loads or self.temperature)

    def _origins(self) -> dict[str, float]:
        """Where each span's left bearing stands, from that of the first."""
        return {"main": 0.0}

    def _marks(self) -> dict[float, str]:
        origins = self._origins()
        unit = self.units.label("L")
        ends = [origins[span] + length for span, length in self._spans().items()]
        return {0.0: "0"} | {x: f"{x:g} {unit}".strip() for x in ends}

    def _load_rows(self) -> list[LoadRow]:
        origins = self._origins()
        lengths = self._spans()

        def shown(load: Load) -> Shown:
            origin = origins[load.span]
            if load.at is not None:
                return Shown(origin + load.at, origin + load.at, load.force or 0.0, "F")
            end = origin + (load.end or lengths[load.span])
            return Shown(origin + (load.start or 0.0), end, load.intensity or 0.0, "F/L")

        rows = by_case((load, shown(load)) for load in self.loads)
        dead = [shown(Load(span=span, intensity=g)) for span, g in self._dead_loads().items() if g]
        if dead:
            rows.insert(
                0, LoadRow("dead load", dead, "carried as drawn, without bending the girder")
            )
        if self.traffic:
            rows.append(self.traffic._row(origins["main"], lengths["main"], max(self._marks())))
        return rows

    def _has_traffic(self) -> bool:
        return self.traffic is not None

    def _traffic_factor(self, chosen: Combination) -> float:
        cases = self._cases()
        factors = chosen.factors.items()
        return sum(f for case, f in factors if case.casefold() == TRAFFIC and case not in cases)

    def _traffic_in(self, chosen: Combination) -> dict[str, Any]:
        factor = self._traffic_factor(chosen)
        if not (factor and self.traffic):
            return {}
        traffic = self.traffic._times(factor).replace(with_loads=True)
        if chosen.temperature is not None:
            traffic = traffic.replace(temperature=None)
        return {"traffic": traffic}

    def _temperatures_in(self, chosen: Combination) -> Sequence[float]:
        if chosen.temperature is not None:
            return (chosen.temperature,)
        if self._traffic_factor(chosen) and self.traffic and self.traffic.temperature:
            return self.traffic.temperature
        return (self.temperature,)

    def _temperatures_left_out(self) -> Iterator[Caution]:
        return temperatures_left_out(self)

    def _solver_of_combinations(self, theory: str | None) -> Callable[[Combination], Result]:
        experience = Experience()

        @guarded
        def solve(chosen: Combination) -> Result:
            plain = self.combination(chosen.name)
            if self._traffic_factor(chosen):
                return plain._envelope(plain._theory(theory), None, experience)
            return plain.solve(theory)

        return solve

    def _of_combinations(
        self, results: Mapping[str, Result], theory: str | None
    ) -> Iterator[Caution]:
        return traffic_left_out(self, results, theory)

    def _checks(self) -> tuple[Iterator[str], ...]:
        return self._stray_loads(), *super()._checks()

    def _stray_loads(self) -> Iterator[str]:
        spans = self._spans()
        for number, load in enumerate(self.loads, start=1):
            yield from stray(f"loads[{number}]", load, spans)

    # Solving

    def _own_case(self) -> Cases:
        return Cases.of([self.loads], np.array([self.temperature]), self._spans())

    def _refined(self, theory: str, work: Callable[[Engine[Any]], T]) -> T:
        """`work` with an engine whose beams are short enough for the forces that it meets."""
        return refined(
            lambda parts: work(self._engine(theory, parts)), "the girder", self._first_parts()
        )

    def _solution(self, theory: str) -> R:
        case = self._own_case()
        result, _ = self._solved(theory, case)
        reactions = [e.range(self.units.label(e.dimension)) for e in result._reaction_effects()]
        if self.traffic and (self.limits or self.least_critical_factor):
            result = replace(result, notes=(*result.notes, LIMITS_WITHOUT_TRAFFIC))
        return replace(
            result,
            notes=each_once(
                result.notes,
                self._notes_on(result),
                uplift(self._supports().values(), reactions),
            ),
            warnings=each_once(
                result.warnings, self._review_one(result, theory, case), self._of_structure(result)
            ),
        )

    def _notes_on(self, result: Result) -> Iterator[Caution]:
        yield from self._assumptions(result)
        yield from dead_bending.shear_left_out(self, result)

    def _solved(self, theory: str, case: Cases) -> tuple[R, str]:
        """One case's result, and what a simpler theory would miss in it."""

        def work(engine: Engine[Any]) -> tuple[R, str]:
            state = engine.solve(case, SINGLE_TOLERANCE)
            result = engine.result(state, case)
            result = replace(result, notes=(*result.notes, *engine.notes))
            return cast(R, result), engine.what_matters(state)

        return self._refined(theory, work)

    def _results_of(self, theory: str, cases: Cases) -> list[Result]:
        """The full result of each case, without a review."""

        def work(engine: Engine[Any]) -> list[Result]:
            return [
                engine.result(state.take(slice(row, row + 1)), part.take(np.array([row])))
                for part, state in engine.chunks(cases)
                for row in range(len(part))
            ]

        return self._refined(theory, work)

    # The warnings that take a further solution to find

    def _review_one(self, result: R, theory: str, case: Cases) -> Iterator[Caution]:
        yield from into_supports([LoadName("loads", n) for _, n in self._on_bearings(case)])
        yield from self._against_exact(result, theory, case)

    def _review_many(
        self, theory: str, loads: Cases | Traffic, governing: Cases, values: Sizing
    ) -> Iterator[Caution]:
        """For a batch or an envelope under some `loads`, from its `governing` cases."""

        def work(engine: Engine[Any]) -> ExactAnswer:
            engine.include_jumps()
            state = engine.solve(governing, REVIEW_TOLERANCE)
            fields = dict(zip(BENDING, engine.fields(state, governing).swapaxes(0, 1)))
            return ExactAnswer(fields, engine.what_matters(state), tuple(engine.warnings(state)))

        if isinstance(loads, Cases):
            idle = [LoadName(f"cases[{case}]", n) for case, n in self._on_bearings(loads)]
            yield from into_supports(idle)
        yield from self._second_opinion(theory, values, lambda: self._refined("exact", work))

    def _against_exact(self, result: R, theory: str, case: Cases) -> Iterator[Caution]:
        def sizing(result: R) -> Sizing:
            return {**self._sizing(result), **of_supports(result._reactions(), self._supports())}

        def exact() -> ExactAnswer:
            better, what_matters = self._solved("exact", case)
            return ExactAnswer(sizing(better), what_matters, better.warnings)

        return self._second_opinion(theory, sizing(result), exact)

    def _second_opinion(
        self, theory: str, values: Sizing, exact: Callable[[], ExactAnswer]
    ) -> Iterator[Caution]:
        """Warn if an older theory is unsafe, or if exact geometry has no answer."""
        if theory == "exact":
            return
        try:
            answer = exact()
        except SolveError as error:
            if isinstance(error, BucklingError) and self._falls_if_buckled:
                raise
            text = f'the theory "{theory}" does not see that in exact geometry {error}'
            yield Caution("exact-fails", text)
            return
        yield from answer.warnings
        yield from understated(theory, values, answer, self._noise())

    def _on_bearings(self, cases: Cases) -> list[tuple[int, int]]:
        """The point loads that stand on one: the number of each one's case and its own, from 1."""
        if not self._ends_on_bearings:
            return []
        length = np.array(list(self._spans().values()))[cases.span]
        at_end = np.minimum(cases.start, length - cases.start) <= 1e-12 * length
        idle = np.flatnonzero(cases.is_point & at_end & (cases.amount != 0))
        first_of_case = np.searchsorted(cases.case, cases.case[idle])
        return list(zip(cases.case[idle] + 1, idle - first_of_case + 1))

    def _noise(self) -> dict[str, float]:
        l = self._spans()["main"]
        weight = self._dead_weight()
        return {"F": 1e-6 * weight, "F·L": 1e-7 * weight * l, "L": 1e-8 * l}
