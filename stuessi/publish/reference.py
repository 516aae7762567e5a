"""Write the input reference from the models: ``python -m stuessi.publish.reference``."""

import ast
import json
from collections.abc import Iterator
from inspect import cleandoc, getsource
from itertools import pairwise
from typing import Any, get_origin

from pydantic import TypeAdapter
from pydantic.fields import FieldInfo

from stuessi.bridges.loads import MAX_AXLES
from stuessi.bridges.model import Bridge
from stuessi.bridges.traffic.envelope import MAX_STATIONS
from stuessi.core.sources import SOURCES
from stuessi.files import KINDS, toml
from stuessi.model.combination import MAX_COMBINATIONS
from stuessi.model.fields import MAX_ENTRIES, MAX_MAGNITUDE
from stuessi.model.structure import Structure, dimension
from stuessi.model.table import Model, choices, table_type
from stuessi.publish.report.method import METHODS, whole_method
from stuessi.structures.beam_column.model import MAX_JOINTS

PATH = SOURCES / "docs" / "input-reference.md"

_SHARED = (
    ("All kinds", Structure, Model),
    ("The two bridges and the stiffened arch", Bridge, Structure),
)
_BOUNDS = {"exclusiveMinimum": ">", "minimum": "≥", "maximum": "≤"}
_HEAD = f"""\
<!-- Written by `make refresh` from the models' docstrings. -->
# Input reference

A structure is one TOML file, and `stuessi new KIND` prints one to start from. In Python the same
keys are keyword arguments, with dicts for tables.

- Use any consistent units. Nothing is converted. Below, F is a force and L a length.
- Keys and choices may be in any letter case, and numbers in quotes.
- UTF-8, UTF-16 and Windows-1252 are read, with any line ends. Shift-JIS and its like are
  refused where they can be told from Windows-1252; save such a file as UTF-8.
- Unknown or repeated keys, decimal commas, units after numbers and curly quotes are refused. All
  faults of a file are listed at once, and lists are counted from 1 in the messages.
- A file that one release accepts opens unchanged in every later one.

| limit | value |
|:--|:--|
| file size | {toml.MAX_BYTES // 10**6} MB |
| nesting | {toml.MAX_NESTING} levels |
| entries of a list, such as loads; panels of a span | {MAX_ENTRIES} |
| combinations; axles; inner supports, or hinges | {MAX_COMBINATIONS}; {MAX_AXLES}; {MAX_JOINTS} |
| stations of an envelope, over all spans | {MAX_STATIONS} |
| magnitude of a number other than 0 | {1 / MAX_MAGNITUDE:g} to {MAX_MAGNITUDE:g} |
| length of a title, and of a unit's name | 300 and 30 characters |
"""


def reference() -> str:
    """The whole page."""
    parts = [_HEAD]
    for title, model, known in _SHARED:
        parts += [f"## {title}\n", *_tables(model, "", known)]
    for kind, model in KINDS.items():
        about = f"**Signs.** {METHODS[kind]['signs']}\n\n**Model.** {whole_method(kind)}"
        parts += [f'## `kind = "{kind}"`\n\n{_prose(model.__doc__)}\n\n{about}\n']
        parts += _tables(model, "", Bridge if issubclass(model, Bridge) else Structure)
    return "\n".join(parts)


def _tables(model: type[Model], prefix: str, known: type[Model] = Model) -> Iterator[str]:
    """The keys that `model` adds to those of `known`, then each table within it.

    Tables of one form are listed together.
    """
    rows = []
    inner: dict[type[Model], list[str]] = {}
    meanings = _meanings(model)
    for name, field in model.model_fields.items():
        if name == "kind" or name in known.model_fields:
            continue
        if table := table_type(field.annotation):
            many = get_origin(field.annotation) is tuple
            inner.setdefault(table, []).append(f"[{prefix}{name}]" if many else prefix + name)
        cells = _form(field), dimension(field), _default(field), _prose(meanings.get(name))
        rows.append(f"| `{name}` | {' | '.join(cells)} |\n")
    yield "| key | value | unit | default | meaning |\n|:--|:--|:--|:--|:--|\n" + "".join(rows)
    for table, names in inner.items():
        yield f"### {', '.join(f'`[{name}]`' for name in names)}\n\n{_prose(table.__doc__)}\n"
        yield from _tables(table, names[0].strip("[]") + ".")


def _meanings(model: type[Model]) -> dict[str, str]:
    """The text under each key. Pydantic could read it too, but would at every start."""
    found = {}
    for table in (base for base in reversed(model.__mro__) if issubclass(base, Model)):
        if "[" in table.__name__:  # a generic class with its argument filled in has no source
            continue
        (definition,) = ast.parse(getsource(table)).body
        assert isinstance(definition, ast.ClassDef)
        for pair in pairwise(definition.body):
            match pair:
                case ast.AnnAssign(ast.Name(name)), ast.Expr(ast.Constant(str(text))):
                    found[name] = text
    return found


def _form(field: FieldInfo) -> str:
    if words := choices(field.annotation):
        return ", ".join(f'`"{choice}"`' for choice in words)
    if table_type(field.annotation):
        return "tables" if get_origin(field.annotation) is tuple else "see below"
    return _words(TypeAdapter(field.rebuild_annotation()).json_schema())


def _words(schema: dict[str, Any]) -> str:
    if "anyOf" in schema:
        return _words(schema["anyOf"][0])
    if schema["type"] == "object":
        return "numbers by name"
    if schema["type"] == "array":
        item = _words(schema["items"])
        if schema.get("maxItems") == 2:
            return "pair"
        return "list of pairs" if item == "pair" else f"{item}, or a list"
    names = {"integer": "whole number", "boolean": "`true`, `false`", "string": "text"}
    schema = schema | {
        k: schema[short] for k, short in zip(_BOUNDS, ("gt", "ge", "le")) if short in schema
    }
    bounds = ", ".join(f"{sign} {schema[key]:g}" for key, sign in _BOUNDS.items() if key in schema)
    return f"{names.get(schema['type'], 'number')} {bounds}".strip()


def _default(field: FieldInfo) -> str:
    if field.is_required():
        return "required"
    absent = field.default in (None, (), "", {}) or isinstance(field.default, Model)
    return "" if absent else f"`{json.dumps(field.default)}`"


def _prose(docstring: str | None) -> str:
    return " ".join(cleandoc(docstring or "").split())


if __name__ == "__main__":
    PATH.write_bytes(reference().encode())
