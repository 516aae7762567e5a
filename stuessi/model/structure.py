"""Frozen, validated input: one definition serves Python, the file format and the reference."""

import functools
import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from html import escape
from typing import (
    TYPE_CHECKING,
    Annotated,
    Any,
    ClassVar,
    Literal,
    NamedTuple,
    ParamSpec,
    Self,
    TypeVar,
    get_args,
    get_origin,
)

import numpy as np
from pydantic import (
    BaseModel,
    ConfigDict,
    ValidationError,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    field_validator,
    model_validator,
)
from pydantic.fields import FieldInfo
from pydantic_core import InitErrorDetails, PydanticCustomError

from stuessi.core.errors import ConvergenceError, InputError, StuessiWarning
from stuessi.model.faults import describe, key_path, shown, suggestion
from stuessi.model.fields import Dimension, Label, Text, choose

if TYPE_CHECKING:
    from pydantic._internal._model_construction import ModelMetaclass

    from stuessi.model.result import Result
else:
    ModelMetaclass = type(BaseModel)

P = ParamSpec("P")
R = TypeVar("R")

_FAULTY = object()
"""Stands in for a rejected value while the rest of the input is checked."""


class _Validating(ModelMetaclass):
    """Makes ``Model(...)`` raise `InputError`, without changing how nested models validate."""

    def __call__(cls, /, **values: Any) -> Any:
        return cls.from_dict(values)  # type: ignore[attr-defined]


class Model(BaseModel, metaclass=_Validating):
    """A table of an input file. Keys and choices may be written in any letter case."""

    model_config = ConfigDict(
        frozen=True, allow_inf_nan=False, defer_build=True, use_attribute_docstrings=True
    )

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> Self:
        """Validate `values`, and report all their faults in one `InputError`."""
        try:
            model, faults = cls.model_validate(values), []
        except ValidationError as error:
            faults = describe(error)
            try:
                model = cls.model_validate(values, context=_FAULTY)
            except ValidationError:  # the table is wrong as a whole
                raise InputError("\n".join(faults)) from None
        # A check that meets a rejected value has nothing to add to that rejection.
        unreadable = (TypeError, AttributeError) if faults else ()
        for check in model._checks():
            with suppress(*unreadable):
                faults.extend(check)
        if faults:
            raise InputError("\n".join(faults))
        return model

    def _checks(self) -> tuple[Iterator[str], ...]:
        """Generators of the faults that involve more than one key."""
        return ()

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some keys changed. A dict changes single keys of a table."""
        values = dict(self)
        for name, change in changes.items():
            old = values.get(name)
            merge = isinstance(old, Model) and isinstance(change, Mapping)
            values[name] = {**dict(old), **change} if merge and old else change
        return self.from_dict(values)

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """Pydantic's way to copy, but validated like `replace`."""
        return self.from_dict({**dict(self), **(update or {})})

    def __replace__(self, **changes: Any) -> Self:
        return self.replace(**changes)

    @model_validator(mode="wrap")
    @classmethod
    def _read_keys(
        cls, given: Any, validate: ValidatorFunctionWrapHandler, info: ValidationInfo
    ) -> Any:
        if not isinstance(given, Mapping):
            return validate(given)
        fields, values, faults = cls.model_fields, {}, []
        names = {name.lower(): name for name in fields}
        for key, value in given.items():
            name = names.get(str(key).strip().lower())
            if name is None:
                faults.append(_fault(key, f"unknown key; {suggestion(str(key), list(fields))}"))
            elif name in values:
                faults.append(_fault(key, f"repeats the key {name}; keep one of them"))
            else:
                values[name] = value
        if info.context is _FAULTY:
            return validate({n: _FAULTY for n, f in fields.items() if f.is_required()} | values)
        try:
            model = validate(values)
        except ValidationError as error:
            faults += [_fault_like(detail) for detail in error.errors()]
        if faults:
            raise ValidationError.from_exception_data(cls.__name__, faults)
        return model

    @field_validator("*", mode="wrap")
    @classmethod
    def _read_value(
        cls, value: Any, validate: ValidatorFunctionWrapHandler, info: ValidationInfo
    ) -> Any:
        annotation = cls.model_fields[info.field_name or ""].annotation
        try:
            if get_origin(annotation) is Literal:
                value = choose(value, get_args(annotation))
            return validate(value)
        except ValueError:
            if info.context is _FAULTY:
                return _FAULTY
            raise


def _fault(key: object, message: str) -> InitErrorDetails:
    kind = PydanticCustomError("key", "{message}", {"message": message})
    return {"type": kind, "loc": (shown(key).strip("'"),), "input": None}


def _fault_like(detail: Any) -> InitErrorDetails:
    kind = PydanticCustomError(detail["type"], detail["msg"], detail.get("ctx"))
    return {"type": kind, "loc": detail["loc"], "input": detail["input"]}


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


def on_structure(
    key: str, value: float | None, last: float, what: str, first: float = 0.0
) -> Iterator[str]:
    """The fault of a position that lies outside `first` to `last`, rounding apart."""
    rounding = 1e-12 * (last - first)
    if value is not None and not first - rounding <= value <= last + rounding:
        yield f"{key}: {value:g} is off the {what}, which runs from {first:g} to {last:g}"


def on_stretch(key: str, load: Any, length: float, what: str) -> Iterator[str]:
    """The faults of the `start` and `end` of a distributed load."""
    faults = [
        *on_structure(f"{key}.start", load.start, length, what),
        *on_structure(f"{key}.end", load.end, length, what),
    ]
    yield from faults
    start, end = load.start or 0.0, length if load.end is None else load.end
    if not faults and start >= end:
        yield f"{key}.end: must be greater than start ({start:g}), not {end:g}"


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
        for message in getattr(result, "warnings", ()):
            warnings.warn(message, StuessiWarning, stacklevel=2)
        return result

    return run
