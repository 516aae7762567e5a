"""A quick sample of the long sweep, ``make sweep``."""

from collections import Counter

import pytest

from tests import opensees
from tests.sweeps import twin_ribs
from tests.sweeps.kinds import KINDS, verdicts

SEEDS = {"flexible-arch": 3, "envelope-peaks": 4, "rib-in-space": 4}
"""These are slow. The others get 12."""


@opensees.needed
@pytest.mark.parametrize("kind", KINDS)
def test_no_answer_is_wrong_in_silence(kind):
    count = SEEDS.get(kind, 12)
    found = [(seed, verdict) for seed in range(count) for verdict in verdicts(kind, seed)]
    silent = {seed: verdict for seed, verdict in found if verdict.outcome == "silent"}
    assert silent == {}
    sound = Counter(verdict.outcome for _, verdict in found)["sound"]
    assert sound >= (5 if kind == "rib-plane" else count / 2)


@pytest.mark.parametrize("seed", range(20))
def test_twin_ribs_against_a_frame_of_both(seed):
    error, warned = twin_ribs.error(seed)
    assert error <= twin_ribs.HIGHEST
    assert warned or error >= twin_ribs.LOWEST
