"""Input files: from a path to a validated model."""

import os
from pathlib import Path

from stuessi.core.errors import InputError
from stuessi.core.sources import PACKAGE, SOURCES
from stuessi.files import toml
from stuessi.model.faults import suggestion
from stuessi.model.fields import choose
from stuessi.model.structure import Structure
from stuessi.structures.arch_rib.model import ArchRib
from stuessi.structures.beam_column.model import BeamColumn
from stuessi.structures.frame_bridge.model import FrameBridge
from stuessi.structures.stiffened_arch.model import StiffenedArch
from stuessi.structures.suspension_bridge.model import SuspensionBridge

KINDS: dict[str, type[Structure]] = {
    model.model_fields["kind"].default: model
    for model in (BeamColumn, StiffenedArch, SuspensionBridge, FrameBridge, ArchRib)
}


def load(path: str | os.PathLike[str]) -> Structure:
    """The structure that a TOML file describes.

    Raises `InputError` with one line for each fault of the file.
    """
    return parse(read(path), os.fspath(path))


def load_text(text: str) -> Structure:
    """The structure that a string of TOML describes."""
    return parse(text.encode("utf-8", "replace"), "input")


def read(path: str | os.PathLike[str]) -> bytes:
    """The bytes of an input file, up to just past the size limit."""
    try:
        with Path(path).open("rb") as file:
            return file.read(toml.MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"{os.fspath(path)}: cannot be read: {error.strerror}") from None


def parse(content: bytes, name: str) -> Structure:
    """The structure that `content` describes. Faults are reported under the file's `name`."""
    faults: list[str] = []
    try:
        values, faults = toml.parse(content)
        model = _kind(values).from_dict(values)
    except InputError as error:
        faults += str(error).split("\n")
    if faults:
        raise InputError("\n".join(f"{name}: {fault}" for fault in faults))
    return model


def example(name: str) -> Structure:
    """One of the structures in ``examples/``, such as ``"chain-bridge-1940"``."""
    paths = {path.stem: path for path in sorted((SOURCES / "examples").glob("*.toml"))}
    if name not in paths:
        raise InputError(f"there is no example {name!r}; {suggestion(name, list(paths))}")
    return load(paths[name])


def template(kind: str) -> str:
    """A commented input file to start from."""
    return (PACKAGE / "files/templates" / f"{_kind_name(kind)}.toml").read_text("utf-8")


def _kind(values: dict[str, object]) -> type[Structure]:
    for key, value in values.items():
        if key.strip().lower() == "kind":
            return KINDS[_kind_name(value)]
    raise InputError(f'kind: is missing; begin the file with kind = "...", from {", ".join(KINDS)}')


def _kind_name(value: object) -> str:
    try:
        return choose(value, list(KINDS))
    except ValueError as error:
        raise InputError(f"kind: {error}") from None
