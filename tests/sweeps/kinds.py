import numpy as np

from tests.sweeps import (
    arch,
    column,
    combinations,
    flexible_arch,
    frame,
    loaded_arch,
    peaks,
    rib,
    rib_in_space,
    rib_plane,
    suspension,
    uneven,
)

KINDS = {
    "beam-column": column,
    "stiffened-arch": arch,
    "loaded-arch": loaded_arch,
    "arch-rib": rib,
    "rib-plane": rib_plane,
    "suspension-bridge": suspension,
    "frame-bridge": frame,
    "flexible-arch": flexible_arch,
    "rib-in-space": rib_in_space,
    "uneven-stiffness": uneven,
    "combinations": combinations,
    "envelope-peaks": peaks,
}


def structure(kind, seed):
    return KINDS[kind].draw(np.random.default_rng(seed))


def verdicts(kind, seed):
    return list(KINDS[kind].judge(structure(kind, seed)))
