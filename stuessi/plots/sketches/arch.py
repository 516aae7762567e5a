"""The stiffened arch."""

import numpy as np

from stuessi.plots.pen import Pen
from stuessi.plots.sketches.bridges import hung_loads
from stuessi.plots.sketches.labels import MAX_SYMBOLS, amount, signs
from stuessi.plots.sketches.solved import Line, Spot
from stuessi.structures.stiffened_arch.arch import Arch
from stuessi.structures.stiffened_arch.model import StiffenedArch
from stuessi.structures.stiffened_arch.results import ArchResult


def _deck(model: StiffenedArch) -> float:
    return 0.0 if model.crown_post is None else model.rise + model.crown_post


def structure(model: StiffenedArch, pen: Pen) -> dict[str, Spot]:
    """A tied arch stands on its girder's bearings."""
    arch = Arch(model, "improved")
    l = model.span
    deck = _deck(model)
    has_loads = bool(model.loads) and (pen.shows_loads or not pen.measures)
    top = max(deck, model.rise)
    room = 0.4 if arch.is_tied and has_loads else 0.0
    pen.frame((-0.16 * l, 1.16 * l), (-(0.42 + room) * top, (1.6 if has_loads else 1.3) * top))
    pen.member(arch.x, arch.y, 2.2 if arch.own_EI else 1.5)
    pen.member([0, l], [deck, deck], 3)
    pen.bars(arch.x[1:-1], arch.y[1:-1], arch.x[1:-1], deck)
    if model.panels <= MAX_SYMBOLS and not arch.own_EI:
        pen.hinges(arch.x, arch.y)
    if model.crown_tie and model.crown_post:
        beside = arch.x[arch.crown] + arch.dx[0] * np.array([-1, 0, 1])
        pen.member(beside, [deck, model.rise, deck], 0.8)
    is_fixed = model.springings == "fixed"
    is_joined = is_fixed and arch.is_tied
    spots = {}
    for x, side, springing, bearing in ((0, -1, "left", "start"), (l, 1, "right", "end")):
        pen.support(
            (x, deck),
            "pinned" if model.girder != "sliding" and not x else "roller",
            under=is_joined,
        )
        spots[f"main_{bearing}"] = Spot((x, deck), side)
        if not arch.is_tied:
            if is_fixed:
                pen.support((x, 0), "fixed", side * (90 - np.degrees(np.arctan(arch.tan[0]))))
            else:
                pen.support((x, 0), "pinned")
            spots[f"{springing}_springing"] = Spot((x, 0), side, 15)
    text = f"{model.panels} panels, {amount(model, l)}"
    pen.dimension((0, 0), (l, 0), text, (0, -28 - 70 * room))
    pen.dimension((l, 0), (l, model.rise), amount(model, model.rise), (20, 0))
    if model.crown_post:
        pen.dimension((l, model.rise), (l, deck), amount(model, model.crown_post), (20, 0))
    return spots


def loads(model: StiffenedArch, pen: Pen) -> None:
    """Without any, the uniform load that its critical thrusts belong to."""
    l = model.span
    deck = _deck(model)
    tied = model.girder == "tie"
    if not model.loads:
        text = (
            "dead load " + amount(model, model.dead_load, "F/L")
            if model.dead_load
            else "uniform load"
        )
        pen.line_load((0, 1.02 * deck), (l, 1.02 * deck), text, arrows=21)

    levels = deck, 1.05 * model.rise if tied else 1.4 * deck
    hung_loads(model, pen, {"main": 0}, lambda *_: levels, 17 if tied else -13)
    signs(pen, (-0.14 * l, 0.6 * max(deck, model.rise)), "deflection")


def lines(result: ArchResult) -> list[Line]:
    """The girder and the arch."""
    if result.deflection is None or result.joint_displacements is None:
        return []
    arch = Arch(result.model, "improved")
    down = np.interp(arch.x, result.x, result.deflection)
    girder = Line(result.x, _deck(result.model), 0.0, result.deflection)
    return [girder, Line(arch.x, arch.y, result.joint_displacements, down)]
