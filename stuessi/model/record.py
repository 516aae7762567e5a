"""Named numbers and arrays, and their plain form for JSON."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
from pydantic import BaseModel

from stuessi.core.errors import ConvergenceError


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Record:
    """Named numbers and arrays, all of them finite."""

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if isinstance(value, float | np.ndarray) and not np.isfinite(value).all():
                raise ConvergenceError(
                    f"the calculation gave no finite {name}; check the input for wrong magnitudes"
                )

    def to_dict(self) -> dict[str, Any]:
        """Everything in lists, dicts and numbers, ready for JSON. Optional parts may be absent."""
        content = {}
        for field in fields(self):
            value = vars(self)[field.name]
            is_absent = value is None and field.default is None
            if field.repr and not is_absent:
                content[field.name] = plain(value)
        return content


def plain(value: Any) -> Any:
    """`value` in lists, dicts, numbers and ordinary strings, as JSON holds them."""
    if isinstance(value, Record):
        return value.to_dict()
    if isinstance(value, BaseModel):
        return value.model_dump(exclude_none=True)
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    if isinstance(value, str):
        return str(value)
    return value
