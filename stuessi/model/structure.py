"""What every structure has: a title, units, a list of its inputs, and guarded solving."""

import functools
import re
import warnings
from collections.abc import Callable, Iterable, Iterator
from html import escape
from typing import (
    TYPE_CHECKING,
    Annotated,
    Any,
    ClassVar,
    NamedTuple,
    ParamSpec,
    TypeVar,
    get_args,
    get_origin,
)

import numpy as np
from pydantic.fields import FieldInfo

from stuessi.core.errors import ConvergenceError, InputError, StuessiWarning
from stuessi.model.faults import key_path
from stuessi.model.fields import Dimension, Label, Text, choose
from stuessi.model.table import Model

if TYPE_CHECKING:
    from stuessi.model.result import Result

P = ParamSpec("P")
R = TypeVar("R")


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

    def solve(self, theory: str | None = None) -> "Result":
        """The converged answer."""
        raise NotImplementedError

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
    elif value is not None:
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
