"""The bar cut at its breaks into segments, each with a constant section and linear loads."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.core.arrays import Array, Indices, panel_means, running_sum
from stuessi.core.refinement import distinct

if TYPE_CHECKING:
    from stuessi.structures.beam_column.model import BeamColumn


class LoadSum(NamedTuple):
    """The sum of the loads from the start up to a section. Arrays have a value for each segment."""

    after_break: Array
    gradient: Array
    """The line load there."""
    curvature: Array
    """Its change per length."""
    total: float


class Bar:
    """A model's loads and stiffnesses as arrays over its segments. Axial loads are as entered."""

    breaks: Array
    """The ends, and each place between them at which anything changes."""
    hinges: Indices
    """The breaks that are hinges."""
    supports: list[str]
    """The keys of those that restrain the bar laterally, from its start."""
    support_breaks: Indices
    support_flexibility: Array

    def __init__(self, model: "BeamColumn") -> None:
        self.model = model
        self.length = model.length
        self.start, self.end = model.supports.ends()

        steps = np.cumsum([segment.length for segment in model.segments])
        places = [*steps, *(load.at for load in model.loads)]
        places += [x for load in model.distributed_loads for x in (load.start, self._end(load.end))]
        places += [hinge.at for hinge in model.hinges]
        places += [support.at for support in model.inner_supports]
        self.breaks = distinct(places, self.length)
        self.breaks = distinct([*self.breaks, *self._unstressed_points()], self.length)

        segment = np.searchsorted(steps[:-1], panel_means(self.breaks))
        self.EI = np.array([s.EI for s in model.segments])[segment]
        self.shear_flexibility = np.array([1 / (s.GA or np.inf) for s in model.segments])[segment]
        self.axial = self._axial_sum()
        self.lateral = self._lateral_sum()
        self.lateral_point_loads = self._at_breaks([load.lateral for load in model.loads])
        self.couples = self._at_breaks([load.moment for load in model.loads])
        self.hinges = np.sort(self._nearest_break([hinge.at for hinge in model.hinges]))

        restraints = sorted(self._restraints(), key=lambda restraint: restraint[1])
        self.supports = [key for key, _, _ in restraints]
        self.support_breaks = self._nearest_break([x for _, x, _ in restraints])
        self.support_flexibility = np.array([1 / stiffness for _, _, stiffness in restraints])

    def value(self, loads: LoadSum, segment: Indices, x: Array) -> Array:
        """The sum of the `loads` up to the points `x`, each in its `segment`."""
        run = x - self.breaks[segment]
        mean_load = loads.gradient[segment] + loads.curvature[segment] * run / 2
        return np.asarray(loads.after_break[segment] + mean_load * run)

    def initial_slope(self, x: Array) -> Array:
        """The slope of the unloaded bar."""
        shape = self.model.imperfection
        wave = np.pi / self.length
        return np.asarray(shape.sway + shape.bow * wave * np.cos(wave * x))

    def axial_load(self) -> float:
        """The sum of the axial loads, with the axial factor."""
        at_points = sum(load.axial for load in self.model.loads)
        total = at_points + self.axial.gradient @ np.diff(self.breaks)
        return float(self.model.axial_factor * total)

    def _restraints(self) -> list[tuple[str, float, float]]:
        """The key, the place and the stiffness of each lateral support."""
        restraints = []
        if self.start.held:
            restraints.append(("start", 0.0, np.inf))
        for number, support in enumerate(self.model.inner_supports, start=1):
            if support.spring != 0:
                restraints.append((f"inner_{number}", support.at, support.spring or np.inf))
        if self.end.held:
            restraints.append(("end", self.length, np.inf))
        return restraints

    def _end(self, end: float | None) -> float:
        return end or self.length

    def _nearest_break(self, x: list[float]) -> Indices:
        return np.searchsorted(panel_means(self.breaks), x)

    def _at_breaks(self, amounts: list[float]) -> Array:
        """One amount for each point load, added up at the breaks."""
        total = np.zeros(len(self.breaks))
        np.add.at(total, self._nearest_break([load.at for load in self.model.loads]), amounts)
        return total

    def _axial_sum(self) -> LoadSum:
        lines = [(load.axial, load.axial) for load in self.model.distributed_loads]
        points = [load.axial for load in self.model.loads]
        return self._summed(points, lines, reaction_at_start=self.model.axial_support == "start")

    def _lateral_sum(self) -> LoadSum:
        lines = [
            (load.lateral, load.lateral if load.lateral_end is None else load.lateral_end)
            for load in self.model.distributed_loads
        ]
        return self._summed([load.lateral for load in self.model.loads], lines)

    def _summed(
        self, points: list[float], lines: list[tuple[float, float]], reaction_at_start: bool = False
    ) -> LoadSum:
        """From the point loads' amounts, and each line load's intensities at its two ends."""
        dx = np.diff(self.breaks)
        gradient = np.zeros(len(dx))
        curvature = np.zeros(len(dx))
        for load, (at_start, at_end) in zip(self.model.distributed_loads, lines):
            first, last = self._nearest_break([load.start, self._end(load.end)])
            if last > first:
                run = self.breaks[first : last + 1] - self.breaks[first]
                change = (at_end - at_start) / run[-1]
                gradient[first:last] += at_start + change * run[:-1]
                curvature[first:last] += change
        total = np.cumsum(self._at_breaks(points)) + running_sum(
            (gradient + curvature * dx / 2) * dx
        )
        if reaction_at_start:
            total -= total[-1]
        total[np.abs(total) < 1e-13 * np.abs(total).max()] = 0  # loads that cancel leave nothing
        return LoadSum(total[:-1], gradient, curvature, float(total[-1]))

    def _unstressed_points(self) -> Array:
        """Where a distributed load turns compression into tension or back."""
        N, gradient, *_ = self._axial_sum()
        at_end = N + gradient * np.diff(self.breaks)
        changes_sign = (N * at_end < 0) & (np.abs(at_end) > 1e-12 * np.abs(N))
        return self.breaks[:-1][changes_sign] - N[changes_sign] / gradient[changes_sign]
