"""What can be asked of any bridge."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Generic, TypeVar, cast

import numpy as np
from numpy.typing import ArrayLike

from stuessi.bridges.batch import Batch
from stuessi.bridges.engine import TOLERANCE, Engine, Progress
from stuessi.bridges.influence import InfluenceLines, influence_lines
from stuessi.bridges.loads import Cases, Load, Loads, Traffic, stray
from stuessi.bridges.traffic.envelope import Envelope, envelope
from stuessi.core.errors import InputError
from stuessi.model.fields import LIMITED, AxialStiffness, Temperature
from stuessi.model.result import Result
from stuessi.model.structure import Structure, guarded
from stuessi.model.table import Model

R = TypeVar("R", bound=Result)


class Hangers(Model):
    """Hangers that stretch."""

    EA: AxialStiffness
    """Of one hanger. In a span without panels: of the hangers on one unit of length."""


class Bridge(Structure, Generic[R]):
    """A cable over a stiffening girder. Results are what the loads add to the dead-load state."""

    loads: Annotated[tuple[Load, ...], LIMITED] = ()
    """The live loads."""
    temperature: Temperature = 0.0
    """The rise in temperature since the dead-load state."""
    traffic: Traffic | None = None
    """The traffic for envelopes."""
    hangers: Hangers | None = None
    """Without this table the hangers keep their length, under force and temperature."""

    @guarded
    def solve(self, theory: str | None = None) -> R:
        """The bridge under its loads and temperature, by `theory` or else by its own.

        Raises `SlackError` if a hanger or the cable would have to push.
        """
        engine, case = self._engine(self._theory(theory)), self._own_case()
        return cast(R, engine.result(engine.solve(case, TOLERANCE / 1000), case))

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
        return Batch(self._engine(self._theory(theory)), packed, progress)

    @guarded
    def envelope(self, theory: str | None = None, *, progress: Progress | None = None) -> Envelope:
        """The extreme moment, shear and deflection at each station under `traffic`."""
        if self.traffic is None:
            raise InputError("traffic: is missing; an envelope needs [traffic] with an intensity")
        engine = self._engine(self._theory(theory))
        return envelope(self, engine, self.traffic, self.temperature, progress)

    @guarded
    def influence_lines(self, theory: str | None = None, *, loaded: bool = False) -> InfluenceLines:
        """The tangent system's answer to a unit load: at dead load or, if `loaded`, under load."""
        base = self._own_case() if loaded else Cases.of([[]], np.zeros(1), {})
        return influence_lines(self._engine(self._theory(theory)), base)

    def _own_case(self) -> Cases:
        return Cases.of([self.loads], np.array([self.temperature]), self._spans())

    def _spans(self) -> dict[str, float]:
        """The length of each suspended span, from left to right."""
        raise NotImplementedError

    def _engine(self, theory: str) -> Engine[Any]:
        raise NotImplementedError

    def _stray_loads(self) -> Iterator[str]:
        spans = self._spans()
        for number, load in enumerate(self.loads, start=1):
            yield from stray(f"loads[{number}]", load, spans)
