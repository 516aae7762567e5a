"""Vertical frequencies, from the tangent system at dead load."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from scipy.linalg import eigh

from stuessi.bridges.cases import Cases
from stuessi.bridges.influence import FINE_TOLERANCE, TRIAL_LOAD
from stuessi.core.arrays import Array, normalised
from stuessi.core.errors import InputError
from stuessi.model.result import Diagrams, SpanwiseResult
from stuessi.model.structure import Input
from stuessi.structures.suspension_bridge.engine import SuspensionEngine

if TYPE_CHECKING:
    from stuessi.structures.suspension_bridge.model import SuspensionBridge

MAX_MODES = 30


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SpanModes(Diagrams):
    """The modes' shapes on one span."""

    modes: Array
    """One row for each frequency, scaled to a peak of 1 over all spans."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Vibration(SpanwiseResult[SpanModes]):
    """Free vertical vibration. The mass moves with the girder, and only vertically."""

    plotted: ClassVar = ("modes",)

    model: "SuspensionBridge" = field(repr=False)
    theory: str
    """The theory whose tangent system was used."""
    frequencies: Array
    """In Hz, ascending, if the mass is in units that have the second."""

    def summary(self) -> list[Input]:
        return [
            Input(f"frequency {i}", f, "Hz") for i, f in enumerate(self.frequencies.tolist(), 1)
        ]


def vibration(
    model: "SuspensionBridge", engine: SuspensionEngine, mass: float, count: int
) -> Vibration:
    """Ritz's method on the flexibility, with the inertia forces of sine waves as trial loads."""
    if not 1 <= count <= MAX_MODES:
        raise InputError(f"modes: must be from 1 to {MAX_MODES}, not {count}")
    g, waves = engine.geometry, []
    weight = g.H * g.kink  # on each hanger
    span, at = np.zeros(len(weight), dtype=int), np.zeros(len(weight))
    for number, girder in enumerate(g.girders.values()):
        span[girder.nodes], at[girder.nodes] = number, girder.x
        for k in range(1, min(24 + 2 * count, len(girder.x) - 2) + 1):
            waves.append(np.zeros(len(weight)))
            waves[-1][girder.nodes] = np.sin(k * np.pi * girder.x / girder.x[-1])
    shapes = np.array(waves)

    loads = 10 * TRIAL_LOAD * weight * np.concatenate([shapes, -shapes])
    case, node = np.nonzero(loads)
    cases = Cases(np.zeros(len(loads)), case, span[node], at[node], at[node], loads[case, node])
    solved = [
        (s.deflection, engine.fields(s, part)[:, 2])
        for part, s in engine.chunks(cases, None, FINE_TOLERANCE)
    ]
    at_hangers, at_stations = (
        np.subtract(*np.split(np.concatenate(parts), 2)) / (20 * TRIAL_LOAD)
        for parts in zip(*solved)
    )

    flexibility = (shapes * weight) @ at_hangers.T
    sags, mixes = eigh((flexibility + flexibility.T) / 2, (shapes * weight) @ shapes.T)
    sags, mixes = sags[::-1][:count], mixes.T[::-1][:count]
    modes = engine.by_span(np.array([normalised(mix @ at_stations) for mix in mixes]))
    floating = (
        "a floating girder also swings lengthwise, and that inertia is left out: the "
        "antisymmetric frequencies are too high",
    )
    return Vibration(
        model=model,
        theory=engine.theory,
        frequencies=np.sqrt(model.dead_load / mass / sags) / (2 * np.pi),
        spans={name: SpanModes(x=x, modes=modes[name]) for name, x in engine.stations.items()},
        warnings=floating * (model.main.held == "free"),
    )
