"""A built page reduced to its content, and the way back from each element to the source."""

import json
import warnings
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from typing import Self

from bs4 import BeautifulSoup, Comment, Tag
from bs4.element import AttributeValueList

from stuessi.publish.render.print_copy_format import FOLDER, PLACE
from stuessi.publish.render.remarks import Remark, place_of
from stuessi.publish.render.selecting import classes, select

_FURNITURE = (
    "a.headerlink, .toctree-wrapper, details.hide > summary, .backrefs, .fn-bracket, "
    "hr.footnotes, .sd-summary-state-marker, svg.sd-octicon, svg.sd-material-icon, "
    ".sd-tab-set > input, .tab-set > input, .margin-toggle, .sd-hide-link-text, .viewcode-link"
)
_BOXES = (
    "details, .sd-tab-content, .tab-set > .tab-content, aside.sidebar, aside.topic, "
    "div.sidebar, div.topic, nav.contents, div.proof, .sd-card"
)
_TITLES = "summary, label, .admonition-title, .sidebar-title, .topic-title"
_SOUP = BeautifulSoup("", "html.parser")


def new(name: str, /, *children: Tag | str, **attributes: str) -> Tag:
    """An element. `kind` stands for the attribute class, and other names get ``data-``."""
    names = {"kind": "class", "href": "href"}
    element = _SOUP.new_tag(
        name, attrs={names.get(k, f"data-{k}"): v for k, v in attributes.items()}
    )
    element.extend(children)
    return element


@dataclass
class Article:
    """The content of one page. Boxes of all sorts in it are admonitions."""

    name: str
    content: Tag
    html: Path
    """The folder of the built site."""
    file: str = ""
    places: list[tuple[str, int | None]] = field(default_factory=list)
    """The file and line of each block that is marked with its number."""
    cell_kinds: list[str] = field(default_factory=list)
    remarks: list[Remark] = field(default_factory=list)
    if_cramped: dict[str, Remark] = field(default_factory=dict)
    """Remarks that count only if Typst finds their formula or table too large."""

    @classmethod
    def from_body(cls, name: str, body: str, html: Path) -> Self:
        """From HTML without a head."""
        with warnings.catch_warnings(action="ignore"):  # of a body that looks like XML
            soup = BeautifulSoup(f"<html><body>{body}</body></html>", "lxml", huge_tree=True)
        assert soup.html
        content = soup.html
        for part in select(content, "head, body"):  # an output may be a whole page
            part.unwrap()
        content.name = "article"
        for element in select(content, f"{_FURNITURE}, title:not(svg title), meta, link"):
            element.extract()
        _boxes(content)
        _small_things(content)
        return cls(name, content, html)

    @classmethod
    def from_site(cls, name: str, html: Path, cell_kinds: list[str]) -> Self:
        """From the copy that Sphinx has left. `cell_kinds` are those of a notebook."""
        page = json.loads(copy_of(name, html).read_text("utf-8"))
        article = cls.from_body(name, page["body"], html)
        article.file = Path(page["file"]).as_posix()
        article.places = page["places"]
        article.cell_kinds = cell_kinds
        return article

    def remark_on(self, element: Tag, text: str, remedy: str) -> Remark:
        """A remark at the place of the last marked block that begins in or before the element."""
        opening = [part for part in element.contents[:1] if isinstance(part, Comment)]
        for earlier in chain(opening, [element], element.previous_elements):
            marks = " ".join(classes(earlier)) if isinstance(earlier, Tag) else ""
            if isinstance(earlier, Comment):
                marks = str(earlier)
            if (mark := PLACE.search(marks)) and int(mark[1]) < len(self.places):
                file, line = self.places[int(mark[1])]
                return Remark(file or self.file, place_of(line, self.cell_kinds), text, remedy)
        return Remark(self.file, "", text, remedy)

    def note(self, element: Tag, text: str, remedy: str) -> None:
        """Add a remark, while the element is still in its place."""
        self.remarks.append(self.remark_on(element, text, remedy))

    def note_if_cramped(self, element: Tag, text: str, remedy: str) -> str:
        """Add such a remark. Returns the name by which Typst reports it."""
        name = f"{self.name}-{len(self.if_cramped)}"
        self.if_cramped[name] = self.remark_on(element, text, remedy)
        return name


def copy_of(name: str, html: Path) -> Path:
    """The file in which Sphinx has left a page's body."""
    return html.with_name(FOLDER) / "pages" / f"{name}.json"


def _boxes(content: Tag) -> None:
    """Dropdowns, tabs, cards, margins and proofs: a title if there is one, and then the content."""
    for fold in select(content, "details.hide"):  # round a cell's input or output
        fold.unwrap()
    for label in select(content, ".sd-tab-label, .tab-label"):
        if tab := label.find_next_sibling("div"):
            tab.insert(0, label)
    for box in select(content, f"{_BOXES}, .admonition"):
        box.name = "div"
        box["class"] = AttributeValueList(dict.fromkeys(["admonition", *classes(box)]))
        title = box.select_one(f":scope > :is({_TITLES})")
        if title and (title.get_text(strip=True) or title.img):
            title.name = "p"
            title.attrs = {"class": "admonition-title"}
            box.insert(0, title)
        else:
            box["data-untitled"] = "true"
            if title:
                title.extract()
    for title in select(content, "p.rubric, .sd-card-title, .sd-card-header p"):
        title.append(new("strong", *title.contents))  # type: ignore[arg-type]


def _small_things(content: Tag) -> None:
    for box in select(content, "input.task-list-item-checkbox"):
        box.replace_with("[x]" if box.has_attr("checked") else "[ ]")
    for element in select(content, "span.pre, a.image-reference"):
        element.unwrap()
    for numbered in select(content, "table.highlighttable"):
        numbered.replace_with(*numbered.select("td.code > *"))
    for number in select(content, "pre .linenos"):
        number.append("  ")
    for entry in select(content, "div.citation"):
        if (label := entry.select_one(".label")) and entry.p:
            label.extract()
            if "unlabelled" not in classes(entry):
                entry.p.insert(0, f"[{label.get_text()}] ")
