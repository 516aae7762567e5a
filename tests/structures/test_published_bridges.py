"""Real bridges, against what is published of them. The book's references name the sources."""

import numpy as np
from pytest import approx

import stuessi
from book import published


def suspended(span, mass, stay, **keys):
    backstay = dict(zip(("length", "drop"), stay))
    bridge = {"mass": mass, "dead_load": 9.81 * mass, "left": backstay, "right": backstay}
    return stuessi.SuspensionBridge(main={"length": span} | keys.pop("main"), **bridge, **keys)


LANGENUEN = suspended(
    1234.8,
    20.067,
    (285.1, 158),
    cable={"sag": 117.9, "EA": 1.48e8, "shortest_hanger": 11.9, "weight": 6.167 * 9.81},
    hangers={"EA": 5.44e5},
    main={"EI": 9.31e8, "panels": 103, "camber": 6.75},
)
HARDANGER = suspended(
    1310,
    12.82,
    (200, 110),
    cable={"sag": 121, "EA": 8.8e7, "shortest_hanger": 2.75},
    main={"EI": 1.9048e8, "panels": 66},
)


def test_the_statics_of_the_george_washington_bridge():
    back = {"length": 650, "drop": 377, "EI": 0}
    cable, main = {"sag": 325, "EA": 9e7, "shortest_hanger": 60}, {"length": 3500, "EI": 0}
    bridge = stuessi.SuspensionBridge(dead_load=47, cable=cable, main=main, left=back, right=back)
    result = bridge.solve()
    assert published.washington_forces(result) == approx([*published.WASHINGTON.values()], abs=1)
    assert result.cable_tension == approx(np.hypot(221_442, 143_712), abs=2)
    alone = bridge.replace(left=None, right=None).solve()
    assert alone.cable_tension == approx(236_224, abs=1)


def test_langenuen_is_within_two_per_cent_of_its_model_in_three_dimensions():
    modes = LANGENUEN.vibration(modes=7)
    found = dict(zip(published.mode_names(modes), modes.frequencies))
    assert {name: found[name] for name in published.LANGENUEN} == approx(
        published.LANGENUEN, rel=0.02
    )
    forces = published.one_plane(LANGENUEN.solve())
    assert forces == approx([*published.LANGENUEN_FORCES.values()], rel=0.02)


def test_hardanger_was_measured_stiffer_in_its_first_mode_than_melan_allows():
    melan, exact = (
        np.abs(HARDANGER.vibration(theory, modes=13).frequencies / published.HARDANGER - 1)
        for theory in ("melan", "exact")
    )
    assert np.sort(exact)[10] < 0.019
    assert exact.max() < 0.045
    assert (melan[0], exact[0]) == (approx(0.15, abs=0.005), approx(0.037, abs=0.0005))
