"""The rib in its own plane, as a framework: linear buckling, and its path in exact geometry.

The framework has fewer nodes than the mesh. It gives what exact geometry adds to the mesh's
first-order forces, which is smooth.
"""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

import numpy as np

from stuessi.core.arrays import Array, Indices, panel_means, running_sum
from stuessi.core.errors import BucklingError, SolveError
from stuessi.core.refinement import distinct, panel_counts, subdivide
from stuessi.framework.corotational import Elements, Framework, Tie
from stuessi.framework.newton import equilibrium
from stuessi.framework.stability import critical_factors
from stuessi.structures.arch_rib.mesh import Mesh

BEAMS = 128
SLIGHT = 1e-6
"""The share of the loads under which the framework gives their first-order effect."""
EARLY = 0.95
"""A loss of stability in exact geometry is reported below this share of the critical factor."""
CHANGED = 0.05
"""So is a change of the thrust by this share of the rib's largest force."""


class Added(NamedTuple):
    """What exact geometry adds under the loads as entered."""

    moment: Array
    """At the mesh's nodes."""
    compression: Array
    """Likewise."""
    reaction: Array
    """At the left springing, to the right and upwards."""
    deflection: Array
    """All of it, downwards."""
    movement: Array
    """And to the right."""


class Plane:
    """With y pointing down. A hinge is two nodes that move together."""

    factors: Array

    def __init__(self, mesh: Mesh, count: int) -> None:
        self.mesh, self.arc = mesh, running_sum(mesh.s)
        self.nodes = nodes = self._chosen()
        self.own = np.arange(len(nodes)) + np.isin(nodes, mesh.hinge).cumsum()
        self.frame = self._framework()
        mean = np.add.reduceat(mesh.N * mesh.s, nodes[:-1]) / np.diff(self.arc[nodes])
        self.factors, self._modes = critical_factors(self.frame, -mean, count)

    def modes(self) -> Array:
        """The movements to the right and down at the mesh's nodes, shaped (2, mode, node)."""
        return np.array([self._moved(self._modes, direction) for direction in (0, 1)])

    def added(self) -> Added:
        """Raises `BucklingError` if the loads are more than the rib can carry."""
        if self.factors.min(initial=np.inf) <= 1:
            raise _buckles("buckles", min(self.factors[0], self.snap_through or np.inf))
        try:
            u, N = self._under([SLIGHT, 1])
        except BucklingError as error:
            raise _buckles("snaps through", error.critical_factor or 0.0) from None
        forces, excess = self.frame.forces(u, N, np.zeros((2, 2))), np.array([-1 / SLIGHT, 1])
        moment = np.append(forces.start_moment @ excess, forces.end_moment[-1] @ excess)
        return Added(
            np.interp(self.arc, self.arc[self.nodes], moment),
            np.interp(self.arc, panel_means(self.arc[self.nodes]), -N @ excess),
            np.array([-forces.horizontal[0], forces.vertical[0]]) @ excess,
            self._moved(u, 1)[1],
            self._moved(u, 0)[1],
        )

    def warnings(self, added: Added) -> Iterator[str]:
        """Where the critical factors overrate the rib."""
        mesh, model = self.mesh, self.mesh.model
        if abs(added.reaction[0]) > CHANGED * np.hypot(mesh.Qx, mesh.Qy).max():
            yield (
                "the rib's deflection in its plane changes its thrust, which all critical factors "
                "take from first-order theory"
                + "; and it depends on EA, so give that"
                * (not model.EA)
            )
        if not self.factors.size:
            return
        if limit := self.snap_through:
            yield (
                f"in exact geometry the rib snaps through in its plane at {limit:.4g} times its "
                f"loads, before it bifurcates at {self.factors[0]:.4g}"
            )
        if (mesh.lean < 0).any():
            yield (
                "in the plane the loads are taken to stay vertical; posts that lean under a deck "
                "which is held lengthwise lower the critical factor, as kind stiffened-arch shows"
            )
        if model.inelastic:
            stresses, moduli = np.transpose(model.inelastic.modulus)
            stress = self.factors[0] * (mesh.N / mesh.section(model.inelastic.area)).max()
            if stress > stresses[-1] or np.interp(stress, stresses, moduli) < 0.99 * moduli[0]:
                yield "the critical factors in the plane are elastic, but their stress is not"

    @cached_property
    def snap_through(self) -> float | None:
        """The factor at which the rib loses its stability in exact geometry, if that is early."""
        if not self.factors.size:
            return None
        aim = EARLY * float(self.factors[0])
        try:
            self._under([aim])
        except BucklingError as error:
            return aim * (error.critical_factor or 0.0)
        except SolveError:  # it only bends on and on
            pass
        return None

    def _under(self, factors: list[float]) -> tuple[Array, Array]:
        mesh, load = self.mesh, np.zeros(self.frame.size + 1)  # the last entry takes what is held
        beam = np.searchsorted(self.nodes[1:-1], np.arange(len(mesh.x)), side="right")
        share = (self.arc - self.arc[self.nodes[beam]]) / np.diff(self.arc[self.nodes])[beam]
        ends = self.own[beam], self.own[beam] + 1
        for nodes, part in zip(ends, (1 - share, share)):
            np.add.at(
                load,
                self.frame.freedom[nodes],
                part[:, None] * np.c_[mesh.Px, mesh.P, mesh.couples],
            )
        loads = np.outer(load[:-1], factors)
        return equilibrium(self.frame, loads, np.zeros((2, len(factors))), 1e-7, lambda _: None)

    def _moved(self, u: Array, direction: int) -> Array:
        at_nodes = self.frame.displacement(u, self.own, direction)
        rows = [np.interp(self.arc, self.arc[self.nodes], row) for row in at_nodes]
        return np.reshape(rows, (-1, len(self.arc)))

    def _chosen(self) -> Indices:
        """Nodes of the mesh: its hinge, its breaks unless they crowd, and others evenly between."""
        arc, hinge = self.arc, self.arc[self.mesh.hinge]
        breaks = distinct(arc[self.mesh.breaks], arc[-1], 1 / (4 * BEAMS))
        apart = np.abs(breaks[:, None] - hinge).min(axis=1, initial=np.inf) > arc[-1] / (8 * BEAMS)
        breaks = np.union1d(breaks[apart], [0, *hinge, arc[-1]])
        return np.unique(
            np.searchsorted(panel_means(arc), subdivide(breaks, panel_counts(breaks, BEAMS)))
        )

    def _framework(self) -> Framework:
        mesh, model, nodes, own = self.mesh, self.mesh.model, self.nodes, self.own
        assert model.EI_in_plane
        xy = np.repeat(np.c_[mesh.x, -mesh.y][nodes], np.diff(own, prepend=-1), axis=0)
        free, second = np.ones((len(xy), 3), dtype=bool), own[np.isin(nodes, mesh.hinge)]
        free[[0, -1]] = False, False, model.in_plane != "fixed"
        free[0, 0], free[second, :2] = model.in_plane == "sliding", False

        EI, l = mesh.section(model.EI_in_plane), self.arc[-1]
        EI = np.minimum(EI, min(1e4 * EI.min(), 100 * min(model.EA or [np.inf]) * l**2))
        rigid = 1e8 * EI.min() / l**2
        EA = np.minimum(mesh.section(model.EA or (np.inf,)), rigid)
        axial, bending = (1 / np.add.reduceat(mesh.s / v, nodes[:-1]) for v in (EA, EI))
        beams = Elements(
            own[:-1], own[:-1] + 1, axial, bending=(4 * bending, 2 * bending, 4 * bending)
        )
        frame = Framework(xy, free, {"rib": beams}, [Tie(second, second - 1, i) for i in (0, 1)])
        frame.reach, frame.rounding = l * max(mesh.rise, 0.01) / 5, 1e-16 * l
        return frame


def _buckles(how: str, factor: float) -> BucklingError:
    message = f"the rib {how} in its plane: the critical factor on its loads is {factor:.4g}"
    return BucklingError(message, float(factor))
