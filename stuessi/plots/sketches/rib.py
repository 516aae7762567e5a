"""The arch rib, in elevation. Lateral loads are crosses, masses dots."""

import numpy as np

from stuessi.core.arrays import Array
from stuessi.plots.pen import Pen, Point
from stuessi.plots.sketches.labels import (
    MAX_LABELS,
    MAX_SYMBOLS,
    amount,
    named_size,
    signs,
    size,
    with_case,
)
from stuessi.plots.sketches.solved import Line, Spot
from stuessi.plots.style import BLUE, GREY, INK
from stuessi.structures.arch_rib.model import ArchRib
from stuessi.structures.arch_rib.parts import DistributedLoad
from stuessi.structures.arch_rib.results import RibResult


def structure(model: ArchRib, pen: Pen) -> dict[str, Spot]:
    """With its deck, masses and springs."""
    drawing = _Drawing(model, pen)
    drawing.structure()
    if pen.measures:
        drawing.masses_and_springs()
        drawing.dimensions()
    left, right = ((drawing.x[i], drawing.y[i]) for i in (0, -1))
    return {"left_springing": Spot(left, -1, 15), "right_springing": Spot(right, 1, 15)}


def loads(model: ArchRib, pen: Pen) -> None:
    """In the plane and out of it."""
    drawing = _Drawing(model, pen)
    drawing.point_loads()
    drawing.line_loads()
    drawing.lateral_loads()


def lines(result: RibResult) -> list[Line]:
    """The rib in its plane, if its stiffness there is known."""
    if result.in_plane_movement is None or result.in_plane_deflection is None:
        return []
    return [Line(result.x, result.y, result.in_plane_movement, result.in_plane_deflection)]


class _Drawing:
    def __init__(self, model: ArchRib, pen: Pen) -> None:
        self.model = model
        self.pen = pen
        self.axis = model.axis
        self.loads = [*model.loads, *model.distributed_loads]
        corners = self.axis.corners
        self.x, self.y = x, y = self.axis.at(np.union1d(corners, np.linspace(0, corners[-1], 81)))
        deck = y[0] if model.deck_level is None else model.deck_level
        self.l = x[-1] - x[0]
        self.low = min(y.min(), deck)
        self.high = max(y.max(), deck)
        self.height = max(self.high - self.low, 0.15 * self.l)
        rows = (
            np.clip(sum(bool(p.vertical) for p in model.distributed_loads), 1, 2)
            if pen.measures and pen.shows_loads
            else 0
        )
        pen.frame(
            (x[0] - 0.14 * self.l, x[-1] + 0.16 * self.l),
            (self.low - 0.4 * self.height, self.low + (1.3 + 0.4 * rows) * self.height),
        )

    def structure(self) -> None:
        model = self.model
        pen = self.pen
        axis = self.axis
        x = self.x
        y = self.y
        pen.member(x, y)
        angles = np.degrees(axis.end_angles()) + np.array([-90, 90])
        for i, angle, sliding in zip((0, -1), angles, ("roller", "pinned")):
            kind = {"fixed": "fixed", "sliding": sliding}.get(model.in_plane, "pinned")
            pen.support((x[i], y[i]), kind, angle if kind == "fixed" else 0)
        if model.in_plane == "three-hinged":
            at, height = axis.at(np.array([axis.crown()]))
            pen.hinges(at, height, size=5)
        if (deck := model.deck_level) is not None:
            posts, tops = axis.at(axis.where(np.linspace(x[0], x[-1], 13)[1:-1]))
            pen.member(x[[0, -1]], [deck, deck], 1.2, color=GREY)
            pen.bars(posts, deck, posts, tops, color=GREY)

    def point_loads(self) -> None:
        model = self.model
        pen = self.pen
        loads = self.loads
        alike = len({(load.vertical, load.case) for load in model.loads}) == 1
        for number, load in enumerate(model.loads[:MAX_SYMBOLS]):
            at = self._on_rib(load.at)
            among = [load] if alike else loads
            if load.vertical:
                text = "" if alike and number else size(model, load.vertical, "F", among)
                text = with_case(load.case, text)
                pen.force(at, -np.sign(load.vertical) * 90, text, length=20, pull=load.vertical < 0)
            if load.horizontal:
                pen.force(
                    at,
                    180 if load.horizontal < 0 else 0,
                    named_size(model, load, load.horizontal, "F"),
                )
            if load.moment:
                pen.couple(
                    at, named_size(model, load, load.moment, "F·L"), clockwise=load.moment > 0
                )

    def line_loads(self) -> None:
        model = self.model
        pen = self.pen
        axis = self.axis
        level = self.high + 0.36 * self.height
        for line in model.distributed_loads[:MAX_SYMBOLS]:
            x = self._arrows(line)
            if line.vertical:
                text = size(model, line.vertical, "F/L", self.loads)
                if text and line.per == "arc":
                    text += " of rib"
                angle = -np.sign(line.vertical) * 90
                text = with_case(line.case, text)
                pen.line_load((x[0], level), (x[-1], level), text, angle, len(x))
                if level < self.high + 0.5 * self.height:
                    level += 0.45 * self.height
            for i, t in enumerate(axis.where(x[1:-1]) if line.radial else ()):
                normal = np.degrees(axis.angles(np.array([t, t]))[0, 0]) - np.sign(line.radial) * 90
                text = "" if i else size(model, line.radial, "F/L", self.loads)
                pen.force(self._on_rib(x[i + 1]), normal, text, length=12)

    def lateral_loads(self) -> None:
        model = self.model
        pen = self.pen
        hinged = self.model.in_plane == "three-hinged"
        crosses = [(load.at, load.lateral, "F", load.case) for load in model.loads if load.lateral]
        for line in model.distributed_loads[:MAX_SYMBOLS]:
            if line.lateral:
                x = self._arrows(line)
                hinges = self.axis.at(np.array([self.axis.crown()]))[0] if hinged else [np.inf]
                crosses += [
                    (place, line.lateral if place == x[-3] else 0.0, "F/L", line.case)
                    for place in x[1:-1]
                    if abs(place - hinges[0]) > 0.02 * self.l or place == x[-3]
                ]
        for place, value, pattern, case in crosses[:MAX_SYMBOLS]:
            at = self._on_rib(place)
            pen.ax.plot(
                *at, marker="X", color=BLUE, markersize=6, markeredgecolor="white", zorder=7
            )
            if value and len(self.loads) <= MAX_LABELS:
                text = with_case(case, f"{amount(model, value, pattern)} lateral")
                pen.label(at, text, (-5, -5), color=BLUE, bbox={"color": "white", "pad": 1})

    def masses_and_springs(self) -> None:
        pen = self.pen
        springs = self.model.springs
        for mass in self.model.masses[:MAX_SYMBOLS]:
            pen.ax.plot(*self._on_rib(mass.at), marker="o", color=INK, markersize=5.5)
        for spring in springs[:MAX_SYMBOLS]:
            pen.spring(self._on_rib(spring.at), -40)
        if springs:
            pen.label(self._on_rib(springs[0].at), "lateral springs", (0, -20), fontsize=8.5)

    def dimensions(self) -> None:
        model = self.model
        pen = self.pen
        x = self.x
        y = self.y
        low = self.low
        pen.dimension((x[0], low), (x[-1], low), amount(model, self.l), (0, -27))
        if rise := float(np.ptp(y)):
            pen.dimension((x[-1], y.min()), (x[-1], y.max()), amount(model, rise), (20, 0))
        pen.label((x[0], y[0]), f"{model.ends}\nlaterally", (-13, 0), fontsize=8.5)
        signs(pen, (x[0] - 0.12 * self.l, low + 0.9 * self.height), "y", 90)

    def _on_rib(self, x: float) -> Point:
        return x, float(self.axis.at(self.axis.where(np.array([x])))[1, 0])

    def _arrows(self, line: DistributedLoad) -> Array:
        start = self.x[0] if line.start is None else line.start
        end = self.x[-1] if line.end is None else line.end
        return np.linspace(start, end, round(14 * (end - start) / self.l) + 3)
