"""Loads whose effect on a suspension bridge's girder the model leaves out, in part or whole."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.loads import Traffic
from stuessi.bridges.review import Values
from stuessi.core.arrays import Array
from stuessi.core.errors import SolveError

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.model import SuspensionBridge

LOCAL = 0.1
"""Bending between the hangers matters if it adds this share to the governing moment or shear."""


def points_without_girder(model: "SuspensionBridge", any_points: bool) -> Iterator[str]:
    """Nothing spreads a point load over close hangers."""
    for name, span in model.girders().items():
        if any_points and not (span.stiffened or span.panels):
            yield (
                "without a girder a point load hangs on the nearest hangers, whose force depends "
                f"on their spacing; give {name}.panels"
            )


def local_bending(
    model: "SuspensionBridge", theory: str, case: Cases, values: Values
) -> Iterator[str]:
    """For one case, by solving it again with the loads where they stand."""
    if not (_widths(model).any() and case.amount.any()):
        return
    direct = model.replace(loading="direct")
    try:
        better = direct._governing(direct._solved(theory, case)[0])
    except SolveError as error:
        yield f'with loading = "direct", where loads act between the hangers, {error}'
        return
    added = {n: np.abs(better[n]).max() - np.abs(values[n]).max() for n in ("moment", "shear")}
    yield from _warning(model, added, values, "")


def likely_local_bending(
    model: "SuspensionBridge", loads: Cases | Traffic, values: Values
) -> Iterator[str]:
    """For many cases, as if the heaviest loads stood on a beam over rigid hangers."""
    if isinstance(loads, Traffic):
        widest, p = _widths(model).max(), loads.intensity
        force = loads.point_load + max((axle.force for axle in loads.axles), default=0)
        moment = p * widest**2 / 12 + force * widest / 6
        shear = p * widest / 2 + force * bool(widest)
    else:
        width = _widths(model)[loads.span]
        s = loads.start / np.where(width, width, np.inf) % 1
        between = np.abs(loads.amount) * loads.is_point * (s * (1 - s) > 1e-9)
        line = np.abs(loads.amount) * np.minimum(loads.end - loads.start, width)
        moment = ((line / 12 + between * s * (1 - s) * 2 / 3) * width).max(initial=0)
        shear = (line / 2 + between * np.maximum(s, 1 - s)).max(initial=0)
    return _warning(model, {"moment": moment, "shear": shear}, values, "roughly ")


def _widths(model: "SuspensionBridge") -> Array:
    """Of the panels in each span that is loaded at its hangers only, and 0 for any other."""
    widths = [
        span.stiffened * span.length / (span.panels or np.inf) for span in model.girders().values()
    ]
    return np.array(widths) * (model.loading == "indirect")


def _warning(
    model: "SuspensionBridge", added: dict[str, float], values: Values, roughly: str
) -> Iterator[str]:
    noise = model._noise()
    shares = {n: a / max(np.abs(values[n]).max(), noise[n]) for n, a in added.items()}
    amounts = [
        f"{100 * share:.0f} % to the governing {name}"
        if share < 10
        else f"more than ten times the governing {name}"
        for name, share in shares.items()
        if share > LOCAL
    ]
    if amounts:
        yield (
            f"bending between the hangers is left out, and would add {roughly}"
            f"{' and '.join(amounts)}; unless cross-beams bring all loads to the hangers, set "
            'loading = "direct"'
        )
