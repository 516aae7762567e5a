"""``stuessi init``: a small book to start from."""

from pathlib import Path

from stuessi.core.errors import InputError
from stuessi.publish.output import install

_BOOK = Path(__file__).with_name("book")


def start_book(folder: Path) -> None:
    """Write the book into `folder`. It may hold other files, but none of the same names."""
    sources = (p for p in sorted(_BOOK.rglob("*")) if p.is_file() and "__pycache__" not in p.parts)
    # A name that begins with a dot would be left out of the package, so it has "dot-" there.
    files = {folder / str(p.relative_to(_BOOK)).replace("dot-", "."): p for p in sources}
    if taken := [str(target) for target in files if target.exists()]:
        raise InputError(f"{taken[0]}: is there already; choose a new folder")
    install(files)
