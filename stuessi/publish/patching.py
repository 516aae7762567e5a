"""Replace a piece of a library, and fail loudly if a new version has moved it."""

from types import ModuleType
from typing import Any

from stuessi.publish.errors import BuildError


def replace(owner: object, name: str, replacement: object) -> None:
    """Set the attribute `name` of a library's module, class or object, which must have it already.

    A plain assignment would succeed even if the library no longer read that name.
    """
    original(owner, name)
    setattr(owner, name, replacement)


def original(owner: object, name: str) -> Any:
    """The attribute that is to be replaced."""
    if not hasattr(owner, name):
        raise BuildError(
            f"{_full_name(owner)}.{name} is missing, so this version of that library does not "
            "work with Stuessi; install the version that Stuessi's constraints.txt names"
        )
    return getattr(owner, name)


def _full_name(owner: object) -> str:
    if isinstance(owner, ModuleType):
        return owner.__name__
    kind = owner if isinstance(owner, type) else type(owner)
    return f"{kind.__module__}.{kind.__qualname__}"
