"""Vertical frequencies, from the tangent system at dead load."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.linalg import eigh

from stuessi.bridges.cases import Cases
from stuessi.bridges.many import FINE_TOLERANCE, TRIAL_LOAD
from stuessi.bridges.vibration import Found
from stuessi.core.arrays import Array, running_sum, to_nodes
from stuessi.model.wording import Caution
from stuessi.structures.suspension_bridge.engine import SuspensionEngine, SuspensionState

SPARE_WAVES = 24
"""Each span has so many trial shapes, and two more for each mode."""
TRIAL_ACCELERATION = 10 * TRIAL_LOAD
"""Of a trial shape, as a share of gravity."""
BADLY_LUMPED = 0.02
"""A mode is warned of if spreading the mass would change its kinetic energy by this share."""


class _Movements(NamedTuple):
    """With a row for each shape."""

    of_masses: Array
    """Down at each node of the row of panels; and last, that of a floating deck to the right."""
    at_stations: Array


def lowest_modes(engine: SuspensionEngine, count: int) -> Found:
    """The Rayleigh-Ritz method on the flexibility, with the mass lumped at the hangers.

    The inertia forces of sine waves are the trial loads. Their displacements come from the theory's
    own solutions, by central differences, so that every theory has its frequencies.
    """
    model = engine.model
    weights = np.append(engine.geometry.H * engine.geometry.kink, sum(engine.floating.values()))
    shapes, caused = _trial_shapes(engine, weights, count)

    # An eigenvalue is the static sag under the mode's own inertia forces, g/ω².
    flexibility = (shapes * weights) @ caused.of_masses.T
    sags, mixes = eigh((flexibility + flexibility.T) / 2, (shapes * weights) @ shapes.T)
    sags = sags[::-1][:count]
    mixes = mixes.T[::-1][:count]
    modes = _Movements(mixes @ caused.of_masses, mixes @ caused.at_stations)
    inertia = modes.of_masses**2 @ weights
    at_hangers = modes.of_masses[:, :-1]
    rocking = _rocking(engine, at_hangers)
    sags = sags * (1 + rocking / inertia)

    by_span = np.hsplit(modes.at_stations, np.cumsum([len(s.x) for s in engine.spans.values()]))
    lumping = _lumping_error(engine, at_hangers, by_span) / inertia
    gravity = model.dead_load / model._mass()
    return Found(
        frequencies=np.sqrt(gravity / sags) / (2 * np.pi),
        shapes={name: (s.x, part) for (name, s), part in zip(engine.spans.items(), by_span)},
        inertia=(inertia + rocking) / gravity,
        warnings=lambda kept: _too_few_hangers(lumping[:kept]),
        is_smooth=all(span.stiffened or not span.panels for span in model.girders().values()),
    )


def _trial_shapes(engine: SuspensionEngine, weights: Array, count: int) -> tuple[Array, _Movements]:
    """The shapes as (shape, mass), and what their inertia forces cause for a unit acceleration."""
    span_of_node = np.zeros(len(weights), dtype=int)
    place_of_node = np.zeros(len(weights))
    waves = []
    for number, span in enumerate(engine.geometry.spans.values()):
        span_of_node[span.nodes] = number
        place_of_node[span.nodes] = span.x
        for half_waves in range(1, min(SPARE_WAVES + 2 * count, len(span.x) - 2) + 1):
            wave = np.zeros(len(weights))
            wave[span.nodes] = np.sin(half_waves * np.pi * span.x / span.x[-1])
            waves.append(wave)
    shapes = np.array(waves)

    loads = TRIAL_ACCELERATION * weights * np.concatenate([shapes, -shapes])
    case, node = np.nonzero(loads)
    at = place_of_node[node]
    cases = Cases(np.zeros(len(loads)), case, span_of_node[node], at, at, loads[case, node])
    chunks = engine.chunks(cases, None, FINE_TOLERANCE)
    forth, back = np.split(np.concatenate([_movements(engine, *chunk) for chunk in chunks]), 2)
    differences = forth - back

    if engine.floating:  # one more shape: the girder moves longitudinally as a whole
        unloaded = Cases.unloaded()
        push = TRIAL_ACCELERATION * weights[-1]
        right, left = (
            _movements(engine, unloaded, engine.solve(unloaded, FINE_TOLERANCE, push=force))
            for force in (push, -push)
        )
        differences = np.vstack([differences, right - left])
        shapes = np.vstack([shapes, np.eye(1, len(weights), len(weights) - 1)])
    return shapes, _Movements(*np.hsplit(differences / (2 * TRIAL_ACCELERATION), [len(weights)]))


def _movements(engine: SuspensionEngine, cases: Cases, state: SuspensionState) -> Array:
    """Both parts of `_Movements`, side by side."""
    at_hangers = state.deflection[:, engine.beams.at_hangers]
    _, _, at_stations = engine.fields(state, cases).swapaxes(0, 1)
    return np.column_stack([at_hangers, engine.longitudinal_movement(state), at_stations])


def _rocking(engine: SuspensionEngine, w: Array) -> Array:
    """Σ m u² of a floating deck whose camber moves its parts longitudinally against each other."""
    geometry = engine.geometry
    in_panels = np.zeros(len(geometry.dx))
    for name, weight in engine.floating.items():
        span = geometry.spans[name]
        in_panels[span.panels] = weight / (len(span.x) - 1)
    m = to_nodes(in_panels, in_panels) / 2
    deck_slope = np.diff(geometry.level - geometry.height) / geometry.dx
    u = running_sum(deck_slope * np.diff(w))
    return np.asarray(u**2 @ m - (u @ m) ** 2 / (m.sum() or 1))


def _lumping_error(engine: SuspensionEngine, w: Array, by_span: list[Array]) -> Array:
    """How much Σ m w² would change if the mass were spread along the girder."""
    change = np.zeros(len(w))
    for (name, span), shape in zip(engine.geometry.spans.items(), by_span):
        if span.span.panels and span.span.stiffened:
            spread = np.trapezoid(shape**2, engine.spans[name].x)
            lumped = np.trapezoid(w[:, span.nodes] ** 2, span.x)
            change += engine.model._dead_load(name) * (spread - lumped)
    return change


def _too_few_hangers(lumping_errors: Array) -> Iterator[Caution]:
    doubtful = np.flatnonzero(np.abs(lumping_errors) > BADLY_LUMPED)
    if doubtful.size:
        yield Caution(
            "lumped-mass",
            f"the mass is lumped at the hangers, which are too few for frequency {doubtful[0] + 1} "
            "and those above it",
        )
