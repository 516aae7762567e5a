"""Where each quantity stands in a row of `Engine.values`."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from stuessi.bridges.engine import BridgeForces, Engine
from stuessi.bridges.totals import Total
from stuessi.core.arrays import Array
from stuessi.model.quantities import BENDING, Quantity
from stuessi.model.reactions import Reaction

T = TypeVar("T")

Columns = slice | int
_PARTS = ("horizontal", "vertical", "moment")
"""Of a reaction, in the order in which engines give them."""


class Layout:
    """Batches, influence lines and envelopes all read their quantities through this."""

    fields: dict[Quantity, dict[str, slice]]
    """By field and span."""
    horizontal_force: int
    """The column of the cable's horizontal force, or of the arch's thrust."""
    hangers: dict[str, slice]
    reactions: dict[str, Reaction[int]]
    blocks: list[slice]
    """Columns that are of one kind and size: each field, each total, the hangers, the reactions."""

    def __init__(self, engine: Engine[Any]) -> None:
        self.engine = engine
        self.count = 0
        self.blocks = []
        stations = {name: len(span.x) for name, span in engine.spans.items()}
        self.fields = {field: self._block(stations) for field in BENDING}
        self.field_blocks = dict(zip(BENDING, self.blocks))
        self.horizontal_force = self.count
        self._totals: dict[Total, Columns] = {}
        for total in engine.totals:
            (columns,) = self._block({total.key: total.size}).values()
            self._totals[total] = columns if total.size > 1 or total.names else columns.start
        self.hangers = self._block({name: len(s.hanger_x) for name, s in engine.spans.items()})
        sizes = {key: 3 if key in engine.fixed_supports else 2 for key in engine.supports}
        self.reactions = {
            support: Reaction(**dict(zip(_PARTS, range(columns.start, columns.stop))))
            for support, columns in self._block(sizes).items()
        }

    def totals(self, pick: Callable[[Columns], T]) -> dict[str, Any]:
        """What `pick` makes of each total's columns, by the attribute that holds it."""
        found: dict[str, T | dict[str, T]] = {}
        for total, columns in self._totals.items():
            if total.names and isinstance(columns, slice):
                found[total.key] = {n: pick(columns.start + i) for i, n in enumerate(total.names)}
            else:
                found[total.key] = pick(columns)
        return found

    def reactions_by(self, pick: Callable[[Columns], T]) -> dict[str, Reaction[T]]:
        """What `pick` makes of each reaction's columns."""
        return {
            support: Reaction(**{part: pick(column) for part, column in columns.parts().items()})
            for support, columns in self.reactions.items()
        }

    def hangers_by(self, span: str, pick: Callable[[Columns], Any]) -> dict[str, Any]:
        """The places and forces of a span's hangers, by the attributes that hold them."""
        x = self.engine.spans[span].hanger_x
        forces = pick(self.hangers[span])
        if self.engine.has_posts:
            return {"post_x": x, "post_forces": forces}
        return {"hanger_x": x, "hanger_forces": forces}

    def _block(self, sizes: dict[str, int]) -> dict[str, slice]:
        first = self.count
        columns = {}
        for name, size in sizes.items():
            columns[name] = slice(self.count, self.count + size)
            self.count += size
        self.blocks.append(slice(first, self.count))
        return columns


def single_reactions(reactions: Mapping[str, tuple[Array, ...]]) -> dict[str, Reaction[float]]:
    """`BridgeForces.reactions` of one case, in plain numbers. Adding zero turns −0 into 0."""
    return {
        support: Reaction(**{key: part.item() + 0.0 for key, part in zip(_PARTS, parts)})
        for support, parts in reactions.items()
    }


def by_name(total: Total, forces: BridgeForces) -> dict[str, float]:
    """The named values of a total in one case."""
    return dict(zip(total.names, (forces.totals[total][0] + 0.0).tolist()))
