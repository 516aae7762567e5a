"""Speed against OpenSeesPy, scaling and memory: ``make bench``. See docs/performance.md."""

import platform
import resource
import subprocess
import sys
import tempfile
import time
import warnings
from itertools import combinations, product
from pathlib import Path

import numpy as np

import stuessi
from tests.models import CLOSE, THREE_SPANS
from tests.opensees import ops, rib
from tests.opensees.suspension import Suspension

BRIDGE = stuessi.example("chain-bridge-1940").replace(main={"panels": 48})
RIB = stuessi.example("model-arch-1943")
ACCURACIES = (1e-6, 1e-3)
"""Of the iteration: the solver's default, and the least that an engineer would accept."""


def seconds(work, repeats=30):
    """The best of several runs."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def cases_of(stretches):
    return [[{"intensity": 2.4, "start": start, "end": end}] for start, end in stretches]


def random_cases(count):
    return cases_of(np.sort(np.random.default_rng(0).uniform(0, 240, (count, 2))).tolist())


def peer_moments(cases, tolerance, system="BandSPD", from_last=True):
    """One model for all cases. Each starts from the last one's state, or else from rest."""
    peer, moments = Suspension(BRIDGE), []
    peer.prepare(tolerance, system=system)
    for case in cases:
        ops.setTime(0.0) if from_last else ops.reset()
        moments.append(peer.solve(case)[1]["main"][0])
    return np.array(moments)


def peer_seconds(cases):
    """For each accuracy, the peer's time with the settings that reach it fastest."""
    converged, best = peer_moments(cases, 1e-9), dict.fromkeys(ACCURACIES, (np.inf,))
    for settings in product(
        10.0 ** np.arange(-6, -1.4, 0.5), ("BandSPD", "ProfileSPD"), (True, False)
    ):
        start = time.perf_counter()
        moments = peer_moments(cases, *settings)
        took = time.perf_counter() - start
        for accuracy in ACCURACIES:
            if np.abs(moments - converged).max() <= accuracy * np.abs(converged).max():
                best[accuracy] = min(best[accuracy], (took, *settings))
    ours = BRIDGE.solve_many(cases, "exact").spans["main"].moment
    print(f"moments agree within {np.abs(ours - converged).max() / np.abs(ours).max():.3%}")
    return [seconds(lambda s=s: peer_moments(cases, *s[1:]), 3) for s in best.values()]


def race():
    cases, scan = random_cases(1000), cases_of(combinations(np.linspace(0, 240, 49).tolist(), 2))
    on_cases, on_scan = peer_seconds(cases), peer_seconds(scan)
    converged = RIB.solve().critical_factors[0]
    elements = next(
        n
        for n in range(16, 200, 16)
        if abs(rib.critical_factor(RIB, n, 0.03) / converged - 1) <= 2e-3
    )
    on_rib = [seconds(lambda: rib.critical_factor(RIB, elements, 0.03))] * 2
    rows = [
        ("1,000 load cases, `improved`", lambda: BRIDGE.solve_many(cases, "improved"), on_cases),
        ("1,000 load cases, `exact`", lambda: BRIDGE.solve_many(cases, "exact"), on_cases),
        ("envelope, `improved`", lambda: BRIDGE.envelope("improved"), on_scan),
        ("envelope, `exact`", lambda: BRIDGE.envelope("exact"), on_scan),
        ("buckling load of the 1943 arch", RIB.critical_factor, on_rib),
    ]
    print("\n| work | Stuessi | OpenSeesPy | faster by | OpenSeesPy to 0.1 % | faster by |")
    print("|:--|--:|--:|--:|--:|--:|")
    for name, work, (equal, rough) in rows:
        ours = seconds(work)
        print(
            f"| {name} | {1000 * ours:.3g} ms | {1000 * equal:.0f} ms | {equal / ours:.1f}× "
            f"| {1000 * rough:.0f} ms | {rough / ours:.1f}× |"
        )


def scaling():
    print("\n| theory | 10 times the panels | 10 times the cases |\n|:--|--:|--:|")
    fine, few, many = BRIDGE.replace(main={"panels": 480}), random_cases(1000), random_cases(10_000)
    for theory in ("improved", "exact"):
        base, panels, cases = (
            seconds(lambda b=bridge, c=c, t=theory: b.solve_many(c, t), 3)
            for bridge, c in ((BRIDGE, few), (fine, few), (BRIDGE, many))
        )
        print(f"| `{theory}` | {panels / base:.1f}× | {cases / base:.1f}× |")
    arch = stuessi.example("stiffened-arch-1940")
    arch = arch.replace(dead_load=10, loads=[{"intensity": 2, "end": 50}], theory="exact")
    few, many = (seconds(arch.replace(panels=n).solve, 5) for n in (100, 1000))
    print(f"\nthe loaded arch, 1000 panels against 100: {many / few:.1f}×")


def waiting(folder):
    def command(*words):
        line = [sys.executable, "-m", "stuessi", *words]
        return lambda: subprocess.run(line, cwd=folder, check=True, capture_output=True)

    (folder / "bridge.toml").write_text(stuessi.files.template("suspension-bridge"))
    close = {name: {"panels": None} for name in ("left", "main", "right")}
    rows = [
        (
            "`stuessi solve`, on the suspension bridge's template",
            command("solve", "bridge.toml"),
            5,
        ),
        (
            "`stuessi report` to PDF, on the same",
            command("report", "bridge.toml", "--out", "a.pdf"),
            2,
        ),
        ("`stuessi book`", command("book"), 1),
        ("an exact envelope with close hangers, one span", lambda: CLOSE.envelope("exact"), 2),
        ("the same, three spans", lambda: THREE_SPANS.replace(**close).envelope("exact"), 1),
    ]
    print("\n| work | time |\n|:--|--:|")
    for name, work, repeats in rows:
        print(f"| {name} | {seconds(work, repeats):.1f} s |")


def memory():
    BRIDGE.solve_many(random_cases(100_000), "improved")
    BRIDGE.replace(main={"panels": 480}).solve_many(random_cases(10_000), "exact")
    BRIDGE.replace(main={"panels": 480}).envelope("exact")
    unit = 1 if sys.platform == "darwin" else 1024
    print(
        f"\npeak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6:.0f} MB"
    )


if __name__ == "__main__":
    if ops is None:
        sys.exit(
            "The benchmark needs OpenSeesPy, and on Linux the packages libblas3 and liblapack3."
        )
    print(f"Python {platform.python_version()}, NumPy {np.__version__}, OpenSees {ops.version()}")
    warnings.simplefilter("ignore", stuessi.StuessiWarning)
    race()
    scaling()
    memory()
    with tempfile.TemporaryDirectory() as folder:
        waiting(Path(folder))
