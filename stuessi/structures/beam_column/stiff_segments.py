"""A braced bar of which some segments are meant to be rigid.

If such a segment has more supports than it needs, its own slight bending shares the load between
them. Beside the other segments' bending that is lost in rounding. So it is made less stiff, as
`core.rigid` has it, once two such reductions have been seen to give the same answer.
"""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING

import numpy as np

from stuessi.core.arrays import Array, peak
from stuessi.core.errors import BucklingError, ConvergenceError
from stuessi.core.refinement import agree
from stuessi.core.rigid import RIGID
from stuessi.model.wording import Caution
from stuessi.structures.beam_column import solver
from stuessi.structures.beam_column.results import ColumnResult

if TYPE_CHECKING:
    from stuessi.structures.beam_column.model import BeamColumn

RATIOS = (RIGID / 10, RIGID / 100, RIGID / 1000)
"""Of one stiffness to the next. The first is the largest that the solver resolves."""
ALIKE = 1e-3

OVERSTATED = Caution(
    "stiffness-reduced",
    "the stiffnesses differ by too many orders of magnitude, so the larger ones were reduced; that "
    "overstates the deflections, and may understate the critical load factors",
)

Outcome = ColumnResult | BucklingError


def solve(model: "BeamColumn") -> ColumnResult:
    """`solver.solve`, for stiffnesses that may differ by any ratio."""
    levels = np.unique([segment.EI for segment in model.segments])
    if not model.inner_supports or (levels[1:] <= RATIOS[0] * levels[:-1]).all():
        return solver.solve(model)
    outcomes = list(islice(_outcomes(model), 2))
    if len(outcomes) < 2:
        return solver.solve(model)
    stiffer, softer = outcomes
    if np.allclose(_flexibility_of(softer), _flexibility_of(stiffer), rtol=ALIKE, atol=0):
        if isinstance(stiffer, BucklingError):
            raise stiffer
        return replace(stiffer, model=model)

    # The stiffer segments matter, as beside one that is a hinge, or if they alone are loaded.
    if isinstance(softer, BucklingError) or isinstance(stiffer, BucklingError):
        return solver.solve(model)
    if not agree(_reactions(softer), _reactions(stiffer), ALIKE):
        return solver.solve(model)
    with suppress(ConvergenceError, np.linalg.LinAlgError):
        as_given = solver.solve(model)
        if agree(_reactions(as_given), _reactions(stiffer), ALIKE):
            return as_given
    return replace(stiffer, model=model, warnings=(*stiffer.warnings, OVERSTATED))


def _outcomes(model: "BeamColumn") -> Iterator[Outcome]:
    """With ever smaller ratios, as far as they can be solved."""
    for ratio in RATIOS:
        try:
            yield solver.solve(_reduced(model, ratio))
        except BucklingError as error:
            yield error
        except ConvergenceError:
            continue


def _reduced(model: "BeamColumn", ratio: float) -> "BeamColumn":
    """With no stiffness more than `ratio` times the next smaller one."""
    levels, level = np.unique([segment.EI for segment in model.segments], return_inverse=True)
    EI = np.cumprod([levels[0], *np.minimum(levels[1:] / levels[:-1], ratio)])[level]
    return model.replace(segments=[s.replace(EI=own) for s, own in zip(model.segments, EI)])


def _flexibility_of(outcome: Outcome) -> list[float]:
    """The largest deflection, and the first critical factor."""
    if isinstance(outcome, BucklingError):
        return [0.0, outcome.critical_factor or 0.0]
    return [float(peak(outcome.deflection)), outcome.critical_factors.min(initial=np.inf)]


def _reactions(result: ColumnResult) -> Array:
    return np.array([reaction.vertical for reaction in result.reactions.values()])
