import numpy as np

import stuessi
from tests.opensees.plane import Unstable
from tests.opensees.rib_plane import Outline, PlaneRib
from tests.sweeps.verdict import limit, spread, verdict

PLACES, ELEMENTS = 8, 48
EARLY = 0.949
"""A rib that loses its stability below this share of its critical factor must say so."""


def draw(rng):
    """Flat to steep ribs that are stiff sideways, with loads up to just past buckling."""
    l, EI, rise = spread(rng, 5, 300), spread(rng, 1e3, 1e8), spread(rng, 0.04, 0.45)
    shape, sections = rng.choice(["parabola", "circle", "polygon"]), 1
    axis = {"shape": shape, "span": l, "rise": rise * l}
    if shape == "polygon":
        sections = rng.integers(3, 9)
        s = np.linspace(0, 1, sections + 1)
        y = rise * (4 * s * (1 - s) * rng.uniform(0.95, 1.05, len(s)) + s * rng.uniform(-0.3, 0.3))
        axis = {"points": (l * np.c_[s, y]).tolist()}
    EA = EI * (spread(rng, 8, 300) / (rise * l)) ** 2
    places = rng.choice([1, 2, 3, 5, 6, 7], 2, replace=False) * l / PLACES
    uneven, end = spread(rng, 0.01, 1), rng.integers(2, PLACES + 1) * l / PLACES
    points, lines = uneven * rng.uniform([0, -0.1, -0.02], [0.3, 0.1, 0.02], (2, 3)), rng.random(3)

    def loaded(factor):
        P = factor * EI / l**2
        return {
            "loads": [
                {"at": at, "vertical": P * V, "horizontal": P * H, "moment": P * l * M}
                for at, (V, H, M) in zip(places, points)
            ],
            "distributed_loads": [
                {"vertical": P / l},
                {"vertical": P / l * uneven * lines[0], "end": end},
                {"vertical": P / l * lines[1], "radial": P / l * uneven * lines[2], "per": "arc"},
            ],
        }

    rib = stuessi.ArchRib(
        **axis,
        EI_lateral=1e4 * EI,
        GJ=1e4 * EI,
        EI_in_plane=[EI * spread(rng, 0.5, 2) for _ in range(sections)],
        EA=EA if rng.random() < 0.6 else None,
        section_law=rng.choice(["constant", "secant"]),
        in_plane=rng.choice(["fixed", "hinged", "three-hinged", "sliding"], p=[0.3, 0.3, 0.3, 0.1]),
        **loaded(1),
    )
    share = rng.choice([rng.uniform(0.05, 0.7), rng.uniform(0.7, 1.05)], p=[0.75, 0.25])
    critical = 3 if rib.in_plane == "sliding" else Outline(rib, 16).critical_factors()[0]
    return rib.replace(**loaded(share * critical))


def judge(rib):
    outlines = [Outline(rib, ELEMENTS, fineness) for fineness in (1, 2)]
    linear = limit(*(outline.critical_factors(1)[0] for outline in outlines))
    try:
        coarse, fine = (PlaneRib(outline).solve() for outline in outlines)
        peer = {key: limit(coarse[key], fine[key][::2]) for key in ("moment", "deflection")}
        peer["forces"] = limit(coarse["forces"], fine["forces"])
        peer["critical"] = min(PlaneRib(outlines[1]).loss_of_stability(EARLY * linear, 40), linear)
    except Unstable:
        peer = None
    x = outlines[0].x + 1e-11 * np.ptp(outlines[0].x)

    def read(result):
        return {
            "moment": np.interp(x, result.x, result.in_plane_moment),
            "deflection": np.interp(x, result.x, result.in_plane_deflection),
            "forces": np.array([[r.horizontal, r.vertical] for r in result.reactions.values()]),
            "critical": result.in_plane_critical_factors[0],
        }

    yield verdict(rib, None, peer, read, refusable=linear < 1.005)
