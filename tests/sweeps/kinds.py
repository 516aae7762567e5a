import numpy as np

from tests.sweeps import arch, column, frame, loaded_arch, rib, rib_plane, suspension

KINDS = {
    "beam-column": column,
    "stiffened-arch": arch,
    "loaded-arch": loaded_arch,
    "arch-rib": rib,
    "rib-plane": rib_plane,
    "suspension-bridge": suspension,
    "frame-bridge": frame,
}


def structure(kind, seed):
    return KINDS[kind].draw(np.random.default_rng(seed))


def verdicts(kind, seed):
    return list(KINDS[kind].judge(structure(kind, seed)))
