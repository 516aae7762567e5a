"""``stuessi.publish.report_tables``: a report's tables. Any of their text may be the user's."""

import warnings
from typing import Any

import numpy as np
import pandas as pd
from IPython.display import Markdown

from stuessi.bridges.engine import FIELDS
from stuessi.bridges.traffic.results import Envelope
from stuessi.core.errors import SolveError, StuessiWarning
from stuessi.model.excerpt import short_table
from stuessi.model.result import Result, unit_of
from stuessi.model.structure import Structure
from stuessi.plots.style import with_unit
from stuessi.publish.notebook import values
from stuessi.publish.tables import Table, verbatim

MAX_ROWS = 60


def cautions(*results: Result) -> Markdown:
    """The results' warnings."""
    messages = dict.fromkeys(message for result in results for message in result.warnings)
    paragraphs = (f"**Warning:** {verbatim(message)}." for message in messages)
    return Markdown("\n\n".join(paragraphs) or "The solver gave no warnings.")


def stations(result: Result, span: str = "") -> Table:
    """One member's main fields, as ``stuessi solve`` lists them."""
    columns = short_table(result, result.members()[span])
    names = (_heading(result.model, name) for name in columns)
    return Table(pd.DataFrame(dict(zip(names, columns.values()))))


def every_theory(model: Structure) -> dict[str, Result | SolveError]:
    """Each theory's result, or its reason to refuse."""
    results: dict[str, Result | SolveError] = {}
    for theory in model._compared():
        try:
            with warnings.catch_warnings(action="ignore", category=StuessiWarning):
                results[theory] = model.solve(theory)
        except SolveError as refusal:
            results[theory] = refusal
    return results


def solved(results: dict[str, Result | SolveError]) -> list[Result]:
    """Those that did not refuse."""
    return [result for result in results.values() if isinstance(result, Result)]


def side_by_side(results: dict[str, Result | SolveError]) -> Table:
    """The governing values by theory."""
    columns = {
        theory: {
            verbatim(with_unit(name.split(" (x = ")[0], unit)): value
            for name, value, unit in result.summary()
        }
        for theory, result in results.items()
        if isinstance(result, Result)
    }
    return Table(pd.DataFrame(columns).rename_axis("quantity"), ".5g")


def remarks(results: dict[str, Result | SolveError], meanings: dict[str, str]) -> Table:
    """What each theory is, with its warnings or its refusal."""

    def remark(result: Result | SolveError) -> str:
        if isinstance(result, SolveError):
            return f" **Refused:** {verbatim(str(result))}."
        return "".join(f" **Warning:** {verbatim(message)}." for message in result.warnings)

    rows = [(theory, meanings[theory] + remark(result)) for theory, result in results.items()]
    return Table(pd.DataFrame(rows, columns=["theory", "assumption"]))


def governing_loads(envelope: Envelope) -> Table:
    """The traffic that causes each extreme."""
    rows, several = [], len(envelope.spans) > 1

    def words(load: dict[str, Any]) -> str:
        place = f"{load['span']} " * several
        if "at" in load:
            beside_bearing = load["at"] < 1e-5 * envelope.spans[load["span"]].x[-1]
            return f"point load at {place}{0 if beside_bearing else load['at']:.4g}"
        return f"{place}{load['start']:.4g} to {load['end']:.4g}"

    for name, span in envelope.spans.items():
        for field in FIELDS:
            bounds = getattr(span, field).to_dict()
            for end, pick in (("max", np.argmax), ("min", np.argmin)):
                i = pick(np.round(np.divide(bounds[end], np.ptp(bounds[end]) or 1), 6))
                what = f"{name}: " * several + _heading(envelope.model, f"{field}_{end}")
                loads = "; ".join(map(words, bounds[f"{end}_loads"][i])) or "none"
                rows.append(
                    (what, bounds[end][i], span.x[i], bounds[f"{end}_temperature"][i], loads)
                )
    names = ["extreme", "value", _heading(envelope.model, "x"), "rise (K)", "traffic"]
    return Table(pd.DataFrame(rows, columns=names), ".5g")


def hangers(result: Any, span: str) -> Table:
    """A span's hanger forces; of many, a selection."""
    member, model = result.spans[span], result.model
    real = model.girders()[span].panels
    step = -(-len(member.hanger_x) // (MAX_ROWS if real else 12))
    force = verbatim(with_unit("tension", model.units.label("F" if real else "F/L")))
    rows = np.c_[member.hanger_x, member.hanger_forces][::step]
    rows = np.pad(rows, ((0, -len(rows) % 3), (0, 0)), constant_values=np.nan)
    return Table(
        pd.DataFrame(np.hstack(np.split(rows, 3)), columns=[_heading(model, "x"), force] * 3)
    )


def legs(result: Any) -> Table:
    """The moments in a frame's legs."""
    step, unit = len(result.leg_y) // 4, result.model.units.label("F·L")
    names = [
        _heading(result.model, "y"),
        *(verbatim(with_unit(s, unit)) for s in ("left", "right")),
    ]
    return Table(pd.DataFrame(np.c_[result.leg_y, result.leg_moments.T][::step], columns=names))


def residuals(result: Result) -> Table:
    """What the checks of equilibrium leave over."""
    rows = [(name, f"{value:.0e}") for name, value in result.residuals().items()]
    return Table(pd.DataFrame(rows, columns=["check", "relative residual"]))


def inputs(model: Structure) -> Table:
    """Every input, defaults included."""
    return values(model.inputs(), "key")


def _heading(model: Structure, name: str) -> str:
    return verbatim(with_unit(name.replace("_", " "), unit_of(name, model)))
