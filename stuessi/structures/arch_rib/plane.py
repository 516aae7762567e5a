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
from stuessi.core.rigid import UNEVEN, reference_force
from stuessi.framework.corotational import RESTRAINED, ROTATION, Framework, X, Y, nothing_imposed
from stuessi.framework.newton import Equilibrium, equilibrium
from stuessi.framework.skeleton import Skeleton
from stuessi.framework.stability import critical_factors, natural_modes
from stuessi.model.wording import Caution
from stuessi.structures.arch_rib.mesh import Mesh

BEAMS = 128
SHORTEST_PIECE = 1e-4
"""A piece of another stiffness gets its own beam if it is this share of the rib."""
TOLERANCE = 1e-7
SLIGHT = 1e-6
"""The share of the loads under which the framework gives their first-order effect."""
EARLY = 0.95
"""A loss of stability in exact geometry is reported below this share of the critical factor."""
CHANGED = 0.05
"""So is a change of the thrust by this share of the rib's largest force."""
FLATTEST = 0.01
"""A flatter rib counts as having this rise, wherever a scale is taken from that."""


class Added(NamedTuple):
    """What exact geometry adds to first-order theory, at the mesh's nodes."""

    moment: Array
    compression: Array
    reaction: Array
    """At the left springing, to the right and upwards."""
    deflection: Array
    """All of it, downwards."""
    movement: Array
    """All of it, to the right."""
    u: Array
    """The framework's displacements."""


class Plane:
    """With y pointing down. A hinge is two nodes that move together."""

    chosen: Indices
    """The nodes of the mesh that the framework has."""
    starts: Indices
    """The framework's node at the start of each beam."""
    ends: Indices
    factors: Array
    """The lowest of linear buckling."""

    def __init__(self, mesh: Mesh, count: int) -> None:
        self.mesh = mesh
        self.arc = running_sum(mesh.s)
        self.chosen = self._chosen_nodes()
        self.frame = self._framework()
        compression = self._summed_in_beams(mesh.N * mesh.s) / np.diff(self.arc[self.chosen])
        self.factors, self._modes = critical_factors(self.frame, -compression, count)

    @property
    def has_deflected_shape(self) -> bool:
        """A straight bar between two restraints must stretch to bend, and so needs its EA."""
        model = self.mesh.model
        return bool(model.EA) or not self.mesh.straight or model.in_plane == "sliding"

    def modes(self) -> tuple[Array, Array]:
        """The movements to the right and down, each shaped (mode, node of the mesh)."""
        return self._moved(self._modes, X), self._moved(self._modes, Y)

    def added(self, factor: float = 1.0) -> Added:
        """Under `factor` times the loads. Raises `BucklingError` if the rib cannot carry that."""
        if factor == 1 and self.factors.min(initial=np.inf) <= 1:
            raise _buckles("buckles", min(self.factors[0], self.snap_through or np.inf))
        try:
            state = self._under([SLIGHT * factor, factor])
        except BucklingError as error:
            raise _buckles("snaps through", error.critical_factor or 0.0) from None
        forces = self.frame.forces(*state, nothing_imposed(2))
        beyond_first_order = np.array([-1 / SLIGHT, 1])
        moment = np.vstack([forces.start_moment, forces.end_moment[-1]]) @ beyond_first_order
        at_left = np.array([-forces.horizontal[0], forces.vertical[0]])
        places = self.arc[self.chosen]
        return Added(
            moment=np.interp(self.arc, places, moment),
            compression=np.interp(self.arc, panel_means(places), -state.N @ beyond_first_order),
            reaction=at_left @ beyond_first_order,
            deflection=self._moved(state.u, Y)[-1],
            movement=self._moved(state.u, X)[-1],
            u=state.u[:, -1:],
        )

    def rotation(self, u: Array, at: Array, within: Array | None = None) -> Array:
        """Anticlockwise, `at` places along the arc. Places `within` beams pick a hinge's side."""
        places = self.arc[self.chosen]
        beam = np.searchsorted(places[1:-1], at if within is None else within)
        (at_starts,) = self.frame.displacement(u, self.starts[beam], ROTATION)
        (at_ends,) = self.frame.displacement(u, self.ends[beam], ROTATION)
        share = (at - places[beam]) / np.diff(places)[beam]
        return np.asarray(-(at_starts + share * (at_ends - at_starts)))

    def frequencies(self, count: int) -> Array:
        """The lowest in the plane, under load, in Hz."""
        masses = self._at_nodes(self.mesh.mass_with_deck[:, None])[:, 0]
        squares, _ = natural_modes(self.frame, self._under([1]), nothing_imposed(1), masses, count)
        return np.asarray(np.sqrt(squares) / (2 * np.pi))

    def limit(self, aim: float) -> float:
        """The factor at which the rib loses its stability in its plane, if below the `aim`."""
        aim = min(aim, self.factors.min(initial=np.inf))
        try:
            self._under([aim])
        except BucklingError as error:
            return aim * (error.critical_factor or 0.0)
        except SolveError:  # it only bends on and on
            pass
        return aim

    @cached_property
    def snap_through(self) -> float | None:
        """The factor at which the rib loses its stability in exact geometry, if that is early."""
        if not self.factors.size:
            return None
        aim = EARLY * float(self.factors[0])
        limit = self.limit(aim)
        return limit if limit < aim else None

    def warnings(self, added: Added) -> Iterator[Caution]:
        """Where the critical factors overrate the rib."""
        mesh = self.mesh
        model = mesh.model
        added_thrust, _ = added.reaction
        if abs(added_thrust) > CHANGED * np.hypot(mesh.Qx, mesh.Qy).max():
            text = (
                "the rib's deflection in its plane changes its thrust, which the linear critical "
                "load factors take from first-order theory"
            )
            if not model.EA:
                text += "; and it depends on EA, so give that"
            yield Caution("thrust-changes", text)
        if not self.factors.size:
            return
        if self.snap_through:
            yield Caution(
                "snap-through",
                f"in exact geometry the rib snaps through in its plane at {self.snap_through:.4g} "
                f"times its loads, before it bifurcates at {self.factors[0]:.4g}",
            )
        if (mesh.lean < 0).any():
            yield Caution(
                "leaning-posts",
                "in the plane the loads are taken to stay vertical; posts that lean under a deck "
                "which is restrained longitudinally lower the critical load factor, as kind "
                "stiffened-arch shows",
            )
        if model.inelastic:
            stresses, moduli = np.transpose(model.inelastic.modulus)
            stress = self.factors[0] * (mesh.N / mesh.section(model.inelastic.area)).max()
            if stress > stresses[-1] or np.interp(stress, stresses, moduli) < 0.99 * moduli[0]:
                yield Caution(
                    "in-plane-inelastic",
                    "the critical load factors in the plane are elastic, but their stress is not",
                )

    def _at_nodes(self, amounts: Array) -> Array:
        """From the mesh's nodes to the framework's by the lever rule, a column for each kind."""
        beam = np.searchsorted(self.chosen[1:-1], np.arange(len(self.arc)), side="right")
        places = self.arc[self.chosen]
        share = ((self.arc - places[beam]) / np.diff(places)[beam])[:, None]
        total = np.zeros((len(self.frame.freedom), amounts.shape[1]))
        np.add.at(total, self.starts[beam], (1 - share) * amounts)
        np.add.at(total, self.ends[beam], share * amounts)
        return total

    def _under(self, factors: list[float]) -> Equilibrium:
        mesh = self.mesh
        on_freedoms = np.zeros(self.frame.size + 1)
        loads = self._at_nodes(np.c_[mesh.Px, mesh.P, mesh.couples])
        np.add.at(on_freedoms, self.frame.freedom, loads)
        cases = np.outer(np.delete(on_freedoms, RESTRAINED), factors)
        return equilibrium(self.frame, cases, nothing_imposed(len(factors)), TOLERANCE)

    def _moved(self, u: Array, direction: int) -> Array:
        at_nodes = self.frame.displacement(u, np.append(self.starts, self.ends[-1]), direction)
        rows = [np.interp(self.arc, self.arc[self.chosen], row) for row in at_nodes]
        return np.reshape(rows, (-1, len(self.arc)))

    def _summed_in_beams(self, in_panels: Array) -> Array:
        return np.add.reduceat(in_panels, self.chosen[:-1])

    def _chosen_nodes(self) -> Indices:
        """The mesh's hinge and large steps, its breaks unless they crowd, and others between."""
        mesh = self.mesh
        assert mesh.model.EI_in_plane
        l = self.arc[-1]
        ratios = np.abs(np.diff(np.log(mesh.section(mesh.model.EI_in_plane))))
        steps = distinct(self.arc[1:-1][ratios > np.log(UNEVEN)], l, SHORTEST_PIECE)[1:-1]
        hinge = self.arc[mesh.hinge]
        is_apart = np.abs(steps[:, None] - hinge).min(axis=1, initial=np.inf) > SHORTEST_PIECE * l
        needed = np.append(hinge, steps[is_apart])
        breaks = distinct(self.arc[mesh.breaks], l, 1 / (4 * BEAMS))
        distance = np.abs(breaks[:, None] - needed).min(axis=1, initial=np.inf)
        breaks = np.union1d(breaks[distance > l / (8 * BEAMS)], [0, *needed, l])
        wanted = subdivide(breaks, panel_counts(breaks, BEAMS))
        return np.unique(np.searchsorted(panel_means(self.arc), wanted))

    def _framework(self) -> Framework:
        mesh = self.mesh
        model = mesh.model
        assert model.EI_in_plane
        l = self.arc[-1]
        rise = l * max(mesh.rise, FLATTEST)
        EI = mesh.section(model.EI_in_plane)
        EA = mesh.section(model.EA or (np.inf,))
        force = reference_force(0.0, l, EA, EI)

        # A beam has the flexibilities of its panels in series.
        x = mesh.x[self.chosen]
        y = -mesh.y[self.chosen]
        chords = np.hypot(np.diff(x), np.diff(y))
        with np.errstate(divide="ignore"):
            beam_EA = chords / self._summed_in_beams(mesh.s / EA)

        skeleton = Skeleton(reference=force / l)
        cuts = [0, *np.searchsorted(self.chosen, mesh.hinge), len(chords)]
        pieces: list[Indices] = []
        for first, last in zip(cuts, cuts[1:]):
            nodes = skeleton.nodes(x[first : last + 1], y[first : last + 1])
            skeleton.beams(
                "rib",
                nodes,
                EA=beam_EA[first:last],
                against=force * BEAMS / rise,  # for each of the beams, which act in series
                EI=EI,
                steps=self.arc[1:-1],
                along=self.arc[self.chosen[first : last + 1]],
                bent_against=force * l**2 / chords[first:last].sum() ** 3,
            )
            if pieces:
                skeleton.couple(nodes[:1], pieces[-1][-1:], X, Y)
            pieces.append(nodes)
        self.starts = np.concatenate([nodes[:-1] for nodes in pieces])
        self.ends = np.concatenate([nodes[1:] for nodes in pieces])

        springings = np.array([self.starts[0], self.ends[-1]])
        skeleton.support(springings, Y)
        skeleton.support(springings[1:] if model.in_plane == "sliding" else springings, X)
        if model.in_plane == "fixed":
            skeleton.support(springings, ROTATION)
        return skeleton.framework(longest_step=rise / 5, least_step=1e-16 * l)


def _buckles(how: str, factor: float) -> BucklingError:
    message = f"the rib {how} in its plane: the critical load factor on its loads is {factor:.4g}"
    return BucklingError(message, float(factor))
