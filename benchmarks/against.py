"""This checkout against an earlier commit: ``python -m benchmarks.against [COMMIT]``.

The two take turns at each piece of work, so that a machine whose speed drifts treats both alike.
The waits for the book come last, and take a quarter of an hour.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from benchmarks import waiting

ROOT = Path(__file__).parents[1]

WORKER = """
import subprocess, sys, time, warnings
import numpy as np
import stuessi

warnings.simplefilter("ignore")
bridge = stuessi.example("chain-bridge-1940").replace(main={"panels": 48})
ends = np.sort(np.random.default_rng(0).uniform(0, 240, (1000, 2))).tolist()
cases = [[{"intensity": 2.4, "start": start, "end": end}] for start, end in ends]
three = bridge.replace(
    main={"panels": None},
    left={"length": 80, "drop": 24, "EI": 6e5},
    right={"length": 100, "drop": 22, "EI": 9e5, "dead_load": 4.5},
)

def end_helper():
    if helper := sys.modules.get("stuessi.core.helper"):
        helper.HELPER.stop()

def command(*words):
    subprocess.run([sys.executable, "-m", "stuessi", *words], check=True, capture_output=True)

for line in sys.stdin:
    start = time.perf_counter()
    eval(line)
    print(time.perf_counter() - start, flush=True)
"""
WORK = {
    "1,000 load cases, `improved`": ('bridge.solve_many(cases, "improved")', 20),
    "1,000 load cases, `exact`": ('bridge.solve_many(cases, "exact")', 25),
    "envelope, `improved`": ('bridge.envelope("improved")', 40),
    "envelope, `exact`": ('bridge.envelope("exact")', 25),
    "exact envelope of three spans with continuous hangers": ('three.envelope("exact")', 5),
    "the same, as the first of its program": ('end_helper(), three.envelope("exact")', 5),
    "PDF report of the older template": ('command("report", "old.toml", "--out", "a.pdf")', 5),
}


def seconds(worker, line):
    print(line, file=worker.stdin, flush=True)
    return float(worker.stdout.readline())


def main(commit="3b74e7b"):
    with tempfile.TemporaryDirectory() as folder:
        old = Path(folder, "old")
        subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, old], check=True)
        subprocess.run(["git", "checkout", "--quiet", commit], cwd=old, check=True)
        waiting.compile_ahead(ROOT, old)
        template = next(old.glob("stuessi/**/templates/suspension-bridge.toml"))
        Path(folder, "old.toml").write_bytes(template.read_bytes())
        examples = sorted(old.glob("examples/*.toml"))
        solving = {
            f"`stuessi solve`, {p.stem}": (f"command('solve', {str(p)!r})", 3) for p in examples
        }
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True, "cwd": folder}
        workers = [
            subprocess.Popen(
                [sys.executable, "-c", WORKER], env=os.environ | {"PYTHONPATH": str(root)}, **pipes
            )
            for root in (ROOT, old)
        ]
        print(f"| work | now | {commit} | faster by |\n|:--|--:|--:|--:|")
        for name, (line, repeats) in (WORK | solving).items():
            now, then = np.transpose([[seconds(w, line) for w in workers] for _ in range(repeats)])
            ratio = np.median(then / now)
            print(f"| {name} | {now.min():.3g} s | {then.min():.3g} s | {ratio:.2f}× |", flush=True)
        for worker in workers:
            worker.communicate()
        for name, now, then in waiting.compare(ROOT, old, Path(folder)):
            print(f"| {name} | {now:.3g} s | {then:.3g} s | {then / now:.2f}× |", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
