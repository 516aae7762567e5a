"""Arches whose members stretch and bend, with every critical value that they print."""

import numpy as np

import stuessi
from tests.opensees.arch import Arch, critical_thrust
from tests.opensees.plane import Unstable
from tests.sweeps.bridges import PLACES, fields, floors_of, traffic
from tests.sweeps.verdict import along, limit, spread, verdict


def draw(rng):
    l, EI, panels = spread(rng, 20, 300), spread(rng, 1e5, 1e8), 2 * rng.integers(2, 8)
    rise, tied, bends = l * spread(rng, 0.06, 0.3), rng.random() < 0.5, rng.random() < 0.7
    EA = EI * (spread(rng, 8, 100) / rise) ** 2
    crown = rng.choice(["post", "tied", "hinged"], p=[0.6, 0.2, 0.2])
    arch = stuessi.StiffenedArch(
        span=l,
        rise=rise,
        panels=panels,
        EI=EI,
        girder="tie" if tied else "held" if crown == "post" else rng.choice(["held", "sliding"]),
        crown_post=None if tied else l * spread(rng, 0.005, 0.05) * (crown != "hinged"),
        crown_tie=bool(crown == "tied" and not tied),
        arch_EA=EA,
        girder_EA=EA * spread(rng, 0.3, 3),
        post_EA=EA * spread(rng, 0.01, 0.3),
        arch_EI=EI * spread(rng, 0.01, 3) if bends or tied else None,
        arch_joints="rigid" if bends else "pinned",
        springings="fixed" if bends and rng.random() < 0.5 else "hinged",
    )
    unloaded = arch.solve()
    thrust = min([*unloaded.critical_thrusts, unloaded.bar_critical_thrust or np.inf, EA / 100])
    g = 8 * rise * spread(rng, 0.05, 0.5) * thrust / l**2
    return arch.replace(dead_load=g, loads=traffic(rng, l, panels, g * spread(rng, 0.1, 0.6)))


def judge(arch):
    floors = floors_of(arch.span, arch.dead_load)
    floors["arch"] = floors["moment"]
    parts = PLACES * -(-8 // arch.panels)
    x, tied = np.linspace(0, arch.span, parts * arch.panels + 1), arch.girder == "tie"
    meshes, bends = (parts, 2 * parts), arch.arch_joints == "rigid"
    try:
        coarse, fine = (Arch(arch, parts=n).solve() for n in meshes)
        if tied and fine["posts"].min() < 0:
            raise Unstable(1.0)
        peer = fields(x, *([run["moment"], run["deflection"]] for run in (coarse, fine)), floors)
        peer |= {key: limit(coarse[key], fine[key]) for key in ("thrust", "posts")}
        if bends:
            at_joints = (run["arch"][:: 4 * n] for run, n in zip((coarse, fine), meshes))
            peer["arch"] = limit(*at_joints, floors["arch"])
            peer["arch's peak"] = limit(*(np.abs(run["arch"]).max() for run in (coarse, fine)))
        peer |= _critical_values(arch, meshes)
    except Unstable:
        peer = None

    def read(result):
        moment, _, deflection = along(result, x)
        # The peer's shear is a mean between its nodes, which in a taut tie is not the middle one.
        samples = 8  # between two of its nodes
        _, shears, _ = along(result, np.linspace(0, arch.span, samples * (len(x) - 1) + 1))
        return {
            "moment": moment,
            "shear": shears.reshape(-1, samples).mean(axis=1),
            "deflection": deflection,
            "thrust": result.thrust,
            "posts": result.post_forces,
            "arch": result.arch_moments,
            "arch's peak": np.abs(result.arch_moment_peaks if bends else 0).max(),
            "linear": result.critical_thrusts[:1],
            "uniform": result.critical_load,
            "factor": result.critical_factors,
        }

    yield verdict(arch, "exact", peer, read, floors)


def _critical_values(arch, meshes):
    """The peer goes as far as ours. It has no single bars that buckle between pins."""
    try:
        ours = arch.solve()
    except stuessi.SolveError:
        return {}
    if arch.arch_joints == "pinned" and arch.arch_EI:
        return {}

    def lost(n, beyond, uniform):
        return min(Arch(arch, parts=n).loss_of_stability(1.05 * beyond, uniform), beyond)

    rest = ours.critical_load - arch.dead_load
    return {
        "linear": limit(*(critical_thrust(arch, n // 2) for n in meshes)),
        "uniform": limit(*(arch.dead_load + lost(n, rest, True) for n in meshes)),
        "factor": limit(*(lost(n, ours.critical_factors[0], False) for n in meshes)),
    }
