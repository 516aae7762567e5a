"""The results of a model's combinations."""

import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from stuessi.core.errors import InputError, SolveError, StuessiWarning
from stuessi.model.combination import DEAD, Combination
from stuessi.model.governing import Peak, Range, ends_of, joined_notes, worst
from stuessi.model.record import plain
from stuessi.model.result import Result, Row, stacked
from stuessi.model.structure import Structure
from stuessi.model.wording import Caution, Name


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Combinations(Result):
    """Every combination, each solved whole."""

    model: Structure = field(repr=False)
    combinations: dict[str, Result]
    """The usual result of each, by its name."""

    @property
    def theory(self) -> str:
        """The theory that was used, if the kind has several."""
        return self._theory()

    def governing(self) -> list[Range]:
        ranges = {name: result.governing() for name, result in self.combinations.items()}
        # A result leaves out what is zero, but that zero may be one end of the range.
        two_sided = [row for row in worst(ranges) if row.max and row.min]
        for rows in ranges.values():
            given = {(row.member, row.quantity) for row in rows}
            for row in two_sided:
                if (row.member, row.quantity) not in given:
                    rows.append(row._replace(max=Peak(0.0), min=Peak(0.0)))
        return worst(ranges)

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
        return {name: max(check.get(name, 0.0) for check in checks) for name in checks[0]}

    def columns(self) -> dict[str, Any]:
        tables = {name: result.columns() for name, result in self.combinations.items()}
        return stacked("combination", tables)

    def to_dict(self) -> dict[str, Any]:
        rows = [
            row._asdict()
            | {"max": row.max and row.max._asdict(), "min": row.min and row.min._asdict()}
            for row in self.governing()
        ]
        return super().to_dict() | {"governing": plain(rows)}

    def _theory(self) -> str:
        return next(iter(self.combinations.values()))._theory()


def solve_all(model: Structure, theory: str | None) -> Combinations:
    """Errors and warnings name their combinations."""
    if not model.combinations:
        raise InputError("combinations: is missing; give [[combinations]] with name and factors")
    results = {chosen.name: _solve_one(model, chosen, theory) for chosen in model.combinations}
    notes = [*_without_dead(model), *(note for one in results.values() for note in one.notes)]
    ranges = worst({name: result.governing() for name, result in results.items()})
    return Combinations(
        model=model,
        combinations=results,
        warnings=(*_warnings(model, results), *_unused_cases(model)),
        notes=tuple(joined_notes(notes, model._supports().values(), ranges)),
    )


def _solve_one(model: Structure, chosen: Combination, theory: str | None) -> Result:
    try:
        with warnings.catch_warnings(action="ignore", category=StuessiWarning):
            return model.combination(chosen.name).solve(theory)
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
            where.setdefault(caution.renumbered(numbers), []).append(f'"{chosen.name}"')
    for caution, names in where.items():
        yield Caution(caution.key, f"in {', '.join(names)}: {caution}")


def _unused_cases(model: Structure) -> Iterator[Caution]:
    used = {case for chosen in model.combinations for case in chosen.factors}
    if model._dead_loads():
        used.add(DEAD)
    for case in model._cases():
        if case not in used:
            text = f'the case "{case}" is in no combination, so its loads never act'
            yield Caution("unused-case", text)


def _without_dead(model: Structure) -> Iterator[Caution]:
    """On a bridge the dead load acts unless it is given a factor; elsewhere it is just a case."""
    names = [f'"{chosen.name}"' for chosen in model.combinations if DEAD not in chosen.factors]
    if names and DEAD in model._cases() and not model._dead_loads():
        text = f'the case "{DEAD}" does not act in {", ".join(names)}, where it has no factor'
        yield Caution("dead-case-absent", text)
