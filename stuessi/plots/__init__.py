"""One style for all drawings: sketches of structures and diagrams of their results."""

from stuessi.plots.cases import load_cases
from stuessi.plots.modes import mode_shapes
from stuessi.plots.results import diagrams
from stuessi.plots.sketches import sketch

__all__ = ["diagrams", "load_cases", "mode_shapes", "sketch"]
