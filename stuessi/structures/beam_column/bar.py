"""The bar cut into stretches, on each of which the section is constant and the forces linear."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.core.arrays import Array, Indices, panel_means, running_sum
from stuessi.core.refinement import distinct

if TYPE_CHECKING:
    from stuessi.structures.beam_column.model import BeamColumn


class End(NamedTuple):
    """What a support restrains."""

    held: bool
    rotation_spring: float


class Force(NamedTuple):
    """The sum of the loads from the start up to a section."""

    after_break: Array
    gradient: Array
    total: float


class Bar:
    """A model's loads and stiffnesses as arrays over its stretches. Axial loads are as entered."""

    def __init__(self, model: "BeamColumn") -> None:
        self.model, self.length = model, model.length
        self.start, self.end = model.supports.ends()
        steps = np.cumsum([segment.length for segment in model.segments])
        edges = [
            x for load in model.distributed_loads for x in (load.start, load.end or self.length)
        ]
        self.breaks = distinct([*steps, *edges, *(load.at for load in model.loads)], self.length)
        self.breaks = distinct([*self.breaks, *self._unstressed_points()], self.length)

        segment = np.searchsorted(steps[:-1], panel_means(self.breaks))
        self.EI = np.array([s.EI for s in model.segments])[segment]
        self.shear_flexibility = np.array([1 / (s.GA or np.inf) for s in model.segments])[segment]
        self.axial, self.lateral = self._force("axial"), self._force("lateral")
        self.couples = self._at_breaks("moment")

    def value(self, force: Force, stretch: Indices, x: Array) -> Array:
        """`force` at the points `x`, each in its `stretch`."""
        run = x - self.breaks[stretch]
        return np.asarray(force.after_break[stretch] + force.gradient[stretch] * run)

    def initial_slope(self, x: Array) -> Array:
        """The slope of the unloaded bar."""
        wave, shape = np.pi / self.length, self.model.imperfection
        return np.asarray(shape.sway + shape.bow * wave * np.cos(wave * x))

    def _nearest_break(self, x: list[float]) -> Indices:
        return np.searchsorted(panel_means(self.breaks), x)

    def _at_breaks(self, name: str) -> Array:
        total, loads = np.zeros(len(self.breaks)), self.model.loads
        at = self._nearest_break([load.at for load in loads])
        np.add.at(total, at, [getattr(load, name) for load in loads])
        return total

    def _force(self, name: str) -> Force:
        gradient = np.zeros(len(self.breaks) - 1)
        for load in self.model.distributed_loads:
            first, last = self._nearest_break([load.start, load.end or self.length])
            gradient[first:last] += getattr(load, name)
        total = np.cumsum(self._at_breaks(name)) + running_sum(gradient * np.diff(self.breaks))
        if name == "axial" and self.model.axial_support == "start":
            total -= total[-1]  # the reaction
        total[np.abs(total) < 1e-13 * np.abs(total).max()] = 0  # loads that cancel leave nothing
        return Force(total[:-1], gradient, float(total[-1]))

    def _unstressed_points(self) -> Array:
        """Where a distributed load turns compression into tension or back."""
        N, gradient, _ = self._force("axial")
        at_end = N + gradient * np.diff(self.breaks)
        turns = (N * at_end < 0) & (np.abs(at_end) > 1e-12 * np.abs(N))
        return self.breaks[:-1][turns] - N[turns] / gradient[turns]
