"""What every structure has: a title, units, combinations and a list of its inputs."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Annotated, Any, ClassVar, NamedTuple, Self, get_args, get_origin

from annotated_types import MaxLen
from pydantic.fields import FieldInfo

from stuessi.core.errors import InputError
from stuessi.model.combination import DEAD, MAX_COMBINATIONS, CaseLoad, Combination, faults, is_dead
from stuessi.model.display import html_table
from stuessi.model.faults import key_path, shown, suggestion
from stuessi.model.fields import Date, Dimension, Label, Positive, Text, choose
from stuessi.model.limits import (
    MAX_LIMITS,
    NOT_LIMITED,
    SERVICE,
    ULTIMATE,
    Limit,
    Member,
    no_such_state,
    not_limited,
)
from stuessi.model.limits import faults as limit_faults
from stuessi.model.load_rows import LoadRow
from stuessi.model.quantities import BENDING, Quantity
from stuessi.model.reactions import HORIZONTAL, VERTICAL, Component, Support
from stuessi.model.table import Model
from stuessi.model.wording import Caution

if TYPE_CHECKING:
    from stuessi.model.combined import Combinations
    from stuessi.model.result import Result

TITLE_BLOCK = ("project", "author", "checker", "date")

Key = tuple[str | int, ...]
"""The way to a value through tables and lists."""


class Units(Model):
    """Names for the units of the input. They label the output and convert nothing."""

    force: Label = ""
    """The unit of force, such as kN."""
    length: Label = ""
    """The unit of length, such as m."""

    def label(self, pattern: str) -> str:
        """The unit for a dimension such as ``"F·L"``; empty if a unit in it has no name."""
        names = {"F": self.force, "L": self.length}
        if any(letter in pattern and not name for letter, name in names.items()):
            return ""
        return re.sub("[FL]", lambda letter: names[letter[0]], pattern)


class Input(NamedTuple):
    """One value of a model, under its key in the file."""

    key: str
    value: Any
    unit: str


class HangerRow(NamedTuple):
    """The hangers or posts of one span."""

    word: str = "hanger"
    are_continuous: bool = False
    """Whether they are closely spaced, so that their forces are per length."""

    @property
    def dimension(self) -> str:
        """Of their forces."""
        return "F/L" if self.are_continuous else "F"


class Factored(NamedTuple):
    """A load of a combination."""

    number: int
    """Its place in the file's list, from 1."""
    load: CaseLoad
    factor: float


class Structure(Model):
    """A structure with its loads: all that one input file holds."""

    theories: ClassVar[tuple[str, ...]] = ()
    """The theories that `solve` accepts, from the simplest to the most accurate."""
    _components: ClassVar[tuple[Component, ...]] = (HORIZONTAL, VERTICAL)
    """Of its reactions."""
    _takes_temperature: ClassVar[bool] = False
    _limit_labels: ClassVar[Mapping[str, str]] = {}
    """Where a limit's key means something else than it says."""
    _direction_words: ClassVar[Mapping[str, str]] = {}
    """For the labels of its loads, where the usual words do not fit."""

    kind: str
    title: Text = ""
    """A name for tables, plots and reports."""
    units: Units = Units()
    """Names of the units."""
    project: Text = ""
    """The project's name for a report's title block, as plain text."""
    author: Text = ""
    """Who made the calculation, for the title block."""
    checker: Text = ""
    """Who checks it, for the title block."""
    date: Date = ""
    """The date for the title block."""
    combinations: Annotated[tuple[Combination, ...], MaxLen(MAX_COMBINATIONS)] = ()
    """Factored combinations of the loads' cases."""
    limits: Annotated[tuple[Limit, ...], MaxLen(MAX_LIMITS)] = ()
    """Resistances and deflection limits, against which the results are held."""
    least_critical_factor: Positive | None = None
    """The smallest elastic critical load factor α_cr that is allowed."""

    def solve(self, theory: str | None = None) -> "Result":
        """The converged answer."""
        raise NotImplementedError

    def combination(self, name: str) -> Self:
        """The plain model of one of the `combinations`: with its factored loads, and no cases.

        It keeps the limits of its limit state. If it has traffic, ask for its ``envelope()``.
        """
        chosen = self._combination_named(name)
        changes: dict[str, Any] = {
            table: [load._times(factor) for _, load, factor in loads]
            for table, loads in self._factored(chosen).items()
        }
        if excess := self._factor(chosen, DEAD) - 1:
            for span, dead_load in self._dead_loads().items():
                changes["loads"].append({"span": span, "intensity": excess * dead_load})
        if chosen.temperature is not None:
            changes["temperature"] = chosen.temperature
        changes["limits"] = list(
            filter(None, (one._under(chosen.limit_state) for one in self.limits))
        )
        if chosen.limit_state == SERVICE:
            changes["least_critical_factor"] = None
        return self.replace(combinations=(), **changes, **self._traffic_in(chosen))

    def solve_combinations(self, theory: str | None = None) -> "Combinations":
        """Each of the `combinations`, solved whole, and what governs. If one fails, all do.

        The result of one with traffic is an envelope.
        """
        from stuessi.model.combined import solve_all
        from stuessi.model.guard import warn

        combined = solve_all(self, theory)
        warn(combined.warnings, 2)
        return combined

    def inputs(self) -> list[Input]:
        """Every value of the model with its unit, defaults included."""
        given = dict(self)
        leaves = sorted(_leaves(self, (), ""), key=lambda leaf: _rank(given[str(leaf[0][0])]))
        return [Input(key_path(key), value, self.units.label(unit)) for key, value, unit in leaves]

    def _single_inputs(self) -> list[Input]:
        """`inputs` without the lists of tables, whose entries are better shown as rows."""
        return [row for row in self.inputs() if "]." not in row.key]

    def _repr_html_(self) -> str:
        return html_table(self.title or self.kind, self.inputs())

    # Declarations. Each kind says what it has, and the shared code does the rest.

    def _load_lists(self) -> Mapping[str, Sequence[CaseLoad]]:
        """Its loads, by the key of each list."""
        raise NotImplementedError

    def _supports(self) -> dict[str, Support]:
        """From left to right, by their keys."""
        raise NotImplementedError

    def _dead_loads(self) -> dict[str, float]:
        """The dead load on each span, per length, if this kind has a key for it."""
        return {}

    def _own_theory(self) -> str:
        """The one that is used unless another is asked for."""
        return ""

    def _compared(self) -> tuple[str, ...]:
        """The theories that a report sets side by side."""
        return self.theories

    def _analyses(self) -> tuple[str, ...]:
        """Its methods beside `solve` for which it has the input: "envelope" and "vibration"."""
        return ()

    def _fields(self) -> tuple[Quantity, ...]:
        """Those that its spans have."""
        return BENDING

    def _hangers(self, span: str) -> HangerRow:
        """What a span hangs from, or stands on."""
        return HangerRow()

    def _noise(self) -> dict[str, float]:
        """By dimension: below these, values are the rounding error of a dead-load state."""
        return {}

    def _checks(self) -> tuple[Iterator[str], ...]:
        return self._combination_faults(), self._limit_faults()

    def _members(self) -> dict[str, Member]:
        """Those that may have limits."""
        raise NotImplementedError

    def _load_rows(self) -> list[LoadRow]:
        """Its load cases, for a drawing."""
        raise NotImplementedError

    def _marks(self) -> dict[float, str]:
        """In that drawing: its ends and the supports between them, each with its label."""
        raise NotImplementedError

    def _stands_on(self) -> str:
        """The end of a column that is drawn at the bottom; empty for what lies."""
        return ""

    def _has_masses(self) -> bool:
        """Whether the result of `solve` has frequencies."""
        return False

    def _never_buckles(self) -> str:
        """Why it has no critical load factor, if its input already says so."""
        return ""

    # Traffic, which only bridges have

    def _has_traffic(self) -> bool | None:
        """None for a kind that takes none."""
        return None

    def _traffic_factor(self, chosen: Combination) -> float:
        """That of [traffic] in a combination; 0 if it is absent."""
        return 0.0

    def _traffic_in(self, chosen: Combination) -> dict[str, Any]:
        """What a combination changes in the keys for traffic."""
        return {}

    def _temperatures_in(self, chosen: Combination) -> Sequence[float]:
        """The temperature change of a combination, or the two between which traffic chooses."""
        return ()

    def _temperatures_left_out(self) -> Iterator[Caution]:
        """Notes on those of [traffic] that the combinations replace by their own."""
        return iter(())

    def _solver_of_combinations(self, theory: str | None) -> Callable[[Combination], "Result"]:
        """One function for all, so that each may learn from the last."""
        return lambda chosen: self.combination(chosen.name).solve(theory)

    def _of_combinations(
        self, results: Mapping[str, "Result"], theory: str | None
    ) -> Iterator[Caution]:
        """Warnings on what they leave out."""
        return iter(())

    # Combinations and theories

    def _combinations_of(self, limit_state: str) -> list[Combination]:
        """Those that are judged in it. One that names no limit state is judged in both."""
        return [one for one in self.combinations if one.limit_state in (None, limit_state)]

    def _combination_named(self, name: str) -> Combination:
        for combination in self.combinations:
            if combination.name.casefold() == str(name).strip().casefold():
                return combination
        names = [combination.name for combination in self.combinations]
        advice = suggestion(str(name), names) if names else "the file has no [[combinations]]"
        raise InputError(f"combination: there is none named {shown(name)}; {advice}")

    def _factored(self, chosen: Combination) -> dict[str, list[Factored]]:
        """For each list, the loads that a combination holds."""
        return {
            table: [
                Factored(number, load, factor)
                for number, load in enumerate(loads, start=1)
                if (factor := self._factor(chosen, load.case))
            ]
            for table, loads in self._load_lists().items()
        }

    def _factor(self, chosen: Combination, case: str | None) -> float:
        """That of a case in a combination; 0 if it is absent."""
        if case is None:
            return 1.0
        if case in chosen.factors:
            return chosen.factors[case]
        if not is_dead(case):
            return 0.0
        factor = chosen._dead_factor()
        if factor is None:
            return 1.0 if self._dead_loads() else 0.0
        return factor

    def _cases(self) -> list[str]:
        """The names that the loads give."""
        loads = (load for loads in self._load_lists().values() for load in loads)
        return list(dict.fromkeys(load.case for load in loads if load.case))

    def _combination_faults(self) -> Iterator[str]:
        if not self.combinations:
            return
        cases = self._cases()
        if self._dead_loads() and DEAD not in cases:
            cases.append(DEAD)
        yield from faults(self.combinations, cases, self._takes_temperature, self._has_traffic())

    def _limit_faults(self) -> Iterator[str]:
        states = {ULTIMATE, SERVICE}
        if self.combinations and all(one.limit_state for one in self.combinations):
            states = {str(one.limit_state) for one in self.combinations}
        for number, limit in enumerate(self.limits, start=1):
            yield from limit_faults(f"limits[{number}]", limit, self._members(), states)
        if self.least_critical_factor is None:
            return
        if reason := self._never_buckles():
            yield f"least_critical_factor: there is no critical load factor, as {reason}"
        elif ULTIMATE not in states:
            yield no_such_state("least_critical_factor", ULTIMATE)

    def _not_limited(self) -> tuple[Caution, ...]:
        """The note on what its limits leave unchecked, if it has any limits."""
        parts = list(not_limited(self.limits, self._members())) if self.limits else []
        if not parts:
            return ()
        return (Caution(NOT_LIMITED, f"no limit is given for: {'; '.join(parts)}"),)

    def _without_combinations(self) -> Self:
        """With all cases at once, unfactored."""
        return self.replace(combinations=())

    def _under_permanent_loads(self) -> Self:
        """Without limits, and with the cases that every combination has, unfactored."""
        permanent = {
            table: [
                load for load in loads if all(self._factor(c, load.case) for c in self.combinations)
            ]
            for table, loads in self._load_lists().items()
        }
        return self.replace(combinations=(), limits=(), least_critical_factor=None, **permanent)

    def _theory(self, theory: str | None) -> str:
        """The theory to use: the one asked for, or else the model's own."""
        if theory is None:
            return self._own_theory()
        if not self.theories:
            raise InputError(f"theory: a structure of kind {self.kind} has no theories to choose")
        try:
            return choose(theory, self.theories)
        except ValueError as error:
            raise InputError(f"theory: {error}") from None


def by_key(*supports: Support) -> dict[str, Support]:
    """As `Structure._supports` returns them."""
    return {support.key: support for support in supports}


def dimension(field: FieldInfo) -> str:
    """The dimension with which a field is marked; empty for a pure number."""
    marks = list(field.metadata)
    for option in get_args(field.annotation):
        if get_origin(option) is Annotated:
            marks += get_args(option)
    return next((mark.pattern for mark in marks[::-1] if isinstance(mark, Dimension)), "")


def _rank(value: object) -> int:
    """Single values come first, then tables, then lists of tables, as in a file."""
    if isinstance(value, Model):
        return 1
    if isinstance(value, tuple) and isinstance(value[0], Model):
        return 2
    return 0


def _leaves(value: Any, key: Key, pattern: str) -> Iterator[tuple[Key, Any, str]]:
    """The key, the value and the dimension of each single value within `value`."""
    if isinstance(value, Model):
        fields = type(value).model_fields
        for name, item in value:
            yield from _leaves(item, (*key, name), dimension(fields[name]))
    elif isinstance(value, tuple):
        for i, item in enumerate(value):
            is_lone_number = len(value) == 1 and isinstance(item, float)
            yield from _leaves(item, key if is_lone_number else (*key, i), pattern)
    elif isinstance(value, dict):
        yield from (((*key, name), item, pattern) for name, item in value.items())
    elif value is not None and (value != "" or key[0] not in TITLE_BLOCK):
        yield key, value, pattern
