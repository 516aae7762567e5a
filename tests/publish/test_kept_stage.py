"""`stuessi book --cached` mends its last site, and must leave what a plain build leaves."""

import json
import os
import re

import pytest
from filelock import FileLock
from PIL import Image
from pypdf import PdfReader

from stuessi.publish.cache import FOLDER
from stuessi.publish.errors import BuildError
from stuessi.publish.render.book import build_book
from stuessi.publish.render.site import Site
from stuessi.publish.source import Book

NOTEBOOK = """---
file_format: mystnb
kernelspec: {name: python3}
---
# Sums

Some prose, with $\\overset{a}{\\longrightarrow} x^2$.

```{code-cell}
from myst_nb import glue
glue("answer", 1000 + 234, display=False)
```
"""
FILES = {
    "_toc.yml": "format: jb-book\nroot: first\nchapters: [{file: sums}, {file: last}]\n",
    "_config.yml": "title: Kept\nexecute: {execute_notebooks: force}\n",
    "first.md": "# First\n\nIt is {glue}`sums.md::answer`. See [](end).\n\n"
    "```{include} ../outside.md\n```\n",
    "sums.md": NOTEBOOK,
    "last.md": "(end)=\n# Last\n\nAn {index}`anchorage`, and $\\sqrt{b}$.\n\n![dot](dot.png)\n",
    "../outside.md": "Included words.\n",
}


class Author:
    def __init__(self, folder, monkeypatch):
        self.root = folder / "book"
        self.root.mkdir()
        for name, text in FILES.items():
            (self.root / name).write_text(text)
        Image.new("RGB", (9, 9)).save(self.root / "dot.png")
        self.out = self.root / "_build"
        self.written = []
        build = Site.build

        def watched(*arguments, **options):
            built = build(*arguments, **options)
            self.written = built.written
            return built

        monkeypatch.setattr(Site, "build", watched)

    def change(self, name, old, new):
        """Its time stays as it was, as after copying with ``cp -p``."""
        path = self.root / name
        before = path.stat()
        assert old in path.read_text()
        path.write_text(path.read_text().replace(old, new))
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))

    def build(self):
        said = []
        build_book(Book(self.root), self.out, said.append, cached=True)
        return "\n".join(said)

    def shows(self, page, words):
        """In both editions."""
        in_html = words in (self.out / "html" / f"{page}.html").read_text("utf-8")
        return in_html and words in text_of(self.out)


def text_of(out):
    return "\n".join(page.extract_text() for page in PdfReader(out / "stuessi.pdf").pages)


def site_of(out):
    """But for the checksums that Sphinx adds to the names of files that it finds already there."""
    files = {}
    for path in (out / "html").rglob("*.*"):
        name = path.relative_to(out).as_posix()
        if path.name == "searchindex.js":
            files[name] = json.loads(path.read_text().removeprefix("Search.setIndex(")[:-1])
        elif path.is_file() and path.suffix != ".pdf" and path.name != ".buildinfo":
            files[name] = re.sub(rb"\?v=\w+", b"", path.read_bytes())
    return files


@pytest.fixture
def author(tmp_path, monkeypatch):
    return Author(tmp_path, monkeypatch)


def test_new_prose_gives_the_book_of_a_plain_build(author, tmp_path):
    author.build()
    assert "Reused the PDF" in author.build()
    author.change("sums.md", "Some prose", "Other sentences")
    assert "Reused the PDF" not in author.build()
    assert "last" not in author.written
    assert author.shows("sums", "Other sentences")

    build_book(Book(author.root), tmp_path / "plain", lambda _: None)
    assert site_of(author.out) == site_of(tmp_path / "plain")
    assert text_of(author.out) == text_of(tmp_path / "plain")


def test_what_one_page_shows_of_another_file_is_never_stale(author):
    author.build()
    author.change("sums.md", "234", "567")
    author.build()
    assert author.shows("first", "1567")

    author.change("../outside.md", "Included", "Imported")
    author.build()
    assert author.shows("first", "Imported words")

    author.change("last.md", "# Last", "# Finale")
    author.change("last.md", "![dot](dot.png)", "")
    author.change("last.md", "sqrt{b}", "sqrt{b + 987}")
    author.build()
    assert author.shows("first", "Finale")
    assert author.shows("last", "987")
    assert not list(author.out.glob("html/_images/*"))


def test_a_damaged_stage_is_rebuilt_and_one_in_use_is_left_alone(author):
    author.build()
    stage = author.out / FOLDER / "stage"
    author.change(stage / "html/first.html", "1234", "4321")
    author.build()
    assert author.shows("first", "1234")

    author.change("first.md", "It is", "It makes")
    with FileLock(stage / "lock"):
        author.build()
    assert author.shows("first", "It makes")
    assert "It makes" not in (stage / "html/first.html").read_text("utf-8")


def test_a_warning_is_repeated_and_new_settings_are_heeded(author):
    author.change("last.md", "An ", "See [](nowhere). An ")
    assert "nowhere" in author.build()
    assert "nowhere" in author.build()
    author.change("_config.yml", "title: Kept", "title: Kept\nstuessi: {strict: true}")
    with pytest.raises(BuildError, match="nowhere"):
        author.build()


def test_an_unknown_extension_has_every_page_read_again(author, tmp_path):
    (author.root / "unseen.py").write_text(
        "def setup(app):\n"
        "    def add(app, name, source):\n"
        f"        source[0] += '\\n\\n' + open({str(tmp_path / 'note')!r}).read()\n"
        "    app.connect('source-read', add)\n"
    )
    author.change("_config.yml", "force}", "'off'}\nsphinx: {local_extensions: {unseen: .}}")
    for words in ("Old note", "New note"):
        (tmp_path / "note").write_text(words)
        author.build()
        assert author.shows("last", words)


def test_no_pages_are_kept_under_another_theme(author):
    author.change("_config.yml", "force}", "'off'}\nsphinx: {config: {html_theme: alabaster}}")
    author.build()
    assert not [*author.root.parent.rglob("stage/html")]
