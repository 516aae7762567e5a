"""Move the labels of a drawing apart, so that none overprints another."""

from itertools import product

from matplotlib.axes import Axes
from matplotlib.text import Annotation, Text
from matplotlib.transforms import Bbox, BboxBase

from stuessi.plots.lettering import POINTS_PER_INCH

_STEPS = sorted(
    product(range(-60, 61, 12), range(-44, 45, 11)),
    key=lambda step: step[0] ** 2 + 1.5 * step[1] ** 2,
)
"""How far a label may move, in points, the nearest first."""


def separate_labels(ax: Axes) -> None:
    """Labels that were drawn first keep their places. One that finds no room is left out."""
    figure = ax.get_figure()
    assert figure
    figure.draw_without_rendering()  # type: ignore[union-attr]
    pixels = figure.dpi / POINTS_PER_INCH
    taken: list[Bbox] = []
    for label in list(ax.texts):
        if not label.get_text():
            continue
        box = Text.get_window_extent(label)
        if isinstance(label, Annotation):
            for right, up in _STEPS:
                moved = box.translated(right * pixels, up * pixels)
                stays = (right, up) == (0, 0)
                if not moved.count_overlaps(taken) and (stays or _is_inside(moved, figure.bbox)):
                    x, y = label.xyann
                    label.xyann = (x + right, y + up)
                    label.set_in_layout(stays)
                    box = moved
                    break
            else:
                label.remove()
                continue
        taken.append(box.padded(0.6 * pixels))


def _is_inside(box: Bbox, frame: BboxBase) -> bool:
    return bool(frame.contains(box.x0, box.y0) and frame.contains(box.x1, box.y1))
