"""The two kinds of arch."""

import numpy as np

from stuessi.plots.pen import Pen
from stuessi.plots.sketches.labels import MAX_LABELS, MAX_SYMBOLS, amount, signs, size
from stuessi.plots.style import BLUE, GREY, INK
from stuessi.structures.arch_rib.model import ArchRib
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
    signs(pen, (-0.14 * l, 0.6 * deck), "w")


def arch_rib(model: ArchRib, pen: Pen) -> None:
    """In elevation. Lateral loads are crosses, masses dots."""
    axis = model.axis
    x, y = axis.at(np.union1d(axis.corners, np.linspace(0, axis.corners[-1], 81)))
    deck = y[0] if model.deck_level is None else model.deck_level
    l, low, high = x[-1] - x[0], min(y.min(), deck), max(y.max(), deck)
    height = max(high - low, 0.15 * l)
    pen.frame((x[0] - 0.14 * l, x[-1] + 0.16 * l), (low - 0.4 * height, low + 1.7 * height))
    pen.member(x, y)

    def on_rib(place: float) -> tuple[float, float]:
        return place, float(axis.at(axis.where(np.array([place])))[1, 0])

    for i, angle, kind in zip(
        (0, -1), np.degrees(axis.end_angles()) + np.array([-90, 90]), ("roller", "pinned")
    ):
        kind = {"fixed": "fixed", "hinged": "pinned", "sliding": kind}[model.in_plane]
        pen.support((x[i], y[i]), kind, angle * (kind == "fixed"))
    pen.label((x[0], y[0]), f"{model.ends}\nsideways", (-13, 0), fontsize=8.5)
    if model.deck_level is not None:
        posts, tops = axis.at(axis.where(np.linspace(x[0], x[-1], 13)[1:-1]))
        pen.member(x[[0, -1]], [deck, deck], 1.2, color=GREY)
        pen.bars(posts, deck, posts, tops, color=GREY)

    loads = [*model.loads, *model.distributed_loads]
    alike = len({load.vertical for load in model.loads}) == 1
    for number, load in enumerate(model.loads[:MAX_SYMBOLS]):
        at, among = on_rib(load.at), [load] if alike else loads
        if load.vertical:
            text = size(model, load.vertical, "F", among) * (not (alike and number))
            pen.force(at, -np.sign(load.vertical) * 90, text, length=20, pull=load.vertical < 0)
        if load.horizontal:
            pen.force(at, 180 * (load.horizontal < 0), size(model, load.horizontal, "F", loads))
        if load.moment:
            pen.couple(at, size(model, load.moment, "F·L", loads), clockwise=load.moment > 0)
    sideways = [(on_rib(load.at), load.lateral, "F") for load in model.loads if load.lateral]
    for line in model.distributed_loads[:MAX_SYMBOLS]:
        start, end = (
            given if given is not None else x[i] for given, i in ((line.start, 0), (line.end, -1))
        )
        places, level = (
            np.linspace(start, end, round(14 * (end - start) / l) + 3),
            high + 0.36 * height,
        )
        if line.vertical:
            text = size(model, line.vertical, "F/L", loads) + " of rib" * (line.per == "arc")
            pen.line_load(
                (start, level), (end, level), text, -np.sign(line.vertical) * 90, len(places)
            )
        for i, t in enumerate(axis.where(places[1:-1]) if line.radial else ()):
            normal = np.degrees(axis.angles(np.array([t, t]))[0, 0]) - np.sign(line.radial) * 90
            pen.force(
                on_rib(places[i + 1]),
                normal,
                "" if i else size(model, line.radial, "F/L", loads),
                length=12,
            )
        if line.lateral:
            sideways += [(on_rib(p), line.lateral * (p == places[-3]), "F/L") for p in places[1:-1]]
    for at, value, pattern in sideways[:MAX_SYMBOLS]:
        pen.ax.plot(*at, marker="X", color=BLUE, markersize=6, markeredgecolor="white", zorder=7)
        if value and len(loads) <= MAX_LABELS:
            text = f"{amount(model, value, pattern)} lateral"
            pen.label(at, text, (-5, -5), color=BLUE, bbox={"color": "white", "pad": 1})
    for mass in model.masses[:MAX_SYMBOLS]:
        pen.ax.plot(*on_rib(mass.at), marker="o", color=INK, markersize=5.5)
    for spring in model.springs[:MAX_SYMBOLS]:
        pen.spring(on_rib(spring.at), -40)
    if model.springs:
        pen.label(on_rib(model.springs[0].at), "lateral springs", (0, -20), fontsize=8.5)
    pen.dimension((x[0], low), (x[-1], low), amount(model, l), (0, -27))
    if np.ptp(y):
        pen.dimension((x[-1], y.min()), (x[-1], y.max()), amount(model, float(np.ptp(y))), (20, 0))
    signs(pen, (x[0] - 0.12 * l, low + 0.9 * height), "y", 90)
