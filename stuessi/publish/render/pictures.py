"""The images of a page, as files that Typst can read."""

import hashlib
import io
import re
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import urlopen

import typst
from bs4 import Tag
from PIL import Image, ImageOps

from stuessi.publish.render.article import Article, new
from stuessi.publish.render.printable import marked_box
from stuessi.publish.render.remarks import shortened
from stuessi.publish.render.selecting import select

POINTS_OF_A_PIXEL = 0.6
"""A picture then takes about the same share of the text's width as it does on the web."""

TALLEST_PLOT = 245
"""In points, for a cell's bitmap that is not upright. Two then fit on a page with their code."""

_POINTS = {
    "": POINTS_OF_A_PIXEL,
    "px": POINTS_OF_A_PIXEL,
    "pt": 1,
    "em": 11,
    "rem": 11,
    "cm": 28.35,
    "mm": 2.835,
    "in": 72,
}
_CAMEL = (
    "viewBox preserveAspectRatio clipPath clipPathUnits linearGradient radialGradient "
    "gradientUnits gradientTransform patternUnits patternTransform markerWidth markerHeight "
    "markerUnits refX refY textPath foreignObject"
)


class UnreadableError(Exception):
    """A file is no picture that the PDF can show."""


def is_remote(image: Tag) -> bool:
    """Whether an image lies on the web."""
    return bool(re.match(r"(?i)(https?:)?//", str(image.get("src")).strip()))


def content_of(image: Tag, article: Article) -> bytes:
    """The bytes of an image that lies in the book or in the page itself."""
    source = str(image.get("src", "")).strip()
    try:
        if source.startswith("data:"):
            with urlopen(source) as decoded:
                return bytes(decoded.read())
        path = ((article.html / article.name).parent / unquote(urlsplit(source).path)).resolve()
        if not path.is_relative_to(article.html.parent.resolve()):
            raise FileNotFoundError
        return path.read_bytes()
    except (OSError, ValueError):
        raise UnreadableError("is not in the built book") from None


def store(article: Article, folder: Path) -> None:
    """Put a mark in place of each image, and its file into `folder`."""
    for image in select(article.content, "img, svg:not(svg svg)"):
        if image.name == "svg" and not image.select("svg > :not(defs, symbol, style, title)"):
            image.extract()  # a store of icons
            continue
        alt = str(image.get("alt") or "")
        source = str(image.get("src", "a drawing"))
        named = "that the page holds" if source.startswith("data:") else shortened(source, 90)
        inline = _stands_in_text(image)
        if is_remote(image):
            remedy = "Save the image in the book; a build fetches nothing."
            article.note(image, f"the PDF has a link in place of the image {named}", remedy)
            what = "an image" if alt in ("", source) else f'an image "{shortened(alt)}"'
            image.replace_with(marked_box(what, source, inline))
            continue
        try:
            data = _inline(image) if image.name == "svg" else content_of(image, article)
            name, width = file_for(
                data, folder, is_plot=bool(image.find_parent(class_="cell_output"))
            )
        except UnreadableError as error:
            remedy = "Add the image to the book as PNG, JPEG, SVG or PDF, by MyST's own syntax."
            article.note(image, f"the image {named} {error}", remedy)
            image.replace_with(marked_box(f"the image {named}", "", inline))
            continue
        if b"<foreignObject" in data and b"<text" not in data:
            remedy = "Export the drawing with plain SVG text, or as PDF or PNG."
            article.note(image, f"the PDF lacks the HTML labels of the image {named}", remedy)
        height = _length(image, "height")
        if "%" in height:
            height = ""
        width = _length(image, "width") or ("auto" if height else width)
        marks = {"path": name, "alt": alt, "width": width, "height": height or "auto"}
        mark = new("span", kind="picture", **marks)
        if image.has_attr("id"):
            mark["id"] = image["id"]
        image.replace_with(mark)


def file_for(data: bytes, folder: Path, is_plot: bool = False) -> tuple[str, str]:
    """Write an image, converted if need be. Returns its name, and its width in Typst's words."""
    width = "auto"
    if data.startswith(b"%PDF"):
        ending = "pdf"
    elif b"<svg" in data[:20_000]:
        ending = "svg"
    else:
        data, ending, (across, down) = _bitmap(data)
        points = across * POINTS_OF_A_PIXEL
        if is_plot and down <= across:
            points = min(points, TALLEST_PLOT * across / down)
        width = f"{points:.1f}pt"
    path = folder / f"{hashlib.sha1(data).hexdigest()}.{ending}"
    if not path.is_file():
        path.write_bytes(data)
    return path.name, width


def unreadable_drawings(folder: Path) -> list[str]:
    """The names of the SVG and PDF files that Typst refuses, found by trying each alone."""
    names = []
    compiler = typst.Compiler(root=str(folder), ignore_system_fonts=True)
    for path in sorted([*folder.glob("*.svg"), *folder.glob("*.pdf")]):
        try:
            compiler.compile(f'#image("/{path.name}")'.encode())
        except typst.TypstError:
            names.append(path.name)
    return names


def _bitmap(data: bytes) -> tuple[bytes, str, tuple[int, int]]:
    """Its bytes, ending and size. Of an animation, the first frame is printed."""
    try:
        with Image.open(io.BytesIO(data)) as bitmap:
            bitmap.load()
            upright = ImageOps.exif_transpose(bitmap) or bitmap
            if bitmap.format in ("PNG", "JPEG") and bitmap.mode in ("RGB", "RGBA", "L", "P"):
                return data, bitmap.format.lower(), upright.size
            converted = io.BytesIO()
            upright.convert("RGBA").save(converted, "png")
            return converted.getvalue(), "png", upright.size
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise UnreadableError("is in no format that the PDF can show") from None


def _inline(svg: Tag) -> bytes:
    """The HTML parser has put SVG's names into lower case."""
    svg["xmlns"] = "http://www.w3.org/2000/svg"
    svg["xmlns:xlink"] = "http://www.w3.org/1999/xlink"
    for metadata in svg.select("metadata"):
        metadata.extract()
    text = str(svg)
    for name in _CAMEL.split():
        text = re.sub(rf"(?<=[<\s/]){name.lower()}\b", name, text)
    return text.encode()


def _stands_in_text(image: Tag) -> bool:
    paragraph = image.find_parent(["p", "td", "th", "li"])
    return bool(paragraph and (paragraph.get_text(strip=True) or len(paragraph("img")) > 1))


def _length(image: Tag, name: str) -> str:
    """The width or height that an image is given, in Typst's words; empty if it has none."""
    styled = re.search(rf"(?<![-\w]){name}: ?([^;]+)", str(image.get("style")))
    given = styled[1] if styled else str(image.get(name))
    length = re.fullmatch(r"(\d+\.?\d*) ?([a-z%]*)", given.strip())
    if not length or not float(length[1]):
        return ""
    if length[2] == "%":
        return f"{float(length[1])}%"
    return f"{float(length[1]) * _POINTS[length[2]]:.1f}pt" if length[2] in _POINTS else ""
