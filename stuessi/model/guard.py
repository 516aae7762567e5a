"""What stands between a solver and its caller: no numbers from a breakdown, no silent warning."""

import functools
import warnings
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Concatenate, ParamSpec, Protocol, TypeVar, runtime_checkable

import numpy as np

from stuessi.core.errors import ConvergenceError, StuessiWarning
from stuessi.model.result import Result
from stuessi.model.structure import Structure
from stuessi.model.wording import Caution

P = ParamSpec("P")
T = TypeVar("T")
S = TypeVar("S", bound=Structure)
R = TypeVar("R", bound=Result)


@runtime_checkable
class _Warns(Protocol):
    warnings: tuple[Caution, ...]


def warn(messages: Iterable[Caution], stacklevel: int) -> None:
    """Raise each as a `StuessiWarning`."""
    for message in messages:
        warnings.warn(message, StuessiWarning, stacklevel=stacklevel + 1)


def guarded(solve: Callable[P, T]) -> Callable[P, T]:
    """Turn a numerical breakdown into a `ConvergenceError`, and raise the result's warnings."""

    @functools.wraps(solve)
    def run(*args: P.args, **kwargs: P.kwargs) -> T:
        try:
            with np.errstate(over="raise", invalid="raise", divide="raise"):
                result = solve(*args, **kwargs)
        except (ArithmeticError, np.linalg.LinAlgError) as error:
            raise ConvergenceError(
                f"the calculation broke down ({error}); check the input for wrong magnitudes"
            ) from error
        if isinstance(result, _Warns):
            warn(result.warnings, 2)
        return result

    return run


def of_all_loads(solve: Callable[Concatenate[S, P], R]) -> Callable[Concatenate[S, P], R]:
    """Note what the limits leave out, and warn if combinations are left out."""

    @functools.wraps(solve)
    def run(model: S, /, *args: P.args, **kwargs: P.kwargs) -> R:
        result = solve(model, *args, **kwargs)
        if notes := model._not_limited():
            result = replace(result, notes=(*result.notes, *notes))
        if not model.combinations:
            return result
        caution = Caution(
            "combinations-left-out",
            "the combinations are left out, and all cases act at once, unfactored; use "
            "solve_combinations(), or combination(name).solve()",
        )
        return replace(result, warnings=(*result.warnings, caution))

    return run
