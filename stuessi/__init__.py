"""Second-order theory of suspension bridges, arches and columns, after five papers of 1935-1948."""

from stuessi.core.errors import (
    BucklingError,
    ConvergenceError,
    InputError,
    SlackError,
    SolveError,
    StuessiError,
    StuessiWarning,
)
from stuessi.files import example, load, load_text
from stuessi.structures.arch_rib.model import ArchRib
from stuessi.structures.beam_column.model import BeamColumn
from stuessi.structures.frame_bridge.model import FrameBridge
from stuessi.structures.stiffened_arch.model import StiffenedArch
from stuessi.structures.suspension_bridge.model import SuspensionBridge

__version__ = "0.2.0"

__all__ = [
    "ArchRib",
    "BeamColumn",
    "BucklingError",
    "ConvergenceError",
    "FrameBridge",
    "InputError",
    "SlackError",
    "SolveError",
    "StiffenedArch",
    "StuessiError",
    "StuessiWarning",
    "SuspensionBridge",
    "example",
    "load",
    "load_text",
]
