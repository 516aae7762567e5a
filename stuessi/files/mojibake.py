"""Tell text that was wrongly read as Windows-1252 from text that was written in it.

Nearly any bytes are valid Windows-1252, and much Western text is valid GBK. So the letters decide:
an East Asian character becomes two signs, which seldom stand together in a Western language.
"""

import re
import tomllib
from contextlib import suppress

_MULTI_BYTE = ("cp932", "euc_jp", "gb18030", "cp950", "cp949")

_UPPER = "À-ÖØ-ÞŠŒŽŸ"
_LOWER = "à-öø-ÿšœž"
_LETTER = f"{_UPPER}{_LOWER}ß"
_RARE = "ƒ†‡ˆ‹›‚˜¤¦¨¬¯´¸¶"
_SYMBOL = "‰•™¢£¥§©ª®¹º¼½¾÷"
_MEASURE = "°±²³µ×"
_NOT_ASCII = r"\x80-\uffff"
_ODDITIES = (
    rf"[{_LOWER}][{_UPPER}]",
    rf"[{_UPPER}]{{2}}[{_LOWER}]",
    rf"[ŠŒŽšœžŸ][{_UPPER}ŠŒŽ‘’“”]",
    r"[ŒŽŸ][b-df-z]",
    r"ƒ[A-Z]|ƒ.ƒ|(?<=ƒ.)ƒ",
    rf"[’”–—][{_UPPER}]",
    rf"(?![ÄÖÜäöüß]{{3}})[{_LETTER}]{{4}}",
    rf"[{_SYMBOL}°²³µ](?!Ø)[{_LETTER}]",
    rf"[{_LETTER}][{_SYMBOL}±µ„«¡¿]",
    rf"[{_SYMBOL}][{_SYMBOL}«¡¿]",
    rf"[{_MEASURE}][¢£¥§©ª®¡¿]",
    r"[¤¥¦§©ª®¬][A-Za-z]",
    rf"[{_RARE}][{_NOT_ASCII}]",
    rf"[{_NOT_ASCII}][{_RARE}]",
)
"""Sequences of signs that are unusual in Western text."""
_ODDITY = re.compile(f"(?=(?:{'|'.join(_ODDITIES)}))")
_FEWEST_ODDITIES = 2
_MOST_SIGNS_TO_AN_ODDITY = 6


def is_misread(text: str) -> bool:
    """Whether TOML that was decoded as Windows-1252 is better read as Shift-JIS or the like.

    A short word may go unnoticed, since a doubt is settled in favour of Windows-1252.
    """
    readings = _other_readings(text.encode("cp1252"))
    if not readings:
        return False
    oddities = len(_ODDITY.findall(text))
    signs = sum(not letter.isascii() for letter in text)
    if oddities >= _FEWEST_ODDITIES and signs <= _MOST_SIGNS_TO_AN_ODDITY * oddities:
        return True
    # A character's second byte may be that of the backslash, which then begins a false escape.
    if re.search(rf"[{_NOT_ASCII}]\\", text):
        return not _is_toml(text) and any(map(_is_toml, readings))
    return False


def is_mostly_utf8(text: str) -> bool:
    """Whether text that was decoded as Windows-1252 is UTF-8 but for a few stray bytes."""
    content = text.encode("cp1252")
    accented_letters = len(re.findall(rb"[\xc2\xc3][\x80-\xbf]", content))
    stray_bytes = content.decode("utf-8", "replace").count("\N{REPLACEMENT CHARACTER}")
    return accented_letters > stray_bytes


def _other_readings(content: bytes) -> list[str]:
    readings = []
    for encoding in _MULTI_BYTE:
        with suppress(UnicodeDecodeError):
            readings.append(content.decode(encoding))
    return readings


def _is_toml(text: str) -> bool:
    try:
        tomllib.loads(text)
    except (ValueError, RecursionError):
        return False
    return True
