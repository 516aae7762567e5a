import numpy as np

import stuessi
from tests.opensees.rib import Rib
from tests.sweeps.verdict import RIGID, limit, spread, verdict

PLACES = 8


def draw(rng):
    """Loads from the deck and on the rib, up to just past buckling, and wind."""
    l, EI, rise = spread(rng, 5, 300), spread(rng, 1e3, 1e8), spread(rng, 0.05, 0.45)
    deck = rng.choice([None, 0, -0.1 * l, rise * l * spread(rng, 1.05, 2)])
    via = "rib" if deck is None else "deck"
    places = rng.choice(np.arange(1, PLACES), 4, replace=False) * l / PLACES
    P, wind = EI / l**2, EI / l**3 * spread(rng, 0.003, 3)

    def loaded(factor):
        return {
            "loads": [
                {"at": at, "vertical": factor * P * w, "via": via}
                for at, w in zip(places[:2], weights)
            ],
            "distributed_loads": [
                {"vertical": factor * P / l * weights[2], "end": end, "via": via},
                {
                    "vertical": factor * P / l * weights[3],
                    "lateral": wind,
                    "per": "arc",
                    "via": "rib",
                },
            ],
        }

    weights, end = rng.random(4) * [0.3, 0.3, 1, 0.5], rng.choice([l, l, l / 2])
    rib = stuessi.ArchRib(
        span=l,
        rise=rise * l,
        EI_lateral=EI,
        GJ=EI * (100 if rng.random() < 0.1 else spread(rng, 0.1, 5)),
        section_law=rng.choice(["constant", "secant"]),
        in_plane=rng.choice(["fixed", "hinged", "sliding"], p=[0.5, 0.4, 0.1]),
        ends=rng.choice(["clamped", "fork"], p=[0.7, 0.3]),
        deck_level=deck,
        springs=[
            {
                "at": at,
                "stiffness": RIGID if rng.random() < 0.2 else EI / l**3 * spread(rng, 10, 3000),
            }
            for at in places[2 : 2 + rng.integers(3)]
        ],
        distributed_masses=[{"mass": 1, "per": "arc"}],
        **loaded(1),
    )
    share = rng.choice([rng.uniform(0.05, 0.8), rng.uniform(0.8, 1.05)], p=[0.7, 0.3])
    return rib.replace(**loaded(share * min(rib.critical_factor(), 1e3)))


def judge(rib):
    B, l, counts = rib.EI_lateral[0], rib.span, (6 * PLACES, 12 * PLACES)
    stiff = rib.replace(
        springs=[s.replace(stiffness=min(s.stiffness, 1e8 * B / l**3)) for s in rib.springs],
    )
    runs = []
    for n in counts:
        model = Rib(stiff, n)
        critical, frequency = model.eigenvalues()
        runs.append((critical, frequency, frequency and model.under_wind()))
    (c0, f0, wind0), (c1, f1, wind1) = runs
    peer = {"critical": limit(c0, c1)}
    if wind0 and wind1:
        peer["frequency"], peer["deflection"] = limit(f0, f1), limit(wind0[0], wind1[0][::2])
        peer["moment"] = limit(wind0[1], wind1[1].reshape(-1, 2).mean(axis=1))
    else:
        peer["deflection"] = None
    x = np.linspace(0, l, counts[0] + 1)

    def read(result):
        return {
            "critical": result.critical_factors[0],
            "frequency": result.frequencies[0],
            "deflection": np.interp(x, result.x, result.deflection),
            "moment": np.interp(x[1:] - x[1] / 2, result.x, result.moment),
        }

    yield verdict(rib, None, peer, read, refusable=(peer["critical"] or c1) < 1.005)
