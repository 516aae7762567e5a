"""Each extreme of an envelope with what goes with it, since extremes do not act together."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from stuessi.model.governing import Bounds, End
from stuessi.model.quantities import BENDING
from stuessi.model.record import Record
from stuessi.model.result import Result
from stuessi.model.wording import Name

if TYPE_CHECKING:
    from stuessi.bridges.traffic.results import Envelope


@dataclass(frozen=True, kw_only=True)
class Extreme(Record):
    """One end of a range of ``governing()``."""

    member: Name
    quantity: Name
    end: str
    """Which end: "largest" or "smallest"."""
    value: float
    unit: str
    x: float | None
    """Where along its member."""
    loads: list[dict[str, Any]]
    """All that act, in the form of ``[[loads]]``. Solve under them for the whole state."""
    temperature: float
    """The temperature change that goes with them."""
    concurrent: dict[str, float]
    """Under those: the "horizontal_force" of cable or arch; and "moment", "shear" and "deflection"
    at the same section of a girder, or the parts of the same support's reaction.
    """


def extremes_of(envelope: "Envelope") -> Iterator[Extreme]:
    """Those that are not zero."""
    spans = {envelope._in_span(span, envelope._member_name()): span for span in envelope.spans}
    supports = {support.name: key for key, support in envelope.model._supports().items()}
    for effect in envelope._effects():
        for end in End:
            index, peak = effect.extreme(end)
            if not (
                effect.only in (None, end) and peak.value and isinstance(effect.values, Bounds)
            ):
                continue
            loads, temperature = effect.values._cause(end, index)
            result = envelope._result_under(loads, temperature)
            concurrent = {"horizontal_force": vars(result)[envelope.model._horizontal_force.key]}
            if effect.member in spans and peak.x is not None:
                concurrent |= _section(result, spans[effect.member], peak.x)
                if effect.quantity in concurrent:  # of the shear, its own side
                    concurrent[str(effect.quantity)] = peak.value
            elif effect.member in supports:
                concurrent |= result._reactions()[supports[effect.member]].parts()
            yield Extreme(
                member=effect.member,
                quantity=effect.quantity,
                end=end.word,
                value=peak.value,
                unit=envelope.model.units.label(effect.dimension),
                x=peak.x,
                loads=loads,
                temperature=temperature,
                concurrent=concurrent,
            )


def _section(result: Result, span: str, x: float) -> dict[str, float]:
    """Where the shear jumps, the greater side."""
    members = result.members()
    member = members[span if span in members else ""]
    left, right = (member.at(x, side=side) for side in ("left", "right"))
    return {field.key: max(left[field.key], right[field.key], key=abs) for field in BENDING}
