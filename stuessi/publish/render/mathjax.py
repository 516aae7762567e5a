"""Ship MathJax with the HTML, so that it needs no network; but only what the pages load."""

import re
import shutil
from importlib.resources import files
from pathlib import Path

from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.ext.mathjax import MATHJAX_URL

_SCRIPT = "mathjax/tex-chtml.js"
_LOADED_BY = {
    "action": "toggle|mathtip|texttip",
    "amscd": r"begin\{CD",
    "bbox": "bbox",
    "boldsymbol": "boldsymbol",
    "braket": "[Bb]ra|[Kk]et|[Bb]raket|[Ss]et|[Kk]etbra",
    "bussproofs": r"begin\{prooftree",
    "cancel": "[bx]?cancel|cancelto",
    "color": "(define|text)?color|f?colorbox",
    "enclose": "enclose|[bx]?cancel|cancelto",
    "extpfeil": "xtwohead[a-z]+|xmapsto|xlongequal|xtofrom|Newextarrow",
    "html": "href|class|style|cssId",
    "mhchem": "ce|pu",
    "unicode": "unicode",
    "verb": "verb",
}
"""The extensions that MathJax fetches when it meets one of these commands."""


def setup(app: Sphinx) -> None:
    """A book that names a MathJax of its own keeps that."""
    app.setup_extension("sphinx.ext.mathjax")
    app.connect("config-inited", _configure)
    app.connect("build-finished", _ship)


def _configure(app: Sphinx, config: Config) -> None:
    if config.mathjax_path == MATHJAX_URL:
        own = config.mathjax3_config or {}
        options = {"enableMenu": False} | own.get("options", {})  # its choices load all the rest
        config.mathjax_path = _SCRIPT
        config.mathjax3_config = own | {"options": options}


def _ship(app: Sphinx, failure: Exception | None) -> None:
    if failure or app.config.mathjax_path != _SCRIPT:
        return
    pages = (Path(app.outdir, f"{name}.html") for name in app.env.found_docs)
    text = "".join(page.read_text("utf-8") for page in pages if page.is_file())
    if _SCRIPT not in text:
        return
    commands = " ".join(set(re.findall(r"\\[A-Za-z]+(?:\{[A-Za-z]+)?", text)))
    wanted = [name for name, by in _LOADED_BY.items() if re.search(rf"\\({by})\b", commands)]
    wanted += re.findall(r"(?:\\require\{|\[tex\]/)([\w-]+)", text)
    source = Path(str(files("sphinx-mathjax-offline")), "static")
    target = Path(app.outdir, "_static")
    paths = [source / _SCRIPT, *source.glob("mathjax/output/chtml/fonts/woff-v2/*")]
    for path in paths + [source / f"mathjax/input/tex/extensions/{name}.js" for name in wanted]:
        copy = target / path.relative_to(source)
        if path.is_file() and not copy.exists():
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(path, copy)
