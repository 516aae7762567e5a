"""`stuessi book --cached`: each thing that a chapter rests on is changed in turn."""

from types import SimpleNamespace

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook

from stuessi.publish import cache
from stuessi.publish.chapters import run_chapters
from stuessi.publish.render.book import build_book
from stuessi.publish.source import Book

UNSEEN = "import subprocess, sys; print(subprocess.getoutput(f'{sys.executable} read.py'))"


class Author:
    def __init__(self, folder):
        self.root = folder / "book"
        self.out = self.root / "_build"
        self.root.mkdir()
        (self.root / "_toc.yml").write_text("format: jb-book\nroot: one\n")
        self.configure("force")

    def configure(self, mode):
        (self.root / "_config.yml").write_text(f"execute: {{execute_notebooks: {mode}}}\n")

    def write(self, code, *prose):
        cells = [new_markdown_cell(text) for text in ("# One", *prose)]
        nbformat.write(new_notebook(cells=[*cells, new_code_cell(code)]), self.root / "one.ipynb")

    def run(self, cached=True):
        """What the chapter prints, and whether the build says that it was reused."""
        said = []
        book = Book(self.root)
        notebook = run_chapters(book, cache.Cache(book, self.out), said.append, cached)["one"]
        reused = any(line.startswith("Reused") and "one.ipynb" in line for line in said)
        return notebook.cells[-1].outputs[0].text.strip(), reused


@pytest.fixture
def author(tmp_path):
    return Author(tmp_path)


def test_prose_reuses_a_run_but_code_and_a_plain_build_do_not(author):
    author.write("print(6 * 7)")
    assert author.run() == ("42", False)
    author.write("print(6 * 7)", "A new paragraph.")
    assert author.run() == ("42", True)
    assert author.run(cached=False) == ("42", False)
    author.write("print(6 * 8)")
    assert author.run() == ("48", False)


@pytest.mark.parametrize("way", ["in the book", "outside it", "a page", "by another program"])
def test_changed_data_runs_it_again(author, tmp_path, way):
    data = {"outside it": tmp_path / "a.csv", "a page": author.root / "a.md"}.get(
        way, author.root / "a.csv"
    )
    reading = f"print(open({str(data)!r}).read())"
    (author.root / "read.py").write_text(reading)
    author.write(UNSEEN if way == "by another program" else reading)
    data.write_text("1")
    assert (author.run(), author.run()) == (("1", False), ("1", True))
    data.write_text("2")
    assert author.run() == ("2", False)


def test_a_file_that_the_chapter_wrote_is_written_again_if_it_is_lost(author, tmp_path):
    made = tmp_path / "made.txt"
    author.write(f"print(open({str(made)!r}, 'w').write('abc'))")
    assert (author.run(), author.run()) == (("3", False), ("3", True))
    made.unlink()
    assert (author.run(), made.read_text()) == (("3", False), "abc")


def test_another_solver_or_library_runs_it_again(author, tmp_path, monkeypatch):
    solver = tmp_path / "solver"
    solver.mkdir()
    library = SimpleNamespace(name="numpy", version="2.0")
    monkeypatch.setattr(cache, "SOLVER", solver)
    monkeypatch.setattr(cache, "distributions", lambda: [library])
    author.write("print(1)")
    assert (author.run(), author.run()) == (("1", False), ("1", True))
    (solver / "newton.py").write_text("TOLERANCE = 1e-9")
    assert author.run() == ("1", False)
    library.version = "2.1"
    assert author.run() == ("1", False)


@pytest.mark.parametrize("damage", [(b'"42', b'"43'), (b"{", b"\xff")], ids=["number", "bytes"])
def test_a_broken_cache_is_rebuilt(author, damage):
    author.write("print(6 * 7)")
    author.run()
    kept = author.out / cache.FOLDER / "runs/one.json"
    kept.write_bytes(kept.read_bytes().replace(*damage))
    assert (author.run(), author.run()) == (("42", False), ("42", True))


def test_jupyter_books_own_setting_gives_a_book_with_new_prose_and_kept_numbers(author):
    author.configure("cache")
    said = []
    for prose in ((), ("A new paragraph.",)):
        author.write("print(12345 * 2)", *prose)
        build_book(Book(author.root), author.out, said.append)
    assert sum(line.startswith("Reused") for line in said) == 1
    for page in ("one.html", "_sources/one.ipynb"):
        text = (author.out / "html" / page).read_text("utf-8")
        assert text.index("A new paragraph.") < text.index("24690")
