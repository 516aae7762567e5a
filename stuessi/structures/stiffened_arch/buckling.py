"""Eqs. 11 to 14 as an eigenproblem, which gives symmetric and antisymmetric modes alike."""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.core.arrays import TINY, Array, normalised, peak, running_sum
from stuessi.core.modes import largest_ratios
from stuessi.core.polygon import between_nodes
from stuessi.core.refinement import unsettled
from stuessi.model.wording import Caution, Name
from stuessi.structures.stiffened_arch.arch import Arch, Response
from stuessi.structures.stiffened_arch.results import ArchResult

if TYPE_CHECKING:
    from stuessi.structures.stiffened_arch.model import StiffenedArch

MODES = 3
MAX_ROUNDS = 20
OVERRATED = 0.09
"""The classical theory warns beyond this share, which keeps a margin to a tenth."""


class Buckling:
    """Under a uniform load. Only the classical theory of a deck arch has thrusts of its own.

    A shape is a column of Δη in each panel, followed by Δξ in each.
    """

    thrusts: Array
    of_the_cycle: float
    """The thrust beyond which the paper's cycle has no stable answer."""

    def __init__(self, model: "StiffenedArch", theory: str) -> None:
        self.model = model
        self.theory = theory
        self._find_modes()

    @cached_property
    def of_a_bar(self) -> float | None:
        """The thrust at which the steepest bar buckles between its joints."""
        if not self.model.arch_EI or self.arch.own_EI:
            return None
        return float(self.arch.bar_factor(self.arch.length / self.arch.dx))

    def result(self, x: Array, case: Cases | None = None) -> ArchResult:
        """That of the arch without loads, with its modes at `x`. A `case` is for its stability."""
        arch = self.arch
        shapes, movements = self._movements(x)
        modes = np.reshape([normalised(shape) for shape in shapes], shapes.shape)
        scale = np.vecdot(modes, shapes) / np.maximum(np.vecdot(shapes, shapes), TINY)
        return ArchResult(
            model=self.model,
            theory=self.theory,
            x=x,
            critical_thrusts=self.thrusts,
            bar_critical_thrust=self.of_a_bar,
            modes=modes,
            post_x=arch.x,
            joint_movements=scale[:, None] * movements,
            warnings=tuple(self._warnings()),
            notes=tuple(self._notes()),
            _residuals=self._residuals(),
            _stability=self.model._stability(case, self.thrusts),
        )

    def bar_comes_first(self) -> Iterator[Caution]:
        """The warning for an arch without loads. With loads each bar is checked under them."""
        if self.of_a_bar and self.of_a_bar < self.thrusts.min(initial=np.inf):
            yield Caution(
                "bar-buckles-first",
                f"a single bar buckles at a thrust of {self.of_a_bar:.4g}, before the arch as a "
                "whole",
            )

    def _find_modes(self) -> None:
        self.of_the_cycle = self._solve(tension=0.0)
        if self.arch.is_tied:
            self._solve_with_own_tension()

    def _movements(self, x: Array) -> tuple[Array, Array]:
        """For each mode: the girder's deflection at `x`, and the joints' movement to the right."""
        arch = self.arch
        caused = self._response(self._forces(self._shapes))
        at_x = between_nodes(arch.x, x, arch.x[1:-1], arch.EI)
        return at_x(caused.moment, running_sum(caused.d_eta)), running_sum(caused.d_xi)

    def _solve(self, tension: float) -> float:
        """Find the modes with a `tension` in the girder. Returns the lowest thrust."""
        is_tied = self.model.girder == "tie"
        self.arch = arch = Arch(self.model, "improved" if is_tied else self.theory, tension)
        count = 1 if is_tied else MODES
        size = 2 * self.model.panels
        ratios, shapes = largest_ratios(self._forces, self._displacements, size, count, 1e-9)
        # Where a tie cancels the thrust, all that is left of a ratio is rounding.
        rounding = 1e-9 * arch.dx[0] ** 2 / arch.EI.min() if is_tied else 0.0
        self.thrusts = 1 / ratios[ratios > rounding]
        self._shapes = shapes[:, ratios > rounding]
        return float(self.thrusts.min(initial=np.inf))

    def _solve_with_own_tension(self) -> None:
        """The critical thrust pulls the tie straight between its hangers too, which raises it.

        Steffensen's method, on the logarithms, finds the thrust that gives itself back.
        """
        H = self.of_the_cycle
        for _ in range(MAX_ROUNDS):
            if np.isinf(H):
                return
            once = self._solve(H)
            if np.isinf(once) or abs(once / H - 1) < 1e-5:
                return
            a, b, c = np.log([H, once, self._solve(once)])
            rate = np.clip((c - b) / (b - a), 0, 0.5)
            H = float(np.exp(b + (c - b) / (1 - rate)))
        raise unsettled("the critical thrust")

    def _forces(self, shapes: Array) -> Array:
        d_eta, d_xi = np.hsplit(shapes.T, 2)
        return np.hstack(self.arch.second_order(d_eta, d_xi)).T

    def _response(self, forces: Array) -> Response:
        Q, W = np.hsplit(forces.T, 2)
        return self.arch.respond(Q, W)

    def _displacements(self, forces: Array) -> Array:
        response = self._response(forces)
        return np.hstack([response.d_eta, response.d_xi]).T

    def _residuals(self) -> dict[Name, float]:
        """One more cycle must give the first mode back."""
        if not self.thrusts.size:
            return {}
        mode = self._shapes[:, :1]
        change = self.thrusts[0] * self._displacements(self._forces(mode)) - mode
        name = Name("first mode against the deflection that it causes")
        return {name: float(peak(change[:, 0]) / peak(mode[:, 0]))}

    def _warnings(self) -> Iterator[Caution]:
        if self.arch.is_improved or not self.thrusts.size:
            return
        excess = self.thrusts[0] / Buckling(self.model, "improved").thrusts[0] - 1
        if excess > OVERRATED:
            yield Caution(
                "classical-overrates",
                f"the classical theory overrates this arch by {excess:.0%}; use "
                'theory = "improved"',
            )

    def _notes(self) -> Iterator[Caution]:
        unchecked = []
        if not self.model.arch_EI:
            unchecked.append("bars")
        if not self.arch.is_tied:
            unchecked.append("posts")
        buckling = "out of the plane"
        if unchecked:
            buckling = f"of single {' and '.join(unchecked)} between their joints, and {buckling},"
        yield Caution(
            "arch-buckling-unchecked",
            "the critical thrusts are those of linear buckling under a uniform load, for arch and "
            f"girder as a whole, without imperfections; the buckling {buckling} is not checked",
        )
        if self.arch.is_tied and not self.model.girder_EA:
            yield Caution(
                "rigid-tie",
                "the tie keeps its length, which makes deflections up to a half too small and "
                "moments too; give girder_EA, and post_EA for the hangers",
            )
        if not self.thrusts.size:
            text = "the tie cancels the thrust, so that the arch cannot buckle as a whole"
            yield Caution("tie-cancels-thrust", text)
