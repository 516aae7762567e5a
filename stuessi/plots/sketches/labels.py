"""What all sketches write beside the structure."""

from collections.abc import Sequence

from stuessi.model.combination import CaseLoad
from stuessi.model.structure import Structure
from stuessi.plots.pen import Pen, Point
from stuessi.plots.style import GREY

MAX_LABELS = 8
"""With more loads or segments than this, their labels would overlap and are left out."""
MAX_SYMBOLS = 60


def amount(model: Structure, value: float, pattern: str = "L") -> str:
    """A number with its unit."""
    return f"{value:.5g} {model.units.label(pattern)}".strip()


def size(model: Structure, value: float, pattern: str, among: Sequence[object]) -> str:
    """The magnitude of one of a few loads; nothing if there are many."""
    return amount(model, abs(value), pattern) if len(among) <= MAX_LABELS else ""


def named_size(model: Structure, load: CaseLoad, value: float, pattern: str) -> str:
    """With the load's case, if it has one."""
    text = size(model, value, pattern, [p for loads in model._load_lists().values() for p in loads])
    return with_case(load.case, text)


def with_case(case: str | None, text: str) -> str:
    """A load's label, after the name of its `case`."""
    return f"{case}: {text}" if case and text else text


def signs(pen: Pen, at: Point, second: str, angle: float = -90) -> None:
    """The positive directions."""
    pen.force(at, 0, "x", length=18, pull=True, color=GREY)
    pen.force(at, angle, second, length=18, pull=True, color=GREY)
