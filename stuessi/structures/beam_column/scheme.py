"""Equilibrium and bending of a bar in panels, as one three-term system.

Stüssi eliminates the panels' slopes between his eqs. 1 and 4, which divides by the axial force.
Keeping them as unknowns, in turn with the moments, avoids that and is still a three-term system:

    rotation at the start, M[0], slope[0], M[1], slope[1], ..., M[n], rotation at the end

``M[m]`` is the moment just before the couple at node m. A panel's ``slope`` is that of its chord
plus ``lag`` times its shear; `lag` holds the shear strain and what the trapezoid rule adds to
lumping M/EI at the nodes.

The first support alone could take all lateral load. The rest is the force method: each further
support adds a redundant, the shear in the bay before it.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from stuessi.core.arrays import TINY, Array, Indices, panel_means, running_sum, to_nodes
from stuessi.core.counting import Trial, bisect, log_determinant
from stuessi.core.refinement import subdivide
from stuessi.core.three_term import ThreeTerm
from stuessi.structures.beam_column.bar import Bar

MOMENTS = slice(1, None, 2)
SLOPES = slice(2, -1, 2)
"""Their places among the unknowns."""
MOMENTS_BEFORE_PANELS = slice(1, -2, 2)

CLOSE_GUESS = 1.002
ROUGH_GUESS = 4.0
"""The first step, as a ratio, by which a critical factor is bracketed."""


class State(NamedTuple):
    """The solution at the nodes."""

    moment: Array
    rotation: Array
    """Shaped (start or end, panel), since it jumps across a hinge."""
    deflection: Array
    reactions: Array
    """Of the bar's `supports`."""


class _UnitStates(NamedTuple):
    """What a unit of each redundant causes, with a row for each."""

    unknowns: Array
    V: Array
    gaps: Array
    """A symmetric matrix."""


@dataclass(frozen=True)
class Scheme:
    """A bar in panels. N and V, the axial and transverse force, are taken at mid-panel."""

    bar: Bar
    x: Array
    segment: Indices
    dx: Array
    flexibility: Array
    lag: Array
    N: Array
    V: Array
    couples: Array
    breaks: Indices
    """The node at each of the bar's breaks."""

    @classmethod
    def of(cls, bar: Bar, counts: Indices, *, by_hand: bool = False) -> "Scheme":
        """Cut segment i into `counts[i]` panels.

        By hand means equal panels and the trapezoid rule. Otherwise the panels shorten towards
        the breaks, where high tension makes boundary layers, and M/EI is lumped, which keeps
        ``1 + lag * N`` positive under any tension.
        """
        x = subdivide(bar.breaks, counts, graded=not by_hand)
        segment = np.repeat(np.arange(len(counts)), counts)
        dx = np.diff(x)
        flexibility = dx / bar.EI[segment]
        lag = -bar.shear_flexibility[segment]
        if by_hand:
            lag += flexibility * dx / 6
        breaks = np.append(0, np.cumsum(counts))
        couples = np.zeros(len(x))
        couples[breaks] = bar.couples
        N = bar.value(bar.axial, segment, panel_means(x))
        V = -bar.value(bar.lateral, segment, panel_means(x))
        return cls(bar, x, segment, dx, flexibility, lag, N, V, couples, breaks)

    def system(self, factor: float) -> ThreeTerm:
        """The left side under `factor` times the axial loads: eq. 4 at nodes, eq. 1 in panels."""
        N = factor * self.N
        diagonal = np.empty(2 * len(self.x) + 1)
        diagonal[MOMENTS] = -to_nodes(self.flexibility / 2, self.flexibility / 2)
        diagonal[SLOPES] = -N * self.dx / (1 + self.lag * N)
        across = np.tile([1.0, -1.0], len(self.x))
        for index, end in ((0, self.bar.start), (-1, self.bar.end)):
            if math.isinf(end.rotation_spring):  # leaves: rotation = 0
                diagonal[index] = 1
                across[index] = 0
            else:
                diagonal[index] = end.rotation_spring
        at_hinges = 2 * self.breaks[self.bar.hinges] + 1  # leaves: M = 0
        diagonal[at_hinges] = -1
        across[at_hinges] = 0
        across[at_hinges - 1] = 0
        return ThreeTerm(np.append(0, across), diagonal, np.append(across, 0))

    def solve(self, factor: float) -> State:
        """The state under `factor` times the axial loads, whether or not it is stable."""
        bar = self.bar
        first_support = self.breaks[bar.support_breaks[0]]
        reactions = np.zeros(len(bar.supports))
        reactions[0] = bar.lateral.total
        V = self.V + factor * self.N * bar.initial_slope(panel_means(self.x))
        V[first_support:] += reactions[0]

        load = self._load_of_shear(factor, V)
        load[SLOPES] += self.couples[:-1]
        load[MOMENTS_BEFORE_PANELS] += self.flexibility / 2 * self.couples[:-1]
        load[-1] = 0 if math.isinf(bar.end.rotation_spring) else self.couples[-1]
        on_pivots = load[self._pivots]
        load[self._pivots] = 0
        system = self.system(factor)
        determinate = system.held(self._pivots)
        u = determinate.solve(load)

        if self._pivots:
            gaps = self._gaps(factor, (system @ u)[self._pivots] - on_pivots, u, V, reactions)
            unit = self._unit_states(factor, system, determinate)
            redundants = np.linalg.solve(unit.gaps.T, -gaps)
            u = u + redundants @ unit.unknowns
            V = V + redundants @ unit.V
            reactions += np.diff(redundants[len(self._pivots) :], prepend=0, append=0)

        moment = u[MOMENTS]
        deflection = running_sum(self._rise(factor, u, V))
        deflection += reactions[0] * bar.support_flexibility[0] - deflection[first_support]
        end_moments = np.array([moment[:-1] + self.couples[:-1], -moment[1:]])
        return State(moment, u[SLOPES] + self.flexibility / 2 * end_moments, deflection, reactions)

    def carried(self, state: State, segment: Indices) -> Array:
        """The sum of the reactions before each `segment`."""
        supports_before = np.searchsorted(self.bar.support_breaks, segment, side="right")
        return running_sum(state.reactions)[supports_before]

    def trial(self, factor: float) -> Trial:
        """How many critical factors are smaller than `factor`, by Sylvester's law of inertia."""
        if (1 + self.lag * factor * self.N).min() <= 0:  # N has reached GA, where they pile up
            return Trial(factor, math.inf, 0.0)
        system = self.system(factor)
        determinate = system.held(self._pivots)
        # Each moment gives a negative eigenvalue under any load, and so does each bay's shear.
        count = determinate.negative_eigenvalues() - len(self.x)
        size = log_determinant(determinate)
        if self._pivots:
            gaps = self._unit_states(factor, system, determinate).gaps
            scale = np.abs(gaps).max(axis=1) ** -0.5
            eigenvalues = np.linalg.eigvalsh(scale * gaps * scale[:, None])
            count += int(np.count_nonzero(eigenvalues < 0)) - len(self._bays)
            size += float(np.log(np.abs(eigenvalues / scale**2) + TINY).sum())
        return Trial(factor, count, size)

    def critical_factor(self, number: int, guess: float | None = None) -> float:
        """The critical factor of mode `number`."""
        if guess:
            return bisect(self.trial, number, guess, CLOSE_GUESS)
        rough = 1 / (self.N.max() * self.bar.length * self.flexibility.sum())
        return bisect(self.trial, number, rough, ROUGH_GUESS)

    def mode(self, critical_factor: float, number: int) -> Array:
        """One step of inverse iteration: just below a critical load, any load brings out its mode.

        Odd and even `number`s get different loads, so that two modes of one critical load differ.
        """
        s = panel_means(self.x) / self.bar.length
        size = 1e6 * critical_factor * np.abs(self.N).max()  # drowns the bar's own loads
        V = size * np.exp(3 * (s if number % 2 else 1 - s))
        disturbed = replace(self, V=V, couples=np.zeros_like(self.couples))
        return disturbed.solve(critical_factor * (1 - 1e-9)).deflection

    @cached_property
    def _bays(self) -> Array:
        """For each two neighbouring supports, a row that marks the panels between them."""
        supports = self.breaks[self.bar.support_breaks][:, None]
        panel = np.arange(len(self.dx))
        return np.asarray((supports[:-1] <= panel) & (panel < supports[1:]), dtype=float)

    @cached_property
    def _pivots(self) -> list[int]:
        """One slope of each piece between hinges. They are redundants, so that none can spin."""
        after_hinges = [2 * int(node) + 2 for node in self.breaks[self.bar.hinges]]
        return [0, *after_hinges] if len(self._bays) else after_hinges

    def _load_of_shear(self, factor: float, V: Array) -> Array:
        load = np.zeros((*V.shape[:-1], 2 * len(self.x) + 1))
        load[..., SLOPES] = V * self.dx / (1 + self.lag * factor * self.N)
        return load

    def _rise(self, factor: float, u: Array, V: Array) -> Array:
        """The change of the deflection over each panel."""
        chord_slope = (u[..., SLOPES] - self.lag * V) / (1 + self.lag * factor * self.N)
        return np.asarray(chord_slope * self.dx)

    def _unit_states(self, factor: float, system: ThreeTerm, determinate: ThreeTerm) -> _UnitStates:
        """The redundants are the pivots' slopes, and then the bays' shears."""
        pivots = self._pivots
        V = np.vstack([np.zeros((len(pivots), len(self.dx))), self._bays])
        loads = self._load_of_shear(factor, V)
        on_pivots = loads[:, pivots]
        loads[:, pivots] = np.eye(len(V), len(pivots))
        u = determinate.solve(loads)
        shears_of_bays = np.eye(len(V))[:, len(pivots) :]
        reactions = np.diff(shears_of_bays, prepend=0, append=0)
        gaps = self._gaps(factor, (system @ u)[:, pivots] - on_pivots, u, V, reactions)
        return _UnitStates(u, V, gaps)

    def _gaps(self, factor: float, unmet: Array, u: Array, V: Array, reactions: Array) -> Array:
        """What is `unmet` in the pivots' own equations, and by how much each bay misses its end."""
        at_supports = self.breaks[self.bar.support_breaks]
        reached = running_sum(self._rise(factor, u, V))[..., at_supports]
        missed = np.diff(reactions * self.bar.support_flexibility - reached)
        return np.concatenate([unmet, missed], axis=-1)
