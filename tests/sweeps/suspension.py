import numpy as np

import stuessi
from tests.opensees.plane import Unstable
from tests.opensees.suspension import Suspension
from tests.sweeps.bridges import PLACES, fields, floors_of, traffic
from tests.sweeps.verdict import RIGID, along, limit, spread, verdict


def draw(rng):
    """Stiff to limp girders, few panels or close hangers, and loads where they stand."""
    l, g, panels = (
        spread(rng, 20, 2000),
        spread(rng, 3, 300),
        rng.choice([2, 3, 5, 8, 12, 24, 40, None]),
    )
    sag = l / rng.uniform(6, 14)
    H, h = g * l**2 / (8 * sag), l * spread(rng, 0.002, 0.03)
    EI, rigid = (
        H * l**2 / spread(rng, 1, 60) ** 2,
        rng.choice(["", "cable", "hangers", "segment"], p=[0.7, 0.1, 0.1, 0.1]),
    )
    main = {"length": l, "panels": panels, "held": rng.choice(["left", "right", "middle", "free"])}
    main["segments"] = [
        {"length": l / 4, "EI": RIGID if rigid == "segment" else EI * spread(rng, 0.5, 2)},
        {"length": 3 * l / 4, "EI": EI},
    ]
    side = {"length": l * rng.uniform(0.2, 0.45), "drop": sag * rng.uniform(0.6, 0.8)}
    loads = traffic(rng, l, panels or 24, g)
    if rng.random() < 0.3:
        side |= {"EI": EI, "panels": panels and 4}
        loads += traffic(rng, side["length"], 4, g, "left")
    hanger_EA = (
        RIGID if rigid == "hangers" else g * (l / panels if panels else 1) * spread(rng, 200, 5000)
    )
    return stuessi.SuspensionBridge(
        dead_load=g,
        loading="direct",
        temperature=rng.choice([0, rng.uniform(-30, 30)]),
        cable={
            "sag": sag,
            "EA": RIGID if rigid == "cable" else H * spread(rng, 200, 3000),
            "shortest_hanger": h,
            "weight": g * rng.uniform(0, 0.35),
        },
        hangers={"EA": hanger_EA} if rigid == "hangers" or rng.random() < 0.4 else None,
        main=main,
        left=side,
        right=side,
        loads=loads,
    )


def _stiff(bridge):
    H, EI = bridge.cable_pull_dead, bridge.main.segments[1].EI
    return bridge.replace(
        cable={"EA": min(bridge.cable.EA, 1e7 * H)},
        hangers=bridge.hangers if bridge.hangers and bridge.hangers.EA < RIGID else None,
        main={"segments": [s.replace(EI=min(s.EI, 3e3 * EI)) for s in bridge.main.segments]},
    )


def _run(bridge, fineness):
    parts = PLACES * fineness * -(-24 // (bridge.main.panels or 24))
    peer = Suspension(bridge, parts, close=384 * fineness)
    peer.prepare(1e-9 * bridge.main.length)
    run = peer.follow_freely if bridge.cable.EA > 1e5 * peer.H else peer.follow
    pull, spans = peer.solve([p.model_dump(exclude_none=True) for p in bridge.loads], run)
    hangers = peer.hanger_forces()
    if hangers.min() < 0:
        raise Unstable(1.0)
    return pull, hangers, spans, {name: span[0] for name, span in peer.spans.items()}


def judge(bridge):
    floors, real = floors_of(bridge.main.length, bridge.dead_load), bridge.main.panels
    # With close hangers the peer's first and last carry a force that goes straight to the bearing.
    inner = slice(None) if real else slice(1, -1)
    try:
        (H0, V0, coarse, x), (H1, V1, fine, _) = (
            _run(_stiff(bridge), n) for n in (2, 4)[: 2 * bool(real)] or (1, 2)
        )
        spans = [fields(x[name], coarse[name], fine[name], floors) for name in x]
        for span in (span for span in spans if span["shear"] is not None):
            span["shear"] = span["shear"][inner]
        peer = {"pull": limit(H0, H1)} | ({"hangers": limit(V0, V1)} if real else {})
        for name in floors:
            parts = [span[name] for span in spans]
            peer[name] = None if any(part is None for part in parts) else np.concatenate(parts)
    except Unstable:
        peer = None

    def read(result):
        whole = (along(span, x[name]) for name, span in result.spans.items())
        rows = zip(*((M, Q[inner], w) for M, Q, w in whole))
        hangers = np.concatenate([span.hanger_forces for span in result.spans.values()])
        return dict(zip(floors, map(np.concatenate, rows)), pull=result.cable_pull, hangers=hangers)

    for theory in bridge.theories:
        yield verdict(bridge, theory, peer, read, floors, older=theory != "exact")
