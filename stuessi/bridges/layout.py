"""Where each quantity stands in a row of `Engine.values`."""

from collections.abc import Callable, Iterator
from typing import Any

from stuessi.bridges.engine import FIELDS, Engine
from stuessi.core.arrays import Array
from stuessi.model.reactions import Reaction

Columns = slice | int


class Layout:
    """Batches, influence lines and envelopes all read their quantities through this."""

    blocks: list[slice]
    """Columns that are of one kind and size: each field, each total, the hangers, the reactions."""

    def __init__(self, engine: Engine[Any]) -> None:
        self.engine, self.count, self.blocks = engine, 0, []
        stations = {span: len(x) for span, x in engine.stations.items()}
        self.fields = {field: self._block(stations) for field in FIELDS}
        self.pull = self.count
        self.totals = {name: self._block({name: n})[name] for name, n in engine.totals.items()}
        self.hangers = self._block({span: len(x) for span, x in engine.hanger_x.items()})
        self.reactions = self._block(dict.fromkeys(engine.supports, 2))

    def of_bridge(self, pick: Callable[[Columns], Any]) -> dict[str, Any]:
        """The totals and the reactions by their names, with what `pick` makes of their columns."""
        totals = {n: pick(c if c.stop > c.start + 1 else c.start) for n, c in self.totals.items()}
        reactions = {
            name: Reaction(horizontal=pick(columns.start), vertical=pick(columns.start + 1))
            for name, columns in self.reactions.items()
        }
        return totals | {"reactions": reactions}

    def of_spans(self, pick: Callable[[Columns], Any]) -> Iterator[tuple[str, dict[str, Any]]]:
        """Likewise the fields and hanger forces of each span, with their places."""
        engine = self.engine
        for span, x in engine.stations.items():
            fields = {name: pick(columns[span]) for name, columns in self.fields.items()}
            hangers = {
                f"{engine.hangers}_x": engine.hanger_x[span],
                f"{engine.hangers}_forces": pick(self.hangers[span]),
            }
            yield span, {"x": x} | fields | hangers

    def of_case(self, values: Array) -> dict[str, Any]:
        """`of_bridge` for one row, in plain numbers."""
        return self.of_bridge(lambda c: values[c] if isinstance(c, slice) else float(values[c] + 0))

    def _block(self, sizes: dict[str, int]) -> dict[str, slice]:
        first, columns = self.count, {}
        for name, size in sizes.items():
            columns[name], self.count = slice(self.count, self.count + size), self.count + size
        self.blocks.append(slice(first, self.count))
        return columns
