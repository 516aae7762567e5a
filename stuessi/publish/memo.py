"""Values that one build keeps for the next, each for as long as its key is the same."""

import hashlib
import json
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from stuessi.publish.output import replacing


@dataclass(frozen=True)
class Memo:
    """One file of JSON for each name. Without a `folder` nothing is kept."""

    folder: Path | None = None
    surroundings: str = ""
    """A digest of what every value rests on."""

    def fetch(self, name: str, key: Any) -> Any:
        """The value that was kept under this key. None if it is missing, outdated or broken."""
        if self.folder is None:
            return None
        try:
            checksum, _, text = (self.folder / f"{name}.json").read_text("utf-8").partition("\n")
        except (OSError, ValueError):
            return None
        if checksum != self._checksum(key, text):
            return None
        return json.loads(text)

    def keep(self, name: str, key: Any, value: Any) -> None:
        """In place of any earlier value of this name."""
        if self.folder is None:
            return
        text = json.dumps(value)
        with replacing(self.folder / f"{name}.json") as path:
            path.write_bytes(f"{self._checksum(key, text)}\n{text}".encode())

    def fetch_or_make(self, name: str, key: Any, make: Callable[[], Any]) -> Any:
        """The kept value, or else a new one, which is kept."""
        value = self.fetch(name, key)
        if value is None:
            value = make()
            self.keep(name, key, value)
        return value

    def _checksum(self, key: Any, text: str) -> str:
        return hashlib.sha256(f"{digest([self.surroundings, key])}{text}".encode()).hexdigest()


NOTHING_KEPT = Memo()


def digest(value: Any) -> str:
    """Of anything that JSON can hold."""
    return hashlib.sha256(json.dumps(value).encode()).hexdigest()


def contents(paths: Iterable[Path]) -> dict[str, str | None]:
    """A digest of each file; None for what cannot be read as one."""
    return {str(path): _content(path) for path in sorted(paths)}


def _content(path: Path) -> str | None:
    try:
        if not path.is_file():
            return None
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError:
        return None
