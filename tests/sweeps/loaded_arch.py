import numpy as np

from tests.opensees.arch import Arch, critical_thrust
from tests.opensees.plane import Unstable
from tests.sweeps import arch as unloaded
from tests.sweeps.bridges import PLACES, fields, floors_of, traffic
from tests.sweeps.verdict import along, limit, spread, verdict


def draw(rng):
    """Decks and ties under dead load up to buckling, with traffic and temperature."""
    arch = unloaded.draw(rng)
    l, EI = arch.span, min(arch.EI)
    critical = min([*arch.solve().critical_thrusts, 300 * EI / l**2])
    share = rng.choice([rng.uniform(0.02, 0.5), rng.uniform(0.5, 1)], p=[0.75, 0.25])
    g = 8 * arch.rise * share * critical / l**2
    return arch.replace(
        dead_load=g,
        loads=traffic(rng, l, arch.panels, g * spread(rng, 0.1, 1)),
        temperature=rng.choice([0, rng.uniform(-30, 30)]),
    )


def _run(arch, parts):
    """Near buckling, the temperature alone may topple an arch that stands it with its loads."""
    try:
        return Arch(arch, parts=parts).solve()
    except Unstable:
        return Arch(arch, parts=parts).solve(warm_first=False)


def judge(arch):
    """A shear's peak stands beside a post, and a coarse peer samples it some way off."""
    found = list(_judge(arch, 1))
    unclear = any((v.outcome, v.message) == ("silent", "shear") for v in found)
    return _judge(arch, 4) if unclear else found


def _judge(arch, fineness):
    floors, stiff = floors_of(arch.span, arch.dead_load), unloaded.stiff(arch)
    parts = PLACES * fineness * -(-12 // arch.panels)
    x, tied = np.linspace(0, arch.span, parts * arch.panels + 1), arch.girder == "tie"
    names = ["main_start", "main_end"] + ["left_springing", "right_springing"] * (not tied)
    try:
        coarse, fine = (_run(stiff, n * parts) for n in (1, 2))
        if tied and fine["posts"].min() < 0:
            raise Unstable(1.0)
        peer = fields(x, *([run["moment"], run["deflection"]] for run in (coarse, fine)), floors)
        peer |= {key: limit(coarse[key], fine[key]) for key in ("thrust", "posts")}
        peer["reactions"] = limit(*([run[name] for name in names] for run in (coarse, fine)))
        if not tied:  # whose critical thrust is judged without loads
            peer["weakness"] = 1 / critical_thrust(stiff)
    except Unstable:
        peer = None

    def read(result):
        return dict(zip(floors, along(result, x))) | {
            "thrust": result.thrust,
            "weakness": 1 / result.critical_thrusts.min(initial=np.inf),
            "posts": result.post_forces,
            "reactions": np.array([[*result.reactions[name].parts().values()] for name in names]),
        }

    for theory in arch.theories:
        yield verdict(arch, theory, peer, read, floors, older=theory != "exact")
