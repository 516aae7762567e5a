"""What a calculation report holds, as the cells of a notebook."""

import hashlib
from collections.abc import Iterator
from typing import Any

from nbformat.v4 import new_code_cell, new_markdown_cell

from stuessi import __version__
from stuessi.files.toml import decode
from stuessi.model.result import Result
from stuessi.publish.report import METHODS
from stuessi.publish.tables import verbatim

_SETUP = """\
%load_ext stuessi.publish.notebook
import warnings

import stuessi
from stuessi.plots import diagrams, sketch
from stuessi.publish import report_tables as tables
from stuessi.publish.notebook import values

warnings.simplefilter("ignore", stuessi.StuessiWarning)  # the report lists them"""

_PURPOSE = (
    "These results are for study, preliminary design and independent checks. No design code, "
    "load factor or check of strength has been applied."
)


def title_of(result: Result) -> str:
    """The model's title, or else the name of its kind."""
    return result.model.title.strip() or str(_method(result)["name"])


def cells(result: Result, name: str, content: bytes) -> Iterator[Any]:
    """The report on `result`, which came from the file `name` with that `content`."""
    method, theory = _method(result), getattr(result, "theory", None)
    argument, traffic = repr(theory) if theory else "", bool(getattr(result.model, "traffic", None))
    by = f", by the theory *{theory}*" if theory else ""
    yield _text(f"# {verbatim(title_of(result))}\n\n{method['name']}{by}. {_PURPOSE}")
    yield from _solving(content, argument, traffic)
    yield from _governing(traffic)
    yield from _structure(method, theory)
    yield from _results(result)
    yield from _modes(result, argument)
    if theory:
        yield from _theories(result, method["theories"])
    if traffic:
        yield from _envelope(result)
    yield from _checks(name, content)


def _solving(content: bytes, theory: str, traffic: bool) -> Iterator[Any]:
    yield _code(_SETUP)
    lines = "".join(f"    {line!r}\n" for line in decode(content).splitlines(keepends=True))
    yield _code(f"model = stuessi.load_text(\n{lines})")
    yield _code(
        f"result = model.solve({theory})" + f"\nenvelope = model.envelope({theory})" * traffic
    )


def _governing(traffic: bool) -> Iterator[Any]:
    yield _text("## Governing values")
    yield _code("result", "Governing values under the loads of the file.")
    if traffic:
        yield _code(
            "tables.governing_loads(envelope)",
            "Extremes under traffic, with the stretches that it covers.",
        )
        yield _code("values(envelope.summary()[:2])", "The cable's horizontal pull under traffic.")
    yield _code(f"tables.cautions(result{', envelope' * traffic})")


def _structure(method: Any, theory: str | None) -> Iterator[Any]:
    yield _text(f"## Structure and loads\n\n{method['signs']}")
    yield _figure(
        "sketch(model)",
        "The structure with its loads and positive directions; heights are not to scale.",
    )
    yield _code("tables.inputs(model)", "Every input, defaults included.")
    used = f"**{theory.capitalize()} theory.** {method['theories'][theory]}" if theory else ""
    yield _text(f"## Method\n\n{method['method']}\n\n{used}\n\nSource: {method['source']}")


def _envelope(result: Result) -> Iterator[Any]:
    yield _text(
        "## Envelope\n\nThe traffic takes the place of the file's loads. Each value comes "
        "from a full solution under its own load pattern, since loads do not superpose."
    )
    yield _figure("envelope.plot()", "The extreme moment, shear and deflection under traffic.")
    for span in result.members():
        span = span or "main"
        yield _code(f"tables.stations(envelope, {span!r})", f"The envelope of the {span} span.")


def _checks(name: str, content: bytes) -> Iterator[Any]:
    yield _text("## Checks")
    yield _code(
        "tables.residuals(result)",
        "Equilibrium: what is left over, as a fraction of the largest term.",
    )
    yield _text(
        f"Computed by Stuessi {__version__} from {verbatim(name)}, whose SHA-256 is\n\n"
        f"```text\n{hashlib.sha256(content).hexdigest()}\n```"
    )


def _results(result: Result) -> Iterator[Any]:
    yield _text("## Results")
    yield _figure("result.plot()", "The results along the structure.")
    for span in result.members():
        where = f" of the {span} span" * bool(span)
        yield _code(
            f"tables.stations(result, {span!r})",
            f"Values{where}. A place is listed twice where one jumps.",
        )
        if result.model.kind == "suspension-bridge":
            yield _code(
                f"tables.hangers(result, {span!r})", f"Hanger forces{where}, dead load included."
            )
    if result.model.kind == "frame-bridge":
        yield _code("tables.legs(result)", "Moments in the legs; tension inside is positive.")
    if result.model.kind == "arch-rib":
        yield _figure('result.plot(field="axial_force")', "The axial force in the rib.")
        yield _figure('result.plot(field="in_plane_moment")', "The moment in the arch's plane.")


def _modes(result: Result, theory: str) -> Iterator[Any]:
    if getattr(result.model, "mass", None):
        yield _text(
            "## Vertical vibration\n\nAbout the dead-load state; the mass moves only vertically."
        )
        yield _code(
            f"vibration = result.model.vibration({theory})\nvibration", "Natural frequencies."
        )
        yield _figure("vibration.plot()", "The first three modes.")
        yield _code("tables.cautions(vibration) if vibration.warnings else None")
    elif len(getattr(result, "frequencies", ())):
        yield _text("## Lateral vibration")
        yield _figure('result.plot(field="vibration_modes")', "The modes of vibration under load.")
    elif len(getattr(result, "modes", ())) and "modes" not in result.plotted:
        yield _text("## Buckling")
        yield _figure('result.plot(field="modes")', "The buckling modes.")


def _theories(result: Result, meanings: dict[str, str]) -> Iterator[Any]:
    yield _text("## The theories side by side")
    yield _code(f"theories = tables.every_theory(model)\ntables.remarks(theories, {meanings!r})")
    yield _code("tables.side_by_side(theories)", "Governing values by theory.")
    if "moment" in result.plotted:
        yield _figure("diagrams(tables.solved(theories))", "The diagrams by theory.")


def _method(result: Result) -> Any:
    return METHODS[result.model.kind]


def _text(markdown: str) -> Any:
    return new_markdown_cell(markdown)


def _code(source: str, caption: str = "", **look: Any) -> Any:
    name = "cell-" + hashlib.sha256(source.encode()).hexdigest()[:8]
    look |= {"figure": {"name": name, "caption": caption}} if caption else {}
    return new_code_cell(source, metadata={"tags": ["remove-input"], "mystnb": look})


def _figure(source: str, caption: str) -> Any:
    return _code(source, caption, image={"alt": caption})
