"""Log the files that a chapter's Python code opens, by an audit hook (PEP 578).

This source is sent to the chapter's kernel as text. It imports nothing of the package, so that
the chapter starts no slower and finds nothing loaded that a build would not load.
"""

import json
import os
import sys
from contextlib import suppress
from importlib.util import source_from_cache
from pathlib import Path
from typing import Any

Stamp = str | None
"""What differs after any change of a file. It is None if there is no such file."""

_WRITING = os.O_WRONLY | os.O_RDWR


def stamp(path: Path) -> Stamp:
    """The present stamp of the file at `path`."""
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return f"{status.st_mtime_ns} {status.st_ctime_ns} {status.st_size} {status.st_ino}"


def record(log: str) -> None:
    """From now on, append a line of JSON to `log` for each file that is first read or written.

    Left out are Python's and the libraries' own files, the kernel's, and those of the system.
    """
    descriptor = os.open(log, os.O_WRONLY | os.O_APPEND | os.O_CREAT)
    left_out = [str(Path(os.__file__).parent), os.environ["IPYTHONDIR"], "/dev", "/proc", "/sys"]
    seen: set[tuple[Path, bool]] = set()

    def note(name: Any, written: bool) -> None:
        given = Path(os.fsdecode(name))
        if given.suffix == ".pyc" and not written:
            given = Path(source_from_cache(str(given)))
        if "site-packages" in given.parts or any(map(given.is_relative_to, left_out)):
            return
        path = given.resolve()
        if (path, written) not in seen and not path.is_dir():
            seen.add((path, written))
            os.write(descriptor, f"{json.dumps([str(path), written, stamp(path)])}\n".encode())

    def hear(event: str, arguments: tuple[Any, ...]) -> None:
        if event not in ("open", "os.rename"):
            return
        with suppress(OSError, RuntimeError, TypeError, ValueError):  # it would stop the chapter
            if event == "open":
                note(arguments[0], written=bool(arguments[2] & _WRITING))
            else:
                note(arguments[1], written=True)

    sys.addaudithook(hear)
