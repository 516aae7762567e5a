"""The forms in which a command gives its result."""

import sys
from pathlib import Path
from typing import NamedTuple

import typer
from rich.console import Console

from stuessi.cli import streams, terminal
from stuessi.model.fields import choose
from stuessi.model.result import Result
from stuessi.model.structure import Structure
from stuessi.publish.excerpt import exceeded
from stuessi.publish.job import TABLES, Job
from stuessi.publish.output import replacing


class Output(NamedTuple):
    """A command's options for its output."""

    json: bool
    csv: bool
    plot: Path | None
    table: str | None

    @classmethod
    def checked(cls, json: bool, csv: bool, plot: Path | None, table: str | None) -> "Output":
        """Refuse what cannot be, before any work is done."""
        if json and (csv or table):
            raise typer.BadParameter(f"choose --json or {'--csv' if csv else '--table'}, not both")
        if plot and plot.suffix.lower() not in (".png", ".svg", ".pdf"):
            raise typer.BadParameter(f"{plot} must end in .png, .svg or .pdf", param_hint="--plot")
        try:
            return cls(json, csv, plot, None if table is None else choose(table, TABLES))
        except ValueError as error:
            raise typer.BadParameter(str(error), param_hint="--table") from None

    def emit(self, result: Result, model: Structure) -> None:
        """`model` is that of the file, from which lengths and frequencies come unfactored."""
        messages = [*result.warnings, *exceeded(model, result.utilisations)]
        data = None
        if self.table:
            job = Job(model, result._theory() or None, result)
            data = terminal.table_as_csv(job.table(self.table))
            if self.table == "frequencies" and job.vibration and job.vibration is not result:
                messages += job.vibration.warnings
        elif self.csv:
            data = terminal.as_csv(result)
        if self.plot:
            import matplotlib

            matplotlib.use("agg")
            with replacing(self.plot) as target:
                result.plot().figure.savefig(target, dpi=200)  # type: ignore[union-attr]
        for message in messages:
            streams.say(f"warning: {message}")
        if data is not None:
            streams.write_data(data)
        elif self.json:
            sys.stdout.write(terminal.as_json(result))
        else:
            terminal.show(result, Console(highlight=False, width=400))
