"""Which characters the fonts lack."""

import unicodedata

import typst

from stuessi.publish.render.typesetting.syntax import quoted

_IN_NO_FONT = "\U000efffd"
_LAST_LATIN = "\u017f"
_PRIVATE_USE = "Co"
_USUAL = {*"−–—“”‘’…"}


def _is_unusual(character: str) -> bool:
    """Whether it is meant to be seen, and lies beyond the Latin letters that every font has."""
    visible = character.isprintable() or unicodedata.category(character) == _PRIVATE_USE
    return visible and character > _LAST_LATIN and character not in _USUAL


def without_glyphs(text: str, fonts: typst.Fonts) -> str:
    """Each character is set on a page of its own, and held against the box for a missing one."""
    unusual = sorted(filter(_is_unusual, set(text)))
    if not unusual:
        return ""
    pages = "".join(f"#page({quoted(character)})" for character in [_IN_NO_FONT, *unusual])
    probe = f"#set page(width: 3em, height: 3em, margin: 1em)\n#set text(dir: ltr)\n{pages}"
    drawn = typst.compile(probe.encode(), format="svg", font_paths=fonts)
    box, *others = drawn if isinstance(drawn, list) else [drawn]
    return "".join(character for character, page in zip(unusual, others) if page == box)
