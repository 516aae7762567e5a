"""A structure as a few strokes, which both matplotlib and a browser can draw. NaN lifts the pen."""

from typing import Any, NamedTuple

import numpy as np
from stuessi.plots.style import BLUE, GREY, INK, PALE, RED

LOOKS = {
    "at rest": (PALE, 1.3),
    "guide": (GREY, 0.7),
    "support": (INK, 0.9),
    "beam": (BLUE, 2.6),
    "cable": (BLUE, 1.4),
    "bar": (BLUE, 0.7),
    "load": (RED, 1.0),
}
"""Colour and width."""


class Stroke(NamedTuple):
    """A line with one of the `LOOKS`. Both axes have the same scale."""

    look: str
    x: Any
    y: Any


def several(look: str, *corners: tuple[Any, Any]) -> Stroke:
    """Many lines of one shape; each corner holds an x and a y for all of them."""
    columns = np.broadcast_arrays(
        *(np.atleast_1d(v) for c in corners for v in c), np.nan
    )
    x, y = (np.transpose([*columns[i:-1:2], columns[-1]]).ravel() for i in (0, 1))
    return Stroke(look, x, y)


def arrows(x: Any, y: Any, dx: Any, dy: Any, head: float) -> Stroke:
    """Loads from (x, y) to (x + dx, y + dy)."""
    tip = np.add(x, dx) + 1j * np.add(y, dy)
    back = -head * np.sign(np.add(dx, 1j * np.asarray(dy)))
    points = tip, tip + back * (1 + 0.35j), tip + back * (1 - 0.35j), tip
    return several("load", (x, y), *((p.real, p.imag) for p in points))


def pins(x: Any, y: Any, size: float) -> Stroke:
    """Hinged supports."""
    shape = (0.6, -1), (0, 0), (-0.6, -1), (-1, -1), (1, -1)
    return several(
        "support", *((np.add(x, size * a), np.add(y, size * b)) for a, b in shape)
    )


def rollers(x: Any, y: Any, size: float) -> Stroke:
    """The second ground line, which makes a hinged support a sliding one."""
    ground = np.subtract(y, 1.4 * size)
    return several("support", (np.subtract(x, size), ground), (np.add(x, size), ground))


def bounds(strokes: list[Stroke]) -> tuple[Any, Any]:
    """The lower left and the upper right corner, with a margin."""
    points = np.concatenate([np.c_[s.x, s.y] for s in strokes])
    low, high = np.nanmin(points, axis=0), np.nanmax(points, axis=0)
    margin = 0.01 * (high - low).max()
    return low - margin, high + margin


def path(stroke: Stroke, low: Any, high: Any) -> str:
    """As an SVG path, in a box that is 2000 wide."""
    scale, words, lifted = 2000 / (high[0] - low[0]), [], True
    for x, y in zip(stroke.x, stroke.y):
        if not np.isnan(x):
            point = f"{scale * (x - low[0]):.0f} {scale * (high[1] - y):.0f}"
            words.append(f"M{point}" if lifted else point)
        lifted = bool(np.isnan(x))
    return " ".join(words)


def draw(ax: Any, strokes: list[Stroke]) -> None:
    """On axes without a frame."""
    for look, x, y in strokes:
        ax.plot(
            x, y, "-", color=LOOKS[look][0], linewidth=LOOKS[look][1], clip_on=False
        )
    low, high = bounds(strokes)
    ax.set(xlim=(low[0], high[0]), ylim=(low[1], high[1]), aspect="equal")
    ax.set_axis_off()


def hung(x: Any, heights: Any, moves: Any, loaded: Any, length: float) -> list[Stroke]:
    """A cable, hangers and a girder, with arrows of this `length` where it is `loaded`.

    `heights` are those of girder and cable. `moves` holds, as drawn, how far both sink, and how far
    each moves to the right.
    """
    (girder, cable), (sink, slide, xi) = heights, moves
    feet, heads = (x + slide, girder - sink), (x + xi, cable - sink)
    return [
        Stroke("at rest", x, girder),
        Stroke("at rest", x, cable),
        several("bar", *((u[2:-2:2], v[2:-2:2]) for u, v in (feet, heads))),
        Stroke("cable", *heads),
        Stroke("beam", *feet),
        arrows(feet[0][loaded], feet[1][loaded], 0, -length, 0.008 * x[-1]),
    ]


def suspension(result: Any, along: bool) -> list[Stroke]:
    """The main span, its heights doubled and its movements ten times. They include ξ if `along`."""
    model, span = result.model, result.spans["main"]
    (load,), x = model.loads, np.linspace(0, model.main.length, 49)
    eta, xi = (
        10 * np.interp(x, span.x, v) for v in (span.deflection, span.cable_movement)
    )
    cable, ends = 2 * model.cable_line("main", x)[0], x[[0, -1]]
    loaded = (x >= (load.start or 0)) & (x <= load.end) & (x > 0) & (x < x[-1])
    return [
        several("at rest", (ends, 0), (ends, cable[0])),
        *hung(x, (0 * x, cable), (eta, 0, xi * along), loaded, 3 * load.intensity),
        pins(ends, 0, 4),
        rollers(ends[1], 0, 4),
    ]
