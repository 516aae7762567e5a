"""What a calculation report holds, as the cells of a notebook."""

import hashlib
from collections.abc import Iterator
from typing import NamedTuple

from stuessi import __version__
from stuessi.files.toml import decode
from stuessi.model.combined import Combinations
from stuessi.model.quantities import MOMENT
from stuessi.model.result import Result
from stuessi.model.wording import THEORY_LABELS
from stuessi.publish.report import METHODS
from stuessi.publish.tables import verbatim

_SETUP = """\
%load_ext stuessi.publish.notebook
import warnings

import stuessi
from stuessi.plots import diagrams, sketch
from stuessi.publish import report_tables as tables

warnings.simplefilter("ignore", stuessi.StuessiWarning)  # the report lists them"""

_PURPOSE = (
    "These results are for study, preliminary design and independent checks. No design code or "
    "check of strength has been applied, and no load factor but those of the file."
)


class Cell(NamedTuple):
    """Markdown, or code that `runs` and may show a table or a figure."""

    source: str
    caption: str = ""
    runs: bool = True


def title_of(result: Result) -> str:
    """The model's title, or else the name of its kind."""
    return result.model.title.strip() or str(METHODS[result.model.kind]["name"])


def cells(solved: Result, name: str, content: bytes) -> Iterator[Cell]:
    """The report on what was `solved`, which came from the file `name` with that `content`."""
    return _Report(solved).cells(name, content)


class _Report:
    """In its cells `solved` is the file's loads or its combinations, and `result` one of those."""

    def __init__(self, solved: Result) -> None:
        self.solved = solved
        self.model = solved.model
        self.method = METHODS[solved.model.kind]
        self.theory = solved._theory()
        self.argument = repr(self.theory) if self.theory else ""
        self.traffic = "envelope" in self.model._analyses()
        self.and_envelope = ", envelope" if self.traffic else ""
        self.everything = f"solved{self.and_envelope}"
        self.result = solved
        self.chosen = ""
        self.under = ""
        if isinstance(solved, Combinations):
            self.chosen = _leading(solved)
            self.result = solved.combinations[self.chosen]
            self.under = f" under {verbatim(self.chosen)}"

    def cells(self, name: str, content: bytes) -> Iterator[Cell]:
        by = f"; theory: {THEORY_LABELS[self.theory]}" if self.theory else ""
        yield _text(f"# {verbatim(title_of(self.solved))}")
        yield from self._solving(content)
        yield Cell("tables.title_block(model)")
        yield _text(f"{self.method['name']}{by}. {_PURPOSE}")
        yield from self._governing()
        yield from self._structure()
        if self.chosen:
            yield from self._combinations()
        yield from self._results()
        if self.traffic:
            yield from self._envelope()
        yield from self._hangers()
        yield from self._modes()
        if len(self.model._compared()) > 1:
            yield from self._theories()
        yield _text("## Equilibrium residuals")
        caption = "What each sum leaves over, as a fraction of the largest term."
        yield Cell("tables.residuals(solved)", caption)
        yield _text(
            f"Computed by Stuessi {__version__} from {verbatim(name)}, whose SHA-256 is\n\n"
            f"```text\n{hashlib.sha256(content).hexdigest()}\n```"
        )

    def _solving(self, content: bytes) -> Iterator[Cell]:
        yield Cell(_SETUP)
        lines = "".join(f"    {line!r}\n" for line in decode(content).splitlines(keepends=True))
        yield Cell(f"model = stuessi.load_text(\n{lines})")
        solving = f"solved = result = model.solve({self.argument})"
        if self.chosen:
            solving = f"solved = model.solve_combinations({self.argument})\n"
            solving += f"result = solved.combinations[{self.chosen!r}]"
        if self.traffic:
            solving += f"\nenvelope = model.envelope({self.argument})"
        yield Cell(solving)

    def _governing(self) -> Iterator[Cell]:
        yield _text("## What governs")
        yield Cell(f"tables.cautions({self.everything})")
        caption = (
            "The extremes in each member and support. Reactions act on the structure, and are "
        )
        caption += "positive upwards and to the right."
        traffic = " The traffic acts in place of the loads, unfactored." if self.traffic else ""
        if self.chosen and traffic:  # factored and unfactored values are not to be compared
            yield Cell("tables.governing(solved)", caption)
            yield Cell("tables.governing(envelope)", f"The same under traffic.{traffic}")
        else:
            yield Cell(f"tables.governing({self.everything})", caption + traffic)
        yield Cell(f"tables.notes({self.everything})")

    def _structure(self) -> Iterator[Cell]:
        yield _text(f"## Structure and loads\n\n{self.method['signs']}")
        caption = "The structure with its loads and positive directions; heights are not to scale."
        yield Cell("sketch(model)", caption)
        yield Cell("tables.inputs(model)", "Every input, defaults included.")
        if self.chosen:
            caption = "The combinations. A load without a case is in each of them, unfactored."
            yield Cell("tables.factors(model)", caption)
        method = self.method
        theory = self.theory
        used = ""
        if theory:
            used = f"**Theory: {THEORY_LABELS[theory]}.** {method['theories'][theory]}"
        yield _text(f"## Method\n\n{method['method']}\n\n{used}\n\nSource: {method['source']}")

    def _combinations(self) -> Iterator[Cell]:
        text = "## Combinations\n\nEach is solved whole, since the cases' effects do not add up."
        if self.model._dead_loads():
            text += (
                " The dead-load state stays as it was built. What a factor adds to the dead load "
                "acts as a uniform load on the finished structure, and so bends the girder."
            )
        yield _text(text)
        caption = "The worst value of each quantity; a star marks the combination that governs."
        yield Cell("tables.combinations(solved)", caption)
        yield Cell("solved.plot()", "The results of every combination.")
        yield Cell("tables.reactions(solved)", "The reactions under each combination.")

    def _results(self) -> Iterator[Cell]:
        result = self.result
        yield _text(f"## Results{self.under}")
        yield Cell("tables.summary(result)", f"The main values{self.under}.")
        if result._reactions():
            caption = "The reactions in the plane of the drawing"
            if result._shows_deflected_shape():
                caption += ", and the deflected shape, magnified"
            yield Cell("sketch(result)", f"{caption}.")
            if not self.chosen:
                yield Cell("tables.reactions(result)", "The reactions.")
        yield Cell("result.plot()", "The results along the structure.")
        for span in result.members():
            caption = f"Values{_of(span)}, with their peaks."
            yield Cell(f"tables.stations(result, {span!r})", caption)
        for name, detail in result._details().items():
            yield Cell(f"tables.detail(result, {name!r})", detail.caption)
        for quantity in result._also_plotted():
            if quantity not in result._plotted():
                yield Cell(f"result.plot(field={quantity.key!r})", f"The {quantity.name.label}.")

    def _envelope(self) -> Iterator[Cell]:
        yield _text(
            "## Envelope\n\nThe traffic takes the place of the file's loads. Each value comes "
            "from a full solution under its own load pattern, since loads do not superpose."
        )
        yield Cell("envelope.plot()", "The extremes under traffic.")
        caption = "Extremes under traffic, with the loaded lengths."
        yield Cell("tables.governing_loads(envelope)", caption)
        for span in self.result.members():
            span = span or "main"
            yield Cell(f"tables.stations(envelope, {span!r})", f"The envelope of the {span} span.")

    def _hangers(self) -> Iterator[Cell]:
        spans = [span for span, member in self.result.members().items() if member._hanger_forces()]
        if not spans:
            return
        word = self.result._hangers(spans[0]).word
        yield _text(f"## {word.capitalize()} schedule")
        for span in spans:
            yield Cell(
                f"tables.hangers(solved, {span!r}{self.and_envelope})",
                f"The {word}s{_of(span)}. Lengths reach to the girder's axis, and forces include "
                "the dead load.",
            )

    def _modes(self) -> Iterator[Cell]:
        if "vibration" in self.model._analyses():
            yield _text("## Vibration\n\nIn the bridge's plane, about the dead-load state.")
            solving = f"vibration = model.vibration({self.argument})"
            yield Cell(f"{solving}\ntables.summary(vibration)", "Natural frequencies.")
            yield Cell("vibration.plot()", "The first three modes.")
            yield Cell("tables.cautions(vibration) if vibration.warnings else None")
        for member in self.result.members().values():
            for family, shapes in member._modes().items():
                if len(shapes) and family not in self.result._plotted():
                    yield _text(f"## {family.name.label.capitalize()}s")
                    caption = f"The {family.name.label}s, scaled to a peak of 1."
                    yield Cell(f"result.plot(field={family.key!r})", caption)

    def _theories(self) -> Iterator[Cell]:
        yield _text(f"## The theories side by side{self.under}")
        remarks = f"tables.remarks(theories, {self.method['theories']!r})"
        yield Cell(f"theories = tables.every_theory(result.model)\n{remarks}")
        yield Cell("tables.side_by_side(theories)", "The main values by theory.")
        if "moment" in self.result.plotted:
            yield Cell("diagrams(tables.solved(theories))", "The diagrams by theory.")


def _leading(combined: Combinations) -> str:
    """The combination that bends the structure most; without a moment, the first."""

    def largest_moment(name: str) -> float:
        effects = combined.combinations[name]._effects()
        moments = (e.magnitude() for e in effects if e.heading and e.dimension == MOMENT.dimension)
        return max(moments, default=0.0)

    return max(combined.combinations, key=largest_moment)


def _of(span: str) -> str:
    return f" of the {span} span" if span else ""


def _text(markdown: str) -> Cell:
    return Cell(markdown, runs=False)
