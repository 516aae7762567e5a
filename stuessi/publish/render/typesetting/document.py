"""The Typst project of one PDF: its files, and the passes that settle its figures."""

import json
import re
import shutil
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import typst

from stuessi.publish.memo import Memo
from stuessi.publish.processes import side_by_side
from stuessi.publish.render.typesetting.placing import MOST_PASSES, Figure, Plan, Spot, improve

_SURVEY = """(
  spots: query(<probe>).map(p => (..p.value, p.location().page(), p.location().position().y.pt())),
  heights: query(<height>).map(h => h.value),
  cramped: query(<cramped>).map(c => c.value),
)"""


@dataclass
class Document:
    """`plans` are its articles in their order, and `layout` a function of ``layout.typ``."""

    folder: Path
    layout: str
    plans: Sequence[Plan]
    details: dict[str, Any]
    fonts: typst.Fonts
    memo: Memo
    """It keeps the places of a chapter's figures, for as long as the chapter is the same."""

    def __post_init__(self) -> None:
        for source in Path(__file__).parent.glob("*.typ"):
            shutil.copyfile(source, self.folder / source.name)
        (self.folder / "details.json").write_text(json.dumps(self.details), "utf-8")
        includes = "".join(f'#include "{plan.name}.typ"\n\n' for plan in self.plans)
        main = self.folder / "main.typ"
        main.write_text(f'#import "layout.typ": *\n#show: {self.layout}\n{includes}', "utf-8")
        self._compiler = typst.Compiler(str(main), root=str(self.folder), font_paths=self.fonts)
        for chapter in self._chapters():
            self._recall_places(chapter)

    def survey(self) -> dict[str, Any]:
        """Lay it out, and tell where the probes have landed and what is cramped."""
        for plan in self.plans:
            text = f'#import "layout.typ": *\n{plan.markup()}\n'
            (self.folder / f"{plan.name}.typ").write_text(text, "utf-8")
        try:
            (answer,) = side_by_side(self._compiler.eval, [_SURVEY])
        except RuntimeError:
            self.pdf()  # it fails too, but says where
            raise
        return dict(json.loads(answer))

    def settle(self, survey: dict[str, Any]) -> None:
        """Improve the places of the figures, beginning from a `survey`."""
        chapters = self._chapters()
        for _ in range(MOST_PASSES):
            spots = {(name, part): Spot(page, y) for name, part, page, y in survey["spots"]}
            changes = [improve(chapter, spots, dict(survey["heights"])) for chapter in chapters]
            if not any(changes):
                break
            survey = self.survey()
        for chapter in chapters:
            self._keep_places(chapter)

    def pdf(self) -> bytes:
        """As it was last surveyed."""
        (content,) = side_by_side(lambda _: self._compiler.compile(format="pdf"), [None])
        assert isinstance(content, bytes)
        return content

    def plan_at_fault(self, error: typst.TypstError) -> Plan | None:
        """The article that an error names, if any."""
        named = re.findall(r"([\w-]+)\.typ", f"{error.diagnostic} {error.trace}")
        return next((plan for plan in self.plans if plan.name in named), None)

    def _chapters(self) -> list[list[Plan]]:
        """Each begins on a page of its own."""
        chapters: list[list[Plan]] = []
        for plan in self.plans:
            opens = any(block.markup.startswith("#section(1,") for block in plan.blocks[:3])
            if not chapters or (opens and self.layout == "book"):
                chapters.append([])
            chapters[-1].append(plan)
        return chapters

    def _keep_places(self, chapter: list[Plan]) -> None:
        places = [[asdict(figure) for figure in plan.figures.values()] for plan in chapter]
        self.memo.keep(f"figures/{chapter[0].name}", self._key(chapter), places)

    def _recall_places(self, chapter: list[Plan]) -> None:
        places = self.memo.fetch(f"figures/{chapter[0].name}", self._key(chapter))
        for plan, figures in zip(chapter, places or []):
            for number, figure in zip(list(plan.figures), figures):
                plan.figures[number] = Figure(**figure | {"settled": True})

    def _key(self, chapter: list[Plan]) -> list[Any]:
        return [self.details, [[block.markup for block in plan.blocks] for plan in chapter]]
