"""The worked examples against the papers and against the package."""

from pytest import approx

import stuessi
from book.by_hand import anchored, column, frame, improved, rib


def test_the_column_gives_the_printed_moments():
    values = column.moments().values
    assert [values[f"$M_{node}$"] for node in "12B"] == approx([446, 2592, 3772], abs=0.5)


def test_the_pass_of_1948_is_the_worksheets():
    bridge = stuessi.example("chain-bridge-1940").replace(main={"panels": 4})
    settled = bridge.worksheet_1948().first_pass
    values = anchored.one_pass(settled.N).values
    assert (values["the new $N$"], values["$M_1$"]) == approx(
        (settled.N, settled.moment[1]), rel=1e-4
    )


def test_the_second_pass_of_1940_gives_the_printed_pull():
    sheet = stuessi.example("chain-bridge-1940").worksheet_1940(1900)
    assert improved.second_pass(sheet).values["$X$"] == approx(1886.22, abs=0.1)


def test_the_ribs_sums_are_the_worksheets():
    hand = rib.FirstCycle()
    values = hand.sums().values
    assert (values["$Y_A$"], values["$c_k$"]) == approx((hand.cycle.Y_A, hand.cycle.ratio))


def test_the_frames_iteration_rests_at_the_worksheets_forces():
    H = stuessi.example("frame-bridge-1935").worksheet(H_dead=(40.09, 1592.24)).H
    values = frame.iteration(*H).values
    assert [values["$H_1$"], values["$H_2$"]] == approx(H, rel=1e-6)
