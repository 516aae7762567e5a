"""The load cases of a structure, each in a row of its own."""

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes

from stuessi.core.errors import InputError
from stuessi.model.load_rows import LoadRow, Shown
from stuessi.model.structure import Structure
from stuessi.plots.lettering import POINTS_PER_INCH, fitted, legible, width_of
from stuessi.plots.pen import Pen
from stuessi.plots.style import BLUE, GREY, INK, RED, WIDTH, styled

# All sizes are in points, which are also the drawing's units.
_WIDTH = WIDTH * POINTS_PER_INCH
_NAME_WIDTH = 92
_LEFT = _NAME_WIDTH + 18
_RIGHT = _WIDTH - 14
_LINE = 11
_BLOCK = 10
"""The height of a line load. Loads that overlap are stacked."""
_ARROW = 17
_MOST_TIERS = 4
_MOST_LINES = 4
"""Of labels above a row. What finds no room in them is left to the table of loads."""
_MOST_LOADS = 120
_MOST_ROWS = 12
_WORDS = {"across": "", "along": " axial", "lateral": " lateral", "radial": " radial", "couple": ""}


def load_cases(model: Structure) -> Axes:
    """Draw each load case of a `model`, unfactored, with its dead load and its traffic."""
    rows = model._load_rows()
    if not rows:
        raise InputError("loads: there are none to draw")
    if len(rows) > _MOST_ROWS:
        rest = len(rows) - _MOST_ROWS + 1
        rows = [*rows[: _MOST_ROWS - 1], LoadRow(f"{rest} more", [], "see the table of loads")]
    with styled("".join(row.name for row in rows) + model.units.force + model.units.length):
        figure = plt.figure(layout="none")
        ax = figure.add_axes((0, 0, 1, 1))
        drawing = _Drawing(model, Pen(ax, literal=True))
        for row in rows:
            drawing.add(row)
        drawing.scale()
        ax.set(xlim=(0, _WIDTH), ylim=(drawing.level, 0))
        figure.set_size_inches(WIDTH, -drawing.level / POINTS_PER_INCH)
    return ax


class _Drawing:
    """Rows from the top down."""

    def __init__(self, model: Structure, pen: Pen) -> None:
        self.model = model
        self.pen = pen
        self.marks = np.array(list(model._marks()))
        self.level = 0.0

    def add(self, row: LoadRow) -> None:
        loads = row.loads[:_MOST_LOADS]
        spread = [load for load in loads if load.end > load.start]
        extents = [(float(self._x(s.start)), float(self._x(s.end)) - 0.01) for s in spread]
        tiers = _stacked(extents, _MOST_TIERS)
        depth = _BLOCK * (max((tier or 0 for tier in tiers), default=-1) + 1)
        has_points = len(spread) < len(loads)
        height = max(depth + 7, _ARROW) if has_points else depth

        labels = self._labels(loads)
        lines = _stacked([(left - 3, right + 3) for left, right, _ in labels], _MOST_LINES)
        above = height + 2 + _LINE * (max((n for n in lines if n is not None), default=-1) + 1)
        name = fitted(row.name, _NAME_WIDTH)
        remark = fitted(row.remark, _RIGHT - _LEFT) if row.remark else ""
        base = self.level - max(above, _LINE * (name.count("\n") + 1)) - 5

        self._text(2, base - 2, name, INK, "left")
        self.pen.member([_LEFT, _RIGHT], [base, base], 1.8)
        self.pen.bars(self._x(self.marks), base - 3, self._x(self.marks), base, width=1.0)
        for load, tier in zip(spread, tiers):
            self._line_load(load, base + 1 + _BLOCK * (_MOST_TIERS - 1 if tier is None else tier))
        for load in loads:
            if load.end == load.start:
                self._point_load(load, base + 1, height)
        for (left, _, text), line in zip(labels, lines):
            if line is not None:
                self._text(left, base + height + 2 + _LINE * line, text, RED, "left")
        self.level = base - 5
        if remark:
            self.level -= (_LINE + 1) * (remark.count("\n") + 1) + 1
            self._text(_LEFT, self.level, remark, GREY, "left")

    def scale(self) -> None:
        """The places of the ends and of the supports between them."""
        self.level -= _LINE + 2
        texts = [legible(label) for label in self.model._marks().values()]
        extents = [
            (x - width_of(t) / 2 - 2, x + width_of(t) / 2 + 2)
            for x, t in zip(self._x(self.marks), texts)
        ]
        for x, text, line in zip(self._x(self.marks), texts, _stacked(extents, 1)):
            if line is not None:
                self._text(
                    min(x, _WIDTH - width_of(text) / 2 - 1), self.level + 2, text, GREY, "center"
                )

    def _x(self, place: np.ndarray | float) -> np.ndarray:
        return np.asarray(np.interp(place, self.marks[[0, -1]], [_LEFT, _RIGHT]))

    def _labels(self, loads: list[Shown]) -> list[tuple[float, float, str]]:
        """Each with its left and right edge. A row of equal point loads has one."""
        points = [load for load in loads if load.end == load.start]
        are_alike = len(points) > 3 and len({load[2:] for load in points}) == 1
        labels = []
        for load in loads:
            text = self._amount(load)
            if are_alike and load in points:
                if load is not points[len(points) // 2]:
                    continue
                text = f"{len(points)} × {text}"
            text = fitted(text, _RIGHT - _LEFT).split("\n")[0]
            width = width_of(text)
            middle = float(self._x((load.start + load.end) / 2))
            left = min(max(middle - width / 2, _NAME_WIDTH + 6), _WIDTH - width - 1)
            labels.append((left, left + width, text))
        return labels

    def _amount(self, load: Shown) -> str:
        amounts = [load.amount] if load.amount_at_end is None else [load.amount, load.amount_at_end]
        has_arrow = load.direction in ("across", "along", "couple") and len(amounts) == 1
        numbers = " to ".join(
            f"{abs(a) if has_arrow else a:.5g}".replace("-", "−") for a in amounts
        )
        unit = self.model.units.label(load.dimension)
        return legible(
            f"{numbers} {unit}".strip()
            + self.model._direction_words.get(load.direction, _WORDS[load.direction])
        )

    def _line_load(self, load: Shown, bottom: float) -> None:
        left, right = self._x(np.array([load.start, load.end]))
        at_end = load.amount if load.amount_at_end is None else load.amount_at_end
        amounts = np.array([load.amount, at_end])
        heights = (_BLOCK - 1.5) * np.abs(amounts) / np.abs(amounts).max()
        colour = BLUE if load.direction == "lateral" else RED
        self.pen.ax.fill_between(
            [left, right], bottom, bottom + heights, color=colour, alpha=0.13, lw=0
        )
        self.pen.member(
            [left, left, right, right], bottom + np.r_[0, heights, 0], 0.6, color=colour
        )
        for x in np.linspace(left, right, int((right - left) // 22) + 3)[1:-1]:
            amount = float(np.interp(x, [left, right], amounts))
            if abs(amount) > 0.7 * np.abs(amounts).max():
                self._arrow(load.direction, amount, float(x), bottom, _BLOCK - 2)

    def _point_load(self, load: Shown, bottom: float, height: float) -> None:
        x = float(self._x(load.start))
        if load.direction == "couple":
            self.pen.couple((x, bottom), clockwise=load.amount > 0)
        else:
            self._arrow(load.direction, load.amount, x, bottom, height - 1)

    def _arrow(self, direction: str, amount: float, x: float, bottom: float, length: float) -> None:
        if direction == "lateral":
            # A positive load comes towards the reader, who sees the arrow's tip.
            style = {"marker": "." if amount > 0 else "x", "color": BLUE, "markersize": 4}
            self.pen.ax.plot([x], [bottom + length / 2], **style)  # type: ignore[arg-type]
        elif direction == "along":
            self.pen.force((x, bottom + 4), 0 if amount > 0 else 180, length=min(length + 2, 13))
        else:
            self.pen.force((x, bottom), -90 if amount > 0 else 90, length=length, pull=amount < 0)

    def _text(self, x: float, y: float, text: str, colour: str, align: str) -> None:
        self.pen.ax.text(x, y, text, color=colour, ha=align, va="bottom", parse_math=False)


def _stacked(extents: list[tuple[float, float]], most: int) -> list[int | None]:
    """The lowest tier in which each finds room; None if that is none of the `most`."""
    tiers: list[list[tuple[float, float]]] = [[] for _ in range(most)]
    found: list[int | None] = []
    for left, right in extents:
        free = (n for n, tier in enumerate(tiers) if all(b <= left or right <= a for a, b in tier))
        number = next(free, None)
        if number is not None:
            tiers[number].append((left, right))
        found.append(number)
    return found
