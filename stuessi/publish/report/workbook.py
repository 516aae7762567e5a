"""A job as a spreadsheet, with a sheet for each table."""

import hashlib
import math
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from openpyxl import Workbook
from openpyxl.styles import Font
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from stuessi import __version__
from stuessi.bridges.traffic.results import Envelope
from stuessi.core.errors import InputError
from stuessi.model.display import with_unit
from stuessi.model.structure import TITLE_BLOCK
from stuessi.model.wording import THEORY_LABELS
from stuessi.publish import sheets
from stuessi.publish.excerpt import Column, names
from stuessi.publish.job import TABLES, Job
from stuessi.publish.report import traffic

LONGEST_NAME = 31
WIDEST_COLUMN = 70
_CONCURRENT_WORDS = {
    "horizontal_force": "horizontal force H",
    "horizontal": "horizontal reaction",
    "vertical": "vertical reaction",
}


def write_workbook(job: Job, name: str, content: bytes, target: Path) -> None:
    """`name` and `content` are those of the input file."""
    book = Workbook()
    book.remove(book.worksheets[0])
    for title, columns in _sheets(job, name, content):
        if columns and len(columns[0].values):
            _fill(book.create_sheet(re.sub(r"[][:*?/\\]", " ", title)[:LONGEST_NAME]), columns)
    book.save(target)


def _sheets(job: Job, name: str, content: bytes) -> Iterator[tuple[str, list[Column]]]:
    model = job.model
    about = {key: text for key, text in model if key in ("kind", "title", *TITLE_BLOCK) and text}
    about |= {
        "theory": THEORY_LABELS.get(job.results[0]._theory(), "second-order"),
        "file": name,
        "SHA-256": hashlib.sha256(content).hexdigest(),
        "Stuessi": __version__,
        "design code": "none is applied; the factors and limits are those of the file",
    }
    yield "about", [names("key", list(about)), names("value", list(about.values()))]
    yield "warnings and notes", job.cautions()
    for table in ("utilisations", *TABLES[:-1]):
        try:
            title = f"{model._hangers('main').word}s" if table == "hangers" else table
            yield title, job.table(table)
        except InputError:  # the job has no such table
            continue
    for detail in dict.fromkeys(key for one in job.cases.values() for key in one._details()):
        if detail != "modes":
            having = ((n, one) for n, one in job.cases.items() if detail in one._details())
            yield (
                detail,
                sheets.stacked("under", ((n, sheets.details(r, detail)) for n, r in having)),
            )
    envelopes = {n: one for n, one in job.cases.items() if isinstance(one, Envelope)}
    yield "traffic", sheets.stacked("under", ((n, _extremes(e)) for n, e in envelopes.items()))
    for result in job.results:
        yield "envelope" if isinstance(result, Envelope) else "stations", sheets.stations(result)

    if model.combinations:
        yield "combinations", sheets.factors(model)
    for key in sheets.lists_of(model):
        if key != "combinations":
            yield f"input {key}", sheets.entries(model, key)
    single = model._single_inputs()
    values = [str(v).lower() if isinstance(v, bool) else v for _, v, _ in single]
    keys, units = [row.key for row in single], [row.unit for row in single]
    yield "input", [names("key", keys), Column("value", "", values), names("unit", units)]


def _extremes(envelope: Envelope) -> list[Column]:
    found = envelope.extremes
    unit = envelope.model.units.label
    columns = [
        names("member", [one.member.label for one in found]),
        names("quantity", [f"{one.end} {one.quantity.label}" for one in found]),
        Column("value", "", [one.value for one in found]),
        names("unit", [one.unit for one in found]),
        Column("x", unit("L"), [math.nan if one.x is None else one.x for one in found]),
        names("traffic", [traffic.in_words(envelope, one.loads) for one in found]),
        Column("temperature change", "K", [one.temperature for one in found]),
    ]
    for key, pattern in sheets.CONCURRENT.items():
        values = [one.concurrent.get(key, math.nan) for one in found]
        columns.append(Column(f"with {_CONCURRENT_WORDS.get(key, key)}", unit(pattern), values))
    return columns


def _fill(sheet: Worksheet, columns: Sequence[Column]) -> None:
    for number, column in enumerate(columns, start=1):
        heading = with_unit(column.heading, column.unit)
        for row, value in enumerate([heading, *column.values], start=1):
            if value == "" or (isinstance(value, float) and math.isnan(value)):
                continue
            if column.heading in ("no.", "mode") and row > 1:
                value = int(value)
            cell = sheet.cell(row, number, value)
            if isinstance(value, str):
                cell.data_type = "s"  # never a formula, whatever it begins with
        sheet.cell(1, number).font = Font(bold=True)
        widest = max(len(text) for text in [heading, *column.values] if isinstance(text, str))
        sheet.column_dimensions[get_column_letter(number)].width = min(
            max(widest, 10) + 2, WIDEST_COLUMN
        )
    sheet.freeze_panes = "A2"
