"""What a report says about the method: only the clauses that apply to its structure."""

import tomllib
from pathlib import Path
from typing import Any

from stuessi.model.structure import Structure

METHODS = tomllib.loads(Path(__file__).with_name("methods.toml").read_text("utf-8"))
"""For each kind of structure, its signs and its method in words."""


def method_of(model: Structure) -> str:
    """The clauses that apply, as one paragraph."""
    given = model.model_dump()
    return " ".join(
        clause["text"] for clause in METHODS[model.kind]["method"] if _applies(clause, given)
    )


def whole_method(kind: str) -> str:
    """For the input reference: every clause, worded so that it holds for any file."""
    clauses = METHODS[kind]["method"]
    return " ".join(clause.get("in_general", clause["text"]) for clause in clauses).replace(
        "  ", " "
    )


def _applies(clause: dict[str, Any], given: dict[str, Any]) -> bool:
    """A condition is a key, which must be set, or ``key=value``."""
    wanted = all(_holds(condition, given) for condition in clause.get("when", []))
    return wanted and not any(_holds(condition, given) for condition in clause.get("unless", []))


def _holds(condition: str, given: Any) -> bool:
    path, _, expected = condition.partition("=")
    for key in path.split("."):
        given = given and given[key]
    return str(given) == expected if expected else bool(given)
