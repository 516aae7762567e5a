"""What can be asked of any bridge."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Annotated, Any, ClassVar, Generic, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from stuessi.bridges.batch import Batch, batch
from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import FIELDS, TOLERANCE, Engine, Progress
from stuessi.bridges.influence import InfluenceLines, influence_lines
from stuessi.bridges.loads import Load, Loads, Traffic, stray
from stuessi.bridges.review import UNSAFE, Opinion, Values, of_supports, shortfall
from stuessi.bridges.traffic.envelope import envelope
from stuessi.bridges.traffic.results import Envelope
from stuessi.core.errors import BucklingError, InputError, SolveError
from stuessi.framework.beams import TooCoarse
from stuessi.model.fields import LIMITED, AxialStiffness, Temperature
from stuessi.model.governing import uplift
from stuessi.model.places import into_supports
from stuessi.model.result import Result
from stuessi.model.structure import Structure, guarded, of_all_loads
from stuessi.model.table import Model

R = TypeVar("R", bound=Result)
T = TypeVar("T")


class Hangers(Model):
    """Hangers that stretch."""

    EA: AxialStiffness
    """Of one hanger. In a span without panels: of the hangers on one unit of length."""


class Bridge(Structure, Generic[R]):
    """A cable or an arch with a stiffening girder. Fields are added to the dead-load state."""

    _falls_if_buckled: ClassVar[bool] = True
    _on_bearings_at_ends: ClassVar[bool] = True

    loads: Annotated[tuple[Load, ...], LIMITED] = ()
    """The live loads."""
    temperature: Temperature = 0.0
    """The rise in temperature since the dead-load state."""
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

        `temperatures` is one rise for all cases or one for each. If a case fails, the batch does.
        """
        cases = list(cases)
        try:
            given = np.asarray(self.temperature if temperatures is None else temperatures, float)
            rises = np.broadcast_to(np.asarray_chkfinite(given), len(cases))
        except (TypeError, ValueError):
            raise InputError(
                "temperatures: must be one finite number, or one for each case"
            ) from None
        packed = Cases.of(cases, rises, self._spans())
        theory = self._theory(theory)
        review = partial(self._review, theory, packed)
        return self._refined(theory, lambda engine: batch(engine, packed, progress, review))

    @guarded
    def envelope(self, theory: str | None = None, *, progress: Progress | None = None) -> Envelope:
        """The extreme fields, hanger forces and reactions under `traffic`."""
        if self.traffic is None:
            raise InputError("traffic: is missing; an envelope needs [traffic] with an intensity")
        theory, traffic = self._theory(theory), self.traffic
        review = partial(self._review, theory, traffic)
        return self._refined(
            theory,
            lambda engine: envelope(self, engine, traffic, self.temperature, progress, review),
        )

    @guarded
    def influence_lines(self, theory: str | None = None, *, loaded: bool = False) -> InfluenceLines:
        """The tangent system's answer to a unit load: at dead load or, if `loaded`, under load."""
        base = self._own_case() if loaded else Cases.of([[]], np.zeros(1), {})
        theory = self._theory(theory)
        result, _ = self._solved(theory, base)
        remarks = tuple(
            dict.fromkeys([*result.warnings, *self._against_exact(result, theory, base)])
        )
        return self._refined(theory, lambda engine: influence_lines(engine, base, remarks))

    def _solution(self, theory: str) -> R:
        case = self._own_case()
        result, _ = self._solved(theory, case)
        return replace(
            result,
            notes=(*result.notes, *uplift(result._reaction_ranges())),
            warnings=tuple(dict.fromkeys([*result.warnings, *self._remarks(result, theory, case)])),
        )

    def _refined(self, theory: str, work: Callable[[Engine[Any]], T]) -> T:
        """`work` with an engine whose beams are short enough for the forces that it meets."""
        parts = self._first_parts()
        while True:
            try:
                return work(self._engine(theory, parts))
            except TooCoarse as need:
                parts = need.parts

    def _first_parts(self) -> int:
        """Into how many beams exact geometry cuts a panel before it knows the loads."""
        return 1

    def _solved(self, theory: str, case: Cases) -> tuple[R, str]:
        """One case's result, and what a simpler theory would miss in it."""

        def work(engine: Engine[Any]) -> tuple[R, str]:
            state = engine.solve(case, TOLERANCE / 1000)
            result = engine.result(state, case)
            result = replace(result, notes=(*result.notes, *engine.notes))
            return cast(R, result), engine.what_matters(state)

        return self._refined(theory, work)

    def _remarks(self, result: R, theory: str, case: Cases) -> Iterator[str]:
        """The warnings that take a further solution to find."""
        yield from self._on_bearings(case, lambda _, number: f"loads[{number}]")
        yield from self._against_exact(result, theory, case)

    def _on_bearings(self, cases: Cases, key: Callable[[int, int], str]) -> Iterator[str]:
        """`key` names a load from the number of its case and its own."""
        length = np.array(list(self._spans().values()))[cases.span]
        at_end = np.minimum(cases.start, length - cases.start) <= 1e-12 * length
        idle = np.flatnonzero(
            cases.is_point & at_end & (cases.amount != 0) & self._on_bearings_at_ends
        )
        numbers = idle - np.searchsorted(cases.case, cases.case[idle])
        return into_supports([key(case + 1, n + 1) for case, n in zip(cases.case[idle], numbers)])

    def _review(
        self, theory: str, loads: Cases | Traffic, governing: Cases, values: Values
    ) -> Iterator[str]:
        """The same for a batch or an envelope under some `loads`, from its `governing` cases."""

        def work(engine: Engine[Any]) -> Opinion:
            engine.include_jumps()
            state = engine.solve(governing, 1000 * TOLERANCE)
            fields = engine.fields(state, governing).swapaxes(0, 1)
            return Opinion(
                dict(zip(FIELDS, fields)), engine.what_matters(state), engine.warnings(state)
            )

        if isinstance(loads, Cases):
            yield from self._on_bearings(loads, "cases[{}][{}]".format)
        yield from self._second_opinion(theory, values, lambda: self._refined("exact", work))

    def _against_exact(self, result: R, theory: str, case: Cases) -> Iterator[str]:
        def sizing(result: Any) -> Values:
            return {**self._governing(result), **of_supports(result.reactions)}

        def exact() -> Opinion:
            better, cause = self._solved("exact", case)
            return Opinion(sizing(better), cause, better.warnings)

        return self._second_opinion(theory, sizing(result), exact)

    def _second_opinion(
        self, theory: str, values: Values, exact: Callable[[], Opinion]
    ) -> Iterator[str]:
        """Warn if an older theory is unsafe, or if exact geometry has no answer."""
        if theory == "exact":
            return
        try:
            better, cause, warnings = exact()
        except SolveError as error:
            if isinstance(error, BucklingError) and self._falls_if_buckled:
                raise
            yield f'the theory "{theory}" does not see that in exact geometry {error}'
            return
        yield from warnings
        share, what = shortfall(values, better, self._noise())
        if share > UNSAFE:
            yield (
                f'the theory "{theory}" understates the {what} by {100 * share:.0f} %, as {cause}; '
                'use theory = "exact"'
            )

    def _governing(self, result: R) -> Values:
        """The quantities of a result that size the bridge."""
        raise NotImplementedError

    def _noise(self) -> dict[str, float]:
        """Below these the fields are the rounding error of the dead-load state."""
        l, weight = self._spans()["main"], self._dead_weight()
        forces = dict.fromkeys(
            ("shear", "force on a bearing", "horizontal reaction"), 1e-6 * weight
        )
        return {"moment": 1e-7 * weight * l, "deflection": 1e-8 * l} | forces

    def _dead_weight(self) -> float:
        """The dead load on the main span."""
        return self._dead_loads()["main"] * self._spans()["main"]

    def _checks(self) -> tuple[Iterator[str], ...]:
        return self._stray_loads(), *super()._checks()

    def _own_case(self) -> Cases:
        return Cases.of([self.loads], np.array([self.temperature]), self._spans())

    def _spans(self) -> dict[str, float]:
        """The length of each suspended span, from left to right."""
        raise NotImplementedError

    def _engine(self, theory: str, parts: int = 1) -> Engine[Any]:
        raise NotImplementedError

    def _stray_loads(self) -> Iterator[str]:
        spans = self._spans()
        for number, load in enumerate(self.loads, start=1):
            yield from stray(f"loads[{number}]", load, spans)
