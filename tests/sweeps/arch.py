import numpy as np

import stuessi
from tests.opensees.arch import critical_thrust
from tests.sweeps.verdict import RIGID, spread, verdict


def draw(rng):
    l, EI, panels = spread(rng, 10, 500), spread(rng, 1e4, 1e9), 2 * rng.integers(2, 13)
    crown = rng.choice(["post", "tied", "hinged"], p=[0.6, 0.2, 0.2])
    stiffness = [EI * spread(rng, 0.2, 5) for _ in range(panels if rng.random() < 0.5 else 1)]
    if len(stiffness) > 4 and rng.random() < 0.3:
        stiffness[rng.integers(panels)] = RIGID
    return stuessi.StiffenedArch(
        span=l,
        rise=l * spread(rng, 0.04, 0.5),
        panels=panels,
        EI=stiffness,
        crown_post=l * spread(rng, 0.002, 0.1) * (crown != "hinged"),
        crown_tie=bool(crown == "tied"),
        girder="held" if crown == "post" else rng.choice(["held", "sliding"]),
    )


def judge(arch):
    """A thrust that is too high is unsafe, so it is the reciprocals that are compared."""
    stiff = arch.replace(EI=np.minimum(arch.EI, 1e4 * min(arch.EI)))
    peer = {"weakness": np.array([1 / critical_thrust(stiff)])}
    for theory in arch.theories:
        yield verdict(
            arch,
            theory,
            peer,
            lambda r: {"weakness": 1 / r.critical_thrusts[:1]},
            older=theory == "classical",
        )
