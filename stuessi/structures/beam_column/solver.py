"""The converged beam-column: the scheme on finer and finer panels, extrapolated."""

import math
from collections.abc import Iterator
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from stuessi.core.arrays import TINY, Array, Indices, normalised, panel_means, peak
from stuessi.core.errors import BucklingError
from stuessi.core.refinement import TooCoarse, agree, extrapolate, panel_counts, refined
from stuessi.model.reactions import Reaction, balance, imbalance
from stuessi.model.wording import Name
from stuessi.structures.beam_column import cautions
from stuessi.structures.beam_column.bar import Bar
from stuessi.structures.beam_column.results import ColumnResult
from stuessi.structures.beam_column.scheme import Scheme

if TYPE_CHECKING:
    from stuessi.structures.beam_column.model import BeamColumn

MODES = 3
FIRST_PANELS = 32
PANELS_FOR_MODES = 128
"""The first mesh of a bar that can buckle, which must be fine enough to draw the modes too."""
PANELS_OF_A_BAY = 4
COMPRESSED_PANELS = 16
"""The least, so that the modes have room to form."""
MAX_PANELS = 1_000_000
FACTOR_TOLERANCE = 1e-5
FIELD_TOLERANCE = 2e-5
DRAWN_WITHIN = 2e-4
"""For straight lines that skip every other station. Those through all err a quarter as much."""


class Sections(NamedTuple):
    """The fields at the nodes of each segment in turn, both its ends included.

    As an array they are shaped (field, station).
    """

    x: Array
    N: Array
    M: Array
    Q: Array
    w: Array
    V: Array


EXACT_ON_ANY_MESH = slice(0, 2)
"""x and N."""


class Buckling(NamedTuple):
    """The critical factors, and the modes with the nodes on which they are given."""

    factors: Array
    x: Array
    modes: list[Array]


def solve(model: "BeamColumn") -> ColumnResult:
    """Check the stability first, since past a critical load the equations still have a solution."""
    bar = Bar(model)
    factor = model.axial_factor
    buckling = _buckling(bar)
    lowest = float(buckling.factors.min(initial=np.inf))
    if factor >= lowest * (1 - 1e-6):
        raise BucklingError(
            f"the bar buckles: its critical load factor is {lowest:.5g} on the axial loads as "
            f"entered, and the axial factor is {factor:g}",
            lowest,
        )
    sections = _statics(bar, factor, PANELS_FOR_MODES if buckling.modes else FIRST_PANELS)
    reactions = dict(_reactions(bar, Sections(*sections)))
    shown = Sections(*_without_needless_repeats(sections))
    modes = [normalised(np.interp(shown.x, buckling.x, mode)) for mode in buckling.modes]
    return ColumnResult(
        model=model,
        x=shown.x,
        moment=shown.M,
        shear=shown.Q,
        deflection=shown.w,
        transverse_force=shown.V,
        axial_force=shown.N,
        critical_factors=buckling.factors,
        reactions=reactions,
        modes=np.reshape(modes, (-1, len(shown.x))),
        warnings=(
            *cautions.of_loads(bar),
            *cautions.of_slopes(bar, shown.x, shown.w, factor / lowest),
        ),
        notes=tuple(cautions.notes(bar, shown.x, modes, factor / lowest)),
        _residuals=_residuals(bar, shown, reactions),
    )


def _first_mesh(bar: Bar, panels: int) -> Indices:
    """The panels of each segment: about so many in all, and enough for every bay to bend."""
    bays = len(bar.supports) + len(bar.hinges)
    return panel_counts(bar.breaks, max(panels, PANELS_OF_A_BAY * bays))


def _buckling(bar: Bar) -> Buckling:
    """Refine until two Richardson extrapolations in a row agree."""
    counts = _first_mesh(bar, FIRST_PANELS)
    is_compressed = bar.value(bar.axial, np.arange(len(counts)), panel_means(bar.breaks)) > 0
    if not is_compressed.any():
        return Buckling(np.empty(0), bar.breaks, [])
    counts[is_compressed] *= math.ceil(COMPRESSED_PANELS / counts[is_compressed].sum())

    @cache
    def factors(parts: int) -> Array:
        scheme = Scheme.of(bar, parts * counts)
        guesses = factors(parts // 2) if parts > 1 else [None] * MODES
        return np.array([scheme.critical_factor(n, g) for n, g in enumerate(guesses, start=1)])

    def attempt(parts: int) -> Buckling:
        before = extrapolate(factors(parts // 4), factors(parts // 2))
        limit = extrapolate(factors(parts // 2), factors(parts))
        if not np.allclose(before, limit, rtol=FACTOR_TOLERANCE, atol=0):
            raise TooCoarse(2 * parts)
        finer = Scheme.of(bar, 4 * parts * counts)  # shapes are not extrapolated
        modes = [finer.mode(finer.critical_factor(n, f), n) for n, f in enumerate(limit, start=1)]
        return Buckling(np.sort(limit), finer.x, modes)

    return refined(attempt, "the critical load", 4, most=MAX_PANELS / counts.sum())


def _statics(bar: Bar, factor: float, panels: int) -> Array:
    """The `Sections`, once two extrapolations agree and straight lines can join the stations."""
    counts = _first_mesh(bar, panels)

    @cache
    def on_mesh(parts: int) -> Array:
        return np.array(_sections(bar, parts * counts, factor))

    @cache
    def extrapolated(parts: int) -> Array:
        """At the stations of the mesh with half so many `parts`."""
        coarse = on_mesh(parts // 2)
        even, _ = _even_and_odd(parts * counts)
        limit = extrapolate(coarse, on_mesh(parts)[:, even])
        limit[EXACT_ON_ANY_MESH] = coarse[EXACT_ON_ANY_MESH]
        return limit

    def attempt(parts: int) -> Array:
        limit = extrapolated(parts)
        even, odd = _even_and_odd(parts // 2 * counts)
        noise = _noise(bar, Sections(*peak(limit)))
        is_dense = agree(_bridged(limit, odd), limit, DRAWN_WITHIN, noise)
        if not (
            is_dense and agree(extrapolated(parts // 2), limit[:, even], FIELD_TOLERANCE, noise)
        ):
            raise TooCoarse(2 * parts)
        return limit

    return refined(attempt, "the bending moment", 4, most=MAX_PANELS / counts.sum())


def _sections(bar: Bar, counts: Indices, factor: float) -> Sections:
    scheme = Scheme.of(bar, counts)
    state = scheme.solve(factor)
    segment = np.repeat(np.arange(len(counts)), counts + 1)
    node = np.arange(len(segment)) - segment
    opens_segment = np.diff(segment, prepend=-1) > 0
    x = scheme.x[node]
    N = factor * bar.value(bar.axial, segment, x)
    V = scheme.carried(state, segment) - bar.value(bar.lateral, segment, x)
    at_starts, at_ends = state.rotation
    slope = at_ends[node - 1]
    slope[opens_segment] = at_starts[node[opens_segment]]
    Q = (V + N * (slope + bar.initial_slope(x))) / (1 - N * bar.shear_flexibility[segment])
    M = state.moment[node] + np.where(opens_segment, scheme.couples[node], 0)
    return Sections(x, N, M, Q, state.deflection[node], V)


def _even_and_odd(counts: Indices) -> tuple[Indices, Indices]:
    """Of the stations, counted in each segment. The even ones make up the previous mesh."""
    first_of_segment = np.repeat(np.cumsum(counts + 1) - (counts + 1), counts + 1)
    is_odd = (np.arange(len(first_of_segment)) - first_of_segment) % 2 == 1
    return np.flatnonzero(~is_odd), np.flatnonzero(is_odd)


def _bridged(sections: Array, skipped: Indices) -> Array:
    """With the `skipped` stations read from a straight line between their neighbours."""
    x = Sections(*sections).x
    share = (x[skipped] - x[skipped - 1]) / np.maximum(x[skipped + 1] - x[skipped - 1], TINY)
    left = sections[:, skipped - 1]
    bridged = sections.copy()
    bridged[:, skipped] = left + share * (sections[:, skipped + 1] - left)
    return bridged


def _noise(bar: Bar, peaks: Sections) -> Array:
    """Below this each field is rounding of the others, as the shear is in pure bending."""
    l = bar.length
    moment = max(peaks.M, peaks.N * peaks.w, np.abs(bar.couples).max())
    force = max(moment / l, peaks.Q, peaks.V, abs(bar.lateral.total))
    deflection = force * l**3 / bar.EI.max() / (1 + peaks.N * l**2 / bar.EI.min())
    return 1e-7 * np.array([0, 0, force * l, force, deflection, force])


def _without_needless_repeats(sections: Array) -> Array:
    """Keep a break twice only if a field jumps there."""
    jumps = (np.abs(np.diff(sections)) > 1e-10 * peak(sections)[:, None]).any(axis=0)
    advances = np.diff(Sections(*sections).x) > 0
    return sections[:, np.append(True, jumps | advances)]


def _reactions(bar: Bar, sections: Sections) -> Iterator[tuple[str, Reaction[float]]]:
    """From the jumps of the section forces, less the loads that stand on the supports."""
    x = sections.x
    places = bar.breaks[bar.support_breaks]
    before = np.searchsorted(x, places, side="left")
    beyond = np.searchsorted(x, places, side="right")
    V_before = np.where(before > 0, sections.V[before], 0)
    V_after = np.where(beyond < len(x), sections.V[beyond - 1], 0)
    jumps = V_after - V_before + bar.lateral_point_loads[bar.support_breaks]
    transverse = dict(zip(bar.supports, jumps.tolist()))

    moments = {}
    if bar.start.rotation_spring:
        moments["start"] = float(bar.couples[0] - sections.M[0])
    if bar.end.rotation_spring:
        moments["end"] = float(sections.M[-1] + bar.couples[-1])

    for key in dict.fromkeys(["start", *bar.supports, "end"]):
        axial = 0.0 - bar.axial_load() if key == bar.model.axial_support else 0.0
        if key in transverse or key in moments or axial:
            vertical = transverse.get(key, 0.0)
            yield key, Reaction(horizontal=axial, vertical=vertical, moment=moments.get(key, 0.0))


def _residuals(
    bar: Bar, sections: Sections, reactions: dict[str, Reaction[float]]
) -> dict[Name, float]:
    x, N, M, _, w, V = sections
    offsets = np.diff(w) + bar.initial_slope(panel_means(x)) * np.diff(x)
    of_forces = [float(panel_means(V) @ np.diff(x)), float(panel_means(N) @ offsets)]
    moments = imbalance(M[0], -M[-1], *bar.couples[1:-1], *of_forces, scale=float(peak(M)))
    forces = balance(reactions, bar.axial_load(), bar.lateral.total)
    return {Name("moments on the bent bar"): moments} | forces
