"""When a beam-column's answer may not be what was meant, or not be true."""

from collections.abc import Iterator

import numpy as np

from stuessi.core.arrays import Array
from stuessi.model.places import into_supports
from stuessi.structures.beam_column.bar import Bar

LARGE_SLOPE = 0.11
"""In a bar far from buckling, the theory is good to 1 % up to this slope."""

OTHER_PLANE = (
    "the critical factors are for this plane of bending; buckling in the other plane, by twisting "
    "or of thin walls is not checked"
)


def of_loads(bar: Bar) -> Iterator[str]:
    """Loads that do nothing, and a bar that may be upside down."""
    model, ends = bar.model, {"start": (0.0, bar.start), "end": (bar.length, bar.end)}
    idle, rounding = [], 1e-12 * bar.length
    for number, load in enumerate(model.loads, start=1):
        for name, (x, end) in ends.items():
            if abs(load.at - x) <= rounding:
                taken = name == model.axial_support, end.held, end.rotation_spring == np.inf
                keys = (key for key, held in zip(("axial", "lateral", "moment"), taken) if held)
                idle += [f"loads[{number}].{key}" for key in keys if getattr(load, key)]
        for support in model.inner_supports:
            if load.lateral and support.spring is None and abs(load.at - support.at) <= rounding:
                idle.append(f"loads[{number}].lateral")
    axial = any(key.endswith("axial") for key in idle)
    advice = f'; supports.axial is "{model.axial_support}", so that end takes the axial reaction'
    yield from into_supports(idle, advice * axial)

    N = bar.axial.after_break
    hangs = N[-1] + bar.axial.gradient[-1] * np.diff(bar.breaks)[-1] < N[0] == 0
    if hangs and not model.supports.axial and model.axial_support == "end" and bar.start.held:
        yield (
            "the axial loads pull on the bar, since it hangs from its end; if it stands on its "
            'start, set supports.axial = "start"'
        )


def of_slopes(bar: Bar, x: Array, deflection: Array, share_of_critical: float) -> Iterator[str]:
    """The theory's error grows with the square of the slope, and is amplified near buckling."""
    apart = np.diff(x) > 1e-9 * bar.length
    slopes = np.diff(deflection)[apart] / np.diff(x)[apart] + bar.initial_slope(x[1:][apart])
    steepest = np.abs(slopes).max()
    if steepest > LARGE_SLOPE / np.sqrt(1 + share_of_critical / (1 - share_of_critical) / 4):
        yield (
            f"the bar's slope reaches {steepest:.2g}, which is not small as this theory needs it "
            "to be; its moments and deflections may be far from the true ones"
        )


def of_bow(bar: Bar, x: Array, modes: Array) -> Iterator[str]:
    """A bow that is unlike the first mode is hardly amplified, and so hides the danger."""
    model, bow = bar.model, np.sin(np.pi * x / bar.length)
    if not (model.imperfection.bow and len(modes) and (model.inner_supports or model.hinges)):
        return
    both, own = (np.trapezoid(modes[0] * shape, x) for shape in (bow, modes[0]))
    if both**2 < 0.8 * own * bar.length / 2:
        yield (
            "imperfection.bow is one half wave over the whole length, but the bar buckles in "
            "another shape, which gives larger moments; give each bay the lateral load "
            "8 N e/l² of its own bow e instead"
        )
