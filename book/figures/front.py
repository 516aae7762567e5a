"""The picture that opens the web edition: ``python -m book.figures.front`` writes it again."""

import warnings
from pathlib import Path

import stuessi

from book.figures import scene


def picture() -> str:
    """The 1940 bridge under half-span load, as SVG."""
    bridge = stuessi.example("chain-bridge-1940").replace(main={"panels": 48})
    strokes = scene.suspension(bridge.solve("exact"), along=True)
    low, high = scene.bounds(strokes)
    height = 2000 * (high[1] - low[1]) / (high[0] - low[0])
    paths = "".join(
        f'<path stroke="{colour}" stroke-width="{3 * width:g}" d="{d}"/>\n'
        for s in strokes
        for (colour, width), d in [(scene.LOOKS[s.look], scene.path(s, low, high))]
    )
    box = f'viewBox="0 0 2000 {height:.0f}" fill="none" stroke-linejoin="round"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {box}>\n{paths}</svg>\n'


if __name__ == "__main__":
    warnings.simplefilter("ignore", stuessi.StuessiWarning)
    (Path(__file__).parents[1] / "_static" / "front.svg").write_text(picture(), "utf-8")
