import numpy as np

import stuessi
from tests.opensees import ops
from tests.opensees.frame import Frame
from tests.opensees.plane import Unstable, lever_rule
from tests.sweeps.bridges import PLACES, fields, floors_of, traffic
from tests.sweeps.verdict import RIGID, along, limit, spread, verdict


def draw(rng):
    """Low and tall frames with few panels, many of them near buckling or past it."""
    l, g, panels = spread(rng, 30, 1000), spread(rng, 3, 300), rng.choice([2, 4, 6, 12, 24])
    sag, h = l / rng.uniform(6, 14), l * spread(rng, 0.02, 0.12)
    H, rise = g * l**2 / (8 * sag), l * rng.choice([0, rng.uniform(0, 0.02)])
    EI, EA = H * l**2 / spread(rng, 1, 20) ** 2, H * spread(rng, 300, 3000)
    frame = {
        "girder_EI": EI,
        "girder_EA": 3 * EA,
        "leg_EI": EI * spread(rng, 0.1, 100),
        "leg_EA": 5 * EA,
    }
    frame |= {key: RIGID for key in ("girder_EA", "leg_EI", "leg_EA") if rng.random() < 0.1}
    return stuessi.FrameBridge(
        span=l,
        panels=panels,
        dead_load={"on_cable": 0.8 * g, "after_closure": g * rng.choice([0, 0.2])},
        frame=frame | {"height": h, "crown_height": h + rise},
        cable={"sag": sag, "EA": EA, "weight": g * rng.uniform(0, 0.25)},
        backstays={"length": 0.5 * l, "slope": rng.uniform(0.2, 0.6), "EA": EA},
        towers={"height": sag + rise + l * spread(rng, 0.003, 0.1), "EA": 4 * EA},
        hangers={"EA": g * l / panels * spread(rng, 200, 5000)} if rng.random() < 0.6 else None,
        loads=traffic(rng, l, panels, g),
    )


def _peer(bridge, fineness):
    frame, EA = bridge.frame, 3e3 * bridge.cable.EA
    limits = {"girder_EA": EA, "leg_EA": EA, "leg_EI": 3e3 * frame.girder_EI}
    stiff = bridge.replace(
        frame={key: min(getattr(frame, key), most) for key, most in limits.items()}
    )
    return Frame(stiff, PLACES * fineness * -(-48 // bridge.panels), 12 * fineness)


def _critical_factor(bridge):
    """Where one is printed, the factor at which the peer loses its stability."""
    try:
        (printed,) = bridge.solve().critical_factors
    except (stuessi.SolveError, ValueError):
        return {}
    peer, beyond = _peer(bridge, 1), 1.1 * printed
    peer.add([{"intensity": bridge.dead_load.after_closure}])
    loads = [load._times(beyond).model_dump(exclude_none=True) for load in bridge.loads]
    peer.load(zip(peer.deck, lever_rule(peer.x, loads)))
    ops.test("NormDispIncr", 1e-8 * bridge.span, 8)  # few iterations cannot leap past a limit
    try:
        peer.follow(80, smallest=1e-5)
    except Unstable as end:
        return {"critical": beyond * end.share}
    return {"critical": beyond}


def _run(bridge, fineness):
    peer = _peer(bridge, fineness)
    dead = peer.add([{"intensity": bridge.dead_load.after_closure}])
    total = peer.add([load.model_dump(exclude_none=True) for load in bridge.loads])
    if total["hangers"].min() < 0:
        raise Unstable(1.0)
    return peer.x, total["pull"], {key: total[key] - dead[key] for key in total}


def judge(bridge):
    floors = floors_of(bridge.span, bridge.dead_load.on_cable)
    try:
        (x, H0, coarse), (_, H1, fine) = _run(bridge, 1), _run(bridge, 2)
        peer = fields(x, *([run["moment"], run["deflection"]] for run in (coarse, fine)), floors)
        peer |= {
            "pull": limit(H0, H1),
            "leg": limit(coarse["leg"], fine["leg"][1::2], floors["moment"]),
        }
    except Unstable:
        peer = None

    # The left leg is judged against the larger corner moment, as the two legs are alike.
    corner = max(floors["moment"], *np.abs(fine["moment"][[0, -1]])) if peer else 0

    critical = _critical_factor(bridge) if peer else {}

    def read(result):
        ours = dict(zip(floors, along(result, x)))
        if critical:
            ours["critical"] = result.critical_factors
        return ours | {"pull": result.cable_pull, "leg": result.leg_moments[0, 2::2]}

    for theory in bridge.theories:
        asked = peer | critical if peer and theory == "exact" else peer
        yield verdict(
            bridge, theory, asked, read, floors | {"leg": corner}, older=theory != "exact"
        )
