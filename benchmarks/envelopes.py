"""Envelopes of random bridges against a scan: ``python -m benchmarks.envelopes [BRIDGES]``."""

import sys
import warnings

import numpy as np

import stuessi
from tests.bridges.test_envelope import FIELDS, stretches
from tests.models import CHAIN

THEORIES = ("melan", "improved", "exact")


def random_bridge(rng):
    """From stiff girders to limp ones, with traffic up to the dead load."""
    sag = 240 / rng.uniform(6, 14)
    EI = 5.4 * 240**4 / (8 * sag) / 10 ** rng.uniform(0.5, 4)
    side = {"length": 80, "drop": 0.9 * sag, "EI": EI, "panels": 8} if rng.random() < 0.25 else {}
    return CHAIN.replace(
        cable={"sag": sag, "shortest_hanger": 10 ** rng.uniform(-0.5, 0.8)},
        main={
            "EI": EI,
            "panels": rng.choice([12, 24, 48]),
            "held": rng.choice(["left", "middle", "free"]),
        },
        left=side,
        right=side,
        traffic={"intensity": 5.4 * rng.uniform(0.1, 1)},
    )


def excess(bridge, theory):
    """How far any stretch or complement exceeds the envelope, as a fraction of its peak."""
    envelope, scan, worst = (
        bridge.envelope(theory),
        bridge.solve_many(stretches(bridge, 49), theory),
        0,
    )
    for name, span in scan.spans.items():
        scanned = np.isin(envelope.spans[name].x, span.x)  # an envelope may add stations
        for field in FIELDS:
            bounds, values = getattr(envelope.spans[name], field), getattr(span, field)
            beyond = np.maximum(values - bounds.max[scanned], bounds.min[scanned] - values).max()
            worst = max(worst, beyond / max(bounds.max.max(), -bounds.min.min()))
    return worst


if __name__ == "__main__":
    warnings.simplefilter("ignore", stuessi.StuessiWarning)
    rng, found, refused = np.random.default_rng(3), [], 0
    for number in range(int(sys.argv[1]) if len(sys.argv) > 1 else 150):
        bridge = random_bridge(rng)
        for theory in THEORIES:
            try:
                found.append(excess(bridge, theory))
            except stuessi.SolveError:
                refused += 1
            else:
                if found[-1] > 1e-3:
                    print(
                        f"bridge {number}, {theory}: {found[-1]:.2%}", bridge.main, bridge.traffic
                    )
    print(
        f"{len(found)} envelopes, {refused} refused; {np.sum(np.array(found) > 1e-3)} beyond 0.1 %"
    )
    print(f"median excess {np.median(found):.4%}, worst {max(found):.3%}")
