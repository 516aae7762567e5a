"""``stuessi.publish.report_tables``: a report's tables. Any of their text may be the user's.

Results are given to four significant digits.
"""

import math
from collections.abc import Sequence

import pandas as pd
from IPython.display import Markdown

from stuessi.bridges.traffic.results import Envelope
from stuessi.core.errors import StuessiError
from stuessi.model.combination import DEAD
from stuessi.model.combined import Combinations
from stuessi.model.display import signed_digits, with_unit
from stuessi.model.governing import Peak, Range, joined_notes, worst
from stuessi.model.result import Result
from stuessi.model.structure import TITLE_BLOCK, Input, Structure
from stuessi.model.wording import THEORY_LABELS, each_once
from stuessi.publish import excerpt, sheets
from stuessi.publish.job import Job, by_every_theory
from stuessi.publish.notebook import values
from stuessi.publish.report import schedule, traffic
from stuessi.publish.report.typeset import table_of
from stuessi.publish.tables import Table, verbatim

_MANY_INPUTS = 23
_LONGEST_KEY = 28
_LONGEST_VALUE = 40
"""So many inputs stand in two columns, unless one is longer than this."""


def title_block(model: Structure) -> Table | None:
    """Who made the calculation, for what and when, as far as the file says."""
    given = {key: [verbatim(text)] for key, text in model if key in TITLE_BLOCK and text}
    return Table(pd.DataFrame(given)) if given else None


def cautions(*results: Result) -> Markdown:
    """The results' warnings."""
    messages = each_once(*(result.warnings for result in results))
    paragraphs = (f"**Warning:** {verbatim(message)}." for message in messages)
    return Markdown("\n\n".join(paragraphs) or "The solver gave no warnings.")


def notes(*results: Result) -> Markdown | None:
    """What the results leave to be checked in another way."""
    every = each_once(*(result.notes for result in results))
    kept = joined_notes(every, results[0].model._supports().values(), _ranges(results))
    return Markdown("\n\n".join(f"**Note:** {verbatim(text)}." for text in kept)) if kept else None


def governing(*results: Result) -> Table:
    """What sizes each member and support: its extremes, where they are, and under what."""
    has_causes = len(results) > 1 or isinstance(results[0], Combinations)

    def cells(peak: Peak | None) -> list[str]:
        found = (
            [signed_digits(peak.value), _place(peak), verbatim(peak.cause)]
            if peak
            else ["", "", ""]
        )
        return found if has_causes else found[:-1]

    rows = []
    member_before = None
    for row in _ranges(results):
        member = "" if row.member == member_before else row.member.label
        quantity = verbatim(with_unit(row.quantity.label, row.unit))
        rows.append([member, quantity, *cells(row.max), *cells(row.min)])
        member_before = row.member
    beside = [_x_heading(results[0].model)]
    if has_causes:
        beside.append("under")
    headings = ["member", "quantity", "largest", *beside, "smallest", *beside]
    return Table(pd.DataFrame(rows, columns=headings))


def summary(result: Result) -> Table:
    """A result's main values. Modes are named by their symmetry."""
    rows = [
        (verbatim(name.wording), signed_digits(value), verbatim(unit))
        for name, value, unit in result.summary()
    ]
    frame = pd.DataFrame(rows, columns=["quantity", "value", "unit"])
    if result._symmetries():
        frame["mode"] = result._symmetries()
    return Table(frame)


def combinations(solved: Combinations) -> Table:
    """A row for each combination."""
    return table_of(excerpt.combination_table(solved))


def reactions(result: Result) -> Table:
    """A row for each support, and for each combination if there are several."""
    return table_of(sheets.reactions(result), each_number=True)


def stations(result: Result, span: str = "") -> Table:
    """One member's main fields, as ``stuessi solve`` lists them."""
    return table_of(excerpt.short_table(result, span))


def hangers(result: Result, span: str, envelope: Envelope | None = None) -> Table:
    """A row for each hanger or post of a span, with its length and its extreme forces."""
    cases = list(result.combinations.values()) if isinstance(result, Combinations) else [result]
    drawn = Job(result.model, result._theory(), result).unfactored
    return table_of(
        schedule.hangers([*cases, envelope] if envelope else cases, drawn, span or "main")
    )


def governing_loads(envelope: Envelope) -> Table:
    """The traffic that causes each extreme."""
    rows = []
    for one in envelope.extremes:
        name = with_unit(f"{one.member.label}: {one.end} {one.quantity.label}", one.unit)
        place = "" if one.x is None else f"{one.x:.4g}"
        loads = traffic.in_words(envelope, one.loads)
        rows.append((verbatim(name), signed_digits(one.value), place, one.temperature, loads))
    headings = ["extreme", "value", _x_heading(envelope.model), "temperature change (K)", "traffic"]
    return Table(pd.DataFrame(rows, columns=headings), "g")


def every_theory(model: Structure) -> dict[str, Result | StuessiError]:
    """Each theory's result, or its reason to refuse."""
    return by_every_theory(model)


def solved(results: dict[str, Result | StuessiError]) -> list[Result]:
    """Those that did not refuse."""
    return [result for result in results.values() if isinstance(result, Result)]


def side_by_side(results: dict[str, Result | StuessiError]) -> Table:
    """The governing values by theory."""
    columns = {}
    for theory, result in results.items():
        if isinstance(result, Result):
            columns[theory] = {
                verbatim(with_unit(name.label, unit)): signed_digits(value)
                for name, value, unit in result.summary()
                if name not in result._unfactored_only()
            }
    return Table(pd.DataFrame(columns).fillna("").rename_axis("quantity"))


def remarks(results: dict[str, Result | StuessiError], meanings: dict[str, str]) -> Table:
    """What each theory is, with its warnings or its refusal."""
    rows = []
    for theory, result in results.items():
        text = meanings[theory]
        if isinstance(result, StuessiError):
            text += f" **Refused:** {verbatim(str(result).removeprefix('theory: '))}."
        else:
            text += "".join(f" **Warning:** {verbatim(message)}." for message in result.warnings)
        rows.append((THEORY_LABELS[theory], text))
    return Table(pd.DataFrame(rows, columns=["theory", "assumption"]))


def detail(result: Result, name: str) -> Table:
    """One of the tables that only some kinds of structure have."""
    return table_of(sheets.details(result, name))


def legs(result: Result) -> Table:
    """The moments in a frame's legs."""
    return detail(result, "legs")


def residuals(result: Result) -> Table:
    """What each sum of equilibrium leaves over."""
    rows = [(name.label, f"{value:.1e}") for name, value in result.residuals().items()]
    return Table(pd.DataFrame(rows, columns=["sum", "relative residual"]))


def factors(model: Structure) -> Table:
    """What each combination holds."""
    rows = []
    for chosen in model.combinations:
        given = {DEAD: 1.0} if model._dead_loads() and chosen._dead_factor() is None else {}
        terms = [f"{factor:g} × {case}" for case, factor in (given | chosen.factors).items()]
        if chosen.temperature is not None:
            terms.append(f"temperature change {chosen.temperature:g} K".replace("-", "−"))
        rows.append((verbatim(chosen.name), verbatim(", ".join(terms))))
    return Table(pd.DataFrame(rows, columns=["combination", "factors"]))


def inputs(model: Structure) -> Table:
    """Every input but the combinations, defaults included; of many, in two columns."""
    return _in_two_columns(
        [row for row in model.inputs() if not row.key.startswith("combinations[")]
    )


def single_inputs(model: Structure) -> Table:
    """The same without the lists of tables, such as the loads."""
    return _in_two_columns(model._single_inputs())


def _in_two_columns(given: list[Input]) -> Table:
    table = values(given, "key")
    is_wide = any(len(k) > _LONGEST_KEY or len(str(v)) > _LONGEST_VALUE for k, v, _ in given)
    if len(given) < _MANY_INPUTS or is_wide:
        return table
    half = math.ceil(len(given) / 2)
    halves = (table.frame[:half], table.frame[half:].reset_index(drop=True))
    return Table(pd.concat(halves, axis=1), table.formats)


def _x_heading(model: Structure) -> str:
    return verbatim(with_unit("x", model.units.label("L")))


def _place(peak: Peak) -> str:
    return "" if peak.x is None else f"{peak.x:.4g}"


def _ranges(results: Sequence[Result]) -> list[Range]:
    return worst(
        {"traffic" if isinstance(r, Envelope) else "loads": r.governing() for r in results}
    )
