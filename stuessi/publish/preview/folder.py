"""The files that the preview follows: a book's, and the solver's code."""

from pathlib import Path

import watchfiles

from stuessi.publish.recorder import Stamp, stamp
from stuessi.publish.source import SOLVER, Book


class Folder:
    """Finds changes by comparing stamps. No clock is asked, since a copy may keep an old time."""

    def __init__(self, book: Book) -> None:
        self._root = book.root
        self._excluded = book.excluded
        self._stamps = self._scan()

    def changes(self) -> set[Path]:
        """The files that were made, changed or removed since the last call."""
        before = self._stamps
        self._stamps = self._scan()
        return {path for path, _ in before.items() ^ self._stamps.items()}

    def _scan(self) -> dict[Path, Stamp]:
        from sphinx.util.matching import get_matching_files

        usual = watchfiles.DefaultFilter()
        names = get_matching_files(self._root, ("**",), self._excluded)
        paths = [self._root / name for name in names if usual(watchfiles.Change.modified, name)]
        return {path: stamp(path) for path in [*paths, *SOLVER.rglob("*.py")]}
