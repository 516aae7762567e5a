"""Eqs. 11 to 14 as an eigenproblem, which gives symmetric and antisymmetric modes alike."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from scipy.linalg import eigh, null_space

from stuessi.core.arrays import Array, normalised, peak
from stuessi.core.polygon import between_nodes
from stuessi.core.refinement import in_parts
from stuessi.model.result import Diagrams, Result
from stuessi.model.structure import Input
from stuessi.structures.stiffened_arch.arch import Arch
from stuessi.structures.stiffened_arch.worksheet import cycle

if TYPE_CHECKING:
    from stuessi.structures.stiffened_arch.model import StiffenedArch

MODES = 3
LEFT_OUT = (
    "the critical thrusts are for the arch and girder as a whole, in their plane; the buckling of "
    "single bars and posts between their joints, and out of the plane, is not checked"
)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ArchResult(Diagrams, Result):
    """The buckling of a stiffened arch."""

    plotted: ClassVar = ("modes",)

    model: "StiffenedArch" = field(repr=False)
    theory: str
    """The theory that was used."""
    critical_thrusts: Array
    """The horizontal thrusts at which the arch buckles, ascending."""
    modes: Array
    """The girder's deflection in each mode, scaled to a peak of 1."""
    post_x: Array
    """The places of the arch's joints, springings included."""
    joint_movements: Array
    """Their horizontal movement in each mode."""

    def summary(self) -> list[Input]:
        model, thrusts = self.model, self.critical_thrusts
        load = 8 * model.rise * thrusts[0] / model.span**2
        rows = [self._value(f"critical thrust {i}", H, "F") for i, H in enumerate(thrusts, start=1)]
        return [*rows, self._value("uniform load at the first", load, "F/L")]

    def residuals(self) -> dict[str, float]:
        eta = np.interp(self.post_x, self.x, self.modes[0])
        caused = self.critical_thrusts[0] * cycle(Arch(self.model, self.theory), eta).eta_1
        return {"first mode against the deflection that it causes": float(peak(caused - eta))}


def solve(model: "StiffenedArch", theory: str) -> ArchResult:
    """The lowest critical thrusts, with a warning if the classical theory overrates the arch."""
    arch = Arch(model, theory)
    thrusts, moments = _buckling(arch)
    x = in_parts(arch.x, -(-240 // model.panels))
    shapes = between_nodes(arch.x, x, arch.x[1:-1], arch.EI)(moments, arch.deflection(moments))
    modes = np.array([normalised(shape) for shape in shapes])
    excess = 0 if arch.improved else thrusts[0] / _buckling(Arch(model, "improved"))[0][0] - 1
    overrated = (
        f'the classical theory overrates this arch by {excess:.0%}; use theory = "improved"',
    )
    return ArchResult(
        model=model,
        theory=theory,
        critical_thrusts=thrusts,
        x=x,
        modes=modes,
        post_x=arch.x,
        joint_movements=arch.movement(modes[:, np.searchsorted(x, arch.x)]),
        warnings=overrated * bool(excess > 0.09),
        notes=(LEFT_OUT,),
    )


def _buckling(arch: Arch) -> tuple[Array, Array]:
    """The thrust's work against the girder's strain energy, over all admissible moment diagrams."""
    moments = np.eye(len(arch.x))[1:-1]
    moments = null_space(arch.restrained(arch.deflection(moments)).T).T @ moments
    eta = arch.deflection(moments)
    turn, offset = np.diff(eta), arch.post_offset(arch.movement(eta))
    work = (turn * arch.sec2 / arch.dx) @ turn.T + (offset * arch.lean) @ offset.T
    lowest = max(len(work) - MODES, 0), len(work) - 1
    ratios, mixes = eigh(work, moments @ (arch.K @ moments).T, subset_by_index=lowest)
    return 1 / ratios[::-1], mixes.T[::-1] @ moments
