"""The results of a model's combinations."""

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from stuessi.core.errors import InputError, SolveError, StuessiWarning
from stuessi.model.combination import DEAD, Combination, is_dead
from stuessi.model.governing import (
    GOVERNING_PLANE,
    STABILITY,
    TRAFFIC_UNCHECKED,
    UPLIFT,
    End,
    Peak,
    Range,
    ends_of,
    envelope_of,
    joined_notes,
    worst,
)
from stuessi.model.limits import NOT_LIMITED, SERVICE, ULTIMATE
from stuessi.model.record import plain
from stuessi.model.result import Result, Row, stacked
from stuessi.model.structure import Structure
from stuessi.model.utilisation import Utilisation
from stuessi.model.wording import Caution, Name


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Combinations(Result):
    """Every combination, each solved whole."""

    model: Structure = field(repr=False)
    combinations: dict[str, Result]
    """The usual result of each, by its name; with traffic, an envelope."""

    @property
    def theory(self) -> str:
        """The theory that was used, if the kind has several."""
        return self._theory()

    def governing(self) -> list[Range]:
        """Forces are from the ultimate combinations, and movements from those in service."""
        by_state = ranges_by_state(self.model, self.combinations)
        return worst({"": [*by_state[ULTIMATE], *by_state[SERVICE]]})

    def summary(self) -> list[Row]:
        rows = []
        for row in self.governing():
            for end, peak in ends_of(row):
                key = f"{row.member}: {end.word} {row.quantity}"
                label = f"{row.member.label}: {end.word} {row.quantity.label}"
                rows.append(Row(Name(key, label, peak.cause), peak.value, row.unit))
        return rows

    def residuals(self) -> dict[Name, float]:
        checks = [result.residuals() for result in self.combinations.values()]
        names = dict.fromkeys(name for check in checks for name in check)
        return {name: max(check[name] for check in checks if name in check) for name in names}

    def columns(self) -> dict[str, Any]:
        tables = {name: result.columns() for name, result in self.combinations.items()}
        if any(map(self.model._traffic_factor, self.model.combinations)):
            tables = {name: _as_bounds(result) for name, result in self.combinations.items()}
        return stacked("combination", tables)

    def to_dict(self) -> dict[str, Any]:
        rows = [
            row._asdict()
            | {"max": row.max and row.max._asdict(), "min": row.min and row.min._asdict()}
            for row in self.governing()
        ]
        return super().to_dict() | {"governing": plain(rows)}

    def _utilisations(self) -> Iterator[Utilisation]:
        for name, result in self.combinations.items():
            yield from (replace(one, combination=name) for one in result.utilisations)

    def _theory(self) -> str:
        return next(iter(self.combinations.values()))._theory()


def ranges_by_state(model: Structure, results: Mapping[str, Result]) -> dict[str, list[Range]]:
    """What governs in each limit state. If no combination has a state, all stand in for it."""
    by_state = {}
    for state in (ULTIMATE, SERVICE):
        names = [one.name for one in model._combinations_of(state)]
        ranges = {}
        for name in names or results:
            effects = (e for e in results[name]._effects() if e.limit_state == state)
            ranges[name] = [e.range(model.units.label(e.dimension)) for e in effects]
        # A result leaves out what is zero, but that zero may be one end of the range.
        two_sided = [row for row in worst(ranges) if row.max and row.min]
        for rows in ranges.values():
            given = {(row.member, row.quantity) for row in rows}
            for row in two_sided:
                if (row.member, row.quantity) not in given:
                    rows.append(row._replace(max=Peak(0.0), min=Peak(0.0)))
        by_state[state] = worst(ranges)
    return by_state


def _as_bounds(result: Result) -> dict[str, Any]:
    """The columns that an envelope has, for any result."""
    tables = {}
    for span, member in result.members().items():
        columns = {"x": member.x}
        for quantity, values in member._curves().items():
            columns[f"{quantity.key}_max"] = envelope_of(values, End.LARGEST)
            columns[f"{quantity.key}_min"] = envelope_of(values, End.SMALLEST)
        tables[span or "main"] = columns
    return stacked("span", tables)


def solve_all(model: Structure, theory: str | None) -> Combinations:
    """Errors and warnings name their combinations."""
    if not model.combinations:
        raise InputError("combinations: is missing; give [[combinations]] with name and factors")
    solve = model._solver_of_combinations(theory)
    results = {chosen.name: _solve_one(solve, chosen) for chosen in model.combinations}
    ranges = worst({name: result.governing() for name, result in results.items()})
    notes = [
        *_of_dead_load(model),
        *_dead_load_always_raised(model),
        *model._temperatures_left_out(),
        *_notes(results, ranges),
        *model._not_limited(),
    ]
    return Combinations(
        model=model,
        combinations=results,
        warnings=(
            *_warnings(model, results),
            *_unused_cases(model),
            *model._of_combinations(results, theory),
        ),
        notes=tuple(joined_notes(notes, model._supports().values(), ranges)),
    )


def _notes(results: dict[str, Result], ranges: list[Range]) -> Iterator[Caution]:
    """Each once. One that does not hold in all combinations names its own."""
    lowest = [row.min for row in ranges if row.member == STABILITY and row.min]
    least_stable = min(lowest, key=lambda peak: peak.value).cause if lowest else None
    where: dict[Caution, list[str]] = {}
    for name, result in results.items():
        for note in result.notes:
            if note.key in (TRAFFIC_UNCHECKED, NOT_LIMITED):  # the whole has its own
                continue
            if note.key != GOVERNING_PLANE or name == least_stable:
                where.setdefault(note, []).append(name)
    for note, names in where.items():
        if len(names) == len(results) or note.key == UPLIFT:
            yield note
        else:
            yield Caution(note.key, f"in {_quoted(names)}: {note}")


def _quoted(names: Iterable[str]) -> str:
    return ", ".join(f'"{name}"' for name in names)


def _solve_one(solve: Callable[[Combination], Result], chosen: Combination) -> Result:
    try:
        with warnings.catch_warnings(action="ignore", category=StuessiWarning):
            return solve(chosen)
    except SolveError as error:
        error.args = (f'combination "{chosen.name}": {error}',)
        raise


def _warnings(model: Structure, results: dict[str, Result]) -> Iterator[Caution]:
    """Each once, with the combinations that have it and the numbers of its loads in the file."""
    where: dict[Caution, list[str]] = {}
    for chosen in model.combinations:
        factored = model._factored(chosen)
        numbers = {table: [load.number for load in loads] for table, loads in factored.items()}
        for caution in results[chosen.name].warnings:
            where.setdefault(caution.renumbered(numbers), []).append(chosen.name)
    for caution, names in where.items():
        yield Caution(caution.key, f"in {_quoted(names)}: {caution}")


def _unused_cases(model: Structure) -> Iterator[Caution]:
    for case in model._cases():
        is_named = any(case in chosen.factors for chosen in model.combinations)
        if not (is_named or any(model._factor(chosen, case) for chosen in model.combinations)):
            text = f'the case "{case}" is in no combination, so its loads never act'
            yield Caution("unused-case", text)


def _of_dead_load(model: Structure) -> Iterator[Caution]:
    """On a bridge the dead load acts unless it is given a factor; elsewhere it is just a case."""
    without = [chosen for chosen in model.combinations if chosen._dead_factor() is None]
    if model._dead_loads():
        names = [one.name for one in without if max(one.factors.values(), default=0) > 1]
        if names:
            text = (
                f"dead_load keeps the factor 1 in {_quoted(names)}, though other loads are raised; "
                f'only the case "{DEAD}" factors it'
            )
            yield Caution("dead-load-unfactored", text)
    elif without and any(map(is_dead, model._cases())):
        names = [chosen.name for chosen in without]
        text = f'the case "{DEAD}" does not act in {_quoted(names)}, where it has no factor'
        yield Caution("dead-case-absent", text)


def _dead_load_always_raised(model: Structure) -> Iterator[Caution]:
    """Weight holds a bearing down and stiffens a cable, so that more of it may be less safe."""
    ultimate = model._combinations_of(ULTIMATE)
    least = min((one._dead_factor() or 0.0 for one in ultimate), default=0.0)
    has_other_loads = model._has_traffic() or not all(map(is_dead, model._cases()))
    if least > 1 and has_other_loads:
        text = (
            f"no ultimate combination takes the dead load with a factor below {least:g}; "
            "where weight relieves, as against uplift, a lower one would govern"
        )
        yield Caution("dead-load-always-raised", text)
