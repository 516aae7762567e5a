"""Draw the README's picture: ``python docs/picture.py``."""

from pathlib import Path

import matplotlib.pyplot as plt

import stuessi
from stuessi.plots import diagrams, sketch
from stuessi.plots.style import styled

bridge = stuessi.example("chain-bridge-1940")
with styled():
    figure, (left, right) = plt.subplots(1, 2, figsize=(9, 2.3))
    sketch(bridge, left)
    diagrams([bridge.solve(theory) for theory in ("melan", "improved", "exact")], right, "moment")
    right.legend(loc="lower right")
    figure.savefig(Path(__file__).with_suffix(".svg"), metadata={"Date": None})
