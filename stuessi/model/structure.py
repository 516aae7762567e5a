"""What every structure has: a title, units, a list of its inputs, and guarded solving."""

import functools
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from html import escape
from typing import (
    TYPE_CHECKING,
    Annotated,
    Any,
    ClassVar,
    Concatenate,
    NamedTuple,
    ParamSpec,
    Self,
    TypeVar,
    get_args,
    get_origin,
)

import numpy as np
from annotated_types import MaxLen
from pydantic.fields import FieldInfo

from stuessi.core.errors import ConvergenceError, InputError, StuessiWarning
from stuessi.model.combination import DEAD, MAX_COMBINATIONS, CaseLoad, Combination, faults
from stuessi.model.faults import key_path, shown, suggestion
from stuessi.model.fields import Date, Dimension, Label, Text, choose
from stuessi.model.table import Model

if TYPE_CHECKING:
    from stuessi.model.combined import Combinations
    from stuessi.model.result import Result

TITLE_BLOCK = ("project", "author", "checker", "date")

P = ParamSpec("P")
R = TypeVar("R")
S = TypeVar("S", bound="Structure")
A = TypeVar("A", bound="Result")


class Units(Model):
    """Names for the units of the input. They label the output and convert nothing."""

    force: Label = ""
    """The unit of force, such as kN."""
    length: Label = ""
    """The unit of length, such as m."""

    def label(self, pattern: str) -> str:
        """The unit for a dimension such as ``"F·L"``; empty if a unit in it has no name."""
        names = {"F": self.force, "L": self.length}
        if any(letter in pattern and not name for letter, name in names.items()):
            return ""
        return re.sub("[FL]", lambda letter: names[letter[0]], pattern)


class Input(NamedTuple):
    """One value of a model, under its key in the file."""

    key: str
    value: Any
    unit: str


class Structure(Model):
    """A structure with its loads: all that one input file holds."""

    theories: ClassVar[tuple[str, ...]] = ()
    """The theories that `solve` accepts, from the simplest to the most accurate."""

    kind: str
    title: Text = ""
    """A name for tables, plots and reports."""
    units: Units = Units()
    """Names of the units."""
    project: Text = ""
    """For a report's title block, as plain text."""
    author: Text = ""
    """Likewise."""
    checker: Text = ""
    """Likewise."""
    date: Date = ""
    """Likewise."""
    combinations: Annotated[tuple[Combination, ...], MaxLen(MAX_COMBINATIONS)] = ()
    """Factored combinations of the loads' cases."""

    def solve(self, theory: str | None = None) -> "Result":
        """The converged answer."""
        raise NotImplementedError

    def combination(self, name: str) -> Self:
        """The plain model of one of the `combinations`: with its factored loads, and no cases."""
        known = {c.name.casefold(): c for c in self.combinations}
        if (chosen := known.get(str(name).strip().casefold())) is None:
            names = [c.name for c in self.combinations]
            advice = suggestion(str(name), names) if names else "the file has no [[combinations]]"
            raise InputError(f"combination: there is none named {shown(name)}; {advice}")
        changes: dict[str, Any] = {
            key: [load._times(factor) for _, load, factor in loads]
            for key, loads in self._factored(chosen).items()
        }
        if excess := chosen.factors.get(DEAD, 1.0) - 1:
            dead = self._dead_loads().items()
            changes["loads"] += [{"span": span, "intensity": excess * g} for span, g in dead]
        if chosen.temperature is not None:
            changes["temperature"] = chosen.temperature
        return self.replace(combinations=(), **changes)

    def solve_combinations(self, theory: str | None = None) -> "Combinations":
        """Each of the `combinations`, solved whole, and what governs. If one fails, all do."""
        from stuessi.model.combined import solve_all

        combined = solve_all(self, theory)
        warn(combined.warnings, 2)
        return combined

    def _load_lists(self) -> dict[str, tuple[CaseLoad, ...]]:
        return {k: getattr(self, k) for k in ("loads", "distributed_loads") if hasattr(self, k)}

    def _factored(self, chosen: Combination) -> dict[str, list[tuple[int, CaseLoad, float]]]:
        """For each list, the loads that a combination holds, with their numbers and factors."""
        factors: dict[str | None, float] = {None: 1.0, DEAD: float(bool(self._dead_loads()))}
        factors |= chosen.factors.items()
        return {
            key: [(n, load, f) for n, load in enumerate(loads, 1) if (f := factors.get(load.case))]
            for key, loads in self._load_lists().items()
        }

    def _cases(self) -> list[str]:
        """The names that the loads give."""
        loads = (load for loads in self._load_lists().values() for load in loads)
        return list(dict.fromkeys(load.case for load in loads if load.case))

    def _dead_loads(self) -> dict[str, float]:
        """The dead load on each span, per length, if this kind has a key for it."""
        return {}

    def _checks(self) -> tuple[Iterator[str], ...]:
        return (self._combination_faults(),)

    def _combination_faults(self) -> Iterator[str]:
        if self.combinations:
            cases = dict.fromkeys(self._cases() + [DEAD] * bool(self._dead_loads()))
            yield from faults(self.combinations, cases, hasattr(self, "temperature"))

    def _theory(self, theory: str | None) -> str:
        """The theory to use: the one asked for, or else the model's own."""
        if theory is None:
            return str(getattr(self, "theory", ""))
        if not self.theories:
            raise InputError(f"theory: a structure of kind {self.kind} has no theories to choose")
        try:
            return choose(theory, self.theories)
        except ValueError as error:
            raise InputError(f"theory: {error}") from None

    def _compared(self) -> tuple[str, ...]:
        """The theories that a report sets side by side."""
        return self.theories

    def _fields(self) -> tuple[str, ...]:
        """Those that its plots and short tables show."""
        return ("moment", "shear", "deflection")

    def _hanger_unit(self, span: str) -> str:
        """The dimension of the forces in a span's hangers."""
        return "F"

    def inputs(self) -> list[Input]:
        """Every value of the model with its unit, defaults included."""
        leaves = sorted(_leaves(self, (), ""), key=lambda leaf: _rank(getattr(self, leaf[0][0])))
        return [Input(key_path(key), value, self.units.label(unit)) for key, value, unit in leaves]

    def _repr_html_(self) -> str:
        return html_table(self.title or self.kind, self.inputs())


def dimension(field: FieldInfo) -> str:
    """The dimension with which a field is marked; empty for a pure number."""
    marks = list(field.metadata)
    for option in get_args(field.annotation):
        if get_origin(option) is Annotated:
            marks += get_args(option)
    return next((mark.pattern for mark in marks[::-1] if isinstance(mark, Dimension)), "")


def _rank(value: object) -> int:
    """Single values come first, then tables, then lists of tables, as in a file."""
    return 2 * (isinstance(value, tuple) and isinstance(value[0], Model)) + isinstance(value, Model)


def _leaves(value: Any, key: tuple[str | int, ...], pattern: str) -> Iterator[tuple[Any, Any, str]]:
    if isinstance(value, Model):
        for name, field in type(value).model_fields.items():
            yield from _leaves(getattr(value, name), (*key, name), dimension(field))
    elif isinstance(value, tuple):
        for i, item in enumerate(value):
            lone_number = len(value) == 1 and isinstance(item, float)
            yield from _leaves(item, key if lone_number else (*key, i), pattern)
    elif isinstance(value, dict):
        yield from (((*key, name), item, pattern) for name, item in value.items())
    elif value is not None and (value != "" or key[0] not in TITLE_BLOCK):
        yield key, value, pattern


def html_table(caption: str, rows: list[Input]) -> str:
    """Names, values and units for a notebook. Text in it is neither markup nor mathematics."""

    def cell(value: object) -> str:
        text = f"{value:.6g}" if isinstance(value, float) else str(value)
        return escape(text).replace("$", "<span>$</span>")

    body = "".join("<tr>" + "".join(f"<td>{cell(v)}</td>" for v in row) + "</tr>" for row in rows)
    return f"<table><caption>{cell(caption)}</caption>{body}</table>"


def warn(messages: Iterable[str], stacklevel: int) -> None:
    """Raise each as a `StuessiWarning`."""
    for message in messages:
        warnings.warn(message, StuessiWarning, stacklevel=stacklevel + 1)


def guarded(solve: Callable[P, R]) -> Callable[P, R]:
    """Turn a numerical breakdown into a `ConvergenceError`, and raise the result's warnings."""

    @functools.wraps(solve)
    def run(*args: P.args, **kwargs: P.kwargs) -> R:
        try:
            with np.errstate(over="raise", invalid="raise", divide="raise"):
                result = solve(*args, **kwargs)
        except (ArithmeticError, np.linalg.LinAlgError) as error:
            raise ConvergenceError(
                f"the calculation broke down ({error}); check the input for wrong magnitudes"
            ) from error
        warn(getattr(result, "warnings", ()), 2)
        return result

    return run


def of_all_loads(solve: Callable[Concatenate[S, P], A]) -> Callable[Concatenate[S, P], A]:
    """Warn if a model with combinations is solved as it stands."""

    @functools.wraps(solve)
    def run(model: S, /, *args: P.args, **kwargs: P.kwargs) -> A:
        result = solve(model, *args, **kwargs)
        message = (
            "the combinations are left out, and all cases act at once, unfactored; use "
            "solve_combinations(), or combination(name).solve()"
        )
        return (
            replace(result, warnings=(*result.warnings, message)) if model.combinations else result
        )

    return run
