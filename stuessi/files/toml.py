"""Read TOML as people save and type it.

A line that is not TOML is reported with its right form. Where that form is evident the line is
also mended, but only so that reading can go on and find the file's other faults.
"""

import codecs
import re
import tomllib
from typing import Any

from stuessi.core.errors import InputError
from stuessi.files.mojibake import is_misread, is_mostly_utf8
from stuessi.model.faults import number_advice, shown

MAX_BYTES = 2_000_000
MAX_NESTING = 16
MAX_SYNTAX_FAULTS = 20

_STRING_OR_COMMENT = re.compile(
    r'"""(?:[^\\]|\\.)*?"""|\'\'\'.*?\'\'\'|"(?:[^"\\\n]|\\.)*"|\'[^\'\n]*\'|#[^\n]*', re.DOTALL
)
_VALUE = re.compile(r"([\w.-]{1,99})\s*=\s*((?:[^=,#{}\[\]]|,(?=\d)){1,200}?)\s*(?=,\D|,$|[#}]|$)")
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
_ISO_2022 = re.compile(r"\x1b\$[@AB()]")
"""The switch to two bytes a letter, in encodings that otherwise pass for ASCII."""
_OTHER_ENCODING = (
    "is in an encoding that is not read, such as Shift-JIS, GBK, Big5 or EUC-KR; save it as UTF-8"
)


def decode(content: bytes) -> str:
    """The text of a file in UTF-8, UTF-16 or Windows-1252, with any line ends."""
    encodings = [name for mark, name in _MARKS if content.startswith(mark)][:1]
    if not encodings and b"\0" in content[:2]:
        encodings = ["utf-16-be" if content[0] == 0 else "utf-16-le"]
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        if "\0" in text:
            continue
        text = re.sub(r"\r+\n|\r", "\n", text.lstrip("\ufeff").rstrip("\x1a"))
        if _ISO_2022.search(text):
            raise InputError(_OTHER_ENCODING)
        if encoding == "cp1252":
            _check_windows_1252(text)
        return text
    if encodings or b"\0" in content:
        raise InputError("is not a text file; save it as UTF-8")
    raise InputError(_OTHER_ENCODING)


def _check_windows_1252(text: str) -> None:
    """Refuse what only passes for that encoding. Comments do no harm, however they are read."""
    bare = _STRING_OR_COMMENT.sub(lambda part: "" if part[0].startswith("#") else part[0], text)
    if is_mostly_utf8(bare):
        raise InputError(
            "mixes UTF-8 with another encoding; retype any garbled letters and save it as UTF-8"
        )
    if is_misread(bare):
        raise InputError(_OTHER_ENCODING)


def parse(content: bytes) -> tuple[dict[str, Any], list[str]]:
    """The file's values, and the faults of lines that had to be mended to get at them."""
    if len(content) > MAX_BYTES:
        raise InputError(f"is too large; the limit is {MAX_BYTES // 10**6} MB")
    text = decode(content)
    _check_nesting(text)
    lines = text.split("\n")
    faults: list[str] = []
    while len(faults) < MAX_SYNTAX_FAULTS:
        try:
            return tomllib.loads("\n".join(lines) + "\n"), faults
        except ValueError as error:
            place = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)$", str(error))
            if not (place and place[1]):
                faults.append(f"is not valid TOML: {str(error).split(';')[0]}")
                break
            number = int(place[1])
            advice, mended = _mend(lines[number - 1], str(error)[: place.start()])
            faults.append(f"line {number}: {advice}")
            if mended is None:
                break
            lines[number - 1] = mended
    raise InputError("\n".join(faults))


def _check_nesting(text: str) -> None:
    bare = _STRING_OR_COMMENT.sub("s", text)
    depth = 0
    too_deep = InputError(f"is nested too deeply; the limit is {MAX_NESTING} levels")
    for bracket in re.findall(r"[][{}]", bare):
        depth += 1 if bracket in "[{" else -1
        if depth > MAX_NESTING:
            raise too_deep
    if any(part.count(".") > MAX_NESTING for part in re.split(r"[][{},=\n]", bare)):
        raise too_deep


def _mend(line: str, complaint: str) -> tuple[str, str | None]:
    """What is wrong with a line, and a line with which to go on, if there is one."""
    key = line.partition("=")[0].strip()[:60]
    if complaint.startswith(("Cannot overwrite", "Cannot declare", "Duplicate")):
        whole_line = "=" in line and not complaint.startswith("Duplicate")
        if whole_line:
            return f"the key {key} is repeated; keep one of them", ""
        return f"a key or table is repeated in {shown(line.strip())}; keep one of them", None
    hidden = _STRING_OR_COMMENT.sub(lambda m: "#" * len(m[0]), line)  # same columns as the line
    if re.search("[“”„‘’‚«»]", hidden) and not re.search(r"\d’\d", hidden):
        straight = re.sub("[“”„‘’‚«»]", '"', line)
        return f"curly quotes; use straight ones: write {straight.strip()[:80]}", straight
    if odd := re.search(r"[^\S \t]|[\u200b\ufeff]", hidden):
        plain = line[: odd.start()] + " " + line[odd.end() :]
        return f"an invisible character (U+{ord(odd[0]):04X}); type a plain space", plain
    for match in _VALUE.finditer(hidden[:2000]):
        name = match[1]
        value = match[2].strip()
        if value and not _is_toml(value):
            advice, stand_in = _value_advice(value)
            mended = line[: match.start(2)] + stand_in + line[match.end(2) :]
            return f"{name} = {value[:40]}: {advice}", mended
    return f"{complaint[0].lower()}{complaint[1:]} in {shown(line.strip())}", None


def _is_toml(value: str) -> bool:
    try:
        tomllib.loads(f"key = {value}")
    except ValueError:
        return False
    return True


def _value_advice(value: str) -> tuple[str, str]:
    """The right form of a value that is not TOML, and that form."""
    if value.lower() in ("true", "false"):
        return f"write {value.lower()}, in lower case", value.lower()
    advice = number_advice(value)
    digits = re.match(r"[-+−–]?[\d.,]*\d\.?(?:[eE][-+]?\d+)?", re.sub(r"['’\s]", "", value))
    if digits:
        text = re.sub("[−–]", "-", digits[0]).replace(",", ".")
        number = repr(float(text.replace(".", "") if text.count(".") > 1 else text))
        return advice or "write one plain number, such as 0.5, 25 or 2.1e8", number
    words = re.sub(r'["\\]', "", value)
    return f'text needs double quotes: write "{words[:40]}"', f'"{words}"'
