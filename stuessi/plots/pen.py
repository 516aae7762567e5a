"""The symbols of a structural sketch.

Places are in the structure's coordinates. Symbols are sized in points, so they look alike on a
column of 10 m and a bridge of 1000 m, and survive a stretched vertical scale.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.patches import FancyArrowPatch, Polygon
from matplotlib.patheffects import withStroke
from matplotlib.transforms import Affine2D, ScaledTranslation, Transform
from numpy.typing import ArrayLike

from stuessi.plots.lettering import fitted
from stuessi.plots.style import BLUE, GREY, INK, PALE, RED

Point = tuple[float, float]

_LABEL_WIDTH = 150
"""In points. A literal label that is wider takes several lines."""


class Pen:
    """Draws on axes without a frame. With `literal`, labels are never read as mathematics."""

    measures = True
    """Whether dimensions and their construction lines are drawn."""
    shows_loads = True
    """Whether room must be left for loads."""

    def __init__(self, ax: Axes, *, equal: bool = False, literal: bool = False) -> None:
        self.ax = ax
        self.literal = literal
        ax.set_axis_off()
        if equal:
            ax.set_aspect("equal")

    def frame(self, x: Point, y: Point) -> None:
        """Fix the part of the plane that is shown."""
        self.ax.set(xlim=x, ylim=y)

    def member(self, x: ArrayLike, y: ArrayLike, width: float = 2.2, **style: Any) -> None:
        """A beam, or with a smaller `width` a cable or bar."""
        style = {"color": INK, "linestyle": "-", "solid_capstyle": "butt"} | style
        self.ax.plot(x, y, linewidth=width, clip_on=False, **style)

    def moved(self, x: ArrayLike, y: ArrayLike, width: float = 1.3, **style: Any) -> None:
        """A member in its displaced position."""
        self.member(x, y, width, **({"color": BLUE} | style))

    def guide(self, x: ArrayLike, y: ArrayLike) -> None:
        """A construction line."""
        if self.measures:
            self.member(x, y, 0.6, color=GREY, linestyle="--", zorder=1)

    def bars(self, *ends: ArrayLike, color: str = INK, width: float = 0.6) -> None:
        """Hangers or posts, from the arrays x, y of one end to the arrays x, y of the other."""
        lines = np.stack(np.broadcast_arrays(*ends), axis=-1).reshape(-1, 2, 2)
        self.ax.add_collection(
            LineCollection(list(lines), colors=color, linewidths=width, linestyles="-")
        )

    def hinges(self, x: ArrayLike, y: ArrayLike, color: str = INK, size: float = 3.8) -> None:
        """Small open circles."""
        style: dict[str, Any] = {"mfc": "white", "mew": 0.8, "ms": size, "zorder": 6}
        self.ax.plot(x, y, marker="o", linestyle="none", color=color, clip_on=False, **style)

    def label(self, at: Point, text: str, offset: Point = (0, 0), **style: Any) -> None:
        """Text `offset` points from a place, and aligned away from it."""
        across = ("right", "center", "left")[int(np.sign(round(offset[0]))) + 1]
        up = ("top", "center", "bottom")[int(np.sign(round(offset[1]))) + 1]
        style = {"ha": across, "va": up, "parse_math": not self.literal, "zorder": 8, **style}
        style["path_effects"] = [withStroke(linewidth=2.5, foreground="white")]  # over any line
        if self.literal:
            text = fitted(text, _LABEL_WIDTH)
        self.ax.annotate(
            text, at, offset, textcoords="offset points", annotation_clip=False, **style
        )

    def support(self, at: Point, kind: str, angle: float = 0, *, under: bool = False) -> None:
        """A "pinned", "roller", "fixed", "guided" or "spring" support, with the ground below.

        `angle` turns it anticlockwise, in degrees. A "free" end draws nothing. A support `under` a
        member that runs on makes no hinge in it.
        """
        if kind == "free":
            return
        place = self._local(at, angle, 1.2 if under else 0)
        ground = {"fixed": 0, "guided": -3.5, "roller": -13}.get(kind, -9)
        if kind in ("pinned", "roller", "spring"):
            self._stroke(place, [(0, 0), (-5, -9), (5, -9)], closed=True)
            if not under:
                self.hinges(*at)
        if kind == "roller":
            turn = np.linspace(0, 2 * np.pi, 16)
            for x in (-3, 3):
                self._stroke(place, np.c_[x + 2 * np.cos(turn), 2 * np.sin(turn) - 11], width=0.6)
        if kind == "guided":
            self._stroke(place, [(-7, 0), (7, 0)], width=1.6)
        if kind == "spring":
            turn = np.linspace(0, 3.6 * np.pi, 60)
            self._stroke(place, np.c_[np.sin(turn), np.cos(turn)] * (2 + 0.6 * turn[:, None]))
        self._stroke(place, [(-9, ground), (9, ground)], width=1.0)
        for x in np.linspace(-6, 9, 6):
            self._stroke(place, [(x, ground), (x - 3, ground - 3.5)], width=0.5)

    def pier(self, at: Point, top: float) -> None:
        """A tower up to the height `top`, on its own ground and behind the bearing at `at`."""
        style: dict[str, Any] = {"color": PALE, "zorder": 0}
        self.member([at[0], at[0]], [at[1], top], 5, **style)
        foot = [(-2.5, 2), (2.5, 2), (11, -10), (11, -18), (-11, -18), (-11, -10)]
        self.ax.add_artist(Polygon(foot, transform=self._local(at, 0), clip_on=False, **style))

    def angle(self, at: Point, directions: Point, text: str, radius: float = 30) -> None:
        """An arc between two directions in degrees, with its name beyond it."""
        turn = np.radians(np.linspace(*directions, 13))
        arc = radius * np.c_[np.cos(turn), np.sin(turn)]
        self._stroke(self._local(at, 0), arc, color=GREY, width=0.7)
        self.label(at, text, arc[6] * (1 + 9 / radius), ha="center", va="center")

    def spring(self, at: Point, angle: float = 0) -> None:
        """An elastic support that acts along its length."""
        place = self._local(at, angle)
        coils = [(2.5 * (-1) ** i, -4 - 2 * i) for i in range(5)]
        self._stroke(place, [(0, 0), (0, -3), *coils, (0, -13), (0, -16), (-5, -16), (5, -16)])

    def force(
        self,
        at: Point,
        angle: float,
        text: str = "",
        *,
        length: float = 24,
        pull: bool = False,
        color: str = RED,
        double: bool = False,
        below: float = 0,
    ) -> None:
        """An arrow at `angle` degrees from +x. It ends at the place or, to `pull`, starts there.

        A `double` head makes it the vector of a moment. It stands so many points `below` the place.
        """
        place = self._local(at, angle, below)
        start, end = (0, length) if pull else (-length, 0)
        self._stroke(place, [(start, 0), (end - 3, 0)], color=color, width=1.0)
        for tip in (end, end - 4.5) if double else (end,):
            head = [(tip, 0), (tip - 5.5, 1.8), (tip - 5.5, -1.8)]
            self._stroke(place, head, color=color, fill=color, closed=True, width=0.3)
        if text:
            reach = (length + 2) * (1 if pull else -1)
            turn = np.radians(angle)
            x = reach * np.cos(turn)
            y = reach * np.sin(turn)
            align = {"ha": "center"} if abs(x) < 0.4 * abs(reach) else {}
            align |= {"va": "center"} if abs(y) < 0.4 * abs(reach) else {}
            self.label(at, text, (x, y - below), color=color, **align)

    def couple(
        self, at: Point, text: str = "", *, clockwise: bool, side: float = 90, color: str = RED
    ) -> None:
        """A curved arrow round a place, on the `side` given in degrees."""
        place = self._local(at, side)
        turn = np.radians(np.linspace(75, -60, 24)) * (1 if clockwise else -1)
        self._stroke(place, 11 * np.c_[np.cos(turn), np.sin(turn)], color=color, width=1.0)
        turn = turn[-1] * np.array([1.4, 0.9, 0.9])
        radius = np.array([11, 9.2, 12.8])
        head = np.c_[radius * np.cos(turn), radius * np.sin(turn)]
        self._stroke(place, head, color=color, fill=color, closed=True, width=0.3)
        if text:
            x = 14 * np.cos(np.radians(side))
            y = 14 * np.sin(np.radians(side))
            self.label(at, text, (x, y), color=color)

    def line_load(
        self, start: Point, end: Point, text: str = "", angle: float = -90, arrows: int = 9
    ) -> None:
        """A row of arrows whose heads lie on the line from `start` to `end`."""
        for x, y in np.linspace(start, end, max(arrows, 2)):
            self.force((x, y), angle, length=11)
        tail = -11 * np.cos(np.radians(angle)), -11 * np.sin(np.radians(angle))
        x, y = zip(start, end)
        self.member(x, y, 0.8, color=RED, transform=self._shifted(tail))
        self.label(
            (np.mean(x).item(), np.mean(y).item()), text, (1.2 * tail[0], 1.2 * tail[1]), color=RED
        )

    def dimension(self, start: Point, end: Point, text: str, offset: Point = (0, 0)) -> None:
        """A level or upright dimension line, moved `offset` points clear of what it measures."""
        if not self.measures:
            return
        place = self._shifted(offset)
        line = FancyArrowPatch(
            start, end, arrowstyle="|-|,widthA=2.5,widthB=2.5", shrinkA=0, shrinkB=0,
            color=GREY, linewidth=0.6, transform=place, clip_on=False,
        )  # fmt: skip
        self.ax.add_artist(line)
        middle = ((start[0] + end[0]) / 2, (start[1] + end[1]) / 2)
        if start[0] == end[0]:
            side = -1 if offset[0] < 0 else 1
            self.label(middle, text, (offset[0] + 3 * side, 0), fontsize=8.5)
        else:
            self.label(middle, text, (0, offset[1] + 1), va="bottom", fontsize=8.5)

    def _shifted(self, offset: Point) -> Transform:
        inches = self.ax.figure.dpi_scale_trans
        return self.ax.transData + ScaledTranslation(offset[0] / 72, offset[1] / 72, inches)

    def _local(self, at: Point, angle: float, below: float = 0) -> Transform:
        turned = Affine2D().rotate_deg(angle).translate(0, -below)
        points = turned.scale(1 / 72) + self.ax.figure.dpi_scale_trans
        return points + ScaledTranslation(*at, self.ax.transData)  # type: ignore[arg-type]

    def _stroke(
        self,
        place: Transform,
        points: Sequence[Point] | ArrayLike,
        *,
        color: str = INK,
        width: float = 0.8,
        closed: bool = False,
        fill: str = "white",
    ) -> None:
        shape = Polygon(
            np.asarray(points), closed=closed, fill=closed, facecolor=fill, edgecolor=color,
            linewidth=width, transform=place, clip_on=False, zorder=5,
        )  # fmt: skip
        self.ax.add_artist(shape)
