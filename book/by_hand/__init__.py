"""The worked examples, as a reader would do them with a calculator."""

import pandas as pd
from stuessi.publish.tables import Table


class Steps:
    """A calculation that keeps its working."""

    def __init__(self) -> None:
        self.values: dict[str, float] = {}
        self._rows: list[list[str]] = []

    def __call__(self, name: str, working: str, value: float, form: str) -> float:
        """Note one line, and return its value."""
        self.values[name] = value
        signed = (text.replace("-", "−") for text in (working, format(value, form)))
        self._rows.append([name, *signed])
        return value

    def table(self) -> Table:
        """All the lines so far."""
        frame = pd.DataFrame(self._rows, columns=["quantity", "working", "result"])
        return Table(
            frame, unrounded={name: [value] for name, value in self.values.items()}
        )
