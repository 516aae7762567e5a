"""The loads at which the arch really loses its stability.

An arch whose members stretch flattens before it buckles, and an uneven load bends it. Either may
bring it down well before linear buckling says so. So the loads are raised in exact geometry.
As in a combination, the dead load leaves the arch as drawn, and its excess acts on the girder.
"""

import math
from collections.abc import Iterator
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.exact import imposed_by
from stuessi.core.arrays import Array
from stuessi.core.errors import BucklingError, SolveError
from stuessi.core.refinement import refined
from stuessi.framework.stability import critical_factors
from stuessi.model.wording import Caution
from stuessi.structures.stiffened_arch.exact import ExactArch
from stuessi.structures.stiffened_arch.flexible import highest_thrust

if TYPE_CHECKING:
    from stuessi.structures.stiffened_arch.model import StiffenedArch

EARLY = 0.95
"""A loss of stability below this share of the linear critical load is warned of."""
REMOTE = 30
"""That is not done if the critical thrust is so many times the one that acts."""
ROUNDS_FOR_A_BAR = 4
"""A bar's force is nearly proportional to the loads, so that each round gains two digits."""


class Stability:
    """Each value is found when it is first asked for."""

    def __init__(self, model: "StiffenedArch", case: Cases | None, thrusts: Array) -> None:
        """`thrusts` are those of linear buckling under a uniform load."""
        self.model = model
        self.case = case
        self.linear_load = float(8 * model.rise * thrusts.min(initial=np.inf) / model.span**2)

    @cached_property
    def factor(self) -> float:
        """On dead and live load together, single bars included; infinite if there is none."""
        if self.case is None:
            return math.inf
        return refined(self._factor, "the critical load factor")

    @cached_property
    def uniform_load(self) -> float:
        """For the arch as a whole."""
        model = self.model
        stretches = model.arch_EA or model.girder_EA or model.post_EA
        if not stretches or math.isinf(self.linear_load):
            return self.linear_load
        return refined(self._uniform_load, "the critical load")

    def warnings(self, thrust: float | None) -> Iterator[Caution]:
        """If the linear critical thrust misleads. `thrust` is the one that acts."""
        model = self.model
        if (
            thrust is not None
            and self.linear_load * model.span**2 > REMOTE * 8 * model.rise * thrust
        ):
            return
        if self.uniform_load < EARLY * self.linear_load:
            yield Caution(
                "deflects-first",
                "the arch flattens under load, and loses its stability under a uniform load of "
                f"{self.uniform_load:.4g}, before the {self.linear_load:.4g} of linear buckling "
                "to which the critical thrusts belong",
            )

    def _uniform_load(self, parts: int) -> float:
        engine = ExactArch(self.model, parts)
        unloaded = imposed_by(Cases.unloaded())
        dead = engine.dead_load
        rest = self.linear_load - dead
        if rest <= 0:
            return self.linear_load
        on_girder = engine.solver.loads(Cases.unloaded().with_line_load(self.model.span, rest))
        share = _share_carried(engine, dead * engine.uniform, on_girder, unloaded)
        return dead + share * rest

    def _factor(self, parts: int) -> float:
        assert self.case is not None
        engine = ExactArch(self.model, parts)
        frame = engine.frame
        loads = engine.solver.loads(self.case) + engine.dead_load * engine.uniform
        further = engine.solver.loads(self.case.with_line_load(self.model.span, engine.dead_load))
        imposed = imposed_by(self.case)
        if not loads.any():
            return math.inf

        def forces_under(factor: float) -> Array:
            return engine.solver.follow(loads, (factor - 1) * further, imposed).N[:, 0]

        # Linear buckling under the forces that are there. It is the most that is reported.
        try:
            N = forces_under(1.0)
        except BucklingError as error:
            return error.critical_factor or 0.0
        linear, _ = critical_factors(frame, N, 1)
        whole = float(linear.min(initial=np.inf))
        if whole * np.abs(N[frame.groups["arch"]]).max() > highest_thrust(self.model):
            whole = math.inf
        of_bars = float(engine.arch.bar_factor(-engine.in_bars(N[frame.groups["arch"]])))
        aim = min(whole, 2 * of_bars)
        if math.isinf(aim):
            return math.inf

        reached = 1 + (aim - 1) * _share_carried(engine, loads, (aim - 1) * further, imposed)
        if math.isinf(of_bars):
            return reached
        for _ in range(ROUNDS_FOR_A_BAR):
            factor = min(of_bars, 0.999 * reached)
            try:
                compression = -engine.in_bars(forces_under(factor)[frame.groups["arch"]])
            except SolveError:
                break
            of_bars = factor * float(engine.arch.bar_factor(compression))
        return min(reached, of_bars)


def _share_carried(engine: ExactArch, start: Array, added: Array, imposed: Array) -> float:
    """How much of the `added` load the arch carries beyond the `start`."""
    try:
        engine.solver.follow(start, added, imposed)
    except BucklingError as error:
        return error.critical_factor or 0.0
    except SolveError:  # it only bends on and on
        pass
    return 1.0
