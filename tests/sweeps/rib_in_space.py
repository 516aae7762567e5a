"""Ribs that are flexible in both planes, so that they deflect before they buckle."""

import numpy as np

import stuessi
from tests.opensees.rib import Rib
from tests.sweeps.verdict import limit, spread, verdict

ELEMENTS = (32, 64)


def draw(rng):
    l, EI, rise = spread(rng, 10, 200), spread(rng, 1e4, 1e8), spread(rng, 0.1, 0.35)
    in_plane, uneven = EI * spread(rng, 0.5, 10), rng.choice([0, spread(rng, 0.05, 0.5)])
    wind = EI / l**3 * spread(rng, 0.003, 0.3)

    def loaded(factor):
        q = factor * EI / l**3
        return [{"vertical": q, "lateral": wind}, {"vertical": q * uneven, "end": l / 2}]

    rib = stuessi.ArchRib(
        span=l,
        rise=rise * l,
        EI_lateral=EI,
        GJ=EI * spread(rng, 0.01, 2),
        EI_in_plane=in_plane,
        EA=in_plane * (spread(rng, 15, 150) / (rise * l)) ** 2,
        in_plane=rng.choice(["fixed", "hinged"]),
        distributed_masses=[{"mass": 1, "per": "arc"}],
        distributed_loads=loaded(0.01),
    )
    slight = rib.solve()
    critical = min(slight.critical_factors[0], slight.in_plane_critical_factors[0])
    return rib.replace(distributed_loads=loaded(0.01 * critical * rng.uniform(0.1, 0.7)))


def judge(rib):
    try:
        real = rib.solve().deflected_critical_factor
    except stuessi.SolveError:
        real = None
    runs = []
    for n in ELEMENTS:
        model = Rib(rib, n)
        _, frequency = model.eigenvalues()
        wind = frequency and model.under_wind()
        if real:
            model = Rib(rib, n)
            model.eigenvalues()
        runs.append((frequency, wind, real and model.loss_of_stability(real)))
    (f0, wind0, c0), (f1, wind1, c1) = runs
    peer = {"deflection": None}
    if wind0 and wind1:
        peer = {"frequency": limit(f0, f1), "deflection": limit(wind0[0], wind1[0][::2])}
        peer["moment"] = limit(wind0[1], wind1[1].reshape(-1, 2).mean(axis=1))
    if real:
        peer["critical"] = limit(c0, c1)
    x = np.linspace(0, rib.span, ELEMENTS[0] + 1)

    def read(result):
        return {
            "critical": result.deflected_critical_factor,
            "frequency": result.frequencies[0],
            "deflection": np.interp(x, result.x, result.deflection),
            "moment": np.interp(x[1:] - x[1] / 2, result.x, result.moment),
        }

    yield verdict(rib, None, peer, read, beside=("snap-through", "thrust-changes"))
