"""The worked examples, as a reader would do them with a calculator."""

import re

import pandas as pd
from stuessi.publish.tables import Table


class Steps:
    """A calculation that keeps its working."""

    def __init__(self) -> None:
        self.values: dict[str, float] = {}
        self._rows: list[list[str]] = []

    def __call__(
        self, name: str, working: str, value: float, form: str, unit: str = ""
    ) -> float:
        """Note one line, and return its value."""
        self.values[name] = value
        if "$" not in working:  # mathematics sets its own minus
            working = re.sub(r"-(?![a-z])", "−", working)
        self._rows.append([name, working, format(value, form).replace("-", "−"), unit])
        return value

    def table(self) -> Table:
        """All the lines so far. Pure numbers need no column of units."""
        columns = ["quantity", "working", "result", "unit"]
        frame = pd.DataFrame(self._rows, columns=columns)
        if not any(frame["unit"]):
            frame = frame.drop(columns="unit")
        unrounded = {name: [value] for name, value in self.values.items()}
        return Table(frame, unrounded=unrounded)
