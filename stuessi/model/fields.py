"""The kinds of value that an input may hold, with their limits and dimensions."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date
from typing import Annotated, Any

import numpy as np
from annotated_types import MaxLen, MinLen
from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    ValidationError,
    ValidatorFunctionWrapHandler,
    WrapSerializer,
    WrapValidator,
)
from pydantic_core import PydanticCustomError

from stuessi.model.faults import shown, suggestion

MAX_ENTRIES = 5000
"""The most loads, segments, points or panels that one list or count may have."""

MAX_MAGNITUDE = 1e30
"""Far above any quantity in any units, and far enough below overflow for their products."""


@dataclass(frozen=True)
class Dimension:
    """Marks a field with its dimension, in which F stands for force and L for length."""

    pattern: str


def _not_a_switch(value: object) -> object:
    if isinstance(value, bool | np.bool_):
        raise ValueError(f"must be a number, not {str(value).lower()}")
    return value


def _in_range(value: float) -> float:
    if value and not 1 / MAX_MAGNITUDE <= abs(value) <= MAX_MAGNITUDE:
        raise ValueError(
            f"{value:g} is out of range; magnitudes run from {1 / MAX_MAGNITUDE:g} "
            f"to {MAX_MAGNITUDE:g}"
        )
    return value


def _printable(text: str) -> str:
    if any(ord(letter) < 32 or 127 <= ord(letter) < 160 for letter in text):
        raise ValueError("must be one line of text, without tabs or control characters")
    return text


def _not_blank(text: str) -> str:
    if not text.strip():
        raise ValueError("must not be empty")
    return text.strip()


def choose(value: object, choices: Sequence[str]) -> str:
    """The one of `choices` that `value` names, in any letter case."""
    word = value.strip().lower() if isinstance(value, str) else ""
    if word not in choices:
        raise ValueError(f"{shown(value)} is not a choice; {suggestion(word, choices)}")
    return word


def _one_or_many(value: object, validate: ValidatorFunctionWrapHandler) -> Any:
    many = isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)
    if many:
        return validate(value)
    try:
        return validate((value,))
    except ValidationError as error:  # the fault is the number's, not that of a list's first entry
        fault: Any = error.errors()[0]
        raise PydanticCustomError(fault["type"], fault["msg"], fault.get("ctx")) from None


_NUMERIC = BeforeValidator(_not_a_switch), AfterValidator(_in_range)

Number = Annotated[float, *_NUMERIC]
Positive = Annotated[float, Field(gt=0), *_NUMERIC]
NonNegative = Annotated[float, Field(ge=0), *_NUMERIC]
Pair = Annotated[tuple[Number, ...], Field(min_length=2, max_length=2)]
Panels = Annotated[int, Field(ge=2, le=MAX_ENTRIES), BeforeValidator(_not_a_switch)]
Text = Annotated[str, Field(max_length=300), AfterValidator(_printable)]
Label = Annotated[str, Field(max_length=30), AfterValidator(_printable)]
Name = Annotated[str, Field(max_length=60), AfterValidator(_printable), AfterValidator(_not_blank)]
Date = Annotated[
    Text, BeforeValidator(lambda v: str(v) if isinstance(v, date) or type(v) is int else v)
]

LIMITED = MaxLen(MAX_ENTRIES)  # in pydantic 2.11 a shared Field would pass on its default

Length = Annotated[Positive, Dimension("L")]
Position = Annotated[Number, Dimension("L")]
Force = Annotated[Number, Dimension("F")]
Couple = Annotated[Number, Dimension("F·L")]
Intensity = Annotated[Number, Dimension("F/L")]
AxialStiffness = Annotated[Positive, Dimension("F")]
BendingStiffness = Annotated[Positive, Dimension("F·L²")]
Temperature = Annotated[Number, Dimension("K")]
Expansion = Annotated[NonNegative, Dimension("1/K")]

_STEPPED = (
    MinLen(1),
    LIMITED,
    WrapValidator(_one_or_many),
    WrapSerializer(lambda values, _: values[0] if len(values) == 1 else list(values)),
    Dimension("F·L²"),
)
SteppedStiffness = Annotated[tuple[Positive, ...], *_STEPPED]
"""One number, or a list with one for each panel. Either is held as a tuple."""
SteppedOrZero = Annotated[tuple[NonNegative, ...], *_STEPPED]
