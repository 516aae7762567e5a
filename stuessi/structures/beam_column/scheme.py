"""Equilibrium and bending of a bar in panels, as one three-term system.

Stüssi eliminates the panels' slopes between his eqs. 1 and 4, which divides by the axial force.
Keeping them as unknowns, in turn with the moments, avoids that and is still a three-term system:

    rotation at the start, M[0], slope[0], M[1], slope[1], ..., M[n], rotation at the end

``M[m]`` is the moment just before the couple at node m. A panel's ``slope`` is that of its chord
plus ``lag`` times its shear; `lag` holds the shear strain and what the trapezoid rule adds to
lumping M/EI at the nodes.

The first support alone could take all lateral load. Each further one adds a redundant: the shear in
the bay before it.
"""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from stuessi.core.arrays import Array, Indices, panel_means, running_sum, to_nodes
from stuessi.core.counting import Inertia, log_determinant, root
from stuessi.core.refinement import subdivide
from stuessi.core.three_term import ThreeTerm
from stuessi.structures.beam_column.bar import Bar


class State(NamedTuple):
    """The solution at the nodes."""

    moment: Array
    rotation: Array
    """At the start and at the end of each panel, which differ across a hinge."""
    deflection: Array
    reactions: Array
    """Of the bar's `supports`."""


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
    breaks: Indices
    """The node at each of the bar's breaks."""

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
        couples[breaks := np.append(0, np.cumsum(counts))] = bar.couples
        N, V = bar.value(bar.axial, stretch, middle), -bar.value(bar.lateral, stretch, middle)
        return cls(bar, x, stretch, dx, flexibility, lag, N, V, couples, breaks)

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
        hinges = 2 * self.breaks[self.bar.hinges] + 1
        diagonal[hinges], across[hinges], across[hinges - 1] = -1, 0, 0  # leaves M = 0
        return ThreeTerm(np.append(0, across), diagonal, np.append(across, 0))

    @cached_property
    def _bays(self) -> Array:
        """For each two neighbouring supports, a row that marks the panels between them."""
        held, panel = self.breaks[self.bar.held][:, None], np.arange(len(self.dx))
        return np.asarray((held[:-1] <= panel) & (panel < held[1:]), dtype=float)

    @cached_property
    def _pivots(self) -> list[int]:
        """One slope of each piece between hinges: redundants too, so that no piece can spin."""
        return [0] * bool(len(self._bays)) + [
            2 * int(node) + 2 for node in self.breaks[self.bar.hinges]
        ]

    def _shear_load(self, factor: float, V: Array) -> Array:
        load = np.zeros((*V.shape[:-1], 2 * len(self.x) + 1))
        load[..., 2:-1:2] = V * self.dx / (1 + self.lag * factor * self.N)
        return load

    def _rise(self, factor: float, u: Array, V: Array) -> Array:
        return np.asarray(
            (u[..., 2:-1:2] - self.lag * V) / (1 + self.lag * factor * self.N) * self.dx
        )

    def _redundants(
        self, factor: float, system: ThreeTerm, held: ThreeTerm
    ) -> tuple[Array, Array, Array]:
        """For a unit of each redundant: the unknowns, the shears, and the symmetric gaps."""
        pivots, turns = self._pivots, np.arange(len(self._pivots))
        V = np.vstack([np.zeros((len(pivots), len(self.dx))), self._bays])
        loads = self._shear_load(factor, V)
        on_pivots = loads[:, pivots]
        loads[:, pivots], loads[turns, pivots] = 0, 1
        u = held.solve(loads)
        reactions = np.diff(np.eye(len(V))[:, len(pivots) :], prepend=0, append=0)
        return u, V, self._gaps(factor, (system @ u)[:, pivots] - on_pivots, u, V, reactions)

    def _gaps(self, factor: float, unmet: Array, u: Array, V: Array, reactions: Array) -> Array:
        """What is `unmet` in the pivots' own equations, and by how much each bay misses its end."""
        reached = running_sum(self._rise(factor, u, V))[..., self.breaks[self.bar.held]]
        missed = np.diff(reactions * self.bar.yielding - reached)
        return np.concatenate([unmet, missed], axis=-1)

    def solve(self, factor: float) -> State:
        """The state under `factor` times the axial loads, whether or not it is stable."""
        bar, first, pivots = self.bar, self.breaks[self.bar.held[0]], self._pivots
        reactions = bar.lateral.total * np.eye(1, len(bar.held))[0]
        V = self.V + factor * self.N * bar.initial_slope(panel_means(self.x))
        V[first:] += reactions[0]

        load = self._shear_load(factor, V)
        load[2:-1:2] += self.couples[:-1]
        load[1:-2:2] += self.flexibility / 2 * self.couples[:-1]
        load[-1] = 0 if math.isinf(bar.end.rotation_spring) else self.couples[-1]
        system, on_pivots = self.system(factor), load[pivots]
        load[pivots] = 0
        u = (held := system.held(pivots)).solve(load)
        if pivots:
            gaps = self._gaps(factor, (system @ u)[pivots] - on_pivots, u, V, reactions)
            unit_u, unit_V, unit_gaps = self._redundants(factor, system, held)
            X = np.linalg.solve(unit_gaps.T, -gaps)
            u, V = u + X @ unit_u, V + X @ unit_V
            reactions += np.diff(X[len(pivots) :], prepend=0, append=0)

        moment, deflection = u[1::2], running_sum(self._rise(factor, u, V))
        ends = np.array([moment[:-1] + self.couples[:-1], -moment[1:]])
        deflection += reactions[0] * bar.yielding[0] - deflection[first]
        return State(moment, u[2:-1:2] + self.flexibility / 2 * ends, deflection, reactions)

    def carried(self, state: State, stretch: Indices) -> Array:
        """The sum of the reactions before each `stretch`."""
        return running_sum(state.reactions)[np.searchsorted(self.bar.held, stretch, side="right")]

    def inertia(self, factor: float) -> Inertia:
        """How many critical factors are smaller than `factor`, and the equations' determinant."""
        if (1 + self.lag * factor * self.N).min() <= 0:  # N has reached GA, where they pile up
            return Inertia(factor, math.inf, 0.0)
        system = self.system(factor)
        held = system.held(self._pivots)
        count, size = held.negative_eigenvalues() - len(self.x), log_determinant(held)
        if self._pivots:  # each M gives a negative eigenvalue, and so does each bay's shear
            gaps = self._redundants(factor, system, held)[2]
            scale = np.abs(gaps).max(axis=1) ** -0.5
            values = np.linalg.eigvalsh(scale * gaps * scale[:, None])
            count += int((values < 0).sum()) - len(self._bays)
            size += float(np.log(np.abs(values / scale**2) + 1e-300).sum())
        return Inertia(factor, count, size)

    def critical_factor(self, number: int, guess: float | None = None) -> float:
        """The critical factor of mode `number`."""
        rough = 1 / (self.N.max() * self.bar.length * self.flexibility.sum())
        return root(self.inertia, number, guess or rough, 1.002 if guess else 4.0)

    def mode(self, critical_factor: float, number: int) -> Array:
        """The buckled shape: just below a critical load, any disturbance brings it out.

        Each `number` has its own, so that two modes of one critical load come out different.
        """
        t = panel_means(self.x) / self.bar.length
        size = 1e6 * critical_factor * np.abs(self.N).max()  # drowns the bar's own loads
        disturbed = replace(
            self, V=size * np.exp(3 * (t if number % 2 else 1 - t)), couples=0 * self.couples
        )
        return disturbed.solve(critical_factor * (1 - 1e-9)).deflection
