"""The beam-column."""

import numpy as np

from stuessi.plots.pen import Pen
from stuessi.plots.sketches.labels import MAX_LABELS, MAX_SYMBOLS, amount, signs, size
from stuessi.plots.style import GREY
from stuessi.structures.beam_column.model import BeamColumn


def beam_column(model: BeamColumn, pen: Pen) -> None:
    """Lying down, with its start on the left."""
    l, stiffest = model.length, max(segment.EI for segment in model.segments)
    pen.frame((-0.14 * l, 1.08 * l), (-1, 1))
    ends = np.cumsum([0, *(segment.length for segment in model.segments)])
    for start, end, segment in zip(ends, ends[1:], model.segments):
        pen.member([start, end], [0, 0], 1.2 + 2.6 * segment.EI / stiffest)
        if len(model.segments) <= MAX_LABELS:
            pen.dimension((start, 0), (end, 0), amount(model, segment.length), (0, -52))
    if len(model.segments) > 1:
        pen.dimension((0, 0), (l, 0), amount(model, l), (0, -68))
    for x, support, wall in ((0.0, model.supports.start, -90), (l, model.supports.end, 90)):
        kind = support if isinstance(support, str) else "spring"
        slides = kind == "pinned" and x == 0  # the end takes the whole axial reaction
        pen.support((x, 0), "roller" if slides else kind, wall * (kind in ("fixed", "guided")))

    def text(value: float, pattern: str) -> str:
        return size(model, value, pattern, [*model.loads, *model.distributed_loads])

    for load in model.loads[:MAX_SYMBOLS]:
        at = (load.at, 0.0)
        if load.lateral:
            down = load.lateral > 0
            pen.force(at, -90 if down else 90, text(load.lateral, "F"), length=38, pull=not down)
        if load.axial:
            beside = (load.at, -0.2 if 0 < load.at < l else 0.0)
            pen.force(
                beside, 0 if load.axial > 0 else 180, text(load.axial, "F"), pull=load.axial < 0
            )
        if load.moment:
            pen.couple(at, text(load.moment, "F·L"), clockwise=load.moment > 0, side=-35)
    for line in model.distributed_loads[:MAX_SYMBOLS]:
        start, end = line.start, line.end or l
        arrows = round(18 * (end - start) / l)
        if line.lateral:
            y, angle = (0.04, -90) if line.lateral > 0 else (-0.04, 90)
            pen.line_load((start, y), (end, y), text(line.lateral, "F/L"), angle, arrows)
        if line.axial:
            for x in np.linspace(start, end, arrows + 3)[1:-1]:
                pen.force((x, -0.3), 0 if line.axial > 0 else 180, length=9)
            pen.label(((start + end) / 2, -0.3), text(line.axial, "F/L"), (0, -3), color=GREY)
    signs(pen, (-0.13 * l, 0.85), "w")
