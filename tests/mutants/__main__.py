"""``make mutants``: plant small faults in a copy of the solver, and see that nbval catches each.

``python -m tests.mutants --random 30 --seed 7`` draws others. A drawn fault counts if the solver
still runs and one of its `answers` moves by 0.1 %; most crash it or change nothing.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from itertools import islice
from pathlib import Path

import numpy as np
import yaml

from stuessi.files import SOURCES
from tests.mutants.chosen import MUTANTS
from tests.mutants.drawn import PACKAGE, draws

WORKERS = 2
NOISE = 1e-8
"""An answer smaller than this is zero but for rounding."""

QUICK_FIRST = sorted(
    (p.stem for p in SOURCES.glob("book/*.ipynb")),
    key=lambda name: (name != "check-cases", name != "funicular-polygon"),
)


@contextmanager
def planted(fault):
    """A copy of the project, in which the ledgers have no say."""
    with tempfile.TemporaryDirectory() as folder:
        root = Path(folder)
        for part in ("stuessi", "book", "examples"):
            shutil.copytree(SOURCES / part, root / part)
        config = yaml.safe_load((SOURCES / "_config.yml").read_text("utf-8"))
        (root / "_config.yml").write_text(yaml.dump(config | {"stuessi": {"ledgers": "none"}}))
        if fault:
            _, name, text = fault
            (root / "stuessi" / name).write_text(text, "utf-8")
        yield root


def python(root, *words, timeout=None):
    return subprocess.run(
        [sys.executable, *words],
        cwd=root,
        env=os.environ | {"PYTHONPATH": str(root), "OPENBLAS_NUM_THREADS": "1"},
        capture_output=True,
        encoding="utf-8",
        timeout=timeout,
    )


def first_to_move(fault=None, chapters=QUICK_FIRST):
    """The first chapter in which a number moves or a cell fails."""
    with planted(fault) as root:
        for chapter in chapters:
            toc = {"format": "jb-book", "root": f"book/{chapter}"}
            (root / "_toc.yml").write_text(yaml.dump(toc))
            run = python(root, "-m", "stuessi", "check")
            if "per cent" in run.stdout:
                return chapter
            if "fails in cell" in run.stdout:
                return f"{chapter}, which fails"
            if run.returncode:
                raise RuntimeError(f"the check itself broke:\n{run.stdout}{run.stderr}")
    return None


def answers(fault=None):
    """None if the solver crashes, refuses or hangs."""
    with planted(fault) as root:
        try:
            run = python(root, Path(__file__).with_name("answers.py"), timeout=120)
        except subprocess.TimeoutExpired:
            return None
    return None if run.returncode else json.loads(run.stdout)


def first_moved_answer(sound, faulty):
    for key, values in sound.items():
        if len(faulty.get(key, [])) != len(values):
            return key
        # Of an envelope's two bounds one may be zero, and is judged by the other.
        quantity = key.removesuffix(" max").removesuffix(" min")
        bounds = [sound.get(f"{quantity} {end}", []) for end in ("max", "min")]
        peak = np.abs(np.concatenate([values, *bounds])).max()
        if peak > NOISE and np.abs(np.subtract(faulty[key], values)).max() >= 1e-3 * peak:
            return key
    return None


def chosen_faults():
    for label, (name, old, new) in MUTANTS.items():
        text = (PACKAGE / name).read_text("utf-8")
        if old not in text:
            sys.exit(f"{name} no longer holds the place for {label!r}")
        yield label, name, text.replace(old, new)


def drawn_faults(pool, count, seed):
    sound = answers()
    candidates = draws(seed)
    found = []
    tried = 0
    while len(found) < count and (batch := list(islice(candidates, WORKERS))):
        tried += len(batch)
        for (label, name, text), faulty in zip(batch, pool.map(answers, batch)):
            if faulty and (key := first_moved_answer(sound, faulty)):
                found.append((f"{label} ({key})", name, text))
    print(f"With the seed {seed}, {len(found)} of {tried} drawn faults move an answer.")
    return found


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--random", type=int, default=20, help="how many faults to draw")
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    if first_to_move(None, QUICK_FIRST[:2]):
        sys.exit("Numbers move without any fault; run `stuessi check` first.")
    missed = 0
    with ThreadPoolExecutor(WORKERS) as pool:
        faults = [*chosen_faults(), *drawn_faults(pool, options.random, options.seed)]
        for (label, _, _), chapter in zip(faults, pool.map(first_to_move, faults)):
            print(f"{label}: {f'caught by {chapter}' if chapter else 'MISSED'}", flush=True)
            if not chapter:
                missed += 1
    print(f"{len(faults) - missed} of {len(faults)} are caught.")
    return missed


if __name__ == "__main__":
    sys.exit(1 if main() else 0)
