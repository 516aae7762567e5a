"""Envelopes under a vehicle, against a scan of its places whose results are read densely."""

import numpy as np

import stuessi
from tests.sweeps.verdict import ACCURATE, Verdict, spread

PLACES = 16
"""In each panel."""


def draw(rng):
    """Girders that are flexible enough for a wheel between two hangers to govern."""
    l, g, panels = spread(rng, 30, 200), spread(rng, 10, 100), rng.integers(6, 17)
    a, H = l / panels, g * l * 10 / 8
    axle = g * a * spread(rng, 0.05, 0.4)
    axles = [{"force": axle, "at": a * at} for at in (0, rng.uniform(0.2, 1.2))]
    common = {"dead_load": g, "traffic": {"axles": axles[: rng.integers(1, 3)]}}
    if rng.random() < 0.5:
        return stuessi.StiffenedArch(
            span=l,
            rise=l / 6,
            panels=panels,
            girder="tie",
            EI=H * a**2 * spread(rng, 0.1, 10),
            **common,
        )
    return stuessi.SuspensionBridge(
        loading="direct",
        cable={"sag": l / 10, "EA": 600 * H, "shortest_hanger": l / 50, "weight": 0},
        main={"length": l, "panels": panels, "EI": H * a**2 * spread(rng, 0.01, 3)},
        **common,
    )


def judge(model):
    l, panels = (
        (model.span, model.panels)
        if model.kind == "stiffened-arch"
        else (
            model.main.length,
            model.main.panels,
        )
    )
    try:
        moment = model.envelope().spans["main"].moment
        cases = [
            [{"force": p.force, "at": x + p.at} for p in model.traffic.axles if 0 < x + p.at < l]
            for x in np.arange(-2 * PLACES, panels * PLACES) * l / (panels * PLACES)
        ]
        results = model.solve_many(cases)[:]
    except stuessi.SolveError as error:
        return [Verdict("exact", "refused", 0.0, str(error))]
    scan = np.concatenate([next(iter(r.members().values())).moment for r in results])
    short = max(scan.max() - moment.max.max(), moment.min.min() - scan.min()) / np.abs(scan).max()
    return [Verdict("exact", "sound" if short <= ACCURATE / 2 else "silent", short, "moment")]
