"""The user's own words in a drawing: every letter shown, and none beyond the edge.

Matplotlib's ``wrap=True`` would read text between dollar signs as mathematics, whatever
``parse_math`` says, and breaks lines only at spaces. Call these inside `styled`.
"""

from bisect import bisect

from matplotlib import font_manager, rcParams
from matplotlib.font_manager import FontProperties
from matplotlib.textpath import text_to_path

POINTS_PER_INCH = 72


def width_of(text: str) -> float:
    """The width of the longest line of plain `text`, in points."""
    font = FontProperties()
    lines = text.split("\n")
    sizes = (text_to_path.get_text_width_height_descent(line, font, ismath=False) for line in lines)
    return max(width for width, _, _ in sizes)


def fitted(text: str, width: float) -> str:
    """Plain `text` in lines of at most `width` points. A word is broken only if it is wider."""
    lines = []
    for rest in legible(text).split("\n"):
        while len(rest) > 1 and width_of(rest) > width:
            end = _letters_that_fit(rest, width)
            space = rest.rfind(" ", 1, end + 1)
            if space > 0:
                end = space
            lines.append(rest[:end])
            rest = rest[end:].removeprefix(" ")
        lines.append(rest)
    return "\n".join(lines)


def legible(text: str) -> str:
    """`text` with its code point for each letter that no font has, in place of an empty box."""
    if text.isascii():
        return text
    families = (FontProperties(family=[name]) for name in rcParams["font.family"])
    fonts = [font_manager.get_font(font_manager.findfont(family)) for family in families]

    def shown(letter: str) -> str:
        if letter.isascii() or any(font.get_char_index(ord(letter)) for font in fonts):
            return letter
        return f"[U+{ord(letter):04X}]"

    return "".join(map(shown, text))


def _letters_that_fit(line: str, width: float) -> int:
    """How many of the first letters of `line` fit into `width`, but at least one."""
    counts = range(2, len(line))
    return 1 + bisect(counts, width, key=lambda count: width_of(line[:count]))
