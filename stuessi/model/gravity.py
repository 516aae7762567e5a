"""Whether a mass is in the units of its file: its weight over itself must be gravity."""

from stuessi.model.wording import Caution

GRAVITY = {"m": 9.81, "cm": 981.0, "mm": 9810.0, "ft": 32.2, "in": 386.0}
"""By the unit of length."""


def gravities(length_unit: str) -> list[float]:
    """That in the given unit; or all, if the unit is none of these."""
    unit = length_unit.strip().lower()
    return [GRAVITY[unit]] if unit in GRAVITY else list(GRAVITY.values())


def mass_in_other_units(ratio: str, value: float, length_unit: str) -> Caution:
    """The warning, with the `value` of a `ratio` of weight to mass."""
    known = gravities(length_unit)
    expected = f"{known[0]:g} {length_unit}/s²" if len(known) == 1 else "9.81 m/s²"
    return Caution(
        "mass-units",
        f"{ratio} is {value:.3g}, where gravity is {expected}, so the frequencies are probably "
        "wrong; a mass is weight / g in the file's own units, such as t/m with kN and m",
    )
