"""The beam-column."""

import numpy as np

from stuessi.plots.pen import Pen
from stuessi.plots.sketches.labels import MAX_LABELS, MAX_SYMBOLS, amount, signs, size
from stuessi.plots.style import GREY
from stuessi.structures.beam_column.model import BeamColumn


def beam_column(model: BeamColumn, pen: Pen) -> None:
    """Lying down, with its start on the left."""
    pen.frame((-0.14 * model.length, 1.08 * model.length), (-1, 1))
    _segments(model, pen)
    _supports(model, pen)
    _point_loads(model, pen)
    _line_loads(model, pen)
    signs(pen, (-0.13 * model.length, 0.85), "w")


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
    for name, x, wall in (("start", 0.0, -90), ("end", model.length, 90)):
        support = getattr(model.supports, name)
        kind = support if isinstance(support, str) else "spring"
        slides = kind == "pinned" and name != model.axial_support
        pen.support((x, 0), "roller" if slides else kind, wall * (kind in ("fixed", "guided")))


def _point_loads(model: BeamColumn, pen: Pen) -> None:
    for load in model.loads[:MAX_SYMBOLS]:
        at = (load.at, 0.0)
        if load.lateral:
            down, text = load.lateral > 0, _size(model, load.lateral, "F")
            pen.force(at, -90 if down else 90, text, length=38, pull=not down)
        if load.axial:
            beside, back = (load.at, -0.2 if 0 < load.at < model.length else 0.0), load.axial < 0
            pen.force(beside, 180 * back, _size(model, load.axial, "F"), pull=back)
        if load.moment:
            pen.couple(at, _size(model, load.moment, "F·L"), clockwise=load.moment > 0, side=-35)


def _line_loads(model: BeamColumn, pen: Pen) -> None:
    for line in model.distributed_loads[:MAX_SYMBOLS]:
        start, end = line.start, line.end or model.length
        arrows = round(18 * (end - start) / model.length)
        if line.lateral:
            y, angle = (0.04, -90) if line.lateral > 0 else (-0.04, 90)
            pen.line_load((start, y), (end, y), _size(model, line.lateral, "F/L"), angle, arrows)
        if line.axial:
            for x in np.linspace(start, end, arrows + 3)[1:-1]:
                pen.force((x, -0.3), 0 if line.axial > 0 else 180, length=9)
            text = _size(model, line.axial, "F/L")
            pen.label(((start + end) / 2, -0.3), text, (0, -3), color=GREY)


def _size(model: BeamColumn, value: float, pattern: str) -> str:
    return size(model, value, pattern, [*model.loads, *model.distributed_loads])
