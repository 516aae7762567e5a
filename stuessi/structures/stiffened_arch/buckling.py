"""Eqs. 11 to 14 as an eigenproblem, which gives symmetric and antisymmetric modes alike."""

from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from stuessi.core.arrays import Array, normalised, peak, running_sum
from stuessi.core.modes import largest_ratios
from stuessi.core.polygon import between_nodes
from stuessi.core.refinement import unsettled
from stuessi.structures.stiffened_arch.arch import Arch

if TYPE_CHECKING:
    from stuessi.structures.stiffened_arch.model import StiffenedArch

MODES = 3
NEVER = "the tie cancels the thrust, so that the arch cannot buckle as a whole"


class Buckling:
    """Under a uniform load. Only the classical theory of a deck arch has thrusts of its own."""

    thrusts: Array

    def __init__(self, model: "StiffenedArch", theory: str) -> None:
        self.model, self.theory = model, "improved" if model.girder == "tie" else theory
        self.of_the_cycle = self._first(0.0)
        """The thrust beyond which the paper's cycle has no stable answer."""
        if self.arch.tied:
            self._with_own_tension()

    def _first(self, tension: float) -> float:
        self.arch, panels = Arch(self.model, self.theory, tension), self.model.panels
        ratios, shapes = largest_ratios(
            self._forces, self._displacements, 2 * panels, 1 if self.arch.tied else MODES, 1e-9
        )
        real = ratios > 1e-9 * self.arch.dx[0] ** 2 / self.arch.EI.min() * self.arch.tied
        self.thrusts, self._shapes = 1 / ratios[real], shapes[:, real]
        return float(self.thrusts.min(initial=np.inf))

    def _with_own_tension(self) -> None:
        """The critical thrust pulls the tie straight between its hangers too, which raises it.

        Aitken's extrapolation finds the thrust that gives itself back.
        """
        H = self.of_the_cycle
        for _ in range(20):
            if np.inf == H or (once := self._first(H)) == np.inf or abs(once / H - 1) < 1e-5:
                return
            a, b, c = np.log([H, once, self._first(once)])
            H = float(np.exp(b + (c - b) / (1 - np.clip((c - b) / (b - a), 0, 0.5))))
        raise unsettled("the critical thrust")

    def _forces(self, shapes: Array) -> Array:
        return np.hstack(self.arch.second_order(*np.hsplit(shapes.T, 2))).T

    def _displacements(self, forces: Array) -> Array:
        return np.hstack(self.arch.respond(*np.hsplit(forces.T, 2))[1:3]).T

    @cached_property
    def of_a_bar(self) -> float | None:
        """The thrust at which the steepest bar buckles between its joints."""
        arch = self.arch
        return float(arch.bar_factor(arch.length / arch.dx)) if self.model.arch_EI else None

    def along(self, x: Array) -> dict[str, Any]:
        """What a result holds of all this, with the modes at `x`."""
        arch, forces = self.arch, self._forces(self._shapes)
        caused = arch.respond(*np.hsplit(forces.T, 2))
        shapes = between_nodes(arch.x, x, arch.x[1:-1], arch.EI)(
            caused.moment, running_sum(caused.d_eta)
        )
        modes = np.reshape([normalised(shape) for shape in shapes], shapes.shape)
        scale = np.vecdot(modes, shapes) / np.vecdot(shapes, shapes)
        return {
            "critical_thrusts": self.thrusts,
            "bar_critical_thrust": self.of_a_bar,
            "modes": modes,
            "post_x": arch.x,
            "joint_movements": scale[:, None] * running_sum(caused.d_xi),
            "notes": (self._left_out(), *[NEVER] * (not self.thrusts.size)),
        }

    def residuals(self) -> dict[str, float]:
        """One more cycle must give the first mode back."""
        mode = self._shapes[:, :1]
        change = self.thrusts[:1] * self._displacements(self._forces(mode)) - mode
        name = "first mode against the deflection that it causes"
        return {name: float(peak(change[:, 0]) / peak(mode[:, 0]))} if mode.size else {}

    def warnings(self) -> Iterator[str]:
        """If the first critical thrust overrates the arch."""
        first = self.thrusts.min(initial=np.inf)
        if not self.arch.improved and self.thrusts.size:
            excess = first / Buckling(self.model, "improved").thrusts[0] - 1
            if excess > 0.09:
                advice = 'use theory = "improved"'
                yield f"the classical theory overrates this arch by {excess:.0%}; {advice}"

    def _left_out(self) -> str:
        unchecked = {"bars": not self.model.arch_EI, "posts": not self.arch.tied}
        single = " and ".join(member for member, left in unchecked.items() if left)
        buckling = "out of the plane"
        if single:
            buckling = f"of single {single} between their joints, and out of the plane,"
        return (
            "the critical thrusts are for the arch and girder as a whole, in their plane; the "
            f"buckling {buckling} is not checked"
        )
