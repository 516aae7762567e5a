"""Pandoc, which turns an article into a notebook's Markdown or a report's single page."""

import re
import subprocess
import sys
from importlib.resources import files
from pathlib import Path

from bs4 import Tag

from stuessi.publish.errors import BuildError
from stuessi.publish.render.selecting import select

ASSETS = Path(__file__).parent / "assets"


def pandoc(source: str, page: str, *arguments: str, folder: Path) -> str:
    """Convert the HTML of an article."""
    command = [str(_shipped_pandoc()), "-f", "html-auto_identifiers"]
    command.append(f"--data-dir={ASSETS}")  # in place of the user's templates and start-up script
    run = subprocess.run(
        [*command, "--wrap=none", f"--lua-filter={ASSETS / 'mathematics.lua'}", *arguments],
        input=source,
        cwd=folder,
        capture_output=True,
        encoding="utf-8",
    )
    if run.returncode:
        raise BuildError(f"{page} could not be typeset:\n{run.stderr.strip()}")
    return run.stdout


def _shipped_pandoc() -> Path:
    """The program in the wheel. Pypandoc's own search would prefer any newer one on PATH."""
    name = "pandoc.exe" if sys.platform == "win32" else "pandoc"
    program = Path(str(files("pypandoc")), "files", name)
    if not program.is_file():
        raise BuildError(
            f"{program} is missing; run pip uninstall pypandoc, and then "
            "pip install --force-reinstall pypandoc-binary"
        )
    return program


def move_tex_to_attributes(content: Tag) -> None:
    """For ``mathematics.lua``, with an equation's number beside its TeX."""
    for element in select(content, ".math"):
        label = element.select_one(".eqno")
        number = label.extract().get_text() if label else ""
        tex = re.sub(r"(?s)^\\[\[(](.*)\\[\])]$", r"\1", element.get_text().strip())
        element.clear()
        element.attrs = {"class": "tex", "data-tex": tex.strip(), "data-number": number}
