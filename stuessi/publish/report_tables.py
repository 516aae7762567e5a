"""``stuessi.publish.report_tables``: a report's tables. Any of their text may be the user's.

Results are given to four significant digits.
"""

import warnings
from typing import Any

import pandas as pd
from IPython.display import Markdown

from stuessi.bridges.traffic.results import Envelope
from stuessi.core.errors import InputError, SolveError, StuessiError, StuessiWarning
from stuessi.model import excerpt
from stuessi.model.combination import DEAD
from stuessi.model.combined import Combinations
from stuessi.model.governing import Peak, Range, joined_notes, worst
from stuessi.model.result import Result, unit_of
from stuessi.model.structure import TITLE_BLOCK, Structure
from stuessi.plots.style import with_unit
from stuessi.publish.notebook import values
from stuessi.publish.report import schedule, traffic
from stuessi.publish.tables import Table, verbatim

_FINER = {"x": 5, "length": 6, "unstressed length": 6}
_OF_NAMES = ("combination", "support")
"""The columns whose text is no number."""


def title_block(model: Structure) -> Table | None:
    """Who made the calculation, for what and when, as far as the file says."""
    given = {key: [verbatim(getattr(model, key))] for key in TITLE_BLOCK if getattr(model, key)}
    return Table(pd.DataFrame(given)) if given else None


def cautions(*results: Result) -> Markdown:
    """The results' warnings."""
    messages = dict.fromkeys(message for result in results for message in result.warnings)
    paragraphs = (f"**Warning:** {verbatim(message)}." for message in messages)
    return Markdown("\n\n".join(paragraphs) or "The solver gave no warnings.")


def notes(*results: Result) -> Markdown | None:
    """What the results leave to be checked in another way."""
    lifted, others = joined_notes((note for r in results for note in r.notes), _ranges(results))
    kept = lifted + others
    return Markdown("\n\n".join(f"**Note:** {verbatim(text)}." for text in kept)) if kept else None


def governing(*results: Result) -> Table:
    """What sizes each member and support: its extremes, where they are, and under what."""
    ranges, x = _ranges(results), _heading(results[0].model, "x")
    several = len(results) > 1 or isinstance(results[0], Combinations)

    def cells(peak: Peak | None) -> list[str]:
        if peak is None:
            return ["", "", ""][: 2 + several]
        place = "" if peak.x is None else f"{peak.x:.4g}"
        return [_digits(peak.value), place, verbatim(peak.cause)][: 2 + several]

    rows = [
        [
            row.member * (not i or row.member != ranges[i - 1].member),
            _name(row),
            *cells(row.max),
            *cells(row.min),
        ]
        for i, row in enumerate(ranges)
    ]
    ends = (name for end in ("largest", "smallest") for name in (end, x, "under")[: 2 + several])
    return Table(pd.DataFrame(rows, columns=["member", "quantity", *ends]))


def summary(result: Result) -> Table:
    """A result's main values. Modes are named by their symmetry."""
    rows = [
        (verbatim(name), _digits(value), verbatim(unit)) for name, value, unit in result.summary()
    ]
    frame = pd.DataFrame(rows, columns=["quantity", "value", "unit"])
    kinds = getattr(result, "symmetries", None)
    return Table(frame.assign(mode=kinds) if kinds else frame)


def combinations(solved: Combinations) -> Table:
    """A row for each combination."""
    return _table(excerpt.combination_table(solved))


def reactions(result: Result) -> Table:
    """A row for each support, and for each combination if there are several."""
    if not isinstance(result, Combinations):
        return _table(excerpt.reaction_table(result), each=True)
    parts = [
        pd.DataFrame({("combination", ""): [name] * len(table["support", ""])} | table)
        for name, one in result.combinations.items()
        if (table := excerpt.reaction_table(one))
    ]
    return _table(dict(pd.concat(parts).fillna(0.0).to_dict("list")), each=True)  # type: ignore[arg-type]


def stations(result: Result, span: str = "") -> Table:
    """One member's main fields, as ``stuessi solve`` lists them."""
    columns = excerpt.short_table(result, result.members()[span]).items()
    return _table({(result._label(name), unit_of(name, result.model)): v for name, v in columns})


def hangers(result: Any, span: str, envelope: Envelope | None = None) -> Table:
    """A row for each hanger or post of a span, with its length and its extreme forces."""
    return _table(schedule.hangers(result, span, envelope))


def governing_loads(envelope: Envelope) -> Table:
    """The traffic that causes each extreme."""
    rows = [
        (
            _name(row, f"{row.member}: {word} "),
            _digits(peak.value),
            "" if peak.x is None else f"{peak.x:.4g}",
            *cause,
        )
        for row, word, peak, cause in traffic.causes(envelope)
    ]
    names = ["extreme", "value", _heading(envelope.model, "x"), "rise (K)", "traffic"]
    return Table(pd.DataFrame(rows, columns=names), "g")


def every_theory(model: Structure) -> dict[str, Result | StuessiError]:
    """Each theory's result, or its reason to refuse."""
    results: dict[str, Result | StuessiError] = {}
    for theory in model._compared():
        try:
            with warnings.catch_warnings(action="ignore", category=StuessiWarning):
                results[theory] = model.solve(theory)
        except (InputError, SolveError) as refusal:
            results[theory] = refusal
    return results


def solved(results: dict[str, Result | StuessiError]) -> list[Result]:
    """Those that did not refuse."""
    return [result for result in results.values() if isinstance(result, Result)]


def side_by_side(results: dict[str, Result | StuessiError]) -> Table:
    """The governing values by theory."""
    columns = {
        theory: {
            verbatim(with_unit(name.split(" (x = ")[0], unit)): _digits(value)
            for name, value, unit in result.summary()
        }
        for theory, result in results.items()
        if isinstance(result, Result)
    }
    return Table(pd.DataFrame(columns).fillna("").rename_axis("quantity"))


def remarks(results: dict[str, Result | StuessiError], meanings: dict[str, str]) -> Table:
    """What each theory is, with its warnings or its refusal."""

    def remark(result: Result | StuessiError) -> str:
        if isinstance(result, StuessiError):
            return f" **Refused:** {verbatim(str(result).removeprefix('theory: '))}."
        return "".join(f" **Warning:** {verbatim(message)}." for message in result.warnings)

    rows = [(theory, meanings[theory] + remark(result)) for theory, result in results.items()]
    return Table(pd.DataFrame(rows, columns=["theory", "assumption"]))


def legs(result: Any) -> Table:
    """The moments in a frame's legs."""
    step, unit = len(result.leg_y) // 4, result.model.units.label
    left, right = result.leg_moments[:, ::step].tolist()
    heights = {("y", unit("L")): result.leg_y[::step].tolist()}
    return _table(heights | {("left", unit("F·L")): left, ("right", unit("F·L")): right})


def residuals(result: Result) -> Table:
    """What the checks of equilibrium leave over."""
    rows = [(name, f"{value:.0e}") for name, value in result.residuals().items()]
    return Table(pd.DataFrame(rows, columns=["check", "relative residual"]))


def factors(model: Structure) -> Table:
    """What each combination holds."""
    rows = []
    for chosen in model.combinations:
        given = {DEAD: 1.0} if model._dead_loads() else {}
        terms = [f"{factor:g} × {case}" for case, factor in (given | chosen.factors).items()]
        terms += (
            [f"temperature {chosen.temperature:g} K".replace("-", "−")]
            if chosen.temperature is not None
            else []
        )
        rows.append((verbatim(chosen.name), verbatim(", ".join(terms))))
    return Table(pd.DataFrame(rows, columns=["combination", "factors"]))


def inputs(model: Structure) -> Table:
    """Every input but the combinations, defaults included; of many, in two columns."""
    given = [row for row in model.inputs() if not row.key.startswith("combinations[")]
    table, half = values(given, "key"), -(-len(given) // 2)
    if half < 12 or any(len(key) > 28 or len(str(value)) > 40 for key, value, _ in given):
        return table
    halves = (table.frame[:half], table.frame[half:].reset_index(drop=True))
    return Table(pd.concat(halves, axis=1), table.formats)


def _heading(model: Structure, name: str) -> str:
    return verbatim(with_unit(name.replace("_", " "), unit_of(name, model)))


def _ranges(results: tuple[Result, ...]) -> list[Range]:
    return worst(
        {"traffic" if isinstance(r, Envelope) else "loads": r.governing() for r in results}
    )


def _name(row: Range, prefix: str = "") -> str:
    return verbatim(with_unit(prefix + row.quantity, row.unit))


def _digits(value: float) -> str:
    return excerpt.four_digits(value).replace("-", "−", 1 if value < 0 else 0)


def _table(columns: excerpt.Columns, each: bool = False) -> Table:
    """A column's largest number has four digits, and a length more; or `each` number has four."""

    def cell(value: Any, column: str) -> Any:
        if not isinstance(value, str):
            return _digits(value) if each else value
        if column in _OF_NAMES:
            return verbatim(value)
        return value.replace("-", "−")  # a number, perhaps with a star

    texts = ([cell(value, name) for value in column] for (name, _), column in columns.items())
    frame = pd.DataFrame(dict(zip((verbatim(with_unit(*key)) for key in columns), texts)))
    formats = [
        excerpt.number_format([v for v in column if isinstance(v, float)], _FINER.get(name, 4))
        for (name, _), column in columns.items()
    ]
    return Table(frame, formats)
