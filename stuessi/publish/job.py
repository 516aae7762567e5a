"""All that one input file asks for, solved once for a report, a spreadsheet or a table."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from typing import Any, TypeVar

from stuessi.bridges.traffic.results import Envelope
from stuessi.bridges.vibration import Vibration
from stuessi.core.errors import InputError, SolveError, StuessiError, StuessiWarning
from stuessi.model.combined import Combinations, ranges_by_state
from stuessi.model.governing import TRAFFIC_UNCHECKED, End, Range, ends_of, joined_notes, worst
from stuessi.model.guard import guarded
from stuessi.model.limits import SERVICE, ULTIMATE
from stuessi.model.quantities import MOMENT
from stuessi.model.result import Result
from stuessi.model.structure import Structure
from stuessi.model.utilisation import Utilisation, largest_first
from stuessi.model.wording import Caution, each_once
from stuessi.publish import sheets
from stuessi.publish.excerpt import Column, names, reaction_table
from stuessi.publish.report import schedule

T = TypeVar("T")

HIGHEST_FREQUENCY = 5.0
"""In Hz. Walking and its second harmonic lie below it."""
MOST_MODES = 30
LEAST_MODES = 3
LOADS = "loads"
TRAFFIC = "traffic"
"""The names of the two results of a file without combinations."""
TABLES = ("governing", "reactions", "hangers", "frequencies", "utilisations")
"""Those that ``--table`` offers."""


class Job:
    """A model's combinations; or else its loads and its traffic, as far as it has each."""

    def __init__(
        self, model: Structure, theory: str | None = None, solved: Result | None = None
    ) -> None:
        """With a result that is `solved` already, the job is that alone."""
        self.model = model
        self.theory = theory
        self._solved = solved

    @cached_property
    def results(self) -> list[Result]:
        """One `Combinations`, or the results under loads and under traffic."""
        model: Any = self.model
        if self._solved:
            return [self._solved]
        if model.combinations:
            return [_quietly(model.solve_combinations, self.theory)]
        found = []
        has_traffic = "envelope" in model._analyses()
        if not has_traffic or (model._has_own_loads() and not model.traffic.with_loads):
            found.append(_quietly(model.solve, self.theory))
        if has_traffic:
            found.append(_quietly(model.envelope, self.theory))
        return found

    @cached_property
    def combined(self) -> Combinations | None:
        """The result of its combinations, if it has any."""
        first = self.results[0]
        return first if isinstance(first, Combinations) else None

    @cached_property
    def cases(self) -> dict[str, Result]:
        """Each single result and each envelope, by its name."""
        if self.combined:
            return self.combined.combinations
        return {TRAFFIC if isinstance(one, Envelope) else LOADS: one for one in self.results}

    @cached_property
    def vibration(self) -> Vibration | None:
        """The modes that walking could excite; at least the lowest three."""
        model: Any = self.model
        if isinstance(self._solved, Vibration):
            return self._solved
        if "vibration" not in model._analyses():
            return None
        found: Vibration = _quietly(
            guarded(model._vibration), self.theory, modes=MOST_MODES, up_to=HIGHEST_FREQUENCY
        )
        if len(found.frequencies) < LEAST_MODES:
            found = _quietly(model.vibration, self.theory, modes=LEAST_MODES)
        return found

    @cached_property
    def unfactored(self) -> Result:
        """For lengths and frequencies, which never come from factored loads."""
        if self.cases.get(LOADS) and not self.combined:
            return self.cases[LOADS]
        model = self.model._under_permanent_loads()
        try:
            return _quietly(model.solve, self.theory)
        except SolveError:  # as when the loads that hold a structure down are variable ones
            return _quietly(
                model.replace(**dict.fromkeys(model._load_lists(), ())).solve, self.theory
            )

    @cached_property
    def utilisations(self) -> list[Utilisation]:
        """From all its results."""
        if self.combined or len(self.cases) == 1:
            return self.results[0].utilisations
        return largest_first(
            replace(one, combination=name)
            for name, result in self.cases.items()
            for one in result.utilisations
        )

    @cached_property
    def ranges(self) -> dict[str, list[Range]]:
        """What governs, by limit state; under the key "" if the file names none."""
        if not self.combined:
            several = len(self.cases) > 1
            return {"": worst({n if several else "": r.governing() for n, r in self.cases.items()})}
        if any(one.limit_state for one in self.model.combinations):
            return ranges_by_state(self.model, self.cases)
        return {"": self.combined.governing()}

    @cached_property
    def governing(self) -> list[str]:
        """The names of the cases that govern anything, in the file's order."""
        if not self.combined:
            return list(self.cases)
        rows = [row for rows in self.ranges.values() for row in rows]
        causes = {peak.cause for row in rows for _, peak in ends_of(row) if peak.value}
        causes |= {one.combination for one in self.utilisations}
        return [name for name in self.cases if name in causes] or list(self.cases)[:1]

    @cached_property
    def leading(self) -> tuple[str, Result]:
        """The case that bends the structure most, and its result; with traffic, its pattern's."""

        def largest_moment(name: str) -> float:
            effects = self.cases[name]._effects()
            moments = (e for e in effects if e.heading and e.dimension == MOMENT.dimension)
            return max((effect.magnitude() for effect in moments), default=0.0)

        name = max(self.cases, key=largest_moment)
        result = self.cases[name]
        if not isinstance(result, Envelope):
            return name, result
        main = result.spans["main"]
        bounds = main.moment if MOMENT in result._plotted() else main.deflection
        loads, temperature = bounds._cause(End.LARGEST, int(bounds.max.argmax()))
        placed = result.model.replace(loads=loads, temperature=temperature, traffic=None)
        return name, _quietly(placed.solve, result.theory)

    @cached_property
    def theories(self) -> dict[str, Result | StuessiError]:
        """The `leading` case by every theory."""
        _, result = self.leading
        return by_every_theory(result.model)

    @property
    def solved_theories(self) -> list[Result]:
        """Those of the `theories` that did not refuse."""
        return [result for result in self.theories.values() if isinstance(result, Result)]

    def warnings(self) -> tuple[Caution, ...]:
        """Of all that it has solved."""
        return each_once(*(result.warnings for result in self._everything()))

    def notes(self) -> list[Caution]:
        """The same for the notes."""
        notes = [note for result in self._everything() for note in result.notes]
        if len(self.results) > 1:  # the job has both, so each result's note on the other is moot
            notes = [note for note in notes if note.key != TRAFFIC_UNCHECKED]
        every = worst({name: result.governing() for name, result in self.cases.items()})
        return joined_notes(notes, self.model._supports().values(), every)

    def frequencies(self) -> list[Column]:
        """Of a bridge's modes, or of a rib under its permanent loads; nothing without a mass."""
        source = self.vibration or (self.unfactored if self.model._has_masses() else None)
        return sheets.details(source, "modes") if source else []

    def hangers(self) -> list[Column]:
        """The schedules of all spans."""
        if not self.hung_spans():
            return []
        return sheets.stacked("span", ((s, self.schedule(s)) for s in self.hung_spans()))

    def hung_spans(self) -> list[str]:
        """Those with hangers or posts."""
        members = (item for result in self.cases.values() for item in result.members().items())
        return list(dict.fromkeys(span or "main" for span, m in members if m._hanger_forces()))

    def schedule(self, span: str) -> list[Column]:
        """Of one span's hangers. Their forces are from the ultimate limit state."""
        states = {one.name: one.limit_state for one in self.model.combinations}
        ultimate = [result for name, result in self.cases.items() if states.get(name) != SERVICE]
        return schedule.hangers(ultimate or list(self.cases.values()), self.unfactored, span)

    def table(self, name: str) -> list[Column]:
        """One of the `TABLES`. Raises `InputError` if the job has nothing for it."""
        if name == "governing":
            order = self.ranges.get("") or [*self.ranges[ULTIMATE], *self.ranges[SERVICE]]
            columns = sheets.governing(self.model, order) if order else []
        elif name == "reactions":
            columns = self.reactions()
        elif name == "hangers":
            columns = self.hangers()
        elif name == "frequencies":
            columns = self.frequencies()
        else:
            columns = (
                sheets.utilisations(self.model, self.utilisations) if self.utilisations else []
            )
        if not columns:
            needs = {"utilisations": "; give [[limits]]"}
            if name == "frequencies" and self.model.kind not in ("beam-column", "frame-bridge"):
                needs[name] = "; give a mass"
            raise InputError(f"--table: there are no {name} in this result{needs.get(name, '')}")
        return columns

    def reactions(self) -> list[Column]:
        """Under every case."""
        if len(self.results) == 1:
            return sheets.reactions(self.results[0])
        tables = ((name, reaction_table(one, True)) for name, one in self.cases.items())
        return sheets.stacked("under", tables)

    def cautions(self) -> list[Column]:
        """Its warnings and notes, with their keys."""
        rows = [("warning", text) for text in self.warnings()] + [("note", t) for t in self.notes()]
        return [
            names("kind", [kind for kind, _ in rows]),
            names("key", [text.key for _, text in rows]),
            names("text", [str(text) for _, text in rows]),
        ]

    def _everything(self) -> list[Result]:
        return [*self.results, self.vibration] if self.vibration else self.results


def by_every_theory(model: Structure) -> dict[str, Result | StuessiError]:
    """Each theory's result, or its reason to refuse."""
    results: dict[str, Result | StuessiError] = {}
    for theory in model._compared():
        try:
            results[theory] = _quietly(model.solve, theory)
        except (InputError, SolveError) as refusal:
            results[theory] = refusal
    return results


def _quietly(solve: Callable[..., T], theory: str | None, **options: Any) -> T:
    """A job lists its warnings, and so raises none."""
    with warnings.catch_warnings(action="ignore", category=StuessiWarning):
        return solve(theory, **options)
