"""The suspension bridge."""

import numpy as np

from stuessi.core.arrays import Array
from stuessi.plots.pen import Pen
from stuessi.plots.sketches.bridges import hung_loads
from stuessi.plots.sketches.labels import MAX_SYMBOLS, amount, signs
from stuessi.plots.sketches.solved import Line, Spot
from stuessi.structures.suspension_bridge.model import SuspensionBridge
from stuessi.structures.suspension_bridge.results import SuspensionResult

_SIDES = {"left": -1, "right": 1}


def structure(model: SuspensionBridge, pen: Pen) -> dict[str, Spot]:
    """A girder that ends at a tower has its own bearing there."""
    drawing = _Drawing(model, pen)
    for name in model.girders():
        drawing.span(name)
    for side in _SIDES:
        drawing.tower(side)
    if pen.measures:
        drawing.heights()
    return drawing.spots


def loads(model: SuspensionBridge, pen: Pen) -> None:
    """They hang below the deck, clear of the hangers."""

    def levels(name: str, at: float) -> tuple[float, float]:
        x = np.array([0, at, model._spans()[name]])
        return model._deck_line(name, x)[1], model.cable_line(name, x)[0][1]

    hung_loads(model, pen, model._origins(), levels, 20)
    place = model._origins()["main"] + 0.65 * model.main.length
    signs(pen, (place, 0.97 * pen.ax.get_ylim()[1]), "deflection")


def lines(result: SuspensionResult) -> list[Line]:
    """Each deck, and the cable above it."""
    found = []
    model = result.model
    for name, span in result.spans.items():
        x = model._origins()[name] + span.x
        _, level = _cable(model, name, model._spans()[name])
        hangers = np.linspace(0, span.x[-1], len(level))
        right, down = (
            np.interp(hangers, span.x, v) for v in (span.cable_movement, span.deflection)
        )
        found.append(Line(x, model._deck_line(name, span.x), 0.0, span.deflection))
        found.append(Line(x[0] + hangers, level, right, down))
    return found


def _cable(model: SuspensionBridge, name: str, width: float) -> tuple[Array, Array]:
    """Its joints. Close hangers are drawn about evenly over the bridge's `width`."""
    span = model.girders()[name]
    close = round(MAX_SYMBOLS * span.length / width) + 4
    x = np.linspace(0, span.length, min(span.panels or close, 3 * MAX_SYMBOLS) + 1)
    height, before, beyond = model.cable_line(name, x)
    return model._origins()[name] + np.array([-before, *x[1:-1], x[-1] + beyond]), height


class _Drawing:
    def __init__(self, model: SuspensionBridge, pen: Pen) -> None:
        self.model = model
        self.pen = pen
        self.spots: dict[str, Spot] = {}
        x, height = _cable(model, "main", model.main.length)
        self.towers = {"left": (x[0], height[0]), "right": (x[-1], height[-1])}
        self.anchors = dict(self.towers)
        for name, (at, top) in self.towers.items():
            if side := model._sides()[name]:
                self.anchors[name] = (
                    at + _SIDES[name] * (side.length + side.eccentricity),
                    top - side.drop,
                )
        (left, right), levels = zip(*self.anchors.values())
        self.width = right - left
        self.low = min(0, *levels)
        top = max(height.max(), *levels)
        margin = (0.04 if pen.measures else 0.1) * self.width
        pen.frame(
            (left - margin, right + margin),
            (
                self.low - (1.2 if pen.shows_loads else 0.7) * top,
                (1.3 if pen.shows_loads else 1.15) * top,
            ),
        )

    def span(self, name: str) -> None:
        model = self.model
        pen = self.pen
        span = self.model.girders()[name]
        x, height = _cable(model, name, self.width)
        origin = model._origins()[name]
        pen.member(x, height, 1.3)
        hung = model._deck_line(name, x[1:-1] - origin)
        pen.bars(x[1:-1], hung, x[1:-1], height[1:-1], width=0.6 if span.panels else 0.3)
        ends = [origin, origin + span.length]
        order = list(model.girders())
        held = model._restraint(name)
        for i, (end, where) in enumerate((("start", "left"), ("end", "right"))):
            shared = name != order[-i]
            through = shared and model.continuous
            if shared and not through:  # clear of the next span's bearing
                ends[i] += (1 - 2 * i) * max(0.02 * self.width - span.eccentricity, 0)
            if name == "main" or not through:
                pinned = where == held or not span.stiffened
                pen.support((ends[i], 0), "pinned" if pinned else "roller", under=through)
                self.spots[f"{name}_{end}"] = Spot((ends[i], 0), 1 - 2 * i)
        deck = np.linspace(ends[0], ends[1], 25)
        pen.member(deck, model._deck_line(name, deck - origin), 2.2 if span.stiffened else 0.8)
        if held == "middle":
            middle = origin + span.length / 2, model.main.camber
            pen.support(middle, "guided", 90)
            self.spots["main_middle"] = Spot(middle, 1)
        panels = f"{span.panels} panels, " if span.panels else ""
        self._length(origin, origin + span.length, panels, span.length)

    def tower(self, name: str) -> None:
        pen = self.pen
        side = self.model._sides()[name]
        outwards = _SIDES[name]
        tower, top = self.towers[name]
        anchor, level = self.anchors[name]
        pen.pier((tower, 0), top)
        self.spots[f"{name}_tower"] = Spot((tower, top), outwards, -21)
        if not side:
            pen.support((tower, top), "pinned", 90 * outwards)
            return
        pen.support((anchor, level), "pinned", 90 * outwards if side.suspended else 0)
        aside = 0.035 * self.width if side.suspended else 0  # clear of the girder's bearing
        self.spots[f"{name}_anchor"] = Spot((anchor + outwards * aside, level), outwards, 15)
        if not side.suspended:
            pen.member([tower, anchor], [top, level], 1.3)
            self._length(anchor, tower, "", side.length)
        pen.dimension(
            (anchor, level), (anchor, top), amount(self.model, side.drop), (-outwards / 99, 0)
        )

    def heights(self) -> None:
        model = self.model
        pen = self.pen
        main = self.model.main
        middle = model._origins()["main"] + main.length / 2
        sag = model.cable.sag
        low = float(model._parabola(np.array(0.5)))
        pen.guide(*zip(*self.towers.values()))
        pen.dimension((middle, low), (middle, low + sag), amount(model, sag))
        others = {"rise": main.rise, "camber": main.camber}
        words = [f"shortest hanger {amount(model, model.cable.shortest_hanger)}"]
        words += [f"{key} {amount(model, value)}" for key, value in others.items() if value]
        if not main.stiffened:
            words.append("no girder")
        below = -11 if main.held == "middle" else -4  # between the restraint and the span's length
        pen.label((middle, min(main.camber, 0)), ", ".join(words), (0, below), fontsize=8.5)

    def _length(self, start: float, end: float, prefix: str, length: float) -> None:
        text = prefix + amount(self.model, length)
        self.pen.dimension(
            (start, self.low), (end, self.low), text, (0, -68 if self.pen.shows_loads else -34)
        )
