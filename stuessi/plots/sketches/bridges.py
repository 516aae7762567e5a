"""The two kinds of bridge."""

from collections.abc import Sequence

import numpy as np

from stuessi.bridges.loads import Load
from stuessi.model.structure import Structure
from stuessi.plots.pen import Pen
from stuessi.plots.sketches.labels import MAX_SYMBOLS, amount, signs, size
from stuessi.plots.style import RED
from stuessi.structures.frame_bridge.model import FrameBridge
from stuessi.structures.suspension_bridge.geometry import held_at
from stuessi.structures.suspension_bridge.model import SideSpan, SuspensionBridge


def suspension_bridge(model: SuspensionBridge, pen: Pen) -> None:
    """Loads hang below the deck, clear of the hangers."""
    drawing = _Suspension(model, pen)
    for name in model.girders():
        drawing.span(name)
    for i, side in enumerate((model.left, model.right)):
        drawing.tower(i, side)
    drawing.sag()
    lengths = {name: span.length for name, span in model.girders().items()}
    _loads(model, pen, model.loads, drawing.origin, lengths, (0, 20), drawing.width)
    signs(pen, (0.3 * model.main.length, 0.88 * drawing.top), "deflection")


class _Suspension:
    def __init__(self, model: SuspensionBridge, pen: Pen) -> None:
        self.model, self.pen = model, pen
        main, sides = model.main, (model.left, model.right)
        self.top = top = float(model.cable_line("main", np.array([0, main.length]))[0][0])
        self.towers = -main.eccentricity, main.length + main.eccentricity
        reach = [side.length + side.eccentricity if side else 0 for side in sides]
        self.anchors = left, right = self.towers[0] - reach[0], self.towers[1] + reach[1]
        beyond = model.right.eccentricity if model.right else 0
        self.origin = {"left": left, "main": 0.0, "right": self.towers[1] + beyond}
        self.width, self.low = right - left, min([0, *(top - side.drop for side in sides if side)])
        margin = 0.04 * self.width
        pen.frame((left - margin, right + margin), (self.low - 0.95 * top, 1.15 * top))

    def span(self, name: str) -> None:
        model, pen, span = self.model, self.pen, self.model.girders()[name]
        close = round(MAX_SYMBOLS * span.length / self.width) + 4
        x = np.linspace(0, span.length, min(span.panels or close, 3 * MAX_SYMBOLS) + 1)
        height, before, beyond = model.cable_line(name, x)
        x += self.origin[name]
        pen.member([x[0] - before, *x[1:-1], x[-1] + beyond], height, 1.3)
        pen.bars(x[1:-1], 0, x[1:-1], height[1:-1], width=0.6 if span.panels else 0.3)
        pen.member(x[[0, -1]], [0, 0])
        held = held_at(model, name)
        for end, where in ((x[0], "left"), (x[-1], "right")):
            if name == "main" or where != held:  # at a tower one bearing stands for both
                pen.support((end, 0), "pinned" if where == held else "roller")
        if held == "middle":
            pen.support((x[(len(x) - 1) // 2], 0), "guided", 90)
        self._length(x[0], x[-1], f"{span.panels} panels, " * bool(span.panels), span.length)

    def tower(self, i: int, side: SideSpan | None) -> None:
        pen, top, tower, anchor = self.pen, self.top, self.towers[i], self.anchors[i]
        pen.pier((tower, 0), top)
        pen.hinges(tower, top)
        if side:
            pen.support((anchor, top - side.drop), "pinned")
        else:
            pen.support((tower, top), "pinned", 90 if i else -90)
        if side and not side.suspended:
            pen.member([tower, anchor], [top, top - side.drop], 1.3)
            self._length(anchor, tower, "", side.length)
            drop, inwards = amount(self.model, side.drop), np.sign(tower - anchor) / 99
            pen.dimension((anchor, top - side.drop), (anchor, top), drop, (inwards, 0))

    def sag(self) -> None:
        middle, h, sag = (
            self.model.main.length / 2,
            self.model.cable.shortest_hanger,
            self.model.cable.sag,
        )
        self.pen.guide(self.towers, [h + sag] * 2)
        self.pen.dimension((middle, h), (middle, h + sag), amount(self.model, sag))
        self.pen.label(
            (middle, 0), f"shortest hanger {amount(self.model, h)}", (0, -4), fontsize=8.5
        )

    def _length(self, start: float, end: float, prefix: str, length: float) -> None:
        text = prefix + amount(self.model, length)
        self.pen.dimension((start, self.low), (end, self.low), text, (0, -58))


def frame_bridge(model: FrameBridge, pen: Pen) -> None:
    """Loads hang below the girder, inside the frame."""
    (x, girder, cable), l, stays = model.outline(), model.span, model.backstays
    reach, top, h = stays.length / np.hypot(1, stays.slope), cable[0], model.frame.height
    anchor = top - reach * stays.slope
    low = min(anchor, 0)
    pen.frame((-reach - 0.05 * l, l + reach + 0.05 * l), (low - 0.32 * top, 1.05 * top))
    pen.member([0, *x, l], [0, *girder, 0])
    pen.member([-reach, *x, l + reach], [anchor, *cable, anchor], 1.3)
    pen.bars(x[1:-1], girder[1:-1], x[1:-1], cable[1:-1], width=0.5)
    for end, out in ((0.0, -reach), (l, reach)):
        pen.member([end, end], [h, top], 1.6)
        pen.hinges([end, end], [h + 0.02 * top, top])
        pen.support((end, 0), "pinned")
        pen.support((end + out, anchor), "pinned")
    pen.dimension((0, low), (l, low), f"{model.panels} panels, {amount(model, l)}", (0, -27))
    pen.dimension((l, 0), (l, h), amount(model, h), (9, 0))
    pen.dimension((l + reach, h), (l + reach, top), amount(model, top - h), (-1, 0))
    pen.guide([0, l + reach], [top, top])
    pen.guide([l, l + reach], [h, h])
    pen.dimension((l / 2, top - model.cable.sag), (l / 2, top), amount(model, model.cable.sag))
    pen.label(
        (-reach / 2, (top + anchor) / 2),
        f"{amount(model, stays.length)}\nslope {stays.slope:g}",
        (-3, 3),
        fontsize=8.5,
    )
    _loads(model, pen, model.loads, {"main": 0}, {"main": l}, (h, 3), l + 2 * reach)
    signs(pen, (0.25 * l, 0.94 * top), "deflection")


def _loads(
    model: Structure,
    pen: Pen,
    loads: Sequence[Load],
    origin: dict[str, float],
    lengths: dict[str, float],
    levels: tuple[float, float],
    width: float,
) -> None:
    deck, clear = levels  # a line load hangs so many points below the deck
    for load in loads[:MAX_SYMBOLS]:
        x = origin[load.span]
        if load.at is not None and load.force:
            text, down = size(model, load.force, "F", loads), load.force > 0
            pen.force((x + load.at, deck), -90 if down else 90, text, length=20, pull=not down)
        elif load.intensity:
            start, end = x + (load.start or 0), x + (load.end or lengths[load.span])
            arrows = round(40 * (end - start) / width)
            for place in np.linspace(start, end, max(arrows, 2)):
                down = load.intensity > 0
                pen.force((place, deck), -90 if down else 90, length=10, pull=down, below=clear)
            text = size(model, load.intensity, "F/L", loads)
            pen.label(((start + end) / 2, deck), text, (0, -clear - 12), color=RED)
