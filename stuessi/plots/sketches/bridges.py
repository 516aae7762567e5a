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
from stuessi.structures.suspension_bridge.model import SuspensionBridge


def suspension_bridge(model: SuspensionBridge, pen: Pen) -> None:
    """Loads hang below the deck, clear of the hangers."""
    main, e, sides = model.main, model.main.eccentricity, (model.left, model.right)
    top = float(model.cable_line("main", np.array([0, main.length]))[0][0])
    towers = -e, main.length + e
    reach = [side.length + side.eccentricity if side else 0 for side in sides]
    origin = {"left": -e - reach[0], "main": 0.0, "right": towers[1]}
    origin["right"] += model.right.eccentricity if model.right else 0
    left, right = towers[0] - reach[0], towers[1] + reach[1]
    low = min([0, *(top - side.drop for side in sides if side)])
    pen.frame(
        (left - 0.04 * (right - left), right + 0.04 * (right - left)),
        (low - 0.95 * top, 1.15 * top),
    )

    for name, span in model.girders().items():
        close = round(MAX_SYMBOLS * span.length / (right - left)) + 4
        x = np.linspace(0, span.length, min(span.panels or close, 3 * MAX_SYMBOLS) + 1)
        height, before, beyond = model.cable_line(name, x)
        x += origin[name]
        pen.member([x[0] - before, *x[1:-1], x[-1] + beyond], height, 1.3)
        pen.bars(x[1:-1], 0, x[1:-1], height[1:-1], width=0.6 if span.panels else 0.3)
        pen.member(x[[0, -1]], [0, 0])
        held = held_at(model, name)
        for end, where in ((x[0], "left"), (x[-1], "right")):
            if (
                name == "main" or where != held
            ):  # at a tower the main span's bearing stands for both
                pen.support((end, 0), "pinned" if where == held else "roller")
        if held == "middle":
            pen.support((x[(len(x) - 1) // 2], 0), "guided", 90)
        panels = f"{span.panels} panels, " * bool(span.panels)
        pen.dimension((x[0], low), (x[-1], low), panels + amount(model, span.length), (0, -58))
    for tower, anchor, side in zip(towers, (left, right), sides):
        pen.member([tower, tower], [0, top], 1.8)
        pen.hinges(tower, top)
        if side:
            pen.support((anchor, top - side.drop), "pinned")
        else:
            pen.support((tower, top), "pinned", -90 if tower <= 0 else 90)
        if side and not side.suspended:
            pen.member([tower, anchor], [top, top - side.drop], 1.3)
            pen.dimension((anchor, low), (tower, low), amount(model, side.length), (0, -58))
            pen.dimension(
                (anchor, top - side.drop),
                (anchor, top),
                amount(model, side.drop),
                (np.sign(tower - anchor) / 99, 0),
            )
    middle, h = main.length / 2, model.cable.shortest_hanger
    pen.guide(towers, [h + model.cable.sag] * 2)
    pen.dimension((middle, h), (middle, h + model.cable.sag), amount(model, model.cable.sag))
    lengths = {name: span.length for name, span in model.girders().items()}
    _loads(model, pen, model.loads, origin, lengths, (0, -0.22 * top), right - left)
    signs(pen, (0.3 * main.length, 0.88 * top), "w")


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
    _loads(model, pen, model.loads, {"main": 0}, {"main": l}, (h, h - 0.13 * top), l + 2 * reach)
    signs(pen, (0.25 * l, 0.94 * top), "w")


def _loads(
    model: Structure,
    pen: Pen,
    loads: Sequence[Load],
    origin: dict[str, float],
    lengths: dict[str, float],
    levels: tuple[float, float],
    width: float,
) -> None:
    deck, y = levels
    for load in loads[:MAX_SYMBOLS]:
        x = origin[load.span]
        if load.at is not None and load.force:
            text, down = size(model, load.force, "F", loads), load.force > 0
            pen.force((x + load.at, deck), -90 if down else 90, text, length=30, pull=down)
        elif load.intensity:
            start, end = x + (load.start or 0), x + (load.end or lengths[load.span])
            arrows = round(40 * (end - start) / width)
            for place in np.linspace(start, end, max(arrows, 2)):
                pen.force(
                    (place, y), -np.sign(load.intensity) * 90, length=10, pull=load.intensity < 0
                )
            pen.label(
                (0.75 * end + 0.25 * start, y),
                size(model, load.intensity, "F/L", loads),
                (0, -2),
                color=RED,
            )
