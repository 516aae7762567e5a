"""From any theory's values at the hangers to fields along the girder."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from stuessi.bridges.engine import FIELDS, Engine
from stuessi.bridges.girder import HungGirder
from stuessi.bridges.loads import Cases
from stuessi.bridges.rows import State
from stuessi.core.arrays import (
    Array,
    Indices,
    interpolation,
    panel_means,
    peak,
    running_sum,
    to_nodes,
)
from stuessi.core.errors import slack
from stuessi.core.polygon import between_nodes
from stuessi.core.refinement import in_parts
from stuessi.model.result import imbalance
from stuessi.structures.suspension_bridge.geometry import STATIONS, Density, Geometry, Girder
from stuessi.structures.suspension_bridge.results import SpanResult, SuspensionResult

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.model import SuspensionBridge


@dataclass(frozen=True)
class SuspensionState(State):
    """Arrays shaped (case, node or panel) over the whole row."""

    moment: Array
    deflection: Array
    cable_movement: Array
    pull: Array
    """The cable's horizontal force in each panel."""
    cable_shear: Array
    """Its vertical force."""
    hanger_force: Array
    hanger_lift: Array
    """The vertical part of that force."""
    hanger_tilt: Array
    girder_shear: Array
    """The vertical force in the girder, which in exact geometry is not quite dM/dx."""


class SuspensionEngine(Engine[SuspensionState]):
    """All but the solving itself."""

    def __init__(self, model: "SuspensionBridge", theory: str, density: Density) -> None:
        self.model, self.theory, self.geometry = model, theory, Geometry(model, density)
        self.dead_weight = model.dead_load * model.main.length
        self.stations, self.at_hanger = {}, {}
        for name, (span, x, *_) in self.geometry.girders.items():
            if span.panels:
                hung = HungGirder(x, *span.stiffness())
                self.stations[name], self.at_hanger[name] = hung.stations, np.isin(hung.stations, x)
            else:
                self.stations[name] = x[:: (len(x) - 1) // STATIONS * (1 + (name != "main"))]

    def refuse_slack(self, pull: Array, hanger_force: Array) -> None:
        """Raise if the cable or a hanger would have to push."""
        if (pull <= 0).any():
            raise slack("the cable")
        force = np.where(self.geometry.bearing, np.inf, hanger_force)
        if (force <= 0).any():
            place = self.geometry.place(int(force.min(axis=0).argmin()))
            raise slack(f"the hanger at {place}")

    def cable_pull(self, state: SuspensionState) -> Array:
        return np.asarray(state.pull[:, self.geometry.midspan].mean(axis=1))

    def warnings(self, state: SuspensionState) -> tuple[str, ...]:
        return tuple(
            f"the girder of the {name} span is so slender that its moments and shears next to "
            "the edges of loads are not resolved; give the real number of panels"
            for name, girder in self.geometry.girders.items()
            if girder.unresolved
        )

    def fields(self, state: SuspensionState, cases: Cases) -> Array:
        spans = []
        for i, (name, girder) in enumerate(self.geometry.girders.items()):
            at, x = self.stations[name], girder.x
            M, w = state.moment[:, girder.nodes], state.deflection[:, girder.nodes]
            if girder.span.panels:
                M, Q, w = HungGirder(x, *girder.span.stiffness()).fields(at, M, w)
            else:
                Q = np.diff(M) / np.diff(x)
                first, last = cases.on_panels(i, x, bearings=True)
                lift = to_nodes(first + Q, last - Q)
                smooth = _smooth_ends(lift)
                Q[:, [0, -1]] += (lift - smooth)[:, [1, -2]] * [1, -1]
                Q = np.c_[Q + first - smooth[:, :-1] / 2, (Q - last + smooth[:, 1:] / 2)[:, -1]]
                M, Q, w = (field[:, np.searchsorted(x, at)] for field in (M, Q, w))
            spans.append(np.stack([M, Q, w], axis=1))
        return np.concatenate(spans, axis=-1)

    @abstractmethod
    def adjoint(
        self, state: SuspensionState, t: Array, of_moment: Array, of_deflection: Array
    ) -> Array:
        """How a weighted sum of the nodes' moments and deflections answers a load at each node."""

    def tangent(self, cases: Cases, state: SuspensionState, targets: Indices) -> Array:
        lines = []
        for first in range(0, len(cases), self.chunk):
            rows = slice(first, first + self.chunk)
            weights = self._weights(targets[rows])
            lines.append(self.adjoint(state.take(rows), cases.temperature[rows], *weights))
        (span, at), girders = self.load_points(), self.geometry.girders.values()
        starts, dx = np.array([(girder.nodes.start, girder.x[1]) for girder in girders]).T
        nodes = np.arange(len(self.geometry.bearing), dtype=float)
        return interpolation(nodes, starts[span] + at / dx[span])(np.concatenate(lines))

    def _weights(self, targets: Indices) -> Array:
        """Each target as a weighted sum of the moments, and of the deflections, at the nodes."""
        g = self.geometry
        places = [  # counted in panels along the row, the last of a span just short of its end
            girder.nodes.start + np.minimum(x / girder.x[1] + 1e-9, len(girder.x) - 1 - 1e-9)
            for girder, x in zip(g.girders.values(), self.stations.values())
        ]
        field, station = np.divmod(targets, sum(map(len, places)))
        whole, s = np.divmod(np.concatenate(places)[station], 1)
        case, panel = np.arange(len(targets)), whole.astype(int)
        weights, dx = np.zeros((2, len(targets), len(g.bearing))), g.dx[panel]
        for node, share, sign in ((panel, 1 - s, -1), (panel + 1, s, 1)):
            bulge = g.flexibility[1][panel] * dx * share * (1 - share**2)
            weights[0, case, node] = np.choose(field, [share, sign / dx, bulge])
            weights[1, case, node] = share * (field == FIELDS.index("deflection"))
        return np.asarray(weights * ~g.bearing)

    def result(self, state: SuspensionState, case: Cases) -> SuspensionResult:
        own, girders = state.take(0), self.geometry.girders
        return SuspensionResult(
            model=self.model,
            theory=self.theory,
            cable_pull=float(self.cable_pull(state)[0]),
            cable_pull_dead=self.geometry.H,
            spans={name: self._span(own, case, i, name) for i, name in enumerate(girders)},
            warnings=self.warnings(state),
            _residuals=self._residuals(own, case),
        )

    def _span(self, state: SuspensionState, case: Cases, number: int, name: str) -> SpanResult:
        girder = self.geometry.girders[name]
        hangers, forces = girder.x[1:-1], state.hanger_force[girder.nodes][1:-1]
        if girder.span.panels:
            moment, deflection = state.moment[girder.nodes], state.deflection[girder.nodes]
            hung = HungGirder(girder.x, *girder.span.stiffness())
            x = case.stations(number, hung.grid(moment, deflection), hung.steps, twice=girder.x)
            M, Q, w = hung.fields(x, moment, deflection)
            pull = state.pull[girder.panels][hung.panel(x)]
        else:
            x, M, Q, w, pull = _with_close_hangers(girder, state, case, number)
            forces = _smooth_ends(state.hanger_force[girder.nodes])[1:-1] / girder.x[1]
        return SpanResult(
            x=x,
            moment=M,
            shear=Q,
            deflection=w,
            horizontal_pull=pull,
            cable_movement=np.interp(x, girder.x, state.cable_movement[girder.nodes]),
            hanger_x=hangers,
            hanger_forces=forces,
        )

    def _residuals(self, state: SuspensionState, case: Cases) -> dict[str, float]:
        """Cut in the end panels of a span, cable and girder together carry its loads."""
        geometry, residuals = self.geometry, {}
        loads = to_nodes(*geometry.panel_loads(case))[0] + geometry.H * geometry.kink
        for name, girder in geometry.girders.items():
            cable, beam = (v[girder.panels] for v in (state.cable_shear, state.girder_shear))
            load, lift = (v[girder.nodes][1:-1] for v in (loads, state.hanger_lift))
            residuals[f"vertical forces on the {name} span"] = imbalance(
                load.sum(), -cable[0], cable[-1], -beam[0], beam[-1]
            )
            residuals[f"worst hanger joint of its girder ({name})"] = float(
                peak(load - lift + np.diff(beam)) / peak(lift)
            )
        return residuals


def _smooth_ends(values: Array) -> Array:
    """Close hangers' `values`, with the two at each end extrapolated from the next.

    A tilted hanger beside a bearing kinks the cable. Its force grows as the spacing shrinks, and
    goes straight into the bearing.
    """
    values = values.copy()
    for end, inwards in ((1, 1), (0, 1), (-2, -1), (-1, -1)):
        values[..., end] = 2 * values[..., end + inwards] - values[..., end + 2 * inwards]
    return values


def _with_close_hangers(
    girder: Girder, state: SuspensionState, case: Cases, number: int
) -> list[Array]:
    """x, M, Q, w and the pull. The loads' moment is exact; the cable's relief of it is smooth."""
    nodes, (steps, EI), length, dx = girder.x, girder.span.stiffness(), girder.x[-1], girder.x[1]
    M, w = state.moment[girder.nodes], state.deflection[girder.nodes]
    x = case.stations(
        number, in_parts(nodes, 1 if len(nodes) > 900 else 3), steps, twice=case.points(number)
    )
    M0, Q0 = case.simple_beam(number, length, x)
    relief = case.simple_beam(number, length, nodes)[0] - M
    bend = _smooth_ends(np.pad(np.diff(relief, 2), 1))
    slope = running_sum(panel_means(bend))
    slope = (slope - slope[2] + (relief[3] - relief[1]) / 2) / dx
    panel = np.searchsorted(nodes[1:-1], x)
    bulge = np.diff(slope)[panel] / dx * (x - nodes[panel]) * (nodes[panel + 1] - x) / 2
    return [
        x,
        M0 - np.interp(x, nodes, relief) + bulge,
        Q0 - np.interp(x, nodes, slope),
        between_nodes(nodes, x, steps, EI)(M, w),
        np.interp(x, panel_means(nodes), state.pull[girder.panels]),
    ]
