"""What paper has at its back: the solutions, which cannot fold away, and the index."""

from collections.abc import Sequence
from copy import copy
from pathlib import Path
from typing import Any

from bs4 import Tag

from stuessi.publish.render.article import Article, new
from stuessi.publish.render.selecting import select

_FOLDED = ".admonition.exercise + .admonition.solution:not(:has(> section))"
"""One with a section in it is the extension sphinx-exercise's, which links it with its exercise."""


def solutions_in(article: Article) -> list[Tag]:
    """Each solution that follows an exercise, with that exercise's title."""
    boxes = select(article.content, _FOLDED)
    for box in boxes:
        exercise = box.find_previous_sibling(class_="exercise")
        if exercise and exercise.p and box.p and not box.has_attr("data-untitled"):
            box.p.replace_with(copy(exercise.p))
    return boxes


def gathered(solutions: Sequence[tuple[Article, list[Tag]]], title: str) -> Article | None:
    """Take the solutions out of their articles, into a new one."""
    back = new("article", new("h1", title))
    for article, boxes in solutions:
        if boxes and article.content.h1:
            heading = copy(article.content.h1)
            heading.name = "h2"
            for part in heading.select(".section-number, .anchor, .footnote"):
                part.extract()
            back.append(heading)
        back.extend([box.extract() for box in boxes])
    return Article("the solutions", back, solutions[0][0].html) if back.div else None


def index(entries: list[Any], printed: set[str], title: str, html: Path) -> Article | None:
    """From the entries of Sphinx's own index that lead to printed pages."""

    def line(words: str, places: list[Any], kind: str) -> Tag:
        addresses = [uri for _, uri in places if uri and uri.partition(".html")[0] in printed]
        return new("p", words, *(new("a", href=uri) for uri in addresses), kind=kind)

    lines = []
    for term, (places, subentries, _) in entries:
        main = line(term, places, "entry")
        below = [line(words, more, "subentry") for words, more in subentries]
        # A cross-reference, "see …", has no place of its own.
        below = [sub for sub, (_, more) in zip(below, subentries) if sub.a or not more]
        if main.a or below:
            lines += [main, *below]
    if not any(entry.a for entry in lines):
        return None
    content = new("article", new("h1", title), new("div", *lines, kind="index-of-the-book"))
    return Article("the index", content, html)
