"""Typst's syntax. All text is written as strings, so that no character of it means anything."""

import re
from collections.abc import Iterable

LONG_WORD = 24
"""A word of more characters may break at its punctuation, and then anywhere."""

_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufe0e\ufe0f]")
_WHITE_SPACE = re.compile(r"[ \t\r\n\f]+")
_JOINT = re.compile(r"(?<=[_./,;:=&(\\-])(?![_./,;:=&(\\-])")
_WORD = re.compile(rf"([!-\u058f]{{{LONG_WORD + 1},}})")
"""In scripts without spaces Typst finds the breaks itself."""


def quoted(text: str) -> str:
    """A string."""
    escaped = _UNPRINTABLE.sub("", text).replace("\\", "\\\\").replace('"', '\\"')
    return '"' + escaped.replace("\n", " ") + '"'


def array(items: Iterable[str]) -> str:
    """An array, even of one item or none."""
    return "(" + "".join(f"{item}, " for item in items) + ")"


def words(text: str) -> str:
    """Markup for running text, whose white space collapses as in a browser."""
    text = _WHITE_SPACE.sub(" ", text)
    core = text.strip(" ")
    if not core:
        return text
    before = " " if text.startswith(" ") else ""
    after = " " if text.endswith(" ") else ""
    return before + exact(core) + after


def exact(text: str) -> str:
    """Markup for a text with all its spaces, in which no word is too long to break."""
    parts = []
    for position, part in enumerate(_WORD.split(text)):
        if position % 2:
            parts.append(f"#breakable({array(map(quoted, unbreakable_parts(part)))})")
        elif part:
            parts.append(f"#{quoted(part)}")
    return "".join(parts)


def unbreakable_parts(word: str) -> list[str]:
    """The word itself if it is short."""
    if len(word) <= LONG_WORD:
        return [word]
    parts = []
    for part in _JOINT.split(word):
        step = LONG_WORD // 2 if len(part) > 1.5 * LONG_WORD else len(part) or 1
        parts += [part[start : start + step] for start in range(0, len(part), step)]
    return parts
