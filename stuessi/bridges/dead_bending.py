"""The dead load's own bending of the girder between its hangers, which the models leave out.

They take the dead load to the hangers or posts, so that the structure as drawn has no moment.
"""

from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.core.arrays import Array, peak
from stuessi.core.errors import SolveError
from stuessi.model.governing import End, envelope_of
from stuessi.model.quantities import MOMENT, SHEAR
from stuessi.model.result import Diagrams, Result
from stuessi.model.wording import Caution

if TYPE_CHECKING:
    from stuessi.bridges.model import Bridge

MATTERS = 0.1
"""The share by which it must raise the largest moment."""


class Deck(NamedTuple):
    """A girder on which loads stand between real hangers."""

    length: float
    panels: int
    dead_load: float


def left_out(model: "Bridge[Any]", result: Result) -> Iterator[Caution]:
    """The warning for one case's result, or for an envelope."""
    decks = model._decks()
    if not decks:
        return
    members = result.members()
    totals = {span: _total_moments(member) for span, member in members.items()}
    largest = max(peak(moments).max() for moments in totals.values())
    at_most = max(d.dead_load * (d.length / d.panels) ** 2 / 8 for d in decks.values())
    if at_most <= MATTERS * largest:
        return

    try:
        added = _added_moments(model, decks)
    except SolveError:  # the girder cannot even carry it
        extremes = f"may reach {at_most:.4g}"
    else:
        moments = [totals[s] + np.interp(m.x, *added[s or "main"]) for s, m in members.items()]
        every = np.hstack(moments)
        if np.abs(every).max() <= (1 + MATTERS) * largest:
            return
        noise = 1e-6 * np.abs(every).max()
        ends = [value for value in (every.max(), every.min()) if abs(value) > noise]
        extremes = "reach about " + " and ".join(f"{value:.4g}" for value in ends)
    yield Caution(
        "dead-load-bending",
        f"the dead load is taken to act at the {model._hangers('main').word}s; if it lies on the "
        f"girder, it bends that between them, and the girder's moments {extremes} "
        f"{model.units.label(MOMENT.dimension)}".strip(),
    )


def shear_left_out(model: "Bridge[Any]", result: Result) -> Iterator[Caution]:
    """The note on the half panel of dead load beside each hanger, if a shear is being checked."""
    decks = model._decks().values()
    if not (decks and any(limit.shear and limit.member == "girder" for limit in model.limits)):
        return
    half_a_panel = max(deck.dead_load * deck.length / deck.panels / 2 for deck in decks)
    amount = f"{half_a_panel:.4g} {model.units.label(SHEAR.dimension)}".strip()
    shears = [one for one in result.utilisations if one.quantity == SHEAR.key]
    highest = max((one.effect + half_a_panel) / one.limit for one in shears)
    yield Caution(
        "dead-load-shear",
        f"the dead load is taken to act at the {model._hangers('main').word}s; if it lies on the "
        f"girder, it adds up to {amount} to the shear, whose utilisation then reaches "
        f"{highest:.2f}",
    )


def _total_moments(member: Diagrams) -> Array:
    """Shaped (largest or smallest, station)."""
    moments = np.array([envelope_of(member._curves()[MOMENT], end) for end in End])
    dead = member._dead_moment()
    return moments if dead is None else moments + dead


def _added_moments(model: "Bridge[Any]", decks: dict[str, Deck]) -> dict[str, tuple[Array, Array]]:
    """In each span: x, and the moments from moving the dead load onto the girder."""
    loads: list[dict[str, Any]] = []
    for span, (length, panels, dead_load) in decks.items():
        loads.append({"span": span, "intensity": dead_load})
        for x in np.linspace(0, length, panels + 1)[1:-1]:
            loads.append({"span": span, "force": -dead_load * length / panels, "at": x})
    moved, _ = model._solved("exact", Cases.of([loads], np.zeros(1), model._spans()))
    as_drawn, _ = model._solved("exact", Cases.unloaded())

    added = {}
    for (span, after), before in zip(moved.members().items(), as_drawn.members().values()):
        change = _total_moments(after)[0] - np.interp(after.x, before.x, _total_moments(before)[0])
        added[span or "main"] = (after.x, change)
    return added
