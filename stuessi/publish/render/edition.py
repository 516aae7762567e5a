"""The printed edition of a book: which pages it has, and how it is laid out."""

import json
import re
from pathlib import Path

from bs4 import BeautifulSoup
from docutils.utils.smartquotes import smartyPants

from stuessi.core.errors import InputError
from stuessi.publish.render.article import Article
from stuessi.publish.render.pdf import Layout, Page
from stuessi.publish.render.print_copy_format import FOLDER
from stuessi.publish.source import Book

_COLOUR_RULE = re.compile(r"(?:^|[{}])\s*(?:span)?\.([\w-]+)\s*\{\s*color:\s*([^;{}!]+);?\s*(?=\})")


class Edition:
    """Of the site that Sphinx has built in `html`."""

    def __init__(self, book: Book, html: Path) -> None:
        self.book = book
        self.html = html
        self._built = json.loads((html.with_name(FOLDER) / "book.json").read_text("utf-8"))
        self._entries = {
            entry["name"]: entry
            for entry in self._built["pages"]
            if entry["name"] not in book.options.html_only
        }

    @property
    def names(self) -> list[str]:
        """Of the pages, in their order."""
        return list(self._entries)

    def page(self, name: str) -> Page:
        """Read anew, since typesetting uses it up."""
        entry = self._entries[name]
        article = Article.from_site(name, self.html, self.book.cell_kinds(name))
        return Page(article, entry["depth"], self._plain(entry["part"]))

    def layout(self) -> Layout:
        """With the cover's words as plain text, though the theme takes them for HTML."""
        config = self.book.config
        return Layout(
            "book",
            title=self._plain(self.book.title),
            subtitle=self._plain(config.get("subtitle")),
            author=self._plain(config.get("author")),
            cover=cover_of(self.book),
            language=self._built["language"] or "en",
            site=str(self.book.table("html").get("baseurl") or ""),
            index=self._built["index"],
            colours=self._colours(),
        )

    def _plain(self, value: object) -> str:
        markup = ", ".join(map(str, value)) if isinstance(value, list) else str(value or "")
        soup = BeautifulSoup(f"<div>{' '.join(markup.split())}</div>", "lxml")
        for ending in soup.select("br, p"):
            ending.insert_after("\n")
        text = "\n".join(line.strip() for line in soup.get_text().strip().split("\n"))
        language = (self._built["language"] or "en").replace("_", "-")
        try:
            return str(smartyPants(text, "q", language))
        except KeyError:
            return text

    def _colours(self) -> dict[str, str]:
        """Those that the book's own style sheets give to a class, as for coloured roles."""
        sheets = [path for path in self.html.glob("_static/*.css") if path.name != "pygments.css"]
        texts = (path.read_text("utf-8", "replace") for path in sorted(sheets))
        return {name: colour for text in texts for name, colour in _COLOUR_RULE.findall(text)}


def cover_of(book: Book) -> Path | None:
    """The image for the title page."""
    name = book.options.cover or str(book.config.get("logo") or "")
    if book.options.cover and not (book.root / name).is_file():
        raise InputError(f"_config.yml, under stuessi: cover: there is no file {name}")
    return book.root / name if (book.root / name).is_file() else None
