"""What a calculation report holds, as the cells of a notebook."""

import hashlib
from collections.abc import Iterator
from typing import NamedTuple

from stuessi import __version__
from stuessi.bridges.traffic.results import Envelope
from stuessi.files.toml import decode
from stuessi.model.quantities import MOMENT
from stuessi.model.result import Result
from stuessi.model.structure import Structure
from stuessi.model.wording import THEORY_LABELS
from stuessi.publish import sheets
from stuessi.publish.drift.series import digest_of
from stuessi.publish.job import HIGHEST_FREQUENCY, Job
from stuessi.publish.report.figures import PLOTS
from stuessi.publish.report.method import METHODS, method_of
from stuessi.publish.tables import verbatim

_SETUP = """\
%load_ext stuessi.publish.notebook
import stuessi
from stuessi.publish import report_tables as tables
from stuessi.publish.job import Job
from stuessi.publish.report import job_tables"""

_PURPOSE = (
    "No design code is applied: the factors and the limits are those of the input. The results are "
    "for study, preliminary design and independent checks."
)
_LISTS = {
    "loads": "The loads.",
    "distributed_loads": "The line loads.",
    "traffic.axles": "The axles of the vehicle.",
    "limits": "The limits: the greatest magnitudes that are allowed.",
}


class Cell(NamedTuple):
    """Markdown, or code that `runs` and may show a table or a figure."""

    source: str
    caption: str = ""
    runs: bool = True
    solves: bool = False
    """Whether it only makes `model` and `job`, so that one who has them may skip it."""
    draws: bool = False
    """Whether it shows a figure. It then needs no names but `model`, `job` and the `PLOTS`."""
    imports_plots: bool = False
    """Whether only the cells that draw need it."""

    @property
    def picture(self) -> str:
        """The name of the file for its figure."""
        return f"{digest_of(self.source)}.svg"


_STRUCTURE = Cell(
    "sketch(model, loads=False)", "The structure. Heights may be exaggerated.", draws=True
)
_LOAD_CASES = Cell("load_cases(model)", "The load cases, unfactored.", draws=True)
_MODES = Cell("mode_shapes(job.vibration)", "The modes.", draws=True)


def figures_of_the_input(model: Structure) -> list[Cell]:
    """Those of a report's figures that can be drawn before any load is solved for."""
    figures = [_STRUCTURE]
    if model._load_rows():
        figures.append(_LOAD_CASES)
    if "vibration" in model._analyses():
        figures.append(_MODES)
    return figures


def title_of(model: Structure) -> str:
    """Its title, or else the name of its kind."""
    return model.title.strip() or str(METHODS[model.kind]["name"])


def cells(job: Job, name: str, content: bytes) -> Iterator[Cell]:
    """The report on a `job`, which came from the file `name` with that `content`."""
    lines = "".join(f"    {line!r}\n" for line in decode(content).splitlines(keepends=True))
    theory = job.results[0]._theory()
    yield _text(f"# {verbatim(title_of(job.model))}")
    yield Cell(_SETUP)
    yield Cell(PLOTS, imports_plots=True)
    yield Cell(
        f"model = stuessi.load_text(\n{lines})\njob = Job(model, {theory or None!r})", solves=True
    )
    yield from _first_page(job, theory)
    yield from _loads(job)
    if job.utilisations:
        yield _text("## What governs")
        if any(one.parts for one in job.utilisations):
            caption = "The magnitudes that act together in each sum of axial force and moment."
            yield Cell("job_tables.sums_of_shares(job)", caption)
        yield from _governing(job)
    if job.combined:
        yield from _combinations(job)
    for case in job.governing:
        yield from _in_full(job, case)
    yield from _schedules(job)
    yield from _vibration(job)
    yield from _theories(job)
    yield from _input_and_method(job, theory)
    yield _text(
        f"Computed by Stuessi {__version__} from {verbatim(name)}, whose SHA-256 is\n\n"
        f"```text\n{hashlib.sha256(content).hexdigest()}\n```"
    )


def _first_page(job: Job, theory: str) -> Iterator[Cell]:
    kind = METHODS[job.model.kind]["name"]
    yield Cell("job_tables.title_block(model)")
    yield _text(
        f"{kind}; theory: {THEORY_LABELS[theory]}. {_PURPOSE}" if theory else f"{kind}. {_PURPOSE}"
    )
    yield _STRUCTURE
    if job.utilisations:
        yield Cell("job_tables.verdict(job)")
        caption = "Utilisations, rounded up. Forces are totals."
        has_sum = any(one.quantity == "axial_and_moment" for one in job.utilisations)
        if has_sum:
            caption += " Axial force and moment is the sum of their shares at one section"
            under_traffic = any(isinstance(one, Envelope) for one in job.cases.values())
            caption += ", under every governing pattern of traffic." if under_traffic else "."
        yield Cell("job_tables.utilisations(job)", caption)
    yield Cell("job_tables.lowest_frequencies(job)")
    yield _text("### Warnings and assumptions")
    yield Cell("job_tables.cautions(job)")
    if not job.utilisations:
        yield from _governing(job)


def _governing(job: Job) -> Iterator[Cell]:
    for state, rows in job.ranges.items():
        if not rows:
            continue
        caption = f"What governs {sheets.state_in_words(state)}." if state else "What governs."
        if not job.combined and len(job.cases) > 1:
            caption += " The traffic acts in place of the loads."
        if not job.combined and "envelope" in job.model._analyses():
            caption += " Nothing is factored."
        yield Cell(f"job_tables.governing(job, {state!r})", caption)


def _loads(job: Job) -> Iterator[Cell]:
    model = job.model
    if not (model._load_rows() or model.limits):
        return
    yield _text("## Loads and limits" if model.limits else "## Loads")
    yield _text(METHODS[model.kind]["signs"])
    if model._load_rows():
        yield _LOAD_CASES
    for key, caption in _LISTS.items():
        if key in sheets.lists_of(model):
            yield Cell(f"job_tables.entries(model, {key!r})", caption)


def _combinations(job: Job) -> Iterator[Cell]:
    model = job.model
    text = "Each is solved whole, since the cases' effects do not add up."
    if any(load.case is None for loads in model._load_lists().values() for load in loads):
        text += " A load without a case is in each of them, unfactored."
    if model._dead_loads() and any(
        one._dead_factor() not in (None, 1) for one in model.combinations
    ):
        text += (
            " The dead-load state stays as it was built: what a factor adds to the dead load acts "
            "as a uniform load on the finished structure."
        )
    if any(map(model._traffic_factor, model.combinations)):
        text += (
            " One with traffic is an envelope: each of its values comes from a full solution, with "
            "the factored traffic placed for that value on top of the other loads."
        )
    if len(job.governing) < len(job.cases):
        text += " Only those that govern anything get a section of their own."
    yield _text(f"## Combinations\n\n{text}")
    yield Cell("job_tables.factors(model)", "The factors of each combination.")
    if len(job.cases) > 1:
        caption = "The worst value of each quantity; a star marks the combination that governs."
        yield Cell("tables.combinations(job.combined)", caption)
        yield _figure(
            f"diagrams(job.combined{_upright(model)})", "The results of every combination."
        )
    if len(job.governing) < len(job.cases):
        yield Cell("job_tables.reactions(job)", "The reactions under each combination.")


def _in_full(job: Job, name: str) -> Iterator[Cell]:
    result = job.cases[name]
    under = verbatim(name) if job.combined else f"the {name}"
    yield _text(f"## Results under {under}" if result._reactions() else "## Results")
    case = f"job.cases[{name!r}]"
    yield Cell(f"result = {case}")
    if isinstance(result, Envelope):
        yield _figure(f"{case}.plot()", f"The girder's envelope under {under}.")
        caption = (
            f"Each extreme under {under}, with the loaded lengths that cause it, the moment M and "
            "shear V at the same section, and the horizontal force H."
        )
        yield Cell("job_tables.patterns(result)", caption)
        for key, detail in result._details().items():
            yield Cell(f"tables.detail(result, {key!r})", detail.caption)
    else:
        yield from _one_case(result, case)
    if result._reactions():
        yield Cell("tables.reactions(result)", f"The reactions on the structure under {under}.")
    for span in result.members():
        where = f" of the {span} span" if len(result.members()) > 1 else ""
        yield Cell(f"tables.stations(result, {span!r})", f"Values{where} under {under}.")


def _one_case(result: Result, case: str) -> Iterator[Cell]:
    """`case` is the code that gives the `result`."""
    upright = _upright(result.model)
    signs = ""
    if result._has_other_signs():
        signs = ", like the diagrams for those signs of the imperfection that bend it most"
    yield Cell("job_tables.main_values(result)", f"The main values{signs}.")
    for name, detail in result._details().items():
        if name != "modes":
            yield Cell(f"tables.detail(result, {name!r})", detail.caption)
    if result._reactions():
        caption = "The reactions in the plane of the drawing"
        if result._shows_deflected_shape():
            caption += ", and the deflected shape, magnified"
        yield _figure(f"sketch({case})", f"{caption}.")
    yield _figure(f"diagrams({case}{upright})", "The results along the structure.")
    member = next(iter(result.members().values()))
    buckling = [family for family, shapes in member._modes().items() if len(shapes)]
    for quantity in (*result._also_plotted(), *buckling):
        if quantity not in result._plotted() and quantity.key != "vibration_modes":
            caption = f"The {quantity.name.label}{'s' if quantity in buckling else ''}."
            yield _figure(f"diagrams({case}, field={quantity.key!r}{upright})", caption)


def _schedules(job: Job) -> Iterator[Cell]:
    spans = job.hung_spans()
    if not spans:
        return
    word = job.model._hangers(spans[0]).word
    yield _text(f"## {word.capitalize()} schedule")
    for span in spans:
        where = f" of the {span} span" if len(spans) > 1 else ""
        caption = (
            f"The {word}s{where}. Lengths reach to the girder's axis; forces include the dead load"
        )
        is_filtered = any(one.limit_state for one in job.model.combinations)
        caption += ", and are from the ultimate limit state." if is_filtered else "."
        yield Cell(f"job_tables.schedule(job, {span!r})", caption)
    if job.unfactored._unfactored_only():
        yield Cell("job_tables.lengths(job)", "The cable, from the unfactored dead load.")


def _vibration(job: Job) -> Iterator[Cell]:
    if job.vibration:
        caption = job.vibration._details()["modes"].caption
        yield _text(
            "## Vibration\n\nIn the bridge's plane, about the unfactored dead-load state; all "
            f"modes up to {HIGHEST_FREQUENCY:g} Hz, and at least three. In resonance a line load "
            "$p$ gives the acceleration $p$ · modal load / (2 $\\zeta$ · modal mass), for a "
            "damping ratio $\\zeta$."
        )
        yield Cell("job_tables.frequencies(job)", caption)
        yield _MODES
    elif job.frequencies():
        yield _text(f"## Vibration\n\n{_loads_while_vibrating(job)}")
        yield Cell("job_tables.frequencies(job)", "The lowest natural frequencies in each plane.")
        if any("lateral" in column.values for column in job.frequencies()):
            code = "job.unfactored.plot(field='vibration_modes')"
            yield _figure(code, "The lateral modes of vibration.")


def _loads_while_vibrating(job: Job) -> str:
    loads = [load for table in job.unfactored.model._load_lists().values() for load in table]
    if not loads:
        return "Without load. A rib in compression has lower frequencies."
    if not job.model.combinations:
        return "Under all the loads."
    cases = dict.fromkeys(verbatim(load.case or "those without a case") for load in loads)
    return f"Under the loads that stand in every combination, unfactored: {', '.join(cases)}."


def _theories(job: Job) -> Iterator[Cell]:
    model = job.model
    if len(model._compared()) < 2:
        return
    name, result = job.leading
    text = "## The theories side by side"
    if isinstance(job.cases[name], Envelope):
        under = verbatim(name) if job.combined else "traffic"
        text += f"\n\nUnder the loads that give the main span its largest moment under {under}."
    elif job.combined:
        text += f"\n\nUnder {verbatim(name)}."
    yield _text(text)
    meanings = METHODS[model.kind]["theories"]
    yield Cell(f"tables.remarks(job.theories, {meanings!r})")
    yield Cell("tables.side_by_side(job.theories)", "The main values by theory.")
    if MOMENT in result._plotted():
        yield _figure("diagrams(job.solved_theories)", "The diagrams by theory.")


def _input_and_method(job: Job, theory: str) -> Iterator[Cell]:
    model = job.model
    yield _text("## Input")
    yield Cell("tables.single_inputs(model)", "Every single value of the input, defaults included.")
    for key in sheets.lists_of(model):
        if key not in _LISTS and key != "combinations":
            yield Cell(f"job_tables.entries(model, {key!r})", f"The list `{key}`.")

    method = METHODS[model.kind]
    paragraphs = ["## Method", method_of(model)]
    if not (model._load_rows() or model.limits):
        paragraphs.append(method["signs"])
    if theory:
        paragraphs.append(f"**Theory: {THEORY_LABELS[theory]}.** {method['theories'][theory]}")
    yield _text("\n\n".join([*paragraphs, f"Source: {method['source']}"]))
    name, result = job.leading
    if result.residuals():
        under = f" under {verbatim(name)}" if job.combined else ""
        caption = f"Equilibrium residuals{under}, each as a fraction of its sum's largest term."
        yield Cell("tables.residuals(job.leading[1])", caption)


def _upright(model: Structure) -> str:
    return ", upright=True" if model._stands_on() else ""


def _figure(source: str, caption: str) -> Cell:
    return Cell(source, caption, draws=True)


def _text(markdown: str) -> Cell:
    return Cell(markdown, runs=False)
