"""MathJax's SVG as a file that stands alone, without the style sheet of a page."""

import hashlib
import re
from pathlib import Path
from typing import NamedTuple

MARGIN = 20
"""A drawing reaches this many em beyond its box, since ``\\rlap`` and slanted letters stick out."""

_UNITS_OF_AN_EM = 1000
_STYLE = """<style>
[data-line], [data-frame] { stroke-width: 70px; fill: none }
.mjx-dashed { stroke-dasharray: 140 }
.mjx-dotted { stroke-linecap: round; stroke-dasharray: 0, 140 }
</style>"""


class Drawing(NamedTuple):
    """Its sizes are in em. The height is above the baseline, and the depth below it."""

    name: str
    width: float
    height: float
    depth: float


def save_drawing(svg: str, colour: str, folder: Path) -> Drawing:
    """Write the file."""
    opening = re.match(r"<svg[^>]*>", svg)
    assert opening
    box = re.search(r'viewBox="([^"]+)"', opening[0])
    assert box
    left, top, width, whole_height = map(float, box[1].split())
    margin = MARGIN * _UNITS_OF_AN_EM
    view = f"{left - margin} {top - margin} {width + 2 * margin} {whole_height + 2 * margin}"
    text = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{view}" color="{colour or "#000"}">'
        f"{_STYLE}{svg[opening.end() :]}"
    )
    name = f"formula-{hashlib.sha1(text.encode()).hexdigest()}.svg"
    (folder / name).write_text(text, "utf-8")
    sizes = (width, -top, whole_height + top)
    return Drawing(name, *(size / _UNITS_OF_AN_EM for size in sizes))
