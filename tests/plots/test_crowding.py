"""No label overprints another, with many loads and long names."""

from itertools import combinations

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.text import Text

import stuessi
from stuessi import files
from stuessi.plots import load_cases, sketch

pytestmark = pytest.mark.filterwarnings("ignore::stuessi.StuessiWarning")
CASES = ["crane with its full load at the near rail", "snow", "wind on the long side", "W" * 40]


def crowded(kind, count):
    """A template with many loads close together."""
    model = stuessi.load_text(files.template(kind))
    rng = np.random.default_rng(count)
    length = {"beam-column": 9, "suspension-bridge": 120, "frame-bridge": 200}.get(kind, 60)
    point, line = {"beam-column": ("lateral",) * 2, "arch-rib": ("vertical",) * 2}.get(
        kind, ("force", "intensity")
    )
    points = []
    lines = []
    for number in range(count):
        case = CASES[number % len(CASES)]
        at = float(rng.uniform(0.2, 0.45) * length)
        points.append({"case": case, "at": at, point: float(rng.uniform(1, 9))})
        lines.append({"case": case, "start": at, "end": at + 0.3 * length, line: number / 97 + 0.1})
    if "distributed_loads" in type(model).model_fields:
        return model.replace(loads=points, distributed_loads=lines)
    if kind == "stiffened-arch":
        model = model.replace(dead_load=100)
    return model.replace(loads=points + lines)


def overprinted(ax):
    ax.figure.canvas.draw()
    boxes = [(t.get_text(), Text.get_window_extent(t)) for t in ax.texts if t.get_text()]
    plt.close(ax.figure)
    assert len(boxes) >= 2
    pairs = combinations(boxes, 2)
    return [(a, b) for (a, first), (b, second) in pairs if first.padded(-1).overlaps(second)]


@pytest.mark.parametrize("count", [3, 12])
@pytest.mark.parametrize("kind", files.KINDS)
def test_no_label_overprints_another(kind, count):
    model = crowded(kind, count)
    assert overprinted(load_cases(model)) == []
    assert overprinted(sketch(model)) == []
    assert overprinted(sketch(model.solve())) == []
