"""Members of which one part is up to 1e8 times as soft as the rest, as where it stands for a hinge.

The peers get every stiffness as it is.
"""

import numpy as np

import stuessi
from tests.opensees.arch import Arch
from tests.opensees.column import Column
from tests.opensees.plane import Unstable
from tests.opensees.rib_plane import Outline, PlaneRib
from tests.opensees.suspension import Suspension
from tests.sweeps.verdict import along, limit, spread, verdict


def draw(rng):
    l, EI = spread(rng, 20, 200), spread(rng, 1e5, 1e8)
    kind = (_arch, _rib, _column, _bridge)[rng.integers(4)]
    return kind(rng, l, EI, EI / spread(rng, 1e2, 1e8))


def judge(model):
    run = {
        "stiffened-arch": _run_arch,
        "arch-rib": _run_rib,
        "beam-column": _run_column,
        "suspension-bridge": _run_bridge,
    }[model.kind]
    try:
        (x, *coarse), (_, *fine) = run(model, 1), run(model, 2)
        peer = {k: limit(a, b[::2]) for k, a, b in zip(("moment", "deflection"), coarse, fine)}
    except Unstable:
        peer = None

    def read(result):
        if model.kind == "arch-rib":
            fields = result.in_plane_moment, result.in_plane_deflection
            return {key: np.interp(x, result.x, field) for key, field in zip(peer, fields)}
        moment, _, deflection = along(next(iter(result.members().values())), x)
        return {"moment": moment, "deflection": deflection}

    yield verdict(model, None, peer, read, beside=("snap-through", "thrust-changes"))


def _arch(rng, l, EI, soft):
    """The soft panel is the last, and is loaded at its posts only."""
    n, rise = rng.integers(6, 13), l * rng.uniform(0.12, 0.25)
    g = 8 * rise * EI / l**4 * spread(rng, 0.02, 0.3)
    posts = np.linspace(0, l, n + 1)[1:-1]
    return stuessi.StiffenedArch(
        span=l,
        rise=rise,
        panels=n,
        EI=[EI] * (n - 1) + [soft],
        crown_post=l / 30,
        arch_EA=EI * (spread(rng, 10, 50) / rise) ** 2,
        dead_load=g * rng.integers(2),
        loads=[{"force": g * l / n * rng.uniform(0.5, 1), "at": at} for at in posts],
    )


def _run_arch(arch, fineness):
    peer = Arch(arch, parts=2 * fineness, rigid=1e7 * max(arch.EI) / arch.span**2)
    found = peer.solve()
    return peer.x, found["moment"], found["deflection"]


def _rib(rng, l, EI, soft):
    """Short soft pieces above fixed springings."""
    s = np.array([0, 5e-4, 0.25, 0.5, 0.75, 1 - 5e-4, 1])
    rise, soft = l * rng.uniform(0.15, 0.3), max(soft, 1e-6 * EI)
    return stuessi.ArchRib(
        points=np.c_[l * s, 4 * rise * s * (1 - s)].tolist(),
        EI_in_plane=[soft, EI, EI, EI, EI, soft],
        EA=EI * (spread(rng, 10, 50) / rise) ** 2 if rng.random() < 0.5 else None,
        EI_lateral=100 * EI,
        GJ=100 * EI,
        distributed_loads=[{"vertical": EI / l**3 * spread(rng, 0.1, 3), "end": l / 2}],
    )


def _run_rib(rib, fineness):
    outline = Outline(rib, 48, fineness)
    outline.EA[:] = rib.EA[0] if rib.EA else 1e8 * max(rib.EI_in_plane) / outline.s.sum() ** 2
    found = PlaneRib(outline).solve()
    return outline.x, found["moment"], found["deflection"]


def _column(rng, l, EI, soft):
    """It is a hinge in a bar that stands without it."""
    at = rng.integers(20, 100) * l / 120
    return stuessi.BeamColumn(
        supports={"start": "fixed", "end": "fixed"},
        segments=[
            {"length": at, "EI": EI},
            {"length": l / 120, "EI": max(soft, 1e-5 * EI)},
            {"length": l - at - l / 120, "EI": EI},
        ],
        inner_supports=[{"at": l / 12}] * rng.integers(2),
        loads=[{"at": 0, "axial": EI / l**2 * rng.uniform(0, 0.3)}],
        distributed_loads=[{"lateral": EI / l**3 * spread(rng, 1e-3, 0.03)}],
    )


def _run_column(column, fineness):
    peer = Column(column, 240 * fineness, "end")
    return peer.x, *peer.solve()


def _bridge(rng, l, EI, soft):
    sag = l / rng.uniform(8, 12)
    H = EI / l**2 * spread(rng, 3, 30) ** 2
    g, stiffness = 8 * sag * H / l**2, [EI] * 12
    stiffness[rng.integers(12)] = soft
    return stuessi.SuspensionBridge(
        dead_load=g,
        loading="direct",
        cable={
            "sag": sag,
            "EA": H * spread(rng, 200, 1000),
            "shortest_hanger": l / 40,
            "weight": 0,
        },
        main={"length": l, "panels": 12, "EI": stiffness, "held": "free"},
        loads=[{"force": g * l / 40, "at": l * i / 12} for i in range(1, rng.integers(3, 10))],
    )


def _run_bridge(bridge, fineness):
    peer = Suspension(bridge, 8 * fineness)
    peer.prepare(1e-9 * bridge.main.length)
    _, spans = peer.solve([p.model_dump(exclude_none=True) for p in bridge.loads], peer.follow)
    return peer.spans["main"][0], *spans["main"]
