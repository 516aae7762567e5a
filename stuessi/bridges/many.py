"""What batches and influence lines share: the bridge's quantities, in many rows."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from stuessi.bridges.engine import FIELDS
from stuessi.bridges.layout import Layout
from stuessi.core.arrays import Array
from stuessi.core.errors import InputError
from stuessi.model.reactions import Reaction
from stuessi.model.record import Record

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True, kw_only=True, eq=False)
class SpanFields(Record):
    """Fields on one span, with a row for each load case and a column for each station."""

    x: Array
    """The stations, each once."""
    moment: Array
    """Sagging is positive."""
    shear: Array
    """Just right of each station, and just left of the last."""
    deflection: Array
    """Down is positive."""
    hanger_x: Array | None = None
    """Under a cable: where the hangers are, or for close hangers where their forces are given."""
    hanger_forces: Array | None = None
    """Their tension; for close hangers, per length."""
    post_x: Array | None = None
    """On an arch: where the posts or hangers are."""
    post_forces: Array | None = None
    """The compression of the posts, or the tension of a tied arch's hangers."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Many(Record):
    """Every array has a row for each case. What a kind of bridge does not have is None."""

    spans: dict[str, SpanFields]
    """The fields and hanger forces of each span."""
    reactions: dict[str, Reaction[Array]]
    """By support."""
    cable_pull: Array | None = None
    """The horizontal pull at midspan."""
    cable_tension: Array | None = None
    """The largest force along the cable, backstays included."""
    frame_thrust: Array | None = None
    """At a frame's left and right foot."""
    thrust: Array | None = None
    """Of an arch, at its crown."""
    arch_compression: Array | None = None
    """The largest force in a bar of the arch."""
    warnings: tuple[str, ...] = ()
    """Reasons to distrust some of the rows."""

    def to_frame(self, part: str = "fields") -> "pd.DataFrame":
        """A pandas table of the "fields", of the "hangers" or posts, or of the other "forces".

        The first has a row for each case, span and station, and the last one for each case.
        """
        import pandas as pd

        if part not in ("fields", "hangers", "forces"):
            raise InputError(f'part: must be "fields", "hangers" or "forces", not {part!r}')
        labels = {name: np.asarray(values) for name, values in self._labels().items()}
        if part == "forces":
            return pd.DataFrame(labels | self._forces())
        tables = []
        for name, span in self.spans.items():
            kind = "hanger" if span.post_x is None else "post"
            x, names = ("x", FIELDS) if part == "fields" else (f"{kind}_x", [f"{kind}_forces"])
            row, at = np.meshgrid(np.arange(len(span.moment)), getattr(span, x), indexing="ij")
            columns = {key: values[row.ravel()] for key, values in labels.items()}
            columns |= {"span": name, "x": at.ravel()} | {
                n: getattr(span, n).ravel() for n in names
            }
            tables.append(pd.DataFrame(columns, index=row.ravel()))
        return pd.concat(tables).sort_index(kind="stable", ignore_index=True)

    def _labels(self) -> dict[str, Any]:
        """The columns that tell the rows apart."""
        raise NotImplementedError

    def _forces(self) -> dict[str, Any]:
        totals = "cable_pull", "cable_tension", "thrust", "arch_compression"
        columns = {name: getattr(self, name) for name in totals}
        if self.frame_thrust is not None:
            columns |= dict(zip(("frame_thrust_left", "frame_thrust_right"), self.frame_thrust.T))
        for support, reaction in self.reactions.items():
            columns |= {f"{support}_{name}": values for name, values in reaction.parts().items()}
        return {name: values for name, values in columns.items() if values is not None}


def named(layout: Layout, values: Array) -> dict[str, Any]:
    """Rows of `Engine.values` as the attributes of `Many`."""

    def pick(columns: slice | int) -> Array:
        return values[:, columns]

    spans = {span: SpanFields(**parts) for span, parts in layout.of_spans(pick)}
    return {"spans": spans} | layout.of_bridge(pick)
