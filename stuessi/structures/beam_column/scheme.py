"""Equilibrium and bending of a bar in panels, as one three-term system.

Stüssi eliminates the panels' slopes between his eqs. 1 and 4, which divides by the axial force.
Keeping them as unknowns, in turn with the moments, avoids that and is still a three-term system:

    rotation at the start, M[0], slope[0], M[1], slope[1], ..., M[n], rotation at the end

``M[m]`` is the moment just before the couple at node m. A panel's ``slope`` is that of its chord
plus ``lag`` times its shear; `lag` holds the shear strain and what the trapezoid rule adds to
lumping M/EI at the nodes.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from stuessi.core.arrays import Array, Indices, panel_means, running_sum, to_nodes
from stuessi.core.refinement import subdivide
from stuessi.core.three_term import ThreeTerm
from stuessi.structures.beam_column.bar import Bar


class State(NamedTuple):
    """The solution at the nodes."""

    moment: Array
    rotation: Array
    deflection: Array
    reaction: float


@dataclass(frozen=True)
class Scheme:
    """A bar in panels. N and V, the axial and transverse force, are taken at mid-panel."""

    bar: Bar
    x: Array
    stretch: Indices
    dx: Array
    flexibility: Array
    lag: Array
    N: Array
    V: Array
    couples: Array

    @classmethod
    def of(cls, bar: Bar, counts: Indices, *, by_hand: bool = False) -> "Scheme":
        """Cut stretch i into `counts[i]` panels.

        By hand means equal panels and the trapezoid rule. Otherwise the panels shorten towards
        the breaks, where high tension makes boundary layers, and M/EI is lumped, which keeps
        ``1 + lag * N`` positive under any tension.
        """
        x = subdivide(bar.breaks, counts, graded=not by_hand)
        stretch, dx, middle = np.repeat(np.arange(len(counts)), counts), np.diff(x), panel_means(x)
        flexibility = dx / bar.EI[stretch]
        lag = by_hand * flexibility * dx / 6 - bar.shear_flexibility[stretch]
        couples = np.zeros(len(x))
        couples[np.append(0, np.cumsum(counts))] = bar.couples
        N, V = bar.value(bar.axial, stretch, middle), -bar.value(bar.lateral, stretch, middle)
        return cls(bar, x, stretch, dx, flexibility, lag, N, V, couples)

    def system(self, factor: float) -> ThreeTerm:
        """The left side under `factor` times the axial loads: eq. 4 at nodes, eq. 1 in panels."""
        N = factor * self.N
        diagonal = np.empty(2 * len(self.x) + 1)
        diagonal[1::2] = -to_nodes(self.flexibility / 2, self.flexibility / 2)
        diagonal[2:-1:2] = -N * self.dx / (1 + self.lag * N)
        across = np.tile([1.0, -1.0], len(self.x))
        for i, end in ((0, self.bar.start), (-1, self.bar.end)):
            clamped = math.isinf(end.rotation_spring)
            diagonal[i], across[i] = (1, 0) if clamped else (end.rotation_spring, across[i])
        return ThreeTerm(np.append(0, across), diagonal, np.append(across, 0))

    def _shear_load(self, factor: float, V: Array | float) -> Array:
        load = np.zeros(2 * len(self.x) + 1)
        load[2:-1:2] = V * self.dx / (1 + self.lag * factor * self.N)
        return load

    def solve(self, factor: float) -> State:
        """The state under `factor` times the axial loads, whether or not it is stable."""
        bar, N = self.bar, factor * self.N
        # What a held start must take if the end takes nothing.
        reaction = bar.lateral.total if bar.start.held else 0.0
        V = self.V + reaction + N * bar.initial_slope(panel_means(self.x))

        load = self._shear_load(factor, V)
        load[2:-1:2] += self.couples[:-1]
        load[1:-2:2] += self.flexibility / 2 * self.couples[:-1]
        load[-1] = 0 if math.isinf(bar.end.rotation_spring) else self.couples[-1]

        def rise(u: Array, V: Array | float) -> Array:
            return np.asarray((u[..., 2:-1:2] - self.lag * V) / (1 + self.lag * N) * self.dx)

        system = self.system(factor)
        if bar.start.held and bar.end.held:
            # Two redundants, the reaction and the rotation at the start, meet two conditions:
            # the end stays in line, and the start's own equation holds.
            loads = np.stack([load, self._shear_load(factor, 1.0), np.eye(1, len(load))[0]])
            states = system.held([0]).solve(loads)
            offsets = rise(states, np.stack([V, np.ones_like(V), np.zeros_like(V)])).sum(axis=1)
            gaps = np.stack([offsets, (system @ states)[:, 0]])
            redundants = np.linalg.solve(gaps[:, 1:], -gaps[:, 0])
            u = states[0] + redundants @ states[1:]
            reaction, V = reaction + redundants[0], V + redundants[0]
        else:
            u = system.solve(load)

        moment, deflection = u[1::2], running_sum(rise(u, V))
        rotation = np.append(u[0], u[2:-1:2] - self.flexibility / 2 * moment[1:])
        datum = 0.0 if bar.start.held else deflection[-1]
        return State(moment, rotation, deflection - datum, float(reaction))

    def critical_loads_below(self, factor: float) -> float:
        """How many critical factors are smaller than `factor`."""
        softening = 1 + self.lag * factor * self.N
        if softening.min() <= 0:  # N has reached GA, where the critical loads pile up
            return math.inf
        system = self.system(factor)
        count = system.negative_eigenvalues() - len(self.x)  # each moment adds one
        if self.bar.start.held and self.bar.end.held:
            unit = self._shear_load(factor, 1.0)
            sway = unit @ system.solve(unit) - (self.dx * self.lag / softening).sum()
            count -= int(sway < 0)  # the second support forbids one mode of the swaying bar
        return count

    def critical_factor(self, number: int, guess: float | None = None) -> float:
        """The critical factor of mode `number`, by bisection on the count: none is skipped."""
        step = 4.0 if guess is None else 1.01
        low = high = guess or 1 / (self.N.max() * self.bar.length * self.flexibility.sum())
        while self.critical_loads_below(low) >= number:
            low, high, step = low / step, low, step**2
        while self.critical_loads_below(high) < number:
            low, high, step = high, high * step, step**2
        while high - low > 1e-11 * high:
            middle = math.sqrt(low) * math.sqrt(high)
            passed = self.critical_loads_below(middle) >= number
            low, high = (low, middle) if passed else (middle, high)
        return low

    def mode(self, critical_factor: float) -> Array:
        """The buckled shape: just below a critical load, any disturbance brings it out."""
        t = panel_means(self.x) / self.bar.length
        size = 1e6 * critical_factor * np.abs(self.N).max()  # drowns the bar's own loads
        disturbed = replace(self, V=size * np.exp(3 * t), couples=0 * self.couples)
        return disturbed.solve(critical_factor * (1 - 1e-9)).deflection
