"""Dimensioned sketches of the structures, with their supports, loads and signs."""

from collections.abc import Callable
from typing import Any

import matplotlib.pyplot as plt
from matplotlib.axes import Axes

from stuessi.model.structure import Structure
from stuessi.plots.pen import Pen
from stuessi.plots.sketches import arch, bridges, column, rib
from stuessi.plots.style import WIDTH, styled

_DRAWINGS: dict[str, Callable[[Any, Pen], None]] = {
    "beam-column": column.beam_column,
    "stiffened-arch": arch.stiffened_arch,
    "arch-rib": rib.arch_rib,
    "suspension-bridge": bridges.suspension_bridge,
    "frame-bridge": bridges.frame_bridge,
}


def sketch(model: Structure, ax: Axes | None = None) -> Axes:
    """Draw `model` into `ax`, or into a new figure. Heights may be exaggerated."""
    with styled(model.units.force + model.units.length):
        ax = ax or plt.subplots(figsize=(WIDTH, 2.4))[1]
        _DRAWINGS[model.kind](model, Pen(ax, literal=True))
    return ax
