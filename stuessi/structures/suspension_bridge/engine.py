"""From any theory's values at the hangers to fields along the girder."""

from abc import abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import TOLERANCE, Engine
from stuessi.bridges.girder import Beam, stations, stations_for_local_peaks
from stuessi.bridges.layout import Layout
from stuessi.core.arrays import (
    Array,
    Indices,
    Mask,
    interpolation,
    panel_means,
    peak,
    to_nodes,
)
from stuessi.core.errors import slack
from stuessi.core.refinement import in_parts
from stuessi.model.reactions import Reaction, balance, imbalance
from stuessi.structures.suspension_bridge import close
from stuessi.structures.suspension_bridge.geometry import STATIONS, Geometry, held_at, stiffness
from stuessi.structures.suspension_bridge.lengths import Lengths
from stuessi.structures.suspension_bridge.results import SpanResult, SuspensionResult
from stuessi.structures.suspension_bridge.row import Row, Weights
from stuessi.structures.suspension_bridge.state import SuspensionState
from stuessi.structures.suspension_bridge.supports import Supports

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.model import SuspensionBridge

TILTING = ("improved", "exact")


class SuspensionEngine(Engine[SuspensionState]):
    """All but the solving itself."""

    def __init__(
        self, model: "SuspensionBridge", theory: str, geometry: Geometry, parts: int = 1
    ) -> None:
        """The state has the girder's values at the ends of so many `parts` of each real panel."""
        self.model, self.theory, self.geometry = model, theory, geometry
        self.dead_weight = model._dead_weight()
        self.stations, self.at_hangers, self.jumps, self.hanger_x = {}, {}, {}, {}
        self.beams: dict[str, Beam] = {}
        for number, name in enumerate(geometry.girders):
            self._add_span(number, name, parts)
        self.row = Row(geometry, self.beams)
        self.held = Supports(geometry, displaced=theory == "exact")
        self.totals, self.supports = {"cable_pull": 1, "cable_tension": 1}, self.held.names
        self.origins = model._origins()
        if theory not in TILTING and any(held_at(model, name) != "free" for name in self.beams):
            self.notes = (self.no_lengthwise_force(),)

    def _add_span(self, number: int, name: str, parts: int) -> None:
        model, (span, x, *_) = self.model, self.geometry.girders[name]
        real = bool(span.panels) and span.stiffened
        arching = (
            8 * model.main.camber / span.length**2 * (name == "main" and self.theory == "exact")
        )
        direct, nodes = real and model.loading == "direct", in_parts(x, parts) if real else x
        self.beams[name] = Beam(nodes, *stiffness(span), number, direct, arching=arching)
        if span.panels:
            self.stations[name] = stations_for_local_peaks(x) if direct else stations(x)
            if not direct:
                self.at_hangers[name] = x
            if real and (direct or parts > 1 or arching):
                self.jumps[name] = x[1:-1]
        else:
            self.stations[name] = x[:: (len(x) - 1) * (1 + (name != "main")) // STATIONS]
        self.hanger_x[name] = (x if span.panels else self.stations[name])[1:-1]

    def refuse_slack(self, pull: Array, hanger_force: Array) -> None:
        """Raise if the cable or a hanger would have to push."""
        if (pull <= 0).any():
            raise slack("the cable")
        force = np.where(self.geometry.bearing, np.inf, hanger_force)
        if (force <= 0).any():
            place = self.geometry.place(int(force.min(axis=0).argmin()))
            raise slack(f"the hanger at {place}")

    def forces(self, state: SuspensionState, cases: Cases) -> list[Array]:
        hangers = [self._hanger_forces(state, name, x) for name, x in self.hanger_x.items()]
        pull = state.pull[:, self.geometry.midspan].mean(axis=1)
        reactions, tension = self.held.forces(state, cases)
        return [pull, tension, *hangers, reactions]

    def _hanger_forces(self, state: SuspensionState, name: str, x: Array) -> Array:
        girder = self.geometry.girders[name]
        forces = state.hanger_force[:, girder.nodes]
        if not girder.span.panels:
            forces = close.smooth_ends(forces, girder.kinked) / girder.x[1]
        return forces[:, girder.node(x)]

    def warnings(self, state: SuspensionState) -> tuple[str, ...]:
        g = self.geometry
        left = (state.hanger_force.min(axis=0)[~g.bearing] / g.hanger_dead[~g.bearing]).min()
        return self.may_be_slack(left, self.model.cable.weight) + tuple(
            f"the girder of the {name} span is so slender that its moments and shears next to "
            "the edges of loads are not resolved; give the real number of panels"
            for name, girder in self.geometry.girders.items()
            if girder.unresolved
        )

    def fields(self, state: SuspensionState, cases: Cases) -> Array:
        spans = []
        for name, girder in self.geometry.girders.items():
            at, row = self.stations[name], self.row.nodes[name]
            if girder.span.panels:
                M, Q, w = self._along(state, cases, name, at)
            else:
                M, w = state.moment[:, row], state.deflection[:, row]
                ends = state.first_load[:, girder.panels], state.last_load[:, girder.panels]
                Q = (
                    close.at_nodes(self.beams[name], M, *ends, girder.kinked)
                    if girder.span.stiffened
                    else M
                )
                M, Q, w = (field[:, girder.node(at)] for field in (M, Q, w))
            spans.append(np.stack([M, Q, w], axis=1))
        return np.concatenate(spans, axis=-1)

    def _along(self, state: SuspensionState, cases: Cases, name: str, x: Array) -> list[Array]:
        """The fields of a span with panels. While it is plain, its moments are straight in each."""
        row = self.row.nodes[name]
        N = state.compression[:, row.start : row.stop - 1] if name in self.jumps else None
        return self.beams[name].fields(x, state.moment[:, row], state.deflection[:, row], cases, N)

    @abstractmethod
    def solve(
        self, cases: Cases, tolerance: float = TOLERANCE, near: Array | None = None, push: float = 0
    ) -> SuspensionState:
        """A `push` acts lengthwise on a floating girder, spread as its weight is."""

    @abstractmethod
    def swing(self, state: SuspensionState) -> Array:
        """The mean lengthwise movement of a floating girder in each case."""

    @cached_property
    def floating(self) -> dict[str, float]:
        """The weight of the deck in each span that floats, if this theory lets hangers tilt."""
        model, own = self.model, self.model.cable.weight or 0.0
        if model.main.held != "free" or not model.main.stiffened or self.theory not in TILTING:
            return {}
        spans = model._spans() if model.continuous else {"main": model.main.length}
        return {name: (model._dead_load(name) - own) * l for name, l in spans.items()}

    @abstractmethod
    def adjoint(self, state: SuspensionState, t: Array, targets: Indices) -> Array:
        """How each case's own target answers a load at each of the girder's nodes."""

    def tangent(self, cases: Cases, state: SuspensionState, targets: Indices) -> Array:
        chunks = (slice(first, first + self.chunk) for first in range(0, len(cases), self.chunk))
        lines = [self.adjoint(state.take(c), cases.temperature[c], targets[c]) for c in chunks]
        return self._to_load_points(np.concatenate(lines))

    def traced(self, targets: Indices) -> Mask:
        weights = self.weights
        return np.asarray((weights.of_moment[targets] + weights.of_deflection[targets]).any(axis=1))

    @cached_property
    def weights(self) -> Weights:
        """For `adjoint`."""
        return Weights.of(self.row, Layout(self))

    @cached_property
    def _to_load_points(self) -> Callable[[Array], Array]:
        (span, at), row = self.load_points(), self.row
        starts, dx = np.array([(row.nodes[n].start, b.nodes[1]) for n, b in self.beams.items()]).T
        return interpolation(np.arange(len(row.bearing), dtype=float), starts[span] + at / dx[span])

    @cached_property
    def _lengths(self) -> Lengths:
        return Lengths(self.geometry)

    def result(self, state: SuspensionState, case: Cases) -> SuspensionResult:
        whole = Layout(self).of_case(self.values(state, case)[0])
        return SuspensionResult(
            model=self.model,
            theory=self.theory,
            cable_pull_dead=self.geometry.H,
            spans={name: self._span(state, case, name) for name in self.beams},
            warnings=self.warnings(state),
            _residuals=self._residuals(state.take(0)) | self._balance(whole["reactions"], case),
            cable_length_unstressed=self._lengths.unstressed(),
            _lengths=self._lengths,
            **whole,
        )

    def _span(self, state: SuspensionState, case: Cases, name: str) -> SpanResult:
        g, beam, row = self.geometry, self.beams[name], self.row.nodes[name]
        girder, moment, deflection = g.girders[name], state.moment[0, row], state.deflection[0, row]
        pull = state.pull[0, girder.panels]
        if girder.span.panels:
            grid, twice = beam.grid(moment, deflection), girder.x
            if name in self.jumps:  # the fields are curved within a panel
                grid = in_parts(girder.x, max(-(-1500 // len(girder.x)), 12))
                twice = np.append(twice, case.points(beam.span) if beam.direct else [])
            x = case.stations(beam.span, grid, beam.steps, twice)
            M, Q, w = (field[0] for field in self._along(state, case, name, x))
            pull = pull[beam._replace(nodes=girder.x).panel(x)]
        else:
            x, M, Q, w = (
                close.along(beam, moment, deflection, case, girder.kinked)
                if girder.span.stiffened
                else close.without_girder(beam, deflection, pull, case)
            )
            pull = np.interp(x, panel_means(girder.x), pull)
        stretched, stretch = (
            v[girder.nodes][1:-1] for v in (g.height, g.hanger_flexibility * g.hanger_dead)
        )
        return SpanResult(
            x=x,
            moment=M,
            shear=Q,
            deflection=w,
            horizontal_pull=pull,
            cable_movement=np.interp(x, girder.x, state.cable_movement[0, girder.nodes]),
            hanger_x=girder.x[1:-1],
            hanger_forces=self._hanger_forces(state, name, girder.x[1:-1])[0],
            hanger_lengths=stretched,
            hanger_lengths_unstressed=stretched / (1 + stretch / stretched),
        )

    def _balance(self, reactions: dict[str, Reaction[float]], case: Cases) -> dict[str, float]:
        weight = sum(self.model._dead_load(name) * l for name, l in self.model._spans().items())
        return balance(reactions, 0.0, weight + case.total())

    def _residuals(self, state: SuspensionState) -> dict[str, float]:
        """Cut in the end panels of a span, cable and girder together carry its loads."""
        geometry, residuals = self.geometry, {}
        loads = to_nodes(state.first_load, state.last_load) + geometry.H * geometry.kink
        for name, girder in geometry.girders.items():
            cable, beam = (v[girder.panels] for v in (state.cable_shear, state.girder_shear))
            load, lift = (v[girder.nodes][1:-1] for v in (loads, state.hanger_lift))
            residuals[f"vertical forces on the {name} span"] = imbalance(
                load.sum(), -cable[0], cable[-1], -beam[0], beam[-1]
            )
            residuals[f"worst hanger joint of its girder ({name})"] = float(
                peak(load - geometry.own_weight[girder.nodes][1:-1] - lift + np.diff(beam))
                / peak(lift)
            )
        return residuals
