"""Articles to one PDF, through Typst. It comes as a wheel, so that no TeX is needed."""

import re
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

import typst

from stuessi import __version__
from stuessi.publish.errors import BuildError
from stuessi.publish.memo import NOTHING_KEPT, Memo
from stuessi.publish.output import scratch
from stuessi.publish.render import back_matter, links, pictures, printable
from stuessi.publish.render.article import Article, new
from stuessi.publish.render.remarks import Remark
from stuessi.publish.render.selecting import select
from stuessi.publish.render.tex.formulas import Formulas
from stuessi.publish.render.typesetting.document import Document
from stuessi.publish.render.typesetting.fonts import without_glyphs
from stuessi.publish.render.typesetting.placing import Plan
from stuessi.publish.render.typesetting.syntax import words
from stuessi.publish.render.typesetting.tables import prepare_tables
from stuessi.publish.render.typesetting.writer import Block, Kind, Writer

_WORDS = ("chapter", "part", "page", "solutions", "index", "web")
_FONTS_BY_LANGUAGE = {
    "ja": ["Noto Serif CJK JP", "Hiragino Mincho ProN", "Yu Mincho"],
    "ko": ["Noto Serif CJK KR", "AppleMyungjo", "Batang"],
    "zh": ["Noto Serif CJK SC", "Songti SC", "SimSun"],
}
"""These languages share characters, but draw them differently."""
_EXPORT = "Export the image anew, as PNG or plain SVG."
_CROSSED_BOX = b"""#set page(width: 4cm, height: 2cm, margin: 1pt)
#place(rect(width: 100%, height: 100%))
#place(line(end: (100%, 100%)))
#place(line(start: (0%, 100%), end: (100%, 0%)))"""


class Page(NamedTuple):
    """An article, how deep it is nested, and the title of the part that it belongs to."""

    article: Article
    depth: int = 0
    part: str = ""


@dataclass
class Layout:
    """How the pages are set."""

    name: str
    """The function of ``layout.typ``: book or report."""
    title: str
    subtitle: str = ""
    author: str = ""
    cover: Path | None = None
    language: str = "en"
    site: str = ""
    """The address of the HTML, if it has one."""
    index: list[Any] = field(default_factory=list)
    """Its entries, as Sphinx gives them."""
    colours: dict[str, str] = field(default_factory=dict)
    """Of the CSS classes that only set one."""

    @property
    def words(self) -> dict[str, str]:
        """Those that the PDF adds, in the book's language."""
        path = Path(__file__).parent / "typesetting/words.toml"
        languages = tomllib.loads(path.read_text("utf-8"))
        return dict(zip(_WORDS, languages.get(self.language_and_region[0], languages["other"])))

    @property
    def language_and_region(self) -> tuple[str, str | None]:
        """From a code such as ``pt_BR``."""
        code = re.match(r"([a-z]{2,3})(?:$|[-_]([a-z]{2}$)?)", self.language.lower())
        return (code[1], code[2]) if code else ("en", None)


def typeset(
    pages: Sequence[Page], layout: Layout, memo: Memo = NOTHING_KEPT
) -> tuple[bytes, list[Remark]]:
    """The PDF, and the places at which it falls short of the HTML. The articles are used up."""
    with scratch() as folder:
        job = _Job(pages, layout, folder, memo)
        document, survey = job.lay_out()
        try:
            document.settle(survey)
            return document.pdf(), job.remarks
        except typst.TypstError as error:
            raise BuildError(f"the PDF could not be typeset: {error}") from None


def proofread(pages: Sequence[Page], layout: Layout) -> list[Remark]:
    """The remarks that `typeset` would give, without the work of finishing the PDF."""
    with scratch() as folder:
        job = _Job(pages, layout, folder, NOTHING_KEPT)
        job.lay_out()
        return job.remarks


class _Job:
    """One PDF, from its articles to its first layout."""

    def __init__(self, pages: Sequence[Page], layout: Layout, folder: Path, memo: Memo) -> None:
        self.pages = list(pages)
        self.layout = layout
        self.folder = folder
        self.memo = memo
        self.remarks: list[Remark] = []
        self._if_cramped: dict[str, Remark] = {}
        self._marks: dict[str, list[Remark]] = {}

    def lay_out(self) -> tuple[Document, dict[str, Any]]:
        """Whatever Typst refuses is replaced, and named."""
        self._prepare()
        texts = {page.article.name: page.article.content.get_text() for page in self.pages}
        plans = self._plans()
        fonts = self._fonts(plans)
        document = Document(self.folder, self.layout.name, plans, self._details(), fonts, self.memo)
        drawings_tried = False
        while True:
            try:
                survey = document.survey()
                break
            except typst.TypstError as error:
                if not drawings_tried and self._replace_unreadable_drawings():
                    drawings_tried = True
                    continue
                drawings_tried = True
                self._fall_back_on_text(document.plan_at_fault(error), texts, error)
        for name, how in dict(survey["cramped"]).items():
            remark = self._if_cramped[name]
            self.remarks.append(remark._replace(text=f"{remark.text} {how}"))
        return document, survey

    def _prepare(self) -> None:
        formulas = Formulas(self.folder, self.layout.colours, self.memo)
        articles = [page.article for page in self.pages]
        for article in articles:
            formulas.read(article)
            printable.drop_screen_only(article)
            printable.replace_unprintable(article, self.layout.site)
            formulas.set(article)
            prepare_tables(article)
            pictures.store(article, self.folder)
            for mark in select(article.content, "span.picture[data-path]"):
                remark = article.remark_on(mark, "an image cannot be read", _EXPORT)
                self._marks.setdefault(str(mark["data-path"]), []).append(remark)
            printable.drop_code(article)
            printable.embed_footnotes(article.content)
            self.remarks += article.remarks
            self._if_cramped |= article.if_cramped

        words = self.layout.words
        solutions = [(article, back_matter.solutions_in(article)) for article in articles]
        printed = {article.name for article in articles}
        index = back_matter.index(self.layout.index, printed, words["index"], self.folder)
        links.join([*articles, index] if index else articles, self.layout.site)
        back = [back_matter.gathered(solutions, words["solutions"]), index]
        self.pages += [Page(article) for article in back if article]

    def _plans(self) -> list[Plan]:
        plans = []
        parts = [""]
        for number, (article, depth, part) in enumerate(self.pages):
            name = f"page-{number}"
            blocks = Writer(name, depth, self.layout.colours).blocks(article.content)
            title = next((block for block in blocks if block.kind is Kind.HEADING), None)
            if title:  # what stands above it would be left on a page of its own
                blocks.remove(title)
                blocks.insert(0, title)
            if part and part != parts[-1]:
                parts.append(part)
                opening = f"#part({len(parts) - 1})[{words(part)}]#pagebreak(weak: true)"
                blocks.insert(0, Block(opening))
            plans.append(Plan(name, blocks))
        return plans

    def _fonts(self, plans: list[Plan]) -> typst.Fonts:
        """The system's only if they are needed, so that the PDF is otherwise the same anywhere."""
        layout = self.layout
        texts = [
            (p.article.file, "".join(b.markup for b in plan.blocks))
            for p, plan in zip(self.pages, plans)
        ]
        on_the_cover = (
            layout.title + layout.subtitle + layout.author + "".join(layout.words.values())
        )
        texts.insert(0, ("_config.yml" if layout.name == "book" else "", on_the_cover))
        own = typst.Fonts(include_system_fonts=False)
        lacking = without_glyphs("".join(text for _, text in texts), own)
        labelled = any(b"<text" in path.read_bytes() for path in self.folder.glob("*.svg"))
        if not lacking and not labelled:
            return own
        fonts = typst.Fonts()
        missing = without_glyphs(lacking, fonts)
        for file, text in texts:
            if here := [character for character in missing if character in text]:
                named = " ".join(here[:30]) + (f" and {len(here) - 30} more" if here[30:] else "")
                text = f"no font on this machine has {named}, so the PDF shows boxes"
                self.remarks.append(
                    Remark(file, "", text, "Install a font for them, such as Noto.")
                )
        return fonts

    def _details(self) -> dict[str, Any]:
        layout = self.layout
        language, region = layout.language_and_region
        cover = None
        if layout.cover:
            try:
                cover, _ = pictures.file_for(layout.cover.read_bytes(), self.folder)
                self._marks[cover] = [Remark(layout.cover.name, "", "it cannot be read", _EXPORT)]
            except pictures.UnreadableError as error:
                self.remarks.append(Remark(layout.cover.name, "", f"it {error}", _EXPORT))
        return {
            "layout": layout.name,
            "title": layout.title,
            "subtitle": layout.subtitle,
            "author": layout.author,
            "version": __version__,
            "cover": cover,
            "language": language,
            "region": region,
            "words": layout.words,
            "fonts": _FONTS_BY_LANGUAGE.get(language, []),
        }

    def _replace_unreadable_drawings(self) -> bool:
        """Each by a crossed box. Returns whether there were any."""
        names = pictures.unreadable_drawings(self.folder)
        for name in names:
            form = "svg" if name.endswith(".svg") else "pdf"
            (self.folder / name).write_bytes(typst.compile(_CROSSED_BOX, format=form))  # type: ignore[call-overload]
            self.remarks += self._marks.get(name, [])
        return bool(names)

    def _fall_back_on_text(
        self, plan: Plan | None, texts: dict[str, str], error: typst.TypstError
    ) -> None:
        """A fault of this package on one page must not cost the author the book."""
        article = self.pages[int(plan.name.removeprefix("page-"))].article if plan else None
        if not plan or not article or article.name not in texts:
            raise BuildError(f"the PDF could not be typeset: {error.diagnostic}") from None
        paragraphs = [new("p", line) for line in texts.pop(article.name).split("\n")]
        plan.blocks = Writer(plan.name, 0, {}).blocks(new("div", *paragraphs))
        plan.figures = {}
        text = f"the PDF has only the bare text of this page, as Typst says: {error.message}"
        self.remarks.append(Remark(article.file, "", text, "Report this as a fault of Stuessi."))
