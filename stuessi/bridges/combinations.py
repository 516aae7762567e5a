"""Traffic as a case of combinations."""

from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any

from stuessi.core.errors import SolveError
from stuessi.model.combined import ranges_by_state
from stuessi.model.governing import Range, ends_of
from stuessi.model.limits import SERVICE, ULTIMATE
from stuessi.model.result import Result
from stuessi.model.wording import Caution

if TYPE_CHECKING:
    from stuessi.bridges.model import Bridge

GOVERNS = 1.01
"""The ratio by which traffic must exceed the combinations."""


def traffic_left_out(
    model: "Bridge[Any]", results: Mapping[str, Result], theory: str | None
) -> Iterator[Caution]:
    """Warn if a limit state has no combination with traffic, and the traffic alone does more."""
    lacking = []
    for state in (ULTIMATE, SERVICE):
        own = model._combinations_of(state)
        if own and not any(map(model._traffic_factor, own)):
            lacking.append(state)
    if not (model.traffic and lacking):
        return

    advice = "give it a factor, as in factors = { traffic = 1.5 }"
    try:
        alone = model._without_combinations()._envelope(model._theory(theory))
    except SolveError as error:
        text = f"the combinations leave out the traffic, under which {error}; {advice}"
        yield Caution("traffic-left-out", text)
        return
    compared = {(e.member, e.quantity): e.limit_state for e in alone._effects() if e.heading}
    by_state = ranges_by_state(model, results)
    reached = {(r.member, r.quantity): _magnitude(r) for s in lacking for r in by_state[s]}
    excesses = []
    for row in alone.governing():
        key = (row.member, row.quantity)
        if compared.get(key) in lacking and _magnitude(row) > GOVERNS * reached.get(key, 0.0):
            excesses.append((reached.get(key, 0.0) / _magnitude(row), key))
    if excesses:
        _, key = min(excesses)
        row = next(row for row in alone.governing() if (row.member, row.quantity) == key)
        which = f"{lacking[0]} " if len(lacking) == 1 else ""
        yield Caution(
            "traffic-left-out",
            f"the {which}combinations leave out the traffic, but it governs even unfactored: the "
            f"{row.quantity.label} ({row.member.label}) reaches {_magnitude(row):.4g}, against "
            f"{reached.get(key, 0.0):.4g}; {advice}",
        )


def temperatures_left_out(model: "Bridge[Any]") -> Iterator[Caution]:
    """Note a limit state that is never warmed, or never cooled, though [traffic] asks for it."""
    if not (model.traffic and model.traffic.temperature):
        return
    coldest, warmest = min(model.traffic.temperature), max(model.traffic.temperature)
    for state in (ULTIMATE, SERVICE):
        own = model._combinations_of(state)
        taken = [change for one in own for change in model._temperatures_in(one)]
        if not taken:
            continue
        missing = []
        if coldest < 0 and min(taken) >= 0:
            missing.append(f"cooling of {-coldest:g} K")
        if warmest > 0 and max(taken) <= 0:
            missing.append(f"warming of {warmest:g} K")
        if missing:
            text = f"no {state} combination has the {' or the '.join(missing)} that [traffic] gives"
            yield Caution("temperature-left-out", text)


def _magnitude(row: Range) -> float:
    return max(abs(peak.value) for _, peak in ends_of(row))
