"""Frozen, validated input: one definition serves Python, the file format and the reference."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from typing import (
    TYPE_CHECKING,
    Any,
    Literal,
    Self,
    get_args,
    get_origin,
)

from pydantic import (
    BaseModel,
    ConfigDict,
    ValidationError,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    field_validator,
    model_validator,
)
from pydantic_core import InitErrorDetails, PydanticCustomError

from stuessi.core.errors import InputError
from stuessi.model.faults import describe, shown
from stuessi.model.fields import choose
from stuessi.model.hints import hint

if TYPE_CHECKING:
    from pydantic._internal._model_construction import ModelMetaclass

else:
    ModelMetaclass = type(BaseModel)

_FAULTY = object()
"""Stands in for a rejected value while the rest of the input is checked."""


class _Validating(ModelMetaclass):
    """Makes ``Model(...)`` raise `InputError`, without changing how nested models validate."""

    def __call__(cls, /, **values: Any) -> Any:
        return cls.from_dict(values)  # type: ignore[attr-defined]


class Model(BaseModel, metaclass=_Validating):
    """A table of an input file. Keys and choices may be written in any letter case."""

    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> Self:
        """Validate `values`, and report all their faults in one `InputError`."""
        faults = []
        try:
            model = cls.model_validate(values)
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

    def _given(self) -> dict[str, Any]:
        """The keys from which a copy starts."""
        return dict(self)

    def replace(self, **changes: Any) -> Self:
        """A validated copy with some keys changed. A dict changes single keys of a table."""
        values = self._given()
        for name, change in changes.items():
            old = values.get(name)
            if isinstance(old, Model) and isinstance(change, Mapping):
                values[name] = {**dict(old), **change}
            else:
                values[name] = change
        return self.from_dict(values)

    def model_copy(self, *, update: Mapping[str, Any] | None = None, deep: bool = False) -> Self:
        """Pydantic's way to copy, but validated like `replace`."""
        return self.from_dict({**self._given(), **(update or {})})

    def __replace__(self, **changes: Any) -> Self:
        return self.replace(**changes)

    @model_validator(mode="wrap")
    @classmethod
    def _read_keys(
        cls, given: Any, validate: ValidatorFunctionWrapHandler, info: ValidationInfo
    ) -> Any:
        if not isinstance(given, Mapping):
            return validate(given)
        fields = cls.model_fields
        values = {}
        faults = []
        names = {name.lower(): name for name in fields}
        for key, value in given.items():
            name = names.get(str(key).strip().lower())
            if name is None:
                faults.append(_fault(key, f"unknown key; {cls._hint(str(key))}"))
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

    @classmethod
    def _hint(cls, key: str) -> str:
        tables = {}
        for name, field in cls.model_fields.items():
            if table := table_type(field.annotation):
                is_list = get_origin(field.annotation) is tuple
                tables[f"[[{name}]]" if is_list else f"[{name}]"] = list(table.model_fields)
        return hint(key, list(cls.model_fields), tables)

    @field_validator("*", mode="wrap")
    @classmethod
    def _read_value(
        cls, value: Any, validate: ValidatorFunctionWrapHandler, info: ValidationInfo
    ) -> Any:
        field = cls.model_fields[info.field_name or ""]
        words = choices(field.annotation)
        is_left_out = value is None and field.default is None
        try:
            if words and not is_left_out:
                value = choose(value, words)
            return validate(value)
        except ValueError:
            if info.context is _FAULTY:
                return _FAULTY
            raise


def choices(annotation: Any) -> tuple[str, ...]:
    """The words that a key may hold, if it holds nothing else."""
    if get_args(annotation)[1:] == (type(None),):
        annotation = get_args(annotation)[0]
    return get_args(annotation) if get_origin(annotation) is Literal else ()


def table_type(annotation: Any) -> type[Model] | None:
    """The table that a key holds, alone or in a list, if it holds one."""
    if isinstance(annotation, type) and issubclass(annotation, Model):
        return annotation
    return next(filter(None, map(table_type, get_args(annotation))), None)


def _fault(key: object, message: str) -> InitErrorDetails:
    kind = PydanticCustomError("key", "{message}", {"message": message})
    return {"type": kind, "loc": (shown(key).strip("'"),), "input": None}


def _fault_like(detail: Any) -> InitErrorDetails:
    kind = PydanticCustomError(detail["type"], detail["msg"], detail.get("ctx"))
    return {"type": kind, "loc": detail["loc"], "input": detail["input"]}
