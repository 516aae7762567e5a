"""The extreme values under traffic, and the loads that cause them."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.totals import CABLE_TENSIONS, MOVEMENTS
from stuessi.bridges.traffic.extremes import Extreme, extremes_of
from stuessi.core.arrays import Array
from stuessi.model.governing import Bounds, Effect, End, envelope_of
from stuessi.model.guard import guarded
from stuessi.model.quantities import DEFLECTION, MOMENT, SHEAR, Quantity
from stuessi.model.reactions import Reaction
from stuessi.model.record import plain
from stuessi.model.result import Detail, Diagrams, HangerForces, Result, Row, SpanwiseResult
from stuessi.model.utilisation import Sections
from stuessi.model.wording import Name

if TYPE_CHECKING:
    from stuessi.bridges.model import Bridge


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SpanEnvelope(Diagrams):
    """The envelope of one span."""

    moment: Bounds
    shear: Bounds
    deflection: Bounds
    moment_dead: Array | None = None
    """In a frame's girder: the moment of the dead load, to which `moment` adds."""
    hanger_x: Array | None = None
    """Under a cable: where the hangers are or, if they are continuous, where forces are given."""
    hanger_forces: Bounds | None = None
    """Their tension, dead load included; for continuous hangers, per length."""
    post_x: Array | None = None
    """On an arch: where the posts or hangers are."""
    post_forces: Bounds | None = None
    """The compression of the posts, or the tension of a tied arch's hangers."""

    def _curves(self) -> Mapping[Quantity, Array | Bounds]:
        return {MOMENT: self.moment, SHEAR: self.shear, DEFLECTION: self.deflection}

    def _hanger_forces(self) -> HangerForces | None:
        if self.hanger_x is not None and self.hanger_forces:
            return HangerForces(self.hanger_x, self.hanger_forces)
        if self.post_x is not None and self.post_forces:
            return HangerForces(self.post_x, self.post_forces)
        return None

    def _dead_moment(self) -> Array | None:
        return self.moment_dead


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Envelope(SpanwiseResult[SpanEnvelope]):
    """The extremes under traffic. Forces include the dead load; what a bridge lacks is None."""

    model: "Bridge[Any]" = field(repr=False)
    theory: str
    """The theory of every solution in it."""
    reactions: dict[str, Reaction[Bounds]]
    """By support."""
    cable_pull: Array | None = None
    """The smallest and the largest horizontal cable force H at the middle of the main span."""
    cable_tension: Bounds | None = None
    """Of the largest force along the cable, backstays included."""
    cable_tensions: dict[str, Bounds] | None = None
    """The same in each span or backstay: "left", "main" and "right"."""
    movements: dict[str, Bounds] | None = None
    """Of the tower tops and the bearings, to the right."""
    frame_thrust: Bounds | None = None
    """At a frame's left and right foot."""
    thrust: Bounds | None = None
    """Of an arch, at its crown."""
    arch_compression: Bounds | None = None
    """Of the largest force in a bar of the arch."""
    arch_moments: Bounds | None = None
    """With rigid joints: of the arch's moment at each, springings included."""
    arch_moment_peaks: Bounds | None = None
    """Of its largest and of its smallest moment, at the joints or between them."""
    _bounds: dict[str, Any] = field(repr=False)
    """Of each of the bridge's totals, by its key."""
    _governing_cases: Cases = field(repr=False)
    _solved: dict[str, Result] = field(default_factory=dict, repr=False)
    """The results of some of those, by their loads."""

    @cached_property
    def extremes(self) -> list[Extreme]:
        """Each extreme of `governing`, with its loads and the forces that act together with it."""
        return list(extremes_of(self))

    def to_dict(self) -> dict[str, Any]:
        return super().to_dict() | {"extremes": plain(self.extremes)}

    def summary(self) -> list[Row]:
        return [*self._total_rows(), *self._extreme_rows(*self._plotted()), *self._hanger_rows()]

    def _theory(self) -> str:
        return self.theory

    def _reactions(self) -> Mapping[str, Reaction[Any]]:
        return self.reactions

    def _other_effects(self) -> Iterator[Effect]:
        yield from (total.effect(self._bounds[total.key]) for total in self.model._totals())
        places = self.model._places()
        if self.cable_tensions and len(self.cable_tensions) > 1:
            yield from CABLE_TENSIONS.effects(self.cable_tensions, places)
        yield from (e for e in MOVEMENTS.effects(self.movements or {}, places) if self._shows(e))
        for result in self._severe_results if self.model._needs_severe_cases else ():
            yield from result._effects_beyond_envelope()

    def _sections(self, member: str, quantities: tuple[str, ...]) -> Iterator[Sections]:
        """Bounds serve for one quantity alone. For the rest, each governing pattern is solved."""
        if member in ("hangers", "posts"):
            yield from self._hanger_sections()
        elif member == "girder" and quantities in self._bounded():
            for name, span in self.spans.items():
                ((quantity, bounds),) = (
                    (q, b) for q, b in span._curves().items() if q.key in quantities
                )
                dead = span.moment_dead if quantity == MOMENT else None
                for end in End:
                    values = envelope_of(bounds, end) + (0.0 if dead is None else dead)
                    yield Sections(name, span.x, {quantity.key: values})
        elif member == "cable":
            for result in self._results_of_cable():
                yield from result._sections(member, quantities)
        else:
            patterns = self._governing_cases.as_loads(list(self.spans))
            for result, loads in zip(self._every_result, patterns):
                yield from (s._replace(loads=loads) for s in result._sections(member, quantities))

    def _details(self) -> dict[str, Detail]:
        if self.arch_moments is None:
            return {}
        span = self.spans["main"]
        columns = {
            ("x", "L"): np.linspace(0, span.x[-1], len(self.arch_moments.max)).tolist(),
            ("largest moment", "F·L"): self.arch_moments.max.tolist(),
            ("smallest moment", "F·L"): self.arch_moments.min.tolist(),
        }
        caption = "The arch's own moments at its joints; sagging is positive."
        return {"arch envelope": Detail(caption, columns)}

    def _critical_factor(self) -> float | None:
        factors = [result._critical_factor() for result in self._severe_results]
        return min(filter(None, factors), default=None)

    def _bounded(self) -> list[tuple[str]]:
        """The girder's totals that its bounds give. They lack a frame's shear from dead load."""
        dead = [span.moment_dead for span in self.spans.values() if span.moment_dead is not None]
        if any(moment.any() for moment in dead):
            return [("moment",), ("deflection",)]
        return [("moment",), ("shear",), ("deflection",)]

    # Full results of governing patterns

    def _result_under(self, loads: list[dict[str, Any]], temperature: float) -> Result:
        key = repr((loads, temperature))
        if key not in self._solved:
            case = Cases.of([loads], np.array([temperature]), self.model._spans())
            self._solved[key], _ = guarded(self.model._solved)(self.theory, case)
        return self._solved[key]

    def _result_of(self, bounds: Bounds, end: End) -> Result:
        """Under the pattern that gives the furthest of some `bounds`."""
        index = int(np.argmax(end.value * envelope_of(bounds, end)))
        return self._result_under(*bounds._cause(end, index))

    def _results_of_cable(self) -> list[Result]:
        return [self._result_of(b, End.LARGEST) for b in (self.cable_tensions or {}).values()]

    @cached_property
    def _severe_results(self) -> list[Result]:
        """Under the greatest thrusts, moments and deflections, where stability is least."""
        main = self.spans["main"]
        results = [self._result_of(b, end) for b in (main.moment, main.deflection) for end in End]
        for bounds in (self.thrust, self.arch_compression, self.frame_thrust, self.cable_tension):
            if bounds:
                results.append(self._result_of(bounds, End.LARGEST))
        if self.frame_thrust:
            results.append(self._result_of(self.frame_thrust, End.SMALLEST))
        return list(dict.fromkeys(results))

    @cached_property
    def _every_result(self) -> list[Result]:
        return guarded(self.model._results_of)(self.theory, self._governing_cases)

    def _total_rows(self) -> Iterator[Row]:
        if self.cable_pull is not None:
            smallest, largest = self.cable_pull
            for word, value in (("largest", largest), ("smallest", smallest)):
                name = Name(f"{word} cable pull", f"{word} horizontal cable force H")
                yield self._row(name, value, "F")
        if self.cable_tension:
            yield self._row("largest cable tension", self.cable_tension.max, "F")
        if self.arch_compression:
            yield self._row("largest compression in the arch", self.arch_compression.max, "F")
        if self.arch_moment_peaks:
            yield self._row("largest moment in the arch", self.arch_moment_peaks.max[0], "F·L")
            yield self._row("smallest moment in the arch", self.arch_moment_peaks.min[1], "F·L")
        for what, bounds in (("frame thrust", self.frame_thrust), ("thrust", self.thrust)):
            if bounds:
                yield self._row(f"largest {what}", np.max(bounds.max), "F")
                yield self._row(f"smallest {what}", np.min(bounds.min), "F")
