"""All that a user can see of the package, as plain data."""

import inspect
import json
import pkgutil
import re
import warnings

import typer
from typer.testing import CliRunner

import stuessi
from stuessi.cli import app
from stuessi.files import SOURCES

MODULES = [
    "stuessi.core.polygon",
    "stuessi.core.three_term",
    "stuessi.publish.ledger",
    "stuessi.publish.notebook",
    "stuessi.publish.tables",
    "stuessi.publish.report_tables",
]


def commands():
    """Each command's arguments and flags, and whether each is required."""
    group = typer.main.get_command(app)
    return {
        name: {p.opts[0].lower(): p.required for p in command.params}
        for name, command in {"": group, **group.commands}.items()
    }


def names():
    """Functions and class members with their parameters; None for a plain attribute.

    Classes that only methods return go by their bare names, as their modules are internal.
    """
    found = {"stuessi.files.template": stuessi.files.template}
    for module in map(pkgutil.resolve_name, ["stuessi", "stuessi.plots", *MODULES]):
        own = [n for n, v in vars(module).items() if getattr(v, "__module__", 0) == module.__name__]
        for name in getattr(module, "__all__", own):
            found[f"{module.__name__}.{name}"] = getattr(module, name)
    page = (SOURCES / "book/api.md").read_text("utf-8")
    for path in re.findall(r"autoclass:: ([\w.]+)", page):
        if path not in found:
            found[path.rpartition(".")[2]] = pkgutil.resolve_name(path)
    table = {}
    for name, value in found.items():
        if "._" not in name:
            table |= _members(name, value) if inspect.isclass(value) else {name: _parameters(value)}
    return table


def _members(name, cls):
    table = {name: None}
    for base in reversed(cls.__mro__):
        if base.__module__.startswith("stuessi"):
            for member in [*inspect.get_annotations(base), *vars(base)]:
                if not member.startswith(("_", "model_")):
                    table[f"{name}.{member}"] = _parameters(inspect.getattr_static(cls, member, 0))
    return table


def _parameters(function):
    function = getattr(function, "__func__", function)
    if not inspect.isfunction(function):
        return None
    parameters = inspect.signature(function).parameters.values()
    return [
        "*" * (p.kind is p.KEYWORD_ONLY) + str(p.replace(annotation=p.empty)) for p in parameters
    ]


def runs(path):
    """The command lines that apply to an input file, without the file."""
    model = stuessi.load(path)
    yield "solve"
    for theory in model.theories:
        tried = CliRunner().invoke(app, ["solve", str(path), "--theory", theory])
        if "does not cover" not in tried.stderr:
            yield f"solve --theory {theory}"
    if getattr(model, "traffic", None):
        yield "envelope"
    if getattr(model, "mass", None):
        yield "vibration"


def answer(path, run):
    """The JSON keys and the governing values of one of the `runs`."""
    command, *options = run.split()
    printed = CliRunner().invoke(app, [command, str(path), *options, "--json"])
    assert printed.exit_code == 0, printed.stderr
    with warnings.catch_warnings(action="ignore", category=stuessi.StuessiWarning):
        result = getattr(stuessi.load(path), command)(*options[1:])
    values = {re.sub(r" \(x = .*", "", name): value for name, value, _ in result.summary()}
    return {"keys": " ".join(_keys(json.loads(printed.stdout))), "values": values}


def _keys(table, prefix=""):
    for key, value in table.items():
        yield from _keys(value, f"{prefix}{key}.") if isinstance(value, dict) else [prefix + key]
