"""Hold an older theory's answer against exact geometry, by the values that would size the bridge.

No simple rule tells when such a theory is unsafe, so the better answer is computed too.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.core.arrays import TINY, Array
from stuessi.model.governing import End
from stuessi.model.quantities import Quantity
from stuessi.model.reactions import Reaction, Role, Support
from stuessi.model.wording import Caution, Name

UNSAFE = 0.085
"""An older theory warns if it falls short by this share, which keeps a margin to a tenth."""

Sizing = Mapping[Quantity, Array]
"""For each quantity, any of its values among which are the largest and the smallest."""

Review = Callable[[Cases, Sizing], Iterable[Caution]]
"""From the governing cases of a batch or an envelope, and its values, to warnings."""


def force(label: str, dimension: str = "F") -> Quantity:
    """A quantity that is only compared."""
    return Quantity(label, dimension, Name(label))


HORIZONTAL_CABLE_FORCE = force("horizontal cable force")


class ExactAnswer(NamedTuple):
    """What exact geometry finds."""

    values: Sizing
    what_matters: str
    warnings: tuple[Caution, ...]


def of_supports(
    reactions: Mapping[str, Reaction[float]], supports: Mapping[str, Support]
) -> Sizing:
    """A girder's bearings carry far less than the other supports, and so count apart."""
    bearings = [r for key, r in reactions.items() if supports[key].role is Role.BEARING]
    others = [r for key, r in reactions.items() if supports[key].role is not Role.BEARING]
    groups = {
        force("force on a bearing"): [reaction.vertical for reaction in bearings],
        force("vertical reaction"): [reaction.vertical for reaction in others],
        force("horizontal reaction"): [reaction.horizontal for reaction in others],
    }
    return {quantity: np.array(values) for quantity, values in groups.items() if values}


def understated(
    theory: str, ours: Sizing, exact: ExactAnswer, noise: Mapping[str, float]
) -> Iterator[Caution]:
    """The warning on the extreme that falls shortest. `noise` is rounding, by dimension.

    A shortfall is a share of the exact value, or of half its quantity's peak if that is more.
    """
    shortfalls = []
    for quantity, values in exact.values.items():
        least = max(np.abs(values).max() / 2, noise.get(quantity.dimension, 0.0), TINY)
        for end in End:
            true = max((end.value * values).max(), 0.0)
            given = max((end.value * ours[quantity]).max(), 0.0)
            share = (true - given) / max(true, least)
            shortfalls.append((share, f"{end.word} {quantity.name.label}"))
    share, what = max(shortfalls)
    if share > UNSAFE:
        yield Caution(
            "theory-unsafe",
            f'the theory "{theory}" understates the {what} by {100 * share:.0f} %, as '
            f'{exact.what_matters}; use theory = "exact"',
        )
