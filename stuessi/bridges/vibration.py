"""The modes of vibration in a bridge's plane, whichever way they are found."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from stuessi.core.arrays import Array, lagrange_weights, normalised
from stuessi.core.errors import InputError
from stuessi.core.refinement import in_parts
from stuessi.model.gravity import gravities, mass_in_other_units
from stuessi.model.quantities import Quantity
from stuessi.model.result import Detail, Diagrams, Row, SpanwiseResult
from stuessi.model.symmetry import symmetries
from stuessi.model.utilisation import Utilisation
from stuessi.model.wording import Caution, Name

if TYPE_CHECKING:
    from stuessi.bridges.model import Bridge

MODES = Quantity("modes", "", Name("mode"))
USUAL_MODES = 6
MAX_MODES = 100
COUNTS_TRIED = (12, 31, MAX_MODES)
"""In search of all modes up to a frequency."""
ODD_MASS = 2.5
"""A mass may differ by this ratio from that of the dead load, as with a crowd on the deck."""
PARTS_OF_AN_INTERVAL = 8
"""For the peak and the integral of a mode between its stations."""
WALKING = (1.6, 2.4)
"""The usual range of paces, in Hz."""
IN_PLANE_ONLY = Caution(
    "in-plane-modes-only",
    "the modes are those in the bridge's plane; lateral and torsional modes are not covered, and "
    "may be lower",
)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SpanModes(Diagrams):
    """The modes' shapes on one span."""

    modes: Array
    """One row for each frequency, scaled to a peak of 1 over all spans."""

    def _modes(self) -> Mapping[Quantity, Array]:
        return {MODES: self.modes}


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Vibration(SpanwiseResult[SpanModes]):
    """Free vibration in the bridge's plane, about its dead-load state. The mass is the girder's.

    A girder that is free to move longitudinally does so too, in the theories that see it.
    """

    model: "Bridge[Any]" = field(repr=False)

    theory: str
    """The theory whose tangent system was used."""
    frequencies: Array
    """In Hz, ascending, if the mass is in units that have the second."""
    symmetries: tuple[str, ...]
    """Of each mode about midspan: "symmetric", "antisymmetric", or "unsymmetric" for neither."""
    modal_masses: Array
    """∫ m φ² dx, with any longitudinal movement, for a mode φ whose largest deflection is 1."""
    modal_loads: Array
    """∫ abs(φ) dx. In resonance a line load p accelerates it by p · this / (2 ζ · modal mass)."""

    def summary(self) -> list[Row]:
        frequencies = enumerate(self.frequencies.tolist(), start=1)
        return [Row(Name(f"frequency {number}"), f, "Hz") for number, f in frequencies]

    def _utilisations(self) -> Iterator[Utilisation]:
        return iter(())

    def _theory(self) -> str:
        return self.theory

    def _plotted(self) -> tuple[Quantity, ...]:
        return (MODES,)

    def _symmetries(self) -> tuple[str, ...]:
        return self.symmetries

    def _details(self) -> dict[str, Detail]:
        columns = {
            ("mode", ""): [str(number + 1) for number in range(len(self.frequencies))],
            ("frequency", "Hz"): self.frequencies.tolist(),
            ("modal mass", "F·s²/L"): self.modal_masses.tolist(),
            ("modal load", "L"): self.modal_loads.tolist(),
            ("shape", ""): list(self.symmetries),
        }
        caption = (
            "The modes, each scaled to a largest deflection of 1. The modal mass is the integral "
            "of the mass times the square of the movement, vertical and longitudinal. The modal "
            "load is the integral of the deflection's magnitude."
        )
        return {"modes": Detail(caption, columns)}


class Found(NamedTuple):
    """Modes as a solver finds them, each to a scale of its own. Arrays have a row for each."""

    frequencies: Array
    shapes: dict[str, tuple[Array, Array]]
    """By span: the stations, and the deflections there."""
    inertia: Array
    """∫ m φ² dx at that scale."""
    warnings: Callable[[int], Iterator[Caution]]
    """For so many of the lowest."""
    is_smooth: bool = True
    """Whether a girder keeps the shapes from having kinks."""


def vibration(
    model: "Bridge[Any]",
    theory: str,
    lowest: Callable[[int], Found],
    modes: int | None,
    up_to: float | None,
) -> Vibration:
    """So many `modes`, or those `up_to` a frequency; with both, what is fewer."""
    if modes is not None and not 1 <= modes <= MAX_MODES:
        raise InputError(f"modes: must be from 1 to {MAX_MODES}, not {modes}")
    if up_to is not None and not 0 < up_to < math.inf:
        raise InputError(f"up_to: must be a frequency greater than 0, not {up_to:g}")
    if up_to is None:
        found = lowest(modes or USUAL_MODES)
        return _result(model, theory, found, len(found.frequencies))

    most = modes or MAX_MODES
    for count in COUNTS_TRIED:
        found = lowest(min(count, most))
        if found.frequencies[-1] > up_to or count >= most or len(found.frequencies) < count:
            break
    result = _result(model, theory, found, int(np.count_nonzero(found.frequencies <= up_to)))
    if found.frequencies[-1] <= up_to:
        text = (
            f"the {len(found.frequencies)} modes end at {found.frequencies[-1]:.3g} Hz; there may "
            f"be more up to {up_to:g} Hz"
        )
        return replace(result, warnings=(*result.warnings, Caution("modes-missing", text)))
    if not result.frequencies.size:
        text = f"there is no mode up to {up_to:g} Hz; the lowest has {found.frequencies[0]:.3g} Hz"
        return replace(result, notes=(*result.notes, Caution("no-mode-so-low", text)))
    return result


def _comfort(frequencies: Array) -> Iterator[Caution]:
    slowest, fastest = WALKING
    excited = frequencies[(frequencies >= slowest) & (frequencies <= fastest)]
    if excited.size:
        yield Caution(
            "comfort-unchecked",
            f"walking, at {slowest:g} to {fastest:g} Hz, would excite the bridge at "
            f"{', '.join(f'{f:.3g}' for f in excited)} Hz; the comfort of a footbridge is not "
            "checked, but follows from the modal masses",
        )


def _result(model: "Bridge[Any]", theory: str, found: Found, count: int) -> Vibration:
    stations = [x for x, _ in found.shapes.values()]
    whole = np.hstack([shape[:count] for _, shape in found.shapes.values()])
    scaled = np.reshape([normalised(mode) for mode in whole], whole.shape)
    by_span = np.hsplit(scaled, np.cumsum([len(x) for x in stations]))
    spans = {n: SpanModes(x=x, modes=part) for n, x, part in zip(found.shapes, stations, by_span)}

    dense = [_dense(x, shape[:count], found.is_smooth) for x, shape in found.shapes.values()]
    peaks = np.max([np.abs(shape).max(axis=1) for _, shape in dense], axis=0)
    areas = np.sum([np.trapezoid(np.abs(shape), x) for x, shape in dense], axis=0)
    return Vibration(
        model=model,
        theory=theory,
        frequencies=found.frequencies[:count],
        symmetries=symmetries({name: (span.x, span.modes) for name, span in spans.items()}),
        modal_masses=found.inertia[:count] / peaks**2,
        modal_loads=areas / peaks,
        spans=spans,
        warnings=(*_of_mass(model), *found.warnings(count)),
        notes=(IN_PLANE_ONLY, *_comfort(found.frequencies[:count])),
    )


def _dense(x: Array, shapes: Array, is_smooth: bool) -> tuple[Array, Array]:
    fine = in_parts(x, PARTS_OF_AN_INTERVAL)
    near, weights = lagrange_weights(x, fine, degree=3 if is_smooth else 1)
    return fine, np.vecdot(shapes[:, near], weights)


def _of_mass(model: "Bridge[Any]") -> Iterator[Caution]:
    dead_load = model._dead_loads().get("main")
    if not dead_load:
        return
    gravity = dead_load / model._mass()
    unit = model.units.length
    if not any(1 / ODD_MASS <= gravity / g <= ODD_MASS for g in gravities(unit)):
        yield mass_in_other_units("dead_load / mass", gravity, unit)
