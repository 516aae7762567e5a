import numpy as np
import pytest
from pytest import approx

import stuessi
from stuessi.framework import newton
from tests import opensees
from tests.models import CHAIN, CLOSE, FRAME, HALF, THREE_SPANS, error
from tests.opensees.frame import Frame
from tests.opensees.suspension import Suspension

SUSPENSION_BRIDGES = {
    "1940": CHAIN,
    "close hangers": CLOSE,
    "held right, cable": CHAIN.replace(main={"held": "right"}, cable={"section": "constant"}),
    "held in the middle": CHAIN.replace(main={"held": "middle"}, left=None),
    "floating": CHAIN.replace(main={"held": "free"}),
    "short hangers": CHAIN.replace(cable={"shortest_hanger": 0.2}, main={"panels": 48}),
    "warm": CHAIN.replace(temperature=35),
    "stepped": CHAIN.replace(main={"EI": list(np.linspace(4e5, 3e6, 12))}),
    "stretching hangers": CLOSE.replace(hangers={"EA": 1500}),
    "three spans": THREE_SPANS,
    "everything": THREE_SPANS.replace(
        main={"eccentricity": 1.8}, right={"eccentricity": 1}, hangers={"EA": 2e4}, temperature=-20
    ),
}


@opensees.needed
@pytest.mark.parametrize("name", SUSPENSION_BRIDGES)
def test_a_suspension_bridge_against_opensees(name):
    bridge = SUSPENSION_BRIDGES[name]
    peer = Suspension(bridge, parts=4 if bridge.main.panels else 1)
    peer.prepare(1e-8, steps=10, system="BandGeneral")
    pull, fields = peer.solve([load.model_dump(exclude_none=True) for load in bridge.loads])
    result = bridge.solve("exact")
    assert result.cable_pull - result.cable_pull_dead == approx(pull - peer.H, rel=2e-3)
    for span, at_nodes in fields.items():
        hangers, moment, deflection = np.array([peer.spans[span][0], *at_nodes])[
            :, :: peer.parts[span]
        ]
        points = [result.at(x, span=span) for x in hangers]
        assert error([point["moment"] for point in points], moment) < 2e-3
        assert error([point["deflection"] for point in points], deflection) < 2e-3


FRAME_BRIDGES = {
    "full load": FRAME,
    "half load": HALF.replace(hangers={"EA": 73024}),
    "level, slender, point load": HALF.replace(
        frame={"crown_height": None, "girder_EI": 3e6},
        panels=12,
        loads=[*HALF.loads, {"force": 150, "at": 342 * 65 / 96}],
    ),
}


@opensees.needed
@pytest.mark.parametrize("name", FRAME_BRIDGES)
def test_a_frame_bridge_against_opensees(name):
    bridge = FRAME_BRIDGES[name]
    peer, result = Frame(bridge), bridge.solve("exact")
    dead = peer.add([{"intensity": bridge.dead_load.after_closure}])
    total = peer.add([load.model_dump(exclude_none=True) for load in bridge.loads])
    added = {key: total[key] - dead[key] for key in total}
    assert result.cable_pull_dead == approx(dead["pull"], rel=2e-4)
    assert result.cable_pull - result.cable_pull_dead == approx(added["pull"], rel=2e-3)
    assert error(result.frame_thrust - result.frame_thrust_dead, added["thrust"]) < 2e-3
    assert result.sway == approx(added["sway"], rel=2e-3, abs=1e-8)
    assert error(result.leg_moments[0, 3::3], added["leg"][1::2]) < 2e-3
    for field in ("moment", "deflection"):
        assert error([result.at(x)[field] for x in peer.x], added[field]) < 2e-3


def test_the_frame_against_reference_values():
    """From an independent corotational model, to the same 0.2 % as the others."""
    full, half, warm = (
        bridge.replace(hangers={"EA": 73024}).solve("exact")
        for bridge in (FRAME, HALF, FRAME.replace(loads=[], temperature=30))
    )
    assert [full.frame_thrust_dead, full.cable_pull_dead] == approx([38.85, 1571.97], abs=0.05)
    assert [full.at(x)["moment"] for x in (0, 171)] == approx([-2574, 3812], rel=2e-3)
    assert [half.at(x)["moment"] for x in (0, 85.5, 342)] == approx([-1559, 4631, -1037], rel=2e-3)
    assert half.frame_thrust - half.frame_thrust_dead == approx([59.4, 28.1], abs=0.1)
    assert warm.frame_thrust - warm.frame_thrust_dead == approx([40.3, 40.3], abs=0.1)
    assert warm.cable_pull - warm.cable_pull_dead == approx(-93.8, abs=0.1)


def realistic_bridge(rng):
    """Spans of 30 to 2000 m, sags of 1/14 to 1/6, and live loads up to the dead load."""
    l, g = np.exp(rng.uniform(np.log(30), np.log(2000))), 10 ** rng.uniform(0.5, 2.5)
    sag = l / rng.uniform(6, 14)
    H, (start, end) = g * l**2 / (8 * sag), np.sort(rng.uniform(0, l, 2))
    EI, panels = H * l**2 / 10 ** rng.uniform(0.5, 4), rng.choice([12, 25, 48, 120, None])
    side = {"length": l * rng.uniform(0.2, 0.45), "drop": sag * rng.uniform(0.6, 0.8)}
    side |= {"EI": EI, "panels": panels and 9} if rng.random() < 0.4 else {}
    return stuessi.SuspensionBridge(
        dead_load=g,
        temperature=rng.uniform(-30, 30),
        cable={
            "sag": sag,
            "EA": H / rng.uniform(5e-4, 3e-3),
            "shortest_hanger": l * 10 ** rng.uniform(-4, -1.7),
        },
        hangers={"EA": g * (l / panels if panels else 1) * 1000} if rng.random() < 0.3 else None,
        main={
            "length": l,
            "EI": EI,
            "panels": panels,
            "held": rng.choice(["left", "middle", "free"]),
        },
        left=side,
        right=side,
        loads=[
            {
                "intensity": g * rng.choice([1, rng.random()]),
                "start": start * rng.integers(2),
                "end": end,
            }
        ],
    )


@pytest.mark.parametrize("seed", range(4))
def test_it_converges_without_tuning_over_realistic_bridges(seed):
    rng = np.random.default_rng(seed)
    for _ in range(50):
        bridge = realistic_bridge(rng)
        try:
            assert max(bridge.solve().residuals().values()) < 1e-4
        except stuessi.SlackError:  # true of very slender girders under their dead load again
            assert bridge.loads[0].intensity == bridge.dead_load
            assert bridge.cable_pull_dead * bridge.main.length**2 > 50**2 * bridge.main.EI[0]


def test_it_converges_without_tuning_over_realistic_frames():
    rng = np.random.default_rng(0)
    for _ in range(100):
        l, g = np.exp(rng.uniform(np.log(30), np.log(2000))), 10 ** rng.uniform(0.5, 2.5)
        sag, h, rise = l / rng.uniform(6, 14), l * rng.uniform(0.03, 0.12), l * rng.uniform(0, 0.01)
        H, (start, end) = g * l**2 / (8 * sag), np.sort(rng.uniform(0, l, 2))
        EI, EA = H * l**2 / 10 ** rng.uniform(0.3, 1.7), H / rng.uniform(5e-4, 3e-3)
        bridge = stuessi.FrameBridge(
            span=l,
            panels=rng.choice([12, 24, 80]),
            temperature=rng.uniform(-30, 30),
            dead_load={"on_cable": 0.8 * g, "after_closure": 0.2 * g},
            frame={
                "height": h,
                "crown_height": h + rise,
                "girder_EI": EI,
                "girder_EA": 3 * EA,
                "leg_EI": EI * rng.uniform(0.5, 2),
                "leg_EA": 5 * EA,
            },
            cable={"sag": sag, "EA": EA},
            backstays={"length": 0.5 * l, "slope": rng.uniform(0.25, 0.6), "EA": EA},
            towers={"height": sag + rise + l * 10 ** rng.uniform(-3.5, -1.7), "EA": 4 * EA},
            loads=[{"intensity": g * rng.random(), "start": start * rng.integers(2), "end": end}],
        )
        assert max(bridge.solve().residuals().values()) < 1e-5


def test_lysefjord_frequencies():
    """Computed by E. Cheynet, eigenBridge2, for a cable of length L (1 + 8 f²/L²)."""
    mass, H = 5350 + 2 * 408, 2 * 16.7413e6
    sec3 = np.trapezoid((1 + np.linspace(0, 4 * 45 / 446, 999) ** 2) ** 1.5, dx=1 / 998)
    EA = 2 * 180e9 * 0.038 * sec3 / (1 + 8 * (45 / 446) ** 2)  # the same L/EA as his formula
    bridge = stuessi.SuspensionBridge(
        dead_load=8 * 45 * H / 446**2,
        mass=mass,
        cable={"sag": 45, "EA": EA, "shortest_hanger": 3},
        main={"length": 446, "EI": 210e9 * 0.429},
    )
    expected = [0.2046, 0.3189, 0.4391, 0.5852, 0.8643, 1.1944]
    assert bridge.vibration("melan").frequencies == approx(expected, abs=1e-4)


@pytest.mark.parametrize("theory", ["melan", "improved", "exact"])
@pytest.mark.parametrize(
    ("mu2", "lambda2", "symmetric", "antisymmetric"),
    [
        (0.001, 100, 2.6608, 2.0391),
        (0.001, 225, 2.8973, 2.0391),
        (0.01, 100, 2.9125, 2.3620),
        (0.01, 225, 3.6198, 2.3620),
        (0.1, 100, 3.1783, 4.4487),
        (0.1, 225, 4.4617, 4.4487),
    ],
)
def test_luco_and_turmo_frequencies(theory, mu2, lambda2, symmetric, antisymmetric):
    """As recomputed by Cheynet. The cable is so flat that all theories must agree."""
    sag = 1e-3
    bridge = stuessi.SuspensionBridge(
        dead_load=8 * sag,
        mass=1,
        cable={"sag": sag, "EA": lambda2 / (8 * sag) ** 2, "shortest_hanger": 0.1},
        main={"length": 1, "EI": mu2},
    )
    found = 2 * bridge.vibration(theory, modes=2).frequencies
    assert found == approx(sorted([symmetric, antisymmetric]), abs=2e-4)


def test_the_banded_solver_does_not_need_lapack_to_work_in_place(monkeypatch):
    """Three cases of [[a, 1], [1, a]] u = [1, 1], of which the second is unstable."""
    factorise = newton.lapack.dpbtrf
    monkeypatch.setattr(newton.lapack, "dpbtrf", lambda band, **_: factorise(band.copy(), lower=1))
    band = np.array([[[a, 1.0], [a, 0.0]] for a in (3, 0.5, 4)])
    step, stable = newton._solve(band, np.ones((2, 3)))
    assert stable.tolist() == [True, False, True]
    assert step == pytest.approx(np.array([[1 / 4, 0, 1 / 5]] * 2))
