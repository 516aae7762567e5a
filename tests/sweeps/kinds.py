import numpy as np

from tests.sweeps import arch, column, frame, rib, suspension

KINDS = {
    "beam-column": column,
    "stiffened-arch": arch,
    "arch-rib": rib,
    "suspension-bridge": suspension,
    "frame-bridge": frame,
}


def structure(kind, seed):
    return KINDS[kind].draw(np.random.default_rng(seed))


def verdicts(kind, seed):
    return list(KINDS[kind].judge(structure(kind, seed)))
