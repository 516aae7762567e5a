"""A result held against the user's limits."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from stuessi.core.arrays import Array, read_at
from stuessi.model import limits
from stuessi.model.governing import End, extreme
from stuessi.model.limits import AXIAL, BENDING_MOMENTS, DIMENSIONS, Limit
from stuessi.model.record import Record
from stuessi.model.structure import Structure

AXIAL_AND_MOMENT = "axial_and_moment"
CRITICAL_FACTOR = "critical_factor"
LABELS = limits.LABELS | {
    AXIAL_AND_MOMENT: "axial force and moment",
    CRITICAL_FACTOR: "critical load factor α_cr",
}


class Sections(NamedTuple):
    """A member's forces in one span, all under the same loads. `x` is twice where they jump."""

    span: str
    x: Array
    values: Mapping[str, Array]
    """By the keys of a limit."""
    are_single: bool = False
    """Whether there is nothing between the places, as between hangers."""
    loads: Sequence[dict[str, Any]] = ()
    """Under traffic, those of the pattern."""


SectionsOf = Callable[[str, tuple[str, ...]], Iterable[Sections]]
"""From a member, and the quantities that are needed together, to all sections that may govern."""


@dataclass(frozen=True, kw_only=True)
class Utilisation(Record):
    """One effect against its limit. Above 1 the limit is exceeded."""

    member: str
    """As in the limit; or "stability"."""
    quantity: str
    """A key of the limit, "axial_and_moment" or "critical_factor"."""
    effect: float
    """The greatest magnitude; the sum of the two shares; or the smallest critical load factor."""
    limit: float
    """As given; 1 for a sum of shares."""
    utilisation: float
    """The effect over the limit. For a critical load factor it is the limit over the effect."""
    x: float | None
    """Where in its span; on a leg, the height."""
    span: str
    """That span, backstay or leg; for a rib's stability, "in plane" or "out of plane"."""
    combination: str = ""
    """The one that governs, if there are any."""
    start: float | None = None
    """As in the limit."""
    end: float | None = None
    """As in the limit."""
    parts: dict[str, float] = field(default_factory=dict)
    """Of a sum of shares: the magnitudes that act together, by the keys of the limit."""
    loads: list[dict[str, Any]] = field(default_factory=list)
    """Of a sum of shares under traffic: all that act, in the form of ``[[loads]]``."""
    _check: tuple[object, ...] = field(repr=False)
    """The same for the same check in each combination."""

    def _place(self, model: Structure) -> str:
        """The member, with its span and its part if it has several."""
        member = model._members().get(self.member)
        words = [self.member]
        if member and len(member.extents) > 1:
            words.append(self.span)
        if self.quantity == CRITICAL_FACTOR and self.span:
            words.append(self.span)
        if member and (self.start is not None or self.end is not None):
            first, last = member.extents[self.span]
            start = first if self.start is None else self.start
            words.append(f"{start:g} to {last if self.end is None else self.end:g}")
        return ", ".join(words)

    def _label(self, model: Structure) -> str:
        return model._limit_labels.get(self.quantity) or LABELS.get(self.quantity, self.quantity)

    def _unit(self, model: Structure) -> str:
        if self.member == "hangers":
            return model.units.label(model._hangers(self.span).dimension)
        return model.units.label(DIMENSIONS.get(self.quantity, ""))


def of_limit(limit: Limit, sections_of: SectionsOf) -> Iterator[Utilisation]:
    """One for each amount, and one for the axial force with the bending moments."""
    amounts = limit._amounts()
    for quantity, amount in amounts.items():
        yield from _largest(limit, quantity, {quantity: amount}, sections_of)
    together = {key: amounts[key] for key in (AXIAL, *BENDING_MOMENTS) if key in amounts}
    if AXIAL in together and len(together) > 1:
        yield from _largest(limit, AXIAL_AND_MOMENT, together, sections_of)


def of_stability(least: float, factor: float, plane: str) -> Utilisation:
    """A critical load `factor` against the `least` that is allowed."""
    return Utilisation(
        member="stability",
        quantity=CRITICAL_FACTOR,
        effect=factor,
        limit=least,
        utilisation=least / factor,
        x=None,
        span=plane,
        _check=(CRITICAL_FACTOR, plane),
    )


def largest_first(found: Iterable[Utilisation]) -> list[Utilisation]:
    """The worst of each check."""
    worst: dict[tuple[object, ...], Utilisation] = {}
    for one in found:
        if one._check not in worst or one.utilisation > worst[one._check].utilisation:
            worst[one._check] = one
    return sorted(worst.values(), key=lambda one: -one.utilisation)


def _largest(
    limit: Limit, quantity: str, amounts: Mapping[str, float], sections_of: SectionsOf
) -> Iterator[Utilisation]:
    """The largest sum of the shares that some effects have of their `amounts`."""
    candidates = []
    for sections in sections_of(limit.member, tuple(amounts)):
        if limit.span in (None, sections.span):
            shares = np.sum([np.abs(sections.values[k]) / v for k, v in amounts.items()], axis=0)
            x, shares = within(sections, shares, limit.start, limit.end)
            if x.size:
                index, share = extreme(shares, End.LARGEST, shares.max())
                candidates.append((share, index, x, sections))
    if not candidates:
        return
    share, index, x, sections = max(candidates, key=lambda candidate: candidate[0])
    parts = {}
    if len(amounts) > 1:
        for key in amounts:
            _, values = within(sections, np.abs(sections.values[key]), limit.start, limit.end)
            parts[key] = float(values[index])
    allowed = amounts.get(quantity, 1.0)
    yield Utilisation(
        member=limit.member,
        quantity=quantity,
        effect=share * allowed,
        limit=allowed,
        utilisation=share,
        x=float(x[index]),
        span=sections.span,
        start=limit.start,
        end=limit.end,
        parts=parts,
        loads=list(sections.loads) if parts else [],
        _check=(limit.member, limit.span, limit.start, limit.end, *amounts.items()),
    )


def within(
    sections: Sections, values: Array, first: float | None, last: float | None
) -> tuple[Array, Array]:
    """The places and `values` in a part. At a step only the side within it counts."""
    x = sections.x
    rounding = 1e-9 * max(np.ptp(x), np.abs(x).max())
    start = x[0] if first is None else max(first, x[0])
    end = x[-1] if last is None else min(last, x[-1])
    if sections.are_single:
        inside = (x >= start - rounding) & (x <= end + rounding)
        return x[inside], values[inside]
    if start >= end:
        return x[:0], values[:0]
    inside = (x > start + rounding) & (x < end - rounding)
    at_start = values[:1] if first is None else read_at(x, values, np.array([start]), "right")
    at_end = values[-1:] if last is None else read_at(x, values, np.array([end]), "left")
    return np.r_[start, x[inside], end], np.r_[at_start, values[inside], at_end]
