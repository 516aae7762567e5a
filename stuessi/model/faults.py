"""Turn validation errors into messages that say what to write instead."""

import re
from collections.abc import Iterable, Sequence
from difflib import get_close_matches

from pydantic import ValidationError
from pydantic_core import ErrorDetails

_DIGITS = r"[-+]?(?:\d+\.?\d*|\.\d+)"
_NUMBER = rf"{_DIGITS}(?:[eE][-+]?\d+)?"
_PHRASES = {
    "missing": "is missing",
    "finite_number": "must be a finite number, not {input}",
    "greater_than": "must be greater than {gt:g}, not {input}",
    "greater_than_equal": "must be at least {ge:g}, not {input}",
    "less_than_equal": "must be at most {le:g}, not {input}",
    "too_long": "has too many entries; the limit is {max_length}",
    "too_short": "has too few entries; it needs at least {min_length}",
    "string_too_long": "is too long; the limit is {max_length} characters",
    "string_type": "must be text in double quotes, not {input}",
    "int_from_float": "must be a whole number, not {input}",
    "bool_parsing": "must be true or false, not {input}",
    "bool_type": "must be true or false, not {input}",
    "tuple_type": "must be a list, such as [a, b] or repeated [[{key}]] tables, not {input}",
    "dict_type": "must be a table of names and numbers, such as {{ a = 1.5 }}, not {input}",
    "model_type": "must be a table of keys, such as [{key}], not {input}",
}


def key_path(location: Iterable[str | int]) -> str:
    """``("loads", 0, "at")`` as ``loads[1].at``: people count from one."""
    parts = (f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in location)
    return "".join(parts).lstrip(".")


def shown(value: object) -> str:
    """A value as it may be quoted in a message."""
    text = "a very large number" if isinstance(value, int) and abs(value) > 1e99 else repr(value)
    return text if len(text) <= 40 else text[:37] + "..."


def suggestion(word: str, known: Sequence[str]) -> str:
    """The nearest of the `known` words as a question, or else all of them."""
    by_case = {name.lower(): name for name in known}
    begun = [name for name in by_case if name.startswith(f"{word.lower()} ")]
    near = begun or get_close_matches(word.lower()[:100], by_case, n=1)
    return f"did you mean {by_case[near[0]]}?" if near else f"choose from {', '.join(known)}"


def number_advice(text: str) -> str | None:
    """How to write a number that has a comma, digit groups, a bare point or a unit."""
    text = text.strip()
    if re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", text):
        return f"write {text.replace(',', '.')} or {text.replace(',', '')}, whichever is meant"
    if match := re.fullmatch(r"([-+]?\d*,\d+(?:[eE][-+]?\d+)?)\s*[^\d\s,.]?[^,]*", text):
        return f"use a decimal point: write {match[1].replace(',', '.')}"
    if re.fullmatch(r"[-+]?\d{1,3}([,.'’\s]\d{3})+([.,]\d+)?", text):
        return "write the number without separators between the thousands"
    if match := re.fullmatch(rf"({_DIGITS})(?:[eEdD]([-+]?\d+))?", text):
        return f"write {_in_toml(match[1])}" + (f"e{match[2]}" if match[2] else "")
    if match := re.fullmatch(rf"((?>{_NUMBER}))\s*[^\W\d_][\w/·*^² ³]*|({_NUMBER})\s*[°%].?", text):
        return f"write {_in_toml(match[1] or match[2])} without a unit; units only label the output"
    if re.fullmatch(f"[−–]{_NUMBER}", text):
        return f"use a plain minus sign: write -{text[1:]}"
    return None


def _in_toml(number: str) -> str:
    """With a digit on either side of the point, and no further leading zeros."""
    number = re.sub(r"^([-+]?)0+(?=\d)", r"\1", number)
    return re.sub(r"\.(?!\d)", ".0", re.sub(r"(?<!\d)\.", "0.", number))


def describe(error: ValidationError) -> list[str]:
    """One line for each fault: the key, then what would be right."""
    details = error.errors()
    within = {detail["loc"][:i] for detail in details for i in range(len(detail["loc"]))}
    return [  # a list whose only entry is faulty is not also too short
        f"{key_path(detail['loc'])}: {_phrase(detail)}".removeprefix(": ")
        for detail in details
        if not (detail["type"] == "too_short" and detail["loc"] in within)
    ]


def _phrase(detail: ErrorDetails) -> str:
    kind = detail["type"]
    value = detail["input"]
    if kind in ("float_parsing", "float_type", "int_parsing", "int_type"):
        advice = number_advice(value) if isinstance(value, str) else None
        wanted = "a whole number" if kind.startswith("int") else "a number"
        phrase = f"must be {wanted}, not {shown(value)}"
        return f"{phrase}; {advice}" if advice else phrase
    if kind in _PHRASES:
        key = ".".join(part for part in detail["loc"] if isinstance(part, str))
        return _PHRASES[kind].format(**detail.get("ctx", {}), input=shown(value), key=key)
    return detail["msg"].removeprefix("Value error, ")
