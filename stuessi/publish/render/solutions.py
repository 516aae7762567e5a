"""On paper a solution cannot fold away, so it moves to the back of the book."""

from collections.abc import Iterable
from copy import copy

from bs4 import Tag

from stuessi.publish.render.article import new


def gathered(articles: Iterable[Tag]) -> Tag | None:
    """Take each solution that follows an exercise out of its article, into a new one."""
    back = new("article", new("h1", "Solutions to the exercises"))
    for content in articles:
        boxes = content.select(".admonition.exercise + .admonition.solution")
        if boxes and content.h1:
            number = content.h1.select_one(".section-number")
            title = content.h1.get_text().removeprefix(number.get_text() if number else "")
            back.append(new("h2", title))
        for box in boxes:
            exercise = box.find_previous_sibling(class_="exercise")
            if exercise and exercise.p and box.p:
                box.p.replace_with(copy(exercise.p))
            marks = {mark["data-key"] for mark in box.select(".note-mark")}
            notes = [note for note in content.select(".note-text") if note["data-key"] in marks]
            back.extend([box.extract(), *map(copy, notes)])
    return back if back.div else None
