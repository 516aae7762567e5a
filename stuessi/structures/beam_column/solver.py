"""The converged beam-column: the scheme on finer and finer panels, extrapolated."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar

import numpy as np

from stuessi.core.arrays import Array, Indices, normalised, panel_means, peak
from stuessi.core.errors import BucklingError
from stuessi.core.refinement import agree, extrapolate, panel_counts, unsettled
from stuessi.model.governing import Peak, Range
from stuessi.model.reactions import Reaction, balance, imbalance
from stuessi.model.result import Diagrams, Result
from stuessi.model.structure import Input
from stuessi.structures.beam_column import cautions
from stuessi.structures.beam_column.bar import Bar
from stuessi.structures.beam_column.scheme import Scheme

if TYPE_CHECKING:
    from stuessi.structures.beam_column.model import BeamColumn

MODES = 3
MAX_PANELS = 1_000_000


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class ColumnResult(Diagrams, Result):
    """A solved beam-column."""

    _member: ClassVar = "bar"
    _sized: ClassVar = ("moment", "shear", "axial_force", "deflection")

    model: "BeamColumn" = field(repr=False)
    moment: Array
    """The bending moment, M = −EI w''."""
    shear: Array
    """The shear force on the bent section, dM/dx."""
    deflection: Array
    """The deflection w, measured from the unloaded shape."""
    transverse_force: Array
    """The section force at right angles to the straight axis."""
    axial_force: Array
    """Positive in compression, with the axial factor."""
    critical_factors: Array
    """Factors on the axial loads as entered; empty if nothing is compressed."""
    reactions: dict[str, Reaction[float]]
    """Of the ends "start" and "end" that are held in any way, and of "inner_1" and so on."""
    modes: Array
    """One buckled shape for each critical factor, scaled to a peak of 1."""

    def summary(self) -> list[Input]:
        factors = enumerate(self.critical_factors, start=1)
        rows = (self._value(f"critical factor {number}", factor) for number, factor in factors)
        return [*self._extremes(*self.plotted), *rows, *self._reserve()]

    def _reserve(self) -> Iterator[Input]:
        """The critical factors are on the loads as entered, and this on those that act."""
        for first in self.critical_factors[: int(self.model.axial_factor not in (0, 1))]:
            yield self._value("critical factor over axial factor", first / self.model.axial_factor)

    def _total_ranges(self) -> Iterator[Range]:
        yield from super()._total_ranges()
        for name, factor, _ in self._reserve():
            yield Range("stability", name, "", None, Peak(factor))

    def residuals(self) -> dict[str, float]:
        bar, dx = Bar(self.model), np.diff(self.x)
        offset = np.diff(self.deflection) + bar.initial_slope(panel_means(self.x)) * dx
        terms = np.concatenate([
            [self.moment[0], -self.moment[-1], *bar.couples[1:-1]],
            [panel_means(self.transverse_force) @ dx, panel_means(self.axial_force) @ offset],
        ])  # fmt: skip
        scale = float(peak(self.moment))  # so that a sum of terms that all vanish reads as zero
        forces = balance(self.reactions, bar.axial_load(), bar.lateral.total)
        return {"moments on the bent bar": imbalance(*terms, scale, -scale)} | forces


def solve(model: "BeamColumn") -> ColumnResult:
    """Check the stability first, since past a critical load the equations still have a solution."""
    bar, factor = Bar(model), model.axial_factor
    critical_factors, finest, modes = _buckling(bar)
    if critical_factors.size and factor >= critical_factors[0] * (1 - 1e-6):
        raise BucklingError(
            f"the bar buckles: its critical factor is {critical_factors[0]:.5g} on the axial "
            f"loads as entered, and the axial factor is {factor:g}",
            float(critical_factors[0]),
        )
    rows = _statics(bar, factor, panels=128 if modes else 32)  # enough to draw the modes too
    x, N, moment, shear, deflection, V = _without_needless_repeats(rows)
    share = factor / critical_factors.min(initial=np.inf)
    shapes = np.array([normalised(np.interp(x, finest, m)) for m in modes]).reshape(-1, len(x))
    return ColumnResult(
        model=model,
        x=x,
        moment=moment,
        shear=shear,
        deflection=deflection,
        transverse_force=V,
        axial_force=N,
        critical_factors=critical_factors,
        reactions=dict(_reactions(bar, rows)),
        modes=shapes,
        warnings=(
            *cautions.of_loads(bar),
            *cautions.of_slopes(bar, x, deflection, share),
        ),
        notes=(*cautions.of_bow(bar, x, shapes), *[cautions.OTHER_PLANE] * bool(modes)),
    )


def _reactions(bar: Bar, rows: Array) -> Iterator[tuple[str, Reaction[float]]]:
    """From the jumps of the section forces, less the loads that stand on the supports."""
    x, _, M, _, _, V = rows
    before, after = (np.searchsorted(x, bar.breaks[bar.held], side) for side in ("left", "right"))
    jumps = np.where(after < len(x), V[after - 1], 0) - np.where(before > 0, V[before], 0)
    vertical = dict(zip(bar.supports, jumps + bar.at_breaks("lateral")[bar.held]))
    moments = {"start": bar.couples[0] - M[0], "end": M[-1] + bar.couples[-1]}
    model, turns = bar.model, {"start": bar.start.rotation_spring, "end": bar.end.rotation_spring}
    for name in dict.fromkeys(["start", *bar.supports, "end"]):
        axial = -bar.axial_load() * (name == model.axial_support)
        if name in vertical or turns[name] or axial:
            moment = float(moments[name]) if turns.get(name) else 0.0
            yield (
                name,
                Reaction(
                    horizontal=axial + 0.0, vertical=float(vertical.get(name, 0)), moment=moment
                ),
            )


def _first_mesh(bar: Bar, panels: int) -> Indices:
    """About so many `panels`, and enough for every bay to bend."""
    return panel_counts(bar.breaks, max(panels, 4 * (len(bar.held) + len(bar.hinges))))


def _meshes(counts: Indices) -> Iterator[Indices]:
    while counts.sum() <= MAX_PANELS:
        yield counts
        counts = 2 * counts


def _buckling(bar: Bar) -> tuple[Array, Array, list[Array]]:
    """The critical factors, and the modes with the nodes on which they are given."""
    counts = _first_mesh(bar, 32)
    compressed = bar.value(bar.axial, np.arange(len(counts)), panel_means(bar.breaks)) > 0
    if not compressed.any():
        return np.empty(0), bar.breaks, []
    counts[compressed] *= -(-16 // counts[compressed].sum())  # room for the modes to form
    factors: list[Array] = []
    for mesh in _meshes(counts):
        scheme = Scheme.of(bar, mesh)
        guesses = factors[-1] if factors else [None] * MODES
        factors.append(np.array([scheme.critical_factor(i + 1, g) for i, g in enumerate(guesses)]))
        if len(factors) >= 3:
            before, limit = extrapolate(*factors[-3:-1]), extrapolate(*factors[-2:])
            if np.allclose(before, limit, rtol=1e-5, atol=0):
                scheme = Scheme.of(bar, 4 * mesh)  # shapes are not extrapolated, so go finer
                own = [scheme.critical_factor(i + 1, guess) for i, guess in enumerate(limit)]
                return np.sort(limit), scheme.x, [scheme.mode(f, n) for n, f in enumerate(own, 1)]
    raise unsettled("the critical load")


def _statics(bar: Bar, factor: float, panels: int) -> Array:
    """Rows x, N, M, Q, w and V, once they have settled and straight lines can join them."""
    coarse = before = None
    for mesh in _meshes(_first_mesh(bar, panels)):
        fine = _fields(bar, mesh, factor)
        if coarse is not None:
            limit = extrapolate(coarse, fine[:, _stations(mesh, 0)])
            limit[:2] = coarse[:2]
            if before is not None:
                even, odd = _stations(mesh // 2, 0), _stations(mesh // 2, 1)
                floor = _noise_floor(bar, limit)
                # Lines through every station err a quarter as much as those that skip the odd.
                dense = agree(_bridged(limit, odd), limit, 2e-4, floor)
                if dense and agree(before, limit[:, even], 2e-5, floor):
                    return limit
            before = limit
        coarse = fine
    raise unsettled("the bending moment")


def _bridged(rows: Array, skipped: Indices) -> Array:
    """`rows` with the `skipped` stations read from a straight line between their neighbours."""
    left, right, bridged = rows[:, skipped - 1], rows[:, skipped + 1], rows.copy()
    along = (rows[0, skipped] - left[0]) / np.maximum(right[0] - left[0], 1e-300)
    bridged[:, skipped] = left + along * (right - left)
    return bridged


def _noise_floor(bar: Bar, rows: Array) -> Array:
    """Below this a field is the rounding error of the others, as the shear is in pure bending."""
    _, N, M, Q, w, V = peak(rows)
    force = max(M / bar.length, Q, V, N * w / bar.length, abs(bar.lateral.total))
    force = max(force, np.abs(bar.couples).max() / bar.length)
    deflection = force * bar.length**3 / bar.EI.max() / (1 + N * bar.length**2 / bar.EI.min())
    return 1e-7 * np.array([0, 0, force * bar.length, force, deflection, force])


def _stations(counts: Indices, parity: int) -> Indices:
    """The even or the odd stations of each stretch. The even ones make up the previous mesh."""
    first = np.repeat(np.cumsum(counts + 1) - (counts + 1), counts + 1)
    return np.flatnonzero((np.arange(len(first)) - first) % 2 == parity)


def _fields(bar: Bar, counts: Indices, factor: float) -> Array:
    """Rows x, N, M, Q, w and V at the nodes of each stretch in turn, both its ends included."""
    scheme = Scheme.of(bar, counts)
    state = scheme.solve(factor)
    stretch = np.repeat(np.arange(len(counts)), counts + 1)
    node = np.arange(len(stretch)) - stretch
    x, opens = scheme.x[node], np.diff(stretch, prepend=-1) > 0
    N = factor * bar.value(bar.axial, stretch, x)
    V = scheme.carried(state, stretch) - bar.value(bar.lateral, stretch, x)
    slope = state.rotation[1 - opens, node - ~opens] + bar.initial_slope(x)
    Q = (V + N * slope) / (1 - N * bar.shear_flexibility[stretch])
    M = state.moment[node] + opens * scheme.couples[node]
    return np.stack([x, N, M, Q, state.deflection[node], V])


def _without_needless_repeats(rows: Array) -> Array:
    """Keep a break twice only if a field jumps there."""
    jumps = (np.abs(np.diff(rows)) > 1e-10 * peak(rows)[:, None]).any(axis=0)
    return rows[:, np.append(True, jumps | (np.diff(rows[0]) > 0))]
