"""Vertical frequencies, from the tangent system at dead load."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

import numpy as np
from scipy.linalg import eigh

from stuessi.bridges.cases import Cases
from stuessi.bridges.influence import FINE_TOLERANCE, TRIAL_LOAD
from stuessi.core.arrays import Array, normalised, running_sum, to_nodes
from stuessi.core.errors import InputError
from stuessi.model.result import Diagrams, SpanwiseResult
from stuessi.model.structure import Input
from stuessi.model.symmetry import symmetries
from stuessi.structures.suspension_bridge.engine import SuspensionEngine
from stuessi.structures.suspension_bridge.state import SuspensionState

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
    """Free vibration in the bridge's plane. The mass moves up and down with the girder.

    In the theories whose hangers tilt, the deck of a floating girder also swings lengthwise.
    """

    plotted: ClassVar = ("modes",)

    model: "SuspensionBridge" = field(repr=False)
    theory: str
    """The theory whose tangent system was used."""
    frequencies: Array
    """In Hz, ascending, if the mass is in units that have the second."""

    symmetries: tuple[str, ...]
    """Of each mode about midspan: "symmetric", "antisymmetric", or "unsymmetric" for neither."""

    def summary(self) -> list[Input]:
        frequencies = enumerate(self.frequencies.tolist(), start=1)
        return [Input(f"frequency {number}", f, "Hz") for number, f in frequencies]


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
    shapes, trial = np.array(waves), 10 * TRIAL_LOAD

    loads = trial * weight * np.concatenate([shapes, -shapes])
    case, node = np.nonzero(loads)
    cases = Cases(np.zeros(len(loads)), case, span[node], at[node], at[node], loads[case, node])
    solved = [_movements(engine, *chunk) for chunk in engine.chunks(cases, None, FINE_TOLERANCE)]
    down, up = np.split(np.concatenate(solved), 2)
    movements, shapes = (down - up) / (2 * trial), np.c_[shapes, np.zeros(len(shapes))]
    weight = np.append(weight, sum(engine.floating.values()))
    if engine.floating:  # one more shape: the girder moves lengthwise as a whole
        none, push = Cases.of([[]], np.zeros(1), {}), trial * weight[-1]
        right, left = (
            _movements(engine, none, engine.solve(none, FINE_TOLERANCE, push=p))
            for p in (push, -push)
        )
        movements = np.vstack([movements, (right - left) / (2 * trial)])
        shapes = np.vstack([shapes, np.eye(1, len(weight), len(weight) - 1)])

    flexibility = (shapes * weight) @ movements[:, : len(weight)].T
    sags, mixes = eigh((flexibility + flexibility.T) / 2, (shapes * weight) @ shapes.T)
    sags, mixes = sags[::-1][:count], mixes.T[::-1][:count]
    moved, modes = np.split(mixes @ movements, [len(weight)], axis=1)
    inertia, at_hangers = moved**2 @ weight, moved[:, :-1]
    sags = sags * (1 + _rocking(engine, at_hangers) / inertia)
    ends = np.cumsum([len(x) for x in engine.stations.values()])
    astray = np.abs(_between_hangers(engine, at_hangers, np.hsplit(modes, ends)) / inertia) > 0.02
    parts = np.hsplit(np.array([normalised(mode) for mode in modes]), ends)
    spans = {name: SpanModes(x=x, modes=m) for (name, x), m in zip(engine.stations.items(), parts)}
    return Vibration(
        model=model,
        theory=engine.theory,
        frequencies=np.sqrt(model.dead_load / mass / sags) / (2 * np.pi),
        symmetries=symmetries({name: (span.x, span.modes) for name, span in spans.items()}),
        spans=spans,
        warnings=tuple(
            f"the mass is lumped at the hangers, which are too few for frequency {first + 1} and "
            "those above it"
            for first in np.flatnonzero(astray)[:1]
        ),
    )


def _rocking(engine: SuspensionEngine, w: Array) -> Array:
    """Σ m u² of a floating deck whose camber moves its parts lengthwise against each other."""
    g, weights = engine.geometry, np.zeros(len(engine.geometry.dx))
    for name, weight in engine.floating.items():
        weights[g.girders[name].panels] = weight / (len(g.girders[name].x) - 1)
    m = to_nodes(weights, weights) / 2
    u = running_sum(np.diff(g.level - g.height) / g.dx * np.diff(w))
    return np.asarray(u**2 @ m - (u @ m) ** 2 / (m.sum() or 1))


def _between_hangers(engine: SuspensionEngine, w: Array, by_span: list[Array]) -> Array:
    """How much Σ m w² would change if the mass were spread along the girder."""
    change = np.zeros(len(w))
    for (name, girder), shape in zip(engine.geometry.girders.items(), by_span):
        if girder.span.panels and girder.span.stiffened:
            spread = np.trapezoid(shape**2, engine.stations[name])
            lumped = np.trapezoid(w[:, girder.nodes] ** 2, girder.x)
            change += engine.model._dead_load(name) * (spread - lumped)
    return change


def _movements(engine: SuspensionEngine, cases: Cases, state: SuspensionState) -> Array:
    """For each case: down at the hangers, lengthwise, and down at the stations."""
    at_hangers = state.deflection[:, engine.row.joint]
    return np.column_stack([at_hangers, engine.swing(state), engine.fields(state, cases)[:, 2]])
