"""Dimensioned sketches of the structures, with their supports, loads and signs."""

from typing import Any

import matplotlib.pyplot as plt
from matplotlib.axes import Axes

from stuessi.bridges.traffic.results import Envelope
from stuessi.bridges.vibration import Vibration
from stuessi.core.errors import InputError
from stuessi.model.combined import Combinations
from stuessi.model.result import Result
from stuessi.model.structure import Structure
from stuessi.plots.crowding import separate_labels
from stuessi.plots.pen import Pen
from stuessi.plots.sketches import arch, column, frame, rib, solved, suspension
from stuessi.plots.style import WIDTH, styled

_DRAWINGS: dict[str, Any] = {
    "beam-column": column,
    "stiffened-arch": arch,
    "arch-rib": rib,
    "suspension-bridge": suspension,
    "frame-bridge": frame,
}
"""Each can draw the `structure`, which gives its supports' spots, and its `loads`; and it knows
the `lines` that a result moves."""


def sketch(model: Structure | Result, ax: Axes | None = None, *, loads: bool = True) -> Axes:
    """Draw a `model` into `ax`, or into a new figure. Heights may be exaggerated.

    Given the result of ``solve``, it shows the deflected shape and the reactions in place of the
    loads and the dimensions. Without `loads` it shows the structure alone.
    """
    result, model = (model, model.model) if isinstance(model, Result) else (None, model)
    if isinstance(result, Combinations | Envelope | Vibration):
        raise InputError("model: must be a structure, or the result of its solve()")
    with styled("".join(model._cases()) + model.units.force + model.units.length):
        if ax is None:
            height = 2.4 if loads else 1.75
            _, ax = plt.subplots(figsize=(WIDTH, height + 0.5 if model._stands_on() else height))
        drawing = _DRAWINGS[model.kind]
        pen = Pen(ax, literal=True)
        pen.measures = result is None
        pen.shows_loads = loads and result is None
        spots = drawing.structure(model, pen)
        if result:
            solved.deflected(pen, drawing.lines(result), model.units.label("L"))
            solved.reactions(pen, result, spots)
        elif loads:
            drawing.loads(model, pen)
        separate_labels(ax)
    return ax
