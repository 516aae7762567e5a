"""What counts as a move, and what as rounding noise."""

import math
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import Any, NamedTuple

from stuessi.publish.drift.series import (
    CONDENSED,
    LONGEST_DRAWN,
    NUMBER,
    Reading,
    Series,
    Value,
    split,
)

RELATIVE = 1e-5
"""How far a number may move, as a share of itself."""
OF_CHECKSUM = 4e-4
"""How far a checksum may move. One value that moves by 0.1 % moves it by 7e-4 or more."""
APPROXIMATE = 3e-4
"""How far a number may move in a cell that is tagged so, as a share of its quantity's largest."""

OF_SERIES = 1e-9
"""A change below this share of the largest value in its column or curve may be noise."""
MOST_IN_A_FEW = 1e-6
"""A few values in a list may be different quantities. There no larger change is noise."""
OF_CELL = 1e-11
"""So may a whole number below this share of the largest that its cell shows."""
NOISE_SIZES = (1e-18, 1e-8)
"""That second rule covers only numbers of these sizes. Others are small by nature."""
STEADY = (5e-4, 1e-2)
"""Noise changes by its own size. A number that changes by a share in this range is none."""
NOISE_BITS = 10
"""The difference of two nearly equal numbers has no more binary digits than these."""

_LIST_OF_NUMBERS = re.compile(r"[^#]*\[[#,\[\]. ]+\][^#]*")

Place = tuple[int, ...]
"""An output of a cell and a series in it, by number. A shorter one stands for all within it."""


class Move(NamedTuple):
    """One difference from what is stored."""

    quantity: str
    old: Any
    new: Any

    @property
    def share(self) -> float | None:
        """The change of a number, as a fraction of the old one."""
        if isinstance(self.old, float) and isinstance(self.new, float) and self.old:
            return (self.new - self.old) / abs(self.old)
        return None

    def __str__(self) -> str:
        share = "" if self.share is None else f" ({100 * self.share:+.2g} %)"
        return f"{self.quantity}: old {self.old}, new {self.new}{share}"


class Difference(NamedTuple):
    """The largest move at one place, and whether it is only noise."""

    place: Place
    move: Move
    noise: bool = False


def worst(moves: list[Move]) -> Move:
    """The largest change of a number if there is one, and else the first of words or form."""
    return max(moves, key=lambda move: 0.0 if move.share is None else abs(move.share))


def differences(
    old: list[Reading], new: list[Reading], approximate: bool = False
) -> Iterator[Difference]:
    """Between the outputs that one cell had and has."""
    if len(old) != len(new):
        yield Difference((), _gone_or_new([r.kind for r in old], [r.kind for r in new]))
        return
    everything = [series for reading in old for series in reading.series]
    largest = max(map(_largest, everything), default=0.0)
    for output, (before, after) in enumerate(zip(old, new)):
        if before.kind != after.kind:
            yield Difference((output,), Move("the output", before.kind, after.kind))
        elif len(before.series) != len(after.series):
            names = [[_name(series) for series in reading.series] for reading in (before, after)]
            yield Difference((output,), _gone_or_new(*names))
        else:
            for number, pair in enumerate(zip(before.series, after.series)):
                if found := _compare(*pair, largest, approximate):
                    yield Difference((output, number), *found)


def _gone_or_new(old: list[str], new: list[str]) -> Move:
    """The first entry that the longer list has and the shorter lacks."""
    shared = _shared(old, new)
    if len(old) > len(new):
        return Move(old[shared], "shown", "gone")
    return Move(new[shared], "not stored", "shown")


def _shared(old: Sequence[Any], new: Sequence[Any]) -> int:
    """The length of the beginning that both have in common."""
    for length, (before, after) in enumerate(zip(old, new)):
        if before != after:
            return length
    return min(len(old), len(new))


def _name(series: Series) -> str:
    """A line of text has no name, and goes by its words."""
    if series.name or not series.values:
        return series.name
    return " ".join(NUMBER.sub("#", str(series.values[0])).split())


def _numbers(value: Value) -> list[float]:
    return split(value)[1] if isinstance(value, str) else [value]


def _largest(series: Series) -> float:
    return max((abs(number) for value in series.values for number in _numbers(value)), default=0.0)


def _compare(
    old: Series, new: Series, largest_of_cell: float, approximate: bool
) -> tuple[Move, bool] | None:
    """The largest move in a series, and whether it is only noise."""
    if new.thumbnail:
        return _compare_bitmaps(old, new)
    if move := _change_of_form(old, new):
        return move, False

    moves = list(_moved_numbers(old, new))
    if approximate:
        peak = _largest(old) if _is_one_quantity(new) else 0.0
        moves = [m for m in moves if abs(m.new - m.old) > APPROXIMATE * max(peak, abs(m.old))]
    allowance = _noise_of_series(old, new)
    if new.scale:  # a drawing magnifies what is small, whatever stands on its other axes
        largest_of_cell = 0.0

    def may_be_noise(before: float, after: float) -> bool:
        return abs(after - before) <= allowance or _is_dwarfed(before, after, largest_of_cell)

    moves_of_note = [move for move in moves if not _is_cancellation(move.old, move.new)]
    if plain := [move for move in moves_of_note if not may_be_noise(move.old, move.new)]:
        return _greatest(plain), False
    small = [move for move in moves_of_note if not _is_zero_of_curve(move.old, old)]
    if _are_steady(small, old):
        return _greatest(small), False

    gaps = [abs(after - before) for before, after in zip(old.checksums, new.checksums)]
    if max(gaps, default=0.0) > OF_CHECKSUM and not approximate:
        move = Move(f"{new.name}, some of {new.length} values", "as stored", "others")
        peak = _largest(old)
        flat_on_its_axis = peak < RELATIVE * new.scale
        return move, flat_on_its_axis or _is_dwarfed(peak, _largest(new), largest_of_cell)
    if moves:
        return _greatest(moves), True
    return None


def _compare_bitmaps(old: Series, new: Series) -> tuple[Move, bool] | None:
    from stuessi.publish.drift import bitmaps

    if old.values != new.values or not old.thumbnail:
        return Move(f"{new.name}, size", old.values, new.values), False
    if old.digest == new.digest:
        return None
    levels = bitmaps.distance(old.thumbnail, new.thumbnail)
    move = Move(f"{new.name}, colours", "as stored", f"off by {levels} of 255")
    return move, levels <= bitmaps.TOLERANCE


def _change_of_form(old: Series, new: Series) -> Move | None:
    """A change of anything but the size of a number."""
    name = _name(new)
    if split(old.name)[0] != split(new.name)[0]:
        return _change_of_words("a name", old.name, new.name)
    lengths = [series.length or len(series.values) for series in (old, new)]
    if lengths[0] != lengths[1]:
        return Move(f"{name}, length", *lengths)
    if old.digest != new.digest:
        return Move(name, "as stored", "other content")
    for before, after in zip(old.values, new.values):
        if split(str(before))[0] != split(str(after))[0]:
            return _change_of_words(new.name or "text", before, after)
        if len(_numbers(before)) != len(_numbers(after)):  # a # in the text itself
            return _change_of_words(new.name or "text", before, after)
    return None


def _change_of_words(name: str, old: Value, new: Value) -> Move:
    """Long texts are shown from just before the place where they part."""
    if isinstance(old, str) and isinstance(new, str):
        start = _shared(old, new) - 8
        if start > 4:
            return Move(name, f"…{old[start:]}", f"…{new[start:]}")
    return Move(name, old, new)


def _moved_numbers(old: Series, new: Series) -> Iterator[Move]:
    """Each number that has moved by more than its own tolerance, be it in the name."""
    labels = [_name(new)] * len(new.values)
    if new.length:
        labels = [f"{new.name}, {part}" for part in CONDENSED]
    elif len(new.values) > 1:
        labels = [f"{new.name} [{number}]" for number in range(1, len(new.values) + 1)]
    for label, before, after in [
        ("a name", old.name, new.name),
        *zip(labels, old.values, new.values),
    ]:
        if before == after:
            continue
        for index, (a, b) in enumerate(zip(_numbers(before), _numbers(after))):
            allowed = RELATIVE * abs(a)
            if new.rounded and isinstance(after, str):
                allowed += _last_digit(NUMBER.findall(after)[index])
            if abs(b - a) > allowed:
                yield Move(label, a, b)


def _last_digit(number: str) -> float:
    """One unit of it, and a little for the subtraction's own rounding."""
    return 1.001 * 10.0 ** int(Decimal(number.replace("−", "-")).as_tuple().exponent)


def _noise_of_series(old: Series, new: Series) -> float:
    """The change that the size of its largest value excuses in any other."""
    if not _is_one_quantity(new):
        return 0.0
    allowance = OF_SERIES * max(_largest(old), new.scale)
    count = new.length or sum(len(_numbers(value)) for value in new.values)
    if count <= LONGEST_DRAWN and not new.scale:
        return min(allowance, MOST_IN_A_FEW)
    return allowance


def _is_one_quantity(series: Series) -> bool:
    """The numbers in a line of text are so only if they are a printed list."""
    if series.name or not series.values:
        return not series.mixed
    return bool(_LIST_OF_NUMBERS.fullmatch(split(str(series.values[0]))[0]))


def _is_dwarfed(old: float, new: float, largest_of_cell: float) -> bool:
    size = max(abs(old), abs(new))
    if size > min(OF_CELL * largest_of_cell, NOISE_SIZES[1]):
        return False
    return size >= NOISE_SIZES[0] or old == 0 or new == 0


def _is_cancellation(old: float, new: float) -> bool:
    """Whether both are what a subtraction leaves of equal numbers, such as 2.220446049e-16."""

    def has_few_bits(number: float) -> bool:
        bits = math.frexp(number)[0] * 2**NOISE_BITS
        return abs(number) < NOISE_SIZES[1] and math.isclose(bits, round(bits), rel_tol=1e-8)

    return has_few_bits(old) and has_few_bits(new)


def _is_zero_of_curve(number: float, curve: Series) -> bool:
    """Where a long series changes its sign, as a mode at its node, what is left of zero is noise.

    That of an ill-conditioned solution may differ only slightly between processors.
    """
    if not curve.length:
        return False
    samples = [sample for value in curve.values for sample in _numbers(value)]
    negligible = OF_SERIES * _largest(curve)
    has_both_signs = min(samples, default=0) < -negligible < negligible < max(samples, default=0)
    return has_both_signs and abs(number) < negligible


def _are_steady(moves: list[Move], old: Series) -> bool:
    """Whether small numbers have changed as noise does not: slightly, or all in proportion."""
    shares = [abs(move.share) for move in moves if move.share is not None]
    if not moves or len(shares) < len(moves):
        return False
    if STEADY[0] <= max(shares) <= STEADY[1]:
        return True
    nonzero = [number for value in old.values for number in _numbers(value) if number]
    ratios = [move.new / move.old for move in moves]
    if len(ratios) < 3 or len(ratios) != len(nonzero):
        return False
    return math.isclose(min(ratios), max(ratios), rel_tol=STEADY[1])


def _greatest(moves: list[Move]) -> Move:
    return max(moves, key=lambda move: abs(move.new - move.old))
