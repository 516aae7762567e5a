"""The live preview, in a browser."""

import re
import signal
import socket
import subprocess
import sys
import threading
import urllib.error
import urllib.request

import psutil
import pytest

from stuessi.publish.chapters import run_chapter
from stuessi.publish.execute import code_cells
from stuessi.publish.preview.session import MOST_RUNS_IN_A_ROW, RUNS_TO_TELL_OUTPUT, Session
from stuessi.publish.preview.watch import watch
from stuessi.publish.render.site import Built
from stuessi.publish.source import Book

CHAPTER = """---
file_format: mystnb
kernelspec: {{name: python3}}
---
# Chapter {name}

{prose}

```{{code-cell}}
print(file=open("{name}.log", "a"))
print("answer", {code})
```
"""


@pytest.fixture
def book(tmp_path):
    root = tmp_path / "book"
    root.mkdir()
    (root / "_toc.yml").write_text("format: jb-book\nroot: one\nchapters: [file: two]")
    for name in ("one", "two"):
        save(root, name)
    return root


def save(root, name, prose="First words.", code="1"):
    (root / f"{name}.md").write_text(CHAPTER.format(name=name, prose=prose, code=code))


def runs(root):
    return [len((root / f"{name}.log").read_text()) for name in ("one", "two")]


def test_a_chapter_runs_again_only_if_its_code_or_the_solver_changed(book, tmp_path, monkeypatch):
    solver = tmp_path / "solver"
    solver.mkdir()
    monkeypatch.setattr("stuessi.publish.preview.folder.SOLVER", solver)
    session = Session(book, tmp_path, lambda _: None)
    try:
        assert session.update() == []
        save(book, "one", prose="Other words.")
        assert session.update() == []
        assert runs(book) == [1, 1]
        page = (tmp_path / "html/one.html").read_text("utf-8")
        assert re.search(r"(?s)Other words.*answer 1", page)
        save(book, "two", prose="{ref}`nowhere`", code="2")
        assert session.update() == []
        review = session.review()
        assert "two.md, line 7: undefined label: 'nowhere'" in review
        save(book, "one")
        session.site.close()
        assert session.update() == []
        assert session.review() == review
        assert runs(book) == [1, 2]
        (solver / "polygon.py").touch()
        session.update()
        assert runs(book) == [2, 3]
    finally:
        session.site.close()


@pytest.mark.parametrize("strict", [False, True])
def test_the_preview_has_the_list_of_a_whole_build(strict, small_book, cli, tmp_path_factory):
    root = small_book(
        '{ref}`nowhere`\n\n<video src="a.mp4"></video>\n\n$\\nonsense$',
        f"stuessi: {{strict: {strict}}}",
    )
    session = Session(root, tmp_path_factory.mktemp("stage"), lambda _: None)
    try:
        session.update()
        assert "1 place needs attention" in session.review(overtaken=lambda: True)
        review = session.review()
        assert "3 places need attention" in review
        assert review in cli("book", root).stderr
        (root / "page.md").write_text("# Mended")
        session.update()
        assert session.review() == ""
    finally:
        session.site.close()


class Preview:
    """A session on one chapter, with no Sphinx behind it."""

    alive = True

    def __init__(self, root):
        self.root = root
        self.said = []
        self.printed = ""

    def start(self, code, config="{}"):
        (self.root / "_config.yml").write_text(config)
        (self.root / "_toc.yml").write_text("root: one")
        (self.root / "two.md").unlink()
        save(self.root, "one", code=code)
        self.session = Session(self.root, self.root.parent, self.said.append)

    def settle(self):
        """Update as the preview would, and return how often the chapter has run in all."""
        self.errors = self.session.update()
        for _ in range(10):
            self.session.look()
            if not self.session.is_behind():
                return len((self.root / "one.log").read_text())
            self.errors = self.session.update()
        pytest.fail("it runs for ever")

    def build(self, book, executed):
        for notebook in executed.values():
            (cell,) = code_cells(notebook)
            self.printed = "".join(output.text for output in cell.outputs).strip()
        return Built(remarks=[], doubtful=set(), written=[])

    def restart(self):
        pass


@pytest.fixture
def preview(book, monkeypatch):
    preview = Preview(book)
    monkeypatch.setattr("stuessi.publish.preview.session.Site", lambda _: preview)
    return preview


def in_another_program(code):
    return f"__import__('subprocess').check_output({[sys.executable, '-c', code]}, text=True)"


@pytest.mark.parametrize("name", ["a.yml", "a.png", "a.md", "excluded/a.csv", "../outside.csv"])
def test_any_file_that_is_read_runs_the_chapter_again(name, preview, book):
    (book / "excluded").mkdir()
    preview.start(f"open({name!r}).read()", "exclude_patterns: [excluded]")
    assert preview.settle() == 1
    assert "failed in cell 0" in preview.errors[0]
    (book / name).write_text("2")
    preview.session.look()
    assert preview.session.is_behind()
    assert (preview.settle(), preview.printed, preview.errors) == (2, "answer 2", [])


@pytest.mark.parametrize(
    ("code", "saves"),
    [("open('a.csv').read()", 4), (in_another_program("print(open('a.csv').read())"), 2)],
    ids=["seen", "unseen"],
)
def test_data_that_is_saved_during_a_run_is_not_missed(code, saves, preview, book, monkeypatch):
    values = list(range(1, saves + 1))

    def run_and_save(*given):
        notebook = run_chapter(*given)
        if values:
            (book / "a.csv").write_text(str(values.pop(0)))
        return notebook

    monkeypatch.setattr("stuessi.publish.preview.session.run_chapter", run_and_save)
    (book / "a.csv").write_text("0")
    preview.start(code)
    assert (preview.settle(), preview.printed) == (saves + 1, f"answer {saves}")


def test_what_a_chapter_writes_does_not_run_it_again(preview):
    preview.start("[open(n, 'a').write('1') for n in ('a.csv', 'a.py', 'a.yml')], open('a.csv')")
    assert preview.settle() == 1


def test_what_another_program_writes_is_soon_known_for_output(preview, book):
    preview.start(in_another_program("open('a.out', 'a').write('1')"))
    assert preview.settle() == RUNS_TO_TELL_OUTPUT
    assert any("a.out" in line for line in preview.said)
    (book / "a.csv").touch()
    assert preview.settle() == RUNS_TO_TELL_OUTPUT + 1


def test_a_file_that_never_rests_ends_in_a_message(preview, book):
    (book / "a.out").touch()
    preview.start("open('a.out').read(), " + in_another_program("open('a.out', 'a').write('1')"))
    assert preview.settle() == MOST_RUNS_IN_A_ROW
    assert "a.out changed again" in preview.errors[0]


def test_numbers_stay_right_on_every_page_as_one_is_edited(book, tmp_path):
    contents = (
        "format: jb-book\nroot: one\noptions: {numbered: true}\nchapters: [file: two, file: z]"
    )
    (book / "_toc.yml").write_text(contents)
    (book / "z.md").write_text("# Last\n\nSee {numref}`wanted`.")
    table = "```{{table}} Loads\n:name: {}\n\n| a |\n|---|\n| 1 |\n```\n\n"
    session = Session(book, tmp_path, lambda _: None)
    try:
        for number, names in enumerate((["wanted"], ["new", "wanted"]), start=1):
            save(book, "two", prose="".join(map(table.format, names)))
            assert session.update() == []
            assert f">Table 1.{number}<" in (tmp_path / "html/z.html").read_text("utf-8")
    finally:
        session.site.close()


@pytest.mark.browser
def test_a_report_follows_its_file_and_shows_no_old_numbers_after_a_fault(tmp_path, browser):
    from playwright.sync_api import expect

    file = tmp_path / "column.toml"
    text = """kind = "beam-column"
supports = {{ start = "pinned", end = "pinned" }}
segments = [{{ length = 10, EI = 1e6 }}]
loads = [{{ at = 5, lateral = {} }}]
"""
    file.write_text(text.format(50))
    words = [sys.executable, "-m", "stuessi", "report", str(file), "--watch", "--port", "0"]
    process = subprocess.Popen(words, stderr=subprocess.PIPE, text=True)
    try:
        url = next(m[0] for line in process.stderr if (m := re.search(r"http://\S+", line)))
        page = browser.new_page()
        expect.set_options(timeout=60_000)
        page.goto(url)
        expect(page.locator("body")).to_contain_text("125")  # P l / 4
        file.write_text(text.format("fifty"))
        expect(page.locator("#stuessi-status")).to_contain_text("line 4")
        assert "125" not in page.locator("body").inner_text()
        file.write_text(text.format(70))
        expect(page.locator("body")).to_contain_text("175")
        page.wait_for_load_state()
        assert page.locator("img").first.evaluate("picture => picture.naturalWidth") > 0
        assert page.locator("math").count() > 0
    finally:
        process.send_signal(signal.SIGINT)
        process.communicate(timeout=60)
    assert process.returncode == 130


@pytest.mark.browser
def test_a_save_reloads_the_page_and_an_error_shows_in_it(book, browser):
    from playwright.sync_api import expect

    words = [sys.executable, "-m", "stuessi", "book", str(book), "--watch", "--port", "0"]
    process = subprocess.Popen(words, stderr=subprocess.PIPE, text=True)
    try:
        url = next(m[0] for line in process.stderr if (m := re.search(r"http://\S+", line)))
        listening = [
            c for c in psutil.Process(process.pid).net_connections() if c.status == "LISTEN"
        ]
        assert {(c.family, c.laddr.ip) for c in listening} == {(socket.AF_INET, "127.0.0.1")}
        page = browser.new_page()
        expect.set_options(timeout=60_000)
        page.goto(url)
        expect(page.locator("article")).to_contain_text("answer 1")
        save(book, "one", prose="Second thoughts.")
        expect(page.locator("article")).to_contain_text("Second thoughts.")
        save(book, "one", code="1 / 0")
        expect(page.locator("#stuessi-status")).to_contain_text("ZeroDivisionError")
        save(book, "one", code="6 * 7")
        expect(page.locator("article")).to_contain_text("answer 42")
        expect(page.locator("#stuessi-status")).to_be_hidden()
        save(book, "one", prose='<video src="a.mp4"></video>', code="6 * 7")
        expect(page.locator("#stuessi-status")).to_contain_text("a box in place of a video")
        assert runs(book) == [3, 1]
        with pytest.raises(urllib.error.HTTPError, match="404"):
            urllib.request.urlopen(
                urllib.request.Request(url, headers={"Host": "elsewhere.invalid"})
            )
    finally:
        process.send_signal(signal.SIGINT)
        process.communicate()
    assert not (book / "_build").exists()


def test_a_save_does_not_wait_for_the_review_of_the_last(small_book, monkeypatch):
    root = small_book("Old words.")
    built_again = threading.Event()
    reviews = []

    def slow_review(session, overtaken):
        if not reviews:
            reviews.append("begun")
            (root / "page.md").write_text("# Page\n\nNew words.\n")
            built_again.wait(60)
            reviews.append("ended")
        return ""

    def progress(line):
        if line.startswith("Built in") and reviews:
            raise KeyboardInterrupt

    monkeypatch.setattr(Session, "review", slow_review)
    with pytest.raises(KeyboardInterrupt):
        watch(Book(root), 0, progress)
    assert reviews == ["begun"]
    built_again.set()
