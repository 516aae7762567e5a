"""A funicular polygon to play with. ``playground.js`` calculates it in the page."""

from pathlib import Path
from typing import Any


class Playground:
    """A strut under three loads. Where scripts do not run, it shows one line of text."""

    def _repr_mimebundle_(self, **_: Any) -> dict[str, str]:
        folder = Path(__file__).parent
        style = (folder / "explorer.css").read_text("utf-8")
        script = (folder / "playground.js").read_text("utf-8")
        html = (
            '<div class="explorer playground"><p>This figure needs JavaScript.</p></div>'
            f"<style>{style}</style><script>{script}</script>"
        )
        return {"text/html": html}
