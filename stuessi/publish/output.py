"""Write results so that a failure leaves what was there before."""

import filecmp
import os
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path

from stuessi.core.errors import InputError

_SCRATCH: set[Path] = set()


@contextmanager
def scratch() -> Iterator[Path]:
    """A temporary folder."""
    folder = Path(tempfile.mkdtemp(prefix="stuessi-")).resolve()
    _SCRATCH.add(folder)
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)
        _SCRATCH.discard(folder)


def remove_scratch() -> None:
    """For a program that ends while other threads are still in their temporary folders."""
    for folder in list(_SCRATCH):
        shutil.rmtree(folder, ignore_errors=True)


@contextmanager
def replacing(target: Path) -> Iterator[Path]:
    """A path at which to make the file `target`. On success it is put in its place."""
    check_writable(target)
    with scratch() as folder:
        yield folder / target.name
        install({target: folder / target.name})


def check_writable(target: Path) -> None:
    """Refuse a file that could not be written, before any work is spent on it."""
    if target.is_dir():
        raise InputError(f"{target}: is in the way; move it or choose another name")
    folder = next(path for path in target.resolve().parents if path.exists())
    if not (folder.is_dir() and os.access(folder, os.W_OK)):
        raise InputError(f"{target}: cannot be written in {folder}")


def install(files: Mapping[Path, Path | None]) -> None:
    """Give each target the content of its source, or remove it if that is None: all or none.

    Each is first copied beside its target, so that it gets that folder's permissions, and links
    are written through.
    """
    moves: list[tuple[Path, Path, Path]] = []
    done = 0
    temporary = []
    target = Path()
    try:
        for target, source in files.items():
            real = target.resolve()
            if source and real.is_file() and filecmp.cmp(source, real, shallow=False):
                continue
            new, old = (
                real.with_name(f".{real.name}.{end}{os.getpid()}") for end in ("new", "old")
            )
            temporary += [new, old]
            if real.is_file():
                moves.append((real, old, target))
            if source:
                real.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(source, new)
                moves.append((new, real, target))
        for before, after, target in moves:  # noqa: B007
            done += 1
            before.replace(after)
    except BaseException as error:
        for before, after, _ in reversed(moves[:done]):
            if not before.exists():
                after.replace(before)
        if isinstance(error, OSError):  # as when a viewer holds the PDF open on Windows
            raise InputError(f"{target}: cannot be written: {error.strerror}") from None
        raise
    finally:
        for path in temporary:
            with suppress(OSError):
                path.unlink(missing_ok=True)
