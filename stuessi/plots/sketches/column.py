"""The beam-column."""

import numpy as np

from stuessi.core.arrays import Array
from stuessi.plots.pen import Pen
from stuessi.plots.sketches.labels import MAX_LABELS, MAX_SYMBOLS, amount, named_size, signs
from stuessi.plots.sketches.solved import Line, Spot
from stuessi.plots.style import GREY, RED
from stuessi.structures.beam_column.model import BeamColumn
from stuessi.structures.beam_column.parts import DistributedLoad
from stuessi.structures.beam_column.results import ColumnResult


def structure(model: BeamColumn, pen: Pen) -> dict[str, Spot]:
    """Lying down, with its start on the left."""
    right = 1.08 if pen.measures else 1.14
    pen.frame((-0.14 * model.length, right * model.length), (-1, 1))
    _segments(model, pen)
    _supports(model, pen)
    inner = enumerate(model.inner_supports, start=1)
    ends = {"start": Spot((0, 0), -1), "end": Spot((model.length, 0), 1)}
    return ends | {f"inner_{number}": Spot((support.at, 0), 1) for number, support in inner}


def loads(model: BeamColumn, pen: Pen) -> None:
    """With the positive directions."""
    _point_loads(model, pen)
    _line_loads(model, pen)
    signs(pen, (-0.13 * model.length, 0.85), "w")


def lines(result: ColumnResult) -> list[Line]:
    """The bar."""
    return [Line(result.x, 0.0, 0.0, result.deflection)]


def _segments(model: BeamColumn, pen: Pen) -> None:
    stiffest = max(segment.EI for segment in model.segments)
    ends = np.cumsum([0, *(segment.length for segment in model.segments)])
    for start, end, segment in zip(ends, ends[1:], model.segments):
        pen.member([start, end], [0, 0], 1.2 + 2.6 * segment.EI / stiffest)
        if len(model.segments) <= MAX_LABELS:
            pen.dimension((start, 0), (end, 0), amount(model, segment.length), (0, -52))
    if len(model.segments) > 1:
        pen.dimension((0, 0), (model.length, 0), amount(model, model.length), (0, -68))


def _supports(model: BeamColumn, pen: Pen) -> None:
    pushed = any(p.axial for p in model.loads) or any(q.axial for q in model.distributed_loads)
    for name, x, wall in (("start", 0.0, -90), ("end", model.length, 90)):
        support = dict(model.supports)[name]
        kind = support if isinstance(support, str) else "spring"
        slides = kind == "pinned" and name != model.axial_support
        if kind == "fixed" and name != model.axial_support and pushed:
            for side in (0, 180):  # a sleeve, through which the bar can slide
                pen.support((x, 0), "guided", side)
        else:
            pen.support(
                (x, 0), "roller" if slides else kind, wall if kind in ("fixed", "guided") else 0
            )
    hinges = [hinge.at for hinge in model.hinges]
    pen.hinges(hinges, np.zeros(len(hinges)), size=5)
    for brace in model.inner_supports:
        if brace.spring is None:
            pen.support((brace.at, 0), "roller", under=True)
        elif brace.spring:
            pen.spring((brace.at, 0))
        if pen.measures and len(model.inner_supports) <= MAX_LABELS // 2:
            spring = f", {amount(model, brace.spring, 'F/L')}" if brace.spring else ""
            pen.label((brace.at, 0), f"x = {brace.at:g}{spring}", (0, -19), fontsize=8.5)


def _point_loads(model: BeamColumn, pen: Pen) -> None:
    for load in model.loads[:MAX_SYMBOLS]:
        at = (load.at, 0.0)
        if load.lateral:
            down = load.lateral > 0
            text = named_size(model, load, load.lateral, "F")
            pen.force(at, -90 if down else 90, text, length=38, pull=not down)
        if load.axial:
            beside = (load.at, -0.2 if 0 < load.at < model.length else 0.0)
            back = load.axial < 0
            pen.force(
                beside, 180 if back else 0, named_size(model, load, load.axial, "F"), pull=back
            )
        if load.moment:
            pen.couple(
                at, named_size(model, load, load.moment, "F·L"), clockwise=load.moment > 0, side=-35
            )


def _line_loads(model: BeamColumn, pen: Pen) -> None:
    for line in model.distributed_loads[:MAX_SYMBOLS]:
        start = line.start
        end = line.end or model.length
        arrows = round(18 * (end - start) / model.length)
        if line.lateral_end not in (None, line.lateral):
            _ramp(model, pen, line, np.linspace(start, end, arrows + 2))
        elif line.lateral:
            y, angle = (0.04, -90) if line.lateral > 0 else (-0.04, 90)
            pen.line_load(
                (start, y), (end, y), named_size(model, line, line.lateral, "F/L"), angle, arrows
            )
        if line.axial:
            for x in np.linspace(start, end, arrows + 3)[1:-1]:
                pen.force((x, -0.3), 0 if line.axial > 0 else 180, length=9)
            text = named_size(model, line, line.axial, "F/L")
            pen.label(((start + end) / 2, -0.3), text, (0, -3), color=GREY)


def _ramp(model: BeamColumn, pen: Pen, line: DistributedLoad, x: Array) -> None:
    """A load that varies, drawn above the bar whichever way it acts."""
    q = np.linspace(line.lateral, line.lateral_end or 0.0, len(x))
    height = 0.04 + 0.3 * np.abs(q) / np.abs(q).max()
    pen.member(x, height, 0.8, color=RED)
    pen.bars(x, 0.04, x, height, color=RED, width=0.8)
    for place, value, top in zip(x, q, height):
        if top > 0.12:
            pen.force((place, 0.04 if value > 0 else top), -90 * np.sign(value), length=6)
    for i in (i for i in (0, -1) if q[i]):
        pen.label((x[i], height[i]), named_size(model, line, q[i], "F/L"), (0, 2), color=RED)
