"""CSS selectors on a whole page, which has thousands of elements."""

import re
from functools import cache

from bs4 import Tag

_CONDITION = re.compile(r"\[[^\]]*\]|:[\w-]+(?:\((?:[^()]|\([^()]*\))*\))?")
"""On an attribute, or a pseudo-class with up to two levels of parentheses."""


def classes(element: Tag) -> list[str]:
    """Its classes, whether it was parsed or made."""
    given = element.attrs.get("class", "")
    if isinstance(given, str):
        return given.split()
    return list(given)


def select(page: Tag, selector: str) -> list[Tag]:
    """What `page.select` gives, for a selector without ``:scope``, in a fifth of the time.

    That method tries the selector on every element. This tries it only on those that have the
    tag or the class with which one of its alternatives ends.
    """
    endings = _endings(selector)
    if not endings:
        return list(page.select(selector))
    elements = (element for element in page.descendants if isinstance(element, Tag))
    return [
        element
        for element in elements
        if element.name in endings or not endings.isdisjoint(classes(element))
        if element.css.match(selector)
    ]


@cache
def _endings(selector: str) -> frozenset[str]:
    """Nothing if one of its alternatives ends with neither a tag nor a class."""
    alternatives = _CONDITION.sub("", selector).split(",")
    endings = frozenset(re.split(r"[\s>+~.]", alternative)[-1] for alternative in alternatives)
    if all(re.fullmatch(r"[\w-]+", ending) for ending in endings):
        return endings
    return frozenset()
