"""The live preview, in a browser."""

import re
import signal
import socket
import subprocess
import sys
import urllib.error
import urllib.request

import psutil
import pytest

from stuessi.publish.preview.session import SOLVER, Session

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
    return [root / f"{name}.md"]


def runs(root):
    return [len((root / f"{name}.log").read_text()) for name in ("one", "two")]


def test_a_chapter_runs_again_only_if_its_code_or_the_solver_changed(book, tmp_path):
    session = Session(book, tmp_path, lambda _: None)
    try:
        assert session.update([]) == []
        assert session.update(save(book, "one", prose="Other words.")) == []
        assert runs(book) == [1, 1]
        assert re.search(
            r"(?s)Other words.*answer 1", (tmp_path / "html/one.html").read_text("utf-8")
        )
        assert not session.matters(book / "one.log")
        (error,) = session.update(save(book, "two", prose="{ref}`nowhere`", code="2"))
        assert "nowhere" in error
        assert session.update(save(book, "one")) == [error]
        assert runs(book) == [1, 2]
        session.update([SOLVER / "core/polygon.py"])
        assert runs(book) == [2, 3]
    finally:
        session.site.close()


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
        assert runs(book) == [3, 1]
        with pytest.raises(urllib.error.HTTPError, match="404"):
            urllib.request.urlopen(
                urllib.request.Request(url, headers={"Host": "elsewhere.invalid"})
            )
    finally:
        process.send_signal(signal.SIGINT)
        process.communicate()
    assert not (book / "_build").exists()
