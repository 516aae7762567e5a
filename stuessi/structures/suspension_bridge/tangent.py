"""The influence line of one value under load, by the adjoint method, for the envelope search.

Finite differences would need a solution for each load point. The adjoint needs one for the whole
line: the value is written as a weighted sum of the unknowns, and the weights act as loads.
"""

from collections.abc import Callable
from typing import TYPE_CHECKING

import numpy as np

from stuessi.bridges.layout import Layout
from stuessi.core.arrays import Array, Indices, Mask, running_sum, tabulated
from stuessi.core.fixed_point import fixed_point
from stuessi.framework.corotational import Y
from stuessi.framework.newton import adjoint
from stuessi.model.quantities import DEFLECTION, MOMENT, SHEAR

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.engine import SuspensionEngine, SuspensionState
    from stuessi.structures.suspension_bridge.exact import ExactSuspension
    from stuessi.structures.suspension_bridge.passes import Passes

LINE_TOLERANCE = 1e-4
"""This is close, since a lobe that is faint beside the line's peak may cover a whole span."""


class Weights:
    """Each column of `Engine.values` as a weighted sum over three of the beams' nodes.

    A value's own loads are left out. The weights are zero for what the girder's moments and
    deflections do not tell. All arrays are shaped (column, 3).
    """

    nodes: Indices
    of_moment: Array
    of_deflection: Array
    of_bulge: Array
    """The weights of the moments in what a unit of compression adds within a beam."""

    def __init__(self, engine: "SuspensionEngine") -> None:
        self.layout = Layout(engine)
        self.beams = beams = engine.beams
        shape = (self.layout.count, 3)
        self.nodes = np.zeros(shape, dtype=int)
        self.of_moment = np.zeros(shape)
        self.of_deflection = np.zeros(shape)
        self.of_bulge = np.zeros(shape)
        for span in engine.spans:
            self._add_fields(engine, span)
            self._add_hangers(engine, span)
        self._add_bearings(engine)
        self.of_moment[beams.is_hinge[self.nodes]] = 0
        self.of_bulge[beams.is_hinge[self.nodes]] = 0
        self.of_deflection[beams.is_bearing[self.nodes]] = 0

    def cover(self, targets: Indices) -> Mask:
        """Which of the columns have weights."""
        return np.asarray((self.of_moment[targets] + self.of_deflection[targets]).any(axis=1))

    def spread(self, weights: Array, targets: Indices) -> Array:
        """Three `weights` for each of the `targets`, in an array shaped (target, node)."""
        count = len(self.beams.is_bearing)
        cells = np.arange(len(targets))[:, None] * count + self.nodes[targets]
        summed = np.bincount(cells.ravel(), weights.ravel(), len(targets) * count)
        return np.asarray(summed, dtype=float).reshape(-1, count)

    def _add_fields(self, engine: "SuspensionEngine", span: str) -> None:
        """From the two nodes of each station's beam."""
        x = engine.spans[span].x
        girder = engine.girders[span]
        dx = girder.nodes[1]
        is_read_on_the_right = np.append(np.diff(x) > 0, False)
        whole, s = np.divmod(x / dx + np.where(is_read_on_the_right, 1e-9, -1e-9), 1)
        beam = whole.astype(int)
        _, across, _ = girder.flexibility()
        share = np.c_[1 - s, s]
        difference = np.array([-1, 1])
        bulge = across[beam, None] * dx * share * (1 - share**2)
        bulge_slope = across[beam, None] * difference * (1 - 3 * share**2)

        moment, shear, deflection = (
            self.layout.fields[field][span] for field in (MOMENT, SHEAR, DEFLECTION)
        )
        for columns in (moment, shear, deflection):
            self.nodes[columns] = self.beams.nodes[span].start + beam[:, None] + [0, 1, 1]
        self.of_moment[moment, :2] = share
        self.of_bulge[moment, :2] = bulge
        self.of_moment[shear, :2] = difference / dx
        self.of_bulge[shear, :2] = bulge_slope
        self.of_moment[deflection, :2] = bulge
        self.of_deflection[deflection, :2] = share

    def _add_hangers(self, engine: "SuspensionEngine", name: str) -> None:
        """A hanger takes the difference of the shears on either side."""
        span = engine.geometry.spans[name]
        hung = span.node_at(engine.spans[name].hanger_x)
        columns = self.layout.hangers[name]
        self.nodes[columns] = self.beams.at_hangers[span.nodes][hung[:, None] + [-1, 0, 1]]
        second_difference = np.array([1, -2, 1]) / span.dx
        is_per_length = not span.span.panels
        self.of_moment[columns] = (
            second_difference / span.dx if is_per_length else second_difference
        )

    def _add_bearings(self, engine: "SuspensionEngine") -> None:
        """So does a bearing."""
        dx = engine.geometry.dx
        with_neighbours = np.pad(self.beams.at_hangers, 1, "edge")
        for key, (node, carries_left, carries_right) in engine.geometry.bearings().items():
            left = 1 / dx[node - 1] if carries_left else 0.0
            right = 1 / dx[node] if carries_right else 0.0
            column = self.layout.reactions[key].vertical
            self.nodes[column] = with_neighbours[node : node + 3]
            self.of_moment[column] = [left, -left - right, right]


class FrameworkAdjoint:
    """In exact geometry. A value that is one element's axial force is taken as that."""

    def __init__(self, engine: "ExactSuspension") -> None:
        self.engine = engine
        self.weights = engine.weights
        layout = self.weights.layout
        groups = engine.frame.groups
        model = engine.model
        self.element = np.zeros(layout.count, dtype=int)
        self.sign = np.zeros(layout.count)

        def add(columns: slice | int, elements: Indices | int, sign: int = 1) -> None:
            self.element[columns] = elements
            self.sign[columns] = sign

        add(layout.horizontal_force, groups["cable"].start + engine.geometry.midspan[0])
        hangers = np.arange(groups["hangers"].start, groups["hangers"].stop)
        for number, (name, span) in enumerate(engine.geometry.spans.items()):
            if span.span.panels:
                add(layout.hangers[name], hangers[span.hangers(number)])
            if model.continuous and len(engine.spans) > 1:
                continue
            beams = engine.beams.of(name)
            if model._restraint(name) == "left":
                add(layout.reactions[f"{name}_start"].horizontal, beams.start, sign=-1)
            elif model._restraint(name) == "right":
                add(layout.reactions[f"{name}_end"].horizontal, beams.stop - 1)

    def is_axial_force(self, targets: Indices) -> Mask:
        """Which of the columns are one."""
        return np.not_equal(self.sign[targets], 0)

    def lines(self, state: "SuspensionState", temperature: Array, targets: Indices) -> Array:
        """Shaped (case, node of the beams)."""
        frame = self.engine.frame
        girder = self.engine.solver.nodes
        weights = self.weights
        case = np.arange(len(targets))
        nodes = weights.nodes[targets]
        beam = nodes[:, 0]
        bulge = weights.of_bulge[targets]

        on_moments = weights.of_moment[targets] + state.compression[case, beam, None] * bulge
        on_moments[self.is_axial_force(targets)] = 0
        of_start_moments = weights.spread(on_moments, targets).T[:-1]
        of_forces = np.zeros((len(frame.length), len(targets)))
        of_forces[beam, case] = -np.vecdot(bulge, state.moment[case[:, None], nodes])
        of_forces[self.element[targets], case] += self.sign[targets]
        of_freedoms = frame.load(girder, Y, weights.spread(weights.of_deflection[targets], targets))

        imposed = np.array([temperature, np.zeros_like(temperature)])
        shape = adjoint(frame, state.unknowns, imposed, of_start_moments, of_forces, of_freedoms)
        return frame.displacement(shape, girder, Y)


class PassesAdjoint:
    """In the approximate theories: a pass read backwards (reverse-mode differentiation).

    Each function here is the transpose of one of the pass's linear steps, and carries weights back
    through it. Hanger stretch and eccentricity are left out.
    """

    def __init__(self, passes: "Passes") -> None:
        self.passes = passes
        self.geometry = geometry = passes.geometry
        panels = len(geometry.dx)
        at_midspan = np.bincount(geometry.midspan, minlength=panels) / 2

        def through_sums_from_midspan(weights: Array) -> Array:
            return -running_sum(weights - weights.sum(axis=1, keepdims=True) * at_midspan)

        def through_running_sum(weights: Array) -> Array:
            return np.cumsum(weights[:, :0:-1], axis=1)[:, ::-1]

        def from_deflections(weights: Array) -> Array:
            return passes.K @ running_sum(passes.polygon_slopes(weights) * geometry.dx)

        def from_slopes(weights: Array) -> Array:
            return from_deflections(geometry.hanger_loads(weights / geometry.dx))

        self.through_sums_from_midspan = tabulated(through_sums_from_midspan, panels)
        self.through_running_sum = tabulated(through_running_sum, panels + 1)
        self.moments_from_deflections = tabulated(from_deflections, panels + 1)
        self.moments_from_slopes = tabulated(from_slopes, panels)

    def lines(self, state: "SuspensionState", targets: Indices) -> Array:
        """Shaped (case, node)."""
        passes = self.passes
        weights = passes.weights
        of_moments = weights.spread(weights.of_moment[targets], targets)
        if passes.theory == "elastic":  # its lines do not change with the load
            return np.zeros_like(of_moments)
        of_deflections = weights.spread(weights.of_deflection[targets], targets)
        of_moments = of_moments + self.moments_from_deflections(of_deflections)

        X = self.geometry.H + state.unknowns[:, :1]
        relief = (state.hanger_lift + self.geometry.own_weight) / X  # by a further unit of H
        at_fixed_H, of_gap = passes.system.solve(X, of_moments, passes.work)
        flexibility = np.vecdot(of_gap, relief) + passes.L

        def with_change_of_H(line: Array, of_H: Array | float) -> Array:
            change = (np.vecdot(line, relief) + of_H) / flexibility
            return np.asarray(line - change[:, None] * of_gap)

        melan_line = with_change_of_H(at_fixed_H, 0.0)
        if passes.theory == "melan":
            return melan_line
        through_extra = self._through_extra(state, X)

        def one_pass(line: Array) -> tuple[Array, Array]:
            of_slopes, of_H = through_extra(line[:, 1:] - line[:, :-1])
            (correction,) = passes.system.solve(X, self.moments_from_slopes(of_slopes))
            line = with_change_of_H(at_fixed_H - correction, of_H)
            return line, line

        tolerance = LINE_TOLERANCE * np.linalg.norm(melan_line, axis=1)
        return fixed_point(one_pass, melan_line, tolerance)

    def _through_extra(
        self, state: "SuspensionState", X: Array
    ) -> Callable[[Array], tuple[Array, Array]]:
        """From weights on a theory's extra shear to weights on η′, and on H at a fixed X."""
        passes = self.passes
        geometry = self.geometry
        if passes.theory == "rode":
            return lambda weights: (X * geometry.slope**2 * weights, np.zeros(len(X)))

        # The extra shear is the product of these two (1940, eq. 21).
        slope = geometry.slope + np.diff(state.deflection) / geometry.dx
        force = state.horizontal_force - X * (1 + np.diff(state.cable_movement) / geometry.dx)
        V = state.hanger_lift
        offset = X * geometry.height * state.hanger_tilt
        X_per_dx = X / geometry.dx

        def through(weights: Array) -> tuple[Array, Array]:
            of_force = weights * slope
            of_offsets = passes.tilt(self.through_sums_from_midspan(of_force), V)
            of_movements = V * of_offsets
            of_lifts = of_offsets * offset
            of_widening = self.through_running_sum(of_movements) - of_force * X_per_dx
            of_H = of_widening @ geometry.widening_per_force
            of_H += of_movements.sum(axis=1) * passes.left_backstay.per_force
            of_slopes = weights * force + of_lifts[:, 1:] - of_lifts[:, :-1]
            return of_slopes - geometry.slope * geometry.dx * of_widening, of_H

        return through
