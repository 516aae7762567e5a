"""Widgets. An output holds only a random name, and the notebook the state that goes with it."""

import base64
from collections.abc import Iterator, Mapping
from typing import Any

from stuessi.publish.drift.bitmaps import read_bitmaps
from stuessi.publish.drift.outputs import read_outputs
from stuessi.publish.drift.series import RECORD, Reading, encode
from stuessi.publish.drift.text import PROGRESS_BAR
from stuessi.publish.drift.trees import read_chart

VIEW = "application/vnd.jupyter.widget-view+json"
STATE = "application/vnd.jupyter.widget-state+json"

_REFERENCE = "IPY_MODEL_"
_MACHINERY = ("_view_", "_model_module", "_dom_classes", "_esm", "_css", "msg_id", "outputs")
_STYLE = ("layout", "style")

Models = Mapping[str, Mapping[str, Any]]


def record_widgets(outputs: list[Any], models: Models) -> None:
    """Give each widget among the outputs the reading of its state, and of all that it holds."""
    for output in outputs:
        if view := output.get("data", {}).get(VIEW):
            reading = Reading("widget")
            for part in _parts(view["model_id"], models, set()):
                reading.include(part)
            output["data"][RECORD] = encode([reading])


def _parts(name: str, models: Models, seen: set[str]) -> Iterator[Reading]:
    if name not in models or name in seen:
        return
    seen.add(name)
    state = {
        key: value
        for key, value in sorted(models[name]["state"].items())
        if value not in (None, "") and key not in _STYLE and not key.startswith(_MACHINERY)
    }
    if PROGRESS_BAR.search(str(state.get("value"))):
        yield Reading("widget", omitted=["a progress bar"])
        return
    yield read_chart(state)
    for buffer in models[name].get("buffers", []):
        yield Reading("widget", [read_bitmaps("its bytes", [base64.b64decode(buffer["data"])])])

    outputs = models[name]["state"].get("outputs", [])
    for output in outputs:
        if view := output.get("data", {}).get(VIEW):
            yield from _parts(view["model_id"], models, seen)
    yield from read_outputs(output for output in outputs if VIEW not in output.get("data", {}))
    for child in _references(state):
        yield from _parts(child, models, seen)


def _references(value: Any) -> Iterator[str]:
    if isinstance(value, str) and value.startswith(_REFERENCE):
        yield value.removeprefix(_REFERENCE)
    elif isinstance(value, dict | list):
        for part in value.values() if isinstance(value, dict) else value:
            yield from _references(part)
