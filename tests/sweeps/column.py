from contextlib import suppress

import numpy as np

import stuessi
from tests.opensees.column import Column
from tests.opensees.plane import Unstable
from tests.sweeps.verdict import RIGID, along, limit, spread, verdict

PLACES = 12
ENDS = [
    ("free", "fixed"), ("fixed", "free"), ("pinned", "pinned"), ("fixed", "fixed"),
    ("fixed", "pinned"), ("guided", "pinned"), ("fixed", "guided"), ("free", "spring"),
    ("spring", "spring"), ("spring", "free"),
]  # fmt: skip


def draw(rng):
    """From tension to just past buckling, with lateral loads from slight to excessive."""
    l, EI = spread(rng, 1, 1000), spread(rng, 1e2, 1e8)
    ends, P = ENDS[rng.integers(len(ENDS))], EI / l**2
    axial = (
        "start"
        if ends[1] == "free"
        else "end"
        if ends[0] == "free"
        else rng.choice(["start", "end"])
    )
    spring = {"rotation_spring": EI / l * spread(rng, 0.3, 100)}
    cuts = np.unique([0, *rng.integers(1, PLACES, rng.integers(4)), PLACES]) * l / PLACES
    segments = [
        {
            "length": length,
            "EI": EI * spread(rng, 0.1, 10),
            "GA": P * spread(rng, 100, 1e4) if rng.random() < 0.3 else None,
        }
        for length in np.diff(cuts)
    ]
    if len(segments) > 1 and rng.random() < 0.2:
        segments[rng.integers(len(segments))]["EI"] = RIGID
    push, side = P * (1 if axial == "end" else -1), P * spread(rng, 1e-3, 2)
    start, end = np.sort(rng.choice(PLACES + 1, 2, replace=False)) * l / PLACES
    column = stuessi.BeamColumn(
        supports={"axial": axial}
        | {k: spring if v == "spring" else v for k, v in zip(("start", "end"), ends)},
        segments=segments,
        loads=[{"at": l * (axial == "start"), "axial": push * rng.choice([1, 1, 1, -1])}]
        + [
            {
                "at": rng.integers(1, PLACES) * l / PLACES,
                "axial": push * rng.uniform(-0.5, 1),
                "lateral": side * rng.uniform(-1, 1),
                "moment": side * l * rng.uniform(-0.2, 0.2),
            }
            for _ in range(rng.integers(1, 3))
        ],
        distributed_loads=[
            {"start": start, "end": end, "axial": push / l * rng.random(), "lateral": side / l}
        ],
        imperfection={"bow": l * rng.choice([0, 0.003]), "sway": rng.choice([0, 0.005])},
        axial_factor=0,
    )
    column = _braced(column, rng.spawn(1)[0], P, side)
    if (critical := _critical_factors(column)) is None:
        return column
    share = rng.choice([rng.uniform(0, 0.8), rng.uniform(0.8, 1.05)], p=[0.7, 0.3])
    return column.replace(axial_factor=share * min([*critical, 60]))


def _critical_factors(column):
    """None if it is refused even without its axial loads, which the verdict then counts."""
    with suppress(stuessi.ConvergenceError):
        return column.replace(axial_factor=0).solve().critical_factors
    return None


def _braced(column, rng, P, side):
    """Perhaps with a varying load, inner supports, and hinges if it can stand with them."""
    l = column.length
    if rng.random() < 0.4:
        line = column.distributed_loads[0].replace(lateral_end=side / l * rng.uniform(-2, 2))
        column = column.replace(distributed_loads=[line])
    unloaded = np.setdiff1d(np.arange(1, PLACES), [round(p.at / l * PLACES) for p in column.loads])
    braces, hinges = (
        rng.choice(unloaded, rng.integers(1, most + 1), replace=False) * l / PLACES
        for most in (3, 2)
    )
    if rng.random() < 0.4:
        springs = [rng.choice([None, P / l * spread(rng, 1, 3000)]) for _ in braces]
        column = column.replace(
            inner_supports=[{"at": at, "spring": k} for at, k in zip(braces, springs)]
        )
    with suppress(stuessi.InputError):
        return column.replace(hinges=[{"at": at} for at in hinges] * (rng.random() < 0.5))
    return column


def judge(column):
    """A rigid segment yields four times less on the finer mesh, so that the limit has neither."""
    softest, support = min(segment.EI for segment in column.segments), column.supports.axial
    counts = 10 * PLACES, 20 * PLACES
    stiff = {
        n: column.replace(
            segments=[s.replace(EI=min(s.EI, n**2 / 30 * softest)) for s in column.segments]
        )
        for n in counts
    }
    x, peer = np.linspace(0, column.length, counts[0] + 1), {}
    critical = _critical_factors(column)
    if critical is not None and critical.size and critical[0] < 200:
        straight = {n: stiff[n].replace(imperfection={"bow": 0, "sway": 0}) for n in counts}
        found = [Column(straight[n], n, support).critical_factor(1.5 * critical[0]) for n in counts]
        peer["critical"] = limit(*found)
    buckled = column.axial_factor > 0.999 * (peer.get("critical") or np.inf)
    try:
        (M0, w0), (M1, w1) = (Column(stiff[n], n, support).solve() for n in counts)
        peer |= {"moment": limit(M0, M1[::2]), "deflection": limit(w0, w1[::2])}
    except Unstable:
        peer = None

    def read(result):
        moment, _, deflection = along(result, x)
        return {"moment": moment, "deflection": deflection, "critical": result.critical_factors[:1]}

    yield verdict(column, None, peer, read, refusable=buckled)
