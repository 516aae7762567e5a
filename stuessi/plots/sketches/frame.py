"""The frame-stiffened bridge."""

import numpy as np

from stuessi.plots.pen import Pen
from stuessi.plots.sketches.bridges import hung_loads
from stuessi.plots.sketches.labels import amount, signs
from stuessi.plots.sketches.solved import Line, Spot
from stuessi.structures.frame_bridge.model import FrameBridge
from stuessi.structures.frame_bridge.results import FrameResult


def structure(model: FrameBridge, pen: Pen) -> dict[str, Spot]:
    """The corners are rigid, and the towers are pinned on them."""
    x, girder, cable = model.outline()
    l = model.span
    stays = model.backstays
    reach = stays.length / np.hypot(1, stays.slope)
    top = cable[0]
    h = model.frame.height
    anchor = top - reach * stays.slope
    low = min(anchor, 0)
    margin = (0.05 if pen.measures else 0.16) * l
    ceiling = (1.3 if pen.measures else 1.08) * top  # the signs stand above the towers
    pen.frame((-reach - margin, l + reach + margin), (low - 0.4 * top, ceiling))
    pen.member([0, *x, l], [0, *girder, 0])
    pen.member([-reach, *x, l + reach], [anchor, *cable, anchor], 1.3)
    pen.bars(x[1:-1], girder[1:-1], x[1:-1], cable[1:-1], width=0.5)
    for end, out in ((0.0, -reach), (l, reach)):
        pen.member([end, end], [h, top], 1.6)
        pen.hinges([end, end], [h + 0.045 * top, top])
        pen.support((end, 0), "pinned")
        pen.support((end + out, anchor), "pinned")
    pen.dimension((0, low), (l, low), f"{model.panels} panels, {amount(model, l)}", (0, -27))
    pen.dimension((l, 0), (l, h), amount(model, h), (9, 0))
    pen.dimension((l + reach, h), (l + reach, top), amount(model, top - h), (-1, 0))
    pen.guide([0, l + reach], [top, top])
    pen.guide([l, l + reach], [h, h])
    pen.dimension((l / 2, top - model.cable.sag), (l / 2, top), amount(model, model.cable.sag))
    if pen.measures:
        text = f"{amount(model, stays.length)}\nslope {stays.slope:g}"
        pen.label((-reach / 2, (top + anchor) / 2), text, (-3, 3), fontsize=8.5)
    return {
        "left_anchor": Spot((-reach, anchor), -1, 15),
        "left_foot": Spot((0, 0), 1, 15),
        "right_foot": Spot((l, 0), -1, 15),
        "right_anchor": Spot((l + reach, anchor), 1, 15),
    }


def loads(model: FrameBridge, pen: Pen) -> None:
    """They hang below the girder, inside the frame."""
    x, girder, cable = model.outline()

    def levels(_: str, at: float) -> tuple[float, float]:
        return float(np.interp(at, x, girder)), float(np.interp(at, x, cable))

    hung_loads(model, pen, {"main": 0}, levels, 3)
    signs(pen, (0.7 * model.span, 0.97 * pen.ax.get_ylim()[1]), "deflection")


def lines(result: FrameResult) -> list[Line]:
    """The girder, with the chords of the legs."""
    x, girder, _ = result.model.outline()
    l = result.model.span
    right, down = (np.pad(v, 1) for v in (result.sway + 0 * result.x, result.deflection))
    return [Line(np.r_[0, result.x, l], np.pad(np.interp(result.x, x, girder), 1), right, down)]
