"""The table that holds chapter 7's forty lines against OpenSees."""

import numpy as np
from pytest import approx

import stuessi
from book.published import OPENSEES_1940
from tests import opensees
from tests.opensees.suspension import Suspension


@opensees.needed
def test_opensees_gives_the_values_that_the_book_prints():
    bridge = stuessi.example("chain-bridge-1940").replace(loading="indirect")
    peer = Suspension(bridge)
    peer.prepare(1e-9, steps=4)
    _, spans = peer.solve([{"intensity": 2.4, "start": 0, "end": 120}])
    moments, deflections = np.array(spans["main"])[:, [3, 9]]
    printed = list(OPENSEES_1940.values())
    assert moments == approx(printed[:2], abs=0.005)
    assert deflections == approx(printed[2:], abs=0.00005)
