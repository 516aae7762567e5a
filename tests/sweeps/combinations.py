"""Factored combinations. The peer gets the loads as they are factored here, by hand."""

import numpy as np

from tests.sweeps import frame, loaded_arch, suspension

KINDS = {"suspension-bridge": suspension, "frame-bridge": frame, "stiffened-arch": loaded_arch}


def draw(rng):
    """The case of the dead load is spelt in any way."""
    model = list(KINDS.values())[rng.integers(len(KINDS))].draw(rng)
    dead = rng.choice(["dead", "Dead", "DEAD"])
    loads = [load.replace(case="Q") for load in model.loads]
    loads.append({"case": dead, "intensity": 0.05 * _dead_loads(model)["main"]})
    factors = {str(dead): rng.uniform(0.9, 1.35), "Q": rng.uniform(0.3, 1)}
    return model.replace(loads=loads, combinations=[{"name": "ULS", "factors": factors}])


def judge(model):
    (chosen,) = model.combinations
    dead, live = chosen.factors.values()
    loads = []
    for load in model.loads:
        factor, key = live if load.case == "Q" else dead, "force" if load.force else "intensity"
        loads.append(load.replace(case=None, **{key: factor * getattr(load, key)}))
    loads += [{"span": s, "intensity": (dead - 1) * g} for s, g in _dead_loads(model).items()]
    by_hand = model.replace(loads=loads, combinations=[])
    ours = model.combination("ULS")
    assert [load.model_dump() for load in ours.loads] == [
        load.model_dump() for load in by_hand.loads
    ]
    return [one for one in KINDS[model.kind].judge(ours) if one.theory == "exact"]


def _dead_loads(model):
    if model.kind == "frame-bridge":
        return {"main": np.add(model.dead_load.on_cable, model.dead_load.after_closure).item()}
    spans = model.girders() if model.kind == "suspension-bridge" else ["main"]
    return dict.fromkeys(spans, model.dead_load)
