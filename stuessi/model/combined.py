"""The results of a model's combinations."""

import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from stuessi.core.errors import InputError, SolveError, StuessiWarning
from stuessi.model.combination import DEAD, Combination
from stuessi.model.governing import Peak, Range, joined_notes, worst
from stuessi.model.result import Result
from stuessi.model.structure import Input, Structure


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Combinations(Result):
    """Every combination, each solved whole."""

    model: Structure = field(repr=False)
    combinations: dict[str, Result]
    """The usual result of each, by its name."""

    @property
    def theory(self) -> str:
        """The theory that was used, if the kind has several."""
        return str(getattr(next(iter(self.combinations.values())), "theory", ""))

    def governing(self) -> list[Range]:
        ranges = {name: result.governing() for name, result in self.combinations.items()}
        signed = [row for row in worst(ranges) if row.max and row.min]
        for rows in ranges.values():  # a result leaves out what is zero
            given = {row[:2] for row in rows}
            rows += [Range(*r[:3], Peak(0.0), Peak(0.0)) for r in signed if r[:2] not in given]
        return worst(ranges)

    def summary(self) -> list[Input]:
        return [
            Input(f"{row.member}: {word} {row.quantity} ({peak.cause})", peak.value, row.unit)
            for row in self.governing()
            for word, peak in (("largest", row.max), ("smallest", row.min))
            if peak
        ]

    def residuals(self) -> dict[str, float]:
        checks = [result.residuals() for result in self.combinations.values()]
        return {name: max(check.get(name, 0.0) for check in checks) for name in checks[0]}

    def columns(self) -> dict[str, Any]:
        tables = {name: result.columns() for name, result in self.combinations.items()}
        names = [name for name, table in tables.items() for _ in table["x"]]
        shared = [k for k in next(iter(tables.values())) if all(k in t for t in tables.values())]
        joined = {key: np.concatenate([table[key] for table in tables.values()]) for key in shared}
        return {"combination": names} | joined

    def to_dict(self) -> dict[str, Any]:
        rows = [
            row._asdict()
            | {end: peak and peak._asdict() for end, peak in zip(("max", "min"), row[3:])}
            for row in self.governing()
        ]
        return super().to_dict() | {"governing": rows}


def solve_all(model: Structure, theory: str | None) -> Combinations:
    """Errors and warnings name their combinations."""
    if not model.combinations:
        raise InputError("combinations: is missing; give [[combinations]] with name and factors")
    results, remarks = {}, dict[str, list[str]]()
    for chosen in model.combinations:
        try:
            with warnings.catch_warnings(action="ignore", category=StuessiWarning):
                results[chosen.name] = result = model.combination(chosen.name).solve(theory)
        except SolveError as error:
            error.args = (f'combination "{chosen.name}": {error}',)
            raise
        for message in result.warnings:
            remarks.setdefault(_renumbered(message, model, chosen), []).append(f'"{chosen.name}"')
    notes = [*_without_dead(model), *(note for one in results.values() for note in one.notes)]
    ranges = worst({name: result.governing() for name, result in results.items()})
    lifted, others = joined_notes(notes, ranges)
    return Combinations(
        model=model,
        combinations=results,
        warnings=(*(f"in {', '.join(n)}: {text}" for text, n in remarks.items()), *_unused(model)),
        notes=(*others, *lifted),
    )


def _renumbered(message: str, model: Structure, chosen: Combination) -> str:
    """With the numbers that its loads have in the file."""
    kept = model._factored(chosen)

    def in_file(match: re.Match[str]) -> str:
        return f"{match[1]}[{kept[match[1]][int(match[2]) - 1][0]}]"

    return re.sub(r"\b((?:distributed_)?loads)\[(\d+)\]", in_file, message)


def _unused(model: Structure) -> Iterator[str]:
    used = {case for chosen in model.combinations for case in chosen.factors}
    for case in model._cases():
        if case not in used and not (case == DEAD and model._dead_loads()):
            yield f'the case "{case}" is in no combination, so its loads never act'


def _without_dead(model: Structure) -> Iterator[str]:
    """On a bridge the dead load acts unless it is given a factor; elsewhere it is just a case."""
    names = [f'"{chosen.name}"' for chosen in model.combinations if DEAD not in chosen.factors]
    if names and DEAD in model._cases() and not model._dead_loads():
        yield f'the case "{DEAD}" does not act in {", ".join(names)}, where it has no factor'
