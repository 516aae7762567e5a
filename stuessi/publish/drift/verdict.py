"""One cell's run against what is stored for it: what has moved, and what was not compared."""

from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from nbformat import NotebookNode
from nbval.plugin import find_comment_markers, find_metadata_tags

from stuessi.publish.drift import numbers, stored
from stuessi.publish.drift.comparison import APPROXIMATE, Difference, Move, Place, differences
from stuessi.publish.drift.outputs import media, read_outputs
from stuessi.publish.drift.series import RECORD, Reading, Series, split


class Omission(NamedTuple):
    """A part of a cell that was not compared, and why."""

    what: str
    why: str


NOT_YET_GUARDED = "not yet guarded; run `stuessi check --update`"
UNSTEADY = "it differs from run to run"
NOISE = "it changed, but as rounding noise does"
TAGGED_APPROXIMATE = "it is tagged approximate"
NO_MEANS = "the check has no means to compare it"


@dataclass
class Verdict:
    """On one cell."""

    moves: list[Move] = field(default_factory=list)
    omissions: list[Omission] = field(default_factory=list)

    @property
    def outdated(self) -> bool:
        """Whether the cell is to be stored anew."""
        return bool(self.moves) or any(why == NOT_YET_GUARDED for _, why in self.omissions)


def exemption(cell: NotebookNode) -> str:
    """Why the author's tag or comment keeps a cell from being compared, if one does."""
    options = dict([*find_metadata_tags(cell.metadata), *find_comment_markers(cell.source)])
    if options.get("skip") or "skip-execution" in cell.metadata.get("tags", []):
        return "it is marked to be skipped"
    if not options.get("check", True):
        return "it is marked nbval-ignore-output"
    return ""


def judge(
    cell: NotebookNode, ran: NotebookNode, notebook: NotebookNode, again: NotebookNode | None = None
) -> Verdict:
    """`cell` of the `notebook` holds the stored outputs, and `ran` the new ones.

    `again` is the cell in a second run, which matters only to numbers of format 1.
    """
    if why := exemption(cell):
        return Verdict(omissions=[Omission("the cell", why)])
    if cell.execution_count is None:
        return Verdict([Move("the cell", "not stored", "runs")] if cell.source.strip() else [])

    verdict = Verdict()
    for reading in read_outputs(ran.outputs):
        verdict.omissions += [Omission(what, NO_MEANS) for what in reading.omitted]
    if stored.format_of(notebook) == 1:
        _judge_format_1(cell.outputs, ran.outputs, again.outputs if again else None, verdict)
    else:
        old, new = _with_the_same_data(cell.outputs, ran.outputs, verdict)
        approximate = "approximate" in cell.metadata.get("tags", [])
        if approximate:
            what = f"changes below {100 * APPROXIMATE:g} %, and single points of long series"
            verdict.omissions.append(Omission(what, TAGGED_APPROXIMATE))
        _compare(old, new, stored.unsteady_places(cell), verdict, approximate)
    return verdict


def unsteady_places(first: list[Any], second: list[Any]) -> list[Place]:
    """Where the outputs of two runs of the same cell differ."""
    found = differences(_compared(first), _compared(second))
    return [difference.place for difference in found if not difference.noise]


def _compared(outputs: list[Any]) -> list[Reading]:
    return [reading for reading in read_outputs(outputs) if reading.series]


def _compare(
    old: list[Any],
    new: list[Any],
    unsteady: list[Place],
    verdict: Verdict,
    approximate: bool = False,
) -> None:
    before = _compared(old)
    verdict.omissions += [Omission(_describe(place, before), UNSTEADY) for place in unsteady]
    for difference in differences(before, _compared(new), approximate):
        if _lies_in(difference, unsteady):
            continue
        if difference.noise:
            verdict.omissions.append(Omission(difference.move.quantity, NOISE))
        else:
            verdict.moves.append(difference.move)


def _lies_in(difference: Difference, places: list[Place]) -> bool:
    return any(difference.place[: len(place)] == place for place in places)


def _describe(place: Place, readings: list[Reading]) -> str:
    if not place or place[0] >= len(readings):
        return "the cell"
    reading = readings[place[0]]
    if len(place) == 1 or place[1] >= len(reading.series):
        return reading.kind
    name = reading.series[place[1]].name
    return f"{reading.kind} ({name})" if name else f"line {place[1] + 1} of {reading.kind}"


def _displays(outputs: list[Any]) -> list[Any]:
    return [output for output in outputs if "data" in output]


def _pairs(old: list[Any], new: list[Any]) -> list[tuple[Any, Any]]:
    """Each display that is stored whole, with the new one in its place."""
    before = _displays(old)
    after = _displays(new)
    lean = any(media(output).keys() <= {RECORD, numbers.MIME} for output in before)
    return [] if lean or len(before) != len(after) else list(zip(before, after))


def _drop(output: Any, kind: str) -> None:
    output["data"] = {key: value for key, value in output.data.items() if not key.endswith(kind)}


def _with_the_same_data(
    old: list[Any], new: list[Any], verdict: Verdict
) -> tuple[list[Any], list[Any]]:
    """Copies of the outputs that can be compared, though Jupyter has saved the old without data.

    What a table shows can still be compared. A figure's picture depends on who drew it.
    """
    old, new = deepcopy((old, new))
    for before, after in _pairs(old, new):
        if RECORD in media(after) and RECORD not in media(before):
            kind = read_outputs([after])[0].kind
            verdict.omissions.append(Omission(f"the data of a {kind}", NOT_YET_GUARDED))
            for output in (before, after):
                _drop(output, RECORD)
                _drop(output, numbers.MIME)
                if kind in ("figure", "widget"):
                    output["data"] = {}
    return old, new


def _judge_format_1(
    old: list[Any], new: list[Any], again: list[Any] | None, verdict: Verdict
) -> None:
    """What release 0.2.0 compared is compared by its rules, and by no stricter ones.

    Any other output is compared if the notebook holds it whole, and else named.
    """
    new = deepcopy(new)
    pairs = _pairs(old, new)
    for before, after in pairs:
        if numbers.MIME not in before.data:  # Jupyter has saved it
            after.data.pop(numbers.MIME, None)
    verdict.moves += numbers.differences(numbers.numbers(old), numbers.numbers(new))

    unstored = [output for output in new if "data" not in output or not pairs]
    repeated = _displays(again or [])
    for number, (before, after) in enumerate(pairs):
        if _is_rich(after) or RECORD in media(before):
            unsteady = []
            if again is not None:
                unsteady = unsteady_places([after], repeated[number : number + 1])
            _compare(*_with_the_same_data([before], [after], verdict), unsteady, verdict)
        else:
            unstored.append(after)
    verdict.omissions += [Omission(what, NOT_YET_GUARDED) for what in _unguarded(unstored)]


def _is_rich(output: Any) -> bool:
    """Whether format 1 has neither its data nor all that it shows."""
    return numbers.MIME not in output.data and set(output.data) != {"text/plain"}


def _unguarded(outputs: list[Any]) -> Iterator[str]:
    """What format 1 knows nothing of, or too little."""
    for output in outputs:
        for reading in _compared([output]):
            if reading.kind == "stderr" or ("data" in output and _is_rich(output)):
                yield reading.kind
            elif reading.kind == "figure":
                yield "part of a figure"
            elif any(_is_sampled(series, reading.kind) for series in reading.series):
                yield "single values of a long array or column"
            elif any(map(_has_tiny_numbers, reading.series)):
                yield "very small numbers"


def _is_sampled(series: Series, kind: str) -> bool:
    return bool(series.length) or (kind == "value" and len(series.values) > numbers.LONGEST_ARRAY)


def _has_tiny_numbers(series: Series) -> bool:
    """Whether a change of 0.1 % in one of them would be within format 1's allowance for noise."""
    sizes = [abs(number) for value in series.values for number in split(str(value))[1] if number]
    allowance = numbers.ABSOLUTE
    if series.name:
        allowance += numbers.OF_SERIES * max(sizes, default=0)
    return any(1e-3 * size < allowance for size in sizes)
