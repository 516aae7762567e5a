"""One style for all drawings: sketches of structures and diagrams of their results."""

from stuessi.plots.results import diagrams
from stuessi.plots.sketches import sketch

__all__ = ["diagrams", "sketch"]
