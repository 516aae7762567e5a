"""Named numbers and arrays, and their plain form for JSON."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from stuessi.core.errors import ConvergenceError


def plain(value: Any) -> Any:
    """`value` in lists, dicts and numbers, as JSON holds them."""
    if hasattr(value, "to_dict"):
        return value.to_dict()
    if hasattr(value, "model_dump"):
        return value.model_dump(exclude_none=True)
    if isinstance(value, np.ndarray | np.generic):
        return value.tolist()
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return value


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
        shown = (f for f in fields(self) if f.repr)
        given = (
            f.name for f in shown if f.default is not None or getattr(self, f.name) is not None
        )
        return {name: plain(getattr(self, name)) for name in given}
