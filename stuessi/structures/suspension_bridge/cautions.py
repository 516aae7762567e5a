"""Loads whose effect on a suspension bridge's girder the model leaves out, in part or whole."""

from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.loads import Traffic
from stuessi.bridges.review import Values
from stuessi.core.arrays import Array
from stuessi.core.errors import SolveError
from stuessi.model.places import into_supports

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.model import SuspensionBridge

LOCAL = 0.1
"""Bending between the hangers matters if it adds this share to the governing moment or shear."""


def on_bearings(
    model: "SuspensionBridge", cases: Cases, key: Callable[[int, int], str]
) -> Iterator[str]:
    """`key` names a load from the number of its case and its own."""
    length = np.array(list(model._spans().values()))[cases.span]
    at_end = np.minimum(cases.start, length - cases.start) <= 1e-12 * length
    idle = np.flatnonzero(cases.is_point & at_end & (cases.amount != 0))
    numbers = idle - np.searchsorted(cases.case, cases.case[idle])
    return into_supports([key(case + 1, n + 1) for case, n in zip(cases.case[idle], numbers)])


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
        moment = p * widest**2 / 12 + loads.point_load * widest / 6
        shear = p * widest / 2 + loads.point_load * bool(widest)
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
    widths = [span.length / (span.panels or np.inf) for span in model.girders().values()]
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
