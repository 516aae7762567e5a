"""Second-order theory of suspension bridges, arches and columns, after five papers of 1935-1948."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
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

__version__ = "0.3.0"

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

if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        """The solver is imported late, so that the command can hear Ctrl-C from its start."""
        if name in __all__ or name in ("core", "files", "structures"):
            homes = vars(import_module("stuessi.core.errors")) | vars(
                import_module("stuessi.files")
            )
            globals().update({key: homes[key] for key in __all__})
        if name not in globals():
            raise AttributeError(f"module 'stuessi' has no attribute {name!r}")
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
