import numpy as np

import stuessi
from tests.opensees.arch import critical_thrust, highest_thrust
from tests.sweeps.verdict import RIGID, limit, spread, verdict


def draw(rng):
    l, EI, panels = spread(rng, 10, 500), spread(rng, 1e4, 1e9), 2 * rng.integers(2, 13)
    crown = rng.choice(["post", "tied", "hinged"], p=[0.6, 0.2, 0.2])
    stiffness = [EI * spread(rng, 0.2, 5) for _ in range(panels if rng.random() < 0.5 else 1)]
    if len(stiffness) > 4 and rng.random() < 0.3:
        stiffness[rng.integers(panels)] = RIGID
    arch = stuessi.StiffenedArch(
        span=l,
        rise=l * spread(rng, 0.04, 0.5),
        panels=panels,
        EI=stiffness,
        crown_post=l * spread(rng, 0.002, 0.1) * (crown != "hinged"),
        crown_tie=bool(crown == "tied"),
        girder="held" if crown == "post" else rng.choice(["held", "sliding"]),
    )
    if rng.random() < 0.4:
        arch = arch.replace(arch_EA=EI * (spread(rng, 5, 300) / arch.rise) ** 2)
    if rng.random() < 0.25:
        arch = arch.replace(girder="tie", crown_post=None, crown_tie=False)
    return arch


def stiff(arch):
    return arch.replace(EI=np.minimum(arch.EI, 1e4 * min(arch.EI)))


def judge(arch):
    """A thrust that is too high is unsafe, so it is the reciprocals that are compared.

    Only a tie has an axial force, and so needs more than one beam in a panel.
    """
    meshes = (8, 16) if arch.girder == "tie" else (1,)
    found = [np.array([1 / critical_thrust(stiff(arch), parts)]) for parts in meshes]
    peer = {"weakness": limit(found[0], found[-1])}
    top = highest_thrust(stiff(arch))
    for theory in ("classical", "improved"):
        yield verdict(
            arch,
            theory,
            peer,
            lambda r: {"weakness": 1 / r.critical_thrusts.min(initial=top, keepdims=True)},
            older=theory == "classical",
        )
