"""Warnings on loads whose effect between the hangers the model leaves out, in part or whole."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from stuessi.bridges.cases import Cases
from stuessi.bridges.loads import Traffic
from stuessi.bridges.review import Sizing
from stuessi.core.arrays import Array, peak
from stuessi.core.errors import SolveError
from stuessi.model.quantities import MOMENT, SHEAR, Quantity
from stuessi.model.wording import Caution

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.model import SuspensionBridge

MATTERS = 0.1
"""Bending between the hangers matters if it adds this share to the governing moment or shear."""


def points_without_girder(model: "SuspensionBridge", loads: Cases | Traffic) -> Iterator[Caution]:
    """Nothing spreads a point load over continuous hangers."""
    if isinstance(loads, Traffic):
        has_points = bool(loads.point_load or loads.axles)
    else:
        has_points = bool(loads.is_point.any())
    for name, span in model.girders().items():
        if has_points and not span.stiffened and not span.panels:
            yield Caution(
                "point-load-without-girder",
                "without a girder a point load hangs on the nearest hangers, whose force depends "
                f"on their spacing; give {name}.panels",
            )


def of_one_case(
    model: "SuspensionBridge", theory: str, case: Cases, values: Sizing
) -> Iterator[Caution]:
    """By solving it again with the loads where they stand."""
    if not (_panel_widths(model).any() and case.amount.any()):
        return
    direct = model.replace(loading="direct")
    try:
        result, _ = direct._solved(theory, case)
    except SolveError as error:
        text = f'with loading = "direct", where loads act between the hangers, {error}'
        yield Caution("direct-loading-fails", text)
        return
    better = direct._sizing(result)
    added = {field: float(peak(better[field]) - peak(values[field])) for field in (MOMENT, SHEAR)}
    yield from _warning(model, added, values, "would add")


def estimated(
    model: "SuspensionBridge", loads: Cases | Traffic, values: Sizing
) -> Iterator[Caution]:
    """For many cases, as if the heaviest loads stood on a continuous beam over rigid hangers."""
    widths = _panel_widths(model)
    if not widths.any():
        return
    if isinstance(loads, Traffic):
        dx = widths.max()
        force = loads.point_load + max((axle.force for axle in loads.axles), default=0)
        moment = loads.intensity * dx**2 / 12 + force * dx / 6
        shear = loads.intensity * dx / 2 + force
    else:
        dx = widths[loads.span]
        s = loads.start / np.where(dx, dx, np.inf) % 1
        stands_between = loads.is_point & (s * (1 - s) > 1e-9)
        forces = np.where(stands_between, np.abs(loads.amount), 0)
        on_a_panel = np.abs(loads.amount) * np.minimum(loads.end - loads.start, dx)
        moment = ((on_a_panel / 12 + forces * s * (1 - s) * 2 / 3) * dx).max(initial=0)
        shear = (on_a_panel / 2 + forces * np.maximum(s, 1 - s)).max(initial=0)
    yield from _warning(model, {MOMENT: moment, SHEAR: shear}, values, "would add roughly")


def _panel_widths(model: "SuspensionBridge") -> Array:
    """For each span whose girder is loaded at its hangers only; 0 for any other."""
    widths = np.zeros(len(model.girders()))
    for number, span in enumerate(model.girders().values()):
        if model.loading == "indirect" and span.stiffened and span.panels:
            widths[number] = span.length / span.panels
    return widths


def _warning(
    model: "SuspensionBridge", added: dict[Quantity, float], values: Sizing, verb: str
) -> Iterator[Caution]:
    amounts = []
    for field, amount in added.items():
        share = amount / max(float(peak(values[field])), model._noise()[field.dimension])
        if share >= 10:
            amounts.append(f"more than ten times the governing {field.name.label}")
        elif share > MATTERS:
            amounts.append(f"{100 * share:.0f} % to the governing {field.name.label}")
    if amounts:
        yield Caution(
            "local-bending",
            f"bending between the hangers is left out, and {verb} {' and '.join(amounts)}; unless "
            'cross-beams bring all loads to the hangers, set loading = "direct"',
        )
