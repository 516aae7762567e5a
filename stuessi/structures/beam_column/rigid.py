"""A braced bar of which some segments are meant to be rigid.

If such a segment has more supports than it needs, its own slight bending shares the load between
them. Beside the other segments' bending that is lost in rounding. So it is made less stiff, once
it has been seen that this changes nothing else.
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
from stuessi.structures.beam_column import solver

if TYPE_CHECKING:
    from stuessi.structures.beam_column.model import BeamColumn

WIDEST_GAP = 1e7
"""The ratio of one stiffness to the next that the solver resolves."""

OVERSTATED = (
    "the stiffnesses differ by too many orders of magnitude, so the larger ones were reduced; that "
    "overstates the deflections, and may understate the critical factors"
)


def solve(model: "BeamColumn") -> solver.ColumnResult:
    """`solver.solve`, for stiffnesses that may differ by any ratio."""
    gaps = np.diff(np.log(np.unique([segment.EI for segment in model.segments])))
    if not model.inner_supports or gaps.max(initial=0) <= np.log(WIDEST_GAP):
        return solver.solve(model)
    found = list(islice(_outcomes(model), 2))
    if len(found) < 2:
        return solver.solve(model)
    stiffer, softer = found
    if np.allclose(_signs_of_give(softer), _signs_of_give(stiffer), rtol=1e-3, atol=0):
        if isinstance(stiffer, BucklingError):
            raise stiffer
        return replace(stiffer, model=model)
    # The stiffer segments matter, as beside one that is a hinge, or if they alone are loaded.
    if (
        isinstance(softer, BucklingError)
        or isinstance(stiffer, BucklingError)
        or not agree(_forces(softer), _forces(stiffer), 1e-3)
    ):
        return solver.solve(model)
    with suppress(ConvergenceError, np.linalg.LinAlgError):
        if agree(_forces(result := solver.solve(model)), _forces(stiffer), 1e-3):
            return result
    return replace(stiffer, model=model, warnings=(*stiffer.warnings, OVERSTATED))


def _narrowed(model: "BeamColumn", widest: float) -> "BeamColumn":
    levels, level = np.unique([segment.EI for segment in model.segments], return_inverse=True)
    EI = np.cumprod([levels[0], *np.minimum(levels[1:] / levels[:-1], widest)])[level]
    return model.replace(segments=[s.replace(EI=own) for s, own in zip(model.segments, EI)])


def _outcomes(model: "BeamColumn") -> Iterator[solver.ColumnResult | BucklingError]:
    """With ever narrower gaps, as far as they can be solved."""
    for widest in WIDEST_GAP / np.array([1, 10, 100]):
        try:
            yield solver.solve(_narrowed(model, widest))
        except BucklingError as error:
            yield error
        except ConvergenceError:
            continue


def _signs_of_give(outcome: solver.ColumnResult | BucklingError) -> list[float]:
    """The largest deflection, and the first critical factor."""
    if isinstance(outcome, BucklingError):
        return [0.0, outcome.critical_factor or 0.0]
    return [float(peak(outcome.deflection)), outcome.critical_factors.min(initial=np.inf)]


def _forces(result: solver.ColumnResult) -> Array:
    return np.array([reaction.vertical for reaction in result.reactions.values()])
