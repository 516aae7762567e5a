"""Put a built book in its folder, replacing only what an earlier build wrote there."""

from contextlib import suppress
from pathlib import Path

from stuessi.core.errors import InputError
from stuessi.publish.output import check_writable, install

LIST = ".stuessi-files"
"""In ``html/``: the names of the files that the last build wrote, from the folder above."""


def check_destination(out: Path, pdf: str) -> None:
    """Refuse a folder that holds someone else's site or PDF, before any work is done."""
    html = out / "html"
    for target in (html / "index.html", out / pdf):
        check_writable(target)
    if not _was_built(html) and any(html.glob("*.html")):
        raise InputError(f"{html}: holds pages that no build wrote; choose another --out")
    if (out / pdf).is_file() and not _ours(out, pdf, _listed(out)):
        raise InputError(
            f"{out / pdf}: was not written by a build; move it or choose another --out"
        )


def publish(html: Path, pdf: str, out: Path) -> None:
    """Copy the site `html` to ``out/html``, and its file `pdf` beside that too."""
    files = {f"html/{p.relative_to(html).as_posix()}": p for p in html.rglob("*") if p.is_file()}
    files |= {pdf: html / pdf, f"html/{LIST}": html / LIST}
    listed = _listed(out)
    for name in files:
        if (out / name).is_dir() or ((out / name).exists() and not _ours(out, name, listed)):
            raise InputError(
                f"{out / name}: was not written by a build; move it or choose another --out"
            )
    (html / LIST).write_text("".join(f"{name}\n" for name in sorted(files)), "utf-8")
    stale = sorted((listed or set()) - files.keys(), reverse=True)
    install({out / name: files.get(name) for name in [*files, *stale]})
    for folder in (folder for name in stale for folder in Path(name).parents[:-2]):
        with suppress(OSError):
            (out / folder).rmdir()


def _was_built(html: Path) -> bool:
    return (html / LIST).is_file() or (html / ".buildinfo").is_file()


def _listed(out: Path) -> set[str] | None:
    if not (out / "html" / LIST).is_file():
        return None
    names = (out / "html" / LIST).read_text("utf-8").splitlines()
    return {name for name in names if ".." not in Path(name).parts and not Path(name).anchor}


def _ours(out: Path, name: str, listed: set[str] | None) -> bool:
    """Sphinx leaves no list, so that in a site of its own whatever it would write is its own."""
    if name in (listed or ()):
        return True
    if name.endswith(".pdf") and name.count("/") < 2:
        return b"Typst" in (out / name).read_bytes()
    return listed is None and _was_built(out / "html")
