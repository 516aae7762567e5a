"""The beam-column. Under axial load it stands on its axial support, and else it lies."""

import numpy as np

from stuessi.core.arrays import Array
from stuessi.plots.pen import Pen, Point
from stuessi.plots.sketches.labels import MAX_LABELS, MAX_SYMBOLS, amount, named_size
from stuessi.plots.sketches.solved import Line, Spot
from stuessi.plots.style import GREY, RED
from stuessi.structures.beam_column.model import BeamColumn
from stuessi.structures.beam_column.parts import DistributedLoad
from stuessi.structures.beam_column.results import ColumnResult

_TURNS = {"": 0, "start": 90, "end": -90}
"""By the end on which it stands: the direction of x on the page, in degrees."""


def structure(model: BeamColumn, pen: Pen) -> dict[str, Spot]:
    """With its dimensions, and the positive directions."""
    drawing = _Drawing(model, pen)
    drawing.frame()
    drawing.segments()
    drawing.supports()
    if pen.measures:
        drawing.signs()
    places = {"start": 0.0, "end": model.length}
    places |= {f"inner_{n}": brace.at for n, brace in enumerate(model.inner_supports, start=1)}
    return {
        key: Spot(drawing.at(x), -1 if key == "start" else 1, turn=drawing.turn)
        for key, x in places.items()
    }


def loads(model: BeamColumn, pen: Pen) -> None:
    """Point loads and line loads."""
    drawing = _Drawing(model, pen)
    drawing.point_loads()
    drawing.line_loads()


def lines(result: ColumnResult) -> list[Line]:
    """The bar."""
    turn = _TURNS[result.model._stands_on()]
    if not turn:
        return [Line(result.x, 0.0, 0.0, result.deflection)]
    up = np.sign(turn)
    return [Line(0 * result.x, up * result.x, up * result.deflection, 0 * result.x)]


class _Drawing:
    """It is reckoned as if the bar lay with its start on the left, and then turned."""

    def __init__(self, model: BeamColumn, pen: Pen) -> None:
        self.model = model
        self.pen = pen
        self.turn = _TURNS[model._stands_on()]

    def at(self, along: float, above: float = 0.0) -> Point:
        """On the page. It serves for places, and for offsets in points."""
        if not self.turn:
            return along, above
        up = np.sign(self.turn)
        return -up * above, up * along

    def frame(self) -> None:
        l = self.model.length
        across = 2.4 if self.turn else 1.0
        corners = np.array([self.at(-0.14 * l, -across), self.at(1.14 * l, across)])
        x, y = np.sort(corners, axis=0).T
        self.pen.frame((x[0], x[1]), (y[0], y[1]))

    def signs(self) -> None:
        origin = self.at(0.0, 1.7) if self.turn else self.at(-0.13 * self.model.length, 0.85)
        self.pen.force(origin, self.turn, "x", length=18, pull=True, color=GREY)
        self.pen.force(origin, self.turn - 90, "w", length=18, pull=True, color=GREY)

    def segments(self) -> None:
        model = self.model
        stiffest = max(segment.EI for segment in model.segments)
        ends = np.cumsum([0, *(segment.length for segment in model.segments)])
        clear = -100 if self.turn else -52
        for start, end, segment in zip(ends, ends[1:], model.segments):
            self._member(np.array([start, end]), np.zeros(2), 1.2 + 2.6 * segment.EI / stiffest)
            if len(model.segments) <= MAX_LABELS:
                text = amount(model, segment.length)
                self.pen.dimension(self.at(start), self.at(end), text, self.at(0, clear))
        if len(model.segments) > 1:
            offset = self.at(0, clear - (42 if self.turn else 16))
            self.pen.dimension(
                self.at(0), self.at(model.length), amount(model, model.length), offset
            )

    def supports(self) -> None:
        model = self.model
        pen = self.pen
        for name, x, wall in (("start", 0.0, -90), ("end", model.length, 90)):
            support = dict(model.supports)[name]
            kind = support if isinstance(support, str) else "spring"
            is_axial_support = name == model.axial_support
            if kind == "fixed" and self.turn and not is_axial_support:
                for side in (0, 180):  # a sleeve, through which the bar can slide
                    pen.support(self.at(x), "guided", self.turn + side)
            elif kind in ("fixed", "guided") or (self.turn and is_axial_support):
                pen.support(self.at(x), kind, self.turn + wall)
            else:
                slides = kind == "pinned" and not is_axial_support
                pen.support(self.at(x), "roller" if slides else kind, self.turn)
        for hinge in model.hinges:
            pen.hinges(*self.at(hinge.at), size=5)
        for brace in model.inner_supports:
            if brace.spring is None:
                pen.support(self.at(brace.at), "roller", self.turn, under=True)
            elif brace.spring:
                pen.spring(self.at(brace.at), self.turn)
            if pen.measures and len(model.inner_supports) <= MAX_LABELS // 2:
                spring = f", {amount(model, brace.spring, 'F/L')}" if brace.spring else ""
                text = f"x = {brace.at:g}{spring}"
                pen.label(self.at(brace.at), text, self.at(0, -19), fontsize=8.5)

    def point_loads(self) -> None:
        model = self.model
        for load in model.loads[:MAX_SYMBOLS]:
            if load.lateral:
                angle = self.turn - np.sign(load.lateral) * 90
                text = named_size(model, load, load.lateral, "F")
                self.pen.force(self.at(load.at), angle, text, length=38, pull=load.lateral < 0)
            if load.axial:
                is_inside = 0 < load.at < model.length
                beside = self.at(load.at, -0.2 if is_inside else 0.0)
                angle = self.turn + (0 if load.axial > 0 else 180)
                text = named_size(model, load, load.axial, "F")
                is_pull = not is_inside and (load.axial > 0) == (load.at > 0)
                self.pen.force(beside, angle, text, pull=is_pull)
            if load.moment:
                text = named_size(model, load, load.moment, "F·L")
                side = self.turn - 35
                self.pen.couple(self.at(load.at), text, clockwise=load.moment > 0, side=side)

    def line_loads(self) -> None:
        model = self.model
        for line in model.distributed_loads[:MAX_SYMBOLS]:
            start = line.start
            end = line.end or model.length
            arrows = round((12 if self.turn else 18) * (end - start) / model.length)
            if line.lateral_end not in (None, line.lateral):
                self._ramp(line, np.linspace(start, end, arrows + 2))
            elif line.lateral:
                sign = np.sign(line.lateral)
                ends = self.at(start, 0.04 * sign), self.at(end, 0.04 * sign)
                text = named_size(model, line, line.lateral, "F/L")
                self.pen.line_load(*ends, text, self.turn - 90 * sign, arrows)
            if line.axial:
                angle = self.turn + (0 if line.axial > 0 else 180)
                for x in np.linspace(start, end, arrows + 3)[1:-1]:
                    self.pen.force(self.at(x, -0.3), angle, length=9)
                text = named_size(model, line, line.axial, "F/L")
                self.pen.label(self.at((start + end) / 2, -0.3), text, self.at(0, -3), color=GREY)

    def _ramp(self, line: DistributedLoad, x: Array) -> None:
        """A load that varies, drawn on one side of the bar whichever way it acts."""
        q = np.linspace(line.lateral, line.lateral_end or 0.0, len(x))
        height = 0.04 + 0.3 * np.abs(q) / np.abs(q).max()
        self._member(x, height, 0.8, color=RED)
        for place, value, top in zip(x, q, height):
            self._member(np.full(2, place), np.array([0.04, top]), 0.8, color=RED)
            if top > 0.12:
                tip = self.at(place, 0.04 if value > 0 else top)
                self.pen.force(tip, self.turn - 90 * np.sign(value), length=6)
        for i in (0, -1):
            if q[i]:
                text = named_size(self.model, line, q[i], "F/L")
                self.pen.label(self.at(x[i], height[i]), text, self.at(0, 2), color=RED)

    def _member(self, along: Array, above: Array, width: float, **style: str) -> None:
        x, y = np.transpose([self.at(*place) for place in zip(along, above)])
        self.pen.member(x, y, width, **style)
