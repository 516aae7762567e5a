"""What an author or an engineer waits for, in two checkouts. ``benchmarks.against`` calls it."""

import compileall
import os
import re
import shutil
import signal
import statistics
import subprocess
import sys
import time
from contextlib import contextmanager

CHAPTER = "book/improved-theory.ipynb"
SAVES = 3


def compare(checkout, old, folder):
    """Yields the work, and its seconds now and then."""
    new = folder / "new"
    shutil.copytree(checkout, new, ignore=shutil.ignore_patterns(".*", "_build", "__pycache__"))
    compile_ahead(new)

    file = folder / "old.toml"
    first = min(timed(new, "report", file, "--out", folder / "a.html") for _ in range(SAVES))
    with watching(new, "report", file) as built:
        again = median_wait(built, lambda: change_load(file))
    yield "a save under `report --watch`, against our own first HTML report", again, first

    yield "`stuessi check`", timed(new, "check"), timed(old, "check", may_differ=True)
    whole = timed(old, "book")
    yield "`stuessi book`", timed(new, "book"), whole
    timed(new, "book", "--cached")
    yield (
        "`book --cached` with nothing changed, against that",
        timed(new, "book", "--cached"),
        whole,
    )
    change_prose(new)
    yield (
        "`book --cached` after a change of prose, against that",
        timed(new, "book", "--cached"),
        whole,
    )

    waits = []
    for root in (new, old):
        with watching(root, "book") as built:
            waits.append(median_wait(built, lambda root=root: change_prose(root)))
    yield "a change of prose under `book --watch`", *waits


def compile_ahead(*roots):
    """As pip does. Under PYTHONDONTWRITEBYTECODE every process would compile the package anew."""
    for root in roots:
        for package in ("stuessi", "book"):
            compileall.compile_dir(root / package, quiet=1)


def command(root, *words):
    environment = os.environ | {"PYTHONPATH": str(root)}
    arguments = [sys.executable, "-m", "stuessi", *map(str, words)]
    return {"args": arguments, "cwd": root, "env": environment, "text": True}


def timed(root, *words, may_differ=False):
    """The numbers that an old commit has stored `may_differ` on this processor."""
    start = time.perf_counter()
    run = subprocess.run(**command(root, *words), capture_output=True)
    if not (may_differ and "commit what it changes" in run.stdout + run.stderr):
        run.check_returncode()
    return time.perf_counter() - start


def change_load(file):
    def heavier(found):
        return f"dead_load = {float(found[1]) + 0.01:g}"

    file.write_text(re.sub(r"(?m)^dead_load = ([\d.]+)", heavier, file.read_text(), count=1))


def change_prose(root):
    chapter = root / CHAPTER
    chapter.write_text(chapter.read_text("utf-8").replace("By 1940", "By 1940 ", 1), "utf-8")


@contextmanager
def watching(root, *words):
    """Gives a function that waits for the next build. The first has ended."""
    process = subprocess.Popen(
        **command(root, *words, "--watch", "--port", 0), stderr=subprocess.PIPE
    )

    def built():
        next(line for line in process.stderr if re.match("Built in", line))

    try:
        built()
        yield built
    finally:
        process.send_signal(signal.SIGINT)
        process.communicate()


def median_wait(built, save):
    """From a save to the end of its build."""
    waits = []
    for _ in range(SAVES):
        time.sleep(10)  # as an author thinks
        start = time.perf_counter()
        save()
        built()
        waits.append(time.perf_counter() - start)
    return statistics.median(waits)
