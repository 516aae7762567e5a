"""The long sweep: ``python -m tests.sweeps [COUNT [KIND ...]]``."""

import sys
import warnings
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from functools import partial

import numpy as np

import stuessi
from tests.sweeps import twin_ribs
from tests.sweeps.kinds import KINDS, verdicts
from tests.sweeps.verdict import OUTCOMES


def main(count=200, *kinds):
    """A kind is one of `KINDS`, or "twin-ribs"."""
    kinds, seeds = kinds or (*KINDS, "twin-ribs"), range(int(count))
    quiet = partial(warnings.simplefilter, "ignore", stuessi.StuessiWarning)
    with ProcessPoolExecutor(initializer=quiet) as pool:
        print(f"| kind | theory | {' | '.join(OUTCOMES)} |\n|:--|:--|{'--:|' * len(OUTCOMES)}")
        total = sum((sweep(pool, kind, seeds) for kind in kinds if kind in KINDS), Counter())
        print(f"| all | | {' | '.join(str(total[name]) for name in OUTCOMES)} |")
        twins_hold = "twin-ribs" not in kinds or sweep_twins(pool, seeds)
    return twins_hold and not total["silent"] and 9 * total["false alarm"] <= total["sound"]


def sweep(pool, kind, seeds):
    counts = defaultdict(Counter)
    for seed, found in zip(seeds, pool.map(partial(verdicts, kind), seeds)):
        for verdict in found:
            counts[verdict.theory][verdict.outcome] += 1
            if verdict.outcome in ("silent", "false alarm"):
                print(kind, seed, *verdict, file=sys.stderr)
    for theory, row in counts.items():
        print(f"| `{kind}` | {theory} | {' | '.join(str(row[n]) for n in OUTCOMES)} |", flush=True)
    return sum(counts.values(), Counter())


def sweep_twins(pool, seeds):
    errors, warned = np.transpose([*pool.map(twin_ribs.error, seeds)])
    for name, own in (("without", errors[warned == 0]), ("with", errors[warned == 1])):
        print(f"{len(own)} twin ribs {name} a warning: {own.min():+.1%} to {own.max():+.1%}")
    return errors.max() <= twin_ribs.HIGHEST and errors[warned == 0].min() >= twin_ribs.LOWEST


if __name__ == "__main__":
    sys.exit(not main(*sys.argv[1:]))
