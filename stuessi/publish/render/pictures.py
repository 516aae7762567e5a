"""The images of a page, as files that Typst can read."""

import hashlib
import io
import re
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import urlopen

from bs4 import Tag
from PIL import Image

from stuessi.publish.errors import BuildError
from stuessi.publish.render.article import new

_POINTS = {"": 0.75, "px": 0.75, "pt": 1, "em": 11, "cm": 28.35, "mm": 2.835, "in": 72}
_CAMEL = "viewBox preserveAspectRatio clipPath linearGradient radialGradient gradientUnits"


def is_remote(image: Tag) -> bool:
    """Whether an image lies on the web."""
    return bool(urlsplit(str(image.get("src"))).netloc)


def content_of(image: Tag, page: str, html: Path) -> bytes:
    """The bytes of an image that lies in the book or in the page itself."""
    source = str(image.get("src"))
    try:
        if source.startswith("data:"):
            with urlopen(source) as decoded:
                return bytes(decoded.read())
        return ((html / page).parent / unquote(source)).read_bytes()
    except (OSError, ValueError):
        raise BuildError(f"{page}: the image {source[:80]} is not in the built book") from None


def store(content: Tag, page: str, html: Path, folder: Path) -> Iterator[str]:
    """Put a mark in place of each image, and its file into `folder`. Yields warnings."""
    for image in content.select("img, svg:not(svg svg)"):
        alt = str(image.get("alt", ""))
        if is_remote(image):
            address = str(image["src"])
            text = f"{alt}: " * (alt not in ("", address))
            image.replace_with(
                new("em", f"[Image on the web. {text}", new("a", address, href=address), "]")
            )
            yield f"{page}: the PDF has a link in place of {address}; save that image in the book"
            continue
        data = _inline(image) if image.name == "svg" else content_of(image, page, html)
        name = file_for(data, folder, f"{page}: the image {str(image.get('src'))[:80]}")
        image.replace_with(new("span", kind="picture", path=name, words=alt, breadth=_width(image)))


def file_for(data: bytes, folder: Path, what: str) -> str:
    """Write an image, converted if need be, and return its name."""
    if data.startswith(b"%PDF"):
        ending = "pdf"
    elif b"<svg" in data[:4096]:
        ending = "svg"
    else:
        try:
            with Image.open(io.BytesIO(data)) as bitmap:
                ending = str(bitmap.format).lower().replace("mpo", "jpeg")
                if ending not in ("png", "jpeg", "gif", "webp"):
                    bitmap.convert("RGBA").save(converted := io.BytesIO(), "png")
                    data, ending = converted.getvalue(), "png"
        except OSError:
            raise BuildError(f"{what} is in no format that the PDF can show") from None
    name = f"{hashlib.sha1(data).hexdigest()}.{ending}"
    (folder / name).write_bytes(data)
    return name


def _inline(svg: Tag) -> bytes:
    """The HTML parser has put SVG's names into lower case."""
    svg["xmlns"] = "http://www.w3.org/2000/svg"
    text = str(svg)
    for name in _CAMEL.split():
        text = re.sub(rf"(?<=[<\s/]){name.lower()}\b", name, text)
    return text.encode()


def _width(image: Tag) -> str:
    """In Typst's words."""
    given = re.search(r"(?<![-\w])width: ?([^;]+)", str(image.get("style")))
    width = re.fullmatch(r"([\d.]+) ?([a-z%]*)", given[1] if given else str(image.get("width")))
    if width and width[2] == "%":
        return f"{width[1]}%"
    return (
        f"{float(width[1]) * _POINTS[width[2]]:.1f}pt" if width and width[2] in _POINTS else "auto"
    )
