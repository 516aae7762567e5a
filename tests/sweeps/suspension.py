from contextlib import suppress

import numpy as np

import stuessi
from tests.opensees.plane import Unstable
from tests.opensees.suspension import Cable, Suspension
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
    bridge = stuessi.SuspensionBridge(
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
    return _as_built(bridge, rng)


def _as_built(bridge, rng):
    """Perhaps with unequal towers, camber, side cables of their own, and no girder or one."""
    sag, main = bridge.cable.sag, bridge.main
    rise, camber = sag * rng.uniform([-1, 0], [1, 0.2]) * (rng.random(2) < 0.35)
    changes = {"main": {"rise": rise, "camber": camber}}
    for name, sign in (("left", -1), ("right", 1)):
        tower = (sag + camber) * (1 + sign * rise / (4 * (sag + camber))) ** 2
        changes[name] = {"drop": bridge.left.drop * tower / sag}
        if rng.random() < 0.3 and bridge.cable.EA < RIGID:
            changes[name]["EA"] = bridge.cable.EA * spread(rng, 0.3, 3)
    girder = rng.choice(["simple", "none", "continuous"], p=[0.35, 0.15, 0.5])
    if girder == "none":
        bare = rng.choice(list(bridge.girders()))
        changes[bare] |= {"EI": 0, "segments": []}
        changes["loads"] = [p for p in bridge.loads if main.panels or p.at is None]
    return bridge.replace(**changes, continuous=bool(girder == "continuous"))


def _stiff(bridge):
    H, segments = bridge.cable_pull_dead, bridge.main.segments
    return bridge.replace(
        cable={"EA": min(bridge.cable.EA, 3e7 * H)},
        hangers=bridge.hangers if bridge.hangers and bridge.hangers.EA < RIGID else None,
        main={"segments": [s.replace(EI=min(s.EI, 3e3 * segments[1].EI)) for s in segments]},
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
    x = {name: span[0] for name, span in peer.spans.items()}
    for name, span in bridge.girders().items():
        if span.panels and not span.stiffened:  # the deck is straight between its hangers
            x[name] = np.linspace(0, span.length, span.panels * parts + 1)
            spans[name] = [np.interp(x[name], peer.x[name], field) for field in spans[name]]
    forces = {"pull": pull, "tension": peer.cable_tension()}
    if bridge.main.panels:
        forces |= {"hangers": hangers} | _grouped(peer.reactions())
    return forces, spans, x


def _grouped(reactions):
    """Those of the bearings are far smaller than the cable's, and are judged on their own.

    What holds a girder lengthwise comes from tilted hangers, and is asked of exact geometry alone.
    """
    names = sorted(reactions)
    of_cable = np.array([name.endswith(("anchor", "tower")) for name in names])
    forces = np.array([reactions[name] for name in names])
    bearings = forces[~of_cable]
    return {"reactions": forces[of_cable], "bearings": bearings[:, 1], "lengthwise too": bearings}


def _lengths(bridge):
    stiff = _stiff(bridge)
    peer = Suspension(stiff, close=96)
    lengths = {"unstressed": peer.unstressed}
    if bridge.main.panels:
        lengths["hanger lengths"] = np.array(peer.hanger_lengths)[:, 0]
    with suppress(Unstable):  # the peer cannot unload every cable
        lengths["free sag"] = Cable(stiff, close=96, stay_bars=24).free_sag()
    return lengths


def judge(bridge):
    floors, real = floors_of(bridge.main.length, bridge.dead_load), bridge.main.panels
    # With close hangers the peer's first and last carry a force that goes straight to the bearing.
    inner = slice(None) if real else slice(1, -1)
    try:
        (F0, coarse, x), (F1, fine, _) = (
            _run(_stiff(bridge), n) for n in (2, 4)[: 2 * bool(real)] or (1, 2)
        )
        spans = [fields(x[name], coarse[name], fine[name], floors) for name in x]
        for span in (span for span in spans if span["shear"] is not None):
            span["shear"] = span["shear"][inner]
        peer = {key: limit(F0[key], F1[key]) for key in F0}
        for name in floors:
            parts = [span[name] for span in spans]
            peer[name] = None if any(part is None for part in parts) else np.concatenate(parts)
    except Unstable:
        peer = None

    lengths = _lengths(bridge) if peer else {}

    def read(result):
        whole = (along(span, x[name]) for name, span in result.spans.items())
        rows = zip(*((M, Q[inner], w) for M, Q, w in whole))
        hangers = np.concatenate([span.hanger_forces for span in result.spans.values()])
        forces = {"pull": result.cable_pull, "tension": result.cable_tension, "hangers": hangers}
        forces |= _grouped({n: [r.horizontal, r.vertical] for n, r in result.reactions.items()})
        forces |= {
            "unstressed": result.cable_length_unstressed,
            "free sag": result.free_sag,
            "hanger lengths": np.concatenate([s.hanger_lengths for s in result.spans.values()]),
        }
        return dict(zip(floors, map(np.concatenate, rows))) | forces

    for theory in bridge.theories:
        older = theory != "exact"
        asked = peer and {k: v for k, v in peer.items() if not (older and k == "lengthwise too")}
        if asked and not older:
            asked |= lengths
        yield verdict(bridge, theory, asked, read, floors, older=older)
