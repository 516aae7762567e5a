"""From any theory's values at the hangers to fields along the girder, forces and a result."""

from abc import abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from stuessi.bridges import cautions
from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import TOLERANCE, BridgeForces, Engine, State, Stations
from stuessi.bridges.girder import Fields, Girder, fine_stations, stations, stations_for_local_peaks
from stuessi.bridges.layout import by_name, single_reactions
from stuessi.bridges.totals import CABLE_FORCE, CABLE_TENSION, CABLE_TENSIONS, MOVEMENTS
from stuessi.core.arrays import Array, Indices, Mask, in_steps, interpolation, panel_means, peak
from stuessi.core.errors import slack
from stuessi.core.refinement import in_parts
from stuessi.model.reactions import balance, imbalance
from stuessi.model.wording import Caution, Name
from stuessi.structures.suspension_bridge import continuous_hangers
from stuessi.structures.suspension_bridge.geometry import (
    MAIN_STATIONS,
    SIDE_STATIONS,
    Beams,
    Geometry,
    girder_stiffness,
)
from stuessi.structures.suspension_bridge.lengths import Lengths
from stuessi.structures.suspension_bridge.reactions import Reactions
from stuessi.structures.suspension_bridge.results import SpanResult, SuspensionResult
from stuessi.structures.suspension_bridge.tangent import Weights

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.model import SuspensionBridge

TILTING = ("improved", "exact")
"""The theories whose hangers tilt."""


@dataclass(frozen=True)
class SuspensionState(State):
    """Solved cases, as any theory finds them. Arrays are shaped (case, node or panel).

    The first three follow the girder's `Beams`, and the others the row of panels.
    """

    moment: Array
    deflection: Array
    compression: Array
    """In the girder, from the tilted hangers. Only exact geometry has any."""
    girder_shear: Array
    """The vertical force in the girder, which in exact geometry is not quite dM/dx."""
    cable_movement: Array
    """To the right."""
    horizontal_force: Array
    """In the cable."""
    cable_shear: Array
    """Its vertical force."""
    hanger_force: Array
    hanger_lift: Array
    """The vertical part of that force."""
    hanger_tilt: Array


class SuspensionEngine(Engine[SuspensionState]):
    """All but the solving itself."""

    tangent_is_cheap = True

    def __init__(
        self, model: "SuspensionBridge", theory: str, geometry: Geometry, parts: int = 1
    ) -> None:
        """The state has the girder's values at the ends of so many `parts` of each real panel."""
        self.model = model
        self.theory = theory
        self.geometry = geometry
        self.dead_weight = model._dead_weight()
        self.girders = {name: self._girder(name, parts) for name in geometry.spans}
        self.spans = {name: self._stations(name) for name in geometry.spans}
        self.beams = Beams(geometry, self.girders)
        self._reactions = Reactions(geometry, is_exact=theory == "exact")
        self.supports = self._reactions.supports
        has_cable = {"left": model.left, "main": model.main, "right": model.right}
        self._tensions = CABLE_TENSIONS.named(*(name for name, span in has_cable.items() if span))
        bearings = geometry.bearings() if theory == "exact" else {}
        self._movements = MOVEMENTS.named("left_tower", "right_tower", *bearings)
        self.totals = (CABLE_FORCE, CABLE_TENSION, self._tensions, self._movements)
        if theory not in TILTING and any(map(model._restraining_bearing, self.spans)):
            self.notes = (cautions.no_longitudinal_force(theory, "hangers"),)

    @abstractmethod
    def solve(
        self, cases: Cases, tolerance: float = TOLERANCE, near: Array | None = None, push: float = 0
    ) -> SuspensionState:
        """A `push` acts along a floating girder, spread as its weight is."""

    @abstractmethod
    def longitudinal_movement(self, state: SuspensionState) -> Array:
        """The mean movement of a floating girder to the right, in each case."""

    @abstractmethod
    def adjoint(self, state: SuspensionState, temperature: Array, targets: Indices) -> Array:
        """How each case's own target answers a load at each node of the `beams`."""

    @cached_property
    def floating(self) -> dict[str, float]:
        """The weight of the deck in each span that floats, if this theory lets hangers tilt."""
        model = self.model
        if model.main.held != "free" or not model.main.stiffened or self.theory not in TILTING:
            return {}
        spans = model._spans() if model.continuous else {"main": model.main.length}
        cable_weight = model.cable.weight or 0.0
        return {name: (model._dead_load(name) - cable_weight) * l for name, l in spans.items()}

    def refuse_slack(self, cable_force: Array, hanger_force: Array) -> None:
        """Raise if the cable or a hanger would have to push."""
        if (cable_force <= 0).any():
            raise slack("the cable")
        force = np.where(self.geometry.is_bearing, np.inf, hanger_force)
        if (force <= 0).any():
            raise slack(f"the hanger at {self.geometry.place(int(force.min(axis=0).argmin()))}")

    def warnings(self, state: SuspensionState) -> Iterator[Caution]:
        hung = ~self.geometry.is_bearing
        shares_left = state.hanger_force.min(axis=0)[hung] / self.geometry.hanger_dead[hung]
        yield from cautions.may_be_slack(shares_left.min(), self.model.cable.weight)
        for name, span in self.geometry.spans.items():
            if span.is_unresolved:
                yield Caution(
                    "load-edges-unresolved",
                    f"the girder of the {name} span is so slender that its moments and shears next "
                    "to the edges of loads are not resolved; give the real number of panels",
                )

    def fields(self, state: SuspensionState, cases: Cases) -> Array:
        spans = []
        for name, span in self.geometry.spans.items():
            if span.span.panels:
                fields = self._between_hangers(state, cases, name, self.spans[name].x)
            else:
                fields = self._at_continuous_hangers(state, cases, name)
            spans.append(np.stack(fields, axis=1))
        return np.concatenate(spans, axis=-1)

    def forces(self, state: SuspensionState, cases: Cases) -> BridgeForces:
        reactions, tensions = self._reactions.of(state, cases)
        H = state.horizontal_force[:, self.geometry.midspan].mean(axis=1)
        hangers = {n: self._hanger_forces(state, n, s.hanger_x) for n, s in self.spans.items()}
        by_span = np.column_stack([tensions[name] for name in self._tensions.names])
        main = self.geometry.spans["main"].nodes
        tower_tops = state.cable_movement[:, [main.start, main.stop - 1]]
        totals = {
            CABLE_FORCE: H,
            CABLE_TENSION: by_span.max(axis=1),
            self._tensions: by_span,
            self._movements: np.hstack([tower_tops, self.bearing_movements(state)]),
        }
        return BridgeForces(totals, hangers, reactions)

    def bearing_movements(self, state: SuspensionState) -> Array:
        """To the right, shaped (case, bearing). Only exact geometry has any."""
        return np.empty((len(state.moment), 0))

    def result(self, state: SuspensionState, case: Cases) -> SuspensionResult:
        forces = self.forces(state, case)
        reactions = single_reactions(forces.reactions)
        model = self.model
        weight = sum(model._dead_load(name) * l for name, l in model._spans().items())
        return SuspensionResult(
            model=model,
            theory=self.theory,
            spans={name: self._span_result(state, case, name) for name in self.spans},
            cable_pull=forces.totals[CABLE_FORCE].item(),
            cable_pull_dead=self.geometry.H,
            cable_tension=forces.totals[CABLE_TENSION].item(),
            cable_tensions=by_name(self._tensions, forces),
            movements=by_name(self._movements, forces),
            reactions=reactions,
            cable_length_unstressed=self._lengths.unstressed(),
            warnings=tuple(self.warnings(state)),
            _residuals=self._residuals(state, case) | balance(reactions, 0, weight + case.total()),
            _lengths=self._lengths,
        )

    # Influence lines

    def tangent(self, cases: Cases, state: SuspensionState, targets: Indices) -> Array:
        chunks = (slice(first, first + self.chunk) for first in range(0, len(cases), self.chunk))
        lines = [self.adjoint(state.take(c), cases.temperature[c], targets[c]) for c in chunks]
        return self._to_load_points(np.concatenate(lines))

    def has_tangent(self, targets: Indices) -> Mask:
        return self.weights.cover(targets)

    @cached_property
    def weights(self) -> Weights:
        """For `adjoint`. They are first asked for when the stations are final."""
        return Weights(self)

    @cached_property
    def _to_load_points(self) -> Callable[[Array], Array]:
        span, at = self.load_points()
        first_nodes = np.array([nodes.start for nodes in self.beams.nodes.values()])
        widths = np.array([girder.nodes[1] for girder in self.girders.values()])
        numbers = np.arange(len(self.beams.is_bearing), dtype=float)
        return interpolation(numbers, first_nodes[span] + at / widths[span])

    # The spans

    def _girder(self, name: str, parts: int) -> Girder:
        model = self.model
        span, x, *_ = self.geometry.spans[name]
        bends_between_hangers = bool(span.panels) and span.stiffened
        if not bends_between_hangers:
            parts = 1
        camber = model.main.camber if name == "main" and self.theory == "exact" else 0.0
        return Girder(
            in_parts(x, parts),
            *girder_stiffness(span),
            span=list(self.geometry.spans).index(name),
            direct=bends_between_hangers and model.loading == "direct",
            parts=parts,
            camber_curvature=8 * camber / span.length**2,
        )

    def _stations(self, name: str) -> Stations:
        span, x, *_ = self.geometry.spans[name]
        girder = self.girders[name]
        origin = self.model._origins()[name]
        if not span.panels:
            count = MAIN_STATIONS if name == "main" else SIDE_STATIONS
            some = x[:: (len(x) - 1) // count]
            return Stations(some, some[1:-1], origin, nodes=x)
        hangers = x[1:-1]
        if girder.direct:
            return Stations(stations_for_local_peaks(x), hangers, origin, jumps=hangers)
        is_curved = span.stiffened and (girder.parts > 1 or girder.camber_curvature != 0)
        return Stations(stations(x), hangers, origin, x, hangers if is_curved else None)

    def _between_hangers(self, state: SuspensionState, cases: Cases, name: str, x: Array) -> Fields:
        """The fields of a span with panels. Unless its shear jumps, M is straight in each."""
        nodes = self.beams.nodes[name]
        compression = None
        if self.spans[name].jumps is not None:
            compression = state.compression[:, self.beams.of(name)]
        M = state.moment[:, nodes]
        return self.girders[name].fields(x, M, state.deflection[:, nodes], cases, compression)

    def _at_continuous_hangers(self, state: SuspensionState, cases: Cases, name: str) -> Fields:
        span = self.geometry.spans[name]
        M = state.moment[:, self.beams.nodes[name]]
        w = state.deflection[:, self.beams.nodes[name]]
        if span.span.stiffened:
            Q = continuous_hangers.shear_at_nodes(self.girders[name], M, cases, span.is_kinked)
        else:
            Q = np.zeros_like(M)
        chosen = span.node_at(self.spans[name].x)
        return Fields(M[:, chosen], Q[:, chosen], w[:, chosen])

    def _hanger_forces(self, state: SuspensionState, name: str, x: Array) -> Array:
        span = self.geometry.spans[name]
        forces = state.hanger_force[:, span.nodes]
        if not span.span.panels:
            forces = continuous_hangers.smooth_ends(forces, span.is_kinked) / span.dx
        return forces[:, span.node_at(x)]

    # One full result

    @cached_property
    def _lengths(self) -> Lengths:
        return Lengths(self.geometry)

    def _span_result(self, state: SuspensionState, case: Cases, name: str) -> SpanResult:
        geometry = self.geometry
        span = geometry.spans[name]
        girder = self.girders[name]
        M = state.moment[0, self.beams.nodes[name]]
        w = state.deflection[0, self.beams.nodes[name]]
        H = state.horizontal_force[0, span.panels]
        if span.span.panels:
            x = self._result_stations(name, M, w, case)
            fields = Fields(*(field[0] for field in self._between_hangers(state, case, name, x)))
            H = H[girder._replace(nodes=span.x).beam_at(x)]
        else:
            if span.span.stiffened:
                x, fields = continuous_hangers.along(girder, M, w, case, span.is_kinked)
            else:
                x, fields = continuous_hangers.without_girder(girder, w, H, case)
            H = np.interp(x, panel_means(span.x), H)

        hung = slice(span.nodes.start + 1, span.nodes.stop - 1)
        strain = geometry.hanger_dead[hung] / geometry.hanger_EA[hung]
        return SpanResult(
            x=x,
            moment=fields.moment,
            shear=fields.shear,
            deflection=fields.deflection,
            horizontal_pull=H,
            cable_movement=np.interp(x, span.x, state.cable_movement[0, span.nodes]),
            hanger_x=span.x[1:-1],
            hanger_forces=self._hanger_forces(state, name, span.x[1:-1])[0],
            hanger_lengths=geometry.height[hung],
            hanger_lengths_unstressed=geometry.height[hung] / (1 + strain),
            _cable=in_steps(
                span.x, np.hypot(state.horizontal_force, state.cable_shear)[0, span.panels]
            ),
            _compression=state.compression[0, self.beams.of(name)][girder.beam_at(x)],
        )

    def _result_stations(self, name: str, M: Array, w: Array, case: Cases) -> Array:
        girder = self.girders[name]
        hangers = self.geometry.spans[name].x
        is_curved = self.spans[name].jumps is not None
        grid = fine_stations(hangers) if is_curved else girder.grid(M, w)
        jumps = np.append(hangers, case.points(girder.span)) if girder.direct else hangers
        return case.stations(girder.span, grid, twice=jumps, steps=girder.steps)

    def _residuals(self, state: SuspensionState, case: Cases) -> dict[Name, float]:
        """Cut in the end panels of a span, cable and girder together carry its loads."""
        geometry = self.geometry
        loads = geometry.nodal_loads(case)[0] + geometry.H * geometry.kink
        residuals = {}
        for name, span in geometry.spans.items():
            cable = state.cable_shear[0, span.panels]
            girder = state.girder_shear[0, span.panels]
            hung = slice(span.nodes.start + 1, span.nodes.stop - 1)
            lift = state.hanger_lift[0, hung]
            residuals[Name(f"vertical forces on the {name} span")] = imbalance(
                loads[hung].sum(), -cable[0], cable[-1], -girder[0], girder[-1]
            )
            at_joints = loads[hung] - geometry.own_weight[hung] - lift + np.diff(girder)
            worst = Name(
                f"worst hanger joint of its girder ({name})",
                f"vertical forces at the worst hanger joint of the {name} span",
            )
            residuals[worst] = float(peak(at_joints) / peak(lift))
        return residuals
