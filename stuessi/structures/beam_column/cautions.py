"""When a beam-column's answer may not be what was meant, or not be true."""

import math
from collections.abc import Iterator

import numpy as np

from stuessi.core.arrays import Array
from stuessi.model.governing import STABLE
from stuessi.model.places import into_supports
from stuessi.model.wording import Caution, LoadName
from stuessi.structures.beam_column.bar import Bar

LARGE_SLOPE = 0.11
"""In a bar far from buckling, the theory is good to 1 % up to this slope."""
LIKE_THE_MODE = 0.8
"""A bow is like the first mode if the square of their correlation is at least this."""


def of_loads(bar: Bar) -> Iterator[Caution]:
    """Loads that do nothing, and a bar that may be upside down."""
    model = bar.model
    idle = list(_idle_loads(bar))
    advice = ""
    if any(load.part == "axial" for load in idle):
        advice = f'supports.axial is "{model.axial_support}", so that end takes the axial reaction'
    yield from into_supports(idle, advice)

    N = bar.axial.after_break
    at_end = N[-1] + bar.axial.gradient[-1] * np.diff(bar.breaks)[-1]
    hangs_from_its_end = N[0] == 0 and at_end < 0 and model.axial_support == "end"
    if hangs_from_its_end and bar.start.held and not model.supports.axial:
        yield Caution(
            "bar-hangs",
            "the axial loads pull on the bar, since it hangs from its end; if it stands on its "
            'start, set supports.axial = "start"',
        )


def of_slopes(bar: Bar, x: Array, deflection: Array, share_of_critical: float) -> Iterator[Caution]:
    """The theory's error grows with the square of the slope, and is amplified near buckling."""
    apart = np.diff(x) > 1e-9 * bar.length
    slopes = np.diff(deflection)[apart] / np.diff(x)[apart] + bar.initial_slope(x[1:][apart])
    steepest = np.abs(slopes).max()
    if steepest > LARGE_SLOPE / np.sqrt(1 + share_of_critical / (1 - share_of_critical) / 4):
        yield Caution(
            "large-slope",
            f"the bar's slope reaches {steepest:.2g}, which is not small as this theory needs it "
            "to be; its moments and deflections may be far from the true ones",
        )


def notes(bar: Bar, x: Array, modes: list[Array], share_of_critical: float) -> Iterator[Caution]:
    """What the critical factors leave open."""
    model = bar.model
    if not modes:
        if bar.axial.after_break.any() or bar.axial.gradient.any():
            yield Caution(
                "wholly-in-tension",
                "the bar is wholly in tension, so it cannot buckle; an axial load compresses it if "
                f"it points to the {model.axial_support}, and is positive towards the end",
            )
        return
    if share_of_critical > 1 / STABLE and not (model.imperfection.bow or model.imperfection.sway):
        yield Caution(
            "no-imperfection",
            "the bar is taken as perfectly straight and plumb, though its load is over a tenth of "
            "the critical one; a real bar has larger moments, so give [imperfection]",
        )
    if model.imperfection.bow and (model.inner_supports or model.hinges):
        # A bow that is unlike the first mode is hardly amplified, and so hides the danger.
        bow = np.sin(np.pi * x / bar.length)
        overlap = np.trapezoid(modes[0] * bow, x)
        if overlap**2 < LIKE_THE_MODE * np.trapezoid(modes[0] ** 2, x) * bar.length / 2:
            yield Caution(
                "bow-unlike-mode",
                "imperfection.bow is one half wave over the whole length, but the bar buckles in "
                "another shape, which gives larger moments; give each bay the lateral load "
                "8 N e/l² of its own bow e instead",
            )
    yield Caution(
        "other-plane-unchecked",
        "the critical load factors are for this plane of bending; buckling in the other plane, "
        "lateral-torsional and local buckling are not checked",
    )


def _idle_loads(bar: Bar) -> Iterator[LoadName]:
    model = bar.model
    rounding = 1e-12 * bar.length
    for number, load in enumerate(model.loads, start=1):
        for key, x, end in (("start", 0.0, bar.start), ("end", bar.length, bar.end)):
            if abs(load.at - x) > rounding:
                continue
            if load.axial and key == model.axial_support:
                yield LoadName("loads", number, "axial")
            if load.lateral and end.held:
                yield LoadName("loads", number, "lateral")
            if load.moment and math.isinf(end.rotation_spring):
                yield LoadName("loads", number, "moment")
        for support in model.inner_supports:
            if load.lateral and support.spring is None and abs(load.at - support.at) <= rounding:
                yield LoadName("loads", number, "lateral")
