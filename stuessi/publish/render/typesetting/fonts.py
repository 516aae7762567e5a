"""Which characters the fonts lack."""

from collections import Counter

import typst

from stuessi.publish.render.typesetting.syntax import quoted

_IN_NO_FONT = "\U000efffd"
_USUAL = {*"−–—“”‘’…"}


def without_glyphs(text: str, fonts: typst.Fonts) -> str:
    """Each character is set on a page of its own, and held against the box for a missing one."""
    unusual = sorted(c for c in Counter(text) if ord(c) > 0x17F and c.isprintable())
    unusual = [character for character in unusual if character not in _USUAL]
    if not unusual:
        return ""
    pages = "".join(f"#page({quoted(character)})" for character in [_IN_NO_FONT, *unusual])
    probe = f"#set page(width: 3em, height: 3em, margin: 1em)\n#set text(dir: ltr)\n{pages}"
    drawn = typst.compile(probe.encode(), format="svg", font_paths=fonts)
    box, *others = drawn if isinstance(drawn, list) else [drawn]
    return "".join(character for character, page in zip(unusual, others) if page == box)
