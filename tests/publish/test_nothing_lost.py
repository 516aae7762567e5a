"""A build leaves alone what it did not write, and Ctrl-C leaves nothing behind."""

import os
import signal
import stat
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

import stuessi
from stuessi import files
from stuessi.core.machine import cores
from stuessi.publish.output import install

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals, links and modes")


def test_a_rebuild_replaces_only_its_own_files(small_book, cli):
    root = small_book("{download}`data <data.csv>`")
    html, theirs = root / "site/html", ["CNAME", ".git/HEAD", "_static/mine.css"]
    (root / "data.csv").write_text("1")
    for name in theirs:
        (html / name).parent.mkdir(parents=True, exist_ok=True)
        (html / name).write_text("mine")
    assert cli("book", root, "--out", root / "site").exit_code == 0
    assert list(html.rglob("data.csv"))
    (html / "added.html").write_text("mine")
    assert cli("book", small_book("Rewritten."), "--out", root / "site").exit_code == 0
    assert {(html / name).read_text() for name in [*theirs, "added.html"]} == {"mine"}
    assert "Rewritten" in (html / "page.html").read_text("utf-8")
    assert not (html / "_downloads").exists()

    (root / "added.md").write_text("# A page of that name")
    run = cli("book", root, "--out", root / "site")
    assert (run.exit_code, (html / "added.html").read_text()) == (2, "mine")


def test_it_builds_over_jupyter_books_own_output(small_book, python, cli):
    root = small_book("Words.")
    python("-c", "from jupyter_book.cli.main import main; main()", "build", root)
    assert (root / "_build/html/page.html").is_file()
    assert cli("book", root).exit_code == 0


@pytest.mark.parametrize("name", ["html/mine.html", "stuessi.pdf"])
def test_someone_elses_site_or_pdf_is_refused_at_once(cli, tmp_path, name):
    (tmp_path / "html").mkdir()
    (tmp_path / name).write_text("mine")
    assert cli("book", "--out", tmp_path).exit_code == 2
    assert (tmp_path / name).read_text() == "mine"


@posix
def test_outputs_go_through_links_and_get_the_usual_permissions(small_book, cli):
    root, mask = small_book("Words."), os.umask(0o027)
    try:
        (root / "_build/real").mkdir(parents=True)
        (root / "_build/html").symlink_to("real")
        (root / "_build/stuessi.pdf").symlink_to("real/elsewhere.pdf")
        assert cli("book", root).exit_code == 0
    finally:
        os.umask(mask)
    assert all((root / "_build" / name).is_symlink() for name in ("html", "stuessi.pdf"))
    assert (root / "_build/real/elsewhere.pdf").read_bytes().startswith(b"%PDF")
    assert {stat.S_IMODE(p.stat().st_mode) for p in (root / "_build/real").rglob("*")} == {
        0o640,
        0o750,
    }


def test_a_locked_file_is_named_and_all_others_stay(tmp_path, monkeypatch):
    new, page, pdf = (tmp_path / name for name in ("new", "page.html", "book.pdf"))
    for path in (new, page, pdf):
        path.write_text(path.name)
    replace = Path.replace

    def locked(path, target):
        if path.name == "book.pdf":
            raise PermissionError(13, "in use")
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", locked)
    with pytest.raises(stuessi.InputError, match=r"book\.pdf: cannot be written: in use"):
        install({page: new, pdf: new})
    assert {p.name: p.read_text() for p in tmp_path.iterdir()} == {
        p.name: p.name for p in (new, page, pdf)
    }


ASLEEP = """---
file_format: mystnb
kernelspec: {name: python3}
---
# Asleep
```{code-cell}
open("running", "w").close()
__import__("time").sleep(600)
```
"""


@posix
@pytest.mark.parametrize(
    "words",
    [
        "book",
        "book --cached",
        "book --watch --port 0",
        "check",
        "report a.toml --out a.pdf",
        "solve a.toml",
    ],
)
def test_ctrl_c_ends_a_command_and_all_that_it_started(small_book, words):
    if "a.toml" in words and cores() == 1:
        pytest.skip("one core starts no helper")
    root = small_book("", "execute: {timeout: 900}")
    (root / "page.md").write_text(ASLEEP)
    (root / "a.toml").write_bytes((files.SOURCES / "examples/highway-bridge.toml").read_bytes())
    (root / ".tmp").mkdir()
    process = subprocess.Popen(
        [sys.executable, "-m", "stuessi", *words.split()],
        cwd=root,
        env=os.environ | {"TMPDIR": str(root / ".tmp")},
        stderr=subprocess.PIPE,
        text=True,
    )
    family = []
    while process.poll() is None and not (root / "running").exists():
        family = psutil.Process(process.pid).children(recursive=True)
        if "a.toml" in words and family and [*root.glob(".tmp/stuessi-*/jobs")]:
            break
        time.sleep(0.05)
    process.send_signal(signal.SIGINT)
    _, said = process.communicate(timeout=60)
    assert (process.returncode, "Traceback" in said) == (130, False)
    assert len(family) > 1 or "a.toml" in words
    assert not [p for p in family if p.is_running() and p.status() != psutil.STATUS_ZOMBIE]
    assert not [*root.glob("_build/html"), *root.rglob("*.pdf"), *root.glob(".tmp/*")]
    assert "--cached" in words or not (root / "_build").exists()
