"""The resistances and deflection limits that the user gives. No design code is applied."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Annotated, Literal, NamedTuple

from stuessi.core.arrays import Array
from stuessi.model.fields import Dimension, Length, Position, Positive
from stuessi.model.places import on_structure
from stuessi.model.table import Model

MAX_LIMITS = 200
ULTIMATE = "ultimate"
SERVICE = "service"
AXIAL = "axial"
BENDING_MOMENTS = ("moment", "in_plane_moment")
"""Those that act together with the axial force."""
DEFLECTIONS = ("deflection", "in_plane_deflection")
DIMENSIONS = {
    "moment": "F·L",
    "in_plane_moment": "F·L",
    "torsion": "F·L",
    "shear": "F",
    AXIAL: "F",
    "deflection": "L",
    "in_plane_deflection": "L",
}
"""Of each quantity that may have a limit."""
LABELS = {
    AXIAL: "axial force",
    "in_plane_moment": "in-plane moment",
    "in_plane_deflection": "in-plane deflection",
}
NOT_LIMITED = "not-limited"

_Force = Annotated[Positive, Dimension("F")]
_Moment = Annotated[Positive, Dimension("F·L")]


class Limit(Model):
    """The greatest magnitudes that a member, or a part of it, may have.

    Forces are totals, dead load included, and deflections count from the shape as drawn. That is
    the dead-load state of a bridge or a stiffened arch, and the unloaded shape of a rib or a
    column. With both `axial` and a moment, the sum of their shares is checked too.
    """

    member: Literal["girder", "cable", "hangers", "posts", "arch", "legs", "rib", "bar"]
    """One that the kind has."""
    span: Literal["main", "left", "right"] | None = None
    """Only in this span, backstay or leg. By default in all."""
    start: Position | None = None
    """Only from here, in each span; on legs, from this height."""
    end: Position | None = None
    """Only up to here."""
    moment: _Moment | None = None
    """The bending moment. On a rib it is the lateral one."""
    shear: _Force | None = None
    """The shear force."""
    axial: _Force | None = None
    """Tension or compression. For continuous hangers it is per length."""
    deflection: Length | None = None
    """The deflection. On a rib it is the lateral one."""
    in_plane_moment: _Moment | None = None
    """On a rib: the moment in its plane."""
    in_plane_deflection: Length | None = None
    """On a rib with EI_in_plane: the deflection in its plane."""
    torsion: _Moment | None = None
    """On a rib: the torsional moment."""

    def _amounts(self) -> dict[str, float]:
        """Those that are given, by quantity."""
        return {key: value for key, value in self if key in DIMENSIONS and value is not None}

    def _under(self, limit_state: str | None) -> "Limit | None":
        """What is judged in a combination of that state, if anything is."""
        amounts = self._amounts()
        dropped = [key for key in amounts if limit_state not in (None, state_of(key))]
        if len(dropped) == len(amounts):
            return None
        return self.replace(**dict.fromkeys(dropped))


def state_of(quantity: str) -> str:
    """The limit state in which it is judged."""
    return SERVICE if quantity in DEFLECTIONS else ULTIMATE


class Member(NamedTuple):
    """One that may have limits."""

    quantities: tuple[str, ...]
    extents: Mapping[str, tuple[float, float]]
    """From where to where it runs, in each of its spans."""
    places: Mapping[str, Array] = {}
    """Where they are, in the spans in which it is a row of single hangers."""


def faults(
    key: str, limit: Limit, members: Mapping[str, Member], states: set[str]
) -> Iterator[str]:
    """Why no result could be held against a `limit`. `states` are those that are solved."""
    if not isinstance(limit.member, str):  # it has been rejected already
        return
    member = members.get(limit.member)
    if member is None:
        advice = f"choose from {', '.join(members)}" if members else "it has no loads"
        yield f'{key}.member: this structure has no forces in "{limit.member}"; {advice}'
        return
    possible = ", ".join(member.quantities)
    if not limit._amounts():
        yield f"{key}: limits nothing; give one of {possible}"
    for quantity in limit._amounts():
        if quantity not in member.quantities:
            yield f"{key}.{quantity}: the result has none for the {limit.member}, only {possible}"
        elif state_of(quantity) not in states:
            yield no_such_state(f"{key}.{quantity}", state_of(quantity))
    if limit.span is not None and limit.span not in member.extents:
        yield f"{key}.span: must be one of {', '.join(member.extents)} for the {limit.member}"
    else:
        yield from _extent_faults(key, limit, member)


def no_such_state(key: str, state: str) -> str:
    """The fault of a limit that no combination is judged by."""
    return f'{key}: is judged under limit_state = "{state}", which no combination has'


def _extent_faults(key: str, limit: Limit, member: Member) -> Iterator[str]:
    spans = [limit.span] if limit.span else list(member.extents)
    first = min(member.extents[span][0] for span in spans)
    last = max(member.extents[span][1] for span in spans)
    off = [
        *on_structure(f"{key}.start", limit.start, last, limit.member, first),
        *on_structure(f"{key}.end", limit.end, last, limit.member, first),
    ]
    yield from off
    start = first if limit.start is None else limit.start
    end = last if limit.end is None else limit.end
    if off:
        return
    if start >= end:
        yield f"{key}.end: must be greater than start ({start:g}), not {end:g}"
    elif all(span in member.places for span in spans):
        rounding = 1e-9 * (last - first)
        rows = (member.places[span] for span in spans)
        if not any(((x >= start - rounding) & (x <= end + rounding)).any() for x in rows):
            yield f"{key}: none of the {limit.member} stands between {start:g} and {end:g}"


def not_limited(limits: Sequence[Limit], members: Mapping[str, Member]) -> Iterator[str]:
    """In words, each member's quantities that have no limit, and the parts that they lack it in."""
    for name, member in members.items():
        by_part: dict[str, list[str]] = {}
        for quantity in member.quantities:
            own = [one for one in limits if one.member == name and quantity in one._amounts()]
            for part in _gaps(own, member) if own else [""]:
                by_part.setdefault(part, []).append(LABELS.get(quantity, quantity))
        for part, quantities in by_part.items():
            yield f"{name}{part}: {', '.join(quantities)}"


def _gaps(limits: Sequence[Limit], member: Member) -> Iterator[str]:
    for span, (first, last) in member.extents.items():
        where = f" ({span})" if len(member.extents) > 1 else ""
        covered = sorted(
            (first if one.start is None else one.start, last if one.end is None else one.end)
            for one in limits
            if one.span in (None, span)
        )
        if not covered:
            yield where
            continue
        reached = first
        for start, end in [*covered, (last, last)]:
            start = min(start, last)
            places = member.places.get(span)
            is_empty = places is not None and not ((places > reached) & (places < start)).any()
            if start > reached + 1e-9 * (last - first) and not is_empty:
                yield f"{where} from {reached:g} to {start:g}"
            reached = max(reached, end)
