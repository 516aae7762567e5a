"""The stiffened arch."""

import numpy as np

from stuessi.plots.pen import Pen
from stuessi.plots.sketches.labels import MAX_SYMBOLS, amount, signs
from stuessi.structures.stiffened_arch.arch import Arch
from stuessi.structures.stiffened_arch.model import StiffenedArch


def stiffened_arch(model: StiffenedArch, pen: Pen) -> None:
    """Under the uniform load that its critical thrusts belong to."""
    arch, l, deck = Arch(model, "improved"), model.span, model.rise + model.crown_post
    pen.frame((-0.16 * l, 1.16 * l), (-0.35 * deck, 1.3 * deck))
    pen.member(arch.x, arch.y, 1.5)
    pen.member([0, l], [deck, deck], 3)
    pen.bars(arch.x[1:-1], arch.y[1:-1], arch.x[1:-1], deck)
    if model.panels <= MAX_SYMBOLS:
        pen.hinges(arch.x, arch.y)
    if model.crown_tie and model.crown_post:
        pen.member(
            arch.x[arch.crown] + arch.dx[0] * np.array([-1, 0, 1]), [deck, model.rise, deck], 0.8
        )
    for x in (0, l):
        pen.support((x, 0), "pinned")
        pen.support((x, deck), "pinned" if model.girder == "held" and not x else "roller")
    pen.line_load((0, 1.02 * deck), (l, 1.02 * deck), "uniform load", arrows=21)
    pen.dimension((0, 0), (l, 0), f"{model.panels} panels, {amount(model, l)}", (0, -28))
    pen.dimension((l, 0), (l, model.rise), amount(model, model.rise), (20, 0))
    if model.crown_post:
        pen.dimension((l, model.rise), (l, deck), amount(model, model.crown_post), (20, 0))
    signs(pen, (-0.14 * l, 0.6 * deck), "deflection")
