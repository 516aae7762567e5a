"""HTML, SVG, Markdown and scripts: their text, their data, their pictures and their code."""

import base64
import json
import re
import warnings
from typing import Any

from bs4 import BeautifulSoup, Tag

from stuessi.publish.drift.bitmaps import read_bitmaps
from stuessi.publish.drift.series import Reading, Series, digest_of, series_of
from stuessi.publish.drift.text import read_text
from stuessi.publish.drift.trees import RANDOM_NAME, read_chart

LONGEST_CODE = 50
"""The numbers in tags, styles and scripts are condensed if there are more."""
MOST_PICTURES = 12
"""More than these are taken for the frames of an animation."""

_ELSEWHERE = "what it shows from a file or an address"
_EMBEDDED = re.compile(r"data:([\w/+.-]+)(?:;[\w=-]+)*;base64,((?:[A-Za-z0-9+/=]|\\?\n)+)")
_LINKED_PICTURE = re.compile(
    r"!\[[^\]]*\]\((?!embedded)|<(img|iframe|video)\b[^>]*src=.(?!embedded)"
)
_START_OF_JSON = re.compile(r'\[?\s*\{\s*"')
_MEDIA = "img, image, iframe, video, audio, source, embed, object"
_BLOCKS = "p, div, tr, li, dt, dd, br, pre, caption, h1, h2, h3, h4, h5, h6, text"


def read_markdown(source: str, rounded: bool = False) -> Reading:
    """Line by line, as it is written."""
    source, embedded = _take_embedded(source)
    reading = read_text("Markdown", source, rounded)
    reading.series += embedded
    if _LINKED_PICTURE.search(source):
        reading.omitted.append(_ELSEWHERE)
    return reading


def read_markup(kind: str, source: str, rounded: bool = False) -> Reading:
    """The lines that a reader sees, the JSON in scripts, and all else as one series."""
    source, embedded = _take_embedded(source)
    with warnings.catch_warnings(action="ignore"):  # of a source that looks like XML or an address
        page = BeautifulSoup(source, "html.parser")
    for metadata in page.select("metadata"):  # it holds the date
        metadata.decompose()
    data: list[Any] = []
    code = [_take_json(part.extract().get_text(), data) for part in page.select("script, style")]
    code += [f"{tag.name} {tag.attrs}" for tag in page.select("*")]
    linked = any(map(_is_linked, page.select(_MEDIA)))

    for cell in page.select("td, th"):
        cell.append(" | ")
    for row in page.select("tr"):
        row.string = " ".join(row.get_text().split())
    for block in page.select(_BLOCKS):
        block.append("\n")
    reading = read_text(kind, page.get_text(), rounded)

    if data:
        reading.include(read_chart(data))
    all_code = _without_random_names("\n".join(code), source)
    reading.series.append(series_of("tags and scripts", [all_code], LONGEST_CODE, mixed=True))
    reading.series += embedded
    if linked:
        reading.omitted.append(_ELSEWHERE)
    return reading


def read_script(source: str) -> Reading:
    """As in a page."""
    return read_markup("script", f"<script>{source}</script>")


def _is_linked(element: Tag) -> bool:
    addresses = [element.get(name) for name in ("src", "data", "href", "xlink:href")]
    return any(address and address != "embedded" for address in addresses)


def _take_embedded(source: str) -> tuple[str, list[Series]]:
    """The source with a word for each ``data:`` address, and the series of those files."""
    bitmaps: list[bytes] = []
    series: list[Series] = []

    def take(found: re.Match[str]) -> str:
        try:
            content = base64.b64decode(found[2])
        except ValueError:  # a piece of a script that only looks like one
            return found[0]
        if found[1] == "image/svg+xml":
            series.extend(read_markup("SVG", content.decode("utf-8", "replace")).series)
        elif found[1].startswith("image/"):
            bitmaps.append(content)
        else:
            series.append(Series(f"embedded {found[1]}", [], digest=digest_of(content)))
        return "embedded"

    source = _EMBEDDED.sub(take, source)
    if len(bitmaps) > MOST_PICTURES:
        return source, [*series, read_bitmaps("its frames", bitmaps)]
    return source, [*series, *(read_bitmaps("a picture", [bitmap]) for bitmap in bitmaps)]


def _take_json(script: str, data: list[Any]) -> str:
    """The script without the JSON in it, which is added to `data`."""
    decoder = json.JSONDecoder()
    rest: list[str] = []
    done = 0
    for start in _START_OF_JSON.finditer(script):
        if start.start() < done:
            continue
        try:
            tree, end = decoder.raw_decode(script, start.start())
        except ValueError:
            continue
        data.append(tree)
        rest.append(script[done : start.start()])
        done = end
    return "".join([*rest, script[done:]])


def _without_random_names(code: str, source: str) -> str:
    """Libraries keep ids apart by hexadecimal digits, drawn anew on each run."""
    code = RANDOM_NAME.sub("id", code)
    ids = " ".join(re.findall(r"""\bid=["']([^"']+)""", source))
    if drawn := set(re.findall("[0-9a-f]{5,}", ids)):
        code = re.sub("[0-9a-f]{5,}", lambda found: "id" if found[0] in drawn else found[0], code)
    return code
