"""The tables and texts that a report makes of a `Job`. Any of their text may be the user's."""

from collections.abc import Sequence

import pandas as pd
from IPython.display import Markdown

from stuessi.bridges.traffic.results import Envelope
from stuessi.model.display import signed_digits, with_unit
from stuessi.model.limits import DIMENSIONS, LABELS
from stuessi.model.result import Result
from stuessi.model.structure import TITLE_BLOCK, Structure
from stuessi.publish import excerpt, sheets
from stuessi.publish.excerpt import Column
from stuessi.publish.job import Job
from stuessi.publish.report import traffic
from stuessi.publish.report.typeset import table_of
from stuessi.publish.tables import Table, verbatim

LOWEST_FREQUENCIES = 6
"""So many stand on the first page."""
NOISE = 1e-7
"""A value below this share of its column's largest is rounding, as a moment at a bearing is."""


def title_block(model: Structure) -> Markdown | None:
    """Who made the calculation, for what and when, as far as the file says."""
    given = {key: text for key, text in model if key in TITLE_BLOCK and text}
    parts = [f"**{key.capitalize()}:** {verbatim(text)}" for key, text in given.items()]
    return Markdown("\N{EM SPACE}".join(parts)) if parts else None


def verdict(job: Job) -> Markdown | None:
    """Whether the limits hold."""
    found = job.utilisations
    if not found:
        return None
    worst = found[0]
    what = f"{worst._place(job.model)}, {worst._label(job.model)}"
    if worst.combination:
        what += f", under {worst.combination}"
    largest = f"The largest utilisation is {excerpt.ratio(worst.utilisation)}: {verbatim(what)}."
    exceeded = sum(one.utilisation > 1 for one in found)
    if exceeded:
        verb = "is" if exceeded == 1 else "are"
        return Markdown(f"**{exceeded} of the {len(found)} checks {verb} exceeded.** {largest}")
    heed = " That is subject to the warnings below." if job.warnings() else ""
    return Markdown(f"**No limit is exceeded.** {largest}{heed}")


def utilisations(job: Job) -> Table:
    """The largest first."""
    return table_of(excerpt.utilisation_table(job.model, job.utilisations))


def sums_of_shares(job: Job) -> Table:
    """The forces behind each check of axial force and moment, so that it can be repeated."""
    model = job.model
    found = [one for one in job.utilisations if one.parts]
    columns = [
        excerpt.names("member", [one._place(model) for one in found]),
        Column("x", model.units.label("L"), [f"{one.x:.4g}" for one in found]),
    ]
    for key in dict.fromkeys(key for one in found for key in one.parts):
        label = model._limit_labels.get(key) or LABELS.get(key, key)
        values = [signed_digits(one.parts[key]) if key in one.parts else "" for one in found]
        columns.append(Column(label, model.units.label(DIMENSIONS[key]), values))
    columns.append(Column("sum", "", [f"{one.effect:.3f}" for one in found]))
    if any(one.combination for one in found):
        columns.append(excerpt.names("under", [one.combination for one in found]))
    if any(one.loads for one in found):
        words = []
        for one in found:
            case = job.cases[one.combination] if one.combination else job.results[0]
            words.append(traffic.in_words(case, one.loads) if isinstance(case, Envelope) else "")
        columns.append(excerpt.names("traffic", words))
    return table_of(columns)


def governing(job: Job, state: str = "") -> Table:
    """What sizes each member and support, in one limit state."""
    return table_of(excerpt.governing_table(job.model, job.ranges[state]))


def lowest_frequencies(job: Job) -> Markdown | None:
    """In one line."""
    columns = {column.heading: column.values for column in job.frequencies()}
    if not columns:
        return None
    if not job.vibration:  # a rib has a list for each plane, and one may end before the other
        by_plane: dict[object, list[str]] = {}
        for frequency, plane in zip(columns["frequency"], columns["shape"]):
            by_plane.setdefault(plane, []).append(f"{frequency:.3g}")
        lists = [f"{plane} {', '.join(found)} Hz" for plane, found in by_plane.items()]
        return Markdown(f"**Lowest frequencies:** {'; '.join(lists)}.")
    lowest = sorted(zip(columns["frequency"], columns["shape"]))[:LOWEST_FREQUENCIES]
    words = ", ".join(f"{frequency:.3g}" for frequency, _ in lowest)
    more = len(columns["frequency"]) - len(lowest)
    text = f"**Lowest frequencies:** {words} Hz"
    return Markdown(f"{text}; {more} more are listed under Vibration." if more else f"{text}.")


def cautions(job: Job) -> Markdown:
    """Every warning, and then every assumption that could change the verdict."""
    lines = [f"- **Warning:** {verbatim(text)}." for text in job.warnings()]
    lines += [f"- {verbatim(text[0].upper() + text[1:])}." for text in job.notes()]
    return Markdown("\n".join(lines) or "There are none.")


def entries(model: Structure, key: str) -> Table:
    """A row for each entry of one of the file's lists."""
    return table_of(sheets.entries(model, key))


def factors(model: Structure) -> Table:
    """A row for each combination, and a column for each case."""
    return table_of(sheets.factors(model))


def main_values(result: Result) -> Table:
    """A result's summary without lengths and frequencies, which have sections of their own."""
    rows = [row for row in result.summary() if row.key not in result._unfactored_only()]
    cells = [(verbatim(n.wording), signed_digits(value), verbatim(unit)) for n, value, unit in rows]
    return Table(pd.DataFrame(cells, columns=["quantity", "value", "unit"]))


def lengths(job: Job) -> Table:
    """Of the cable, for those who build it."""
    result = job.unfactored
    rows = [row for row in result.summary() if row.key in result._unfactored_only()]
    cells = [(verbatim(n.wording), f"{value:.6g}", verbatim(unit)) for n, value, unit in rows]
    return Table(pd.DataFrame(cells, columns=["quantity", "value", "unit"]))


def patterns(envelope: Envelope) -> Table:
    """The traffic that causes each extreme of a member, and what acts together with it."""
    model = envelope.model
    supports = {support.name for support in model._supports().values()}
    found = [one for one in envelope.extremes if one.member not in supports]
    unit = model.units.label

    def numbers(heading: str, pattern: str, values: Sequence[float | None]) -> Column:
        cells = ["" if value is None else signed_digits(value) for value in values]
        return Column(heading, unit(pattern), cells)

    words = [
        with_unit(f"{one.member.label}: {one.end} {one.quantity.label}", one.unit) for one in found
    ]
    places = ["" if one.x is None else f"{one.x:.4g}" for one in found]
    columns = [
        excerpt.names("extreme", words),
        numbers("value", "", [one.value for one in found]),
        Column("x", unit("L"), places),
    ]
    for key, letter in (("moment", "M"), ("shear", "V"), ("horizontal_force", "H")):
        values = [one.concurrent.get(key) for one in found]
        largest = max(abs(value or 0.0) for value in values)
        if largest:
            values = [0.0 if value and abs(value) < NOISE * largest else value for value in values]
            columns.append(numbers(letter, sheets.CONCURRENT[key], values))
    if len({one.temperature for one in found}) > 1:
        columns.append(Column("ΔT", "K", [f"{one.temperature:g}" for one in found]))
    columns.append(
        excerpt.names("traffic", [traffic.in_words(envelope, one.loads) for one in found])
    )
    return table_of(columns)


def schedule(job: Job, span: str) -> Table:
    """A row for each hanger or post."""
    return table_of(job.schedule(span))


def frequencies(job: Job) -> Table:
    """A row for each mode."""
    return table_of(job.frequencies(), each_number=True)


def reactions(job: Job) -> Table:
    """Under every case."""
    return table_of(job.reactions(), each_number=True)
