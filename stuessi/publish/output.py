"""Write results so that a failure leaves what was there before."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from stuessi.core.errors import InputError


@contextmanager
def replacing(*targets: Path) -> Iterator[Path]:
    """A folder in which to make each target under its own name. On success they move into place.

    The targets are files or folders in one directory.
    """
    home = targets[0].absolute().parent
    try:
        home.mkdir(parents=True, exist_ok=True)
        scratch = Path(tempfile.mkdtemp(prefix=".stuessi-", dir=home))
    except OSError as error:
        raise InputError(f"{targets[0]}: cannot be written: {error.strerror}") from None
    try:
        new, old = scratch / "new", scratch / "old"
        new.mkdir()
        old.mkdir()
        yield new
        _swap(targets, new, old)
    finally:
        shutil.rmtree(scratch, ignore_errors=True)


def _swap(targets: tuple[Path, ...], new: Path, old: Path) -> None:
    for target in targets:
        if target.exists() and target.is_dir() != (new / target.name).is_dir():
            raise InputError(f"{target}: is in the way; move it or choose another name")
    moves = [(target, old / target.name) for target in targets if target.exists()]
    moves += [(new / target.name, target) for target in targets]
    done: list[tuple[Path, Path]] = []
    try:
        for source, destination in moves:
            source.replace(destination)
            done.append((source, destination))
    except BaseException as error:
        for source, destination in reversed(done):
            destination.replace(source)
        if isinstance(error, OSError):  # as when a viewer holds the PDF open on Windows
            raise InputError(f"{targets[0]}: cannot be replaced: {error.strerror}") from None
        raise
