"""The bar cut into stretches, on each of which the section is constant and the loads linear."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.core.arrays import Array, Indices, panel_means, running_sum
from stuessi.core.refinement import distinct

if TYPE_CHECKING:
    from stuessi.structures.beam_column.model import BeamColumn


class Force(NamedTuple):
    """The sum of the loads from the start up to a section."""

    after_break: Array
    gradient: Array
    """The line load there."""
    curvature: Array
    """Its change per length."""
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
        points = [load.at for load in model.loads] + [hinge.at for hinge in model.hinges]
        points += [support.at for support in model.inner_supports]
        self.breaks = distinct([*steps, *edges, *points], self.length)
        self.breaks = distinct([*self.breaks, *self._unstressed_points()], self.length)

        segment = np.searchsorted(steps[:-1], panel_means(self.breaks))
        self.EI = np.array([s.EI for s in model.segments])[segment]
        self.shear_flexibility = np.array([1 / (s.GA or np.inf) for s in model.segments])[segment]
        self.axial, self.lateral = self._force("axial"), self._force("lateral")
        self.couples = self.at_breaks("moment")
        self.hinges = np.sort(self._nearest_break([hinge.at for hinge in model.hinges]))

        held: dict[str, tuple[float, float | None]] = (
            {"start": (0, None)} if self.start.held else {}
        )
        held |= {f"inner_{n}": (s.at, s.spring) for n, s in enumerate(model.inner_supports, 1)}
        held |= {"end": (self.length, None)} if self.end.held else {}
        self.supports = sorted((n for n in held if held[n][1] != 0), key=lambda n: held[n][0])
        """Those that hold the bar sideways, from its start."""
        self.held = self._nearest_break([held[name][0] for name in self.supports])
        self.yielding = np.array([1 / (held[name][1] or np.inf) for name in self.supports])

    def value(self, force: Force, stretch: Indices, x: Array) -> Array:
        """`force` at the points `x`, each in its `stretch`."""
        run = x - self.breaks[stretch]
        mean_load = force.gradient[stretch] + force.curvature[stretch] * run / 2
        return np.asarray(force.after_break[stretch] + mean_load * run)

    def initial_slope(self, x: Array) -> Array:
        """The slope of the unloaded bar."""
        wave, shape = np.pi / self.length, self.model.imperfection
        return np.asarray(shape.sway + shape.bow * wave * np.cos(wave * x))

    def _nearest_break(self, x: list[float]) -> Indices:
        return np.searchsorted(panel_means(self.breaks), x)

    def axial_load(self) -> float:
        """The sum of the axial loads, with the axial factor."""
        total = self.at_breaks("axial").sum() + self.axial.gradient @ np.diff(self.breaks)
        return float(self.model.axial_factor * total)

    def at_breaks(self, name: str) -> Array:
        """The point loads' part of that `name`."""
        total, loads = np.zeros(len(self.breaks)), self.model.loads
        at = self._nearest_break([load.at for load in loads])
        np.add.at(total, at, [getattr(load, name) for load in loads])
        return total

    def _force(self, name: str) -> Force:
        gradient, curvature = np.zeros((2, len(self.breaks) - 1))
        for load in self.model.distributed_loads:
            first, last = self._nearest_break([load.start, load.end or self.length])
            gradient[first:last] += getattr(load, name)
            if name == "lateral" and load.lateral_end is not None and last > first:
                run = self.breaks[first : last + 1] - self.breaks[first]
                curvature[first:last] += (change := (load.lateral_end - load.lateral) / run[-1])
                gradient[first:last] += change * run[:-1]
        dx = np.diff(self.breaks)
        total = np.cumsum(self.at_breaks(name)) + running_sum((gradient + curvature * dx / 2) * dx)
        if name == "axial" and self.model.axial_support == "start":
            total -= total[-1]  # the reaction
        total[np.abs(total) < 1e-13 * np.abs(total).max()] = 0  # loads that cancel leave nothing
        return Force(total[:-1], gradient, curvature, float(total[-1]))

    def _unstressed_points(self) -> Array:
        """Where a distributed load turns compression into tension or back."""
        N, gradient, *_ = self._force("axial")
        at_end = N + gradient * np.diff(self.breaks)
        turns = (N * at_end < 0) & (np.abs(at_end) > 1e-12 * np.abs(N))
        return self.breaks[:-1][turns] - N[turns] / gradient[turns]
