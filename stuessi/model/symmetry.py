"""Whether a mode is symmetric or antisymmetric."""

from collections.abc import Mapping

import numpy as np

from stuessi.core.arrays import Array
from stuessi.model.result import Result

_MIRROR = {"left": "right", "right": "left"}
_PLACES = np.linspace(0, 1, 201)


def symmetries(members: Mapping[str, tuple[Array, Array]]) -> tuple[str, ...]:
    """A word for each mode, from x and the modes of each member.

    A mode has a symmetry if nine tenths of its square belong to that part of it.
    """
    even = {
        name: np.array([np.interp(x[0] + np.ptp(x) * _PLACES, x, mode) for mode in modes])
        for name, (x, modes) in members.items()
        if len(modes)
    }
    size = sum((shape**2).sum(axis=1) for shape in even.values())
    pairs = ((shape, even.get(_MIRROR.get(name, name), 0 * shape)) for name, shape in even.items())
    overlap = sum(np.vecdot(shape, other[:, ::-1]) for shape, other in pairs)
    words = np.select([overlap > 0.8 * size, overlap < -0.8 * size], ["", "anti"], "un")
    return tuple(f"{word}symmetric" for word in words.tolist()) if even else ()


def symmetries_of(result: Result, field: str = "modes") -> tuple[str, ...]:
    """Of a result's modes in the attribute `field`."""
    return symmetries({name: (m.x, getattr(m, field)) for name, m in result.members().items()})
