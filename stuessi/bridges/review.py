"""Hold an answer against that of a better model, by the values that would size the bridge."""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.core.arrays import Array
from stuessi.model.reactions import Reaction

UNSAFE = 0.085
"""An older theory warns if it falls short by this share, which keeps a margin to a tenth."""

Values = Mapping[str, Array]
"""By the name of a quantity, any of its values among which are the largest and the smallest."""

Review = Callable[[Cases, Values], Iterable[str]]
"""From the governing cases of a batch or an envelope, and its values, to warnings."""


class Opinion(NamedTuple):
    """What exact geometry finds."""

    values: Values
    what_matters: str
    warnings: tuple[str, ...]


class Shortfall(NamedTuple):
    """By how much an extreme is too small."""

    share: float
    what: str


def of_supports(reactions: Mapping[str, Reaction[float]]) -> Values:
    """A girder's bearings carry far less than the other supports, and so count apart."""
    bearings = [r for name, r in reactions.items() if name.endswith(("_start", "_end"))]
    others = [r for r in reactions.values() if r not in bearings]
    groups = {
        "force on a bearing": [r.vertical for r in bearings],
        "vertical reaction": [r.vertical for r in others],
        "horizontal reaction": [r.horizontal for r in others],
    }
    return {name: np.array(values) for name, values in groups.items() if values}


def shortfall(ours: Values, better: Values, noise: Mapping[str, float]) -> Shortfall:
    """The worst, as a share of the better value, or of half its quantity's peak if that is more."""
    worst = Shortfall(0.0, "")
    for name, values in better.items():
        least = max(np.abs(values).max() / 2, noise.get(name, 0.0), 1e-300)
        for word, sign in (("largest", 1), ("smallest", -1)):
            true, given = (max((sign * v).max(), 0.0) for v in (values, ours[name]))
            worst = max(worst, Shortfall((true - given) / max(true, least), f"{word} {name}"))
    return worst
