"""Links between pages become links within one document."""

import re
from collections.abc import Sequence
from pathlib import PurePosixPath
from posixpath import normpath
from urllib.parse import quote, unquote, urlsplit

from bs4 import Tag

from stuessi.publish.memo import digest
from stuessi.publish.render.article import Article, new
from stuessi.publish.render.selecting import classes, select

_HEADING = re.compile(r"^h[1-6]$")


def target_of(link: Tag, page: str) -> tuple[str, str] | None:
    """The page and the place on it to which a link leads; None if it leaves the book."""
    try:
        address = urlsplit(str(link["href"]))
    except ValueError:
        return None
    if address.scheme or address.netloc:
        return None
    other = normpath(f"{PurePosixPath(page).parent}/{unquote(address.path)}").removesuffix(".html")
    return other if address.path else page, unquote(address.fragment)


def join(articles: Sequence[Article], site: str) -> None:
    """Name the places that links lead to, and give each link the name of its place.

    A link to what is not printed leads to the `site` if the book has one, and else nowhere.
    """
    places: dict[tuple[str, str], Tag] = {}
    for article in articles:
        content = article.content
        places[article.name, ""] = content.find(_HEADING) or content
        for element in select(content, "[id], a[name]"):
            places.setdefault((article.name, str(element.get("id") or element["name"])), element)
    names: dict[tuple[str, str], str] = {}
    for article in articles:
        for link in select(article.content, "a[href]"):
            target = target_of(link, article.name)
            if target is None:
                continue
            path = urlsplit(str(link.attrs.pop("href"))).path
            if target not in places and target[0] != article.name and (target[0], "") in places:
                target = (target[0], "")
            if target in places:
                link["data-to"] = names.setdefault(target, f"place-{digest(target)[:16]}")
                if _needs_its_page(link, elsewhere=target[0] != article.name):
                    link["data-paged"] = "true"
            elif site and path:
                ending = ".html" if path.endswith(".html") else ""
                link["href"] = f"{site.rstrip('/')}/{quote(target[0])}{ending}"
    for target, name in names.items():
        _mark(places[target], name)


def _needs_its_page(link: Tag, elsewhere: bool) -> bool:
    """A citation is looked up by its label, and so is a numbered thing in the same chapter."""
    is_citation = link.get("title") and re.fullmatch(r"id\d+", str((link.parent or link).get("id")))
    if is_citation or link.find_parent([_HEADING, "dt", "pre", "nav"]) or link.code:
        return False
    return elsewhere or not re.search(r"\d", link.get_text())


def _mark(element: Tag, name: str) -> None:
    """Put an anchor into the heading or caption that stands for the element, or else before it."""
    owner = element
    if element.name == "span" and not element.contents and element.parent:
        first = element.find_next_sibling(lambda tag: tag.name != "span")
        opens = element.parent.name in ("section", "figure")
        if opens and not element.find_previous_sibling(lambda tag: tag.name != "span"):
            owner = element.parent
        elif first and first.name in ("section", "figure"):
            owner = first
    holder = owner.find(_HEADING, recursive=False) if owner.name == "section" else None
    if owner.name == "figure":
        holder = owner.figcaption
    if owner.name == "table":
        holder = owner.caption
    if re.fullmatch(r"h\d|dt|dd|li|td|th|p|caption|article", owner.name):
        holder = owner
    anchor = new("span", kind="anchor", to=name)
    if holder:
        holder.insert(0, anchor)
    elif owner.name in ("tr", "tbody", "thead") or "picture" in classes(owner):
        (owner.find_parent(["table", "p"]) or owner).insert_before(anchor)
    else:
        owner.insert_before(anchor)
