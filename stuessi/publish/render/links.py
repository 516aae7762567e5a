"""Links between pages become links within one document."""

import re
from collections.abc import Mapping
from pathlib import PurePosixPath
from posixpath import normpath
from urllib.parse import unquote, urlsplit

from bs4 import Tag

from stuessi.publish.render.article import new


def target_of(link: Tag, page: str) -> tuple[str, str] | None:
    """The page and the place on it to which a link leads; None if it leaves the book."""
    address = urlsplit(str(link["href"]))
    if address.scheme or address.netloc:
        return None
    other = normpath(f"{PurePosixPath(page).parent}/{unquote(address.path)}").removesuffix(".html")
    return other if address.path else page, unquote(address.fragment)


def join(articles: Mapping[str, Tag]) -> None:
    """Number the places that links lead to. A link to what is not printed becomes plain text."""
    places: dict[tuple[str, str], Tag] = {}
    for page, content in articles.items():
        places[page, ""] = content.h1 or content
        for element in content.select("[id]:not(svg *)"):
            places.setdefault((page, str(element.attrs.pop("id"))), element)
    names: dict[tuple[str, str], str] = {}
    for page, content in articles.items():
        for link in content.select("a"):
            target = target_of(link, page) if link.has_attr("href") else (page, "nowhere")
            if target in places:
                link["href"] = "#" + names.setdefault(target, f"place-{len(names)}")
            elif target:
                link.name, link.attrs = "span", {}
    for target, name in names.items():
        _mark(places[target], name)


def _mark(element: Tag, name: str) -> None:
    section = element.parent if element.name == "span" and not element.contents else element
    title = section.find(re.compile(r"^h\d")) if section and section.name == "section" else None
    holder = title or (element.figcaption if element.name == "figure" else None)
    if not holder and re.fullmatch(r"h\d|dt|dd|li|td|th|caption|article", element.name):
        holder = element
    inline = holder or element.name in ("span", "a", "code", "img") or element.find_parent("table")
    anchor = new("span" if inline else "div", kind="anchor", to=name)
    if holder:
        holder.append(anchor)
    else:
        element.insert_before(anchor)
