"""From any theory's values at the hangers to fields along the girder."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.engine import FIELDS, Engine
from stuessi.bridges.girder import Beam, stations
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
from stuessi.core.polygon import between_nodes, stepped_rule
from stuessi.core.refinement import in_parts
from stuessi.model.result import imbalance
from stuessi.structures.suspension_bridge.geometry import STATIONS, Geometry
from stuessi.structures.suspension_bridge.results import SpanResult, SuspensionResult

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.model import SuspensionBridge


@dataclass(frozen=True)
class SuspensionState(State):
    """Arrays shaped (case, node or panel) over the whole row.

    The girder's moment, deflection and compression follow its beams, of which a panel may have
    several.
    """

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
    compression: Array
    """In the girder, from the tilted hangers. Only exact geometry has any."""


class SuspensionEngine(Engine[SuspensionState]):
    """All but the solving itself."""

    def __init__(
        self, model: "SuspensionBridge", theory: str, geometry: Geometry, parts: int = 1
    ) -> None:
        """The state has the girder's values at the ends of so many `parts` of each real panel."""
        self.model, self.theory, self.geometry = model, theory, geometry
        self.dead_weight = model._dead_weight()
        self.stations, self.at_hangers, self.jumps = {}, {}, {}
        self.beams: dict[str, Beam] = {}
        self.rows: dict[str, slice] = {}
        first = 0
        for i, (name, (span, x, *_)) in enumerate(geometry.girders.items()):
            direct = bool(span.panels) and model.loading == "direct"
            nodes = in_parts(x, parts) if span.panels else x
            self.beams[name] = Beam(nodes, *span.stiffness(), i, direct)
            self.rows[name], first = slice(first, first + len(nodes)), first + len(nodes) - 1
            if not span.panels:
                self.stations[name] = x[:: (len(x) - 1) // STATIONS * (1 + (name != "main"))]
                continue
            self.stations[name] = stations(x, _parts_for_local_peaks(span.panels) if direct else 1)
            if not direct:
                self.at_hangers[name] = x
            if direct or parts > 1:
                self.jumps[name] = x[1:-1]
        beams = self.beams.values()
        self.dx = np.concatenate([np.diff(beam.nodes) for beam in beams])
        self.flexibility = np.concatenate([stepped_rule(*beam[:3]) for beam in beams], axis=1)
        self.bearing = np.isin(
            np.arange(first + 1), [first, *(r.start for r in self.rows.values())]
        )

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
        for i, (name, girder) in enumerate(self.geometry.girders.items()):
            at, x = self.stations[name], girder.x
            if girder.span.panels:
                M, Q, w = self._along(state, cases, name, at)
            else:
                M, w = state.moment[:, self.rows[name]], state.deflection[:, self.rows[name]]
                Q = np.diff(M) / np.diff(x)
                first, last = cases.on_panels(i, x, bearings=True)
                lift = to_nodes(first + Q, last - Q)
                smooth = _smooth_ends(lift)
                Q[:, [0, -1]] += (lift - smooth)[:, [1, -2]] * [1, -1]
                Q = np.c_[Q + first - smooth[:, :-1] / 2, (Q - last + smooth[:, 1:] / 2)[:, -1]]
                M, Q, w = (field[:, np.searchsorted(x, at)] for field in (M, Q, w))
            spans.append(np.stack([M, Q, w], axis=1))
        return np.concatenate(spans, axis=-1)

    def _along(self, state: SuspensionState, cases: Cases, name: str, x: Array) -> list[Array]:
        """The fields of a span with panels. While it is plain, its moments are straight in each."""
        row = self.rows[name]
        N = state.compression[:, row.start : row.stop - 1] if name in self.jumps else None
        return self.beams[name].fields(x, state.moment[:, row], state.deflection[:, row], cases, N)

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
        span, at = self.load_points()
        starts, dx = np.array([(self.rows[n].start, b.nodes[1]) for n, b in self.beams.items()]).T
        nodes = np.arange(len(self.bearing), dtype=float)
        return interpolation(nodes, starts[span] + at / dx[span])(np.concatenate(lines))

    def _weights(self, targets: Indices) -> Array:
        """Each target as a weighted sum of the moments, and of the deflections, at the nodes."""
        places = [  # counted in beams along the row, each a hair to the side on which it is read
            self.rows[name].start
            + x / self.beams[name].nodes[1]
            + np.where(np.append(np.diff(x) > 0, False), 1e-9, -1e-9)
            for name, x in self.stations.items()
        ]
        field, station = np.divmod(targets, sum(map(len, places)))
        whole, s = np.divmod(np.concatenate(places)[station], 1)
        case, beam = np.arange(len(targets)), whole.astype(int)
        weights, dx = np.zeros((2, len(targets), len(self.bearing))), self.dx[beam]
        for node, share, sign in ((beam, 1 - s, -1), (beam + 1, s, 1)):
            bulge = self.flexibility[1][beam] * dx * share * (1 - share**2)
            weights[0, case, node] = np.choose(field, [share, sign / dx, bulge])
            weights[1, case, node] = share * (field == FIELDS.index("deflection"))
        return np.asarray(weights * ~self.bearing)

    def result(self, state: SuspensionState, case: Cases) -> SuspensionResult:
        own, girders = state.take(0), self.geometry.girders
        return SuspensionResult(
            model=self.model,
            theory=self.theory,
            cable_pull=float(self.cable_pull(state)[0]),
            cable_pull_dead=self.geometry.H,
            spans={name: self._span(state, case, i, name) for i, name in enumerate(girders)},
            warnings=self.warnings(state),
            _residuals=self._residuals(own, case),
        )

    def _span(self, state: SuspensionState, case: Cases, number: int, name: str) -> SpanResult:
        girder, beam, row = self.geometry.girders[name], self.beams[name], self.rows[name]
        hangers, forces = girder.x[1:-1], state.hanger_force[0, girder.nodes][1:-1]
        moment, deflection = state.moment[0, row], state.deflection[0, row]
        if girder.span.panels:
            grid, twice = beam.grid(moment, deflection), girder.x
            if name in self.jumps:  # the fields are curved within a panel
                grid = in_parts(girder.x, max(-(-1500 // len(girder.x)), 12))
                twice = np.append(twice, case.points(number) if beam.direct else [])
            x = case.stations(number, grid, beam.steps, twice)
            M, Q, w = (field[0] for field in self._along(state, case, name, x))
            pull = state.pull[0, girder.panels][beam._replace(nodes=girder.x).panel(x)]
        else:
            x, M, Q, w = _with_close_hangers(beam, moment, deflection, case)
            pull = np.interp(x, panel_means(girder.x), state.pull[0, girder.panels])
            forces = _smooth_ends(state.hanger_force[0, girder.nodes])[1:-1] / girder.x[1]
        return SpanResult(
            x=x,
            moment=M,
            shear=Q,
            deflection=w,
            horizontal_pull=pull,
            cable_movement=np.interp(x, girder.x, state.cable_movement[0, girder.nodes]),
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
                peak(load - geometry.own_weight[girder.nodes][1:-1] - lift + np.diff(beam))
                / peak(lift)
            )
        return residuals


def _parts_for_local_peaks(panels: int) -> int:
    """Stations in each panel of a span that is loaded directly."""
    return 8 if panels <= 12 else 4 if panels <= 200 else 2


def _smooth_ends(values: Array) -> Array:
    """Close hangers' `values`, with the two at each end extrapolated from the next.

    A tilted hanger beside a bearing kinks the cable. Its force grows as the spacing shrinks, and
    goes straight into the bearing.
    """
    values = values.copy()
    for end, inwards in ((1, 1), (0, 1), (-2, -1), (-1, -1)):
        values[..., end] = 2 * values[..., end + inwards] - values[..., end + 2 * inwards]
    return values


def _with_close_hangers(beam: Beam, M: Array, w: Array, case: Cases) -> list[Array]:
    """x, M, Q and w. The loads' moment is exact; the cable's relief of it is smooth."""
    nodes, steps, EI, dx = beam.nodes, beam.steps, beam.EI, beam.nodes[1]
    grid = in_parts(nodes, 1 if len(nodes) > 900 else 3)
    x = case.stations(beam.span, grid, steps, twice=case.points(beam.span))
    simple, ends = beam._replace(nodes=nodes[[0, -1]], direct=True), np.zeros(2)
    (M0,), (Q0,), _ = simple.fields(x, ends, ends, case)
    relief = simple.fields(nodes, ends, ends, case)[0][0] - M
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
    ]
