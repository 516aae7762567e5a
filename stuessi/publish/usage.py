"""Which files a chapter has read and written, as far as its Python code shows."""

import inspect
import json
from dataclasses import dataclass, field, replace
from pathlib import Path

from stuessi.publish import recorder
from stuessi.publish.execute import is_python
from stuessi.publish.recorder import Stamp, stamp
from stuessi.publish.source import Chapter


@dataclass
class Usage:
    """The files of one run. Those that a C library or another program opens are not seen."""

    read: dict[Path, Stamp] = field(default_factory=dict)
    """Each file that it only read, as it was when it was first opened."""
    written: dict[Path, Stamp] = field(default_factory=dict)
    """Each file that it wrote, as it was left."""

    def outdated(self) -> set[Path]:
        """The files that are no longer what the chapter read."""
        return {path for path, then in self.read.items() if stamp(path) != then}


def recording(chapter: Chapter, log: Path) -> Chapter:
    """A Python chapter that has its files logged in `log`."""
    if not is_python(chapter.notebook):
        return chapter
    program = f"{inspect.getsource(recorder)}\nrecord({str(log)!r})"
    settings = replace(chapter.settings, preamble=f"exec({program!r}, {{}})")
    return replace(chapter, settings=settings)


def read_usage(log: Path) -> Usage:
    """What the `log` of a run that has just ended says."""
    usage = Usage()
    lines = log.read_text("utf-8").splitlines() if log.is_file() else []
    for name, written, then in map(json.loads, lines):
        path = Path(name)
        if written:
            usage.written[path] = stamp(path)
            usage.read.pop(path, None)
        elif path not in usage.written:
            usage.read.setdefault(path, then)
    return usage
