"""Where figures stand, so that they leave no large gap and stay in their section.

Each figure first stands where the source has it. Typst reports where everything has landed; a
figure that has left a gap at the foot of a page is then made a little smaller, or floats to the top
of the next page while the text after it moves up. One that ends its section floats to the foot of
the page instead, and the text before it moves down. Chapters begin on pages of their own, so that
each pass can settle one figure in every chapter.
"""

import json
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from stuessi.publish.render.typesetting.writer import Block, Kind

TOP = 79.4
BOTTOM = 768.2
"""Of the text on a page, in points. ``layout.typ`` has the margins."""
GAP = 0.14 * (BOTTOM - TOP)
"""A gap up to this size is left as it is."""
SLIGHT = 0.9
SMALLEST = 0.7
"""A figure is scaled to the first share before it floats, and to the second if it cannot."""
SPARE = 24
"""For the spaces between blocks, which vanish at the edge of a page."""
MOST_PASSES = 12


class Spot(NamedTuple):
    """Where a probe has landed."""

    page: int
    y: float

    @property
    def depth(self) -> float:
        """Its distance from the book's beginning, along the text."""
        return self.page * (BOTTOM - TOP) + self.y


@dataclass
class Figure:
    """One at the outermost level of an article."""

    name: str
    may_float: bool
    scale: float = 1.0
    floats: Literal["top", "bottom"] | None = None
    precedes: int | None = None
    """The number of the earlier block before which it is set, if it has been moved up."""
    settled: bool = False


@dataclass
class Plan:
    """An article's blocks, with the way in which each of its figures is placed."""

    name: str
    blocks: list[Block]
    figures: dict[int, Figure] = field(init=False)
    """By the number of the block."""

    def __post_init__(self) -> None:
        self.figures = {
            number: Figure(f"{self.name}-{number}", block.may_float)
            for number, block in enumerate(self.blocks)
            if block.kind is Kind.FIGURE
        }

    def markup(self) -> str:
        """With probes round each figure, and a barrier wherever one must not float past."""
        before: list[list[str]] = [[] for _ in range(len(self.blocks) + 1)]
        parts = [block.markup for block in self.blocks]
        for number, figure in self.figures.items():
            name = json.dumps(figure.name)
            side = figure.floats or "none"
            options = f"name: {name}, share: {figure.scale:.3f}, floats: {side}"
            markup = f'{parts[number].removesuffix(")")}, {options})#probe({name}, "after")'
            before[self._start_of(number)].append(f'#probe({name}, "before")')
            for earlier in self.earlier_places(number):
                before[earlier].append(f'#probe({name}, "{earlier}")')
            if figure.precedes is None:
                parts[number] = markup
            else:
                parts[number] = ""
                before[figure.precedes].append(markup)
        for number, figure in self.figures.items():
            barrier = before[self._barrier_after(number)]
            barrier.append(f'#probe({json.dumps(figure.name)}, "barrier")')
            if figure.floats:
                barrier.append("#place.flush()")
        for marks in before:
            marks.sort(key=lambda mark: "flush" in mark)
        return "\n\n".join("".join(marks) + part for marks, part in zip(before, [*parts, ""]))

    def _start_of(self, number: int) -> int:
        """The first of the blocks that stay on the page of this one."""
        while number and (
            self.blocks[number - 1].sticky or self.blocks[number - 1].kind is Kind.ANCHOR
        ):
            if self.blocks[number - 1].markup.startswith("#section(1,"):
                break
            number -= 1
        return number

    def _barrier_after(self, number: int) -> int:
        """The next heading, exercise, or figure that stands in its place."""
        for later in range(number + 1, len(self.blocks)):
            kind = self.blocks[later].kind
            in_place = kind is Kind.FIGURE and not self.figures[later].floats
            if in_place or kind in (Kind.HEADING, Kind.EXERCISE):
                return max(self._start_of(later), number + 1)
        return len(self.blocks)

    def earlier_places(self, number: int) -> list[int]:
        """The blocks of its section before which a figure could stand, the nearest first."""
        places = []
        for earlier in reversed(range(number)):
            if self.blocks[earlier].kind in (Kind.HEADING, Kind.EXERCISE, Kind.FIGURE):
                break
            if not (earlier and self.blocks[earlier - 1].sticky):
                places.append(earlier)
        return places

    def may_leave(self, number: int) -> bool:
        """Whether a figure can float without leaving a heading or a lead behind it."""
        return self.figures[number].may_float and not (number and self.blocks[number - 1].sticky)


def improve(
    chapter: list[Plan], spots: dict[tuple[str, str], Spot], heights: dict[str, float]
) -> bool:
    """Settle the first figure of a chapter that leaves a gap. Returns whether anything changed."""
    for plan in chapter:
        for number, figure in plan.figures.items():
            if figure.settled:
                continue
            figure.settled = True
            before, after, barrier = (spots[figure.name, p] for p in ("before", "after", "barrier"))
            room = BOTTOM - before.y
            if after.page != before.page + 1 or room <= GAP:
                continue
            lacking = after.y - TOP + SPARE - room
            scale = min(1 - lacking / max(heights[figure.name], 1), 0.98)
            following = barrier.depth - after.depth
            may_float = plan.may_leave(number)
            roomy = [
                earlier
                for earlier in plan.earlier_places(number)
                if (spot := spots[figure.name, str(earlier)]).page == before.page
                and before.y - spot.y >= lacking
            ]
            if scale >= SLIGHT:
                figure.scale = scale
            elif may_float and following >= room - GAP:
                figure.floats = "top"
            elif may_float and roomy:
                figure.floats = "bottom"
                figure.precedes = roomy[0]
            elif scale >= SMALLEST:
                figure.scale = scale
            elif may_float and following > SPARE:
                figure.floats = "top"
            else:
                continue
            return True
    return False
