"""How the package's processes use the machine."""

import gc
import os
import sys

CORES = "STUESSI_CORES"
"""The environment variable that limits the number of cores."""


def cores() -> int:
    """How many this process may use."""
    available = os.cpu_count() or 1
    if sys.platform == "linux":
        available = len(os.sched_getaffinity(0))
    limit = os.environ.get(CORES, "")
    if limit.isdecimal():
        return min(available, max(int(limit), 1))
    return available


def collect_seldom() -> None:
    """For our own processes. Modules and pages are made of many small objects, which live long.

    Looking for garbage after every 700 of them, as Python does, takes up to a third of the time.
    """
    gc.set_threshold(200_000, 10, 10)
