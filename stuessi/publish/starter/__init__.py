"""``stuessi init``: a small book to start from."""

from pathlib import Path

from stuessi.core.errors import InputError
from stuessi.publish.output import install, scratch
from stuessi.publish.starter.origin import public_origin

_BOOK = Path(__file__).with_name("book")
_WORKFLOW = Path(".github/workflows/book.yml")


def start_book(folder: Path) -> str:
    """Write the book into `folder`, and return a sentence on what its workflow needs.

    The folder may hold other files, but none of the same names.
    """
    sources = (p for p in sorted(_BOOK.rglob("*")) if p.is_file() and "__pycache__" not in p.parts)
    # A name that begins with a dot would be left out of the package, so it has "dot-" there.
    files = {folder / str(p.relative_to(_BOOK)).replace("dot-", "."): p for p in sources}
    if taken := [str(target) for target in files if target.exists()]:
        raise InputError(f"{taken[0]}: is there already; choose a new folder")
    origin = public_origin()
    if origin is None:
        install(files)
        return (
            "Its GitHub workflow needs the repository variable STUESSI (Settings > Secrets and "
            "variables > Actions): a git+https address of Stuessi with a tag, or that of a wheel."
        )
    text = files[folder / _WORKFLOW].read_text("utf-8")
    text = text.replace("vars.STUESSI", f"vars.STUESSI || '{origin}'")
    with scratch() as stage:
        workflow = stage / _WORKFLOW.name
        workflow.write_bytes(text.encode("utf-8"))
        install(files | {folder / _WORKFLOW: workflow})
    return (
        f"Its GitHub workflow installs Stuessi from {origin}. If that needs a login, or to use "
        "another address, set the repository variable STUESSI."
    )
