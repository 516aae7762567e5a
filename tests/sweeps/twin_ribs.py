"""Twin ribs against a frame of both ribs and their battens."""

import numpy as np

import stuessi
from book.independent.battened import bay_points, critical_load
from tests.sweeps.verdict import spread

HIGHEST, LOWEST = 0.03, -0.15


def draw(rng):
    """Struts and arches, with rigid to soft battens, springs at some of them, or a hung deck."""
    rise, every = rng.choice([0, rng.uniform(0.1, 0.3)]), rng.integers(1, 9)
    bays, pair_EI = every * rng.integers(2, 5 + 8 * (every < 3)), spread(rng, 30, 3000)
    width = spread(rng, 0.4, 2) / bays
    stiffness = spread(rng, 10, 1e4) * bays**2 * (rng.random() < 0.5)
    return {
        "bays": bays,
        "pair_EI": pair_EI,
        "width": width,
        "batten_EI": 1e6 if rng.random() < 0.3 else spread(rng, 0.2, 20),
        "rise": rise,
        "hung": bool(rise and rng.random() < 0.6),
        "springs": dict.fromkeys(range(every, bays, every), stiffness),
        "clamped": bool(rise or rng.random() < 0.5),
    }


def rib(bays, pair_EI, width, batten_EI, rise, hung, springs, clamped):
    """Under a thrust of 1."""
    x, strut = (
        bay_points(bays, rise),
        {"in_plane": "sliding", "loads": [{"at": 0, "horizontal": 1}]},
    )
    model = stuessi.ArchRib(
        span=1,
        rise=rise,
        EI_lateral=pair_EI,
        GJ=pair_EI,
        ends="clamped" if clamped else "fork",
        deck_level=0 if hung else None,
        springs=[{"at": x[i], "stiffness": stiffness} for i, stiffness in springs.items()],
        **({"distributed_loads": [{"vertical": 8 * rise}]} if rise else strut),
    )
    spacing = model.axis.length() / bays
    return model.replace(
        twin_ribs={"rib_EI": 1, "batten_spacing": spacing, "width": width, "batten_EI": batten_EI}
    )


def error(seed):
    """And whether the answer warns that it may be too low."""
    frame = draw(np.random.default_rng(seed))
    model, true = rib(**frame), critical_load(**frame, parts=3)
    result = model.solve(modes=1)
    return result.critical_factors[0] / true - 1, bool(result.warnings)
