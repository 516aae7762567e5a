"""From the outputs of a cell to their readings. A media type that is unknown is read too."""

import base64
import json
import re
from collections.abc import Iterable, Mapping
from typing import Any

from stuessi.publish.drift import markup
from stuessi.publish.drift.bitmaps import read_bitmaps
from stuessi.publish.drift.numbers import MIME
from stuessi.publish.drift.series import RECORD, Reading, Series, decode, digest_of, series_of
from stuessi.publish.drift.text import read_stderr, read_text
from stuessi.publish.drift.trees import read_chart, read_json

Output = Mapping[str, Any]

_CHART = re.compile(r"application/vnd\.(plotly|vega)")
_BARE_OBJECT = re.compile(r"<[\w.]+( object)?( at 0x\w+)?>")
_BASE64 = re.compile(r"[A-Za-z0-9+/\n]{16,}={0,2}\n?")


def read_outputs(outputs: Iterable[Output]) -> list[Reading]:
    """Each stream is one reading, however the kernel has cut it into messages."""
    streams = {"stdout": "", "stderr": ""}
    shown: list[Reading] = []
    for output in outputs:
        if output["output_type"] == "stream":
            streams[output["name"]] += output["text"]
        elif output["output_type"] == "error":
            shown.append(read_text("error", f"{output['ename']}: {output['evalue']}"))
        else:
            shown += _read_display(output)
    printed = [read_text("printed text", streams["stdout"]), read_stderr(streams["stderr"])]
    return [reading for reading in [*printed, *shown] if reading.series or reading.omitted]


def media(output: Output) -> dict[str, Any]:
    """What an output holds, by media type. `glue` hides one behind a prefix to each type."""
    prefix = output.get("metadata", {}).get("scrapbook", {}).get("mime_prefix", "")
    return {kind.removeprefix(prefix): value for kind, value in output.get("data", {}).items()}


def _read_display(output: Output) -> list[Reading]:
    data = media(output)
    if RECORD in data:
        readings = decode(data[RECORD])
        if readings and readings[0].partial:
            readings[0].include(_read_visible(data, rounded=False))
            readings[0].partial = False
    elif MIME in data:
        readings = [_read_declared(data[MIME])]
        readings[0].include(_read_visible(data, rounded=True))
    else:
        readings = [_read_visible(data, rounded=False)]
    name = output.get("metadata", {}).get("scrapbook", {}).get("name")
    if name and name not in [series.name for series in readings[0].series]:
        readings[0].series.append(Series("glued as", [str(name)]))
    return readings


def _read_declared(text: str) -> Reading:
    """The unrounded numbers that a table of this package gives with its text."""
    columns = [json.loads(line) for line in text.split("\n") if line]
    return Reading("table", [series_of(name, values, mixed=True) for name, values in columns])


def _read_visible(data: Mapping[str, Any], rounded: bool) -> Reading:
    """All forms of an output as one reading, which is named after the richest."""
    kinds = [kind for kind in sorted(data) if kind not in (RECORD, MIME, "text/plain")]
    if charts := [kind for kind in kinds if _CHART.match(kind)]:
        return read_chart(data[charts[0]])  # its other forms only draw the same data
    if "text/plain" in data and not (kinds and _BARE_OBJECT.fullmatch(data["text/plain"])):
        kinds.append("text/plain")
    forms = [_read_form(kind, data[kind], rounded) for kind in kinds]
    reading = Reading(forms[0].kind if forms else "text")
    for form in forms:
        reading.include(form)
    return reading


def _read_form(kind: str, content: Any, rounded: bool) -> Reading:
    if not isinstance(content, str):
        return read_json(content)
    if kind == "text/markdown":
        return markup.read_markdown(content, rounded)
    if kind == "text/html":
        return markup.read_markup("HTML", content, rounded)
    if kind == "image/svg+xml":
        return markup.read_markup("SVG", content)
    if kind.endswith("javascript"):
        return markup.read_script(content)
    if kind.startswith("text/") or not _BASE64.fullmatch(content):
        names = {"text/plain": "text", "text/latex": "LaTeX"}
        return read_text(names.get(kind, kind), content, rounded)
    if kind.startswith("image/"):
        return Reading("bitmap", [read_bitmaps("bitmap", [base64.b64decode(content + "==")])])
    return Reading(kind, [Series(kind, [], digest=digest_of(content.replace("\n", "")))])
