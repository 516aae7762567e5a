"""Write to streams whose encoding may lack a letter, as a redirected one does on Windows."""

import io
import sys

_BY_NAME = "namereplace"


def lose_no_letter() -> None:
    """Have stdout and stderr write the Unicode name of any letter that they cannot encode."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_BY_NAME)


def spelled(text: str) -> str:
    """`text` as stdout will write it."""
    encoding = sys.stdout.encoding or "utf-8"
    return text.encode(encoding, _BY_NAME).decode(encoding)


def write_data(text: str) -> None:
    """Write all of stdout's content, for another program to read.

    If the encoding lacks a letter, a file or pipe gets UTF-8 instead, with the byte-order mark by
    which spreadsheets know it.
    """
    stdout = sys.stdout
    if spelled(text) != text and isinstance(stdout, io.TextIOWrapper) and not stdout.isatty():
        stdout.reconfigure(encoding="utf-8-sig", errors=_BY_NAME)
    stdout.write(text)


def say(message: str) -> None:
    """Progress and warnings go to stderr, so that stdout holds the result alone."""
    print(message, file=sys.stderr, flush=True)
