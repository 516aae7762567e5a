"""Built HTML to PDF, through pandoc and Typst. Both come as wheels, so no TeX is needed."""

import json
import re
import shutil
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import typst
from bs4 import Tag

from stuessi.publish.errors import BuildError
from stuessi.publish.processes import side_by_side
from stuessi.publish.render import links, pictures, solutions
from stuessi.publish.render.article import ASSETS, article, pandoc
from stuessi.publish.render.printable import make_printable, unwrap_layout


@dataclass
class Layout:
    """How the pages are set."""

    name: str
    """ "book" or "report", from ``layout.typ``."""
    details: dict[str, str]
    """That function's arguments."""
    cover: Path | None = None
    macros: Mapping[str, Any] = field(default_factory=dict)
    """As MathJax's configuration has them."""


def typeset(html: Path, pages: Mapping[str, int], layout: Layout) -> tuple[bytes, list[str]]:
    """The `pages` under `html`, each at its depth, as one PDF; and any warnings."""
    work, warnings = html.parent / "typst", list[str]()
    work.mkdir()
    shutil.copyfile(ASSETS / "layout.typ", work / "layout.typ")
    (work / "macros.tex").write_text(_definitions(layout.macros), "utf-8")
    articles = {page: article(html, page) for page in pages}
    for page, content in articles.items():
        make_printable(content, page)
    links.join(articles)
    for page, content in articles.items():
        warnings += pictures.store(content, page, html, work)
        unwrap_layout(content)
        _demote(content, pages[page])
    if back := solutions.gathered(articles.values()):
        articles["the solutions"] = back

    def convert(page: str) -> str:
        options = (
            "-t",
            "typst-smart",
            "-M",
            "macros=macros.tex",
            f"--lua-filter={ASSETS / 'typst.lua'}",
        )
        return pandoc(articles[page].decode_contents(), page, *options, folder=work)

    bodies = side_by_side(convert, articles)
    for number, body in enumerate(bodies):
        (work / f"page-{number}.typ").write_text('#import "layout.typ": *\n' + body, "utf-8")
    cover = layout.cover and pictures.file_for(layout.cover.read_bytes(), work, str(layout.cover))
    details = json.dumps(layout.details | ({"cover": cover} if cover else {}), ensure_ascii=False)
    (work / "details.json").write_text(details, "utf-8")
    lacking = _without_glyphs("".join([details, *bodies]), system_fonts=False)
    if missing := _without_glyphs(lacking, system_fonts=True):
        warnings.append(f"no font on this machine has {missing[:20]}, so the PDF shows boxes")
    return _compile(work, list(articles), layout.name, system_fonts=bool(lacking)), warnings


def _compile(work: Path, pages: list[str], layout: str, system_fonts: bool) -> bytes:
    includes = "".join(
        f'#current.update({number})\n#include "page-{number}.typ"\n' for number in range(len(pages))
    )
    main = work / "main.typ"
    main.write_text(
        f'#import "layout.typ": *\n#show: {layout}.with(..json("details.json"))\n{includes}',
        "utf-8",
    )

    def run(path: Path) -> bytes:
        return typst.compile(str(path), root=str(work), ignore_system_fonts=not system_fonts)

    try:
        return side_by_side(run, [main])[0]
    except typst.TypstError as error:
        trace = f"{getattr(error, 'diagnostic', '')} {getattr(error, 'trace', '')}"
        cause = re.sub("^assertion failed: ", "", getattr(error, "message", str(error)))
        if said := re.match(r"\[(\d+)\] (.*)", cause, re.DOTALL) or re.search(
            r"page-(\d+)\.typ()", trace
        ):
            raise BuildError(f"{pages[int(said[1])]}: {said[2] or cause}") from None
        raise BuildError(f"the PDF could not be typeset: {cause}") from None


def _demote(content: Tag, depth: int) -> None:
    for heading in content.find_all(re.compile(r"^h\d$")):
        heading.name = f"h{min(int(heading.name[1]) + depth, 6)}"


def _definitions(macros: Mapping[str, Any]) -> str:
    pairs = (
        (name, [value, 0] if isinstance(value, str) else value) for name, value in macros.items()
    )
    return "".join(rf"\newcommand{{\{name}}}[{[*v, 0][1]}]{{{v[0]}}}" for name, v in pairs)


def _without_glyphs(text: str, system_fonts: bool) -> str:
    """The characters that no font has. PDF/A forbids those, so Typst will tell."""

    def shows(characters: list[str]) -> bool:
        probe = f"#{json.dumps(' '.join(characters), ensure_ascii=False)}".encode()
        try:
            typst.compile(probe, ignore_system_fonts=not system_fonts, pdf_standards="a-2b")
        except typst.TypstError as error:
            return "font" not in str(error)
        return True

    unusual = sorted({c for c in text if ord(c) > 0x17F and c.isprintable()} - {*"−–—“”‘’…"})
    if not unusual or shows(unusual):
        return ""
    blocks = {ord(c) >> 7: c for c in unusual}  # one of each stands for its neighbours
    lacking = (
        {block for block, c in blocks.items() if not shows([c])} if len(blocks) < 12 else set()
    )
    return "".join(c for c in unusual if ord(c) >> 7 in lacking) or "".join(unusual)
