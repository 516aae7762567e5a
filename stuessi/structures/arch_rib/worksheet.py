"""The hand scheme of Stüssi 1943, for the symmetric mode of a symmetric, curved arch.

As in the paper's example, the moments Z in the arch's plane are left out.
"""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.core.arrays import Array, normalised, peak, running_sum, to_nodes
from stuessi.core.errors import BucklingError, ConvergenceError, InputError
from stuessi.core.polygon import funicular_polygon
from stuessi.core.three_term import ThreeTerm
from stuessi.structures.arch_rib.mesh import Rib

if TYPE_CHECKING:
    from stuessi.structures.arch_rib.model import ArchRib

MAX_CYCLES = 500


class Cycle(NamedTuple):
    """The curves of Fig. 10. Moments have two rows: at each panel's start and at its end."""

    z0: Array
    """The assumed shape."""
    U0: Array
    """The torsion on forks."""
    V0: Array
    """The bending moment on forks."""
    Y_A: float
    """The redundant that clamps the ends."""
    U: Array
    V: Array
    phi: Array
    z1: Array
    """The shape that results."""
    ratio: float
    """z1/z0, averaged over the arch as in the paper's section 1."""


class RibWorksheet:
    """The nodes are the loads' places, and the tangent at each is the curve's own."""

    x: Array
    """The nodes."""
    thrust: float
    """The H that is used."""

    def __init__(self, model: "ArchRib", panels: int, thrust: float | None) -> None:
        self._mesh = m = Rib(_with_buckling_length(model)).mesh(panels)
        self.x = m.x
        self.thrust = m.thrust if thrust is None else thrust
        self._beta = -np.diff(m.alpha)
        if model.points or not model.rise or model.axis.has_upright():
            raise InputError("a worksheet needs a parabola, or less than a semicircle")
        if len(m.s) < 3:
            raise InputError("panels: the loads make fewer than three; ask for more, such as 8")
        if model.springs or model.inelastic or m.is_restrained[1:-1].any():
            raise InputError("a worksheet takes no springs, inelastic range or deck across the rib")
        if not all(np.allclose(v, v[::-1], 1e-6, 1e-9 * peak(v)) for v in (m.s, m.P, m.mass, m.Qx)):
            raise InputError("a worksheet needs symmetric loads and masses")

    @cached_property
    def buckling(self) -> list[Cycle]:
        """The cycles under the loads, from z0 = 1 − cos(2πx/l) until the shape repeats."""
        m = self._mesh
        Qx = m.Qx - m.thrust + self.thrust
        return self._iterate(lambda z: self.cycle(z, -m.lean * z, Qx, m.Qy))

    @cached_property
    def vibration(self) -> list[Cycle]:
        """The same under the masses' inertia forces, for a circular frequency of 1."""
        if not self._mesh.mass[1:-1].any():
            raise InputError("masses: are missing")
        return self._iterate(lambda z: self.cycle(z, self._mesh.mass * z))

    @property
    def critical_factor(self) -> float:
        """Eq. 20."""
        return 1 / self.buckling[-1].ratio

    @property
    def rotary_ratio(self) -> float:
        """What rotary inertia adds to the `ratio` of `vibration`: the term with c_s2."""
        last = self.vibration[-1]
        return self.cycle(
            last.z0, 0 * last.z0, torques=self._mesh.rotary * last.phi / last.ratio
        ).ratio

    @property
    def frequency(self) -> float:
        """Eq. 21, in Hz."""
        if self.critical_factor <= 1:
            raise BucklingError("the rib buckles out of its plane", self.critical_factor)
        inertia = self.vibration[-1].ratio + self.rotary_ratio
        return float(np.sqrt((1 - 1 / self.critical_factor) / inertia) / (2 * np.pi))

    def cycle(
        self,
        z0: Array,
        Pz: Array,
        Qx: Array | float = 0,
        Qy: Array | float = 0,
        torques: Array | float = 0,
    ) -> Cycle:
        """From an assumed shape and the forces that go with it to the shape that they cause."""
        m = self._mesh
        cos = np.cos(m.tangents)
        sin = np.sin(m.tangents)
        Qz = Pz.sum() / 2 - np.cumsum(Pz)[:-1]
        X = _summed(-Qy * np.diff(z0) - Qz * m.dy, -torques * np.cos(m.alpha))  # eqs. 2 and 4
        Y = _summed(Qx * np.diff(z0) + Qz * m.dx, -torques * np.sin(m.alpha))  # eqs. 1 and 3
        X -= X.mean()  # antisymmetric, so zero at the crown
        Y += X[0, 0] * np.tan(m.alpha[0]) - Y[0, 0]  # eq. 10a
        U0 = X * cos + Y * sin  # eq. 8
        V0 = Y * cos - X * sin

        def a1(U: Array, V: Array) -> float:  # eq. 13
            return float((_weights(V, m.s / m.B) * cos + _weights(U, m.s / m.C) * sin).sum())

        Y_A = -a1(U0, V0) / a1(sin, cos) if m.model.ends == "clamped" else 0.0
        U = U0 + Y_A * sin  # eq. 14
        V = V0 + Y_A * cos
        system, load = self.twist_equations(U, V)
        phi = np.pad(system.solve(load), 1)
        kink = to_nodes(*np.sin((m.tangents - m.chord) * [[1], [-1]]))  # sin ε′ + sin ε″
        z1 = funicular_polygon(m.s, to_nodes(*_weights(V, m.s / m.B)) + kink * phi)  # eq. 16
        weighted = to_nodes(*_weights(np.array([z0[:-1], z0[1:]]), m.s / m.B))
        return Cycle(z0, U0, V0, Y_A, U, V, phi, z1, float(weighted @ z1 / (weighted @ z0)))

    def twist_equations(self, U: Array, V: Array) -> tuple[ThreeTerm, Array]:
        """Eq. 18 at the inner nodes, with its right side. `solve_by_polygon` is eq. 19."""
        m = self._mesh
        before = np.sin(self._beta[:-1])
        after = np.sin(self._beta[1:])
        lower = np.append(0, -after[1:])
        upper = np.append(-before[:-1], 0)
        uK = _weights(U, m.s / m.C).sum(axis=0)
        vK = to_nodes(*_weights(V, m.s / m.B))[1:-1]
        system = ThreeTerm(lower, np.sin(self._beta[:-1] + self._beta[1:]), upper)
        return system, uK[:-1] * after - uK[1:] * before + vK * before * after

    def _iterate(self, cycle: Callable[[Array], Cycle]) -> list[Cycle]:
        """Engesser and Vianello's method (power iteration)."""
        assumed = normalised(1 - np.cos(2 * np.pi * self.x / self.x[-1]))
        cycles = []
        for _ in range(MAX_CYCLES):
            cycles.append(cycle(assumed))
            # Rounding would start an antisymmetric shape, which one redundant cannot hold.
            found = normalised(cycles[-1].z1 + cycles[-1].z1[::-1])
            if peak(found - assumed) < 1e-7 and cycles[-1].ratio > 0:
                return cycles
            assumed = found
        raise ConvergenceError(f"no buckling shape repeated within {MAX_CYCLES} cycles")


def _with_buckling_length(model: "ArchRib") -> "ArchRib":
    """The scheme has no shear strain, so twin ribs get Engesser's ideal stiffness."""
    if not model.twin_ribs or model.twin_ribs.buckling_length:
        return model
    if model.deck_level is not None:
        raise InputError("twin_ribs.buckling_length: with a deck a worksheet needs one")
    length = model.axis.length() / (2 if model.ends == "clamped" else 1)
    return model.replace(twin_ribs={"buckling_length": length})


def _summed(in_panels: Array, at_nodes: Array) -> Array:
    """A moment at both ends of each panel, from its increments."""
    smooth = running_sum(in_panels)
    return np.asarray(np.array([smooth[:-1], smooth[1:]]) + np.cumsum(at_nodes)[:-1])


def _weights(ends: Array, flexibility: Array) -> Array:
    """K″ at each panel's start and K′ at its end, by the trapezoid rule."""
    return np.asarray((ends + ends.sum(axis=0)) * flexibility / 6)
