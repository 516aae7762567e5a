"""What a calculation report holds, as the cells of a notebook."""

import hashlib
from collections.abc import Iterator
from typing import Any, NamedTuple

from stuessi import __version__
from stuessi.files.toml import decode
from stuessi.model.combined import Combinations
from stuessi.model.result import Result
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
        self.solved, self.model, self.method = solved, solved.model, METHODS[solved.model.kind]
        self.theory = getattr(solved, "theory", "")
        self.argument = repr(self.theory) if self.theory else ""
        self.traffic = bool(getattr(self.model, "traffic", None))
        self.everything = "solved" + ", envelope" * self.traffic
        self.result, self.chosen = solved, ""
        if isinstance(solved, Combinations):
            self.chosen = _leading(solved)
            self.result = solved.combinations[self.chosen]
        self.under = f" under {verbatim(self.chosen)}" * bool(self.chosen)

    def cells(self, name: str, content: bytes) -> Iterator[Cell]:
        by = f", by the theory *{self.theory}*" if self.theory else ""
        yield _text(f"# {verbatim(title_of(self.solved))}")
        yield from self._solving(content)
        yield Cell("tables.title_block(model)")
        yield _text(f"{self.method['name']}{by}. {_PURPOSE}")
        yield from self._governing()
        yield from self._structure()
        yield from self._combinations() if self.chosen else ()
        yield from self._results()
        yield from self._envelope() if self.traffic else ()
        yield from self._hangers()
        yield from self._modes()
        yield from self._theories() if len(self.model._compared()) > 1 else ()
        yield _text("## Checks")
        caption = "Equilibrium: what is left over, as a fraction of the largest term."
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
        yield Cell(solving + f"\nenvelope = model.envelope({self.argument})" * self.traffic)

    def _governing(self) -> Iterator[Cell]:
        yield _text("## What governs")
        yield Cell(f"tables.cautions({self.everything})")
        caption = (
            "The extremes in each member and support. Reactions act on the structure, and are "
        )
        caption += "positive upwards and to the right."
        traffic = " The traffic acts in place of the loads, unfactored." * self.traffic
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
        method, theory = self.method, self.theory
        used = f"**{theory.capitalize()} theory.** {method['theories'][theory]}" if theory else ""
        yield _text(f"## Method\n\n{method['method']}\n\n{used}\n\nSource: {method['source']}")

    def _combinations(self) -> Iterator[Cell]:
        yield _text(
            "## Combinations\n\nEach is solved whole, since the cases' effects do not add up."
            + " The dead-load state stays as it was built. What a factor adds to the dead load "
            "acts as a uniform load on the finished structure, and so bends the girder."
            * bool(self.model._dead_loads())
        )
        caption = "The worst value of each quantity; a star marks the combination that governs."
        yield Cell("tables.combinations(solved)", caption)
        yield Cell("solved.plot()", "The results of every combination.")
        yield Cell("tables.reactions(solved)", "The reactions under each combination.")

    def _results(self) -> Iterator[Cell]:
        result, kind = self.result, self.model.kind
        yield _text(f"## Results{self.under}")
        yield Cell("tables.summary(result)", f"The main values{self.under}.")
        if getattr(result, "reactions", None):
            bent = (
                "The deflected shape, enlarged, and the"
                if kind != "arch-rib" or getattr(self.model, "EI_in_plane", None)
                else "The"
            )
            yield Cell("sketch(result)", f"{bent} reactions in the plane of the drawing.")
            if not self.chosen:
                yield Cell("tables.reactions(result)", "The reactions.")
        yield Cell("result.plot()", "The results along the structure.")
        for span in result.members():
            where = f" of the {span} span" * bool(span)
            yield Cell(f"tables.stations(result, {span!r})", f"Values{where}, with their peaks.")
        if kind == "frame-bridge":
            yield Cell("tables.legs(result)", "Moments in the legs; tension inside is positive.")
        for field, caption in _RIB if kind == "arch-rib" else ():
            if field not in result.plotted:
                yield Cell(f"result.plot(field={field!r})", caption)

    def _envelope(self) -> Iterator[Cell]:
        yield _text(
            "## Envelope\n\nThe traffic takes the place of the file's loads. Each value comes "
            "from a full solution under its own load pattern, since loads do not superpose."
        )
        yield Cell("envelope.plot()", "The extremes under traffic.")
        caption = "Extremes under traffic, with the stretches that it covers."
        yield Cell("tables.governing_loads(envelope)", caption)
        for span in self.result.members():
            span = span or "main"
            yield Cell(f"tables.stations(envelope, {span!r})", f"The envelope of the {span} span.")

    def _hangers(self) -> Iterator[Cell]:
        members = self.result.members()
        posts = getattr(self.result, "post_forces", None) is not None
        if posts or any(hasattr(member, "hanger_forces") for member in members.values()):
            word = "Post" if posts and getattr(self.model, "girder", "") != "tie" else "Hanger"
            yield _text(f"## {word} schedule")
            for span in members:
                where = f" of the {span} span" * bool(span)
                yield Cell(
                    f"tables.hangers(solved, {span!r}{', envelope' * self.traffic})",
                    f"The {word.lower()}s{where}. Lengths reach to the girder's axis, and forces "
                    "include the dead load.",
                )

    def _modes(self) -> Iterator[Cell]:
        result = self.result
        if getattr(self.model, "mass", None):
            yield _text("## Vibration\n\nIn the bridge's plane, about the dead-load state.")
            solving = f"vibration = model.vibration({self.argument})"
            yield Cell(f"{solving}\ntables.summary(vibration)", "Natural frequencies.")
            yield Cell("vibration.plot()", "The first three modes.")
            yield Cell("tables.cautions(vibration) if vibration.warnings else None")
        for field, heading, caption in _MODES:
            modes: Any = getattr(result, field, None)
            if modes is not None and len(modes) and field not in result.plotted:
                yield _text(f"## {heading}")
                yield Cell(f"result.plot(field={field!r})", caption)

    def _theories(self) -> Iterator[Cell]:
        yield _text(f"## The theories side by side{self.under}")
        remarks = f"tables.remarks(theories, {self.method['theories']!r})"
        yield Cell(f"theories = tables.every_theory(result.model)\n{remarks}")
        yield Cell("tables.side_by_side(theories)", "The main values by theory.")
        if "moment" in self.result.plotted:
            yield Cell("diagrams(tables.solved(theories))", "The diagrams by theory.")


_RIB = (
    ("axial_force", "The axial force in the rib."),
    ("in_plane_moment", "The moment in the arch's plane."),
)
_MODES = (
    ("modes", "Buckling", "The buckling modes."),
    ("in_plane_modes", "Buckling in the plane", "The vertical movement in each buckling mode."),
    ("vibration_modes", "Lateral vibration", "The modes of vibration under load."),
)


def _leading(combined: Combinations) -> str:
    """The combination that bends the structure most; without a moment, the first that governs."""
    rows = combined.governing()
    rows = [row for row in rows if row.quantity in ("moment", "in-plane moment")] or rows[:1]
    peaks = [peak for row in rows for peak in (row.max, row.min) if peak]
    return (
        max(peaks, key=lambda p: abs(p.value)).cause if peaks else next(iter(combined.combinations))
    )


def _text(markdown: str) -> Cell:
    return Cell(markdown, runs=False)
