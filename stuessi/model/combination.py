"""Named load cases, and their factored combinations, as the user writes them."""

from collections.abc import Collection, Iterator, Sequence
from typing import ClassVar, Literal, Self

from stuessi.model.faults import suggestion
from stuessi.model.fields import Name, Number, Temperature
from stuessi.model.table import Model

MAX_COMBINATIONS = 200
DEAD = "dead"
TRAFFIC = "traffic"


def is_dead(case: str | None) -> bool:
    """Whether a case has that name, in any letter case. Others, such as Q and q, differ by it."""
    return case is not None and case.casefold() == DEAD


class CaseLoad(Model):
    """A load that may belong to a case."""

    _amounts: ClassVar[tuple[str, ...]]
    """The keys that a factor multiplies."""

    case: Name | None = None
    """The name of its load case. Without one it is part of every combination, unfactored."""

    def _times(self, factor: float) -> Self:
        amounts = {key: value for key, value in self if key in self._amounts and value is not None}
        return self.replace(case=None, **{key: factor * value for key, value in amounts.items()})


class Combination(Model):
    """Factored load cases. They are solved together, since their effects do not add up."""

    name: Name
    """For tables, and for ``--combination``."""
    factors: dict[Name, Number] = {}  # noqa: RUF012 (pydantic copies it)
    """By case, as in ``{ crowd = 1.5, dead = 1.35 }``. A case that is not named is absent.

    On a kind with a dead_load, ``dead`` (in any letter case) is 1 unless it is given.
    Its excess over 1 acts as a uniform load on the finished structure. With ``traffic`` the
    combination is an envelope: the factored [traffic] is placed on top of its other loads. If loads
    have the case "traffic", the name stands for those.
    """
    temperature: Temperature | None = None
    """On a bridge: the temperature change, in place of the file's and of the range in [traffic]."""
    limit_state: Literal["ultimate", "service"] | None = None
    """Forces and stability are judged under the first, and deflections under the second.

    By default the combination counts as both.
    """

    def _dead_factor(self) -> float | None:
        """That of the case "dead", however it is written, if one is given."""
        given = [factor for case, factor in self.factors.items() if is_dead(case)]
        return self.factors.get(DEAD, given[0]) if given else None


def faults(
    combinations: Sequence[Combination],
    cases: Collection[str],
    takes_temperature: bool,
    has_traffic: bool | None,
) -> Iterator[str]:
    """Repeated names, unknown cases, and factors or temperatures that cannot be.

    `has_traffic` is None for a kind that takes none.
    """
    names: set[str] = set()
    for number, combination in enumerate(combinations, start=1):
        key = f"combinations[{number}]"
        name = combination.name.casefold()
        if name in names:
            yield f'{key}.name: "{combination.name}" is repeated; give each its own'
        names.add(name)
        for case, factor in combination.factors.items():
            if case in cases or (is_dead(case) and any(map(is_dead, cases))):
                continue
            if case.casefold() != TRAFFIC or has_traffic is None:
                known = [*cases, TRAFFIC] if has_traffic else list(cases)
                advice = suggestion(case, known) if known else f'give one case = "{case}"'
                if case.casefold() == "temperature" and takes_temperature:
                    advice = "give the combination its own factored temperature = ..."
                yield f'{key}.factors.{case}: no load is in the case "{case}"; {advice}'
            elif not has_traffic:
                yield f"{key}.factors.{case}: there is no [traffic] to factor; give that table"
            elif factor < 0:
                yield f"{key}.factors.{case}: must be at least 0, not {factor:g}"
        if combination.temperature is not None and not takes_temperature:
            yield f"{key}.temperature: this kind of structure takes no temperature"
