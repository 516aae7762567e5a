"""Printed text, as a terminal would leave it, with one series for each line."""

import re

from stuessi.publish.drift.series import Reading, Series, series_of

PROGRESS_BAR = re.compile(r"\[\d+:\d\d[^\]]*(/s|s/)[^\]]*\]")
"""The elapsed time and the rate, as tqdm writes them."""

_CLOCKS = {
    "a progress bar": PROGRESS_BAR,
    "a timing": re.compile(
        r"^(CPU times|Wall time): |per loop \(mean ± std\. dev\.|^The slowest run took "
    ),
}
"""Lines that tell of the machine's speed, and how the check names them."""

_ESCAPE = re.compile(r"\x1b\[[\d;?]*[A-Za-z]")
_ADDRESS = re.compile(r"(?<= at )0x[0-9a-fA-F]{6,}")
_WRAPPED_LIST = re.compile(r"\[(?:[-+\d.,ej\s]|nan|inf)*\]")
_WARNING = re.compile(r"(?m)^\S.*?:\d+: (\w*Warning): (.*)(?:\n  .*)?")
"""As Python writes one: the file and line, the class, the message, and then the line's code."""


def read_text(kind: str, text: str, rounded: bool = False) -> Reading:
    """A list of numbers counts as one line, since NumPy wraps it by the width of its digits."""
    reading = Reading(kind)
    text = _ADDRESS.sub("0x", _ESCAPE.sub("", text))
    text = _WRAPPED_LIST.sub(lambda found: " ".join(found[0].split()), text)
    for line in map(_last_state, text.split("\n")):
        clocks = [name for name, pattern in _CLOCKS.items() if pattern.search(line)]
        if clocks:
            reading.omitted += clocks
        elif line:
            reading.series.append(_line(line, rounded))
    return reading


def read_stderr(text: str) -> Reading:
    """A warning's place differs between machines, and only its message is compared."""
    omitted = []

    def message(warning: re.Match[str]) -> str:
        if "Deprecation" in warning[1] or "Future" in warning[1]:
            omitted.append("a library's notice of a coming change")
            return ""
        return f"{warning[1]}: {warning[2]}"

    reading = read_text("stderr", _WARNING.sub(message, text))
    reading.omitted += omitted
    return reading


def _line(line: str, rounded: bool) -> Series:
    """However long it is, a line that a reader may see keeps all its numbers."""
    if len(line) > 20_000:
        return series_of("a long line", [line], mixed=True)
    return Series("", [line], rounded=rounded)


def _last_state(line: str) -> str:
    """What remains after carriage returns and backspaces, with single spaces."""
    line = line.rstrip("\r").rpartition("\r")[2]
    letters: list[str] = []
    for letter in line:
        if letter != "\b":
            letters.append(letter)
        elif letters:
            letters.pop()
    return " ".join("".join(letters).split())
